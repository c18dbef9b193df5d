"""The surface as triangles, for areas and for the waterline.

Wetted girth and waterline breadth jump when a flat section touches the water. Summed station by station they
would put steps in the objective; triangles integrate across the cells between stations, and stay smooth.
"""

from collections.abc import Sequence
from functools import cache

import numpy as np

from kayak_mdo.core.dual import Array, Number, bare, change, real
from kayak_mdo.hull.integrals.deck_areas import deck_skin
from kayak_mdo.hull.integrals.sections import GAUSS_POINTS, to_points, with_walls, without_walls
from kayak_mdo.hull.surface import Hull, TracedHull


@cache
def _corners(stations: int, points: int) -> Array:
    """Flat point indices, 3 × triangles. Corners 0 and 1 share a station, and all turn the same way."""
    grid = np.arange(stations * points).reshape(stations, points)
    aft_low, aft_high, fore_low, fore_high = grid[:-1, :-1], grid[:-1, 1:], grid[1:, :-1], grid[1:, 1:]
    # The diagonals mirror about the middle, so that a symmetric hull gets symmetric results.
    stern = (np.arange(stations - 1) < (stations - 1) / 2)[:, None]
    first = [aft_low, aft_high, np.where(stern, fore_low, fore_high)]
    second = [fore_high, fore_low, np.where(stern, aft_high, aft_low)]
    return np.concatenate([np.reshape(first, (3, -1)), np.reshape(second, (3, -1))], axis=1)


class _Triangles:
    """Some triangles of one side of a hull, which may have walls above its sheer."""

    def __init__(self, hull: Hull, y: Array, z: Array, corners: Array) -> None:
        self.hull, self.corners, self.shape = hull, corners, y.shape
        self.x, self.y, self.z = (
            hull.stations.repeat(y.shape[1]).take(corners),
            y.take(corners),
            z.take(corners),
        )

    def trace(self, value: Number, by_y: Array, by_z: Array) -> Number:
        """A sum over these triangles, given its derivatives by their corners."""

        def gather(by_corner: Array) -> Array:
            total = np.bincount(self.corners.ravel(), by_corner.ravel(), self.shape[0] * self.shape[1])
            total = total.reshape(self.shape)
            return total if self.shape == self.hull.y.shape else without_walls(total)

        return self.hull.trace(value, lambda: (gather(by_y), gather(by_z)))

    def areas(self) -> Array:
        self.dy, self.dz = self.y[1:] - self.y[0], self.z[1:] - self.z[0]
        self.twist = self.dy[0] * self.dz[1] - self.dz[0] * self.dy[1]
        self.step_squared = ((self.x[2] - self.x[0]) * bare(self.hull.length)) ** 2
        self.edge_squared = self.dy[0] ** 2 + self.dz[0] ** 2
        squared = self.twist**2 + self.step_squared * self.edge_squared
        # A triangle with no area has no derivative either; a complex step must not find one.
        self.area = np.sqrt(squared * (squared.real > 1e-30)) / 2
        return self.area

    def weighted_area(self, weights: Number, weights_by_z: Number = 0.0) -> Number:
        """Σ weights · area, after `areas`. `weights_by_z` is a weight's slope by a corner's height."""
        value = np.sum(weights * self.area)
        if not isinstance(self.hull, TracedHull):
            return value
        scale = weights / (4 * np.where(self.area > 0, self.area, np.inf))
        twist, stretch = scale * self.twist, scale * self.step_squared
        y1, y2 = twist * self.dz[1] + stretch * self.dy[0], -twist * self.dz[0]
        z1, z2 = stretch * self.dz[0] - twist * self.dy[1], twist * self.dy[0]
        by_z = np.stack([-z1 - z2, z1, z2]) + weights_by_z * self.area
        by_length = stretch @ self.edge_squared / bare(self.hull.length)
        return self.trace(value, np.stack([-y1 - y2, y1, y2]), by_z) + by_length * change(self.hull.length)


def _end_faces(hull: Hull) -> tuple[Number, Number]:
    """∫y dz and ∫yz dz up the first and the last section."""
    y, z = hull.y[[0, -1]], hull.z[[0, -1]]
    dy, dz, along = np.diff(y), np.diff(z), GAUSS_POINTS[:, None]
    strips, heights = (y[:, :-1] + along * dy) * dz / 2, z[:, :-1] + along * dz

    def integral(density: Array, at_sheer: Number) -> Number:
        def gradient() -> tuple[Array, Array]:
            start, end = ((1 - along) * density).sum(axis=0) / 2, (along * density).sum(axis=0) / 2
            by_y, by_z = np.zeros((2, *hull.y.shape))
            by_y[[0, -1]], by_z[[0, -1]] = to_points(start * dz, end * dz), -to_points(start * dy, end * dy)
            by_z[[0, -1], -1] += y[:, -1] * at_sheer
            return by_y, by_z

        return hull.trace((strips * density).sum(), gradient)

    return integral(np.ones(heights.shape), 1.0), integral(heights, z[:, -1])


def skin(hull: Hull, cockpit: Sequence[Number] | None = None) -> tuple[Number, Number, Number]:
    """The area of the shell with any transom, the area of the deck, and the height of their centroid.

    `cockpit` has the entries of `hull:cockpit`.
    """
    shell = _Triangles(hull, hull.y, hull.z, _corners(*hull.y.shape))
    shell.areas()
    face_area, face_moment = _end_faces(hull)
    shell_area = 2 * (shell.weighted_area(1.0) + face_area)
    shell_moment = 2 * (shell.weighted_area(shell.z.sum(axis=0) / 3, 1 / 3) + face_moment)
    deck_area, deck_moment = deck_skin(hull, cockpit)
    return shell_area, deck_area, (shell_moment + deck_moment) / (shell_area + deck_area)


