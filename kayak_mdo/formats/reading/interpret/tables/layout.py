"""Find the stations and the lines in a table of offsets, whichever way round it is set out."""

import re
from dataclasses import dataclass, field
from itertools import groupby

import numpy as np

from kayak_mdo.formats.tabular import numbers
from kayak_mdo.formats.tabular.lengths import measure
from kayak_mdo.formats.tabular.sheets import Row, Sheet

Cell = tuple[str, int]
"""A cell's text, and its line in the file."""

_LINE_WORDS = (
    r"(?<![a-z])(sheer|gunwale|gunnel|keel|chine|profile|rabbet|[dl]?wl|w\.l|waterline|butt|buttock)"
)
_STATION_WORDS = (
    r"(?<![a-z])(stations?|sta|stn|st|sections?|frames?|mou?lds?|forms?|x|distance|position)(?![a-z])"
)
_BLOCK_TITLE = (
    r"\W+(?:heights?|half\W*(?:breadth|width|beam)s?|widths|breadths|(?:end|stem) profiles?)\b.{0,40}"
)
_PARTICULARS = r"(?:l\.?o\.?a|length over ?all|overall length|displacement|beam)\b"
_END_NAMES = r"(bow|stem|stern|sternpost|transom|tr|[fa]\.?p\.?)"


@dataclass
class Line:
    """A row of a table whose stations run across, or a column of one whose stations run down."""

    labels: list[str]
    cells: list[Cell]
    line: int
    group: str = ""

    @property
    def label(self) -> str:
        return " ".join(filter(None, self.labels))


@dataclass
class Layout:
    """Blocks of lines, each led by its stations. `prose` is every row that holds no offsets.

    `doubts` are warnings, each with its line.
    """

    blocks: list[list[Line]] = field(default_factory=list)
    prose: list[str] = field(default_factory=list)
    doubts: list[tuple[str, int]] = field(default_factory=list)


def station_text(cell: str) -> str:
    """A station's heading without the word before its number: `Sta 3`, `x=0.5`, `#3`."""
    return re.sub(
        r"^(?:station|sta|stn|st|section|frame|mou?ld|form|no|[sx#])[ .:=_#]*(?=[-\d.])", "", cell.lower()
    )


def is_end_name(cell: str) -> bool:
    return bool(re.fullmatch(_END_NAMES, cell.lower()))


def prose(sheet: Sheet, row: Row) -> str:
    return (" " if sheet.spaced else ", ").join(filter(None, row.cells))


def _is_entry(cell: str) -> bool:
    return measure(cell) is not None or (bool(cell) and numbers.is_blank(cell))


def _holds_offsets(row: Row, spaced: bool) -> bool:
    filled = [cell for cell in row.cells if cell]
    entries = sum(
        _is_entry(station_text(cell)) or bool(re.match(r"[-+]?[\d.]+\S*$", cell)) for cell in filled
    )
    if row.is_comment and not re.search(_STATION_WORDS, " ".join(row.cells[:2]).lower()):
        return False
    if len(filled) <= 8 and 2 * entries <= len(filled) and re.match(_PARTICULARS, filled[0].lower()):
        return False
    if spaced or len(filled) > 3:
        return (
            entries >= 2
            and entries > 0.5 * (len(filled) - 1)
            and (not spaced or _is_entry(filled[-1]) or entries > 4)
        )
    return entries >= 2 or (entries == 1 and len(row.cells) > 3)


def _names_lines(row: Row) -> bool:
    """Whether the row heads columns of a table whose stations run down."""
    words = sum(
        bool(re.search(_LINE_WORDS + r"|^[yzhb] ?[=_]? ?[\d.]", cell.lower())) for cell in row.cells[1:]
    )
    return len(row.cells) > 2 and words >= 1 + (not re.search(_STATION_WORDS, row.cells[0].lower()))


def find_layout(sheet: Sheet) -> Layout:
    rows = [Row(row.line, _glued(row.cells)) for row in sheet.rows] if sheet.spaced else sheet.rows
    rows = [row for row in rows if not re.fullmatch(r"[-=_+:| ]*", "".join(row.cells)) or not _ruled(row)]
    numeric = [_holds_offsets(row, sheet.spaced) and not _names_lines(row) for row in rows]
    # Only a heading may be written as a comment, so a later comment is a remark, whatever figures it holds.
    begun = numeric.index(True) + 1 if any(numeric) else len(rows)
    numeric[begun:] = [n and not row.is_comment for row, n in zip(rows[begun:], numeric[begun:], strict=True)]
    if sum(numeric) < 3:
        raise sheet.error(
            rows[0].line if rows else 1, "no list of points or table of offsets was found in this file."
        )
    first = numeric.index(True)
    labelled = sum(
        bool(re.search(_LINE_WORDS, " ".join(r.cells[:2]).lower()))
        for r, n in zip(rows, numeric, strict=True)
        if n
    )
    if labelled < 2 and any(map(_names_lines, rows[max(first - 3, 0) : first])):
        if re.fullmatch(r"(z|height|level)?( ?[(\[].*)?", rows[first].cells[0].lower()):
            numeric[first] = False  # The heights of the waterlines, under their names.
        layout = _down(sheet, rows, numeric)
    elif labelled < 2 and _stations_run_down([row for row, n in zip(rows, numeric, strict=True) if n]):
        numeric[first] = False
        layout = _down(sheet, rows, numeric)
    else:
        layout = _across(sheet, rows, numeric)
    for block in layout.blocks:
        layout.doubts += _short_rows(sheet, block)
    return layout


