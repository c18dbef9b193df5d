import csv

import pytest

from kayak_mdo import load_case, solve
from kayak_mdo.study.study import Study
from kayak_mdo.study.sweeps.designs import Designs
from kayak_mdo.study.sweeps.sweep import Sweep


def test_a_sweep_of_the_helm_gives_each_run_s_turn_and_a_blank_where_there_is_none(cli, tmp_path):
    words = "--vary", "trial:turn_helm=0.01,15,30", "--show", "turn:tactical_diameter", "--out", "turns"
    assert cli("sweep", "kayak_maneuvers", "--set", "trials=turn", *words).status == 0
    with (tmp_path / "turns" / "sweep.csv").open() as file:
        straight, wide, tight = csv.DictReader(file)
    alone = solve(load_case("kayak_maneuvers", {"trials": "turn", "trial:turn_helm": 30}))
    assert float(tight["turn:tactical_diameter"]) == pytest.approx(alone["turn:tactical_diameter"])
    assert float(wide["turn:tactical_diameter"]) > alone["turn:tactical_diameter"]
    assert (straight["turn:advance"], "turn trial has no result" in straight["warnings"]) == ("", True)


def test_a_case_with_an_objective_runs_its_trials_only_if_one_is_wanted():
    study, designs = Study(load_case("kayak_tracking")), Designs([{"skeg:depth": [0.1]}])
    assert "turn:advance" not in Sweep(study, designs).outputs
    assert "turn:advance" in Sweep(study, designs, wanted=["turn:drift"]).outputs


def test_a_choice_is_swept_and_written_as_words(cli, tmp_path):
    outcome = cli(
        "sweep", "trolling_motor", "--vary", "battery:chemistry=lead-acid,lifepo4", "--out", "cells"
    )
    with (tmp_path / "cells" / "sweep.csv").open() as file:
        assert [row["battery:chemistry"] for row in csv.DictReader(file)] == ["lead-acid", "LiFePO4"]
    assert "LiFePO4" in outcome.out
