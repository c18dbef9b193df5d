"""How an optimum answers to its limits and its parameters, and which way each variable pushes."""

from collections.abc import Iterator

import numpy as np

from kayak_mdo.core.component import NoSolution
from kayak_mdo.core.exhibits import Axis, Exhibit, Note, Table
from kayak_mdo.core.units import label, show
from kayak_mdo.study.methods.multistart import spread_designs
from kayak_mdo.study.result import Result
from kayak_mdo.study.study import Study

MONOTONICITY_SAMPLES = 40


def add_sensitivities(study: Study, result: Result) -> None:
    """The optimal objective's derivative by each of the case's `sensitivities`, with the design re-optimised.

    By the envelope theorem it is ∂f/∂p − Σ multiplier · ∂g/∂p, so no second optimisation is needed.
    """
    names, objective = study.case.sensitivities, str(study.case.objective)
    if any(entry["multiplier"] is None for entry in result.constraints.values()):
        result.add([Note("Sensitivities need the multipliers of a gradient driver.", warning=True)])
        return
    multipliers = {name: np.ravel(entry["multiplier"]) for name, entry in result.constraints.items()}
    totals = study.totals([objective, *multipliers], names)
    unit, rows = result.units[objective], []
    for name in names:
        slope = totals[objective, name].item() - sum(
            (m @ totals[g, name]).item() for g, m in multipliers.items()
        )
        result.sensitivities[name] = slope = slope + 0.0
        per = f" per {label(result.units[name])}" if result.units[name] else ""
        rows.append(
            [
                name,
                show(result[name], result.units[name]),
                show(slope, unit, 5) + per,
                slope * result[name] / 10,
            ]
        )
    columns = [Axis("Input"), Axis("Value"), Axis("Derivative"), Axis("10% more gives", unit)]
    note = "To first order, with the design optimised again and the same limits binding."
    result.add([Table(f"Sensitivity of the optimal {objective}", columns, rows, note)])


def monotonicity(study: Study, result: Result) -> Iterator[Exhibit]:
    """The monotonicity table, in negative null form, from the signs of gradients sampled over the bounds.

    It leaves the study at the result's design.
    """
    objective, optimal = str(study.case.objective), study.design
    variables, functions = list(study.bounds), list(dict.fromkeys([objective, *study.limits]))
    signs: dict[tuple[str, str], set[float]] = {(f, x): set() for f in functions for x in variables}
    used = 0
    for design in spread_designs(study, MONOTONICITY_SAMPLES):
        try:
            study.evaluate(design)
        except NoSolution:
            continue
        used += 1
        values = study.values
        for (function, variable), slopes in study.totals(functions, variables).items():
            lower, upper = study.bounds[variable]
            noticed = np.abs(slopes * np.ravel(upper - lower)) > 1e-9 * np.abs(values[function]).max()
            signs[function, variable].update(np.sign(slopes[noticed]))
    study.evaluate(optimal)

    def row(title: str, function: str, sign: float, active: str) -> list[str]:
        found = ({sign * one for one in signs[function, variable]} for variable in variables)
        return [
            title,
            *("±" if len(seen) > 1 else "+" if 1 in seen else "−" if seen else "" for seen in found),
            active,
        ]

    def on(name: str, end: float) -> bool:
        entry = result.constraints.get(name) or result.design_variables[name]
        gaps = (
            np.abs(np.subtract(entry["value"], e)).min()
            for e in (study.limits.get(name) or study.bounds[name])
        )
        return entry["active"] and np.abs(np.subtract(entry["value"], end)).min() <= min(gaps)

    rows = [
        row(
            f"−{objective}" if study.case.maximize else objective,
            objective,
            -1 if study.case.maximize else 1,
            "",
        )
    ]
    for name, ends in study.limits.items():
        for sign, relation, end in zip((-1, 1), "≥≤", ends, strict=True):
            if np.isfinite(end).any():
                rows.append(row(f"{name} {relation}", name, sign, "yes" if on(name, end) else ""))
    at = (
        "L" if on(name, ends[0]) else "U" if on(name, ends[1]) else "" for name, ends in study.bounds.items()
    )
    rows.append(["on a bound", *at, ""])
    key = ", ".join(f"{index} {name}" for index, name in enumerate(variables, 1))
    yield Table(
        "Monotonicity",
        [Axis("Function"), *(Axis(str(index + 1)) for index in range(len(variables))), Axis("Active")],
        rows,
        f"Variables: {key}. The objective is minimised and each limit is written g ≤ 0. + means that it rose "
        f"with the variable at all {used} sampled designs, − that it fell, ± both. L and U are the lower and "
        "upper bound. Samples suggest monotonicity; they do not prove it.",
    )