def _short_rows(sheet: Sheet, block: list[Line]) -> list[tuple[str, int]]:
    """A lost cell shifts the rest of its row, which then stops short with nothing to mark a gap."""
    rows: dict[int, list[str]] = {}
    for line in block:
        if any(_is_entry(station_text(text)) for text, _ in line.cells):  # Not a column of remarks.
            for text, number in line.cells:
                rows.setdefault(number, []).append(text)
    dashed = any(text and numbers.is_blank(text) for cells in rows.values() for text in cells)
    doubts = []
    for number, cells in rows.items():
        count = max((index + 1 for index, text in enumerate(cells) if text), default=0)
        if 1 < count < len(cells):
            problem = f"this row has {count} of {len(cells)} entries, so some may have shifted."
            if numbers.is_blank(cells[count - 1]):
                raise sheet.error(number, f"{problem} Put a dash in each gap.")
            if dashed or number in sheet.ragged:
                doubts.append((f"{problem} Check it, and put a dash in each gap.", number))
    return doubts


def _ruled(row: Row) -> bool:
    return any(len(cell) > 2 for cell in row.cells)


def _glued(cells: list[str]) -> list[str]:
    """Put back together what spaces parted: `WL 2`, `Sta 3` and `4 3/8`."""
    glued: list[str] = []
    for cell in cells:
        before = glued[-1].lower() if glued else ""
        if (re.fullmatch(r"wl|butt(ock)?|waterline", before) and measure(cell)) or (
            before.isdigit() and re.fullmatch(r"\d+/\d+", cell)
        ):
            glued[-1] += f" {cell}"
        else:
            glued.append(cell)
    return glued


def _stations_run_down(rows: list[Row]) -> bool:
    """For a bare grid: along the stations a hull narrows to both ends, and up the waterlines it does not."""
    corner = rows[0].cells[0].lower()
    sides = [bool(re.search(_STATION_WORDS, part)) for part in re.split(r"\\|/(?!\d)", corner)]
    width = max(len(row.cells) for row in rows)
    head = rows[0].cells[1 - width :] if len(rows[0].cells) >= width - 1 else rows[0].cells[1:]

    def value(cell: str) -> float:
        return (measure(station_text(cell)) or (0.0, None))[0]

    grid = np.array([[abs(value(row.cell(i))) for i in range(1, width)] for row in rows[1:]])
    down, across = (
        sums[[0, -1]].max() / (sums.max() or 1.0) for sums in (grid.sum(axis=1), grid.sum(axis=0))
    )
    if abs(down - across) > 0.25:
        return bool(down < across)
    if len(sides) == 2 and sum(sides) == 1:
        return sides[0]
    return bool(np.ptp([value(row.cells[0]) for row in rows[1:]]) > np.ptp([value(cell) for cell in head]))


