"""Measurements taken off a hull: where a plane crosses a section, and its chines."""

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.formats.reading.curves import distinct, find_corners
from kayak_mdo.hull.surface import Hull


def crossings(section: Array, axis: int, level: float) -> Array:
    """The other coordinate wherever the section meets this half-breadth (axis 0) or height (axis 1)."""
    gap, other = section[:, axis] - level, section[:, 1 - axis]
    gap = np.where(abs(gap) < 1e-9, 0.0, gap)
    at = np.flatnonzero(gap[:-1] * gap[1:] < 0)
    return np.concatenate([other[gap == 0], other[at] + np.diff(other)[at] * gap[at] / -np.diff(gap)[at]])


def chine_columns(hull: Hull) -> list[int]:
    """The columns that hold a corner along a third or more of the hull's body.

    A table of offsets must list a chine that fades out, or that only an end has. `Hull.chines` leaves those
    out: it finds the seams that run through the middle body. The corners here are the reader's own, so that
    the table reads back as the same hull.
    """
    body = np.flatnonzero(hull.y.max(axis=1) > 0.15 * hull.beam)  # Without the stems, which are all corner.
    votes = np.zeros(hull.y.shape[1])
    for station in body:
        points = np.column_stack([hull.y[station], hull.z[station]])
        kept = np.flatnonzero(distinct(points))
        votes[kept[find_corners(points[kept], 5, 6)]] += 1
    return np.flatnonzero(votes > len(body) / 3).tolist()
