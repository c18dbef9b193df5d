"""A hull's sections, as the beam and the panels need them."""

from functools import cached_property

import numpy as np

from kayak_mdo.core.dual import Array, Number
from kayak_mdo.structure.smooth import step

STATIONS = np.linspace(0.0, 1.0, 21)
"""As shares of the length from the stern. Every hull is cut here, whatever stations it came with."""
STRIPS = np.r_[0.5, np.ones(len(STATIONS) - 2), 0.5] / (len(STATIONS) - 1)
"""The share of the length that each station stands for."""
STEEPEST_BOTTOM = 45.0
"""In degrees from level. Steeper skin belongs to the side."""


def is_bottom(slope: float) -> bool:
    """Whether a panel of the hull that rises at this angle amidships, in degrees, has the bottom's lay-up."""
    return abs(slope) < STEEPEST_BOTTOM


def resampling(stations: Array) -> Array:
    """The matrix that takes a hull's grid from its own stations to `STATIONS`."""
    return np.array([np.interp(STATIONS, stations, one) for one in np.eye(len(stations))]).T


def around(places: Number) -> Number:
    """Places × stations: shares that add up to 1, and that move smoothly with each place."""
    bell = np.exp(-(((STATIONS - places[:, None]) / 0.045) ** 2)) + 1e-100
    return bell / bell.sum(1)[:, None]


class Sections:
    """Half-sections as polylines from the centreline outwards: rows of half-breadths and of heights."""

    def __init__(self, y: Number, z: Number) -> None:
        self.y, self.z = y, z
        self.dy, self.dz = y[:, 1:] - y[:, :-1], z[:, 1:] - z[:, :-1]
        # Points may repeat. The micrometre keeps a slope there.
        self.lengths = np.sqrt(self.dy * self.dy + self.dz * self.dz + 1e-12)
        self.heights = z[:, :-1] + self.dz / 2
        self.girth = self.lengths.sum(1)

    @cached_property
    def slopes(self) -> Number:
        """Each segment's angle above level, in radians, from −135° to 225°: tunnels and tumblehome too."""
        ahead, aside = (self.dy + self.dz) / np.sqrt(2), (self.dz - self.dy) / np.sqrt(2)
        return np.pi / 4 + 2 * np.arctan(aside / (self.lengths + ahead))

    @cached_property
    def bottom_lengths(self) -> Number:
        """The part of each segment that counts as bottom. The change to side is spread over a few degrees."""
        return self.lengths * step(self.dy / self.lengths - np.cos(np.radians(STEEPEST_BOTTOM)), 0.08)

    def moments(self, lengths: Number) -> Number:
        """∫ds, ∫z ds and ∫z² ds over these parts of the segments, each for every section."""
        first = lengths * self.heights
        second = first * self.heights + lengths * self.dz * self.dz / 12
        return lengths.sum(1), first.sum(1), second.sum(1)
