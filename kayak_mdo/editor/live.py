"""The design on the page as a `Study`, which is built again only when an edit needs that."""

import io
from collections.abc import Callable, Mapping
from contextlib import redirect_stderr, suppress
from pathlib import Path
from typing import Any

import numpy as np

from kayak_mdo.core.component import NoSolution
from kayak_mdo.core.drag import CALIBRATED, FAST_MODELS, PANEL
from kayak_mdo.core.errors import InputError
from kayak_mdo.core.exhibits import Reading
from kayak_mdo.core.variable import Variable
from kayak_mdo.designs.design import ENDS, Design, case_of, shipped_case
from kayak_mdo.editor.checks import LiveStudy
from kayak_mdo.editor.controls import Control, Scale, controls_of, own_names, values_of
from kayak_mdo.editor.goals import goals_of, limitable
from kayak_mdo.editor.handles import Handle, find_handles
from kayak_mdo.editor.workspace import Step
from kayak_mdo.hull.layout import USE
from kayak_mdo.report.text.measures import Measures
from kayak_mdo.study.case import GOALS, Case
from kayak_mdo.study.loading import case_options
from kayak_mdo.study.methods.conflict import name_conflict
from kayak_mdo.study.optimum import optimum
from kayak_mdo.study.result import Result
from kayak_mdo.study.study import Study
from kayak_mdo.study.verdict import judge

_OUTCOME = ("status", "message", "objective", "design_variables", "constraints")
"""The fields of an optimiser's result that an evaluation of the same design does not give."""
_SMALL_FIGURE = 0.1
"""Stands in, for the choice of a unit, for a figure that is zero or has not been worked out."""


class Cases:
    """Makes a design's case. `own` is the one case file, named on the command line, that may be run."""

    def __init__(self, folder: Path, own: Path | None = None) -> None:
        self.folder, self.own = folder, own

    def is_own(self, design: Design) -> bool:
        return self.own is not None and design.case == self.own.name

    def options(self, design: Design) -> dict[str, tuple[Any, tuple[Any, ...]]]:
        return case_options(self.own if self.own and self.is_own(design) else shipped_case(design.case))

    def case(self, design: Design) -> Case:
        with redirect_stderr(io.StringIO()):  # What a hull changes in the case is among the notes too.
            case = case_of(design, self.folder, self.own if self.is_own(design) else None)
        # A move must answer at once, which the panel method cannot.
        return case.with_values({"drag": CALIBRATED}) if case.drag == PANEL else case


class Panel:
    """What stays the same while a design is edited: its case's options, controls and handles."""

    def __init__(self, design: Design, cases: Cases, edited: LiveStudy) -> None:
        self.options = cases.options(design)
        if edited.case.drag:
            self.options["drag"] = edited.case.drag, FAST_MODELS
        self._bare = self._without_edits(design)
        study: Study = edited
        if self._bare != design.but(name="", locked=()):
            # Controls come from the case as it ships, so that they keep their order and their ranges.
            with suppress(InputError):
                study = evaluated(Study(cases.case(self._bare).without_search()))
        self.controls: dict[str, Control] = controls_of(study)
        # A limit of zero has no size of its own, by which to choose its unit.
        self.limit_sizes = {
            name: max((np.abs(end).max() for end in ends if np.isfinite(end).all()), default=0.0)
            or np.abs(study.values[name]).max()
            for name, ends in study.limits.items()
        }
        self.goals = goals_of(study)
        self.slow = edited.slow_systems()
        self.own_outputs = [name for name in own_names(study) if name in study.catalogue.outputs]
        source: Any = getattr(study.case.model, "hull", None)
        self.source = source.with_topsides(deck=True) if hasattr(source, "with_topsides") else source
        self.handles: list[Handle] = find_handles(self.source, values_of(study), self.controls)

    def _without_edits(self, design: Design) -> Design:
        chosen = {name: value for name, value in design.settings.items() if name in self.options}
        return design.but(settings=chosen, name="", locked=())

    def suits(self, design: Design) -> bool:
        return self._without_edits(design) == self._bare


