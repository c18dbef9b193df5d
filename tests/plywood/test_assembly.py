"""The parts go together.

The hull is folded up from the flat outlines and their station marks alone, and must come out where the plan
says that it does. Every other part is then held to its flat outline and to its marks on that hull, and the
whole boat is searched for gaps and collisions with geometry that is this file's own.
"""

from itertools import permutations

import numpy as np
import pytest
import shapely
from pytest import approx
from scipy.optimize import least_squares
from scipy.sparse import coo_matrix
from scipy.spatial import KDTree

from kayak_mdo import PlywoodHull
from kayak_mdo.interior.figure import figures_of
from kayak_mdo.plywood import variables as v
from kayak_mdo.plywood.layout import Layout
from kayak_mdo.plywood.plan import make_plan

GAP, OVERLAP = 0.002, 0.001
SKIN, TEMPORARY = ("hull", "deck", "transom"), ("cradle", "form")
CANOE = {"length": 4.9, "beam": 0.9, "depth": 0.34, "deadrise": 4, "bow_height": 0.14, "stern_height": 0.12}
TANDEM = {"paddler2:mass": 60, "paddler2:stature": 1.65, "seat:position": 0.3, "seat2:position": 0.62}
BOATS = {
    "kayak": (1, {"depth": 0.26, "deck_ridge": 0.1}, {}),
    "tandem": (
        2,
        {"length": 5.8, "beam": 0.72, "depth": 0.29, "deck_ridge": 0.1, "cockpit_length": 0},
        TANDEM,
    ),
    "canoe": (3, CANOE, {}),
    "sit-on-top": (
        1,
        {"beam": 0.82, "depth": 0.28, "cockpit_length": 1.7, "cockpit_width": 0.52, "cockpit_floor": 0.12},
        {"seat:position": 0.5, "seat:height": 0.2},
    ),
}


def planned(chines, sizes, values, decked=True):
    source = PlywoodHull(chines, twisted=True, decked=decked)
    hull = source.hull(*(sizes.get(one.name.removeprefix("hull:"), one.default) for one in source.inputs))
    shop = v.shop_from({name: value for name, value in values.items() if "thickness" in name})
    return make_plan(Layout.of(hull, decked, values=values), shop, station_spacing=0.08)


def at_random(seed):
    random = np.random.default_rng(seed)
    decked, between = bool(seed % 3), random.uniform
    sizes = {
        "length": between(4, 5.4),
        "beam": between(0.6, 0.72) if decked else between(0.78, 0.95),
        "depth": between(0.27, 0.33),
        "deck_ridge": between(0.09, 0.12),
        "deadrise": between(2, 10),
        "flare": between(6, 18),
        "bottom_twist": between(0, 0.45),
        **{f"{end}_rake": between(10, 45) for end in ("bow", "stern")},
        **{f"{end}_fullness": between(0.9, 1.3) for end in ("bow", "stern")},
    }
    values = {f"structure:{zone}_thickness": random.choice([0.003, 0.004]) for zone in ("side", "deck")}
    values |= {"paddler:stature": between(1.55, 1.85), "paddler:mass": between(55, 85)}
    return planned(int(random.integers(1, 4)), sizes, values, decked)


@pytest.fixture(
    scope="module",
    params=["kayak", *(pytest.param(one, marks=pytest.mark.slow) for one in [*list(BOATS)[1:], 1, 2, 3])],
)
def boat(request):
    name = request.param
    plan = planned(*BOATS[name], decked=name != "canoe") if name in BOATS else at_random(name)
    return plan, [Solid(one, placement) for one in plan.parts for placement in one.every_placement()]


