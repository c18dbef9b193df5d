"""The form about the person, and the designs that start from it."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kayak_mdo.core.errors import InputError
from kayak_mdo.designs.design import Design
from kayak_mdo.editor.live import Cases
from kayak_mdo.editor.person import FIELDS, Person
from kayak_mdo.editor.tailoring import tailored
from kayak_mdo.report.text.measures import METRIC, SYSTEMS, US

FOOT, POUND, MILE = 0.3048, 0.45359237, 1609.344
TWO = {"crew": "2", "paddler:mass": "88", "paddler2:mass": "62", "paddler2:stature": "166"}


def settings_for(case, tmp_path, answers, **design):
    person = Person().answering(answers, METRIC)
    return tailored(Design(case, optimize=False, **design), person, Cases(tmp_path)).settings


@pytest.mark.parametrize(
    ("key", "text", "measures", "value"),
    [
        ("paddler:mass", "82,5", METRIC, 82.5),
        ("paddler:mass", "14 st", US, 196 * POUND),
        ("paddler:stature", "5'9", METRIC, 5.75 * FOOT),
        ("store", "13'6", US, 13.5 * FOOT),
        ("store", "13 1/2", US, 13.5 * FOOT),
        ("effort:distance", "8", US, 8 * MILE),
        ("effort:duration", "1 h 30", US, 5400),
        ("air:head_wind", "18", METRIC, 5),
    ],
)
def test_an_answer_is_taken_as_people_write_it(key, text, measures, value):
    assert Person().answering({key: text}, measures)[FIELDS[key]] == pytest.approx(value)


@given(st.floats(45, 140), st.floats(150, 200), st.sampled_from(list(SYSTEMS.values())))
def test_a_form_that_is_left_as_shown_changes_no_answer(mass, stature, measures):
    person = Person().answering({"paddler:mass": f"{mass:.2f}", "paddler:stature": f"{stature:.1f}"}, METRIC)
    shown = {name: field["text"] for name, field in person.form(measures)["fields"].items()}
    assert person.answering(shown, measures).answers.items() >= person.answers.items()


@pytest.mark.parametrize(
    ("answers", "key", "cause"),
    [
        ({"lift": "3 ft"}, "lift", "does not convert"),
        ({"use": "<b>"}, "use", "must be one of"),
        ({"paddler:age": "5"}, "paddler:mass", "No child of 5"),
        (TWO | {"paddler2:stature": "1.66"}, "paddler2:stature", "must be from"),
    ],
)
def test_a_bad_answer_is_refused_beside_its_field(editors, answers, key, cause):
    editor = editors()
    assert cause in (refusal := editor.refusal("person", answers=answers))
    assert (editor.heard["problem"]["key"], "paddler:" in refusal) == (key, False)
    assert not editor.session.person


def test_the_person_is_remembered_by_new_designs_and_by_the_next_editor(editors):
    editor = editors()
    editor.ask("hello", units=["us"])
    assert not editor.heard["person"]["known"]
    editor.ask("person", answers={"paddler:mass": "200", "effort:distance": "8", "lift": "40", "use": "sea"})
    editor.ask("start", case="day_out", name="Mine", hull="sea_kayak")
    editor.set("paddler:stature", "6'2")
    again = editors()
    again.ask("start", case="day_out", name="Another", hull="touring")
    assert (again["paddler:mass"], again["paddler:stature"]) == pytest.approx((200 * POUND, 74 * 0.0254))
    answer = again.heard["answer"]
    assert "covers 8 mi in" in answer["sentence"]
    assert [one["name"] for one in answer["speeds"]] == ["speed:cruise", "speed:hour", "speed:sprint"]
    verdicts = {one["topic"]: one for one in answer["verdicts"]}
    assert (verdicts["Lift and store"]["words"], answer["level"] != "good") == ("Too heavy to lift", True)
    assert "6 ft 2 in" in verdicts["Fits"]["why"]
    again.ask("start", case="fishing_tradeoffs", name="Not theirs")
    assert "you" not in again.heard["answer"]["title"]


def test_answers_in_the_folder_that_will_not_do_are_asked_again(editors, tmp_path):
    editors().ask("person", answers={"lift": "20"})
    file = tmp_path / "work" / "session.json"
    file.write_text(json.dumps(json.loads(file.read_text()) | {"person": {"lift": "a lot", "hat": "red"}}))
    assert not editors().session.person
    with pytest.raises(InputError):
        Person({"lift": "a lot"}).checked()


def test_what_one_can_lift_and_store_limits_a_design(tmp_path):
    settings = settings_for("fishing_paddle", tmp_path, {"lift": "18", "store": "12 ft", "use": "tripping"})
    assert (settings["mass:hull.max"], settings["hull:length.max"]) == ("18 kg", "12 ft")
    assert settings["use"] == "touring"


def test_a_child_gets_a_short_boat_also_where_the_case_gives_the_length(tmp_path):
    child = {"paddler:mass": "28", "paddler:stature": "130", "paddler:age": "8"}
    assert settings_for("plywood_kayak", tmp_path, child)["hull:length"] == "2.9 m"


def test_a_second_person_has_a_seat_or_else_is_part_of_the_load(tmp_path):
    canoe = settings_for("plywood_canoe", tmp_path, TWO)
    assert (canoe["crew"], canoe["paddler2:mass"], canoe["use"]) == (2, "62 kg", "tripping")
    motor = settings_for("choose_motor", tmp_path, TWO | {"gear:mass": "10", "effort:distance": "8 mi"})
    assert (motor["gear:mass"], motor["outing:distance"]) == ("72 kg", "8 mi")


def test_a_study_of_racers_stays_as_it_ships(tmp_path):
    assert not settings_for("racing_k1", tmp_path, TWO)


@pytest.mark.slow
def test_a_design_for_a_person_repeats_with_its_goal_its_limits_and_its_kept_values(
    editors, cli, monkeypatch
):
    monkeypatch.setattr("kayak_mdo.report.folder.write_report", lambda *_, **__: [])
    editor = editors()
    editor.ask("person", answers={"paddler:mass": "95", "use": "fishing", "lift": "30"})
    editor.ask("start", case="fishing_paddle", name="Mine")
    editor.set("hull:length", "12 ft")
    editor.set("hull:beam.max", "90")
    editor.ask("goal", goal="Steadiest")
    editor.ask("optimise")
    assert editor.verdict["state"] == "optimal"
    assert (editor["hull:length"], editor["hull:beam"]) == pytest.approx((12 * FOOT, 0.9))
    editor.ask("download", kind="design", choices={})
    repeated, values = cli("run", editor.session.file, "--json").json, editor.session.live.result.values
    assert {name: repeated["values"][name] for name in values} == values
    assert (repeated["objective"]["name"], repeated["constraints"]["mass:hull"]["upper"]) == (
        "stability:gm",
        30,
    )

    # The optimiser's skin would be too weak for this, so the model sizes another.
    thickness = editor["structure:bottom_thickness"]
    editor.set("paddler:mass", "130")
    assert (editor["structure:margin"] > 0.999, editor["structure:bottom_thickness"] > thickness) == (
        True,
        True,
    )
    assert editor["paddler:power_used"] == pytest.approx(0.5, abs=0.01)
