"""`run`, `list` and `check` as a user meets them."""

import signal
import subprocess
import sys

import pytest

from kayak_mdo import load_result
from kayak_mdo.study.history import read_history

TINY = '''"""A bowl."""
import time
import openmdao.api as om
from kayak_mdo import Case

class Bowl(om.ExplicitComponent):
    def setup(self):
        self.add_input("x", 3.0, units="m")
        self.add_input("delay", 0.0)
        self.add_output("f")
        self.declare_partials("f", "x")

    def compute(self, inputs, outputs):
        print("chatter")
        time.sleep(abs(inputs["delay"][0].real))
        outputs["f"] = 1 + (inputs["x"] - 1) ** 4

    def compute_partials(self, inputs, partials):
        partials["f", "x"] = 4 * (inputs["x"] - 1) ** 3

case = Case(Bowl(), vary={"x": (-5, 5)}, minimize="f")
'''


@pytest.fixture
def tiny(tmp_path):
    (tmp_path / "tiny.py").write_text(TINY)
    return "tiny.py"


def test_the_main_case_writes_its_result_and_nothing_else(cli, tmp_path):
    outcome = cli("run", "fishing_paddle", "--set", "paddler:mass=180 lb", "--json")
    result, (folder,) = outcome.json, (tmp_path / "results").iterdir()
    assert (outcome.status, result["format"], result["status"]) == (0, 1, "optimal")
    assert result["values"]["paddler:mass"] == pytest.approx(180 * 0.45359237)
    assert result["units"]["speed"] == "m/s"
    assert {"start", "value", "lower", "upper"} <= result["design_variables"]["hull:beam"].keys()
    freeboard = result["constraints"]["hull:bow_freeboard"]
    assert (freeboard["active"], freeboard["upper"], freeboard["multiplier"] < 0) == (True, None, True)
    assert outcome.out == (folder / "result.json").read_text()
    assert "evaluation 1" in outcome.err
    assert [path.name for path in tmp_path.iterdir()] == ["results"]
    expected = {"history.sqlite", "history.png", "lines.png", "thrust_and_resistance.png", "report.html"}
    assert expected <= {path.name for path in folder.iterdir()}


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--set", "hull:lenght=4"], "Did you mean 'hull:length'"),
        (["--set", "paddler:mass=3 m"], "does not convert"),
        (["--set", "paddler:mass=-5"], "paddler:mass must be"),
        (["--set", "paddler:mass=nan"], "not a number"),
        (["--set", "hull:length.min=5"], "reversed"),
        (["--set", "hull:draft=0.1"], "computed by the model"),
        (["--set", "paddler:mass"], "NAME=VALUE"),
        (["--driver", "slsq"], "Did you mean 'slsqp'"),
        (["--starts", "0"], "number of starts"),
        (["--sensitivity", "hull:beam"], "not varied"),
        (["--out", "tiny.py/inside"], "Cannot write"),
        (["--hull", "absent.csv"], "absent.csv"),
    ],
)
def test_bad_input_gets_a_line_and_leaves_nothing(cli, tiny, tmp_path, words, cause):
    outcome = cli("run", "fishing_paddle", *words)
    assert (outcome.status, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert cause in outcome.err
    assert [path.name for path in tmp_path.iterdir()] == [tiny]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("case = (", "line 1"),
        ("x = 1\ny = x / 0", "line 2: ZeroDivisionError"),
        ("x = 1", "must define `case"),
    ],
)
def test_a_broken_case_file(cli, tmp_path, text, cause):
    (tmp_path / "mine.py").write_text(text)
    outcome = cli("run", "mine.py")
    assert outcome.status == 2
    assert cause in outcome.err


def test_a_missing_case_suggests_the_nearest(cli):
    assert "Did you mean 'fishing_paddle'" in cli("run", "fishing_padle").err


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--no-optimize", "--set", "gear:mass=900"], "sinks"),
        (["--set", "hull:freeboard.min=0.6"], "hull:freeboard is"),
    ],
)
@pytest.mark.slow
def test_a_boat_that_cannot_work_is_no_answer(cli, words, cause):
    outcome = cli("run", "fishing_paddle", "--json", *words)
    assert (outcome.status, outcome.json["status"]) == (1, "infeasible")
    assert cause in outcome.err


def test_an_earlier_result_is_replaced_only_on_request_and_only_by_a_whole_one(cli, tiny, tmp_path):
    assert cli("run", tiny, "--out", "a", "--json").json["status"] == "optimal"
    (tmp_path / "a" / "notes.txt").write_text("mine")
    before = {path.name: path.read_bytes() for path in (tmp_path / "a").iterdir()}
    assert "--overwrite" in cli("run", tiny, "--out", "a").err
    assert cli("run", tiny, "--out", "a", "--overwrite", "--set", "x=heavy").status == 2
    assert before == {path.name: path.read_bytes() for path in (tmp_path / "a").iterdir()}
    assert cli("run", tiny, "--out", "a", "--overwrite", "--no-optimize").status == 0
    assert (load_result("a").status, load_result("a")["f"]) == ("evaluated", 17)
    assert (tmp_path / "a" / "notes.txt").read_text() == "mine"


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send Ctrl-C to one process")
def test_ctrl_c_leaves_a_readable_recorder(tiny, tmp_path):
    command = [sys.executable, "-m", "kayak_mdo.run", tiny, "--set", "delay=0.3", "--out", "a"]
    with subprocess.Popen(
        command,
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    ) as process:
        progress = (line for line in process.stderr if "evaluation" in line)
        next(progress), next(progress)
        process.send_signal(signal.SIGINT)
        rest = process.stderr.read()
    assert (process.returncode, "Traceback" in rest) == (130, False)
    assert len(read_history(tmp_path / "a" / "history.sqlite")) >= 1
    assert not (tmp_path / "a" / "result.json").exists()


def test_help_does_not_import_openmdao():
    code = "from kayak_mdo.cli.main import build_parser; build_parser(); import sys; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert not {"openmdao", "numpy", "matplotlib"} & set(loaded.split())


def test_list(cli):
    assert "published/motor" in cli("list").out
    variables = cli("list", "fishing_paddle").out
    assert "2.5 m to 4.6 m" in variables
    assert "Mass of the paddler" in variables


def test_check_points_at_a_wrong_partial(cli, tiny, tmp_path):
    assert cli("check", tiny).status == 0
    (tmp_path / tiny).write_text(TINY.replace("= 4 *", "= 3 *"))
    outcome = cli("check", tiny)
    assert outcome.status == 1
    assert "d(f)/d(x) is 24 and should be 32" in outcome.out
