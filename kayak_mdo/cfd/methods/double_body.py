"""Steady flow round the wet hull under a flat lid: friction, form factor, and forces in a drift or a turn."""

from pathlib import Path

import numpy as np

from kayak_mdo.cfd import pictures
from kayak_mdo.cfd.foam.dictionaries import SAMPLE_STEPS, write_double_body
from kayak_mdo.cfd.foam.files import PolyMesh
from kayak_mdo.cfd.foam.openfoam import OpenFoam
from kayak_mdo.cfd.foam.segments import SolverSegments, unsteadiness
from kayak_mdo.cfd.meshing.choice import build_mesh
from kayak_mdo.cfd.meshing.geometry import Attitude
from kayak_mdo.cfd.methods.plate import plate_friction
from kayak_mdo.cfd.runs import Outcome, Run

STRETCH, USUAL_STEPS, MOST_STEPS = 45, 135, 900
STEADY = 0.005
"""Within the last stretch, the drag and the yaw moment may wander by this share."""


def tow_double_body(foam: OpenFoam, run: Run, case: Path) -> Outcome:
    segments = SolverSegments(foam, run, case, "simpleFoam", USUAL_STEPS)
    whole = run.both_sides
    if not segments.state.step:
        segments.clear()
        segments.state.notes["mesher"] = build_mesh(foam, run, case, Attitude(), None)
        surge, sway = run.speed * np.cos(run.drift), run.speed * np.sin(run.drift)
        write_double_body(case, surge, run.viscosity, sway, run.yaw_rate)
    samples, copies = STRETCH // SAMPLE_STEPS, 1 if whole else 2
    while not (segments.state.step > STRETCH and _unsteadiness(segments, samples) < STEADY):
        if segments.state.step >= MOST_STEPS:
            return segments.outcome(f"it had not settled after {MOST_STEPS} iterations")
        loads = segments.advance(STRETCH)
        segments.record(
            steps=loads.times,
            friction=-copies * loads.friction[:, 0],
            pressure=-copies * loads.pressure[:, 0],
        )
        if whole:
            segments.record(side_force=(loads.friction + loads.pressure)[:, 1], yaw_moment=loads.moment[:, 2])
        segments.save()
    names = [name for name in segments.state.history if name != "steps"]
    values = {name: float(segments.recent(name, samples // 3).mean()) for name in names}
    values["unsteadiness"] = _unsteadiness(segments, samples)
    mesh = PolyMesh.read(case)
    values["wetted_area"] = float(
        copies * np.linalg.norm(mesh.face_areas[mesh.patches["hull"]], axis=1).sum()
    )
    if not whole and run.fittings is None:
        dynamic = 0.5 * run.density * run.speed**2 * run.at_rest.wetted_area
        values["plate_friction"] = float(dynamic * plate_friction(foam, run, case / "plate"))
    drawn = {"pressure": pictures.hull_pressure(run, mesh, run.density * segments.field("p"))}
    return segments.outcome(values=values, pictures=drawn, cells=mesh.cells)


def _unsteadiness(segments: SolverSegments, samples: int) -> float:
    drag = segments.recent("friction", samples) + segments.recent("pressure", samples)
    if "yaw_moment" not in segments.state.history:
        return unsteadiness(drag)
    moment = segments.recent("yaw_moment", samples)
    # A moment near zero is judged against that of the drag on a short arm.
    scale = max(abs(moment.mean()), 0.05 * segments.run.length * abs(drag.mean()))
    return max(unsteadiness(drag), unsteadiness(moment, scale))
