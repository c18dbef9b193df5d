from math import pi

import pytest

from kayak_mdo import Case, Craft, InputError, Paddle, Paddling, TrollingMotor, calibrate, load_case, solve
from kayak_mdo.hull.surface import Hull
from kayak_mdo.kit import StockHull
from kayak_mdo.report.text.findings import answer
from kayak_mdo.report.text.measures import METRIC, SYSTEMS
from kayak_mdo.study.checking import check_case
from kayak_mdo.study.study import Study

CHILD = {"paddler:mass": 30.0, "paddler:stature": 1.35, "paddler:age": 9.0}
TIMING = {"paddle:stroke_length": 1.1, "paddle:power_time": 0.42, "paddle:recovery_time": 0.3}
TWO = {"hull:length": 5.5, "hull:cockpit_length": 0.9, "paddler2:mass": 55, "paddler2:sex": "female"}


def paddled(given=None, propulsion=Paddling, **options):
    return Case(Craft(propulsion(), **options), given or {})


@pytest.fixture(scope="module")
def at():
    """The values of one touring kayak, with some inputs changed."""
    study = Study(paddled({"paddle:blade_area": 0.065, "seat:height": 0.04}, hull=StockHull("touring")))

    def values(changes):
        study.evaluate(study.start | changes)
        return dict(study.values)

    return values


@pytest.fixture(scope="module")
def windy():
    return solve(paddled({"air:head_wind": 5, "effort:distance": "8 km", "effort:share": 0.8}))


@pytest.fixture(scope="module")
def tandem():
    return solve(paddled(TWO, crew=2))


@pytest.mark.parametrize("day", [{}, {"air:head_wind": 7.0, "effort:duration": 4 * 3600.0}, CHILD])
@pytest.mark.parametrize("share", [0.5, 1.0])
def test_the_paddler_works_at_the_stated_share(at, day, share):
    values = at(day | {"effort:share": share})
    assert values["paddler:power_used"] == pytest.approx(share, rel=1e-3)
    assert values["paddler:force_used"] < 1
    assert values["paddler:reach_used"] == pytest.approx(1)


def test_blade_and_cadence_are_those_that_paddlers_use(at):
    def best(changes):
        tried = (at(changes | {"paddle:blade_area": area / 1e4}) for area in range(300, 1000, 50))
        return max(tried, key=lambda values: values["speed"])

    cruise, sprint, child = best({"effort:share": 0.5}), best({"effort:duration": 180.0}), best(CHILD)
    assert 0.055 <= cruise["paddle:blade_area"] <= 0.075
    assert 60 <= cruise["paddle:stroke_rate"] <= 75 < sprint["paddle:stroke_rate"]
    assert 0.03 < child["paddle:blade_area"] < cruise["paddle:blade_area"]
    assert child["speed"] < 0.85 * at({})["speed"]
    assert 1.7 < child["paddle:length"] < 2.1 < cruise["paddle:length"] < 2.35  # As in the shops' charts.


def test_a_single_blade_is_shorter_slower_and_dipped_less_often(at):
    single, double = at({"paddle:kind": 1.0}), at({})
    assert 0.8 < single["speed"] / double["speed"] < 0.92
    assert single["paddle:stroke_rate"] < 55
    assert 1.1 < single["paddle:length"] < 1.5


def test_a_distance_is_the_same_outing_as_its_time(at):
    by_distance = at({"effort:distance": 12000.0, "water:head_current": 0.3})
    assert by_distance["outing:time"] == pytest.approx(12000 / (by_distance["speed"] - 0.3))
    by_time = at({"effort:duration": by_distance["outing:time"], "water:head_current": 0.3})
    assert by_time["outing:distance"] == pytest.approx(12000)


