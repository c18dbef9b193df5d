"""Find the columns of a list of points in a sheet."""

import re
from dataclasses import replace

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.formats.reading.interpret.curve_sets import MOST_LINES, curve_skeleton
from kayak_mdo.formats.reading.interpret.points import on_stations, point_skeleton
from kayak_mdo.formats.reading.interpret.stated import stated_in_prose
from kayak_mdo.formats.reading.interpret.tables.labels import (
    BREADTH,
    HEIGHT,
    NUMBER,
    PLACE,
    breadth_share,
    has_word,
    role_named,
)
from kayak_mdo.formats.reading.interpret.tables.layout import Cell, prose, station_text
from kayak_mdo.formats.reading.interpret.units import Scales, are_numbers, bow_in_prose, up_in_prose
from kayak_mdo.formats.reading.record import Record
from kayak_mdo.formats.reading.skeleton import Skeleton
from kayak_mdo.formats.reading.sources import Curve, Curves
from kayak_mdo.formats.tabular import numbers
from kayak_mdo.formats.tabular.lengths import heading, measure, unit_named
from kayak_mdo.formats.tabular.sheets import Row, Sheet
from kayak_mdo.formats.tabular.tables import HEADER_SEARCH

_CORNER = re.compile(r"knuckle|chine", re.IGNORECASE)
_MOST_CURVE_POINTS = 20_000
_Columns = tuple[int, int, int]


def read_point_list(sheet: Sheet, record: Record) -> Skeleton | None:
    """The sections, or None if the sheet is not a list of points."""
    sheet = _from_blocks(sheet)
    if (found := _header(sheet)) is None:
        return None
    start, header, columns = found
    record.kind = "list of points"
    record.ignore("waterline_spacing datum", "a list of points gives the height of each")
    headings = [heading(header.cell(index).lstrip("#/% ")) for index in columns]
    names, units = [name.strip() for name, _ in headings], [unit for _, unit in headings]
    rows = sheet.rows[start:]
    if rows and all(under := [unit_named(rows[0].cell(index).strip("()[]")) for index in columns]):
        units, rows = under, rows[1:]
    if not all(units) and len(set(filter(None, units))) > 1:
        raise sheet.error(header.line, "the columns are in different units, and one has none. Give it one.")
    body, remarks = _without_remarks(sheet, header, rows, columns)
    titles = [prose(sheet, row) for row in sheet.rows[: start - bool(header.cells)]]
    places, *cells = ([(row.cell(index), row.line) for row in body] for index in columns)
    places = _filled_down(places)
    scales = Scales(sheet, record, titles + remarks, units, (text for c in cells for text, _ in c[:500]))
    scales.hint(text for text, _ in places[:500])
    y, z = (scales.values(column, unit) for column, unit in zip(cells, units[1:], strict=True))
    x = scales.values(places, units[0] or scales.along)
    lines, keep = np.array([row.line for row in body]), np.isfinite(y)
    if (missing := np.isnan(x) | (np.isnan(z) & keep)).any() or not keep.any():
        raise sheet.not_a_number(lines[np.argmax(missing)], "")
    if 0 < (~keep).sum() < 3:
        record.warn("a point with no half-breadth was left out.", lines[np.argmin(keep)])
    placed = not has_word(NUMBER, names[0]) or has_word(PLACE, names[0]) or units[0] or scales.along
    if record.options.spacing or not placed:
        written = np.array([sheet.number(text) for text, _ in places], dtype=float)
        if np.isfinite(written).all() and (are_numbers(written) or (record.options.spacing and not placed)):
            x = scales.stations(written, True, float(np.nanmax(abs(y))), header.line)
        elif record.options.spacing:
            record.warn("--spacing was not used: the file gives the place of each point.")

    record.bow = bow_in_prose(names[0]) or bow_in_prose(scales.prose)
    half = bool(np.nanmin(y) >= 0 and (names[1] not in ("y", "") or np.nanmin(y) == np.nanmax(y) > 0))
    if np.nanmin(y) >= 0:
        y = y * breadth_share([*titles, names[1]], record)
    else:
        record.ignore("breadths", "the points lie on both sides of zero")
    up = "z" if half or names[2] not in ("z", "") else None
    up = "z-" if has_word("depths?|below|down", names[2]) else up_in_prose(scales.prose) or up
    marked = np.array([any(map(_CORNER.search, row.cells)) for row in body])[keep]
    points = np.column_stack([x, y, z])[keep]
    names_of = _curve_names(sheet, [row for row, kept in zip(body, keep, strict=True) if kept], columns)
    if curves := _lengthwise_curves(points, lines[keep], names_of):
        record.kind = "list of curves"
        skeleton = curve_skeleton(Curves(curves, kind=record.kind, up=up), record)
    else:
        skeleton = point_skeleton(
            points, lines[keep], record, marked=marked if marked.any() else None, up=up, half=half
        )
    skeleton.stated = stated_in_prose(titles, sheet.decimal)
    return skeleton


