"""What stands on top of the page: the verdicts and the three speeds, and how the design meets its limits."""

from collections.abc import Iterator
from dataclasses import asdict, replace
from typing import Any

from kayak_mdo.core.exhibits import GOOD, OFF_ITS_BEST, UNSAFE, Verdict, worst
from kayak_mdo.editor.live import Live
from kayak_mdo.editor.person import LIFT, STORE, Person
from kayak_mdo.editor.shown.figures import title_of
from kayak_mdo.editor.shown.wording import in_words
from kayak_mdo.editor.workspace import Step
from kayak_mdo.hull.types import HULL_TYPES
from kayak_mdo.hull.variables import BEAM, HULL_MASS, LENGTH
from kayak_mdo.paddle.crew import PADDLER_MASS
from kayak_mdo.paddle.outing import PACES
from kayak_mdo.report.text import findings
from kayak_mdo.report.text.limits import is_broken
from kayak_mdo.report.text.measures import Measures
from kayak_mdo.study.result import Result
from kayak_mdo.uses.pace import how_fast_and_how_long

_MOST_NAMED = 4
_TITLES = {
    GOOD: "This boat suits {}",
    OFF_ITS_BEST: "This boat will do, with reservations",
    UNSAFE: "This boat does not suit {} as it is",
}


def answer(result: Result, person: Person, measures: Measures) -> dict[str, Any]:
    """`result` has the model's exhibits. A case of no boat has no verdicts, and then there is no title."""
    # The speeds have tiles of their own, so their verdict shows only if something is amiss.
    pace = [one for one in how_fast_and_how_long(result) if one.level != GOOD or one.topic != "How fast"]
    # A study of racers, or someone else's design, is not about this person.
    yours = bool(person) and abs(result.values.get(PADDLER_MASS.name, 0.0) - person[PADDLER_MASS]) < 0.5
    verdicts = [*map(_brief, result.verdicts), *(_ashore(result, person, measures) if yours else ()), *pace]
    if not result.solved:
        title, level = "This will not work", UNSAFE
    elif any(map(is_broken, result.constraints.values())):
        level = UNSAFE
        title = _TITLES[UNSAFE] if UNSAFE in (one.level for one in verdicts) else "This boat breaks a limit"
    else:
        level = worst([*(one.level for one in verdicts), OFF_ITS_BEST if result.serious else GOOD])
        title = _TITLES.get(level, _TITLES[GOOD])
        if level == GOOD and result.level == OFF_ITS_BEST:  # It misses a limit that is only a wish.
            title, level = "This boat suits {}, but is off its best", OFF_ITS_BEST
    return {
        "title": title.format("you" if yours else "its crew") if result.verdicts or not result.solved else "",
        "level": level,
        "sentence": in_words(result.headline if result.solved else result.message, result, measures),
        "speeds": [
            {"name": one.variable.name, "title": one.words.capitalize(), "text": text}
            for one in PACES
            if (text := speed_text(result.values.get(one.variable.name), measures))
        ],
        "verdicts": [
            {key: in_words(text, result, measures) for key, text in asdict(one).items()} for one in verdicts
        ],
    }


def _brief(verdict: Verdict) -> Verdict:
    """A good verdict's particulars fold away with its reason."""
    words, _, particulars = verdict.words.partition(": ")
    if verdict.level != GOOD or not particulars:
        return verdict
    return replace(verdict, words=words, why=f"{particulars[0].upper()}{particulars[1:]}. {verdict.why}")


def speed_text(speed: float | None, measures: Measures) -> str:
    if not speed:
        return "" if speed is None else "no headway"
    number, _, unit = measures.spoken(speed, "m/s").partition(" ")
    return f"{float(number):.1f} {unit}"


