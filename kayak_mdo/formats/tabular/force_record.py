"""Read the forces on a blade in a towing tank from a user's table."""

from itertools import pairwise
from pathlib import Path

import numpy as np

from kayak_mdo.core.errors import InputError
from kayak_mdo.formats.tabular.tables import Column, read_columns
from kayak_mdo.paddle.tank import TankRun

_COLUMNS = {
    "time": Column(("time", "t", "elapsed time", "elapsed", "seconds"), "s"),
    "lift": Column(("lift", "lift force", "blade lift", "L", "L B", "LB", "FL"), "N"),
    "drag": Column(("drag", "drag force", "blade drag", "D", "D B", "DB", "FD"), "N"),
    "speed": Column(
        ("speed", "blade speed", "velocity", "blade velocity", "carriage speed", "V", "V B", "VB", "U"), "m/s"
    ),
    "attack": Column(("angle of attack", "attack", "alpha", "α", "aoa", "angle"), "deg", required=False),
}


def read_force_record(path: str | Path) -> tuple[list[TankRun], list[str]]:
    """The runs in a table of time, lift, drag and blade speed, and notes on what was assumed.

    With a column for the angle of attack, each change of angle starts a run, whose time may start again.
    """
    table = read_columns(path, _COLUMNS)
    time = table["time"]
    starts = np.flatnonzero(np.diff(table.values.get("attack", 0 * time))) + 1
    runs = []
    for first, last in pairwise([0, *starts, len(time)]):
        if last - first < 2:
            raise InputError(
                f"{path}, line {table.lines[first]}: this run has only one sample. "
                "A run needs several, all at one angle of attack."
            )
        if (late := np.flatnonzero(np.diff(time[first:last]) <= 0)).size:
            row = first + late[0] + 1
            fault = "stands still" if time[row] == time[row - 1] else "runs backwards"
            raise InputError(
                f"{path}, line {table.lines[row]}: time {fault}, from {time[row - 1]:g} s to "
                f"{time[row]:g} s. It must rise through each run; "
                "a column 'angle of attack' tells several runs apart."
            )
        attack = float(table["attack"][first]) if "attack" in table else None
        lift, drag, speed = (table[name][first:last] for name in ("lift", "drag", "speed"))
        runs.append(TankRun(time[first:last], lift, drag, speed, attack))
    return runs, table.notes
