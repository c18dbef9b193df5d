import numpy as np
import openmdao.api as om
import pytest

from kayak_mdo import Case, Craft, InputError, Motor, Paddle, Trip, load_case, solve
from kayak_mdo.study.checking import check_case
from kayak_mdo.study.study import Study


@pytest.fixture(scope="module")
def trip():
    return solve("fishing_trip")


class Anchor(om.ExplicitComponent):
    def setup(self):
        self.add_input("speed", 1.0, units="m/s")
        self.add_output("resistance:anchor", units="N")
        self.add_output("mass:anchor", units="kg")

    def compute(self, inputs, outputs):
        outputs["resistance:anchor"], outputs["mass:anchor"] = 2 * inputs["speed"] ** 2, 3.0

    def setup_partials(self):
        self.declare_partials("resistance:anchor", "speed", method="cs")


def test_the_trip_adds_up(trip):
    assert trip.status == "optimal"
    assert [text for text in trip.warnings if "its data: the Froude number" not in text] == []
    legs = {"out": 5600, "silent": 400, "home": 6000}
    times = {leg: distance / trip[f"{leg}:ground_speed"] for leg, distance in legs.items()}
    assert trip["trip:time"] == pytest.approx(sum(times.values()))
    amp_hours = sum(times[leg] * trip[f"{leg}:battery:current"] for leg in ("out", "home")) / 3600
    assert amp_hours == pytest.approx(0.75 * 0.9 * trip["battery:capacity"])
    home = 6000 / trip["flat_battery:ground_speed"]
    lasting = trip["paddler:critical_power"] * (100 / home + (1 + (home / 1800) ** 2) ** -0.075)
    assert trip["flat_battery:paddle:power"] == pytest.approx(lasting, rel=1e-3)
    assert trip["silent:paddler:power_used"] == pytest.approx(trip["silent:effort:share"], rel=1e-3)
    assert trip["speed"] == trip["out:speed"]
    assert "silent:resistance:shaft" not in trip.values


def test_together_beats_in_turn(trip):
    assert trip["trip:time"] < trip["in_turn:trip:time"]
    assert "breaks" not in " ".join(trip.notes)
    assert trip.problem.get_val("trip:time")[0] == pytest.approx(trip["trip:time"])


@pytest.mark.slow
def test_ipopt_agrees_with_slsqp(trip):
    pytest.importorskip("casadi")
    case = load_case("fishing_trip").but(compare=[])
    other = solve(case, driver="ipopt")
    assert other.status == "optimal"
    assert other["trip:time"] == pytest.approx(trip["trip:time"], rel=1e-3)


def test_each_leg_is_the_craft_alone_with_its_own_load():
    model = Trip({"out": Motor(), "home": Paddle()}, separate=["gear:mass"], components=[Anchor()])
    given = {"out:motor:throttle": 0.6, "home:gear:mass": 25, "home:air:head_wind": 9}
    both = solve(Case(model, given))
    motored = solve(Case(Craft(Motor(), components=[Anchor()]), {"motor:throttle": 0.6}))
    load = {"gear:mass": 25 + both["mass:motor"] + both["mass:battery"], "air:head_wind": 9}
    paddled = solve(Case(Craft(Paddle(), components=[Anchor()]), load))
    assert both.status == "evaluated"
    assert (both["out:speed"], both["home:speed"]) == pytest.approx((motored["speed"], paddled["speed"]))
    assert any(warning.startswith("home: A wind of 9") for warning in both.warnings)


def test_coupled_totals_agree_with_complex_step():
    case = load_case("fishing_trip", {"battery:chemistry": "lead-acid", "trip:head_current": 0.2})
    study = Study(case, complex_step=True)
    study.evaluate()
    of = [
        "trip:time",
        "battery:reserve",
        "out:speed",
        "home:motor:current",
        "flat_battery:paddler:power_used",
    ]
    by = ["hull:beam", "hull:length", "propeller:diameter", "propeller:pitch_ratio", "motor:kv"]
    by += ["battery:capacity", "home:motor:throttle", "paddle:blade_area", "trip:head_wind"]
    checks = study.problem.check_totals(of, by, method="cs", out_stream=None).values()
    pairs = np.array([[c.get("J_fwd", c.get("J_rev")).item(), c["J_fd"].item()] for c in checks])
    assert np.count_nonzero(pairs[:, 1]) > 30
    assert pairs[:, 0] == pytest.approx(pairs[:, 1], rel=1e-6, abs=1e-12)


def test_every_partial():
    assert [finding for finding in check_case(load_case("fishing_trip")) if not finding.passed] == []


def test_a_leg_that_never_arrives_and_a_flat_battery_are_no_answer():
    result = solve(load_case("fishing_trip", {"trip:head_current": 2.6}), optimize=False)
    assert result.status == "infeasible"
    assert "flat_battery: The boat makes no headway" in result.message
    assert "runs flat" in result.message


@pytest.mark.parametrize(
    ("build", "words"),
    [
        (lambda: Trip({}), "legs by name"),
        (lambda: Trip({"way home": Paddle()}), "name of its own"),
        (lambda: Trip({"home": Paddle()}, fallbacks={"home": Paddle()}), "name of its own"),
        (lambda: Trip({"mass": Paddle()}), "cannot be named"),
        (lambda: Trip({"out": Paddle(), "drift": None}), "'drift' needs a propulsion"),
        (lambda: Trip({"out": Paddle()}, separate=["gear:mas"]), "Did you mean 'gear:mass'"),
    ],
)
def test_a_bad_trip_is_refused(build, words):
    with pytest.raises(InputError, match=words):
        solve(Case(build()))
