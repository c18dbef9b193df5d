import json
from itertools import product
from pathlib import Path

import numpy as np
import pytest
from matplotlib.image import imread

from kayak_mdo import load_case, solve


def numbers(table, name):
    return np.array([float(row[name] or "nan") for row in table])


def drawn(folder):
    return imread(Path(folder, "sweep.png"))[..., :3].std() > 0.05


def test_a_grid_holds_every_combination_in_order(cli, box, rows):
    words = ["--vary", "box:length=1:6:6", "--vary", "box:width=10 ft:20 ft:5", "--set", "stretch=2"]
    outcome = cli("sweep", box, *words, "--out", "a", "--json")
    table, expected = rows("a"), np.array(list(product(range(1, 7), 0.3048 * np.linspace(10, 20, 5))))
    assert outcome.status == 0 and "of 30" in outcome.err
    assert numbers(table, "design").tolist() == list(range(1, 31))
    assert numbers(table, "box:width") == pytest.approx(expected[:, 1])
    assert numbers(table, "box:area") == pytest.approx(2 * expected.prod(axis=1))
    assert [bool(row["broken_limits"]) for row in table] == (expected.sum(axis=1) > 6).tolist()
    assert [bool(row["warnings"]) for row in table] == (expected[:, 1] > 5).tolist()
    record = outcome.json
    assert record == json.loads(Path("a/sweep.json").read_text())
    assert (record["format"], record["complete"], record["units"]["box:area"]) == (1, True, "m**2")
    assert record["best"]["values"]["box:area"] == pytest.approx(2 * 2 * 3.81)
    assert sorted(path.name for path in Path("a").iterdir()) == ["sweep.csv", "sweep.json", "sweep.png"]
    assert drawn("a")


def test_a_design_that_fails_is_a_row_with_its_reason(cli, box, rows):
    outcome = cli("sweep", box, "--vary", "box:length=1,13,14,95,2", "--out", "a")
    table = rows("a")
    assert outcome.status == 0 and "is unlucky" in outcome.out
    assert [row["status"] for row in table] == ["evaluated", "failed", "failed", "infeasible", "evaluated"]
    assert [row["box:area"] for row in table] == ["1.0", "", "", "", "2.0"]
    assert table[1]["reason"] == "'=13 is unlucky."
    assert "box_parts.py, line" in table[2]["reason"] and "a slip" in table[2]["reason"]
    assert table[3]["reason"] == "It does not fit."
    assert drawn("a")
    assert cli("sweep", box, "--vary", "box:length=13,14").status == 1


def test_each_optimum_is_the_closed_form(cli, box, rows):
    """The largest area inside a fence F is F² / (16 price), unless a bound stops the length."""
    words = ["box:price=1,2", "box:fence.max=8,16", "box:length.max=3,10"]
    assert cli("sweep", box, "--optimize", "--vary", *words, "--out", "a").status == 0
    price, fence, longest = np.transpose(list(product([1, 2], [8, 16], [3, 10])))
    length = np.minimum(fence / 4, longest)
    assert numbers(rows("a"), "box:length") == pytest.approx(length, rel=1e-3)
    assert numbers(rows("a"), "box:area") == pytest.approx(length * (fence / 2 - length) / price, rel=1e-6)
    assert drawn("a")


def test_a_swept_design_variable_is_held_and_no_infeasible_design_has_values(cli, box, rows):
    cli("sweep", box, "--optimize", "--vary", "box:length=1,4,8", "--out", "a")
    table = rows("a")
    assert numbers(table, "box:width")[:2] == pytest.approx([5, 2])
    assert (table[2]["status"], table[2]["box:area"]) == ("infeasible", "")
    assert table[2]["broken_limits"] == "box:fence"


def test_samples_cover_the_design_variables_and_follow_the_seed(cli, box, rows):
    cli("sweep", box, "--samples", 30, "--out", "a")
    cli("sweep", box, "--samples", 30, "--seed", 1, "--out", "b", "--show", "box:fence")
    for name in ("box:length", "box:width"):
        assert sorted(((numbers(rows("a"), name) - 0.1) / 9.9 * 30).astype(int)) == list(range(30))
    assert rows("a")[0] != rows("b")[0] and drawn("a")


def test_a_table_of_designs_keeps_its_names_as_text_and_its_bad_rows_as_rows(cli, box, rows):
    text = "My boxes\nName;box:width (cm);box:length;colour\n"
    text += "=1+1;150;2,5;red\nÅsa;50;2 ft;\nhole;;1;\nneg;1;-1;\n"
    Path("boxes.csv").write_text(text, encoding="utf-16")
    outcome = cli("sweep", box, "--designs", "boxes.csv", "--out", "a")
    table = rows("a")
    assert outcome.status == 0 and "colour" in outcome.err and drawn("a")
    assert [row["name"] for row in table] == ["'=1+1", "Åsa", "hole", "neg"]
    assert numbers(table, "box:area")[:2] == pytest.approx([3.75, 0.3048])
    assert "box:width has no value" in table[2]["reason"] and "from 0 m to 100 m" in table[3]["reason"]

    cli("sweep", box, "--designs", "a/sweep.csv", "--vary", "box:count=1:2:2", "--out", "b")
    assert [row["name"] for row in rows("b")][:4] == ["'=1+1", "'=1+1", "Åsa", "Åsa"]
    assert numbers(rows("b"), "box:area")[:4] == pytest.approx([3.75, 7.5, 0.3048, 0.6096])


