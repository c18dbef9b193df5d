"""Units of length as they appear in hull files: in a cell, a heading or a line of prose."""

import re

from kayak_mdo.formats.tabular import numbers

EIGHTHS = "ft-in-8"
WRITTEN = {"m": 1.0, "dm": 0.1, "cm": 0.01, "mm": 0.001, "in": 0.0254, "ft": 0.3048, EIGHTHS: 0.0254}
"""The units that people write offsets in. Among feet-inches-eighths, a plain number is in inches."""
METRES = WRITTEN | {"yd": 0.9144, "um": 1e-6, "mil": 2.54e-5, "dam": 10.0, "km": 1000.0}
"""The size of each unit. The last few come only from CAD's settings: a "yard" in a title is no unit."""
NAMES = {
    "m": "metres",
    "dm": "decimetres",
    "cm": "centimetres",
    "mm": "millimetres",
    "in": "inches",
    "ft": "feet",
    EIGHTHS: "feet-inches-eighths",
    "yd": "yards",
    "um": "microns",
    "mil": "mils",
    "dam": "decametres",
    "km": "kilometres",
}
_SPELLINGS = {
    EIGHTHS: r"(?:feet|ft)\W+(?:inches|ins?)\W+(?:and |& )?(?:eighths?|eights|8(?:ths?)?|1/8(?:ths?)?)|fie",
    "mm": r"mm|millimet(?:re|er)s?",
    "cm": r"cm|centimet(?:re|er)s?",
    "dm": r"dm|decimet(?:re|er)s?",
    "m": r"m|met(?:re|er)s?",
    "in": r"""in|ins|inch|inches|"|''""",
    "ft": r"ft|feet|foot|'",
}
UNIT = "|".join(_SPELLINGS.values())
_WITH_UNIT = re.compile(rf"([-+]?[\d.,][\d.,/ -]*?) ?({UNIT})\.?", re.IGNORECASE)
QUANTITY = (
    rf"""\d+-\d+-\d\+?|\d+ ?(?:'|ft) ?-?\d[\d./]*(?: \d+/\d+)? ?(?:"|in\b)"""
    rf"|(?:\d+[ -])?\d+/\d+(?: ?(?:{UNIT})(?![a-z]))?|(?:\d+[.,]?\d*|\.\d+)(?: ?(?:{UNIT})(?![a-z]))?"
)
"""A pattern for a length within lower-case text."""


def unit_named(text: str) -> str | None:
    """The key in `METRES` for a unit as someone spelt it."""
    text = text.strip(" .").lower().removeprefix("in ").removeprefix("decimal ")
    return next((unit for unit, pattern in _SPELLINGS.items() if re.fullmatch(pattern, text)), None)


def measure(cell: str, decimal: str = ".") -> tuple[float, str | None] | None:
    """The number in a cell, and its unit if the cell itself shows one."""
    if (value := numbers.number(cell, decimal)) is not None:
        return value, None
    if len(cell) > 60:
        return None
    if (value := numbers.builders_inches(cell)) is not None:
        return value, EIGHTHS
    if (match := _WITH_UNIT.fullmatch(cell)) and (value := numbers.number(match[1], decimal)) is not None:
        return value, unit_named(match[2])
    return None


def heading(cell: str) -> tuple[str, str | None]:
    """A heading in lower case without its unit, and that unit: `x (in)`, `x_in`, `X, mm`, `x in feet`."""
    text = cell[:200].lower().strip()
    for match in re.finditer(r"[(\[]([^()\[\]]*)[)\]]", text):
        if unit := unit_named(match[1]):
            return (text[: match.start()] + text[match.end() :]).strip(), unit
    if (last := re.search(rf"(?:^|(?<!\d)[\s_,/]+|_)(?:in )?({UNIT})\.?$", text)) and len(text) > 1:
        return text[: last.start()], unit_named(last[1])
    return text, None


def units_in_prose(text: str) -> list[tuple[str, bool]]:
    """Each unit that a title declares, and whether it is said of the stations alone.

    "A 16 ft canoe" declares none, and "in" and "m" count only where they can mean nothing else.
    """
    text = text[:500].lower()
    if re.search(rf"\b(?:{_SPELLINGS[EIGHTHS]})\b", text):
        return [(EIGHTHS, False)]
    found = []
    text = re.sub(r"^table of offsets:.*", "", text)  # What follows is a name.
    for clause in re.split(r"[,;.](?= )|\band\b", re.sub(r"(\bunits?)\W+", r"\1 ", text)):
        stations = re.search(r"\b(stations?|x|positions?)\b", clause)
        others = re.search(r"\b(y|z|offsets?|heights?|breadths?|all)\b", clause)
        bare = re.sub(QUANTITY, " 0 ", re.sub(r"(?<=\d)-(?=[a-z])", " ", clause))
        for match in re.finditer(r"[a-z]+", bare):
            before, after = bare[: match.start()].rstrip(), bare[match.end() :].strip()
            marked = re.search(r"(\bunits?( are| is)?|\bin|[(\[=])$", before) and after[:1] in ")].;"
            unit = unit_named(match[0])
            if unit and match[0] != "foot" and (marked or match[0] not in ("in", "m", "ins")):
                found.append((unit, bool(stations and not others)))
    return found
