"""The subdivision surface of a control net with quadrilaterals, triangles and creases.

This is Stam and Loop's quad/triangle scheme, in the form that FREE!ship uses: each step splits every face
at the middles of its edges, and then averages every point. A crease becomes a cubic B-spline.
"""

from typing import NamedTuple

import numpy as np

from kayak_mdo.core.dual import Array

MOST_STEPS = 4
"""FREE!ship's highest precision."""
ENOUGH_FACES = 40_000


class ControlNet(NamedTuple):
    """`faces` and `creases` hold indices of `points`. A point that is `fixed` is a corner, and stays put."""

    points: Array
    faces: list[list[int]]
    creases: Array
    fixed: Array


def subdivided(net: ControlNet) -> tuple[Array, Array, Array]:
    """Triangles × corners × (x, y, z) of the surface, the control face that each comes from, and the
    creases.
    """
    points, creases, fixed = net.points, net.creases, net.fixed
    # Faces are grouped by their count of corners. A last column holds the control face.
    groups: dict[int, list[list[int]]] = {}
    for number, face in enumerate(net.faces):
        groups.setdefault(len(face), []).append([*face, number])
    faces = [np.array(group) for group in groups.values()]
    for _ in range(MOST_STEPS):
        points, faces, creases = _split(points, faces, creases)
        fixed = np.pad(fixed, (0, len(points) - len(fixed)))
        points = _averaged(points, faces[0][:, :-1], faces[1][:, :-1], creases, fixed)
        if sum(map(len, faces)) > ENOUGH_FACES:
            break
    triangles, quads = faces
    every = np.vstack([triangles, quads[:, [0, 1, 2, 4]], quads[:, [0, 2, 3, 4]]])
    return points[every[:, :3]], every[:, 3], points[creases]


def _split(points: Array, faces: list[Array], creases: Array) -> tuple[Array, list[Array], Array]:
    """A triangle becomes four, and any other face a quadrilateral at each corner. Open edges are creases."""
    count = len(points)

    def key(start: Array, end: Array) -> Array:
        return np.minimum(start, end) * count + np.maximum(start, end)

    sides = [key(group[:, :-1], np.roll(group[:, :-1], -1, axis=1)) for group in faces]
    edges, uses = np.unique(np.concatenate([side.ravel() for side in sides]), return_counts=True)
    starts, ends = np.divmod(edges, count)
    added = [points, (points[starts] + points[ends]) / 2]
    triangles, quads = [np.empty((0, 4), dtype=int)], [np.empty((0, 5), dtype=int)]
    for group, side in zip(faces, sides, strict=True):
        corners, after = group[:, :-1], count + np.searchsorted(edges, side)
        before, origin = np.roll(after, 1, axis=1), np.broadcast_to(group[:, -1:], corners.shape)
        if corners.shape[1] == 3:
            triangles.append(np.stack([before, corners, after, origin], axis=-1).reshape(-1, 4))
            triangles.append(np.column_stack([after, group[:, -1]]))
        else:
            centres = np.broadcast_to(sum(map(len, added)) + np.arange(len(group))[:, None], corners.shape)
            added.append(points[corners].mean(axis=1))
            quads.append(np.stack([before, corners, after, centres, origin], axis=-1).reshape(-1, 5))
    sharp = np.flatnonzero((uses == 1) | np.isin(edges, key(creases[:, 0], creases[:, 1])))
    halves = [np.column_stack([end[sharp], count + sharp]) for end in (starts, ends)]
    return np.vstack(added), [np.vstack(triangles), np.vstack(quads)], np.vstack(halves)


def _averaged(points: Array, triangles: Array, quads: Array, creases: Array, fixed: Array) -> Array:
    def summed(indices: Array, values: Array) -> Array:
        flat = np.broadcast_to(values, (*indices.shape, 3)).reshape(-1, 3)
        return np.column_stack([np.bincount(indices.ravel(), column, len(points)) for column in flat.T])

    in_triangles, in_quads, on_creases = (
        np.bincount(indices.ravel(), minlength=len(points))[:, None]
        for indices in (triangles, quads, creases)
    )
    # A face counts by its angle at the point: 2 for a triangle, 3 for a quadrilateral.
    triangle_centres = 3 / 8 * points[triangles].sum(axis=1, keepdims=True) - points[triangles] / 8
    total = 2 * summed(triangles, triangle_centres) + 3 * summed(
        quads, points[quads].mean(axis=1, keepdims=True)
    )
    weight = np.maximum(2 * in_triangles + 3 * in_quads, 1)
    loop = 5 / 3 - 8 / 3 * (3 / 8 + np.cos(2 * np.pi / np.maximum(in_triangles, 1)) / 4) ** 2
    smooth = points + np.where(in_quads == 0, loop, 12 / weight) * (total / weight - points)
    along_crease = points / 2 + summed(creases, points[creases[:, ::-1]]) / 4
    return np.where(
        fixed[:, None] | (on_creases > 2), points, np.where(on_creases == 2, along_crease, smooth)
    )
