"""How far the calibrated model has been checked for a hull, and so how wide its likely range is."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import hypot

import numpy as np

from kayak_mdo.core.component import Values
from kayak_mdo.core.fluids import GRAVITY
from kayak_mdo.core.variable import Variable
from kayak_mdo.hull.variables import DRAFT, ENTRY_ANGLE, PRISMATIC, WATERLINE_LENGTH
from kayak_mdo.resistance import regimes
from kayak_mdo.resistance.calibration import froude_number
from kayak_mdo.resistance.thin_ship.waves import SHALLOW_DRAFTS, SHALLOW_FROUDE, WATER_DEPTH, feels_the_bottom

RUN_FLATNESS = Variable(
    "hull:run_flatness", None, "Flatness of the stern: its breadth over depth, to the whole hull's", 1.0
)
LIKENESS = Variable(
    "hull:kayak_likeness", None, "1 where the drag rests on computed kayaks, and 0 on towing-tank models"
)
STRANGENESS = Variable(
    "hull:strangeness", None, "How unusual a kayak's shape is; 99 in 100 of those towed were under 1", 0.5
)
PROPORTIONS = LENGTH_TO_BEAM, BEAM_TO_DRAFT, SLENDERNESS, TRANSOM_RATIO, BALANCE = (
    Variable("hull:length_to_beam", None, "Length over beam, on the waterline", 6.0),
    Variable("hull:beam_to_draft", None, "Waterline beam over draft", 6.0),
    Variable(
        "hull:slenderness",
        None,
        "Waterline length over the cube root of the volume",
        8.0,
        label="Slenderness",
    ),
    Variable("hull:transom_ratio", None, "Wet transom, as a share of the greatest wet section", 0.0),
    Variable(
        "hull:lcb_ratio",
        None,
        "Centre of buoyancy ahead of the waterline's middle, over its length",
        0.0,
        label="Place of the centre of buoyancy",
    ),
)


@dataclass(frozen=True)
class Span:
    """What the checked hulls cover of one proportion. Each `step` beyond it adds `WIDENING` to the range."""

    words: str
    low: float
    high: float
    step: float

    def steps_beyond(self, value: float) -> float:
        return max(self.low - value, value - self.high, 0.0) / self.step


TANK_SPANS = {
    LENGTH_TO_BEAM.name: Span("length over beam", 2.7, 15.1, 2.0),
    BEAM_TO_DRAFT.name: Span("beam over draft", 1.5, 19.5, 4.0),
    SLENDERNESS.name: Span("length over the cube root of the volume", 4.3, 10.1, 2.0),
    PRISMATIC.name: Span("the prismatic coefficient", 0.52, 0.70, 0.04),
    BALANCE.name: Span("the centre of buoyancy's lead on the middle, over the length,", -0.08, 0.015, 0.03),
    TRANSOM_RATIO.name: Span("the transom's share of the greatest section", 0.0, 0.54, 0.15),
    ENTRY_ANGLE.name: Span("the half-angle of entry, in degrees,", 5.0, 31.0, 5.0),
}
_KAYAKS_COVER = {
    LENGTH_TO_BEAM.name: (3.2, 16.0),
    BEAM_TO_DRAFT.name: (2.3, 12.0),
    SLENDERNESS.name: (5.2, 13.0),
    PRISMATIC.name: (0.49, 0.73),
    BALANCE.name: (-0.08, 0.06),
    ENTRY_ANGLE.name: (4.5, 45.0),
}
SPANS = TANK_SPANS | {
    name: replace(TANK_SPANS[name], low=low, high=high) for name, (low, high) in _KAYAKS_COVER.items()
}
"""By variable, for kayaks and canoes. A case that keeps each within its span stays on the model's
evidence."""
_UNUSUAL = Span("the distance of its shape from the usual", 0.0, 1.25, 0.4)
"""It catches a mixture of proportions that no towed hull had."""

SPEEDS = (0.2, 0.25, 0.3, 0.35, 0.4, 0.5, 0.6, 0.8)
"""The Froude numbers at which each kind's errors are stated."""


@dataclass(frozen=True)
class Kind:
    """A kind of hull, and how far the model has been checked on it.

    At each of `SPEEDS`, nine runs in ten of hulls that were left out of the fit are within so many `percent`.
    """

    words: str
    percent: tuple[float, ...]
    fastest: float
    """The greatest Froude number that was checked."""
    checked: bool = True

    def error(self, froude: float) -> float:
        return float(np.interp(froude, SPEEDS, self.percent)) / 100


