"""Tow a hull through water under air, until its drag, sinkage and trim settle.

The hull is held still for a stretch, then moved by the force and moment that are left over, divided by its
hydrostatic stiffness. The mesh bends to follow. That costs no more than a fixed hull does.
"""

import shutil
from dataclasses import astuple
from pathlib import Path
from typing import Any

import numpy as np

from kayak_mdo.cfd import pictures
from kayak_mdo.cfd.foam.dictionaries import SAMPLE_STEPS, write_free_surface, write_free_surface_solution
from kayak_mdo.cfd.foam.files import PolyMesh, read_points, replace_points
from kayak_mdo.cfd.foam.openfoam import Diverged, OpenFoam
from kayak_mdo.cfd.foam.segments import Loads, SolverSegments, unsteadiness
from kayak_mdo.cfd.meshing.choice import build_mesh
from kayak_mdo.cfd.meshing.geometry import Attitude
from kayak_mdo.cfd.meshing.spacing import WAVE_CELL
from kayak_mdo.cfd.runs import Outcome, Run
from kayak_mdo.core.dual import Array, smooth_step
from kayak_mdo.core.fluids import GRAVITY
from kayak_mdo.resistance.calibration import FITTED, running_sinkage, running_trim

LEAST_STRETCHES, USUAL_STRETCHES, MOST_STRETCHES = 6, 7, 20
"""In one stretch the water moves about one length of the hull."""
JUDGED_STRETCHES = 3
STEADY_DRAG = 0.02
"""The mean drags of the last stretches must lie within this share of each other. Their mean is the answer."""
CRUISE, CRUISE_STRETCHES, STEADY_CRUISE = 0.295, 4, 0.01
"""The sudden start leaves a wave that passes every 8π·Fn² lengths. Below this Froude number it sways the drag
by up to a quarter, and does not die away. So the answer there is a tapered mean over this many stretches,
which must have held within this share for the last three."""
BALANCED = 5e-4
"""Neither end of the hull may want to move by more than this share of the length."""
_RELAXATION, _CRUISE_RELAXATION = 0.7, 0.25
"""The share of each move that is made. At a cruise, a larger step would keep the wave of the start alive."""
_MOST_BEND = 0.02
"""If an end of the hull moves by more than this share of the length, it gets a new mesh."""
_MOST_MESHES = 5
_MOST_CARE = 3
_DRY = 1e-3
_MOST_FIRST_TRIM, _MOST_WEIGHT_TRIM = 0.07, 0.05
"""In radians: the most that the first mesh is trimmed for the hull's speed, and for its centre of gravity."""
_PLANING_BEGINS, _PLANING_RISE, _PLANING_TRIM = 0.75, 0.55, 0.09
"""From this Froude number to twice it, a hull rises by about half of its draft and trims to 5° (0.09 rad)."""


def time_step(run: Run) -> float:
    """Short enough for the flow to cross about one cell, and for the shortest gravity wave to be stable."""
    crossing = 0.012 * run.length / run.speed / run.fineness
    return float(f"{min(crossing, 0.032 * np.sqrt(run.length / GRAVITY / run.fineness)):.3g}")


def stretch_steps(run: Run) -> int:
    return SAMPLE_STEPS * int(np.ceil(run.length / run.speed / time_step(run) / SAMPLE_STEPS))


def first_attitude(run: Run) -> Attitude:
    """A start, from the drag model's fit to the Delft yachts. The answer does not depend on it."""
    at_rest = run.at_rest
    speed = run.speed / max(run.froude, 1.0)  # The fit is not carried beyond a Froude number of 1.
    sinkage = running_sinkage(speed, run.length, at_rest.volume, FITTED)
    trim = np.radians(running_trim(speed, run.length, at_rest.waterline_beam, at_rest.volume, FITTED))
    by_weight = centre_of_gravity(run, Attitude())[0] / at_rest.longitudinal_bm
    trim = min(trim, _MOST_FIRST_TRIM) - np.clip(by_weight, -_MOST_WEIGHT_TRIM, _MOST_WEIGHT_TRIM)
    planing = np.clip(run.froude / _PLANING_BEGINS - 1, 0, 1)
    sinkage += planing * (_PLANING_RISE * (run.hull.z.min() - run.waterline) - sinkage)
    trim += planing * (_PLANING_TRIM - trim)
    return Attitude(
        float(sinkage) if "heave" in run.free else 0.0, float(trim) if "pitch" in run.free else 0.0
    )


def centre_of_gravity(run: Run, attitude: Attitude) -> Array:
    height = 0.0 if run.cg_height is None else run.cg_height - run.waterline
    forward = 0.0 if run.cg_position is None else run.cg_position - run.at_rest.lcb
    return attitude.place(np.array([forward, 0.0, height], dtype=float))


