"""A hull's figures against draft and against speed, as tables and charts."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from kayak_mdo.core.component import NoSolution
from kayak_mdo.core.dual import Array
from kayak_mdo.core.exhibits import Axis, Chart, Exhibit, Likely, Reading, Series, Table
from kayak_mdo.core.fluids import GRAVITY, SPEED
from kayak_mdo.core.units import show
from kayak_mdo.core.variable import Variable
from kayak_mdo.craft.drag import DragCurve, drawn_terms, likely_band, likely_range
from kayak_mdo.craft.wiring.sums import RESISTANCE
from kayak_mdo.hull.hydrostatics import hydrostatics
from kayak_mdo.hull.integrals.sections import WetSections, station_weights
from kayak_mdo.hull.surface import Hull
from kayak_mdo.hull.variables import WATERLINE_BEAM, WATERLINE_LENGTH
from kayak_mdo.resistance.calibrated import SINKAGE, TRIM
from kayak_mdo.resistance.kaper import outside_kaper
from kayak_mdo.resistance.panel.offsets import Job, tow_or_refusal
from kayak_mdo.resistance.panel.towing import LEAST_FROUDE
from kayak_mdo.resistance.regimes import regime_speeds, speed_regime
from kayak_mdo.resistance.thin_ship.free_waves import DEEP
from kayak_mdo.resistance.thin_ship.waves import WATER_DEPTH
from kayak_mdo.study.parallel.executor import Executor

POWER = Variable("effective_power", "W", "Resistance times speed")
USUAL_FROUDE = 0.7
"""A K1 races at about this, so a curve need go no further unless it is asked to."""


def round_steps(top: float, most: int) -> Array:
    """Up to `most` multiples of a round step, none of them above `top`."""
    steps = 10 ** np.floor(np.log10(top / most)) * np.array([1, 2, 2.5, 5, 10])
    step = steps[steps >= top / most * (1 - 1e-9)][0]
    return np.round(step * np.arange(1, top / step + 1e-9), 12)


def usual_speeds(length: float, beam: float) -> list[float]:
    """Round speeds over the range in which the displacement model holds for this waterline."""
    top = min(regime_speeds(length, beam)[0], USUAL_FROUDE * np.sqrt(GRAVITY * length))
    return [float(speed) for speed in round_steps(top, 15) if speed >= max(top / 7, SPEED.valid[0])]


def draft_exhibits(hull: Hull, density: float, mass: float) -> Iterator[Exhibit]:
    """Level hydrostatics from the keel to the lowest point of the sheer."""
    drafts = round_steps(hull.depth * (1 - 1e-3), 15)
    rows = []
    for draft in [*drafts, hull.depth]:
        # A plate keel or a skeg displaces nothing, and has no centres to list.
        if WetSections(hull.y, hull.z - draft).area.max() > 0:
            h = hydrostatics(hull, draft)
            sizes = [h.wetted_area, h.waterline_length, h.waterline_beam]
            centres = [h.kb, h.kb + h.bm, h.lcb, h.lcf]
            loads = [density * h.volume, density * h.waterplane_area / 100]
            rows.append([draft, *loads, *sizes, *centres, h.block_coefficient, h.prismatic_coefficient])
    columns = [
        *(Axis("Draft", "m"), Axis("Mass", "kg"), Axis("To sink", "kg/cm"), Axis("Wetted", "m**2")),
        *(Axis(label, "m") for label in ("LWL", "BWL", "KB", "KM", "LCB", "LCF")),
        *(Axis("Cb"), Axis("Cp")),
    ]
    note = "Level trim. LCB and LCF are forward of the stern. In the last row the water is at the sheer."
    yield Table("Hydrostatics against draft", columns, rows, note, brief=0)
    levels, weights = np.linspace(0.0, hull.depth, 41), station_weights(hull.x)[0]
    masses = [2 * density * weights @ WetSections(hull.y, hull.z - level).area for level in levels]
    series = [
        Series("Displacement", levels, masses),
        Series("This load", [0, hull.depth], [mass, mass], "dashed"),
    ]
    yield Chart("hydrostatics", "Displacement against draft", columns[0], Axis("Displacement", "kg"), series)


def drag_exhibits(drag: DragCurve, speeds: Sequence[float], kaper: DragCurve | None) -> Iterator[Exhibit]:
    """The resistances at these speeds as lists and as a table, and the chart "resistance".

    `kaper` is a second opinion, which is shown at the speeds that it covers.
    """
    found, forces, declared = drag.at(speeds), drag.forces(speeds), drag.steps.outputs
    total, power = found[RESISTANCE.name], found[RESISTANCE.name] * speeds
    attitude = [name for name in (SINKAGE.name, TRIM.name) if name in found]
    yield Reading(SPEED, speeds)
    yield from (Reading(declared[name], found[name]) for name in (*forces, RESISTANCE.name, *attitude))
    yield Reading(POWER, power)

    shown: list[tuple[Axis, Any]] = [
        (Axis(label, "N"), force.round(3)) for label, force in drawn_terms(forces).items()
    ]
    shown.append((Axis("Total", "N"), total))
    if ends := likely_range(drag.steps.parts, drag.values, speeds, forces):
        yield Likely(RESISTANCE.name, *ends)
        yield Likely(POWER.name, ends[0] * speeds, ends[1] * speeds)
        shown += [(Axis("Likely from", "N"), ends[0]), (Axis("Likely to", "N"), ends[1])]
    if any(quoted := _where_in_range(kaper, speeds)):
        shown.append((Axis("KAPER", "N"), quoted))
    shown.append((Axis("Power", "W"), power))
    yield Table(
        "Resistance",
        [Axis("Speed", "m/s"), *(axis for axis, _ in shown)],
        [list(row) for row in zip(speeds, *(column for _, column in shown), strict=True)],
        note="Power is what the hull takes; a paddler or a motor must give more."
        + (" The likely range widens at speeds where nothing checks the model." if ends else ""),
    )
    waterline = drag.values[WATERLINE_LENGTH.name], drag.values[WATERLINE_BEAM.name]
    regimes = [speed_regime(speed, *waterline) for speed in speeds]
    running = [Axis(name.rpartition("_")[2].capitalize(), declared[name].unit) for name in attitude]
    yield Table(
        "Under way",
        [Axis("Speed", "m/s"), Axis("Froude"), *running, Axis("Regime")],
        [
            [speeds[row], regime.froude, *(round(found[name][row], 4) for name in attitude), regime.name]
            for row, regime in enumerate(regimes)
        ],
        note="Sinkage is downwards, and trim is with the bow up, both from rest." if attitude else "",
        brief=0,
    )
    yield _resistance_chart(drag, speeds, kaper)


def towed_speeds(
    drag: DragCurve, speeds: Sequence[float], executor: Executor
) -> tuple[list[float], list[str]]:
    """Make any tows that are needed. Gives the speeds that have an answer, and why the rest have none."""
    if not (method := drag.panel_method):
        return list(speeds), []

    def tow_all(jobs: Sequence[Job]) -> list[Any]:
        done = dict(executor.map(_tow, None, jobs))
        return [done[index] for index in range(len(jobs))]

    offsets = method.offsets(drag.values)
    offsets.choose([speed / offsets.wave_speed for speed in speeds], tow_all)
    refusals = [method.refusal(drag.values, speed) for speed in speeds]
    answered = [speed for speed, refusal in zip(speeds, refusals, strict=True) if not refusal]
    # Speeds under those that are towed have only the calibrated model's figures, which were not asked for.
    if any(refusals) and max(answered, default=0.0) < LEAST_FROUDE * offsets.wave_speed:
        raise NoSolution(next(filter(None, refusals)))
    return answered, list(dict.fromkeys(filter(None, refusals)))


def _tow(_: object, job: Job) -> Any:
    return tow_or_refusal(job)


def with_gaps(
    exhibits: Iterable[Exhibit], answered: Sequence[float], speeds: Sequence[float]
) -> Iterator[Exhibit]:
    """Those of `drag_exhibits`, with NaN in each list for the speeds that have no answer."""

    def spread(values: Any) -> list[float]:
        found = dict(zip(answered, values, strict=True))
        return [found.get(speed, np.nan) for speed in speeds]

    for one in exhibits:
        if isinstance(one, Reading):
            yield Reading(one.variable, speeds if one.variable is SPEED else spread(one.value))
        else:
            yield Likely(one.name, spread(one.low), spread(one.high)) if isinstance(one, Likely) else one


def _where_in_range(kaper: DragCurve | None, speeds: Sequence[float]) -> list[float | None]:
    if kaper is None:
        return []
    covered = [not any(outside_kaper(kaper.values, speed)) for speed in speeds]
    totals = iter(kaper.total(np.compress(covered, speeds)) if any(covered) else ())
    return [next(totals) if is_covered else None for is_covered in covered]


def _resistance_chart(drag: DragCurve, speeds: Sequence[float], kaper: DragCurve | None) -> Chart:
    drawn = (max(speeds) * np.linspace(0.05, 1.0, 96)).tolist()
    forces, quoted = drag.forces(drawn), _where_in_range(kaper, drawn)
    depth = drag.values.get(WATER_DEPTH.name, DEEP)
    return Chart(
        "resistance",
        "Resistance",
        Axis("Speed", "m/s", (0, 1.02 * drawn[-1])),
        Axis("Resistance", "N"),
        [
            *(Series(label, drawn, part, "stacked") for label, part in drawn_terms(forces).items()),
            Series("Total", speeds, drag.total(speeds), "points"),
            *([Series("KAPER", drawn, quoted, "dashed")] if any(quoted) else []),
            *likely_band(drag.steps.parts, drag.values, drawn, forces),
        ],
        note="In deep, calm water." if depth >= DEEP else f"In calm water, {show(depth, 'm', 3)} deep.",
    )