def test_the_three_speeds_are_those_of_their_own_runs(windy):
    study = Study(paddled({"air:head_wind": 5}))
    for name, share, seconds in (("cruise", 0.5, 3600), ("hour", 1, 3600), ("sprint", 1, 180)):
        study.evaluate({"effort:share": share, "effort:duration": seconds})
        assert windy[f"speed:{name}"] == pytest.approx(study.values["speed"], rel=1e-6)
        assert windy.ranges[f"speed:{name}"][0] < study.values["speed"] < windy.ranges[f"speed:{name}"][1]
    assert windy.problem.get_val("speed")[0] == windy["speed"]


def test_the_answer_names_the_person_the_effort_and_the_wind(windy):
    for words in ("a regular paddler", "a man of 75 kg", "80%", "head wind of 5 m/s", "8 km in"):
        assert words in windy.headline
    said = " ".join(answer(windy, SYSTEMS["kmh"]))
    assert all(words in said for words in ("head wind of 18 km/h", "at a cruise", "for an hour", "sprint"))
    assert "m/s" not in said


def test_a_known_power_narrows_the_range(windy):
    known = {name: windy[name] for name in ("paddler:critical_power", "air:head_wind", "effort:distance")}
    sure = solve(paddled(known | {"effort:share": 0.8}))
    assert sure["speed"] == pytest.approx(windy["speed"])
    (low, high), (wide_low, wide_high) = sure.ranges["speed"], windy.ranges["speed"]
    assert high - low < 0.5 * (wide_high - wide_low)


def test_a_motors_range_holds_what_owners_report():
    result = solve(paddled({"motor:rated_thrust": "30 lb"}, TrollingMotor))
    low, high = (end / result["speed"] for end in result.ranges["speed"])
    assert 0.78 < low <= 0.81 and 1.13 <= high < 1.16


def test_a_given_stroke_is_held():
    held, released = solve(paddled(TIMING)), solve(paddled(TIMING, Paddle))
    assert held["speed"] == pytest.approx(released["speed"])
    assert held["speed:cruise"] < held["speed:hour"] < held["speed:sprint"]
    assert "speed:cruise" not in released.values


def test_a_quick_recovery_and_a_slow_one_both_cost_speed():
    study, found = Study(paddled({"paddle:recovery_time": 0.3})), Study(paddled())
    found.evaluate()
    for recovery in (0.12, 1.2):
        study.evaluate({"paddle:recovery_time": recovery})
        assert study.values["paddler:power_used"] == pytest.approx(1, abs=0.01)
        assert study.values["speed"] < 0.98 * found.values["speed"]


def test_a_weak_pull_binds_before_the_power():
    study = Study(paddled({"paddler:max_force": 25}))
    study.evaluate()
    assert study.values["paddler:power_used"] < 0.95 < study.values["paddler:force_used"] <= 1


@pytest.mark.parametrize(
    ("name", "words"), [("air:head_wind", "head wind of 18"), ("water:head_current", "current")]
)
def test_an_outing_that_cannot_be_made_says_why(name, words):
    result = solve(paddled({name: 18 if "wind" in name else 3, "effort:distance": "5 km"}))
    assert not result.solved
    assert "cannot be made" in result.message and words in result.message


def test_an_impossible_person_is_bad_input():
    with pytest.raises(InputError, match="Nobody weighs 200 kg"):
        solve(paddled({"paddler:mass": 200, "paddler:stature": 1.0}))


def test_a_timed_outing_gives_the_power_that_repeats_it():
    case = paddled({"effort:distance": "5 km"})
    fitted = calibrate(case, "paddler:critical_power", "outing:time", "50 min")
    again = Study(case.with_values({"paddler:critical_power": fitted["paddler:critical_power"]}))
    again.evaluate()
    assert again.values["speed"] == pytest.approx(5000 / 3000, rel=1e-4)


def test_a_tandem_carries_and_is_driven_by_two(tandem):
    assert tandem["hull:displacement"] == pytest.approx(75 + 55 + 15 + tandem["mass:hull"])
    assert tandem["crew:position"] == pytest.approx((75 * 0.33 + 55 * 0.67) / 130)
    assert tandem["thrust"] == pytest.approx(tandem["thrust:paddle"] + tandem["thrust:paddle2"])
    assert tandem["paddler2:stature"] == tandem["paddler:stature"]
    assert tandem["paddle2:power"] < 0.65 * tandem["paddle:power"]
    assert tandem["hull:trim"] > 0  # The heavier one sits aft.
    assert "a woman of 55 kg" in tandem.headline


