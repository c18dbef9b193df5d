"""Write a result's figures and its page into its folder."""

import re
from dataclasses import replace
from pathlib import Path

from kayak_mdo.core.errors import InputError
from kayak_mdo.core.exhibits import Chart
from kayak_mdo.report.images.converting import converted_chart
from kayak_mdo.report.images.figures import save_charts, save_lines
from kayak_mdo.report.lines import attached_hull, changed_start, lines_plan
from kayak_mdo.report.progress import HistoryChart, history_charts
from kayak_mdo.report.style import is_categorical
from kayak_mdo.report.text.findings import measures_of
from kayak_mdo.report.text.measures import numbers
from kayak_mdo.report.web.page import render_page
from kayak_mdo.study.history import read_history
from kayak_mdo.study.result import RECORDER_FILE, Result


def write_report(result: Result, folder: str | Path, *, n2: bool = False) -> list[Path]:
    """Write `report.html`, and as they apply `history.png`, `lines.png` and a figure for each chart.

    With `n2`, also OpenMDAO's diagram of the model, which needs a result that was just solved. Returns the
    files.
    """
    folder = Path(folder)
    written: list[Path] = []

    def new(name: str, ending: str = ".png") -> Path:
        written.append(_unused(folder, name, ending, written))
        return written[-1]

    folder.mkdir(parents=True, exist_ok=True)
    if flaws := [flaw for chart in result.charts if (flaw := _flaw(chart))]:
        result.warnings += [flaw for flaw in flaws if flaw not in result.warnings]
        result = replace(result, charts=[chart for chart in result.charts if not _flaw(chart)])
    caveat = "" if result.solved else f"Not an answer ({result.status}): "
    measures = measures_of(result)
    if history := _history(folder):
        save_charts([converted_chart(chart, measures) for chart in history], new("history"), caveat)
    if afloat := attached_hull(result):
        title = caveat + (afloat.hull.name or measures.text(result.title or result.case))
        save_lines(lines_plan(afloat, changed_start(result)), title, new("lines"), measures)
    for chart in result.charts:
        save_charts([converted_chart(chart, measures)], new(chart.name), caveat)
    diagram = new("n2", ".html") if n2 and result.problem is not None else None
    if diagram:
        _save_diagram(result, diagram)
    new("report", ".html").write_bytes(render_page(result, history, diagram=diagram.name if diagram else ""))
    return written


def _flaw(chart: Chart) -> str:
    """Why a user's chart cannot be drawn. That must not cost them the rest of the report."""
    try:
        named = is_categorical(chart.series)
        if all(len(one.x) == len(one.y) == numbers(one.y).size for one in chart.series) and all(
            named or numbers(one.x).size == len(one.x) for one in chart.series
        ):
            return ""
    except (TypeError, ValueError):
        pass
    return f"The chart '{chart.name}' is not drawn: each series needs two flat lists of one length, x and y."


def _save_diagram(result: Result, path: Path) -> None:
    from openmdao.api import n2

    n2(result.problem, outfile=str(path.resolve()), show_browser=False, display_in_notebook=False)


def _history(folder: Path) -> list[HistoryChart]:
    """Nothing where there is no course to show: no recorder file, or a single evaluation."""
    try:
        history = read_history(folder / RECORDER_FILE)
    except InputError:
        return []
    return history_charts([history]) if len(history) > 1 else []


def _unused(folder: Path, name: str, ending: str, taken: list[Path]) -> Path:
    """A file inside the folder, whatever a chart is called, that no other figure has taken."""
    stem = re.sub(r"[^\w-]+", "_", name).strip("_")[:60] or "chart"
    used = {path.name.lower() for path in taken}
    choices = (f"{stem}{f'_{count}' if count > 1 else ''}{ending}" for count in range(1, len(taken) + 2))
    return folder / next(choice for choice in choices if choice.lower() not in used)
