"""The numbers of a table: which decimal mark its cells use, its blanks, and a builder's eighths."""

import re
from collections.abc import Iterable, Sequence

from kayak_mdo.core.numbers import builders_inches, is_doubtful, number, tidy

__all__ = [
    "builders_inches",
    "decimal_mark",
    "feet_inches_eighths",
    "grouping_mark",
    "is_blank",
    "is_doubtful",
    "number",
    "tidy",
]

_BLANK = re.compile(r"[-_.·…*]*|n[/.]?a\.?|#n/a|nan|none|null", re.IGNORECASE)


def is_blank(cell: str) -> bool:
    """Whether the cell is empty, or holds a dash or the like to say that there is no value."""
    return bool(_BLANK.fullmatch(cell))


def decimal_mark(cells: Iterable[str]) -> str | None:
    """The decimal mark that most of these cells show beyond doubt. "1,234" and "1.234" show none."""
    votes = {".": 0, ",": 0}
    for cell in cells:
        last = max(cell.rfind("."), cell.rfind(","))
        if last >= 0 and not is_doubtful(cell) and cell.count(cell[last]) == 1 and number(cell) is not None:
            votes[cell[last]] += 1
    return max(votes, key=votes.__getitem__) if any(votes.values()) else None


def grouping_mark(cells: Sequence[str]) -> str | None:
    """The mark in a run such as 571, 857, 1.143, 1.429, which is in order only if that groups thousands."""
    doubtful = [cell for cell in cells if is_doubtful(cell)]
    run = [int(re.sub("[,.]", "", c)) for c in cells if is_doubtful(c) or re.fullmatch(r"-?[0-9]{1,3}", c)]
    if not doubtful or len(run) < 5 or not any(100 <= abs(value) < 1000 for value in run):
        return None
    return doubtful[0][-4] if run in (sorted(run), sorted(run, reverse=True)) else None


def feet_inches_eighths(metres: float) -> str:
    """A length as boatbuilders table it, to the nearest sixteenth: `1-04-3`, or `1-04-3+` for 1/16 more."""
    sixteenths = round(abs(metres) / 0.0254 * 16)
    feet, rest = divmod(sixteenths, 192)
    sign = "-" if metres < 0 and sixteenths else ""
    return f"{sign}{feet}-{rest // 16:02d}-{rest % 16 // 2}{'+' * (rest % 2)}"
