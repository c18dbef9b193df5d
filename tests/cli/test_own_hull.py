"""`--hull FILE`: a user's hull in a case."""

import json
import pickle

import pytest

from kayak_mdo import Baseline, InputError, load_case, solve
from kayak_mdo.designs.own_hull import with_hull
from kayak_mdo.hull.family import family_hull
from kayak_mdo.hull.kayak import KayakHull
from kayak_mdo.hull.surface import Hull
from kayak_mdo.study.loading import shipped_cases
from kayak_mdo.study.study import Study

SIZE = {"hull:length": 3.4, "hull:beam": 0.85, "hull:depth": 0.32}
SHAPE = {
    "hull:bottom_fraction": 0.4,
    "hull:waterline_shape": 0.8,
    "hull:section_shape": 0.2,
    "hull:keel_shape": 0.5,
}
HULL = family_hull(3.4, 0.85, 0.128, (0.8, 0.2, 0.5), depth=0.32)


def test_run_keeps_the_hull_and_optimises_the_rest(cli, tmp_path):
    (tmp_path / "boat.json").write_text(json.dumps(HULL.to_dict()))
    # Both hulls get one weight, since a file with no deck would be built as an open boat.
    weight = ("--set", "mass:hull=20")
    outcome = cli("run", "fishing_paddle", "--hull", "boat.json", *weight, "--json", "--out", "mine")
    result = outcome.json
    assert (outcome.status, result["status"]) == (0, "optimal")
    assert not [name for name in result["design_variables"] if name.startswith("hull:")]
    assert "no longer varied: hull:length" in outcome.err
    assert any("no longer varied" in note for note in result["notes"])
    assert Hull.from_dict(json.loads((tmp_path / "mine" / "hull.json").read_text())).y == pytest.approx(
        HULL.y, abs=1e-6
    )

    case = load_case("fishing_paddle", {"mass:hull": 20})
    plain = {name: value for name, value in case.compare[0].fixed.items() if name.startswith("hull:")}
    limits = {name: limit for name, limit in case.require.items() if name in result["constraints"]}
    family = solve(case.but(require=limits, compare=[]).holding(plain | SIZE | SHAPE))
    assert result["values"]["speed"] == pytest.approx(family["speed"], rel=1e-4)
    assert 1.5 < result["values"]["benchmark_boat:speed"] < 2.5
    assert "hull:slenderness" not in result["constraints"]


def test_the_case_is_untouched_and_the_new_one_pickles():
    case = load_case("fishing_paddle")
    mine = pickle.loads(pickle.dumps(with_hull(case, HULL)))
    assert isinstance(case.model.hull, KayakHull) and "hull:beam" in case.vary
    assert mine.model.hull.grid.y == pytest.approx(HULL.y)
    assert {name: mine.given[name] for name in SIZE} == pytest.approx(SIZE)


def test_a_size_that_the_user_sets_stretches_the_hull():
    settings = {"hull:length": "4 m", "hull:beam.max": "0.9 m"}
    study = Study(with_hull(load_case("fishing_paddle", settings), HULL, settings))
    assert (study.values["hull:length"], study.values["hull:beam"]) == pytest.approx((4, 0.85))
    assert [name for name in study.bounds if name.startswith("hull:")] == ["hull:beam"]


def test_a_hull_outside_a_dropped_bound_is_warned_of():
    narrow = family_hull(5.2, 0.45, 0.12, (0.8, 0.5, 0.5), depth=0.25)
    warnings = solve(with_hull(load_case("racing_k1"), narrow)).warnings
    (outside,) = (warning for warning in warnings if "outside the case's bounds" in warning)
    assert "hull:beam is 0.45 m and must be at least 0.51 m" in outside


def test_the_family_s_shape_cannot_be_set():
    with pytest.raises(InputError, match="hull:keel_shape shapes the case's own hull"):
        with_hull(load_case("fishing_paddle"), HULL, ["hull:keel_shape"])


def test_a_baseline_that_varies_the_family_is_left_out(capsys):
    baselines = [Baseline("short boat", {"hull:length": 3}), Baseline("high seat", {"seat:height": 0.2})]
    case = with_hull(load_case("fishing_paddle").but(compare=baselines), HULL)
    assert case.compare == baselines[1:]
    assert "short boat is left out" in capsys.readouterr().err


@pytest.mark.parametrize("name", shipped_cases())
def test_every_case_takes_a_hull_or_says_that_it_has_none(name):
    case = load_case(name)
    if hasattr(getattr(case.model, "hull", None), "grid"):
        assert Study(with_hull(case, HULL)).start["hull:length"] == pytest.approx(3.4)
    else:
        with pytest.raises(InputError, match="has no hull surface"):
            with_hull(case, HULL)
