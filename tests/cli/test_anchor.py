import json

import numpy as np
import pytest

from kayak_mdo import load_result

ANALYZE = ("analyze", "chine_kayak", "--mass", 100, "--speeds", "1,1.5,2,2.5,3", "--json")


def towed(cli, tmp_path, viscous, wave):
    """A table of a boat whose drag is the model's, with its parts scaled."""
    values = json.loads(cli(*ANALYZE, "--out", "plain").out)["values"]
    parts = [values[f"resistance:{name}"] for name in ("viscous", "wave", "transom", "air")]
    drags = np.array([viscous, wave, wave, 1]) @ parts
    rows = (
        f"{speed * 3600 / 1852},{drag / 4.44822}" for speed, drag in zip(values["speed"], drags, strict=True)
    )
    (tmp_path / "towed.csv").write_text("\n".join(["speed (kn),drag (lbf)", "0,0", *rows]))
    return drags


@pytest.mark.slow
def test_a_table_anchors_an_analysis_and_then_an_optimisation(cli, tmp_path):
    drags = towed(cli, tmp_path, 0.95, 1.3)
    values = json.loads(cli(*ANALYZE, "--anchor", "towed.csv", "--out", "anchored").out)["values"]
    factors = [values["drag:viscous_factor"], values["drag:wave_factor"]]
    assert factors == pytest.approx([0.95, 1.3], rel=0.01)
    assert values["resistance:total"] == pytest.approx(drags, rel=0.005)
    assert (
        cli("run", "racing_k1", "--drag", "calibrated", "--anchor", "anchored", "--out", "best").status == 0
    )
    assert load_result(tmp_path / "best")["drag:wave_factor"] == factors[1]
    assert "neither a result of `cfd`" in cli(*ANALYZE, "--anchor", "plain").err
    assert "this run has another" in cli("run", "racing_k1", "--anchor", "anchored").err


def test_a_cfd_result_anchors_without_air(cli, tmp_path):
    towed(cli, tmp_path, 1, 1)
    computed = load_result(tmp_path / "plain")
    water = computed["resistance:viscous"] + 1.2 * (
        computed["resistance:wave"] + computed["resistance:transom"]
    )
    computed.case, computed.values["resistance:total"] = "cfd", [None, *water[1:]]
    computed.save(tmp_path / "computed")
    values = json.loads(cli(*ANALYZE, "--anchor", "computed").out)["values"]
    assert [values["drag:viscous_factor"], values["drag:wave_factor"]] == pytest.approx([1, 1.2], rel=0.01)


@pytest.mark.parametrize(
    ("rows", "cause"), [("2,2500", "Check its units"), ("2,-5", "line 2"), ("0,0", "no row")]
)
def test_a_table_that_cannot_be_this_boats_is_refused(cli, tmp_path, rows, cause):
    (tmp_path / "towed.csv").write_text(f"speed,drag\n{rows}\n")
    outcome = cli(*ANALYZE, "--anchor", "towed.csv")
    assert (outcome.status, cause in outcome.err) == (2, True)


def test_a_double_body_is_held_against_friction_with_no_waves(cli, tmp_path):
    towed(cli, tmp_path, 1, 1)
    computed = load_result(tmp_path / "plain")
    speeds, k = computed["speed"], computed["hull:form_factor"]
    plate = 0.075 / (np.log10(speeds * computed["hull:waterline_length"] / 1.0034e-6) - 2) ** 2
    viscous = 0.95 * (1 + k) * plate * 0.5 * 998.2 * speeds**2 * computed["hull:wetted_area"]
    computed.case, computed.run["method"] = "cfd", "double-body"
    computed.values |= {"resistance:total": viscous.tolist(), "hull:form_factor": [0.05] * len(speeds)}
    computed.save(tmp_path / "computed")
    values = json.loads(cli(*ANALYZE, "--anchor", "computed").out)["values"]
    assert [values["drag:viscous_factor"], values["drag:wave_factor"]] == pytest.approx([0.95, 1], rel=2e-3)


def test_an_anchor_fits_the_drag_of_the_case_s_own_components(cli, tmp_path):
    run = ("run", "own_wave_model", "--no-optimize", "--set", "wave:coefficient=0.9", "--json")
    plain = cli(*run, "--out", "plain").json["values"]
    speed, drag = plain["speed"], 1.1 * plain["resistance:total"]
    (tmp_path / "towed.csv").write_text(f"speed (m/s),drag (N)\n{speed},{drag}\n")
    anchored = cli(*run, "--anchor", "towed.csv", "--out", "anchored").json
    (table,) = [one for one in anchored["tables"] if one["title"] == "The anchor"]
    ((_, _, model, fitted),) = table["rows"]
    assert model == pytest.approx(plain["resistance:total"])
    gained = (anchored["values"]["drag:viscous_factor"] - 1) * plain["resistance:viscous"]
    assert fitted == pytest.approx(model + gained, rel=1e-3)
    assert any("FourthPowerWaves gives resistance:wave" in note for note in anchored["notes"])
