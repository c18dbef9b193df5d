"""The seams of a chine hull: which columns of its grid hold them, and each as a fair curve in space."""

from itertools import pairwise

import numpy as np

from kayak_mdo.core.dual import Array, Number
from kayak_mdo.hull.surface import Hull

TOUCHING = 1e-6
"""In metres. Points closer than this are one point."""
LEVEL = 2e-4
"""In metres. A bottom or a deck with less rise than this is level, and is cut in one piece."""
_FEW_POINTS = 7
"""A section with no more points than this has a chine wherever it turns."""
COLUMNS = 4
_STEPS = 240
"""A seam is divided into steps of at most the hull's length over this."""
_MOST_SAG = 2e-3
"""In metres. Stations too far apart to fix a curve closer than this are joined by a straight line."""


def unit(vectors: Array) -> Array:
    """Each vector at length 1, along the last axis. A vector of no length stays as it is."""
    return vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-300)


def grid_points(hull: Hull) -> Array:
    """Stations × columns × (x, y, z)."""
    return np.stack([np.broadcast_to(hull.x[:, None], hull.y.shape), hull.y, hull.z], axis=-1)


def seam_columns(hull: Hull, few: int = _FEW_POINTS) -> list[int]:
    """The first column, each that holds a chine, and the last."""
    count = hull.y.shape[1]
    chines = hull.chines() if count > few else [column // 2 for column in hull.subdivided().chines()]
    return [0, *chines, count - 1]


def straight_between(corners: Number) -> Number:
    """From stations × seams to a hull's grid, with each panel in `COLUMNS` equal parts."""
    seams = np.arange(corners.shape[1])
    columns = np.arange(COLUMNS * seams[-1] + 1) / COLUMNS
    return corners @ np.maximum(1 - abs(columns - seams[:, None]), 0)


def fair_seams(corners: Array) -> Array:
    """Seams × points × (x, y, z), with more points between the stations of `corners`, which is shaped alike.

    Where two seams have run together, as a chine does into a stem, they stay together.
    """
    chords = np.diff(corners, axis=1)
    bows = np.array([sags(seam) for seam in corners])
    on_centreline = corners[..., 1] < TOUCHING
    bows[..., 1] *= ~(on_centreline[:, :-1] & on_centreline[:, 1:])
    for lower, upper in pairwise(range(len(corners))):
        met = np.linalg.norm(corners[upper] - corners[lower], axis=1) < TOUCHING
        together = met[:-1] & met[1:]
        bows[upper, together] = bows[lower, together]

    longest = np.linalg.norm(chords, axis=2).max(axis=0)
    counts = np.ceil(longest * _STEPS / np.ptp(corners[..., 0])).astype(int)
    gap = np.repeat(np.arange(len(counts)), counts)
    share = np.concatenate([np.arange(count) / count for count in counts])[:, None]
    points = corners[:, gap] + share * chords[:, gap] + 4 * share * (1 - share) * bows[:, gap]
    points[..., 1] = np.maximum(points[..., 1], 0.0)
    return np.concatenate([points, corners[:, -1:]], axis=1)


def sags(seam: Array) -> Array:
    """From the middle of each chord to the curve.

    A chord takes the harmonic mean of the curvatures at its ends, so the curve does not ring at a knuckle.
    """
    chords = np.diff(seam, axis=0)
    if len(chords) < 3:
        return np.zeros(chords.shape)
    lengths = np.linalg.norm(chords, axis=1, keepdims=True)
    curvatures = 2 * np.diff(unit(chords), axis=0) / (lengths[:-1] + lengths[1:])
    sizes = np.linalg.norm(curvatures, axis=1, keepdims=True)
    mean = (curvatures[:-1] * sizes[1:] + curvatures[1:] * sizes[:-1]) / (sizes[:-1] + sizes[1:] + 1e-12)
    bows = -np.pad(mean, ((1, 1), (0, 0)), mode="edge") * lengths**2 / 8
    return bows * (np.linalg.norm(bows, axis=1, keepdims=True) < _MOST_SAG)
