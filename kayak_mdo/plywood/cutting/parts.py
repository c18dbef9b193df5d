"""A flat part with everything that is marked on it."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
import shapely

from kayak_mdo.core.dual import Array
from kayak_mdo.plywood.cutting.ruled import FLAT, SPACE
from kayak_mdo.plywood.cutting.unfolding import Panel


class Mark(NamedTuple):
    """A line to pencil or to engrave. A station's has its distance `from_bow` in metres, in place of text."""

    points: Array
    text: str = ""
    from_bow: float | None = None


@dataclass(frozen=True)
class Part:
    """In metres, with the grain along the first axis. A `paired` part is cut again as its mirror image."""

    name: str
    shape: shapely.Polygon
    paired: bool = False
    holes: Array = field(default_factory=lambda: np.empty((0, 2)))
    marks: list[Mark] = field(default_factory=list)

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
        return Part(name, shape, self.paired, self.holes[shapely.contains_xy(shape, *self.holes.T)], marks)


def largest(shape: shapely.Geometry) -> shapely.Polygon:
    return max(shapely.get_parts(shape), key=lambda part: part.area, default=shapely.Polygon())


def marked_parts(panel: Panel, stations: list[Mark], rim: Array) -> list[Part]:
    """The whole panel, with the cockpit's `rim` cut out of a deck. That may leave two parts.

    Each of `stations` has, for its points, only its distance from the stern.
    """
    shape, marks = panel.outline(), []
    if panel.surface is None:
        low, high = shape.bounds[1::2]
        return [Part(panel.name, shape, marks=[Mark(np.array([[0.0, low], [0.0, high]]))])]
    for station in stations:
        line = panel.surface.section(float(station.points[0]))[:, FLAT]
        if len(line) > 1:
            line = np.vstack([line * panel.mirror, line]) if panel.mirror else line
            marks.append(station._replace(points=line[np.argsort(line[:, 1])]))
    if panel.mirror:
        marks.append(Mark(np.array([[shape.bounds[0], 0.0], [shape.bounds[2], 0.0]])))
    if panel.kind == "deck" and len(rim):
        shape = shape.difference(_opening(panel, rim))
    shapes = sorted(
        (one for one in shapely.get_parts(shape) if one.area > 1e-4), key=lambda one: one.bounds[0]
    )
    names = (
        [panel.name]
        if len(shapes) == 1
        else [f"{panel.name} {'forward' if n else 'aft'}" for n in range(len(shapes))]
    )
    marked = Part(panel.name, shape, not panel.mirror, marks=marks)
    return [marked.within(name, one) for name, one in zip(names, shapes, strict=True)]


def _opening(panel: Panel, rim: Array) -> shapely.Geometry:
    """The part of a deck panel that lies inside the cockpit, as seen from above."""
    assert panel.surface
    edge, beyond = [], []
    for x, y, _ in rim:
        inwards = panel.surface.section(x)
        if len(inwards) > 1:
            # Carried on a little at both ends, so that the cut runs clear of the panel's edges.
            reach = (inwards[-1] - inwards[0]) * 0.01 / np.linalg.norm((inwards[-1] - inwards[0])[SPACE])
            outwards = np.vstack([inwards[0] - reach, inwards, inwards[-1] + reach])[::-1]
            edge.append([np.interp(y, outwards[:, 1], column) for column in outwards[:, FLAT].T])
            beyond.append(outwards[0, FLAT])
    if len(edge) < 3:
        return shapely.Polygon()
    half = np.array([*edge, *beyond[::-1]])
    return shapely.union_all([shapely.Polygon(half * side).buffer(0) for side in (1, panel.mirror or 1)])
