"""A table of points from which to loft each whole panel on the plywood, with a rule and a batten."""

from itertools import pairwise
from typing import Any

import numpy as np
import shapely

from kayak_mdo.core.dual import Array
from kayak_mdo.formats.plans.paper.drawing import Rule
from kayak_mdo.formats.tabular.lengths import NAMES
from kayak_mdo.formats.writing.offsets import written
from kayak_mdo.plywood.plan import Plan
from kayak_mdo.plywood.seams import unit as unit_vectors

_MOST_SAG = 0.0015
"""In metres. Points are added until the edge strays less than this from straight lines between them."""
_CLOSEST = 0.015
_CORNER = np.cos(np.radians(20))


def points_rows(plan: Plan, unit: str) -> list[list[Any]]:
    spacing = 0.3048 if Rule.for_unit(unit).imperial else 0.3
    rows: list[list[Any]] = [
        [
            f"Points in {NAMES[unit]}, along a straight baseline from the panel's aft end, and square "
            "up from it."
        ],
        ["Spring a batten from corner to corner. Where four heights stand, the middle two are an opening."],
        ["Panel", "Along", "Lower edge", "Upper edge", "Opening from", "Opening to", "Note"],
    ]
    for whole, joints in zip(plan.whole, plan.joints, strict=True):
        part, start = whole.at_origin(), whole.shape.bounds[0]
        notes = dict.fromkeys(_corners(part.shape), "corner") | dict.fromkeys(joints - start, "joint")
        landings = (mark for mark in part.marks if mark.text not in ("", "scarf"))
        notes |= {float(mark.points[0, 0]): mark.text for mark in landings}
        places = sorted({0.0, *notes, part.size[0]})
        even = [
            at for at in np.arange(0, part.size[0], spacing) if abs(at - np.array(places)).min() > _CLOSEST
        ]
        places = sorted({*places, *even})
        places += [at for pair in pairwise(places) for at in _between(part.shape, *pair)]
        last = None
        for place in sorted(places):
            low, *inner, high = (written(height, unit) for height in _heights(part.shape, place))
            opening = [*inner, None, None][:2]
            row = [part.name, written(place, unit), low, high, *opening, notes.get(place)]
            if row[:4] != last:
                rows.append(row)
            last = row[:4]
    return rows


def _heights(shape: shapely.Polygon, place: float) -> Array:
    place = min(max(place, 1e-6), shape.bounds[2] - 1e-6)
    cut = shape.intersection(shapely.LineString([[place, -1], [place, shape.bounds[3] + 1]]))
    return np.sort([height for line in shapely.get_parts(cut) for height in line.bounds[1::2]])


def _corners(shape: shapely.Polygon) -> list[float]:
    """Where along the panel an edge turns sharply, or an opening starts or ends."""
    points = np.array(shape.simplify(2e-4).exterior.coords)
    headings = unit_vectors(np.diff(points, axis=0))
    sharp = np.sum(headings * np.roll(headings, 1, axis=0), axis=1) < _CORNER
    openings = [
        end + side
        for ring in shape.interiors
        for end, side in zip(ring.bounds[::2], (1e-5, -1e-5), strict=True)
    ]
    return [*points[:-1][sharp, 0].tolist(), *openings]


def _between(shape: shapely.Polygon, start: float, end: float) -> list[float]:
    """The further places that a batten needs between two."""
    if end - start < 2 * _CLOSEST:
        return []
    middle = (start + end) / 2
    before, here, after = (_heights(shape, place) for place in (start, middle, end))
    if len(before) == len(here) == len(after) and abs(here - (before + after) / 2).max() < _MOST_SAG:
        return []
    return [*_between(shape, start, middle), middle, *_between(shape, middle, end)]
