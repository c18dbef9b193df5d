"""The boat in three dimensions, drawn from its own flat parts: the steps of assembly, and the exploded view.

Each part is one filled outline. A hull is convex, so parts need only be painted in order: the panels on the
far side, what is inside, the near panels, and what lies on top of those.
"""

import re
from collections.abc import Collection
from typing import NamedTuple

import numpy as np
import shapely
from scipy.spatial import KDTree

from kayak_mdo.core.dual import Array
from kayak_mdo.formats.plans.paper.drawing import LABELS, Drawing, Layer, Line, Text
from kayak_mdo.plywood.cutting.placement import Placement
from kayak_mdo.plywood.cutting.ruled import UP
from kayak_mdo.plywood.outfit.fitting import Fitting
from kayak_mdo.plywood.plan import Plan
from kayak_mdo.plywood.seams import unit

SKIN = ("hull", "transom")
_BUILT, _NEW, _TEMPORARY = (236, 226, 205), (240, 170, 80), (190, 200, 215)
_SEAMS = Layer("", "#c00000", weight=2.4)
_LEADERS = Layer("", "#707070", weight=0.5)
_ORDER = {
    "cradle": (0, -0.45),
    "rib": (2, 0.45),
    "well": (2.1, 0.8),
    "seat": (2.2, 0.6),
    **dict.fromkeys(("bulkhead", "form", "brace", "wall"), (2.2, 0.6)),
    **dict.fromkeys(("thwart", "breasthook", "beam"), (2.3, 1.0)),
    "lip": (2.4, 1.25),
    **dict.fromkeys(("deck", "end deck"), (4, 1.6)),
    "gunwale": (4, 1.35),
    "cover": (5, 1.95),
    "coaming": (5, 1.9),
}
"""For each kind of part: its turn to be painted, as seen from above, and how far it flies up when
exploded.
"""
_FAR_SKIN, _NEAR_SKIN = 1, 3
_THICK = 0.01
"""In metres. A thicker part shows its edges."""


class _Solid(NamedTuple):
    """One layer on one side. `rings` are its outline and its openings, on each face that is drawn."""

    fitting: Fitting
    rings: list[list[Array]]
    outward: Array
    layer: int


class Views:
    def __init__(self, plan: Plan) -> None:
        self.length, self.depth = float(plan.layout.hull.length), plan.layout.hull.depth
        self.solids = [
            self._solid(fitting, placement, number % len(fitting.placements))
            for fitting in plan.parts
            for number, placement in enumerate(fitting.every_placement())
        ]

    def _solid(self, fitting: Fitting, placement: Placement, layer: int) -> _Solid:
        shape = fitting.part.shape.simplify(0.001)
        depths = fitting.thickness * np.array([-0.5, 0.5]) if fitting.thickness > _THICK else [0.0]
        rings = [
            [placement.ring(ring, depth) for ring in (shape.exterior, *shape.interiors)] for depth in depths
        ]
        normal = unit(placement.normals.mean(axis=0))
        from_middle = rings[0][0].mean(axis=0) - [self.length / 2, 0, self.depth / 2]
        return _Solid(fitting, rings, normal * (1 if normal @ from_middle >= 0 else -1), layer)

    def step(
        self, shown: Collection[str], new: Collection[str], upside_down: bool = False, seams: bool = False
    ) -> Drawing:
        """The parts of these kinds or names, with the `new` ones in amber, and perhaps the hull's
        seams in red.
        """
        camera, drawing = _camera(24, 33, upside_down), Drawing()
        solids = [one for one in self.solids if {one.fitting.kind, one.fitting.name} & {*shown, *new}]
        for solid in sorted(solids, key=lambda one: self._turn(one, camera)):
            is_new = bool({solid.fitting.kind, solid.fitting.name} & set(new))
            drawing.lines += _painted(solid, camera, _NEW if is_new else _colour(solid), np.zeros(3))
            if seams and solid.fitting.kind in (*SKIN, "bulkhead"):
                drawing.lines += _seams(solid, camera, solids)
        return drawing

    def exploded(self) -> Drawing:
        camera, drawing = _camera(50, 30, False), Drawing("Every part, with the bow to the right")
        spots: dict[str, list[tuple[str, Array]]] = {}
        scale = self.length / 4.3
        for solid in sorted(self.solids, key=lambda one: self._turn(one, camera)):
            kind, name = solid.fitting.kind, solid.fitting.name
            shift = np.array([0, 0, _ORDER.get(kind, (0, 0))[1] * scale])
            if kind in SKIN:
                shift = 0.16 * solid.outward
            elif kind in ("coaming", "lip") and re.search(r"rim|lip", name):
                shift = shift + UP * (0.14 if kind == "coaming" else -0.1)
            drawing.lines += _painted(solid, camera, _colour(solid), shift)
            # A leader points at the part's edge, on the side where it is seen.
            ring = solid.rings[0][0]
            point = (ring[np.argmax(ring[:, 1] + 0.3 * ring[:, 2])] + shift) @ camera[:2].T
            series = name if kind in (*SKIN, "deck") else re.sub(r" (\d+|[AB])$", "", name)
            if ring[:, 1].max() > 0.01:
                spots.setdefault(series, []).append((name, point))
        _label(drawing, spots)
        return drawing

    def _turn(self, solid: _Solid, camera: Array) -> tuple[float, float]:
        kind, nearness = solid.fitting.kind, float(solid.rings[0][0].mean(axis=0) @ camera[2])
        if kind in SKIN:
            return _NEAR_SKIN if solid.outward @ camera[2] > 0 else _FAR_SKIN, nearness
        turn = _ORDER[kind][0]
        if kind == "gunwale" and solid.outward @ camera[2] < 0:
            turn = 0.5
        if camera[2, 2] < 0:  # From below, the deck is furthest away.
            return 4 - turn if kind != "gunwale" else turn, nearness
        # What lies flat is painted from the lowest up, and what stands across the boat from the furthest.
        lies_flat = abs(solid.outward[2]) > 0.7
        if kind == "seat" and lies_flat:
            nearness += 0.3
        return turn, float(solid.rings[0][0][:, 2].mean()) if kind in ("coaming", "lip") else nearness


