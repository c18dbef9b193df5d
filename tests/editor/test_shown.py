"""What the page is sent: its words, its combs, and its parts that arrive late."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from kayak_mdo.analysis.confirming import Confirmation
from kayak_mdo.editor.shown.combs import comb
from kayak_mdo.editor.shown.wording import READING_FIELDS, in_words, synonyms
from kayak_mdo.formats.reading.options import Options
from kayak_mdo.report.text.measures import METRIC
from kayak_mdo.study.loading import CASES

TABLE = """
from kayak_mdo.core.exhibits import Note
from kayak_mdo.study.trial import trials

def areas(result):
    with trials(result) as values_with:
        yield Note(str([float(values_with({"width": width})["area"]) for width in (1, 2, 3)]))

case = case.but(exhibits=[areas])
"""


@pytest.mark.parametrize(
    ("said", "shown"),
    [
        ("If it is upside down, pass --up z-.", "If it is upside down, set “Axis that points up” to −z."),
        ("Pass --spacing or --length.", "Set “Station spacing” or “Length”."),
        ("No waterline is known. Pass --draft or --mass for one.", "No waterline is known."),
        ("Set mass:hull if you know yours.", "Set the mass of the hull if you know yours."),
        ("Add 9 litres of foam (hull:added_flotation).", "Add 9 litres of foam."),
        (
            "They still hold: --set NAME.min or NAME.max moves one.",
            "They still hold, and you can change them under “Limits”.",
        ),
    ],
)
def test_a_message_speaks_of_the_page_and_not_of_a_command(said, shown):
    assert in_words(said, None, METRIC) == shown


def test_each_option_for_reading_a_hull_has_a_field_whose_choices_are_taken():
    assert READING_FIELDS.keys() == Options.__dataclass_fields__.keys()
    for name, (_, choices) in READING_FIELDS.items():
        for choice in choices if isinstance(choices, dict) else ():
            assert getattr(Options.checked({name: choice}), name)


@pytest.mark.parametrize(
    ("word", "name"), [("weight", "paddler:mass"), ("tall", "paddler2:stature"), ("hours", "effort:duration")]
)
def test_an_everyday_word_finds_its_control(word, name):
    assert word in synonyms(name).split()
    assert word not in synonyms("hull:flare").split()


@given(st.floats(0.05, 20), st.sampled_from([1, -1]))
def test_a_circles_comb_points_outwards_with_one_over_its_radius(radius, way):
    angles = way * np.linspace(0, 1, 30) ** 1.5
    teeth = comb(radius * np.column_stack([np.cos(angles), np.sin(angles)]))
    assert np.hypot(*teeth[:, 2:].T) == pytest.approx(1 / radius)
    assert teeth[:, 2:] * radius**2 == pytest.approx(teeth[:, :2], abs=0.02 * radius)


def test_a_chine_has_no_tooth():
    assert comb(np.array([[0.0, 0], [1, 0], [2, 0], [2, 1], [2, 1], [2, 2]])).tolist() == [
        [1, 0, 0, 0],
        [2, 1, 0, 0],
    ]


def test_a_page_that_opens_during_a_search_gets_the_design_and_its_stop(pen):
    shown, show_trial = [], pen.session.screen.show_trial
    pen.session.screen.show_trial = lambda *trial: (
        show_trial(*trial),
        shown.append(pen.session.page_as_it_is()),
    )
    pen.ask("optimise")
    kinds = {message["type"]: message for message in shown[0]}
    assert {"layout", "figures", "trial", "ready"} <= kinds.keys()
    assert (kinds["busy"]["doing"], kinds["busy"]["stoppable"]) == ("Optimising", True)
    assert "trial" not in [message["type"] for message in pen.session.page_as_it_is()]


def test_every_request_is_said_to_be_done_even_if_it_is_refused(pen):
    assert pen.refusal("set", key="width", text="wide", id=7)
    assert pen.heard["done"]["request"] == 7


def test_a_long_table_gives_way_to_an_edit_and_is_never_sent_for_the_design_before(
    editors, pen_case, monkeypatch
):
    pen_case.write_text(pen_case.read_text(encoding="utf-8") + TABLE, encoding="utf-8")
    editor = editors(pen_case)
    editor.ask("start", case="pen.py", name="Pen")
    waiting = iter([False, False, True])  # An edit arrives after the table's first trial.
    with monkeypatch.context() as patched:
        patched.setattr(editor.session.inbox, "wait", lambda _: next(waiting))
        editor.ask("tables")
    assert ("tables" in editor.log, editor.session.live.study.values["width"]) == (False, 1.5)
    editor.set("length", "5")
    editor.ask("tables")
    assert editor.heard["tables"]["notes"] == ["[5.0, 10.0, 15.0]"]


def test_a_tow_counts_only_for_the_design_that_was_towed(editors, monkeypatch):
    monkeypatch.setattr(
        "kayak_mdo.editor.session.confirm", lambda result: Confirmation(f"At {result['hull:length']}.")
    )
    editor = editors()
    editor.ask("start", case="day_out", name="Mine")
    editor.ask("confirm")
    editor.session.answer(editor.session.inbox.take())
    editor.ask("rename", name="Yours")
    assert (editor.heard["confirmation"]["words"], editor.heard["figures"]["confirmed"]) == ("At 4.4.", True)
    editor.set("hull:length", "4")
    assert not editor.heard["figures"]["confirmed"]
    editor.ask("confirm")
    editor.set("hull:length", "5")
    editor.session.answer(editor.session.inbox.take())
    assert ("changed while" in editor.heard["problem"]["text"], editor.log.count("confirmation")) == (True, 1)


@pytest.mark.parametrize("case", ["day_out", pytest.param("refine_hull", marks=pytest.mark.slow)])
def test_the_sheer_and_the_deck_of_a_dropped_hull_go_where_they_are_typed(editors, case):
    editor = editors()
    editor.drop("mine.csv", (CASES / "hulls" / "chine_kayak.csv").read_bytes())
    editor.ask("start", case=case, name="Mine", withHull=True)
    numbers = {handle["key"]: n for n, handle in enumerate(editor.heard["drawing"]["boat"]["handles"])}
    for key, height in (("hull:bow_sheer_change", "401,5"), ("hull:fore_deck_change", "14 in")):
        editor.ask("place", handle=numbers[key], up=True, text=height)
        reached = editor.heard["drawing"]["boat"]["handles"][numbers[key]]["at"][1]
        assert reached == pytest.approx({"401,5": 0.4015, "14 in": 0.3556}[height], abs=1e-6)
    assert "can go from" in editor.refusal("place", handle=numbers[key], up=True, text="5 m")


def test_the_motor_the_second_paddler_and_a_standing_angler_are_drawn(editors):
    def drawn(case, **settings):
        editor.ask("start", case=case, name="Mine", hull="sit_on_top")
        for key, text in settings.items():
            editor.set(key, text)
        return editor.heard["drawing"]["boat"]

    editor = editors()
    seated, motor, standing = drawn("day_out"), drawn("trolling_motor"), drawn("day_out", use="standing")
    assert (len(seated["props"]), len(standing["props"]), len(motor["props"])) == (0, 1, 6)
    assert len(drawn("day_out", crew="2")["crew"]) == 2 * len(seated["crew"])
