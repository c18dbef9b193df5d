"""What is sent to the page, and when. An edit's figures go first; the slower pictures follow."""

import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeAlias

from kayak_mdo.core.errors import InputError
from kayak_mdo.core.exhibits import Chart
from kayak_mdo.editor import downloads, figures, pictures
from kayak_mdo.editor.checks import LiveStudy
from kayak_mdo.editor.inbox import Inbox
from kayak_mdo.editor.live import Cases, Live
from kayak_mdo.editor.pins import Pinned, comparison
from kayak_mdo.editor.workspace import Workspace
from kayak_mdo.report.text.findings import three_speeds
from kayak_mdo.report.text.measures import METRIC, SYSTEMS, Measures
from kayak_mdo.study.methods.likely import likely_ranges
from kayak_mdo.study.result import Result
from kayak_mdo.study.study import Study
from kayak_mdo.study.user_code import blaming_user_code
from kayak_mdo.study.verdict import judge

Send: TypeAlias = Callable[[dict[str, Any]], None]
_PACE = {"drawing": (0.0, 0.06), "charts": (0.04, 0.25), "ranges": (0.08, 0.8)}
"""For each picture, in seconds: the pause in the edits that it waits for, and how stale it may grow."""
_MOST_ROWS, _MOST_LEADING_ROWS = 60, 6
_TRIAL_SECONDS = 0.04
"""The least time between two pictures of the optimiser's trials."""


class Screen:
    def __init__(self, workspace: Workspace, cases: Cases, send: Send) -> None:
        self.workspace, self.cases, self.send = workspace, cases, send
        self._laid_out: tuple[Any, ...] = ()
        self._pinned: dict[str, Pinned] = {}
        self._owed: dict[str, float] = {}
        self._cost: dict[str, float] = {}
        self._last_trial = 0.0

    @property
    def measures(self) -> Measures:
        return SYSTEMS.get(self.workspace.units, METRIC)

    def forget(self) -> None:
        """The page has nothing yet, or has it in other units."""
        self._laid_out = ()

    def show(self, live: Live, request: Any = None) -> None:
        """Send the figures of the current design, in answer to a request, and owe its pictures."""
        workspace, measures, design = self.workspace, self.measures, live.design
        assert workspace.step
        if self._laid_out != (live.study, measures):
            self._laid_out = live.study, measures
            offered = downloads.offered(live)
            self.send({"type": "layout", **figures.layout(live, measures), "downloads": offered})
        self.send(
            {
                "type": "figures",
                "request": request,
                "name": design.name,
                "locked": design.locked,
                "changed": list(design.settings),
                "undo": workspace.place > 0,
                "redo": workspace.place < len(workspace.steps) - 1,
                "verdict": figures.verdict(live, workspace.step, measures),
                **figures.figures(live, live.result, measures),
            }
        )
        self._owed = {name: self._owed.get(name, time.monotonic()) for name in _PACE}

    def catch_up(self, live: Live, inbox: Inbox) -> None:
        """Send the pictures that are owed, unless they are fresh enough and another edit is on its way."""
        for name, (pause, stalest) in _PACE.items():
            if name not in self._owed:
                continue
            began = time.monotonic()
            # However slow a model's charts are, they take no more than a fifth of the time of a drag.
            overdue = began - self._owed[name] > max(stalest, 4 * self._cost.get(name, 0.0))
            if overdue or not inbox.wait(pause):
                del self._owed[name]
                began = time.monotonic()
                {"drawing": self._drawing, "charts": self._charts, "ranges": self._ranges}[name](live)
                self._cost[name] = time.monotonic() - began

    def show_trial(self, live: Live, study: LiveStudy) -> None:
        """Send the design that the optimiser has just tried."""
        driver = study.problem.driver
        if not driver.failure and time.monotonic() - self._last_trial > _TRIAL_SECONDS:
            study.muted = live.panel.slow
            numbers = figures.figures(live, judge(study), self.measures)
            study.muted = frozenset()
            self.send({"type": "trial", "count": driver.evaluations, **numbers})
            self._drawing(live, study)
            self._last_trial = time.monotonic()

    def _drawing(self, live: Live, trial: Study | None = None) -> None:
        study = trial or live.study
        afloat = pictures.afloat_in(study)
        boat = afloat and pictures.drawing(afloat, self.measures, live.panel.handles, study.values)
        self.send({"type": "drawing", "boat": boat})

    def _charts(self, live: Live) -> None:
        exhibits = live.study.review("exhibits") if live.result.solved else []
        charts = pictures.charts((one for one in exhibits if isinstance(one, Chart)), self.measures)
        rows = comparison(live, list(self._pinned.values()), self.measures)
        self.send({"type": "charts", "charts": charts, "comparison": rows})

    def _ranges(self, live: Live) -> None:
        result = self._result(live)
        result.add(likely_ranges(live.study, result) if result.solved else ())
        ranges = {name: figures.likely_text(result, name, self.measures) for name in result.ranges}
        self.send({"type": "ranges", "ranges": ranges})

    def show_tables(self, live: Live) -> None:
        """The notes and tables of the case, then of the model. Some run the model many times."""
        result, measures = replace(self._result(live), warnings=[]), self.measures
        of_the_model = 0
        try:
            if result.solved:
                result.add(live.study.review("exhibits"))
                result.add(likely_ranges(live.study, result))
                of_the_model = len(result.tables)
                with blaming_user_code():
                    for exhibits in live.study.case.exhibits:
                        result.add(exhibits(result))
        finally:
            live.restore()
        leading, others = result.tables[of_the_model:], result.tables[:of_the_model]
        notes = dict.fromkeys((*result.warnings, *result.notes))
        self.send(
            {
                "type": "tables",
                "headline": f"{measures.text(result.headline)} {three_speeds(result, measures)}".strip(),
                "leading": [pictures.table(one, result, measures, _MOST_LEADING_ROWS) for one in leading],
                "tables": [pictures.table(one, result, measures, _MOST_ROWS) for one in (*leading, *others)],
                "notes": [figures.in_words(text, result, measures) for text in notes],
            }
        )

    def _result(self, live: Live) -> Result:
        """A new result of the current design, with what the optimiser said of it."""
        assert self.workspace.step
        return self.workspace.step.applied_to(judge(live.study))

    def show_pins(self) -> None:
        known, self._pinned = self._pinned, {}
        for step in self.workspace.pins:
            try:
                self._pinned[step.text] = known.get(step.text) or Pinned.of(step.design, self.cases)
            except InputError:  # It may need a case file that this editor was not given.
                self._pinned[step.text] = Pinned.missing(step.design)
        overlays = [pin.overlay(self.measures) for pin in self._pinned.values()]
        self.send({"type": "pins", "pins": overlays})
