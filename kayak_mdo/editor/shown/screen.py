"""What is sent to the page, and when. An edit's figures go first; the slower pictures follow."""

import math
import re
import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeAlias

from kayak_mdo.analysis.confirming import Confirmation
from kayak_mdo.core.drag import CALIBRATED
from kayak_mdo.core.errors import InputError
from kayak_mdo.designs.design import Design
from kayak_mdo.editor import downloads
from kayak_mdo.editor.checks import LiveStudy
from kayak_mdo.editor.inbox import Inbox
from kayak_mdo.editor.live import Cases, Live
from kayak_mdo.editor.person import Person
from kayak_mdo.editor.shown import answer, figures, pictures
from kayak_mdo.editor.shown.pins import Pinned, comparison
from kayak_mdo.editor.shown.wording import in_words
from kayak_mdo.editor.workspace import Workspace
from kayak_mdo.report.text.measures import METRIC, SYSTEMS, Measures
from kayak_mdo.study.methods.likely import likely_ranges
from kayak_mdo.study.result import Result
from kayak_mdo.study.study import Study
from kayak_mdo.study.trial import before_each_trial
from kayak_mdo.study.user_code import blaming_user_code
from kayak_mdo.study.verdict import judge

Send: TypeAlias = Callable[[dict[str, Any]], None]
_PACE = {
    "drawing": (0.0, 0.06),
    "answer": (0.04, 0.25),
    "ranges": (0.08, math.inf),
    "tables": (0.0, math.inf),
}
"""For each part, in seconds: the pause in the edits that it waits for, and how stale it may grow."""
_MOST_ROWS, _MOST_LEADING_ROWS = 60, 5
_ADVICE = re.compile(r"The lightest|Lighter|Only if|Faster")
"""How the notes begin that say which motor to buy."""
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
        self._confirmed: tuple[Design, Confirmation] | None = None

    @property
    def measures(self) -> Measures:
        return SYSTEMS.get(self.workspace.units, METRIC)

    def _backed(self, live: Live) -> Measures:
        """The reader's units, with no more digits than a boat's model can back."""
        return replace(self.measures, rounded=live.study.case.drag == CALIBRATED)

    def forget(self) -> None:
        """The page has nothing yet, or has it in other units."""
        self._laid_out = ()

    def show(self, live: Live, request: Any = None) -> None:
        """Send the figures of the current design, in answer to a request, and owe its pictures."""
        workspace, measures, design = self.workspace, self._backed(live), live.design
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
                "canConfirm": live.result.solved and live.study.case.drag == CALIBRATED,
                "confirmed": self.confirms(live),
                "redo": workspace.place < len(workspace.steps) - 1,
                "verdict": answer.standing(live, workspace.step, measures),
                **figures.figures(live, live.result, measures),
            }
        )
        self._owed = {name: self._owed.get(name, time.monotonic()) for name in _PACE if name != "tables"}

    def owe_tables(self) -> None:
        """Some run the model many times, so they are sent only when a page asks."""
        self._owed["tables"] = time.monotonic()

    def catch_up(self, live: Live, inbox: Inbox) -> None:
        """Send what is owed, unless it is fresh enough and another edit is on its way.

        What runs the model many times gives way to any request, and begins again after it.
        """

        def give_way() -> None:
            if inbox.wait(0):
                raise KeyboardInterrupt

        for name, (pause, stalest) in _PACE.items():
            if name not in self._owed:
                continue
            began = time.monotonic()
            # However slow a model's charts are, they take no more than a fifth of the time of a drag.
            overdue = began - self._owed[name] > max(stalest, 4 * self._cost.get(name, 0.0))
            if overdue or not inbox.wait(pause):
                owed, began = self._owed.pop(name), time.monotonic()
                try:
                    with before_each_trial(give_way if stalest == math.inf else lambda: None):
                        getattr(self, f"_{name}")(live)
                except KeyboardInterrupt:
                    self._owed[name] = owed
                    return
                self._cost[name] = time.monotonic() - began

    def show_trial(self, live: Live, study: LiveStudy) -> None:
        """Send the design that the optimiser has just tried."""
        driver = study.problem.driver
        if not driver.failure and time.monotonic() - self._last_trial > _TRIAL_SECONDS:
            study.muted = live.panel.slow
            numbers = figures.figures(live, judge(study), self._backed(live))
            study.muted = frozenset()
            self.send({"type": "trial", "count": driver.evaluations, **numbers})
            self._drawing(live, study)
            self._last_trial = time.monotonic()

    def _drawing(self, live: Live, trial: Study | None = None) -> None:
        study = trial or live.study
        afloat = pictures.afloat_in(study)
        boat = afloat and pictures.drawing(afloat, self.measures, live.panel.handles, study.values)
        self.send({"type": "drawing", "boat": boat})

    def _answer(self, live: Live) -> None:
        result, person = live.reviewed(), Person.remembered(self.workspace.answers)
        self.send({"type": "answer", **answer.answer(result, person, self._backed(live))})
        charts = pictures.charts(result.charts, self.measures)
        rows = comparison(live, list(self._pinned.values()), self._backed(live))
        self.send({"type": "charts", "charts": charts, "comparison": rows})

    def _ranges(self, live: Live) -> None:
        result = self._result(live)
        if result.solved:
            result.add(live.study.review("readings"))
            result.add(likely_ranges(live.study, result))
        ranges = {name: figures.likely_text(result, name, self._backed(live)) for name in result.ranges}
        self.send({"type": "ranges", "ranges": ranges})

    def _tables(self, live: Live) -> None:
        """The notes and tables of the case, then of the model. Some run the model many times."""
        result, measures = replace(self._result(live), warnings=[]), self._backed(live)
        of_the_model = general = 0
        try:
            if result.solved:
                result.add(live.study.review("exhibits"))
                of_the_model, general = len(result.tables), len(result.notes)
                with blaming_user_code():
                    for exhibits in live.study.case.exhibits:
                        result.add(exhibits(result))
        finally:
            live.restore()
        leading, others = result.tables[of_the_model:], result.tables[:of_the_model]
        advice = [result.headline, *(note for note in result.notes[general:] if _ADVICE.match(note))]
        notes = dict.fromkeys((*result.warnings, *result.notes))
        self.send(
            {
                "type": "tables",
                "advice": [in_words(text, result, measures) for text in advice if text],
                "leading": [pictures.table(one, result, measures, _MOST_LEADING_ROWS) for one in leading],
                "tables": [pictures.table(one, result, measures, _MOST_ROWS) for one in (*leading, *others)],
                "notes": [in_words(text, result, measures) for text in notes],
            }
        )

    def _result(self, live: Live) -> Result:
        """A new result of the current design, with what the optimiser said of it."""
        assert self.workspace.step
        return self.workspace.step.applied_to(judge(live.study))

    def confirms(self, live: Live) -> bool:
        """Whether the last tow was of this design. A name or a lock changes no figure."""
        towed = self._confirmed and self._confirmed[0]
        return bool(towed and towed.but(name=live.design.name, locked=live.design.locked) == live.design)

    def show_confirmation(self, live: Live, found: tuple[Design, Confirmation] | None = None) -> None:
        """What the panel method `found` of a design, or last found, unless that has moved since."""
        self._confirmed = found or self._confirmed
        if self._confirmed and self.confirms(live) and (afloat := pictures.afloat_in(live.study)):
            one = self._confirmed[1]
            waves = one.tow and pictures.waves(one.tow, afloat.hull, self.measures)
            words = in_words(one.words, live.result, self._backed(live))
            self.send({"type": "confirmation", "words": words, "agrees": one.agrees, "waves": waves})

    def show_pins(self) -> None:
        known, self._pinned = self._pinned, {}
        for step in self.workspace.pins:
            try:
                self._pinned[step.text] = known.get(step.text) or Pinned.of(step.design, self.cases)
            except InputError:  # It may need a case file that this editor was not given.
                self._pinned[step.text] = Pinned.missing(step.design)
        overlays = [pin.overlay(self.measures) for pin in self._pinned.values()]
        self.send({"type": "pins", "pins": overlays})
