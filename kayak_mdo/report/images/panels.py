"""A figure of small panels under one title, with one legend."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from matplotlib.axes import Axes

from kayak_mdo.report.images.figures import placed_axes, saved_figure
from kayak_mdo.report.style import INK, MUTED, wrapped

GOOD, BROKEN = "#1668a8", "#d9822b"
_LEAST_WIDTH, _LETTER = 8.5, 0.072


@contextmanager
def panels(
    path: Path,
    title: str,
    note: str,
    count: int,
    across: int,
    size: tuple[float, float],
    gap: tuple[float, float] = (1.0, 0.95),
    left: float = 0.95,
    right: float = 0.35,
) -> Iterator[tuple[list[Axes], dict[str, Any]]]:
    """The panels row by row, and a dict to fill with the legend's handles by label. Sizes are in inches."""
    across = min(across, count)
    down = math.ceil(count / across)
    width = max(left + across * (size[0] + gap[0]) - gap[0] + right, _LEAST_WIDTH)
    title, note = wrapped(title, int(width / _LETTER / 1.6)), wrapped(note, int((width - 0.6) / _LETTER))
    top = 0.2 + 0.22 * len(title.splitlines()) + 0.17 * len(note.splitlines())
    first, legend = top + 0.8, dict[str, Any]()
    height = first + down * (size[1] + gap[1]) - gap[1] + 0.7
    with saved_figure(width, height, path) as figure:
        figure.text(0.3 / width, 1 - 0.15 / height, title, size=12, weight="bold", va="top")
        figure.text(0.3 / width, 1 - top / height, note, color=MUTED, va="bottom")
        places = [divmod(index, across) for index in range(count)]
        corners = [
            (left + column * (size[0] + gap[0]), height - first - size[1] - row * (size[1] + gap[1]))
            for row, column in places
        ]
        every = [placed_axes(figure, *corner, *size) for corner in corners]
        for axes in every:
            axes.locator_params(axis="x", nbins=round(1.6 * size[0]))
        yield every, legend
        if legend:
            figure.legend(
                legend.values(),
                legend,
                loc="upper left",
                bbox_to_anchor=(0.2 / width, 1 - top / height),
                ncols=max(1, int((width - 0.6) / (0.7 + _LETTER * max(map(len, legend))))),
            )


def draw_limit(axes: Axes, ends: Sequence[float], legend: dict[str, Any], *, upright: bool = False) -> None:
    """A dashed line at each end of a limit, unless it is so far off that it would flatten the data."""
    low, high = axes.get_xlim() if upright else axes.get_ylim()
    for end in ends:
        if 2 * low - high < end < 2 * high - low:
            line = axes.axvline if upright else axes.axhline
            legend["Limit"] = line(end, color=INK, linestyle="--", linewidth=1)
