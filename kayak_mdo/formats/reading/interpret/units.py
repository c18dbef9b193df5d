"""Settle the unit of a file's numbers: from the option, the headings, the titles, the cells or the size."""

import math
import re
from collections.abc import Iterable, Sequence

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.formats.reading.record import Record
from kayak_mdo.formats.reading.sources import LARGEST
from kayak_mdo.formats.tabular import numbers
from kayak_mdo.formats.tabular.lengths import EIGHTHS, METRES, NAMES, QUANTITY, measure, units_in_prose
from kayak_mdo.formats.tabular.sheets import Sheet

# The unit in which a length up to each of these is that of a small craft.
_LIKELY = ((9.5, "m"), (45, "ft"), (265, "in"), (1000, "cm"), (math.inf, "mm"))
_USUAL_LOAD, _LEAST_LOAD = 0.15, 0.002
"""What a boat displaces, as a share of the box round it. Under the least, its unit must be wrong."""


def declared_scale(record: Record, unit: str | None) -> float:
    """Metres for each of the file's numbers, given the unit it declares. 1 if nobody has named any."""
    chosen = record.options.units or unit
    if chosen and unit and METRES[chosen] != METRES[unit]:
        record.warn(f"the file says {NAMES[unit]}, but --units {chosen} was used.")
    record.unit = NAMES[chosen] if chosen else None
    return METRES[chosen] if chosen else 1.0


def guessed_scale(
    record: Record, length: float, box: float, stated: tuple[float, str | None] | None
) -> float:
    """The scale that suits the overall length, if that is known, or else makes a small craft of the hull.

    `box` is the volume of the box round it. If the load is far too light for such a craft, it is a model.
    """
    overall = record.options.overall_length or (stated[0] * METRES[stated[1]] if stated and stated[1] else 0)
    for _, unit in _LIKELY:
        if 0.5 * overall < length * METRES[unit] < 1.1 * overall:
            record.unit = f"{NAMES[unit]}, to suit the overall length"
            return METRES[unit]
    unit = next((unit for limit, unit in _LIKELY if length <= limit), "mm")
    if record.options.length:
        record.unit = "set by --length"
        return record.options.length / length
    reason = ""
    if (mass := record.load.mass) and box > 0:
        loads = {other: mass / (1000 * box * METRES[other] ** 3) for _, other in _LIKELY}
        fitting = min(loads, key=lambda other: abs(math.log(loads[other] / _USUAL_LOAD)))
        if loads[unit] < _LEAST_LOAD and _LEAST_LOAD < loads[fitting] < 1:
            unit, reason = fitting, f", to suit a mass of {mass:.3g} kg"
    others = [
        f"{length * METRES[other]:.3g} m in {NAMES[other]}"
        for _, other in _LIKELY
        if other != unit and (0.02 if other in ("mm", "cm") else 0.9) < length * METRES[other] < 20
    ]
    record.unit = f"{NAMES[unit]} (a guess)"
    record.warn(
        f"the file names no unit. Its length of {length:.5g} was taken as {NAMES[unit]}{reason}, which makes "
        f"{length * METRES[unit]:.3g} m{'; it would be ' if others else ''}{' or '.join(others)}. "
        "Pass --units to say which."
    )
    return METRES[unit]


def unit_in_prose(text: str) -> str | None:
    units = {unit for unit, _ in units_in_prose(text)}
    return units.pop() if len(units) == 1 else None


def up_in_prose(text: str) -> str | None:
    said = re.search(r"\b([xyz]) (?:is )?(?:positive )?(up|down)", text.lower())
    return said[1] + ("-" if said[2] == "down" else "") if said else None


def bow_in_prose(text: str) -> str | None:
    """Which end the bow is at, if the text says where lengths are measured from."""
    text = " ".join(re.findall(r"[a-z]+|\d+|[+-](?=[xyz]\b)", text.lower()))
    fore, aft = "(?:bow|stem|fp|forward)", "(?:stern|transom|ap|aft)"
    origin = r"\b(?:(?:from|aft of|forward of|fwd of|0 (?:is |at )+)(?: ?the)? ?{0}\b"
    origin += r"|{0} (?:is )?at (?:station |x )?0\b)"
    low = re.search(origin.format(fore) + r"|\bbow (?:at |is )?(?:low|-)|\b(?:x|positive) aft\b", text)
    high = re.search(origin.format(aft) + r"|\bbow (?:at |is )?(?:high|\+)|\b(?:x|positive) forward\b", text)
    return None if bool(low) == bool(high) else "low" if low else "high"


def _units_in(lines: Sequence[str]) -> list[tuple[str, bool]]:
    return [found for line in lines for found in units_in_prose(line)]


