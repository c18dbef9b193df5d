"""The page's picture of a hull in three dimensions."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from kayak_mdo.report.lines import Afloat
from kayak_mdo.report.text.measures import compact
from kayak_mdo.report.web.fittings import deck_parts, paddler_parts
from kayak_mdo.report.web.plots import Plot, thinned

_MOST_STATIONS, _MOST_POINTS = 140, 90


def hull_scene(hulls: Sequence[Afloat], values: Mapping[str, Any] | None = None) -> Plot:
    """The main hull, and any outrigger beside it. Heights are above the water.

    A paddler is drawn if the design's `values` say how tall one is and where the seat is.
    """
    shapes = [_shape(afloat, values if afloat is hulls[0] and values else {}) for afloat in hulls]
    corners = np.array([corner for shape in shapes for corner in shape["box"]])
    spec: dict[str, Any] = {
        "hulls": shapes,
        "box": [compact(corners.min(axis=0)), compact(corners.max(axis=0))],
    }
    sides = [afloat.offset[1] + side * afloat.hull.beam / 2 for afloat in hulls for side in (-1, 1)]
    spec["breadth"] = max(sides) - min(sides)
    main = hulls[0]
    notes = [] if main.hull.deck or main.hull.cockpit else ["Shown without a deck."]
    notes += [] if main.waterline is None else ["The part under water is blue."]
    return Plot(main.hull.name, spec, " ".join(notes))


def _shape(afloat: Afloat, values: Mapping[str, Any]) -> dict[str, Any]:
    """One side of the surface, and lines on it. The page's script mirrors them and joins the points."""
    hull, (forward, aside) = afloat.trimmed(), afloat.offset
    water = hull.z.min() - 1e-3 if afloat.waterline is None else afloat.waterline
    hull = replace(hull, z=hull.z - water)
    parts = [*deck_parts(afloat.hull), *paddler_parts(afloat.hull, values)]
    for _, grid in parts:
        grid[..., 2] += afloat.rise(grid[..., 0]) - water
        grid[..., 0] += forward
    top = max([hull.z.max(), *(grid[..., 2].max() for _, grid in parts)])
    reach = max([hull.beam / 2, *(grid[..., 1].max() for _, grid in parts)])
    rows = thinned(hull.x, _MOST_STATIONS, extremes=False)
    columns = thinned(hull.y[0], _MOST_POINTS, extremes=False)
    y, z = (np.round(grid[np.ix_(rows, columns)], 5).tolist() for grid in (hull.y, hull.z))
    curves = [np.column_stack([hull.x, hull.y[:, end], hull.z[:, end]]) for end in (0, -1)]
    curves += [np.insert(hull.section_at(x), 0, x, axis=1) for x in np.linspace(0, hull.length, 11)]
    points = np.concatenate([np.vstack([curve, np.full(3, np.nan)]) for curve in curves]) + np.array(
        [forward, 0, 0]
    )
    return {
        "x": compact(hull.x[rows] + forward),
        "y": y,
        "z": z,
        "aside": aside,
        "lines": [compact(np.round(values, 5)) for values in points.T],
        "parts": [{"colour": colour, "points": np.round(grid, 3).tolist()} for colour, grid in parts],
        "sheer": hull.z.max(),
        "box": [[forward, aside - reach, hull.z.min()], [forward + hull.length, aside + reach, top]],
    }