def _ashore(result: Result, person: Person, measures: Measures) -> Iterator[Verdict]:
    if not (result.verdicts and {HULL_MASS.name, LENGTH.name, BEAM.name} <= result.values.keys()):
        return
    sizes = ((LIFT, HULL_MASS, "lift", "weighs {}", "heavy"), (STORE, LENGTH, "store", "is {} long", "long"))
    reasons, faults = [], []
    for limit, size, verb, has, excess in sizes:
        if most := person.stated(limit):
            found, allowed = (measures.spoken(value, size.unit) for value in (result[size.name], most))
            reasons.append(f"It {has.format(found)}, and you can {verb} {allowed}.")
            faults += [f"too {excess} to {verb}"] if result[size.name] > 1.001 * most else []
    if reasons:
        words = " and ".join(faults).capitalize() or "Yes"
        yield Verdict("Lift and store", OFF_ITS_BEST if faults else GOOD, words, " ".join(reasons))


def standing(live: Live, step: Step, measures: Measures) -> dict[str, Any]:
    """Whether the design is an optimum, or meets its limits, and what stands in its way."""
    result = step.applied_to(live.result)
    warnings = [text for text in result.warnings if not text.startswith("This design breaks")]
    if kind := HULL_TYPES.get(live.design.hull.get("type", "")):
        warnings.insert(0, f"This hull is a stand-in: a usual {kind.words}, with the usual weight and seat.")
    said = {"text": "", "findings": [], **_state(live, result, bool(step.outcome.get("status")), measures)}
    said["warnings"] = [in_words(text, result, measures) for text in warnings]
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


def _state(live: Live, result: Result, searched: bool, measures: Measures) -> dict[str, Any]:
    broken = findings.broken_limits(result, measures)
    named = [{"name": one.name, "subject": one.subject, "state": one.state} for one in broken]
    if result.status == "optimal":
        holding = [
            {"name": one.name, "subject": one.subject, "state": one.state, "gain": one.gain}
            for one in findings.binding_limits(result, measures)[: findings.MAIN_LIMITS]
        ]
        said = {"state": "optimal", "title": "Optimised", "text": _gain(live, result, measures)}
        return said | {"lead": "What holds it back", "findings": holding}
    if result.status == "infeasible" and searched and broken:
        text = f"No design was found that meets them all. This is the nearest. {_remedy(live, result)}"
        return {"state": "conflict", "title": "These limits conflict", "text": text, "findings": named}
    if not result.solved:
        title = "The optimiser found no answer" if searched else "This design cannot work"
        return {"state": "failed", "title": title, "text": in_words(result.message, result, measures)}
    if broken:
        can_search = result.objective and result.design_variables
        return {
            "state": "broken",
            "title": f"Breaks {len(broken)} limit{'s' if len(broken) > 1 else ''}",
            "text": "Optimise looks for the best design that meets them all." if can_search else "",
            "findings": named[:_MOST_NAMED],
        }
    if result.serious:
        return {
            "state": "broken",
            "title": "Take care",
            "text": in_words(result.serious[0], result, measures),
        }
    if missed := [name for name, entry in result.constraints.items() if entry.get("missed")]:
        return {
            "state": "broken",
            "title": "Off its best",
            "text": "It breaks no limit, but falls short in these.",
            "findings": [{"name": name, "subject": title_of(live, name)} for name in missed[:_MOST_NAMED]],
        }
    return {"state": "met", "title": "Meets every limit" if result.constraints else "Worked out as given"}


def _gain(live: Live, result: Result, measures: Measures) -> str:
    """The objective's `start` is the figure that was on the page, or None if there was none."""
    assert result.objective
    name, seen = result.objective["name"], result.objective["start"]
    now, before = (
        measures.spoken(value, findings.unit_of(result, name))
        for value in (result.objective["value"], result.objective["value"] if seen is None else seen)
    )
    since = "" if now == before or live.only_chooses else f", from {before}"
    return f"{title_of(live, name)}: {now}{since}."


def _remedy(live: Live, result: Result) -> str:
    held = [findings.subject(result, name).lower() for name in live.design.locked]
    if result.constraints.get(HULL_MASS.name, {}).get("violated") and not held:
        lighter = "choose a lighter construction" if LENGTH.name in live.varied else "type a shorter length"
        return f"Ease one of these limits, or {lighter} and optimise again."
    if held:
        return f"Ease one of these limits, or unlock {' or '.join(held)}."
    return "Ease one of these limits, or widen a range."
