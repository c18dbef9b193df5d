"""A result on the terminal."""

import re
from collections.abc import Iterable, Iterator

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table
from rich.text import Text

from kayak_mdo.core.exhibits import GOOD, NOT_JUDGED, OFF_ITS_BEST, UNSAFE
from kayak_mdo.report.text.findings import (
    MAIN_LIMITS,
    Finding,
    answer,
    binding_limits,
    measures_of,
    notes,
    verdict,
)
from kayak_mdo.report.text.grids import Grid, limit_grids, table_grid, values_grid
from kayak_mdo.report.text.measures import printable
from kayak_mdo.study.result import Result

_GAP = 2
_MOST_ROWS = 60
_WIDEST_TEXT = 110
_COLOURS = {GOOD: "green", OFF_ITS_BEST: "yellow", UNSAFE: "red", NOT_JUDGED: "dim"}


def print_summary(result: Result, console: Console | None = None) -> None:
    """The design and the result's tables. The answer, or why there is none, comes last, to stay in view."""
    console, measures = console or Console(), measures_of(result)
    console.print()
    _say(console, Text(measures.text(result.title or result.case), "bold"))
    for grid in limit_grids(result, measures):
        print_grid(grid, console)
    listed = result.design_variables | result.constraints
    if result.solved:
        names = [name for name in result.highlights if name not in listed]
        print_grid(values_grid(result, "Main figures", names, measures), console)
    for table in result.tables:
        print_grid(table_grid(table, measures), console, table.brief)
    if unseen := [table.title for table in result.tables if table.brief == 0]:
        console.print()
        _say(console, Text(measures.text(f"Also in the report: {'; '.join(unseen)}."), "dim"))

    if holding := [finding for finding in binding_limits(result, measures) if finding.gain]:
        title = "What holds it back" + (" most" if len(holding) > MAIN_LIMITS else "")
        _list(console, title, map(_finding, holding[:MAIN_LIMITS]))
    _list(console, "Notes", map(measures.text, notes(result)))
    if sentences := answer(result, measures):
        opening = f"{verdict(result)}. " if result.values or not result.solved else ""
        console.print()
        _say(console, Text.assemble((opening, f"bold {_COLOURS[result.level]}"), " ".join(sentences)))
    if result.verdicts:
        console.print()
    for one in result.verdicts:
        level = "" if one.level in (GOOD, NOT_JUDGED) else f" ({one.level})"
        heading = (measures.text(f"{one.topic}{level}: {one.words}."), f"bold {_COLOURS[one.level]}")
        _say(console, Text.assemble(heading, " ", measures.text(one.why)), "- ")
    _list(console, "Warnings", map(measures.text, result.warnings), "bold yellow")


def print_grid(grid: Grid, console: Console, most_rows: int | None = None) -> None:
    """A table with no name or number cut or folded. One that is too wide is printed in parts."""
    rows, note = grid.rows[: _MOST_ROWS if most_rows is None else most_rows], grid.note
    if not rows:
        return
    if len(rows) < len(grid.rows):
        note = f"The first {len(rows)} of {len(grid.rows):,} rows; the report has more. {note}"
    header = grid.header
    if sum(max(map(cell_len, column)) + _GAP for column in zip(header, *rows, strict=True)) > console.width:
        header = [re.sub(r" (?=\([^(]*\)$)", "\n", heading) for heading in header]  # Units go underneath.
    columns = list(zip(header, *rows, strict=True))
    least = [_least_width(column, numeric) for column, numeric in zip(columns, grid.numeric, strict=True)]
    console.print()
    _say(console, Text(grid.title, "bold"))
    for number, part in enumerate(_parts(least, console.width, header)):
        widths = _widen([least[i] for i in part], [columns[i] for i in part], console.width)
        table = Table(
            box=box.SIMPLE_HEAD, show_edge=False, padding=(0, 1, 0, 0), pad_edge=False, header_style="dim"
        )
        table.width = sum(widths) + _GAP * (len(part) - 1)
        for index, width in zip(part, widths, strict=True):
            table.add_column(
                Text(header[index]), width=width, justify="right" if grid.numeric[index] else "left"
            )
        for row in rows:
            table.add_row(*(Text(row[index]) for index in part))
        if number:
            console.print()
        console.print(table, crop=False)
    if note:
        _say(console, Text(note, "dim"))


def _least_width(column: tuple[str, ...], numeric: bool) -> int:
    """Text wraps between words. A figure stays on one line with its unit, but a range may wrap."""
    whole = [cell for cell in column[1:] if numeric and cell.count(" ") < 2]
    return max(map(cell_len, [" ", *whole, *" ".join(column).split()]))


def _parts(widths: list[int], room: int, header: list[str]) -> Iterator[list[int]]:
    """Groups of columns that fit side by side. Each has the first column, and the column of units."""
    always = [index for index, heading in enumerate(header) if not index or heading == "Unit"]
    part = always
    for index in (index for index in range(len(widths)) if index not in always):
        if part != always and sum(widths[i] + _GAP for i in part) + widths[index] > room:
            yield sorted(part)
            part = always
        part = [*part, index]
    yield sorted(part)


def _widen(widths: list[int], columns: list[tuple[str, ...]], room: int) -> list[int]:
    """Share the spare room: first among cells that would wrap, then among headings."""
    spare = room - sum(widths) - _GAP * (len(widths) - 1)
    for first in (1, 0):
        wanted = [max(map(cell_len, "\n".join(column[first:]).split("\n"))) for column in columns]
        while spare > 0 and (short := [i for i, width in enumerate(widths) if width < wanted[i]]):
            widths[min(short, key=lambda i: widths[i])] += 1
            spare -= 1
    return widths


def _finding(finding: Finding) -> str:
    state = re.sub(r"^is at its .*?,", "at", finding.state)  # The tables above say which end it is.
    return f"{finding.name} {state}{': ' if finding.gain else ''}{finding.gain}."


def _list(console: Console, title: str, sentences: Iterable[str], style: str = "bold") -> None:
    for index, sentence in enumerate(sentences):
        if not index:
            console.print()
            console.print(Text(title, style))
        _say(console, Text(printable(sentence)), "- ")


def _say(console: Console, text: Text, bullet: str = "") -> None:
    """Wrap between words only, so that a long name or path can be copied whole."""
    width = max(min(console.width, _WIDEST_TEXT) - len(bullet), 10)
    for index, line in enumerate(_wrap(console, text, width)):
        line.rstrip()
        console.print(Text(" " * len(bullet) if index else bullet) + line, soft_wrap=True)


def _wrap(console: Console, text: Text, width: int) -> Iterable[Text]:
    longest = max(map(cell_len, text.plain.split()), default=0)
    return text.wrap(console, max(width, longest))