def test_each_seat_has_a_cockpit(tandem):
    cockpits = Hull.from_dict(tandem.attachments["hull"]).cockpits
    for cockpit, seat in zip(cockpits, (0.33, 0.67), strict=True):
        assert cockpit.aft < seat < cockpit.forward
        assert 5.5 * (cockpit.forward - cockpit.aft) == pytest.approx(0.9, abs=1e-5)


def test_a_tandem_canoe_keeps_its_length_and_its_one_opening():
    study = Study(paddled({"seat:position": 0.2}, hull=StockHull("canoe"), crew=2))
    study.evaluate()
    assert study.values["hull:length"] == pytest.approx(4.9, abs=0.01)
    assert study.values["hull:cockpit2_aft"] == study.values["hull:cockpit2_forward"]


def test_seats_in_the_wrong_order_and_a_crew_of_three_are_bad_input():
    with pytest.raises(InputError, match="second paddler sits forward"):
        solve(paddled({"seat:position": 0.6, "seat2:position": 0.4}, crew=2))
    with pytest.raises(InputError, match="1 or 2"):
        Craft(crew=3)


@pytest.mark.slow
@pytest.mark.parametrize(
    "given", [{"effort:distance": 3000}, {"paddle:recovery_time": 0.3, "paddle:kind": 1}]
)
def test_partials(given):
    assert [one for one in check_case(paddled(TWO | given, crew=2)) if not one.passed] == []


@pytest.mark.slow
@pytest.mark.parametrize(
    ("setting", "value"),
    [("paddle:stroke_rate.max", 62), ("paddle:power_time", 0.45), ("paddler:power_used.max", 0.6)],
)
def test_an_optimum_keeps_to_what_is_asked_of_the_stroke(setting, value):
    result = solve(load_case("fishing_paddle", {setting: value}).but(compare=[]))
    assert result.status == "optimal"
    assert result[setting.removesuffix(".max")] == pytest.approx(value, rel=1e-4)
    assert result["paddler:power_used"] < 1.0001


@pytest.mark.slow
def test_a_stored_stroke_is_held_when_evaluated_and_is_the_start_of_a_search():
    stored = {"paddle:blade_area": 0.09, **TIMING, "paddle:power_time": 0.33}
    case = load_case("fishing_paddle", stored).but(compare=[], sensitivities=["paddler:critical_power"])
    assert solve(case, optimize=False)["paddler:power_used"] > 1.5
    best = solve(case)
    assert (best.status, best["paddler:power_used"]) == ("optimal", pytest.approx(1, abs=1e-4))


@pytest.mark.slow
def test_a_gain_from_harder_paddling_is_not_printed():
    case = load_case("fishing_paddle").but(model=Craft(Paddle()), compare=[])
    result = solve(case.with_values({"paddler:fitness": "club"}))
    assert result["paddler:power_used"] == pytest.approx(1, abs=1e-3)
    assert "no fair comparison" in answer(result, METRIC)[0]


def test_the_wind_charges_for_a_blade_that_is_bigger_than_usual(at):
    found = at({"paddle:blade_area": 0.115, "air:head_wind": 6.0})
    slip = pi / 2 * (found["paddle:stroke_length"] / found["paddle:power_time"] - found["speed"])
    wet_share = found["paddle:power_time"] * found["paddle:stroke_rate"] / 60
    pushed = 0.25 * found["water:density"] * 1.28 * 0.115 * slip**2 * wet_share
    blown = 0.5 * found["air:density"] * 0.6 * (0.115 - 0.065) * (found["speed"] + 6) ** 2
    assert found["thrust:paddle"] == pytest.approx(pushed - blown)
