from dataclasses import replace

import numpy as np
import openmdao.api as om
import pytest

from kayak_mdo import load_case, load_result, solve
from kayak_mdo.resistance.evidence import SPANS
from kayak_mdo.study.checking import check_case
from kayak_mdo.study.methods.multistart import spread_designs
from kayak_mdo.study.optimum import optimum
from kayak_mdo.study.study import Study


@pytest.fixture(scope="module")
def best():
    return solve(load_case("fishing_paddle").but(sensitivities=["paddler:mass"]))


@pytest.fixture(scope="module")
def case():
    return load_case("fishing_paddle").but(compare=[])


def from_the_optimum(case, best, changes):
    design = {name: entry["value"] for name, entry in best.design_variables.items()}
    return solve(case.with_values(design | changes))["speed"]


def test_the_optimum_is_a_usable_boat_and_beats_the_benchmark(best):
    assert (best.status, best.warnings) == ("optimal", [])
    assert best["speed"] > 1.1 * best["benchmark_boat:speed"]
    assert best.level == "good" and len(best.verdicts) >= 6
    # Production fishing kayaks of this length are 0.71 to 0.80 m wide.
    assert 0.68 < best["hull:beam"] < 0.8
    assert best["stability:lean_freeboard"] > 0
    assert best["paddler:force_used"] <= 1.001 and best["paddler:power_used"] == pytest.approx(1, abs=0.03)
    # The lean is balanced on the stability curve too, which is computed apart and is free to trim.
    heel = best["stability:lean_heel"]
    heeling = best["paddler:lean"] * 75 / best["hull:displacement"] * np.cos(np.radians(heel))
    assert np.interp(heel, best["stability:heel"], best["stability:gz"]) == pytest.approx(heeling, rel=5e-3)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("mass", "stature", "hips", "length"), [(30, 1.35, 0.25, 3.7), (120, 2.0, 0.44, 4.6)]
)
def test_the_boat_is_sized_to_its_paddler(case, mass, stature, hips, length):
    result = solve(case.with_values({"paddler:mass": mass, "paddler:stature": stature}))
    assert (result.status, result.level) == ("optimal", "good")
    assert hips < result["hull:cockpit_width"] < hips + 0.12 and result["hull:length"] <= length + 1e-6
    assert 0.55 * stature < result["hull:cockpit_length"] < 0.8 * stature
    room = (result["hull:forward_bulkhead"] - result["hull:aft_bulkhead"]) * result["hull:length"]
    assert 0.65 * stature < room < 0.85 * stature


def test_a_giant_is_not_optimised_into_a_tiny_cockpit(case):
    giant = {"paddler:mass": 120, "paddler:stature": 2.0}
    tiny = {"hull:cockpit_length": 0.4, "hull:cockpit_width": 0.25, "hull:fore_deck_crown": 0.02}
    result = solve(case.with_values(giant).holding(tiny))
    assert result.status == "infeasible" and "The limit on fit:hips cannot be met" in result.message


def test_the_shape_rests_on_reasons_and_within_the_evidence(best):
    at_bounds = [name for name, entry in best.design_variables.items() if entry["active"]]
    assert [name for name in at_bounds if name.startswith("hull:")] == ["hull:length", "hull:fore_deck_crown"]
    assert [name for name, span in SPANS.items() if span.steps_beyond(best[name]) > 1e-3] == []
    assert best.attachments["hull"].keys() >= {"deck", "cockpit"}


def test_an_angler_can_stand_in_the_standup_boat_and_not_in_the_fast_one(best):
    standup = solve("fishing_standup")
    assert standup.status == "optimal"
    verdicts = [
        next(one for one in r.tables if one.title == "On the water").rows[-1][1] for r in (standup, best)
    ]
    assert verdicts[0] == "steady enough to stand and cast" != verdicts[1]


@pytest.mark.slow
def test_ipopt_agrees(best, case):
    pytest.importorskip("casadi")
    other = solve(case, driver="ipopt")
    assert (other.status, other["speed"]) == ("optimal", pytest.approx(best["speed"], rel=1e-3))


@pytest.mark.slow
def test_a_random_start_agrees(best, case):
    study = Study(case)
    for design in spread_designs(study, 1, seed=0):
        study.set(design)
        result = optimum(study, "slsqp", attachments=False)
        assert (result.status, result["speed"]) == ("optimal", pytest.approx(best["speed"], rel=1e-3))


@pytest.mark.parametrize(
    ("name", "end", "step"),
    [("hull:length", "max", 0.002), ("turning:ratio", "max", 0.01), ("hull:bow_freeboard", "min", 0.001)],
)
def test_multipliers_agree_with_a_shifted_limit(best, case, name, end, step):
    entry = (best.design_variables | best.constraints)[name]
    shifted = ({f"{name}.{end}": entry["value"] + shift} for shift in (step, -step))
    above, below = (from_the_optimum(case, best, limit) for limit in shifted)
    assert entry["multiplier"] == pytest.approx((above - below) / (2 * step), rel=0.02)


@pytest.mark.slow
def test_a_sensitivity_agrees_with_optimising_again(best, case):
    gain = from_the_optimum(case, best, {"paddler:mass": 75.1}) - best["speed"]
    assert best.sensitivities["paddler:mass"] == pytest.approx(gain / 0.1, rel=0.02)


@pytest.mark.parametrize("index", range(2))
def test_every_partial_agrees_with_complex_step(case, index):
    design = spread_designs(Study(case), 2, seed=1)[index]
    for finding in check_case(case.with_values(design)):
        assert (finding.method, finding.error < 1e-8) == ("complex step", True), finding


@pytest.mark.slow
def test_both_fronts_are_whole_and_fall():
    case = load_case("fishing_tradeoffs")
    result = solve(case.but(tradeoffs=[replace(one, points=3) for one in case.tradeoffs]))
    fronts = [chart.series[0] for chart in result.charts if chart.name.startswith("pareto")]
    for front in fronts:
        assert len(front.y) == 3
        assert (np.diff(front.y) > 0).all()
    assert [np.sign(np.diff(front.x)).tolist() for front in fronts] == [[1] * 2, [-1] * 2]


def test_a_result_converts_units_reloads_and_holds_its_problem(best, tmp_path):
    assert best.get("speed", "kn") == pytest.approx(best["speed"] * 3600 / 1852, rel=1e-5)
    assert best.get("water:temperature", "degF") == pytest.approx(68)
    assert isinstance(best.problem, om.Problem)
    assert best.problem.get_val("speed")[0] == best["speed"]
    best.save(tmp_path)
    assert load_result(tmp_path).to_json() == best.to_json()
