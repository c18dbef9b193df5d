"""Measuring along a line of straight pieces."""

import numpy as np

from kayak_mdo.core.dual import Array


def distances_along(points: Array) -> Array:
    """The distance along a polyline to each of its points: (…, points, coordinates) gives (…, points)."""
    steps = np.linalg.norm(np.diff(points, axis=-2), axis=-1)
    return np.concatenate([np.zeros((*steps.shape[:-1], 1)), np.cumsum(steps, axis=-1)], axis=-1)
