"""The outside of one cut through a mesh. Segments are segments × ends × (half-breadth, height)."""

import numpy as np

from kayak_mdo.core.dual import Array

_MOST_LEVELS = 800


def _rising(segments: Array) -> Array:
    """Each segment with its lesser first coordinate first."""
    ends = np.ascontiguousarray(segments.transpose(1, 2, 0))
    return np.where(ends[0, 0] > ends[1, 0], ends[::-1], ends).transpose(2, 0, 1)


def outboard(segments: Array) -> Array:
    """The parts of the segments at or beyond the centre plane."""
    segments = _rising(segments[(segments[:, 0, 0] >= 0) | (segments[:, 1, 0] >= 0)])
    inner, outer = segments[:, 0], segments[:, 1]
    cut = inner[:, 0] < 0
    inner[cut] += (outer - inner)[cut] * (inner[cut, :1] / (inner - outer)[cut, :1])
    inner[cut, 0] = 0.0
    return segments


def parted(segments: Array, axis: int, gap: float) -> tuple[Array, Array] | None:
    """The segments on each side of the first gap that wide along an axis, if there is one."""
    low, high = (pick(*segments[..., axis].T) for pick in (np.minimum, np.maximum))
    order = np.argsort(low)
    breaks = np.flatnonzero(low[order][1:] - np.maximum.accumulate(high[order])[:-1] > gap)
    return (segments[order[: breaks[0] + 1]], segments[order[breaks[0] + 1 :]]) if len(breaks) else None


def crossings(segments: Array, height: float) -> Array:
    """The distances out at which the segments pass this height, in order."""
    (y0, z0), (y1, z1) = segments[(segments[:, 0, 1] < height) != (segments[:, 1, 1] < height)].transpose(
        1, 2, 0
    )
    return np.sort(y0 + (y1 - y0) * (height - z0) / (z1 - z0))


def underside(segments: Array, places: Array) -> Array:
    """The least height of the segments at these rising distances out; infinite where there are none."""
    (y0, z0), (y1, z1) = _rising(segments).transpose(1, 2, 0)
    which, place = _spans(np.searchsorted(places, y0), np.searchsorted(places, y1))
    lowest = np.full(len(places), np.inf)
    np.minimum.at(
        lowest, place, z0[which] + (z1 - z0)[which] * (places[place] - y0[which]) / (y1 - y0)[which]
    )
    return lowest


def outline(segments: Array) -> tuple[Array, bool]:
    """The skin from the keel up, and whether it has holes.

    The tip of a swept fin, or a bulb, is cut apart from the hull above it. The centreline joins the two.
    """
    if len(segments) and (pieces := parted(segments, 1, 1e-3 * np.ptp(segments[..., 1]))):
        lower, upper = (piece.reshape(-1, 2) for piece in pieces)
        top, foot = (points[points[:, 0] == 0, 1] for points in (lower, upper))
        if len(top) and len(foot) and np.ptp(top) > 0.7 * np.ptp(lower[:, 1]):
            below, holes = _skin(pieces[0])
            if upper[:, 0].max() < 0.3 * lower[:, 0].max() and np.ptp(upper[:, 1]) < np.ptp(lower[:, 1]):
                return below, holes  # A boom or a handle, over the deck.
            above, more_holes = _skin(pieces[1])
            return np.vstack([below, [0.0, below[-1, 1]], above]), holes or more_holes
    return _skin(segments)


def _skin(segments: Array) -> tuple[Array, bool]:
    """The skin as seen from below out to the bilge, and from the side above that; and whether it has holes.

    An inner skin, a seat or a cockpit is hidden from both views. A tunnel or tumblehome is not.
    """
    points = segments.reshape(-1, 2)
    if not len(points):
        return points, True
    size = np.maximum([points[:, 0].max(), np.ptp(points[:, 1])], 1e-12)
    bilge = points[np.argmax(points / size @ [1.0, -1.0])]
    below, low_holes = _envelope(segments * [1, -1], 0.0, bilge[0], size)
    beside, side_holes = _envelope(segments[..., ::-1], bilge[1], points[:, 1].max(), size[::-1])
    skin = np.vstack([_with_neck(below * [1, -1], segments, size), bilge, beside[:, ::-1]])
    if skin[0, 0] < 1e-3 * size[0]:
        skin[0, 0] = 0.0
    return skin, low_holes or side_holes or bool(skin[0, 0] > 0)


