"""A user's table of designs: one a row, with a column for each input."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path

from kayak_mdo.core.dual import Array
from kayak_mdo.core.variable import Variable
from kayak_mdo.formats.files import excerpt
from kayak_mdo.formats.tabular.sheets import Sheet, read_sheet
from kayak_mdo.formats.tabular.tables import HEADER_SEARCH, Column, read_columns, split_header, words
from kayak_mdo.study.sweeps.designs import rounded

_LABELS = ("name", "label", "boat", "design", "id")


@dataclass(frozen=True)
class DesignTable:
    """Columns in their declared units, NaN where a cell is empty. `labels` are the designs' names, if any."""

    values: dict[str, Array]
    labels: list[str]
    notes: list[str]


def read_designs(path: str | Path, inputs: Mapping[str, Variable], outputs: Collection[str]) -> DesignTable:
    """The columns that are headed by an input's name. A header that only nearly is one is an error.

    `outputs` names what the model computes. Those columns are passed over, so a sweep.csv can be read.
    """
    sheet = read_sheet(path)
    known = {words(name) for name in (*inputs, *outputs)}
    header = max(
        sheet.rows[:HEADER_SEARCH],
        key=lambda row: sum(any(name in known for name, _ in split_header(cell)) for cell in row.cells),
    )
    if {"design", "status"} <= set(header.cells):
        # Of a sweep's own results, those that could also be given must not be taken as given.
        inputs = {name: variable for name, variable in inputs.items() if name not in outputs}
    for cell in header.cells:
        _check_spelling(sheet, header.line, cell, known, inputs)
    spelt = {words(name): name for name in inputs}
    found = [spelt[name] for cell in header.cells for name, _ in split_header(cell) if name in spelt]
    if not found:
        seen = excerpt(", ".join(header.cells), 80)
        raise sheet.error(
            header.line,
            f"no column is headed by an input's name, such as '{next(iter(inputs))}'. This line has: {seen}",
        )
    columns = {name: Column((name,), one.unit, required=False, blanks=True) for name, one in inputs.items()}
    table = read_columns(path, columns)
    headings = [words(cell) for cell in header.cells]
    place = next((headings.index(name) for name in _LABELS if name in headings and name not in known), None)
    rows = {row.line: row for row in sheet.rows}
    labels = [] if place is None else [rows[line].cell(place) for line in table.lines]
    notes = list(table.notes)
    if unused := [cell for cell in table.unused if place is None or cell != header.cells[place]]:
        notes.append(
            f"{sheet.name}: these columns are no inputs, and were passed over: "
            + excerpt(", ".join(unused), 120)
        )
    return DesignTable(
        {name: rounded(table[name]) for name in found if name in table}, labels * any(labels), notes
    )


def _check_spelling(sheet: Sheet, line: int, cell: str, known: set[str], inputs: Collection[str]) -> None:
    """A misspelt input would be passed over, and every design would silently get the case's value."""
    readings = split_header(cell)
    if not cell or any(name in known for name, _ in readings) or words(cell) in _LABELS:
        return
    spelt = {words(name): name for name in inputs}
    near = [spelt[one] for one in get_close_matches(readings[0][0], spelt, n=1, cutoff=0.8)]
    for reading, unit in readings:
        if len(unit) < 4 or len(readings) == 1:
            near += [name for name in inputs if words(name.rpartition(":")[2]) == reading]
    if near:
        choices = " or ".join(f"'{name}'" for name in list(dict.fromkeys(near))[:3])
        raise sheet.error(line, f"the model has no input '{excerpt(cell)}'. Did you mean {choices}?")
    if ":" in cell.strip(":") and not cell.startswith("#") and "[" not in cell:
        raise sheet.error(line, f"the model has no variable '{excerpt(cell)}'.")
