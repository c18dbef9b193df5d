"""Tow more hulls for `shape_fit.py`, and add them to the tables in drag_fit/.

    python benchmarks/shape_tows.py groups COUNT --seed N        random hulls, by the panel method
    python benchmarks/shape_tows.py hunt COUNT --seed N          the fast model's optima, likewise
    python benchmarks/shape_tows.py double-body COUNT --seed N   random hulls under a flat lid, in OpenFOAM
    python benchmarks/shape_tows.py free-surface COUNT --seed N  hulls of one size and load, in OpenFOAM

An optimiser goes straight to a model's errors, so hunt, fit again, and repeat until a hunt finds none. Use a
seed that the table has not had. OpenFOAM's cases are kept in results/shape_tows.
"""

import argparse
from collections.abc import Iterator, Sequence
from itertools import cycle, islice
from pathlib import Path

import harness  # noqa: F401

# isort: split
import numpy as np
from drag_fit import fleet, tables
from drag_fit.fitting import Runs
from drag_fit.tables import Towed

from kayak_mdo import Case, solve
from kayak_mdo.cfd import towing as openfoam
from kayak_mdo.cfd.runs import DOUBLE_BODY, Run
from kayak_mdo.core.fluids import DENSITY, GRAVITY, VISCOSITY
from kayak_mdo.craft.racing_kayak import RacingKayak
from kayak_mdo.resistance.correction import Correction
from kayak_mdo.resistance.panel.towing import NotTowed, tow

KINDS = (*3 * ["short", "fishing", "touring"], "canoe", "racing")
"""In turn, so that the commonest boats get the most tows."""
GROUP = 8
ERROR = 0.05
"""A hunt has found an error if the panel method gives an optimum this much more drag than was promised."""
CASES = Path("results/shape_tows")
_WETTED_LENGTH = 0.94
"""A usual share of the length, by which a group's Froude numbers become speeds."""


def speeds_for(kind: str, design: fleet.Design, random: np.random.Generator) -> list[float]:
    """A cruise, a brisk pace and a sprint. A racing hull also gets a race's."""
    cruise, brisk, sprint = random.uniform(size=3)
    froude = [0.19 + 0.1 * cruise, 0.285 + 0.09 * brisk, 0.365 + 0.18 * sprint**1.8]
    if kind == "racing":
        froude[2:] = 0.365 + 0.27 * sprint, 0.64 + 0.22 * cruise
    return [round(one * (GRAVITY * _WETTED_LENGTH * design["length"]) ** 0.5, 2) for one in froude]


def by_panels(hull: Towed, speed: float) -> dict[str, float]:
    """Empty if the method has no answer."""
    try:
        found = tow(hull.fast.hull, hull.fast.waterline, speed)
    except NotTowed:
        return {}
    wetting = round(found.wetted_area / hull.fast.afloat.wetted_area, 3)
    return {
        "speed": speed,
        "pressure": round(found.pressure, 2),
        "on_the_run": round(found.on_the_run, 2),
        "wetting": wetting,
    }


def groups(count: int, seed: int, kinds: Sequence[str]) -> Iterator[Towed]:
    random = np.random.default_rng(seed)
    for index, kind in enumerate(islice(cycle(kinds), count)):
        designs = fleet.group(kind, GROUP, random)
        speeds = speeds_for(kind, designs[0], random)
        for hull in (Towed(f"{kind} {seed}.{index}", design) for design in designs):
            hull.runs = list(filter(None, (by_panels(hull, speed) for speed in speeds)))
            yield hull


