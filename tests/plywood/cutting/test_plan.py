"""Joints, stitch holes and nesting."""

from itertools import combinations
from math import gamma

import numpy as np
import pytest
import shapely
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from pytest import approx

from kayak_mdo import PlywoodHull, read_hull
from kayak_mdo.plywood import variables as v
from kayak_mdo.plywood.cutting.joints import Joinery
from kayak_mdo.plywood.cutting.nesting import nest
from kayak_mdo.plywood.cutting.parts import Part
from kayak_mdo.plywood.cutting.unfolding import unfold
from kayak_mdo.plywood.layout import Layout
from kayak_mdo.plywood.outfit.fitting_out import fit_out
from kayak_mdo.plywood.plan import make_plan


@pytest.fixture(scope="module")
def plan():
    return make_plan(Layout.of(read_hull("chine_kayak").hull), v.shop_from({}))


def assert_nested(sheets, length, width, kerf, margin):
    for parts in sheets:
        for part in parts:
            assert shapely.box(0, 0, length, width).buffer(1e-6 - margin).contains(part.shape)
        assert all(one.shape.distance(other.shape) > kerf - 1e-5 for one, other in combinations(parts, 2))


def test_chine_kayak_takes_no_more_sheets_than_a_kit(plan):
    # Nick Schade's 13 ft Ganymede takes three sheets.
    assert len(plan.sheets) <= 3
    assert_nested(plan.sheets, 2.44, 1.22, 0.006, 0.01)
    assert sum(map(len, plan.sheets)) == sum(plan.counts)


@settings(max_examples=4, phases=[Phase.generate])
@given(
    seed=st.integers(0, 999), width=st.floats(0.5, 1.5), kerf=st.floats(0, 0.012), margin=st.floats(0, 0.03)
)
def test_any_parts_nest_clear_of_each_other_and_along_the_grain(seed, width, kerf, margin):
    random = np.random.default_rng(seed)
    shapes = [shapely.MultiPoint(random.random((6, 2)) * [1.8, 0.35]).convex_hull for _ in range(5)]
    parts = {str(number): Part(str(number), shape) for number, shape in enumerate(shapes)}
    given = {"sheet_length": 2, "sheet_width": width, "kerf": kerf, "margin": margin}
    sheets = nest(
        list(parts.values()), v.shop_from({f"plywood:{name}": value for name, value in given.items()})
    )
    assert_nested(sheets, 2, width, kerf, margin)
    placed = {part.name: part for sheet in sheets for part in sheet}
    assert all(placed[name].size == approx(part.size) for name, part in parts.items())


@pytest.mark.parametrize(("kind", "overlap"), [("scarf", 8 * 0.004), ("butt", 0), ("puzzle", 0)])
def test_pieces_make_up_the_panel(kind, overlap):
    joinery, panel = (
        Joinery.of(v.shop_from({"plywood:joint": kind})),
        Part("Side", shapely.box(0, 0, 5, 0.25)),
    )
    places = joinery.places(panel, avoid=np.array([2.3]))
    assert len(places) == 2 and abs(places - 2.3).min() >= 0.3
    made = joinery.pieces(panel, places)
    pieces = [piece.shape for piece in made if "block" not in piece.name]
    assert shapely.union_all(pieces).symmetric_difference(panel.shape).area < 1e-9
    assert sum(piece.area for piece in pieces) == approx(0.25 * (5 + 2 * overlap))
    assert all(piece.size[0] <= 2.42 for piece in made) and len(made) == 3 + 2 * (kind == "butt")
    if kind == "puzzle":
        # The pieces lock, and a 6 mm cutter reaches every hollow.
        assert (
            shapely.transform(pieces[0], lambda points: points + np.array([0.005, 0]))
            .intersection(pieces[1])
            .area
            > 1e-5
        )
        assert all(piece.buffer(0.003).buffer(-0.003).difference(piece).area < 5e-6 for piece in pieces)


