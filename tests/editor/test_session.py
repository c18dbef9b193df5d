"""The editor's requests, without a browser."""

import json
import struct
from pathlib import Path

import ezdxf
import numpy as np
import pytest
import trimesh
from hypothesis import given
from hypothesis import strategies as st

from kayak_mdo import solve
from kayak_mdo.editor.inbox import Inbox
from kayak_mdo.editor.workspace import MOST_STEPS, FolderInUse, Workspace, file_stem
from kayak_mdo.report.text.measures import SYSTEMS

FOOT, POUND = 0.3048, 0.45359237
SIZES = """
from kayak_mdo import Case
from kayak_mdo.core.component import Component
from kayak_mdo.core.variable import Variable

class Fit(Component):
    inputs = [Variable.choice("size", "Size", ["small", "medium", "large"])]
    outputs = [Variable("misfit", None, "Misfit")]

    def evaluate(self, size):
        return [(size - 1) ** 2]

case = Case(Fit(), vary={"size": (0, 2)}, minimize="misfit")
"""


def test_a_users_own_component_has_controls_and_figures(pen):
    pen.set("width", "10 ft")
    assert [control["key"] for control in pen.heard["layout"]["controls"]] == ["length", "width"]
    assert pen["area"] == pytest.approx(2 * 10 * FOOT)
    assert [figure["text"] for figure in pen.heard["figures"]["figures"]] == ["6.1 m²", "10.1 m"]


def test_a_bare_number_is_in_the_unit_beside_its_field(pen):
    pen.ask("units", units=list(SYSTEMS)[1])
    pen.set("length", "12")
    assert (pen.heard["layout"]["controls"][0]["unit"], pen["length"]) == ("ft", pytest.approx(12 * FOOT))


@pytest.mark.parametrize(
    ("key", "text", "cause"),
    [
        ("width", "wide", "not a number"),
        ("width", "3 kg", "does not convert"),
        ("width", "1e999", "finite"),
        ("width", "25", "not that wide"),
        ("width.max", "0.5", "reversed"),
        ("area", "3", "no such input"),
        ("gate.max", "3", "no such input"),
    ],
)
def test_bad_input_is_refused_and_the_design_stays(pen, key, text, cause):
    pen.set("width", "2.5")
    assert cause in pen.refusal("set", key=key, text=text)
    assert pen.heard["problem"]["key"] == key
    assert (pen["area"], pen.session.live.study.values["area"]) == (5, 5)


def test_the_optimum_and_what_holds_it_back(pen):
    pen.ask("optimise")
    assert (pen["length"], pen["width"]) == pytest.approx((3, 3), abs=1e-3)
    assert "trial" in pen.log
    (finding,) = pen.verdict["findings"]
    assert (finding["name"], finding["gain"][:24]) == ("fence", "50 cm more gives 0.75 m²")
    pen.set("width", "2")
    assert pen.verdict["state"] == "met"


def test_a_locked_value_stays(pen):
    pen.ask("lock", key="length", on=True)
    pen.ask("optimise")
    assert (pen["length"], pen["width"]) == (2, pytest.approx(4))
    pen.ask("lock", key="width", on=True)
    assert "Everything is locked" in pen.refusal("optimise")


def test_a_typed_value_is_kept_and_one_from_a_slider_is_a_start(pen):
    pen.set("length", "12 ft")
    pen.set("width", "1", gesture="slider")
    pen.ask("optimise")
    assert (pen["length"], pen["width"]) == pytest.approx((12 * FOOT, 6 - 12 * FOOT))
    pen.set("length", "")
    assert pen.heard["figures"]["locked"] == []


def test_a_gain_is_from_the_figure_that_was_on_the_page(pen):
    pen.set("width", "0.5", gesture="slider")  # The search begins within its bounds, at an area of 2 m².
    pen.ask("optimise")
    assert pen.verdict["text"] == "Area: 9 m², from 1 m²."
    pen.ask("start", case="pen.py", name="Pen", answer=True)
    assert pen.verdict["text"] == "Area: 9 m²."


