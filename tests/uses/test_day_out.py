"""Does this boat suit me? The stock types, their people, and people whom they do not suit."""

from dataclasses import replace
from functools import cache

import pytest

from kayak_mdo import USES, Case, Craft, InputError, at_most, load_case, solve
from kayak_mdo.designs.own_hull import with_hull
from kayak_mdo.hull.family import family_hull
from kayak_mdo.hull.types import HULL_TYPES
from kayak_mdo.report.text.findings import systems_for
from kayak_mdo.stability.balance import BALANCED_RESERVE
from kayak_mdo.study.optimum import evaluation
from kayak_mdo.study.study import Study

LIGHT = {"paddler:mass": 55, "paddler:stature": 1.58, "paddler:sex": 1}
HEAVY = {"paddler:mass": 100, "paddler:stature": 1.9, "paddler:sex": 0}
GIANT = {"paddler:mass": 120, "paddler:stature": 2.0, "paddler:sex": 0}
BEGINNER, INTERMEDIATE, EXPERT = ({"paddler:skill": skill} for skill in range(3))


def case_for(hull, settings=None):
    hull = HULL_TYPES[hull].hull() if isinstance(hull, str) else hull
    return with_hull(load_case("day_out", settings), hull, settings or {})


@cache
def study_of(name):
    return Study(case_for(name))


def day_out(name, values):
    study = study_of(name)
    study.set(study.start | values)
    result = evaluation(study)
    result.add(study.review("exhibits"))
    return result


def levels(result):
    return {one.topic: one.level for one in result.verdicts}


def broken(result):
    return {name for name, limit in result.constraints.items() if limit["violated"]}


@pytest.mark.parametrize("name", HULL_TYPES)
def test_each_type_passes_its_own_use_with_its_own_people(name):
    skill = {"k1": EXPERT, "sea_kayak": INTERMEDIATE, "touring": INTERMEDIATE}.get(name, BEGINNER)
    for person in (LIGHT, HEAVY, HEAVY | {"paddler:stature": 1.75}):
        result = day_out(name, person | skill)
        assert not broken(result) and not any(limit.get("missed") for limit in result.constraints.values())
        assert {"Fits", "Steady", "Carries the load", "Dry", "Floats if swamped"} <= levels(result).keys()
        assert set(levels(result).values()) <= {"good", "not judged"}
        assert not any("capsize" in warning for warning in result.warnings)


@pytest.mark.parametrize("name", ["sit_on_top", "touring", "sea_kayak", "paddleboard"])
def test_capacities_are_near_what_makers_state(name):
    assert 130 <= day_out(name, {})["hull:capacity"] <= 1.1 * 180


@pytest.mark.parametrize(
    ("name", "values", "topic", "limit"),
    [
        ("k1", LIGHT | BEGINNER, "Steady", "stability:balanced_gm"),
        ("k1", HEAVY | BEGINNER, "Steady", "stability:balanced_gm"),
        ("canoe", {"gear:mass": 420}, "Carries the load", "hull:spare_capacity"),
        ("sea_kayak", GIANT, "Fits", "fit:hips"),
        ("touring", GIANT, "Fits", "fit:legs"),
        (
            "canoe",
            {"hull:added_flotation": 0, "hull:areal_density": 12},
            "Floats if swamped",
            "hull:swamped_margin",
        ),
        ("canoe", {"gear:mass": 300, "chop:height": 0.5}, "Dry", "hull:chop_clearance"),
    ],
)
def test_what_does_not_suit_is_unsafe(name, values, topic, limit):
    result = day_out(name, values)
    assert levels(result)[topic] == result.level == "unsafe" and limit in broken(result)


def test_a_heavy_beginner_in_a_sea_kayak_is_only_off_its_best():
    result = day_out("sea_kayak", HEAVY | BEGINNER)
    assert levels(result)["Steady"] == result.level == "off its best" and not broken(result)


def test_a_heavy_angler_may_stand_in_a_boat_that_is_sold_for_it():
    hull = HULL_TYPES["sit_on_top"].hull(12 * 0.3048, 34 * 0.0254)
    result = solve(case_for(hull, {"use": "standing to fish", "paddler:mass": 110, "paddler:stature": 1.85}))
    assert levels(result)["Standing"] == "good" and not broken(result)
    assert day_out("touring", {}).tables and "do not stand" in [
        row[1]
        for table in day_out("touring", {}).tables
        if table.title == "On the water"
        for row in table.rows
    ]


