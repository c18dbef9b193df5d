"""What computed tows of kayaks and canoes add to the towing tank's calibration. It is a calibration too.

No tank has towed a beamy hull with a pointed stern, and thin-ship theory cannot tell why one such shape beats
another. So the form factor follows double-body CFD, and the waves follow thousands of tows by the panel
method. Both read the hull's `FormIntegrals`. `benchmarks/shape_fit.py` fits every number, and writes
them to correction.json.

Outside the data nothing runs away: the scores level off, and so does each unit of the waves' network.
"""

import json
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from kayak_mdo.core.dual import Array, Number, smooth_step
from kayak_mdo.resistance.form_integrals import FormIntegrals

FILE = Path(__file__).with_suffix(".json")
MOST_SCORE = 4.0
"""In standard deviations."""
WET_TRANSOM = (0.08, 0.25)
"""Over these shares of the greatest section, a transom hands the hull to the tank's models."""
DEEP_AND_NARROW = (0.5, 0.8)
"""So does this `flatness`, from the top down. The Wigley model has 0.47, and few kayaks have under 1."""
YACHT_LIKE = (-2.0, 2.0)
"""So do these log odds that the hull is one of the Delft yachts."""
FLAT_RUN = (0.85, 1.12)
"""But only with this `run_flatness`. The yachts all have 1.18 or more, and a deep, pointed stern about
0.5."""
_USUAL_FROUDE, _FROUDE_SPREAD = 0.35, 0.2
"""The centre and the scale of the logarithm of the Froude number, as a score."""
_FIRST_WAVES = 0.3
"""Below about this Froude number, what thin-ship theory misses fades as the fourth power."""
_STEEPNESS = [FormIntegrals._fields.index(name) for name in ("run_steepness", "entry_steepness", "bluntness")]
_SECTION = [FormIntegrals._fields.index(name) for name in ("flatness", "girth")]


@dataclass(frozen=True, eq=False)
class Correction:
    """n is the number of form integrals, and m that of the network's units."""

    mean: Array
    deviation: Array
    """Of each integral, over the hulls that were towed."""
    whitening: Array
    """n × n. It turns the scores into independent ones of unit variance."""
    usual_distance: float
    """The length of those, which 99 in 100 of the hulls are within."""
    yacht_odds: Array
    """A weight for each integral, then a constant."""
    friction_form: float
    pressure_form: Array
    section_form: Array
    chine_form: float
    """See `form_factor`."""
    wave_wetting: float
    """As the tank's constant of that name, but for kayaks."""
    hidden: Array
    """m × (n + 2): each unit's weights for the scores and the speed, then its bias."""
    output: Array
    """2 × (m + 1): the weights of the units, then a bias, in the logarithm of each result of `waves`."""
    wave_gain: float
    stern_relief: float
    """The panel method's own two constants, from CFD. `panel.towing` says what they do."""

    @staticmethod
    @cache
    def shipped() -> "Correction":
        content = json.loads(FILE.read_text(encoding="utf-8"))
        entries: dict[str, Any] = {name: np.array(value)[()] for name, value in content.items()}
        return Correction(**entries)

    def __deepcopy__(self, memo: object) -> "Correction":
        return self

    def scores(self, integrals: FormIntegrals) -> Number:
        return _levelled((np.stack(integrals) - self.mean) / self.deviation)

    def strangeness(self, scores: Number) -> Number:
        """How far a shape is from the middle of those that were towed. Past 1, it is unlike them."""
        return np.sqrt(((self.whitening @ scores) ** 2).sum()) / self.usual_distance

    def likeness(self, integrals: FormIntegrals, transom_ratio: Number) -> Number:
        """1 for a kayak or a canoe. It falls smoothly to 0 for a hull like one that a tank has towed."""
        odds = np.stack(integrals) @ self.yacht_odds[:-1] + self.yacht_odds[-1]
        yacht = smooth_step(odds, *YACHT_LIKE) * smooth_step(integrals.run_flatness, *FLAT_RUN)
        transom = smooth_step(transom_ratio, *WET_TRANSOM)
        return (1 - yacht) * (1 - transom) * smooth_step(integrals.flatness, *DEEP_AND_NARROW)

    def form_factor(self, scores: Number, chines: int) -> Number:
        """The friction of the faster flow round a hull, and the pressure that its ends lose to viscosity.

        That loss goes with the steepness of the run, of the entry, and of a blunt run again. It is larger
        where flat or hard-bilged sections send the water across the bilge, and larger again where that
        sheds eddies from a chine. More `chines` each turn the water less.
        """
        steepness = np.exp(scores[_STEEPNESS] * self.deviation[_STEEPNESS] + self.mean[_STEEPNESS])
        eddies = 1 + self.chine_form / chines**1.5 if chines else 1.0
        across = eddies * np.exp(scores[_SECTION] @ self.section_form)
        return self.friction_form + (steepness @ self.pressure_form) * across

    def waves(self, scores: Number, froude: Number) -> tuple[Number, Number]:
        """The factor on the damped thin-ship waves, and the drag that they miss, over ρU²∇^⅔."""
        by_shape, by_speed, bias = self.hidden[:, :-2], self.hidden[:, -2], self.hidden[:, -1]
        units = np.tanh(by_shape @ scores + by_speed * speed_score(froude) + bias)
        factors = np.exp(self.output[:, :-1] @ units + self.output[:, -1])
        return factors[0], factors[1] * usual_miss(froude)


def speed_score(froude: Number) -> Number:
    return _levelled(np.log(froude / _USUAL_FROUDE) / _FROUDE_SPREAD)


def usual_miss(froude: Number) -> Number:
    """The scale of the drag that thin-ship waves miss, over ρU²∇^⅔."""
    return 1e-3 / (1 + (_FIRST_WAVES / froude) ** 4)


def _levelled(score: Number) -> Number:
    return MOST_SCORE * np.tanh(score / MOST_SCORE)
