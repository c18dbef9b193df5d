"""`--drag panel` in the commands, and a run's check of its optimum."""

import json

import pytest

from kayak_mdo import Case, Craft, Paddle, solve
from kayak_mdo.analysis import confirming
from kayak_mdo.analysis.confirming import confirm

SHAPE = """
from kayak_mdo import Case, Craft
from kayak_mdo.hull.types import HULL_TYPES

given = {f"hull:{name}": value for name, value in HULL_TYPES["recreational"].shape._asdict().items()}
case = Case(
    Craft(),
    given | {"speed": 1.8},
    vary={"hull:widest_at": (0.4, 0.6), "hull:stern_fullness": (0.7, 2.2)},
    minimize="resistance:total",
)
"""


def test_analyze_gives_cfds_drag_and_no_figure_where_it_has_no_answer(cli, tmp_path):
    words = (
        "recreational",
        "--mass",
        110,
        "--speeds",
        "1.8,5",
        "--set",
        "air:density=1e-9",
        "--out",
        "towed",
    )
    outcome = cli("analyze", *words, "--drag", "panel", "--json")
    result = json.loads(outcome.out)
    values, (low, high) = result["values"], result["ranges"]["resistance:total"]
    assert (outcome.status, result["run"]["drag"], values["speed"]) == (0, "panel", [1.8, 5])
    assert values["resistance:total"] == [pytest.approx(19.3, rel=0.05), None]  # OpenFOAM's.
    assert low[0] < 19.3 < high[0]
    assert values["hull:running_sinkage"][0] > 0
    assert any("starting to plane" in warning for warning in result["warnings"])
    assert "by the panel method. The highest crest" in (tmp_path / "towed/report.html").read_text()


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (("analyze", "square_stern_canoe", "--mass", 250), "wet transom"),
        (("analyze", "touring", "--mass", 100, "--speeds", 2, "--set", "water:depth=0.5"), "shallow water"),
        (
            ("run", "day_out", "--hull", "square_stern_canoe", "--set", "crew=2", "--set", "gear:mass=60"),
            "wet transom",
        ),
    ],
)
def test_where_it_does_not_apply_there_is_no_answer(cli, words, cause):
    outcome = cli(*words, "--drag", "panel", "--json")
    message = json.loads(outcome.out)["message"]
    assert (outcome.status, cause in message, "--drag calibrated" in message) == (1, True, True)


def test_a_run_checks_its_optimum_and_warns_past_the_likely_range(cli, tmp_path, monkeypatch):
    (tmp_path / "shape.py").write_text(SHAPE)
    result = json.loads(cli("run", "shape.py", "--json").out)
    values = result["values"]
    assert values["check:calibrated_drag"] == pytest.approx(
        values["resistance:total"] - values["resistance:air"]
    )
    assert values["check:panel_drag"] == pytest.approx(values["check:calibrated_drag"], rel=0.06)
    assert any(note.startswith("Checked by the panel method") for note in result["notes"])

    tow = confirming.tow
    monkeypatch.setattr(
        confirming, "tow", lambda hull, waterline, speed, *_: tow(hull, waterline, 1.15 * speed)
    )
    doubted = json.loads(cli("run", "shape.py", "--json", "--overwrite").out)
    assert any("past the likely range" in warning for warning in doubted["warnings"])


def test_a_craft_at_a_given_speed_is_towed_at_just_that_speed():
    result = solve(Case(Craft(drag="panel"), {"speed": 2.13, "water:temperature": 5}))
    assert result["resistance:total"] - result["resistance:air"] == pytest.approx(
        confirm(result).tow.drag, rel=1e-3
    )


@pytest.mark.slow
def test_a_paddled_craft_balances_on_the_panel_methods_drag():
    result = solve(Case(Craft(Paddle(), drag="panel")))
    assert result["resistance:total"] - result["resistance:air"] == pytest.approx(
        confirm(result).tow.drag, rel=0.01
    )
    assert result.ranges["speed"][0] < result["speed"] < result.ranges["speed"][1]


@pytest.mark.slow
def test_the_panel_methods_optimum_is_no_worse_by_that_method(cli, tmp_path):
    (tmp_path / "shape.py").write_text(SHAPE)
    fast, towed = (
        json.loads(cli("run", "shape.py", "--drag", drag, "--out", drag, "--json").out)["values"]
        for drag in ("calibrated", "panel")
    )
    assert towed["check:panel_drag"] < 1.002 * fast["check:panel_drag"]
    assert towed["resistance:total"] - towed["resistance:air"] == pytest.approx(
        towed["check:panel_drag"], rel=5e-3
    )


@pytest.mark.slow
def test_compare_shares_its_tows_among_workers(cli):
    outcome = cli(
        "compare", "touring", "recreational", "--mass", 110, "--drag", "panel", "--workers", 1, "--json"
    )
    assert "is least for 'touring'" in json.loads(outcome.out)["message"] + outcome.out
