import numpy as np
import pytest
from scipy.optimize import brentq

from kayak_mdo import Case, InputError, Trip, TrollingMotor, load_case, solve
from kayak_mdo.motor.propeller import ideal_power
from kayak_mdo.report.text.findings import answer
from kayak_mdo.report.text.grids import inputs_grid, table_grid
from kayak_mdo.report.text.measures import METRIC, NAUTICAL
from kayak_mdo.study.checking import check_case
from kayak_mdo.study.study import Study


def trolled(**settings):
    case = load_case("trolling_motor", {key.replace("__", ":"): value for key, value in settings.items()})
    return solve(case.but(exhibits=[]))


@pytest.fixture(scope="module")
def shop():
    return solve("trolling_motor")


@pytest.fixture(scope="module")
def designed():
    return solve("fishing_motor")


def test_a_30_pound_motor_gives_the_speed_that_owners_report(shop):
    assert shop.status == "evaluated"
    assert 1.3 < shop["speed"] < 2.4
    assert shop["motor:current"] < 30


def test_a_stronger_rating_is_never_slower():
    study = Study(load_case("trolling_motor", {"motor:rated_current": 30}))

    def speed(pounds, amps):
        study.evaluate({"motor:rated_thrust": 4.448 * pounds, "motor:rated_current": amps})
        return study.values["speed"]

    assert (np.diff([speed(*rating) for rating in [(30, 30), (36, 36), (45, 42), (55, 50)]]) > 0).all()
    assert (np.diff([speed(pounds, 42) for pounds in (30, 35, 40, 45, 50)]) > -1e-8).all()


def test_the_report_names_the_drive_and_its_range_in_the_reader_s_terms(shop):
    opening = " ".join(answer(shop, METRIC))
    assert "80 Ah lead-acid" in opening
    assert f"{shop['battery:range'] / 1000:.3g} km" in opening
    assert inputs_grid(shop, ["battery:chemistry"], METRIC).rows[0][1] == "lead-acid"
    assert ["propeller:diameter", "10", "in"] in [
        row[:3] for row in table_grid(shop.tables[-2], NAUTICAL).rows
    ]


def test_the_range_to_plan_on_is_at_the_rated_amps_with_a_reserve_and_comes_first(shop):
    hours = 0.5 * 20 * (80 / (30 * 20)) ** 1.2  # Peukert's law, for half of 80 Ah at 30 A.
    assert shop["battery:range_at_rated_current"] == pytest.approx(3600 * hours * shop["speed"])
    assert shop["battery:planning_range"] == pytest.approx(0.8 * 3600 * hours * shop["speed"])
    opening = " ".join(answer(shop, METRIC))
    planned, hoped = (f"{shop[name] / 1000:.3g} km" for name in ("battery:planning_range", "battery:range"))
    assert opening.index(f"Plan on a range of {planned}") < opening.index(hoped)


@pytest.mark.parametrize(("pounds", "volts", "amps"), [(45, 12, 42), (50, 12, 46), (80, 24, 56)])
def test_a_thrust_alone_brings_its_usual_volts_and_amps(pounds, volts, amps):
    result = trolled(motor__rated_thrust=f"{pounds} lb")
    assert (result["battery:nominal_voltage"], result["motor:rated_current"]) == pytest.approx((volts, amps))


def test_the_power_under_way_against_an_owner_s_measurement():
    """A 40 lb motor took 360 W at 4.2 kn and full throttle (WoodenBoat Forum, "Electric dinghy")."""
    settings = {"motor:rated_thrust": "40 lb", "motor:rated_current": 42, "battery:chemistry": "LiFePO4"}
    study = Study(load_case("trolling_motor", settings | {"battery:capacity": 44}))

    def too_fast(wind):  # The wind stands for the other boat's drag.
        study.evaluate({"air:head_wind": wind})
        return study.values["speed"] - 4.2 * 1852 / 3600

    too_fast(brentq(too_fast, -15, 15, xtol=0.01))
    values = study.values
    assert values["motor:input_power"] == pytest.approx(360, rel=0.25)
    assert values["battery:planning_current"] * values["battery:voltage"] > 360


@pytest.mark.parametrize("which", ["shop", pytest.param("designed", marks=pytest.mark.slow)])
def test_energy_balances_from_battery_to_water(which, request):
    r = request.getfixturevalue(which)
    heat = (
        r["battery:current"] ** 2 * r["battery:resistance"]
        + r["motor:current"] ** 2 * r["motor:resistance"]
        + r["motor:no_load_current"] * r["propeller:shaft_speed"] / r["motor:kv"]
    )
    shaft = r["propeller:shaft_power"]
    assert r["battery:open_circuit_voltage"] * r["battery:current"] == pytest.approx(heat + shaft, rel=1e-9)
    assert r["battery:voltage"] * r["battery:current"] == pytest.approx(r["motor:input_power"], rel=1e-9)
    drag = sum(r[name] for name in r if name.startswith("resistance:") and name != "resistance:total")
    assert shaft * r["propeller:efficiency"] == pytest.approx(drag * r["speed"], rel=1e-9)
    assert ideal_power(r["thrust"], r["speed"], r["propeller:diameter"], r["water:density"]) < shaft


