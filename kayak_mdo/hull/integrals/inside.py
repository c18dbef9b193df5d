"""The room inside a hull: heights of its deck and its bottom, and closed volumes, with their gradients.

A place along the hull is a share of the length from the stern.
"""

import numpy as np

from kayak_mdo.core.dual import Array, Number, bare, change, minimum, real
from kayak_mdo.hull.integrals.deck_areas import at_sheer, from_sheer
from kayak_mdo.hull.integrals.sections import stations_near, to_points
from kayak_mdo.hull.surface import Hull


def point_at(hull: Hull, place: Number, column: int) -> tuple[Number, Number]:
    """The half-breadth and the height of a line of the surface: 0 is the keel and -1 the sheer."""
    near = stations_near(hull.stations, place)
    return _blend(hull, near, hull.y, column), _blend(hull, near, hull.z, column)


def _blend(hull: Hull, near: list[tuple[int, Number]], grid: Array, column: int) -> Number:
    """Σ share · a point of `grid`, which is the hull's `y` or its `z`."""
    stations, shares = [station for station, _ in near], np.array([bare(share) for _, share in near])

    def gradient() -> tuple[Array, Array]:
        by_grid, by_other = np.zeros(grid.shape), np.zeros(grid.shape)
        by_grid[stations, column] = shares
        return (by_grid, by_other) if grid is hull.y else (by_other, by_grid)

    sliding = sum(grid[station, column] * change(share) for station, share in near)
    return hull.trace(shares @ grid[stations, column], gradient) + sliding


def deck_rise(hull: Hull, place: Number, across: Number) -> Number:
    """The deck's height above the sheer, at this share of the sheer's half-breadth from the centreline."""
    shares, rises = from_sheer(hull)
    across = minimum(across, 1.0)
    weights, moving = np.zeros(rises.shape, dtype=np.result_type(bare(place), bare(across), float)), 0.0
    for station, share in stations_near(hull.stations, place):
        inner = 1 + int(np.argmax(shares[station, 1:] < max(real(across), 1e-9)))
        inwards = (shares[station, inner - 1] - across) / (
            shares[station, inner - 1] - shares[station, inner]
        )
        for column, weight in ((inner - 1, share * (1 - inwards)), (inner, share * inwards)):
            weights[station, column] = bare(weight)
            moving = moving + rises[station, column] * change(weight)
    still = np.zeros(hull.y.shape)
    return hull.trace_deck((weights * rises).sum(), lambda: (still, still, weights[:, 1:])) + moving


class ClosedSections:
    """The sections from keel to deck, for the volumes of compartments."""

    def __init__(self, hull: Hull) -> None:
        self.hull = hull
        shares, rises = from_sheer(hull)
        self._breadths, self._steps = (hull.y[:, 1:] + hull.y[:, :-1]) / 2, np.diff(hull.z)
        self._inwards = shares[:, :-1] - shares[:, 1:]
        self._mean_rise = (self._inwards * (rises[:, :-1] + rises[:, 1:])).sum(axis=1) / 2
        self.areas = 2 * ((self._breadths * self._steps).sum(axis=1) + hull.y[:, -1] * self._mean_rise)

    def aft_of(self, place: Number, factors: Array | float = 1.0) -> Number:
        """∫ factor · area dx, from the stern to this place. The integrand is straight between stations."""
        stations, integrand = self.hull.stations, self.areas * factors
        cell = int(np.clip(np.searchsorted(stations, real(place)) - 1, 0, len(stations) - 2))
        steps = np.diff(stations)
        into = (bare(place) - stations[cell]) / steps[cell]
        covered = np.where(np.arange(steps.size) == cell, into, 1.0 * (np.arange(steps.size) < cell))
        weights = to_points(steps * covered * (1 - covered / 2), steps * covered**2 / 2)
        at_place = (1 - into) * integrand[cell] + into * integrand[cell + 1]
        whole = self.hull.trace_deck(weights @ integrand, lambda: self._gradient(2 * weights * factors))
        return self.hull.length * (whole + at_place * change(place))

    def _gradient(self, weights: Array) -> tuple[Array, Array, Array]:
        each = weights[:, None]
        by_y = each * to_points(self._steps / 2, self._steps / 2)
        by_rise = each * self.hull.y[:, -1:] * to_points(self._inwards / 2, self._inwards / 2)[:, 1:]
        by_z = each * to_points(-self._breadths, self._breadths)
        return by_y + at_sheer(self.hull, weights * self._mean_rise), by_z, by_rise