def _with_neck(bottom: Array, segments: Array, size: Array) -> Array:
    """From below, a fin's widest part or its bulb hides the rest of it. That is seen from the side."""
    rises = np.diff(bottom[:, 1]) * (np.diff(bottom[:, 0]) < 1e-5 * size[0]) * (bottom[1:, 0] < 0.3 * size[0])
    if not len(rises) or rises.max() < 0.02 * size[1]:
        return bottom
    step = int(np.argmax(rises))
    (out, foot), (_, root) = bottom[step : step + 2]
    near = segments[np.minimum(*segments[..., 0].T) <= out]
    side, _ = _envelope(near[..., ::-1], foot, root, size[::-1])
    return np.vstack([bottom[: step + 1], np.minimum(side[:, ::-1], [out, np.inf]), bottom[step + 1 :]])


def _envelope(segments: Array, start: float, end: float, size: Array) -> tuple[Array, bool]:
    """The polyline of the greatest v, for u from `start` to `end`, over segments of (u, v)."""
    segments = _rising(segments)
    (u0, v0), (u1, v1) = segments[:, 0].T, segments[:, 1].T
    levels = np.unique(np.clip(np.concatenate([u0, u1, [start, end]]), start, end))
    levels = levels[np.diff(levels, prepend=-np.inf) > 1e-6 * size[0]]
    levels = levels[np.linspace(0, len(levels) - 1, min(len(levels), _MOST_LEVELS)).round().astype(int)]
    middles = (levels[:-1] + levels[1:]) / 2
    which, gap = _spans(np.searchsorted(middles, u0), np.searchsorted(middles, u1))
    if not len(gap):
        return np.empty((0, 2)), len(middles) > 0
    slope = (v1 - v0)[which] / (u1 - u0)[which]
    heights, highest = v0[which] + slope * (middles[gap] - u0[which]), np.full(len(middles), -np.inf)
    np.maximum.at(highest, gap, heights)
    winners, top = np.flatnonzero(heights == highest[gap]), np.full(len(middles), -1)
    top[gap[winners]] = winners
    top = top[top >= 0]
    which, gap, slope = which[top, None], gap[top], slope[top, None]
    u = np.clip(np.column_stack([levels[gap], levels[gap + 1]]), u0[which], u1[which])
    v = v0[which] + slope * (u - u0[which])

    # Through a hole the view falls on something further in, and then steps back out.
    steps = (v[1:, 0] - v[:-1, 1]) / size[1]
    keep = np.ones(len(u), dtype=bool)
    falls = ([-1] if start == 0 and len(u) > 1 else []) + np.flatnonzero(steps < -0.01).tolist()
    rises = np.flatnonzero(steps > 0.01)
    for fall in falls:
        for rise in rises[rises > fall][:8]:
            depth = min(v[fall, 1] if fall >= 0 else np.inf, v[rise + 1, 0]) - v[fall + 1 : rise + 1].max()
            narrow = u[rise, 1] - u[fall + 1, 0] < 0.35 * size[0]
            if narrow and depth > (0.005 if fall >= 0 else 0.45) * size[1]:
                keep[fall + 1 : rise + 1] = False
                break
    covered = np.sum(np.diff(levels)[gap]) > (levels[-1] - levels[0]) * 0.999
    return np.stack([u[keep], v[keep]], axis=-1).reshape(-1, 2), not (keep.all() and covered)


def _spans(first: Array, last: Array) -> tuple[Array, Array]:
    """Every pair of an item and a whole number from its `first` up to, but without, its `last`."""
    counts = last - first
    items = np.repeat(np.arange(len(counts)), counts)
    return items, np.arange(len(items)) - np.repeat(np.cumsum(counts) - counts - first, counts)
