"""Stage 1: the hull in the frame of the flow, and its wet sections under a given wave profile."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.hull.hydrostatics import Hydrostatics
from kayak_mdo.hull.integrals.sections import with_walls
from kayak_mdo.hull.surface import Hull

_THINNEST = 1e-6
"""No section is thinner or shallower than this, so that every panel has an area and two distinct sides."""
_CROWDING = 0.4
"""Panels are this share narrower than the mean at the waterline, and as much wider at the keel."""


class Attitude(NamedTuple):
    """Sinkage is down at the centre of buoyancy. Trim is bow up, in radians, and small."""

    sinkage: float = 0.0
    trim: float = 0.0


@dataclass(frozen=True)
class Body:
    """`x` has the stations from the bow. `y` and `z` are stations × points, at rest. `centre` is the LCB."""

    x: Array
    y: Array
    z: Array
    centre: float

    @classmethod
    def of(cls, hull: Hull, waterline: float, at_rest: Hydrostatics) -> "Body":
        scale = at_rest.waterline_length
        y, z = with_walls(hull.y[::-1], hull.z[::-1] - waterline)
        from_bow = hull.length - hull.x[::-1]
        return cls(from_bow / scale, y / scale, z / scale, float((hull.length - at_rest.lcb) / scale))

    def lowered(self, x: Array, attitude: Attitude) -> Array:
        """How far the hull has gone down at each x."""
        return attitude.sinkage + attitude.trim * (x - self.centre)

    def wet_ends(self, attitude: Attitude, at_bow: float, at_stern: float) -> tuple[float, float]:
        """Where the profile leaves the water, which stands at these heights at the two ends."""
        profile = self.z.min(axis=1) - self.lowered(self.x, attitude)
        middle = int(np.searchsorted(self.x, self.centre))
        forwards, aft = slice(middle, None, -1), slice(middle, None)
        return (
            _first_dry(self.x[forwards], profile[forwards] - at_bow),
            _first_dry(self.x[aft], profile[aft] - at_stern),
        )

    def wet_sections(self, x: Array, water: Array, attitude: Attitude, panels: int) -> Array:
        """Points from the keel to the `water` at each x, as sections × (panels + 1) × 3. Both ends close."""
        lowered = self.lowered(x, attitude)
        before = np.clip(np.searchsorted(self.x, x) - 1, 0, len(self.x) - 2)
        onward = ((x - self.x[before]) / np.diff(self.x)[before])[:, None]
        y, z = (grid[before] * (1 - onward) + grid[before + 1] * onward for grid in (self.y, self.z))
        y, height = _under_water(y, z - (lowered + water)[:, None])

        even = np.linspace(0.0, 1.0, panels + 1)
        shares = even + _CROWDING * even * (1 - even)
        girths = np.cumsum(np.hypot(np.diff(y, prepend=y[:, :1]), np.diff(height, prepend=height[:, :1])), 1)
        points = np.empty((len(x), panels + 1, 3))
        for section, girth, across, up in zip(points, girths, y, height, strict=True):
            section[:, 1] = np.interp(shares * girth[-1], girth, across)
            section[:, 2] = np.interp(shares * girth[-1], girth, up)
        points[..., 0] = x[:, None]
        points[..., 1] = np.maximum(points[..., 1], _THINNEST * even)
        points[..., 2] = np.minimum(points[..., 2], _THINNEST * (even - 1)) + water[:, None]
        points[[0, -1], :, 1] = 0.0
        return points


def _first_dry(x: Array, height: Array) -> float:
    """The first x at which the height above the water reaches 0, or else the last x."""
    dry = np.flatnonzero(height[1:] >= 0)
    if not dry.size:
        return float(x[-1])
    pair = slice(dry[0], dry[0] + 2)
    return float(np.interp(0.0, height[pair], x[pair]))


def _under_water(y: Array, height: Array) -> tuple[Array, Array]:
    """The sections, with every point past the outermost waterline drawn back onto it.

    A tunnel's roof that stands clear of the water is lowered to it.
    """
    rows, columns = np.arange(len(y)), np.arange(y.shape[1])
    last = np.where(height[:, :-1] < 0, columns[:-1], 0).max(axis=1)
    below, above = height[rows, last], height[rows, last + 1]
    share = np.divide(below, below - above, out=np.zeros(len(y)), where=below < 0)
    waterline = y[rows, last] + share * (y[rows, last + 1] - y[rows, last])
    return np.where(columns > last[:, None], waterline[:, None], y), np.minimum(height, 0.0)
