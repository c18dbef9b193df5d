"""A fin or a skeg in a mesh gets columns of its own, so that those of the hull run on fair above it."""

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.core.polylines import distances_along
from kayak_mdo.formats.reading.curves import squared_up, turns
from kayak_mdo.formats.reading.loft.columns import points_at, resampled
from kayak_mdo.formats.reading.skeleton import Section

FIN_POINTS = 20
_ROOT_ANGLE = 35.0
_NARROW = 0.3
"""A fin, bulb and all, is narrower than this share of the section above it."""


def part_fins(sections: list[Section]) -> tuple[list[Section], list[Array] | None]:
    """The sections with a flat where each fin was, and each fin up to its root; None if there is no fin."""
    roots = [_root(section.points) for section in sections]
    beam, depth = np.max([np.ptp(section.points, axis=0) for section in sections], axis=0)
    fins = [section.points[: root + 1] for section, root in zip(sections, roots, strict=True)]
    if not any(
        np.ptp(fin[:, 1]) > max(0.08 * depth, 3 * fin[:, 0].max()) and s.breadth > 0.3 * beam
        for fin, s in zip(fins, sections, strict=True)
    ):
        return sections, None
    bodies = []
    for section, root in zip(sections, roots, strict=True):
        points = section.points[root:]
        flat = [[0.0, points[0, 1]]] if root and points[0, 0] > 0 else []
        bodies.append(Section(section.x, np.vstack([*flat, points])) if root else section)
    for end, inner in ((0, 1), (-1, -2)):
        # A stem has no breadth to show a root, so a keel that runs into it keeps its neighbour's.
        (_, foot), (_, head), root = *sections[end].points[[0, -1]], fins[inner][-1, 1]
        if sections[end].breadth == 0 and roots[inner] and foot < root < head:
            fins[end] = np.array([[0.0, foot], [0.0, root]])
            bodies[end] = Section(sections[end].x, np.array([[0.0, root], [0.0, head]]))
    return bodies, fins


def _root(points: Array) -> int:
    """The point at which a narrow run from the keel turns out into the bottom; 0 if there is none."""
    if len(points) < 3 or not points[:, 0].any():
        return 0
    shape = squared_up(points)
    narrow = max(int(np.argmax(shape[:, 0] > _NARROW)), 1)
    # The root lies furthest inside the line from the keel to where the section stops being narrow.
    (y0, z0), (y1, z1) = shape[narrow - 1], shape[narrow]
    slope = (z0 + (z1 - z0) * (_NARROW - y0) / (y1 - y0 or 1.0) - shape[0, 1]) / _NARROW
    inside = shape[:narrow, 1] - shape[0, 1] - slope * shape[:narrow, 0]
    root = int(np.argmax(inside))
    if slope <= 0 or inside[root] <= 0.005:
        return 0
    girth = distances_along(shape)
    around = points_at(shape, girth, girth[root] + girth[-1] * np.array([-0.01, 0.0, 0.01]))
    # A hollow section, or a keel with a wide fillet, has no such corner and needs no columns of its own.
    return root if turns(around)[1] < -_ROOT_ANGLE else 0


def with_fins(grid: Array, fins: list[Array]) -> Array:
    """The grid with the fins' columns before its own, which then start from each fin's root."""
    rows = []
    for row, fin in zip(grid, fins, strict=True):
        under_root = np.logical_and.accumulate(row[:, 0] < fin[-1, 0])
        rows.append(np.vstack([resampled(fin, FIN_POINTS), np.where(under_root[:, None], fin[-1], row)]))
    return np.array(rows)
