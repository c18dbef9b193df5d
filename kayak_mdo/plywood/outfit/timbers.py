"""What stiffens an open boat and keeps it afloat: gunwales, thwarts, breasthooks and end decks."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from kayak_mdo.core.dual import Array
from kayak_mdo.core.polylines import distances_along
from kayak_mdo.plywood import scantlings as s
from kayak_mdo.plywood.cutting.placement import Placement
from kayak_mdo.plywood.cutting.ruled import STARBOARD, UP
from kayak_mdo.plywood.outfit.fitting import PLYWOOD, TIMBER, Fitting, Landing, both_sides, cut
from kayak_mdo.plywood.outfit.shell import INSIDE, OUTSIDE, Shell

_NECK = 0.085, 0.035
"""In metres: the radius of the notch in a yoke, and how deep it is cut."""
_PROBE = 0.004
_NARROWEST = 0.001
"""In metres, a side. Nearer a stem than this, the hull's section is too small to measure."""


def batten(
    name: str, kind: str, shell: Shell, x: Array, top: Array, depth: float, width: float, *landings: Landing
) -> list[Fitting]:
    """A straight strip that is bent along the hull: outside it, or inside for a negative `width`."""
    face = OUTSIDE if width > 0 else INSIDE

    def on_face(heights: Array) -> Array:
        return np.array([(at, shell.half_breadth(at, z, face), z) for at, z in zip(x, heights, strict=True)])

    # Its depth is measured down the slope of the side.
    upper = on_face(top)
    slants = np.linalg.norm(upper - on_face(top - _PROBE), axis=1) / _PROBE
    lower = on_face(top - depth / np.where(slants < 3, slants, 1.0))
    on_hull = (lower[:, 1] > 0) & (upper[:, 1] > 0)
    if on_hull.sum() < 2:
        return []
    lower, upper = (edge[on_hull] + [0, width / 2, 0] for edge in (lower, upper))
    u = distances_along((lower + upper) / 2)
    edges = np.column_stack([lower, u, 0 * u]), np.column_stack([upper, u, 0 * u + depth])
    placements = [Placement.between(*edges, through=STARBOARD)]
    return cut(
        name, shapely.box(0, 0, u[-1], depth), kind, TIMBER, abs(width), placements, *landings, paired=True
    )


def board(
    name: str, kind: str, shell: Shell, middle: float, width: float, top: float, *landings: Landing
) -> list[Fitting]:
    """A level board from side to side."""
    x = middle + width * np.array([-0.5, 0.0, 0.5])
    plan = both_sides(x, shell.between_faces(x, top - s.BOARD, top))
    # Its grain runs across the boat, so that is its first axis.
    placement = Placement.plane((0, 0, top - s.BOARD / 2), (0, 1, 0), (1, 0, 0))
    return cut(
        name,
        shapely.transform(plan, lambda points: points[:, ::-1]),
        kind,
        TIMBER,
        s.BOARD,
        [placement],
        *landings,
    )


def gunwales(shell: Shell) -> list[Fitting]:
    stern, bow = shell.ends
    x = stern + (bow - stern) * (0.5 - 0.5 * np.cos(np.linspace(0.01, np.pi - 0.01, 61)))
    return batten("Gunwale", "gunwale", shell, x, shell.sheer(x)[1], s.GUNWALE_DEPTH, s.GUNWALE_WIDTH)


def thwart(name: str, x: float, shell: Shell) -> list[Fitting]:
    top = float(shell.sheer(x + s.THWART_WIDTH * np.array([-0.5, 0.5]))[1].min())
    return board(name, "thwart", shell, x, s.THWART_WIDTH, top, Landing(name, x))


def yoke(x: float, shell: Shell) -> Iterator[Fitting]:
    """A wide thwart with a notch for the neck, to carry the boat by."""
    top = float(shell.sheer(x + s.YOKE_WIDTH * np.array([-0.5, 0.5]))[1].min())
    radius, depth = _NECK
    notch = shapely.Point(0, x + s.YOKE_WIDTH / 2 + radius - depth).buffer(radius)
    for plain in board("Yoke", "thwart", shell, x, s.YOKE_WIDTH, top, Landing("Yoke", x)):
        yield plain.with_part(plain.part.within("Yoke", plain.part.shape.difference(notch)))


def end_deck(name: str, start: float, end: float, shell: Shell, plywood: float) -> list[Fitting]:
    """It lies between the sides, half proud of the sheer, from its bulkhead's inner face to the
    boat's end.
    """
    return _along_sheer(name, "end deck", PLYWOOD, np.linspace(start, end, 25), 0.0, plywood, shell)


def breasthook(name: str, end: float, way: int, shell: Shell, under: float) -> list[Fitting]:
    """The block that ties the gunwales together at a stem. Its top is `under` the sheer by this much."""
    x = np.linspace(end - way * s.BREASTHOOK_LENGTH, end, 19)
    blocks = _along_sheer(name, "breasthook", TIMBER, x, under + s.BOARD / 2, s.BOARD, shell)
    return [replace(block, landings=(Landing(name, x[0]),)) for block in blocks]


def _along_sheer(
    name: str, kind: str, material: str, x: Array, drop: float, thickness: float, shell: Shell
) -> list[Fitting]:
    x = np.sort(x)
    z = shell.sheer(x)[1] - drop
    y = shell.between_faces(x, z - thickness / 2, z + thickness / 2) - s.GLUE_LINE
    x, y, z = (values[y > _NARROWEST] for values in (x, y, z))
    if len(x) < 2:
        return []
    for end, inner in ((0, 1), (-1, -2)):  # An end that runs into a stem is carried on to its point.
        if y[end] < y[inner] - y[end] + _NARROWEST:
            reach = y[end] / max(y[inner] - y[end], y[end] / 2)
            x[end], z[end], y[end] = (
                x[end] + reach * (x[end] - x[inner]),
                z[end] + reach * (z[end] - z[inner]),
                0.0,
            )
    u = distances_along(np.column_stack([x, z]))
    port, starboard = (np.column_stack([x, way * y, z, u, way * y]) for way in (-1, 1))
    placement = Placement.between(port, starboard, through=UP)
    return cut(name, both_sides(u, y), kind, material, thickness, [placement])