def test_a_limit_can_be_put_on_any_figure_and_taken_off(pen):
    assert [one["name"] for one in pen.heard["layout"]["limitable"]] == ["area", "fence"]
    pen.set("area.max", "8")
    pen.ask("optimise")
    assert (pen["area"], pen.heard["layout"]["limits"][1]["yours"]) == (pytest.approx(8), ["area.max"])
    pen.set("area.max", "")
    assert list(pen.heard["figures"]["limits"]) == ["fence"]


def test_a_slider_stops_at_the_last_value_that_works(pen):
    pen.set("width", "30", gesture="slider")
    assert (19 < pen["width"] <= 20, "not that wide" in pen.heard["edge"]["text"]) == (True, True)


@pytest.mark.parametrize("units", SYSTEMS)
def test_each_sliders_ends_are_valid_values(editors, units):
    editor = editors()
    editor.ask("units", units=units)
    editor.ask("start", case="trolling_motor", name="Mine")
    for slider in (one for one in editor.heard["layout"]["controls"] if one["kind"] == "slider"):
        control = editor.session.live.panel.controls[slider["key"]]
        setting = control.scale(SYSTEMS[units]).setting
        low, high = (control.variable.parse(setting(str(slider[end]))) for end in ("min", "max"))
        assert low < high, slider["key"]


def test_limits_that_conflict_are_named(pen):
    pen.set("length", "8")
    pen.ask("lock", key="length", on=True)
    pen.ask("optimise")
    assert (pen.verdict["state"], pen.verdict["findings"][0]["name"]) == ("conflict", "fence")
    assert "unlock length" in pen.verdict["text"]
    pen.set("fence.max", "20")
    pen.ask("optimise")
    assert (pen.verdict["state"], pen["width"]) == ("optimal", pytest.approx(2))


def test_a_stopped_search_is_not_called_an_optimum(pen):
    pen.session.screen.show_trial = lambda *_: pen.session.inbox.put({"type": "stop"})
    pen.ask("optimise")
    assert "not an optimum" in pen.verdict["text"]
    assert (pen.verdict["state"] != "optimal", pen.heard["busy"]["doing"]) == (True, "")


def test_a_drag_is_one_undo_and_a_new_editor_has_it_all(pen, editors, pen_case):
    for width in "234":
        pen.set("width", width, gesture="one")
    pen.ask("pin")
    pen.set("length", "1")
    again = editors(pen_case)
    again.session.resume()
    again.ask("hello", units=[])
    assert ["Area", "4 m²", "8 m²"] in again.heard["charts"]["comparison"]
    areas = []
    for request in ("undo", "undo", "undo", "redo"):
        again.ask(request)
        areas.append(again["area"])
    assert areas == [8, 3, 3, 8]
    again.set("length", "5")
    again.ask("recall", pin=0)
    assert (again["area"], again.heard["figures"]["name"]) == (8, "Pen")


def test_the_history_is_bounded(pen):
    for step in range(MOST_STEPS + 5):
        pen.session.workspace.push(pen.session.workspace.step, amend=step % 50 == 49)
    assert len(pen.session.workspace.steps) == MOST_STEPS


def test_a_session_never_runs_a_case_file_that_was_not_named(pen, editors, pen_case):
    pen_case.write_text("raise SystemExit")
    again = editors()
    again.session.resume()
    assert "may not name a file" in again.session.workspace.trouble
    assert "may not name a file" in again.refusal("start", case=str(pen_case), name="")


def test_a_damaged_session_is_kept_and_a_folder_has_one_editor(tmp_path):
    (tmp_path / "session.json").write_text("{oops")
    workspace = Workspace(tmp_path)
    assert (tmp_path / "damaged-session.json").read_text() == "{oops"
    with pytest.raises(FolderInUse):
        Workspace(tmp_path)
    workspace.close()


def test_saving_keeps_an_earlier_design_of_the_name(pen):
    pen.ask("rename", name="../My pen")
    for width in "223":
        pen.set("width", width)
        pen.ask("download", kind="design", choices={})
    assert sorted(pen.session.workspace.saved_names()) == ["My-pen-2.toml", "My-pen.toml"]
    pen.ask("saved", name="My-pen.toml")
    assert pen["width"] == 2
    assert "no saved design" in pen.refusal("saved", name="../pen.py")


@given(st.text("aé船./\\:\0 -"))
def test_any_name_makes_a_plain_file_name(name):
    assert not set(file_stem(name)) & set("./\\:\0 ")


