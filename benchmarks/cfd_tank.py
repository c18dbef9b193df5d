"""Tow four tank models in OpenFOAM, and set each drag beside the measured one. About 40 CPU minutes.

    python benchmarks/cfd_tank.py FOLDER CASES [MODEL ...] [--mesh coarse|medium|fine] [--finished]

`towed_hulls` describes FOLDER. CASES is a folder for the runs. One that is finished there is not repeated.
The column "scaled" is the error with the friction scaled by the ITTC-57 line over CFD's own flat plate.
"""

import argparse
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from towed_hulls import Towed, read_tank

from kayak_mdo.cfd.foam.openfoam import OpenFoam
from kayak_mdo.cfd.meshing.spacing import MESHES
from kayak_mdo.cfd.methods.plate import plate_friction
from kayak_mdo.cfd.runs import Outcome, Run
from kayak_mdo.cfd.towing import tow
from kayak_mdo.hull.hydrostatics import float_level
from kayak_mdo.resistance.friction import friction_coefficient

SPEEDS = {
    "wigley_insel_free": (1.8145, 2.0981, 2.5583),
    "dsyhs_28": (1.33, 1.55, 1.991),
    "npl_4a": (1.3866, 1.9809, 2.7733),
}
"""In m/s, as towed. The fine mesh is run at the middle one only."""
CRUISES = {"dsyhs_28": (0.886, 1.11), "dsyhs_25": (0.99,), "npl_4a": (0.9905, 1.1885)}
"""At Froude numbers 0.2 to 0.3, on the medium mesh only."""


def tank_run(model: Towed, speed: float, mesh: str) -> Run:
    waterline = float(float_level(model.hull, model.volume))
    return Run(model.hull, waterline, speed, float(model.density), float(model.viscosity), mesh=mesh)


def tank_runs(model: Towed, meshes: list[str]) -> list[Run]:
    wanted = [(speed, "medium") for speed in CRUISES.get(model.name, ())]
    for index, speed in enumerate(SPEEDS.get(model.name, ())):
        wanted += [(speed, mesh) for mesh in MESHES if mesh != "fine" or index == 1]
    return [tank_run(model, speed, mesh) for speed, mesh in wanted if mesh in meshes]


def scaled_drag(run: Run, outcome: Outcome) -> float:
    with TemporaryDirectory() as folder:
        plate = plate_friction(OpenFoam.chosen(), run, Path(folder))
    line = friction_coefficient(run.speed * run.length / run.viscosity)
    return float(outcome.values["pressure"] + outcome.values["friction"] * line / plate)


def row(model: Towed, run: Run, outcome: Outcome) -> str:
    start = f"| {model.name} | {run.froude:.2f} | {run.mesh} |"
    if outcome.fault:
        return f"{start} {outcome.fault} |"
    index, values = np.argmin(abs(model.speed - run.speed)), outcome.values
    return (
        f"{start} {outcome.cells} | {outcome.seconds:.0f} | {outcome.drag:.3f} | {model.drag[index]:.3f} "
        f"| {outcome.drag / model.drag[index] - 1:+.1%} "
        f"| {scaled_drag(run, outcome) / model.drag[index] - 1:+.1%} "
        f"| {1e3 * values['sinkage']:.1f} ({1e3 * model.sinkage[index]:.1f}) "
        f"| {np.degrees(values['trim']):.2f} ({model.trim[index]:.2f}) |"
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("cases", type=Path)
    parser.add_argument("models", nargs="*", default=list(SPEEDS | CRUISES))
    parser.add_argument("--mesh", nargs="+", choices=MESHES, default=MESHES)
    parser.add_argument("--finished", action="store_true", help="list the finished runs, and start none")
    arguments = parser.parse_args()
    print("| model | Fn | mesh | cells | CPU s | CFD, N | tank, N | error | scaled | sinkage, mm | trim, ° |")
    print("|---" * 11 + "|")
    for model in (one for one in read_tank(arguments.folder) if one.name in arguments.models):
        for run in tank_runs(model, arguments.mesh):
            case = arguments.cases / run.name
            if outcome := Outcome.load(case) if arguments.finished else tow(run, arguments.cases):
                print(row(model, run, outcome), flush=True)
