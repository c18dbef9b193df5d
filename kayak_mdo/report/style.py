"""The look that figures and the page share."""

import textwrap
from collections.abc import Sequence
from itertools import cycle

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.core.exhibits import Series, Shading
from kayak_mdo.core.units import label
from kayak_mdo.report.text.measures import printable

SHADES = ("#14407a", "#6fa8d6", "#f7f7f7", "#ee9d6e", "#8c1c1c")
BLANK = "#c9ced4"
"""A shading's colours, from low to high, and that of a place with no value."""
INK, MUTED, RULE, ALARM = "#14283c", "#5b6b7b", "#e3e8ed", "#c0392b"
_LINES = ["#1668a8", "#d9822b", "#2a9470", "#b5446e", "#7059b8", "#8c6a3f", "#35a8c9", "#14283c"]
_LINES += ["#9aa521", "#e0605a", "#7d8b99", "#0e5c4a", "#e3b505", "#c58ad9", "#7a1f2b", "#7fb6f0"]
_FILLS = ["#9cc3e4", "#6fbfb2", "#d8d2bd", "#c4b3e0", "#f0c08a", "#b9c4ce", "#e8a9bd", "#c9d68a"]


def colours(series: Sequence[Series]) -> list[str]:
    """Pale fills for stacked areas, and strong colours for the rest. Series of one label share a colour."""
    stacked = any(one.style == "stacked" for one in series)
    palettes = {True: cycle(_FILLS), False: cycle([INK, *_LINES[1:7]] if stacked else _LINES)}
    chosen: dict[str | int, str] = {}
    for index, one in enumerate(series):
        if one.style == "band":
            chosen.setdefault(one.label or index, MUTED)
        elif (one.label or index) not in chosen:
            chosen[one.label or index] = next(palettes[one.style == "stacked"])
    return [chosen[one.label or index] for index, one in enumerate(series)]


def wrapped(text: str, letters: int) -> str:
    """The text in lines of at most so many letters, keeping its own line breaks."""
    return "\n".join(textwrap.fill(line, letters) for line in printable(text).splitlines())


def aspect(x: Array, y: Array) -> float:
    """The height of these points over their width."""
    across, up = (np.ptp(finite) if finite.size else 0.0 for finite in (v[np.isfinite(v)] for v in (x, y)))
    return float(up / across) if across else 1.0


def shading_scale(shading: Shading) -> tuple[float, float, Sequence[str]]:
    """The values at the two ends of a shading's colours, and those colours from the low end up."""
    if shading.quantity.limits is not None:
        low, high = shading.quantity.limits
        return low, high, SHADES[::-1]
    # One sharp peak must not leave all the rest pale.
    values = np.array(shading.values, dtype=float)
    known = abs(values[np.isfinite(values)])
    reach = float(np.percentile(known, 99.5) or 1.0) if known.size else 1.0
    return -reach, reach, SHADES


def caption(words: str, unit: str | None) -> str:
    """An axis's title."""
    return printable(f"{words} ({label(unit)})" if unit else words)


def is_categorical(series: Sequence[Series]) -> bool:
    """Whether the x values are names rather than numbers."""
    return any(isinstance(x, str) for one in series for x in one.x[:1])