def test_a_hull_brings_its_use_and_a_user_may_choose_another():
    assert case_for("sea_kayak").require == USES["sea"].require
    chosen = case_for("recreational", {"use": "sea", "gear:mass": "15 kg"})
    assert chosen.require == USES["sea"].require and chosen.given["gear:mass"] == "15 kg"
    assert levels(solve(chosen))["Floats if swamped"] == "unsafe"
    assert case_for("canoe", {"gear:mass": "15 kg"}).given["gear:mass"] == "15 kg"


def test_any_case_takes_a_use_and_keeps_what_it_states():
    own = Case(Craft(), {"gear:mass": 3}, require={"hull:trim": at_most(2)}).with_values({"use": "sea"})
    assert own.given == {**USES["sea"].given, "gear:mass": 3}
    assert own.require == {**USES["sea"].require, "hull:trim": at_most(2)}
    assert "stability:balanced_reserve" not in own.with_values({"use": "fishing"}).require
    with pytest.raises(InputError, match=r"use must be one of .*touring"):
        own.with_values({"use": "surfing"})


def test_a_kayak_s_file_with_no_deck_is_taken_to_have_one():
    result = solve(case_for(family_hull(4.8, 0.62, 0.12, (1, 0.2, 0.2), depth=0.24)))
    assert result["hull:capacity"] > 130 and not broken(result)
    assert any("judged for touring" in note for note in result.notes)


def test_each_of_a_tandem_must_fit():
    result = solve(case_for("touring", {"crew": 2, "paddler2:mass": 120, "paddler2:stature": 2}))
    assert levels(result)["Fits"] == "unsafe"
    assert solve(load_case("day_out", {"crew": 2, "paddler2:skill": "beginner"})).level == "good"


@pytest.mark.parametrize(("current", "level"), [(0, "good"), (1.3, "off its best")])
def test_how_fast_and_how_long(current, level):
    result = solve(load_case("day_out", {"effort:distance": "1 km", "water:head_current": current}))
    fast, long = result.verdicts[-2:]
    assert (fast.topic, long.topic) == ("How fast", "How long") and (fast.level, long.level) == (
        level,
        "good",
    )
    assert fast.words == f"{3.6 * result['speed:cruise']:.1f} km/h at a cruise"
    assert long.words.endswith("for 1 km")


def test_a_bare_hull_with_no_use_is_not_condemned_for_its_missing_deck():
    assert levels(solve(Case(Craft())))["Floats if swamped"] == "not judged"
    assert levels(solve(Case(Craft(), {"hull:layout": "open"})))["Floats if swamped"] == "unsafe"


def test_a_distance_in_miles_comes_back_as_it_was_typed():
    result = solve(load_case("day_out", {"effort:distance": "8 mi"}))  # 12.875 km; and 12.9 km is 8.02 mi.
    assert result.verdicts[-1].words.endswith("for 12.9 km")
    assert replace(systems_for(result)["us"], rounded=False).text("12.9 km") == "8 mi"
    assert "slows over a longer outing" in result.verdicts[-1].why


def test_a_boat_that_holds_less_than_the_pull_of_a_fish_has_nothing_to_spare():
    result = solve(case_for("touring", {"use": "fishing", "fish:mass": 4}))
    landing = next(one for one in result.verdicts if one.topic == "Landing a fish")
    assert 0.8 < result["stability:balanced_landing"] < 1 and "brace" in landing.words


def test_a_gale_from_astern_is_no_good_day_out():
    result = day_out("touring", {"air:head_wind": -18.0})
    assert result.solved and result.level != "good" and "force 6" in result.serious[0]


def test_a_second_paddler_with_no_second_seat_is_told_of_the_crew():
    with pytest.raises(InputError, match="crew=2"):
        solve(load_case("day_out", {"paddler2:mass": 60}))


def test_a_limit_of_stability_that_is_missed_by_a_hair_is_met():
    limit = USES["tripping"].require[BALANCED_RESERVE.name]
    assert limit.level(BALANCED_RESERVE, 0.0995) == "good" and limit.level(BALANCED_RESERVE, 0.098) != "good"