def shell_centre(hull: Hull) -> Number:
    """The centroid of the shell without its end faces, as a share of the length from the stern."""
    shell = _Triangles(hull, hull.y, hull.z, _corners(*hull.y.shape))
    shell.areas()
    return shell.weighted_area(shell.x.sum(axis=0) / 3) / shell.weighted_area(1.0)


class Waterline:
    """Where the water cuts one side of a hull. Positions along the hull are fractions of its length."""

    def __init__(self, hull: Hull, height: Number) -> None:
        y, z = with_walls(hull.y, hull.z)
        w = z - bare(height)
        corners = _corners(*y.shape)
        wet = (w.real < 0).take(corners).view(np.int8)
        count = wet[0] + wet[1] + wet[2]
        touched = np.flatnonzero(count)
        self._height, self._traced = height, isinstance(hull, TracedHull)
        self._wet = _Triangles(hull, y, w, corners.take(touched, axis=1))
        self._cut_among_wet = np.flatnonzero(count[touched] < 3)
        cut = touched[self._cut_among_wet]

        # Turn each cut triangle until corner 0 is alone on its side of the surface.
        self._tip_is_wet = count[cut] == 1
        turn = (np.argmax(wet[:, cut] == self._tip_is_wet, axis=0) + np.arange(3)[:, None]) % 3
        self._cut = corner = _Triangles(hull, y, w, corners[turn, cut])
        self._sign = np.where(self._tip_is_wet, 1.0, -1.0)
        # Each holds one straight piece of the waterline. Its two ends lie t along the edges from corner 0.
        self._dx, self._dy, self._drop = (
            corner.x[1:] - corner.x[0],
            corner.y[1:] - corner.y[0],
            corner.z[0] - corner.z[1:],
        )
        self._t = corner.z[0] / self._drop
        self._x, self._y = corner.x[0] + self._t * self._dx, corner.y[0] + self._t * self._dy
        self._run, self._rise = (self._sign * (ends[1] - ends[0]) for ends in (self._x, self._y))

    def _trace(self, value: Number, by_end: Array, by_t: Array) -> Number:
        """A sum over the pieces, given its derivatives by each end's half-breadth and, in all, by its t."""
        by_y, by_z = (
            np.vstack([(slopes * (1 - self._t)).sum(axis=0), slopes * self._t])
            for slopes in (by_end, by_t / self._drop)
        )
        return self._cut.trace(value, by_y, by_z) - by_z.sum() * change(self._height)

    def _swept(
        self, value: Number, density: Number, along: Array = GAUSS_POINTS, share: Number = 1.0
    ) -> Number:
        """An integral over the waterplane, whose integrand is `density` at two Gauss points of each piece.

        Only the area that a piece sweeps counts: what its ends add by sliding, its neighbours take away.
        """
        if not self._traced:
            return value
        density = density * share * np.full(self._t.shape, 0.5)
        second = (density * along).sum(axis=0)
        ends = np.array([density.sum(axis=0) - second, second])
        return self._trace(value, ends * self._run, ends * (self._run * self._dy - self._rise * self._dx))

    def wetted_area(self) -> Number:
        """Of one side, without end faces."""
        areas, tip = self._wet.areas(), self._t[0] * self._t[1]
        weights = np.ones_like(areas)
        weights[self._cut_among_wet] = np.where(self._tip_is_wet, tip, 1 - tip)
        total = self._wet.weighted_area(weights)
        if not self._traced:
            return total
        return total + self._trace(0.0, 0 * self._t, self._sign * areas[self._cut_among_wet] * self._t[::-1])

    def half_beam(self) -> Number:
        widest, by_end = np.argmax(self._y.real), np.zeros(self._t.shape)
        by_end.flat[widest] = 1.0
        value = self._y.flat[widest]
        return self._trace(value, by_end, by_end * self._dy) if self._traced else value

    def integrals(self) -> tuple[Number, Number, Number, Number]:
        """∫y dx, ∫xy dx, ∫x²y dx and ∫y³ dx."""
        x, y = (ends[0] + GAUSS_POINTS * (ends[1] - ends[0]) for ends in (self._x, self._y))
        strips = y * self._run / 2
        return (
            self._swept(strips.sum(), 1.0),
            self._swept((strips * x).sum(), x),
            self._swept((strips * x * x).sum(), x * x),
            self._swept((strips * y * y).sum(), 3 * y * y),
        )

    def area_aft_of(self, station: Number) -> Number:
        """∫y dx from the stern to a station."""
        (x0, x1), (y0, y1), aft = self._x, self._y, self._x.real < real(station)
        across = aft[0] != aft[1]
        crossing = across * (bare(station) - x0) / np.where(across, x1 - x0, 1.0)
        start, end = np.where(aft[0], 0.0, crossing), np.where(aft[1], 1.0, crossing)
        value = ((end - start) * self._run) @ (y0 + (start + end) / 2 * (y1 - y0))
        breadth = (self._sign * (aft[0] * 1.0 - aft[1])) @ (y0 + crossing * (y1 - y0)).real
        return self._swept(value, 1.0, start + GAUSS_POINTS * (end - start), end - start) + breadth * change(
            station
        )
