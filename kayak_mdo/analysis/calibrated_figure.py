"""The calibrated drag of a real hull, to set beside a paper's formula that knows only a length and a beam."""

from collections.abc import Iterator

from kayak_mdo.core.drag import CALIBRATED
from kayak_mdo.core.exhibits import Exhibit, Likely, Note, Reading
from kayak_mdo.core.units import show
from kayak_mdo.craft.racing_kayak import RacingKayak
from kayak_mdo.craft.wiring.sums import RESISTANCE
from kayak_mdo.study.case import Case
from kayak_mdo.study.result import Result
from kayak_mdo.study.solving import solve

ASSUMED_MASS = 100.0


def calibrated_figure(result: Result) -> Iterator[Exhibit]:
    """A hull of the family at the result's length, beam and speed."""
    given = {name: result[name] for name in ("hull:length", "hull:beam", "speed")}
    real = solve(Case(RacingKayak(drag=CALIBRATED), given | {"hull:displacement": ASSUMED_MASS}))
    if not real.solved:
        return
    name, (low, high) = f"{CALIBRATED}:{RESISTANCE.name}", real.ranges[RESISTANCE.name]
    yield Reading(
        RESISTANCE.but(name=name, description="Water drag, by the calibrated model"), real[RESISTANCE.name]
    )
    yield Likely(name, low, high)
    yield Note(
        f"By the calibrated drag model, a kayak of this length and beam at {show(ASSUMED_MASS, 'kg')} has "
        f"{show(real[RESISTANCE.name], 'N', 3)} ({show(low, digits=3)} to {show(high, 'N', 3)}) of water "
        f"drag at {show(result['speed'], 'm/s', 3)}."
    )
