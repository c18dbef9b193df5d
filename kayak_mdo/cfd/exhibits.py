"""What a result shows of a set of runs: the forces beside the fast model's, and pictures of the flow."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from kayak_mdo.cfd.grid_study import convergence
from kayak_mdo.cfd.likely import likely_drag
from kayak_mdo.cfd.runs import DOUBLE_BODY, RIGID_BODY, Outcome, Run
from kayak_mdo.core.dual import Array
from kayak_mdo.core.exhibits import Axis, Chart, Exhibit, Likely, Note, Reading, Series, Shading, Table
from kayak_mdo.core.fluids import DENSITY, SPEED, VISCOSITY
from kayak_mdo.core.units import show
from kayak_mdo.core.variable import Variable
from kayak_mdo.craft.drag import DragCurve, drag_steps
from kayak_mdo.craft.wiring.sums import RESISTANCE
from kayak_mdo.hull.variables import DISPLACEMENT
from kayak_mdo.resistance.calibrated import SINKAGE, TRIM
from kayak_mdo.resistance.friction import FORM_FACTOR

FRICTION = Variable("resistance:friction", "N", "Shear stress of the water on the hull")
PRESSURE = Variable("resistance:pressure", "N", "Pressure of the water on the hull, waves included")
FAST = Variable("cfd:fast_model", "N", "The fast model's figure for the same resistance")
FROUDE = Variable("cfd:froude", None, "Froude number, on the waterline at rest")
WETTED = Variable("cfd:wetted_area", "m**2", "Wetted area under way")
UNCERTAINTY = Variable(
    "cfd:grid_uncertainty", "N", "How far the resistance may be from an endlessly fine mesh's"
)
MOTIONS = (
    Variable("cfd:surge", "m", "Distance crept ahead since the hull was let go"),
    Variable("cfd:sway", "m", "Distance moved to port"),
    Variable("cfd:roll", "deg", "Heel to starboard"),
    Variable("cfd:yaw", "deg", "Heading to port"),
)
_SPEED, _ALONG, _ACROSS = (
    Axis("Speed", "m/s"),
    "Forward of the centre of buoyancy",
    Axis("Off the centreline", "m"),
)


def speed_exhibits(runs: Sequence[Run], outcomes: Sequence[Outcome], drag: str) -> Iterator[Exhibit]:
    """One hull's runs, at rising speeds. `drag` names the fast model. A failed run gives no number."""
    viscous_only, speeds = runs[0].method == DOUBLE_BODY, np.array([run.speed for run in runs])

    def column(name: str) -> Array:
        return np.array([np.nan if one.fault else one.values[name] for one in outcomes])

    total, fast = column("friction") + column("pressure"), _fast_model(runs[0], drag)
    beside = fast.without_waves(speeds) if viscous_only else fast.total(speeds)
    found = {
        SPEED: speeds,
        FROUDE: np.array([run.froude for run in runs]),
        FRICTION: column("friction"),
        PRESSURE: column("pressure"),
        RESISTANCE.but(description="Resistance of the water, by CFD, with no air drag"): total,
        FAST: beside,
        WETTED: column("wetted_area"),
    }
    if viscous_only:
        others = {FORM_FACTOR: total / column("plate_friction") - 1}
        headings = [Axis("Form factor k")]
    else:
        others = {SINKAGE: column("sinkage"), TRIM: np.degrees(column("trim"))}
        headings = [Axis("Sinkage", "m"), Axis("Trim", "deg")]
    for variable in MOTIONS:
        if (name := variable.name.removeprefix("cfd:")) in runs[0].free:
            others[variable] = np.degrees(column(name)) if variable.unit == "deg" else column(name)
            headings.append(Axis(name.capitalize(), variable.unit))
    yield from (Reading(variable, values) for variable, values in (found | others).items())
    low, high = np.transpose([likely_drag(*pair) for pair in zip(runs, outcomes, strict=True)])
    yield Likely(RESISTANCE.name, low, high)

    what = "Viscous resistance" if viscous_only else "Resistance"
    gaps = [None if np.isnan(gap) else f"{gap:+.1%}" for gap in beside / total - 1]
    forces = [
        Axis(words, "N")
        for words in ("CFD", "Likely from", "Likely to", "Friction", "Pressure", "Fast model")
    ]
    columns = [speeds, found[FROUDE], total, low, high, found[FRICTION], found[PRESSURE], beside, gaps]
    columns += others.values()
    yield Table(
        f"{what} by CFD, beside the fast model",
        [_SPEED, Axis("Froude number"), *forces, Axis("Fast against CFD"), *headings],
        [
            [None if cell is not None and cell != cell else cell for cell in row]
            for row in zip(*columns, strict=True)
        ],
        "Computed, not measured. The likely range is from CFD's errors against towed models. Neither figure "
        "has any air drag. "
        + (
            "There are no waves here. k is against a flat plate in like cells."
            if viscous_only
            else _attitude_words(runs[0])
        ),
    )
    span = np.linspace(0.7 * speeds[0], 1.1 * speeds[-1], 40)
    curve = fast.without_waves(span) if viscous_only else fast.total(span)
    series = [Series(f"Fast model ({drag})", span, curve), Series("CFD", speeds, total, "points")]
    yield Chart("resistance", f"{what} of the water", _SPEED, Axis(what, "N"), series)
    for sentence in () if viscous_only else fast.review("warnings", speeds.tolist()):
        yield Note(f"Of the fast model: {sentence}")
    for run, outcome in zip(runs, outcomes, strict=True):
        yield from _pictures(run, outcome)


