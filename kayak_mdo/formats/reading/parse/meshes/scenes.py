"""3MF, PLY and glTF, through trimesh. STL and OBJ keep our own parsers, which name a bad line."""

import io
import json
import re
import zipfile
from pathlib import Path
from typing import Any
from urllib.parse import unquote

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.core.errors import InputError
from kayak_mdo.formats.files import MEGABYTE, excerpt, read_bytes
from kayak_mdo.formats.isolated import run_isolated
from kayak_mdo.formats.reading.parse.file import MAX_TRIANGLES, File
from kayak_mdo.formats.reading.sources import LARGEST, Cloud, Mesh

MAX_BYTES = 200 * MEGABYTE
_NAMES = {"3mf": "3MF", "ply": "PLY", "glb": "glTF", "gltf": "glTF"}
_3MF_UNITS = {
    "micron": "um",
    "millimeter": "mm",
    "centimeter": "cm",
    "inch": "in",
    "foot": "ft",
    "meter": "m",
}
_COMPRESSIONS = ("KHR_draco_mesh_compression", "EXT_meshopt_compression", "KHR_meshopt_compression")
_LONGEST_IN_METRES = 400
"""glTF is in metres, but some CAD programs write their own unit. No ship is longer than this."""
_EXPORT = "Export it again, or as STL."


def recognises(file: File) -> bool:
    return _kind(file) in _NAMES


def parse(file: File) -> Mesh | Cloud:
    kind = _kind(file)
    name, record = _NAMES[kind], file.record
    damaged = record.error(f"this {name} file is damaged or too large. {_EXPORT}")
    is_text = kind == "gltf" or (kind == "ply" and "format ascii" in file.head)
    data = file.text.encode() if is_text else file.data
    try:
        triangles, points, unit = run_isolated(_content, data, kind, file.path.parent, failure=str(damaged))
    except InputError as error:
        raise (error if str(error).startswith(str(damaged)) else record.error(str(error))) from None
    if not all((abs(corners) < LARGEST).all() for corners in (triangles, points)):
        raise record.error(f"a point of this {name} file is not a number. {_EXPORT}")
    if not (len(triangles) or len(points)):
        raise record.error(f"this {name} file holds no mesh and no points.")
    if name == "glTF":
        record.usual_up = "y"
        size = np.ptp(triangles.reshape(-1, 3) if len(triangles) else points, axis=0).max()
        unit = "m" if size < _LONGEST_IN_METRES else None
    notes = (
        " ; ".join(re.findall(r"\ncomment (.*)", file.head.partition("end_header")[0]))
        if kind == "ply"
        else ""
    )
    if not len(triangles):
        return Cloud(points, kind=f"{name} points", unit=unit, notes=notes)
    return Mesh(triangles, kind=f"{name} mesh", unit=unit, notes=notes)


def _kind(file: File) -> str:
    if file.data.startswith(b"glTF"):
        return "glb"
    if re.match(r"ply\s*\n(?:comment.*\n)*format ", file.head):
        return "ply"
    # A zip's list of its files is at its end.
    if file.data.startswith(b"PK") and re.search(rb"3d/[^/]*\.model", file.data[-20_000:], re.IGNORECASE):
        return "3mf"
    if file.head.lstrip().startswith("{") and '"asset"' in file.head and '"accessors"' in file.head:
        return "gltf"
    return file.suffix[1:]


def _content(data: bytes, kind: str, folder: Path) -> tuple[Array, Array, str | None]:
    """The triangles as the scene places them, any loose points, and the unit."""
    import trimesh

    if kind == "3mf":
        with zipfile.ZipFile(io.BytesIO(data)) as package:
            if sum(entry.file_size for entry in package.infolist()) > 5 * MAX_BYTES:
                raise InputError(f"it unpacks to more than {5 * MAX_BYTES // MEGABYTE} MB, the limit.")
    # With a resolver of our own, the library opens no file and no address that the scene may name.
    beside = _buffers(data, kind, folder) if kind in ("glb", "gltf") else {}
    scene: Any = trimesh.load_scene(
        io.BytesIO(data),
        kind,
        resolver=trimesh.resolvers.ZipResolver(beside),
        process=False,
        skip_materials=True,
    )
    triangles, points, count, unit = [np.empty((0, 3, 3))], [np.empty((0, 3))], 0, None
    for node in scene.graph.nodes_geometry:
        place, name = scene.graph[node]
        part = scene.geometry[name]
        if isinstance(part, trimesh.Trimesh | trimesh.PointCloud):
            vertices = np.asarray(part.vertices) @ place[:3, :3].T + place[:3, 3]
            faces = np.asarray(getattr(part, "faces", ()))
            if (count := count + (len(faces) or len(vertices))) > MAX_TRIANGLES:
                raise InputError(f"it has more than {MAX_TRIANGLES:,} triangles or points, the limit.")
            if len(faces):
                triangles.append(vertices[faces])
            else:
                points.append(vertices)
            unit = _3MF_UNITS.get(str(part.units)) if kind == "3mf" else None
    if kind == "ply":
        _check_whole(data, scene)
    return np.concatenate(triangles), np.concatenate(points), unit


def _check_whole(data: bytes, scene: Any) -> None:
    """The library reads a text PLY as far as it goes, and part of a hull would pass for a shorter one."""
    for element, held in ((b"vertex", "vertices"), (b"face", "faces")):
        stated = re.search(rb"element %b (\d+)" % element, data.partition(b"end_header")[0])
        found = sum(len(getattr(part, held, ())) for part in scene.geometry.values())
        if stated and found < int(stated[1]):
            raise InputError(
                f"the file is cut short or damaged: it holds {found:,} of {int(stated[1]):,} {held}."
            )


def _buffers(data: bytes, kind: str, folder: Path) -> dict[str, bytes]:
    """The files of numbers that a glTF scene keeps beside it."""
    scene = json.loads(data[20 : 20 + int.from_bytes(data[12:16], "little")] if kind == "glb" else data)
    for name in _COMPRESSIONS:
        if name in scene.get("extensionsRequired", ()):
            raise InputError(f"its mesh is compressed ({name}). Export it without compression, or as STL.")
    found = {}
    for uri in (buffer.get("uri", "data:") for buffer in scene.get("buffers", ())):
        if not uri.startswith("data:"):
            path = (folder / unquote(uri)).resolve()
            if not (path.is_relative_to(folder.resolve()) and path.is_file()):
                raise InputError(
                    f"its points are in '{excerpt(uri, 80)}', which is not beside it. Put that file there, "
                    "or export the scene as one .glb."
                )
            found[uri] = read_bytes(path, MAX_BYTES)
    return found
