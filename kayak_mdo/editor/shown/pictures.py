"""What the page draws of a design: the boat, its lines, and the model's charts and tables."""

import base64
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.core.exhibits import Attachment, Axis, Chart, Table
from kayak_mdo.core.units import label
from kayak_mdo.editor.handles import BODY, Handle
from kayak_mdo.editor.shown.combs import combs
from kayak_mdo.editor.shown.props import props
from kayak_mdo.editor.shown.wording import in_words
from kayak_mdo.hull.surface import Hull
from kayak_mdo.report.lines import Afloat, attached_hull, lines_plan, plan_outline
from kayak_mdo.report.style import colours, is_categorical
from kayak_mdo.report.text.grids import table_grid
from kayak_mdo.report.text.measures import METRIC, Measures, compact, numbers, printable
from kayak_mdo.report.web.fittings import Part, paddler_parts
from kayak_mdo.report.web.plots import thinned
from kayak_mdo.resistance.panel.towing import PanelTow
from kayak_mdo.study.result import Result
from kayak_mdo.study.study import Study

_MOST_STATIONS, _MOST_POINTS, _MOST_CHART_POINTS = 130, 90, 400
_MOST_OUTLINE_POINTS = 8000
_WAVE_COLUMNS, _WAVE_ROWS = 200, 100
_AHEAD = 1.15
"""In lengths from the stern. The water further ahead of the bow is still."""


def packed(array: Array) -> str:
    """An array as little-endian 32-bit floats in base 64, which is far quicker than JSON's numbers."""
    return base64.b64encode(np.asarray(array, dtype="<f4").tobytes()).decode()


def afloat_in(study: Study) -> Afloat | None:
    """The model's hull as it floats, with its crew, if it has one."""
    holder = Result("", "evaluated", values=dict(study.values))
    holder.add(one for one in study.review("attachments") if isinstance(one, Attachment))
    return attached_hull(holder)


def drawing(
    afloat: Afloat,
    measures: Measures,
    handles: Sequence[Handle] = (),
    values: Mapping[str, Any] | None = None,
) -> dict[str, Any]:
    """One side of the boat for the 3D view, with heights above the water, and the views of its lines."""
    hull, trimmed, closed = afloat.hull, afloat.trimmed(), afloat.hull.closed()
    water = afloat.waterline or 0.0
    rows = thinned(hull.x, _MOST_STATIONS, extremes=False)
    columns = thinned(hull.y[0], _MOST_POINTS, extremes=False)
    deck_y, deck_z = trimmed.deck_points()
    shell, deck = np.ix_(rows, columns), np.ix_(rows, thinned(deck_y[0], _MOST_POINTS, extremes=False))
    views = [{pen: packed(points) for pen, points in view.strokes.items()} for view in lines_plan(afloat)]
    if afloat.crew:
        gap = np.full((1, 2), np.nan)
        views[BODY]["crew"] = packed(
            np.vstack([(*curve, *gap) for curve in afloat.crew[0].outlines("front")])
        )
    return {
        "crew": _solids(paddler_parts(hull, values or {}), afloat),
        "props": _solids(props(hull, values or {}), afloat),
        "x": packed(hull.x[rows]),
        "shell": [packed(trimmed.y[shell]), packed(trimmed.z[shell] - water)],
        "deck": [packed(deck_y[deck]), packed(deck_z[deck] - water)] if hull.deck or hull.cockpit else None,
        "rims": [packed(trimmed.cockpit_rim(which=n) - [0, 0, water]) for n in range(len(hull.cockpits))],
        "floor": hull.cockpit.floor * hull.depth - water if hull.cockpit and hull.cockpit.floor else None,
        "afloat": afloat.waterline is not None,
        "size": " × ".join(measures.spoken(size, "m") for size in (hull.length, hull.beam)),
        "views": views,
        "combs": [[packed(comb) for comb in view] for view in combs(hull)] if handles else [[], [], []],
        "handles": [
            {
                "key": handle.control.key,
                "title": handle.control.title,
                "view": handle.curve.view,
                "at": handle.place(closed).tolist(),
                "along": handle.along.tolist(),
            }
            for handle in handles
        ],
    }


