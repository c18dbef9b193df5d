"""What the user says of a hull file."""

from dataclasses import dataclass
from typing import Any

from kayak_mdo.core.errors import InputError
from kayak_mdo.core.units import parse_quantity
from kayak_mdo.formats.files import excerpt
from kayak_mdo.formats.tabular.lengths import unit_named

_CHOICES = {
    "up": ("x", "y", "z", "x-", "y-", "z-"),
    "along": ("x", "y", "z"),
    "bow": ("low", "high"),
    "centreline": ("low", "middle", "high"),
    "sections": ("smooth", "straight"),
    "ends": ("blunt", "pointed", "mirrored"),
    "breadths": ("half", "full"),
    "parts": ("all", "hull"),
    "misfit": ("refuse", "warn"),
}
_OVERHANGS = ("bow_overhang", "stern_overhang")
_LENGTHS = (
    "spacing",
    "waterline_spacing",
    "datum",
    "length",
    "beam",
    "depth",
    "shorten",
    "lengthen",
    "overall_length",
    "add_skin",
    *_OVERHANGS,
)


@dataclass(frozen=True)
class Options:
    """Lengths are in metres, and None leaves a matter to the reader."""

    units: str | None = None
    up: str | None = None
    along: str | None = None
    bow: str | None = None
    centreline: str | None = None
    sections: str | None = None
    ends: str | None = None
    breadths: str | None = None
    spacing: float | None = None
    waterline_spacing: float | None = None
    datum: float | None = None
    length: float | None = None
    beam: float | None = None
    depth: float | None = None
    shorten: float | None = None
    lengthen: float | None = None
    overall_length: float | None = None
    bow_overhang: float | None = None
    stern_overhang: float | None = None
    add_skin: float | None = None
    parts: str | None = None
    misfit: str | None = None

    @classmethod
    def checked(cls, given: dict[str, Any]) -> "Options":
        values: dict[str, Any] = {}
        for name, value in given.items():
            if value is None:
                continue
            option, text = f"--{name.replace('_', '-')}", str(value).strip().lower()
            if name in _LENGTHS:
                values[name] = parse_quantity(value, "m", option)
                if not (1e-4 <= values[name] <= 1e3 or (name in _OVERHANGS and values[name] == 0)):
                    raise InputError(f"{option} must be from 0.1 mm to 1 km, but is {values[name]:g} m.")
            elif name in _CHOICES:
                values[name] = text.strip("+-") + ("-" if "-" in text else "") if name == "up" else text
                if values[name] not in _CHOICES[name]:
                    raise InputError(f"{option} takes {', '.join(_CHOICES[name])}, not '{excerpt(text)}'.")
            elif name == "units":
                values[name] = unit_named(text)
                if values[name] is None:
                    raise InputError(f"--units takes m, cm, mm, in or ft, not '{excerpt(text)}'.")
            else:
                raise InputError(f"There is no option '{name}' for reading a hull.")
        if "up" in values and values["up"][0] == values.get("along"):
            raise InputError("--up and --along must name different axes.")
        if "shorten" in values and "lengthen" in values:
            raise InputError("Give --shorten or --lengthen, not both.")
        return cls(**values)

    def changed_length(self, length: float) -> float:
        """This length, less what --shorten takes off or with what --lengthen adds."""
        changed = length - (self.shorten or 0.0) + (self.lengthen or 0.0)
        if not length / 2 <= changed <= 2 * length:
            option, change = ("shorten", self.shorten) if self.shorten else ("lengthen", self.lengthen)
            raise InputError(
                f"--{option} {change:.4g} m is too much for a boat {length:.4g} m long. "
                f'It may be halved or doubled at most. Give the unit, as in --{option} "12 in".'
            )
        return changed
