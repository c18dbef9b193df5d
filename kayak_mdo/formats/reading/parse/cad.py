"""STEP and IGES, through Open CASCADE, which turns their surfaces into triangles, or else samples curves."""

import re
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.core.stl import STL_RECORD
from kayak_mdo.formats.isolated import require_extra, run_isolated
from kayak_mdo.formats.reading.parse.file import MAX_TRIANGLES, File
from kayak_mdo.formats.reading.parse.iges_ranges import with_ranges
from kayak_mdo.formats.reading.sources import Curve, Curves, Mesh

DEFLECTION = 3e-5
"""How far a triangle may lie from its surface, as a share of the model's size."""
_ANGLE = 0.4
_LEAST_EDGE = 5e-4
MOST_CURVES = 50_000


def recognises(file: File) -> bool:
    is_iges = re.match(r".{72}s *0*1\n", file.head)
    return bool(_is_step(file) or is_iges or file.suffix in (".step", ".stp", ".iges", ".igs"))


def parse(file: File) -> Mesh | Curves:
    name = "STEP" if _is_step(file) or file.suffix in (".step", ".stp") else "IGES"
    require_extra("OCP", "cad", f"{file.record.name}: reading {name}")
    ending = rb"END-ISO-10303-21" if name == "STEP" else rb"T[ 0]{0,6}1\b"
    data = file.text.encode() if b"\0" in file.data[:400] else file.data  # As Notepad's "Unicode" saves it.
    if not re.search(ending, data.rstrip(b"\0\x1a \r\n")[-400:], re.IGNORECASE):
        raise file.record.error(f"this {name} file has no closing line: it is cut short, or is not {name}.")
    damaged = file.record.error(f"this {name} file is damaged or too large. Export it again, or as STL.")
    triangles, curves, unit = run_isolated(_content, data, name, failure=str(damaged))
    if curves:
        return Curves(list(map(Curve, curves)), kind=f"{name} curves", unit=unit, drawn=True)
    if not len(triangles):
        raise file.record.error(f"this {name} file holds no surface and no curve, or is damaged.")
    file.check_triangles(len(triangles))
    ours = re.search(r"kayak_mdo hull[\w; ]*", file.head)
    return Mesh(triangles, kind=f"{name} surfaces", unit=unit, notes=ours[0] if ours else "")


def _is_step(file: File) -> bool:
    return file.head.lstrip().startswith("iso-10303-21")


def _content(data: bytes, name: str) -> tuple[Array, list[Array], str]:
    """Triangles or else curves, in the file's own unit so that --units can overrule it; and that unit."""
    from OCP.IGESControl import IGESControl_Reader
    from OCP.STEPControl import STEPControl_Reader
    from OCP.TopAbs import TopAbs_FACE
    from OCP.TopExp import TopExp_Explorer

    reader = STEPControl_Reader() if name == "STEP" else IGESControl_Reader()
    triangles = np.empty((0, 3, 3), np.float32)
    curves: list[Array] = []
    with TemporaryDirectory() as folder:
        model = Path(folder) / "model"
        model.write_bytes(data if name == "STEP" else with_ranges(data))
        reader.ReadFile(str(model))
        reader.TransferRoots()
        if (shape := reader.OneShape()).IsNull():
            return triangles, curves, "mm"
        if TopExp_Explorer(shape, TopAbs_FACE).More():
            triangles = _triangles(shape, Path(folder) / "mesh")
        else:
            curves = _curves(shape)
    # Open CASCADE hands over millimetres.
    millimetres = _step_unit(data) if name == "STEP" else reader.IGESModel().GlobalSection().UnitValue()
    unit = _UNITS.get(round(millimetres, 3))
    scale = millimetres if unit else 1.0
    return triangles / np.float32(scale), [points / scale for points in curves], unit or "mm"


def _triangles(shape: Any, scratch: Path) -> Array:
    from OCP.BRepMesh import BRepMesh_IncrementalMesh
    from OCP.IMeshTools import IMeshTools_Parameters
    from OCP.StlAPI import StlAPI_Writer

    settings, size = IMeshTools_Parameters(), _size(shape)
    settings.Deflection, settings.MinSize = DEFLECTION * size, _LEAST_EDGE * size
    settings.Angle, settings.AngleInterior = _ANGLE, 2 * _ANGLE
    BRepMesh_IncrementalMesh(shape, settings)
    writer = StlAPI_Writer()
    writer.ASCIIMode = False
    writer.Write(shape, str(scratch))
    return np.frombuffer(scratch.read_bytes(), STL_RECORD, offset=84)["corners"][: MAX_TRIANGLES + 1]


def _curves(shape: Any) -> list[Array]:
    """Points along each edge, with one at every corner."""
    from OCP.BRepAdaptor import BRepAdaptor_Curve
    from OCP.GCPnts import GCPnts_QuasiUniformDeflection
    from OCP.TopAbs import TopAbs_EDGE
    from OCP.TopExp import TopExp_Explorer
    from OCP.TopoDS import TopoDS

    edges, sag = TopExp_Explorer(shape, TopAbs_EDGE), DEFLECTION * _size(shape)
    curves: list[Array] = []
    while edges.More():
        if len(curves) == MOST_CURVES:
            raise OverflowError
        curve = BRepAdaptor_Curve(TopoDS.Edge(edges.Current()))
        if curve.GetType().name == "GeomAbs_BSplineCurve" and curve.Degree() == 1:
            first, last, spline = curve.FirstParameter(), curve.LastParameter(), curve.BSpline()
            knots = [spline.Knot(index + 1) for index in range(spline.NbKnots())]
            points = [curve.Value(at) for at in (first, *(at for at in knots if first < at < last), last)]
        else:
            samples = GCPnts_QuasiUniformDeflection(curve, sag)
            points = [samples.Value(index + 1) for index in range(samples.NbPoints())]
        curves.append(np.array([point.Coord() for point in points]))
        edges.Next()
    return curves


_UNITS = {1.0: "mm", 10.0: "cm", 1000.0: "m", 25.4: "in", 304.8: "ft"}


def _step_unit(data: bytes) -> float:
    """Millimetres in the file's unit of length."""
    spellings = {
        rb"'INCH'": 25.4,
        rb"'FOOT'": 304.8,
        rb"\.MILLI\.\s*,\s*\.METRE": 1,
        rb"\.CENTI\.\s*,\s*\.METRE": 10,
    }
    return next((size for pattern, size in spellings.items() if re.search(pattern, data, re.I)), 1000)


def _size(shape: Any) -> float:
    from OCP.Bnd import Bnd_Box
    from OCP.BRepBndLib import BRepBndLib

    box = Bnd_Box()
    BRepBndLib.Add_s(shape, box)
    return box.SquareExtent() ** 0.5
