"""Quantities as people write them ("180 lb", "13'6", "82,5", "4 kn", "3:25.8"), in OpenMDAO's units."""

import math
import re
from typing import Any

from kayak_mdo.core import numbers
from kayak_mdo.core.errors import InputError

_SPELLINGS = {
    "lbm": ("lb", "lbs", "pound", "pounds"),
    "stone": ("st", "stone", "stones"),
    "oz": ("ounce", "ounces"),
    "inch": ("in", "ins", "inch", "inches", '"', "''"),
    "ft": ("ft", "feet", "foot", "'"),
    "cm": ("cm", "centimetre", "centimetres", "centimeter", "centimeters"),
    "mm": ("millimetre", "millimetres", "millimeter", "millimeters"),
    "km": ("km", "kilometre", "kilometres", "kilometer", "kilometers"),
    "L": ("l", "litre", "litres", "liter", "liters"),
    "m": ("metre", "metres", "meter", "meters"),
    "knot": ("kn", "kt", "kts", "knots"),
    "mi/h": ("mph",),
    "km/h": ("kph", "kmh"),
    "mi": ("mile", "miles"),
    "s": ("sec", "secs", "second", "seconds"),
    "min": ("mins", "minute", "minutes"),
    "h": ("hr", "hrs", "hour", "hours"),
    "deg": ("°", "degree", "degrees"),
    "degC": ("°c", "c", "celsius"),
    "degF": ("°f", "f", "fahrenheit"),
    "A*h": ("ah",),
    "W*h": ("wh",),
    "kW*h": ("kwh",),
    "1/min": ("/min", "spm"),
    "kg": ("kg", "kgs", "kilo", "kilos", "kilogram", "kilograms"),
    "percent": ("%",),
}
_ALIASES = {spelling: unit for unit, spellings in _SPELLINGS.items() for spelling in spellings}
# A unit that people follow with a smaller one, as in "12 st 4": that smaller unit, and how many make one.
_SMALLER = {
    "ft": ("inch", 12),
    "m": ("cm", 100),
    "stone": ("lbm", 14),
    "lbm": ("oz", 16),
    "h": ("min", 60),
    "min": ("s", 60),
}
_CLOCK = re.compile(r"(?:(\d+):(?=\d\d:))?(\d+):([0-5]\d(?:[.,]\d*)?)\s*([A-Za-z]*)")
# OpenMDAO evaluates a unit as Python, so nothing but names, products and small powers may reach it.
_FACTOR = r"(?:[A-Za-z]+(?:\*\*-?\d)?|1)"
_UNIT = re.compile(rf"{_FACTOR}(?:[*/]{_FACTOR})*")
_LABELS = {
    "degC": "°C",
    "degF": "°F",
    "deg": "°",
    "inch": "in",
    "lbm": "lb",
    "knot": "kn",
    "mi/h": "mph",
    "A*h": "Ah",
    "W*h": "Wh",
    "ohm": "Ω",
    "percent": "%",
}


def _openmdao_unit(text: str, speed: bool) -> str:
    def spelt(name: str) -> str:
        return name if name in ("kN", "KN") and not speed else _ALIASES.get(name.lower(), name)

    if text.lower() in _ALIASES:
        return spelt(text)
    unit = text.replace(" ", "").replace("²", "2").replace("³", "3").replace("^", "**").replace("·", "*")
    unit = re.sub(r"(?<=[A-Za-z])(\d)", r"**\1", unit)
    return re.sub(r"[A-Za-z]{2,}", lambda name: spelt(name[0]), unit)


def convert(value: Any, source: str, target: str | None) -> Any:
    """The value, given in `source` as a person would write it, in OpenMDAO's unit `target`."""
    from openmdao.utils.units import convert_units, is_compatible, valid_units

    if source == target:
        return value
    unit = _openmdao_unit(source, speed=target == "m/s")
    if target is None:
        if unit == "percent":
            return value / 100
        raise InputError(f"it is a plain number and takes no unit, but got '{source}'")
    if unit == "stone":  # OpenMDAO has no such unit.
        unit, value = "lbm", value * _SMALLER["stone"][1]
    if not _UNIT.fullmatch(unit) or not valid_units(unit):
        raise InputError(f"'{source}' is not a known unit; use {label(target)} or the like")
    if (unit, target) == ("lbm", "N"):  # Shops and paddlers give forces in pounds.
        unit = "lbf"
    if not is_compatible(unit, target):
        raise InputError(f"the unit '{source}' does not convert to {label(target)}")
    return convert_units(value, unit, target)


def parse_quantity(given: str | float, unit: str | None, name: str) -> float:
    """A finite number in `unit`. A bare number is in that unit already; `name` is for error messages."""
    try:
        value = _typed(given, unit) if isinstance(given, str) else float(given)
    except InputError as error:
        raise InputError(f"{name}: {error}.") from None
    except (TypeError, OverflowError):
        raise InputError(f"{name}: {given!r} is not a number.") from None
    if not math.isfinite(value):
        raise InputError(f"{name}: {given} is not a finite number.")
    return float(value)


