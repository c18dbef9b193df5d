import json

import pytest

from kayak_mdo import load_case, solve
from kayak_mdo.designs.own_hull import with_hull
from kayak_mdo.hull.types import HULL_TYPES


def test_a_paddler_fits_their_power_to_a_timed_outing(cli, tmp_path):
    fit = ("--adjust", "paddler:critical_power", "--to", "race:time=7:30")
    outcome = cli("calibrate", "timed_outing", "--set", "race:distance=1 km", *fit, "--out", "fit")
    assert outcome.status == 0
    assert outcome.out.startswith("Untuned prediction: race:time is ")
    result = json.loads((tmp_path / "fit" / "result.json").read_text())
    values = result["values"]
    assert result["title"].startswith("Calibration: ")
    assert values["race:time"] == pytest.approx(450, abs=0.01)
    assert values["paddle:power"] == pytest.approx(
        values["paddler:critical_power"] * (1 + 100 / 450), rel=0.01
    )


def test_a_measurement_needs_a_name(cli):
    outcome = cli("calibrate", "timed_outing", "--adjust", "paddler:mass", "--to", "68.8")
    assert outcome.status == 2
    assert "--to takes NAME=VALUE" in outcome.err


def test_a_timed_outing_with_a_races_own_inputs_is_run_stroke_by_stroke():
    case = load_case("timed_outing", {"race:stroke_rate": "70 /min"})
    result = solve(with_hull(case, HULL_TYPES["touring"].hull()))
    assert result["race:strokes"] == pytest.approx(70 * result["race:time"] / 60, abs=1)
