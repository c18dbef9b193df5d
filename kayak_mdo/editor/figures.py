"""What the page says of a design, in the reader's units: its controls, figures, limits and verdict."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from kayak_mdo.core.units import label, show
from kayak_mdo.designs.design import Design
from kayak_mdo.editor.controls import Scale, caption
from kayak_mdo.editor.live import Live
from kayak_mdo.editor.workspace import Step
from kayak_mdo.hull.types import HULL_TYPES
from kayak_mdo.report.text import findings
from kayak_mdo.report.text.measures import Measures, is_number, printable
from kayak_mdo.study.result import Result

_LEADING = ("speed", "battery:planning_range", "resistance:total", "stability:gm", "mass:hull", "hull:draft")
"""After the objective and the case's own choice, these figures come first where a model has them."""
_PLAINER = {"stability:gm": "Steadiness (metacentric height)", "resistance:total": "Drag at that speed"}
_MOST_NAMED = 4
_NAME = re.compile(r"\b\w+(?::\w+)+")


def layout(live: Live, measures: Measures) -> dict[str, Any]:
    """The controls and the limits, without their values."""
    study, design = live.study, live.design
    present = study.catalogue.shown()
    rows = [one for one in live.panel.controls.values() if one.has_row and one.variable.name in present]
    options = [
        _option(name, default, choices, design)
        for name, (default, choices) in live.panel.options.items()
        if choices or isinstance(default, int | float)
    ]
    controls = [control.describe(study, measures) for control in rows]
    limits = []
    for name, ends in study.limits.items():
        scale = live.limit_scale(name, measures)
        lower, upper = (scale.text(float(np.max(end)), 3) for end in ends)
        title = caption(study.catalogue[name])[0]
        limits.append({"name": name, "title": title, "unit": label(scale.unit), "min": lower, "max": upper})
    goal = caption(study.catalogue[study.case.objective])[0] if study.case.objective and study.bounds else ""
    return {
        "controls": controls + options,
        "limits": limits,
        "goal": goal and f"{'Greatest' if study.case.maximize else 'Least'} {goal[0].lower()}{goal[1:]}",
        "tablesLead": bool(study.case.exhibits) and live.only_chooses,
    }


def _option(name: str, default: Any, choices: tuple[Any, ...], design: Design) -> dict[str, Any]:
    return {
        "key": name,
        "name": name,
        "kind": "choice" if choices else "field",
        "group": "Options",
        "title": "Drag model" if name == "drag" else name.replace("_", " ").capitalize(),
        "words": [str(choice).lower() for choice in choices],
        "text": str(design.settings.get(name, default)).lower(),
    }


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
    return _PLAINER.get(name) or findings.subject(live.result, name).partition(": ")[0]


def _limit(live: Live, name: str, entry: Mapping[str, Any], measures: Measures) -> dict[str, Any]:
    """A limit's worst entry, and the room that is left to it as a share of the limit's size."""
    value, (lower, upper) = np.ravel(entry["value"]), map(np.ravel, live.study.limits[name])
    room = np.minimum(value - lower, upper - value) / live.limit_size(name)
    worst = int(np.argmin(room))
    state = "broken" if entry["violated"] else "binding" if entry["active"] else "met"
    shown = round(live.limit_scale(name, measures).shown(value[worst]), 4) + 0.0
    digits = 5 if state == "broken" and room[worst] > -0.005 else 3  # Or it would look equal to its limit.
    return {"text": show(shown, digits=digits), "room": float(min(room[worst], 1.0)), "state": state}