def test_only_the_latest_move_of_a_drag_waits():
    inbox = Inbox()
    for number, gesture in enumerate(["a", "a", "a", None, None, "b", "b"]):
        inbox.put({"id": number, "gesture": gesture})
    assert [inbox.take()["id"] for _ in range(4)] == [2, 3, 4, 6]
    assert not inbox.wait(0)


def test_no_request_upsets_the_editor(pen, capsys):
    values = (
        st.none() | st.booleans() | st.integers(-2, 2) | st.sampled_from(["", "width", "2", [], {}, [[]]])
    )
    keys = st.sampled_from(
        ["key", "text", "on", "pin", "handle", "x", "y", "kind", "name", "units", "options", "answers", "up"]
    )

    @given(
        st.sampled_from(
            ["set", "drag", "place", "goal", "person", "lock", "recall", "download", "read", "hello", "x"]
        ),
        st.dictionaries(keys, values),
    )
    def ask(kind, content):
        pen.session.answer({"type": kind, **content})
        assert pen["area"] == pytest.approx(pen["length"] * pen["width"])

    ask()
    assert "Traceback" not in capsys.readouterr().err


def test_a_dragged_handle_follows_the_pointer(editors):
    editor = editors()
    editor.ask("start", case="fishing_paddle", name="Mine")
    numbers = {handle["key"]: n for n, handle in enumerate(editor.heard["drawing"]["boat"]["handles"])}
    editor.ask("drag", handle=numbers["hull:length"], x=4.31, y=0.2)
    assert editor["hull:length"] == pytest.approx(4.31)
    # A handle's place is a point of the surface, so the hull itself says how near it came.
    for key in ("hull:beam", "hull:bow_height", "hull:stern_rocker", "hull:section_shape"):
        number = numbers[key]
        handle = editor.heard["drawing"]["boat"]["handles"][number]
        x, y = (at + 0.012 * along for at, along in zip(handle["at"], handle["along"], strict=True))
        editor.ask("drag", handle=number, x=x, y=y)
        reached = editor.heard["drawing"]["boat"]["handles"][number]["at"]
        assert abs(np.subtract(reached, [x, y]) @ handle["along"]) < 0.0061, key


def test_a_dropped_hull_is_read_edited_saved_and_repeated_exactly(editors, cli, monkeypatch):
    monkeypatch.setattr("kayak_mdo.report.folder.write_report", lambda *_, **__: [])
    editor = editors()
    assert not editor.drop("box.stl", trimesh.creation.box([400, 80, 30]).export(file_type="stl"))
    editor.ask("read", options={"units": "cm"})
    assert editor.heard["reading"]["boat"]["size"] == "4 m × 80 cm"
    editor.ask("start", case="trolling_motor", name="Box", withHull=True)
    for key, text in (("paddler:mass", "180 lb"), ("mass:hull", "30")):
        editor.set(key, text)
    assert editor["hull:volume"] == pytest.approx(editor["hull:displacement"] / editor["water:density"])
    assert editor["hull:draft"] == pytest.approx(editor["hull:volume"] / (4 * 0.8), rel=1e-2)
    editor.set("paddler:mass", "190 lb")
    editor.ask("download", kind="design", choices={})
    repeated = cli("run", editor.session.file, "--json").json["values"]
    assert repeated["paddler:mass"] == pytest.approx(190 * POUND)
    assert {
        name: repeated[name] for name in editor.session.live.result.values
    } == editor.session.live.result.values

    editor.ask("download", kind="stl", choices={})
    assert trimesh.load(editor.session.file).volume == pytest.approx(4 * 0.8 * 0.3, rel=1e-2)
    editor.set("gear:mass", "900")
    assert editor.verdict["state"] == "failed"
    assert "cannot work" in editor.refusal("download", kind="moulds-dxf", choices={})


def test_a_file_that_is_no_hull_says_so_on_the_reading_page(editors):
    editor = editors()
    editor.drop("junk.stl", bytes(80) + struct.pack("<I", 5))
    assert "junk.stl" in editor.heard["reading"]["error"]
    assert editor.refusal("start", case="trolling_motor", name="", withHull=True)


