import os
import subprocess
import sys
import time
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kayak_mdo import load_case
from kayak_mdo.formats.tabular.sweep_table import SweepTable
from kayak_mdo.study.parallel.executor import Executor
from kayak_mdo.study.study import Study
from kayak_mdo.study.sweeps.designs import Designs, rounded
from kayak_mdo.study.sweeps.sweep import Sweep

pytestmark = pytest.mark.usefixtures("no_figures")
SWEEP = ["sweep", "box.py", "--vary", "box:length=1:40:40"]


def content(folder):
    return Path(folder, "sweep.csv").read_bytes()


@pytest.fixture
def stopped(cli, box, monkeypatch):
    """A sweep in the folder `a` that Ctrl-C stopped at its 21st design."""
    with monkeypatch.context() as patch:
        patch.setenv("BOX_INTERRUPT", "21.0")
        return cli(*SWEEP, "--out", "a")


def test_ctrl_c_says_how_to_go_on_and_the_rest_is_done_once(cli, stopped, saved, monkeypatch):
    assert stopped.status == 130 and saved("a") == 20
    assert "kayak-mdo sweep box.py --vary box:length=1:40:40 --out a --resume" in stopped.err
    cli(*SWEEP, "--out", "whole")
    Path("box.py").write_text(Path("box.py").read_text() + "# A comment changes nothing.\n")
    monkeypatch.setenv("BOX_LOG", "log")
    assert cli(*SWEEP, "--out", "a", "--resume").status == 0
    assert content("a") == content("whole")
    checked = 5
    assert Path("log").read_text().count("evaluated") == 20 + checked


@pytest.mark.slow
def test_a_killed_sweep_resumes_to_the_same_rows(cli, box, saved):
    words = [*SWEEP, "box:width=1:5:5", "--set", "box:pause=0.01"]
    command = [sys.executable, "-m", "kayak_mdo", *words]
    with subprocess.Popen(
        command, env=os.environ | {"BOX_LOG": "log"}, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    ) as process:
        try:
            deadline = time.monotonic() + 120
            while sum(map(saved, Path("results").glob("*"))) < 10 and time.monotonic() < deadline:
                time.sleep(0.01)
        finally:
            process.kill()
    assert "without-dask" in Path("log").read_text() and "with-dask" not in Path("log").read_text()
    (folder,) = Path("results").iterdir()
    assert 10 <= saved(folder) < 200
    assert cli(*words, "--resume").status == 0
    cli(*words, "--out", "whole")
    assert content(folder) == content("whole")


def test_a_full_disk_loses_no_row(cli, box, saved):
    resource = pytest.importorskip("resource")
    words = [*SWEEP, "box:width=1:5:5"]
    cli(*words, "--out", "whole")
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (4000, before[1]))
    try:
        outcome = cli(*words, "--out", "a")
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)
    assert outcome.status == 2 and "Cannot write a/sweep.csv" in outcome.err
    assert 0 < saved("a") < 200 and f"{saved('a')} of 200 designs are saved" in outcome.err
    assert cli(*words, "--out", "a", "--resume").status == 0
    assert content("a") == content("whole")


@pytest.mark.parametrize(
    ("words", "edit", "cause"),
    [
        (["--set", "box:width=2"], None, "inputs, bounds or limits"),
        (["--set", "stretch=2"], None, "options"),
        (["--vary", "box:width=1,2"], None, "the designs"),
        (["--optimize"], None, "--optimize"),
        ([], ("box.py", 'maximize="box:area"', 'minimize="box:area"'), "the case file"),
        ([], ("box_parts.py", "> 90", "> 30"), "a module beside it"),
        ([], ("scale.txt", "1", "1.001"), "box:area was"),
        ([], ("a/sweep.csv", "design,", "design;"), "other columns"),
        ([], ("a/sweep.json", "{", ""), "damaged"),
        ([], ("a/sweep.json", '"format": 1', '"format": 2'), "newer"),
    ],
)
def test_resume_refuses_what_has_changed(cli, stopped, words, edit, cause):
    if edit:
        Path(edit[0]).write_text(Path(edit[0]).read_text().replace(*edit[1:]))
    before = content("a")
    outcome = cli(*SWEEP, *words, "--out", "a", "--resume")
    assert outcome.status == 2 and cause in outcome.err
    assert content("a") == before


def test_two_sweeps_cannot_share_a_folder(cli, stopped):
    hold = "import locket; lock = locket.lock_file('a/.sweeping'); lock.acquire(); print(flush=True); input()"
    with subprocess.Popen(
        [sys.executable, "-c", hold], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as other:
        other.stdout.readline()
        outcome = cli(*SWEEP, "--out", "a", "--resume")
        other.communicate(b"\n")
    assert outcome.status == 2 and "still running" in outcome.err


def test_a_file_cut_at_any_byte_or_damaged_completes_to_the_same_file(box):
    sweep = Sweep(Study(load_case(box)), Designs([{"box:length": rounded(range(8, 16))}]))
    every, path = list(sweep.rows(Executor())), Path("sweep.csv")
    labels = [f'Å "{index}",\n' for index in range(8)]

    def complete(order):
        table = SweepTable(path, sweep, labels)
        table.scan()
        missing = set(table.missing())
        table.extend(every[index] for index in order if index in missing)
        return table

    complete(range(8))
    whole = path.read_bytes()

    @given(
        st.permutations(range(8)), st.integers(0, len(whole)), st.sampled_from([b"", b"\0" * 9, b"\0\xff\n"])
    )
    def check(order, length, debris):
        path.unlink()
        complete(order)
        kept = path.read_bytes()[:length]
        path.write_bytes(kept + debris * (b"\n" in kept))
        complete(order).sort()
        assert path.read_bytes() == whole

    check()