class Solid:
    """A flat outline with a thickness, bent as its placement says."""

    def __init__(self, fitting, placement):
        self.name, self.kind, self.thickness = fitting.name, fitting.kind, fitting.thickness
        self.shape, self.placement = fitting.part.shape, placement
        steps = 0.012 if self.kind in (*SKIN, "gunwale") else 0.003
        self.flat = shapely.get_coordinates(shapely.segmentize(self.shape.exterior, steps))
        self.edge = placement.at(self.flat)
        self.faces = [placement.at(self.flat, way * self.thickness / 2) for way in (-1, 1)]
        self.box = np.min(self.faces, axis=(0, 1)) - 0.06, np.max(self.faces, axis=(0, 1)) + 0.06
        shares = np.linspace(0, 1, 12)[:, None, None]
        corners = placement.facets[..., :3].transpose(1, 0, 2)
        self.samples = KDTree(np.vstack((1 - shares) * (corners[0] + corners[1]) / 2 + shares * corners[2]))
        sides = placement.facets[:, 1:] - placement.facets[:, :1]
        self.frames = np.linalg.inv(np.concatenate([sides[..., :3], placement.normals[:, None]], axis=1))

    def outside_by(self, points):
        """The distance to the wood, which is negative within it."""
        found, facets = np.full(len(points), np.inf), self.placement.facets
        near = ((points > self.box[0]) & (points < self.box[1])).all(axis=1)
        own = self.samples.query(points[near])[1] % len(facets)
        *shares, off = ((points[near] - facets[own, 0, :3])[:, None] @ self.frames[own])[:, 0].T
        flat = facets[own, 0, 3:] + sum(
            share[:, None] * (facets[own, corner, 3:] - facets[own, 0, 3:])
            for corner, share in enumerate(shares, 1)
        )
        off, close = abs(off) - self.thickness / 2, abs(off) < 0.15
        sideways = np.full(len(off), np.inf)
        sideways[close] = shapely.distance(self.shape.boundary, shapely.points(flat[close]))
        sideways *= np.where(shapely.contains_xy(self.shape, *flat.T), -1, 1)
        beyond = np.hypot(np.maximum(off, 0), np.maximum(sideways, 0))
        found[near] = np.where(beyond > 0, beyond, np.maximum(off, sideways))
        return found


def test_the_hull_folds_up_from_its_flat_panels_and_station_marks(boat):
    plan, _ = boat
    panels, length = [one for one in plan.parts if one.kind == "hull"], plan.layout.hull.length
    marks = [
        {mark.from_bow: mark.points[[0, -1]] for mark in one.part.marks if mark.from_bow} for one in panels
    ]
    stations = sorted(set.intersection(*map(set, marks)))
    flat = np.array([[own[station] for own in marks] for station in stations])
    # A corner is where a station crosses a seam. Its x is on the mark, and its y and z are to be found.
    corner = np.arange(len(stations) * (len(panels) + 1)).reshape(len(stations), -1)
    x = length - np.repeat(stations, len(panels) + 1)
    bars = [
        (corner[i, p + a], corner[i + step, p + b], np.linalg.norm(flat[i, p, a] - flat[i + step, p, b]))
        for p in range(len(panels))
        for step, a, b in ((0, 0, 1), (1, 0, 0), (1, 1, 1), (1, 0, 1), (1, 1, 0))
        for i in range(len(stations) - step)
    ]
    first, second, lengths = np.array(bars).T
    first, second = first.astype(int), second.astype(int)
    # The keel is on the centreline, and the forms spread the sheer, as in the workshop.
    held = np.zeros((len(stations), 2 * corner.size))
    held[np.arange(len(stations)), 2 * corner[:, 0]] = 1
    rows, wanted = list(held), [0.0] * len(stations)
    for frame in (one for one in plan.parts if one.kind == "form"):
        (mark,) = (mark for mark in panels[-1].part.marks if mark.text == frame.name)
        weights = np.polynomial.polynomial.polyfit(
            flat[near := np.argsort(abs(flat[:, -1, 1, 0] - mark.points[-1, 0]))[:3], -1, 1, 0]
            - mark.points[-1, 0],
            np.eye(3),
            2,
        )[0]
        if abs(weights).max() < 1.2:
            rows.append(np.zeros(2 * corner.size))
            rows[-1][2 * corner[near, -1]] = weights
            wanted.append(frame.part.shape.bounds[2] + panels[-1].thickness / 2)
    held = np.array(rows)

    def gaps(unknown):
        points = np.column_stack([x, unknown.reshape(-1, 2)])
        return points[first] - points[second]

    def misfits(unknown):
        return np.append(np.linalg.norm(gaps(unknown), axis=1) - lengths, 0.1 * (held @ unknown - wanted))

    def slopes(unknown):
        way = (gaps(unknown) / np.linalg.norm(gaps(unknown), axis=1, keepdims=True))[:, 1:]
        columns = np.column_stack([2 * first, 2 * first + 1, 2 * second, 2 * second + 1]).ravel()
        entries = np.hstack([way, -way]).ravel(), (np.arange(len(way)).repeat(4), columns)
        return np.vstack([coo_matrix(entries, (len(way), unknown.size)).toarray(), 0.1 * held])

    # It starts as a rough trough with a straight keel, whose panels turn evenly from level to upright.
    angles, widths = (
        np.radians(np.linspace(10, 75, len(panels))),
        np.linalg.norm(np.diff(flat, axis=2)[:, :, 0], axis=2),
    )
    trough = np.cumsum(widths[..., None] * np.column_stack([np.cos(angles), np.sin(angles)]), axis=1)
    start = np.pad(trough, ((0, 0), (1, 0), (0, 0)))
    folded = least_squares(misfits, start.ravel(), slopes, xtol=1e-10, ftol=1e-8, gtol=None).x.reshape(
        start.shape
    )

    placed = np.stack(
        [panels[0].placements[0].at(flat[:, 0, 0])]
        + [one.placements[0].at(flat[:, p, 1]) for p, one in enumerate(panels)],
        axis=1,
    )
    assert placed[..., 0].ravel() == approx(x, abs=1e-4)

    def off_by(shape):
        errors = shape - placed[..., 1:]
        errors[..., 1] -= np.polyval(np.polyfit(stations, errors[..., 1].mean(axis=1), 1), stations)[:, None]
        return np.linalg.norm(errors, axis=2).max()

    # Every seam closes. An open hull is limber, so taking each section for straight costs a little of its
    # shape.
    assert abs(misfits(folded.ravel())[: len(lengths)]).max() < GAP / 4
    assert off_by(folded) < 0.004 and off_by(start) > 0.01