def set_up(segments: SolverSegments, attitude: Attitude) -> None:
    """Mesh the hull at this attitude, in still water that moves at the hull's speed."""
    run, case = segments.run, segments.case
    segments.clear()
    # Waves grow with the speed and with the hull's bulk.
    bulk = np.sqrt(run.at_rest.greatest_section) / run.length
    wave_height = run.length * float(np.clip(0.8 * bulk * run.froude, 0.014, 0.035))
    segments.state.notes["mesher"] = build_mesh(segments.foam, run, case, attitude, wave_height)
    write_free_surface(case, run.speed, run.density, run.viscosity)
    segments.foam.run(case, "setFields")


def tow_free_surface(foam: OpenFoam, run: Run, case: Path) -> Outcome:
    segments = SolverSegments(foam, run, case, "interFoam", USUAL_STRETCHES * stretch_steps(run))
    if fault := settle(segments):
        planing = ". For a planing hull, use --method rigid-body" if run.froude > 1 else ""
        return segments.outcome(fault + planing)
    samples = stretch_steps(run) // SAMPLE_STEPS
    if run.froude >= CRUISE:
        return settled_outcome(segments, JUDGED_STRETCHES * samples)
    outcome = settled_outcome(segments, CRUISE_STRETCHES * samples, tapered=True)
    outcome.values["unsteadiness"] = _drag_unsteadiness(segments)
    return outcome


def settle(segments: SolverSegments, enough: int | None = None) -> str:
    """Go on until the flow is steady and the hull in balance, or for `enough` stretches. Say what failed."""
    run, case, steps = segments.run, segments.case, stretch_steps(segments.run)
    notes, cruising = segments.state.notes, run.froude < CRUISE
    steady, relaxation = (STEADY_CRUISE, _CRUISE_RELAXATION) if cruising else (STEADY_DRAG, _RELAXATION)
    notes.setdefault("meshed_at", [astuple(first_attitude(run))])
    points = case / "constant" / "polyMesh" / "points"
    while not (notes.get("settled") or (enough and segments.state.step >= enough * steps)):
        if segments.state.step >= MOST_STRETCHES * steps:
            return f"it had not settled after {MOST_STRETCHES} lengths of the hull"
        meshed = Attitude(*notes["meshed_at"][-1])
        if not segments.state.step:
            set_up(segments, meshed)
            shutil.copy(points, case / "constant" / "unbent_points")
            notes["attitude"] = astuple(meshed)
        attitude = Attitude(*notes["attitude"])
        replace_points(points, _bent(run, read_points(case / "constant" / "unbent_points"), meshed, attitude))
        loads = advance_with_care(segments)
        record(segments, loads, attitude.sinkage, attitude.trim)
        notes["held_at"] = astuple(attitude)
        move = _move_to_balance(run, loads, attitude)
        # At a cruise the wave of the start sways each stretch's lift too, so several are judged together.
        notes["moves"] = [*notes.get("moves", []), move.tolist()][-CRUISE_STRETCHES if cruising else -1 :]
        notes["settled"] = bool(
            segments.state.step >= LEAST_STRETCHES * steps
            and _drag_unsteadiness(segments) < steady
            and _travel(run, np.mean(notes["moves"], axis=0)) < BALANCED
        )
        # The first stretch holds the splash of the sudden start.
        if segments.state.step > steps:
            notes["attitude"] = (np.array(astuple(attitude)) + relaxation * move).tolist()
        if (
            not notes["settled"]
            and _travel(run, np.subtract(notes["attitude"], astuple(meshed))) > _MOST_BEND
        ):
            if len(notes["meshed_at"]) == _MOST_MESHES:
                return "the hull found no steady attitude"
            notes["meshed_at"].append(notes["attitude"])
            segments.state.step = 0
        segments.save()
    return ""


def _drag_unsteadiness(segments: SolverSegments) -> float:
    """How far apart the mean drags at the ends of the last stretches lie, as a share of the drag."""
    samples = stretch_steps(segments.run) // SAMPLE_STEPS
    drag = np.add(segments.state.history["friction"], segments.state.history["pressure"])
    if segments.run.froude >= CRUISE:
        return unsteadiness(drag[-JUDGED_STRETCHES * samples :])
    window, ends = CRUISE_STRETCHES * samples, len(drag) - samples * np.arange(JUDGED_STRETCHES)
    if ends[-1] < window:
        return np.inf
    means = [np.average(drag[end - window : end], weights=np.hanning(window)) for end in ends]
    return float(np.ptp(means) / abs(means[0]))


def record(segments: SolverSegments, loads: Loads, sinkage: Any, trim: Any, **motions: Array) -> None:
    run, air = segments.run, air_drag(segments)
    copies = 1 if run.both_sides else 2
    segments.record(
        lengths=loads.times * run.speed / run.length,
        friction=-copies * loads.friction[:, 0],
        pressure=-copies * loads.pressure[:, 0] - air,
        air=air,
        sinkage=sinkage,
        trim=trim,
        **motions,
    )


