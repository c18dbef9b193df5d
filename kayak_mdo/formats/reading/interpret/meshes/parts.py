"""Tell the hull from what else a scene may hold: a ground plane, a rig, a paddler, floats."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from kayak_mdo.core.dual import Array
from kayak_mdo.core.errors import InputError
from kayak_mdo.formats.reading.interpret.axes import Frame, find_frame
from kayak_mdo.formats.reading.interpret.meshes.bodies import refuse_floats
from kayak_mdo.formats.reading.interpret.meshes.cutting import Cutter, bounds, points_on
from kayak_mdo.formats.reading.interpret.meshes.rigs import without_rig
from kayak_mdo.formats.reading.record import Record
from kayak_mdo.formats.reading.sources import by_axis

CELLS = 100
"""Triangles are of one part if their corners share a cell of a grid with this many each way."""
MOST_PARTS = 5_000
_BATCH = 16_384
_RIVALS = 12
"""The hull is sought among this many of the bulkiest parts."""


class _Box(NamedTuple):
    low: Array
    high: Array

    @property
    def size(self) -> Array:
        return self.high - self.low


def hull_alone(triangles: Array, record: Record, up: str | None, frame: Frame | None = None) -> Array:
    """The triangles without the parts that stand out from the hull. Its deck and its fins stay."""
    up = record.options.up or up

    def lie_of(part: Array) -> Frame | None:
        """Of the hull in these triangles, whatever else is among them."""
        if frame:
            return frame
        labels, boxes = _parts(part := by_axis(part), _Box(*bounds(part)))
        return frame_of(part, record, up) or frame_of(
            part[labels == _main_part(labels, boxes, up)], record, up
        )

    # A rig goes first, since it would hide which way the hull lies.
    triangles, whole = _without_ground(by_axis(triangles), record)
    if len(bare := without_rig(triangles, record, "z" if frame else up, lie_of)) < len(triangles):
        triangles, whole = by_axis(bare), _Box(*bounds(bare))
    labels, boxes = _parts(triangles, whole)
    main = _main_part(labels, boxes, up)
    if not 1 < len(boxes) <= MOST_PARTS:
        return triangles
    hull, margin = boxes[main], 0.04 * boxes[main].size + 1.5 * whole.size / CELLS
    outside = [
        i
        for i, box in enumerate(boxes)
        if ((box.low < hull.low - margin) | (box.high > hull.high + margin)).any()
    ]
    if not outside:
        return triangles
    if not (frame := frame or frame_of(triangles[labels == main], record, up)):
        return triangles  # The largest part is only a piece of the hull.
    axes, sign = [frame.along, frame.across, frame.up], [1, 1, frame.up_sign]
    turned = [_Box(*np.sort([box.low[axes] * sign, box.high[axes] * sign], axis=0)) for box in boxes]
    roles = {index: _role(turned[index], turned[main], bool(frame.side)) for index in outside}
    if "panel" in roles.values():
        return triangles
    if floats := [turned[index].size[0] for index, role in roles.items() if role == "float"]:
        refuse_floats(max(floats) / turned[main].size[0], record)
    if strays := [role for role in roles.values() if role in ("ground", "fitting")]:
        what = "a ground plane or a stand" if "ground" in strays else "a rig, a rudder, a paddle or a figure"
        count = f"{len(strays)} separate parts stand" if strays[1:] else "a separate part stands"
        record.warn(f"{count} out from the hull, such as {what}. Only the hull was read.")
    return triangles[~np.isin(labels, [index for index, role in roles.items() if role != "hull"])]


def _without_ground(triangles: Array, record: Record) -> tuple[Array, _Box]:
    """A ground or water plane is flat on one axis, and is wider than all else. The box is the rest's."""
    corners = triangles.T.reshape(3, -1).T
    outermost = np.array([[pick(corners[:, axis]) for axis in range(3)] for pick in (np.argmin, np.argmax)])
    whole = _Box(*corners[outermost, range(3)].astype(float))
    for axis in range(3):
        others = [other for other in range(3) if other != axis]
        heights = triangles[outermost[:, others].ravel() % len(triangles)][..., axis]
        levels = heights[np.ptp(heights, axis=1) <= 1e-6 * whole.size[axis], 0]
        if len(levels) >= 2:
            rest = triangles[(abs(triangles[..., axis] - levels[0]) > 1e-5 * whole.size[axis]).any(axis=1)]
            if (
                len(rest) > 1
                and ((box := _Box(*bounds(rest))).size[others] < 0.85 * whole.size[others]).any()
            ):
                record.warn(f"a ground or water plane, at {'xyz'[axis]} = {levels[0]:.4g}, was left out.")
                return rest, box
    return triangles, whole


