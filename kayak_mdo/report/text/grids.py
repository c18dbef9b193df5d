"""A result's tables as rows of text, for the terminal and the page alike."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from kayak_mdo.core.exhibits import Axis, Table
from kayak_mdo.core.units import label
from kayak_mdo.report.text.findings import (
    binding_limits,
    choice,
    has_start,
    in_words,
    is_broken,
    is_race_time,
    sides,
    subject,
    unit_of,
    value_in_words,
    was_optimised,
)
from kayak_mdo.report.text.measures import CLOCK, METRIC, Measures, is_figure, is_number, numbers, printable
from kayak_mdo.study.result import Result

_MOST_ENTRIES = 250
_MOST_ABREAST = 5
_SHARE = re.compile(r"[( ]%|^%")


@dataclass
class Grid:
    """A table that is ready to print. `numeric` marks the columns that are set flush right.

    Where the first column holds variables' names, `subjects` has each in words.
    """

    title: str
    header: list[str]
    rows: list[list[str]]
    numeric: list[bool]
    note: str = ""
    subjects: list[str] = field(default_factory=list)


def table_grid(table: Table, measures: Measures, result: Result | None = None) -> Grid:
    """A table that a model or a case supplied. `result` has the words for any variables that it names."""
    table = _upright(table)
    columns, header, numeric = [], [], []
    for index, axis in enumerate(table.columns):
        values = [row[index] if index < len(row) else None for row in table.rows]
        on_clock = axis.unit == "s" and (axis.clock or is_race_time(axis.label))
        cells, unit = measures.cells(values, CLOCK if on_clock else axis.unit, axis.digits)
        columns.append(cells)
        header.append(f"{printable(axis.label)} ({printable(unit)})" if unit else measures.text(axis.label))
        numeric.append(bool(axis.unit) or any(map(is_figure, values)))
    rows = [list(row) for row in zip(*columns, strict=True)]
    _convert_rows_by_their_unit(table, rows, measures)
    subjects = [
        subject(result, row[0]) if row[0] in result.descriptions else row[0] for row in rows if result
    ]
    return Grid(measures.text(table.title), header, rows, numeric, measures.text(table.note), subjects)


def _upright(table: Table) -> Table:
    """One long row of figures reads better as a column, and fits a narrow screen."""
    if len(table.rows) != 1 or len(table.columns) <= _MOST_ABREAST or not is_number(table.rows[0][0]):
        return table
    rows = [
        [axis.label, value, axis.unit or ""]
        for axis, value in zip(table.columns, table.rows[0], strict=False)
    ]
    return replace(table, columns=[Axis("Quantity"), Axis("Value"), Axis("Unit")], rows=rows)


def _convert_rows_by_their_unit(table: Table, rows: list[list[str]], measures: Measures) -> None:
    """A table of unlike quantities names each row's unit in a column called "unit"."""
    labels = [axis.label.lower() for axis in table.columns]
    if "unit" not in labels:
        return
    at = max(index for index, words in enumerate(labels) if words == "unit")
    # Text after the unit is a remark, whatever digits it has.
    figures = {i for given in table.rows for i, value in enumerate(given) if is_figure(value)}
    for given, row in zip(table.rows, rows, strict=True):
        if len(given) != len(row):
            continue
        # A column with a unit of its own, or one of percentages, is not in the row's unit.
        free = [i for i, axis in enumerate(table.columns) if not axis.unit and not _SHARE.search(axis.label)]
        places = [i for i in free if 0 < i < at or (i > at and i in figures)]
        if isinstance(given[at], str):
            unit = CLOCK if given[at] == "s" and is_race_time(given[0]) else given[at]
            cells, row[at] = measures.cells([given[i] for i in places], unit)
            for place, cell in zip(places, cells, strict=True):
                row[place] = cell


def named_grid(
    result: Result, title: str, header: list[str], values: Mapping[str, list[Any]], measures: Measures
) -> Grid:
    """One row a variable: its name, its values under `header`, and their unit."""
    rows = []
    for name, row in values.items():
        cells, unit = measures.cells([in_words(result, name, one) for one in row], unit_of(result, name))
        rows.append([printable(name), *cells, printable(unit)])
    numeric = [False, *(True for _ in header), False]
    return Grid(
        title,
        ["", *(heading.capitalize() for heading in header), "Unit"],
        rows,
        numeric,
        subjects=[subject(result, name) for name in values],
    )


