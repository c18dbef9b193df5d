import pytest

from kayak_mdo import Case, Craft, Paddle, solve
from kayak_mdo.report.text.findings import answer, binding_limits, broken_limits
from kayak_mdo.report.text.measures import METRIC, NAUTICAL


def said(findings):
    return [f"{one.subject} {one.state}. {one.gain}".strip() for one in findings]


def test_the_answer_says_how_fast_how_much_better_and_what_boat(optimum):
    assert answer(optimum, METRIC) == [
        "Speed: 2.5 m/s, 25% more than the 2 m/s at the start.",
        "The boat is 4 m long and 80 cm wide.",
    ]
    assert answer(optimum, NAUTICAL) == [
        "Speed: 4.86 kn, 25% more than the 3.888 kn at the start.",
        "The boat is 13.1 ft long and 31.5 in wide.",
    ]


def test_an_optimum_that_is_worse_than_its_start_says_why(optimum):
    optimum.objective["start"], optimum.constraints["hull:freeboard"]["start"] = 5.0, 0.1
    assert answer(optimum, METRIC)[0].endswith("5 m/s at the start. (The start was outside the limits.)")


def test_binding_limits_come_in_round_steps_with_the_most_costly_first(optimum):
    assert said(binding_limits(optimum, METRIC)) == [
        "Length overall is at its upper bound, 4 m. 20 cm more gives 0.05 m/s (2%)",
        "Freeboard is at its lower limit, 20 cm. 1 cm less gives 0.01 m/s (0.4%)",
    ]
    assert binding_limits(optimum, NAUTICAL)[0].gain == "0.5 ft more gives 0.074 kn (1.5%)"


def test_a_minimised_objective_is_saved(optimum):
    optimum.objective["sense"], optimum.design_variables["hull:length"]["multiplier"] = "minimize", -0.25
    assert binding_limits(optimum, METRIC)[0].gain == "20 cm more saves 0.05 m/s (2%)"


@pytest.mark.parametrize("multiplier", [None, 0.0, 1e-15])
def test_no_gain_is_promised_without_a_multiplier(optimum, multiplier):
    optimum.design_variables["hull:length"]["multiplier"] = multiplier
    assert said(binding_limits(optimum, METRIC))[-1] == "Length overall is at its upper bound, 4 m."


def test_the_entries_of_an_array_that_bind_are_eased_together(optimum):
    entries = {"value": [0.2, 0.5, 0.2], "start": None, "multiplier": [-1.0, 0.0, -2.0]}
    optimum.constraints["hull:freeboard"] |= entries
    assert said(binding_limits(optimum, METRIC))[1] == (
        "Freeboard is at its lower limit, 20 cm, in 2 of 3 entries. 1 cm less gives 0.03 m/s (1.2%)"
    )


def test_an_infeasible_result_has_no_speed_and_no_gains(infeasible):
    assert answer(infeasible, METRIC) == ["This is not an answer: do not build from it.", infeasible.message]
    assert not binding_limits(infeasible, METRIC)
    assert said(broken_limits(infeasible, METRIC)) == ["Freeboard is 0.1 m, but must be at least 0.2 m."]


def test_the_promised_gain_is_what_a_longer_boat_gives():
    case = Case(Craft(Paddle()), vary={"hull:length": (3.0, 3.5)}, maximize="speed")
    result = solve(case)
    (finding,) = binding_limits(result, METRIC)
    longer = solve(case.holding({"hull:length": 3.7}))
    assert finding.gain.startswith("20 cm more gives")
    assert finding.worth == pytest.approx(longer["speed"] - result["speed"], rel=0.3)
