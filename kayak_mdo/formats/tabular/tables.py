"""Named numeric columns from a user's table, and tables that are safe to open in a spreadsheet.

table = read_columns("stroke.csv", {"time": Column(("time", "t"), "s"), "force": Column(("force",), "N")})
table["force"], table.lines, table.notes
"""

import csv
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.core.errors import InputError
from kayak_mdo.core.units import convert, label, parse_quantity
from kayak_mdo.formats.files import excerpt, replacing
from kayak_mdo.formats.tabular import numbers
from kayak_mdo.formats.tabular.sheets import Row, Sheet, is_value, read_sheet

HEADER_SEARCH = 200
STANDARD_GRAVITY = 9.80665
"""Newtons in a kilogram-force, by definition."""
_KINDS = r"(?:unit|all|force|load|moment|length|distance|speed|time|angle|mass|weight)(?:e?s)?|velocities"


@dataclass(frozen=True)
class Column:
    """A column to look for. Case, spaces and punctuation in `spellings` do not matter.

    `unit` is the OpenMDAO unit of the values returned (None for a plain number), and the one assumed where
    the file names none. With `blanks`, an empty cell or a dash is NaN instead of an error.
    """

    spellings: tuple[str, ...]
    unit: str | None = None
    required: bool = True
    blanks: bool = False


@dataclass(frozen=True)
class Columns:
    """What `read_columns` found. `lines[i]` is the line of the file that row i came from.

    `notes` are sentences for the user on what was assumed, `titles` the lines above the header, and
    `unused` the headers that no column claimed.
    """

    values: dict[str, Array]
    lines: Array
    notes: list[str]
    titles: list[str]
    unused: list[str]

    def __getitem__(self, name: str) -> Array:
        return self.values[name]

    def __contains__(self, name: str) -> bool:
        return name in self.values


def words(text: str) -> str:
    """The text in lower case, with single spaces for punctuation: the form in which headers are compared."""
    return " ".join(re.findall(r"[^\W_]+", text.casefold()))


def split_header(cell: str) -> list[tuple[str, str]]:
    """The ways to read a header as a name and a unit: `x (in)`, `x [in]`, `x_in`, `x, in`, `x/in`."""
    cell = cell[:200]
    if match := re.fullmatch(r"(.*?)[(\[]([^()\[\]]*)[)\]]\W*", cell):
        return [(words(match[1]), match[2].strip())]
    cuts = reversed(list(re.finditer(r"[\s_,/]+(?:in +(?=\w))?", cell)))
    return [(words(cell), ""), *((words(cell[: cut.start()]), cell[cut.end() :]) for cut in cuts)]


def read_columns(path: str | Path, columns: Mapping[str, Column]) -> Columns:
    """The named columns of a CSV, text or xlsx file, converted to their units.

    A unit may stand in the header, in a row under it, in a title ("Forces in lbf") or in a cell.
    Comments (#), empty rows, other columns and notes under the table are passed over. A file with no header
    is read in the order of `columns`, if it has just that many. Anything else is an InputError that names
    the line.
    """
    sheet = read_sheet(path)
    start, found = _header(sheet, columns)
    header = sheet.rows[start - 1] if start else Row(0, [])
    body = [row for row in sheet.rows[start:] if not row.is_comment and row.cells != header.cells]
    if start and body and not any(re.match(r"[-+.]?\d", cell) for cell in body[0].cells):
        under = {name: body[0].cell(index).strip("()[]") for name, (index, _) in found.items()}
        wrong = [name for name, unit in under.items() if not _scale(unit, columns[name].unit)]
        if not wrong:
            found = {name: (index, unit or under[name]) for name, (index, unit) in found.items()}
            body = body[1:]
        elif any(unit.strip("-") and name not in wrong for name, unit in under.items()):
            wanted = label(columns[wrong[0]].unit) or "a plain number"
            problem = f"the unit of {wrong[0]}, '{excerpt(under[wrong[0]])}', does not convert to {wanted}."
            raise sheet.error(body[0].line, problem)
    titles = [" ".join(filter(None, row.cells)) for row in sheet.rows[: max(start - 1, 0)]]
    titled = _title_units(sheet, max(start - 1, 0), {n: columns[n] for n in columns if columns[n].unit})
    titled = {name: unit for name, unit in titled.items() if name in found and not found[name][1]}
    found |= {name: (found[name][0], unit) for name, unit in titled.items()}
    while body and not any(re.match(r"[-+.]?\d", body[-1].cell(index)) for index, _ in found.values()):
        body.pop()
    notes = list(sheet.notes)
    if titled:
        said = ", ".join(f"{name} in {unit}" for name, unit in titled.items())
        notes.append(f"{sheet.name} was read as its title says, with {said}.")
    if body and re.match(r"(total|sum|mean|average)\b", body[-1].cells[0], re.IGNORECASE):
        notes.append(f"{sheet.name}, line {body.pop().line}: this summary row was left out.")
    if not body:
        raise InputError(f"{sheet.name} has no rows of numbers under its header.")
    if not start:
        notes.append(f"{sheet.name} has no header; its columns were read as {', '.join(found)}.")
    bare = [
        (name, columns[name].unit) for name, (_, unit) in found.items() if not unit and columns[name].unit
    ]
    if bare := [item for item in bare if is_value(body[0].cell(found[item[0]][0]))]:
        assumed = ", ".join(f"{name} in {label(unit)}" for name, unit in bare)
        notes.append(f"{sheet.name} does not give every unit; it was read with {assumed}.")
    _check_widths(sheet, header, body)
    taken = {index for index, _ in found.values()}
    return Columns(
        values={name: _values(sheet, header, body, *found[name], columns[name]) for name in found},
        lines=np.array([row.line for row in body]),
        notes=notes,
        titles=titles,
        unused=[cell for index, cell in enumerate(header.cells) if cell and index not in taken],
    )