LIGHT = Kind("light, beamy models with wide sterns (Delft series)", (10, 8, 7, 7, 7, 9, 10, 11), 1.0)
HEAVY = Kind("heavy, beamy models with wide sterns (Delft series)", (12, 10, 10, 10, 9, 11, 14, 12), 0.75)
# The NPL models alone would allow about 6%. They are all of one family, and a hull of another was 11% off.
TRANSOM = Kind("slender models with transoms (NPL series)", (12, 12, 11, 10, 9, 9, 9, 9), 1.0)
# One model cannot show the scatter between hulls, so this takes the NPL series' own.
SLENDER = Kind(
    "a slender, pointed model (Wigley) and its nearest series (NPL)", (12, 9, 7, 7, 7, 7, 7, 7), 1.0
)
# These join the errors against CFD with CFD's own against the tank, which is 12% in nine runs of ten.
POINTED = Kind("CFD of pointed kayaks (no tank has towed one)", (15, 15, 15, 15, 15, 15, 15, 15), 0.55)
SLENDER_KAYAK = replace(POINTED, fastest=0.85)
SQUARE = Kind("a beamy hull with a wet transom", (15,) * len(SPEEDS), 0.55, checked=False)

_PANEL_ON_YACHTS = 0.25
"""The panel method is up to a fifth off on the Delft hulls, whose offsets lack their overhangs."""
WIDENING, WIDEST = 0.10, 0.6
"""Assumptions: what a step outside the evidence adds to the range, in quadrature, and the most it gets."""
_SHALLOW_STEPS = 2.0
_NOTICED = 0.01
"""In steps. An optimum that rests on the edge of a span is not outside it."""


def kind_of(values: Values) -> Kind:
    ratio = values[LENGTH_TO_BEAM.name]
    if values[TRANSOM_RATIO.name] > 0.1:
        return TRANSOM if ratio >= 6.5 else SQUARE
    if values[LIKENESS.name] > 0.25:  # Of the two ranges that a hull in between might get, this is the wider.
        return SLENDER_KAYAK if ratio >= regimes.SLENDER else POINTED
    if ratio > 5:
        return SLENDER if ratio >= 9 else POINTED
    return LIGHT if values[SLENDERNESS.name] > 5.9 else HEAVY


@dataclass(frozen=True)
class Evidence:
    """`outside` has a phrase for each way in which the hull is outside the data, with how many steps."""

    kind: Kind
    froude: float
    outside: dict[str, float]

    @property
    def error(self) -> float:
        """Half the width of the likely range, as a share of the hull's drag."""
        widened = (WIDENING * steps for steps in self.outside.values())
        return min(hypot(self.kind.error(self.froude), *widened), WIDEST)

    def warnings(self) -> Iterator[str]:
        unchecked = [] if self.kind.checked else [f"no towed model is {self.kind.words}"]
        if reasons := [*unchecked, *self.outside]:
            yield (
                f"The drag model is outside its data: {'; '.join(reasons)}. "
                f"Allow {self.error:.0%} either way on this hull's drag."
            )

    @property
    def panel_error(self) -> float:
        """The same for the panel method, which needs no like hull to have been towed."""
        return _PANEL_ON_YACHTS if self.kind in (LIGHT, HEAVY) else POINTED.error(self.froude)

    def basis(self) -> str:
        source = f"from its errors on {self.kind.words}" if self.kind.checked else "by assumption"
        widened = ", widened for what is outside the data" if self.outside else ""
        return (
            f"Drag is from the calibrated model. Likely ranges allow {self.error:.0%} either way on "
            f"the hull's drag, {source}{widened}."
        )


def assess(values: Values, speed: float) -> Evidence:
    kind, froude, outside = kind_of(values), froude_number(speed, values[WATERLINE_LENGTH.name]), {}
    computed = kind in (POINTED, SLENDER_KAYAK)
    measured = [(span, values[name]) for name, span in (SPANS if computed else TANK_SPANS).items()]
    measured.append((Span("the Froude number", SPEEDS[0], kind.fastest, 0.15), froude))
    if computed:
        measured.append((_UNUSUAL, values[STRANGENESS.name]))
    for span, value in measured:
        if (steps := span.steps_beyond(value)) > _NOTICED:
            outside[f"{span.words} is {value:.3g} (checked from {span.low:g} to {span.high:g})"] = steps
    if feels_the_bottom(values, speed):
        depth_froude = speed / (GRAVITY * values[WATER_DEPTH.name]) ** 0.5
        towards_critical = min((depth_froude - SHALLOW_FROUDE) / (1 - SHALLOW_FROUDE), 1.0)
        towards_aground = SHALLOW_DRAFTS * values[DRAFT.name] / values[WATER_DEPTH.name] - 1
        outside["the water is shallow"] = _SHALLOW_STEPS * max(towards_critical, towards_aground)
    return Evidence(kind, froude, outside)
