"""The deck, the cockpit and a seated paddler, for a picture in three dimensions.

Each part is a colour and a grid of (x, y, z) points on one side of the boat, which the page mirrors.
"""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.hull.surface import Hull
from kayak_mdo.stability.seat import SHOULDER_ABOVE_SEAT

Part = tuple[str, Array]

_DECK, _WELL, _COAMING = "#f0b75e", "#c98f3a", "#2b2f33"
_JACKET, _TROUSERS, _SKIN = "#c8452f", "#34506b", "#d9a884"
_LIP = 0.02
"""The coaming's height in metres."""
_HEAVIEST = 150.0
"""In kg. A heavier "paddler" is a crew, which one figure would not show."""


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
            foot = np.column_stack([rim[:, :2], np.full(len(rim), floor)])
            parts.append((_WELL, np.stack([rim, foot, foot * [1, 0, 1]], axis=1)))
    return parts


def paddler_parts(hull: Hull, values: Mapping[str, Any]) -> list[Part]:
    """A figure of the paddler's stature on the seat, holding a paddle. It shows the scale and no more."""
    stature, seat, mass = (values.get(name) for name in ("paddler:stature", "seat:height", "paddler:mass"))
    if not all(isinstance(one, float | int) for one in (stature, seat, mass)):
        return []
    if not (0 < values["paddler:mass"] <= _HEAVIEST and values["paddler:stature"] < hull.length):
        return []
    tall, seat = values["paddler:stature"], values["seat:height"]
    # The legs carry the centre of gravity, which the seat's position names, ahead of the hips.
    origin = np.array([values.get("seat:position", 0.5) * hull.length - 0.06 * tall, 0.0, seat])
    floor = hull.cockpit.floor * hull.depth if hull.cockpit else 0.0
    heel = (max(floor, hull.section_at(origin[0] + 0.45 * tall)[0, 1]) - seat) / tall + 0.04
    shoulder = SHOULDER_ABOVE_SEAT

    def limb(colour: str, *joints: tuple[float, float, float, float], width: float = 1.0) -> Part:
        """Each joint is x, y, z and a radius, as shares of stature."""
        centres, radii = np.hsplit(tall * np.array(joints), [3])
        return colour, _tube(origin + centres, radii[:, 0], width)

    trunk = [
        (0.0, 0.0),
        (0.005, 0.06),
        (0.15, 0.062),
        (0.28, 0.068),
        (shoulder + 0.02, 0.055),
        (0.385, 0.015),
    ]
    head = [(0.455 - 0.065 * np.cos(a), 0.052 * np.sin(a)) for a in np.linspace(0, np.pi, 7)]
    hand, blade = (0.23, 0.17, 0.26), [(0.42, 0.008), (0.47, 0.04), (0.6, 0.045), (0.62, 0.0)]
    paddle = [(hand[0], y, hand[2], radius) for y, radius in [(0.0, 0.008), *blade]]
    flat_paddle = limb(_COAMING, *paddle)[1]
    middle = origin[0] + hand[0] * tall
    flat_paddle[..., 0] = np.clip(flat_paddle[..., 0], middle - 0.014, middle + 0.014)
    return [
        limb(_JACKET, *((0.05 * up, 0, up, radius) for up, radius in trunk), width=1.55),
        limb(_SKIN, *((0.025, 0, up, radius) for up, radius in head), width=0.85),
        limb(_JACKET, (0.015, 0.09, shoulder, 0.028), (0.1, 0.17, 0.23, 0.024)),
        limb(_SKIN, (0.1, 0.17, 0.23, 0.023), (*hand, 0.018)),
        limb(_TROUSERS, (0, 0.05, 0.045, 0.045), (0.24, 0.06, 0.07, 0.033), (0.47, 0.04, heel, 0.022)),
        (_COAMING, flat_paddle),
    ]


def _tube(centres: Array, radii: Array, width: float) -> Array:
    """Rings about a line of centres, `width` times as wide across the boat."""
    steps = [end - start for start, end in pairwise(centres)]
    rings, turn = [], np.linspace(0, 2 * np.pi, 11)[:, None]
    for centre, radius, step in zip(centres, radii, [*steps, steps[-1]], strict=True):
        axis = step / np.linalg.norm(step)
        first = np.cross(axis, [0, 1, 0] if abs(axis[1]) < 0.9 else [0, 0, 1])
        first /= np.linalg.norm(first)
        ring = radius * (np.cos(turn) * first + np.sin(turn) * np.cross(axis, first))
        rings.append(centre + ring * [1, width, 1])
    return np.array(rings)
