"""What the 3D view draws beside the hull and the crew: a motor and its battery, a rod, and a single blade.

Each is a colour and a grid of (x, y, z) points, as in `report.web.fittings`, but is not mirrored. The sizes
are those of usual ones, and enter no calculation.
"""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.hull.surface import Hull
from kayak_mdo.interior.figure import figures_to_draw
from kayak_mdo.motor.propeller import DIAMETER
from kayak_mdo.motor.sizing import BATTERY_POSITION, MOTOR_POSITION
from kayak_mdo.paddle.paddling import KIND
from kayak_mdo.report.web.fittings import Part

_BLACK, _STEEL, _GREEN, _WOOD = "#2b2f33", "#8794a1", "#2a9470", "#a8743a"
_FORWARD, _UP = np.array([1.0, 0, 0]), np.array([0, 0, 1.0])


def props(hull: Hull, values: Mapping[str, Any]) -> Iterator[Part]:
    if diameter := next((one for name, one in values.items() if name.endswith(DIAMETER.name)), None):
        yield from _motor(hull, values.get(MOTOR_POSITION.name, 0.0), diameter)
        yield _battery(hull, values.get(BATTERY_POSITION.name, BATTERY_POSITION.default))
    single = KIND.word(values.get(KIND.name, 0)) == "single"
    for number, figure in enumerate(figures_to_draw(hull, values)):
        side = np.array([1, 1 if number else -1, 1])  # Two paddle on opposite sides.
        hand = side * max((limb.end for limb in figure.limbs if limb.name == "forearm"), key=lambda at: at[1])
        if single:
            tip = np.array([hand[0] + 0.1, side[1] * (hull.beam / 2 + 0.22), -0.1])
            grip = hand + 0.35 * (hand - tip) / np.linalg.norm(hand - tip)
            yield _WOOD, _rod(grip, tip, [(0, 0.016), (0.6, 0.016), (0.75, 0.08), (0.97, 0.09), (1, 0)], 0.2)
        elif figure.standing:
            yield _BLACK, _rod(hand - 0.25 * _FORWARD - 0.1 * _UP, hand + 1.6 * _FORWARD + 0.5 * _UP, 0.009)


def _motor(hull: Hull, place: float, diameter: float) -> Iterator[Part]:
    """Off the end of the boat, or else over its side."""
    at_an_end = not 0.05 < place < 0.95
    section = hull.section_at(place * hull.length)
    x = place * hull.length + (np.sign(place - 0.5) * 0.08 if at_an_end else 0.0)
    y = 0.0 if at_an_end else -section[:, 0].max() - 0.08
    head, pod = np.array([x, y, section[-1, 1] + 0.3]), np.array([x, y, -diameter / 2])
    yield _STEEL, _rod(pod, head, 0.015)
    yield (
        _BLACK,
        _rod(head - 0.3 * _UP, np.array([x - np.sign(place - 0.5) * 0.16, 0.8 * y, section[-1, 1]]), 0.03),
    )
    yield (
        _BLACK,
        _rod(
            head - 0.1 * _FORWARD,
            head + 0.45 * _FORWARD,
            [(0, 0), (0.05, 0.05), (0.4, 0.05), (0.45, 0.018), (1, 0.018)],
        ),
    )
    yield (
        _BLACK,
        _rod(pod - 0.17 * _FORWARD, pod + 0.14 * _FORWARD, [(0, 0), (0.15, 0.045), (0.85, 0.045), (1, 0)]),
    )
    hub, blade = pod - 0.16 * _FORWARD, diameter / 2 * np.array([0, 0.4, 0.92])
    yield _STEEL, _rod(hub - blade, hub + blade, [(0, 0), (0.2, 0.03), (0.5, 0.012), (0.8, 0.03), (1, 0)])


def _battery(hull: Hull, place: float) -> Part:
    """On top of the deck, where it can be seen."""
    x = place * hull.length
    top = hull.closed().section_at(x)[-1, 1] + 0.1
    corners = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1], [-1, -1]]) * [0.14, 0.085]
    levels = ((1, top - 0.2), (1, top), (0, top))
    return _GREEN, np.array([[[x + size * u, size * v, z] for u, v in corners] for size, z in levels])


def _rod(start: Array, end: Array, radii: float | list[tuple[float, float]], thickness: float = 1.0) -> Array:
    """Rings about a line. `radii` is one, or has one for each share of the way. `thickness` flattens them."""
    shares, sizes = np.array(radii if isinstance(radii, list) else [(0, radii), (1, radii)]).T
    axis = (end - start) / np.linalg.norm(end - start)
    first = np.cross(axis, _FORWARD if abs(axis[0]) < 0.9 else _UP)
    first /= np.linalg.norm(first)
    turn = np.linspace(0, 2 * np.pi, 11)[:, None]
    flat = np.maximum(sizes * thickness, np.minimum(sizes, sizes[0]))[:, None, None]
    rings = flat * np.cos(turn) * first + sizes[:, None, None] * np.sin(turn) * np.cross(axis, first)
    return (start + shares[:, None] * (end - start))[:, None] + rings
