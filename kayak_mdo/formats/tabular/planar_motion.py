"""A user's record of a planar-motion test."""

from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np

from kayak_mdo.core.errors import InputError
from kayak_mdo.core.units import parse_quantity
from kayak_mdo.formats.tabular.tables import Column, read_columns
from kayak_mdo.maneuvering.planar_motion import Fit, Run, fit_planar_motion

# A bare "y" is refused as a heading, since only its letter case tells the sway y from the force Y.
COLUMNS = {
    "time": Column(("time", "t", "seconds", "elapsed time"), "s"),
    "position": Column(
        (
            "sway",
            "sway position",
            "sway displacement",
            "lateral position",
            "lateral displacement",
            "position",
        ),
        "m",
        required=False,
    ),
    "velocity": Column(("sway velocity", "v", "lateral velocity", "sway speed"), "m/s", required=False),
    "heading": Column(("heading", "yaw", "yaw angle", "psi", "ψ"), "deg", required=False),
    "yaw_rate": Column(("yaw rate", "r", "rate of turn"), "deg/s", required=False),
    "force": Column(
        ("side force", "force", "Fy", "F y", "sway force", "lateral force", "force y", "y force"), "N"
    ),
    "moment": Column(
        ("yaw moment", "moment", "Mz", "M z", "N", "torque", "yawing moment", "moment z"), "N*m"
    ),
    "speed": Column(("speed", "U", "carriage speed", "forward speed", "towing speed"), "m/s", required=False),
    "run": Column(("run", "test", "run number"), required=False),
}
_ANGLES = ("heading", "yaw_rate")
_MOTIONS = ("position", "velocity", *_ANGLES)


def read_planar_motion(path: str | Path, speed: str | float | None = None) -> Fit:
    """The derivatives in a table of time, motion, side force and yaw moment.

    `speed` is the carriage's, for a file that has no such column. A new run starts where the column `run`
    changes, or where the time starts again.
    """
    table, name = read_columns(path, COLUMNS), Path(path).name
    if not any(motion in table for motion in _MOTIONS):
        raise InputError(
            f"{name} has no motion: head a column 'sway', 'sway velocity', 'heading' or 'yaw rate'."
        )
    if speed is None and "speed" not in table:
        raise InputError(f"{name} has no column 'speed'. Add one, or set record_speed, such as '2 m/s'.")
    time = table["time"]
    speeds = (
        table["speed"] if speed is None else np.full(len(time), parse_quantity(speed, "m/s", "record_speed"))
    )
    changed = np.diff(table["run"]) != 0 if "run" in table else False
    runs = []
    for start, end in pairwise([0, *(np.flatnonzero((np.diff(time) < 0) | changed) + 1), len(time)]):
        rows = slice(start, end)
        if time[start] == time[end - 1] and end - start > 1:
            raise InputError(f"{name}, line {table.lines[start]}: the time stands still in this run.")
        motions = {
            key: np.radians(table[key][rows]) if key in _ANGLES else table[key][rows]
            for key in _MOTIONS
            if key in table
        }
        title = f"The run from line {table.lines[start]} to {table.lines[end - 1]}"
        loads = table["force"][rows], table["moment"][rows]
        runs.append(Run(time[rows], *loads, float(speeds[rows].mean()), name=title, **motions))
    try:
        fit = fit_planar_motion(runs)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    unused = [f"These columns of {name} were not used: {', '.join(table.unused)}."] if table.unused else []
    return replace(fit, notes=[*table.notes, *unused])
