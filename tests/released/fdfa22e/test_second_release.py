"""What was written against release fdfa22e, or by it, keeps working.

The files beside this one are never edited. Models may improve, so these tests ask that stored inputs and
stored figures come back, and not that today's models repeat them.
"""

import csv
import json
import shutil
import tomllib
from contextlib import closing
from dataclasses import asdict
from importlib import import_module
from pathlib import Path

import numpy as np
import pytest

from kayak_mdo import load_case, load_result, read_hull, solve, write_report
from kayak_mdo.cfd.foam.openfoam import OpenFoam
from kayak_mdo.cfd.runs import Outcome
from kayak_mdo.designs.design_file import design_content, read_design
from kayak_mdo.editor.session import Session
from kayak_mdo.editor.workspace import Workspace
from kayak_mdo.moved import MOVED
from kayak_mdo.report.text.naming import subject
from kayak_mdo.study.history import read_history

HERE = Path(__file__).parent
RESULTS = HERE / "results"
QUICK_CASES = ("fishing_paddle", "pedal_drive")
CFD_CASE = RESULTS / "cfd/cases/double-body-tiny-2.00-72523aba"


def stored(path):
    return json.loads(path.read_bytes())


def cases():
    for path in sorted((HERE / "cases").rglob("*.py")):
        name = path.relative_to(HERE / "cases").with_suffix("").as_posix()
        yield pytest.param(path, id=name, marks=() if name in QUICK_CASES else pytest.mark.slow)


def test_every_released_name_imports():
    for module, *names in map(str.split, (HERE / "names.txt").read_text().splitlines()):
        assert [name for name in names if not hasattr(import_module(module), name)] == [], module


def test_every_old_path_gives_the_module_that_has_its_job():
    for old, new in MOVED.items():
        assert import_module(f"kayak_mdo.{old}") is import_module(f"kayak_mdo.{new}")


@pytest.mark.parametrize("path", list(cases()))
def test_a_released_case_evaluates(path):
    assert solve(load_case(path).but(exhibits=[], compare=[]), optimize=False).status == "evaluated"


@pytest.mark.parametrize("name", ["fishing_paddle", "plywood_kayak", "cfd"])
def test_a_result_opens_whole(name):
    then, result = stored(RESULTS / name / "result.json"), load_result(RESULTS / name)
    again = json.loads(result.to_json())
    assert {key: again[key] for key in then} == then
    assert (result.kayak_mdo_version, result.drag) == ("0.1.0", "calibrated")
    grid = stored(RESULTS / name / "hull.json")
    assert result.attachments["hull"] == grid
    assert read_hull(RESULTS / name / "hull.json").hull.y == pytest.approx(np.array(grid["y"]))


def test_a_result_without_labels_reads_well():
    assert (
        subject(load_result(RESULTS / "fishing_paddle"), "seat:position") == "Place of the paddler's weight"
    )


def test_a_recorder_file_has_every_evaluation():
    evaluations = load_result(RESULTS / "plywood_kayak").run["evaluations"]
    assert len(read_history(RESULTS / "plywood_kayak/history.sqlite")) >= evaluations


@pytest.mark.slow
def test_a_plywood_result_is_drawn_and_cut(cli, tmp_path):
    folder = shutil.copytree(RESULTS / "plywood_kayak", tmp_path / "old")
    drawn = {path.name for path in write_report(load_result(folder), folder)}
    assert drawn >= set(stored(folder / "result.json")["run"]["files"])
    outcome = cli("export", folder, "--to", "panels.dxf", "--panels")
    assert outcome.status == 0, outcome.err


def rows_of(path):
    with path.open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def test_the_released_sweep_can_be_run_again_with_its_inputs(cli, tmp_path):
    then, record = rows_of(RESULTS / "sweep/sweep.csv"), stored(RESULTS / "sweep/sweep.json")
    outcome = cli("sweep", RESULTS / "fishing_paddle", "--vary", "paddler:mass=60:90:3", "--out", "again")
    assert outcome.status == 0, outcome.err
    now, fixed = rows_of(tmp_path / "again/sweep.csv"), stored(tmp_path / "again/sweep.json")["fixed"]
    assert set(now[0]) >= set(then[0])
    assert [row["paddler:mass"] for row in now] == [row["paddler:mass"] for row in then]
    for name in load_result(RESULTS / "fishing_paddle").design_variables:
        assert fixed[name] == pytest.approx(record["fixed"][name])