class Live:
    """An evaluated design. `change` moves it to another, or raises `InputError` and stays as it was."""

    def __init__(self, design: Design, cases: Cases) -> None:
        self.cases = cases
        self._build(design, None)

    def _build(self, design: Design, panel: Panel | None) -> None:
        # A lock concerns only the optimiser. Without it, the study keeps the bounds that a slider spans.
        case = self.cases.case(design.but(locked=()))
        study = LiveStudy(case.without_search())
        evaluated(study)
        panel = panel if panel and panel.suits(design) else Panel(design, self.cases, study)
        study.muted = panel.slow
        self.result, self.panel = judge(study), panel
        self.design, self.study, self._inputs = design, study, dict(study.start)
        self.varied = frozenset(case.adapted().vary)
        self.limitable = limitable(study)

    def change(self, design: Design) -> None:
        changed = self._plain_changes(design)
        if changed is None:
            self._build(design, self.panel)
            return
        if not changed:
            self.design = design
            return
        inputs, self.study.muted = self._inputs | changed, self.panel.slow
        try:
            self.result = judge(evaluated(self.study, inputs))
        except Exception:
            self.restore()
            raise
        self.design, self._inputs = design, inputs

    @property
    def unchecked(self) -> bool:
        return bool(self.study.muted)

    def finish_checks(self) -> None:
        """Judge the design by its slow checks too, and note what they measured."""
        if self.unchecked:
            self.study.muted = frozenset()
            self.result = judge(self.study)
            measured = self.study.review("exhibits", self.panel.slow)
            self.result.add(one for one in measured if isinstance(one, Reading))

    def reviewed(self) -> Result:
        """A new result, with the verdicts, three speeds, charts and hull. It is too slow for a move."""
        result = judge(self.study)
        result.run["drag"] = self.study.case.drag
        if result.solved:
            result.add([*self.study.review("exhibits"), *self.study.review("attachments")])
        return result

    @property
    def only_chooses(self) -> bool:
        """Whether the case has no shape to find, and at most picks from lists. Its tables are its answer."""
        return len(self.study.whole) == len(self.study.bounds)

    def limit_size(self, name: str) -> float:
        return float(self.panel.limit_sizes.get(name) or self.study.scales[name])

    def limit_scale(self, name: str, measures: Measures) -> Scale:
        """For a limit that the design has, or one that could be added."""
        if name in self.study.limits:
            return Scale.of(self.study.catalogue[name], self.limit_size(name), measures)
        if name in self.panel.controls:
            return self.panel.controls[name].scale(measures)
        return Scale.of(self.limitable[name], abs(self.result.values.get(name) or _SMALL_FIGURE), measures)

    def restore(self) -> None:
        """Put the model back at this design, after something else has run it."""
        self.study.evaluate(self._inputs)

    def _plain_changes(self, design: Design) -> dict[str, Any] | None:
        """The inputs' new values, if the design differs in nothing that the study was built on.

        A model may wire itself by which names are given, and a hull brings its seat unless that is set. So
        the first setting of a name can count.
        """
        old, new, case = self.design.settings, design.settings, self.study.case
        if (design.case, design.hull) != (self.design.case, self.design.hull) or old.keys() - new.keys():
            return None
        names = [name for name in new if name not in old or new[name] != old[name]]
        stated = old.keys() if design.hull else {*case.given, *case.vary}
        if {USE.name, *GOALS}.intersection(names):  # These bring other limits, or another objective.
            return None
        if any(name in self.panel.options or name.endswith(ENDS) or name not in stated for name in names):
            return None
        return {name: self.study.catalogue.input(name).parse(new[name]) for name in names}


def evaluated(study: Study, inputs: Mapping[str, Any] | None = None) -> Study:
    try:
        study.evaluate(inputs)
    except NoSolution as error:
        raise InputError(error.reason) from None
    return study


def exact_setting(variable: Variable, value: Any) -> Any:
    """A value as a setting that reads back to the last digit."""
    if variable.shape:
        return np.ravel(value).tolist()
    if variable.choices:
        return variable.word(value)
    return f"{float(value)!r} {variable.unit}" if variable.unit else float(value)


def optimised(design: Design, cases: Cases, watch: Callable[[LiveStudy], None], seen: float | None) -> Step:
    """Optimise from a design. `watch` sees each trial that has a solution, and stops by `KeyboardInterrupt`.

    A stopped search gives its last trial, which is no optimum. `seen` is the objective as the page showed it.
    """
    study = LiveStudy(cases.case(design))
    if not (study.case.objective and study.bounds):
        raise InputError("Everything is locked, so the optimiser has nothing to change.")
    if study.case.objective in study.catalogue.inputs:
        raise InputError(f"You have set {study.case.objective} yourself. Reset it, or choose another goal.")
    latest = study.design
    # Every choice is tried, so a choice has no start. In a design that is run, its setting would hold it.
    start = design.but(
        settings={name: value for name, value in design.settings.items() if name not in study.whole}
    )

    def progress(_: str) -> None:
        if not study.problem.driver.failure:
            latest.update(study.design)
        watch(study)

    try:
        result = optimum(study, study.case.driver, progress=progress, attachments=False)
    except KeyboardInterrupt:
        outcome: dict[str, Any] = {"stopped": True}
    else:
        if not result.design_variables:
            raise InputError(result.message)
        latest = {name: result[name] for name in result.design_variables}
        name_conflict(study, result)
        outcome = {name: getattr(result, name) for name in _OUTCOME}
        # The search may have begun elsewhere: within its bounds, or at another stroke.
        outcome["objective"] = result.objective and {**result.objective, "start": seen}
    settings = {}
    for name, value in latest.items():
        # Scaling there and back can leave a value a rounding error outside its bounds.
        settings[name] = exact_setting(study.catalogue[name], np.clip(value, *study.bounds[name]))
    return Step(design.with_settings(settings), start, outcome)