class Scales:
    """Turns the cells of a table into metres, or into the file's own numbers if it shows no unit at all."""

    def __init__(
        self,
        sheet: Sheet,
        record: Record,
        prose: Sequence[str],
        headed: Iterable[str | None],
        cells: Iterable[str],
    ) -> None:
        prose = prose[:200]
        self.sheet, self.record, self.prose = sheet, record, " ; ".join(line[:300] for line in prose).lower()
        self.used: dict[str, None] = {}
        # The unit of a line such as "LOA (m), 4.8" is the table's only if no other is named.
        others = [
            line for line in prose if not re.match(r"(?i)\W*(?:loa|length|beam)[^,;:]{0,10}[(\[]", line)
        ]
        said = _units_in(others) or _units_in(prose)
        general = list(dict.fromkeys(unit for unit, stations in said if not stations))
        headings, cells = [unit for unit in headed if unit], list(cells)
        shown = [found[1] for cell in cells if (found := measure(cell)) and found[1]]
        self.along = next((unit for unit, stations in said if stations), None)
        eighths = [EIGHTHS] if 2 * shown.count(EIGHTHS) > len(cells) / 2 else []
        self.default = next(iter([*eighths, *general, *headings, *shown, self.along]))
        if len(general) > 1 and not headings and not record.options.units:
            record.warn(
                f"the titles name several units; {NAMES[general[0]]} were used. If wrong, pass --units."
            )
        if not (self.default or record.options.units) and any(re.search(r"\d/\d", cell) for cell in cells):
            self.default = "in"
            record.warn("the file names no unit; its fractions suggest inches. Pass --units to say which.")

    def factor(self, unit: str | None = None) -> float:
        """Metres for each plain number under a heading with this unit."""
        scale = declared_scale(self.record, unit or self.default)
        if self.record.unit:
            self.used[self.record.unit] = None
            self.record.unit = " and ".join(self.used)
        return scale

    def value(self, cell: str, line: int, factor: float) -> float:
        """NaN for a dash or an empty cell."""
        found = measure(cell, self.sheet.decimal)
        if found is None:
            if numbers.is_blank(cell):
                return math.nan
            raise self.sheet.not_a_number(line, cell)
        if abs(found[0]) > LARGEST:
            raise self.sheet.error(line, f"{found[0]:g} is too large for a length.")
        return found[0] * (METRES[found[1]] if found[1] else factor)

    def values(self, cells: Iterable[tuple[str, int]], unit: str | None = None) -> Array:
        factor = self.factor(unit)
        return np.array([self.value(cell, line, factor) for cell, line in cells])

    def stated(self, *patterns: str) -> float | None:
        """A length that the titles give, where `{}` stands in one of the patterns."""
        for pattern in patterns:
            match = re.search(pattern.replace("{}", f"({QUANTITY})"), self.prose)
            if match and (found := measure(match[1], self.sheet.decimal)) and 0 < found[0] < LARGEST:
                return self.metric(found[0] * METRES[found[1]]) if found[1] else found[0] * self.factor()
        return None

    def step(self, given: float | None, things: str) -> float | None:
        """The distance between numbered things: as given, or as the titles state it."""
        return (given and self.metric(given)) or self.stated(
            rf"(?:{things})\W+(?:are )?(?:spacing|spaced|interval|every)[a-z ]{{0,9}}?\W*{{}}",
            rf"(?:{things})\W+(?:are |at |on )*{{}} ?(?:apart|cent|o\.?c|spacing|interval)",
        )

    def hint(self, labels: Iterable[str]) -> None:
        """Failing all else, take the unit from a label such as `WL 2"`, which could not otherwise be used."""
        found = (measure(text) for label in labels for text in re.findall(QUANTITY, label[:200].lower()))
        unit = next((length[1] for length in found if length and length[1]), None)
        if unit and not (self.default or self.record.options.units):
            self.default = unit
            self.record.warn(
                f"the offsets were taken to be in {NAMES[unit]}, as their labels are. See --units."
            )

    def metric(self, metres: float) -> float:
        """A length in metres, which can only join the table's numbers if their unit is known."""
        if not (self.default or self.record.options.units):
            raise self.record.error("the offsets have no unit. Pass --units.")
        return metres

    def stations(self, values: Array, numbered: bool, half_beam: float, line: int) -> Array:
        """The places of stations. `values` are as written if they may be `numbered`, else as lengths."""
        options = self.record.options
        if not numbered:
            if options.spacing:
                self.record.warn("--spacing was not used: the file gives the place of each station.")
            return values
        spacing = self.step(options.spacing, "stations?|sections?|frames?|mou?lds?|forms?")
        spacing = spacing or self.stated(r"(?:^|[;,] *)spacing\W*{}")
        if spacing:
            return values * spacing
        span = np.ptp(values) or 1.0
        if options.length:
            return values * self.metric(options.length) / span
        if length := self.stated(r"\b(?:loa|length(?: overall)?)\b\W*{}"):
            self.record.warn(
                "the stations were spread evenly over the length in the title. If they do not reach "
                "from end to end, pass --spacing."
            )
            return values * length / span
        places = values * self.factor(self.along)
        if not 1.5 < np.ptp(places) / (2 * half_beam or 1.0) < 30:
            raise self.record.error(
                "the stations are numbered, but have no distances. Pass --spacing or --length.",
                line,
            )
        self.record.warn(
            "the stations were taken as distances. If they are only numbers, pass --spacing.", line
        )
        return places


def are_numbers(values: Array) -> bool:
    """Whether these look like station numbers: whole steps of 1, perhaps with halves and quarters between."""
    values = np.unique(values)
    steps = np.diff(values)
    return bool(len(steps) and steps.max() == 1 and (values * 8 % 1 == 0).all())