def advance_with_care(segments: SolverSegments) -> Loads:
    """One stretch. If the flow blows up, take it again with shorter steps, and keep to those."""
    run, notes = segments.run, segments.state.notes
    while True:
        parts = notes.setdefault("parts", 1)
        write_free_surface_solution(segments.case, correctors=min(parts, 2))
        try:
            return segments.advance(stretch_steps(run), time_step(run), parts)
        except Diverged:
            if parts == _MOST_CARE:
                raise
            notes["parts"] += 1


def settled_outcome(segments: SolverSegments, judged: int, tapered: bool = False) -> Outcome:
    """The means of the last `judged` samples, and pictures of the last fields."""
    names = [name for name in segments.state.history if name != "lengths"]
    weights = np.hanning(judged) if tapered else None
    values = {name: float(np.average(segments.recent(name, judged), weights=weights)) for name in names}
    values["unsteadiness"] = unsteadiness(
        segments.recent("friction", judged) + segments.recent("pressure", judged)
    )
    mesh = PolyMesh.read(segments.case, segments.times()[-1])
    water = segments.field("alpha.water")
    values["wetted_area"], values["trapped_air"] = _wetting(segments, mesh, water)
    values["friction"] /= 1 - values["trapped_air"]
    attitude = Attitude(*(segments.state.history[name][-1] for name in ("sinkage", "trim")))
    values["over_sheer"] = pictures.over_sheer(segments.run, mesh, water, attitude)
    drawn = {
        "pressure": pictures.hull_pressure(segments.run, mesh, segments.field("p_rgh"), water),
        "waves": pictures.wave_heights(segments.run, mesh, water),
    }
    return segments.outcome(values=values, pictures=drawn, cells=mesh.cells)


def _wetting(segments: SolverSegments, mesh: PolyMesh, water: Array) -> tuple[float, float]:
    """The area under water, and the share of air in the cells on it.

    A bow that meets the water at a low angle drags the smeared surface under the hull. That air is an error
    of the mesh, and takes its share of the friction away. A face is under water if it bears a cell's depth.
    """
    run, hull = segments.run, mesh.patches["hull"]
    cells, areas = mesh.owner[hull], np.linalg.norm(mesh.face_areas[hull], axis=1)
    one_cell = run.density * GRAVITY * WAVE_CELL * run.length / run.fineness
    wet = water[cells].clip(0, 1)
    under_water = areas @ np.where(segments.field("p")[cells] > one_cell, 1.0, wet)
    return float(mesh.copies * under_water), float(1 - areas @ wet / under_water)


def air_drag(segments: SolverSegments) -> float:
    """The air's pressure on the dry faces of the hull. Their walls reach the tank's lid, so it is
    no real boat's, and is taken out."""
    mesh = PolyMesh.read(segments.case, segments.times()[-1])
    cells, areas = mesh.owner[mesh.patches["hull"]], mesh.face_areas[mesh.patches["hull"]]
    dry = segments.field("alpha.water")[cells] < _DRY
    return float(-mesh.copies * (segments.field("p_rgh")[cells] * areas[:, 0])[dry].sum())


def _move_to_balance(run: Run, loads: Loads, attitude: Attitude) -> Array:
    """The further sinkage and trim that would balance a stretch, in still water.

    Only its second half counts, once the last move has died away; but at a cruise all of it does.
    """
    late = slice(0 if run.froude < CRUISE else len(loads.times) // 2, None)
    copies = 1 if run.both_sides else 2
    force = copies * (loads.pressure + loads.friction)[late].mean(axis=0)
    moment = copies * loads.moment[late].mean(axis=0) - np.cross(centre_of_gravity(run, attitude), force)
    rest = run.at_rest
    area, arm = rest.waterplane_area, rest.lcf - rest.lcb
    inertia = rest.longitudinal_bm * rest.volume + area * arm**2
    stiffness = run.density * GRAVITY * np.array([[area, -area * arm], [-area * arm, inertia]], dtype=float)
    excess = np.array([run.mass * GRAVITY - force[2], -moment[1]])
    free, move = np.array(["heave" in run.free, "pitch" in run.free]), np.zeros(2)
    move[free] = np.linalg.solve(stiffness[free][:, free], excess[free])
    return move


def _travel(run: Run, move: Array) -> float:
    """How far a change of sinkage and trim moves the ends, as a share of the length."""
    return float(abs(move[0]) / run.length + abs(move[1]) / 2)


def _bent(run: Run, points: Array, meshed: Attitude, attitude: Attitude) -> Array:
    """The mesh, moved with the hull close to it, and not at all a third of a length away."""
    stern, keel = -run.at_rest.lcb, run.hull.z.min() - run.waterline - 0.05 * run.length
    nearest = points.clip(
        [stern, -run.hull.beam / 2, keel], [stern + run.hull.length, run.hull.beam / 2, np.inf]
    )
    share = smooth_step(np.linalg.norm(points - nearest, axis=1), run.length / 3, 0.0)
    return points + share[:, None] * (attitude.place(meshed.undo(points)) - points)
