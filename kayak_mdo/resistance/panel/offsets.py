"""How far the panel method is from the calibrated model for one hull, at any speed.

A speed balance, a race or a chart wants the drag at dozens of speeds. The calibrated model already has the
humps and hollows, so its difference from the panel method varies slowly, and a few tows give it at every
speed.

An offset has four entries: the share by which the wetted area differs, then the differences in the waves'
drag over ρU²S, in sinkage over the length, and in trim in degrees.
"""

from collections.abc import Callable, Iterable, Sequence
from math import floor, sqrt

import numpy as np

from kayak_mdo.core.dual import Array, Number, real
from kayak_mdo.core.fluids import DENSITY, GRAVITY
from kayak_mdo.hull.surface import Hull
from kayak_mdo.resistance.calibrated import SINKAGE, TRANSOM, TRIM, CalibratedHull
from kayak_mdo.resistance.friction import VISCOUS
from kayak_mdo.resistance.panel.towing import LEAST_FROUDE, NotTowed, PanelTow, tow
from kayak_mdo.resistance.thin_ship.waves import WAVE

STEP = 0.02
"""Between the Froude numbers at which a hull is towed. Interpolating between them is good to about 0.5%."""
NONE = np.zeros(4)
_CATMULL_ROM = np.array([[0, 2, 0, 0], [-1, 0, 1, 0], [2, -5, 4, -1], [-1, 3, -3, 1]]) / 2
"""From four even points to the powers of a cubic between the middle two, which joins its neighbours
smoothly."""

Job = tuple[Hull, float, float]
TowAll = Callable[[Sequence[Job]], Iterable[PanelTow | NotTowed]]


def tow_or_refusal(job: Job) -> PanelTow | NotTowed:
    """Of a hull, the height of its waterline and a speed."""
    try:
        return tow(*job)
    except NotTowed as error:
        return error


class Offsets:
    """Each tow is made when it is first needed, and kept. One with no answer has no offset."""

    def __init__(self, hull: Hull, waterline: float) -> None:
        self.fast = CalibratedHull(hull, waterline)
        self.wave_speed = sqrt(GRAVITY * self.fast.afloat.waterline_length)
        self._tows: dict[float, PanelTow | NotTowed] = {}
        self._offsets: dict[float, Array] = {}
        self._chosen: list[float] | None = None

    def tow_at(self, froude: float) -> PanelTow | NotTowed:
        """The tow, or the reason why there is none."""
        if (key := round(froude, 9)) not in self._tows:
            self._tows[key] = tow_or_refusal(self._job(key))
        return self._tows[key]

    def choose(self, froudes: Sequence[float], tow_all: TowAll) -> None:
        """Tow at just these, all at once. From then on, the offsets run straight between them."""
        keys = sorted({round(froude, 9) for froude in froudes})
        self._tows |= zip(keys, tow_all([self._job(key) for key in keys]), strict=True)
        self._chosen = [key for key in keys if isinstance(self._tows[key], PanelTow)]

    def exactly(self, froude: float) -> Array:
        if isinstance(towed := self.tow_at(froude), NotTowed):
            return NONE
        if (key := round(froude, 9)) not in self._offsets:
            fast, afloat = self.fast.at(towed.speed), self.fast.afloat
            head = DENSITY.default * towed.speed**2 * afloat.wetted_area
            self._offsets[key] = np.array(
                [
                    towed.viscous / fast[VISCOUS.name] - 1,
                    (towed.wave - fast[WAVE.name] - fast[TRANSOM.name]) / head,
                    (towed.sinkage - fast[SINKAGE.name]) / afloat.waterline_length,
                    towed.trim - fast[TRIM.name],
                ]
            )
        return self._offsets[key]

    def interpolated(self, froude: Number) -> Number:
        """It fades to nothing just under the least speed that is towed."""
        if self._chosen is not None:
            knots, rows = [LEAST_FROUDE - STEP, *self._chosen], [NONE, *map(self.exactly, self._chosen)]
            return np.array([np.interp(real(froude), knots, column) for column in np.transpose(rows)])
        index = floor(real(froude) / STEP)
        if (index + 2) * STEP < LEAST_FROUDE - STEP / 2:
            return NONE
        powers = _CATMULL_ROM @ [self.exactly((index + offset) * STEP) for offset in range(-1, 3)]
        share = froude / STEP - index
        return powers[0] + share * (powers[1] + share * (powers[2] + share * powers[3]))

    def around(self, froude: float) -> list[float]:
        """The Froude numbers of the tows that chiefly decide the offset at this one."""
        if self._chosen is not None:
            return [froude]
        index = floor(froude / STEP)
        return [index * STEP, (index + 1) * STEP]

    def _job(self, froude: float) -> Job:
        return self.fast.hull, self.fast.waterline, froude * self.wave_speed
