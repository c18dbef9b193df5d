"""A hull heeled with its trim level, for outputs that need partials.

The sides are taken to go on above the sheer, so that a dipped gunwale still shows an optimiser the way back.
"""

from functools import cached_property

import numpy as np

from kayak_mdo.core.component import NoSolution
from kayak_mdo.core.dual import Array, Number, real
from kayak_mdo.hull.hydrostatics import SETTLED
from kayak_mdo.hull.integrals.sections import WetSections, station_weights, with_walls, without_walls
from kayak_mdo.hull.surface import Hull
from kayak_mdo.stability.outlines import Outlines

CAPSIZE_HEEL = 30.0
# Past that heel, each metre of righting arm that is lacking counts as this many more degrees. The figure is
# no longer an angle there; it only shows an optimiser the way back.
_SHORTFALL_SCALE = 200.0
_LARGEST_STEP = np.radians(8.0)
_SWAMPED = 1e-3


class Sides(Outlines):
    """Both sides of a hull, carried on straight up from the sheer."""

    def __init__(self, hull: Hull) -> None:
        super().__init__(*with_walls(hull.y, hull.z))
        self.hull, self.weights = hull, station_weights(hull.stations)[0]


class Heeled:
    """The sides at one heel, with the water `height` above the foot of the centreline."""

    def __init__(self, sides: Sides, heel: float, height: float) -> None:
        self.sides, self.heel, self.height, self.cos, self.sin = (
            sides,
            heel,
            height,
            np.cos(heel),
            np.sin(heel),
        )
        wet = sides.z.real * self.cos - sides.y.real * self.sin < height
        crossings = np.flatnonzero(wet[:, :-1] != wet[:, 1:])
        station = crossings // (wet.shape[1] - 1)
        sums = sides.crossings(crossings + station, height, self.cos, self.sin) @ sides.weights[station]
        self._area, self._moment = sums[0], sums[1] * self.cos + sums[2] * self.sin
        # In real numbers: the volume and its moments, then the waterplane's area and its moments.
        self.volume, by_y, by_z, self.waterplane, first, second = real(sides.hull.length) * sums.real
        self.centre = first / self.waterplane
        self.moment = by_y * self.cos + by_z * self.sin
        self._stiffness = second - first * self.centre + by_z * self.cos - by_y * self.sin

    def stiffness(self, volume: float, kg: float, offset: float) -> float:
        """The slope of the righting moment by heel, with the displacement held."""
        return self._stiffness - volume * (kg * self.cos - offset * self.sin)

    def weight_arm(self, kg: Number, offset: Number) -> Number:
        """From the centre of the waterplane to the weight, which is where any excess of buoyancy is shed."""
        return offset * self.cos + kg * self.sin - self.centre

    def excess(self, volume: Number) -> Number:
        """Of buoyancy, as a volume."""
        return self._trace(self._area, one=1) - volume

    def righting(self, volume: Number, kg: Number, offset: Number) -> Number:
        """The righting moment once the hull has settled to this volume, as a volume times an arm."""
        about_centre = self._trace(self._moment - self.centre * self._area, one=-self.centre, across=1)
        return about_centre - volume * self.weight_arm(kg, offset)

    @cached_property
    def _sections(self) -> WetSections:
        y, z = self.sides.y, self.sides.z
        return WetSections(y * self.cos + z * self.sin, z * self.cos - y * self.sin - self.height)

    def _trace(self, value: Number, **integrand: float) -> Number:
        def gradient() -> tuple[Array, Array]:
            by_u, by_w = self._sections.gradient(self.sides.weights, **integrand)
            by_y, by_z = by_u * self.cos - by_w * self.sin, by_u * self.sin + by_w * self.cos
            keel = by_y.shape[1] // 2
            by_y[:, keel + 1 :] -= by_y[:, keel - 1 :: -1]
            by_z[:, keel + 1 :] += by_z[:, keel - 1 :: -1]
            by_y[:, keel] = 0.0
            return without_walls(by_y[:, keel:]), without_walls(by_z[:, keel:])

        return self.sides.hull.length * self.sides.hull.trace(value, gradient)


