"""A sweep's figure: curves for one input, maps for two, and a scatter of each output for more."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Patch

from kayak_mdo.core.dual import Array
from kayak_mdo.core.units import show
from kayak_mdo.report.images.panels import BROKEN, GOOD, draw_limit, panels
from kayak_mdo.report.style import ALARM, INK, caption
from kayak_mdo.report.text.measures import Measures, printable

_MOST_CURVES, _MOST_NAMES, _MOST_INPUTS = 4, 30, 6
_CURVES = ("#1668a8", "#2a9470", "#7059b8", "#b5446e")
_NO_ANSWER = "#d5dae0"


@dataclass(frozen=True)
class SweepView:
    """The designs to draw, as columns by name. Outputs are NaN where there is no answer.

    `grid` says that the inputs were combined each with each. `best` is a place in the columns.
    """

    title: str
    note: str
    inputs: Mapping[str, Array]
    outputs: Mapping[str, Array]
    units: Mapping[str, str | None]
    limits: Mapping[str, Sequence[float]]
    solved: Array
    broken: Array
    best: int | None
    grid: bool
    labels: Sequence[str] = ()
    choices: Mapping[str, Sequence[str]] = field(default_factory=dict)

    def caption(self, name: str) -> str:
        return caption(name, self.units[name])

    def level(self, name: str, value: float) -> str:
        words = self.choices.get(name, ())
        return words[round(value)] if value in range(len(words)) else show(value, self.units[name])

    def label_axis(self, axis: Any, name: str) -> None:
        """Caption an axis, and mark a choice's values with their words."""
        axis.set_label_text(self.caption(name))
        if name in self.choices:
            levels = np.unique(self.inputs[name][np.isfinite(self.inputs[name])])
            axis.set_ticks(levels, [self.level(name, level) for level in levels])

    def shown_in(self, measures: Measures) -> "SweepView":
        inputs, outputs, units, limits = dict(self.inputs), dict(self.outputs), {}, dict(self.limits)
        for columns in (inputs, outputs):
            for name, values in columns.items():
                units[name], factor, offset = measures.unit_for(self.units[name], values)
                columns[name] = values * factor + offset
                if name in limits:
                    limits[name] = [end * factor + offset for end in limits[name]]
        title = measures.text(self.title)
        return replace(self, title=title, inputs=inputs, outputs=outputs, units=units, limits=limits)


def save_sweep(view: SweepView, path: Path) -> None:
    counts = {name: len(np.unique(values[np.isfinite(values)])) for name, values in view.inputs.items()}
    moving = [name for name, count in counts.items() if count > 1] or list(counts)[:1]
    fewest = min(moving, key=counts.__getitem__)
    if 0 < len(view.labels) <= _MOST_NAMES:
        _named(view, path)
    elif len(moving) == 1:
        _curves(view, path, fewest, None)
    elif len(moving) == 2 and view.grid and counts[fewest] <= _MOST_CURVES:
        _curves(view, path, next(name for name in moving if name != fewest), fewest)
    elif len(moving) == 2:
        _maps(view, path, *moving)
    else:
        _scatters(view, path, moving)


def _across(count: int) -> int:
    return 2 if count == 4 else 3


def _size(count: int) -> tuple[float, float]:
    return {1: (7.0, 4.0), 2: (3.9, 3.0), 4: (3.9, 2.6)}.get(count, (3.0, 2.4))


def _mark(axes: Axes, view: SweepView, x: Array, y: Array, legend: dict[str, Any], size: float) -> None:
    """Points that say how each design fared."""
    kinds = (
        ("Breaks a limit", view.solved & view.broken, BROKEN),
        ("Meets every limit" if view.limits else "Design", view.solved & ~view.broken, GOOD),
    )
    for words, chosen, colour in kinds:
        if chosen.any():
            (legend[words],) = axes.plot(x[chosen], y[chosen], "o", color=colour, markersize=size, mew=0)
    _mark_best(axes, view, x, y, legend)


