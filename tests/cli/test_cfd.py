"""The command, with a stand-in for the towing. tests/cfd has the real solvers."""

import json

import pytest

from kayak_mdo import Result, load_result, read_hull
from kayak_mdo.cfd import towing
from kayak_mdo.cfd.foam.openfoam import OpenFoam
from kayak_mdo.cfd.runs import Outcome
from kayak_mdo.report import folder
from kayak_mdo.report.folder import write_report

MAP = {"x": [0.0, 1.0], "y": [0.0, 0.5], "values": [[None, 0.1], [-0.1, 0.2]]}
KAYAK = ("cfd", "chine_kayak", "--mass", 100)


@pytest.fixture
def towed(monkeypatch):
    """The runs that were asked for. Drag is 5U² less an error that halves with each mesh. 3 m/s fails."""
    runs = []

    def tow(run, cases):
        runs.append(run)
        values = {"friction": 5 * run.speed**2, "pressure": -1 / run.fineness**2, "unsteadiness": 0.0}
        values |= {"sinkage": 0.01, "trim": 0.0, "wetted_area": 2.0}
        return (
            Outcome("the flow diverged")
            if run.speed == 3
            else Outcome(values=values, pictures={"waves": MAP})
        )

    monkeypatch.setattr(OpenFoam, "find", lambda: None)
    monkeypatch.setattr(towing, "tow", tow)
    monkeypatch.setattr(folder, "write_report", lambda *_, **__: [])
    return runs


def test_without_openfoam_one_line_says_how_to_get_it(cli, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    OpenFoam.find.cache_clear()
    outcome = cli(*KAYAK, "--speeds", 2)
    assert outcome.status == 2
    assert outcome.err.count("\n") == 1
    assert "apt-get install openfoam" in outcome.err
    assert not list(tmp_path.iterdir())


def test_a_grid_study_reports_the_fine_mesh_and_repeats_nothing(cli, towed, tmp_path):
    words = *KAYAK, "--speeds", 2, "--set", "water:salinity=sea", "--show-units", "us", "--json"
    values = cli(*words, "--grid-study").json["values"]
    assert values["resistance:total"] == [pytest.approx(19.5)]
    assert values["cfd:grid_uncertainty"] == [pytest.approx(1.25 * 0.5)]
    assert values["water:density"] == pytest.approx(1024.8, abs=0.1)
    assert cli(*words).json["values"]["resistance:total"] == [pytest.approx(19.0)]
    assert len(towed) == 3
    result = load_result(tmp_path / "results" / "cfd-chine_kayak")
    assert "waves_2_00.png" in [file.name for file in write_report(result, tmp_path)]
    assert result.charts[1].shading.values == [[-0.1, 0.2], [None, 0.1], [-0.1, 0.2]]


def test_the_drag_has_a_likely_range_which_is_wider_beyond_the_verified_speeds(cli, towed):
    answer = cli(*KAYAK, "--speeds", "1.5,3,6", "--json").json
    (cruise, _, fast), (low, high) = (
        answer["values"]["resistance:total"],
        answer["ranges"]["resistance:total"],
    )
    # The tank's points lie up to 10% either side of CFD's.
    assert 0.85 < low[0] / cruise < 0.9 and 1.1 < high[0] / cruise < 1.15
    assert (low[1], high[1]) == (None, None) and high[2] / fast > 1.2
    assert ["6 m/s" in text for text in answer["warnings"] if "outside the verified" in text][-1:] == [True]
    assert not any("1.5 m/s" in text and "verified" in text for text in answer["warnings"])


def test_a_run_that_diverges_is_no_answer(cli, towed):
    outcome = cli(*KAYAK, "--speeds", "3,2", "--json")
    assert (outcome.status, outcome.json["status"]) == (1, "failed")
    assert outcome.json["values"]["resistance:total"] == [pytest.approx(19.0), None]
    assert "diverged" in outcome.err


def test_a_result_brings_its_own_speed_load_and_water(cli, towed, tmp_path):
    values = {"speed": 2.2, "hull:displacement": 123.0, "water:density": 1010.0, "water:viscosity": 1.2e-6}
    hull = read_hull("chine_kayak").hull.to_dict()
    Result("mine", "optimal", values=values, attachments={"hull": hull}).save(tmp_path / "mine")
    assert "source's own folder" in cli("cfd", "mine", "--out", "mine", "--overwrite").err
    assert cli("cfd", "mine", "--fixed").status == 0
    (run,) = towed
    assert (run.speed, run.mass, run.viscosity, run.free) == (2.2, pytest.approx(123.0), 1.2e-6, ())
    assert json.loads((tmp_path / "mine" / "result.json").read_text())["case"] == "mine"


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("", "SOURCE"),
        ("chine_kayak --speeds 2", "--mass or --draft"),
        ("chine_kayak --mass 100", "--speeds"),
        ("chine_kayak --mass 900 --speeds 2", "more than its depth"),
        ("chine_kayak --mass 100 --speeds 0.1", "Choose speeds from"),
        ("chine_kayak --mass 100 --speeds 2 --free heeve", "heave"),
        ("chine_kayak --mass 100 --speeds 2 --free yaw", "rigid-body"),
        ("chine_kayak --mass 100 --speeds 2 --free roll --method rigid-body", "--cg-height"),
        ("chine_kayak --mass 100 --speeds 2 --fixed --method rigid-body", "needs some motion"),
        ("chine_kayak --mass 100 --speeds 2 --cg-position 2 --method double-body", "cannot move"),
        ("chine_kayak --mass 100 --speeds 2 --set water:depth=1", "no input 'water:depth'"),
    ],
)
def test_bad_input_is_named_before_anything_runs(cli, towed, words, cause):
    outcome = cli("cfd", *words.split())
    assert (outcome.status, towed) == (2, [])
    assert cause in outcome.err
