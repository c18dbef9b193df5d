"""A result in plain words: the answer, and the limits that hold it back."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from kayak_mdo.core.drag import CALIBRATED, PANEL
from kayak_mdo.core.exhibits import GOOD, UNSAFE
from kayak_mdo.core.units import clock, show
from kayak_mdo.paddle.outing import PACES
from kayak_mdo.report.text.limits import (
    MAIN_LIMITS,
    Finding,
    binding_limits,
    bounds,
    broken_limits,
    is_broken,
    sides,
    start_broke_limits,
)
from kayak_mdo.report.text.measures import CLOCK, METRIC, SYSTEMS, US, Measures, is_number, numbers, printable
from kayak_mdo.report.text.naming import (
    choice,
    choices,
    in_plain_words,
    in_words,
    is_race_time,
    subject,
    unit_of,
)
from kayak_mdo.study.result import Result

# The page and the editor reach all that is said of a result through this module.
__all__ = ["MAIN_LIMITS", "Finding", "binding_limits", "bounds", "broken_limits", "is_broken", "sides"]

_SAME_EFFORT = 0.02
"""Powers within this share of each other give speeds within about 0.6%."""
_SAME_FIGURE = 5e-4
_SECONDS = re.compile(r"(?<![\w.,])(\d[\d,]*(?:\.\d+)?) s(?![\w/·])")


def systems_for(result: Result) -> dict[str, Measures]:
    """Each system of units. A case that repeats a paper, or has no drag model, keeps a fourth digit."""
    chosen_drag = "drag" in result.run.get("settings", ())
    rounded = result.drag in (CALIBRATED, PANEL) or chosen_drag or result.case == "compare"
    unrounded = _unrounded(result)
    return {name: replace(system, rounded=rounded, unrounded=unrounded) for name, system in SYSTEMS.items()}


def _unrounded(result: Result) -> dict[str, float]:
    """The distances and the paces, by the rounded figures that the sentences give for them."""
    figures: dict[str, float] = {}
    for name, value in result.values.items():
        if is_number(value) and 0 < value < np.inf:
            if name.endswith(":distance"):
                figures[show(value / 1000, "km", 3)] = value / 1000
            elif name.startswith("speed:"):
                figures[show(3.6 * value, "km/h", 2)] = 3.6 * value
    return figures


def measures_of(result: Result) -> Measures:
    """The system of units that the result's run asked for."""
    systems = systems_for(result)
    return systems.get(str(result.run.get("show_units")), systems["metric"])


def on_the_clock(sentence: str) -> str:
    """A sentence about a race, with each time of a minute or more as m:ss."""

    def restated(found: re.Match[str]) -> str:
        seconds = float(found[1].replace(",", ""))
        return clock(seconds, len(found[1].partition(".")[2])) if seconds >= 60 else found[0]

    # The low end of a range shares the unit of the high end.
    sentence = re.sub(r"\((\d+(?:\.\d+)?) to (?=[\d.,]+ s\))", r"(\1 s to ", sentence)
    return _SECONDS.sub(restated, sentence)


def verdict(result: Result) -> str:
    return printable(result.status).capitalize()


def answer(result: Result, measures: Measures, *, with_speeds: bool = True) -> list[str]:
    """The opening sentences: what was found and for what boat, or why there is no answer."""
    message = [plainly(result, result.message, measures)] if result.message else []
    if not result.solved:
        return ["This is not an answer: do not build from it.", *message]
    if speeds := three_speeds(result, measures):
        sentences = [
            "" if judges_a_boat(result) else _outcome(result, measures),
            measures.text(result.headline),
            speeds if with_speeds else "",
            _boat(result, measures),
            _pace(result, measures) if numbers(result.values.get("speed")).size > 1 else "",
            _stability(result, measures),
        ]
    elif result.headline:
        sentences = [measures.text(result.headline), _boat(result, measures)]
    else:
        sentences = [_outcome(result, measures), _endurance(result, measures), _boat(result, measures)]
        sentences += [_pace(result, measures), _stability(result, measures), _drive(result, measures)]
    sentences = [_summing_up(result), *sentences, *message]
    return [sentence for sentence in sentences if sentence]