def _curve_names(sheet: Sheet, body: list[Row], columns: _Columns) -> list[str]:
    """For each point, the words beside it, or else the last title above it."""
    if len(body) > _MOST_CURVE_POINTS:
        return [""] * len(body)
    names, title, points = [], "", iter(body)
    point = next(points, None)
    for row in sheet.rows:
        if row is point:
            words = [cell for i, cell in enumerate(row.cells) if i not in columns and measure(cell) is None]
            names.append(" ".join(words).strip() or title)
            point = next(points, None)
        elif not _columns(row.cells):
            title = prose(sheet, row)[:80]
    return names


def _lengthwise_curves(points: Array, lines: Array, names: list[str]) -> list[Curve]:
    """The points as a keel, chines and a sheer, if their names or their order show that they are."""
    if len(points) > _MOST_CURVE_POINTS:
        return []
    x = points[:, np.argmax(np.ptp(points, axis=0))]
    groups = [
        np.flatnonzero(np.array(names) == name) for name in list(dict.fromkeys(names))[: MOST_LINES + 1]
    ]
    named = any(role_named(name) in ("keel", "sheer", "chine") for name in set(names))
    if not named or len(groups) < 2:
        if on_stations(x):
            return []
        # An unnamed curve ends where the next point jumps back along the hull.
        way = np.sign(np.median(np.diff(x)))
        groups = np.split(np.arange(len(x)), np.flatnonzero(way * np.diff(x) < -0.3 * np.ptp(x)) + 1)
    steps = [np.diff(x[group]) for group in groups]
    one_way = all(len(step) and abs(step.sum()) > 0.8 * abs(step).sum() for step in steps)
    long = sum(np.ptp(x[group]) > 0.5 * np.ptp(x) for group in groups)
    crowded = any(np.mean(step == 0) > 0.4 for step in steps if len(step))
    if not one_way or crowded or long < 2 or len(groups) > MOST_LINES:
        return []
    return [Curve(points[group], names[group[0]], lines[group]) for group in groups]


def _count(cells: list[str]) -> int:
    return sum(measure(cell) is not None for cell in cells)


def _header(sheet: Sheet) -> tuple[int, Row, _Columns] | None:
    """The index of the first row of points, the header (empty if there is none) and the three columns."""
    rows = sheet.rows[:HEADER_SEARCH]
    counts = [0 if row.is_comment else _count(row.cells) for row in rows]
    first = next((i for i, row in enumerate(rows) if counts[i] >= max(3, len(row.cells) - 2)), len(rows) - 1)
    for index in reversed(range(first)):
        cells = rows[index].cells
        cells = cells[1:] if sheet.spaced and cells[0] in ("#", "%", "//") else cells
        # In a spaced file, a title may use the same words as a header.
        fits = not sheet.spaced or len(cells) <= len(rows[first].cells) + 1
        if fits and (columns := _columns(cells)):
            return index + 1, Row(rows[index].line, cells), columns
    bare = [i for i, row in enumerate(rows) if counts[i] == _count(row.cells[:3]) == 3]
    if len(bare) > max(3, 0.6 * sum(count > 1 for count in counts)):
        return bare[0], Row(0, []), (0, 1, 2)
    labelled = [i for i, row in enumerate(rows) if counts[i] == _count(row.cells[-3:]) == 3 < len(row.cells)]
    if len(labelled) > max(7, 0.6 * len(rows)) and len({len(rows[i].cells) for i in labelled}) == 1:
        width = len(rows[labelled[0]].cells)
        if len({rows[i].cells[0] for i in labelled}) < len(labelled) / 2:  # A name before each point.
            return labelled[0], Row(0, []), (width - 3, width - 2, width - 1)
    numbered = [row.cells for row, count in zip(rows, counts, strict=True) if count == len(row.cells) == 4]
    if len(numbered) > max(7, 0.6 * len(rows)) and _first_only_counts(numbered):
        return counts.index(4), Row(0, []), (1, 2, 3)
    if len(rows) > 40 and set(counts) in ({4}, {6}):
        raise sheet.error(rows[0].line, "put a header above these columns, to say which are x, y and z.")
    return None


