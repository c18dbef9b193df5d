"""The hull as a closed surface of triangles, and that surface as STL or OBJ."""

from pathlib import Path

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.core.stl import write_stl
from kayak_mdo.hull.surface import Hull


def closed_mesh(hull: Hull) -> tuple[Array, Array]:
    """Vertices and outward-facing triangles of both sides, the deck and any transom. Each edge has two."""
    closed = hull.closed()
    y, z = closed.y, closed.z
    points = np.stack([np.broadcast_to(hull.x[:, None], y.shape), y, z], axis=-1)
    index = np.arange(y.size).reshape(y.shape)
    aft_low, aft_high, fore_low, fore_high = index[:-1, :-1], index[:-1, 1:], index[1:, :-1], index[1:, 1:]
    # The diagonals mirror about the middle, so that a symmetric hull gives a symmetric mesh.
    stern = (hull.x[:-1] + hull.x[1:] < hull.length)[:, None]
    faces = [
        np.stack([aft_low, aft_high, np.where(stern, fore_low, fore_high)], axis=-1).reshape(-1, 3),
        np.stack([fore_high, fore_low, np.where(stern, aft_high, aft_low)], axis=-1).reshape(-1, 3),
    ]
    hubs = [[hull.x[end], 0.0, 0.25 * z[end, 0] + 0.75 * z[end, -1]] for end in (0, -1)]
    for hub, ring in ((y.size, index[0, ::-1]), (y.size + 1, index[-1])):
        faces.append(np.column_stack([np.full(len(ring) - 1, hub), ring[:-1], ring[1:]]))

    # Points that an STL's single precision could not tell apart become one vertex.
    step = 2e-7 * max(hull.length, hull.beam)
    port = np.round(np.vstack([points.reshape(-1, 3), hubs]) / step).astype(np.int64)
    side = np.vstack(faces)
    side = side[port[side, 1].any(axis=1)]
    lattice, merged = np.unique(np.vstack([port, port * [1, -1, 1]]), axis=0, return_inverse=True)
    triangles = merged.ravel()[np.vstack([side, side[:, ::-1] + len(port)])]
    triangles = triangles[(triangles != np.roll(triangles, 1, axis=1)).all(axis=1)]
    used, triangles = np.unique(triangles, return_inverse=True)
    return lattice[used] * step, triangles.reshape(-1, 3)


def is_watertight(triangles: Array) -> bool:
    edges = np.sort(np.stack([triangles, np.roll(triangles, 1, axis=1)], axis=-1).reshape(-1, 2), axis=1)
    return bool((np.unique(edges, axis=0, return_counts=True)[1] == 2).all())


def write_mesh(path: Path, vertices: Array, triangles: Array, unit: str) -> None:
    """Neither format has a field for units or axes, so a header says them, for people and for our reader."""
    header = f"kayak_mdo hull; units: {unit}; x forward; z up"
    if path.suffix.lower() == ".obj":
        with path.open("w", encoding="ascii") as file:
            np.savetxt(file, vertices, "v %.9g %.9g %.9g", header=header)
            np.savetxt(file, triangles + 1, "f %d %d %d")
    else:
        write_stl(path, vertices[triangles], header)
