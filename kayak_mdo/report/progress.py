"""The course of one or several optimisations, as charts."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import takewhile

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.core.errors import InputError
from kayak_mdo.core.exhibits import Axis, Chart, Series
from kayak_mdo.report.text.measures import METRIC
from kayak_mdo.study.history import History, Trace
from kayak_mdo.study.result import RECORDER_FILE

FEASIBLE = 1e-9
"""A logarithmic axis has no zero, so smaller violations are drawn here."""
_MOST_NAMED = 16
_EVALUATION = Axis("Evaluation")


@dataclass
class HistoryChart(Chart):
    """A chart over evaluations. Those that `failed` have no value, and are marked along the foot."""

    failed: Sequence[int] = field(default_factory=list)
    logarithmic: bool = False


def history_charts(histories: Sequence[History]) -> list[HistoryChart]:
    """Objectives, the variables of each run, and constraint violation. Runs share a chart where they can."""
    runs = dict(zip(_labels(histories), histories, strict=True))
    charts = _objectives(runs)
    for name, history in runs.items():
        ending = f": {name}" if len(runs) > 1 else ""
        if history.variables:
            charts.append(_variables(f"Design variables{ending}", history.variables, history))
        if history.outputs:
            charts.append(_variables(f"Outputs{ending}", history.outputs, history))
    if constrained := {name: history for name, history in runs.items() if history.constraints}:
        charts.append(_violations(constrained))
    return charts


def shown_charts(histories: Sequence[History]) -> list[HistoryChart]:
    """A chart for each variable that was asked for by name, in its own unit and with its limits."""
    labels, charts = _labels(histories) if len(histories) > 1 else [""], []
    for traces in zip(*(history.shown for history in histories), strict=True):
        first = traces[0]
        if any(trace.unit != first.unit for trace in traces):
            raise InputError(
                f"The runs record {first.name} in different units, so they cannot share a chart."
            )
        series = [
            _series(name, history, trace.values)
            for name, history, trace in zip(labels, histories, traces, strict=True)
        ]
        ends = np.unique([end for trace in traces for end in (*trace.lower, *trace.upper)])
        span = [1, max(map(len, histories))]
        series += [Series("Limit", span, [end, end], "dashed") for end in ends[np.isfinite(ends)][:2]]
        axis, failed = Axis(first.name, first.unit), _failures(histories)
        charts.append(HistoryChart(first.name, first.name, _EVALUATION, axis, series, failed=failed))
    return charts


def _labels(histories: Sequence[History]) -> list[str]:
    """What tells the files apart: their paths, less what they all share."""
    paths = [h.path.resolve().parent if h.path.name == RECORDER_FILE else h.path.resolve() for h in histories]
    levels = zip(*(path.parent.parts for path in paths), strict=False)
    shared = len(list(takewhile(lambda names: len(set(names)) == 1, levels)))
    labels = ["/".join(path.parts[shared:]) for path in paths]
    return [f"{name} ({index + 1})" if labels.count(name) > 1 else name for index, name in enumerate(labels)]


def _counts(history: History) -> Array:
    return np.arange(1.0, len(history) + 1)


def _failures(histories: Sequence[History]) -> list[int]:
    return sorted({int(count) for history in histories for count in _counts(history)[history.failed]})


def _series(name: str, history: History, values: Array, points: bool = True) -> Series:
    """All the columns of `values` as one broken line, which steps over failed evaluations."""
    x, y = _counts(history)[~history.failed], values.reshape(len(history), -1)[~history.failed]
    broken = np.vstack([y, np.full(y.shape[1], np.nan)]).T.ravel()[:-1]
    dotted = len(x) == 1 or (points and len(x) <= 150)
    return Series(
        name, np.tile(np.append(x, np.nan), y.shape[1])[:-1], broken, "line and points" if dotted else "line"
    )


def _objectives(runs: dict[str, History]) -> list[HistoryChart]:
    groups: dict[tuple[str, str | None], dict[str, Trace]] = {}
    for name, history in runs.items():
        for trace in history.objectives:
            groups.setdefault((trace.name, trace.unit), {})[name] = trace
    charts = []
    for (objective, unit), traces in groups.items():
        senses = {"maximised" if (trace.scaler < 0).all() else "minimised" for trace in traces.values()}
        series = [
            _series(name if len(runs) > 1 else "", runs[name], one.values) for name, one in traces.items()
        ]
        title = f"Objective, {' or '.join(sorted(senses))}"
        failed = _failures([runs[name] for name in traces])
        charts.append(
            HistoryChart("objective", title, _EVALUATION, Axis(objective, unit), series, failed=failed)
        )
    return charts


def _variables(title: str, traces: list[Trace], history: History) -> HistoryChart:
    bounded = all(np.isfinite(trace.upper - trace.lower).all() for trace in traces)
    shares = {trace.name: _share(trace) for trace in traces}
    travel = {name: np.nansum(np.abs(np.diff(share, axis=0))) for name, share in shares.items()}
    named = sorted(travel, key=lambda name: -travel[name])[: _MOST_NAMED - (len(traces) > _MOST_NAMED)]
    series = []
    for trace in traces:
        if trace.name in named:
            good = trace.values[~history.failed]
            last = f" = {METRIC.quantity(good[-1], trace.unit, 3)}" if len(good) else ""
            series.append(_series(trace.name + last, history, shares[trace.name], points=False))
    if others := [share for name, share in shares.items() if name not in named]:
        series.append(_series(f"{len(others)} others", history, np.hstack(others), points=False))
    axis = Axis("Lower bound (0) to upper (1)" if bounded else "Least (0) to greatest (1)")
    note = "" if bounded else "A variable runs between its bounds, or over its own range where it has none."
    return HistoryChart("variables", title, _EVALUATION, axis, series, note, failed=_failures([history]))


def _share(trace: Trace) -> Array:
    """Each entry's place between its bounds, or within the values that the variable took."""
    seen = trace.values[np.isfinite(trace.values)]
    least, greatest = (seen.min(), seen.max()) if seen.size else (0.0, 0.0)
    low = np.where(np.isfinite(trace.lower), trace.lower, least)
    span = np.where(np.isfinite(trace.upper), trace.upper, greatest) - low
    return np.where(span > 0, (trace.values - low) / np.where(span > 0, span, 1.0), 0.5)


def _violations(runs: dict[str, History]) -> HistoryChart:
    series = []
    for name, history in runs.items():
        worst = np.max([trace.violation for trace in history.constraints], axis=0)
        series.append(_series(name if len(runs) > 1 else "", history, np.maximum(worst, FEASIBLE)))
    return HistoryChart(
        "violation",
        "Largest constraint violation",
        _EVALUATION,
        Axis("In the optimiser's scale"),
        series,
        f"A design that meets every limit is drawn at {FEASIBLE:g}.",
        failed=_failures(list(runs.values())),
        logarithmic=True,
    )
