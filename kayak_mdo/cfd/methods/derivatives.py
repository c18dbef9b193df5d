"""The four linear derivatives of sway and yaw, from steady drift and steady turning of the double body.

A hull's side force is far from linear, even at 2°. So each motion is run at two sizes, and the forces are
fitted as a·s + b·s|s|. The derivative is a; the rest is cross-flow drag, which the equations of motion add.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from kayak_mdo.cfd.runs import DOUBLE_BODY, Outcome, Run
from kayak_mdo.core.errors import InputError
from kayak_mdo.core.exhibits import Axis, Exhibit, Reading, Table
from kayak_mdo.maneuvering.derivatives import DERIVATIVES, symbol
from kayak_mdo.maneuvering.slender_body import slender_body
from kayak_mdo.study.result import load_result

DRIFTS = np.radians([2.0, 4.0])
TURNS = (0.1, 0.2)
"""Yaw rate times length over speed."""
NAMES = ("y_v", "n_v", "y_r", "n_r")


def captive_runs(straight: Run) -> list[Run]:
    """Two drifts, then two turns."""
    base = replace(straight, method=DOUBLE_BODY, free=(), cg_height=None, cg_position=None)
    drifts = [replace(base, drift=float(angle)) for angle in DRIFTS]
    return drifts + [replace(base, yaw_rate=float(turn * base.speed / base.hull.length)) for turn in TURNS]


def prime_loads(run: Run, outcome: Outcome) -> tuple[float, float]:
    """Side force and yaw moment about mid-length, over ½ρU² and powers of the overall length."""
    scale = 0.5 * run.density * run.speed**2 * run.hull.length**2
    return outcome.values["side_force"] / scale, outcome.values["yaw_moment"] / (scale * run.hull.length)


def fitted_derivatives(runs: Sequence[Run], outcomes: Sequence[Outcome]) -> dict[str, float]:
    loads = np.array([prime_loads(run, outcome) for run, outcome in zip(runs, outcomes, strict=True)])
    found = []
    for sizes, measured in ((np.sin(DRIFTS), loads[:2]), (np.array(TURNS), loads[2:])):
        found += np.linalg.solve(np.column_stack([sizes, sizes**2]), measured)[0].tolist()
    return dict(zip(NAMES, found, strict=True))


def derivative_exhibits(runs: Sequence[Run], outcomes: Sequence[Outcome]) -> Iterator[Exhibit]:
    found, hull = fitted_derivatives(runs, outcomes), runs[0].hull
    theory = slender_body(hull.stations, runs[0].waterline - hull.z.min(axis=1), hull.length)
    declared = {variable.name: variable for variable in DERIVATIVES}
    yield from (Reading(declared[f"derivative:{name}"], value) for name, value in found.items())
    yield Table(
        "Derivatives of the bare hull",
        [Axis("Derivative"), Axis("CFD"), Axis("Slender-body theory")],
        [[symbol(name), value, float(getattr(theory, name))] for name, value in found.items()],
        "In the prime system, on the overall length, about its middle. A round bilge sheds less side force "
        "than the theory's thin plate. Give this result to kayak_maneuvers as --set cfd=FOLDER.",
    )
    yield Table(
        "Drift and turning runs",
        [
            Axis("Drift", "deg"),
            Axis("Yaw rate", "deg/s"),
            Axis("Drag", "N"),
            Axis("Side force", "N"),
            Axis("Yaw moment", "N*m"),
        ],
        [
            [
                np.degrees(run.drift),
                np.degrees(run.yaw_rate),
                one.drag,
                one.values["side_force"],
                one.values["yaw_moment"],
            ]
            for run, one in zip(runs, outcomes, strict=True)
        ],
        "Motions and forces are positive to port.",
    )


def cfd_derivatives(folder: str | Path) -> dict[str, float]:
    """Those in a result of `kayak-mdo cfd --derivatives`, as `given` values for a `SteeredCraft`."""
    result, names = load_result(folder), [f"derivative:{name}" for name in NAMES]
    if result.case != "cfd" or not result.solved or not all(name in result.values for name in names):
        raise InputError(
            f"{folder} has no derivatives from CFD. Make them with `kayak-mdo cfd --derivatives`."
        )
    return {name: result.values[name] for name in names}
