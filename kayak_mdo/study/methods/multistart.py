"""Optimise from many seeded starts, and tell the optima apart."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from kayak_mdo.core.component import NoSolution
from kayak_mdo.core.errors import InputError
from kayak_mdo.core.exhibits import Axis, Table
from kayak_mdo.core.units import show
from kayak_mdo.study.optimum import Progress, merit, optimum
from kayak_mdo.study.parallel.executor import Executor
from kayak_mdo.study.result import Result
from kayak_mdo.study.study import Study
from kayak_mdo.study.sweeps.designs import latin_shares
from kayak_mdo.study.verdict import judge

MOST_STARTS = 10_000
SAME_OBJECTIVE = 1e-4
SAME_DESIGN = 0.02
"""As a share of each variable's range."""


def spread_designs(study: Study, count: int, seed: int = 0) -> list[dict[str, Any]]:
    """A Latin hypercube over the design variables' bounds."""
    random, columns = np.random.default_rng(seed), {}
    for name, (lower, upper) in study.bounds.items():
        if not np.isfinite(upper - lower).all():
            raise InputError(f"Sampling the designs needs both bounds of {name}.")
        share = latin_shares(random, (count, *study.catalogue[name].shape))
        whole = name in study.whole
        columns[name] = (
            np.floor(lower + share * (upper - lower + 1)) if whole else lower + share * (upper - lower)
        )
    return [{name: column[index] for name, column in columns.items()} for index in range(count)]


def optimum_from(study: Study, item: tuple[str, Mapping[str, Any]]) -> Result:
    """An executor's task: the optimum from one start."""
    driver, design = item
    prepare_at_start(study, driver)
    study.set(design)
    result = optimum(study, driver, attachments=False)
    result.problem = None
    return result


def prepare_at_start(study: Study, driver: str) -> None:
    """Scale the objective at the case's own start, so that no answer depends on which task came first."""
    if study.driver != driver:
        try:
            study.evaluate()
        except NoSolution:
            return
        study.prepare(driver)


def best_start(
    study: Study, driver: str, count: int, seed: int, executor: Executor, progress: Progress | None
) -> tuple[dict[str, Any], Table]:
    """The first start that leads to the best optimum, and a table of all. The first is the case's own."""
    if not 1 <= count <= MOST_STARTS:
        raise InputError(f"The number of starts must be from 1 to {MOST_STARTS:,}, not {count}.")
    if seed < 0:
        raise InputError(f"The seed must be 0 or more, not {seed}.")
    starts, results = [study.design, *spread_designs(study, count - 1, seed)], {}
    for index, result in executor.map(optimum_from, study.case, [(driver, start) for start in starts]):
        results[index] = result
        if progress:
            progress(f"start {len(results)} of {count}")
    groups: list[list[int]] = []
    for index in sorted(results, key=lambda index: (merit(results[index]), index)):
        for group in groups:
            if _same(study, results[group[0]], results[index]):
                group.append(index)
                break
        else:
            groups.append([index])
    return starts[min(groups[0])], _table(study, [[results[index] for index in group] for group in groups])


def _differing(study: Study, first: Result, second: Result) -> list[str]:
    return [
        name
        for name, (lower, upper) in study.bounds.items()
        if np.any(np.abs(first[name] - second[name]) > SAME_DESIGN * (upper - lower))
    ]


def _same(study: Study, first: Result, second: Result) -> bool:
    """Two equally good designs are one optimum if they are close, or if the design between is as good."""
    if not (first.solved and second.solved):
        return first.status == second.status
    objective = str(study.case.objective)
    size = max(abs(first[objective]), 1e-3 * abs(first.start_values[objective]))

    def as_good(result: Result) -> bool:
        return abs(result[objective] - first[objective]) <= SAME_OBJECTIVE * size

    if not as_good(second) or not _differing(study, first, second):
        return as_good(second)
    try:
        study.evaluate({name: (first[name] + second[name]) / 2 for name in first.inputs})
    except NoSolution:
        return False
    middle = judge(study)
    outside = any(entry["violated"] or entry.get("missed") for entry in middle.constraints.values())
    return as_good(middle) and not outside


def _table(study: Study, groups: list[list[Result]]) -> Table:
    objective, best, rows = str(study.case.objective), groups[0][0], []
    for group in groups:
        first = group[0]
        if not first.solved:
            rows.append([first.status, len(group), None, first.message])
            continue
        apart = [name for name in _differing(study, best, first) if not study.catalogue[name].shape]
        loose = dict.fromkeys(name for other in group for name in _differing(study, first, other))
        words = ["; ".join(f"{name} {show(first[name], first.units[name], 3)}" for name in apart)]
        words += [f"not unique in {', '.join(loose)}"] if loose else []
        value = show(first[objective], first.units[objective], 6)
        rows.append(["best" if first is best else "local", len(group), value, "; ".join(filter(None, words))])
    columns = [Axis("Optimum"), Axis("Starts"), Axis(objective), Axis("How it differs from the best")]
    return Table(f"Optima from {sum(map(len, groups))} starts", columns, rows)
