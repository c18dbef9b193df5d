"""Stitch holes. Each is chosen on a seam in space, and then found on every panel that meets there."""

from collections.abc import Sequence

import numpy as np
import shapely
from scipy.spatial.distance import cdist

from kayak_mdo.core.dual import Array
from kayak_mdo.core.polylines import distances_along
from kayak_mdo.plywood.cutting.ruled import FLAT, SPACE, points_at
from kayak_mdo.plywood.cutting.unfolding import Panel
from kayak_mdo.plywood.seams import unit

DIAMETER = 0.002
LEAST_INSET = 0.01
"""In metres from the edge; thick plywood gets one and a half times its thickness."""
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
    stitches = np.empty((0, 3))
    for index in stitched:
        fresh = _along_edges(panels[index], spacing)
        for earlier in panels[:index]:
            fresh = fresh[~_locate(earlier, fresh, inset)[0]]
        stitches = np.vstack([stitches, fresh])

    located = {index: _locate(panels[index], stitches, inset) for index in stitched}
    sides, fits = np.zeros(len(stitches)), np.ones(len(stitches), dtype=bool)
    for index, (on_panel, holes) in located.items():
        # On the centreline, a panel meets its own twin.
        sides += on_panel * np.where(stitches[:, 1] < _ON_SEAM, 2 * (not panels[index].mirror), 1)
        fits &= ~on_panel | shapely.contains_xy(room[index].buffer(-0.6 * inset), *holes.T)
        crowded = (cdist(holes, holes[on_panel]) < 0.8 * inset).sum(axis=1) > 1
        fits &= ~(on_panel & crowded)

    found = [np.empty((0, 2))] * len(panels)
    for index, (on_panel, holes) in located.items():
        holes, mirror = holes[on_panel & fits & (sides > 1)], panels[index].mirror
        found[index] = np.vstack([holes, holes * mirror]) if mirror else holes
    return found


def _along_edges(panel: Panel, spacing: float) -> Array:
    """Points in space, evenly spaced along each edge from corner to corner."""
    loop = panel.boundary
    headings = unit(np.diff(loop[:, FLAT], axis=0))
    on_centreline = np.maximum(loop[:-1, 1], loop[1:, 1]) < _ON_SEAM
    is_corner = (np.sum(headings[:-1] * headings[1:], axis=1) < _CORNER) | np.diff(on_centreline)
    corners = distances_along(loop[:, SPACE])[[0, *(np.flatnonzero(is_corner) + 1), -1]]
    places = []
    for start, length in zip(corners[:-1], np.diff(corners), strict=True):
        count = int(np.ceil(length / spacing - 0.25))
        places += [start + length * (number + 0.5) / count for number in range(count)]
    return points_at(loop, np.array(places))[:, SPACE]


def _locate(panel: Panel, stitches: Array, inset: float) -> tuple[Array, Array]:
    """Which stitches lie on the panel's edge, and where each one's hole would be."""
    starts, steps = panel.boundary[:-1], np.diff(panel.boundary, axis=0)
    offsets = stitches[:, None] - starts[:, SPACE]
    shares = np.clip(np.sum(offsets * steps[:, SPACE], axis=2) / np.sum(steps[:, SPACE] ** 2, axis=1), 0, 1)
    gaps = np.linalg.norm(offsets - shares[..., None] * steps[:, SPACE], axis=2)
    nearest, each = np.argmin(gaps, axis=1), np.arange(len(stitches))
    on_edge = starts[nearest, FLAT] + shares[each, nearest, None] * steps[nearest, FLAT]
    inwards = unit(steps[nearest, FLAT])[:, ::-1] * [-1, 1]
    inwards *= np.sign(np.sum(starts[:, 3] * steps[:, 4] - starts[:, 4] * steps[:, 3]))
    return gaps[each, nearest] < _ON_SEAM, on_edge + inset * inwards
