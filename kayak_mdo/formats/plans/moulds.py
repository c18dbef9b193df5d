"""Station moulds: sections of the hull, less the planking."""

from dataclasses import dataclass

import numpy as np
import shapely

from kayak_mdo.core.dual import Array
from kayak_mdo.formats.reading.curves import distinct
from kayak_mdo.hull.surface import Hull

_ROUND_STRONGBACK = 0.012
"""In metres: the least wood that a mould keeps round its cut-out."""


@dataclass(frozen=True)
class Mould:
    """`outlines` are closed rings of (y, z) in metres, with z above the hull's lowest point; usually one.

    A mould that goes over the deck has the `sheer`'s half-breadth and height, where hull and deck will part.
    """

    number: int
    from_bow: float
    outlines: list[Array]
    sheer: Array | None = None


def mould_places(hull: Hull, spacing: float) -> Array:
    """Distances from the bow: one mould amidships, the others at this spacing, and one at any blunt end."""
    count = int((hull.length / 2 - 0.2 * spacing) / spacing)
    places = hull.length / 2 + spacing * np.arange(-count, count + 1)
    blunt = [place for place, end in ((0.0, -1), (hull.length, 0)) if hull.y[end].max() > 0.05 * hull.beam]
    return np.unique([*places, *blunt])


def mould_outlines(hull: Hull, x: float, plank: float, half: bool = False) -> list[Array]:
    """The section at `x`, moved in so that planking this thick, square to the skin, fills the gap.

    Where the skin slopes lengthwise by s along the section's own normal, the gap in the plane of the mould is
    plank · √(1 + s²). That is exact for a flat panel, and leaves out terms in plank² × curvature.
    """
    section = hull.section_at(x)
    reach = max(plank, 2e-3 * hull.length)
    aft, forward = max(x - reach, 0.0), min(x + reach, float(hull.length))
    drift = (hull.section_at(forward) - hull.section_at(aft)) / (forward - aft)
    keep = distinct(section)
    section, drift = section[keep], drift[keep]
    if len(section) < 2 or not section[:, 0].max() > 0:
        return []
    # A buffer of nothing drops any part with no thickness, such as a stem below the section.
    shape = shapely.Polygon([*section, [0.0, section[-1, 1]], section[0]]).buffer(0)
    if plank and section[-1, 0] > 0:
        # With no deck, the planking is carried past the sheer, so that the mould's top corner stays sharp.
        last = (section[-1] - section[-2]) / np.linalg.norm(section[-1] - section[-2])
        section, drift = np.vstack([section, section[-1] + 10 * plank * last]), np.vstack([drift, drift[-1]])
    if plank:
        steps = np.diff(section, axis=0)
        normals = steps[:, ::-1] * [1, -1] / np.linalg.norm(steps, axis=1, keepdims=True)
        ends = [
            shapely.buffer(
                shapely.points(points), plank * np.hypot(1, np.sum(slopes * normals, axis=1)), quad_segs=32
            )
            for points, slopes in ((section[:-1], drift[:-1]), (section[1:], drift[1:]))
        ]
        shape = shape.difference(shapely.union_all(shapely.convex_hull(shapely.union(*ends))))
    if not half:
        shape = shapely.union(shape, shapely.transform(shape, lambda points: points * [-1, 1]))
    parts = [part for part in shapely.get_parts(shape) if part.area > (2e-3 * hull.beam) ** 2]
    return [np.array(part.simplify(1e-5).exterior.coords) for part in parts if part.geom_type == "Polygon"]


@dataclass(frozen=True)
class Strongback:
    """The straight beam that the moulds are threaded on.

    It passes through those whose `numbers` are listed.
    """

    width: float
    height: float
    bottom: float
    numbers: list[int]

    @classmethod
    def through(cls, moulds: list[Mould], height: float, width: float) -> "Strongback | None":
        """At the height at which it leaves wood all round it in the most moulds; or None if it fits none."""
        points = np.vstack([ring for mould in moulds for ring in mould.outlines])
        bottoms, is_half = np.arange(0, points[:, 1].max(), 0.005), points[:, 0].min() > -1e-6
        left = 1e-6 if is_half else -width / 2 - _ROUND_STRONGBACK
        needed = shapely.box(
            left,
            bottoms - _ROUND_STRONGBACK,
            width / 2 + _ROUND_STRONGBACK,
            bottoms + height + _ROUND_STRONGBACK,
        )
        shapes = [shapely.MultiPolygon(list(map(shapely.Polygon, mould.outlines))) for mould in moulds]
        fits = shapely.contains(np.array(shapes)[:, None], needed)
        best = np.flatnonzero(fits.sum(axis=0) == fits.sum(axis=0).max())
        middle = best[len(best) // 2]
        numbers = [mould.number for mould, has_room in zip(moulds, fits[:, middle], strict=True) if has_room]
        return cls(width, height, float(bottoms[middle]), numbers) if numbers else None

    def cut_out(self, half: bool) -> Array:
        left = 0.0 if half else -self.width / 2
        return np.array(
            shapely.box(left, self.bottom, self.width / 2, self.bottom + self.height).exterior.coords
        )
