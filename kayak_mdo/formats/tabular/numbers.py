"""Numbers as people type them: decimal commas, grouped thousands, fractions and feet-inches-eighths."""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence

_FRACTION = re.compile(r"([-+]?)(?:(\d{1,9})[ -]+)?(\d{1,4})/(\d{1,4})")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([,.' ])\d{3}(?:\1\d{3})*(?:(?!\1)[,.]\d*)?")
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[,.]\d{3}")
_EIGHTHS = re.compile(r"(-?)(\d{1,3}) ?(?P<mark>[-.,]) ?(\d{1,2}) ?(?P=mark) ?(\d) ?([-+]?)")
_FEET_INCHES = re.compile(r"""(-?)(\d{1,3}) ?(?:'|ft) ?-? ?(\d[\d ./-]*?) ?(?:"|''|in)?""")
_BLANK = re.compile(r"[-_.·…*]*|n[/.]?a\.?|#n/a|nan|none|null", re.IGNORECASE)
_PLAIN = str.maketrans("−–—‐‒⁄’′‘”″“", "-----/'''\"\"\"", "\u200b\u200e\u200f")


def tidy(cell: str) -> str:
    """The cell without padding, and with plain dashes, quotes, digits and fractions."""
    if not cell.isascii():
        cell = re.sub(r"(?<=\d)(?=[¼-¾⅐-⅞])", " ", cell).translate(_PLAIN)
        cell = unicodedata.normalize("NFKC", cell).translate(_PLAIN)
    return cell.strip()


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


def is_doubtful(cell: str) -> bool:
    """Whether the cell's one mark may be a decimal mark or may group thousands."""
    return bool(_EITHER.fullmatch(cell))


def number(cell: str, decimal: str = ".") -> float | None:
    """The finite number in a tidy cell, or None. `decimal` only settles "1,234" and "1.234"."""
    if "_" in cell or len(cell) > 60:
        return None
    if decimal == "," and is_doubtful(cell):
        cell = cell.replace(".", "").replace(",", ".")
    try:
        value = float(cell)
    except ValueError:
        return _spelled(cell)
    return value if math.isfinite(value) else None


def _spelled(cell: str) -> float | None:
    if match := _FRACTION.fullmatch(cell):
        sign, whole, above, below = match.groups()
        return (int(whole or 0) + int(above) / int(below)) * int(f"{sign}1") if int(below) else None
    if match := _GROUPED.fullmatch(cell):
        cell = cell.replace(match[1], "")
    try:
        value = float(re.sub(r"(?<=[\d.])[dD](?=[-+]\d)", "e", cell.replace(",", ".")))
    except ValueError:
        return None
    return value if math.isfinite(value) else None


def builders_inches(cell: str) -> float | None:
    """The inches in `1-04-3` (feet, inches, eighths; a last + or - is a sixteenth) or `1' 4 3/8"`."""
    if match := _EIGHTHS.fullmatch(cell):
        feet, inches, eighths = (int(part) for part in match.group(2, 4, 5))
        # A builder who rounds up may leave 8 eighths, or 12 inches, uncarried.
        if eighths > 8 or (feet and inches > 12):
            return None
        sixteenth = int(f"{match[6]}1") / 16 if match[6] else 0.0
        return (12 * feet + inches + eighths / 8 + sixteenth) * int(f"{match[1]}1")
    if (match := _FEET_INCHES.fullmatch(cell)) and (rest := number(match[3])) is not None:
        return (12 * int(match[2]) + rest) * int(f"{match[1]}1")
    return None


def feet_inches_eighths(metres: float) -> str:
    """A length as boatbuilders table it, to the nearest sixteenth: `1-04-3`, or `1-04-3+` for 1/16 more."""
    sixteenths = round(abs(metres) / 0.0254 * 16)
    feet, rest = divmod(sixteenths, 192)
    sign = "-" if metres < 0 and sixteenths else ""
    return f"{sign}{feet}-{rest // 16:02d}-{rest % 16 // 2}{'+' * (rest % 2)}"
