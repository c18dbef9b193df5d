"""The size of the tank, and of the cells along one axis."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from kayak_mdo.core.dual import Array

MESHES = ("coarse", "medium", "fine")
FINENESS = {"tiny": 0.4, "coarse": 2**-0.5, "medium": 1.0, "fine": 2**0.5}
"""Cells along each axis, beside those of the medium mesh. The tiny one only shows that OpenFOAM works."""
AHEAD, ASTERN, ASIDE, ABOVE = 1.0, 2.0, 1.5, 0.12
"""The tank's reach from the hull, in waterline lengths. It is as deep as it is wide."""
FIRST_LAYER = 1 / 1600
"""The thickness of the cells on the hull, in waterline lengths. The friction depends on it, so it is the
same on every mesh: y⁺ is about 40 on a tank model, and 150 on a kayak."""
WAVE_CELL = 1 / 270
"""The height of the medium mesh's cells in the waves, in waterline lengths."""

Zone = tuple[float, float, float, float]
"""From, to, the cell size between them, and the growth of that size with distance outside."""


@dataclass(frozen=True)
class GridSpacing:
    """One axis: positions in metres, and the count of cells from 0 to each."""

    metres: Array
    cells: Array

    @classmethod
    def spaced(
        cls, low: float, high: float, zones: Sequence[Zone], fineness: float, step: int = 1
    ) -> "GridSpacing":
        """Each place takes the smallest size that a zone asks for. The ends fall on whole `step`s."""
        metres = np.union1d(np.linspace(low, high, 20_001), [0.0])
        sizes = [size + growth * abs(metres - metres.clip(start, end)) for start, end, size, growth in zones]
        density = fineness / np.min(sizes, axis=0)
        cells = np.concatenate([[0.0], np.cumsum(np.diff(metres) * (density[1:] + density[:-1]) / 2)])
        cells -= np.interp(0.0, metres, cells)
        for side, end in ((cells < 0, cells[0]), (cells > 0, cells[-1])):
            if side.any():
                cells[side] *= step * max(round(abs(end) / step), 1) / abs(end)
        return cls(metres, cells)

    def to_cells(self, metres: Array) -> Array:
        # Beyond the tank, one metre counts as one cell: what lies there need only stay there.
        return np.interp(metres, self.metres, self.cells) + metres - np.clip(metres, *self.metres[[0, -1]])

    def to_metres(self, cells: Array) -> Array:
        return np.interp(cells, self.cells, self.metres)

    def marks(self) -> Array:
        """The edges of the cells."""
        return self.to_metres(np.arange(round(self.cells[0]), round(self.cells[-1]) + 1))


def height_zones(length: float, keel: float, wave_height: float | None) -> list[Zone]:
    """Thin, level cells where the waves are, and enough of them down to the keel."""
    if not wave_height:
        return [(keel, 0.0, min(-keel / 9, length / 180), 0.4)]
    return [
        (keel, 0.0, min(-keel / 7, length / 110), 0.4),
        (-0.7 * wave_height, wave_height, WAVE_CELL * length, 0.4),
    ]