def _solids(parts: Iterable[Part], afloat: Afloat) -> list[dict[str, Any]]:
    solids = []
    for colour, grid in parts:
        grid[..., 2] += afloat.rise(grid[..., 0]) - (afloat.waterline or 0.0)
        solids.append({"colour": colour, "rows": len(grid), "points": packed(grid)})
    return solids


def waves(tow: PanelTow, hull: Hull, measures: Measures) -> dict[str, Any]:
    """A tow's waves from above, on a grid whose first row is furthest to port, and the hull among them."""
    (aft, forward), aside = (tow.waves.x.min(), tow.waves.x.max()), tow.waves.y[:, -1].min()
    forward = min(forward, _AHEAD * hull.length)
    aside = min(aside, (forward - aft) / 4)
    x, y = np.linspace(aft, forward, _WAVE_COLUMNS), np.linspace(aside, -aside, _WAVE_ROWS)
    heights = tow.waves.on_grid(x, y)
    crest, trough = (measures.spoken(height, "m", 2) for height in (heights.max(), -heights.min()))
    return {
        "box": [float(aft), float(forward), float(aside)],
        "columns": len(x),
        "heights": packed(np.clip(heights / np.quantile(np.abs(heights), 0.995), -1, 1)),
        "outline": packed(plan_outline(hull)),
        "caption": f"Its waves: crests are light, up to {crest}, and troughs dark, down to {trough}.",
    }


def charts(drawn: Iterable[Chart], measures: Measures) -> list[dict[str, Any]]:
    """The charts that have numbers on both axes, in the reader's units. The report has any others."""
    specs = []
    for chart in sorted(drawn, key=lambda chart: chart.equal_scales):  # Curves first, then drawings.
        try:
            if chart.series and not is_categorical(chart.series):
                specs.append(_chart(chart, measures))
        except (TypeError, ValueError):
            continue  # A user's flawed chart must not cost them the rest. The report names the flaw.
    return specs


def _chart(chart: Chart, measures: Measures) -> dict[str, Any]:
    xs, ys = ([numbers(getattr(one, axis)) for one in chart.series] for axis in "xy")
    (x_axis, xs), (y_axis, ys) = _axis(chart.x, xs, measures), _axis(chart.y, ys, measures)
    series = []
    for one, x, y, colour in zip(chart.series, xs, ys, colours(chart.series), strict=True):
        kept = thinned(x, _MOST_OUTLINE_POINTS if chart.equal_scales else _MOST_CHART_POINTS, extremes=False)
        points = {"x": compact(x[kept], 5), "y": compact(y.reshape(x.shape)[kept], 5)}
        series.append({"label": measures.text(one.label), "style": one.style, "colour": colour, **points})
    texts = {"title": measures.text(chart.title), "note": in_words(chart.note, None, measures)}
    return {
        "name": chart.name,
        **texts,
        "x": x_axis,
        "y": y_axis,
        "series": series,
        "equalScales": chart.equal_scales,
    }


def _axis(axis: Axis, values: list[Array], measures: Measures) -> tuple[dict[str, Any], list[Array]]:
    unit, factor, offset = measures.unit_for(axis.unit, np.concatenate(values))
    limits = None if axis.limits is None else compact(numbers(axis.limits) * factor + offset)
    spec = {"label": printable(axis.label), "unit": label(unit), "limits": limits}
    return spec, [one * factor + offset for one in values]


def table(shown: Table, result: Result, measures: Measures, most_rows: int) -> dict[str, Any]:
    grid = table_grid(shown, measures, result)
    rows = [[subject, *row[1:]] for subject, row in zip(grid.subjects, grid.rows[:most_rows], strict=False)]
    note = (f"The first {most_rows} of {len(grid.rows)}. " if len(grid.rows) > most_rows else "") + grid.note
    note = in_words(note, result, measures)
    rows = [[in_words(cell, result, METRIC) for cell in row] for row in rows]  # They have their units.
    return {"title": grid.title, "header": grid.header, "rows": rows, "numeric": grid.numeric, "note": note}
