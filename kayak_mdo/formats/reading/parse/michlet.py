"""Michlet's offsets: a row for each station from the bow, and a column for each waterline from the keel.

Both are evenly spaced, and only the part under water is there. An input file (.mlt) gives the length, the
draft and the volume, to which Michlet scales the beam. A bare grid (useroff1.csv) gives none of them.
"""

import re

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.formats.files import excerpt
from kayak_mdo.formats.reading.parse.file import File
from kayak_mdo.formats.reading.sources import LARGEST, Curve, Curves, Stated, WaterlineGrid
from kayak_mdo.formats.tabular import numbers
from kayak_mdo.formats.tabular.sheets import Sheet, read_sheet
from kayak_mdo.hull.family import family_hull
from kayak_mdo.hull.hydrostatics import hydrostatics


def recognises(file: File) -> bool:
    # Its sizes follow the offsets, which may be long.
    headed = re.search(r"(?m)^[^\w\n]*#[ \t]*offsets[^\w\n]*$", file.head)
    return bool(headed and (file.suffix == ".mlt" or re.search(r"(?i)#[ \t]*displacement volume", file.text)))


def parse(file: File) -> WaterlineGrid | Curves:
    """The first hull in an input file."""
    record = file.record
    entries: dict[str, list[tuple[int, str]]] = {}
    rows: list[tuple[int, str]] = []
    for number, line in enumerate(file.lines(), 1):
        if (line := line.strip()).startswith("#"):
            key = " ".join(re.findall(r"[a-z]+", line.partition("(")[0]))
            rows = [] if key in entries else entries.setdefault(key, [])
        elif line:
            rows.append((number, line))

    def grid(key: str) -> Array:
        if not entries.get(key):
            raise record.error(f"there is no value under '# {key.title()}'.")
        table: list[list[float | None]] = []
        for number, line in entries[key]:
            values = [numbers.number(word) for word in re.split(r"[,;\s]+", line.strip(",;"))]
            if any(value is None or abs(value) > LARGEST for value in values):
                raise record.error(f"'{excerpt(line)}' is not a row of numbers.", number)
            if table and len(values) != len(table[0]):
                raise record.error(
                    f"this row has {len(values)} numbers, and the first has {len(table[0])}.", number
                )
            table.append(values)
        return np.array(table)

    sizes = []
    for key in ("length", "draft", "displacement volume"):
        sizes.append(float(grid(key)[0, 0]))
        if not sizes[-1] > 0 or grid(key).size > 1:
            raise record.error(f"the {key} must be one number above zero.", entries[key][0][0])
    if entries.get("number of hulls") and grid("number of hulls")[0, 0] > 1:
        record.warn("the file has several hulls; only the first was read.")
    length, draft, volume = sizes
    offsets, first = grid("offsets"), entries["offsets"][0][0]
    if offsets.shape == (1, 4) and offsets[0, 0] == 1 and 0 <= offsets.min() <= offsets.max() <= 10:
        _warn_of_topsides(file)
        return _series_one(tuple(offsets[0, 1:]), length, draft, volume)
    if offsets.shape == (1, 1) and offsets[0, 0] == -1:
        beside = bare_grid(read_sheet(file.path.with_name("useroff1.csv")))
        if beside is None:
            raise record.error("useroff1.csv, beside this file, is not a grid of offsets.", first)
        offsets = beside
    if min(offsets.shape) < 3 or offsets.min() < 0:
        raise record.error("only a grid of offsets, useroff1.csv and hull series 1 can be read.", first)
    for key, count in zip(("stations", "waterlines"), offsets.shape, strict=True):
        if entries.get(name := f"number of offset {key}") and grid(name)[0, 0] != count:
            raise record.error(
                f"the offsets have {count} {key}, not {grid(name)[0, 0]:g}.", entries[name][0][0]
            )
    return underwater_grid(file, offsets, length, draft, volume)


def bare_grid(sheet: Sheet) -> Array | None:
    """The numbers, if the sheet is a grid of half-breadths with no headings, and no breadth at the bow."""
    rows = [row for row in sheet.rows if not row.is_comment]
    if not 5 <= len(rows) <= 500 or not 5 <= len(rows[0].cells) <= 500:
        return None
    if any(len(row.cells) != len(rows[0].cells) for row in rows):
        return None
    grid = np.array([[sheet.number(cell) for cell in row.cells] for row in rows], dtype=float)
    headed = len(np.unique(grid[0, 1:])) == grid.shape[1] - 1 and len(np.unique(grid[1:, 0])) == len(rows) - 1
    return grid if ((grid >= 0) & (grid < LARGEST)).all() and not headed else None


def underwater_grid(
    file: File, offsets: Array, length: float = 1.0, draft: float = 1.0, volume: float | None = None
) -> WaterlineGrid:
    """Offsets with the sizes that an input file gives them. A bare grid has none."""
    _warn_of_topsides(file)
    x, levels = np.linspace(0, length, offsets.shape[0]), np.linspace(0, draft, offsets.shape[1])
    unit = "m" if volume or not file.record.options.units else None
    return WaterlineGrid(
        x, levels, offsets, True, volume, bool(volume), kind="Michlet offsets", unit=unit, bow="low"
    )


def _series_one(shape: tuple[float, float, float], length: float, draft: float, volume: float) -> Curves:
    """Michlet's hull series 1 is our own family."""
    hull = family_hull(length, 1.0, draft, shape)
    beam = volume / hydrostatics(hull, draft).volume
    grid = np.stack([np.broadcast_to(hull.x[:, None], hull.y.shape), beam * hull.y, hull.z], axis=-1)
    stations, stated = [Curve(points) for points in grid], Stated(draft=(draft, None))
    return Curves(stations, complete=True, kind="Michlet hull series 1", unit="m", bow="high", stated=stated)


def _warn_of_topsides(file: File) -> None:
    file.record.warn(
        "Michlet holds only the part under water, so upright sides were added, to twice the draft. "
        "Freeboard, and stability at large angles, are not this boat's."
    )