def _camera(turned: float, raised: float, upside_down: bool) -> Array:
    """Rows: rightwards, upwards, and towards the eye, which is off the starboard beam towards the bow."""
    a, b = np.radians([turned, raised])
    axes = np.array(
        [
            [np.cos(a), -np.sin(a), 0],
            [-np.sin(a) * np.sin(b), -np.cos(a) * np.sin(b), np.cos(b)],
            [np.sin(a) * np.cos(b), np.cos(a) * np.cos(b), np.sin(b)],
        ]
    )
    return axes * [1, -1, -1] if upside_down else axes


def _colour(solid: _Solid) -> tuple[int, int, int]:
    return _TEMPORARY if solid.fitting.kind in ("cradle", "form") else _BUILT


def _painted(solid: _Solid, camera: Array, colour: tuple[int, int, int], shift: Array) -> list[Line]:
    def paint(shade: float) -> str:
        return "#" + "".join(f"{round(shade * channel):02x}" for channel in colour)

    faces = sorted(solid.rings, key=lambda rings: float(rings[0].mean(axis=0) @ camera[2]))
    back, front = ([(ring + shift) @ camera[:2].T for ring in rings] for rings in (faces[0], faces[-1]))
    lines = []
    if len(faces) > 1:
        edges = shapely.multipoints(
            np.stack([back[0][:-1], back[0][1:], front[0][:-1], front[0][1:]], axis=1)
        )
        sides = shapely.union_all(shapely.buffer(shapely.convex_hull(edges), 1e-4, quad_segs=1))
        for part in shapely.get_parts(sides):
            lines += _filled(
                [np.array(ring.coords) for ring in (part.exterior, *part.interiors)], paint(0.72)
            )
    return lines + _filled(front, paint(0.8 + 0.2 * abs(float(solid.outward @ unit(camera[1] + camera[2])))))


def _filled(rings: list[Array], fill: str) -> list[Line]:
    edge = Layer("", "#3a3020", weight=0.7)
    if len(rings) == 1:
        return [Line(edge._replace(fill=fill), rings[0], closed=True)]
    # One path that goes out to each opening and back leaves the openings empty.
    path = np.vstack([part for ring in rings for part in (ring, rings[0][:1])])
    return [
        Line(Layer("", fill, weight=0, fill=fill), path, closed=True),
        *(Line(edge, ring) for ring in rings),
    ]


def _seams(solid: _Solid, camera: Array, solids: list[_Solid]) -> list[Line]:
    """The runs of its outline that lie against another panel."""
    ring = solid.rings[0][0]
    if solid.fitting.kind != "hull":
        return [Line(_SEAMS._replace(weight=1.2), ring @ camera[:2].T)]
    others = [one.rings[0][0] for one in solids if one is not solid and one.fitting.kind in SKIN]
    touches = KDTree(np.vstack(others)).query(ring)[0] < 0.045 if others else np.zeros(len(ring), dtype=bool)
    runs = np.flatnonzero(np.diff(touches, prepend=False, append=False)).reshape(-1, 2)
    return [Line(_SEAMS, ring[start:stop] @ camera[:2].T) for start, stop in runs if stop - start > 1]


def _label(drawing: Drawing, spots: dict[str, list[tuple[str, Array]]]) -> None:
    """In a column on each side, in the order of the parts' heights, so that few leaders cross."""
    (left, low), (right, high) = drawing.bounds()
    height = (right - left) / 66
    by_side = sorted(spots, key=lambda series: np.mean([point[0] for _, point in spots[series]]))
    for way, edge, column in (
        (-1, left, by_side[: len(by_side) // 2]),
        (1, right, by_side[len(by_side) // 2 :]),
    ):
        column = sorted(column, key=lambda series: np.mean([point[1] for _, point in spots[series]]))
        level = low - 3 * height
        for series in column:
            points = dict(spots[series])
            level = max(level + 3 * height, min(float(np.mean([at[1] for at in points.values()])), high))
            ends = sorted(name.removeprefix(series).strip() for name in points)
            if all(end.isdigit() for end in ends):
                ends.sort(key=int)
            text = f"{series} {ends[0]}–{ends[-1]}" if len(ends) > 1 else next(iter(points))
            anchor = np.array([edge + way * height, level])
            place = anchor + height / 2 * np.array([way, -1])
            drawing.texts.append(Text(LABELS, place, text, height, ends_here=way < 0))
            nearest = sorted(points.values(), key=lambda point: float(np.linalg.norm(point - anchor)))
            drawing.lines += [
                Line(_LEADERS, np.array([anchor, at])) for at in nearest[: 3 if len(ends) < 4 else 1]
            ]
