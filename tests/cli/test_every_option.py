"""No option of any command is passed over in silence: it changes the outcome, or the user is told.

Each is added to its command at its barest, which is where an option has least to act on. A new option fails
here until it has a value below.
"""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest

from kayak_mdo import InputError, Result, export_hull, read_hull, solve
from kayak_mdo.cli.main import build_parser
from kayak_mdo.hull.family import family_hull
from kayak_mdo.hull.surface import Hull

CASE = """
import openmdao.api as om
from kayak_mdo import Case

model = om.ExecComp("f = 1 + (x - p)**2", f={"units": "m"})
case = Case(model, {"x": 0.0, "p": 1.0}, vary={"x": (-9, 9)}, minimize="f", show=["f"])
"""
BAREST = {
    "run": "tiny.py",
    "edit": "nothing.csv",
    "plot": "done",
    "analyze": "boat.json --mass 100 --speeds 2",
    "export": "boat.json --to boat.csv",
    "compare": "done done",
    "sweep": "tiny.py --vary p=1,2",
    "uncertainty": "tiny.py --vary p=1:2 --samples 20",
    "calibrate": "tiny.py --adjust p --to x=2",
    "check": "tiny.py",
    "list": "",
    "cfd": "boat.json --mass 100 --speeds 2",
}
# Each is at odds with what a reader finds for itself in the files below.
READING = {
    **{"units": "in", "up": "y", "along": "y", "bow": "high", "centreline": "high", "ends": "mirrored"},
    **{"overall_length": "5", "bow_overhang": "0.2", "stern_overhang": "0.2", "add_skin": "0.01"},
    **{"waterline_spacing": "0.02", "datum": "0.05", "breadths": "full", "spacing": "0.3"},
    **{"sections": "straight", "length": "5", "beam": "0.9", "depth": "0.4"},
    **{"shorten": "1 ft", "lengthen": "1 ft"},
}
PERMISSIONS = {"parts": "hull", "misfit": "warn"}
"""These only lift a refusal, and are tested where there is one to lift."""
ELSEWHERE = ("force", "overwrite", "port", "no_browser", "folder", "openfoam")
"""So are the first two of these. The rest need a running editor or OpenFOAM, and are among their tests."""
VALUES = {
    **{
        "set": "gear:mass=3",
        "drag": "kaper",
        "design": "tiny.toml",
        "hull": "boat.json",
        "components": "tiny.py",
    },
    **{"out": "elsewhere", "show_units": "us", "show": "x", "at": "done", "designs": "designs.csv"},
    **{"driver": "ipopt", "starts": "2", "seed": "3", "sensitivity": "p", "samples": "21"},
    **{"workers": "0", "scheduler": ""},
    **{"vary": "x=1,2", "adjust": "x", "to": "x=3"},
    **{"mass": "90", "draft": "0.1", "cg_height": "0.2", "cg_position": "1.9", "speeds": "1"},
    **{"to_units": "in", "stations": "5", "chines": "1", "plank": "6mm", "paper": "a3", "strip": "9mm"},
    **{"dxf_version": "R12", "strongback": "30x60"},
    **{"mould_spacing": "0.5", "sheet": "8x4ft", "joint": "butt", "kerf": "3mm", "deck": "no"},
    **{
        "bulkheads": "none",
        "scale": "1:10",
        "method": "double-body",
        "free": "heave",
        "mesh": "fine",
        "anchor": "done",
    },
}
COMMANDS = build_parser()._subparsers._group_actions[0].choices
HULL = family_hull(4.0, 0.7, 0.3, (0.8, 0.4, 0.2), depth=0.3)


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("options")
    (folder / "tiny.py").write_text(CASE)
    (folder / "designs.csv").write_text("x\n1\n")
    (folder / "done").mkdir()
    solve(folder / "tiny.py", recorder=folder / "done" / "history.sqlite").save(folder / "done")
    export_hull(HULL, folder / "boat.json")
    export_hull(Hull(HULL.x[::5], HULL.y[::5, ::4], HULL.z[::5, ::4]), folder / "boat.stl")
    export_hull(HULL, folder / "offsets.csv", stations=7)
    return folder


