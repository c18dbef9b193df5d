"""The .hul files of Gregg Carlson's Hulls, as FREE!ship's importer reads them: one number a line, in inches.

The first is the count of lines, keel and sheer included. Five bulkheads follow, from the bow, each with the
half-breadth, height and distance aft of every line. After one more number come the same lines faired through
13 stations, and then the frames and the rig, which are not needed.
"""

import numpy as np

from kayak_mdo.formats.reading.parse.file import File
from kayak_mdo.formats.reading.sources import LARGEST, Curve, Curves
from kayak_mdo.formats.tabular import numbers

MOST_LINES = 50
BULKHEADS, FAIRED_STATIONS = 5, 13


def recognises(file: File) -> bool:
    return file.suffix == ".hul"


def parse(file: File) -> Curves:
    values, lines = [], []
    for number, line in enumerate(file.lines(), 1):
        if line.strip():
            if (value := numbers.number(line.strip().replace(",", "."))) is None or abs(value) > LARGEST:
                break
            values.append(value)
            lines.append(number)
    if not values or values[0] not in range(2, MOST_LINES + 1):
        raise file.record.error(f"a Hulls file starts with its count of chines, from 2 to {MOST_LINES}.", 1)
    count = int(values[0])
    faired_start = 2 + 3 * count * BULKHEADS
    if len(values) == faired_start - 1:
        start, stations = 1, BULKHEADS
    else:
        start, stations = faired_start, FAIRED_STATIONS
    end = start + 3 * count * stations
    if len(values) < end:
        raise file.record.error(f"the numbers stop here, at {len(values)} of {end}.", lines[-1])
    points = np.reshape(values[start:end], (stations, count, 3))[..., [2, 0, 1]]
    places = np.reshape(lines[start:end:3], (stations, count))
    curves = [Curve(points[:, index], lines=places[:, index]) for index in range(count)]
    return Curves(curves, kind="Carlson Hulls file", unit="in", up="z", bow="low")
