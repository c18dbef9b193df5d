"""Adjust one input of a case until one output has a value that was measured.

A calibration is no prediction: the input takes up every error of the model, whatever its cause. So the result
gives the untuned prediction first, and says what it is.
"""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
from scipy.optimize import brentq
from threadpoolctl import threadpool_limits

from kayak_mdo.core.component import NoSolution
from kayak_mdo.core.errors import InputError
from kayak_mdo.core.exhibits import Axis, Reading, Table
from kayak_mdo.core.units import label, show
from kayak_mdo.study.case import Case
from kayak_mdo.study.loading import load_case
from kayak_mdo.study.optimum import Progress, evaluation, optimum
from kayak_mdo.study.result import Result
from kayak_mdo.study.solving import solve
from kayak_mdo.study.study import Study, with_own_values

TOLERANCE = 1e-5
"""On the output, as a share of its size."""
LARGE_CHANGE = 0.5
_MOST_TRIALS = 40


class _Trials:
    """The miss of the output, as a function of the input. An array is scaled, and goes by its mean."""

    def __init__(self, case: Case, adjust: str, output: str, measured: Any, optimize: bool) -> None:
        self.study = study = Study(case if optimize else case.without_search())
        self.input, self.output = study.catalogue.input(adjust), study.catalogue[output]
        self.optimize = bool(optimize and case.objective and study.bounds)
        if self.output.shape or output in study.catalogue.inputs.keys() - study.bounds.keys():
            kind = "an array" if self.output.shape else "an input"
            raise InputError(
                f"{output} is {kind}. A calibration matches one number that the model works out."
            )
        if self.input.integer:
            raise InputError(f"{adjust} is a whole number, so it cannot be adjusted to match a measurement.")
        if self.optimize and adjust in study.bounds:
            raise InputError(
                f"{adjust} is chosen by the optimiser. Adjust another input, or use --no-optimize."
            )
        self.target = self.output.but(valid=(-np.inf, np.inf), integer=False).parse(measured)
        given = study.start[adjust]
        self.start = float(np.mean(given))
        self.pattern = given / self.start if self.start and np.ndim(given) else np.ones_like(given)
        self.range = self.input.valid
        if np.ndim(given) and self.pattern.min() > 0:
            self.range = max(self.range[0] / self.pattern), min(self.range[1] / self.pattern)
        self.misses: dict[float, float] = {}
        self.progress: Progress | None = None

    def setting(self, value: float) -> dict[str, Any]:
        return {self.input.name: np.clip(value * self.pattern, *self.input.valid)}

    def __call__(self, value: float) -> float:
        if value not in self.misses:
            study = self.study
            study.set(self.setting(value))
            result = (
                optimum(study, study.case.driver, attachments=False) if self.optimize else evaluation(study)
            )
            if not result.solved:
                raise NoSolution(result.message)
            self.misses[value] = study.values[self.output.name] - self.target
            if self.progress:
                self.progress(self.describe(value))
        return self.misses[value]

    def describe(self, value: float) -> str:
        reached = show(self.misses[value] + self.target, self.output.unit)
        return f"{self.output.name} is {reached} with {self.input.name} at {show(value, self.input.unit)}"


def _search(miss: Callable[[float], float], start: float, valid: tuple[float, float], close: float) -> None:
    """Try values until one misses by less than `close`, or none does: secant steps, then Brent's method.

    It steps back from a value with no solution, and never leaves `valid`.
    """
    low, high = valid
    size = abs(start) or min(1.0, high - low)
    best, trial = start, start + 0.05 * size * (1 if start + 0.05 * size <= high else -1)
    for attempt in range(_MOST_TRIALS):
        if abs(miss(best)) <= close or abs(trial - best) < 1e-6 * size:
            return
        try:
            slope = (miss(trial) - miss(best)) / (trial - best)
        except NoSolution:
            low, high = (low, trial) if trial > best else (trial, high)
            trial = (trial + best) / 2 if attempt else float(np.clip(2 * best - trial, low, high))
            continue
        if miss(trial) * miss(best) < 0:
            brentq(lambda x: miss(x) * (abs(miss(x)) > close), best, trial, xtol=1e-12 * size, disp=False)
            return
        reach = 4 * max(abs(trial - best), 0.25 * size)
        best = trial if abs(miss(trial)) <= abs(miss(best)) else best
        # A little past the secant's answer, so that the next trial brackets the root.
        step = np.clip(-1.05 * miss(best) / slope, -reach, reach) if slope else -reach
        trial = float(np.clip(best + step, low, high))


