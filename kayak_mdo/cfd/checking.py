"""Check a hull by CFD at several speeds, and gather the runs into a result."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from kayak_mdo.cfd import exhibits
from kayak_mdo.cfd.likely import VERIFIED_FROUDE
from kayak_mdo.cfd.meshing.choice import SNAPPED
from kayak_mdo.cfd.meshing.spacing import MESHES
from kayak_mdo.cfd.methods.derivatives import captive_runs, derivative_exhibits
from kayak_mdo.cfd.runs import DOUBLE_BODY, Outcome, Run
from kayak_mdo.cfd.towing import tow_all
from kayak_mdo.core.drag import CALIBRATED
from kayak_mdo.core.errors import InputError
from kayak_mdo.core.exhibits import Attachment, Note, Reading
from kayak_mdo.core.fluids import DENSITY, VISCOSITY
from kayak_mdo.core.units import show
from kayak_mdo.hull import variables as v
from kayak_mdo.hull.transom import transom_shares
from kayak_mdo.study.parallel.executor import Executor
from kayak_mdo.study.result import Result

FROUDE_LIMITS = (0.1, 3.0)
"""Outside these, a run with waves is refused: it would take hours, and mean nothing."""
LEAST_REYNOLDS = 1e6
MOST_TRAPPED_AIR = 0.1


@dataclass(frozen=True)
class Plan:
    """`base` is the run to make at each of the speeds."""

    base: Run
    speeds: Sequence[float]
    grid_study: bool = False
    derivatives: bool = False
    drag: str = CALIBRATED

    def __post_init__(self) -> None:
        for run in self.at_speeds(self.base.mesh) if self.base.method != DOUBLE_BODY else ():
            if not FROUDE_LIMITS[0] <= run.froude <= FROUDE_LIMITS[1]:
                low, high = (show(run.speed * limit / run.froude, "m/s", 2) for limit in FROUDE_LIMITS)
                raise InputError(
                    f"The mesh cannot hold this hull's waves at {show(run.speed, 'm/s')}. Choose speeds from "
                    f"{low} to {high}, or --method double-body."
                )

    def at_speeds(self, mesh: str) -> list[Run]:
        return [replace(self.base, speed=speed, mesh=mesh) for speed in self.speeds]


def check(plan: Plan, cases: Path, executor: Executor, progress: Callable[[str], None]) -> Result:
    """The result fails if any run does, but keeps what the others found."""
    by_mesh = [plan.at_speeds(mesh) for mesh in (MESHES if plan.grid_study else [plan.base.mesh])]
    main = by_mesh[-1]
    captive = captive_runs(main[len(main) // 2]) if plan.derivatives else []
    runs = [*(run for group in by_mesh for run in group), *captive]
    outcomes = dict(zip(runs, tow_all(runs, cases, executor, progress), strict=True))

    base, answers = main[0], [outcomes[run] for run in main]
    result = Result("cfd", "evaluated", f"CFD of {base.hull.name or 'a hull'}")
    given = {v.DISPLACEMENT: base.mass, DENSITY: base.density, VISCOSITY: base.viscosity}
    at_rest = {
        v.LENGTH: base.hull.length,
        v.DRAFT: base.waterline - base.hull.z.min(),
        v.WATERLINE_LENGTH: base.length,
        v.WATERLINE_BEAM: base.at_rest.waterline_beam,
        v.WETTED_AREA: base.at_rest.wetted_area,
    }
    result.add(Reading(variable, value) for variable, value in (given | at_rest).items())
    result.inputs = [variable.name for variable in given]
    result.highlights = [variable.name for variable in (v.DISPLACEMENT, *list(at_rest)[1:])]
    result.add([Attachment("hull", base.hull.to_dict(base.waterline))])
    result.add(exhibits.speed_exhibits(main, answers, plan.drag))
    if plan.grid_study:
        by_speed = [[outcomes[run] for run in three] for three in zip(*by_mesh, strict=True)]
        result.add(exhibits.grid_exhibits(plan.speeds, by_speed))
    if captive and not any(outcomes[run].fault for run in captive):
        result.add(derivative_exhibits(captive, [outcomes[run] for run in captive]))
    result.add([exhibits.run_table(runs, list(outcomes.values()))])
    warnings = (sentence for run in main for sentence in _warnings(run, outcomes[run]))
    result.add(Note(sentence, warning=True) for sentence in dict.fromkeys(warnings))
    if faults := [f"cases/{run.name}: {one.fault}." for run, one in outcomes.items() if one.fault]:
        result.status = "failed"
        result.message = f"{len(faults)} of {len(runs)} runs gave no answer. {' '.join(faults)}"
    result.run = {
        "method": base.method,
        "mesh": base.mesh,
        "fixed": not base.free,
        "free": list(base.free),
        "air_drag": False,
        "drag": plan.drag,
        "openfoam": max(one.version for one in outcomes.values()),
        "cpu_seconds": round(sum(one.seconds for one in outcomes.values()), 1),
    }
    return result


def _warnings(run: Run, outcome: Outcome) -> Iterator[str]:
    speed = show(run.speed, "m/s", 3)
    if run.mesh == "tiny":
        yield "The tiny mesh only shows that OpenFOAM works. Its forces may be wrong by a third."
    if run.speed * run.length / run.viscosity < LEAST_REYNOLDS:
        yield f"At {speed} much of the real flow may be laminar, but CFD takes all of it to be turbulent."
    if outcome.mesher == SNAPPED:
        yield (
            "This shape needed a snapped mesh, which reads friction about 10% low, and which has not been "
            "checked against a towing tank. Try --grid-study."
        )
    if run.method == DOUBLE_BODY:
        if transom_shares(run.hull, run.waterline)[0]:
            yield "A transom stays wet under a flat lid, so this form factor holds only at a crawl."
        return
    if not VERIFIED_FROUDE[0] <= run.froude <= VERIFIED_FROUDE[1]:
        yield f"At {speed} the Froude number is {run.froude:.2f}, outside the verified 0.2 to 0.7."
    if (air := outcome.values.get("trapped_air", 0.0)) > MOST_TRAPPED_AIR:
        yield (
            f"At {speed} the mesh smears {air:.0%} of air under the hull. The friction that it took is "
            "added back, but only roughly."
        )
    if (over := outcome.values.get("over_sheer", 0.0)) > 0:
        yield f"At {speed} water climbs {show(over, 'm', 2)} over the sheer. CFD has walls there, not a deck."
