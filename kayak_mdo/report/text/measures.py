"""Quantities as a reader sees them: metric with m/s or km/h, or in feet and pounds with mph or knots."""

import math
import re
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np

from kayak_mdo.core.units import clock, label, show

CLOCK = "m:ss"
"""Stands in place of the unit "s" for a time that is read off a clock."""

_FOOT, _INCH, _POUND = 0.3048, 0.0254, 0.45359237
_POUND_FORCE = _POUND * 9.80665
# Each metric unit's counterpart, and the size of that counterpart in the metric unit.
_FEET_AND_POUNDS = {
    "m": ("ft", _FOOT),
    "cm": ("inch", 100 * _INCH),
    "mm": ("inch", 1000 * _INCH),
    "m**2": ("ft**2", _FOOT**2),
    "cm**2": ("in**2", (100 * _INCH) ** 2),
    "m**3": ("ft**3", _FOOT**3),
    "m**4": ("ft**4", _FOOT**4),
    "m**5": ("ft**5", _FOOT**5),
    "m/s**2": ("ft/s**2", _FOOT),
    "m**2/s": ("ft**2/s", _FOOT**2),
    "kg": ("lbm", _POUND),
    "kg/s": ("lb/s", _POUND),
    "kg/cm": ("lb/in", _POUND / (100 * _INCH)),
    "kg/m": ("lb/ft", _POUND / _FOOT),
    "kg/m**2": ("lb/ft**2", _POUND / _FOOT**2),
    "kg/m**3": ("lb/ft**3", _POUND / _FOOT**3),
    "kg*m**2": ("lb*ft**2", _POUND * _FOOT**2),
    "N": ("lbf", _POUND_FORCE),
    "kN": ("lbf", _POUND_FORCE / 1000),
    "N*m": ("lbf*ft", _POUND_FORCE * _FOOT),
    "N*s": ("lbf*s", _POUND_FORCE),
    "Pa": ("psi", _POUND_FORCE / _INCH**2),
    "kPa": ("psi", _POUND_FORCE / _INCH**2 / 1000),
    "degC": ("degF", 5 / 9),
}
_FURTHEST_IN_FEET = 1000.0


def _with_miles(mile: str, metres: float, speed: str) -> dict[str, tuple[str, float]]:
    return _FEET_AND_POUNDS | {
        "km": (mile, metres / 1000),
        "m/s": (speed, metres / 3600),
        "km/h": (speed, metres / 1000),
        "W*h/km": (f"W*h/{mile}", 1000 / metres),
    }


_STATUTE, _NAUTICAL = _with_miles("mi", 1609.344, "mi/h"), _with_miles("nmi", 1852.0, "knot")
_HOURLY = {"m/s": ("km/h", 1000 / 3600)}
# A unit, the sizes between which another reads better, that unit, and the factor to it.
_SPOKEN = (
    ("m", 0, 0.0099, "mm", 1000),
    ("m", 0, 1, "cm", 100),
    ("m", 1999, math.inf, "km", 1e-3),
    ("m**2", 0, 0.2, "cm**2", 1e4),
    ("s", 599, 7200, "min", 1 / 60),
    ("s", 7199, math.inf, "h", 1 / 3600),
)
_BY_LABEL = {label(unit): unit for unit in _STATUTE}
_NUMBER = r"[-−]?(?:\d{1,3}(?:,\d{3})+|\d+)(?:\.\d+)?(?:e[-+]?\d+)?"
_UNITS = "|".join(re.escape(text) for text in sorted(_BY_LABEL, key=len, reverse=True))
_LINKS = " × | x | by | to | and | or |, | → | ± |–|-"
# Numbers that share a unit ("3.08 × 0.75 m", "2 to 4 m/s") change together. A quoted name is left alone.
# So does a likely range in brackets after the unit: "2.6 m/s (2.5 to 2.7)".
_QUANTITIES = re.compile(
    rf"(?<!\w)'[^']*'(?!\w)|(?<![\w.,/])((?:{_NUMBER}(?:{_LINKS}))*{_NUMBER})"
    rf" ({_UNITS})(?: per ({_UNITS}))?(?![\w/·^*²³⁴])( \((?:likely )?{_NUMBER} to {_NUMBER}\))?"
)
_EACH_NUMBER = re.compile(rf"(?<!\d){_NUMBER}")
_ONLY_FIGURES = re.compile(rf"[<>≤≥+]? ?{_NUMBER}(?:(?: to | × | \(){_NUMBER}\)?)*")
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def printable(text: Any) -> str:
    """A user's text without the control characters that a terminal would obey."""
    return _CONTROL.sub("\ufffd", str(text))


def numbers(value: Any) -> np.ndarray:
    """Any stored value as a flat array, with NaN for None."""
    return np.array(value, dtype=float).ravel()


def compact(values: Any, digits: int = 6) -> list[Any]:
    """Numbers with no more digits than a plot can show, and None for NaN."""
    return [float(f"{v:.{digits}g}") if abs(v) < np.inf else None for v in numbers(values).tolist()]


def is_number(value: Any) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)


def is_figure(value: Any) -> bool:
    """A number, or text that is one number and nothing else."""
    return is_number(value) or (isinstance(value, str) and bool(re.fullmatch(rf"\+?{_NUMBER}", value)))


def _is_array(value: Any) -> bool:
    return isinstance(value, list | tuple | np.ndarray)


