"""Figures as image files.

Matplotlib is used without pyplot, so no window system or global state is touched. Margins are worked out
from the text, because its layout engines draw everything twice.
"""

import textwrap
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator

from kayak_mdo.core.exhibits import Chart, Shading
from kayak_mdo.report.lines import PENS, View
from kayak_mdo.report.progress import HistoryChart
from kayak_mdo.report.style import (
    ALARM,
    BLANK,
    INK,
    MUTED,
    RULE,
    aspect,
    caption,
    colours,
    is_categorical,
    shading_scale,
    wrapped,
)
from kayak_mdo.report.text.measures import METRIC, Measures, compact, numbers, printable

_DPI = 120
# Sizes in inches.
_LEFT, _TOP, _FOOT, _PLOT_WIDTH, _LETTER, _LINE = 0.9, 0.5, 0.6, 6.6, 0.072, 0.17
_LEGEND_LETTERS = 44
_STYLE: dict[Any, Any] = {
    "text.parse_math": False,  # A dollar sign in a user's text is a dollar sign.
    "text.usetex": False,
    "font.size": 9,
    "text.color": INK,
    "axes.labelcolor": INK,
    "axes.edgecolor": MUTED,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "axes.formatter.use_mathtext": False,
    "axes.titlesize": 11,
    "axes.titleweight": "bold",
    "axes.titlelocation": "left",
    "axes.titley": 1.02,
    "xtick.color": MUTED,
    "ytick.color": MUTED,
    "grid.color": RULE,
    "legend.frameon": False,
    "agg.path.chunksize": 20000,
}
_MARKS: dict[str, dict[str, Any]] = {
    "line": {},
    "dashed": {"linestyle": "--"},
    "points": {"linestyle": "", "marker": "o", "markersize": 6, "zorder": 3},
    "line and points": {"marker": "o", "markersize": 3.5},
}


@contextmanager
def saved_figure(width: float, height: float, path: Path) -> Iterator[Figure]:
    with mpl.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure((width, height), _DPI)
        yield figure
        quick: dict[str, Any] = {"pil_kwargs": {"compress_level": 2}} if path.suffix.lower() == ".png" else {}
        figure.savefig(path, dpi=_DPI, **quick)


def placed_axes(figure: Figure, left: float, bottom: float, width: float, height: float) -> Axes:
    across, up = figure.get_size_inches()
    axes = figure.add_axes((left / across, bottom / up, width / across, height / up))
    # Labels at set places spare Matplotlib from measuring every tick.
    axes.xaxis.set_label_coords(0.5, -0.3 / height)
    axes.yaxis.set_label_coords(-0.62 / width, 0.5)
    axes.xaxis.set_major_locator(MaxNLocator(max(2, min(round(width), 9)), steps=[1, 2, 5, 10]))
    axes.yaxis.set_major_locator(MaxNLocator(max(2, min(round(2.2 * height), 7)), steps=[1, 2, 5, 10]))
    return axes


def save_charts(charts: Sequence[Chart], path: Path, caveat: str = "") -> None:
    """One figure, with the charts one above another and their legends to the right.

    `caveat` leads each title.
    """
    names = [{_legend_text(one.label) for one in chart.series if one.label} for chart in charts]
    letters = [len(line) for legend in names for name in legend for line in name.splitlines()]
    letters += [17 for chart in charts if isinstance(chart, HistoryChart) and chart.failed]
    letters += [4 for chart in charts if chart.shading]
    width = _LEFT + _PLOT_WIDTH + (0.8 + _LETTER * max(letters) if letters else 0.35)
    titles = [_wrapped(caveat + chart.title, (width - _LEFT) / 1.45) for chart in charts]
    notes = [_wrapped(chart.note, width - _LEFT) for chart in charts]
    least = 4.2 if len(charts) == 1 else 2.1
    heights = [
        max(_height(chart, least), sum(_LINE * name.count("\n") + 0.195 for name in legend))
        for chart, legend in zip(charts, names, strict=True)
    ]
    tops = [_TOP + 0.2 * title.count("\n") for title in titles]
    feet = [_FOOT + _LINE * len(note.splitlines()) + (0.05 if note else 0.0) for note in notes]
    level = total = sum(heights) + sum(tops) + sum(feet)
    with saved_figure(width, total, path) as figure:
        for chart, title, note, top, height, foot in zip(
            charts, titles, notes, tops, heights, feet, strict=True
        ):
            level -= top + height
            axes = placed_axes(figure, _LEFT, level, _PLOT_WIDTH, height)
            axes.set_title(title)
            _draw_chart(axes, chart)
            if note:
                figure.text(_LEFT / width, (level - _FOOT + 0.03) / total, note, color=MUTED, va="top")
            level -= foot


