"""The panel method as a drag model: the calibrated components run, and one more adds the panel method's
offsets.

The method has no derivatives. Those by the speed are the interpolation's, and those by the shape are the
calibrated model's with the offsets held. An optimiser needs better, so `study.methods.trust_region` measures
how the offsets change with the shape, through `Design`.
"""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from kayak_mdo.core.component import Component, ModelError, Values, split_slopes
from kayak_mdo.core.dual import Array, Number, real, seed
from kayak_mdo.core.exhibits import Note
from kayak_mdo.core.fluids import DENSITY, SPEED
from kayak_mdo.core.units import show
from kayak_mdo.core.variable import Variable
from kayak_mdo.hull import variables as v
from kayak_mdo.hull.components import surface_variables
from kayak_mdo.hull.surface import Hull
from kayak_mdo.resistance import evidence
from kayak_mdo.resistance.calibrated import (
    SCORES,
    SINKAGE,
    TRIM,
    VISCOUS_FACTOR,
    WAVE_FACTOR,
    CalibratedWaves,
)
from kayak_mdo.resistance.calibration import froude_number
from kayak_mdo.resistance.friction import VISCOUS
from kayak_mdo.resistance.panel.offsets import NONE, Offsets
from kayak_mdo.resistance.panel.towing import LEAST_FROUDE, NotTowed, PanelTow, check_scope
from kayak_mdo.resistance.thin_ship.waves import WATER_DEPTH, WAVE

_FAST = {
    one.name: one.but(name=f"hull:fast_{one.name.partition(':')[2]}", internal=True)
    for one in (VISCOUS, WAVE, SINKAGE, TRIM)
}
"""The calibrated model's outputs that the panel method replaces, under other names."""


def corrected_by_panels(calibrated: Sequence[Component], grid: Hull) -> list[Component]:
    """The calibrated model's components under way, and the panel method, which now speaks for the drag."""
    component: Any
    for component in calibrated:
        component.inputs, component.outputs = (
            [_FAST.get(one.name, one) for one in side] for side in (component.inputs, component.outputs)
        )
        if isinstance(component, CalibratedWaves):
            for hook in ("warnings", "exhibits", "doubts"):
                setattr(component, hook, None)
    *others, transom = calibrated  # Tables list the parts of the resistance in this order.
    return [*others, PanelMethod(grid), transom]


class _Estimate(NamedTuple):
    """What stands in for tows during a search: one hull's offsets, and their slopes by the form scores.

    Leaving that hull adds `stiffness`/2 times the squared distance to the viscous drag, as a share.
    """

    offsets: Offsets | None
    scores: Array = SCORES.default
    slopes: Array = np.zeros((len(NONE), SCORES.default.size))
    stiffness: float = 0.0

    def at(self, froude: Number, scores: Number) -> Number:
        if self.offsets is None:
            return NONE
        moved = scores - self.scores
        penalty = self.stiffness / 2 * (moved * moved).sum() * np.eye(len(NONE))[0]
        return self.offsets.interpolated(froude) + self.slopes @ moved + penalty


class _Tank:
    """What every copy of one model's component shares: the latest hull's tows, and any estimate."""

    def __init__(self, stations: Array) -> None:
        self.stations, self._key = stations, b""
        self.estimate: _Estimate | None = None

    def __deepcopy__(self, memo: object) -> "_Tank":
        return self

    def offsets(self, *afloat: Number) -> Offsets:
        """For these half-breadths, heights, length and waterline."""
        y, z, length, waterline = (np.array(real(one)) for one in afloat)
        if (key := b"".join(one.tobytes() for one in (y, z, length, waterline))) != self._key:
            self._key, self._offsets = key, Offsets(Hull(self.stations * length, y, z), float(waterline))
        return self._offsets


