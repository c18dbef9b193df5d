"""The page's controls, made from the declarations of a study's variables."""

import math
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from kayak_mdo.core.component import is_built_in
from kayak_mdo.core.units import label, parse_quantity, show, unit_typed
from kayak_mdo.core.variable import Variable
from kayak_mdo.craft.plywood_craft import PlywoodCraft
from kayak_mdo.hull.topsides import CHANGES
from kayak_mdo.report.text.measures import Measures
from kayak_mdo.structure.variables import CONSTRUCTION
from kayak_mdo.study.study import Study

FIRST_GROUP, DAY_GROUP, OWN_GROUP = "Start here", "You and your day", "Your components"
OPEN_GROUPS = (FIRST_GROUP, DAY_GROUP, OWN_GROUP)
"""The other groups are folded away."""
_ALWAYS_FIRST = ("hull:length", "hull:beam", "speed", "hull:construction", "motor:throttle")
_OF_A_BOAT_IN_HAND = ("mass:hull", "seat:height")
_BODY = ("mass", "stature", "skill", "fitness", "age", "sex")
_OF_THE_DAY = (
    "use",
    *(f"{who}:{what}" for who in ("paddler", "paddler2") for what in _BODY),
    *("gear:mass", "outing:distance", "effort:distance", "effort:duration", "effort:share"),
    *("air:head_wind", "chop:height"),
)
_SELDOM_CHANGED = ("hull:", "seat", "chop:", "gear:", "paddle:", "paddler:lean", "paddler:spray_deck")
"""A case gives these for the sake of its model, and not for a person to change first."""
_MOST_FIRST, _MOST_STATED = 5, 3
_USUAL_ENDS = {
    "paddler:mass": (20.0, 150.0),
    "paddler:stature": (1.2, 2.1),
    "paddler:age": (12.0, 90.0),
    "gear:mass": (0.0, 60.0),
    "effort:duration": (360.0, 8 * 3600.0),
    "effort:distance": (0.0, 40_000.0),
    "effort:share": (0.2, 1.0),
    "air:head_wind": (-5.0, 10.0),
    **dict.fromkeys(("hull:bow_rake", "hull:stern_rake"), (3.0, 65.0)),
    "hull:tunnel_depth": (0.0, 0.06),
    "hull:cockpit_floor": (0.0, 0.2),
    **dict.fromkeys((one.name for one in CHANGES), (-0.08, 0.15)),
}
"""Sliders' ends that span people, their days and their boats, whatever value a case starts at."""
_MOST_ENTRIES = 12
"""An array with more entries gets no sliders. Its handles on the lines still move it."""
_INCH = 0.0254
_STRETCH = (0.6, 1.5)
"""How far a slider stretches a hull whose size no optimiser chooses."""
_SMALL_LENGTH = 0.4
"""The reach, in metres, of a slider for a length that starts at nothing, such as rocker."""
_NAMED_LENGTH = (0.3, 6.0)
"""The ends for a length that starts as a word, as the water's depth starts as "deep"."""
# A metric unit, the sizes between which another reads better, that unit, and the factor to it.
_BETTER = (
    ("m", 0.0, 0.0099, "mm", 1e3),
    ("m", 0.0, 1.2, "cm", 1e2),
    ("m", 3000.0, math.inf, "km", 1e-3),
    ("m**2", 0.0, 0.2, "cm**2", 1e4),
    ("s", 7200.0, math.inf, "h", 1 / 3600),
    ("s", 120.0, math.inf, "min", 1 / 60),
)
_SHARE = re.compile(r"^Share |, as a share of |^Throttle")


@dataclass(frozen=True)
class Scale:
    """The unit in which a variable is shown and typed: shown = declared × factor + offset."""

    unit: str | None
    factor: float = 1.0
    offset: float = 0.0

    @classmethod
    def of(cls, variable: Variable, size: float, measures: Measures) -> "Scale":
        """The unit that suits values of about this size."""
        if variable.unit is None and _SHARE.search(variable.description):
            return cls("percent", 100.0)
        shown, factor, offset = measures.unit_for(variable.unit, size)
        for metric, least, most, better, times in _BETTER:
            if shown == variable.unit == metric and least <= abs(size) < most:
                return cls(better, times)
        return cls(shown, factor, offset)

    def shown(self, value: Any) -> Any:
        return value * self.factor + self.offset

    def text(self, value: float, digits: int = 4) -> str:
        """The number as a field holds it. An open end is blank."""
        if not math.isfinite(value):
            return ""
        shown = round(self.shown(value), 9) + 0.0
        return show(shown, digits=digits if abs(shown) >= 1 else 3).replace(",", "")

    def setting(self, typed: str) -> str:
        """What was typed, as a setting. A bare number is in the unit that stands beside its field."""
        typed = typed.strip()
        return f"{typed} {self.unit}" if self.unit and unit_typed(typed) == "" else typed


