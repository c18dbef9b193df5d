"""Quantities as a reader sees them: metric with m/s or km/h, or in feet and pounds with mph or knots."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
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
# The models' errors are several per cent, and a builder's tape reads to a millimetre. So a figure has three
# digits, and only two if it is smaller than this in its unit: 9.5 N, 8.5 cm, 7.3 km/h.
_TWO_DIGITS_BELOW = {"m": 0.1, "W": 100} | dict.fromkeys(
    ("cm", "mm", "inch", "km", "mi", "nmi", "N", "lbf", "deg", "°", "kg", "lbm", "h", "km/h", "mi/h", "knot"),
    10,
)
_NOISE = 1e-9  # What an optimiser leaves of a figure that it has brought to zero.
_LEAST_ANGLE = 1e-3  # In degrees: under a tenth of a millimetre in a kayak's length.
_USUAL_DIGITS = (3, 4)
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

    A metric one has its speeds in m/s, or if `hourly`, in km/h. A `rounded` one shows no more digits than
    the models can back, except where a caller asks for five or more.
    """

    imperial: bool = False
    statute: bool = False
    hourly: bool = False
    rounded: bool = field(default=False, compare=False)
    unrounded: Mapping[str, float] = field(default_factory=dict, compare=False)
    """The figure behind a sentence's "12.9 km". Converting the rounded one brings 8 miles back as 8.02."""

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
                return self._spread(numbers(value) * factor + offset, target, digits)
            if isinstance(value, bool | np.bool_):
                return "yes" if value else "no"
            if target != unit and _only_figures(value):
                return _convert_digits(value, factor, offset)
            return "–" if value is None else self.text(value)

        return [cell(value) for value in values], label(target)

    def quantity(self, value: Any, unit: str | None, digits: int = 4) -> str:
        """A value with its unit. An array is shown by its least and greatest entries."""
        target, factor, offset = self.unit_for(unit, value)
        text = self._spread(numbers(value) * factor + offset, target, digits)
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
        sentence = _with_three_digits(printable(sentence)) if self.rounded else printable(sentence)
        return _QUANTITIES.sub(self._converted, sentence) if self.counterparts else sentence

    def _spread(self, values: np.ndarray, unit: str | None, digits: int) -> str:
        values = values[np.isfinite(values)]
        if not values.size:
            return "–"
        low, high = (self._figure(end + 0.0, unit, digits) for end in (values.min(), values.max()))
        return low if low == high else f"{low} to {high}"

    def _figure(self, value: float, unit: str | None, digits: int) -> str:
        if unit == CLOCK:
            return clock(value)
        # A whole number is a count or was given, and a race's splits differ by hundredths of a second.
        if self.rounded and digits in _USUAL_DIGITS and value % 1 and not (unit == "s" and value < 1000):
            digits = 2 if abs(value) < _TWO_DIGITS_BELOW.get(unit or "", 0) else 3
            least = _LEAST_ANGLE if unit in ("deg", "°") else _NOISE
            value = float(f"{value:.{digits}g}") if abs(value) > least else 0.0
        return show(value, digits=digits)

    def _converted(self, match: re.Match[str]) -> str:
        if not match[1] or not {_BY_LABEL.get(match[2]), _BY_LABEL.get(match[3])} & self.counterparts.keys():
            return match[0]
        target, factor, offset = self.unit_for(_BY_LABEL[match[2]], _read_all(match[1]))
        words = label(target)
        if match[3]:
            under, divisor, _ = self.unit_for(_BY_LABEL[match[3]])
            words, factor, offset = f"{words} per {label(under)}", factor / divisor, 0.0
        small = _TWO_DIGITS_BELOW.get(target or "", 0) if self.rounded and not match[3] else 0
        exact = self.unrounded.get(f"{match[1]} {match[2]}")
        figures = _convert_digits(match[1], factor * (exact / _read(match[1]) if exact else 1), offset, small)
        likely = _convert_digits(match[4] or "", factor, offset, small)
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


def _convert_digits(text: str, factor: float, offset: float, small: float = 0) -> str:
    """Each printed number in another unit, with as many digits as it had, but three at least.

    One that comes out under `small` has two.
    """

    def converted(number: re.Match[str]) -> str:
        value = _read(number[0]) * factor + offset
        digits = _digits_in(number[0])
        digits = 2 if abs(value) < small and digits <= 3 else max(digits, 3)
        return show(value, digits=digits) if math.isfinite(value) else number[0]

    return _EACH_NUMBER.sub(converted, text)


def _digits_in(number: str) -> int:
    return len(re.sub(r"\D", "", number.partition("e")[0]).lstrip("0"))


def _with_three_digits(sentence: str) -> str:
    """Each quantity of four digits with three, unless that would make two different figures look alike."""
    if re.search(r"\.\d\d0 ", sentence):  # Sizes written to the millimetre, as those of a hull's file are.
        return sentence

    def shorter(number: re.Match[str]) -> str:
        return (
            show(_read(number[0]), digits=3) if _digits_in(number[0]) == 4 and "." in number[0] else number[0]
        )

    rounded = _QUANTITIES.sub(
        lambda found: _EACH_NUMBER.sub(shorter, found[0]) if found[1] else found[0], sentence
    )
    return rounded if len(set(_read_all(rounded))) == len(set(_read_all(sentence))) else sentence