@pytest.fixture
def outcome_of(cli, files, tmp_path, monkeypatch):
    """All that a command says, writes and draws, apart from the record of how it was asked."""
    drawn = []
    monkeypatch.setattr("kayak_mdo.report.folder.write_report", lambda *_, **how: drawn.append(how) or [])
    for drawing in ("figures.save_charts", "sweep_figure.save_sweep", "uncertainty_figure.save_uncertainty"):
        monkeypatch.setattr(f"kayak_mdo.report.images.{drawing}", lambda *what: drawn.append(what))
    monkeypatch.setattr("kayak_mdo.cfd.foam.openfoam.OpenFoam.find", lambda: None)
    monkeypatch.setattr(
        "kayak_mdo.cfd.checking.check", lambda plan, *_: drawn.append(plan) or Result("cfd", "evaluated")
    )
    monkeypatch.setattr("kayak_mdo.cli.output.time.strftime", lambda _: "now")

    def run(*words):
        drawn.clear()
        folder = shutil.copytree(files, tmp_path / str(len(list(tmp_path.iterdir()))))
        monkeypatch.chdir(folder)
        said = cli(*words)
        warnings = [line for line in said.err.splitlines() if line.startswith(("Warning", "error"))]
        written = {path.relative_to(folder): _content(path) for path in folder.rglob("*.*")}
        return said.status, said.out, warnings, written, repr(drawn)

    return run


def _content(path):
    if path.name == "result.json":
        content = json.loads(path.read_bytes())
        return content | {"run": content["run"].get("driver")}
    return path.read_bytes() if path.suffix == ".csv" else None


@pytest.mark.parametrize("command", COMMANDS)
def test_each_option_acts_or_is_answered(command, outcome_of, cli):
    barest = [command, *BAREST[command].split()]
    plain = outcome_of(*barest)
    assert plain == outcome_of(*barest)
    reads_a_hull = command in ("analyze", "export", "cfd")
    for action in COMMANDS[command]._actions:
        option = action.option_strings[-1] if action.option_strings else "--help"
        name = option.removeprefix("--").replace("-", "_")
        if name in ("help", *ELSEWHERE) or (reads_a_hull and action.dest.startswith("hull_")):
            continue
        value = [] if action.nargs == 0 else [(VALUES | READING | PERMISSIONS)[name]]
        if action.dest.startswith("hull_"):
            refused = cli(*barest, option, *value)
            assert (refused.status, option in refused.err) == (2, True), option
        else:
            assert outcome_of(*barest, option, *value) != plain, option


@pytest.mark.parametrize("source", ["boat.json", "boat.stl", "offsets.csv", "touring"])
def test_each_option_for_reading_acts_or_is_answered(source, files, monkeypatch):
    monkeypatch.chdir(files)
    options = {
        a.dest.removeprefix("hull_") for a in COMMANDS["analyze"]._actions if a.dest.startswith("hull_")
    }
    assert options <= {*READING, *PERMISSIONS}
    plain = read_hull(source)
    for name, value in READING.items():
        try:
            reading = read_hull(source, **{name: value})
        except InputError:
            continue
        same = all(np.array_equal(getattr(plain.hull, axis), getattr(reading.hull, axis)) for axis in "xyz")
        same = same and (reading.summary, reading.waterline) == (plain.summary, plain.waterline)
        agreed = f"{name} at {value}" in plain.summary
        assert not same or agreed or f"--{name.replace('_', '-')}" in " ".join(reading.warnings), name


def test_a_size_with_no_hull_is_refused_with_the_right_spelling(cli):
    outcome = cli("run", "trolling_motor", "--length", "12ft", "--beam", "34in")
    assert outcome.status == 2
    assert "--set hull:length=12ft --set hull:beam=34in" in outcome.err
    assert not Path("results").exists()


@pytest.mark.parametrize(
    "words", ["--seed 3", "--overwrite", "--no-optimize --driver slsqp", "--set p=1 --set p=2"]
)
def test_an_option_that_cannot_change_the_answer_gets_a_warning(words, outcome_of):
    status, _, (warning,), *_ = outcome_of("run", "tiny.py", *words.split())
    assert (status, "has no effect" in warning) == (0, True)
