"""A builder's table of offsets, with stations across from the bow, and a plain list of points."""

from itertools import pairwise
from typing import Any

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.formats.tabular.lengths import EIGHTHS, METRES, NAMES
from kayak_mdo.formats.tabular.numbers import feet_inches_eighths
from kayak_mdo.formats.writing.cuts import chine_columns, crossings
from kayak_mdo.hull.surface import Hull

STATIONS = 21
_DECIMALS = {"m": 4, "dm": 3, "cm": 2, "mm": 1, "in": 3, "ft": 4}


def written(metres: float, unit: str) -> str | float:
    """A length as it stands in a table; a dash where there is no hull."""
    if np.isnan(metres):
        return "-"
    if unit == EIGHTHS:
        return feet_inches_eighths(metres)
    value = round(float(metres) / METRES[unit], _DECIMALS[unit])
    return int(value) if value == int(value) else value


def round_step(most: float, unit: str) -> float:
    """The largest step up to `most` that is easy to find on a rule in this unit."""
    if unit in ("in", "ft", EIGHTHS):
        steps = 0.0254 * np.array([1 / 16, 1 / 8, 1 / 4, 1 / 2, 1, 2, 3, 4, 6, 12, 24, 48, 120])
    else:
        steps = np.outer(10.0 ** np.arange(-3, 2), [1, 2, 2.5, 5]).ravel()
    return float(steps[max(int(np.searchsorted(steps, most * (1 + 1e-9))) - 1, 0)])


def offsets_table(
    hull: Hull, unit: str, waterline: float | None, stations: int = STATIONS
) -> list[list[Any]]:
    """Evenly spaced stations, with part stations at the ends, where the shape changes fastest."""
    near = np.array([0.125, 0.25, 0.5, 1.5])
    numbers = np.unique([*range(stations), *near, *(stations - 1 - near)])
    places = numbers / (stations - 1) * hull.length
    sections = [hull.section_at(hull.length - place) for place in places]
    chines = chine_columns(hull)
    named = [(f"Chine {n}" if chines[1:] else "Chine", column) for n, column in enumerate(chines, 1)]
    named = [("Sheer", -1), *reversed(named)]

    grain = 0.0254 / 16 if unit == EIGHTHS else METRES[unit] / 10 ** _DECIMALS[unit]

    def row(label: str, values: list[float]) -> list[Any]:
        return [label, *(written(value, unit) for value in values)]

    def planes(name: str, axis: int, levels: Array) -> list[list[Any]]:
        # A waterline gives the outermost crossing, and a buttock the lowest.
        pick = np.max if axis else np.min
        # A level is cut where its label says that it is, after rounding.
        levels = np.unique(np.round(levels / grain) * grain)[::-1]
        cuts = [[crossings(section, axis, level) for section in sections] for level in levels]
        return [
            row(f"{name} {written(level, unit)}", [pick(cut) if len(cut) else np.nan for cut in line])
            for level, line in zip(levels, cuts, strict=True)
        ]

    buttocks = waterlines = np.empty(0)
    if not _flat_panels(hull, chines):
        step = round_step(hull.beam / 12, unit)
        buttocks = np.concatenate([[step / 4, step / 2], np.arange(step, hull.beam / 2 * 0.99, step)])
        step = round_step(hull.depth / 8, unit)
        waterlines = np.concatenate([[step / 2], np.arange(step, hull.z.max() * 0.999, step)])
    ridge = np.interp(hull.length - places, hull.x, hull.deck_points()[1][:, -1])
    note = f"; design waterline {written(waterline, unit)}" if waterline else ""
    return [
        [f"Table of offsets: {hull.name or 'hull'}"],
        [f"Offsets in {NAMES[unit]} to the outside of the skin{note}"],
        ["Station", *(int(number) if number % 1 == 0 else float(number) for number in numbers)],
        row("Distance from bow", list(places)),
        ["Heights above baseline"],
        *([row("Deck", list(ridge))] if hull.deck else []),
        *(row(label, [section[column, 1] for section in sections]) for label, column in named),
        *planes("Buttock", 0, buttocks),
        row("Keel", [section[0, 1] for section in sections]),
        ["Half-breadths"],
        *(row(label, [section[column, 0] for section in sections]) for label, column in named),
        *planes("WL", 1, waterlines),
    ]


def _flat_panels(hull: Hull, chines: list[int]) -> bool:
    """Whether every section runs straight from keel to chine to sheer, so that those lines say it all."""
    breaks = [0, *chines, hull.y.shape[1] - 1]
    for start, end in pairwise(breaks):
        dy, dz = (grid[:, start : end + 1] - grid[:, [start]] for grid in (hull.y, hull.z))
        away = abs(dy * dz[:, -1:] - dz * dy[:, -1:]) / (np.hypot(dy[:, -1:], dz[:, -1:]) + 1e-12)
        if np.median(away.max(axis=1)) > 2e-4 * hull.beam or away.max() > 5e-3 * hull.beam:
            return False
    return True


def points_table(hull: Hull, unit: str) -> list[list[Any]]:
    unit = "in" if unit == EIGHTHS else unit
    points = np.column_stack([np.repeat(hull.x, hull.y.shape[1]), hull.y.ravel(), hull.z.ravel()])
    header = [f"{name} ({unit})" for name in ("x from stern", "half-breadth", "height")]
    return [header, *np.round(points / METRES[unit], _DECIMALS[unit] + 2).tolist()]
