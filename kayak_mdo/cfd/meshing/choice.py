"""Choose how to mesh a run: wrapped if the hull allows it, and otherwise snapped."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from kayak_mdo.cfd.foam.files import PolyMesh, write_dictionary
from kayak_mdo.cfd.foam.openfoam import OpenFoam
from kayak_mdo.cfd.meshing.fittings import with_ribs
from kayak_mdo.cfd.meshing.geometry import Attitude, hull_triangles
from kayak_mdo.cfd.meshing.girths import girths
from kayak_mdo.cfd.meshing.snapped import tank_layout, write_snapped_mesh
from kayak_mdo.cfd.meshing.wrapped import wrapped_mesh
from kayak_mdo.cfd.runs import Fittings, Run
from kayak_mdo.hull.integrals.sections import WetSections

WRAPPED, SNAPPED = "wrapped", "snapped"
WAVE_PATCHES = {"hull": "wall", "centreplane": "symmetryPlane"}
LID_PATCHES = WAVE_PATCHES | {"top": "symmetryPlane"}
_MOST_STEP = 0.2
"""A wrapped mesh cannot follow a hull whose wet area changes by this share between two of its stations."""
_MIRROR = {
    "planeType": "pointAndNormal",
    "pointAndNormalDict": {"point": (0, 0, 0), "normal": (0, -1, 0)},
    "planeTolerance": 1e-7,
}


def origin(run: Run, *, waves: bool) -> float:
    """Where x is 0, from the stern: the centre of buoyancy to trim about, or mid-length to turn about."""
    return float(run.at_rest.lcb if waves else run.hull.length / 2)


def build_mesh(foam: OpenFoam, run: Run, case: Path, attitude: Attitude, wave_height: float | None) -> str:
    """Mesh the port side, or both if they may differ, and say which kind of mesh it is."""
    system, waves = case / "system", wave_height is not None
    write_dictionary(
        system / "fvSchemes", {name: {} for name in ("gradSchemes", "divSchemes", "laplacianSchemes")}
    )
    write_dictionary(system / "fvSolution", {})
    mesh = wrap(run, attitude, wave_height) if run.fittings is None else None
    if mesh is None:
        triangles = hull_triangles(
            run.hull, (origin(run, waves=waves), run.waterline), attitude, 0.3 * run.length
        )
        layout = tank_layout(triangles, run.length, run.fineness, wave_height, run.fittings)
        write_snapped_mesh(foam, case, triangles, run.fittings or Fittings(), layout, waves=waves)
    else:
        mesh.write(case, WAVE_PATCHES if waves else LID_PATCHES)
    if run.both_sides:
        write_dictionary(system / "mirrorMeshDict", _MIRROR)
        foam.run(case, "mirrorMesh", "-overwrite")
    if run.fittings and run.fittings.ribs:
        with_ribs(PolyMesh.read(case), run.fittings).write(case, LID_PATCHES)
    if run.yaw_rate:
        everything = {
            "name": "water",
            "type": "cellSet",
            "action": "new",
            "source": "boxToCell",
            "box": "(-1e6 -1e6 -1e6) (1e6 1e6 1e6)",
        }
        zone = {
            "name": "water",
            "type": "cellZoneSet",
            "action": "new",
            "source": "setToCellZone",
            "set": "water",
        }
        write_dictionary(system / "topoSetDict", {"actions": [everything, zone]})
        foam.run(case, "topoSet")
    return SNAPPED if mesh is None else WRAPPED


def wrap(run: Run, attitude: Attitude, wave_height: float | None) -> PolyMesh | None:
    """The wrapped mesh, if it suits the hull. Its sections stay upright, so trim shears the hull."""
    hull, centre = run.hull, origin(run, waves=wave_height is not None)
    rise = np.tan(attitude.trim) * (hull.x - centre) - attitude.sinkage - run.waterline
    wall = girths(replace(hull, z=hull.z + rise[:, None]), run.length, run.fineness, wave_height)
    areas = WetSections(*np.moveaxis(wall.points[wall.stern : wall.bow + 1], -1, 0)).area
    if abs(np.diff(areas)).max() > _MOST_STEP * areas.max() / min(run.fineness, 1.0):
        return None
    return wrapped_mesh(replace(wall, x=wall.x - centre), run.length, run.fineness)
