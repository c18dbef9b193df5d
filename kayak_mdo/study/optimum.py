"""Evaluate or optimise a study once, from its current inputs."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np

from kayak_mdo.core.component import NoSolution
from kayak_mdo.core.errors import InputError
from kayak_mdo.core.exhibits import Attachment, Axis, Note, Table
from kayak_mdo.core.units import label, show
from kayak_mdo.study.case import Case
from kayak_mdo.study.checking import misleading_partial
from kayak_mdo.study.methods.stock import choices, holding, sizes_in_stock
from kayak_mdo.study.methods.trust_region import corrected_optimum, costly_model
from kayak_mdo.study.objectives import WeightedSum
from kayak_mdo.study.result import Result
from kayak_mdo.study.study import Study
from kayak_mdo.study.verdict import add_multipliers, judge, unsolved
from kayak_mdo.study.weighting import ORIGINS, SPANS

Progress = Callable[[str], None]
MOST_COMBINATIONS = 5000
"""Of whole-number variables, for a driver that must try each."""
_LISTED_COMBINATIONS = 12


def evaluation(study: Study, recorder: Path | None = None) -> Result:
    """The result of the study's current inputs."""
    if costly := costly_model(study):
        costly.use_costly()
    try:
        study.evaluate()
    except NoSolution as error:
        return unsolved(study, error.reason)
    if recorder is not None:
        with study.recording(recorder):
            study.problem.run_driver()
    result = judge(study)
    result.add(study.review("attachments"))
    return result


def optimum(
    study: Study,
    driver: str,
    recorder: Path | None = None,
    progress: Progress | None = None,
    *,
    attachments: bool = True,
    enough: float = 0.0,
) -> Result:
    """The result of optimising from the study's current inputs. The study is left at that design.

    With `enough`, the driver may stop once the scaled Lagrangian's slope is below it. Whatever it found
    is no answer if a wrong partial of a user's component led it there.
    """
    study.set({name: np.clip(value, *study.bounds[name]) for name, value in study.design.items()})
    if costly := costly_model(study):
        costly.use_costly()
    try:
        _normalise(study, driver)
        study.evaluate()
    except NoSolution as error:
        return unsolved(study, f"The optimisation cannot start. {error.reason}")
    start = dict(study.values)
    before = study.review("attachments") if attachments else []
    if study.driver != driver:
        study.prepare(driver)
    optimiser = study.problem.driver
    optimiser.evaluations, optimiser.gradients, optimiser.enough = 0, 0, enough
    optimiser.observer = progress and (lambda _: progress(_progress_line(study)))
    enumerated = [name for name in study.whole if name not in optimiser.whole]

    def search() -> Result:
        result = _best_combination(study, enumerated, start) if enumerated else _search(study, start)
        if result.solved and (stock := sizes_in_stock(study)):
            return _best_in_stock(study, stock, start)
        return result

    with study.recording(recorder):
        result = corrected_optimum(study, search, progress or (lambda _: None)) if costly else search()
    if attachments and result.status != "failed":
        result.add(
            [*study.review("attachments"), *(Attachment(f"start_{a.name}", a.content) for a in before)]
        )
    if result.solved and optimiser.program is None and not enumerated:
        result.add(optimiser.caveats())
    result.run = {"driver": driver, "iterations": optimiser.gradients, "evaluations": optimiser.evaluations}
    optimiser.observer = None
    if not optimiser.failure and (partial := misleading_partial(study)):
        result.status = "failed"
        result.message = f"A wrong derivative misled the optimiser. {partial} `kayak-mdo check` says more."
    return result


def optima(case: Case, changes: Iterable[Mapping[str, float]]) -> Iterator[Result]:
    """The optimum after each change of inputs, in declared units. Each search starts from the last."""
    study = Study(case)
    for change in changes:
        study.set(change)
        yield optimum(study, case.driver, attachments=False, enough=1e-4)


def _search(study: Study, start: Mapping[str, Any], held: Mapping[str, float] | None = None) -> Result:
    optimiser = study.problem.driver
    if optimiser.declared[0]:
        study.optimize()
    else:  # Every variable is a whole number, so there is only this one design to evaluate.
        optimiser.converged = optimiser.evaluate(np.empty(0)) is not None
    if optimiser.failure:
        return unsolved(study, f"The optimiser stopped at a design with no solution. {optimiser.failure}")
    if held:  # Exactly these, which the driver's scaling rounds.
        study.evaluate(held)
    result = judge(study, start)
    if not held and any(limit["violated"] for limit in result.constraints.values()):
        # The nearest design would give up its strength to ease another limit, and hide which one is at fault.
        with suppress(NoSolution):
            if sized := study.sized_values(study.bounds):
                study.evaluate(sized)
                result = judge(study, start)
    if result.status == "optimal" and optimiser.program is not None:
        add_multipliers(study, result)
    return result