def least_drag(start: fleet.Design, speed: float, random: np.random.Generator) -> fleet.Design | None:
    """The fast model's best shape, with the ends free and about half of the rest held, as cases have it."""
    source, spans = fleet.source_of(start), fleet.CHINED if start["chines"] else fleet.ROUND
    valid = {one.name.removeprefix("hull:"): one.valid for one in source.inputs}
    free = [name for name in spans if name in fleet.ANY_HULL or random.uniform() < 0.5]
    start = {name: np.clip(value, *valid.get(name, (0, np.inf))) for name, value in start.items()}
    given = {f"hull:{name}": value for name, value in (fleet.SHEER | start).items() if name in valid}
    case = Case(
        RacingKayak(source, drag="calibrated"),
        given | {"hull:displacement": start["mass"], "speed": speed},
        vary={
            f"hull:{name}": tuple(np.clip(spans[name], max(valid[name][0], 0), valid[name][1]))
            for name in free
        },
        minimize="resistance:total",
    )
    result = solve(case)
    return {**start, **{name: round(result[f"hull:{name}"], 3) for name in free}} if result.solved else None


def hunt(count: int, seed: int, kinds: Sequence[str]) -> Iterator[Towed]:
    random, errors = np.random.default_rng(seed), []
    for index, kind in enumerate(islice(cycle(kinds), count)):
        (start,) = fleet.group(kind, 1, random)
        speeds = speeds_for(kind, start, random)
        speed = speeds[random.integers(len(speeds))]
        if (design := least_drag(start, speed, random)) is None:
            continue
        hull = Towed(f"optimum {seed}.{index}", design)
        hull.runs = list(filter(None, (by_panels(hull, one) for one in speeds)))
        if run := next((run for run in hull.runs if run["speed"] == speed), None):
            runs, correction = Runs.of([Towed("", design, [run])]), Correction.shipped()
            errors.append((runs.by_panels(correction) / runs.by_fast_model(correction)).item() - 1)
        yield hull
    print(
        f"{len(errors)} of {count} optima were towed. The panel method gives them {np.mean(errors):+.1%} on "
        f"the mean, and at most {max(errors):+.1%}. Errors found: {np.sum(np.array(errors) > ERROR)}."
    )


def in_openfoam(hull: Towed, speed: float, **method: object) -> dict[str, float]:
    run = Run(hull.fast.hull, hull.fast.waterline, speed, DENSITY.default, VISCOSITY.default, **method)
    outcome = openfoam.tow(run, CASES)
    return {} if outcome.fault else outcome.values


def double_body(count: int, seed: int, kinds: Sequence[str]) -> Iterator[Towed]:
    random = np.random.default_rng(seed)
    for kind in islice(cycle(kinds), count):
        hull = Towed(kind, *fleet.group(kind, 1, random))
        speed = round(0.3 * (GRAVITY * hull.fast.afloat.waterline_length) ** 0.5, 3)
        if found := in_openfoam(hull, speed, method=DOUBLE_BODY, free=()):
            forces = {name: found[name] for name in ("friction", "pressure")}
            yield Towed(kind, hull.design, [{"speed": speed, **forces, "plate": found["plate_friction"]}])


def free_surface(count: int, seed: int, kinds: Sequence[str]) -> Iterator[Towed]:
    random = np.random.default_rng(seed)
    designs = fleet.group(kind := str(random.choice(kinds)), count, random)
    speed = speeds_for(kind, designs[0], random)[1]
    for hull in (Towed(f"{kind} {seed} shapes", design) for design in designs):
        if found := in_openfoam(hull, speed):
            forces = {
                "drag": found["friction"] + found["pressure"],
                "friction": found["friction"],
                "coarse": 0,
            }
            hull.runs = [{"speed": speed, **forces, **by_panels(hull, speed)}]
            yield hull


JOBS = {
    "groups": (groups, tables.PANEL),
    "hunt": (hunt, tables.PANEL),
    "double-body": (double_body, tables.DOUBLE_BODY),
    "free-surface": (free_surface, tables.FREE_SURFACE),
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("job", choices=JOBS)
    parser.add_argument("count", type=int)
    parser.add_argument("--seed", type=int, required=True)
    parser.add_argument("--kinds", nargs="+", choices=fleet.SIZES, default=KINDS, help="taken in turn")
    arguments = parser.parse_args()
    job, table = JOBS[arguments.job]
    tables.append(table, job(arguments.count, arguments.seed, arguments.kinds))