def _parts(triangles: Array, whole: _Box) -> tuple[Array, list[_Box]]:
    """The part that each triangle belongs to, and each part's box, to the nearest cell."""
    step = np.maximum(whole.size, 1e-30) / (CELLS - 1)
    origin, scale = (
        values.astype(triangles.dtype)[:, None, None] for values in (whole.low - step / 2, 1 / step)
    )
    firsts, links = [], []
    for start in range(0, len(triangles), _BATCH):
        x, y, z = (
            ((triangles.T[..., start : start + _BATCH] - origin) * scale).astype(np.int32).clip(0, CELLS - 1)
        )
        first, *others = (x * CELLS + y) * CELLS + z
        firsts.append(first.copy())
        for other in others:
            apart = np.flatnonzero(first != other)
            links.append(_without_repeats(first.take(apart) * np.int64(CELLS**3) + other.take(apart)))
    cells, ends = (
        np.concatenate(firsts),
        np.divmod(_without_repeats(np.sort(np.concatenate(links))), CELLS**3),
    )
    filled = np.zeros(CELLS**3, dtype=bool)
    filled[cells] = filled[ends[1]] = True
    used, numbers = np.flatnonzero(filled), np.cumsum(filled, dtype=np.int32) - 1
    graph = coo_array((np.ones(len(ends[0])), (numbers[ends[0]], numbers[ends[1]])), (len(used), len(used)))
    count, part_of = connected_components(graph, directed=False)
    centres = whole.low + step * np.column_stack(np.unravel_index(used, (CELLS,) * 3))
    low, high = np.full((count, 3), np.inf), np.full((count, 3), -np.inf)
    np.minimum.at(low, part_of, centres)
    np.maximum.at(high, part_of, centres)
    return part_of[numbers[cells]], list(map(_Box, low, high))


def _without_repeats(values: Array) -> Array:
    """Those that differ from the one before."""
    return values[np.diff(values, prepend=-1) != 0]


def _main_part(labels: Array, boxes: list[_Box], up: str | None) -> int:
    """The likeliest hull, of the parts that are not set on another as a sail is."""
    if not 1 < len(boxes) <= MOST_PARTS:
        return 0
    counts = np.bincount(labels, minlength=len(boxes)).tolist()
    rivals = sorted(range(len(boxes)), key=lambda index: -_likeness(boxes[index], counts[index]))[:_RIVALS]
    is_rig = [any(_is_set_on(boxes[one], boxes[other], up) for other in rivals) for one in rivals]
    return rivals[int(np.argmin(is_rig))]


def _is_shapely(box: _Box) -> bool:
    """Long, but neither a sheet nor a spar. A paddleboard and a rowing shell pass."""
    least, middle, most = np.sort(box.size)
    return bool(0.025 * most < middle < most / 1.5 and least > 0.07 * middle)


def _likeness(box: _Box, triangles: int) -> float:
    """A hull is the bulkiest part that is shapely, and has more triangles than a plain block's 12."""
    return float(box.size.prod() * (1.0 if _is_shapely(box) and triangles > 12 else 1e-3))


def _is_set_on(part: _Box, hull: _Box, up: str | None) -> bool:
    """Whether a part towers over one that could be a hull, from about its deck and within its length."""
    along, length = int(np.argmax(hull.size)), hull.size.max()
    place = ((part.low + part.high) / 2 - hull.low)[along] / (length or 1.0)
    if not (_is_shapely(hull) and length > 0.3 * part.size.max() and 0.1 < place < 0.9):
        return False
    for name in [up] if up else ["z", "y"]:
        axis = "xyz".index(name[0])
        foot = (hull.high - part.high if name.endswith("-") else part.low - hull.low)[axis]
        towers = part.size[axis] > max(2 * hull.size[axis], 0.3 * length) and foot > -0.1 * hull.size[axis]
        # Seen from the side, a hull towers over its float too. But it is not as tall for its length as a sail
        # is, and the float is then narrower than it is deep.
        is_tall = part.size[axis] > 0.5 * part.size.max()
        if axis != along and towers and (is_tall or hull.size[3 - along - axis] > 1.1 * hull.size[axis]):
            return True
    return False


def frame_of(triangles: Array, record: Record, up: str | None) -> Frame | None:
    """How some triangles lie, if they could be a hull. The record is left as it is."""
    quiet = record.quiet()
    try:
        cutter = Cutter(triangles, quiet)
        cuts = cutter.cuts(0.02, 0.98, 17)
        return find_frame(list(map(points_on, cuts)), cutter.along, quiet, up, True) if cuts[1:] else None
    except InputError:
        return None


def _role(part: _Box, hull: _Box, is_half: bool) -> str:
    """What a part is, from its box and the hull's, each as (along, across, up)."""
    length, beam, depth = part.size / hull.size
    beyond = np.maximum(hull.low - part.low, part.high - hull.high) / hull.size
    clear = np.maximum(hull.low - part.high, part.low - hull.high) / hull.size
    below, above = (hull.low[2] - part.low[2]) / hull.size[2], (part.high[2] - hull.high[2]) / hull.size[2]
    if clear[1] > 0.05:
        return "float" if length > 0.1 and beam > 0.08 and depth > 0.15 and clear[2] < 0 else "fitting"
    if beam > 1.3 and length > 0.5 and part.high[2] < hull.low[2] + 0.3 * hull.size[2]:
        return "ground"
    if (is_half and length > 0.5 and 0.1 < beyond[1] < 1.2) or (
        beyond[0] > 0.15 and 0.4 < beam < 1.3 and depth < 2
    ):
        return "panel"  # The other side, or another length of the hull.
    if length > (0.9 if below > 0.2 else 1.2) and beam > 0.08 and depth > 0.2 and clear[2] < 0.05:
        return "panel"  # A hull, under a cabin that is bulkier.
    is_skin = length > 0.4 and beam > 0.3 and beyond[1] < 0.3 and above < 1.5
    is_end = beyond[0] > 0 and beam > 0.2 and beyond[1:].max() < 0.1
    is_fin = below > 0 and beyond[0] < 0.02 and beyond[1] < 0 and beam < 0.4 and above < 0
    return "hull" if is_skin or is_end or is_fin else "fitting"