def _height(chart: Chart, usual: float) -> float:
    if not chart.equal_scales:
        return usual
    drawn: Sequence[Any] = [chart.shading] if chart.shading else chart.series
    x, y = (numbers([v for one in drawn for v in getattr(one, key)]) for key in "xy")
    return float(np.clip(_PLOT_WIDTH * aspect(x, y) + 0.2, 1.0, 1.3 * usual))


def _wrapped(text: str, inches: float) -> str:
    return wrapped(text, int(inches / _LETTER))


def _legend_text(text: str) -> str:
    return wrapped(text, _LEGEND_LETTERS)


def _draw_chart(axes: Axes, chart: Chart) -> None:
    handles = _draw_series(axes, chart)
    axes.set(xlabel=caption(chart.x.label, chart.x.unit), ylabel=caption(chart.y.label, chart.y.unit))
    axes.grid(not chart.shading)
    if chart.shading:
        _draw_shading(axes, chart.shading)
    for axis, set_limits in ((chart.x, axes.set_xlim), (chart.y, axes.set_ylim)):
        if axis.limits is not None:
            set_limits(*compact(axis.limits))
    low, high = axes.get_ylim()
    if low < -0.1 * (high - low) < 0 < high and not chart.equal_scales:
        axes.axhline(0, color=MUTED, linewidth=0.8, zorder=1.5)
    if chart.equal_scales:
        boxed = chart.shading or chart.x.limits is not None or chart.y.limits is not None
        axes.set_aspect("equal", adjustable="box" if boxed else "datalim")
    if isinstance(chart, HistoryChart):
        handles += _mark_history(axes, chart)
    named: dict[str, Any] = {}
    for handle, name in handles:
        named.setdefault(_legend_text(name), handle)
    named.pop("", None)
    if named:
        axes.legend(named.values(), named, loc="upper left", bbox_to_anchor=(1.01, 1.0), borderaxespad=0)


def _draw_shading(axes: Axes, shading: Shading) -> None:
    values = np.array(shading.values, dtype=float)
    low, high, shades = shading_scale(shading)
    colour_map = LinearSegmentedColormap.from_list("shading", shades).with_extremes(bad=BLANK)
    drawn = axes.pcolormesh(shading.x, shading.y, values, cmap=colour_map, vmin=low, vmax=high, zorder=0)
    bar = axes.figure.colorbar(drawn, cax=axes.inset_axes((1.02, 0.0, 0.025, 1.0)), extend="both")
    bar.set_label(caption(shading.quantity.label, shading.quantity.unit))


