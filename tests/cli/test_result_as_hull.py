"""A result's folder as the hull of `day_out`, and how often a hull's warning is printed."""

import sys

import pytest

from kayak_mdo import load_result
from kayak_mdo.cli.main import main

BOAT = {"mass:hull": 31.0, "seat:height": 0.09, "hull:added_flotation": 0.04}


@pytest.fixture(autouse=True)
def no_report(monkeypatch):
    monkeypatch.setattr("kayak_mdo.report.folder.write_report", lambda *_, **__: [])


def day_out(folder, *words):
    assert main(["run", "day_out", "--out", str(folder), *words]) == 0
    return load_result(folder)


def test_a_result_brings_its_boat_and_its_use_but_not_its_crew(tmp_path):
    stated = [f"--set={name}={value}" for name, value in BOAT.items()]
    first = day_out(tmp_path / "first", "--set=use=fishing", "--set=paddler:mass=60", *stated)
    hull = f"--hull={tmp_path / 'first'}"

    again = day_out(tmp_path / "again", hull)
    assert {name: again[name] for name in BOAT} == pytest.approx(BOAT)
    assert (again["use"], again["paddler:mass"]) == (first["use"], 75)

    changed = day_out(tmp_path / "changed", hull, "--set=use=sea", "--lengthen=1 ft")
    assert changed["use"] != first["use"]
    assert changed["mass:hull"] != pytest.approx(BOAT["mass:hull"])


def test_a_log_of_both_streams_warns_of_a_stand_in_once(tmp_path, monkeypatch):
    with (tmp_path / "log").open("w", encoding="utf-8") as log, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", log)
        patch.setattr(sys, "stderr", log)
        day_out(tmp_path / "out", "--hull=canoe")
    assert (tmp_path / "log").read_text(encoding="utf-8").count("is a stand-in") == 1