def test_a_dropped_result_opens_at_its_optimum(editors, pen_case):
    result = solve(pen_case)
    result.run |= {"source": "pen.py", "settings": {}}
    assert "runs only a file that you name" in editors().drop("result.json", result.to_json().encode())
    editor = editors(pen_case)
    assert not editor.drop("result.json", result.to_json().encode())
    assert editor["area"] == json.loads(result.to_json())["values"]["area"]


@pytest.mark.parametrize("name", ["fishing_paddle", "own_hull"])
def test_a_result_of_the_first_release_opens_as_the_same_boat(editors, name):
    folder, editor = Path(__file__).parents[1] / "released" / "results" / name, editors()
    editor.drop("hull.json", (folder / "hull.json").read_bytes())
    assert not editor.drop("result.json", (folder / "result.json").read_bytes())
    stored = json.loads((folder / "result.json").read_bytes())["values"]
    assert editor.session.live.study.case.drag == "michell"
    for size in ("hull:length", "hull:shell_area"):
        assert editor[size] == pytest.approx(stored[size], rel=1e-5)


def test_a_choice_that_was_set_is_still_free_until_it_is_locked(editors, tmp_path):
    (tmp_path / "sizes.py").write_text(SIZES)
    editor = editors(tmp_path / "sizes.py")
    editor.ask("start", case="sizes.py", name="Sizes")
    assert editor.heard["figures"]["values"]["size"][1] == "medium"
    for locked, best in ((False, "medium"), (True, "large")):
        editor.set("size", "large")
        editor.ask("lock", key="size", on=locked)
        editor.refusal("optimise")
        assert editor.heard["figures"]["values"]["size"][1] == best


def test_a_chine_hull_gives_panels_and_a_round_one_says_why_not(editors):
    editor = editors()
    editor.ask("start", case="trolling_motor", name="Mine", hull="sea_kayak")
    assert "chine" in editor.refusal("download", kind="panels-dxf", choices={})
    editor.ask("start", case="trolling_motor", name="Mine", hull="chine_kayak")
    editor.ask("download", kind="panels-dxf", choices={"plank": "4 mm", "sheet": "8x4ft", "paper": "a4"})
    assert len(ezdxf.readfile(editor.session.file).modelspace().query('*[layer=="PANELS"]')) >= 2


def test_a_slow_check_waits_for_a_rest_but_not_past_a_download(editors, pen_case, monkeypatch):
    monkeypatch.setattr("kayak_mdo.editor.checks._SLOW_SECONDS", -1.0)
    monkeypatch.setattr("kayak_mdo.editor.worker._REST_SECONDS", 0.0)
    fault = (
        '    def faults(self, values):\n        return ["Too wide."] * bool(values["width"] > 4)\n\ncase ='
    )
    pen_case.write_text(pen_case.read_text(encoding="utf-8").replace("case =", fault), encoding="utf-8")
    editor = editors(pen_case)
    editor.ask("start", case="pen.py", name="Pen")
    editor.set("width", "5")
    assert "still to come" in editor.verdict["checks"]
    editor.session.answer(editor.session.inbox.take())  # That check was of the design before.
    assert "still to come" in editor.verdict["checks"]
    editor.session.answer(editor.session.inbox.take())
    assert (editor.verdict["text"], editor.verdict["checks"]) == ("Too wide.", "")
    editor.set("width", "3")
    editor.ask("download", kind="design", choices={})
    assert (editor.verdict["state"], editor.verdict["checks"]) == ("met", "")


def test_a_released_design_opens_at_its_own_stroke_and_keeps_the_stated_effort_once_it_moves(editors):
    editor = editors()
    editor.drop(
        "Lake.toml", (Path(__file__).parents[1] / "released/fdfa22e/editor/Lake-boat.toml").read_bytes()
    )
    assert editor["paddle:power_time"] == 0.3506221911054909
    editor.set("hull:length", "4", gesture="slider")
    assert editor["paddler:power_used"] == pytest.approx(editor["effort:share"], abs=0.01)


def test_an_analysis_opens_as_a_hull(editors):
    folder, editor = Path(__file__).parents[1] / "released" / "results" / "analysis", editors()
    editor.drop("hull.json", (folder / "hull.json").read_bytes())
    assert not editor.drop("result.json", (folder / "result.json").read_bytes())
    assert "saved hull" in editor.heard["reading"]["summary"]
