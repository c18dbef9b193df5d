"""The height of each waterline and the half-breadth of each buttock in a table, from their labels."""

import re

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.formats.files import excerpt
from kayak_mdo.formats.reading.interpret.tables.labels import ROLES, Meaning, has_word
from kayak_mdo.formats.reading.interpret.units import Scales, are_numbers
from kayak_mdo.formats.reading.record import Record
from kayak_mdo.formats.tabular.lengths import METRES, QUANTITY, heading, measure

_FROM_DATUM = r"""[\d"'] ?[ab]$|(?:above|below)(?: (?:the )?(?:[dl]?wl|design|load|water).*)?$"""


def buttock_breadths(buttocks: list[Meaning], scales: Scales, size: float) -> Array:
    """NaN where a label does not say. `size` is the hull's half-beam."""
    values, lengths, bare = _written(buttocks, scales)
    if bare and _counted(values):
        if step := scales.step(None, "buttocks?"):
            return values * step
        if not 0.5 * size < np.nanmax(lengths) < 1.1 * size:
            return lengths * np.nan
    return lengths


def waterline_heights(meanings: list[Meaning], scales: Scales, size: float, record: Record) -> Array:
    """For the waterlines among these lines, measured as the table's other heights are; NaN if unknown."""
    waterlines = [m for m in meanings if m.role == "waterline"]
    if not waterlines:
        return np.empty(0)
    texts = [_text(m) for m in waterlines]
    levels = _spaced(waterlines, scales, size, record)
    datum = np.isnan(levels) & [has_word("[dl]wl", text) for text in texts]
    worded = np.array([bool(re.search(_FROM_DATUM, text)) for text in texts])
    heights = [m.values for m in meanings if m.kind == 1 and m.role in ("keel", "sheer", "chine", "buttock")]
    if not (worded.any() or (datum.any() and (levels < 0).any())):
        if datum.any() and not record.waterline:
            label = excerpt(waterlines[int(np.argmax(datum))].line.label)
            record.warn(f"nothing gives the height of '{label}'. Pass it as --datum.")
        return np.where(datum, record.waterline or np.nan, levels)
    levels[datum] = 0.0
    if record.axes == "heights down" or (record.options.up or "").endswith("-"):
        levels[worded] *= -1
    # Heights of both signs are measured from the design waterline too.
    if not record.options.datum and (not heights or np.nanmin(heights, initial=0.0) < -0.02 * size):
        return levels
    if not record.waterline:
        raise record.error(
            "the waterlines are measured from the design waterline, but the heights from a baseline. "
            "Pass the distance between the two as --datum.",
            waterlines[0].line.line,
        )
    return levels + record.waterline


def _text(meaning: Meaning) -> str:
    return heading(meaning.line.label)[0].replace("_", " ")


def _written(meanings: list[Meaning], scales: Scales) -> tuple[Array, Array, bool]:
    """The number in each label, that number as a length, and whether no label shows a unit."""
    values, factors, bare = [], [], True
    for meaning in meanings:
        text = _text(meaning)
        found = list(re.finditer(rf"((?<![a-z\d])-|(?<=wl)-)?(?:{QUANTITY})", text))
        value, unit = (found and measure(found[-1][0], scales.sheet.decimal)) or (np.nan, None)
        lettered = re.search(r"""[\d"'] ?b$""", text) and meaning.role == "waterline"
        values.append(-value if has_word("below", text) or lettered else value)
        factors.append(METRES[unit] if unit else scales.factor(meaning.unit))
        bare = bare and not unit
    return np.array(values), np.array(values) * factors, bare


def _counted(values: Array) -> bool:
    return are_numbers(values[np.isfinite(values)]) or (len(values) == 1 and values[0] == 1)


def _spaced(waterlines: list[Meaning], scales: Scales, size: float, record: Record) -> Array:
    """The labels as heights, or as numbers of steps if that is what they are."""
    values, lengths, bare = _written(waterlines, scales)
    if all(re.search(r"wl-\d", _text(waterline)) for waterline in waterlines):
        # The hyphen of WL-1, WL-2… is no minus sign if the hull widens as the numbers grow.
        lowest, highest = (np.nansum(waterlines[pick(abs(values))].values) for pick in (np.argmin, np.argmax))
        values, lengths = (abs(values), abs(lengths)) if highest > lowest else (values, lengths)
    given, counted = record.options.waterline_spacing, bare and _counted(values)
    known = np.unique(values[np.isfinite(values)])
    # Numbers may skip, as in WL 1, 2, 4, 9. Labels that are one spacing apart as they stand are heights.
    skipping = bare and (known * 8 % 1 == 0).all() and (np.diff(known) <= 2).any()
    step = scales.step(given, "waterlines?|wl") if given or counted or skipping else None
    agree = step and np.isclose(np.diff(np.sort(lengths)), step, rtol=0.02).any()
    if step and (counted or (bare and len(known) and not agree and abs(known).max() * step < 5 * size)):
        return values * step
    if given and not agree:
        record.warn("--waterline-spacing was not used: the labels give the height of each waterline.")
    if counted or (skipping and not step):
        if not 0.2 * size < np.nanmax(lengths) - min(np.nanmin(lengths), 0) < 5 * size:
            raise record.error(
                "the waterlines are numbered, but nothing gives their heights. Pass --waterline-spacing.",
                waterlines[0].line.line,
            )
        if counted and any(has_word(ROLES["waterline"], m.line.label.lower()) for m in waterlines):
            record.warn("the waterlines' numbers were taken as heights. If wrong, pass --waterline-spacing.")
    return lengths
