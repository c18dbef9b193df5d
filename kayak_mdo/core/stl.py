"""Binary STL: 80 bytes of header, a count of triangles, then one record for each."""

from pathlib import Path

import numpy as np

from kayak_mdo.core.dual import Array

STL_RECORD = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
_HEADER_BYTES = 80


def area_normals(triangles: Array) -> Array:
    """The normal of each of (triangles, 3 corners, 3), as long as twice the triangle's area."""
    return np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])


def write_stl(path: Path, triangles: Array, header: str = "") -> None:
    """The corners run anticlockwise as seen from outside. A triangle of no area gets a normal of zero."""
    normals = area_normals(triangles)
    sizes = np.linalg.norm(normals, axis=1, keepdims=True)
    records = np.zeros(len(triangles), STL_RECORD)
    records["normal"], records["corners"] = normals / np.where(sizes > 0, sizes, 1), triangles
    count = len(records).to_bytes(4, "little")
    path.write_bytes(header.encode().ljust(_HEADER_BYTES) + count + records.tobytes())
