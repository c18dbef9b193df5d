"""Tow three tank models in OpenFOAM, and set each drag beside the measured one. About 30 CPU minutes.

    python benchmarks/cfd_tank.py FOLDER CASES [MODEL ...] [--mesh coarse|medium|fine] [--finished]

`towed_hulls` describes FOLDER. CASES is a folder for the runs. One that is finished there is not repeated.
"""

import argparse
from pathlib import Path

import numpy as np
from towed_hulls import Towed, read_tank

from kayak_mdo.cfd.meshing.spacing import MESHES
from kayak_mdo.cfd.runs import Outcome, Run
from kayak_mdo.cfd.towing import tow
from kayak_mdo.hull.hydrostatics import float_level

SPEEDS = {
    "wigley_insel_free": (1.8145, 2.0981, 2.5583),
    "dsyhs_28": (1.33, 1.55, 1.991),
    "npl_4a": (1.3866, 1.9809, 2.7733),
}
"""In m/s, as towed. The fine mesh is run at the middle one only."""


def tank_run(model: Towed, speed: float, mesh: str) -> Run:
    waterline = float(float_level(model.hull, model.volume))
    return Run(model.hull, waterline, speed, float(model.density), float(model.viscosity), mesh=mesh)


def row(model: Towed, run: Run, outcome: Outcome) -> str:
    start = f"| {model.name} | {run.froude:.2f} | {run.mesh} |"
    if outcome.fault:
        return f"{start} {outcome.fault} |"
    index, values = np.argmin(abs(model.speed - run.speed)), outcome.values
    return (
        f"{start} {outcome.cells} | {outcome.seconds:.0f} | {outcome.drag:.3f} | {model.drag[index]:.3f} "
        f"| {outcome.drag / model.drag[index] - 1:+.1%} "
        f"| {1e3 * values['sinkage']:.1f} ({1e3 * model.sinkage[index]:.1f}) "
        f"| {np.degrees(values['trim']):.2f} ({model.trim[index]:.2f}) |"
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("cases", type=Path)
    parser.add_argument("models", nargs="*", default=list(SPEEDS))
    parser.add_argument("--mesh", nargs="+", choices=MESHES, default=MESHES)
    parser.add_argument("--finished", action="store_true", help="list the finished runs, and start none")
    arguments = parser.parse_args()
    print("| model | Fn | mesh | cells | CPU s | CFD, N | tank, N | error | sinkage, mm | trim, ° |")
    print("|---" * 10 + "|")
    for model in (one for one in read_tank(arguments.folder) if one.name in arguments.models):
        for index, speed in enumerate(SPEEDS[model.name]):
            for mesh in (mesh for mesh in arguments.mesh if mesh != "fine" or index == 1):
                run = tank_run(model, speed, mesh)
                case = arguments.cases / run.name
                if outcome := Outcome.load(case) if arguments.finished else tow(run, arguments.cases):
                    print(row(model, run, outcome), flush=True)
