"""The righting arm at any heel, with the displacement held and the hull free to trim.

The hull is closed by a watertight deck. It heels about its own long axis, and then trims about a level one.
Each section is cut exactly, so a chine stays sharp.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from kayak_mdo.core.component import NoSolution
from kayak_mdo.core.dual import Array
from kayak_mdo.hull.integrals.sections import station_weights
from kayak_mdo.hull.surface import Hull
from kayak_mdo.stability.outlines import Outlines

STEEPEST_TRIM = 45.0
_TOLERANCE = 1e-9


@dataclass(frozen=True)
class Attitudes:
    """How a hull floats at each heel. Angles are in degrees, and trim is positive with the bow up.

    `level` is the water's height above the foot of the centreline at the centre of gravity's station.
    `freeboard` is the least height of the gunwale above the water. Where the hull finds no trim at which to
    rest, all but `heel` are NaN.
    """

    heel: Array
    gz: Array
    trim: Array
    level: Array
    freeboard: Array


class _Closed(Outlines):
    """A hull with its deck, at many heels."""

    def __init__(self, hull: Hull, heels: Array) -> None:
        closed = hull.closed()
        super().__init__(closed.y, closed.z)
        self.cos, self.sin = np.cos(heels), np.sin(heels)
        self.heights = self.cos[:, None, None] * self.z - self.sin[:, None, None] * self.y

    def cut(self, chosen: Array, levels: Array) -> Array:
        """Wet area, its moments across and up, and the waterline's breadth: each chosen heels × stations."""
        wet = (self.heights if len(chosen) == len(self.heights) else self.heights[chosen]) < levels[
            :, :, None
        ]
        section, point = np.divmod(np.flatnonzero(wet[:, :, :-1] != wet[:, :, 1:]), self.y.shape[1] - 1)
        heel, station = np.divmod(section, len(self.y))
        cos, sin = self.cos[chosen, None], self.sin[chosen, None]
        parts = self.crossings(
            station * self.y.shape[1] + point, levels.take(section), cos.take(heel), sin.take(heel)
        )
        sums = np.array([np.bincount(section, part, levels.size) for part in parts[:4]], dtype=float)
        sums = sums.reshape(4, *levels.shape)
        sums[:3] += wet[:, :, 0] * self.whole[:, None]
        sums[1:3] = sums[1] * cos + sums[2] * sin, sums[2] * cos - sums[1] * sin
        return sums


class _Search:
    """Newton's method for many rising functions at once, each kept within the bracket found so far."""

    def __init__(self, low: Array, high: Array) -> None:
        self.low, self.high = low, high

    def step(self, chosen: Array, at: Array, excess: Array, slope: Array) -> Array:
        self.low[chosen] = low = np.where(excess < 0, at, self.low[chosen])
        self.high[chosen] = high = np.where(excess > 0, at, self.high[chosen])
        ahead = at - excess / np.where(slope > 0, slope, np.nan)
        return np.where((low <= ahead) & (ahead <= high), ahead, (low + high) / 2)


def attitudes(
    hull: Hull, volume: float, kg: float, lcg: float, heels: ArrayLike, decked: Hull | None = None
) -> Attitudes:
    """Float the hull at each heel, with its centre of gravity `kg` high and `lcg` forward of the stern.

    `decked`, the same sections carried on over a deck, takes the place of the hull's own deck.
    """
    heel = np.atleast_1d(np.asarray(heels, dtype=float))
    outlines, x = _Closed(decked or hull, np.radians(heel)), hull.x - lcg
    weights, moments = station_weights(x)
    whole = weights @ outlines.whole[0]
    if not 0 < volume < whole:
        raise NoSolution("The load sinks the boat, even with a watertight deck.")
    lowest, highest = outlines.heights.min(axis=2), outlines.heights.max(axis=2)
    # In the hull's heeled frame the water stands at level + slope·x.
    level = lowest.min(axis=1) + (volume / whole) ** 0.7 * (highest.max(axis=1) - lowest.min(axis=1))
    slope, gz, sums = np.zeros(heel.size), np.full(heel.size, np.nan), np.empty((4, heel.size, x.size))

    def sink(chosen: Array) -> None:
        tilt = slope[:, None] * x
        search = _Search((lowest - tilt).min(axis=1), (highest - tilt).max(axis=1))
        for _ in range(100):
            sums[:, chosen] = cut = outlines.cut(chosen, level[chosen, None] + tilt[chosen])
            excess = cut[0] @ weights - volume
            off = np.abs(excess) > _TOLERANCE * volume
            if not (chosen := chosen[off]).size:
                return
            level[chosen] = search.step(chosen, level[chosen], excess[off], cut[3, off] @ weights)
        raise NoSolution("The heeled hull did not settle at its displacement.")

    steepest = np.full(heel.size, np.tan(np.radians(STEEPEST_TRIM)))
    search, chosen = _Search(-steepest, steepest), np.arange(heel.size)
    for _ in range(60):
        sink(chosen)
        area, across, up, breadth = sums[:, chosen]
        rise = up @ weights - volume * kg * outlines.cos[chosen]
        pitching = area @ moments + slope[chosen] * rise
        off = np.abs(pitching) > 10 * _TOLERANCE * volume * hull.length
        gz[chosen[~off]] = (across @ weights / volume - kg * outlines.sin[chosen])[~off]
        centre = (breadth * x) @ weights / np.maximum(breadth @ weights, 1e-12)
        inertia = (breadth * (x - centre[:, None])) @ moments
        stiffness = inertia * (1 + slope[chosen] ** 2) + rise
        if not (chosen := chosen[off]).size:
            break
        ahead = search.step(chosen, slope[chosen], pitching[off], stiffness[off])
        level[chosen] -= centre[off] * (ahead - slope[chosen])
        slope[chosen] = ahead

    slope[np.isnan(gz)] = level[np.isnan(gz)] = np.nan
    gunwales = np.outer(outlines.cos, hull.z[:, -1]) - np.outer(np.abs(outlines.sin), hull.y[:, -1])
    freeboard = (gunwales - level[:, None] - slope[:, None] * x).min(axis=1) / np.hypot(1, slope)
    return Attitudes(heel, gz, 0.0 - np.degrees(np.arctan(slope)), level, freeboard)
