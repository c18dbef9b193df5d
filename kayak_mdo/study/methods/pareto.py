"""Pareto fronts by epsilon constraints, each point started from those before it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from kayak_mdo.core.exhibits import Axis, Chart, Exhibit, Note, Series, Table
from kayak_mdo.core.units import show
from kayak_mdo.study.case import Case, at_least, at_most, between
from kayak_mdo.study.methods.multistart import optimum_from, prepare_at_start
from kayak_mdo.study.objectives import Tradeoff
from kayak_mdo.study.optimum import Progress, optimum
from kayak_mdo.study.parallel.executor import Executor
from kayak_mdo.study.result import Result
from kayak_mdo.study.study import Study

NEAR_ENOUGH = 1e-3
"""The slope at which a point is accepted. The objective's error goes as its square."""
# At its very best the second objective may allow a single design, on which no optimiser can settle.
_END_MARGIN = 1e-4
_SAME = 1e-7
_SHOWN_VARIABLES = 3


@dataclass(frozen=True)
class _Chain:
    """Limits on the second objective, to be solved in turn from a design at or near the first of them."""

    driver: str
    tradeoff: Tradeoff
    limits: Sequence[float]
    design: Mapping[str, Any]


def _follow(study: Study, chain: _Chain) -> list[Result]:
    """An executor's task. Each start continues the line through the last two points."""
    prepare_at_start(study, chain.driver)
    study.problem.driver.hessian = None
    goal, results, designs = chain.tradeoff.second, [], [chain.design]
    for limit in chain.limits:
        study.move_limit(goal.name, *((-np.inf, limit) if goal.sign > 0 else (limit, np.inf)))
        ahead = (
            [{name: 2 * designs[-1][name] - designs[-2][name] for name in study.bounds}]
            if designs[2:]
            else []
        )
        for start in (*ahead, designs[-1], {name: study.start[name] for name in study.bounds}):
            study.set(start)
            result = optimum(study, chain.driver, attachments=False, enough=NEAR_ENOUGH)
            if result.solved:
                designs.append(study.design)
                break
        result.problem = None
        results.append(result)
    return results


def front(
    case: Case, tradeoff: Tradeoff, driver: str, executor: Executor, progress: Progress | None = None
) -> tuple[list[float], list[Result]]:
    """Each limit on the second objective, from tightest to loosest, and the optimum at it.

    If an end of the front cannot be found there are no limits, and the one result says why.
    """
    first, second = tradeoff.first, tradeoff.second
    tell = progress or (lambda line: None)
    require = {name: limit for name, limit in case.require.items() if name != second.name}
    if tradeoff.between:
        span = Study(case.but(require={second.name: between(*tradeoff.between)})).limits[second.name]
        best, worst = span[:: int(second.sign)]
        designs: list[Mapping[str, Any]] = [{}, {}]
    else:
        ends = []
        for goal in (second, first):
            tell(f"the best {goal.name} alone")
            alone = case.but(require=require, **goal.as_objective())
            ends += [result for _, result in executor.map(optimum_from, alone, [(driver, {})])]
            if not ends[-1].solved:
                return [], ends[-1:]
        best, worst = (end[second.name] for end in ends)
        if second.sign * (worst - best) <= 1e-6 * max(abs(best), abs(worst)):
            return [worst], ends[1:]
        best += _END_MARGIN * (worst - best)
        designs = [{name: end[name] for name in end.design_variables} for end in ends]
    limits = np.linspace(best, worst, tradeoff.points).tolist()

    # Two chains work inwards from the ends, however many workers there are, so the front is always the same.
    bound = (at_most if second.sign > 0 else at_least)(max(best, worst, key=abs))
    limited = case.but(require={**require, second.name: bound}, **first.as_objective())
    half = tradeoff.points // 2
    chains = [
        _Chain(driver, tradeoff, limits[:half], designs[0]),
        _Chain(driver, tradeoff, limits[: half - 1 : -1], designs[1]),
    ]
    tell(f"{tradeoff.points} points of {first.name} against {second.name}")
    found = dict(executor.map(_follow, limited, chains))
    results = found[0] + found[1][::-1]

    # A dominated point is a local optimum, and the design that beats it is a better start.
    beaten = [(index, by) for index in range(len(results)) if (by := _dominator(tradeoff, results, index))]
    again = [
        _Chain(driver, tradeoff, [limits[i]], {name: by[name] for name in by.design_variables})
        for i, by in beaten
    ]
    for position, (result,) in executor.map(_follow, limited, again) if again else ():
        if result.solved:
            results[beaten[position][0]] = result
    return limits, results


