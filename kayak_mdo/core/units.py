"""Quantities as people write them ("180 lb", "14ft", "4 kn", "3:25.8"), in OpenMDAO's units."""

import math
import re
from typing import Any

from kayak_mdo.core.errors import InputError

_SPELLINGS = {
    "lbm": ("lb", "lbs", "pound", "pounds"),
    "inch": ("in", "inches", '"'),
    "ft": ("feet", "foot", "'"),
    "m": ("metre", "metres", "meter", "meters"),
    "knot": ("kn", "kt", "kts", "knots"),
    "mi/h": ("mph",),
    "km/h": ("kph", "kmh"),
    "mi": ("mile", "miles"),
    "s": ("sec", "second", "seconds"),
    "min": ("mins", "minute", "minutes"),
    "h": ("hr", "hour", "hours"),
    "deg": ("°", "degree", "degrees"),
    "degC": ("°c", "c", "celsius"),
    "degF": ("°f", "f", "fahrenheit"),
    "A*h": ("ah",),
    "W*h": ("wh",),
    "kW*h": ("kwh",),
    "1/min": ("/min", "spm"),
    "kg": ("kg", "kgs"),
    "percent": ("%",),
}
_ALIASES = {spelling: unit for unit, spellings in _SPELLINGS.items() for spelling in spellings}
_QUANTITY = re.compile(r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(.*?)\s*")
_FEET_AND_INCHES = re.compile(r"""\s*(\d+)\s*(?:ft|')\s*(\d+\.?\d*)\s*(?:in|")\s*""")
_CLOCK = re.compile(r"\s*(?:(\d+):(?=\d\d:))?(\d+):([0-5]\d(?:\.\d*)?)\s*")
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
        if not isinstance(given, str):
            value = float(given)
        elif match := _FEET_AND_INCHES.fullmatch(given):
            value = convert(12 * int(match[1]) + float(match[2]), "inch", unit)
        elif match := _CLOCK.fullmatch(given):
            value = convert(3600 * int(match[1] or 0) + 60 * int(match[2]) + float(match[3]), "s", unit)
        elif (match := _QUANTITY.fullmatch(given)) and not match[2].startswith((",", ".")):
            value = convert(float(match[1]), match[2], unit) if match[2] else float(match[1])
        else:
            raise InputError(f"'{given}' is not a number, such as 1.5")
    except InputError as error:
        raise InputError(f"{name}: {error}.") from None
    except (TypeError, OverflowError):
        raise InputError(f"{name}: {given!r} is not a number.") from None
    if not math.isfinite(value):
        raise InputError(f"{name}: {given} is not a finite number.")
    return float(value)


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