def judges_a_boat(result: Result) -> bool:
    """Whether the question was if a boat suits an outing, so that the verdicts are the answer."""
    return not result.objective and any(one.topic == "How long" for one in result.verdicts)


def _summing_up(result: Result) -> str:
    """A boat that is unsafe says so before it says how fast it is."""
    topics = [f"“{printable(one.topic)}”" for one in result.verdicts if one.level == result.level]
    where = " and ".join(topics) or "the warnings"
    if result.level == UNSAFE and topics:
        return f"As it stands, this boat is unsafe: see {where} below."
    if not judges_a_boat(result):
        return ""
    if result.level == GOOD:
        return "This boat suits this crew and this outing."
    state = "breaks a limit" if result.level == UNSAFE else "will do, but is off its best"
    return f"This boat {state}: see {where} below."


def plainly(result: Result, message: str, measures: Measures) -> str:
    """A note or a warning in the reader's units, with labels for variables' names."""
    return in_plain_words(result, measures.text(message))


def how_to_ease(result: Result) -> str:
    """What to type to move the limits that stand in the way of an answer."""
    named = [name for name, entry in result.constraints.items() if entry.get("conflicts")]
    if result.solved or not named:
        return ""
    settings = []
    for name in named:
        value, lower, upper = bounds(result.constraints[name])
        is_lower = (
            np.nan_to_num(value - lower, nan=np.inf).min() < np.nan_to_num(upper - value, nan=np.inf).min()
        )
        settings.append(f"--set {printable(name)}.{'min' if is_lower else 'max'}=…")
    return f"Widen a bound, change what you asked for, or ease a limit with {' or '.join(settings)}"


def notes(result: Result) -> list[str]:
    """The result's notes. If the objective is a long time, their seconds become its minutes or hours."""
    goal = result.objective or {}
    if any(map(is_race_time, result.highlights)):
        return [on_the_clock(note) for note in result.notes]
    if result.units.get(goal.get("name", "")) != "s" or METRIC.spoken(goal["value"], "s").endswith(" s"):
        return result.notes
    return [
        _SECONDS.sub(lambda found: METRIC.spoken(float(found[1].replace(",", "")), "s", 4), note)
        for note in result.notes
    ]


def with_range(
    result: Result, name: str, measures: Measures, digits: int = 3, entry: int | None = None
) -> str:
    """A value, or one entry of it, and its likely range if it has one: "2.6 m/s (2.5 to 2.7)"."""
    unit, three = unit_of(result, name), (result.values[name], *result.ranges.get(name, ()))
    value, *ends = three if entry is None else (numbers(one)[entry] for one in three)
    if not ends:
        return measures.spoken(value, unit, digits)
    if unit == CLOCK:
        return f"{clock(value)} ({clock(ends[0], 0)} to {clock(ends[1], 0)})"
    said, low, high = (measures.spoken(one, unit, 3) for one in (value, *ends))
    if low == high:
        said, low, high = (measures.spoken(one, unit, 4) for one in (value, *ends))
    if low == high:
        return said
    units = {text.partition(" ")[2] for text in (said, low, high)}
    if len(units) == 1:
        low, high = low.partition(" ")[0], high.partition(" ")[0]
    return f"{said} ({low} to {high})"


def _likely(result: Result, name: str, measures: Measures) -> str:
    """The first range that a reader meets says what it is."""
    return with_range(result, name, measures, 4).replace(" (", " (likely ")


def value_in_words(result: Result, name: str, measures: Measures) -> str:
    """A value with its unit, or a choice's word."""
    return choice(result, name) or measures.spoken(result.values[name], unit_of(result, name), 4)


