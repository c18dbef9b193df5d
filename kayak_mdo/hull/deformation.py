"""A smooth change to any hull, as cubic B-splines, and measures of how fair and how convex it leaves it.

Each half-breadth is multiplied by 1 + f(x, z). Each section is stretched down from its sheer by 1 + g(x).
The control points of f and g are the changes. As the splines are fields in space, they do not depend on the
hull's grid. Chines stay sharp, the keel stays on the centreline and pointed ends stay closed.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
from scipy.interpolate import BSpline, make_interp_spline
from scipy.linalg import block_diag
from scipy.sparse import csr_matrix

from kayak_mdo.core.dual import Array, Number
from kayak_mdo.core.polylines import distances_along
from kayak_mdo.hull.surface import Hull

BATTEN = 0.25
"""A hollow is measured under a straight batten this share of the length, or of the girth, long."""
_GIRTH_SAMPLES = 13
_BLUR = 1e-4
"""In metres. A worst value is smoothed over this, so that it has a slope where two are equal."""
_FLAT_BELLY = 0.03
"""A panel is flat if most of its sections belly by less than this share of its width."""
_PARABOLA = 8.0
"""The curvature of the waterline y = 4x(1 − x)."""
_UPRIGHT_WEIGHT = 2.0
"""A side is short, so the eye sees a wave in it sooner than one fore and aft. The figure is a judgement."""

_Linear = tuple[Array, csr_matrix, csr_matrix]
"""Values, their slopes by the changes, and those slopes transposed."""


def _spline(count: int) -> BSpline:
    """Every basis function of a spline on 0 to 1, with even knots."""
    degree = min(3, count - 1)
    return BSpline(np.pad(np.linspace(0, 1, count - degree + 1), degree, mode="edge"), np.eye(count), degree)


def _products(spline: BSpline, order: int) -> Array:
    """∫ of each product of two basis functions' derivatives. The Gauss rule is exact for them."""
    knots, (nodes, weights) = np.unique(spline.t), np.polynomial.legendre.leggauss(4)
    half = np.diff(knots)[:, None] / 2
    values = spline((knots[:-1, None] + half * (nodes + 1)).ravel(), order)
    return values.T @ ((half * weights).reshape(-1, 1) * values)


