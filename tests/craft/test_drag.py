"""One drag model: a user's component, the choice of model and the water's depth act in every command."""

import json

import numpy as np
import openmdao.api as om
import pytest

from kayak_mdo import (
    Case,
    Craft,
    FreeFormHull,
    InputError,
    Paddle,
    Race,
    SteeredCraft,
    Trip,
    check_component,
    load_case,
    solve,
)
from kayak_mdo.craft.feature_search import FeatureSearch
from kayak_mdo.craft.racing_kayak import RacingKayak
from kayak_mdo.craft.refining import Refinement
from kayak_mdo.hull.family import family_hull
from kayak_mdo.race.outrigger import Interference, of_ama
from kayak_mdo.resistance.calibrated import CalibratedWaves
from kayak_mdo.study.checking import check_case

NET = '''
import openmdao.api as om
from kayak_mdo import Case, Craft, Paddle

class Net(om.ExplicitComponent):
    """A force in proportion to the speed and to the waterline's length, in units that are not ours."""

    def __init__(self, name="resistance:net"):
        super().__init__()
        self.force = name

    def setup(self):
        self.add_input("speed", 1.0, units="km/h")
        self.add_input("hull:waterline_length", 1.0, units="cm")
        self.add_input("net:size", 1.0)
        self.add_output(self.force, units="kN")
        self.declare_partials("*", "*", method="cs")

    def compute(self, inputs, outputs):
        speed, length, size = inputs.values()
        outputs[self.force] = size * (speed / 3.6) * (length / 100) / 1000

case = Case(Craft(Paddle(), components=[Net()]), given={"net:size": 2.0, "hull:beam": 0.9})
'''
exec(NET, case_file := {"__name__": __name__, "om": om})
Net = case_file["Net"]
FREE_FORM = family_hull(4.8, 0.66, 0.3, (0.85, 0.22, 0.1), depth=0.3, stations=25, bottom_points=12)
CRAFTS = {
    "craft": lambda **own: Craft(Paddle(), **own),
    "race": lambda **own: Race("travel", **own),
    "outrigger": lambda **own: Race("travel", outrigger=True, **own),
    "trip": lambda **own: Trip({"out": Paddle()}, **own),
    "steered": lambda **own: SteeredCraft(trials="none", **own),
    "racing hull": RacingKayak,
    "refinement": lambda **own: Refinement(FreeFormHull(FREE_FORM, 20), **own),
}


@pytest.mark.parametrize("name", ["resistance:net", "resistance:wave"])
@pytest.mark.parametrize("kind", CRAFTS)
def test_a_users_resistance_acts_in_every_craft(kind, name):
    result = solve(Case(CRAFTS[kind](components=[Net(name)])))
    lead = "out:" if kind == "trip" else ""
    force = result[f"{lead}speed"] * result["hull:waterline_length"]
    assert result.get(lead + name, "N") == pytest.approx(force)
    others = [one for one in result if one.startswith(f"{lead}resistance:") and not one.endswith(":total")]
    assert result[f"{lead}resistance:total"] == pytest.approx(sum(result.get(one, "N") for one in others))
    if kind in ("race", "outrigger"):
        top = result["race:top_speed"] * result["hull:waterline_length"]
        assert result[f"top_speed:{name}"] == pytest.approx(top)


def test_a_users_resistance_joins_the_refinements_mean_with_exact_partials():
    plain, netted = (Case(CRAFTS["refinement"](components=own)) for own in ([], [Net()]))
    before, after = solve(plain), solve(netted)
    added = after["refine:mean_resistance"] - before["refine:mean_resistance"]
    assert added == pytest.approx(after["speed"] * after["hull:waterline_length"])
    assert [one for one in check_case(netted) if one.error > 1e-8] == []


def test_a_users_resistance_acts_in_the_feature_search():
    given = {"speed": 3.0, "hull:length": 4.0}
    before, after = (solve(Case(FeatureSearch(components=own), given)) for own in ([], [Net()]))
    assert after["features:resistance"] - before["features:resistance"] == pytest.approx(12, rel=0.01)


def test_analyze_and_compare_take_a_users_components(cli, tmp_path):
    (tmp_path / "net.py").write_text(NET)
    words = ("analyze", "chine_kayak", "--mass", 100, "--speeds", "1,2", "--json")
    plain, netted = (json.loads(cli(*words, *own).out)["values"] for own in ([], ["--components", "net.py"]))
    added = np.subtract(netted["resistance:total"], plain["resistance:total"])
    assert added == pytest.approx(2 * plain["hull:waterline_length"] * np.array([1, 2]))
    compared = json.loads(cli("compare", "chine_kayak", "touring", "--components", "net.py", "--json").out)
    rows = next(table["rows"] for table in compared["tables"] if table["title"] == "Resistance")
    assert next(row[1] for row in rows if row[0] == 2) == pytest.approx(
        netted["resistance:total"][1], rel=5e-3
    )


@pytest.mark.parametrize("drag", ["calibrated", "michell", "kaper"])
def test_run_and_analyze_agree_on_each_model(cli, drag):
    run = json.loads(
        cli("run", "kayak_tracking", "--no-optimize", "--drag", drag, "--out", "run", "--json").out
    )
    load = ("--mass", run["values"]["hull:displacement"], "--speeds", run["values"]["speed"])
    analysis = json.loads(cli("analyze", "run", *load, "--drag", drag, "--json").out)
    assert run["run"]["drag"] == analysis["run"]["drag"] == drag
    for name in ("resistance:viscous", "resistance:wave"):
        assert analysis["values"][name] == pytest.approx([run["values"][name]], rel=1e-4)


@pytest.mark.parametrize(
    ("craft", "given"),
    [
        (Craft(Paddle()), {"water:depth": 0.6, "hull:waterline_shape": 0.4, "hull:keel_shape": 0.05}),
        (Craft(Paddle(), drag="kaper"), {}),
        (Craft(Paddle(), drag="michell"), {"water:depth": 4.0}),
    ],
)
def test_every_partial_agrees_with_complex_step(craft, given):
    assert [one for one in check_case(Case(craft, given)) if one.error > 1e-8] == []


def test_the_calibrated_interference_has_exact_partials():
    hull, ama = (
        CalibratedWaves(family_hull(*size, stations=9, bottom_points=5)) for size in [(4, 0.6, 0.1)] * 2
    )
    ama.inputs = [of_ama(variable) for variable in ama.inputs]
    check_component(
        Interference(hull, ama), {"ama:forward_offset": 0.3, "water:depth": 1.2, "hull:wave_gain": 1.3}
    )


def test_shallow_water_slows_a_boat_says_so_and_cannot_be_less_than_the_draft(cli):
    deep, shallow = (solve(Case(Craft(Paddle()), {"water:depth": depth})) for depth in ("deep", "0.6 m"))
    assert shallow["speed"] < deep["speed"]
    assert any("No tank test checks this" in warning for warning in shallow.warnings)
    with pytest.raises(InputError, match="aground"):
        solve(Case(Craft(Paddle()), {"water:depth": "3 cm"}))
    outcome = cli("analyze", "chine_kayak", "--mass", 100, "--set", "water:depth=5 cm")
    assert (outcome.status, "aground" in outcome.err) == (2, True)


def test_a_wrong_or_useless_choice_of_model_is_refused(cli):
    assert "Did you mean 'michell'" in cli("run", "fishing_paddle", "--drag", "mitchell").err
    with pytest.raises(InputError, match="its own formulas for drag"):
        load_case("jet_ski", {"drag": "kaper"})
