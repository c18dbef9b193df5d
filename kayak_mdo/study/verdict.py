"""Read a study's current design into a `Result`, and judge whether it is an answer."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from kayak_mdo.core.exhibits import Serious
from kayak_mdo.core.units import show
from kayak_mdo.study.program import ACTIVE, FEASIBLE
from kayak_mdo.study.result import Result, Status, plain
from kayak_mdo.study.study import Study

NO_DESIGN = "No design was found that meets all the limits."


def unsolved(study: Study, message: str) -> Result:
    """The result when the model has no solution: the inputs, and why."""
    result = _listing(study, "failed", {name: study.values[name] for name in study.catalogue.inputs})
    result.message = message
    return result


def judge(study: Study, start: Mapping[str, Any] | None = None) -> Result:
    """The result at the current design. `start` holds the values from which the driver reached it."""
    case, values = study.case, dict(study.values)
    result = _listing(study, "evaluated", values)
    first = start or values
    if start:
        result.start_values = {name: plain(start[name]) for name in result.values}
    if case.objective:
        sense = "maximize" if case.maximize else "minimize"
        result.objective = {
            "name": case.objective,
            "sense": sense,
            "start": first[case.objective],
            "value": values[case.objective],
        }
    for name, (lower, upper) in study.bounds.items():
        span = np.where(np.isfinite(upper - lower), upper - lower, 1.0)
        result.design_variables[name] = _entry(first[name], values[name], lower, upper, span)
    breaches, missed = [], []
    for name, (lower, upper) in study.limits.items():
        entry = result.constraints[name] = _entry(first[name], values[name], lower, upper, study.scales[name])
        excess, rounding = np.max(_excess(study, name)), 2 * FEASIBLE * study.scales[name]
        # An optimiser must meet each limit. A design that is only evaluated may be off its best.
        negligible = 0.0 if start else study.catalogue[name].negligible
        entry["violated"] = bool(excess > (rounding if start else allowance(study, name)))
        if entry["violated"]:
            breaches.append((excess / study.scales[name], describe_breach(study, name)))
        elif excess > max(rounding, negligible):
            entry["missed"] = True
            missed.append(describe_breach(study, name).replace(" must be ", " would best be "))
    if missed:
        result.notes.append(f"Off its best, with no limit broken by it: {'; '.join(missed)}.")
    breaches.sort(reverse=True)
    # The nearest design spreads a little of the worst breach over every limit that stands in its way.
    broken = [words for excess, words in breaches if not start or excess > 0.03 * breaches[0][0]]
    if slight := len(breaches) - len(broken):
        broken.append(f"{slight} more limit{'s are' if slight > 1 else ' is'} just broken")

    warnings = list(dict.fromkeys(study.review("warnings")))
    result.warnings = list(map(str, warnings))
    result.serious = [str(text) for text in warnings if isinstance(text, Serious)]
    faults, driver = list(dict.fromkeys(study.review("faults"))), study.problem.driver
    if start and broken:
        faults.append(f"{NO_DESIGN} At the nearest, {'; '.join(broken)}.")
    elif broken:
        result.warnings.insert(0, f"This design breaks the case's limits: {'; '.join(broken)}.")
    if faults:
        result.status, result.message = "infeasible", " ".join(faults)
    elif start and not driver.converged:
        result.status, result.message = (
            "failed",
            f"The optimiser did not converge: {driver.message.rstrip('.')}.",
        )
    elif start:
        result.status = "optimal"
    return result


def add_multipliers(study: Study, result: Result) -> None:
    """Give each bound and limit of an optimum its multiplier, in the declared units."""
    driver = study.problem.driver
    scaled, _ = driver.program.multipliers(driver.program.current())
    variables, objectives, constraints = driver.declared
    (objective,) = objectives.values()
    entries = [*(result.design_variables[name] for name in variables), *result.constraints.values()]
    offset = 0
    for entry, meta in zip(entries, [*variables.values(), *constraints.values()], strict=True):
        scaler, objective_scaler = (
            1.0 if m["total_scaler"] is None else m["total_scaler"] for m in (meta, objective)
        )
        slopes = (
            scaled[offset : offset + meta["size"]] * scaler / (objective_scaler * driver.program.weight) + 0.0
        )
        entry["multiplier"] = plain(slopes.reshape(np.shape(entry["value"])))
        offset += meta["size"]


def _listing(study: Study, status: Status, values: Mapping[str, Any]) -> Result:
    case = study.case
    shown = {name: variable for name, variable in study.catalogue.shown().items() if name in values}
    highlights = dict.fromkeys([*getattr(case.model, "highlights", ()), *case.show])
    return Result(
        case.name,
        status,
        study.title(values),
        values={name: plain(values[name]) for name in shown},
        units={name: variable.unit for name, variable in shown.items()},
        descriptions={name: variable.description for name, variable in shown.items()},
        inputs=[name for name in shown if name in study.catalogue.inputs],
        highlights=[name for name in highlights if name in shown],
        problem=study.problem,
        labels={name: variable.label for name, variable in shown.items() if variable.label},
        choices={name: variable.choices for name, variable in shown.items() if variable.choices},
    )


def _entry(start: Any, value: Any, lower: Any, upper: Any, scale: Any) -> dict[str, Any]:
    active = np.any(np.minimum(np.abs(value - lower), np.abs(value - upper)) <= ACTIVE * scale)
    return plain(
        {"start": start, "value": value, "lower": lower, "upper": upper, "active": active, "multiplier": None}
    )


def _excess(study: Study, name: str) -> Any:
    """How far each entry is outside its limit."""
    (lower, upper), value = study.limits[name], study.values[name]
    return np.maximum(lower - value, value - upper)


def allowance(study: Study, name: str) -> float:
    """How far outside a limit a design that is only evaluated may be, before that limit counts as broken."""
    limit, variable = study.case.require.get(name), study.catalogue[name]
    leeway = limit.leeway_for(variable) if limit else 0.0
    return max(2 * FEASIBLE * study.scales[name], variable.negligible, leeway)


def describe_breach(study: Study, name: str) -> str:
    worst = int(np.argmax(_excess(study, name)))
    value, unit = study.values[name], study.catalogue[name].unit
    value, lower, upper = (np.ravel(item)[worst] for item in np.broadcast_arrays(value, *study.limits[name]))
    side = "" if lower == upper else "at least " if value < lower else "at most "
    bound = lower if value < lower else upper
    digits = 4 if show(value) != show(bound) else 7
    return f"{name} is {show(value, unit, digits)} and must be {side}{show(bound, unit, digits)}"
