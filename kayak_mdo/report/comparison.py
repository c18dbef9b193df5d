"""Several results side by side, as one more result that holds only tables and charts."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.core.exhibits import Axis, Chart, Series, Table
from kayak_mdo.core.units import label, show
from kayak_mdo.report.lines import attached_hull, plan_outline, profile_outline, widest_section
from kayak_mdo.report.splits import are_races, race_verdict, split_exhibits
from kayak_mdo.report.text.findings import choice, subject
from kayak_mdo.report.text.measures import METRIC, Measures, is_number, numbers
from kayak_mdo.study.result import Result

Designs = Mapping[str, Result]

_DIMENSIONS = ("hull:length", "hull:beam", "hull:depth")
_SAME = 1e-6
_MOST_NAMED = 4
_MOST_TIMES = 100
_WANTED = ("speed", "battery:planning_range")


def compare(designs: Designs, measures: Measures = METRIC) -> Result:
    """The designs by their labels. One that is no answer is named in a warning, and none of it is shown.

    Resistance is tabulated at speeds that are round in the `measures`.
    """
    solved = {name: one for name, one in designs.items() if one.solved}
    title = " against ".join(designs) if len(designs) < 4 else f"{len(designs)} designs side by side"
    result = Result("compare", "evaluated", title)
    for one in reversed(solved.values()):
        result.descriptions |= one.descriptions
        result.labels |= one.labels
    for name, one in designs.items():
        if not one.solved:
            result.warnings.append(
                f"'{name}' is not an answer ({one.status}), and is left out. {one.message}"
            )
    result.warnings += _warnings(solved)
    if not solved:
        result.status, result.message = (
            "failed",
            "None of these is an answer, so there is nothing to compare.",
        )
        return result
    racing = are_races(solved)
    curves = {name: curve for name, one in solved.items() if (curve := _resistance(one))}
    speeds = _shared_speeds(curves, measures)
    drags = {name: np.interp(speeds, *curve) for name, curve in curves.items()}
    same_drag = len(curves) == len(solved) > 1 and _alike(list(drags.values()))
    sentences = [race_verdict(solved)] if racing else [*_best_objective(solved), *_best_highlight(solved)]
    sentences += [] if racing or same_drag else _least_drag(speeds, drags)
    sentences += _differing_inputs(solved)
    result.add(split_exhibits(solved) if racing else ())
    differing, shared = _quantities(solved)
    result.add([*differing, *(_overlays(solved) if racing else ())])
    if speeds.size and not same_drag:
        columns = [Axis("Speed", "m/s"), *(Axis(name, "N") for name in drags)]
        rows = np.column_stack([speeds, *drags.values()]).tolist()
        note = "Read from each design's curve, at its own load and in its own water."
        result.add([Table("Resistance", columns, rows, note, brief=0 if racing else None)])
    result.add(shared)
    if _one_hull(solved):
        sentences.append("The hulls are the same.")
        result.attachments["hull"] = next(iter(solved.values())).attachments["hull"]
    else:
        result.add(_outlines(solved))
    if curves and not same_drag:
        lines = [Series(name, *curves.get(name, ([], []))) for name in solved]
        lines += [replace(one, label=name) for name, design in solved.items() for one in _bands(design)[:1]]
        result.add([Chart("resistance", "Resistance", Axis("Speed", "m/s"), Axis("Resistance", "N"), lines)])
    result.add(() if racing else _overlays(solved))
    result.message = " ".join(sentences)
    return result


def _alike(arrays: Sequence[Any]) -> bool:
    first, *others = map(numbers, arrays)
    return all(
        one.shape == first.shape and np.allclose(one, first, rtol=_SAME, atol=1e-12, equal_nan=True)
        for one in others
    )


def _one_hull(designs: Designs) -> bool:
    hulls = [afloat.hull for one in designs.values() if (afloat := attached_hull(one))]
    points = [np.concatenate([hull.x.ravel(), hull.y.ravel(), hull.z.ravel()]) for hull in hulls]
    return len(hulls) == len(designs) > 1 and _alike(points)


def _warnings(designs: Designs) -> Iterator[str]:
    """Each warning once, with the designs that it is about."""
    models = {name: one.drag for name, one in designs.items() if one.drag}
    if len(set(models.values())) > 1:
        each = ", ".join(f"'{name}' {model}" for name, model in models.items())
        yield f"The drag models differ ({each}), perhaps by more than the boats do. Use one for all."
    powers = {
        name: one["paddle:power"]
        for name, one in designs.items()
        if is_number(one.values.get("paddle:power"))
    }
    if powers and max(powers.values()) > 1.02 * min(powers.values()):
        each = ", ".join(f"'{name}' {show(power, 'W', 3)}" for name, power in powers.items())
        yield f"The paddlers' powers differ ({each}), so the speeds compare more than the boats."
    for warning in dict.fromkeys(warning for one in designs.values() for warning in one.warnings):
        names = [f"'{name}'" for name, one in designs.items() if warning in one.warnings]
        yield f"{', '.join(names)}: {warning}"


def _best_objective(designs: Designs) -> Iterator[str]:
    goals = {(one.objective["name"], one.objective["sense"]) for one in designs.values() if one.objective}
    if len(goals) == 1:
        ((name, sense),) = goals
        values = {key: one.values[name] for key, one in designs.items() if is_number(one.values.get(name))}
        if len(values) > 1:
            first = designs[next(iter(values))]
            yield _ranking(subject(first, name), values, first.units.get(name), sense == "maximize")


def _best_highlight(designs: Designs) -> Iterator[str]:
    """With no objective, what a boat that is run as given is for."""
    results = list(designs.values())
    for name in _WANTED if len(results) > 1 and not any(one.objective for one in results) else ():
        if all(is_number(one.values.get(name)) and name not in one.inputs for one in results):
            values = {key: one.values[name] for key, one in designs.items()}
            yield _ranking(subject(results[0], name), values, results[0].units[name], greatest=True)


def _least_drag(speeds: Array, drags: Mapping[str, Array]) -> Iterator[str]:
    if speeds.size:
        at = (2 * speeds.size - 1) // 3
        values = {name: float(drag[at]) for name, drag in drags.items()}
        yield _ranking(f"Resistance at {show(speeds[at], 'm/s')}", values, "N", greatest=False)


def _ranking(what: str, values: Mapping[str, float], unit: str | None, greatest: bool) -> str:
    (winner, best), (other, next_best), *_ = sorted(
        values.items(), key=lambda pair: pair[1], reverse=greatest
    )
    if show(best) == show(next_best):
        return f"{what} is the same for '{winner}' and '{other}': {show(best, unit)}."
    sentence = f"{what} is {'greatest' if greatest else 'least'} for '{winner}': {show(best, unit)}"
    return f"{sentence}, against {show(next_best, unit)} for '{other}'."


def _given(results: Sequence[Result]) -> list[str]:
    """The inputs that no optimiser chose."""
    varied = {name for one in results for name in one.design_variables}
    return list(dict.fromkeys(name for one in results for name in one.inputs if name not in varied))


def _differs(name: str, results: Sequence[Result]) -> bool:
    values = [one.values[name] for one in results if name in one.values]
    return len(values) > 1 and not _alike(values)


def _differing_inputs(designs: Designs) -> Iterator[str]:
    results = list(designs.values())
    names = [name for name in _given(results) if _differs(name, results)]
    if names:
        rest = len(names) - _MOST_NAMED
        more = f" and {rest} more inputs" if rest > 0 else ""
        yield f"They differ in {', '.join(names[:_MOST_NAMED])}{more}."


def _quantities(designs: Designs) -> tuple[list[Table], list[Table]]:
    """Tables of the inputs and the main figures that differ, and one of the main figures that do not."""
    results = list(designs.values())
    inputs = [name for name in _given(results) if _differs(name, results)]
    leading = [one.objective["name"] for one in results if one.objective]
    leading += [*_DIMENSIONS, *(name for one in results for name in one.highlights)]
    leading += [name for one in results for name in (*one.design_variables, *one.constraints)]
    leading = [name for name in dict.fromkeys(leading) if name not in inputs]
    moved = [name for name in leading if len(results) == 1 or _differs(name, results)]
    change = [Axis("Change (%)")] if len(results) == 2 else []
    columns = [Axis("Quantity"), *map(Axis, designs), Axis("Unit"), *change]

    def table(title: str, names: Sequence[str], brief: int | None = None) -> list[Table]:
        rows = [row for name in names if (row := _row(name, results))]
        return [Table(title, columns, rows, brief=brief, leads=brief is None)] if rows else []

    differing = table("Side by side", moved) + table("Inputs that differ", inputs)
    return differing, table(
        "What is the same", [n for n in leading if n not in moved], 0 if differing else None
    )


def _row(name: str, results: Sequence[Result]) -> list[Any] | None:
    """A quantity that two or more have as one number. A value in another unit is left blank."""
    unit = next((one.units.get(name) for one in results if name in one.values), None)
    values = [_single(one.values.get(name)) if one.units.get(name) == unit else None for one in results]
    known = numbers([value for value in values if value is not None])
    if known.size < min(len(results), 2):
        return None
    if any(words := [choice(one, name) or None for one in results]):
        return [name, *words, "", None] if len(results) == 2 else [name, *words, ""]
    if len(results) != 2:
        return [name, *values, label(unit)]
    # A share of next to nothing, of a temperature or across a change of sign means nothing.
    fair = known[0] * known[1] > 0 and abs(known[1]) < _MOST_TIMES * abs(known[0]) and unit != "degC"
    change = round(100 * (known[1] - known[0]) / abs(known[0]), 1) + 0.0 if fair else None
    return [name, *values, label(unit), change]


def _single(value: Any) -> float | None:
    """A number, or the one number of an array that holds no other, such as an even stroke rate."""
    entries = set(numbers(value).tolist()) if value is not None else set()
    return entries.pop() if len(entries) == 1 else None


def _outlines(designs: Designs) -> Iterator[Chart]:
    """The hulls' outlines over one another, stern on stern and keel on keel."""
    hulls = {name: afloat.hull for name, one in designs.items() if (afloat := attached_hull(one))}
    hulls = {name: replace(hull, z=hull.z - hull.z.min()) for name, hull in hulls.items()}
    along, height, across = (Axis(words, "m") for words in ("Forward of the stern", "Height", "Half-breadth"))
    views = (
        ("profile", "Profile", along, height, profile_outline),
        ("plan", "Half-breadths", along, across, plan_outline),
        ("section", "Widest section", across, height, widest_section),
    )
    for file, title, x, y, outline in views if hulls else ():
        # A design without a hull keeps its place, and so its colour in every chart.
        lines = [Series(name, *(outline(hulls[name]).T if name in hulls else ([], []))) for name in designs]
        yield Chart(file, title, x, y, lines, equal_scales=True)