def _first_balance(sides: Sides, height: float, volume: float, kg: float, offset: float) -> Heeled:
    """The first stable balance from upright, or the hull afloat at `CAPSIZE_HEEL`."""
    heel, low, high, limit, settled = 0.0, 0.0, np.inf, np.radians(CAPSIZE_HEEL), False
    for _ in range(100):
        state = Heeled(sides, heel, height)
        if settled:
            return state
        excess, slope = state.volume - volume, state.stiffness(volume, kg, offset)
        righting = state.moment - state.centre * state.volume - volume * state.weight_arm(kg, offset)
        floats, step = abs(excess) / volume, 0.0
        if floats < 0.02:
            step = min(max(-righting / slope, -_LARGEST_STEP), _LARGEST_STEP) if slope > 0 else _LARGEST_STEP
            if floats < 1e-9:  # Only now is the sign of the moment sure enough to narrow the search.
                low, high = (low, heel) if righting > 0 and heel > 0 else (heel, high)
            newton = low <= heel + step <= high
            ahead = min(heel + step if newton else (low + min(high, heel)) / 2, limit)
            step, heel = ahead - heel, ahead
            settled = max(floats, abs(step)) < (SETTLED if newton else SETTLED**2)
        height -= excess / state.waterplane + state.centre * step
    raise NoSolution("The heel under a weight to one side did not settle.")


def balance(
    sides: Sides, waterline: Number, volume: Number, kg: Number, offset: Number
) -> tuple[Number, Number]:
    """The heel in degrees, and the gunwale's height above the water, with the weight `offset` to one side."""
    load = real(volume), real(kg), real(offset)
    state = _first_balance(sides, real(waterline), *load)
    righting = state.righting(volume, kg, offset)
    if state.heel >= np.radians(CAPSIZE_HEEL):
        turn, beyond = 0.0, -_SHORTFALL_SCALE * righting / volume
    else:
        turn, beyond = -righting / state.stiffness(*load), 0.0
    angle = state.heel + turn
    level = state.height - state.excess(volume) / state.waterplane - state.centre * turn
    y, z = _lowest_gunwale(sides.hull, state.heel)
    return angle * (180 / np.pi) + beyond, z * np.cos(angle) - y * np.sin(angle) - level


def righting_arm(sides: Sides, waterline: Number, volume: Number, kg: Number, heel: Number) -> Number:
    """GZ at a heel in radians, with the weight on the centreline."""
    angle, settled = real(heel), False
    height = real(waterline) * np.cos(angle)
    for _ in range(50):
        state = Heeled(sides, angle, height)
        if settled:
            turned = state.stiffness(real(volume), real(kg), 0.0) * (heel - angle)
            return (state.righting(volume, kg, 0.0) + turned) / volume
        excess = state.volume - real(volume)
        height, settled = height - excess / state.waterplane, abs(excess) < SETTLED * real(volume)
    raise NoSolution("The heeled hull did not settle at its displacement.")


def dipping_heel(sides: Sides, waterline: Number, volume: Number, most: float) -> Number:
    """The heel in radians at which the gunwale meets the water, from nearly 0, when swamped, to `most`."""
    hull, settled = sides.hull, False
    y, z = hull.y[:, -1].real, hull.z[:, -1].real
    heel = float(np.clip(np.arctan2(z - real(waterline), y).min(), _SWAMPED, most))
    for _ in range(50):
        state = Heeled(sides, heel, np.min(z * np.cos(heel) - y * np.sin(heel)))
        across, up = _lowest_gunwale(hull, heel)
        slope = state.waterplane * (state.centre - real(across * state.cos + up * state.sin))
        if settled:
            level = up * state.cos - across * state.sin
            return heel - (state.excess(volume) + state.waterplane * (level - state.height)) / slope
        ahead = heel - (state.volume - real(volume)) / slope
        if (ahead <= _SWAMPED and heel == _SWAMPED) or (ahead >= most and heel == most):
            return heel
        settled, heel = abs(ahead - heel) < SETTLED, float(np.clip(ahead, max(heel - 0.2, _SWAMPED), most))
    raise NoSolution("The heel at which the gunwale dips did not settle.")


def _lowest_gunwale(hull: Hull, heel: float) -> tuple[Number, Number]:
    return hull.point(np.argmin(hull.z[:, -1].real * np.cos(heel) - hull.y[:, -1].real * np.sin(heel)), -1)
