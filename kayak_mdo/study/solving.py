"""Run a case from start to result."""

import platform
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import openmdao
import scipy
from threadpoolctl import threadpool_limits

from kayak_mdo import __version__
from kayak_mdo.core.component import Impossible, NoSolution
from kayak_mdo.core.errors import InputError
from kayak_mdo.core.exhibits import Exhibit, Note
from kayak_mdo.core.units import show
from kayak_mdo.study.case import Baseline, Case
from kayak_mdo.study.drivers import make_driver
from kayak_mdo.study.loading import load_case
from kayak_mdo.study.methods.baseline import comparison
from kayak_mdo.study.methods.conflict import name_conflict
from kayak_mdo.study.methods.likely import likely_ranges, second_opinion
from kayak_mdo.study.methods.multistart import best_start
from kayak_mdo.study.methods.pareto import front, front_exhibits
from kayak_mdo.study.methods.sensitivity import add_sensitivities, monotonicity
from kayak_mdo.study.optimum import Progress, evaluation, optimum
from kayak_mdo.study.parallel.executor import Executor
from kayak_mdo.study.result import Result
from kayak_mdo.study.study import Study, with_own_values
from kayak_mdo.study.user_code import blaming_user_code


def solve(
    case: Case | str | Path,
    *,
    optimize: bool = True,
    driver: str | None = None,
    starts: int = 1,
    seed: int = 0,
    recorder: str | Path | None = None,
    progress: Progress | None = None,
    executor: Executor | None = None,
) -> Result:
    """Optimise a case, or evaluate it as given. `case` may be a path or the name of a case that ships.

    Nothing is written except the `recorder` file, if one is named. `progress` gets a line of text as the
    work goes on. Check `result.solved` before using the numbers.
    """
    began = time.perf_counter()
    case = case if isinstance(case, Case) else load_case(case)
    driver, path = driver or case.driver, None if recorder is None else Path(recorder)
    make_driver(driver)
    if path is not None and path.exists():
        raise InputError(f"The recorder file {recorder} exists already, and would be replaced.")
    # The matrices here are so small that more BLAS threads only get in each other's way.
    with threadpool_limits(1):
        by = case.sensitivities
        case = with_own_values(case.but(sensitivities=()), by).but(sensitivities=by)
        study = Study(case if optimize and case.objective else case.without_search())
        if optimize and case.objective and study.bounds:
            result = _optimise(study, driver, starts, seed, path, progress, executor or Executor())
        elif starts != 1:
            raise InputError("Several starts need an optimisation, and this run has none.")
        else:
            result = evaluation(study, path)
            result.add(_findings(study, result) if result.solved else ())
        if result.status == "failed":
            _refuse_the_impossible(study)
        result.run |= {"drag": case.drag} if case.drag else {}
        with blaming_user_code():
            for exhibits in case.exhibits if result.solved else ():
                result.add(exhibits(result))
    result.run |= {"seconds": time.perf_counter() - began, "versions": versions()}
    return result


def _findings(study: Study, result: Result) -> Iterator[Exhibit]:
    """What the model shows of an answer. The legs of a trip may all have the same to note."""
    shown = study.review("exhibits")
    notes = {one.text: one for one in shown if isinstance(one, Note)}
    others = [one for one in shown if not isinstance(one, Note)]
    yield from (*others, *notes.values())
    # By now the result has the model's readings, some of which get a range too.
    yield from likely_ranges(study, result)
    yield from second_opinion(study, result)


def _refuse_the_impossible(study: Study) -> None:
    try:
        study.evaluate(study.start)
    except Impossible as error:
        raise InputError(error.reason) from None
    except NoSolution:
        pass  # The result will say why.


def versions() -> dict[str, str]:
    """What a run would need to be repeated."""
    libraries = {module.__name__: module.__version__ for module in (openmdao, np, scipy)}
    return {"kayak_mdo": __version__, "python": platform.python_version(), **libraries}


def _optimise(
    study: Study,
    driver: str,
    starts: int,
    seed: int,
    recorder: Path | None,
    progress: Progress | None,
    executor: Executor,
) -> Result:
    case = study.case
    extras: list[Exhibit] = [
        Note(
            f"The start of {name}, {show(value, study.catalogue[name].unit)}, is outside its bounds, so the "
            "search began within them. "
            f"If you meant to go there, move the bound with {name}.min or {name}.max.",
            warning=True,
        )
        for name, value in study.design.items()
        if not np.ndim(value) and value != np.clip(value, *study.bounds[name])
    ]
    if starts != 1:
        start, table = best_start(study, driver, starts, seed, executor, progress)
        study.set(study.start | start)
        extras.append(table)
    result = optimum(study, driver, recorder, progress)
    result.add(extras)
    if not result.solved:
        name_conflict(study, result)
        return result
    result.add(_findings(study, result))
    if case.sensitivities:
        add_sensitivities(study, result)
    if case.monotonicity:
        result.add(monotonicity(study, result))
    for other in case.compare:
        result.add(
            comparison(case, other, result, driver)
            if isinstance(other, Baseline)
            else other.compared(study, result, driver)
        )
    for index, tradeoff in enumerate(case.tradeoffs, 1):
        limits, points = front(case, tradeoff, driver, executor, progress)
        name = "pareto" if index == 1 else f"pareto_{index}"
        result.add(front_exhibits(tradeoff, limits, points, name, said=tuple(result.warnings)))
    return result
