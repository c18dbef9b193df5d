"""A whole canoe, whose plan is the boat that was judged."""

import pytest
from pytest import approx

from kayak_mdo import load_case, read_hull, solve
from kayak_mdo.hull.surface import Hull
from kayak_mdo.plywood import variables as v
from kayak_mdo.plywood.fitting import fit_chines
from kayak_mdo.plywood.layout import Layout
from kayak_mdo.plywood.plan import make_plan


def assert_whole(plan, seats):
    names = {one.name for one in plan.parts}
    assert {"Gunwale", "Bow breasthook", "Stern breasthook", "Bow deck", "Stern deck"} <= names
    assert sum(name.endswith("cleat") for name in names) == seats and "Thwart 1" in names
    aft, forward = plan.layout.bulkheads
    assert all(aft < one.seat_back and one.soles < forward for one in plan.layout.crew)


@pytest.mark.slow
@pytest.mark.parametrize("crew", [1, 2])
def test_it_floats_when_swamped_and_weighs_what_its_parts_do(crew):
    result = solve(load_case("plywood_canoe", {"crew": crew}))
    assert result.status == "optimal" and result.level == "good" and result["hull:swamped_margin"] > 0
    layout = Layout.of(Hull.from_dict(result.attachments["hull"]), values=result.values)
    plan = make_plan(layout, v.shop_in(result.values))
    assert layout.bulkheads == approx([result["hull:aft_bulkhead"], result["hull:forward_bulkhead"]])
    assert plan.mass == approx(result["mass:hull"], rel=0.03)
    assert_whole(plan, crew)


def test_a_stock_canoe_gets_end_tanks_that_float_its_crew():
    plan = make_plan(Layout.of(fit_chines(read_hull("canoe").hull, 2).hull), v.shop_from({}))
    assert_whole(plan, 2)
    # A tank is at least a pyramid on its bulkhead, and at most a wedge. Each must float 15 kg.
    bulkheads = [one.part.shape.area for one in plan.parts if one.kind == "bulkhead"]
    decks = [one.part.size[0] for one in plan.parts if one.kind == "end deck"][::-1]
    assert all(area * length / 2 > 0.015 for area, length in zip(bulkheads, decks, strict=True))
