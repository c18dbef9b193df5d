"""Charts and lines plans as the page's plots.

A plot is Plotly's own JSON, written as plain dicts because its Python classes take longer to load than a
whole report may. Numbers stay metric, and each axis says how the page's script converts them.
"""

import html
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.core.exhibits import Axis, Chart, Series, Shading
from kayak_mdo.core.units import label
from kayak_mdo.report.lines import PENS, View
from kayak_mdo.report.progress import HistoryChart
from kayak_mdo.report.style import (
    ALARM,
    BLANK,
    aspect,
    caption,
    colours,
    is_categorical,
    shading_scale,
    wrapped,
)
from kayak_mdo.report.text.measures import SYSTEMS, compact, numbers, printable

_MARKS: dict[str, dict[str, Any]] = {
    "line": {"mode": "lines"},
    "dashed": {"mode": "lines"},
    "points": {"mode": "markers"},
    "line and points": {"mode": "lines+markers"},
    "stacked": {"mode": "none", "stackgroup": "parts"},
    "band": {"mode": "none", "fill": "toself", "opacity": 0.25, "hoverinfo": "skip"},
    "bars": {"type": "bar"},
}
_NOTE_LETTERS = 44
DRAWING = {axis: {"showgrid": False, "constrain": "domain"} for axis in ("xaxis", "yaxis")}
"""The layout of a picture whose frame keeps to its limits."""


@dataclass
class Key:
    """An entry of a legend. The page sets legends as text, which wraps on a phone and prints."""

    label: str
    colour: str
    style: str
    traces: list[int]


@dataclass
class Plot:
    """`spec` has Plotly's `data` and `layout`, the `axes` in each system of units, and any `aspect`."""

    title: str
    spec: dict[str, Any]
    note: str = ""
    legend: list[Key] = field(default_factory=list)


def as_text(words: Any) -> str:
    """Words that Plotly will not read as its markup or as a template."""
    return html.escape(printable(words), quote=False).replace("%{", "%&#123;").replace("\n", "<br>")


def axis_spec(axis: Axis, sample: Any) -> dict[str, Any]:
    """An axis in each system of units. `sample` decides between inches, feet and miles."""
    spec = {}
    for name, measures in SYSTEMS.items():
        unit, factor, offset = measures.unit_for(axis.unit, sample)
        title = as_text(caption(measures.text(axis.label), unit))
        suffix = as_text("°" if unit == "deg" else f" {label(unit)}".rstrip())
        spec[name] = {"title": title, "suffix": suffix, "factor": factor, "offset": offset}
    return spec | ({} if axis.limits is None else {"limits": compact(axis.limits)})


