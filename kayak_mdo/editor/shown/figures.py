"""What the page says of a design, in the reader's units: its controls, goals, figures and limits."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from kayak_mdo.core.units import label, show
from kayak_mdo.designs.design import ENDS, Design
from kayak_mdo.editor.controls import (
    DAY_GROUP,
    FIRST_GROUP,
    Control,
    Scale,
    caption,
    coordinate_scale,
    dormant_inputs,
)
from kayak_mdo.editor.goals import aim_of
from kayak_mdo.editor.live import Live
from kayak_mdo.editor.shown.wording import synonyms
from kayak_mdo.report.text import findings
from kayak_mdo.report.text.measures import Measures, is_number
from kayak_mdo.study.result import Result

_LEADING = ("speed", "battery:planning_range", "mass:hull", "stability:gm", "resistance:total", "hull:draft")
"""After the objective and the case's own choice, these figures come first where a model has them."""
_PLAINER = {"stability:gm": "Steadiness (GM)", "resistance:total": "Drag at that speed"}
_OPTIONS = {
    # Each one's title and group. A case's other options are among the first controls.
    "drag": ("Drag model", "Drag"),
    "crew": ("Number of paddlers", DAY_GROUP),
    "use": ("What the boat is for", DAY_GROUP),
    "chines": ("Chines on each side", FIRST_GROUP),
    "well": ("Sit-on-top, with a well", FIRST_GROUP),
}
_YES_OR_NO = {"true": "yes", "false": "no"}


def layout(live: Live, measures: Measures) -> dict[str, Any]:
    """The controls, the goals and the limits, without their values."""
    study, options = live.study, live.panel.options
    present = {*study.catalogue.shown(), *dormant_inputs(study)}.difference(options)
    rows = [one for one in live.panel.controls.values() if one.has_row and one.variable.name in present]
    chosen = [
        _option(name, default, choices, live.design)
        for name, (default, choices) in options.items()
        if choices or isinstance(default, int | float)
    ]
    controls = [
        *(one for one in chosen if one["group"] == DAY_GROUP),
        *(_control(live, one, measures) for one in rows),
        *(one for one in chosen if one["group"] != DAY_GROUP),
    ]
    controls.sort(key=lambda one: one["group"] != FIRST_GROUP)
    coordinates = coordinate_scale(measures)
    return {
        "controls": [one | {"keywords": synonyms(one["name"])} for one in controls],
        "limits": [_limit_row(live, name, measures) for name in study.limits],
        "limitable": _limitable(live, measures),
        "goals": [
            {"word": goal.word, "chosen": goal[1:] == aim_of(study.case)}
            for goal in live.panel.goals
            if study.bounds
        ],
        "coordinates": {"unit": label(coordinates.unit), "factor": coordinates.factor},
        "tablesLead": bool((study.case.exhibits and study.bounds) or "motor:throttle" in present)
        and live.only_chooses,
    }


def _control(live: Live, control: Control, measures: Measures) -> dict[str, Any]:
    name, described = control.variable.name, control.describe(live.study, measures)
    if name not in live.study.catalogue.shown():  # It is dormant, and gets no value with the figures.
        blank = {"words": ["", *described["words"]], "text": ""}
        described |= blank if control.kind == "choice" else {"text": "0"}
    return described | {"lockable": name in live.varied}


def _option(name: str, default: Any, choices: tuple[Any, ...], design: Design) -> dict[str, Any]:
    def word(value: Any) -> str:
        return _YES_OR_NO.get(str(value).lower(), str(value).lower())

    title, group = _OPTIONS.get(name, (name.replace("_", " ").capitalize(), FIRST_GROUP))
    return {
        "key": name,
        "name": name,
        "kind": "choice" if choices else "field",
        "group": group,
        "folded": name == "drag",
        "title": title,
        "words": [word(choice) for choice in choices],
        "text": word(design.settings.get(name, default)),
    }


