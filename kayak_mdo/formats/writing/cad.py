"""The hull as NURBS surfaces in a STEP or IGES file, through Open CASCADE."""

from pathlib import Path
from typing import Any

import numpy as np

from kayak_mdo.core.errors import InputError
from kayak_mdo.formats.isolated import require_extra, run_isolated
from kayak_mdo.formats.tabular.lengths import NAMES
from kayak_mdo.formats.writing.nurbs import TOLERANCE, Basis, Patch, patches
from kayak_mdo.hull.surface import Hull

AXES = "x forward; z up"
"""Neither format has a field for this, so the header says it, for people and for our reader."""
_UNITS = {"mm": "MM", "cm": "CM", "m": "M", "in": "INCH", "ft": "FT"}


def write_surfaces(hull: Hull, path: Path, unit: str) -> tuple[str, list[str]]:
    """Write both sides, the deck and any transom. Returns what was written, and any warnings."""
    name = "STEP" if path.suffix.lower() in (".step", ".stp") else "IGES"
    require_extra("OCP", "cad", f"Writing {name}")
    if unit not in _UNITS:
        raise InputError(f"{name} is written in {', '.join(_UNITS)}, not {unit}.")
    side, worst = patches(hull)
    side += [*_end_faces(side, 0.0, 0), *_end_faces(side, hull.length, -1)]
    both = [patch._replace(poles=1000 * patch.poles * [1, sign, 1]) for patch in side for sign in (1, -1)]
    failure = f"Open CASCADE could not write this hull as {name}. Export it as STL."
    is_solid = run_isolated(_write, both, str(path), name, _UNITS[unit], failure=failure)
    joined = ", joined into a solid" if is_solid else ""
    what = f"{len(both)} NURBS surfaces in {NAMES[unit]}{joined}, within {1000 * worst:.2f} mm of the hull"
    rough = worst > 4 * TOLERANCE * hull.length
    return what, (
        ["The hull has steps or kinks that the surfaces smooth over. A mesh keeps them."] if rough else []
    )


def _end_faces(side: list[Patch], x: float, end: int) -> list[Patch]:
    """A transom is ruled from the edge of each patch that reaches it to one point on the centreline."""
    reaching = [patch for patch in side if abs(patch.poles[end, 0, 0] - x) < 1e-9]
    edges = [patch for patch in reaching if patch.poles[end, :, 1].max() > 1e-6]
    if not edges:
        return []
    heights = np.concatenate([patch.poles[end, :, 2] for patch in edges])
    hub = np.array([x, 0.0, 0.25 * heights[0] + 0.75 * heights[-1]])
    straight = Basis(1, np.array([0.0, 0.0, 1.0, 1.0]))
    rims = [
        (patch.round, patch.poles[end]) for patch in edges if np.ptp(patch.poles[end], axis=0).max() > 1e-6
    ]
    return [Patch(straight, basis, np.stack([rim, np.broadcast_to(hub, rim.shape)])) for basis, rim in rims]


def _face(patch: Patch) -> Any:
    from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeFace
    from OCP.collections import Array1_double, Array1_int, Array2_gp_Pnt
    from OCP.Geom import Geom_BSplineSurface
    from OCP.gp import gp_Pnt

    def filled(kind: Any, values: list[Any]) -> Any:
        array = kind(1, len(values))
        for index, value in enumerate(values, 1):
            array.SetValue(index, value)
        return array

    poles = Array2_gp_Pnt(1, patch.poles.shape[0], 1, patch.poles.shape[1])
    for row, column in np.ndindex(patch.poles.shape[:2]):
        poles.SetValue(row + 1, column + 1, gp_Pnt(*patch.poles[row, column]))
    distinct = [np.unique(basis.knots, return_counts=True) for basis in (patch.along, patch.round)]
    knots = [filled(Array1_double, values.tolist()) for values, _ in distinct]
    repeats = [filled(Array1_int, counts.tolist()) for _, counts in distinct]
    surface = Geom_BSplineSurface(poles, *knots, *repeats, patch.along.degree, patch.round.degree)
    return BRepBuilderAPI_MakeFace(surface, 1e-4).Face()


def _write(faces: list[Patch], path: str, name: str, unit: str) -> bool:
    """Write faces that are in millimetres, and say whether they made a solid."""
    from OCP.BRep import BRep_Tool
    from OCP.BRepBuilderAPI import BRepBuilderAPI_Sewing
    from OCP.IGESControl import IGESControl_Writer
    from OCP.Interface import Interface_Static
    from OCP.ShapeFix import ShapeFix_Solid
    from OCP.STEPControl import STEPControl_AsIs, STEPControl_Writer
    from OCP.TopAbs import TopAbs_SHELL
    from OCP.TopoDS import TopoDS

    sewing = BRepBuilderAPI_Sewing(0.01)
    for patch in faces:
        sewing.Add(_face(patch))
    sewing.Perform()
    shape = sewing.SewedShape()
    is_solid = name == "STEP" and shape.ShapeType() == TopAbs_SHELL and BRep_Tool.IsClosed_s(shape)
    if name == "STEP":
        writer = STEPControl_Writer()
        Interface_Static.SetCVal_s("write.step.unit", unit)
        writer.Transfer(
            ShapeFix_Solid().SolidFromShell(TopoDS.Shell(shape)) if is_solid else shape, STEPControl_AsIs
        )
        writer.Write(path)
    else:
        writer = IGESControl_Writer(unit.removesuffix("CH"), 0)
        writer.AddShape(shape)
        writer.Write(path)
    _name_the_axes(Path(path), name)
    return is_solid


def _name_the_axes(path: Path, name: str) -> None:
    """In a STEP file's description, or an IGES file's start line."""
    text, title = path.read_text("latin-1"), f"kayak_mdo hull; {AXES}"
    text = text.replace("Open CASCADE Model", title, 1) if name == "STEP" else title.ljust(72) + text[72:]
    path.write_text(text, "latin-1")
