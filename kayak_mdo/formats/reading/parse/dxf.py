"""AutoCAD's DXF, through ezdxf: the meshes that are shown, or else the curves of a lines plan drawn in 3D."""

import io
import re
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.core.errors import InputError
from kayak_mdo.formats.isolated import run_isolated
from kayak_mdo.formats.reading.parse.file import MAX_NESTING, File
from kayak_mdo.formats.reading.sources import LARGEST, Curve, Curves, Mesh

MOST_ENTITIES = 500_000
_BINARY = b"AutoCAD Binary DXF"
_UNITS = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m", 10: "yd", 13: "um", 14: "dm"}
"""By the header's $INSUNITS."""
_CURVES = ("LINE", "POLYLINE", "LWPOLYLINE", "SPLINE", "ARC", "ELLIPSE")
_DRAUGHTING = re.compile(r"grid|\bdim|text|border|title|defpoints|base ?line", re.IGNORECASE)
"""The names of layers that hold no line of the hull."""
_SAG = 2e-4
"""How far a polyline may lie from its curve, as a share of the curve's size."""


def recognises(file: File) -> bool:
    starts_as_one = re.match(r"(?:\s*999\n.*\n)*\s*0\nsection\s*\n\s*2\n", file.head)
    return bool(file.data.startswith(_BINARY) or starts_as_one or file.suffix == ".dxf")


def parse(file: File) -> Mesh | Curves:
    record = file.record
    data = (
        file.data
        if file.data.startswith(_BINARY)
        else re.sub(r"(?<![ \t])[ \t]+\n", "\n", file.text).encode()
    )
    if b"EOF" not in data[-2000:].upper():
        raise record.error("this DXF file has no closing line: it is cut short, or is not DXF.")
    damaged = record.error("this DXF file is damaged or too large. Export the hull as STEP, IGES or STL.")
    triangles, curves, unit = run_isolated(_content, data, str(damaged), failure=str(damaged))
    file.check_triangles(len(triangles))
    if len(triangles):
        return Mesh(triangles, kind="DXF mesh", unit=unit)
    if not curves:
        raise record.error("no curve or mesh is shown in this DXF file. Export solids as STEP, IGES or STL.")
    size = np.ptp(np.vstack([points for points, _ in curves]), axis=0)
    if size.min() <= 1e-6 * size.max():
        raise record.error(
            "this DXF is a flat drawing, which is not read. Export the lines as 3D curves, or type the "
            "offsets into a table."
        )
    return Curves([Curve(points, name) for points, name in curves], kind="DXF curves", unit=unit, drawn=True)


def _content(data: bytes, damaged: str) -> tuple[Array, list[tuple[Array, str]], str | None]:
    from ezdxf import recover
    from ezdxf.document import Drawing
    from ezdxf.lldxf.tagger import binary_tags_loader

    is_binary = data.startswith(_BINARY)
    drawing = Drawing.load(binary_tags_loader(data)) if is_binary else recover.read(io.BytesIO(data))[0]
    hidden = {layer.dxf.name.lower() for layer in drawing.layers if layer.is_off() or layer.is_frozen()}
    faces, curves = [], []
    for number, (entity, layer) in enumerate(_shown(drawing.modelspace(), hidden, "0", MAX_NESTING)):
        if number > MOST_ENTITIES:
            raise InputError(damaged)
        if polygons := _polygons(entity):
            faces += [(one[0], one[i], one[i + 1]) for one in polygons for i in range(1, len(one) - 1)]
        elif entity.dxftype() in _CURVES and not _DRAUGHTING.search(layer):
            curves.append((_on_curve(entity), layer))
    triangles = np.array(faces, dtype=float).reshape(-1, 3, 3)
    if not all((abs(points) < LARGEST).all() for points in [triangles, *(points for points, _ in curves)]):
        raise InputError(damaged)
    # Release 12 has no unit, though the library then gives its own default.
    unit = _UNITS.get(drawing.header.get("$INSUNITS", 0)) if b"$INSUNITS" in data else None
    return triangles, [curve for curve in curves if len(curve[0]) > 1], unit


def _shown(entities: Iterable[Any], hidden: set[str], outer: str, depth: int) -> Iterator[tuple[Any, str]]:
    """Each entity in its place, with its layer. In a block, layer 0 means the layer of the block itself."""
    if depth == 0:
        raise RecursionError
    for entity in entities:
        if not entity.dxf.is_supported("layer"):
            continue
        layer = outer if entity.dxf.layer == "0" else entity.dxf.layer
        if layer.lower() in hidden or entity.dxf.invisible:
            continue
        if entity.dxftype() == "INSERT":
            yield from _shown(entity.virtual_entities(), hidden, layer, depth - 1)
        else:
            yield entity, layer


def _polygons(entity: Any) -> list[list[tuple[float, ...]]]:
    from ezdxf.render import MeshBuilder

    kind = entity.dxftype()
    if kind == "3DFACE":
        return [[corner.xyz for corner in entity.wcs_vertices()]]
    if kind == "MESH":
        mesh = MeshBuilder.from_mesh(entity)
    elif kind == "POLYLINE" and (entity.is_poly_face_mesh or entity.is_polygon_mesh):
        mesh = MeshBuilder.from_polyface(entity)
    else:
        return []
    return [[corner.xyz for corner in face] for face in mesh.faces_as_vertices()]


def _on_curve(entity: Any) -> Array:
    from ezdxf.path import make_path

    # A spline is followed exactly, where a path would round the corners of one of degree 1.
    if entity.dxftype() == "SPLINE":
        spline = entity.construction_tool()
        knots = np.unique(spline.knots()[spline.degree : spline.count + 1])
        steps = 1 if spline.degree == 1 else max(4, 80 // len(knots))
        places = np.interp(np.arange((len(knots) - 1) * steps + 1) / steps, range(len(knots)), knots)
        return np.array([point.xyz for point in spline.points(places)])
    if not len(path := make_path(entity)):
        return np.empty((0, 3))
    size = np.ptp([point.xyz for point in path.control_vertices()], axis=0).max() or 1.0
    return np.array([point.xyz for point in path.flattening(_SAG * size)])