def _limit_row(live: Live, name: str, measures: Measures) -> dict[str, Any]:
    scale = live.limit_scale(name, measures)
    lower, upper = (scale.text(float(np.max(end)), 3) for end in live.study.limits[name])
    return {
        "name": name,
        "title": title_of(live, name),
        "unit": label(scale.unit),
        "min": lower,
        "max": upper,
        "yours": [name + end for end in ENDS if name + end in live.design.settings],
    }


def _limitable(live: Live, measures: Measures) -> list[dict[str, str]]:
    """The figures on the page first, and then the rest by their subject."""
    first = [*figure_names(live, live.result), "hull:length", "hull:beam"]
    rest = sorted(live.limitable, key=lambda name: (name.rpartition(":")[0], caption(live.limitable[name])))
    return [
        {
            "name": name,
            "title": title_of(live, name) if name in first else caption(live.limitable[name])[0],
            "unit": label(live.limit_scale(name, measures).unit),
            "group": "Main figures" if name in first else name.rpartition(":")[0].capitalize() or "Other",
        }
        for name in dict.fromkeys([*first, *rest])
        if name in live.limitable
    ]


def figures(live: Live, result: Result, measures: Measures) -> dict[str, Any]:
    """The numbers that follow each edit. While optimising, `result` is that of a trial."""
    rows = [one for one in live.panel.controls.values() if one.has_row and one.variable.name in result.values]
    return {
        "values": {one.key: one.reading(result.values, one.scale(measures)) for one in rows},
        "figures": [
            {"name": name, "title": title_of(live, name), "text": figure_text(live, result, name, measures)}
            for name in figure_names(live, result)
        ],
        "limits": {name: _limit(live, name, entry, measures) for name, entry in result.constraints.items()},
    }


def figure_names(live: Live, result: Result) -> list[str]:
    """The outputs worth showing, the most telling first."""
    case = live.study.case
    leading = [name for name in _LEADING if name in result.highlights]
    names = dict.fromkeys(
        [case.objective or "", *case.show, *leading, *result.highlights, *live.panel.own_outputs]
    )
    return [name for name in names if is_number(result.values.get(name))]


def figure_text(live: Live, result: Result, name: str, measures: Measures) -> str:
    value = result.values.get(name)
    if not is_number(value):
        return "–"
    if Scale.of(live.study.catalogue[name], 1.0, measures).unit == "percent" and not result.units[name]:
        return f"{value:.0%}"
    return findings.choice(result, name) or measures.spoken(value, findings.unit_of(result, name))


def likely_text(result: Result, name: str, measures: Measures) -> str:
    low, high = (measures.spoken(end, findings.unit_of(result, name)) for end in result.ranges[name])
    number, _, unit = low.partition(" ")
    return f"likely {number if high.endswith(f' {unit}') else low} to {high}"


def title_of(live: Live, name: str) -> str:
    if name == "speed" and "outing:time" in live.result.values:
        return "Speed on the outing"
    return _PLAINER.get(name) or findings.subject(live.result, name).partition(": ")[0]


def _limit(live: Live, name: str, entry: Mapping[str, Any], measures: Measures) -> dict[str, Any]:
    """A limit's worst entry, and the room that is left to it as a share of the limit's size."""
    value, (lower, upper) = np.ravel(entry["value"]), map(np.ravel, live.study.limits[name])
    room = np.minimum(value - lower, upper - value) / live.limit_size(name)
    worst = int(np.argmin(room))
    flags = {"broken": entry["violated"], "missed": entry.get("missed"), "binding": entry["active"]}
    state = next((word for word, holds in flags.items() if holds), "met")
    shown = round(live.limit_scale(name, measures).shown(value[worst]), 4) + 0.0
    digits = 5 if state == "broken" and room[worst] > -0.005 else 3  # Or it would look equal to its limit.
    return {"text": show(shown, digits=digits), "room": float(min(room[worst], 1.0)), "state": state}
