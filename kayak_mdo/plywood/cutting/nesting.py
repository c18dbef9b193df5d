"""Parts laid out on as few sheets as can be found, with the grain along each part.

The parts are dealt out to the fewest sheets that might hold them. Spyrrow then packs each sheet's share into
as narrow a strip as it can. Whatever still hangs over an edge goes on to further sheets. The small parts
then go into the offcuts.
"""

from collections.abc import Sequence

import numpy as np
import shapely
import spyrrow

from kayak_mdo.core.dual import Array
from kayak_mdo.core.errors import InputError
from kayak_mdo.plywood import variables as v
from kayak_mdo.plywood.cutting.joints import ROUGHING, too_wide
from kayak_mdo.plywood.cutting.offcuts import into_offcuts
from kayak_mdo.plywood.cutting.parts import Part

MOST_PARTS = 400
_BEST_YIELD = 0.72
"""Long, curved panels seldom cover more of a sheet than this, so no search is spent on fewer sheets."""
_EFFORTS = (3_000, 60_000)
"""Placements that a search may try: a few, and more if the strip is still too wide. Work is limited, and not
time, so that a plan does not depend on the speed of the machine."""
_HOPELESS = 1.25
"""A first strip that is this many times too wide is not worth more effort."""
_SQUEEZED, _CROWDED = 2, 10
_JOINT_ZONE = 0.06


def nest(parts: Sequence[Part], shop: v.Shop) -> list[list[Part]]:
    """For each sheet, its parts, placed from the sheet's lower left corner."""
    if len(parts) > MOST_PARTS:
        raise InputError(
            f"This plan has {len(parts)} parts, and the most is {MOST_PARTS}. Pass a larger --sheet."
        )
    size = np.array([shop[v.SHEET_LENGTH], shop[v.SHEET_WIDTH]])
    room, kerf = size - 2 * shop[v.MARGIN], shop[v.KERF]
    waiting, sheets = [_turned_to_fit(part, room) for part in parts if not part.filler], []
    while waiting:
        count = int(np.ceil(sum(part.shape.area for part in waiting) / size.prod() / _BEST_YIELD))
        packed = [_pack(share, room, kerf) for share in _dealt(waiting, min(count, len(waiting)))]
        filled, waiting = [placed for placed, _ in packed], [part for _, over in packed for part in over]
        # A part or two may yet squeeze on to the emptiest sheet.
        filled.sort(key=lambda placed: sum(part.shape.area for part in placed))
        if 0 < len(waiting) <= _SQUEEZED and len(filled[0]) < _CROWDED:
            again, over = _pack([*filled[0], *waiting], room, kerf)
            if not over:
                filled[0], waiting = again, []
        sheets += filled[::-1]
    if fillers := [part for part in parts if part.filler]:
        sheets = _with_fillers(sheets, fillers, room, kerf)
    return [[part.moved(np.full(2, shop[v.MARGIN])) for part in placed] for placed in sheets]


def _with_fillers(
    sheets: list[list[Part]], fillers: list[Part], room: Array, kerf: float
) -> list[list[Part]]:
    """Nobody buys a sheet for one seat, so the last part or two are packed with the emptiest sheet's."""
    filled = into_offcuts(sheets, fillers, room, kerf)
    spilt = [part for sheet in filled[len(sheets) :] for part in sheet]
    if not sheets or not 0 < len(spilt) <= _SQUEEZED:
        return filled
    *others, emptiest = sorted(sheets, key=lambda placed: -sum(part.shape.area for part in placed))
    again, over = _pack([*emptiest, *spilt], room, kerf)
    if over:
        return filled
    rest = [part for part in fillers if part.name not in {one.name for one in spilt}]
    return min(filled, into_offcuts([*others, again], rest, room, kerf), key=len)


def _dealt(parts: Sequence[Part], count: int) -> list[list[Part]]:
    """Largest first, each to the sheet that has least so far."""
    shares: list[list[Part]] = [[] for _ in range(count)]
    for part in sorted(parts, key=lambda part: -part.size.prod()):
        min(shares, key=lambda share: sum(one.size.prod() for one in share)).append(part)
    return shares


def _pack(parts: Sequence[Part], room: Array, kerf: float) -> tuple[list[Part], list[Part]]:
    """The parts that fit within `room`, in their places, and the rest. At least one fits."""
    parts = [part.at_origin() for part in parts]
    # The strip has a fixed height and grows in width, so the axes are swapped. Parts stay a kerf inside it.
    items = [
        spyrrow.Item(str(index), [(1000 * y, 1000 * x) for x, y in _enclosure(part)[::-1]], 1, [0, 180])
        for index, part in enumerate(parts)
    ]
    strip = spyrrow.StripPackingInstance("", 1000 * (room[0] + 2 * kerf), items)
    for effort in _EFFORTS:
        search = spyrrow.StripPackingConfig(
            min_items_separation=1000 * kerf or None,
            poly_simpl_tolerance=None,
            max_evaluations=effort,
            iter_no_imprv_limit=20,
            strike_limit=1,
            num_workers=1,
            seed=1,
        )
        found = strip.solve(search)
        moved = {}
        for item in found.placed_items:
            shift = np.array(item.translation[::-1]) / 1000 - kerf
            moved[int(item.id)] = parts[int(item.id)].moved(shift, np.radians(item.rotation))
        fitting = _clear(moved, room, kerf) or {0: parts[0]}
        if len(fitting) == len(parts) or found.width / 1000 > _HOPELESS * room[1]:
            break
    return list(fitting.values()), [part for index, part in enumerate(parts) if index not in fitting]


def _clear(parts: dict[int, Part], room: Array, kerf: float) -> dict[int, Part]:
    """Those whose true outlines are inside the room, and a kerf from each other."""
    inside = shapely.box(0, 0, *room).buffer(1e-7)
    kept: dict[int, Part] = {}
    for index, part in parts.items():
        others = [other.shape for other in kept.values()]
        if inside.contains(part.shape) and not shapely.dwithin(part.shape, others, kerf).any():
            kept[index] = part
    return kept


def _turned_to_fit(part: Part, room: Array) -> Part:
    """Only a bulkhead or a transom is ever too big as it stands, and its grain may run either way."""
    for turned in (part, part.moved(np.zeros(2), np.pi / 2)):
        if (turned.size + 4 * ROUGHING <= room + 1e-9).all():
            return turned.at_origin()
    raise too_wide(part, room)


def _enclosure(part: Part) -> Array:
    """A few corners, since the search slows with their number. The knobs of a puzzle joint are filled in."""
    outline = shapely.Polygon(part.shape.exterior)
    left, low, right, high = outline.bounds
    ends = shapely.box([left, right - _JOINT_ZONE], low, [left + _JOINT_ZONE, right], high)
    # The filling shares edges with the outline, which exact arithmetic may fail to see: so round to a micron.
    filled = shapely.convex_hull(shapely.intersection(outline, ends))
    outline = shapely.union_all([outline, *filled], grid_size=1e-6)
    rough = outline.buffer(2 * ROUGHING, join_style="mitre", mitre_limit=1.0).simplify(2 * ROUGHING)
    rough = rough.intersection(shapely.box(*outline.bounds).buffer(ROUGHING, join_style="mitre"))
    return np.array(shapely.geometry.polygon.orient(rough).exterior.coords)[:-1]
