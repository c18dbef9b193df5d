"""Let a hull go, in any of its six motions, and follow it in time with OpenFOAM's rigid-body solver.

The hull is first held for a few lengths, as in a free-surface run, since a sudden start would throw it.
Nothing damps it but the water, so a hull that porpoises, heels over or veers does not settle.
"""

import re
from pathlib import Path

import numpy as np

from kayak_mdo.cfd.foam.dictionaries import SAMPLE_STEPS
from kayak_mdo.cfd.foam.files import uniform, write_dictionary
from kayak_mdo.cfd.foam.openfoam import OpenFoam
from kayak_mdo.cfd.foam.segments import SolverSegments, unsteadiness
from kayak_mdo.cfd.meshing.geometry import Attitude
from kayak_mdo.cfd.methods import free_surface
from kayak_mdo.cfd.runs import Outcome, Run
from kayak_mdo.core.dual import Array

HELD_STRETCHES, LEAST_STRETCHES, MOST_STRETCHES = 3, 4, 24
STEADY_MOTION = 0.004
"""In the last stretches, no part of the hull may range over more than this share of its length."""
GYRADII = (0.35, 0.25, 0.25)
"""Assumed radii of gyration: of the beam in roll, and of the length in pitch and yaw."""
_JOINTS = {"surge": "Px", "sway": "Py", "heave": "Pz", "yaw": "Rz", "pitch": "Ry", "roll": "Rx"}
_STATE = re.compile(r"Centre of rotation: \((.*)\)\s+Orientation: \((.*)\)")


def tow_rigid_body(foam: OpenFoam, run: Run, case: Path) -> Outcome:
    steps = free_surface.stretch_steps(run)
    segments = SolverSegments(foam, run, case, "interFoam", (HELD_STRETCHES + 2 * LEAST_STRETCHES) * steps)
    notes, judged = segments.state.notes, free_surface.JUDGED_STRETCHES * steps // SAMPLE_STEPS
    if fault := free_surface.settle(segments, HELD_STRETCHES):
        return segments.outcome(f"before it was let go, {fault}")
    held = Attitude(*notes["held_at"])
    if "released" not in notes:
        _release(segments, held, steps // SAMPLE_STEPS)
        segments.save()
    while (since := (segments.state.step - notes["released"]) // steps) < LEAST_STRETCHES or not _steady(
        segments, judged
    ):
        if since >= MOST_STRETCHES:
            return segments.outcome(f"the free hull was still moving after {MOST_STRETCHES} of its lengths")
        loads = free_surface.advance_with_care(segments)
        moves = _moves(segments, held, len(loads.times))
        free_surface.record(
            segments, loads, held.sinkage - moves.pop("heave"), held.trim + moves.pop("pitch"), **moves
        )
        segments.save()
    return free_surface.settled_outcome(segments, judged)


def _release(segments: SolverSegments, held: Attitude, samples: int) -> None:
    run, share = segments.run, 1.0 if segments.run.both_sides else 0.5
    centre = free_surface.centre_of_gravity(run, held)
    roll, pitch, yaw = share * run.mass * (np.array(GYRADII) * [run.hull.beam, run.length, run.length]) ** 2
    body = {
        "type": "rigidBody",
        "parent": "root",
        "centreOfMass": (0, 0, 0),
        "mass": share * run.mass,
        "inertia": (roll, 0, 0, pitch, 0, yaw),
        "transform": f"(1 0 0 0 1 0 0 0 1) {uniform(centre).removeprefix('uniform ')}",
        "joint": {
            "type": "composite",
            "joints": [{"type": joint} for name, joint in _JOINTS.items() if name in run.free],
        },
        "patches": ["hull"],
        "innerDistance": 0.05 * run.length,
        "outerDistance": 0.6 * run.length,
    }
    drag = sum(segments.recent(name, samples).mean() for name in ("friction", "pressure", "air"))
    rope = {"type": "externalForce", "body": "hull", "location": centre, "force": (share * drag, 0, 0)}
    # The water's reaction comes a step late. That is stable only if it is eased in by the hull's share
    # of the whole moving mass.
    added_mass = run.density * np.pi / 8 * run.at_rest.waterline_beam * run.at_rest.waterplane_area
    motion = {
        "dynamicFvMesh": "dynamicMotionSolverFvMesh",
        "motionSolverLibs": ['"librigidBodyMeshMotion.so"'],
        "motionSolver": "rigidBodyMotion",
        "report": True,
        "solver": {"type": "Newmark"},
        "accelerationRelaxation": min(0.4, run.mass / (run.mass + added_mass)),
        "bodies": {"hull": body},
        "restraints": {"rope": rope} if "surge" in run.free else {},
    }
    write_dictionary(segments.case / "constant" / "dynamicMeshDict", motion)
    still = {"type": "fixedValue", "value": uniform((0, 0, 0))}
    patches = {
        '"(inlet|outlet|side|bottom|top)"': still,
        "centreplane": {"type": "symmetryPlane"},
        "hull": still | {"type": "calculated"},
    }
    field = {"dimensions": "[0 1 0 0 0 0 0]", "internalField": uniform((0, 0, 0)), "boundaryField": patches}
    write_dictionary(segments.times()[-1] / "pointDisplacement", field, "pointVectorField")
    history = segments.state.history
    history |= {name: [0.0] * len(history["lengths"]) for name in ("surge", "sway", "roll", "yaw")}
    segments.state.notes["released"] = segments.state.step


def _moves(segments: SolverSegments, held: Attitude, samples: int) -> dict[str, Array]:
    """Each motion since the release, through the last stretch, from the solver's log. Pitch is bow up."""
    every = SAMPLE_STEPS * segments.state.notes["parts"]
    states = _STATE.findall((segments.case / "log.interFoam").read_text(errors="replace"))[-samples * every :]
    numbers = np.array(
        [f"{centre} {turn}".split() for centre, turn in states[every - 1 :: every]], dtype=float
    )
    surge, sway, heave = (numbers[:, :3] - free_surface.centre_of_gravity(segments.run, held)).T
    # The rows of the orientation are the hull's own axes.
    forward, port, up = numbers[:, 3:].reshape(-1, 3, 3).transpose(1, 2, 0)
    angles = {
        "roll": np.arctan2(port[2], up[2]),
        "pitch": np.arcsin(forward[2]),
        "yaw": np.arctan2(forward[1], forward[0]),
    }
    return {"surge": surge, "sway": sway, "heave": heave, **angles}


def _steady(segments: SolverSegments, judged: int) -> bool:
    """A hull that is free in surge may creep along the tank, as long as its drag holds."""
    run = segments.run
    arms = {
        "sinkage": 1.0,
        "sway": 1.0,
        "trim": run.length / 2,
        "yaw": run.length / 2,
        "roll": run.hull.beam / 2,
    }
    travel = max(arm * np.ptp(segments.recent(name, judged)) for name, arm in arms.items())
    drag = segments.recent("friction", judged) + segments.recent("pressure", judged)
    return bool(travel < STEADY_MOTION * run.length and unsteadiness(drag) < free_surface.STEADY_DRAG)
