import numpy as np
import pytest

from kayak_mdo import InputError, Paddle, check_component, load_case, solve
from kayak_mdo.craft.steered import SteeredCraft
from kayak_mdo.maneuvering.actuators import ACTUATORS
from kayak_mdo.maneuvering.derivatives import Clarke
from kayak_mdo.maneuvering.handling import Handling
from kayak_mdo.study.loading import CASES

DERIVATIVES = {
    "derivative:y_v": -0.0012,
    "derivative:n_r": -1e-4,
    "derivative:n_v": -4e-4,
    "derivative:y_rdot": 1e-5,
}


def run(case, **settings):
    return solve(load_case(case, {name.replace("__", ":"): value for name, value in settings.items()}))


@pytest.fixture(scope="module")
def jet_ski():
    return run("jet_ski")


def test_the_revski_has_the_thesis_values_and_nearly_its_measured_speed(jet_ski):
    assert jet_ski["derivative:y_v"] == pytest.approx(-0.0486, abs=5e-5)
    assert jet_ski.get("speed", "km/h") == pytest.approx(31, rel=0.03)
    assert jet_ski["tracking:growth_rate"] / jet_ski["speed"] == pytest.approx(-0.358 / 8.6, rel=2e-3)
    tables = {table.title: table for table in jet_ski.tables}
    assert "calibration" in tables["Top speed"].note
    assert [row[-1] for row in tables["Course stability at 8.6 m/s"].rows] == ["yes", "no"]
    assert any("Clarke's regression is for ships" in warning for warning in jet_ski.warnings)
    assert any("planing regime" in note for note in jet_ski.notes)


def test_the_revski_turns_with_one_and_two_jets(jet_ski):
    charts = {chart.name: chart for chart in jet_ski.charts}
    assert {"porpoising", "planing_resistance", "turning_circle", "zigzag", "acceleration"} <= set(charts)
    assert len(charts["jet_turns"].series) == 4
    one, two = (row[4] for row in next(t for t in jet_ski.tables if "two jets" in t.title).rows[:2])
    assert two < one == jet_ski["turn:steady_diameter"]


@pytest.mark.parametrize("steering", ACTUATORS)
def test_every_steering_runs_every_trial_on_a_kayak(steering):
    result = run("kayak_maneuvers", steering=steering)
    assert result.status == "evaluated"
    assert not [warning for warning in result.warnings if "trial" in warning]
    assert 0 < result["turn:transfer"] < result["turn:advance"] < result["turn:tactical_diameter"]
    assert result["turn:speed"] < result["speed"] == result.problem.get_val("speed")[0]
    assert 0.5 < result["acceleration:distance"] / (result["speed"] * result["acceleration:time"]) / 0.9 < 1
    assert result["zigzag:first_overshoot"] > 0
    assert all(np.isfinite(series.y).all() for chart in result.charts for series in chart.series)


def test_a_linear_turn_has_nomotos_radius():
    result = run("kayak_maneuvers", linear=True, trials="turn", trial__turn_helm=5)
    radius = result["turn:speed"] / (result["nomoto:gain"] * np.radians(5))
    assert result["turn:steady_diameter"] == pytest.approx(2 * radius, rel=1e-3)


def test_a_users_hull_from_the_command_line(cli):
    hull = CASES / "hulls" / "chine_kayak.csv"
    outcome = cli("run", "kayak_maneuvers", "--hull", hull, "--set", "trials=turn", "--json", "--out", "out")
    assert outcome.status == 0
    values = outcome.json["values"]
    # Whatever its profile, a slender hull's side force is at least that of its deepest section.
    plate = np.pi * (values["hull:draft"] / values["hull:length"]) ** 2
    assert plate * 0.999 <= -values["derivative:y_v"] < 1.1 * plate
    assert values["turn:tactical_diameter"] > values["hull:length"]


def test_clarke_warns_of_a_kayak():
    result = run("kayak_maneuvers", derivatives="clarke", trials="none")
    assert any("B/T is" in warning for warning in result.warnings)


def test_a_linear_run_that_would_diverge_is_no_answer():
    result = run("jet_ski", mass="realistic", linear=True)
    assert result.status == "infeasible"
    assert "diverges" in result.message


def test_a_trial_that_fails_leaves_a_warning_and_no_figures():
    result = run("kayak_maneuvers", trials="turn", rudder__depth=0)
    assert any("turns too slowly" in warning for warning in result.warnings)
    assert "turn:advance" not in result.values


def test_an_impossible_inertia_is_bad_input(cli):
    outcome = cli("run", "jet_ski", "--set", "craft:yaw_inertia=300")
    assert outcome.status == 2
    assert "not positive definite" in outcome.err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"steering": "ruder"}, "Did you mean 'rudder'"),
        ({"steering": "jet", "propulsion": Paddle()}, "needs a Waterjet"),
        ({"derivatives": "cfd"}, "slender_body or clarke"),
        ({"trials": "spiral"}, "must be one of"),
    ],
)
def test_bad_choices(arguments, message):
    with pytest.raises(InputError, match=message):
        SteeredCraft(**arguments)


@pytest.mark.parametrize("steering", ["rudder", "motor", "twin_jets"])
def test_partials_of_each_steering(steering):
    check_component(Handling(steering), DERIVATIVES)


def test_partials_of_the_cases():
    check_component(Clarke())
    for name in ("jet_ski", "kayak_tracking"):
        case = load_case(name)
        check_component(case.model, case.given)


def test_rocker_and_skeg_trade_tracking_against_turning_and_speed():
    # Some rocker is quicker than none, so turning costs speed only above what that gives.
    case = load_case("kayak_tracking", {"trials": "none", "turning:response.min": 0.21})
    front = type(case.tradeoffs[1])(case.tradeoffs[1].first, case.tradeoffs[1].second, points=3)
    result = solve(case.but(tradeoffs=[front]))
    assert result.status == "optimal"
    assert result.constraints["tracking:index"]["multiplier"] < 0
    assert result.constraints["turning:response"]["multiplier"] < 0
    tracking, speed = np.array([row[:2] for row in result.tables[-1].rows]).T
    assert np.all(np.diff(tracking) * np.diff(speed) < 0)