def _first_only_counts(rows: list[list[str]]) -> bool:
    """Whether the first of four columns numbers the stations whose places are in the second."""
    pairs = {(row[0], row[1]) for row in rows}
    return (
        len(pairs)
        == len({number for number, _ in pairs})
        == len({place for _, place in pairs})
        <= len(rows) / 2
    )


def _columns(cells: list[str]) -> _Columns | None:
    """Which cells head the station, the half-breadth and the height, if these head a list of points."""
    texts = [heading(cell.lstrip("#/% "))[0].strip() for cell in cells[:13]]
    if not 3 <= len(texts) <= 12 or any(has_word(r"sheer|keel line|chine|gunwale|.*\d.*", t) for t in texts):
        return None
    texts = ["" if has_word("index|id|no|number|name", t) and not has_word(NUMBER, t) else t for t in texts]
    if texts.count("x") == texts.count("y") == 1 and not any(
        has_word(f"{HEIGHT}|wl|waterline", text) for text in texts
    ):
        # Each station is drawn on a sheet of its own, with x across and y up.
        others = [i for i, text in enumerate(texts) if text not in ("x", "y")]
        x = [i for i in others if has_word(PLACE, texts[i])] or [
            i for i in others if has_word(NUMBER, texts[i])
        ]
        return (x[0], texts.index("x"), texts.index("y")) if x else None
    y = [i for i, text in enumerate(texts) if has_word(BREADTH, text)]
    z = [i for i, text in enumerate(texts) if has_word(HEIGHT, text) and i not in y]
    z = z or [i for i, text in enumerate(texts) if has_word("wl|waterline|draft", text) and i not in y]
    rest = [i for i in range(len(texts)) if i not in y + z]
    x = [i for i in rest if has_word(PLACE, texts[i])] or [i for i in rest if has_word(NUMBER, texts[i])]
    return (x[0], y[0], z[0]) if x and len(y) == len(z) == 1 else None


def _from_blocks(sheet: Sheet) -> Sheet:
    """Pairs of half-breadth and height, under a line such as `Station 300`, as rows of three."""
    if np.median([len(row.cells) for row in sheet.rows[:HEADER_SEARCH]]) != 2:
        return sheet
    titles, rows, station, names = [], [], None, ["half-breadth", "height"]
    for row in sheet.rows:
        text = " ".join(row.cells).lstrip("# ").lower()
        if re.match(rf"(?:{NUMBER}|x)(?![a-z])", text) and measure(
            place := station_text(text.rpartition(" x")[2].strip("=: "))
        ):
            station = place
        elif _count(row.cells) == 0 and len(row.cells) == 2 and _columns(["x", *row.cells]):
            names = row.cells
        elif station is None:
            titles.append(row)
        elif not row.is_comment:
            rows.append(Row(row.line, [station, *row.cells]))
    if len({row.cells[0] for row in rows}) < 2:
        return sheet
    return replace(sheet, rows=[*titles, Row(rows[0].line - 1, ["station", *names]), *rows])


def _without_remarks(
    sheet: Sheet, header: Row, rows: list[Row], columns: _Columns
) -> tuple[list[Row], list[str]]:
    """The rows of points, and the text of the others. A row that starts as a point must be one."""
    body, remarks, width = [], [], max(len(header.cells), max(columns) + 1)
    for row in rows:
        found = [measure(row.cell(index)) is not None for index in columns]
        started = len(row.cells) > 1 and (found[0] or not sheet.spaced) and any(found)
        blank = not found[0] and all(numbers.is_blank(row.cell(index)) for index in columns[1:])
        if row.is_comment or blank or not (started or sum(found) > 1):
            remarks.append(row)
        elif len(row.cells) > width and measure(row.cells[width]):
            raise sheet.error(row.line, f"this row has {len(row.cells)} cells, but a point has {width}.")
        else:
            body.append(row)
    if not body:
        raise sheet.error(header.line, "there are no points under this header.")
    return body, [prose(sheet, row) for row in remarks[-20:]]


def _filled_down(cells: list[Cell]) -> list[Cell]:
    """A station that is written once, beside the first of its points, holds for the rest."""
    once = sum(not text for text, _ in cells) > len(cells) / 3
    last, filled = "", []
    for text, line in cells:
        last = (text if text[:1].isdigit() else station_text(text)) or last * once
        filled.append((last, line))
    return filled