@dataclass(frozen=True)
class Measures:
    """A system of units. An `imperial` one has knots and nautical miles, or if `statute`, mph and miles.

    A metric one has its speeds in m/s, or if `hourly`, in km/h.
    """

    imperial: bool = False
    statute: bool = False
    hourly: bool = False

    @property
    def counterparts(self) -> dict[str, tuple[str, float]]:
        """For each metric unit that changes, its counterpart and that counterpart's size."""
        if self.imperial:
            return _STATUTE if self.statute else _NAUTICAL
        return _HOURLY if self.hourly else {}

    def unit_for(self, unit: str | None, sample: Any = None) -> tuple[str | None, float, float]:
        """The unit to show, with the factor and offset that lead to it.

        Lengths and areas are in inches, feet or miles by the largest value in `sample`.
        """
        if unit not in self.counterparts:
            return unit, 1.0, 0.0
        target, size = self.counterparts[unit]
        if sample is not None and unit in ("m", "m**2"):
            largest = np.nan_to_num(np.abs(numbers(sample))).max(initial=0.0)
            if unit == "m**2":
                target, size = ("in**2", _INCH**2) if largest < 0.2 else (target, size)
            elif largest < 1.2:
                target, size = "inch", _INCH
            elif largest > _FURTHEST_IN_FEET:
                target, kilometres = self.counterparts["km"]
                size = 1000 * kilometres
        return target, 1 / size, 32.0 if unit == "degC" else 0.0

    def cells(self, values: list[Any], unit: str | None, digits: int = 4) -> tuple[list[str], str]:
        """Values of one kind as text, all in one unit, and that unit's label. `unit` may be a label too."""
        unit = _BY_LABEL.get(unit or "", unit)
        sample = [
            _read_all(value) if isinstance(value, str) else value
            for value in values
            if is_number(value) or _is_array(value) or _only_figures(value)
        ]
        sizes = np.concatenate([numbers(value) for value in sample]) if sample else None
        target, factor, offset = self.unit_for(unit, sizes)
        if any(isinstance(v, str) and not _only_figures(v) and re.search(r"\d", v) for v in values):
            # Text such as "over 3" is in the given unit, so all must stay in it.
            target, factor, offset = unit, 1.0, 0.0

        def cell(value: Any) -> str:
            if is_number(value) or _is_array(value):
                return _spread(numbers(value) * factor + offset, digits, on_clock=unit == CLOCK)
            if isinstance(value, bool | np.bool_):
                return "yes" if value else "no"
            if target != unit and _only_figures(value):
                return _convert_digits(value, factor, offset)
            return "–" if value is None else self.text(value)

        return [cell(value) for value in values], label(target)

    def quantity(self, value: Any, unit: str | None, digits: int = 4) -> str:
        """A value with its unit. An array is shown by its least and greatest entries."""
        target, factor, offset = self.unit_for(unit, value)
        text = _spread(numbers(value) * factor + offset, digits, on_clock=unit == CLOCK)
        if unit == CLOCK:
            return text
        return f"{text}°" if target == "deg" else f"{text} {label(target)}".rstrip()

    def spoken(self, value: Any, unit: str | None, digits: int = 3) -> str:
        """A quantity as one would say it: in centimetres, kilometres, minutes or hours where they suit."""
        largest = np.abs(numbers(value)).max(initial=0.0)
        for given, least, most, better, factor in _SPOKEN:
            if unit == given and least < largest < most and unit not in self.counterparts:
                return self.quantity(factor * numbers(value), better, digits)
        return self.quantity(value, unit, digits)

    def text(self, sentence: Any) -> str:
        """A sentence with every quantity in it converted."""
        sentence = printable(sentence)
        return _QUANTITIES.sub(self._converted, sentence) if self.counterparts else sentence

    def _converted(self, match: re.Match[str]) -> str:
        if not match[1] or not {_BY_LABEL.get(match[2]), _BY_LABEL.get(match[3])} & self.counterparts.keys():
            return match[0]
        target, factor, offset = self.unit_for(_BY_LABEL[match[2]], _read_all(match[1]))
        words = label(target)
        if match[3]:
            under, divisor, _ = self.unit_for(_BY_LABEL[match[3]])
            words, factor, offset = f"{words} per {label(under)}", factor / divisor, 0.0
        figures, likely = (_convert_digits(text, factor, offset) for text in (match[1], match[4] or ""))
        return f"{figures} {words}{likely}"


METRIC, US, NAUTICAL = Measures(), Measures(imperial=True, statute=True), Measures(imperial=True)
SYSTEMS = {"metric": METRIC, "us": US, "nautical": NAUTICAL, "kmh": Measures(hourly=True)}
IMPERIAL = NAUTICAL
"""Its name in the first release."""


def _only_figures(value: Any) -> bool:
    """Whether this is text such as "3", "3 to 4" or "> 90"."""
    return isinstance(value, str) and bool(_ONLY_FIGURES.fullmatch(value))


def _read(text: str) -> float:
    return float(text.replace(",", "").replace("−", "-"))


def _read_all(text: str) -> list[float]:
    return [_read(number) for number in _EACH_NUMBER.findall(text)]


def _convert_digits(text: str, factor: float, offset: float) -> str:
    """Each printed number in another unit, with as many digits as it had, but three at least."""

    def converted(number: re.Match[str]) -> str:
        digits = len(re.sub(r"\D", "", number[0].partition("e")[0]).lstrip("0"))
        value = _read(number[0]) * factor + offset
        return show(value, digits=max(digits, 3)) if math.isfinite(value) else number[0]

    return _EACH_NUMBER.sub(converted, text)


def _spread(values: np.ndarray, digits: int = 4, *, on_clock: bool = False) -> str:
    values = values[np.isfinite(values)]
    if not values.size:
        return "–"
    ends = values.min() + 0.0, values.max() + 0.0
    low, high = (clock(end) if on_clock else show(end, digits=digits) for end in ends)
    return low if low == high else f"{low} to {high}"
