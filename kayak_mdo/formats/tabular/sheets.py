"""A user's CSV, text, HTML or workbook as rows of cells, whatever its encoding, separator or decimal mark."""

import csv
import re
from dataclasses import dataclass, field
from itertools import zip_longest
from pathlib import Path
from statistics import median_high
from typing import NamedTuple

from kayak_mdo.core.errors import InputError
from kayak_mdo.formats.files import MEGABYTE, decode, excerpt, read_bytes
from kayak_mdo.formats.tabular import numbers
from kayak_mdo.formats.tabular.html_tables import html_rows, is_html
from kayak_mdo.formats.tabular.workbooks import workbook_pages

MAX_BYTES = 50 * MEGABYTE
MAX_ROWS = 500_000
MAX_COLUMNS = 2_000
MAX_CELLS = 5_000_000

_SAMPLE = 300
_GAP, _SPACE = "  ", " "
_WORDS = {_GAP: re.compile(r"\S+(?: \S+)*"), _SPACE: re.compile(r'"[^"]*"(?!\S)|\S+(?: +[(\[][^)\]]*[)\]])?')}
_THREE_PARTS = re.compile(r"\d{1,3}-\d\d?-\d\d?[-+]?")  # Such as feet, inches and sixteenths.
# A row with a line break inside a quoted cell, as a spreadsheet saves a heading of two lines.
_BROKEN_ROW = re.compile(
    r'(?m)^(?=(?:[^"\n]*+"[^"\n]*+")*+[^"\n]*+(?<![^\n,;\t])"[^"\n]*+\n)'
    r'(?:[^"\n]*+(?<![^\n,;\t])"(?:[^"]|""){0,500}+"(?![^\n,;\t]))++[^"\n]*+$'
)


