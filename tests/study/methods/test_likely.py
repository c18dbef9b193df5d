import pytest

from kayak_mdo import Case, Craft, Paddle, at_most, load_case, load_result, solve
from kayak_mdo.report.text.findings import answer
from kayak_mdo.report.text.measures import METRIC
from kayak_mdo.resistance.evidence import assess

STROKE = Case(
    Craft(Paddle()),
    vary={"paddle:power_time": (0.25, 0.9)},
    require={"paddler:power_used": at_most(1.0)},
    maximize="speed",
)


def test_an_optimums_range_is_what_optimising_again_gives(tmp_path):
    best = solve(STROKE)
    error = assess(best.values, best["speed"]).error
    ends = [
        solve(STROKE.with_values({"drag:viscous_factor": factor, "drag:wave_factor": factor}))["speed"]
        for factor in (1 + error, 1 - error)
    ]
    assert best.ranges["speed"] == pytest.approx(ends, rel=0.006)
    low, high = best.ranges["speed"]
    assert f"{best['speed']:.3g} m/s (likely {low:.3g} to {high:.3g})" in answer(best, METRIC)[0]
    assert [one.style for one in best.charts[0].series + best.charts[-1].series].count("band") == 1
    best.save(tmp_path)
    assert load_result(tmp_path).ranges == best.ranges


def test_the_range_of_a_drag_leaves_the_air_alone():
    result = solve(Case(Craft(), {"speed": 2.0}))
    doubt = assess(result.values, 2.0).error * (result["resistance:total"] - result["resistance:air"])
    assert result.ranges["resistance:total"] == pytest.approx(
        [result["resistance:total"] + d for d in (-doubt, doubt)]
    )


def test_another_model_also_shows_the_calibrated_figure():
    paper = solve(load_case("racing_k1"), optimize=False)
    calibrated = solve(load_case("racing_k1", {"drag": "calibrated"}), optimize=False)
    assert paper.drag == "michell"
    assert paper["calibrated:resistance:total"] == pytest.approx(calibrated["resistance:total"])
    assert paper.ranges == {
        "calibrated:resistance:total": pytest.approx(calibrated.ranges["resistance:total"])
    }
