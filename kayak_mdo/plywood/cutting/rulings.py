"""The straight lines along which a flat sheet lies when it is bent between two curves.

A line from A(s) to B(t) is a true ruling if the tangents A′ and B′ lie in one plane with it. Its warp is the
angle between the plane that it makes with A′ and the one that it makes with B′. Rulings may not cross, so a
set of them is a path through the table of every (s, t) that never steps back. Dynamic programming finds the
path of least ∫ warp², which exists even where the curves have no true rulings.
"""

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.core.polylines import distances_along
from kayak_mdo.plywood.seams import TOUCHING, unit


def tangents(curve: Array) -> Array:
    return unit(np.gradient(curve, distances_along(curve), axis=0, edge_order=2 if len(curve) > 2 else 1))


class RulingTable:
    """Every line from a point of `lower` (rows) to a point of `upper` (columns)."""

    def __init__(self, lower: Array, upper: Array) -> None:
        self.lower, self.upper = lower, upper
        lines = upper[None] - lower[:, None]
        length = np.linalg.norm(lines, axis=2)
        lower_normals = unit(np.cross(tangents(lower)[:, None], lines))
        upper_normals = unit(np.cross(tangents(upper)[None], lines))
        # This is (2 sin(warp / 2))², which is warp² while that is small.
        self._warp_squared = np.sum((lower_normals - upper_normals) ** 2, axis=2) * (length > TOUCHING)
        for end in (0, -1):
            # A line within an end section is no ruling, and may have no normal.
            lower_end, upper_end = (abs(edge[:, 0] - edge[end, 0]) < TOUCHING for edge in (lower, upper))
            self._warp_squared[np.ix_(lower_end, upper_end)] = 0.0
        shortest = np.maximum(length.min(axis=0), length.min(axis=1, keepdims=True))
        self._slant = (length / (shortest + 0.05 * shortest.max())) ** 2

    def best_path(self, slant_cost: float) -> tuple[Array, float]:
        """Rulings × (index in `lower`, index in `upper`), one step apart, and the path's cost.

        `slant_cost`, in radians², weighs a ruling's squared length against the panel's squared width. It
        settles the choice where the panel is flat, and a larger one trades twist for rulings that slant less.
        """
        cost = self._warp_squared + slant_cost * self._slant
        down = (cost[:-1] + cost[1:]) * np.diff(distances_along(self.lower))[:, None]
        across = (cost[:, :-1] + cost[:, 1:]) * np.diff(distances_along(self.upper))
        along_row = np.pad(np.cumsum(across, axis=1), ((0, 0), (1, 0)))
        least, came_down = along_row[0], np.zeros(cost.shape, dtype=bool)
        for row in range(1, len(cost)):
            entering = least + down[row - 1] - along_row[row]
            best_entry = np.minimum.accumulate(entering)
            came_down[row] = entering <= best_entry
            least = best_entry + along_row[row]

        row, column = cost.shape[0] - 1, cost.shape[1] - 1
        path = [(row, column)]
        while row or column:
            row, column = (row - 1, column) if came_down[row, column] else (row, column - 1)
            path.append((row, column))
        return np.array(path[::-1]), float(least[-1])


def square_path(count: int) -> Array:
    """The path that joins equal points of two curves, with a diagonal between each two such rulings."""
    steps = np.arange(2 * count - 1)
    return np.column_stack([(steps + 1) // 2, steps // 2])
