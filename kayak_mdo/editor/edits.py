"""What each edit on the page does to the design. A function here gives a new design, and runs no model."""

from typing import Any

import numpy as np

from kayak_mdo.core.errors import InputError
from kayak_mdo.designs.design import ENDS, Design
from kayak_mdo.editor.controls import Control, Scale
from kayak_mdo.editor.handles import dragged_value
from kayak_mdo.editor.live import Live, exact_setting
from kayak_mdo.report.text.measures import Measures


def typed(live: Live, key: str, text: str, measures: Measures) -> Design:
    """Set an option, an input, or with `.min` or `.max` a bound or a limit. Blank text undoes the setting."""
    name = key[: -len(".min")] if key.endswith(ENDS) else key
    control = live.panel.controls.get(name)
    if control:
        key, scale = control.variable.name + key.removeprefix(name), control.scale(measures)
    elif name in live.study.limits:
        scale = live.limit_scale(name, measures)
    elif key in live.panel.options:
        scale = Scale(None)
    else:
        raise InputError("This design has no such input.")
    if not text.strip():
        settings = {other: value for other, value in live.design.settings.items() if other != key}
        return live.design.but(settings=settings, locked=tuple(n for n in live.design.locked if n != key))
    setting: Any = scale.setting(text)
    if control and control.entry is not None and not key.endswith(ENDS):
        setting = np.ravel(live.study.values[key]).tolist()
        setting[control.entry] = control.variable.but(default=0.0).parse(scale.setting(text))
    return live.design.with_settings({key: setting})


def dragged(live: Live, number: int, target: list[float], measures: Measures) -> Design:
    """Bring a handle to a point of its view, in the steps of its slider."""
    if not (0 <= number < len(live.panel.handles) and len(target) == 2 and np.isfinite(target).all()):
        raise InputError("This design has no such handle.")
    handle = live.panel.handles[number]
    control, ends = handle.control, handle.control.reach(live.study)
    value = dragged_value(handle, np.array(target), live.panel.source, dict(live.study.values), ends)
    scale = control.scale(measures)
    step = control.step(scale)
    low, high = (scale.shown(end) / step for end in control.variable.valid)
    steps = np.clip(round(scale.shown(value) / step), np.ceil(low), np.floor(high))
    return typed(live, control.key, f"{steps * step + 0.0:.10g}", measures)


def locked(live: Live, key: str, on: bool) -> Design:
    control: Control | None = live.panel.controls.get(key)
    if control is None or control.variable.name not in live.study.bounds:
        raise InputError("Only what the optimiser varies can be locked.")
    name, design = control.variable.name, live.design
    others = tuple(other for other in design.locked if other != name)
    if on and name not in design.settings:
        design = design.with_settings({name: exact_setting(control.variable, live.study.values[name])})
    return design.but(locked=(*others, name) if on else others)