def _mark_best(axes: Axes, view: SweepView, x: Array, y: Array, legend: dict[str, Any]) -> None:
    if view.best is not None:
        style: dict[str, Any] = {
            "markersize": 13,
            "mfc": "#ffd21f",
            "mec": INK,
            "clip_on": False,
            "zorder": 5,
        }
        (legend["Best"],) = axes.plot(x[view.best], y[view.best], "*", **style)


def _mark_failures(axes: Axes, x: Array, legend: dict[str, Any]) -> None:
    if x.size:
        foot = np.full(x.size, 0.03)
        (legend["No answer"],) = axes.plot(
            x, foot, "x", color=ALARM, ms=4, transform=axes.get_xaxis_transform()
        )


def _curves(view: SweepView, path: Path, along: str, family: str | None) -> None:
    x, count = view.inputs[along], len(view.outputs)
    levels = view.inputs[family] if family else np.zeros_like(x)
    with panels(path, view.title, view.note, count, _across(count), _size(count)) as (every, legend):
        for axes, (name, y) in zip(every, view.outputs.items(), strict=True):
            for level, colour in zip(np.unique(levels), _CURVES, strict=False):
                order = [place for place in np.argsort(x) if levels[place] == level]
                marker = "o" if len(order) <= 60 else ""
                (line,) = axes.plot(x[order], y[order], color=colour, marker=marker, markersize=4)
                if family:
                    legend[printable(f"{family} {view.level(family, level)}")] = line
            if (broken := view.solved & view.broken).any():
                style: dict[str, Any] = (
                    {"color": BROKEN, "mfc": "white", "ms": 5} if marker else {"color": BROKEN, "ms": 2}
                )
                (legend["Breaks a limit"],) = axes.plot(x[broken], y[broken], "o", **style)
            _mark_best(axes, view, x, y, legend)
            _mark_failures(axes, x[~view.solved], legend)
            draw_limit(axes, view.limits.get(name, ()), legend)
            view.label_axis(axes.xaxis, along)
            axes.set_title(view.caption(name), size=10)
            axes.grid(True)


def _maps(view: SweepView, path: Path, first: str, second: str) -> None:
    x, y, count = view.inputs[first], view.inputs[second], len(view.outputs)
    size = (6.0, 4.2) if count == 1 else _size(count)
    with panels(path, view.title, view.note, count, _across(count), size, (1.7, 0.9), right=1.0) as (
        every,
        legend,
    ):
        for axes, (name, z) in zip(every, view.outputs.items(), strict=True):
            colours = (_cells if view.grid else _dots)(axes, view, x, y, z, name, legend)
            _mark_best(axes, view, x, y, legend)
            axes.figure.colorbar(
                colours, cax=axes.inset_axes((1.03, 0, 0.12 / size[0], 1))
            ).outline.set_visible(False)
            view.label_axis(axes.xaxis, first)
            view.label_axis(axes.yaxis, second)
            axes.set_title(view.caption(name), size=10)


def _cells(
    axes: Axes, view: SweepView, x: Array, y: Array, z: Array, name: str, legend: dict[str, Any]
) -> Any:
    (across, columns), (up, rows) = (np.unique(values, return_inverse=True) for values in (x, y))
    values, broken = np.full((len(up), len(across)), np.nan), np.zeros((len(up), len(across)), dtype=bool)
    values[rows, columns], broken[rows, columns] = z, view.solved & view.broken
    axes.set_facecolor(_NO_ANSWER)
    colours = axes.pcolormesh(across, up, values, shading="nearest", cmap="viridis")
    if broken.any():
        # Each cell's edges twice over, so that the hatching follows the cells and invents no boundary.
        corners = np.asarray(colours.get_coordinates())
        edges = [np.repeat(line, 2)[1:-1] for line in (corners[0, :, 0], corners[:, 0, 1])]
        with mpl.rc_context({"hatch.color": "white"}):
            doubled = broken.repeat(2, axis=0).repeat(2, axis=1).astype(float)
            hatch = axes.contourf(*edges, doubled, [0.5, 1.5], colors="none", hatches=["////"])
        hatch.set(edgecolor=(1, 1, 1, 0.7), linewidth=0)
        legend["Breaks a limit"] = Patch(facecolor="#35828d", edgecolor="white", hatch="////")
    if not view.solved.all():
        legend["No answer"] = Patch(facecolor=_NO_ANSWER)
    if ends := [end for end in view.limits.get(name, ()) if np.nanmin(z) < end < np.nanmax(z)]:
        axes.contour(across, up, values, sorted(set(ends)), colors=ALARM, linewidths=1.8, linestyles="-")
        (legend["Limit"],) = axes.plot([], [], color=ALARM)
    return colours


