"""The ends of a chine hull, as a builder needs them: tips that can be cut, and transoms at any rake.

A hull's grid is a run of upright sections, which knows neither. A chine can end only on a station, which
draws a panel out into a sliver. A raked transom is only a run of sections that shrink fast.
"""

from typing import NamedTuple

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.plywood.seams import TOUCHING, sags, unit

NARROWEST_TIP = 0.008
"""In metres. A longer point than this is wide breaks off under the saw."""
_GENTLE_TURN = np.cos(np.radians(45))
_STEEPEST_RAKE = np.radians(55)
"""From upright. A flatter face is the bottom sweeping up, or the deck sloping down."""
_PLANE = 0.003
"""A transom is flat within this share of the beam."""
_LEAST_FACE = 0.05
"""And it is wider than this share of the beam: anything less is the face of a stem."""


class Transom(NamedTuple):
    """The plane of its outer face: the points whose product with `inward`, a unit vector, is `level`."""

    name: str
    inward: Array
    level: float


def with_transoms(grid: Array, sheer: int, thickness: float) -> tuple[Array, list[Transom]]:
    """The hull run on past any raked transom to an upright end, and the planes at which to cut it off.

    `grid` is stations × columns × (x, y, z), over the deck, and `sheer` is a column.
    """
    grid, transoms = grid.copy(), []
    for name, way in (("Transom", 1), ("Bow transom", -1)):
        from_end = grid[::way]
        if raked := _raked_face(from_end, 0) or _raked_face(from_end, -1):
            count, column = raked
            slope = unit(from_end[count - 1, column] - from_end[0, column])
            inward = np.array([slope[2], 0.0, -slope[0]]) * np.sign(slope[2]) * way
            transoms.append(Transom(name, inward, float(inward @ from_end[0, column])))
            _run_on(from_end, count, sheer if column == 0 else 0)
        elif from_end[0, : sheer + 1, 1].max() > max(1.5 * thickness, 0.003):
            transoms.append(Transom(name, np.array([way, 0.0, 0.0]), way * float(from_end[0, 0, 0])))
    return grid, transoms


def _raked_face(grid: Array, column: int) -> tuple[int, int] | None:
    """How many stations from the end cut a flat face that this column, the keel or the ridge, runs along."""
    beam, line = 2 * grid[..., 1].max(), grid[:, column]
    run, rise = abs(np.diff(line[:, 0])), np.diff(line[:, 2]) * (1 if column else -1)
    count = 1 + int(np.argmin(run < rise * np.tan(_STEEPEST_RAKE)))
    # The last steep step may already have turned the corner.
    for stations in (count, count - 1):
        if not 2 <= stations < len(grid) // 3:
            continue
        face = line[:stations] - line[0]
        flat = np.linalg.norm(np.cross(face, unit(face[-1])), axis=1).max() < _PLANE * beam
        section = grid[stations // 2]
        level = abs(section[:, 2] - section[column, 2]) < 0.1 * _PLANE * beam
        if flat and abs(face[-1, 2]) > _LEAST_FACE * beam < 2 * section[level, 1].max():
            return stations, column
    return None


def _run_on(grid: Array, count: int, sound: int) -> None:
    """Redraw the first `count` stations as straight on from the next. The `sound` column was not cut."""
    near = grid[count + 1]
    reach = abs(grid[count + 2 :, 0, 0] - near[0, 0]) > abs(near[0, 0] - grid[0, 0, 0])
    far = grid[count + 2 + np.argmax(reach)]
    shares = (grid[: count + 1, 0, 0] - near[0, 0]) / (far[0, 0] - near[0, 0])
    drawn = near + shares[:, None, None] * (far - near)
    # The sound line keeps its curve, and the others curve with it.
    drawn += (grid[: count + 1, sound] - drawn[:, sound])[:, None] * [0, 0, 1]
    if sound:
        drawn[..., 1] *= (grid[: count + 1, sound, 1] / np.maximum(drawn[:, sound, 1], TOUCHING))[:, None]
    grid[: count + 1, :, 1:] = np.maximum(drawn[..., 1:], [0.0, -np.inf])


def with_true_tips(corners: Array) -> Array:
    """Seams × stations × (x, y, z), with a station added wherever a chine meets the centreline
    between two.
    """
    for way in (1, -1):
        corners = corners[:, ::way]
        for seam in range(1, len(corners) - 1):
            line = corners[seam]
            last = int(np.flatnonzero(line[:, 1] > TOUCHING).max(initial=0))
            if not 1 < last < len(line) - 1 or line[last, 1] >= line[last - 1, 1]:
                continue
            step = line[last] - line[last - 1]
            tip = line[last] - step * line[last, 1] / step[1]
            share = max((tip[0] - line[last, 0]) / (line[last + 1, 0] - line[last, 0]), 0.02)
            if share < 0.9:
                bows = np.array([sags(one)[last] for one in corners]) * [0, 1, 1]
                bows[:, 1] *= corners[:, last + 1, 1] > TOUCHING
                added = corners[:, last] + share * (corners[:, last + 1] - corners[:, last])
                added += 4 * share * (1 - share) * bows
                added[: seam + 1, 1:] = 0.0, tip[2]
                corners = np.insert(corners, last + 1, added, axis=1)
        corners = corners[:, ::way]
    return corners


def without_slivers(seams: Array) -> Array:
    """Where a panel runs out in a fine point beside one at nearly its angle, that one takes the point
    over.
    """
    seams = seams.copy()
    for lower in range(len(seams) - 2):
        across, beyond = seams[lower + 1] - seams[lower], seams[lower + 2] - seams[lower + 1]
        widths = np.linalg.norm(across, axis=1)
        wide = np.flatnonzero(widths > NARROWEST_TIP)
        if not len(wide):
            continue
        for last, tip in ((wide[0], slice(0, wide[0])), (wide[-1], slice(wide[-1] + 1, None))):
            on_keel = (seams[lower, tip, 1] < TOUCHING).all()
            is_long = np.count_nonzero(widths[tip] > TOUCHING) > 1
            if on_keel and is_long and unit(across[last]) @ unit(beyond[last]) > _GENTLE_TURN:
                seams[lower + 1, tip] = seams[lower, tip]
                seams[:lower, tip] = seams[lower, tip]
    return seams
