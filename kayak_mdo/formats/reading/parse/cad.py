"""STEP and IGES, through Open CASCADE, which turns their surfaces into triangles."""

import re
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.core.stl import STL_RECORD
from kayak_mdo.formats.isolated import require_extra, run_isolated
from kayak_mdo.formats.reading.parse.file import MAX_TRIANGLES, File
from kayak_mdo.formats.reading.sources import Mesh

DEFLECTION = 3e-5
"""How far a triangle may lie from its surface, as a share of the model's size."""
_ANGLE = 0.4
_LEAST_EDGE = 5e-4


def recognises(file: File) -> bool:
    is_iges = re.match(r".{72}s *0*1\n", file.head)
    return bool(_is_step(file) or is_iges or file.suffix in (".step", ".stp", ".iges", ".igs"))


def parse(file: File) -> Mesh:
    name = "STEP" if _is_step(file) or file.suffix in (".step", ".stp") else "IGES"
    require_extra("OCP", "cad", f"{file.record.name}: reading {name}")
    ending = rb"END-ISO-10303-21" if name == "STEP" else rb"T[ 0]{0,6}1\b"
    if not re.search(ending, file.data.rstrip(b"\0\x1a \r\n")[-400:], re.IGNORECASE):
        raise file.record.error(f"this {name} file has no closing line: it is cut short, or is not {name}.")
    damaged = file.record.error(f"this {name} file is damaged or too large. Export it again, or as STL.")
    triangles, unit = run_isolated(_triangles, file.data, name, failure=str(damaged))
    if not len(triangles):
        raise file.record.error(
            f"this {name} file holds no surface, or is damaged. Curves alone are not read."
        )
    file.check_triangles(len(triangles))
    ours = re.search(r"kayak_mdo hull[\w; ]*", file.head)
    return Mesh(triangles, kind=f"{name} surfaces", unit=unit, notes=ours[0] if ours else "")


def _is_step(file: File) -> bool:
    return file.head.lstrip().startswith("iso-10303-21")


def _triangles(data: bytes, name: str) -> tuple[Array, str]:
    """The triangles in the file's own unit, so that --units can overrule it, and that unit."""
    from OCP.BRepMesh import BRepMesh_IncrementalMesh
    from OCP.IGESControl import IGESControl_Reader
    from OCP.IMeshTools import IMeshTools_Parameters
    from OCP.STEPControl import STEPControl_Reader
    from OCP.StlAPI import StlAPI_Writer

    reader = STEPControl_Reader() if name == "STEP" else IGESControl_Reader()
    with TemporaryDirectory() as folder:
        model, mesh = Path(folder) / "model", Path(folder) / "mesh"
        model.write_bytes(data)
        reader.ReadFile(str(model))
        reader.TransferRoots()
        shape = reader.OneShape()
        if not shape.IsNull():
            settings, size = IMeshTools_Parameters(), _size(shape)
            settings.Deflection, settings.MinSize = DEFLECTION * size, _LEAST_EDGE * size
            settings.Angle, settings.AngleInterior = _ANGLE, 2 * _ANGLE
            BRepMesh_IncrementalMesh(shape, settings)
            writer = StlAPI_Writer()
            writer.ASCIIMode = False
            writer.Write(shape, str(mesh))
        if not mesh.exists():
            return np.empty((0, 3, 3)), "mm"
        records = np.frombuffer(mesh.read_bytes(), STL_RECORD, offset=84)[: MAX_TRIANGLES + 1]
    # Open CASCADE hands over millimetres.
    millimetres = _step_unit(data) if name == "STEP" else reader.IGESModel().GlobalSection().UnitValue()
    unit = _UNITS.get(round(millimetres, 3))
    return (records["corners"] / np.float32(millimetres), unit) if unit else (records["corners"].copy(), "mm")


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