def _header(sheet: Sheet, columns: Mapping[str, Column]) -> tuple[int, dict[str, tuple[int, str]]]:
    """The index of the first row after the header, and each column's place and unit."""
    known = {words(spelling): name for name, column in columns.items() for spelling in column.spellings}
    matches = [_matches(row, known, columns) for row in sheet.rows[:HEADER_SEARCH]]
    best = max(range(len(matches)), key=lambda index: (len({name for name, *_ in matches[index]}), index))
    required = [name for name, column in columns.items() if column.required]
    row = sheet.rows[best] if matches[best] else sheet.rows[0]
    if (
        not matches[best]
        and all(map(is_value, row.cells))
        and len(row.cells) in (len(required), len(columns))
    ):
        names = required if len(row.cells) == len(required) else list(columns)
        return 0, {name: (index, "") for index, name in enumerate(names)}
    found: dict[str, tuple[int, str]] = {}
    for name, index, unit in matches[best]:
        if name in found:
            raise sheet.error(row.line, f"columns {found[name][0] + 1} and {index + 1} both give {name}.")
        found[name] = (index, unit)
    if missing := [name for name in required if name not in found] or ([] if found else list(columns)):
        wanted = " or ".join(f"'{spelling}'" for spelling in columns[missing[0]].spellings[:3])
        seen = excerpt(", ".join(row.cells), 80)
        raise sheet.error(row.line, f"no column is headed {wanted}. This line has: {seen}")
    return best + 1, {name: found[name] for name in columns if name in found}


def _matches(row: Row, known: dict[str, str], columns: Mapping[str, Column]) -> list[tuple[str, int, str]]:
    found = []
    for index, cell in enumerate(row.cells):
        readings = split_header(cell)
        for spelling, unit in readings:
            # A unit in brackets is taken even if it is wrong, so that the error can name it.
            if spelling in known and (len(readings) == 1 or _scale(unit, columns[known[spelling]].unit)):
                found.append((known[spelling], index, unit))
                break
    return found


def _title_units(sheet: Sheet, count: int, columns: Mapping[str, Column]) -> dict[str, str]:
    """The units in titles such as "Forces in lbf; speed (knots)" and "Units: ms, kgf", for each column.

    A unit that is said of a column by name outranks one that is said of its kind.
    """
    named, general = dict[str, str](), dict[str, str]()
    for row in sheet.rows[:count]:
        text, subject = (" " if sheet.spaced else ", ").join(row.cells[:50])[:500], ""
        for clause in re.split(r"[,;]|\.(?= |$)", text):
            match = re.fullmatch(r"(.*?)(?:\bin |[:=(\[])\s*([^\s:=()\[\]]+)[)\]]?", clause.strip(), re.I)
            listed = subject.endswith("units") and not match
            subject = words(match[1]) if match else subject if listed else ""
            unit = match[2] if match else clause.strip()
            if not unit.strip("-") or unit[0].isdigit() or not subject:
                continue
            mentioned = [
                name
                for name, column in columns.items()
                if any(re.search(rf"\b{words(s)}s?\b", subject) for s in column.spellings if len(s) > 2)
            ]
            if mentioned or re.search(rf"\b(?:{_KINDS})\b", subject):
                for name in mentioned or columns:
                    if _scale(unit, columns[name].unit):
                        (named if mentioned else general).setdefault(name, unit)
    return general | named