def feet_and_inches(metres: float) -> str:
    return "{} ft {} in".format(*divmod(round(metres / _INCH), 12))


def coordinate_scale(measures: Measures) -> Scale:
    """A point of the lines is given as a loftsman would give it."""
    return Scale("inch", 1 / _INCH) if measures.imperial else Scale("mm", 1e3)


@dataclass(frozen=True)
class Control:
    """One number that a person can change: a variable, or one `entry` of an array. `ends` span its slider."""

    variable: Variable
    entry: int | None
    group: str
    ends: tuple[float, float]

    @property
    def key(self) -> str:
        return self.variable.name if self.entry is None else f"{self.variable.name}[{self.entry}]"

    @property
    def has_row(self) -> bool:
        return np.size(self.variable.default) <= _MOST_ENTRIES or self.entry == 0

    @property
    def title(self) -> str:
        words = caption(self.variable)[0]
        return words if self.entry is None or self.kind == "array" else f"{words}, no. {self.entry + 1}"

    @property
    def kind(self) -> str:
        if np.size(self.variable.default) > _MOST_ENTRIES:
            return "array"
        return "choice" if self.variable.choices else "slider"

    def pick(self, value: Any) -> float:
        """This control's number, from its variable's value or bound."""
        return float(np.ravel(value)[self.entry or 0] if np.ndim(value) else value)

    def scale(self, measures: Measures) -> Scale:
        return Scale.of(self.variable, (abs(self.ends[0]) + abs(self.ends[1])) / 2, measures)

    def reach(self, study: Study) -> tuple[float, float]:
        """The slider's ends: the optimiser's bounds, where it has any."""
        bounds = [self.pick(end) for end in study.bounds.get(self.variable.name, self.ends)]
        return (bounds[0], bounds[1]) if np.isfinite(bounds).all() and bounds[0] < bounds[1] else self.ends

    def step(self, scale: Scale) -> float:
        """A round step, in the shown unit, of which the slider has some hundreds."""
        span = (self.ends[1] - self.ends[0]) * scale.factor
        return 1.0 if self.variable.integer else 10.0 ** math.floor(math.log10(span / 40))

    def on_a_step(self, shown: float, scale: Scale, rounding: Callable[[float], int] = round) -> float:
        """The slider's step at about this value, or the next one in if that would not be valid."""
        step = self.step(scale)
        steps = rounding(round(shown / step, 6))
        low, high = self.variable.valid
        declared = parse_quantity(scale.setting(f"{steps * step:.10g}"), self.variable.unit, self.key)
        return float(f"{(steps + (declared < low) - (declared > high)) * step:.10g}") + 0.0

    def describe(self, study: Study, measures: Measures) -> dict[str, Any]:
        scale, name = self.scale(measures), self.variable.name
        step, (low, high) = self.step(scale), map(scale.shown, self.reach(study))
        bounds = [scale.text(self.pick(end), 3) for end in study.bounds.get(name, ())]
        return {
            "key": self.key,
            "name": name,
            "kind": self.kind,
            "group": self.group,
            "folded": self.group not in OPEN_GROUPS,
            "title": self.title,
            "hint": caption(self.variable)[1] if self.kind != "choice" else "",
            "unit": label(scale.unit),
            "words": self.variable.choices,
            "min": self.on_a_step(low, scale, math.ceil),
            "max": self.on_a_step(high, scale, math.floor),
            "step": step,
            "bounds": bounds or None,
        }

    def reading(self, values: Mapping[str, Any], scale: Scale) -> tuple[float, str]:
        """The slider's place, and the field's text."""
        value = self.pick(values[self.variable.name])
        word = next((word for word, meant in self.variable.words.items() if meant == value), "")
        return scale.shown(value) if math.isfinite(value) else 0.0, word or scale.text(value)


def caption(variable: Variable) -> tuple[str, str]:
    """A variable's label or first words as a title, and the key or second sentence that follows them."""
    title, *rest = re.split(r": |\. |; ", variable.description or variable.name, maxsplit=1)
    hint = "".join(rest)
    return variable.label or title.rstrip("."), hint[:1].upper() + hint[1:]


def own_names(study: Study) -> list[str]:
    """The variables that only a user's own components have."""
    theirs: dict[str, None] = {}
    ours: set[str] = set()
    model = study.problem.model
    systems = {system.pathname: system for system in model.system_iter()}
    for path, meta in model.get_io_metadata(metadata_keys=[], return_rel_names=False).items():
        owner = path.rpartition(".")[0]
        if owner != "_auto_ivc" and not is_built_in(systems[owner]):
            theirs[meta["prom_name"]] = None
        elif owner != "_auto_ivc" and path.rpartition(".")[2] in _names(systems[owner], "outputs"):
            ours.add(meta["prom_name"])
    return [name for name in theirs if name not in ours and name in study.catalogue.shown()]