class Deformation:
    """The changes are one flat array: `along` × `up` for the breadths, then `along` for the keel.

    The surface, its hollows and its tumblehome are all linear in them, so each is a fixed matrix.
    Between the columns of any `seams`, a point moves as the seams on either side of it do, so that a straight
    section stays straight.
    """

    def __init__(self, hull: Hull, along: int, up: int, seams: Sequence[int] = ()) -> None:
        self.seams = seams
        self.hull, self.lengthwise, self.upright = hull, _spline(along), _spline(up)
        moves = self._grid_moves(hull)
        self.by_y, self.by_z = (csr_matrix(move.reshape(hull.y.size, -1)) for move in moves)
        self._bending = self._bending_energy()
        wide = hull.y > hull.beam / 4
        beam = _added([np.column_stack([2 * hull.y[wide] - hull.beam, 2 * moves[0][wide]])])
        self._excesses = [*self._shape_measures(np.linspace(0, 1, max(25, 2 * along + 1))), beam]

    def surface(self, changes: Array) -> tuple[Array, Array]:
        shape = self.hull.y.shape
        return self.hull.y + (self.by_y @ changes).reshape(shape), self.hull.z + (
            self.by_z @ changes
        ).reshape(shape)

    def apply(self, hull: Hull, changes: Array) -> Hull:
        """The same changes, made to the same hull on a subdivided grid."""
        by_y, by_z = self._grid_moves(hull)
        return replace(hull, y=hull.y + by_y @ changes, z=hull.z + by_z @ changes)

    def roughness(self, changes: Array) -> tuple[Number, Array]:
        """The splines' mean squared curvature, against that of a parabolic waterline, and its gradient."""
        slopes = self._bending @ changes
        return changes @ slopes, 2 * slopes

    def excesses(self, changes: Array) -> list[tuple[Number, Array]]:
        """What the changes add at worst, in metres, each with its gradient.

        First a hollow in a section, a diagonal, the keel or the sheer; then a side's inward lean over a
        batten's length; then beam.
        """
        return [_largest(values + slopes @ changes, turned) for values, slopes, turned in self._excesses]

    def _grid_moves(self, hull: Hull) -> tuple[Array, Array]:
        moves = self._moves(hull.stations, hull.y, hull.z)
        girths = distances_along(np.stack([hull.y, hull.z], axis=-1))
        finer = (hull.y.shape[1] - 1) // (self.hull.y.shape[1] - 1)
        for low, high in pairwise(finer * seam for seam in self.seams):
            run = girths[:, low : high + 1] - girths[:, [low]]
            shares = (run / np.maximum(run[:, -1:], 1e-12))[..., None]
            for move in moves:
                move[:, low : high + 1] = (1 - shares) * move[:, [low]] + shares * move[:, [high]]
        return moves

    def _moves(self, stations: Array, y: Array, z: Array) -> tuple[Array, Array]:
        """How far each change moves each of these points: stations × points × changes, for y and for z."""
        height = np.clip((z - self.hull.z.min()) / self.hull.depth, 0, 1)
        # This crowds the control points into the wet part, and levels off at the sheer without a knuckle.
        along, up = self.lengthwise(stations)[:, None, :], self.upright(height * (2 - height))
        breadths = (y[..., None, None] * along[..., None] * up[:, :, None, :]).reshape(*y.shape, -1)
        keel = (z - z[:, -1:])[..., None] * along
        return np.dstack([breadths, 0 * keel]), np.dstack([0 * breadths, keel])

    def _bending_energy(self) -> Array:
        along, up = ([_products(spline, n) for n in range(3)] for spline in (self.lengthwise, self.upright))
        weights = (1.0, 2 * _UPRIGHT_WEIGHT, _UPRIGHT_WEIGHT**2)
        plate = np.sum([w * np.kron(along[2 - n], up[n]) for n, w in enumerate(weights)], axis=0)
        return block_diag(plate, along[2]) / _PARABOLA**2

    def _shape_measures(self, stations: Array) -> list[_Linear]:
        """Each measure at points evenly spaced along the hull and round each girth, as value and slopes."""
        y, z = _even_grid(self.hull, stations)
        # The last axis holds the value, and then its slope by each change.
        points = np.array([np.dstack(pair) for pair in zip((y, z), self._moves(stations, y, z), strict=True)])
        tangent = np.gradient([y, z], axis=2)
        outward = np.array([tangent[1], -tangent[0]]) / np.maximum(np.hypot(*tangent), 1e-12)
        lengthwise, girthwise = (
            np.diff(points, 2, axis=axis) * (BATTEN * (points.shape[axis] - 1)) ** 2 / 8 for axis in (1, 2)
        )
        hollows = [
            (lengthwise * outward[:, 1:-1, :, None]).sum(axis=0),
            (girthwise * outward[:, :, 1:-1, None]).sum(axis=0)[1:-1],
            -lengthwise[1, :, 0],
            lengthwise[0, :, -1],
        ]
        lean = -np.diff(points[0, 1:-1], axis=1) * BATTEN * (_GIRTH_SAMPLES - 1)
        return [_added(hollows), _added([lean])]


def flat_panel_seams(hull: Hull) -> list[int]:
    """The columns of the keel, the chines and the sheer, if the panels are flat; otherwise none."""
    seams = [0, *hull.chines(), hull.y.shape[1] - 1]
    for low, high in pairwise(seams):
        dy, dz = (grid[:, low : high + 1] - grid[:, [low]] for grid in (hull.y, hull.z))
        bellies = abs(dy * dz[:, -1:] - dz * dy[:, -1:]).max(axis=1)
        if np.median(bellies / (dy[:, -1] ** 2 + dz[:, -1] ** 2 + 1e-12)) > _FLAT_BELLY:
            return []
    return seams


def _even_grid(hull: Hull, stations: Array) -> tuple[Array, Array]:
    girths, sections = np.linspace(0, 1, _GIRTH_SAMPLES), []
    for y, z in zip(
        *(make_interp_spline(hull.stations, grid, 1)(stations) for grid in (hull.y, hull.z)), strict=True
    ):
        run = distances_along(np.column_stack([y, z]))
        sections.append([np.interp(girths * run[-1], run, line) for line in (y, z)])
    y, z = np.transpose(sections, (1, 0, 2))
    return y, z


def _added(measures: list[Array]) -> _Linear:
    """Count only what is new: a hull may keep a hollow that it came with, and may flatten a bulge."""
    rows = np.concatenate([measure.reshape(-1, measure.shape[-1]) for measure in measures])
    return np.minimum(rows[:, 0], 0.0), csr_matrix(rows[:, 1:]), csr_matrix(rows[:, 1:].T)


def _largest(values: Array, turned: csr_matrix) -> tuple[Number, Array]:
    """Kreisselmeier and Steinhauser's smooth maximum. It is never below the true one."""
    scaled = values / _BLUR
    top = scaled.real.max()
    weights = np.exp(scaled - top)
    return _BLUR * (top + np.log(weights.sum())), turned @ weights.real / weights.real.sum()
