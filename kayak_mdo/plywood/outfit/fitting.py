"""A part of the finished boat: its flat shape, what it is cut from, and where it goes."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import shapely

from kayak_mdo.plywood.cutting.parts import Mark, Part, enclosed, largest
from kayak_mdo.plywood.cutting.placement import Placement

PLYWOOD, TIMBER, SCRAP = "plywood", "ash", "chipboard"
_SMALLEST = 3e-4
"""In square metres. A smaller part is left to the fillet."""
_LARGEST_FILLER = 0.1
"""And one up to this size is nested in the offcuts."""
_TICK = 0.02


class Landing(NamedTuple):
    """A line to mark round the hull, at `x` from the stern. With a height `z`, a tick crosses it there."""

    text: str
    x: float
    z: float | None = None

    def marks_at(self, u: float) -> list[Mark]:
        """On a flat part that it crosses squarely at `u`, and whose v is the height."""
        line = Mark(np.array([[u, -99.0], [u, 99.0]]), self.text)
        return [line] if self.z is None else [line, tick(np.array([u, self.z]))]


def tick(middle: np.ndarray) -> Mark:
    return Mark(middle + np.array([[-_TICK, 0], [_TICK, 0]]))


@dataclass(frozen=True)
class Fitting:
    """There is a placement for each layer, on the starboard side if the part is `paired`.

    `kind` says at which step of the building it goes in.
    """

    part: Part
    kind: str
    material: str
    thickness: float
    placements: list[Placement]
    landings: tuple[Landing, ...] = ()

    @property
    def name(self) -> str:
        return self.part.name

    @property
    def count(self) -> int:
        return len(self.placements) * (1 + self.part.paired)

    @property
    def volume(self) -> float:
        return self.count * self.part.shape.area * self.thickness

    def every_placement(self) -> list[Placement]:
        return self.placements + [one.to_port() for one in self.placements if self.part.paired]

    def with_part(self, part: Part) -> "Fitting":
        return replace(self, part=part)

    def marked(self, *marks: Mark) -> "Fitting":
        """With these lines too, as far as they lie on it."""
        part = replace(self.part, marks=[*self.part.marks, *marks])
        return self.with_part(part.within(part.name, part.shape))


def cut(
    name: str,
    shape: shapely.Geometry,
    kind: str,
    material: str,
    thickness: float,
    placements: list[Placement],
    *landings: Landing,
    paired: bool = False,
) -> list[Fitting]:
    """One fitting, or none if the hull leaves no room for it."""
    whole = largest(shape)
    if whole.area < _SMALLEST:
        return []
    is_filler = whole.area < _LARGEST_FILLER
    part = Part(name, whole.simplify(1e-4), paired, any_grain=is_filler and kind != "beam", filler=is_filler)
    fitting = Fitting(part, kind, material, thickness, placements, landings)
    return [fitting if paired else fitting.marked(_centreline(placements[0]))]


def _centreline(placement: Placement) -> Mark:
    """Of a part that crosses the boat, with either its u or its v as the half-breadth."""
    is_across = np.allclose(placement.facets[..., 1], placement.facets[..., 3])
    return Mark(np.outer([-99.0, 99.0], [0, 1] if is_across else [1, 0]))


def glued_up(x: float, layers: int, thickness: float) -> list[Placement]:
    """Layers that stand face to face across the boat, centred on `x`."""
    return [Placement.across(x + thickness * step) for step in np.arange(layers) - (layers - 1) / 2]


def both_sides(along: np.ndarray, half_breadths: np.ndarray) -> shapely.Geometry:
    """The outline that has these half-breadths about its first axis."""
    edge = np.column_stack([along, np.maximum(half_breadths, 0.0)])
    return enclosed(np.vstack([edge, edge[::-1] * [1, -1]]))


def band(low: float, high: float, half_width: float = 99.0) -> shapely.Polygon:
    """Between two heights of a section."""
    return shapely.box(-half_width, low, half_width, high)