def unit_typed(text: str) -> str | None:
    """The unit in what was typed (the first, of "5ft10"), "" for a bare number, and None for other text."""
    number, rest = numbers.leading(text := numbers.tidy(text))
    if not number or rest.startswith((":", "-")):
        return None
    parts = numbers.terms(text)
    return parts[0][1] if len(parts) > 1 and not re.fullmatch(r"[A-Za-z]+[23]", rest) else rest


def _typed(given: str, unit: str | None) -> float:
    text = numbers.tidy(given)
    number, rest = numbers.leading(text)
    # Tidying would turn 10² into 102.
    if not number or rest.startswith((",", ".")) or re.search(r"\d[²³]", given):
        raise InputError(f"'{given}' is not a number, such as 1.5")
    if match := _CLOCK.fullmatch(text):
        return convert(_clock_seconds(match), "s", unit)
    if (value := _compound(text, unit)) is not None:
        return value
    # Only dashes part feet, inches and eighths here: 1,2,3 is a list, and 1.2.3 a slip.
    if rest.startswith("-") and (inches := numbers.builders_inches(text)) is not None:
        return convert(inches, "inch", unit)
    if re.match(r"[-+\d:](?!/[A-Za-z])", rest):
        raise InputError(f"'{given}' is not a number, such as 1.5 or 1 1/2")
    return convert(_number(number), rest.removesuffix("."), unit) if rest else _number(number)


def _number(text: str) -> float:
    if "," in text and numbers.is_doubtful(text):
        large, small = text.replace(",", ""), text.replace(",", ".")
        raise InputError(f"'{text}' could be {large} or {small}; write the one that you mean")
    try:
        return float(text)
    except ValueError:
        if (value := numbers.number(text)) is not None:
            return value
    hint = ", and this takes one value, not a list" if text.count(",") > 1 else ""
    raise InputError(f"'{text}' is not a number, such as 1.5{hint}")


def _clock_seconds(clock: re.Match[str]) -> float:
    """The seconds in "1:02:30", in "3:25.8" (minutes and seconds) or in "1:30 h"."""
    hours, minutes, seconds, word = clock.groups()
    total = 3600 * int(hours or 0) + 60 * int(minutes) + float(seconds.replace(",", "."))
    unit = _openmdao_unit(word, speed=False)
    if unit not in ("", "min", "h"):
        raise InputError(f"'{clock[0]}' is not a time, such as 3:25 (minutes and seconds) or 1:30 h")
    return 60 * total if unit == "h" and hours is None else total


def _compound(text: str, target: str | None) -> float | None:
    """The value of "13' 6", "12 st 4" or "1 h 30 min", or None for text of another kind."""
    parts = numbers.terms(text.removeprefix("-"))
    # An area of "5 ft2" is not five feet two.
    if len(parts) < 2 or (target and "**" in target):
        return None
    (first, word), *others = parts
    total, unit = _number(first), _openmdao_unit(word.lower(), speed=False)
    for number, word in others:
        if unit not in _SMALLER:
            return None
        unit, count = _SMALLER[unit]
        named = "min" if (unit, word) == ("min", "m") else _openmdao_unit(word.lower(), speed=False)
        if named not in ("", unit):
            return None
        # Without its unit the smaller part must look like one: "1 m 8" may be 1.8 m or 1.08 m.
        if not named and (_number(number) >= count or (unit == "cm" and len(number) < 2)):
            raise InputError(f"'{text}' is unclear; write a unit after its {number}")
        total = total * count + _number(number)
    return convert(-total if text.startswith("-") else total, unit, target)


def label(unit: str | None) -> str:
    """The unit as it is printed."""
    if unit is None:
        return ""
    return _LABELS.get(
        unit, unit.replace("**2", "²").replace("**3", "³").replace("**", "^").replace("*", "·")
    )


def show(value: float, unit: str | None = None, digits: int = 4) -> str:
    """A quantity as it is printed: "2.314 m/s"."""
    number = f"{value:,.0f}" if 10**digits <= abs(value) < 1e9 else f"{value:.{digits}g}"
    return f"{number}°" if unit == "deg" else f"{number} {label(unit)}".rstrip()


def clock(seconds: float, decimals: int = 2) -> str:
    """A time as a race's clock shows it: "1:38.95", or "1:02:03" from an hour on."""
    decimals = decimals if abs(seconds) < 3599.5 else 0
    minutes, rest = divmod(round(abs(seconds), decimals), 60)
    hours, minutes = divmod(int(minutes), 60)
    lead = f"{hours}:{minutes:02}" if hours else str(minutes)
    sign = "-" if seconds < 0 else ""
    width = len("00.") + decimals if decimals else len("00")
    return f"{sign}{lead}:{rest:0{width}.{decimals}f}"


def spoken_time(seconds: float) -> str:
    """A time as one would say it: "45 s", "3 min 20 s", "52 min" or "1 h 5 min"."""
    if round(seconds) < 600:
        parts = zip(divmod(round(seconds), 60), ("min", "s"), strict=True)
    else:
        parts = zip(divmod(round(seconds / 60), 60), ("h", "min"), strict=True)
    return " ".join(f"{count} {unit}" for count, unit in parts if count) or "0 s"


def spoken_distance(metres: float) -> str:
    return show(metres / 1000, "km", 3) if abs(metres) >= 999.5 else show(metres, "m", 3)