class PanelMethod(Component):
    outputs = (VISCOUS, WAVE, SINKAGE, TRIM)
    at_each_speed = False
    """Whether to tow at the very speed that is asked. That suits a speed that is given, and not searched
    for."""

    def __init__(self, grid: Hull) -> None:
        super().__init__()
        self.tank, self._afloat = _Tank(grid.stations), (*surface_variables(grid), v.LENGTH, v.WATERLINE)
        self._smooth = (
            SCORES,
            SPEED,
            v.WATERLINE_LENGTH,
            v.WETTED_AREA,
            DENSITY,
            WAVE_FACTOR,
            *_FAST.values(),
        )
        self.inputs = (*self._afloat, *self._smooth)

    def depends_on(self, output: Variable) -> Sequence[Variable]:
        return self._smooth

    def evaluate(self, *arguments: Number) -> Sequence[Number]:
        afloat, smooth = arguments[: len(self._afloat)], arguments[len(self._afloat) :]
        scores, speed, length, area, density, factor, viscous, wave, sinkage, trim = smooth
        froude = froude_number(speed, length)
        if self.tank.estimate:
            offset = self.tank.estimate.at(froude, scores)
        else:
            offsets = self.tank.offsets(*afloat)
            offset = offsets.exactly(real(froude)) if self.at_each_speed else offsets.interpolated(froude)
        more_wave = offset[1] * factor * density * speed**2 * area
        return viscous * (1 + offset[0]), wave + more_wave, sinkage + offset[2] * length, trim + offset[3]

    def differentiate(self, *arguments: Number) -> Sequence[Sequence[Array]]:
        afloat, smooth = arguments[: len(self._afloat)], arguments[len(self._afloat) :]
        held = [np.zeros(np.size(one)) for one in afloat]
        return [[*held, *row] for row in split_slopes(self.evaluate(*afloat, *seed(smooth)), smooth)]

    def offsets(self, values: Values) -> Offsets:
        return self.tank.offsets(*(values[one.name] for one in self._afloat))

    def refusal(self, values: Values, speed: float) -> str:
        """Why there is no answer at this speed. Where the waves hardly count, the fast model's serves."""
        offsets = self.offsets(values)
        try:
            check_scope(offsets.fast, max(speed, LEAST_FROUDE * offsets.wave_speed), values[WATER_DEPTH.name])
        except NotTowed as error:
            return error.reason
        tows = self._tows(values, froude) if (froude := speed / offsets.wave_speed) >= LEAST_FROUDE else ()
        return next((one.reason for one in tows if isinstance(one, NotTowed)), "")

    def _tows(self, values: Values, froude: float) -> Iterator[PanelTow | NotTowed]:
        estimate = self.tank.estimate
        if offsets := estimate.offsets if estimate else self.offsets(values):
            exact = self.at_each_speed and not estimate
            yield from map(offsets.tow_at, [froude] if exact else offsets.around(froude))

    def likely_error(self, values: Values, speed: float) -> float:
        return evidence.assess(values, speed).panel_error

    def doubts(self, values: Values) -> Iterator[ModelError]:
        yield ModelError(
            (VISCOUS_FACTOR.name, WAVE_FACTOR.name), self.likely_error(values, values[SPEED.name])
        )

    def faults(self, values: Values) -> Iterator[str]:
        if reason := self.refusal(values, values[SPEED.name]):
            yield reason

    def warnings(self, values: Values) -> Iterator[str]:
        speed = values[SPEED.name]
        tows = self._tows(values, froude_number(speed, values[v.WATERLINE_LENGTH.name]))
        if any(isinstance(one, PanelTow) and one.near_breaking for one in tows):
            yield (
                f"At {show(speed, 'm/s', 3)} a wave at the hull is near breaking. The panel method had to "
                "smooth it twice as much as usual, so its drag is less sure."
            )

    def exhibits(self, values: Values) -> Iterator[Note]:
        slowest = LEAST_FROUDE * self.offsets(values).wave_speed
        yield Note(
            "Drag is from the panel method. Likely ranges allow "
            f"{self.likely_error(values, values[SPEED.name]):.0%} either way on the hull's drag. Below "
            f"{show(slowest, 'm/s', 3)} nearly all of it is friction, and the figures are the calibrated "
            "model's."
        )

    def costly_models(self, values: Values) -> Iterator["Design"]:
        yield Design(self, values)


class Design:
    """The model's present design, as a `trust_region.CostlyModel`."""

    def __init__(self, method: PanelMethod, values: Values) -> None:
        self._method, self._tank = method, method.tank
        self._values = {one.name: np.copy(values[one.name])[()] for one in method.inputs}
        self._froude = froude_number(values[SPEED.name], values[v.WATERLINE_LENGTH.name])
        self._offsets: Offsets | None = None
        self.place = self._values[SCORES.name]

    @property
    def offsets(self) -> Offsets:
        self._offsets = self._offsets or self._method.offsets(self._values)
        return self._offsets

    @property
    def weights(self) -> Array:
        names = (DENSITY.name, SPEED.name, v.WETTED_AREA.name, _FAST[VISCOUS.name].name)
        density, speed, area, viscous = (self._values[name] for name in names)
        return np.array([1.0, density * speed**2 * area / viscous, 0.0, 0.0])

    def error(self, beside: "Design") -> Array:
        froude = max(beside._froude, LEAST_FROUDE)
        if isinstance(refusal := self.offsets.tow_at(froude), NotTowed):
            raise refusal
        return self.offsets.exactly(froude)

    def use_costly(self) -> None:
        self._tank.estimate = None

    def use_fast(self) -> None:
        self._tank.estimate = _Estimate(None)

    def use_corrected(self, slopes: Array, stiffness: float) -> None:
        self._tank.estimate = _Estimate(self.offsets, self.place, slopes, stiffness)