def _scale(unit: str, target: str | None) -> tuple[float, float] | None:
    """The offset and factor that turn `unit`, in any letter case, into `target`; None if there are none."""
    if unit in ("", "-", target):
        return 0.0, 1.0
    unit = re.sub(
        r"(?<=[a-z])[ .-](?=[a-z])|(?<=^n)(?=m+$)|(?<=^kn)(?=m$)", "*", unit.replace("_", "/"), flags=re.I
    )
    lower = unit.lower()
    # Load cells are often calibrated with weights.
    if target in ("N", "N*m") and (weight := re.fullmatch(r"(kgf?|gf?)(\*\w+)?", lower)):
        scale = _scale(f"N{weight[2] or ''}", target)
        return scale and (0.0, scale[1] * STANDARD_GRAVITY * (1.0 if lower[0] == "k" else 1e-3))
    for spelling in (lower, unit, re.sub(r"\b(k?)(n|w|hz)\b", lambda m: m[1] + m[2].title(), lower)):
        try:
            zero = convert(0.0, spelling, target)
            return zero, convert(1.0, spelling, target) - zero
        except InputError:
            continue
    return None


def _check_widths(sheet: Sheet, header: Row, body: list[Row]) -> None:
    """More numbers than headers means that cells have slipped, most often through a decimal comma."""
    width = len(header.cells or body[0].cells)
    for row in body:
        if len(row.cells) > width and is_value(row.cells[width]):
            raise sheet.error(
                row.line, f"this row has {len(row.cells)} cells, but the table has {width} columns."
            )


def _values(sheet: Sheet, header: Row, body: list[Row], index: int, unit: str, column: Column) -> Array:
    scale = _scale(unit, column.unit)
    if scale is None:
        wanted = label(column.unit) or "a plain number"
        raise sheet.error(
            header.line, f"the unit of '{excerpt(header.cell(index))}' does not convert to {wanted}."
        )
    values = np.empty(len(body))
    for place, row in enumerate(body):
        cell = row.cell(index)
        if (value := sheet.number(cell)) is not None:
            values[place] = scale[0] + scale[1] * value
        elif column.blanks and numbers.is_blank(cell):
            values[place] = math.nan
        else:
            inches = numbers.builders_inches(cell)
            text = cell.replace(",", ".") if sheet.decimal == "," else cell
            try:
                values[place] = parse_quantity(text if inches is None else f"{inches} in", column.unit, "")
            except InputError:
                raise sheet.not_a_number(row.line, cell) from None
    return values


def safe_cell(value: Any) -> Any:
    """A value for a CSV cell. Text that a spreadsheet would run as a formula gets an apostrophe in front."""
    value = _plain(value)
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")) and value != "-":
        return f"'{value}"
    return "" if value is None else value


def write_table(path: str | Path, rows: Iterable[Sequence[Any]], *, overwrite: bool = False) -> None:
    """Write rows as xlsx, tab-separated text (.txt, .tsv) or CSV, whole or not at all.

    Text stays text, never a formula. None and NaN leave the cell empty.
    """
    path = Path(path)
    with replacing(path, overwrite) as partial:
        if path.suffix.lower() == ".xlsx":
            _write_workbook(partial, rows)
            return
        cells = [[safe_cell(value) for value in row] for row in rows]
        # Excel reads UTF-8 only after a byte-order mark, which other programs would rather not see.
        plain = all(value.isascii() for row in cells for value in row if isinstance(value, str))
        with partial.open("w", encoding="utf-8" if plain else "utf-8-sig", newline="") as file:
            csv.writer(file, delimiter="\t" if path.suffix.lower() in (".txt", ".tsv") else ",").writerows(
                cells
            )


def _plain(value: Any) -> Any:
    value = value.item() if isinstance(value, np.generic) else value
    if isinstance(value, str):
        return excerpt(value, 32_000)
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _write_workbook(path: Path, rows: Iterable[Sequence[Any]]) -> None:
    import openpyxl

    book = openpyxl.Workbook()
    page = book.active
    for line, row in enumerate(rows, 1):
        for place, value in enumerate(row, 1):
            cell = page.cell(line, place, _plain(value))
            if isinstance(value, str):
                cell.data_type, cell.number_format = "s", "@"
    book.save(path)
