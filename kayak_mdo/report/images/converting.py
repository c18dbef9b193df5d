"""A chart in another system of units, for the image files. The page converts its own as it draws them."""

from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from kayak_mdo.core.exhibits import Axis, Chart, Shading
from kayak_mdo.report.style import is_categorical
from kayak_mdo.report.text.measures import Measures, numbers

AnyChart = TypeVar("AnyChart", bound=Chart)


def converted_chart(chart: AnyChart, measures: Measures) -> AnyChart:
    if not measures.counterparts:
        return chart
    if chart.shading:
        return _converted_shading(chart, chart.shading, measures)
    named = is_categorical(chart.series)
    xs = [one.x if named else numbers(one.x) for one in chart.series]
    ys = [numbers(one.y) for one in chart.series]
    # A drawing to scale needs one unit both ways.
    x_sample, y_sample = [] if named else xs, ys
    if chart.equal_scales:
        x_sample = y_sample = [*x_sample, *y_sample]
    x, xs = (chart.x, xs) if named else _converted(chart.x, xs, x_sample, measures)
    y, ys = _converted(chart.y, ys, y_sample, measures)
    series = [
        replace(one, label=measures.text(one.label), x=across, y=up)
        for one, across, up in zip(chart.series, xs, ys, strict=True)
    ]
    title, note = measures.text(chart.title), measures.text(chart.note)
    return replace(chart, title=title, x=x, y=y, series=series, note=note)


def _converted_shading(chart: AnyChart, shading: Shading, measures: Measures) -> AnyChart:
    places, rows = [numbers(shading.x), numbers(shading.y)], list(np.array(shading.values, dtype=float))
    x, (across,) = _converted(chart.x, places[:1], places, measures)
    y, (up,) = _converted(chart.y, places[1:], places, measures)
    quantity, rows = _converted(shading.quantity, rows, rows, measures)
    title, note = measures.text(chart.title), measures.text(chart.note)
    return replace(chart, title=title, x=x, y=y, note=note, shading=Shading(quantity, across, up, rows))


def _converted(
    axis: Axis, columns: list[Any], sample: list[Any], measures: Measures
) -> tuple[Axis, list[Any]]:
    unit, factor, offset = measures.unit_for(axis.unit, np.concatenate([[], *sample]))
    limits = None if axis.limits is None else (numbers(axis.limits) * factor + offset).tolist()
    return Axis(measures.text(axis.label), unit, limits), [column * factor + offset for column in columns]
