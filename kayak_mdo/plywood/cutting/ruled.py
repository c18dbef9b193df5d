"""A surface given by its rulings, both in space and laid flat."""

from dataclasses import dataclass

import numpy as np
import shapely

from kayak_mdo.core.dual import Array
from kayak_mdo.core.polylines import distances_along
from kayak_mdo.plywood.seams import TOUCHING, unit

SPACE, FLAT = slice(0, 3), slice(3, 5)
"""A point of a surface is five numbers: x, y and z on the hull, then u and v on the sheet."""
FORWARD, STARBOARD, UP = np.eye(3)


@dataclass(frozen=True)
class RuledSurface:
    """Ruling r runs from `lower[r]` to `upper[r]`. Each is rulings × 5, from stern to bow.

    The surface is plane between one ruling and the next, so a point between two others is found by
    interpolating all five numbers.
    """

    lower: Array
    upper: Array

    @classmethod
    def unfolded(cls, lower: Array, upper: Array) -> "RuledSurface":
        """Lay flat a run of rulings in space, each of which shares one end with the one before.

        The triangles between them keep their shapes, so every edge keeps its length. The panel lies with its
        stern at the left and `lower` below.
        """
        lines = upper - lower
        lengths = np.linalg.norm(lines, axis=1)
        before, after = lines[:-1], lines[1:]
        angles = np.arctan2(np.linalg.norm(np.cross(before, after), axis=1), np.sum(before * after, axis=1))
        lower_moves = np.linalg.norm(np.diff(lower, axis=0), axis=1) > 0
        headings = np.pi / 2 + np.append(0.0, np.cumsum(np.where(lower_moves, angles, -angles)))
        flat_lines = lengths[:, None] * np.column_stack([np.cos(headings), np.sin(headings)])
        lower_steps = -np.diff(flat_lines, axis=0) * lower_moves[:, None]
        flat_lower = np.vstack([[0.0, 0.0], np.cumsum(lower_steps, axis=0)])
        return cls(np.hstack([lower, flat_lower]), np.hstack([upper, flat_lower + flat_lines]))

    def turned(self, angle: float) -> "RuledSurface":
        """Turned anticlockwise on the sheet."""
        turn = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
        lower, upper = (np.hstack([e[:, SPACE], e[:, FLAT] @ turn]) for e in (self.lower, self.upper))
        return RuledSurface(lower, upper)

    def trimmed(self, normal: Array, level: float) -> "RuledSurface":
        """The part whose product with this `normal` is above the level. It may be empty."""
        ends = np.stack([self.lower, self.upper], axis=1)
        inside = ends[..., SPACE] @ normal - level
        # A ruling is added wherever an edge crosses the plane.
        ruling, edge = np.nonzero(inside[:-1] * inside[1:] < 0)
        crossings = ruling + inside[ruling, edge] / (inside[ruling, edge] - inside[ruling + 1, edge])
        places = np.sort(np.append(np.arange(len(ends)), crossings))
        before = places.astype(int)
        after = np.minimum(before + 1, len(ends) - 1)
        ends = ends[before] + (places - before)[:, None, None] * (ends[after] - ends[before])

        inside = ends[..., SPACE] @ normal - level
        inside[abs(inside) < 1e-12] = 0.0
        kept = inside.max(axis=1) >= 0
        ends, inside = ends[kept], inside[kept]
        cut_off = np.divide(inside, inside - inside[:, ::-1], out=np.zeros(inside.shape), where=inside < 0)
        ends = ends + cut_off[..., None] * (ends[:, ::-1] - ends)
        return RuledSurface(ends[:, 0], ends[:, 1])

    def boundary(self) -> Array:
        """A closed loop: forward along the lower edge, and back along the upper one."""
        return without_repeats(np.vstack([self.lower, self.upper[::-1], self.lower[:1]]))

    def section(self, x: float, normal: Array = FORWARD) -> Array:
        """Where the plane of a station cuts the surface, from the lower edge to the upper. It may be empty.

        The panel must lie lengthwise along u. With another `normal`, `x` is the plane's distance along that.
        """
        starts = np.vstack([self.lower, self.lower[:-1], self.upper[:-1]])
        ends = np.vstack([self.upper, self.lower[1:], self.upper[1:]])
        before, after = starts[:, SPACE] @ normal - x, ends[:, SPACE] @ normal - x
        cut = (before < 0) != (after < 0)
        shares = before[cut] / (before[cut] - after[cut])
        points = starts[cut] + shares[:, None] * (ends[cut] - starts[cut])
        return without_repeats(points[np.argsort(points[:, 4])])


def lengthwise_angle(points: Array, forward: Array) -> float:
    """The direction, near `forward`, of the narrowest band that holds these points of a flat part."""
    corners = shapely.get_coordinates(shapely.convex_hull(shapely.linestrings(points)))
    sides = np.vstack([unit(np.diff(corners, axis=0)), unit(forward)])
    sides *= np.sign(sides @ forward)[:, None]
    sides = sides[sides @ unit(forward) > 0.98]
    best = sides[np.argmin(np.ptp(corners @ (sides[:, ::-1] * [-1, 1]).T, axis=0))]
    return float(np.arctan2(best[1], best[0]))


def without_repeats(points: Array) -> Array:
    steps = np.linalg.norm(np.diff(points[:, SPACE], axis=0, prepend=np.inf), axis=1)
    return points[steps > TOUCHING]


def points_at(polyline: Array, distances: Array) -> Array:
    """The points at these distances along a polyline, measured in its first three coordinates."""
    along = distances_along(polyline[:, SPACE])
    return np.column_stack([np.interp(distances, along, column) for column in polyline.T])
