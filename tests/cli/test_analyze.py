"""`kayak-mdo analyze`, on hulls whose figures are known."""

import json

import numpy as np
import pytest

from kayak_mdo import Case, Craft, solve
from kayak_mdo.hull.family import family_hull
from kayak_mdo.hull.imported import ImportedHull
from kayak_mdo.hull.surface import Hull

BOX = Hull(np.linspace(0, 4, 41), np.tile([0, 0.4, 0.4], (41, 1)), np.tile([0, 0, 0.3], (41, 1)))
WIGLEY = family_hull(4, 0.4, 0.25, (1, 1, 0))


@pytest.fixture
def analyze(cli, tmp_path, monkeypatch):
    """Analyses a hull in water of 1000 kg/m³, and draws nothing."""
    monkeypatch.setattr("kayak_mdo.report.folder.write_report", lambda *_, **__: [])

    def run(hull, *words):
        (tmp_path / "boat.json").write_text(json.dumps(hull.to_dict()))
        return cli("analyze", "boat.json", "--json", "--set", "water:density=1000", *words)

    return run


def test_a_newcomer_s_run_writes_its_figures(cli, tmp_path):
    outcome = cli(
        "analyze", "chine_kayak", "--mass", "230 lb", "--cg-height", "9 in", "--tables", "--out", "mine"
    )
    assert outcome.status == 0
    for text in ("4.800 m", "Hydrostatics against draft", "stability:vanishing_angle", "Resistance"):
        assert text in outcome.out
    names = {path.name for path in (tmp_path / "mine").iterdir()}
    assert names >= {
        "result.json",
        "hull.json",
        "report.html",
        "lines.png",
        "stability.png",
        "resistance.png",
    }


def test_a_box(analyze):
    result = analyze(BOX, "--mass", 320, "--cg-height", 0.25).json
    values = result["values"]
    expected = {"hull:draft": 0.1, "hull:trim": 0, "hull:freeboard": 0.2, "hull:wetted_area": 3.2 + 0.96}
    expected |= {"stability:km": 0.05 + 0.64 / 1.2, "stability:gm": 0.64 / 1.2 - 0.2}
    assert {name: values[name] for name in expected} == pytest.approx(expected)
    assert (values["stability:heel"][-1], values["stability:gz"][-1]) == pytest.approx((90, 0.15 - 0.25))
    rows = np.array(result["tables"][0]["rows"])
    assert rows[-1, 0] == pytest.approx(0.3)
    assert rows[:, 1] == pytest.approx(3200 * rows[:, 0])
    assert any("transom's share of the greatest section is 1 " in warning for warning in result["warnings"])


def test_a_plate_keel_does_not_lower_the_assumed_seat(analyze):
    y, z = np.tile([0, 0, 0.4, 0.4], (41, 1)), np.tile([0, 0.06, 0.06, 0.36], (41, 1))
    values = analyze(Hull(BOX.x, y, z), "--mass", 320, "--speeds", 1).json["values"]
    assert values["seat:height"] == pytest.approx(0.06 + 0.1)


def test_a_load_aft_lifts_the_bow(analyze):
    slope, radius = 0.02, 16 / 1.2
    position = 2 - slope * (0.05 + radius - 0.25 + radius * slope**2 / 2)
    values = analyze(BOX, "--draft", "10 cm", "--cg-height", 0.25, "--cg-position", position).json["values"]
    found = [
        values[f"hull:{name}"] for name in ("displacement", "trim", "aft_draft", "forward_draft", "draft")
    ]
    assert found == pytest.approx([320, np.degrees(np.arctan(slope)), 0.14, 0.06, 0.14], rel=1e-4)
    assert values["hull:freeboard"] == pytest.approx(0.16, rel=1e-4)


def test_the_resistance_of_wigley_s_hull(analyze):
    speeds = np.array([0.3, 0.5]) * np.sqrt(9.81 * 4)
    result = analyze(
        WIGLEY, "--draft", 0.25, "--speeds", ",".join(map(str, speeds)), "--drag", "michell"
    ).json
    values, pressure = result["values"], 500 * speeds**2 * 0.14879 * 16
    assert values["speed"] == pytest.approx(speeds)
    assert values["resistance:wave"] == pytest.approx(pressure * [2.1417e-3, 4.5173e-3], rel=2e-3)
    friction = 0.075 / (np.log10(speeds * 4 / 1.0034e-6) - 2) ** 2 * (1 + values["hull:form_factor"])
    assert values["resistance:viscous"] == pytest.approx(pressure * friction, rel=2e-3)
    parts = [values[f"resistance:{name}"] for name in ("viscous", "wave", "air")]
    assert values["resistance:total"] == pytest.approx(np.sum(parts, axis=0))
    assert not any("transom" in warning for warning in result["warnings"])


def test_it_agrees_with_a_case(analyze):
    hull = family_hull(4.2, 0.7, 0.12, (0.9, 0.3, 0.4), depth=0.3, widest_at=0.45)
    craft = solve(Case(Craft(hull=ImportedHull(hull)), {"water:density": 1000}))
    words = ("--mass", craft["hull:displacement"], "--speeds", craft["speed"], "--set", "paddler:mass=75")
    values = analyze(hull, *words).json["values"]
    for name in ("hull:draft", "gear:mass", "stability:gm", "stability:gz", "resistance:total"):
        assert np.ravel(values[name]) == pytest.approx(np.ravel(craft[name]), rel=1e-4, abs=1e-6)


