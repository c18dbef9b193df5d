"""Stitch holes. Each is chosen on a seam in space, and then found on every panel that meets there."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from scipy.spatial import KDTree

from kayak_mdo.core.dual import Array
from kayak_mdo.core.polylines import distances_along
from kayak_mdo.plywood.cutting.ruled import FLAT, SPACE, points_at
from kayak_mdo.plywood.cutting.unfolding import Panel
from kayak_mdo.plywood.seams import unit

DIAMETER = 0.002
LEAST_INSET = 0.01
"""In metres from the edge; thick plywood gets one and a half times its thickness."""
_TIP_INSETS = np.array([1.0, 0.75, 0.55])
"""As shares of that. In a narrow tip a hole may stand nearer to its edge."""
_FROM_END = np.arange(0.015, 0.3, 0.005)
"""In metres: the places that are tried for the last stitch of a seam, where the panels pull hardest."""
_NUDGES = np.array([0, 1, -1, 2, -2]) * 0.015
"""And for any other, which may have to miss a joint or another seam's hole."""
_CLOSEST = 0.03
_BESIDE_BULKHEAD = 0.003
_ON_SEAM = 2e-4
_CORNER = np.cos(np.radians(30))


def stitch_holes(
    panels: Sequence[Panel], room: Sequence[shapely.Geometry], spacing: float, thickness: float
) -> list[Array]:
    """The holes of each panel, as (u, v). `room` is where a panel may be drilled.

    A hole that does not fit on one side of its seam is left out on the other side too.
    """
    inset = max(LEAST_INSET, 1.5 * thickness)
    stitched = [index for index, panel in enumerate(panels) if panel.kind != "bulkhead"]
    # Each stitch has a few places to choose from, best first.
    choices = [(index, edge, at) for index in stitched for edge, at in _along_edges(panels[index], spacing)]
    places = np.vstack([at for _, _, at in choices])
    owners = np.repeat([index for index, _, _ in choices], [len(at) for _, _, at in choices])

    located = {index: _locate(panels[index], places) for index in stitched}
    sides, fits = np.zeros(len(places)), np.ones((len(places), len(_TIP_INSETS)), dtype=bool)
    for index, (on_panel, on_edge, inwards) in located.items():
        # On the centreline, a panel meets its own twin.
        sides += on_panel * np.where(places[:, 1] < _ON_SEAM, 2 * (not panels[index].mirror), 1)
        fits[on_panel & (owners > index)] = False  # That seam is stitched from the panel below it.
        for column, distance in enumerate(inset * _TIP_INSETS):
            holes = (on_edge + distance * inwards)[on_panel]
            fits[on_panel, column] &= shapely.contains_xy(room[index].buffer(-0.97 * distance), *holes.T)

    drilled = [np.empty((0, 2))] * len(panels)
    start, taken = 0, dict[tuple[int, int], list[Array]]()
    for owner, edge, at in choices:
        earlier = taken.setdefault((owner, edge), [])
        for place in start + np.flatnonzero((fits.any(axis=1) & (sides > 1))[start : start + len(at)]):
            distance = inset * _TIP_INSETS[np.argmax(fits[place])]
            holes = {
                i: on[place] + distance * way[place] for i, (has, on, way) in located.items() if has[place]
            }
            crowded = any(_nearest(drilled[i], hole) < 0.8 * inset for i, hole in holes.items())
            if not crowded and _nearest(np.reshape(earlier, (-1, 3)), places[place]) > min(
                _CLOSEST, spacing / 3
            ):
                earlier.append(places[place])
                for index, hole in holes.items():
                    drilled[index] = np.vstack([drilled[index], hole])
                break
        start += len(at)

    for index, holes in _through_bulkheads(panels, room, drilled, spacing, inset):
        drilled[index] = np.vstack([drilled[index], holes])
    return [
        np.vstack([holes, holes * panel.mirror]) if panel.mirror else holes
        for panel, holes in zip(panels, drilled, strict=True)
    ]


def _nearest(points: Array, point: Array) -> float:
    return float(np.linalg.norm(points - point, axis=1).min(initial=np.inf))