def chart_plot(chart: Chart, most: int) -> Plot:
    """A chart, drawn from at most about `most` points."""
    named, total = is_categorical(chart.series), sum(len(one.y) for one in chart.series)
    data, keys, note, drawn = list[dict[str, Any]](), dict[str, Key](), chart.note, 0
    for series, colour in zip(chart.series, colours(chart.series), strict=True):
        trace = _trace(series, colour, named, max(len(series.y) * most // max(total, 1), 4))
        first, drawn = len(data), drawn + len(trace["y"])
        data += _either_side(trace) if series.style == "stacked" else [trace]
        if series.label and len(series.y):
            key = keys.setdefault(series.label, Key(series.label, colour, series.style, []))
            key.traces += range(first, len(data))
    if drawn < total:
        note = f"{note} To keep this page small, {drawn:,} of the {total:,} points are drawn.".strip()

    x, y = (numbers([v for trace in data for v in trace[key]]) for key in ("y" if named else "x", "y"))
    if chart.shading:
        x, y = numbers(chart.shading.x), numbers(chart.shading.y)
    spec: dict[str, Any] = {"data": data, "layout": {"xaxis": {"type": "category" if named else "linear"}}}
    spec["axes"] = {"x": axis_spec(chart.x, None if named else x), "y": axis_spec(chart.y, y)}
    if any(one.style == "stacked" for one in chart.series):
        spec["layout"]["hovermode"] = "x unified"
    if chart.equal_scales:
        spec["aspect"] = aspect(x, y)
        _pad(spec["axes"], x, y)
    if chart.shading:
        _shade(spec, chart.shading)
    if isinstance(chart, HistoryChart):
        _mark_history(spec, chart, keys)
    return Plot(chart.title, spec, note, list(keys.values()))


def _shade(spec: dict[str, Any], shading: Shading) -> None:
    values = np.array(shading.values, dtype=float)
    low, high, shades = shading_scale(shading)
    spec["shading"] = {
        "x": compact(shading.x),
        "y": compact(shading.y),
        "z": [compact(row, 3) for row in values],
    }
    spec["shading"] |= {"low": low, "high": high, "colours": shades}
    spec["axes"]["z"] = axis_spec(shading.quantity, high)
    spec["layout"] |= DRAWING | {"plot_bgcolor": BLANK}
    for key, places in (("x", shading.x), ("y", shading.y)):
        spec["axes"][key]["limits"] = compact([places[0], places[-1]])


def _either_side(band: dict[str, Any]) -> list[dict[str, Any]]:
    """What is negative in a band, such as the push of a tail wind, stacks downwards from zero."""
    y = numbers(band["y"])
    if not (y < 0).any():
        return [band]
    above, below = compact(np.maximum(y, 0), 7), compact(np.minimum(y, 0), 7)
    return [band | {"y": above}, band | {"y": below, "stackgroup": "below"}]


def _pad(axes: dict[str, Any], x: Array, y: Array) -> None:
    """Limits a little outside the points, since Plotly would run a line along the frame."""
    known = [values[np.isfinite(values)] for values in (x, y)]
    if all(values.size for values in known) and (pad := 0.02 * max(map(np.ptp, known))):
        for key, values in zip("xy", known, strict=True):
            axes[key].setdefault("limits", compact([values.min() - pad, values.max() + pad]))


def _trace(series: Series, colour: str, named: bool, most: int) -> dict[str, Any]:
    y = numbers(series.y)
    kept = thinned(y, most, extremes=series.style in ("line", "dashed"))
    x = [as_text(series.x[i]) for i in kept] if named else compact(numbers(series.x)[kept], 7)
    trace = {"x": x, "y": compact(y[kept], 7), "name": as_text(series.label), **_MARKS.get(series.style, {})}
    size = 4 if len(kept) > 300 else 10 if series.style == "points" else 7 if series.notes else 5
    trace["marker"] = {"color": colour} | ({} if series.style == "bars" else {"size": size})
    if series.style in ("stacked", "band"):
        trace["fillcolor"] = colour
    else:
        trace["line"] = {"color": colour, "width": 2, "dash": "dash" if series.style == "dashed" else "solid"}
    if series.notes is not None and len(series.notes) == len(y):
        trace["notes"] = {
            name: [as_text(wrapped(measures.text(series.notes[i]), _NOTE_LETTERS)) for i in kept]
            for name, measures in SYSTEMS.items()
        }
    return trace


def thinned(y: Array, most: int, *, extremes: bool) -> Array:
    """The indices of about `most` points. With `extremes` each stretch keeps its peak, trough and a break."""
    if len(y) <= most:
        return np.arange(len(y))
    if not extremes:
        return np.linspace(0, len(y) - 1, most).round().astype(int)
    kept = {0, len(y) - 1}
    for stretch in np.array_split(np.arange(len(y)), most // 2):
        broken = ~np.isfinite(y[stretch])
        kept.update(stretch[broken][:1])
        if (whole := stretch[~broken]).size:
            kept.update(whole[[y[whole].argmin(), y[whole].argmax()]])
    return np.array(sorted(kept))


def _mark_history(spec: dict[str, Any], chart: HistoryChart, keys: dict[str, Key]) -> None:
    spec["short"] = True
    if max(np.nanmax(numbers(one.x), initial=0) for one in chart.series) < 8:
        spec["layout"]["xaxis"]["dtick"] = 1
    if chart.logarithmic:
        spec["layout"]["yaxis"] = {"type": "log", "exponentformat": "power", "dtick": 2}
    if chart.failed:
        keys["failed"] = Key("Failed evaluation", ALARM, "points", [len(spec["data"])])
        marks = {"x": list(chart.failed), "y": [0.05] * len(chart.failed), "yaxis": "y2", "hoverinfo": "x"}
        spec["data"].append(marks | {"mode": "markers", "marker": {"color": ALARM, "symbol": "x"}})
        spec["layout"]["yaxis2"] = {"overlaying": "y", "range": [0, 1], "visible": False, "fixedrange": True}


def view_plots(views: Sequence[View]) -> list[Plot]:
    """The lines plan. Only its last view carries the legend."""
    plots = []
    for view in views:
        low, high = view.extent()
        pad = 0.012 * np.max(high - low)
        data, legend = [], []
        for pen, (colour, width, words) in PENS.items():
            if pen in view.strokes:
                x, y = (compact(np.round(values, 4)) for values in view.strokes[pen].T)
                line = {
                    "color": colour,
                    "width": 1.3 * width,
                    "dash": "4px,3px" if pen == "start" else "solid",
                }
                hover = {"hoverinfo": "skip"} if pen == "grid" else {}
                data.append({"x": x, "y": y, "name": "", "mode": "lines", "line": line, **hover})
                legend += [Key(words, colour, "dashed" if pen == "start" else "line", [])] if words else []
        axes = {
            key: axis_spec(Axis(words, "m", (low[i] - pad, high[i] + pad)), (low[i], high[i]))
            for i, (key, words) in enumerate((("x", view.across), ("y", view.up)))
        }
        spec = {
            "data": data,
            "layout": DRAWING,
            "axes": axes,
            "aspect": aspect(*np.transpose([low - pad, high + pad])),
        }
        plots.append(Plot(view.title, spec, legend=legend if view is views[-1] else []))
    return plots