def test_resuming_the_released_sweep_loses_no_row(cli, tmp_path):
    shutil.copytree(RESULTS / "sweep", tmp_path / "old")
    words = ("--vary", "paddler:mass=60:90:3", "--out", "old", "--resume")
    outcome = cli("sweep", RESULTS / "fishing_paddle", *words)
    assert outcome.status == 0 or "What has changed" in outcome.err
    assert rows_of(tmp_path / "old/sweep.csv") == rows_of(RESULTS / "sweep/sweep.csv")


@pytest.mark.parametrize("name", ["Lake-boat.toml", "Own-hull.toml"])
def test_a_design_file_opens_whole(name):
    path = HERE / "editor" / name
    then, now = tomllib.loads(path.read_text(encoding="utf-8")), design_content(read_design(path))
    assert {key: now[key] for key in then} == then


@pytest.mark.slow
def test_design_files_run_with_their_own_inputs(cli):
    lake, own = (cli("run", HERE / "editor" / name, "--json") for name in ("Lake-boat.toml", "Own-hull.toml"))
    assert lake.json["status"] == own.json["status"] == "evaluated"
    assert lake.json["values"]["paddler:mass"] == pytest.approx(190 * 0.45359237)
    assert lake.json["values"]["hull:beam"] == pytest.approx(0.8813580114212357)
    grid = read_design(HERE / "editor/Own-hull.toml").hull["grid"]
    assert own.json["values"]["hull:length"] == pytest.approx(grid["x"][-1])


def test_the_editors_folder_has_its_steps_pins_and_designs(tmp_path):
    then = stored(HERE / "editor/session.json")
    with closing(Workspace(shutil.copytree(HERE / "editor", tmp_path / "old"))) as workspace:
        assert (workspace.trouble, workspace.place) == ("", then["place"])
        assert [json.loads(step.text) for step in workspace.steps] == then["steps"]
        assert [json.loads(pin.text) for pin in workspace.pins] == then["pins"]
        assert sorted(workspace.saved_names()) == ["Lake-boat.toml", "Own-hull.toml"]


@pytest.mark.slow
def test_the_editor_undoes_recalls_and_opens_what_the_release_left(tmp_path):
    heard = []
    with closing(Workspace(shutil.copytree(HERE / "editor", tmp_path / "old"))) as workspace:
        session = Session(workspace, None, heard.append)

        def ask(kind, **content):
            session.answer({"type": kind, **content})
            assert [message for message in heard if message["type"] == "problem"] == []
            return session.live

        assert ask("undo").result["hull:beam"] == pytest.approx(0.8813580114212357)
        assert ask("redo").design.name == "Own hull"
        assert ask("recall", pin=0).result["paddler:mass"] == pytest.approx(190 * 0.45359237)
        assert ask("saved", name="Own-hull.toml").result.solved


def test_a_cfd_outcome_opens_whole():
    assert asdict(Outcome.load(CFD_CASE)) == stored(CFD_CASE / "outcome.json") | {
        "kayak_mdo_version": "0.1.0"
    }


@pytest.mark.slow
def test_a_finished_cfd_run_is_not_run_again(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(OpenFoam, "find", lambda: None)  # So nothing can be solved afresh.
    shutil.copytree(RESULTS / "cfd/cases", tmp_path / "old/cases")
    words = "touring --mass 100 --speeds 2 --method double-body --mesh tiny --out old"
    outcome = cli("cfd", *words.split())
    assert outcome.status == 0, outcome.err
    assert [case.name for case in (tmp_path / "old/cases").iterdir()] == [CFD_CASE.name]
