"""The deck, the cockpit and the crew, for a picture in three dimensions.

Each part is a colour and a grid of (x, y, z) points on one side of the boat, which the page mirrors.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.hull.layout import OPEN, layout_of
from kayak_mdo.hull.surface import Hull
from kayak_mdo.interior.figure import Limb, figures_to_draw

Part = tuple[str, Array]

_DECK, _WELL, _COAMING = "#f0b75e", "#c98f3a", "#2b2f33"
_JACKET, _TROUSERS, _SKIN = "#c8452f", "#34506b", "#d9a884"
_LIP = 0.02
"""The coaming's height in metres."""
_COLOURS = {"trunk": _JACKET, "arm": _JACKET, "thigh": _TROUSERS, "shin": _TROUSERS, "foot": _COAMING}


def deck_parts(hull: Hull) -> list[Part]:
    """The deck with its openings cut, a coaming, and a sit-on-top's well."""
    if not (hull.deck or hull.cockpit):
        return []
    rims = [hull.cockpit_rim(25, which) for which in range(len(hull.cockpits))]
    rim, top = np.vstack([np.empty((0, 3)), *rims]), Hull(hull.x, *hull.deck_points())
    along = np.union1d(hull.length * (0.5 - 0.5 * np.cos(np.linspace(0, np.pi, 41))), rim[:, 0])
    rows = []
    for x in along:
        y, z = top.section_at(x).T
        edge = np.interp(x, rim[:, 0], rim[:, 1], 0.0, 0.0) if hull.cockpit else 0.0
        # Even steps through the deck's own points, from the sheer to the cockpit's edge or the centreline.
        last = np.interp(-edge, -np.minimum.accumulate(y), np.arange(y.size)) if edge else y.size - 1
        steps = np.linspace(0.0, last, min(max(y.size, 5), 13))
        rows.append(
            np.column_stack([0 * steps + x, *(np.interp(steps, range(y.size), one) for one in (y, z))])
        )
    parts = [(_DECK, np.array(rows))]
    for cockpit, rim in zip(hull.cockpits, rims, strict=True):
        parts.append((_COAMING, np.stack([rim, rim + np.array([0, 0, _LIP])], axis=1)))
        if floor := cockpit.floor * hull.depth:
            foot = np.array([_well_foot(hull, x, y, floor) for x, y, _ in rim])
            parts.append((_WELL, np.stack([rim, foot, foot * [1, 0, 1]], axis=1)))
    return parts


def _well_foot(hull: Hull, x: float, half_breadth: float, floor: float) -> tuple[float, float, float]:
    """Where a well's wall meets its floor. Towards the ends the hull narrows, and the wall leans in."""
    y, z = hull.offsets_at(x)
    height = max(floor, z[0] + _LIP)
    inside = np.interp(height, np.maximum.accumulate(z), y) - _LIP
    return x, float(np.clip(inside, 0.0, half_breadth)), height


def paddler_parts(hull: Hull, values: Mapping[str, Any]) -> list[Part]:
    """Each of the crew at their own size. One who sits holds a paddle, unless the boat has a motor alone."""
    parts = []
    for figure in figures_to_draw(hull, values):
        near_side = [limb for limb in figure.limbs if limb.start[1] >= 0]
        parts += [(_COLOURS.get(limb.name, _SKIN), _capsule(limb)) for limb in near_side]
        if not figure.standing and "motor:current" not in values:
            hand = next(limb.end for limb in near_side if limb.name == "forearm")
            # The page mirrors each part, so a single blade is left out. An analysis names no paddle.
            analysed_canoe = "paddle:power" not in values and layout_of(hull, values) == OPEN
            single = values.get("paddle:kind", analysed_canoe)
            parts += [] if single else [(_COAMING, _paddle(hand, values.get("paddle:length") or 2.2))]
    return parts


def _paddle(hand: Array, length: float) -> Array:
    """Half of a double paddle, held level."""
    blade = [(-0.42, 0.014), (-0.3, 0.07), (-0.04, 0.08), (0.0, 0.0)]
    along, radii = np.array([(0.0, 0.014), *((length / 2 + back, radius) for back, radius in blade)]).T
    centres = np.column_stack([np.full(along.size, hand[0]), along, np.full(along.size, hand[2])])
    rings = _rings(centres, radii, np.array([0.0, 1.0, 0.0]))
    rings[..., 0] = np.clip(rings[..., 0], hand[0] - 0.014, hand[0] + 0.014)
    return rings


def _capsule(limb: Limb) -> Array:
    axis = (limb.end - limb.start) / np.linalg.norm(limb.end - limb.start)
    turn = np.linspace(0.0, np.pi / 2, 3)
    beyond, radii = limb.radius * np.cos(turn)[:, None] * axis, limb.radius * np.sin(turn)
    return _rings(
        np.vstack([limb.start - beyond, limb.end + beyond[::-1]]), np.append(radii, radii[::-1]), axis
    )


def _rings(centres: Array, radii: Array, axis: Array) -> Array:
    """A ring of points about each centre, square to the axis."""
    first = np.cross(axis, [0, 1, 0] if abs(axis[1]) < 0.9 else [0, 0, 1])
    first /= np.linalg.norm(first)
    turn = np.linspace(0, 2 * np.pi, 11)[:, None]
    circle = np.cos(turn) * first + np.sin(turn) * np.cross(axis, first)
    return centres[:, None] + radii[:, None, None] * circle
