"""DELFTship's table of offsets. Its manual gives the first ten lines; the rest is checked against them.

Those are the counts of waterlines and stations, five flags for further data, the length, beam and draft.
"""

import re

import numpy as np

from kayak_mdo.formats.reading.parse.file import File
from kayak_mdo.formats.reading.sources import LARGEST, Stated, WaterlineGrid
from kayak_mdo.formats.tabular import numbers

_ADVICE = "Export the hull from DELFTship as Stations, or as STL or OBJ."


def recognises(file: File) -> bool:
    opening = r"\s*(?:\d{1,6}[ \t]*\n\s*){2}(?:[01][ \t]*\n\s*){5}(?:[\d.,]+[ \t]*\n\s*){3}"
    return bool(re.match(opening, file.head[:500]))


def parse(file: File) -> WaterlineGrid:
    error = file.record.error
    rows = [(number, line.replace(",", ".").split()) for number, line in enumerate(file.lines(), 1)]
    rows = [(number, words) for number, words in rows if words and words[0] != "eof"]
    waterlines, stations, *flags = (int(words[0]) for _, words in rows[:7])
    if any(flags):
        problem = "a DELFTship table with deck, contour or flat-of-bottom data is not read."
        raise error(f"{problem} {_ADVICE}", rows[2 + flags.index(1)][0])
    if len(rows) != 11 + stations or min(stations, waterlines) < 2:
        problem = f"a line of waterlines and {stations} of stations should follow the first ten."
        raise error(f"{problem} {_ADVICE}", rows[-1][0])
    values = []
    for index, (number, words) in enumerate(rows[10:]):
        found = [value for value in map(numbers.number, words) if value is not None and abs(value) < LARGEST]
        if not len(words) == len(found) == waterlines + (index > 0):
            raise error(f"this line should hold {waterlines + (index > 0)} numbers. {_ADVICE}", number)
        values.append(found)
    levels, grid = np.array(values[0]), np.array(values[1:])
    if (np.diff(levels) <= 0).any() or (np.diff(grid[:, 0]) <= 0).any() or (grid[:, 1:] < 0).any():
        raise error(f"waterlines and stations must rise, and no half-breadth be negative. {_ADVICE}")
    sizes = [numbers.number(words[0]) for _, words in rows[7:10]]
    length, beam, draft = ((size, None) if size else None for size in sizes)
    stated = Stated(length, beam, draft, nominal=True)
    return WaterlineGrid(grid[:, 0], levels, grid[:, 1:], kind="table of offsets", bow="high", stated=stated)