def test_no_part_is_stretched_to_reach_its_place(boat):
    for solid in boat[1]:
        on_flat, in_boat = (
            np.linalg.norm(np.diff(points, axis=0), axis=1) for points in (solid.flat, solid.edge)
        )
        # A strip of timber bends edgewise too, so its edges differ a little from its middle.
        allowed = 0.01 if solid.kind == "gunwale" else 0.002 if "cleat" in solid.name else 0.001
        assert abs(np.cumsum(in_boat - on_flat)).max() < allowed, solid.name


def test_each_part_lands_on_its_mark(boat):
    plan, solids = boat
    side = [one for one in plan.parts if one.kind == "hull"][-1]
    marked = {mark.text: side.placements[0].at(mark.points)[:, 0] for mark in side.part.marks if mark.text}
    for solid in solids:
        low, high = (end(solid.faces, axis=(0, 1))[0] for end in (np.min, np.max))
        if solid.kind in ("bulkhead", "thwart", *TEMPORARY):
            assert marked[solid.name] == approx((low + high) / 2, abs=5e-4)
        elif solid.kind == "brace":
            assert marked[solid.name] == approx(low, abs=5e-4)
        elif solid.kind == "beam":
            assert marked[solid.name] == approx((low + high) / 2, abs=solid.thickness + 1e-4)
    for name in (name for name in marked if name.endswith(" back")):
        seat = [np.min(one.faces, axis=(0, 1))[0] for one in solids if one.name.startswith(name[:-5])]
        assert marked[name] == approx(min(seat), abs=0.001)
    assert sum(name.endswith(" back") for name in marked) == len(plan.layout.crew)


