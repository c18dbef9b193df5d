"""Rhino's .3dm, through rhino3dm: the surfaces and meshes that are shown, or else the curves."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.core.errors import InputError
from kayak_mdo.formats.isolated import require_extra, run_isolated
from kayak_mdo.formats.reading.parse.file import MAX_NESTING, MAX_TRIANGLES, File
from kayak_mdo.formats.reading.sources import LARGEST, Curve, Curves, Mesh
from kayak_mdo.formats.tabular.lengths import unit_named

MOST_OBJECTS = 20_000
_RARE_UNITS = {"Yards": "yd", "Microns": "um", "Mils": "mil", "Dekameters": "dam", "Kilometers": "km"}
_SAMPLES = 81
"""Points along a curve, and each way across a curved surface."""


def recognises(file: File) -> bool:
    return file.data.startswith(b"3D Geometry File Format") or file.suffix == ".3dm"


def parse(file: File) -> Mesh | Curves:
    require_extra("rhino3dm", "cad", f"{file.record.name}: reading Rhino's files")
    damaged = file.record.error("this Rhino file is damaged or too large. Export the hull as STEP or STL.")
    triangles, curves, unit = run_isolated(_content, file.data, str(damaged), failure=str(damaged))
    file.check_triangles(len(triangles))
    if len(triangles):
        return Mesh(triangles, kind="Rhino surfaces", unit=unit)
    if not curves:
        raise file.record.error("no surface, mesh or curve is shown in this Rhino file.")
    return Curves(
        [Curve(points, name) for points, name in curves], kind="Rhino curves", unit=unit, drawn=True
    )


def _content(data: bytes, too_large: str) -> tuple[Array, list[tuple[Array, str]], str | None]:
    import rhino3dm

    model = rhino3dm.File3dm.FromByteArray(data)
    outermost = [item for item in model.Objects if not item.Attributes.IsInstanceDefinitionObject]
    shown = _placed(outermost, model, _hidden_layers(model), np.eye(4), MAX_NESTING)
    surfaces, curves, count = [np.empty((0, 3, 3))], [], 0
    for number, (item, place) in enumerate(shown):
        if isinstance(item.Geometry, rhino3dm.Curve):
            curves.append(
                (_on_curve(item.Geometry) @ place[:3, :3].T + place[:3, 3], item.Attributes.Name or "")
            )
        for triangles in _surfaces(item.Geometry):
            surfaces.append(triangles @ place[:3, :3].T + place[:3, 3])
            count += len(triangles)
        if count > MAX_TRIANGLES or number > MOST_OBJECTS:
            raise InputError(too_large)
    if not all((abs(points) < LARGEST).all() for points in [*surfaces, *(points for points, _ in curves)]):
        raise InputError(too_large)
    unit = model.Settings.ModelUnitSystem.name
    return np.concatenate(surfaces), curves, _RARE_UNITS.get(unit) or unit_named(unit)


def _hidden_layers(model: Any) -> set[int]:
    """A layer is also hidden by any layer above it."""
    layers = {layer.Id: layer for layer in model.Layers}
    hidden = {key for key, layer in layers.items() if not layer.Visible}
    while below := {key for key, layer in layers.items() if layer.ParentLayerId in hidden} - hidden:
        hidden |= below
    return {layers[key].Index for key in hidden}


def _placed(
    items: list[Any], model: Any, hidden: set[int], place: Array, depth: int
) -> Iterator[tuple[Any, Array]]:
    """Each object that is shown, with the matrix that places it. A block gives the objects in it."""
    import rhino3dm

    if depth == 0:
        raise RecursionError
    for item in items:
        if not item.Attributes.Visible or item.Attributes.LayerIndex in hidden:
            continue
        if isinstance(item.Geometry, rhino3dm.InstanceReference):
            block = model.InstanceDefinitions.FindId(item.Geometry.ParentIdefId)
            inner = [model.Objects.FindId(str(key)) for key in block.GetObjectIds()]
            matrix = [
                [getattr(item.Geometry.Xform, f"M{row}{column}") for column in range(4)] for row in range(4)
            ]
            yield from _placed(inner, model, hidden, place @ matrix, depth - 1)
        else:
            yield item, place


def _surfaces(geometry: Any) -> Iterator[Array]:
    import rhino3dm

    if isinstance(geometry, rhino3dm.Extrusion):
        geometry = geometry.ToBrep(True)
    if isinstance(geometry, rhino3dm.SubD):
        geometry.Subdivide(3)
        geometry = rhino3dm.Mesh.CreateFromSubDControlNet(geometry, False)
    if isinstance(geometry, rhino3dm.Mesh):
        yield _of_mesh(geometry)
    elif isinstance(geometry, rhino3dm.Surface):
        yield _of_surface(geometry, [])
    elif isinstance(geometry, rhino3dm.Brep):
        for face in geometry.Faces:
            # Rhino's own mesh is coarse, but knows the trims. A file that was "saved small" has none.
            if face.DuplicateFace(False).IsSurface:
                yield _of_surface(face, [])
            elif (mesh := face.GetMesh(rhino3dm.MeshType.Any)) is not None:
                yield _of_mesh(mesh)
            else:
                trims = [trim for loop in face.Loops for trim in loop.Trims if trim.EdgeIndex >= 0]
                yield _of_surface(face, [_on_curve(geometry.Edges[trim.EdgeIndex]) for trim in trims])


def _array(points: Any) -> Array:
    return np.array([(point.X, point.Y, point.Z) for point in points]).reshape(-1, 3)


def _of_mesh(mesh: Any) -> Array:
    vertices = _array(mesh.Vertices[index] for index in range(len(mesh.Vertices)))
    quads = np.array([mesh.Faces[index] for index in range(len(mesh.Faces))], dtype=int).reshape(-1, 4)
    return vertices[np.vstack([quads[:, :3], quads[quads[:, 2] != quads[:, 3]][:, [0, 2, 3]]])]


def _on_curve(curve: Any) -> Array:
    if (polyline := curve.TryGetPolyline()) is not None:
        return _array(polyline)
    return _array(map(curve.PointAt, np.linspace(curve.Domain.T0, curve.Domain.T1, _SAMPLES)))


def _of_surface(surface: Any, edges: list[Array]) -> Array:
    """Triangles over a surface, or over the part of it that lies within these edges."""
    from scipy.spatial import Delaunay

    u, v = (_parameters(surface, direction) for direction in (0, 1))
    grid = np.array([_array(surface.PointAt(a, b) for b in v) for a in u])
    places = np.indices(grid.shape[:2]).reshape(2, -1).T.astype(float)
    points = grid.reshape(-1, 3)
    if not edges:
        return points[Delaunay(places).simplices]
    # rhino3dm gives the trims only in space, so each is found again on the grid.
    outlines = [_places_on(grid, edge) for edge in edges]
    places, points = np.vstack([places, *outlines]), np.vstack([points, *edges])
    faces = Delaunay(places).simplices
    u, v = places[faces].mean(axis=1).T + 1e-7
    inside = np.zeros(len(faces), dtype=bool)
    for (u0, v0), (u1, v1) in np.vstack([np.stack([line[:-1], line[1:]], axis=1) for line in outlines]):
        if v0 != v1:
            inside ^= ((v0 > v) != (v1 > v)) & (u < u0 + (v - v0) * (u1 - u0) / (v1 - v0))
    return points[faces[inside]]


def _parameters(surface: Any, direction: int) -> Array:
    """Samples that include every knot, where a crease may lie."""
    knots = np.array(surface.GetSpanVector(direction))
    spans = len(knots) - 1
    return np.interp(np.linspace(0, spans, spans * max(_SAMPLES // spans, 1) + 1), range(spans + 1), knots)


def _places_on(grid: Array, points: Array) -> Array:
    """The fractional row and column of each point: the nearest node, and one step along the grid from it."""
    from scipy.spatial import KDTree

    rows, columns = np.divmod(KDTree(grid.reshape(-1, 3)).query(points)[1], grid.shape[1])
    tangents = np.stack([slope[rows, columns] for slope in np.gradient(grid, axis=(0, 1))], axis=-1)
    steps = np.linalg.pinv(tangents) @ (points - grid[rows, columns])[..., None]
    return np.column_stack([rows, columns]) + np.clip(steps[..., 0], -1, 1)