def _outcome(result: Result, measures: Measures) -> str:
    goal = result.objective
    if not goal or goal.get("value") is None:
        return _first_highlight(result, measures)
    unit, value, start = unit_of(result, goal["name"]), goal["value"], goal.get("start")
    now = measures.spoken(value, unit, 4)
    said = f"{subject(result, goal['name'])}: {_likely(result, goal['name'], measures)}"
    if result.status != "optimal":
        return f"{said}, for the design as given (not optimised)."
    if start is None:
        return f"{said}."
    before = measures.spoken(start, unit, 4)
    if before == now and abs(value - start) <= _SAME_FIGURE * abs(start):
        return f"{said}, the same as at the start."
    if efforts := unlike_efforts(result):
        return f"{said}. The start's {before} is no fair comparison: it took {efforts}."
    if start * value <= 0:
        said += f", from {before} at the start"
    elif value / start >= 3:
        said += f", {show(value / start, digits=3)} times the {before} at the start"
    else:
        change = show(100 * abs(value / start - 1), digits=2 if measures.rounded and value < 2 * start else 3)
        than = "" if before == now else f"the {before} "
        said += f", {change}% {'more' if value > start else 'less'} than {than}at the start"
    return f"{said}. (The start was outside the limits.)" if start_broke_limits(result) else f"{said}."


def unlike_efforts(result: Result) -> str:
    """The paddler's effort at the start against that at the end, in words, if the two differ."""
    for name, start in result.start_values.items():
        now = result.values[name]
        if name.endswith("paddler:power_used") and is_number(start) and abs(start - now) > _SAME_EFFORT * now:
            return f"{start:.0%} of the paddler's power, and this design takes {now:.0%}"
    return ""


def paces(result: Result, measures: Measures) -> list[tuple[str, str, str]]:
    """A paddler's three speeds: each with its likely range, in km/h too if it is in m/s, and its effort."""
    if not all(is_number(result.values.get(pace.variable.name)) for pace in PACES):
        return []
    found = []
    for pace in PACES:
        speed = result[pace.variable.name]
        said = with_range(result, pace.variable.name, measures) if speed else "no headway"
        found.append((said, f"{3.6 * speed:.1f} km/h" if speed and measures == METRIC else "", pace.words))
    return found


def three_speeds(result: Result, measures: Measures) -> str:
    said = [
        f"{speed}, or {hourly}, {effort}" if hourly else f"{speed} {effort}"
        for speed, hourly, effort in paces(result, measures)
    ]
    return "It makes {}; {}; and {}.".format(*said) if said else ""


def _first_highlight(result: Result, measures: Measures) -> str:
    """What a run without an objective leads with, unless the sentence about the boat will say it."""
    name = next(iter(result.highlights), "")
    if name.startswith("hull:") or not is_number(result.values.get(name)):
        return ""
    return f"{subject(result, name)}: {_likely(result, name, measures)}."


def _boat(result: Result, measures: Measures) -> str:
    def size(name: str) -> str:
        value = result.values.get(name)
        return "" if value is None else measures.spoken(value, result.units.get(name))

    if not (size("hull:length") and size("hull:beam")):
        return ""
    sentence = f"The boat is {size('hull:length')} long and {size('hull:beam')} wide"
    if size("mass:hull") and result.verdicts:
        sentence += f", weighs {size('mass:hull')}"
    if size("hull:draft") and size("hull:displacement"):
        sentence += f", and draws {size('hull:draft')} at {size('hull:displacement')} all up"
    return f"{sentence}."


def _stability(result: Result, measures: Measures) -> str:
    """For an analysis, which has the whole curve of stability among its main figures."""
    names = "stability:gm", "stability:max_angle", "stability:vanishing_angle"
    if names[-1] not in result.highlights or not (figures := _spoken(result, measures, *names)):
        return ""
    if result[names[0]] <= 0:
        return f"Its GM is {figures[0]}, so it stays upright only while the paddler balances it."
    return "Its GM is {}; it pushes back hardest at {} of heel, and goes over at {}.".format(*figures)


def _spoken(result: Result, measures: Measures, *names: str) -> list[str]:
    """These values with their units, or none unless the result has them all."""
    if not all(is_number(result.values.get(name)) for name in names):
        return []
    return [with_range(result, name, measures) for name in names]


