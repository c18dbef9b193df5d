"""What was written against the first release, or by it, keeps working.

The files beside this one are never edited. names.txt has every name that its package offered, and
that its cases and docs imported.
"""

import csv
import json
import shutil
from importlib import import_module
from pathlib import Path

import numpy as np
import pytest

from kayak_mdo import load_case, load_result, read_hull, solve, write_report
from kayak_mdo.study.history import read_history

HERE = Path(__file__).parent
RESULTS = HERE / "results"


def test_every_released_name_imports():
    for module, *names in map(str.split, (HERE / "names.txt").read_text().splitlines()):
        assert [name for name in names if not hasattr(import_module(module), name)] == [], module


@pytest.mark.parametrize("path", sorted((HERE / "cases").glob("*.py")), ids=lambda path: path.stem)
def test_a_released_case_runs(path):
    assert solve(path, optimize=False).status == "evaluated"


def test_the_released_model_gives_the_released_optimum():
    then = load_result(RESULTS / "fishing_paddle")
    now = solve(load_case(HERE / "cases/fishing_paddle.py", {"drag": "michell"}).but(compare=[]))
    for name in ("speed", "resistance:wave", "resistance:viscous", "resistance:air", "hull:beam"):
        assert now[name] == pytest.approx(then[name], rel=1e-5)


@pytest.mark.parametrize("name", ["fishing_paddle", "analysis", "own_hull"])
def test_a_released_result_opens_whole(name):
    stored, result = json.loads((RESULTS / name / "result.json").read_text()), load_result(RESULTS / name)
    again = json.loads(result.to_json())
    assert {key: again[key] for key in stored} == stored
    assert result.drag == "michell"
    grid = json.loads((RESULTS / name / "hull.json").read_text())
    assert read_hull(RESULTS / name / "hull.json").hull.y == pytest.approx(np.array(grid["y"]))


def test_a_released_result_and_recorder_file_are_drawn(tmp_path):
    shutil.copytree(RESULTS / "fishing_paddle", tmp_path / "old")
    result = load_result(tmp_path / "old")
    assert len(read_history(tmp_path / "old/history.sqlite")) >= result.run["evaluations"] > 5
    assert {"history.png", "lines.png", "report.html"} <= {
        one.name for one in write_report(result, tmp_path / "old")
    }


def rows_of(path):
    with path.open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def test_a_sweep_from_a_released_result_gives_the_released_rows(cli, tmp_path):
    outcome = cli("sweep", RESULTS / "fishing_paddle", "--vary", "paddler:mass=60:90:3", "--out", "again")
    assert outcome.status == 0, outcome.err
    then, now = rows_of(RESULTS / "sweep/sweep.csv"), rows_of(tmp_path / "again/sweep.csv")
    for column in [
        name for name in then[0] if name.startswith(("speed", "resistance", "stability:gm", "paddler:power"))
    ]:
        assert [float(row[column]) for row in now] == pytest.approx([float(row[column]) for row in then])


def test_uncertainty_and_compare_take_released_results(cli):
    doubt = ("--vary", "paddler:mass=normal(75, 5)", "--samples", 20)
    assert cli("uncertainty", RESULTS / "own_hull", *doubt).status == 0
    outcome = cli("compare", RESULTS / "fishing_paddle", RESULTS / "analysis", "chine_kayak")
    assert outcome.status == 0
    assert "has the michell drag model, like the results" in " ".join(outcome.out.split())
