"""Curvature combs. A fair line's teeth grow and shrink smoothly, and change sides only at an S-bend."""

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.hull.surface import Hull
from kayak_mdo.report.lines import widest_section

_SHARPEST = np.radians(20)
"""A line that turns more than this at one point has a corner there, such as a chine, and no curvature."""
_STEM = 0.04
"""This share of the length at each end is left out in profile, where a stem would dwarf every other tooth."""
_SHORTEST = 1e-4
"""In metres. Points that are nearer than this count as one."""


def comb(points: Array) -> Array:
    """Rows of a point and its curvature in 1/m, as a vector away from the centre of the bend.

    The curvature at a point is that of the circle through it and its two neighbours.
    """
    points = points[np.append(True, np.hypot(*np.diff(points, axis=0).T) > _SHORTEST)]
    before, after, chord = points[1:-1] - points[:-2], points[2:] - points[1:-1], points[2:] - points[:-2]
    turn = np.arctan2(before[:, 0] * after[:, 1] - before[:, 1] * after[:, 0], (before * after).sum(axis=1))
    span = np.maximum(np.hypot(*chord.T), _SHORTEST)
    outwards = chord[:, ::-1] * [1, -1] / span[:, None]
    teeth = np.column_stack([points[1:-1], (2 * np.sin(turn) / span)[:, None] * outwards])
    return teeth[np.abs(turn) < _SHARPEST]


def combs(hull: Hull) -> list[list[Array]]:
    """For the profile, its keel and sheer; for the plan, its outline; for the body, its widest section."""
    section = widest_section(hull)
    inboard = np.abs(hull.stations - 0.5) < 0.5 - _STEM
    views = (
        [np.column_stack([hull.x, hull.z[:, column]])[inboard] for column in (0, -1)],
        [np.column_stack([hull.x, hull.y.max(axis=1)])],
        [section[len(section) // 2 :] * [-1, 1]],
    )
    return [[comb(curve) for curve in curves] for curves in views]