def values_grid(result: Result, title: str, names: Iterable[str], measures: Measures) -> Grid:
    """These values, beside those at the start if there was an optimisation."""
    names = [name for name in names if name in result.values]
    moved = has_start(result) and any(name in result.start_values for name in names)
    sources = [result.start_values, result.values] if moved else [result.values]
    header = ["start", _final(result)] if moved else ["value"]
    return named_grid(
        result, title, header, {n: [source.get(n) for source in sources] for n in names}, measures
    )


def figures_grid(result: Result, measures: Measures, *, highlights: bool) -> Grid:
    """The design variables, and the main figures too if asked, each under its label. Arrays are left out."""
    names = dict.fromkeys([*result.design_variables, *(result.highlights if highlights else ())])
    rows = [
        [subject(result, name), value_in_words(result, name, measures)]
        for name in names
        if is_number(result.values.get(name))
    ]
    return Grid(
        "The design" if result.design_variables else "Main figures", ["", "Value"], rows, [False, True]
    )


def inputs_grid(result: Result, names: Iterable[str], measures: Measures) -> Grid:
    """Inputs with enough digits to give them again, and an array entry by entry."""
    grid = Grid("Inputs", ["", "Value", "Unit"], [], [False, True, False])
    for name in (name for name in names if name in result.values):
        values = numbers(result.values[name])
        unit, factor, offset = measures.unit_for(result.units.get(name), values)
        digits = 4 if measures.imperial else 7
        entries = ", ".join(f"{value * factor + offset:.{digits}g}" for value in values[:_MOST_ENTRIES])
        entries = choice(result, name) or entries
        grid.rows.append(
            [printable(name), entries + (", …" if values.size > _MOST_ENTRIES else ""), label(unit)]
        )
        grid.subjects.append(printable(result.descriptions.get(name) or name))
    return grid


def limit_grids(result: Result, measures: Measures) -> list[Grid]:
    """The design variables and the constraints, with their limits and which of those bind."""
    keys = ["start", "value", "lower", "upper"] if has_start(result) else ["value", "lower", "upper"]
    header = [_final(result) if key == "value" else key for key in keys]
    grids = []
    for title, entries in (("Design variables", result.design_variables), ("Limits", result.constraints)):
        values = {name: [_settled(entry, key) for key in keys] for name, entry in entries.items()}
        grid = named_grid(
            result, title if result.solved else f"{title} (not an answer)", header, values, measures
        )
        optimal = result.status == "optimal"
        marks = [_mark(entry, optimal and _can_bind(result, name)) for name, entry in entries.items()]
        if any(marks):
            if "binds" in marks:
                grid.note = (
                    "“Binds” means that the design has reached that end of its range, which holds it back."
                )
            grid.header.append("")
            grid.numeric.append(False)
            grid.rows = [[*row, mark] for row, mark in zip(grid.rows, marks, strict=True)]
        grids.append(grid)
    return [grid for grid in grids if grid.rows]


def _settled(entry: Mapping[str, Any], key: str) -> Any:
    """A value that is on a limit of zero but for rounding is shown as zero."""
    value: Any = entry.get(key)
    return (
        0.0
        if is_number(value) and abs(value) < 1e-10 and 0 in (entry.get("lower"), entry.get("upper"))
        else value
    )


def _final(result: Result) -> str:
    return "optimum" if result.status == "optimal" else "last try" if was_optimised(result) else "value"


def _can_bind(result: Result, name: str) -> bool:
    """A choice has no limit to ease. Entries of an array may drift to a limit that costs nothing."""
    if numbers(result.values.get(name)).size > 1:
        return any(finding.gain for finding in binding_limits(result, METRIC) if finding.name == name)
    return not choice(result, name)


def _mark(entry: Mapping[str, Any], optimal: bool) -> str:
    if entry.get("missed"):
        return "off its best"
    return "broken" if is_broken(entry) else "binds" if optimal and sides(entry) else ""