def _draw_series(axes: Axes, chart: Chart) -> list[tuple[Any, str]]:
    names = (
        list(dict.fromkeys(x for one in chart.series for x in one.x)) if is_categorical(chart.series) else []
    )
    if names:
        room = max(int(_PLOT_WIDTH / _LETTER / len(names)), 4)
        axes.set_xticks(range(len(names)), [textwrap.fill(printable(name), room) for name in names])
    bars = [index for index, one in enumerate(chart.series) if one.style == "bars"]
    handles: list[tuple[Any, str]] = []
    floor: Any = 0.0
    for index, (series, colour) in enumerate(zip(chart.series, colours(chart.series), strict=True)):
        x, y = numbers([names.index(name) for name in series.x] if names else series.x), numbers(series.y)
        handle: Any
        if series.style == "stacked":
            # What is negative, such as the push of a tail wind, stacks downwards from zero.
            floor = floor if np.shape(floor) == (2, y.size) else np.zeros((2, y.size))
            parts = np.array([np.minimum(y, 0.0), np.maximum(y, 0.0)])
            for base, part in zip(floor, parts, strict=True):
                handle = axes.fill_between(x, base, base + part, color=colour, linewidth=0)
            handle.sticky_edges.y.append(0.0)
            axes.margins(x=0)
            floor = floor + np.nan_to_num(parts)
        elif series.style == "band":
            (handle,) = axes.fill(x, y, color=colour, alpha=0.25, linewidth=0)
        elif series.style == "bars":
            steps = np.diff(np.unique(x[np.isfinite(x)]))
            width = 0.8 * (steps.min() if steps.size else 1.0) / len(bars)
            handle = axes.bar(x + width * (bars.index(index) - (len(bars) - 1) / 2), y, width, color=colour)
        else:
            crowded: dict[str, Any] = {"markersize": 2.5} if x.size > 300 else {}
            (handle,) = axes.plot(x, y, color=colour, linewidth=1.6, **_MARKS.get(series.style, {}) | crowded)
        handles.append((handle, series.label if y.size else ""))
    return handles


def _mark_history(axes: Axes, chart: HistoryChart) -> list[tuple[Any, str]]:
    axes.xaxis.set_major_locator(MaxNLocator(8, integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))
    if chart.logarithmic:
        largest = max(np.nanmax(numbers(one.y), initial=1e-3) for one in chart.series)
        axes.set_ylim(3e-10, 3 * largest)
        axes.set_yscale("log")
        axes.yaxis.set_major_locator(LogLocator(numticks=6))
        axes.yaxis.set_minor_locator(NullLocator())
        axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    if not chart.failed:
        return []
    foot = np.full(len(chart.failed), 0.04)
    (marks,) = axes.plot(chart.failed, foot, "x", color=ALARM, transform=axes.get_xaxis_transform())
    return [(marks, "Failed evaluation")]


def save_lines(views: Sequence[View], title: str, path: Path, measures: Measures = METRIC) -> None:
    """The lines plan. Profile and half-breadths share a scale; the body plan is enlarged."""
    extents = [view.extent() for view in views]
    left, right = min(low[0] for low, _ in extents[:2]), max(high[0] for _, high in extents[:2])
    for low, high in extents[:2]:
        low[0], high[0] = left, right
    pads = [0.008 * (right - left)] * 2 + [0.03 * np.max(extents[2][1] - extents[2][0])]
    spans = [high - low + 2 * pad for (low, high), pad in zip(extents, pads, strict=True)]
    along = min(10.6 / spans[0][0], 3.0 / max(spans[0][1], spans[1][1]))
    sizes = [spans[0] * along, spans[1] * along, spans[2] * min(7.2 / spans[2][0], 3.6 / spans[2][1])]
    width, level = _LEFT + 10.9, 0.45 + sum(size[1] + _TOP + _FOOT for size in sizes)
    with saved_figure(width, level, path) as figure:
        heading = textwrap.shorten(printable(title), 100, placeholder="…")
        figure.text(_LEFT / width, 1 - 0.35 / level, heading, size=13, weight="bold")
        level -= 0.45
        for view, (low, high), pad, size in zip(views, extents, pads, sizes, strict=True):
            level -= _TOP + size[1]
            axes = placed_axes(figure, _LEFT, level, *size)
            unit, factor, _ = measures.unit_for("m", (low, high))
            for pen, (colour, weight, words) in PENS.items():
                if pen in view.strokes:
                    dashes = "--" if pen == "start" else "-"
                    axes.plot(
                        *factor * view.strokes[pen].T, dashes, color=colour, linewidth=weight, label=words
                    )
            xlim, ylim = factor * np.transpose([low - pad, high + pad])
            axes.set(xlim=xlim, ylim=ylim)
            axes.set(xlabel=caption(view.across, unit), ylabel=caption(view.up, unit))
            axes.set_title(view.title, size=10, weight="normal")
            level -= _FOOT
        axes.legend(loc="upper left", bbox_to_anchor=(1.03, 1.0))
