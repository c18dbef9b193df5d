"""Pinned designs, set beside the one on the page."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from kayak_mdo.designs.design import Design
from kayak_mdo.editor.live import Cases, Live, evaluated
from kayak_mdo.editor.shown import pictures
from kayak_mdo.editor.shown.figures import figure_names, figure_text, title_of
from kayak_mdo.report.lines import Afloat
from kayak_mdo.report.text.findings import is_broken
from kayak_mdo.report.text.measures import Measures
from kayak_mdo.study.result import Result
from kayak_mdo.study.study import Study
from kayak_mdo.study.verdict import judge

_MOST_FIGURES, _MOST_INPUTS = 8, 24


@dataclass(frozen=True)
class Pinned:
    """A design's figures and hull, without its model."""

    name: str
    result: Result
    afloat: Afloat | None

    @classmethod
    def of(cls, design: Design, cases: Cases) -> "Pinned":
        study = evaluated(Study(cases.case(design.but(locked=())).without_search()))
        result = replace(judge(study), problem=None)
        afloat = pictures.afloat_in(study)
        result.add(study.review("exhibits") if result.solved else ())
        return cls(design.name, result, afloat)

    @classmethod
    def missing(cls, design: Design) -> "Pinned":
        """A design that cannot be worked out here."""
        return cls(design.name, Result(design.case, "failed"), None)

    def overlay(self, measures: Measures) -> dict[str, Any]:
        """What the page draws of it, over the lines and the charts."""
        views = pictures.drawing(self.afloat, measures)["views"] if self.afloat else []
        charts = pictures.charts(self.result.charts, measures)
        return {"name": self.name, "outlines": [view["outline"] for view in views], "charts": charts}


def comparison(live: Live, pinned: Sequence[Pinned], measures: Measures) -> list[list[str]]:
    """Rows of a title, the current design's value and each pin's: the main figures, then what differs."""
    if not pinned:
        return []
    results = [live.result, *(pin.result for pin in pinned)]

    def row(name: str) -> list[str]:
        return [title_of(live, name), *(figure_text(live, result, name, measures) for result in results)]

    figures = figure_names(live, live.result)[:_MOST_FIGURES]
    inputs = [row(key) for key in live.panel.controls if key in live.result.inputs and key not in figures]
    differing = [cells for cells in inputs if len(set(cells[1:])) > 1]
    return [["Limits", *map(_standing, results)], *map(row, figures), *differing[:_MOST_INPUTS]]


def _standing(result: Result) -> str:
    broken = sum(map(is_broken, result.constraints.values()))
    return "no answer" if not result.solved else f"{broken} broken" if broken else "all met"
