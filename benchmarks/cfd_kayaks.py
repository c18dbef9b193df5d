"""Tow pointed kayak hulls in OpenFOAM, and write cfd_kayaks.csv. About 2 CPU minutes a row.

    python benchmarks/cfd_kayaks.py CASES [HULL ...] [--mesh coarse|medium|fine]

CASES is a folder for the runs. One that is finished there is not repeated.
"""

import argparse
import csv
from pathlib import Path

import numpy as np

from kayak_mdo.cfd.meshing.spacing import MESHES
from kayak_mdo.cfd.runs import Outcome, Run
from kayak_mdo.cfd.towing import tow
from kayak_mdo.core.fluids import DENSITY, GRAVITY, VISCOSITY
from kayak_mdo.hull.hydrostatics import float_level, hydrostatics
from kayak_mdo.hull.kayak import kayak_hull
from kayak_mdo.hull.shape import Shape

TABLE = Path(__file__).with_suffix(".csv")
FROUDE_NUMBERS = (0.3, 0.37, 0.44)
HEADING = """\
# Computed, not measured: OpenFOAM's interFoam, by cfd_kayaks.py, which defines each hull.
# Free to sink and trim in deep, fresh water at 20 °C. Drag is the water's alone, with no air drag.
# Length, beam, volume and area are of the wet hull at rest. Sinkage is down, and trim is bow up.
# trapped_air is the share of air smeared under the hull. The friction has been restored for it.
"""
# fmt: off
KAYAKS = {
    # A loaded mass in kg, and a shape.
    "light_tourer": (95.0, Shape(
        length=5.0, beam=0.57, depth=0.23, bottom_fraction=0.55, waterline_shape=1.1, section_shape=0.25,
        keel_shape=0.05, widest_at=0.48, flare=8, bow_height=0.12, stern_height=0.07, bow_rake=45,
        stern_rake=35, bow_fullness=1.1, stern_fullness=1.1, bow_rocker=0.05, stern_rocker=0.04, deadrise=7,
    )),
    "flat_and_rockered": (110.7, Shape(  # The fishing_paddle optimum under Michell's integral alone.
        length=4.6, beam=0.7, depth=0.217, bottom_fraction=0.3075, waterline_shape=1.0, section_shape=0.1,
        keel_shape=0.895, widest_at=0.5,
    )),
    "short_heavy_fisher": (175.0, Shape(  # Full aft.
        length=3.6, beam=0.84, depth=0.32, bottom_fraction=0.45, waterline_shape=0.9, section_shape=0.18,
        keel_shape=0.05, widest_at=0.46, flare=5, bow_height=0.08, stern_height=0.03, bow_rake=30,
        stern_rake=15, bow_fullness=1.15, stern_fullness=1.5, bow_rocker=0.04, stern_rocker=0.04, deadrise=3,
    )),
    "fishing_paddle": (111.3, Shape(  # Near that case's optimum.
        length=4.6, beam=0.832, depth=0.26, bottom_fraction=0.5, waterline_shape=1.0, section_shape=0.161,
        keel_shape=0.05, widest_at=0.45, flare=6, bow_height=0.108, stern_height=0.037, bow_rake=35,
        stern_rake=20, bow_fullness=0.977, stern_fullness=0.982, bow_rocker=0.067, stern_rocker=0.077,
        deadrise=3,
    )),
    "fine_stern_recreational": (135.0, Shape(  # Widest ahead of the middle, with a deep, fine run.
        length=3.9, beam=0.72, depth=0.28, bottom_fraction=0.55, waterline_shape=1.1, section_shape=0.3,
        keel_shape=0.05, widest_at=0.53, flare=8, bow_height=0.08, stern_height=0.04, bow_rake=30,
        stern_rake=15, bow_fullness=1.1, stern_fullness=1.0, bow_rocker=0.03, stern_rocker=0.01, deadrise=5,
    )),
    "short_heavy_fine_ends": (175.0, Shape(  # The short, heavy fisher's size, with fine ends.
        length=3.6, beam=0.84, depth=0.32, bottom_fraction=0.45, waterline_shape=1.1, section_shape=0.18,
        keel_shape=0.05, widest_at=0.48, flare=5, bow_height=0.08, stern_height=0.03, bow_rake=30,
        stern_rake=15, bow_fullness=1.0, stern_fullness=1.0, bow_rocker=0.07, stern_rocker=0.07, deadrise=3,
    )),
}
# fmt: on


def kayak_run(name: str, froude: float, mesh: str = "medium") -> Run:
    mass, shape = KAYAKS[name]
    hull = kayak_hull(shape, name=name)
    waterline = float(float_level(hull, mass / DENSITY.default))
    speed = froude * np.sqrt(GRAVITY * hydrostatics(hull, waterline).waterline_length)
    return Run(hull, waterline, round(float(speed), 4), DENSITY.default, VISCOSITY.default, mesh=mesh)


def row(run: Run, outcome: Outcome) -> dict[str, object]:
    rest, values = run.at_rest, outcome.values
    numbers = {
        "froude": round(run.froude, 3),
        "speed_m_s": run.speed,
        "mass_kg": run.mass,
        "length_m": run.length,
        "beam_m": rest.waterline_beam,
        "volume_m3": rest.volume,
        "wetted_area_m2": rest.wetted_area,
        "drag_N": outcome.drag,
        "friction_N": values["friction"],
        "pressure_N": values["pressure"],
        "sinkage_m": values["sinkage"],
        "trim_deg": np.degrees(values["trim"]),
        "unsteadiness": values["unsteadiness"],
        "trapped_air": values["trapped_air"],
    }
    return {
        "hull": run.hull.name,
        "mesh": run.mesh,
        **{name: f"{value:.5g}" for name, value in numbers.items()},
    }


def write_table(cases: Path) -> None:
    """Every row that has an answer in the folder."""
    runs = [kayak_run(name, froude, mesh) for mesh in MESHES for name in KAYAKS for froude in FROUDE_NUMBERS]
    outcomes = [Outcome.load(cases / run.name) for run in runs]
    rows = [row(run, one) for run, one in zip(runs, outcomes, strict=True) if one and not one.fault]
    with TABLE.open("w", newline="", encoding="utf-8") as file:
        file.write(HEADING)
        writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("cases", type=Path)
    parser.add_argument("hulls", nargs="*", default=list(KAYAKS))
    parser.add_argument("--mesh", choices=MESHES, default="medium")
    parser.add_argument("--froude", type=float, nargs="+", choices=FROUDE_NUMBERS, default=FROUDE_NUMBERS)
    arguments = parser.parse_args()
    for name in arguments.hulls:
        for froude in arguments.froude:
            run = kayak_run(name, froude, arguments.mesh)
            outcome = tow(run, arguments.cases)
            print(
                name,
                froude,
                outcome.fault or f"{outcome.drag:.2f} N",
                f"({outcome.seconds:.0f} s)",
                flush=True,
            )
            if not outcome.fault:
                write_table(arguments.cases)
