from copy import deepcopy

import pytest

from kayak_mdo import load_result
from kayak_mdo.report.comparison import compare


@pytest.fixture
def heavier(optimum):
    """A fifth slower, with twice the wave resistance."""
    other = deepcopy(optimum)
    other.values |= {"speed": 2.0, "paddler:mass": 100.0}
    other.charts[0].series[1].y = [2, 8, 18]
    return other


def test_two_results_are_ranked_and_tabulated(optimum, heavier):
    result = compare({"old": heavier, "new": optimum})
    assert result.message.startswith("Speed is greatest for 'new': 2.5 m/s, against 2 m/s for 'old'.")
    main, inputs, resistance, same = result.tables
    assert all(row[1] == row[2] for row in same.rows)
    assert main.rows[0] == ["speed", 2.0, 2.5, "m/s", 25.0]
    assert [row[0] for row in inputs.rows] == ["paddler:mass"]
    assert [2.0, 24.0, 20.0] in resistance.rows
    assert [chart.name for chart in result.charts] == ["resistance"]
    assert result.message.endswith("They differ in paddler:mass. The hulls are the same.")
    assert result.attachments["hull"] == optimum.attachments["hull"]


def test_hulls_that_differ_are_drawn_over_one_another(optimum, heavier):
    heavier.attachments["hull"]["x"] = [2 * x for x in heavier.attachments["hull"]["x"]]
    result = compare({"old": heavier, "new": optimum})
    assert [chart.name for chart in result.charts] == ["profile", "plan", "section", "resistance"]
    assert not result.attachments


def test_a_result_that_is_no_answer_is_left_out_and_named(optimum, heavier):
    heavier.status, heavier.message = "infeasible", "It sinks."
    result = compare({"bad": heavier, "good": optimum})
    assert result.warnings == ["'bad' is not an answer (infeasible), and is left out. It sinks."]
    assert {series.label for chart in result.charts for series in chart.series} == {"good"}
    assert "bad" not in [column.label for table in result.tables for column in table.columns]
    assert not compare({"a": heavier, "b": heavier}).solved


@pytest.fixture
def saved(optimum, heavier, tmp_path):
    optimum.values["hull:displacement"], optimum.units["hull:displacement"] = 320.0, "kg"
    for name, result in (("first", optimum), ("second", heavier)):
        (tmp_path / name).mkdir()
        result.save(tmp_path / name)


def test_a_hull_file_floats_at_the_first_results_load(cli, saved, tmp_path):
    outcome = cli("compare", "first", "second/hull.json", "--set", "water:density=1000", "--out", "both")
    assert outcome.status == 0
    assert "at 320 kg all up, like 'first'" in " ".join(outcome.out.split())
    assert {"report.html", "lines.png", "resistance.png"} <= {path.name for path in tmp_path.glob("both/*")}
    # 0.32 m³ under a waterplane of 3.2 m² leaves 0.2 m of the barge's 0.3 m dry.
    same = load_result("both").tables[-1]
    assert ["hull:freeboard", 0.2, pytest.approx(0.2), "m", 0] in same.rows


def test_hull_files_alone_say_what_load_is_assumed(cli, saved, no_figures):
    result = cli("compare", "first/hull.json", "second/hull.json", "--json").json
    assert "100 kg all up, which is an assumption" in result["notes"][-1]
    assert ["hull:displacement", 100.0, 100.0, "kg", 0.0] in result["tables"][0]["rows"]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["first"], "takes 2 to 16"),
        (["first", "missing.csv"], "missing.csv"),
        (["first", "."], "Cannot read the result"),
        (["first", "second", "--mass", "90"], "are for hull files"),
        (["first", "second/hull.json", "--mass", "-3"], "--mass must be"),
        (["first", "second", "--out", "second", "--overwrite"], "one of the results"),
        (["first", "second/hull.json", "--out", "second", "--overwrite"], "one of the results"),
    ],
)
def test_bad_input_is_named_and_writes_nothing(cli, saved, tmp_path, words, message):
    before = sorted(tmp_path.rglob("*"))
    outcome = cli("compare", *words)
    assert (outcome.status, message in outcome.err) == (2, True), outcome.err
    assert sorted(tmp_path.rglob("*")) == before


def test_a_change_from_next_to_nothing_has_no_percentage(optimum, heavier):
    heavier.values["speed"] = 1e-6
    assert compare({"old": heavier, "new": optimum}).tables[0].rows[0] == ["speed", 1e-6, 2.5, "m/s", None]