def _attitude_words(run: Run) -> str:
    return (
        f"The hull was free in {', '.join(run.free)}."
        if run.free
        else "The hull was held as it floats at rest."
    )


def _fast_model(run: Run, drag: str) -> DragCurve:
    load = {DISPLACEMENT.name: run.mass, DENSITY.name: run.density, VISCOSITY.name: run.viscosity}
    return DragCurve(drag_steps(run.hull, drag, (), (), {}), run.hull, load | {"air:density": 0.0})


def _pictures(run: Run, outcome: Outcome) -> Iterator[Chart]:
    at, tag = f"at {show(run.speed, 'm/s', 3)}", f"{run.speed:.2f}".replace(".", "_")
    along = Axis("Forward of mid-length" if run.method == DOUBLE_BODY else _ALONG, "m")
    if grid := outcome.pictures.get("waves"):
        shading = _both_sides(grid, Axis("Height", "m"))
        note = "The port side, mirrored. The waves fade too soon astern, and the finest ripples are noise."
        yield Chart(f"waves_{tag}", f"Waves {at}", along, _ACROSS, [], note, True, shading=shading)
    if grid := outcome.pictures.get("pressure"):
        shading = _both_sides(grid, Axis("Pressure coefficient"))
        note = "The wet hull from below. Pressure above that of still water, over ½ρU²."
        yield Chart(
            f"pressure_{tag}", f"Pressure on the hull {at}", along, _ACROSS, [], note, True, shading=shading
        )
    if not (history := outcome.history):
        return
    clock = Axis("Iteration") if "steps" in history else Axis("Distance towed, in lengths of the hull")
    # The first samples hold the shock of the sudden start, and would flatten the rest.
    times, friction, pressure = (
        np.array(history[name][4:]) for name in (next(iter(history)), "friction", "pressure")
    )
    series = [
        Series("Total", times, friction + pressure),
        Series("Friction", times, friction),
        Series("Pressure", times, pressure),
    ]
    note = (
        f"No answer: {outcome.fault}."
        if outcome.fault
        else f"Its last three parts agree to {outcome.values['unsteadiness']:.2%}."
    )
    if (air := outcome.values.get("trapped_air", 0.0)) > 0.005:
        note += f" The answer adds back the {air:.0%} of the friction that smeared air took away."
    yield Chart(f"convergence_{tag}", f"Convergence {at}", clock, Axis("Resistance", "N"), series, note)
    if run.method == RIGID_BODY:
        angles = {"Trim": "trim", **{name.capitalize(): name for name in ("roll", "yaw") if name in run.free}}
        series = [
            Series(words, times, np.degrees(history[name][4:]))
            for words, name in angles.items()
            if name in history
        ]
        note = "The hull is held for three of its lengths, and then let go."
        yield Chart(f"motion_{tag}", f"Motion {at}", clock, Axis("Angle", "deg"), series, note)


def _both_sides(grid: dict[str, Any], axis: Axis) -> Shading:
    y, rows = grid["y"], grid["values"]
    return Shading(axis, grid["x"], [*(-value for value in y[:0:-1]), *y], [*rows[:0:-1], *rows])


def grid_exhibits(speeds: Sequence[float], outcomes: Sequence[Sequence[Outcome]]) -> Iterator[Exhibit]:
    """`outcomes` has the coarse, the medium and the fine one for each speed."""
    rows, doubts = [], []
    for speed, three in zip(speeds, outcomes, strict=True):
        drags = [None if one.fault else one.drag for one in three]
        found = None if None in drags else convergence(*(one.drag for one in three))
        doubts.append(found and found.uncertainty)
        rows.append(
            [speed, *drags, *((found.order, found.extrapolated, found.uncertainty) if found else [None] * 3)]
        )
    yield Reading(UNCERTAINTY, doubts)
    meshes = [Axis(words, "N") for words in ("Coarse", "Medium", "Fine")]
    yield Table(
        "Grid study",
        [_SPEED, *meshes, Axis("Order"), Axis("Extrapolated", "N"), Axis("Uncertainty", "N")],
        rows,
        "The result is the fine mesh's. There is an order only where the three close in from one side.",
    )


def run_table(runs: Sequence[Run], outcomes: Sequence[Outcome]) -> Table:
    rows = [
        [
            f"cases/{run.name}",
            one.mesher or None,
            f"{one.cells:,}" if one.cells else None,
            f"{one.seconds:.0f}",
            one.fault or "settled",
        ]
        for run, one in zip(runs, outcomes, strict=True)
    ]
    headings = [Axis(words) for words in ("Folder", "Mesh", "Cells", "CPU seconds", "Outcome")]
    return Table("OpenFOAM's runs", headings, rows, "Open case.foam in any of these folders with ParaView.")