def test_the_throttle_table_and_its_figures(shop):
    *_, inferred, table = shop.tables
    assert "motor:kv" in [row[0] for row in inferred.rows if row[-1].startswith("inferred")]
    _, speed, planned, kilometres, current, hours = np.array([row[:-1] for row in table.rows]).T
    assert (np.diff([speed, current, -hours, -kilometres]) > 0).all()
    assert kilometres == pytest.approx(3.6 * speed * hours)
    assert (planned < kilometres).all()
    assert speed[-1] == pytest.approx(shop["speed"])
    assert sum(chart.name.startswith("throttle_") for chart in shop.charts) == 4


def test_throttles_that_lose_to_the_current_have_no_figures():
    result = solve(load_case("trolling_motor", {"water:head_current": 1.2}))
    rows = result.tables[-1].rows
    assert rows[0][1:] == [None] * 6 + ["the current is faster"]
    assert result["battery:range"] == pytest.approx((result["speed"] - 1.2) * result["battery:run_time"])


def test_the_drive_weighs_on_draft_and_stability(shop):
    raised = trolled(battery__cg_height=0.45)
    assert shop["stability:gm"] - raised["stability:gm"] == pytest.approx(
        0.3 * 24 / shop["hull:displacement"]
    )
    lighter = trolled(mass__battery="9 kg")
    assert shop["hull:displacement"] - lighter["hull:displacement"] == pytest.approx(24 - 9)
    sunk = 15 / shop["water:density"] / shop["hull:waterplane_area"]
    assert shop["hull:draft"] - lighter["hull:draft"] == pytest.approx(sunk, rel=0.01)


@pytest.mark.parametrize(
    ("settings", "status", "words"),
    [
        ({"motor__throttle": 0.01}, "failed", "stalled"),
        ({"water__head_current": 3}, "infeasible", "current is faster"),
        ({"air__head_wind": -25, "motor__throttle": 0.3}, "infeasible", "drags the propeller"),
        ({"propeller__blades": 5}, "evaluated", "extrapolated"),
        ({"motor__rated_thrust": "55 lb", "motor__rated_current": 50}, "evaluated", "optimistic"),
        ({"motor__rated_thrust": "80 lb", "hull__length": 4.6}, "evaluated", "Owners report no more"),
        ({"battery__nominal_voltage": 24}, "evaluated", "held to its limit"),
    ],
)
def test_trouble_is_named(settings, status, words):
    result = trolled(**settings)
    assert result.status == status
    assert words in " ".join([result.message, *result.warnings])


def test_a_small_fast_propeller_cavitates_and_a_fast_boat_leaves_the_displacement_model():
    settings = {"motor:kv": 450, "motor:current_limit": 250, "propeller:diameter": 0.13}
    case = load_case("fishing_motor", settings | {"battery:capacity": 250})
    said = " ".join(solve(case, optimize=False).warnings)
    assert "cavitates" in said
    assert "Froude number" in said


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"propeller__pitch_ratio": 0.4}, "from 0.5 to 1.4"),
        ({"propeller__blades": 2.5}, "whole number"),
        ({"motor__rated_thrust": 80}, "Pounds need their unit"),
        ({"motor__rated_thrust": 30, "motor__rated_current": 30}, "Pounds need their unit"),
        (
            {"motor__rated_thrust": "55 lb", "motor__rated_current": 30, "propeller__diameter": "9 in"},
            "No motor meets this rating",
        ),
    ],
)
def test_bad_input_is_refused(settings, words):
    with pytest.raises(InputError, match=words):
        trolled(**settings)


@pytest.mark.slow
def test_the_designed_drive_meets_its_range_with_a_whole_number_of_blades(designed):
    assert designed.status == "optimal"
    assert [text for text in designed.warnings if "its data: the Froude number" not in text] == []
    assert designed["battery:range"] == pytest.approx(25_000)
    tried = {row[0]: row[1] for row in designed.tables[0].rows}
    assert list(tried) == [2, 3, 4]
    assert designed["propeller:blades"] == max(tried, key=tried.get)


@pytest.mark.slow
def test_ipopt_agrees_with_slsqp(designed):
    pytest.importorskip("casadi")
    case = load_case("fishing_motor").holding({"propeller:blades": designed["propeller:blades"]})
    other = solve(case, driver="ipopt")
    assert other.status == "optimal"
    assert other["speed"] == pytest.approx(designed["speed"], rel=1e-3)


def test_every_partial_of_the_shop_motor():
    assert [finding for finding in check_case(load_case("trolling_motor")) if not finding.passed] == []


def test_a_trip_on_a_shop_motor_is_planned_at_the_rated_amps():
    given = {"out:distance": "5 km", "battery:capacity": "50 Ah", "battery:chemistry": "LiFePO4"}
    trip = solve(Case(Trip({"out": TrollingMotor()}), given))
    left = 1 - 30 * trip["trip:time"] / 3600 / (0.9 * 50)
    assert trip["battery:reserve_at_rated_current"] == pytest.approx(left)
    assert f"Plan on the rated amps, at which {left:.0%} is left" in " ".join(answer(trip, METRIC))