class Row(NamedTuple):
    """The tidy cells of one line, without trailing empty ones, and that line's number in the file."""

    line: int
    cells: list[str]

    def cell(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""

    @property
    def is_comment(self) -> bool:
        """A spreadsheet's errors, such as #REF!, start as a comment does."""
        error = len(self.cells) > 1 and re.fullmatch(r"#(N/?[AV]|[\w/¡¿]+[!?]|#{3,})", self.cells[0], re.I)
        return self.cells[0].startswith("#") and not error


@dataclass
class Sheet:
    """The rows of a table that are not empty. `notes` say what had to be assumed to read them.

    In a `spaced` file only spaces part the cells, so a label of two words may have become two cells.
    `ragged` lines have fewer separators than most.
    """

    name: str
    rows: list[Row]
    decimal: str = "."
    notes: list[str] = field(default_factory=list)
    spaced: bool = False
    ragged: frozenset[int] = frozenset()

    def number(self, cell: str) -> float | None:
        return numbers.number(cell, self.decimal)

    def error(self, line: int, problem: str) -> InputError:
        return InputError(f"{self.name}, line {line}: {problem}")

    def not_a_number(self, line: int, cell: str) -> InputError:
        if re.fullmatch(r"\d{4}-\d\d-\d\d", cell):
            return self.error(line, f"the spreadsheet made a date of a cell ({cell}). Format it as text.")
        return self.error(line, f"'{excerpt(cell)}' is not a number." if cell else "a value is missing.")


def is_value(cell: str) -> bool:
    """Whether the cell holds a number, in any of the ways that people write one."""
    return numbers.number(cell) is not None or numbers.builders_inches(cell) is not None


def read_sheet(path: str | Path) -> Sheet:
    """The table in a file. Of a workbook, it is the visible sheet with the most numbers."""
    path = Path(path)
    return parse_sheet(read_bytes(path, MAX_BYTES), path.name)


def parse_sheet(data: bytes, name: str) -> Sheet:
    """The table in a file's content."""
    return _workbook(data, name) if is_workbook(data) else text_sheet(decode(data, name), name)


def is_workbook(data: bytes) -> bool:
    """xlsx and ods are zip archives, and xls is an OLE file."""
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def text_sheet(text: str, name: str) -> Sheet:
    """The table in decoded text."""
    if is_html(text):
        sheet = _sheet(name, [Row(*row) for row in html_rows(text, name, MAX_CELLS)])
        _settle_decimal(sheet, ",")
        return sheet
    if text.count("\n") > 2 * MAX_ROWS or sum(map(text.count, ",;\t|")) > 2 * MAX_CELLS:
        raise _too_large(name)
    if '"' in text:
        text = _BROKEN_ROW.sub(_mended, text)
    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    if len(lines) > MAX_ROWS or any(len(line) > 50 * MAX_COLUMNS for _, line in lines):
        raise _too_large(name)
    stride = len(lines) // _SAMPLE + 1
    if stride * sum(len(line.split()) for _, line in lines[::stride]) > 1.2 * MAX_CELLS:
        raise _too_large(name)
    if lines and (declared := re.fullmatch(r'"?sep=(.)"?\W*', lines[0][1], re.IGNORECASE)):
        separator, lines = declared[1], lines[1:]
    else:
        sample = [line[:2000] for _, line in lines[::stride]]
        sample = [line for line in sample if not line.startswith("#")] or sample
        separator = max(("\t", ";", "|", ",", _GAP, _SPACE), key=lambda mark: _score(sample, mark))
    cells = [_split(line, separator) for _, line in lines]
    if separator in _WORDS:
        _restore_blanks([line for _, line in lines], cells, separator)
    rows = [Row(number, row) for (number, _), row in zip(lines, cells, strict=True)]
    usual = median_high([len(row) for row in cells[::stride] if len(row) > 1] or [0])
    ragged = frozenset(row.line for row in rows if len(row.cells) < usual)
    sheet = _sheet(name, rows)
    sheet.spaced, sheet.ragged = separator in _WORDS, ragged
    _settle_decimal(sheet, "." if separator == "," else ",")
    return sheet


def _mended(match: re.Match[str]) -> str:
    """The row on one line. Its breaks follow it, so that later rows keep their numbers."""
    return match[0].replace("\n", " ") + "\n" * match[0].count("\n")


def _too_large(name: str) -> InputError:
    limits = f"{MAX_ROWS:,} rows, {MAX_COLUMNS:,} columns and {MAX_CELLS:,} cells"
    return InputError(f"{name} is too large: the limits for a table are {limits}.")


def _sheet(name: str, rows: list[Row]) -> Sheet:
    for row in rows:
        while row.cells and not row.cells[-1]:
            row.cells.pop()
    rows = [row for row in rows if row.cells]
    if not rows:
        raise InputError(f"{name} is empty.")
    widths = [len(row.cells) for row in rows]
    if len(rows) > MAX_ROWS or max(widths) > MAX_COLUMNS or sum(widths) > MAX_CELLS:
        raise _too_large(name)
    if not any(row.cells[0] for row in rows):
        margin = min(next(index for index, cell in enumerate(row.cells) if cell) for row in rows)
        rows = [Row(row.line, row.cells[margin:]) for row in rows]
    return Sheet(name, rows)


def _split(line: str, separator: str) -> list[str]:
    if separator in _WORDS:
        # Words of a header hold single spaces, so wider gaps part them where there are any.
        wordy = _GAP in line.strip() and not re.search(r"\d", line)
        words = _WORDS[_GAP if wordy else separator].findall(line)
        cells = [word[1:-1] if word[0] == word[-1] == '"' else word for word in words]
    elif '"' in line:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    else:
        cells = line.split(separator)
    # An apostrophe in front is how spreadsheets, and `write_table`, mark a cell as text.
    return [numbers.tidy(cell).removeprefix("'") for cell in cells]


def _score(lines: list[str], separator: str) -> float:
    """How well a separator parts the lines: numbers count for it, and run-together digits against."""
    score = 0.0
    for line in lines:
        cells = [cell for cell in _split(line, separator) if cell]
        sound = [is_value(cell) or bool(_THREE_PARTS.fullmatch(cell)) for cell in cells]
        values = sum(sound)
        muddled = sum(cell[0].isdigit() and not good for cell, good in zip(cells, sound, strict=True))
        score += (values if len(cells) > 1 else 0.9 * values) - 2 * muddled
        if separator in "\t;|," and len(cells) > 1:
            score += len(cells) / 2
        elif len(cells) == 1 and not values and not muddled and len(lines) > 1:
            score += 0.01
    return score


def _restore_blanks(lines: list[str], cells: list[list[str]], separator: str) -> None:
    """Put the cells of short rows under their columns, where the file lines its columns up with spaces."""
    body = [index for index, row in enumerate(cells[:5000]) if sum(map(is_value, row[:6])) > 1]
    widest = max((len(cells[index]) for index in body), default=0)
    spans = {index: [word.span() for word in _WORDS[separator].finditer(lines[index])] for index in body}
    full = [spans[index] for index in body if len(spans[index]) == widest]
    columns = [(min(s[0] for s in column), max(s[1] for s in column)) for column in zip(*full, strict=True)]
    for index in (index for index in body if len(spans[index]) == len(cells[index]) < widest <= 200):
        places = [
            [n for n, (a, b) in enumerate(columns) if a < end and start < b] for start, end in spans[index]
        ]
        if all(len(place) == 1 for place in places) and len({place[0] for place in places}) == len(places):
            placed = {place[0]: cell for place, cell in zip(places, cells[index], strict=True)}
            cells[index] = [placed.get(n, "") for n in range(widest)]
            cells[index][-1] = cells[index][-1] or "-"  # This keeps the row at its full width.


def _settle_decimal(sheet: Sheet, likely: str) -> None:
    sample = [(row.line, cell) for row in sheet.rows[:: len(sheet.rows) // 2000 + 1] for cell in row.cells]
    if mark := numbers.decimal_mark(cell for _, cell in sample[:50_000]):
        sheet.decimal = mark
        return
    rows = [row.cells[:100] for row in sheet.rows[:: len(sheet.rows) // 200 + 1]]
    grouping = next(
        filter(None, map(numbers.grouping_mark, [*rows, *zip_longest(*rows, fillvalue="")])), None
    )
    mark = grouping or ","
    if doubt := next((item for item in sample if mark in item[1] and numbers.is_doubtful(item[1])), None):
        sheet.decimal = {",": ".", ".": ",", None: likely}[grouping]
        sheet.notes.append(
            f"{sheet.name}, line {doubt[0]}: '{doubt[1]}' was read as {sheet.number(doubt[1]):g}. "
            "If that is wrong, save the file with decimal points and no thousands separators."
        )


def _workbook(data: bytes, name: str) -> Sheet:
    pages = workbook_pages(data, name, MAX_BYTES, MAX_CELLS)
    counts = {
        title: sum(is_value(c) for _, cells in rows[:5000] for c in cells) for title, rows in pages.items()
    }
    title = max(counts, key=counts.__getitem__, default="")
    sheet = _sheet(name, [Row(*row) for row in pages.get(title, [])])
    if sum(map(bool, counts.values())) > 1:
        sheet.notes.append(f"{name} has several sheets; '{excerpt(title)}', with the most numbers, was read.")
    _settle_decimal(sheet, ",")
    return sheet