def test_the_paddler_s_own_centre_of_gravity(analyze):
    words = ("--set", "mass:hull=20", "--set", "hull:cg_height=0.1", "--set", "paddler:cg_height=0.4")
    result = analyze(BOX, "--mass", 100, *words).json
    assert result["values"]["stability:kg"] == pytest.approx(0.2 * 0.1 + 0.8 * 0.4)
    assert any("80 kg of paddler" in note for note in result["notes"])


@pytest.mark.parametrize(("text", "speeds"), [("3.6,7.2 km/h", [1, 2]), ("3.6 km/h, 2", [1, 2]), ("2", [2])])
def test_speeds_with_units(analyze, text, speeds):
    assert analyze(BOX, "--mass", 100, "--speeds", text).json["values"]["speed"] == pytest.approx(speeds)


def test_a_speed_past_the_model_s_range_warns(analyze):
    result = analyze(WIGLEY, "--draft", 0.25, "--speeds", "2,9").json
    assert any("the Froude number is 1.44" in warning for warning in result["warnings"])


@pytest.mark.parametrize(
    ("words", "cause"),
    [(("--mass", 1000), "carries 960 kg"), (("--mass", 300, "--cg-position", 3.8), "bow goes")],
)
def test_a_load_that_the_hull_cannot_carry(analyze, words, cause):
    outcome = analyze(BOX, *words)
    assert (outcome.status, outcome.json["status"]) == (1, "infeasible")
    assert cause in outcome.json["message"]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ((), "--mass --draft"),
        (("--mass", 100, "--draft", 0.1), "not allowed"),
        (("--mass", "3 m"), "--mass"),
        (("--mass", 0), "--mass must be"),
        (("--draft", 0.4), "more than the hull's depth"),
        (("--mass", 100, "--cg-position", 5), "ahead of the bow"),
        (("--mass", 100, "--speeds", "1,fast"), "--speeds"),
        (("--mass", 100, "--speeds", ","), "--speeds"),
        (("--mass", 100, "--set", "seat:hight=0.1"), "Did you mean 'seat:height'"),
        (("--mass", 100, "--set", "hull:length=3"), "Use --length"),
        (("--mass", 100, "--set", "paddler:mass=120"), "add up to 120 kg"),
        (("--mass", 100, "--cg-height", 0.2, "--set", "seat:height=0.1"), "would do nothing"),
    ],
)
def test_bad_input_is_named_and_leaves_nothing(analyze, tmp_path, words, cause):
    outcome = analyze(BOX, *words)
    assert outcome.status == 2 and cause in outcome.err
    assert not (tmp_path / "results").exists()


def verdicts(outcome):
    return [(one["topic"], one["level"], one["words"]) for one in outcome.json["verdicts"]]


@pytest.mark.parametrize(
    "words",
    [
        (
            "--hull",
            "sit_on_top",
            "--set",
            "use=standing",
            "--set",
            "paddler:mass=105",
            "--set",
            "gear:mass=30",
        ),
        ("--set", "crew=2", "--set", "paddler2:mass=50", "--set", "paddler2:skill=beginner"),
        ("--set", "hull:construction=strip"),
    ],
)
def test_a_result_keeps_its_own_crew_and_its_verdicts(cli, monkeypatch, words):
    monkeypatch.setattr("kayak_mdo.report.folder.write_report", lambda *_, **__: [])
    run = cli("run", "day_out", *words, "--set", "paddler:stature=1.88", "--out", "day", "--json")
    stated = ("--mass", run.json["values"]["hull:displacement"])
    for load in ((), stated):
        again = cli("analyze", "day", *load, "--json")
        assert verdicts(again) == verdicts(run)
        for name in ("paddler:mass", "gear:mass", "stability:kg", "stability:balanced_gm", "hull:capacity"):
            assert again.json["values"][name] == pytest.approx(run.json["values"][name], rel=0.02), name
    heavier = cli("analyze", "day", "--mass", stated[1] + 10, "--json").json["values"]
    assert heavier["gear:mass"] == pytest.approx(run.json["values"]["gear:mass"] + 10)


def test_a_slab_is_a_board_and_carries_its_paddler(analyze):
    slab = Hull(BOX.x * 0.9, BOX.y, BOX.z * 0.4)
    result = analyze(slab, "--mass", 100, "--set", "mass:hull=15").json
    assert result["values"]["hull:capacity"] == pytest.approx(1000 * 3.6 * 0.8 * 0.09 - 15)
    assert {one["level"] for one in result["verdicts"]} == {"good"}


def test_a_result_s_strength_is_not_vouched_for_at_another_load(cli, monkeypatch):
    monkeypatch.setattr("kayak_mdo.report.folder.write_report", lambda *_, **__: [])
    cli("run", "day_out", "--set", "hull:construction=glass", "--out", "day")
    heavier = cli("analyze", "day", "--set", "paddler:mass=100", "--json").json
    assert "Strong enough" not in [one["topic"] for one in heavier["verdicts"]]
    assert any(note.startswith("Strength was not judged") for note in heavier["notes"])
