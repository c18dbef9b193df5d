"""A result on the terminal."""

import re
from collections.abc import Iterator

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table
from rich.text import Text

from kayak_mdo.report.text import screen
from kayak_mdo.report.text.findings import measures_of
from kayak_mdo.report.text.grids import Grid, figures_grid, limit_grids, table_grid, values_grid
from kayak_mdo.report.text.measures import Measures
from kayak_mdo.study.result import Result

_GAP = 2
_MOST_ROWS = 60
_WIDEST_TEXT = 110


def print_summary(result: Result, console: Console | None = None, *, tables: bool = True) -> None:
    """The result's tables, and then the answer, which comes last to stay in view.

    Without `tables`, only those that are the point of the run are printed, and the rest fits one screen.
    """
    console, measures = console or Console(), measures_of(result)
    _say(console, Text(measures.text(result.title or result.case), "bold"))
    own = [table for table in result.tables if tables or table.brief != 0]
    if tables:
        _print_design(result, console, measures)
    elif result.solved and not result.verdicts:
        print_grid(figures_grid(result, measures, highlights=not own), console)
    for table in own:
        grid = table_grid(table, measures, result)
        if table.leads and not tables:
            grid.rows = [[label, *row[1:]] for label, row in zip(grid.subjects, grid.rows, strict=True)]
        print_grid(grid, console, None if tables else table.brief)

    def height(paragraphs: list[screen.Paragraph]) -> int:
        return sum(len(list(_lines(console, *paragraph))) for paragraph in paragraphs)

    if tables:
        paragraphs = screen.whole(result, measures)
    else:
        paragraphs = screen.fitted(result, measures, height, roomy=bool(own))
    for paragraph in paragraphs:
        _say(console, *paragraph)


def _print_design(result: Result, console: Console, measures: Measures) -> None:
    for grid in limit_grids(result, measures):
        print_grid(grid, console)
    listed = result.design_variables | result.constraints
    if result.solved:
        names = [name for name in result.highlights if name not in listed]
        print_grid(values_grid(result, "Main figures", names, measures), console)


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


def _say(console: Console, text: Text, bullet: str = "") -> None:
    for line in _lines(console, text, bullet):
        console.print(line, soft_wrap=True)


def _lines(console: Console, text: Text, bullet: str) -> Iterator[Text]:
    """Wrap between words only, so that a long name or path can be copied whole."""
    longest = max(map(cell_len, text.plain.split()), default=0)
    width = max(min(console.width, _WIDEST_TEXT) - len(bullet), 10, longest)
    for index, line in enumerate(text.wrap(console, width)):
        line.rstrip()
        yield Text(" " * len(bullet) if index else bullet) + line
