"""Hulls in other programs' JSON: Kayakish's .hull, and any list of stations or points with plain names.

Kayakish holds named lengthwise curves in metres, with x forward and z up. The rest become a table.
"""

import json
from collections.abc import Iterator
from typing import Any

import numpy as np

from kayak_mdo.formats.files import excerpt
from kayak_mdo.formats.reading.parse.file import MAX_NESTING, File
from kayak_mdo.formats.reading.sources import LARGEST, Curve, Curves, Stated, Table
from kayak_mdo.formats.tabular.lengths import unit_named
from kayak_mdo.formats.tabular.sheets import MAX_COLUMNS, MAX_ROWS, Row, Sheet


def recognises(file: File) -> bool:
    opening = "".join(file.head[:200].split())
    return file.suffix == ".json" or opening.startswith(('{"', '[{"'))


def parse(file: File) -> Curves | Table:
    try:
        content = json.loads(file.text, parse_int=float)
        objects = list(_objects(content, MAX_NESTING))
    except json.JSONDecodeError as error:
        raise file.record.error(f"this is not JSON: {error.msg}.", error.lineno) from None
    except RecursionError:
        raise file.record.error(f"the JSON is nested more than {MAX_NESTING} deep, the limit.") from None
    if len(objects) > MAX_ROWS:
        raise file.record.error(f"the JSON has more than {MAX_ROWS:,} entries, the limit.")
    if isinstance(content, dict) and isinstance(content.get("curves"), list):
        return _kayakish(content, file)
    if points := [entry for entry in objects if all(_is_number(entry.get(axis)) for axis in "xyz")]:
        records = [{axis: point[axis] for axis in "xyz"} for point in points]
    elif isinstance(content, dict) and isinstance(content.get("stations"), list):
        records = [dict(_flattened(station, "")) for station in content["stations"]]
    else:
        records = []
    names = list(dict.fromkeys(name for record in records for name in record))
    if not 3 <= len(names) <= MAX_COLUMNS or len(names) * len(records) > 3 * MAX_ROWS:
        raise file.record.error(
            "this JSON is not a hull file: it has no 'curves', no 'stations' and no points with 'x', 'y' and "
            "'z'. Export the hull as a table of offsets, or as STL."
        )
    rows = [*([title] for title in _titles(objects[:20])), names]
    rows += [[f"{record[name]:.9f}" if name in record else "-" for name in names] for record in records]
    return Table(Sheet(file.record.name, [Row(0, cells) for cells in rows]), kind="table")


def _is_number(value: Any) -> bool:
    return isinstance(value, float) and abs(value) < LARGEST


def _objects(value: Any, depth: int) -> Iterator[dict[str, Any]]:
    if depth == 0:
        raise RecursionError
    if isinstance(value, dict):
        yield value
    for inner in value.values() if isinstance(value, dict) else value if isinstance(value, list) else ():
        if isinstance(inner, dict | list):
            yield from _objects(inner, depth - 1)


def _flattened(value: Any, name: str) -> Iterator[tuple[str, float]]:
    """Each number under the names that lead to it: "gunwale hb", "chines 1 hab"."""
    if _is_number(value):
        yield excerpt(name.strip(), 80), value
    elif isinstance(value, dict | list):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value, 1):
            yield from _flattened(inner, f"{name} {key}")


def _titles(objects: list[dict[str, Any]]) -> Iterator[str]:
    """The unit, origin and sizes, as the titles of a table would give them."""
    for entry in objects:
        for key, value in entry.items():
            if key.lower() in ("unit", "units") and (unit := unit_named(str(value)[:40])):
                yield f"Units: {unit}"
            elif key.lower() in ("length", "loa", "beam") and _is_number(value):
                yield f"{key}: {value:.6f}"
            elif value in ("bow_origin", "stern_origin"):
                yield f"Measured from the {value.partition('_')[0]}"


def _kayakish(content: dict[str, Any], file: File) -> Curves:
    curves = []
    for number, curve in enumerate(content["curves"], 1):
        points = curve.get("points") if isinstance(curve, dict) else None
        if not points or not isinstance(points, list) or not all(map(_is_point, points)):
            raise file.record.error(f"curve {number} needs 'points', each a list of three numbers.")
        curves.append(Curve(np.array(points), excerpt(str(curve.get("name", "")))))
    length, beam, draft = (
        (content[key], "m") if _is_number(content.get(key)) and content[key] > 0 else None
        for key in ("length", "beam", "waterline")
    )
    stated = Stated(
        length, beam, draft, content["displacement"] if _is_number(content.get("displacement")) else None
    )
    return Curves(curves, kind="Kayakish curves", unit="m", up="z", bow="high", stated=stated)


def _is_point(value: Any) -> bool:
    return isinstance(value, list) and len(value) == 3 and all(map(_is_number, value))
