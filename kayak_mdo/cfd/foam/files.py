"""Write OpenFOAM's dictionaries, and read and write the binary lists of its meshes and fields."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.core.files import write_whole

Entries = Mapping[str, Any]
_CODE = re.compile(r"[#$;{}]")
"""OpenFOAM compiles and runs what follows a #, and expands what follows a $."""
_LIST_START = re.compile(rb"(\d+)\s*\(")


def _text(value: Any, indent: str = "") -> str:
    if isinstance(value, Mapping):
        return f"\n{indent}{{\n{_body(value, indent + '    ')}{indent}}}"
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, str):
        if _CODE.search(value):
            raise ValueError(f"{value!r} would be code in an OpenFOAM dictionary.")
        return value
    if isinstance(value, list | tuple | np.ndarray):
        return f"({' '.join(_text(item, indent) for item in value)})"
    return f"{value:.12g}"


def _body(entries: Entries, indent: str = "") -> str:
    lines = []
    for key, value in entries.items():
        gap, end = ("", "") if isinstance(value, Mapping) else (" ", ";")
        lines.append(f"{indent}{_text(key)}{gap}{_text(value, indent)}{end}\n")
    return "".join(lines)


def uniform(value: Any) -> str:
    return f"uniform {_text(value)}"


def write_dictionary(path: Path, entries: Entries, kind: str = "dictionary") -> None:
    """Mappings become sub-dictionaries, and sequences become lists."""
    header = {"FoamFile": {"version": "2.0", "format": "ascii", "class": kind, "object": path.name}}
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(_body(header) + _body(entries))


def _span(data: bytes, start: int, dtype: str, width: int) -> tuple[Array, int, int]:
    """The first binary list after `start`, and where its numbers begin and end."""
    match = _LIST_START.search(data, start)
    if match is None:
        raise ValueError("An OpenFOAM file is cut short.")
    values = np.frombuffer(data, dtype, int(match[1]) * width, match.end())
    return values.reshape(-1, width) if width > 1 else values, match.end(), match.end() + values.nbytes


def _after_header(data: bytes) -> int:
    return data.index(b"}", data.index(b"FoamFile"))


def _labels(path: Path, lists: int = 1) -> list[Array]:
    data, found = path.read_bytes(), []
    end = _after_header(data)
    dtype = "<i8" if b"label=64" in data[:end] else "<i4"
    for _ in range(lists):
        values, _, end = _span(data, end, dtype, 1)
        found.append(values)
    return found


def read_points(path: Path) -> Array:
    data = path.read_bytes()
    return _span(data, _after_header(data), "<f8", 3)[0]


def replace_points(path: Path, points: Array) -> None:
    """Move a mesh's points. A kill leaves either the old file or the new one."""
    data = path.read_bytes()
    _, start, end = _span(data, _after_header(data), "<f8", 3)
    write_whole(path, data[:start] + points.astype("<f8").tobytes() + data[end:])


def _write_lists(path: Path, kind: str, *lists: Array) -> None:
    header = {"version": "2.0", "format": "binary", "arch": '"LSB;label=32;scalar=64"', "class": kind}
    text = "FoamFile\n{\n" + "".join(f"    {key} {value};\n" for key, value in header.items())
    body = b"".join(b"\n%d\n(%b)\n" % (len(values), values.tobytes()) for values in lists)
    path.write_bytes(f"{text}    object {path.name};\n}}\n".encode() + body)


def read_cells(path: Path) -> Array:
    """A field's value in every cell."""
    data = path.read_bytes()
    start = data.index(b"internalField")
    return _span(data, start, "<f8", 3 if b"List<vector>" in data[start : start + 60] else 1)[0]


@dataclass(frozen=True)
class PolyMesh:
    """The mesh of a case. Face f has the points `corners[offsets[f]:offsets[f + 1]]`."""

    points: Array
    offsets: Array
    corners: Array
    owner: Array
    neighbour: Array
    patches: dict[str, slice]

    @classmethod
    def read(cls, case: Path, time: Path | None = None) -> "PolyMesh":
        """A mesh that the solver moves has its points in the folder of each `time`."""
        folder = case / "constant" / "polyMesh"
        pattern = r"(\w+)\s*\{[^{}]*?nFaces\s+(\d+);\s*startFace\s+(\d+);"
        patches = {
            name: slice(int(start), int(start) + int(count))
            for name, count, start in re.findall(pattern, (folder / "boundary").read_text())
        }
        offsets, corners = _labels(folder / "faces", 2)
        (owner,), (neighbour,) = _labels(folder / "owner"), _labels(folder / "neighbour")
        moved = (time or case) / "polyMesh" / "points"
        return cls(
            read_points(moved if moved.exists() else folder / "points"),
            offsets,
            corners,
            owner,
            neighbour,
            patches,
        )

    def write(self, case: Path, kinds: Mapping[str, str]) -> None:
        """`kinds` has the type of each patch that is not a plain one."""
        folder = case / "constant" / "polyMesh"
        write_dictionary(folder / "boundary", {}, "polyBoundaryMesh")
        patches = {
            name: {
                "type": kinds.get(name, "patch"),
                "nFaces": faces.stop - faces.start,
                "startFace": faces.start,
            }
            for name, faces in self.patches.items()
        }
        with (folder / "boundary").open("a") as file:
            file.write(f"{len(patches)}\n(\n{_body(patches)})\n")
        _write_lists(folder / "points", "vectorField", self.points.astype("<f8"))
        _write_lists(
            folder / "faces", "faceCompactList", self.offsets.astype("<i4"), self.corners.astype("<i4")
        )
        for name in ("owner", "neighbour"):
            _write_lists(folder / name, "labelList", getattr(self, name).astype("<i4"))

    @property
    def cells(self) -> int:
        return int(self.owner.max()) + 1

    @property
    def copies(self) -> int:
        """2 for a mesh of one side, and 1 for a mesh of both."""
        centreplane = self.patches.get("centreplane", slice(0, 0))
        return 2 if centreplane.stop > centreplane.start else 1

    @cached_property
    def face_centres(self) -> Array:
        return np.add.reduceat(self.points[self.corners], self.offsets[:-1]) / np.diff(self.offsets)[:, None]

    @cached_property
    def face_areas(self) -> Array:
        """Vectors that point out of the owner cell, so into the hull on its patch."""
        following = np.arange(1, len(self.corners) + 1)
        following[self.offsets[1:] - 1] = self.offsets[:-1]
        corners = self.points[self.corners]
        return np.add.reduceat(np.cross(corners, corners[following]), self.offsets[:-1]) / 2

    @cached_property
    def cell_centres(self) -> Array:
        """The mean of each cell's face centres, which is exact for a box."""
        cells = np.concatenate([self.owner, self.neighbour])
        centres = np.concatenate([self.face_centres, self.face_centres[: len(self.neighbour)]])
        sums = np.stack([np.bincount(cells, axis) for axis in centres.T], axis=1)
        return sums / np.bincount(cells)[:, None]

    def is_folded(self) -> bool:
        """Whether any face looks into its own cell."""
        inner = len(self.neighbour)
        from_owner = self.face_centres - self.cell_centres[self.owner]
        to_neighbour = self.cell_centres[self.neighbour] - self.face_centres[:inner]
        heights = np.vstack([from_owner * self.face_areas, to_neighbour * self.face_areas[:inner]]).sum(
            axis=1
        )
        return not (heights > 0).all()
