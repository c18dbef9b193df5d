"""Exact integrals over the wet part of each section, and their gradients."""

from functools import cached_property

import numpy as np

from kayak_mdo.core.dual import Array, Number, real

WALL_HEIGHT = 100.0
GAUSS_POINTS = 0.5 + np.array([[-0.5], [0.5]]) / np.sqrt(3)
"""Shares of a segment, as a column. The mean of a cubic at them is exact."""


def with_walls(y: Array, z: Array) -> tuple[Array, Array]:
    """The sections, continued straight up from the sheer.

    An overloaded hull then has a negative freeboard, which tells an optimiser which way to go, where a
    closed hull would have no solution at all.
    """
    return np.concatenate([y, y[:, -1:]], axis=1), np.concatenate([z, z[:, -1:] + WALL_HEIGHT], axis=1)


def without_walls(gradient: Array) -> Array:
    """A gradient by the points of `with_walls`, as one by the hull's own points."""
    folded = gradient[:, :-1].copy()
    folded[:, -1] += gradient[:, -1]
    return folded


def station_weights(stations: Array) -> tuple[Array, Array]:
    """Weights for ∫f dx and ∫x f dx, where f is straight between stations."""
    step, aft, forward = np.diff(stations), stations[:-1], stations[1:]
    return (
        to_points(step / 2, step / 2),
        to_points(step * (2 * aft + forward) / 6, step * (aft + 2 * forward) / 6),
    )


def stations_near(stations: Array, position: Number) -> list[tuple[int, Number]]:
    """Stations and their shares, which give any quantity at this position with no kink along the hull.

    The parabolas through each three stations fade into one another.
    """
    aft = min(max(int(np.searchsorted(stations, real(position) + 1e-12)) - 1, 0), len(stations) - 2)
    ahead = (position - stations[aft]) / (stations[aft + 1] - stations[aft])
    if isinstance(ahead, float) and abs(ahead) < 1e-12:
        return [(aft, 1.0)]
    shares: dict[int, Number] = {}
    for first, fade in ((aft - 1, 1 - ahead), (aft, ahead)):
        nodes = range(max(first, 0), min(first + 3, len(stations)))
        for node in nodes:
            share = fade
            for other in set(nodes) - {node}:
                share = share * (position - stations[other]) / (stations[node] - stations[other])
            shares[node] = shares.get(node, 0.0) + share
    return list(shares.items())


def to_points(by_start: Array, by_end: Array) -> Array:
    """Gather what each segment gives to its first and to its last point, along the last axis."""
    total = np.zeros((*by_start.shape[:-1], by_start.shape[-1] + 1), dtype=by_start.dtype)
    total[..., :-1] = by_start
    total[..., 1:] += by_end
    return total


class WetSections:
    """Polylines cut at the water surface, one a row.

    `u` is the horizontal position and `w` the height above the water. A row runs anticlockwise: along the
    bottom towards +u. Integrals are taken along u, so an open end acts as an upright wall.
    """

    def __init__(self, u: Array, w: Array) -> None:
        wet = w.real < 0
        self.du, self.dw = u[:, 1:] - u[:, :-1], w[:, 1:] - w[:, :-1]
        crossing = np.zeros_like(self.dw)
        np.divide(-w[:, :-1], self.dw, out=crossing, where=wet[:, :-1] != wet[:, 1:])
        # Each segment is wet from t0 to t1, which is from (u0, w0) to (u1, w1).
        self.t0, self.t1 = crossing * ~wet[:, :-1], np.where(wet[:, 1:], 1.0, crossing)
        self.u0, self.u1 = u[:, :-1] + self.t0 * self.du, u[:, :-1] + self.t1 * self.du
        submerged = w * wet
        self.w0, self.w1 = submerged[:, :-1], submerged[:, 1:]
        self.run = self.u1 - self.u0

    def _along(self, integrand: Array) -> Array:
        return np.einsum("ij,ij->i", self.run, integrand)

    @cached_property
    def area(self) -> Array:
        return self._along(self.w0 + self.w1) / -2

    @cached_property
    def moment_across(self) -> Array:
        """∬u dA."""
        return (
            self._along((self.w0 + self.w1) * (self.u0 + self.u1) + self.w0 * self.u0 + self.w1 * self.u1)
            / -6
        )

    @cached_property
    def moment_up(self) -> Array:
        """∬w dA, which is negative."""
        return self._along(self.w0 * (self.w0 + self.w1) + self.w1 * self.w1) / -6

    @cached_property
    def breadth(self) -> Array:
        """The length of the waterline across each section."""
        return self.run.sum(axis=1)

    @cached_property
    def breadth_moments(self) -> tuple[Array, Array]:
        """∫u du and ∫u² du across the waterline."""
        total = self.u0 + self.u1
        return self._along(total) / 2, self._along(total * total - self.u0 * self.u1) / 3

    def gradient(
        self, weights: Array, one: float = 0, across: float = 0, up: float = 0
    ) -> tuple[Array, Array]:
        """Derivatives by every u and w of Σ weights · ∬(one + across·u + up·w) dA.

        Moving a point sweeps area along the wet part of its two segments. An end point also moves
        its wall.
        """
        f0: Number = one + across * self.u0 + up * self.w0 if across or up else one
        f1: Number = one + across * self.u1 + up * self.w1 if across or up else one
        span = (self.t1 - self.t0) * weights[:, None]
        end = span * ((f0 + f1) * (self.t0 + self.t1) + f0 * self.t0 + f1 * self.t1) / 6
        start = span * (f0 + f1) / 2 - end
        by_u = to_points(start * self.dw, end * self.dw)
        for column, sign, u, w in (
            (0, 1, self.u0[:, 0], self.w0[:, 0]),
            (-1, -1, self.u1[:, -1], self.w1[:, -1]),
        ):
            by_u[:, column] += sign * weights * w * (one + across * u + up * w / 2)
        return by_u, -to_points(start * self.du, end * self.du)
