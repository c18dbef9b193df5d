"""A result as one page that needs no network."""

import json
from collections.abc import Sequence
from functools import cache
from importlib.util import find_spec
from itertools import count
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from kayak_mdo.core.exhibits import Chart
from kayak_mdo.report.lines import attached_hull, changed_start, lines_plan
from kayak_mdo.report.text import findings, grids
from kayak_mdo.report.text.measures import printable
from kayak_mdo.report.web.plots import Plot, chart_plot, view_plots
from kayak_mdo.report.web.scenes import hull_scene
from kayak_mdo.report.web.wake import wave_scene
from kayak_mdo.study.result import Result

MOST_BYTES = 5_900_000
# Points in a chart and rows in a table, from the most generous allowance to the least.
_ALLOWANCES = ((8000, 400), (2500, 150), (800, 60), (200, 20))
_TEMPLATES = Path(__file__).with_name("templates")


def render_page(result: Result, history: Sequence[Chart] = (), *, diagram: str = "") -> bytes:
    """The page. `diagram` names the file beside it that holds the N2 diagram."""
    afloat = attached_hull(result)
    hulls = [one for one in (afloat, attached_hull(result, "outrigger")) if one]
    pictures = {
        "hull": afloat and hull_scene(hulls, result.values),
        "lines": view_plots(lines_plan(afloat, changed_start(result))) if afloat else [],
        "waves": wave_scene(result, hulls) if afloat and result.solved else None,
    }
    # A front is the point of the run that traced it.
    charts = sorted(result.charts, key=lambda chart: not chart.name.startswith("pareto"))
    for points, rows in _ALLOWANCES:
        text = _template().render(
            pictures,
            result=result,
            systems=findings.systems_for(result),
            charts=[chart_plot(chart, points) for chart in charts],
            history=[chart_plot(chart, points) for chart in history],
            most_rows=rows,
            diagram=diagram,
            serial=count(1),
            plotly=_plotly() if afloat or charts or history else "",
        )
        if len(page := text.encode(errors="replace")) <= MOST_BYTES:
            break
    return page


@cache
def _template() -> Any:
    environment = Environment(
        loader=FileSystemLoader(_TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals |= {"findings": findings, "grids": grids, "asset": _asset}
    environment.filters |= {"printable": printable, "spec": _spec}
    return environment.get_template("page.html")


def _asset(name: str) -> Markup:
    return Markup((_TEMPLATES / name).read_text(encoding="utf-8"))


def _plotly() -> Markup:
    """The library that the plotly package carries, found without importing that package."""
    package = find_spec("plotly")
    assert package and package.origin
    return Markup(
        (Path(package.origin).parent / "package_data" / "plotly.min.js").read_text(encoding="utf-8")
    )


def _spec(plot: Plot) -> Markup:
    """JSON that cannot end the script element that holds it."""
    return Markup(json.dumps(plot.spec, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c"))