def verdict(live: Live, step: Step, measures: Measures) -> dict[str, Any]:
    """Whether the design is an answer, and what stands in its way."""
    result, outcome = step.applied_to(live.result), step.outcome.get("status")
    broken = findings.broken_limits(result, measures)
    warnings = [text for text in result.warnings if not text.startswith("This design breaks")]
    if kind := HULL_TYPES.get(live.design.hull.get("type", "")):
        warnings.insert(0, f"This hull is a stand-in: a usual {kind.words}, with the usual weight and seat.")
    said: dict[str, Any] = {"text": "", "findings": [], "level": result.level}
    said["warnings"] = [in_words(text, result, measures) for text in warnings]
    if result.status == "optimal":
        said |= {"state": "optimal", "title": "Optimised", "text": _gain(live, result, measures)}
        said |= {"lead": "What holds it back", "findings": list(_holding_back(result, measures))}
    elif result.status == "infeasible" and outcome and broken:
        said |= {"state": "conflict", "title": "These limits conflict"}
        said["text"] = (
            f"No design was found that meets them all. This is the nearest. {_remedy(live, result)}"
        )
        said["findings"] = [{"name": one.name, "subject": one.subject, "state": one.state} for one in broken]
    elif not result.solved:
        title = "The optimiser found no answer" if outcome else "This design cannot work"
        said |= {"state": "failed", "title": title, "text": in_words(result.message, result, measures)}
    elif broken:
        said |= {"state": "broken", "title": f"Breaks {len(broken)} limit{'s' if len(broken) > 1 else ''}"}
        said["text"] = (
            "Optimise looks for the best design that meets them all."
            if result.objective and result.design_variables
            else ""
        )
        said["findings"] = [{"name": one.name, "subject": one.subject} for one in broken[:_MOST_NAMED]]
    elif result.serious:
        said |= {
            "state": "broken",
            "title": "Take care",
            "text": in_words(result.serious[0], result, measures),
        }
    elif missed := [name for name, entry in result.constraints.items() if entry.get("missed")]:
        said |= {
            "state": "broken",
            "title": "Off its best",
            "text": "It breaks no limit, but falls short in these.",
        }
        said["findings"] = [
            {"name": name, "subject": findings.subject(result, name)} for name in missed[:_MOST_NAMED]
        ]
    else:
        said |= {
            "state": "met",
            "title": "Meets every limit" if result.constraints else "Worked out as given",
        }
    if live.unchecked:
        said["checks"] = "Some slower checks are still to come."
    else:
        measured = [name for name in result.values if name not in live.study.catalogue.sources]
        said["checks"] = " ".join(
            f"{title_of(live, name)}: {measures.spoken(result.values[name], result.units[name])}."
            for name in measured
        )
    if step.outcome.get("stopped") and result.solved:
        said["text"] = "You stopped the optimiser. This was its last trial, which is not an optimum."
    return said


def _gain(live: Live, result: Result, measures: Measures) -> str:
    assert result.objective
    name = result.objective["name"]
    now, before = (
        measures.spoken(result.objective[when], findings.unit_of(result, name)) for when in ("value", "start")
    )
    since = (
        "" if now == before or live.only_chooses or findings.unlike_efforts(result) else f", from {before}"
    )
    return f"{title_of(live, name)}: {now}{since}."


def _holding_back(result: Result, measures: Measures) -> Iterator[dict[str, str]]:
    for one in findings.binding_limits(result, measures)[: findings.MAIN_LIMITS]:
        yield {"name": one.name, "subject": one.subject, "state": one.state, "gain": one.gain}


def _remedy(live: Live, result: Result) -> str:
    held = [findings.subject(result, name).lower() for name in live.design.locked]
    if held:
        return f"Ease one of these limits, or unlock {' or '.join(held)}."
    return "Ease one of these limits, or widen a range."


def in_words(text: str, result: Result | None, measures: Measures) -> str:
    """A message for someone who has not seen the variables' names, in their units."""

    def words(found: re.Match[str]) -> str:
        if result is None or found[0] not in result.descriptions:
            return found[0]
        subject = findings.subject(result, found[0]).partition(": ")[0]
        return (
            subject if found.string[: found.start()][-2:] in ("", ". ") else subject[0].lower() + subject[1:]
        )

    return measures.text(_NAME.sub(words, printable(text)))