def calibrate(
    case: Case | str | Path,
    adjust: str,
    output: str,
    measured: Any,
    *,
    optimize: bool = True,
    recorder: str | Path | None = None,
    progress: Progress | None = None,
    announce: Progress | None = None,
) -> Result:
    """The case's result with the input `adjust` set so that `output` equals `measured`.

    A case that optimises is optimised at every trial, unless `optimize` is false. `announce` gets the untuned
    prediction as soon as it is known. If no value will do, the result is the nearest, and it has failed.
    """
    case = case if isinstance(case, Case) else load_case(case)
    with threadpool_limits(1):
        case = with_own_values(case, [adjust])
        trials = _Trials(case, adjust, output, measured, optimize)
        start, target, unit = trials.start, trials.target, trials.output.unit
        try:
            untuned = trials(start) + target
        except NoSolution:
            return solve(case, optimize=optimize, recorder=recorder)
        off = f", {untuned / target - 1:+.1%} off" if target else ", against"
        prediction = f"Untuned prediction: {trials.describe(start)}{off} the measured {show(target, unit)}."
        if announce:
            announce(prediction)
        trials.progress, close = progress, TOLERANCE * (abs(target) or abs(untuned))
        with suppress(NoSolution):  # A gap within the bracket: the nearest trial is reported as a failure.
            _search(trials, start, trials.range, close)
    value = min(trials.misses, key=lambda one: abs(trials.misses[one]))
    if len(trials.misses) > 1 and np.ptp(list(trials.misses.values())) <= 1e-4 * close < abs(trials(value)):
        raise InputError(f"{output} does not depend on {adjust} in this case. Adjust another input.")
    result = solve(case.with_values(trials.setting(value)), optimize=optimize, recorder=recorder)
    _label(result, trials, value, untuned, prediction)
    if result.solved and abs(result.values.get(output, np.inf) - target) > 10 * close:
        result.status = "failed"
        result.message = (
            f"No value of {adjust} was found that gives {output} = {show(target, unit)}. "
            f"At the nearest, {trials.describe(value)}."
        )
        result.notes[1:2] = []
    return result


def _label(result: Result, trials: _Trials, value: float, untuned: float, prediction: str) -> None:
    adjusted, output, start = trials.input, trials.output, trials.start
    result.title = f"Calibration: {result.title or result.case}"
    result.run["calibration"] = {"adjust": adjusted.name, "output": output.name}
    result.highlights = list(dict.fromkeys([adjusted.name, output.name, *result.highlights]))
    mean = "the mean of " if adjusted.shape else ""
    result.notes[:0] = [
        prediction,
        f"This is a calibration, not a prediction: {mean}{adjusted.name} was set to "
        f"{show(value, adjusted.unit, 5)} so that {output.name} matches. "
        "That input now takes up every error of the model.",
    ]
    if start and abs(value / start - 1) > LARGE_CHANGE:
        result.warnings.append(
            f"The calibration moved {adjusted.name} by {value / start - 1:+.0%}. Check the other inputs."
        )
    single = adjusted.but(default=0.0)
    result.add(
        Reading(variable.but(name=f"calibration:{name}", description=f"{variable.name}, {words}"), number)
        for name, variable, words, number in (
            ("untuned_input", single, "before the calibration", start),
            ("untuned_output", output, "as predicted before the calibration", untuned),
            ("input", single, "as calibrated", value),
            ("measured", output, "as measured", trials.target),
        )
    )
    rows = [
        [adjusted.name, start, None, value, label(adjusted.unit)],
        [output.name, untuned, trials.target, result.values.get(output.name), label(output.unit)],
    ]
    columns = [Axis(name) for name in ("Quantity", "Untuned", "Measured", "Calibrated", "Unit")]
    result.tables.insert(0, Table("Calibration", columns, rows))