def test_holes_match_across_the_chine(plan):
    def along_chine(index, edge):
        """The distance along the chine, from the mark of the station 2 m aft of the bow, to each hole."""
        part, line = plan.whole[index], shapely.LineString(getattr(plan.panels[index].surface, edge)[:, 3:])
        (mark,) = (shapely.LineString(mark.points) for mark in part.marks if mark.from_bow == 2)
        zero = line.project(shapely.Point(shapely.shortest_line(line, mark).coords[0]))
        holes = [hole for hole in shapely.points(part.holes) if abs(line.distance(hole) - 0.01) < 1e-4]
        return np.sort([place for hole in holes if -2.4 < (place := line.project(hole) - zero) < 1.6])

    bottom, side = along_chine(0, "upper"), along_chine(1, "lower")
    assert len(bottom) > 25 and bottom == approx(side, abs=2e-4) and np.diff(bottom).max() < 0.16


def test_the_takeoff_is_the_area_of_the_flat_panels(plan):
    flat = sum(part.shape.area for sheet in plan.sheets for part in sheet)
    assert plan.bill[0].mass == approx(flat * 0.004 * 450, rel=0.02)
    chine, sheer, keel = 4.47, 4.85, 5.1
    bulkheads = sum(part.shape.length for part in plan.whole if "Bulkhead" in part.name)
    assert plan.bill[2].quantity == approx(2 * chine + 2 * sheer + keel + bulkheads, rel=0.02)


@pytest.mark.parametrize("kind", ["puzzle", "butt"])
def test_a_panel_too_narrow_for_its_joint_is_scarfed(kind):
    joinery = Joinery.of(v.shop_from({"plywood:joint": kind}))
    wide, narrow = (Part("Bilge", shapely.box(0, 0, 4, width)) for width in (0.2, 0.045))
    assert joinery.joined(wide, 0.004)[0].kind == kind
    own, places = joinery.joined(narrow, 0.004)
    assert own.kind == "scarf" and sum(piece.size[0] for piece in own.pieces(narrow, places)) == approx(4.032)


def test_seams_are_stitched_to_their_ends_and_bulkheads_to_the_hull(plan):
    bottom, *_ = plan.whole
    start, _, end, _ = bottom.shape.bounds
    assert bottom.holes[:, 0].min() - start < 0.04 and end - bottom.holes[:, 0].max() < 0.04
    slivers = bottom.shape.difference(bottom.shape.buffer(-0.004).buffer(0.0041))
    assert all(tip.bounds[2] - tip.bounds[0] < 0.02 for tip in shapely.get_parts(slivers))
    in_hull = np.vstack([one.placements[0].at(one.part.holes) for one in plan.parts if one.kind == "hull"])
    for bulkhead in (one for one in plan.parts if one.kind == "bulkhead"):
        holes = bulkhead.placements[0].at(bulkhead.part.holes[bulkhead.part.holes[:, 0] > 0])
        assert len(holes) >= 2
        assert all((np.linalg.norm(in_hull - hole, axis=1) < 0.015).sum() >= 2 for hole in holes)


def test_no_sheet_is_bought_for_one_small_part():
    # The seat fits only if the two planks are pushed together.
    planks = [Part(f"Plank {n}", shapely.box(0, 0, 1.0, 0.95)) for n in range(2)]
    seat = Part("Seat", shapely.box(0, 0, 0.3, 0.3), any_grain=True, filler=True)
    sheets = nest([*planks, seat], v.shop_from({}))
    assert [len(sheet) for sheet in sheets] == [3]
    assert_nested(sheets, 2.44, 1.22, v.KERF.default, v.MARGIN.default)


def test_a_well_has_the_area_of_the_oval_that_was_floated():
    source = PlywoodHull(twisted=True)
    sizes = {"beam": 0.85, "cockpit_length": 1.4, "cockpit_width": 0.5, "cockpit_floor": 0.12}
    hull = source.hull(*(sizes.get(one.name.removeprefix("hull:"), one.default) for one in source.inputs))
    layout, plies = Layout.of(hull), v.Thicknesses(0.004, 0.004, 0.004)
    well, *_ = fit_out(layout, unfold(layout, plies), plies, ()).openings
    assert well.area == approx(gamma(4 / 3) ** 2 / gamma(5 / 3) * 1.4 * 0.5, rel=0.01)
