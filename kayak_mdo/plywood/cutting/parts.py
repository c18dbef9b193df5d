"""A flat part with everything that is marked on it."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
import shapely

from kayak_mdo.core.dual import Array


class Mark(NamedTuple):
    """A line to pencil or to engrave. A station's has its distance `from_bow` in metres, in place of text."""

    points: Array
    text: str = ""
    from_bow: float | None = None


@dataclass(frozen=True)
class Part:
    """In metres, with the grain along the first axis. A `paired` part is cut again as its mirror image.

    One of `any_grain` may lie across a sheet, and a `filler` is small enough to wait for the offcuts.
    """

    name: str
    shape: shapely.Polygon
    paired: bool = False
    holes: Array = field(default_factory=lambda: np.empty((0, 2)))
    marks: list[Mark] = field(default_factory=list)
    any_grain: bool = False
    filler: bool = False

    @property
    def size(self) -> Array:
        return np.ptp(np.reshape(self.shape.bounds, (2, 2)), axis=0)

    def moved(self, shift: Array, angle: float = 0.0, mirrored: bool = False) -> "Part":
        """Turned over its first axis if `mirrored`, then turned anticlockwise, and then shifted."""
        turn = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])

        def move(points: Array) -> Array:
            return points * [1, -1 if mirrored else 1] @ turn + shift

        marks = [mark._replace(points=move(mark.points)) for mark in self.marks]
        return replace(self, shape=shapely.transform(self.shape, move), holes=move(self.holes), marks=marks)

    def at_origin(self) -> "Part":
        return self.moved(-np.array(self.shape.bounds[:2]))

    def both_sides(self) -> list["Part"]:
        if not self.paired:
            return [self]
        port = self.moved(np.zeros(2), mirrored=True)
        return [
            replace(part, name=f"{self.name} {side}", paired=False).at_origin()
            for part, side in ((self, "starboard"), (port, "port"))
        ]

    def within(self, name: str, shape: shapely.Polygon) -> "Part":
        """The piece of this part that has this shape."""
        inside = shape.buffer(-1e-5)
        marks = [
            mark._replace(points=np.array(line.coords))
            for mark in self.marks
            for line in shapely.get_parts(shapely.linestrings(mark.points).intersection(inside))
            if line.length > 0.01
        ]
        holes = self.holes[shapely.contains_xy(shape, *self.holes.T)]
        return replace(self, name=name, shape=shape, holes=holes, marks=marks)


def enclosed(points: Array) -> shapely.Geometry:
    """The area inside a loop, which may touch or cross itself where it comes to a point."""
    return shapely.make_valid(shapely.Polygon(points)).buffer(0)


def largest(shape: shapely.Geometry) -> shapely.Polygon:
    return max(shapely.get_parts(shape), key=lambda part: part.area, default=shapely.Polygon())
