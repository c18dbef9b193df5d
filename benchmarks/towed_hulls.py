"""Read a folder of towing-tank data into hulls and their runs.

The folder has NAME.csv for each model (`# key: value` lines, then a row for each speed) and the offsets that
it names. dsyhs_series.csv has the hydrostatics and runs of Delft hulls whose offsets are not to hand. Each of
those is stood in for by the Delft hull of the nearest section, stretched to its published figures.
"""

import csv
from dataclasses import dataclass, replace
from itertools import groupby
from pathlib import Path

import numpy as np
from scipy.optimize import fsolve

from kayak_mdo import read_hull
from kayak_mdo.core.dual import Array
from kayak_mdo.core.fluids import GRAVITY, water_properties
from kayak_mdo.hull.hydrostatics import float_level, hydrostatics
from kayak_mdo.hull.surface import Hull

FROUDE_RANGE = (0.199, 1.001)
LIGHT = 5.9
"""A Delft hull is light if its length is more than this many cube roots of its volume."""
SERIES_TEMPERATURE = 18.0
"""Assumed, in °C."""


@dataclass(frozen=True)
class Towed:
    """A hull and its runs. `sinkage` and `trim` are NaN where they were not measured."""

    name: str
    kind: str
    hull: Hull
    volume: float
    density: float
    viscosity: float
    speed: Array
    drag: Array
    sinkage: Array
    trim: Array
    true_offsets: bool = True
    wetted_area: float = np.nan
    """As published, where the runs are given as coefficients on it."""


def read_tank(folder: Path) -> list[Towed]:
    """Every model that was towed free to sink and trim."""
    files = [path for path in sorted(folder.glob("*.csv")) if path.with_stem(f"{path.stem}_hull").exists()]
    models = [model for path in files if (model := read_model(path))]
    parents = [model for model in models if "Delft" in model.kind]
    known = {model.name for model in models}
    with (folder / "dsyhs_series.csv").open() as file:
        series = [list(rows) for _, rows in groupby(csv.DictReader(file), lambda row: row["sysser"])]
    return models + [_stand_in(rows, parents) for rows in series if _delft_name(rows) not in known]


def _delft_name(rows: list[dict[str, str]]) -> str:
    return f"dsyhs_{int(rows[0]['sysser']):02d}"


def _delft_kind(length: float, volume: float) -> str:
    return "light Delft" if length / volume ** (1 / 3) > LIGHT else "heavy Delft"


def _runs(rows: list[dict[str, str]], length: float) -> Array:
    columns = ("speed_m_s", "drag_N", "sinkage_m", "trim_deg")
    runs = np.array([[float(row[column] or "nan") for column in columns] for row in rows])
    froude = runs[:, 0] / np.sqrt(GRAVITY * length)
    return runs[(froude >= FROUDE_RANGE[0]) & (froude <= FROUDE_RANGE[1])].T


def read_model(path: Path) -> Towed | None:
    lines = path.read_text().splitlines()
    stated = dict(line[2:].split(": ", 1) for line in lines if line.startswith("# "))
    if stated["attitude"] != "free":
        return None
    length, volume = float(stated["length_m"]), float(stated["volume_m3"])
    series = stated["family"].partition("_")[0]
    kind = {"dsyhs": _delft_kind(length, volume), "npl": "NPL", "wigley": "Wigley"}[series]
    hull = read_hull(path.with_name(stated["hull"]), bow="high").hull
    water = water_properties(float(stated["temperature_C"]))
    rows = list(csv.DictReader(line for line in lines if not line.startswith("#")))
    return Towed(
        path.stem,
        kind,
        hull,
        volume,
        *water,
        *_runs(rows, length),
        wetted_area=float(stated["wetted_area_m2"]),
    )


def _stand_in(rows: list[dict[str, str]], parents: list[Towed]) -> Towed:
    length, beam, volume, section, prismatic, lcb = (
        float(rows[0][key]) for key in ("lwl_m", "bwl_m", "volume_m3", "cm", "cp", "lcb_m")
    )
    afloat = [(one.hull, float_level(one.hull, one.volume)) for one in parents]
    parent, level = min(afloat, key=lambda pair: abs(hydrostatics(*pair).midship_coefficient - section))

    def slid(shifts: Array) -> Hull:
        """The sections, moved towards the ends to fill them out, and forwards to move the buoyancy."""
        at = parent.stations
        moved = at + shifts[0] * np.sin(2 * np.pi * at) + shifts[1] * np.sin(np.pi * at)
        return replace(parent, x=moved * length)

    def misfit(shifts: Array) -> list[float]:
        found = hydrostatics(slid(shifts), level)
        return [found.volume / (found.greatest_section * length) - prismatic, found.lcb - length / 2 - lcb]

    hull = slid(fsolve(misfit, [0.01, 0.01], xtol=1e-4))
    found = hydrostatics(hull, level)
    across = beam / found.waterline_beam
    hull = replace(hull, y=hull.y * across, z=hull.z * volume / (found.volume * across))
    water, runs = water_properties(SERIES_TEMPERATURE), _runs(rows, length)
    return Towed(_delft_name(rows), _delft_kind(length, volume), hull, volume, *water, *runs, False)
