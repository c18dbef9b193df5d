"""The text files of FREE!ship and DELFTship that hold curves.

Curves for import are as the FREE!ship manual describes them: 0 (metres) or 1 (feet), then x y z with an empty
line after each curve, then EOF. The curves are stations, or run lengthwise from the keel up. Exported offsets
head each curve with its kind ("Station 1.200") and mark corners KNUCKLE. In both, x runs forward and z up.
"""

import re

import numpy as np

from kayak_mdo.formats.files import excerpt
from kayak_mdo.formats.reading.parse.file import File
from kayak_mdo.formats.reading.sources import LARGEST, Curve, Curves
from kayak_mdo.formats.tabular import numbers

_POINT = r"[ \t]*(?:[-+]?[\d.,]++(?:e[-+]?\d+)?[ \t;]+){2}[-+]?[\d.,]"
_HEADING = r"(?:station|buttock|waterline|diagonal)[ \t]+[-\d.,]+|controlcurve"


def recognises(file: File) -> bool:
    head = file.head[:3000]
    listed = re.match(rf"\s*(?:[^\d\s][^\n]*\n\s*){{0,3}}[01][ \t]*\n\s*{_POINT}", head)
    exported = re.match(rf"\s*(?:{_HEADING})[ \t]*\n(?:[^\n]*segment[^\n]*\n)*{_POINT}", head)
    return bool(listed or exported)


def parse(file: File) -> Curves:
    unit, ended = None, False
    curves: list[list[list[float]]] = [[]]
    for number, line in enumerate(file.lines(), 1):
        words = line.replace(";", " ").split()
        started = bool(curves[0] or len(curves) > 1)
        if not words or re.fullmatch(rf"{_HEADING}|\d+ segments\.?|segment \d+", " ".join(words)):
            if curves[-1]:
                curves.append([])
        elif words == ["eof"]:
            ended = True
            break
        elif not started and unit is None and words in (["0"], ["1"]):
            unit = "ft" if words == ["1"] else "m"
        elif words[0].startswith("#"):
            continue
        elif started or unit or re.match(_POINT, line):
            values = [numbers.number(word.rstrip(".,").replace(",", ".") or "-") for word in words[:3]]
            point = [value for value in values if value is not None and abs(value) < LARGEST]
            if len(point) < 3 or words[3:] not in ([], ["knuckle"], ["0"], ["1"]):
                raise file.record.error(
                    f"a point needs three numbers, not '{excerpt(line.strip())}'.", number
                )
            curves[-1].append([*point, number, words[3:] in (["knuckle"], ["1"])])
    if unit and not ended:
        file.record.warn("there is no EOF line, so the file may be cut short.")
    arrays = [np.array(curve) for curve in curves if curve]
    found = [Curve(rows[:, :3], lines=rows[:, 3].astype(int), corners=rows[:, 4] > 0) for rows in arrays]
    return Curves(found, lines_plan=not unit, kind="FREE!ship offsets", unit=unit, up="z", bow="high")
