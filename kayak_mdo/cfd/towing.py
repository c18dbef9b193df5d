"""Carry out runs, each in its own folder, unless that folder already holds its outcome."""

import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import locket

from kayak_mdo.cfd.foam.openfoam import Diverged, OpenFoam, SolverFailed
from kayak_mdo.cfd.foam.repair import require_sound
from kayak_mdo.cfd.methods.double_body import tow_double_body
from kayak_mdo.cfd.methods.free_surface import tow_free_surface
from kayak_mdo.cfd.methods.rigid_body import tow_rigid_body
from kayak_mdo.cfd.runs import DOUBLE_BODY, FREE_SURFACE, RIGID_BODY, Outcome, Run, read_json
from kayak_mdo.study.parallel.executor import Executor

_METHODS = {FREE_SURFACE: tow_free_surface, DOUBLE_BODY: tow_double_body, RIGID_BODY: tow_rigid_body}
_EFFORTS = {FREE_SURFACE: 12.0, DOUBLE_BODY: 1.0, RIGID_BODY: 24.0}
"""Rough ratios of the time that each takes, for the progress line."""
_REPORT_SECONDS = 2.0


def tow(run: Run, cases: Path) -> Outcome:
    """A program that fails or is killed may do better next time, so only the flow's own verdict is kept."""
    case = cases / run.name
    if outcome := Outcome.load(case):
        return outcome
    foam = OpenFoam.chosen()
    if run.method != DOUBLE_BODY:
        require_sound(foam)
    case.mkdir(parents=True, exist_ok=True)
    with locket.lock_file(case / "lock"):
        try:
            outcome = Outcome.load(case) or _METHODS[run.method](foam, run, case)
        except Diverged as error:
            outcome = Outcome(str(error), history=(read_json(case / "state.json") or {}).get("history", {}))
        except SolverFailed as error:
            return Outcome(str(error), final=False)
        outcome.save(case)
    return outcome


def tow_all(
    runs: Sequence[Run], cases: Path, executor: Executor, progress: Callable[[str], None]
) -> list[Outcome]:
    """Each run's outcome. A worker keeps its case on its own disk, and the outcome is kept here too."""
    found = {run.name: outcome for run in runs if (outcome := Outcome.load(cases / run.name))}
    waiting = list({run.name: run for run in runs if run.name not in found}.values())
    items = [(run, str(cases.resolve())) for run in waiting]
    with _reporting(waiting, cases, found, progress):
        for index, outcome in executor.map(_task, None, items, _lost):
            found[waiting[index].name] = outcome
            if outcome.final:
                outcome.save(cases / waiting[index].name)
    return [found[run.name] for run in runs]


def _task(_: object, item: tuple[Run, str]) -> Outcome:
    return tow(item[0], Path(item[1]))


def _lost(_: object) -> Outcome:
    return Outcome("it ended every worker that tried it", final=False)


@contextmanager
def _reporting(
    runs: Sequence[Run], cases: Path, found: dict[str, Outcome], progress: Callable[[str], None]
) -> Iterator[None]:
    """Meanwhile, say how far the runs have come. The time left assumes the pace so far, and usual lengths."""
    efforts = [_EFFORTS[run.method] * run.fineness**4 * (1 + run.both_sides) for run in runs]

    def share_done() -> float:
        shares = [
            1.0 if run.name in found else read_json(cases / run.name / "progress.json") or 0.0 for run in runs
        ]
        return sum(share * effort for share, effort in zip(shares, efforts, strict=True)) / (
            sum(efforts) or 1.0
        )

    def report() -> None:
        began, first, said = time.monotonic(), share_done(), ""
        while not ended.wait(_REPORT_SECONDS):
            share = share_done()
            line = f"{sum(run.name in found for run in runs)} of {len(runs)} runs done, {share:.0%}"
            if line != said:
                said, gained = line, share - first
                left = (time.monotonic() - began) * (1 - share) / gained if gained > 0.01 else None
                progress(line if left is None else f"{line}, about {_duration(left)} left")

    ended, reporter = threading.Event(), threading.Thread(target=report, daemon=True)
    reporter.start()
    try:
        yield
    finally:
        ended.set()
        reporter.join()


def _duration(seconds: float) -> str:
    return f"{5 * max(round(seconds / 5), 1)} s" if seconds < 90 else f"{round(seconds / 60)} min"
