"""Numbers as people type them: decimal commas, grouped thousands, fractions and feet-inches-eighths."""

import math
import re
import unicodedata

_LONGEST = 60  # Characters. Longer text is prose.
_FRACTION = re.compile(r"([-+]?)(?:(\d{1,9})[ -]+)?(\d{1,4})/(\d{1,4})")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([,.' ])\d{3}(?:\1\d{3})*(?:(?!\1)[,.]\d*)?")
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[,.]\d{3}")
_EIGHTHS = re.compile(r"(-?)(\d{1,3}) ?(?P<mark>[-.,]) ?(\d{1,2}) ?(?P=mark) ?(\d) ?([-+]?)")
_PLAIN = str.maketrans("−–—‐‒⁄’′‘”″“", "-----/'''\"\"\"", "\u200b\u200e\u200f")
_MIXED = r"(?:\d+[ -]+)?\d+/\d+"
_DECIMAL = r"(?:[1-9]\d{0,2}(?: \d{3})+(?![\d/])[.,]?\d*|\d[\d.,]*|[.,]\d+)(?:[eE][-+]?\d+)?"
_LEADING = re.compile(rf"([-+]?(?:{_MIXED}|{_DECIMAL}))\s*(.*)", re.DOTALL)
_TERM = re.compile(rf"""({_MIXED}|{_DECIMAL})\s*(?:([A-Za-z]+)\.?|(''|'|")|$)[\s,-]*(?:and )?""")


def tidy(cell: str) -> str:
    """The cell without padding, and with plain dashes, quotes, digits and fractions."""
    if not cell.isascii():
        cell = re.sub(r"(?<=\d)(?=[¼-¾⅐-⅞])", " ", cell).translate(_PLAIN)
        cell = unicodedata.normalize("NFKC", cell).translate(_PLAIN)
    return cell.strip()


def is_doubtful(cell: str) -> bool:
    """Whether the cell's one mark may be a decimal mark or may group thousands."""
    return bool(_EITHER.fullmatch(cell))


def number(cell: str, decimal: str = ".") -> float | None:
    """The finite number in a tidy cell, or None. `decimal` only settles "1,234" and "1.234"."""
    if "_" in cell or len(cell) > _LONGEST:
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


def leading(text: str) -> tuple[str, str]:
    """The number with which tidy text begins, and the rest: ("13 1/2", "ft"). Without one, ("", text)."""
    match = _LEADING.fullmatch(text)
    return (match[1], match[2]) if match else ("", text)


def terms(text: str) -> list[tuple[str, str]]:
    """Each number of tidy text with the word after it: "5ft10" is [("5", "ft"), ("10", "")]. Else []."""
    found, place = [], 0
    while len(text) <= _LONGEST and (match := _TERM.match(text, place)):
        found.append((match[1], match[2] or match[3] or ""))
        place = match.end()
    return found if place == len(text) else []


def builders_inches(cell: str) -> float | None:
    """The inches in `1-04-3` (feet, inches, eighths; a last + or - is a sixteenth) or `1' 4 3/8"`."""
    if match := _EIGHTHS.fullmatch(cell):
        feet, inches, eighths = (int(part) for part in match.group(2, 4, 5))
        # A builder who rounds up may leave 8 eighths, or 12 inches, uncarried.
        if eighths > 8 or (feet and inches > 12):
            return None
        sixteenth = int(f"{match[6]}1") / 16 if match[6] else 0.0
        return (12 * feet + inches + eighths / 8 + sixteenth) * int(f"{match[1]}1")
    match terms(cell.removeprefix("-")):
        case [(whole, "'" | "ft"), (rest, "" | '"' | "''" | "in")] if whole.isdecimal():
            if (more := number(rest)) is not None:
                return (12 * int(whole) + more) * (-1 if cell.startswith("-") else 1)
    return None