def _names(system: Any, side: str) -> list[str]:
    return [variable.name for variable in getattr(system, side, ()) if isinstance(variable, Variable)]


def dormant_inputs(study: Study) -> dict[str, Variable]:
    """The inputs that a craft has only once they are set: its construction, and a given hull's topsides."""
    model, shown = study.case.model, study.catalogue.shown()
    built = [CONSTRUCTION] if hasattr(model, "idle_names") and "mass:hull" in shown else []
    topsides = CHANGES if hasattr(getattr(model, "hull", None), "with_topsides") else ()
    return {one.name: one for one in (*built, *topsides) if one.name not in shown}


def values_of(study: Study) -> dict[str, Any]:
    """Every value of the study, and the default of each dormant input."""
    return {name: one.default for name, one in dormant_inputs(study).items()} | dict(study.values)


def controls_of(study: Study) -> dict[str, Control]:
    """A control for every input, and for every output that may be given instead. The study is evaluated."""
    catalogue, values = study.catalogue, values_of(study)
    shown = catalogue.shown()
    variables = {name: one for name, one in shown.items() if name in catalogue.inputs or one.overridable}
    variables = dormant_inputs(study) | variables
    if isinstance(study.case.model, PlywoodCraft):
        variables.pop(CONSTRUCTION.name, None)
    if not any(name.startswith("paddle:") for name in variables if name != "paddle:reach"):
        variables.pop("paddle:reach", None)  # The seat works it out, but with no paddle nothing reads it.
    day = [name for name in _OF_THE_DAY if name in variables]
    own = [name for name in own_names(study) if name in variables and name not in (*_ALWAYS_FIRST, *day)]
    # What a case gives is what its author expects a person to change. What it varies comes next.
    stated = [name for name in study.case.given if name not in (*study.bounds, *_ALWAYS_FIRST, *day)]
    stated = [name for name in stated if not name.startswith(_SELDOM_CHANGED)]
    known = () if any(name.startswith("hull:") for name in study.bounds) else _OF_A_BOAT_IN_HAND
    ranked = [
        name
        for name in (*_ALWAYS_FIRST, *study.whole, *known, *stated[:_MOST_STATED], *study.bounds, *stated)
        if name in variables
    ]
    first = [name for name in dict.fromkeys(ranked) if not variables[name].shape and name not in (*own, *day)]
    most = _MOST_FIRST + len(study.whole) + len(known) if day else 2 * _MOST_FIRST
    groups = dict.fromkeys(first[:most], FIRST_GROUP) | dict.fromkeys(day, DAY_GROUP)
    groups |= dict.fromkeys(own, OWN_GROUP) | {one.name: "Sheer and deck" for one in CHANGES}
    for name in (*study.bounds, *ranked, *variables):
        groups.setdefault(
            name, name.partition(":")[0].replace("_", " ").capitalize() if ":" in name else "Other"
        )
    controls = (
        control
        for name, group in groups.items()
        if name in variables
        for control in _entries(variables[name], group, values[name], study.bounds.get(name))
    )
    return {control.key: control for control in controls}


def _entries(variable: Variable, group: str, value: Any, bounds: tuple[Any, Any] | None) -> Iterator[Control]:
    for entry in range(np.size(value)):
        low, high = (np.broadcast_to(end, np.shape(value)).flat[entry] for end in bounds or (0.0, 0.0))
        if not (low < high and math.isfinite(high - low)):
            low, high = _around(variable, np.ravel(value)[entry])
        yield Control(variable, entry if variable.shape else None, group, (float(low), float(high)))


def _around(variable: Variable, value: float) -> tuple[float, float]:
    """Ends for a slider that has no bounds. A valid range is often far wider than any sensible value."""
    low, high = variable.valid
    usual = _USUAL_ENDS.get(variable.name.replace("paddler2:", "paddler:"))
    if usual and usual[0] <= value <= usual[1]:
        return usual
    if variable.name in ("hull:length", "hull:beam", "hull:depth"):
        return _STRETCH[0] * value, _STRETCH[1] * value
    size = max((abs(one) for one in (value, *variable.words.values()) if math.isfinite(one)), default=0.0)
    if variable.unit == "m" and value in variable.words.values():
        return _NAMED_LENGTH
    if not size and variable.unit == "m":
        return max(low, -_SMALL_LENGTH), min(high, _SMALL_LENGTH)
    if 0 < high - low <= (5 * size or 2) or (variable.integer and 0 < high - low <= 20):
        return low, high
    if not size:
        reach = min((high - low) / 2, 10.0) or 1.0
        return max(low, -reach), min(high, max(low, 0.0) + reach)
    if low > 0:
        return max(low, size / 2), min(high, 2 * size)
    return max(low, min(value - size, 0.0)), min(high, value + 2 * size)
