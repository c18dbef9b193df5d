"""Habits of builders' tables that are put into plain form before a table is read."""

import re
from dataclasses import replace

from kayak_mdo.formats.reading.interpret.tables.labels import NUMBER, PLACE, has_word
from kayak_mdo.formats.reading.record import Record
from kayak_mdo.formats.tabular.lengths import measure
from kayak_mdo.formats.tabular.sheets import Row, Sheet

_CROSSES = frozenset(("x", "X", "xx", "XX", "xxx", "XXX", "×", "x-x-x", "?"))


def with_crosses_blank(sheet: Sheet) -> Sheet:
    """An x among numbers means "no entry". Where only words for stations come before it, it is a heading."""
    rows = []
    for row in sheet.rows:
        cells = row.cells
        if not _CROSSES.isdisjoint(cells) and any(map(measure, cells)):
            words = (
                not cell or cell in _CROSSES or has_word(f"{NUMBER}|{PLACE}", cell.lower()) for cell in cells
            )
            lead = next((index for index, is_word in enumerate(words) if not is_word), len(cells))
            cells = [*cells[:lead], *("-" if cell in _CROSSES else cell for cell in cells[lead:])]
        rows.append(Row(row.line, cells))
    return replace(sheet, rows=rows)


def warn_of_eights(sheet: Sheet, record: Record) -> None:
    """Builders do write `1-03-8` for `1-04-0`; but so would a table in sixteenths, for half an inch less."""
    eight = re.compile(r"-?\d{1,3}-\d{1,2}-8[-+]?")
    cells = ((row.line, cell) for row in sheet.rows[:2000] for cell in row.cells[:100])
    if found := next((one for one in cells if eight.fullmatch(one[1])), None):
        record.warn(
            f"the 8 eighths of '{found[1]}' were taken as a whole inch. If the table counts sixteenths, add "
            "the title 'Offsets in feet-inches-sixteenths'.",
            found[0],
        )


def from_sixteenths(sheet: Sheet) -> bool:
    """Rewrite the cells in inches if a title says that `1-04-12` ends in sixteenths, and say if it does."""
    title = re.compile(r"(?:feet|ft)\W+(?:inches|ins?)\W+(?:and )?(?:sixteenths?|(?:1/)?16(?:ths?)?)\b", re.I)
    length = re.compile(r"(?<![\d.-])(-?)(\d{1,3})-(\d{1,2})-(1[0-5]|0?\d)(?![\d.])([-+]?)")

    def inches(match: re.Match[str]) -> str:
        sixteenths = int(match[4]) + {"+": 0.5, "-": -0.5, "": 0}[match[5]]
        return f"{match[1]}{12 * int(match[2]) + int(match[3]) + sixteenths / 16:.5f}in"

    rows = [*sheet.rows[:200], *sheet.rows[200:][-20:]]
    if not any(title.search(" ".join(row.cells[:20])[:500]) for row in rows):
        found = [(r.line, m) for r in rows for cell in r.cells[:100] if (m := length.fullmatch(cell))]
        if len(over := [(line, match[0]) for line, match in found if int(match[4]) > 8]) > 1:
            advice = "If these are sixteenths, add the title 'Offsets in feet-inches-sixteenths'."
            raise sheet.error(over[0][0], f"'{over[0][1]}' has more than 8 eighths. {advice}")
        return False
    for row in sheet.rows:
        cells = row.cells
        if not any(map(title.search, cells)) and title.search(" ".join(cells)):
            cells = [" ".join(cells)]  # The title's own spaces or commas parted it.
        row.cells[:] = [length.sub(inches, title.sub("inches", cell)) for cell in cells]
    return True
