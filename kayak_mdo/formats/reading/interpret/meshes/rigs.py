"""Take off a mast and its sails, which may be joined to the hull, and be larger than it."""

from collections.abc import Callable, Iterator

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.formats.reading.interpret.axes import Frame
from kayak_mdo.formats.reading.interpret.meshes.cutting import Cutter, bounds
from kayak_mdo.formats.reading.record import Record

_TALL = 0.3
"""A boat with a rig is higher than it is wide, and higher than this share of its greatest size."""
_LEVELS = 120
_NECKS = (0.1, 0.6)
"""A level cut through a mast has less than the first share of the area of the greatest one below. One through
a sail that comes down to the deck has less than the second."""
_LEAST_RIG = 2.5
"""Times the height of the hull."""
_SPARE = 0.2
"""This share of the hull's height is kept above the neck, for the crown of the deck."""
_END = 0.15
"""Within this share of the length from an end, a stem may rise to twice the hull's height."""


def without_rig(
    triangles: Array, record: Record, up: str | None, lie_of: Callable[[Array], Frame | None]
) -> Array:
    """`lie_of` gives the frame of some triangles, if they are a hull."""
    low, high = bounds(triangles)
    size = high - low
    for name in [up] if up else ["z", "y"]:
        axis, sign = "xyz".index(name[0]), -1 if name.endswith("-") else 1
        if not size.min() < size[axis] > _TALL * size.max() or size.min() <= 1e-6 * size.max():
            continue
        for hull in _under_necks(Cutter(triangles, record.quiet(), axis), sign):
            # From the side, a float on its beams looks like a rig on half of a hull; but it is not so tall.
            is_sure = bool(up) or size[axis] == size.max()
            if len(hull) > 1 and (frame := lie_of(hull)) and frame.up == axis and (is_sure or not frame.side):
                record.warn("a rig, such as a mast or a sail, stands on the hull. It was left out.")
                return hull
    return triangles


def _under_necks(cutter: Cutter, sign: int) -> Iterator[Array]:
    """The triangles below each level where the boat narrows to a rig. The cutter cuts level."""
    import shapely

    up, step = cutter.along, cutter.length / _LEVELS
    levels = (cutter.start + step * (np.arange(_LEVELS) + 0.5))[::sign]
    plans = [np.delete(cutter.cut(level).reshape(-1, 3), up, axis=1) for level in levels]
    areas = np.array([shapely.convex_hull(shapely.linestrings(p)).area if len(p) else 0.0 for p in plans])
    # A keel and its bulb come first, and are small. Sails that are set across the boat may be larger than it.
    below = np.maximum.accumulate(areas)
    for share in _NECKS:
        necks = np.flatnonzero((areas < share * below) & (below > 0.2 * areas.max()))
        if not len(necks):
            continue
        neck, widest = necks[0], np.argmax(areas[: necks[0]])
        height = step * np.count_nonzero(areas[:neck] > _NECKS[0] * areas[widest])
        if step * (_LEVELS - neck) < _LEAST_RIG * height:
            continue
        along = int(np.argmax(np.ptp(plans[widest], axis=0)))
        outline, x = plans[widest][:, along], np.delete(cutter.triangles, up, axis=2)[..., along]
        at_an_end = abs(x - (outline.min() + outline.max()) / 2) > (0.5 - _END) * np.ptp(outline)
        above = sign * (cutter.triangles[..., up] - levels[neck])
        yield cutter.triangles[(above < height * np.where(at_an_end, 1.0, _SPARE)).all(axis=1)]
