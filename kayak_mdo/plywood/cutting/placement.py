"""Where each point of a flat part lies in the finished boat."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from kayak_mdo.core.dual import Array
from kayak_mdo.plywood.cutting.ruled import FLAT, SPACE
from kayak_mdo.plywood.seams import unit

_SMALLEST_FACET = 2e-7
"""In square metres. A smaller triangle is too small to say which way the part faces."""
_FINE = 0.02
"""In metres: the steps in which an outline is followed over a bent part."""


@dataclass(frozen=True)
class Placement:
    """The part's mid-thickness, as triangles × corners × (x, y, z, u, v). It runs on flat past their edges.

    `through` is the direction of the thickness, if that is not square to the faces.
    """

    facets: Array
    through: Array | None = None

    @classmethod
    def between(cls, lower: Array, upper: Array, through: Array | None = None) -> "Placement":
        """Of a strip whose rulings run from `lower` to `upper`, each of which is rulings × 5."""
        halves = ((lower[:-1], lower[1:], upper[:-1]), (lower[1:], upper[1:], upper[:-1]))
        facets = np.vstack([np.stack(corners, axis=1) for corners in halves])
        areas = abs(np.linalg.det(facets[:, 1:, FLAT] - facets[:, :1, FLAT])) / 2
        return cls(facets[areas > _SMALLEST_FACET], through)

    @classmethod
    def plane(cls, origin: Array | tuple, along_u: Array | tuple, along_v: Array | tuple) -> "Placement":
        steps = np.array([[0, 0, 0, 0, 0], [*along_u, 1, 0], [*along_v, 0, 1]], dtype=float)
        return cls((steps + np.array([*origin, 0, 0]))[None])

    @classmethod
    def across(cls, x: float) -> "Placement":
        """Upright across the boat, with u = y and v = z."""
        return cls.plane((x, 0, 0), (0, 1, 0), (0, 0, 1))

    @classmethod
    def level(cls, z: float) -> "Placement":
        """Level, with u = x and v = y."""
        return cls.plane((0, 0, z), (1, 0, 0), (0, 1, 0))

    def raised(self, height: float) -> "Placement":
        return replace(self, facets=self.facets + np.array([0, 0, height, 0, 0]))

    def to_port(self) -> "Placement":
        """Of the same flat part on the other side of the boat."""
        through = None if self.through is None else self.through * [1, -1, 1]
        return Placement(self.facets * [1, -1, 1, 1, 1], through)

    def with_other_half(self, mirror: tuple[int, int]) -> "Placement":
        """Of a part that crosses the centreline. `mirror` turns its one flat half into the other."""
        return replace(self, facets=np.vstack([self.facets, self.facets * [1, -1, 1, *mirror]]))

    def at(self, flat: Array, depth: float = 0.0) -> Array:
        """The (x, y, z) of these points, at this distance from mid-thickness."""
        points, facets = self._mapped(flat, self._on_flat, FLAT)
        return points[:, SPACE] + depth * self.normals[facets]

    def normal_at(self, flat: Array) -> Array:
        return self.normals[self._on_flat.nearest(shapely.Point(flat))]

    def under(self, plan: shapely.Geometry) -> shapely.Geometry:
        """The flat shape that covers this one as seen from above."""

        def flat(points: Array) -> Array:
            return self._mapped(points, self._in_plan, slice(0, 2))[0][:, FLAT]

        return shapely.make_valid(shapely.transform(shapely.segmentize(plan, _FINE), flat)).buffer(0)

    def ring(self, ring: shapely.Geometry, depth: float = 0.0) -> Array:
        """A line on the flat part, as it lies in the boat."""
        line = shapely.segmentize(ring, 4 * _FINE) if len(self.facets) > 2 else ring
        return self.at(shapely.get_coordinates(line), depth)

    @cached_property
    def normals(self) -> Array:
        if self.through is not None:
            return np.tile(self.through, (len(self.facets), 1))
        sides = self.facets[:, 1:] - self.facets[:, :1]
        turn = np.sign(np.linalg.det(sides[..., FLAT]))[:, None]
        return unit(np.cross(sides[:, 0, SPACE], sides[:, 1, SPACE])) * turn

    @cached_property
    def _on_flat(self) -> shapely.STRtree:
        return shapely.STRtree(shapely.polygons(self.facets[..., FLAT]))

    @cached_property
    def _in_plan(self) -> shapely.STRtree:
        return shapely.STRtree(shapely.polygons(self.facets[..., :2]))

    def _mapped(self, known: Array, tree: shapely.STRtree, axes: slice) -> tuple[Array, Array]:
        """All five numbers of the points whose two `axes` are known, and the facet that holds each."""
        nearest = tree.nearest(shapely.points(known))
        corners = self.facets[nearest]
        sides = corners[:, 1:] - corners[:, :1]
        shares = (known - corners[:, 0, axes])[:, None] @ np.linalg.pinv(sides[..., axes])
        return corners[:, 0] + (shares @ sides)[:, 0], nearest
