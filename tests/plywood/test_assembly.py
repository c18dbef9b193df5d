"""The parts go together.

The boat is built again from what a builder has: each part's name, thickness and pattern. The skin is bent and
wired (`folding.py`), the other parts go in by their marks (`placing.py`), and the whole is searched for gaps
and collisions. The plan's own idea of where each part lies is used only to compare with.
"""

from dataclasses import replace
from itertools import permutations
from typing import NamedTuple

import numpy as np
import pytest
import shapely
from scipy.spatial.distance import cdist

from kayak_mdo import PlywoodHull
from kayak_mdo.interior.figure import figures_of
from kayak_mdo.plywood import variables as v
from kayak_mdo.plywood.layout import Layout
from kayak_mdo.plywood.plan import Plan, make_plan

from .folding import Flat, Skin
from .placing import Solid, Workshop

pytestmark = pytest.mark.slow

GAP, OVERLAP = 0.002, 0.0012
AT_A_TIP = 0.003  # Where a panel has taken over its neighbour's tip, its corner is too short to bend shut.
SKIN, TEMPORARY = ("hull", "deck", "transom"), ("cradle", "form")
CANOE = {"length": 4.9, "beam": 0.9, "depth": 0.34, "deadrise": 4, "bow_height": 0.14, "stern_height": 0.12}
TANDEM = {"paddler2:mass": 60, "paddler2:stature": 1.65, "seat:position": 0.3, "seat2:position": 0.62}
COCKPIT = {"cockpit_length": 0.9, "cockpit_width": 0.45}
BOATS = {
    "kayak": (1, {"depth": 0.26, "deck_ridge": 0.1, **COCKPIT}, {}),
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
    return make_plan(Layout.of(hull, decked, values=values), shop)


def at_random(seed):
    random = np.random.default_rng(seed)
    decked, between = bool(seed % 3), random.uniform
    sizes = {
        "length": between(4, 5.4),
        "beam": between(0.6, 0.72) if decked else between(0.78, 0.95),
        "depth": between(0.27, 0.33),
        "deck_ridge": between(0.09, 0.12),
        **COCKPIT,
        "deadrise": between(2, 10),
        "flare": between(6, 18),
        "bottom_twist": between(0, 0.45),
        **{f"{end}_rake": between(10, 45) for end in ("bow", "stern")},
        **{f"{end}_fullness": between(0.9, 1.3) for end in ("bow", "stern")},
    }
    values = {f"structure:{zone}_thickness": random.choice([0.003, 0.004]) for zone in ("side", "deck")}
    values |= {"paddler:stature": between(1.55, 1.85), "paddler:mass": between(55, 85)}
    return planned(int(random.integers(1, 4)), sizes, values, decked)


class Boat(NamedTuple):
    plan: Plan
    built: Workshop


def flats_of(plan):
    """Each pattern is moved to its own corner, so that nothing of the boat's axes is left in it."""
    return [
        Flat(one.name, one.kind, one.thickness, one.count // (1 + one.part.paired), one.part.at_origin())
        for one in plan.parts
    ]


@pytest.fixture(scope="module", params=[*BOATS, 1, 2, 3])
def boat(request):
    name = request.param
    plan = planned(*BOATS[name], decked=name != "canoe") if name in BOATS else at_random(name)
    flats = flats_of(plan)
    return Boat(plan, Workshop(Skin(flats, float(plan.layout.hull.length)), flats))


def test_every_hole_is_wired_to_a_mate(boat):
    skin = boat.built.skin
    drilled = sum(len(plate.flat.part.holes) for plate in skin.plates)
    assert len(skin.unwired) > 0.75 * drilled  # The rest hold the bulkheads.
    assert skin.unwired.max() < GAP


def test_every_part_goes_in_unstretched(boat):
    assert len(boat.built.solids) == sum(one.count for one in boat.plan.parts)
    for solid in boat.built.starboard:
        on_flat, in_boat = (np.linalg.norm(np.diff(one, axis=0), axis=1) for one in (solid.flat, solid.edge))
        # A strip of timber bends edgewise too, so its edges differ a little from its middle.
        allowed = 0.01 if solid.kind == "gunwale" else 0.002 if "cleat" in solid.name else 0.001
        assert abs(np.cumsum(in_boat - on_flat)).max() < allowed, solid.name


def test_it_is_the_boat_that_was_designed(boat):
    for fitting in boat.plan.parts:
        for solid, placement in zip(boat.built.named(fitting.name), fitting.placements, strict=False):
            allowed = 0.01 if solid.kind == "gunwale" else 0.004  # No mark says where a gunwale starts.
            designed = placement.at(solid.flat[::5] + fitting.part.shape.bounds[:2])
            assert np.linalg.norm(solid.edge[::5] - designed, axis=1).max() < allowed, solid.name


def test_the_cradles_stand_on_a_level_bench(boat):
    assert np.ptp([one.low[2] for one in boat.built.of_kind("cradle")]) < GAP


def glued_edge(solid, boat):
    """Which points of its outline must lie against another part."""
    x, y, z = solid.edge.T
    widest, below_sheer = abs(y).max(), z < boat.built.sheer(x)[:, 2] - 0.012
    to_opening = shapely.distance(shapely.union_all(boat.plan.outfit.openings), shapely.points(x, y))
    if solid.kind == "deck" or solid.name.endswith(" lip"):  # A lip stands out under its cover.
        return to_opening > 0.003
    if solid.kind in ("hull", "bulkhead"):
        return below_sheer | boat.plan.layout.decked
    if solid.kind == "form":
        return below_sheer
    if " rim " in solid.name:  # It overhangs.
        return to_opening < 0.003
    if solid.kind in ("coaming", "lip", "cover", "gunwale", "wall", "end deck") or "cleat" in solid.name:
        return np.full(len(x), True)
    if solid.kind == "beam":
        return solid.facing(1)
    if solid.kind in ("rib", "cradle") or "bearer" in solid.name:
        is_seat = solid.facing(1 if solid.kind == "cradle" else -1) & (z < z.max() - 0.003)
        return is_seat & (abs(y) > 0.015) & (abs(y) < widest - 0.002)
    if solid.kind in ("brace", "thwart", "breasthook") or "slat" in solid.name:
        return abs(y) > widest - 0.001
    return x < x.min() + 0.001  # A seat or a floor lies on its aftmost bearer.


def widest_gap(solid, boat):
    others = [one for one in boat.built.solids if one is not solid and one.kind not in TEMPORARY]
    if solid.name.endswith(" lip"):  # It is glued by its face, and nothing lies against its edge.
        inner = replace(solid.piece.part, shape=solid.shape.buffer(-0.002))
        solid = Solid(solid.piece._replace(part=inner), solid.at)
    glued = glued_edge(solid, boat)
    points = np.vstack([face[glued] for face in (solid.edge, *solid.faces)])
    gaps = np.min([one.outside_by(points) for one in others], axis=0).reshape(3, -1).min(axis=0)
    if solid.kind == "hull":
        tips = [
            one.edge[end(one.edge[:, 0])] for one in boat.built.hull[:-1] for end in (np.argmin, np.argmax)
        ]
        gaps[cdist(solid.edge[glued], tips).min(axis=1) < 0.015] -= AT_A_TIP - GAP
    return gaps.max(), solid.edge[glued][gaps.argmax()]


def deepest_collision(solid, other):
    kinds = {solid.kind, other.kind}
    if "form" in kinds and "hull" not in kinds:
        return 0.0, None  # The forms are out before anything else goes in.
    # Panels, and the halves of a ring, are chamfered to meet at mid-thickness.
    is_chamfered = kinds <= set(SKIN) or solid.name == other.name
    points = solid.edge if is_chamfered else np.vstack(solid.faces)
    depths = -other.outside_by(points, 0.0)
    return depths.max(), points[depths.argmax()]


def test_there_is_no_gap(boat):
    for solid in boat.built.starboard:
        gap, where = widest_gap(solid, boat)
        assert gap < GAP, (solid.name, where)


def test_nothing_collides(boat):
    for solid, other in permutations(boat.built.solids, 2):
        if solid in boat.built.starboard:
            depth, where = deepest_collision(solid, other)
            assert depth < OVERLAP, (solid.name, other.name, where)


def test_a_misplaced_part_would_be_found(boat):
    built = boat.built
    form = max(built.of_kind("form"), key=lambda one: one.shape.area)
    high, low = (built.across(form.piece, form.edge[0, 0], form.low[2] + rise) for rise in (0.005, -0.002))
    assert widest_gap(high, boat)[0] > GAP
    assert max(deepest_collision(low, panel)[0] for panel in built.hull) > OVERLAP


def test_there_is_room_for_the_crew(boat):
    layout, built = boat.plan.layout, boat.built
    figures = figures_of(layout.hull, layout.values | {"hull:layout": "drawn" if layout.decked else "open"})
    assert len(figures) == len(layout.crew)
    for person, figure in zip(layout.crew, figures, strict=True):
        hips = person.seat_back * layout.hull.length + 0.15
        seat = max(one.high[2] for one in built.of_kind("seat") if one.low[0] < hips < one.high[0])
        assert abs(seat - person.seat_height) < 0.01
        # Arms lift over a coaming. The body sits on the seat as built, and the heels on the floor.
        for limb in (one for one in figure.limbs if "arm" not in one.name):
            start, end = (at + np.array([0, 0, seat - person.seat_height]) for at in (limb.start, limb.end))
            if limb.name == "foot":
                floor, start, end = built.of_kind("well") or built.hull, limb.start.copy(), limb.end
                start[2] += 0.03
                start[2] -= min(one.outside_by(abs(start[None]), 0.1)[0] for one in floor) - limb.radius
            for solid in (one for one in built.solids if one.kind not in TEMPORARY):
                room = solid.outside_by(np.linspace(start, end, 12), limb.radius).min() - limb.radius
                is_braced = limb.name == "foot" and solid.kind == "brace"
                assert is_braced or room > -GAP, (limb.name, solid.name, room)
