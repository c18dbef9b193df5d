"""A hull as triangles in the tank's frame: x forward from the centre of buoyancy, z up from still water."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.core.stl import area_normals, write_stl
from kayak_mdo.hull.surface import Hull

_LEAST_POINTS = 40
"""The mesher bends space, so a straight panel needs points along it."""
_LEAST_NORMAL = 1e-7
"""Twice the area of a triangle, in square cells, below which its normal is only rounding error."""


@dataclass(frozen=True)
class Attitude:
    """Sinkage of the origin (m, down) and trim about it (radians, bow up)."""

    sinkage: float = 0.0
    trim: float = 0.0

    def place(self, points: Array) -> Array:
        """Points of the hull at rest, at this attitude."""
        x, y, z = np.moveaxis(points, -1, 0)
        cos, sin = np.cos(self.trim), np.sin(self.trim)
        return np.stack([x * cos - z * sin, y, x * sin + z * cos - self.sinkage], axis=-1)

    def undo(self, points: Array) -> Array:
        return Attitude(0.0, -self.trim).place(points + np.array([0.0, 0.0, self.sinkage]))


def grid_triangles(grid: Array) -> Array:
    """Two triangles for each quadrilateral of a (rows, columns, 3) grid, as (triangles, 3 corners, 3)."""
    a, b, c, d = grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]
    return np.concatenate([np.stack(corners, axis=2).reshape(-1, 3, 3) for corners in ((a, b, c), (a, c, d))])


def hull_triangles(hull: Hull, origin: tuple[float, float], attitude: Attitude, top: float) -> Array:
    """One side of the hull with its end faces, carried straight up from the sheer to the height `top`.

    `origin` is the x and the z, in the hull's own frame, of the point that it trims about.
    """
    while min(hull.y.shape) < _LEAST_POINTS and hull.y.size < 10_000:
        hull = hull.subdivided()
    x = np.broadcast_to(hull.x[:, None], hull.y.shape)
    grid = attitude.place(np.stack([x - origin[0], hull.y, hull.z - origin[1]], axis=-1))
    wall = grid[:, -1:].copy()
    wall[..., 2] = max(top, wall[..., 2].max() + 0.01)
    grid = np.concatenate([grid, wall], axis=1)
    on_centreplane = grid * [1, 0, 1]
    triangles = grid_triangles(np.concatenate([on_centreplane[:1], grid, on_centreplane[-1:]]))
    return triangles[triangles[..., 1].max(axis=1) > 0]


def write_surface(path: Path, triangles: Array) -> None:
    """An STL for the mesher, without the triangles that have no area in the file's single precision."""
    corners = triangles.astype("<f4")
    has_area = np.linalg.norm(area_normals(corners), axis=1) > _LEAST_NORMAL
    path.parent.mkdir(parents=True, exist_ok=True)
    write_stl(path, corners[has_area])