def _dots(
    axes: Axes, view: SweepView, x: Array, y: Array, z: Array, name: str, legend: dict[str, Any]
) -> Any:
    area = float(np.clip(6000 / x.size, 5, 45))
    scale: dict[str, Any] = {"vmin": np.nanmin(z), "vmax": np.nanmax(z), "cmap": "viridis"}
    sound, broken = view.solved & ~view.broken, view.solved & view.broken
    axes.scatter(x[broken], y[broken], area * 0.7, z[broken], marker="+", linewidths=0.9, **scale)
    colours = axes.scatter(x[sound], y[sound], area, z[sound], linewidths=0, **scale)
    if broken.any():
        (legend["Meets every limit"],) = axes.plot([], [], "o", color=INK)
        (legend["Breaks a limit"],) = axes.plot([], [], "+", color=INK)
    if not view.solved.all():
        (legend["No answer"],) = axes.plot(x[~view.solved], y[~view.solved], "x", color=ALARM, ms=4)
    return colours


def _scatters(view: SweepView, path: Path, names: Sequence[str]) -> None:
    note = view.note
    if len(names) > _MOST_INPUTS:
        note += f" These are the {_MOST_INPUTS} of {len(names)} inputs that move the first output most."
        lead = np.nan_to_num(next(iter(view.outputs.values()))[view.solved])
        pull = {name: _pull(view.inputs[name][view.solved], lead) for name in names}
        names = sorted(names, key=pull.__getitem__, reverse=True)[:_MOST_INPUTS]
    outputs, size = list(view.outputs), float(np.clip(60 / np.sqrt(view.solved.size), 1.8, 5))
    count, panel = len(outputs) * len(names), (min(2.6, 10.8 / len(names)), 1.9)
    with panels(path, view.title, note, count, len(names), panel, (0.25, 0.3)) as (every, legend):
        for index, axes in enumerate(every):
            row, column = divmod(index, len(names))
            x, name = view.inputs[names[column]], outputs[row]
            _mark(axes, view, x, view.outputs[name], legend, size)
            _mark_failures(axes, x[~view.solved], legend)
            draw_limit(axes, view.limits.get(name, ()), legend)
            axes.grid(True)
            view.label_axis(axes.xaxis, names[column])
            axes.tick_params(labelleft=not column, labelbottom=name == outputs[-1])
            axes.set_ylabel("" if column else view.caption(name), size=8)
            axes.set_xlabel(view.caption(names[column]) if name == outputs[-1] else "", size=8)


def _pull(x: Array, y: Array) -> float:
    """How far the output's mean differs between the low, middle and high thirds of an input."""
    return float(np.ptp([part.mean() for part in np.array_split(y[np.argsort(x)], 3) if part.size]))


def _named(view: SweepView, path: Path) -> None:
    places, count = np.arange(len(view.labels)), len(view.outputs)
    names = [printable(label)[:28] for label in view.labels]
    size, left = (_size(count)[0], 0.4 + 0.26 * len(names)), 0.5 + 0.075 * max(map(len, names))
    with panels(path, view.title, view.note, count, _across(count), size, (0.4, 0.8), left) as (
        every,
        legend,
    ):
        for index, (axes, (name, x)) in enumerate(zip(every, view.outputs.items(), strict=True)):
            _mark(axes, view, x, places, legend, 7)
            for place in places[~view.solved]:
                axes.text(
                    0.02, place, "no answer", color=ALARM, va="center", transform=axes.get_yaxis_transform()
                )
            draw_limit(axes, view.limits.get(name, ()), legend, upright=True)
            axes.set_yticks(places, [""] * len(names) if index % _across(count) else names)
            axes.set(ylim=(len(names) - 0.4, -0.6))
            axes.set_title(view.caption(name), size=10)
            axes.grid(True)