def _across(sheet: Sheet, rows: list[Row], numeric: list[bool]) -> Layout:
    layout, group, start, count = Layout(), "", 0, 0
    widest = max(len(row.cells) for row, n in zip(rows, numeric, strict=True) if n)
    for row, holds in zip(rows, numeric, strict=True):
        cells = row.cells
        named = (
            count
            and not row.is_comment
            and len(cells) > start
            and re.search(_LINE_WORDS, " ".join(cells[:start]).lower())
        )
        if not holds and not (named and not sheet.spaced and _is_entry(cells[-1])):
            layout.prose.append(prose(sheet, row))
            title = prose(sheet, row)
            heads_block = re.fullmatch(_BLOCK_TITLE, title.lower()) if row.is_comment else len(title) < 60
            group = title if heads_block and re.search(r"\w", title) else group
            continue
        if not any(_is_entry(station_text(cell)) for cell in cells):
            raise sheet.not_a_number(row.line, cells[-1])
        lead = next(
            i
            for i, cell in enumerate(cells)
            if _is_entry(station_text(cell)) or (i and is_end_name(cell) and not sheet.spaced)
        )
        if not count or (len(layout.blocks[-1]) > 1 and _heads_stations(cells[:lead])):
            if lead == 0 and len(cells) < widest:
                cells = ["", *cells]  # The corner was left out.
            start = max(lead, 1)
            count = len(cells) - start
            layout.blocks.append([])
        elif sheet.spaced and len(cells) - lead in (count, count + 1):
            cells = [" ".join(cells[:-count]), *[""] * (start - 1), *cells[-count:]]
        elif sheet.spaced and (len(cells) != start + count):
            raise sheet.error(
                row.line,
                f"this row has {len(cells) - lead} entries for {count} stations. Put a dash in each gap.",
            )
        if len(cells) > start + count and _is_entry(cells[start + count]):
            raise sheet.error(row.line, f"this row has {len(cells) - start} entries for {count} stations.")
        labels = cells[:start]
        if (
            start > 1
            and measure(labels[-1])
            and re.match(r"(?i)keel|sheer|gunwale", labels[-2])
            and layout.blocks[-1]
        ):
            heads = layout.blocks[-1][0]  # An offset among the labels shows that its station was unreadable.
            raise sheet.not_a_number(heads.line, heads.labels[-1])
        if start > 1 and labels[0] and any(labels[1:]) and not sheet.spaced and measure(labels[-1]) is None:
            group, labels = labels[0], labels[1:]
        entries = [(Row(0, cells).cell(start + i), row.line) for i in range(count)]
        layout.blocks[-1].append(Line(labels, entries, row.line, group))
    return layout


def _heads_stations(labels: list[str]) -> bool:
    return bool(re.fullmatch(r"(stations?|sta|stn)\W*(no\W*)?", " ".join(labels).lower().strip()))


def _down(sheet: Sheet, rows: list[Row], numeric: list[bool]) -> Layout:
    layout, above = Layout(), list[Row]()
    # A station with no offsets at all is a row of one cell.
    numeric = [
        n or (len(r.cells) == 1 and measure(r.cells[0]) is not None)
        for r, n in zip(rows, numeric, strict=True)
    ]
    for holds, run in groupby(zip(rows, numeric, strict=True), key=lambda pair: pair[1]):
        body = [row for row, _ in run]
        if not holds:
            above = body
            continue
        heads = [row for row in above[-3:] if len(row.cells) > 1 and not (layout.blocks and row.is_comment)]
        width = max(len(row.cells) for row in body)
        if not heads or (layout.blocks and not any(map(_names_lines, heads))):
            if not layout.blocks:
                continue
            if any(len(row.cells) > 2 for row in above) and not above[-1].is_comment:
                raise sheet.error(above[-1].line, "this row is neither a heading nor a station's offsets.")
            for index, line in enumerate(layout.blocks[-1]):  # A remark between stations.
                line.cells += [(row.cell(index), row.line) for row in body]
        else:
            layout.blocks.append(_columns(sheet, above, body, width))
        layout.prose += [prose(sheet, row) for row in above if not _names_lines(row)]
        above = []
    layout.prose += [prose(sheet, row) for row in above]
    if not layout.blocks:
        raise sheet.error(rows[0].line, "the columns of this table have no headings.")
    return layout


def _columns(sheet: Sheet, above: list[Row], body: list[Row], width: int) -> list[Line]:
    """Columns under a row of names, which may have groups over it, and units or heights under it."""
    place = max(range(max(len(above) - 3, 0), len(above)), key=lambda i: (_names_lines(above[i]), i))
    head, under = above[place], above[place + 1 :]
    over = above[place - 1] if place else Row(0, [""])
    names = head.cells
    if len(names) == width - 1 and measure(names[0]):
        names = ["", *names]
    # A merged last name covers further cells of the row under it.
    if not sheet.spaced:
        widest = max((len(row.cells) for row in under), default=0)
        names = names + [""] * (widest - len(names))
    for row in body:
        if len(row.cells) > len(names) and _is_entry(row.cells[len(names)]):
            raise sheet.error(row.line, f"this row has {len(row.cells)} cells under {len(names)} headings.")
        if sheet.spaced and 1 < len(row.cells) < len(names):
            raise sheet.error(
                row.line,
                f"this row has {len(row.cells)} cells under {len(names)} headings. Put a dash in each gap.",
            )
    lines, group, name = [], "", ""
    for index in range(len(names) if not under else max(len(names), width)):
        # A merged cell keeps its text in its first column only.
        group = (over.cell(index) if not sheet.spaced else "" if index else prose(sheet, over)[:60]) or group
        second = [row.cell(index) for row in under if not sheet.spaced or len(row.cells) == len(names)]
        name = Row(0, names).cell(index) or (name if any(second) else "")
        lines.append(Line([name, *second], [(row.cell(index), row.line) for row in body], head.line, group))
    return lines
