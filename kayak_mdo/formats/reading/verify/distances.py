"""How far points lie from a hull's surface. A point is (x, half-breadth, height)."""

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.hull.surface import Hull

_BATCH = 2_000
_MOST_REFINED = 1_500
_ROUNDS = 3


def distances(hull: Hull, points: Array) -> Array:
    """The distance of each point from the skin, the deck or a transom. It is never understated.

    It is first measured within the section at the point's own x. Where the surface slopes lengthwise, a
    section nearby is closer, so the furthest points are measured again over a narrowing range of x.
    """
    closed = hull.closed()
    x = np.clip(points[:, 0], 0, hull.length)
    batches = [slice(start, start + _BATCH) for start in range(0, len(points), _BATCH)]
    best = np.concatenate([_from_sections(closed, points[batch], x[batch]) for batch in batches])
    for end in (0, -1):
        y, z = closed.y[end], closed.z[end]
        out = np.interp(points[:, 2], np.maximum.accumulate(z), y, left=-1, right=-1)
        best = np.where(points[:, 1] <= out, np.minimum(best, abs(points[:, 0] - hull.x[end])), best)
    far = np.argsort(-best)[: min(_MOST_REFINED, np.count_nonzero(best > 1e-3 * hull.beam))]
    if not len(far):
        return best
    centre, reach = x[far], best[far]
    # Seven trials lie a third of the reach apart, which is the next round's reach.
    for _ in range(_ROUNDS):
        trials = np.clip(centre + reach * np.linspace(-1, 1, 7)[:, None], 0, hull.length)
        found = np.array([_from_sections(closed, points[far], trial) for trial in trials])
        centre, reach = trials[found.argmin(axis=0), range(len(far))], reach / 3
        best[far] = np.minimum(best[far], found.min(axis=0))
    return best


def _from_sections(hull: Hull, points: Array, x: Array) -> Array:
    """The distance of each point from the section at its entry in `x`."""
    y, z = hull.offsets_at(x)
    # The sections are moved so that each point is at the origin.
    y, z = y - points[:, 1:2], z - points[:, 2:3]
    dy, dz, y, z = np.diff(y), np.diff(z), y[:, :-1], z[:, :-1]
    along = np.clip(-(y * dy + z * dz) / (dy**2 + dz**2 + 1e-30), 0, 1)
    return np.sqrt(((y + along * dy) ** 2 + (z + along * dz) ** 2).min(axis=1) + (x - points[:, 0]) ** 2)