@pytest.mark.parametrize(
    ("header", "cause"),
    [
        ("box:lenght,box:width", "Did you mean 'box:length'"),
        ("length (m),box:width", "Did you mean 'box:length'"),
        ("crate:girth,box:width", "no variable 'crate:girth'"),
        ("box:length (kg),box:width", "does not convert"),
        ("box:area,other", "no column is headed by an input's name"),
    ],
)
def test_a_table_with_a_doubtful_header_is_refused(cli, box, header, cause):
    Path("boxes.csv").write_text(f"{header}\n1,2\n")
    outcome = cli("sweep", box, "--designs", "boxes.csv")
    assert outcome.status == 2 and cause in outcome.err


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("", "Say which designs"),
        ("--vary box:length", "--vary takes NAME=LOW:HIGH:COUNT"),
        ("--vary box:lenght=1:2:2", "Did you mean 'box:length'"),
        ("--vary box:area=1:2:2", "computed by the model"),
        ("--vary box:length=1:2", "needs a count"),
        ("--vary box:length=1:2:0", "whole number from 1"),
        ("--vary box:length=1:2:2.5", "whole number from 1"),
        ("--vary box:length=2:1:3", "must be below"),
        ("--vary box:length=1:200:3", "from 0 m to 100 m"),
        ("--vary box:length=nan:2:3", "not a number"),
        ("--vary box:length=12:16ft:3", "as in '12 ft'"),
        ("--vary box:count=1:2:3", "whole numbers"),
        ("--vary box:length=1,2 box:length=3,4", "varied twice"),
        ("--vary box:length=1,2 --set box:length=3", "both set and varied"),
        ("--vary stretch=1,2", "option of the case"),
        ("--vary box:length.max=1,2", "only while --optimize"),
        ("--vary box:length=1,2 box:width=1,2 --optimize", "nothing to optimise"),
        ("--vary box:length=1,2 --show box:aera", "Did you mean 'box:area'"),
        ("--vary box:length=1:2:99999999999999999999999", "limit is 1,000,000"),
        ("--vary box:length=1:2:2000 box:width=1:2:2000", "4,000,000 designs, and the limit is 1,000,000"),
        ("--samples 999999999999", "limit is 1,000,000"),
        ("--vary box:price=1:2:100001 --optimize", "limit is 100,000"),
        ("--samples 0", "at least 1"),
        ("--samples 5 --workers 0", "from 1 to"),
        ("--samples 5 --workers 100000", "from 1 to"),
        ("--samples 5 --scheduler nonsense", "tcp://HOST:PORT"),
        ("--samples 5 --resume", "Name the sweep's folder"),
        ("--samples 5 --out box.py", "it is a file"),
    ],
)
def test_bad_input_is_named_and_leaves_nothing(cli, box, words, cause):
    outcome = cli("sweep", box, *words.split())
    assert outcome.status == 2 and cause in outcome.err
    assert not Path("results").exists()


def test_an_earlier_sweep_is_replaced_only_on_request_and_by_one_that_starts(cli, box, rows):
    cli("sweep", box, "--vary", "box:length=13", "--out", "a")
    again = ["sweep", box, "--vary", "box:length=14", "--out", "a"]
    assert "--overwrite" in cli(*again).err
    assert cli(*again, "--overwrite", "--workers", 0).status == 2
    assert rows("a")[0]["box:length"] == "13.0"
    cli(*again, "--overwrite")
    assert [row["box:length"] for row in rows("a")] == ["14.0"]


def test_a_row_of_a_boat_is_what_a_run_gives(cli, rows):
    words = ["paddler:mass=150 lb,200 lb", "water:density=1000,1025"]
    assert cli("sweep", "fishing_paddle", "--vary", *words, "--out", "a").status == 0
    alone = solve(
        load_case("fishing_paddle", {"paddler:mass": "200 lb", "water:density": 1025}), optimize=False
    )
    last = rows("a")[-1]
    for name in ("speed", "hull:draft", "stability:gm"):
        assert float(last[name]) == pytest.approx(alone[name], rel=1e-9)
    broken = [name for name, limit in alone.constraints.items() if limit["violated"]]
    assert last["broken_limits"] == " | ".join(broken)


def test_a_lone_answer_still_shows_its_speeds(cli, no_figures):
    outcome = cli("sweep", "day_out", "--vary", "water:head_current=0,3")
    assert "1 evaluated, 1 infeasible" in outcome.out and "speed:cruise" in outcome.out
