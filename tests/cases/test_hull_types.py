"""The hull types and the checks, as people without a hull file meet them."""

import csv

import pytest

from kayak_mdo import Case, Craft, InputError, at_least, read_hull, solve
from kayak_mdo.designs.own_hull import with_hull
from kayak_mdo.hull.types import HULL_TYPES
from kayak_mdo.study.study import Study

ANGLER = ("--hull", "sit_on_top", "--length", "12 ft", "--beam", "34 in", "--set", "paddler:mass=100 kg")


def test_a_type_takes_a_catalogues_sizes_and_brings_its_seat_and_weight(cli):
    outcome = cli("run", "trolling_motor", *ANGLER, "--json")
    values = outcome.json["values"]
    assert (outcome.status, values["seat:height"]) == (0, pytest.approx(0.22))
    assert [values["hull:length"], values["hull:beam"]] == pytest.approx([12 * 0.3048, 34 * 0.0254])
    assert 36 < values["mass:hull"] < 36 * 0.8636 / 0.84
    assert "stand-in" in " ".join(outcome.json["warnings"])


@pytest.mark.parametrize("name", [name for name in HULL_TYPES if name != "paddleboard"])
def test_every_type_floats_a_paddler_and_has_a_cockpit_that_floods(name):
    result = solve(with_hull(Case(Craft(), {"speed": 1.5, "gear:mass": 5}), read_hull(name).hull))
    assert result["mass:hull"] == pytest.approx(HULL_TYPES[name].mass, rel=1e-3)
    assert result["hull:freeboard"] > 0.1 and abs(result["hull:trim"]) < 0.3
    assert result["stability:flooding_angle"] > result["stability:gunwale_angle"] - 1


def test_analyze_and_a_case_agree_on_a_type(cli):
    load = ("--set", "paddler:mass=80", "--set", "gear:mass=0", "--set", "seat:position=0.45")
    case = solve(Case(Craft(), {"speed": 1.5, "paddler:mass": 80, "gear:mass": 0, **_touring()})).values
    alone = cli("analyze", "touring", "--mass", 104, *load, "--json").json["values"]
    for name in ("hull:capacity", "hull:trim", "stability:standing_gm", "stability:max_gz", "air:drag_area"):
        assert alone[name] == pytest.approx(case[name], rel=0.05), name


def _touring():
    kind = HULL_TYPES["touring"]
    shape = {f"hull:{name}": value for name, value in kind.shape._asdict().items()}
    return shape | kind.settings(kind.hull()) | {"seat:position": 0.45}


@pytest.mark.parametrize(
    ("options", "words"), [({"units": "in"}, "is a hull type"), ({"length": 12}, "Give the unit")]
)
def test_options_that_do_not_suit_a_type_are_refused(options, words):
    with pytest.raises(InputError, match=words):
        read_hull("sit_on_top", **options)


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"hull:cockpit_length": 1, "seat:height": 0.5}, "deck, 0.3 m high, is under the seat"),
        ({"hull:cockpit_length": 1, "hull:cockpit_floor": 0.15}, "under the cockpit's floor"),
        ({"hull:bow_rake": 84, "hull:stern_rake": 84}, "rakes cross"),
    ],
)
def test_an_impossible_boat_is_bad_input(given, words):
    with pytest.raises(InputError, match=words):
        solve(Case(Craft(), given))


def test_a_check_joins_the_model_only_when_it_is_needed_and_gives_the_same_figure():
    idle, limited = Case(Craft()), Case(Craft(), require={"hull:bow_reserve": at_least(0.0)})
    assert "hull:bow_reserve" not in Study(idle).catalogue.outputs
    assert "stability:standing_gm" not in Study(limited).catalogue.outputs
    assert solve(idle)["hull:bow_reserve"] == pytest.approx(solve(limited)["hull:bow_reserve"])


def test_the_drag_area_is_the_boats_unless_it_is_given_or_the_model_is_michells():
    low, high = (solve(Case(Craft(), {"seat:height": seat}))["air:drag_area"] for seat in (0.1, 0.3))
    assert high - low == pytest.approx(0.2 * 0.45)
    assert solve(Case(Craft(), {"air:drag_area": 0.7}))["air:drag_area"] == 0.7
    assert solve(Case(Craft(drag="michell")))["air:drag_area"] == 0.4


def test_a_sweep_can_show_a_check_that_its_case_does_not_limit(cli, tmp_path):
    words = ("--vary", "hull:areal_density=3:5:2", "--show", "hull:capacity", "--out", "heavier")
    assert cli("sweep", "trolling_motor", *words).status == 0
    with (tmp_path / "heavier/sweep.csv").open(encoding="utf-8-sig") as file:
        rows = [{name.split(" ")[0]: cell for name, cell in row.items()} for row in csv.DictReader(file)]
    light, heavy = (float(row["hull:capacity"]) + float(row["mass:hull"]) for row in rows)
    assert light == pytest.approx(heavy)
