"""What each edit on the page does to the design. A function here gives a new design, and runs no model."""

import re
from collections.abc import Collection
from typing import Any

import numpy as np

from kayak_mdo.core.errors import InputError
from kayak_mdo.core.units import label, parse_quantity
from kayak_mdo.designs.design import ENDS, Design
from kayak_mdo.editor.controls import Control, coordinate_scale, values_of
from kayak_mdo.editor.handles import Handle, dragged_value, placed_value
from kayak_mdo.editor.live import Live, exact_setting
from kayak_mdo.editor.person import CREW
from kayak_mdo.editor.workspace import Step
from kayak_mdo.paddle.outing import DISTANCE, DURATION, SHARE
from kayak_mdo.paddle.slip import POWER_TIME, RECOVERY_TIME, STROKE_LENGTH
from kayak_mdo.report.text.measures import Measures
from kayak_mdo.study.case import GOALS

_STROKE = frozenset(one.name for one in (POWER_TIME, RECOVERY_TIME, STROKE_LENGTH))
_OF_THE_SECOND = re.compile(r"^[a-z]+2:|:paddler2|^seat:spacing")


def typed(live: Live, key: str, text: str, measures: Measures) -> Design:
    """Set an option, an input, or with `.min` or `.max` a bound or a limit. Blank text undoes the setting."""
    name = key[: -len(".min")] if key.endswith(ENDS) else key
    control = live.panel.controls.get(name)
    if key in live.panel.options:
        return _with_option(live, key, text)
    if key != name and (name in live.study.limits or name in live.limitable) and name not in live.varied:
        scale = live.limit_scale(name, measures)
    elif control:
        key, scale = control.variable.name + key.removeprefix(name), control.scale(measures)
    else:
        raise InputError("This design has no such input.")
    if not text.strip():
        return _without(live.design, {key})
    setting: Any = scale.setting(text)
    if control and control.entry is not None and not key.endswith(ENDS):
        setting = np.ravel(live.study.values[key]).tolist()
        setting[control.entry] = control.variable.but(default=0.0).parse(scale.setting(text))
    # While a distance states the outing, a time would change nothing.
    design = _without(live.design, {DISTANCE.name}) if key == DURATION.name else live.design
    return design.with_settings({key: setting})


def _without(design: Design, names: Collection[str]) -> Design:
    settings = {name: value for name, value in design.settings.items() if name not in names}
    return design.but(settings=settings, locked=tuple(name for name in design.locked if name not in names))


def _with_option(live: Live, key: str, text: str) -> Design:
    """Another option makes another boat, so what the optimiser found for this one goes."""
    gone = {key} if key == "drag" else {key, *live.varied.difference(live.design.locked)}
    if key == CREW.name:
        gone |= {name for name in live.design.settings if _OF_THE_SECOND.search(name)}
    design = _without(live.design, gone)
    return design.with_settings({key: text.strip()}) if text.strip() else design


def kept(live: Live, design: Design, key: str) -> Design:
    """The design with the value that was typed for `key` locked, if the optimiser would otherwise move it."""
    control = live.panel.controls.get(key)
    # One entry of a long array must not lock the whole shape.
    if control is None or control.kind == "array" or (name := control.variable.name) not in design.settings:
        return design
    return design.but(locked=(*design.locked, name)) if name in live.varied - set(design.locked) else design


def refitted(live: Live, step: Step, design: Design) -> Design:
    """An edited design without the optimiser's skin and stroke, so that both follow the hull again."""
    found = live.varied.intersection(getattr(live.study.case.model, "sized", ()))
    if SHARE.name in live.study.catalogue.inputs:
        found |= _STROKE.intersection(step.outcome.get("design_variables", ()))
        # A saved design does not say what the optimiser found, but nobody types so many digits.
        if re.search(r"\d{10}", str(design.settings.get(POWER_TIME.name))):
            found |= _STROKE
    untouched = {name for name in found if design.settings.get(name) == live.design.settings.get(name)}
    return _without(design, untouched.difference(design.locked))


def aimed(live: Live, word: str) -> Design:
    """The design with the goal of this name. The case's own needs no setting."""
    goal = next((one for one in live.panel.goals if one.word == word), None)
    if goal is None:
        raise InputError("This design has no such goal.")
    design = _without(live.design, GOALS)
    return design if goal is live.panel.goals[0] else design.with_settings({goal.sense: goal.name})


def handle_of(live: Live, number: int) -> Handle:
    if not 0 <= number < len(live.panel.handles):
        raise InputError("This design has no such handle.")
    return live.panel.handles[number]


def dragged(live: Live, handle: Handle, target: list[float], measures: Measures) -> Design:
    """Bring a handle to a point of its view, in the steps of its slider."""
    if not np.isfinite(target).all():
        raise InputError("A handle cannot go there.")
    control, ends = handle.control, handle.control.reach(live.study)
    value = dragged_value(handle, np.array(target), live.panel.source, values_of(live.study), ends)
    scale = control.scale(measures)
    return typed(live, control.key, f"{control.on_a_step(scale.shown(value), scale):.10g}", measures)


def placed(live: Live, handle: Handle, axis: int, text: str, measures: Measures) -> Design:
    """Bring one coordinate of a handle to exactly what was typed."""
    control, scale = handle.control, coordinate_scale(measures)
    target = parse_quantity(scale.setting(text), "m", "The coordinate")
    value, reach = placed_value(handle, axis, target, live.panel.source, values_of(live.study))
    if value is None:
        low, high = (scale.text(end) for end in reach)
        raise InputError(
            f"With the rest as it is, this point can go from {low} to {high} {label(scale.unit)}."
        )
    return typed(live, control.key, f"{control.scale(measures).shown(value):.8g}", measures)


def locked(live: Live, key: str, on: bool) -> Design:
    control: Control | None = live.panel.controls.get(key)
    if control is None or control.variable.name not in live.varied:
        raise InputError("Only what the optimiser varies can be locked.")
    name, design = control.variable.name, live.design
    others = tuple(other for other in design.locked if other != name)
    if on and name not in design.settings:
        design = design.with_settings({name: exact_setting(control.variable, live.study.values[name])})
    return design.but(locked=(*others, name) if on else others)
