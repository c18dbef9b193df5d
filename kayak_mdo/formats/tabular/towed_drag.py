"""Read a boat's towed speed and drag from a user's table."""

from pathlib import Path

from kayak_mdo.core.dual import Array
from kayak_mdo.core.errors import InputError
from kayak_mdo.core.fluids import SPEED
from kayak_mdo.formats.tabular.tables import Column, read_columns

_COLUMNS = {
    "speed": Column(("speed", "boat speed", "tow speed", "velocity", "V", "U"), "m/s"),
    "drag": Column(("drag", "resistance", "total resistance", "total drag", "force", "pull", "R", "Rt"), "N"),
}


def read_towed_drag(path: str | Path) -> tuple[Array, Array, list[str]]:
    """Speeds, drags, and notes on what was assumed. A row at rest says nothing, and is left out."""
    table = read_columns(path, _COLUMNS)
    for line, speed, drag in zip(table.lines, table["speed"], table["drag"], strict=True):
        if speed != 0 and not (SPEED.valid[0] <= speed <= SPEED.valid[1] and drag > 0):
            raise InputError(
                f"{path}, line {line}: a boat does not tow at {speed:g} m/s with {drag:g} N of drag."
            )
    moving = table["speed"] != 0
    if not moving.any():
        raise InputError(f"{path} has no row with a speed above zero.")
    return table["speed"][moving], table["drag"][moving], table.notes
