"""Check a result's drag by the panel method, which costs one tow."""

from collections.abc import Iterator
from dataclasses import dataclass

from kayak_mdo.core.drag import CALIBRATED, PANEL
from kayak_mdo.core.exhibits import Exhibit, Note, Reading
from kayak_mdo.core.fluids import DENSITY, VISCOSITY
from kayak_mdo.core.units import show
from kayak_mdo.core.variable import Variable
from kayak_mdo.report.lines import attached_hull
from kayak_mdo.report.web.wake import wave_speed
from kayak_mdo.resistance import evidence
from kayak_mdo.resistance.calibrated import TRANSOM, CalibratedHull
from kayak_mdo.resistance.friction import VISCOUS
from kayak_mdo.resistance.panel.towing import NotTowed, PanelTow, check_scope, tow
from kayak_mdo.resistance.thin_ship.free_waves import DEEP
from kayak_mdo.resistance.thin_ship.waves import WATER_DEPTH, WAVE
from kayak_mdo.study.result import Result

CHECKED_AT = Variable("check:speed", "m/s", "Speed at which the panel method checked the drag")
FAST = Variable("check:calibrated_drag", "N", "The bare hull's water drag, by the calibrated model")
TOWED = Variable("check:panel_drag", "N", "The bare hull's water drag, by the panel method")


@dataclass(frozen=True)
class Confirmation:
    """`words` give both figures, or say why there is no check. Only then are the other fields None.

    `fast` is the calibrated model's drag in N, and it `agrees` if the tow's lies within its likely range.
    Both are of the bare hull in the result's water, with no air, no anchor and none of a user's components.
    """

    words: str
    agrees: bool | None = None
    speed: float | None = None
    fast: float | None = None
    tow: PanelTow | None = None

    def exhibits(self) -> Iterator[Exhibit]:
        if self.tow:
            yield from map(Reading, (CHECKED_AT, FAST, TOWED), (self.speed, self.fast, self.tow.drag))
        yield Note(self.words, warning=self.agrees is False)


def can_confirm(result: Result) -> bool:
    """Whether the result has a floating hull whose drag is the calibrated model's or the panel method's."""
    afloat = attached_hull(result)
    return bool(
        result.solved and result.drag in (CALIBRATED, PANEL) and afloat and afloat.waterline is not None
    )


def confirm(result: Result) -> Confirmation:
    """Tow the result's hull at its own speed: a trip's first leg, or a race's top speed."""
    afloat = attached_hull(result)
    if not (result.solved and afloat and afloat.waterline is not None):
        return Confirmation("This result has no floating hull for the panel method to tow.")
    hull = afloat.trimmed()
    if (speed := wave_speed(result, hull)) is None:
        return Confirmation(
            "The drag is not checked: the panel method does not apply at this design's speed."
        )
    water = {one.name: _first(result, one.name, one.default) for one in (DENSITY, VISCOSITY)}
    fast = CalibratedHull(hull, afloat.waterline)
    try:
        check_scope(fast, speed, _first(result, WATER_DEPTH.name, DEEP))
        towed = tow(hull, afloat.waterline, speed, *water.values())
    except NotTowed as refusal:
        return Confirmation(f"The drag is the calibrated model's, unchecked. {refusal.cause}")
    found = fast.at(speed, water)
    ours = float(sum(found[one.name] for one in (VISCOUS, WAVE, TRANSOM)))
    allowed, apart = evidence.assess(found | {WATER_DEPTH.name: DEEP}, speed).error, towed.drag / ours - 1
    words = (
        f"Checked by the panel method: at {show(speed, 'm/s', 3)} it gives the bare hull "
        f"{show(towed.drag, 'N', 3)} of water drag, and the calibrated model {show(ours, 'N', 3)}."
    )
    if abs(apart) > allowed and result.drag != PANEL:
        words += (
            f" That is {abs(apart):.0%} {'more' if apart > 0 else 'less'}, past the likely range of "
            f"{allowed:.0%}, so do not trust this shape's drag until the panel method or CFD has been used "
            "to design it."
        )
    return Confirmation(words, abs(apart) <= allowed or result.drag == PANEL, speed, ours, towed)


def _first(result: Result, name: str, default: float) -> float:
    """A value of the result, or of its first leg."""
    return float(next((value for key, value in result.values.items() if key.endswith(name)), default))
