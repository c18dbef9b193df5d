"""From the sentence to the cut files."""

import ezdxf
import pytest
from pytest import approx

from kayak_mdo import load_case, load_result, read_hull, solve
from kayak_mdo.designs.own_hull import with_hull
from kayak_mdo.hull.deformation import flat_panel_seams
from kayak_mdo.hull.surface import Hull
from kayak_mdo.plywood.cutting.unfolding import unfold
from kayak_mdo.plywood.layout import Layout
from kayak_mdo.plywood.plan import make_plan
from kayak_mdo.plywood.variables import shop_in


@pytest.mark.slow
def test_the_optimum_is_stable_and_its_plan_is_the_one_that_was_weighed(cli, tmp_path):
    solve(load_case("plywood_kayak", {"plywood:thickness": "3 mm"})).save(tmp_path)
    result = load_result(tmp_path)
    assert result.status == "optimal" and result.level == "good"
    assert result["plywood:sheets_cut"] <= 3 and result["speed"] == approx(
        result["round_hull:speed"], rel=0.05
    )
    # Kits of this length are 21 to 26 in wide.
    assert 21 < result.get("hull:beam", "in") < 26
    outcome = cli("export", tmp_path, "--panels", "--to", "a.dxf")
    assert outcome.status == 0 and "bend" not in outcome.err
    assert "3 mm plywood" in outcome.out and f"about {result['mass:hull']:.1f} kg" in outcome.out
    assert len(ezdxf.readfile(tmp_path / "a.dxf").modelspace().query("*[layer=='PANELS']")) == 5


def test_refining_a_chine_hull_keeps_its_panels_flat():
    start = read_hull("chine_kayak").hull
    result = solve(with_hull(load_case("refine_hull", {"variables": 20}), start))
    refined = Hull.from_dict(result.attachments["hull"])
    assert result.status == "optimal" and result["refine:saving"] > 0 and flat_panel_seams(refined)
    before, after = (unfold(Layout.of(hull, False, ()), 0.004) for hull in (start, refined))
    assert all(panel.departure < 0.005 for panel in after)
    assert max(one.bending.strain.max() for one in after) < 1.1 * max(
        one.bending.strain.max() for one in before
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("options", "parts"),
    [
        ({"crew": 2}, {"Aft coaming rim A", "Forward coaming rim A", "Aft seat", "Forward foot brace"}),
        ({"use": "fishing", "well": "yes"}, {"Well floor", "Well wall", "Well rib 1", "Seat", "Foot brace"}),
    ],
)
def test_a_tandem_and_a_sit_on_top_weigh_what_their_parts_do(options, parts):
    result = solve(load_case("plywood_kayak", options).but(compare=[]))
    assert result.status == "optimal" and not result.serious
    assert "plywood:sheets_used" not in result.constraints
    layout = Layout.of(Hull.from_dict(result.attachments["hull"]), values=result.values)
    plan = make_plan(layout, shop_in(result.values))
    assert parts <= {one.name for one in plan.parts} and plan.mass == approx(result["mass:hull"], rel=0.03)