def _along_edges(panel: Panel, spacing: float) -> Iterator[tuple[int, Array]]:
    """For each stitch, the number of its edge and its choices in space.

    They stand closer towards each end.
    """
    loop = panel.boundary
    headings = unit(np.diff(loop[:, FLAT], axis=0))
    on_centreline = np.maximum(loop[:-1, 1], loop[1:, 1]) < _ON_SEAM
    is_corner = (np.sum(headings[:-1] * headings[1:], axis=1) < _CORNER) | np.diff(on_centreline)
    corners = distances_along(loop[:, SPACE])[[0, *(np.flatnonzero(is_corner) + 1), -1]]
    for edge, (start, length) in enumerate(zip(corners[:-1], np.diff(corners), strict=True)):
        near_end = _FROM_END[length / 2 + 0.005 > _FROM_END]
        close = [at for at in spacing * np.array([0.6, 1.15]) if at < length / 2 - spacing / 6]
        first = close[-1] if close else 0.0
        even = np.linspace(first, length - first, int(np.ceil((length - 2 * first) / spacing)) + 1)[1:-1]
        others = [*close, *(length - at for at in close), *even]
        for along in (near_end, length - near_end, *(at + _NUDGES for at in others)):
            if len(along):
                yield edge, points_at(loop, start + np.clip(along, 0, length))[:, SPACE]


def _locate(panel: Panel, stitches: Array) -> tuple[Array, Array, Array]:
    """Which stitches lie on the panel's edge, where on the flat, and the way into the panel from there."""
    starts, steps = panel.boundary[:-1], np.diff(panel.boundary, axis=0)
    # Only the nearest short steps can hold a stitch, and any long one, such as a transom's edge.
    lengths = np.linalg.norm(steps[:, SPACE], axis=1)
    near = KDTree((starts + steps / 2)[:, SPACE]).query(stitches, list(range(1, min(len(steps), 6) + 1)))[1]
    long = np.flatnonzero(lengths > 3 * np.median(lengths))
    tried = np.hstack([near, np.broadcast_to(long, (len(stitches), len(long)))])
    offsets, tried_steps = stitches[:, None] - starts[tried, SPACE], steps[tried, SPACE]
    shares = np.clip(np.sum(offsets * tried_steps, axis=2) / lengths[tried] ** 2, 0, 1)
    gaps = np.linalg.norm(offsets - shares[..., None] * tried_steps, axis=2)
    best = np.arange(len(stitches)), np.argmin(gaps, axis=1)
    nearest = tried[best]
    on_edge = starts[nearest, FLAT] + shares[best][:, None] * steps[nearest, FLAT]
    inwards = unit(steps[nearest, FLAT])[:, ::-1] * [-1, 1]
    inwards *= np.sign(np.sum(starts[:, 3] * steps[:, 4] - starts[:, 4] * steps[:, 3]))
    return gaps[best] < _ON_SEAM, on_edge, inwards


def _through_bulkheads(
    panels: Sequence[Panel],
    room: Sequence[shapely.Geometry],
    drilled: list[Array],
    spacing: float,
    inset: float,
) -> Iterator[tuple[int, Array]]:
    """A wire goes through a hole in a bulkhead, and out through one in the hull on each side of it."""
    for number, bulkhead in enumerate(panels):
        for index, panel in enumerate(panels):
            if bulkhead.kind != "bulkhead" or panel.kind != "hull" or panel.surface is None:
                continue
            cut = panel.surface.section(bulkhead.boundary[0, 0])
            if len(cut) < 2:
                continue
            width = distances_along(cut[:, SPACE])[-1]
            count, (across, up) = max(round(width / spacing), 1), unit(cut[-1, 1:3] - cut[0, 1:3])
            forward = unit(cut[-1, FLAT] - cut[0, FLAT])[::-1] * [1, -1]
            for point in points_at(cut, width * (np.arange(count) + 0.5) / count):
                pair = point[FLAT] + np.outer([-1, 1], forward) * (bulkhead.thickness / 2 + _BESIDE_BULKHEAD)
                hole = point[1:3] + (panel.thickness / 2 + inset) * np.array([-up, across])
                is_clear = (
                    min(_nearest(drilled[index], one) for one in pair) > 0.8 * inset and hole[0] > inset / 2
                )
                fits = (
                    (room[index].buffer(-1.2 * inset), pair),
                    (room[number].buffer(-0.6 * inset), hole[None]),
                )
                if is_clear and all(shapely.contains_xy(wood, *at.T).all() for wood, at in fits):
                    yield from ((index, pair), (number, hole[None]))