def _best_in_stock(study: Study, stock: Mapping[str, list[float]], start: Mapping[str, Any]) -> Result:
    """From the optimum with any sizes, optimise the rest again at sizes that are sold, and keep the best."""
    ideal, tried = study.design, []

    def attempt(sizes: Mapping[str, float], origin: Mapping[str, Any]) -> Result:
        study.set(origin)
        with holding(study, sizes):
            return _search(study, start, sizes)

    for sizes in choices(ideal, stock):
        result = attempt(sizes, ideal)
        tried.append((merit(result), sizes, study.design))
    _, best, design = min(tried, key=lambda one: one[0])
    if best is not sizes:
        result = attempt(best, design)
    rows = [[name, ideal[name], size, label(study.catalogue[name].unit)] for name, size in best.items()]
    columns = [Axis("Quantity"), Axis("At any size", digits=2), Axis("As sold"), Axis("Unit")]
    note = "The design was optimised again, and checked, at the sizes that are sold."
    result.add([Table("Sizes from stock", columns, rows, note, brief=0)])
    return result


def merit(result: Result) -> tuple[float, float]:
    """Sorts results from best to worst: answers by their objective, then the infeasible, then the failed."""
    if result.status == "infeasible":
        return 1.0, sum(map(_excess, result.constraints.values()))
    if result.status != "optimal" or result.objective is None:
        return 2.0, 0.0
    return 0.0, result.objective["value"] * (-1 if result.objective["sense"] == "maximize" else 1)


def _excess(entry: Mapping[str, Any]) -> float:
    """How far a constraint is outside its limit, as a share of that limit."""
    value, lower, upper = (np.array(entry[key], dtype=float) for key in ("value", "lower", "upper"))
    size = np.nan_to_num(np.fmax(np.abs(lower), np.abs(upper))).max() or 1.0
    return float(np.nan_to_num(np.fmax(lower - value, value - upper)).max(initial=0.0) / size)


def _combinations(study: Study, names: list[str]) -> Iterator[dict[str, float]]:
    if any(study.catalogue[name].shape or not np.isfinite(study.bounds[name]).all() for name in names):
        raise InputError("A whole-number design variable must be a single value with both bounds.")
    choices = [range(round(study.bounds[name][0]), round(study.bounds[name][1]) + 1) for name in names]
    if (count := math.prod(map(len, choices))) > MOST_COMBINATIONS:
        raise InputError(
            f"The whole-number variables have {count:,} combinations, and at most {MOST_COMBINATIONS:,} "
            "are tried one by one. Use --driver genetic."
        )
    return (dict(zip(names, map(float, values), strict=True)) for values in product(*choices))


def _best_combination(study: Study, names: list[str], start: Mapping[str, Any]) -> Result:
    """Optimise the other variables at every combination of the whole-number ones, and keep the best."""
    objective, rows = str(study.case.objective), []
    best: tuple[Result, dict[str, Any]] | None = None
    for combination in _combinations(study, names):
        origin = best[1] if best and best[0].solved else {name: start[name] for name in study.bounds}
        study.set(origin | combination)
        result = _search(study, start)
        chosen = [study.catalogue[name].word(value) or value for name, value in combination.items()]
        rows.append([*chosen, result[objective] if result.solved else None, result.status])
        if best is None or merit(result) < merit(best[0]):
            best = result, study.design
    assert best is not None
    study.set(best[1])
    result = _search(study, start)
    kind = "choice" if all(study.catalogue[name].choices for name in names) else "whole number"
    if len(rows) <= _LISTED_COMBINATIONS:
        columns = [*map(Axis, names), Axis(objective, study.catalogue[objective].unit), Axis("Status")]
        result.add([Table(f"The best design for each {kind}", columns, rows, brief=0)])
    else:
        result.add([Note(f"All {len(rows):,} combinations of {', '.join(names)} were tried.")])
    return result


def _normalise(study: Study, driver: str) -> None:
    """Set a weighted sum's origins and spans from the designs that are best for each term alone."""
    objective = study.case.minimize
    if not (isinstance(objective, WeightedSum) and objective.normalize):
        return
    values, payoffs = study.values, []
    inputs = {name: values[name] for name in study.catalogue.inputs if name not in (ORIGINS.name, SPANS.name)}
    for goal in objective.goals:
        alone = Study(study.case.but(**goal.as_objective()))
        alone.set(inputs)
        result = optimum(alone, driver, attachments=False)
        if not result.solved:
            raise NoSolution(f"The weighted sum needs the best {goal.name} alone. {result.message}")
        payoffs.append([result[name] for name in objective.weights])
    spans, sizes = np.ptp(payoffs, axis=0), np.abs(payoffs).max(axis=0)
    # A term that is the same in all of them is in no conflict, and any scale will do.
    spans = np.where(spans > 1e-6 * sizes, spans, np.where(sizes > 0, sizes, 1.0))
    study.set({ORIGINS.name: np.min(payoffs, axis=0), SPANS.name: spans})


def _progress_line(study: Study) -> str:
    name, driver = str(study.case.objective), study.problem.driver
    value = show(study.values[name], study.catalogue[name].unit, 6)
    return f"evaluation {driver.evaluations}: {'no solution' if driver.failure else f'{name} {value}'}"
