"""The hull as a few B-spline patches: one for each panel between its keel, chines, sheer and deck creases.

Patches that meet share their knots along that edge and pass through the same points, so they leave no gap.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.interpolate import BSpline

from kayak_mdo.core.dual import Array
from kayak_mdo.core.polylines import distances_along
from kayak_mdo.hull.surface import Hull

TOLERANCE = 1e-4
"""How far a patch may lie from the hull's grid, as a share of the length. Knots are added until it holds."""
MOST_KNOTS = 60


class Basis(NamedTuple):
    """A B-spline's degree and clamped knots."""

    degree: int
    knots: Array

    def at(self, places: Array) -> Array:
        return BSpline.design_matrix(places, self.knots, self.degree).toarray()


class Patch(NamedTuple):
    """`poles` are along × round × (x, y, z)."""

    along: Basis
    round: Basis
    poles: Array


def patches(hull: Hull) -> tuple[list[Patch], float]:
    """The patches of one side and its deck, and the furthest that any lies from the hull's grid."""
    closed, tolerance = hull.closed(), TOLERANCE * hull.length
    grid = np.stack([np.broadcast_to(closed.x[:, None], closed.y.shape), closed.y, closed.z], axis=-1)
    creases = sorted({0, *closed.chines(), hull.y.shape[1] - 1, grid.shape[1] - 1})
    panels = [slice(start, end + 1) for start, end in pairwise(creases)]
    # A panel may close up before an end, as a bottom does where its chine runs into the stem.
    open_bays = np.array([_open_bays(grid[:, panel]) for panel in panels])
    breaks = [0, *(np.flatnonzero(np.diff(open_bays, axis=1).any(axis=0)) + 1), len(grid) - 1]
    rounds = [_fitted(grid[:, panel].transpose(1, 0, 2), tolerance / 2) for panel in panels]
    found, worst = [], 0.0
    for start, end in pairwise(breaks):
        along, lengthwise, back_along = _fitted(grid[start : end + 1], tolerance / 2)
        for panel, bays, (basis, across, back_across) in zip(panels, open_bays, rounds, strict=True):
            if bays[start]:
                points = grid[start : end + 1, panel]
                poles = np.einsum("ai,bj,ijc->abc", lengthwise, across, points, optimize=True)
                poles[..., 1] = np.maximum(poles[..., 1], 0.0)
                surface = np.einsum("ia,jb,abc->ijc", back_along, back_across, poles, optimize=True)
                worst = max(worst, float(np.linalg.norm(surface - points, axis=-1).max()))
                found.append(Patch(along, basis, poles))
    return found, worst


def _open_bays(panel: Array) -> Array:
    """For each gap between stations, whether the panel has any area there off the centre plane."""
    has_width = (np.ptp(panel, axis=1).max(axis=1) > 1e-7) & (panel[..., 1].max(axis=1) > 1e-7)
    return has_width[:-1] | has_width[1:]


def _fitted(rows: Array, tolerance: float) -> tuple[Basis, Array, Array]:
    """The simplest spline that follows every line down `rows`, which are places × lines × (x, y, z).

    With it come the matrix that turns points into poles, and the one that turns poles back into points.
    """
    along = distances_along(rows.swapaxes(0, 1)).mean(axis=0)
    least_step = 1e-6 * along[-1] + 1e-12  # Rows may coincide, and a spline's places must rise strictly.
    places = along + least_step * np.arange(len(rows))
    places /= places[-1]
    values = rows.reshape(len(rows), -1)
    # The middle of each gap is fitted too, which keeps a spline with many knots from waving between points.
    halves = np.arange(2 * len(rows) - 1) / 2
    spread = np.maximum(1 - abs(halves[:, None] - np.arange(len(rows))), 0)
    basis = Basis(1, np.array([0.0, 0.0, 1.0, 1.0]))
    while True:
        design = basis.at(np.clip(spread @ places, 0, 1))
        solver = _pinned_solver(design, spread)
        misses = np.linalg.norm((design[::2] @ solver @ values - values).reshape(rows.shape), axis=-1).max(
            axis=1
        )
        if misses.max() <= tolerance or (finer := _refined(basis, places, misses)) is None:
            return basis, solver, design[::2]
        basis = finer


def _pinned_solver(design: Array, spread: Array) -> Array:
    """Least squares for the poles, with the first and the last on their points."""
    ends = spread[[0, -1]]
    weights = np.where(np.arange(len(design)) % 2, 0.1, 1.0)[:, None]
    inner = np.linalg.pinv(weights * design[:, 1:-1]) @ (weights * (spread - design[:, [0, -1]] @ ends))
    return np.vstack([ends[0], inner, ends[1]])


def _refined(basis: Basis, places: Array, misses: Array) -> Basis | None:
    """A straight line becomes a cubic, and a cubic gains a knot in the span that misses most."""
    if basis.degree == 1:
        return Basis(3, np.repeat([0.0, 1.0], 4))
    if len(basis.knots) >= MOST_KNOTS + 8:
        return None
    free = places[~np.isin(places, basis.knots)]
    if not len(free):
        return None
    worst = places[np.argmax(misses)]
    span = np.searchsorted(basis.knots, worst)
    inside = free[(basis.knots[span - 1] < free) & (free < basis.knots[span])]
    knot = inside[len(inside) // 2] if len(inside) else free[np.argmin(abs(free - worst))]
    return Basis(3, np.sort(np.append(basis.knots, knot)))