def _endurance(result: Result, measures: Measures) -> str:
    if is_number(reserve := result.values.get("battery:reserve")):
        said = f"ends the trip with {reserve:.0%} of the battery's usable charge"
        if (rated := result.values.get("battery:reserve_at_rated_current")) is None:
            return f"It {said}."
        outcome = f"{rated:.0%} is left" if rated >= 0 else "the battery runs flat on the way"
        return f"Plan on the rated amps, at which {outcome}. At best, it {said}."
    planned = "battery:planning_range", "battery:planning_current", "battery:range", "battery:current"
    if all(is_number(result.values.get(name)) for name in planned):
        # Their likely ranges cover only the drag, and would make these look surer than they are.
        reach, amps, hoped, modelled = (measures.spoken(result[name], result.units[name]) for name in planned)
        return (
            f"Plan on a range of {reach}: that is at {amps}, and keeps "
            f"{result['battery:planned_reserve']:.0%} of the usable charge in hand. At best, on the "
            f"modelled {modelled} and with no reserve, it is {hoped}."
        )
    figures = _spoken(result, measures, "battery:run_time", "battery:range")
    return (
        "At that speed the battery lasts {}, for a range of {} with no reserve.".format(*figures)
        if figures
        else ""
    )


def _drive(result: Result, measures: Measures) -> str:
    names = "motor:current_limit", "motor:kv", "propeller:blades", "propeller:diameter", "propeller:pitch"
    if not (said := _spoken(result, measures, *names, "battery:nominal_voltage", "battery:capacity")):
        return ""
    amps, kv, blades, diameter, pitch, volts, capacity = said
    battery = f"a {volts}, {capacity} {choice(result, 'battery:chemistry')}".rstrip() + " battery"
    if rating := _spoken(result, US, "motor:rated_thrust", "motor:rated_current"):
        return "The motor is rated at {} and {}, and has {}.".format(*rating, battery)
    return (
        f"The drive is a motor of {amps} and {kv}, a {blades}-bladed propeller of {diameter} by {pitch} "
        f"pitch, and {battery}."
    )


def _pace(result: Result, measures: Measures) -> str:
    """The speed, unless the opening has it. Of several speeds, the resistance at the middle one."""
    speeds, drags = (numbers(result.values.get(name)) for name in ("speed", "resistance:total"))
    opening = result.objective["name"] if result.objective else next(iter(result.highlights), "")
    if opening == "speed" or speeds.size != drags.size or not np.isfinite(speeds + drags).all():
        return ""
    middle = (speeds.size - 1) // 2
    speed, drag = (with_range(result, name, measures, entry=middle) for name in ("speed", "resistance:total"))
    return (
        f"Its speed is {speed}." if opening == "resistance:total" else f"At {speed} its resistance is {drag}."
    )


def was_optimised(result: Result) -> bool:
    return result.status == "optimal" or bool(result.start_values)


def has_start(result: Result) -> bool:
    """Choices are all tried, so a search among nothing else has no start worth showing."""
    varied = result.design_variables
    return was_optimised(result) and not (varied and all(choice(result, name) for name in varied))


def main_figures(result: Result, measures: Measures) -> Iterator[tuple[str, str, str, str]]:
    """Each highlight in words, its value, any likely range, and its value at the start where that differs."""
    for name in (name for name in result.highlights if result.values.get(name) is not None):
        sources = (result.values, result.values | result.start_values)
        value, start = (measures.spoken(source[name], unit_of(result, name), 4) for source in sources)
        if choices(result, name):
            value, start = (in_words(result, name, source[name]) for source in sources)
        start = start if start != value and has_start(result) else ""
        likely = ""
        if name in result.ranges:
            value, _, likely = with_range(result, name, measures).removesuffix(")").partition(" (")
        yield subject(result, name), value, likely, start


def provenance(result: Result) -> Iterator[str]:
    """How the result was reached, and with which versions."""
    run = result.run
    if "driver" in run and "evaluations" in run:
        yield printable(f"The {run['driver']} driver made {run['evaluations']} evaluations.")
    if run.get("settings"):
        yield printable(f"Set: {', '.join(f'{name}={value}' for name, value in run['settings'].items())}.")
    if run.get("versions"):
        yield printable(f"Versions: {', '.join(f'{name} {one}' for name, one in run['versions'].items())}.")
