"""The volumes by which a hull that was read or written is checked."""

import numpy as np

from kayak_mdo.hull.hydrostatics import Immersion
from kayak_mdo.hull.integrals.sections import station_weights
from kayak_mdo.hull.surface import Hull


def displaced(hull: Hull, waterline: float) -> float:
    """The volume under this height; above the sheer, the sides count as upright."""
    return float(hull.length * Immersion(hull, waterline).areas(station_weights(hull.stations)[0]))


def enclosed(hull: Hull) -> float:
    """The volume within the skin and the deck."""
    closed = hull.closed()
    areas = ((closed.y[:, 1:] + closed.y[:, :-1]) * np.diff(closed.z, axis=1)).sum(axis=1)
    return float(np.trapezoid(areas, closed.x))