def glued_edge(solid, plan):
    """Which points of its outline must lie against another part."""
    x, y, z = solid.edge.T
    hull, widest = plan.layout.hull, abs(y).max()
    below_sheer = z < np.interp(x, hull.x, hull.z[:, -1]) - 0.012
    if solid.kind == "deck":
        edges = shapely.union_all([opening.buffer(0.001) for opening in plan.outfit.openings])
        return ~shapely.contains_xy(edges, x, y)
    if solid.kind in ("hull", "transom", "bulkhead"):
        return below_sheer | plan.layout.decked
    if solid.kind == "form":
        return below_sheer
    if solid.kind in ("coaming", "lip", "cover", "gunwale", "wall", "end deck") or "cleat" in solid.name:
        # A rim overhangs, and a lip stands out under its cover.
        is_free = " rim " in solid.name or solid.name.endswith(" lip")
        near = shapely.distance(shapely.union_all(plan.outfit.openings), shapely.points(x, y))
        return (
            (near < 0.001 if solid.kind == "coaming" else near > 0.001) if is_free else np.full(len(x), True)
        )
    if solid.kind == "beam":
        return ~shapely.contains_xy(solid.shape, *(solid.flat + np.array([0, 0.002])).T)
    if solid.kind in ("rib", "cradle") or "bearer" in solid.name:
        way = 0.002 if solid.kind == "cradle" else -0.002
        is_seat = ~shapely.contains_xy(solid.shape, *(solid.flat + np.array([0, way])).T) & (
            z < z.max() - 0.003
        )
        return is_seat & (abs(y) > 0.015) & (abs(y) < widest - 0.002)
    if solid.kind in ("brace", "thwart", "breasthook") or "slat" in solid.name:
        return abs(y) > widest - 0.001
    return x < x.min() + 0.001  # A seat or a floor lies on its aftmost bearer.


def test_there_is_no_gap(boat):
    plan, solids = boat
    for solid in solids:
        glued = glued_edge(solid, plan)
        points = np.vstack([face[glued] for face in (solid.edge, *solid.faces)])
        others = [one for one in solids if one is not solid and one.kind not in TEMPORARY]
        gaps = np.min([one.outside_by(points) for one in others], axis=0).reshape(3, -1).min(axis=0)
        assert glued.any() and gaps.max() < GAP, (solid.name, solid.edge[glued][gaps.argmax()])


def test_nothing_collides(boat):
    for solid, other in permutations(boat[1], 2):
        kinds = {solid.kind, other.kind}
        if "form" in kinds and "hull" not in kinds:
            continue  # The forms are out before anything else goes in.
        # Panels, and the halves of a ring, are chamfered to meet at mid-thickness.
        is_chamfered = kinds <= set(SKIN) or solid.name == other.name
        points = solid.edge if is_chamfered else np.vstack(solid.faces)
        depths = -other.outside_by(points)
        assert depths.max() < OVERLAP, (solid.name, other.name, points[depths.argmax()])


def test_a_misplaced_part_would_be_found(boat):
    plan, solids = boat
    bulkhead = next(one for one in plan.parts if one.kind == "bulkhead")
    hull = [one for one in solids if one.kind == "hull"]
    for rise, is_found in ((0.005, lambda gap: gap > GAP), (-0.002, lambda gap: gap < -OVERLAP)):
        edge = Solid(bulkhead, bulkhead.placements[0].raised(rise)).edge
        lowest = edge[np.argsort(edge[:, 2])[:10]]
        assert is_found(np.median(np.min([one.outside_by(lowest) for one in hull], axis=0)))


def test_there_is_room_for_the_crew(boat):
    plan, solids = boat
    figures = figures_of(
        plan.layout.hull, plan.layout.values | {"hull:layout": "drawn" if plan.layout.decked else "open"}
    )
    assert len(figures) == len(plan.layout.crew)
    for limb in (limb for figure in figures for limb in figure.limbs):
        bone = np.linspace(limb.start, limb.end, 12)
        for solid in (one for one in solids if one.kind not in (*TEMPORARY, "seat", "brace", "well", "rib")):
            # Flesh gives a little, and a capsule is rounder than a heel or a hip.
            assert solid.outside_by(bone).min() > 0.5 * limb.radius, (limb.name, solid.name)