def _dominator(tradeoff: Tradeoff, results: Sequence[Result], index: int) -> Result | None:
    """A point that is at least as good in both objectives. Of two that are equal, the earlier one stands."""
    if not results[index].solved:
        return None
    solved = [i for i, result in enumerate(results) if result.solved]
    costs = {
        i: np.array([g.sign * results[i][g.name] for g in (tradeoff.first, tradeoff.second)]) for i in solved
    }
    noise = _SAME * np.abs(list(costs.values())).max(axis=0)
    for other in solved:
        lead = costs[index] - costs[other]
        if other != index and (lead >= -noise).all() and ((lead > noise).any() or other < index):
            return results[other]
    return None


def front_exhibits(
    tradeoff: Tradeoff,
    limits: Sequence[float],
    results: Sequence[Result],
    name: str,
    said: Sequence[str] = (),
) -> Iterator[Exhibit]:
    """The front as a table, which also lists the points that failed, and as a chart.

    Warnings in `said` are not repeated.
    """
    first, second, sample = tradeoff.first.name, tradeoff.second.name, results[0]
    title = f"Pareto front: {first} against {second}"
    if not limits:
        yield Note(f"There is no front of {first} against {second}. {sample.message}", warning=True)
        return
    states = ["dominated" if _dominator(tradeoff, results, i) else r.status for i, r in enumerate(results)]
    points = [result for result, state in zip(results, states, strict=True) if state == "optimal"]
    for limit, result in zip(limits, results, strict=True):
        if not result.solved:
            yield Note(f"The front has no point at {second} = {show(limit)}. {result.message}", warning=True)
    if not points:
        return
    sample = points[0]
    moving = _moving_variables(points, exclude=(first, second))
    names = [second, first, *moving[:_SHOWN_VARIABLES]]
    rows = [
        [*(result[n] for n in names), state] if result.solved else [limit, *[None] * (len(names) - 1), state]
        for limit, result, state in zip(limits, results, states, strict=True)
    ]
    note = "The two do not conflict: one design is best for both." if len(limits) == 1 else ""
    yield Table(title, [*(Axis(n, sample.units[n]) for n in names), Axis("Status")], rows, note)
    if len(points) > 1:
        ends = points[0], points[-1]
        across, up = (" to ".join(show(end[n], end.units[n], 3) for end in ends) for n in (second, first))
        yield Note(f"As {second} goes from {across}, the best {first} goes from {up}.")
    if doubtful := [
        (point, new[0]) for point in points if (new := [w for w in point.warnings if w not in said])
    ]:
        point, warning = doubtful[0]
        yield Note(
            f"{len(doubtful)} of the {len(points)} points on the front of {first} against {second} are "
            f"outside a model's range. At {second} = {show(point[second], sample.units[second])}: {warning}",
            warning=True,
        )
    notes = [
        "\n".join(
            [*(f"{n} {show(p[n], p.units[n])}" for n in moving), *(w for w in p.warnings if w not in said)]
        )
        for p in points
    ]
    x, y = (Axis(sample.descriptions[n] or n, sample.units[n]) for n in (second, first))
    line = Series(
        "Pareto front", [p[second] for p in points], [p[first] for p in points], "line and points", notes
    )
    yield Chart(name, title, x, y, [line], note)


def _moving_variables(points: Sequence[Result], exclude: Sequence[str]) -> list[str]:
    """The single-valued design variables, those that change most along the front first."""

    def travel(name: str) -> float:
        entry = points[0].design_variables[name]
        span = entry["upper"] - entry["lower"] if None not in (entry["upper"], entry["lower"]) else 1.0
        return -round(float(np.ptp([point[name] for point in points])) / span, 3)

    return sorted(
        (n for n in points[0].design_variables if n not in exclude and not np.ndim(points[0][n])), key=travel
    )