def _is_resistance(chart: Chart) -> bool:
    return "resistance" in chart.name and (chart.x.unit, chart.y.unit) == ("m/s", "N")


def _bands(result: Result) -> list[Series]:
    return [
        one for chart in filter(_is_resistance, result.charts) for one in chart.series if one.style == "band"
    ]


def _main_curve(chart: Chart) -> Series | None:
    """The sum of a chart's stacked parts, or else its first line."""
    if parts := [one for one in chart.series if one.style == "stacked"]:
        return Series("", parts[0].x, np.sum([numbers(part.y) for part in parts], axis=0))
    return next((one for one in chart.series if one.style in ("line", "line and points")), None)


def _resistance(result: Result) -> tuple[Array, Array] | None:
    for curve in map(_main_curve, filter(_is_resistance, result.charts)):
        if curve and curve.label in ("", "Total"):
            x, y = numbers(curve.x), numbers(curve.y)
            known = np.isfinite(x + y)
            return (x[known], y[known]) if known.any() else None
    return None


def _shared_speeds(curves: Mapping[str, tuple[Array, Array]], measures: Measures) -> Array:
    """Round speeds that every curve covers."""
    if len(curves) < 2:
        return np.empty(0)
    low, high = max(x.min() for x, _ in curves.values()), min(x.max() for x, _ in curves.values())
    _, factor, _ = measures.unit_for("m/s")
    step = next((step for step in (0.25, 0.5, 1.0, 2.0) if high * factor / step <= 10), 5.0) / factor
    speeds = np.arange(2 * step, high + 1e-9, step)
    return speeds[speeds >= low]


def _overlays(designs: Designs) -> Iterator[Chart]:
    """The main curve of every other chart that two or more share."""
    shared: dict[tuple[Any, ...], tuple[Chart, dict[str, Series]]] = {}
    for name, one in designs.items():
        for chart in one.charts:
            if not _is_resistance(chart) and (curve := _main_curve(chart)):
                key = chart.name, chart.x.label, chart.x.unit, chart.y.label, chart.y.unit, curve.label
                shared.setdefault(key, (chart, {}))[1][name] = replace(curve, label=name)
    for (*_, drawn), (chart, curves) in shared.items():
        if len(curves) > 1 and not _alike([curve.y for curve in curves.values()]):
            lines = [curves.get(name, Series(name, [], [])) for name in designs]
            x, y = (replace(axis, limits=None) for axis in (chart.x, chart.y))
            several = sum(one.style != "points" for one in chart.series) > 1
            title = f"{chart.title}: {drawn}" if drawn and several else chart.title
            yield Chart(chart.name, title, x, y, lines, equal_scales=chart.equal_scales)
