"""Tow the hull types and the cases' optima in OpenFOAM, and set the fast model and the panel method beside
it.

    python benchmarks/cfd_boats.py CASES [NAME ...]

CASES is a folder for the runs, of about 90 CPU seconds each. One that is finished there is not repeated. None
of these runs is in any fit. It exits with 1 if an optimum is over 6% off, or a type is outside its likely
range.
"""

import sys
from pathlib import Path

import harness  # noqa: F401

# isort: split
from kayak_mdo import load_case, solve
from kayak_mdo.cfd import towing as openfoam
from kayak_mdo.cfd.runs import Run
from kayak_mdo.core.fluids import DENSITY, VISCOSITY
from kayak_mdo.hull.hydrostatics import float_level
from kayak_mdo.hull.surface import Hull
from kayak_mdo.hull.types import HULL_TYPES
from kayak_mdo.report.lines import attached_hull
from kayak_mdo.resistance import evidence
from kayak_mdo.resistance.calibrated import CalibratedHull
from kayak_mdo.resistance.panel.towing import NotTowed, tow

TYPES = {
    # A loaded mass in kg, and a brisk speed in m/s.
    "touring": (105, 2.0),
    "sea_kayak": (115, 2.2),
    "paddleboard": (105, 1.6),
    "sit_on_top": (140, 1.8),
    "recreational": (110, 1.8),
    "canoe": (210, 2.0),
    "square_stern_canoe": (250, 2.0),
    "k1": (87, 4.0),
}
OPTIMA = ("fishing_paddle", "fishing_paddle, stern held", "plywood_kayak")
HELD = {"hull:widest_at": 0.45, "hull:stern_fullness": 1.0}
"""The shape that `fishing_paddle` has if these are not varied. It is towed at the free optimum's speed."""
MOST_ON_OPTIMA = 0.06


def boat(name: str) -> tuple[Hull, float, float]:
    """The hull, its loaded mass and its speed."""
    if name in TYPES:
        return HULL_TYPES[name].hull(), *TYPES[name]
    case = load_case(name.partition(",")[0]).but(compare=[], exhibits=[])
    best = solve(case)
    result = solve(case.holding(HELD)) if name.endswith("held") else best
    return attached_hull(result).hull, round(result["hull:displacement"], 1), round(best["speed"], 2)


def main(cases: Path, names: list[str]) -> int:
    missed = False
    print("| hull | kg | m/s | Froude number | CFD, N | calibrated | its likely range | panel |")
    print("|---|---|---|---|---|---|---|---|")
    for name in names or [*OPTIMA, *TYPES]:
        hull, mass, speed = boat(name)
        waterline = float(float_level(hull, mass / DENSITY.default))
        run = Run(hull, waterline, speed, DENSITY.default, VISCOSITY.default)
        if (outcome := openfoam.tow(run, cases)).fault:
            print(f"| {name} | {mass:g} | {speed:g} | {run.froude:.2f} | {outcome.fault} | | | |", flush=True)
            continue
        found = CalibratedHull(hull, waterline).at(speed)
        fast = sum(found[f"resistance:{part}"] for part in ("viscous", "wave", "transom"))
        likely = evidence.assess(found | {"water:depth": 1e3}, speed).error
        try:
            panel = f"{tow(hull, waterline, speed).drag / outcome.drag - 1:+.1%}"
        except NotTowed:
            panel = "no answer"
        figures = f"{outcome.drag:.2f} | {fast / outcome.drag - 1:+.1%} | ±{likely:.0%} | {panel}"
        print(f"| {name} | {mass:g} | {speed:g} | {run.froude:.2f} | {figures} |", flush=True)
        missed |= abs(outcome.drag / fast - 1) > (likely if name in TYPES else MOST_ON_OPTIMA)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), sys.argv[2:]) if sys.argv[1:] else __doc__)
