"""Real Dask processes, all on loopback."""

import json
import os
import socket
import subprocess
import sys
import threading
import time
from collections import Counter
from pathlib import Path
from types import SimpleNamespace

import psutil
import pytest

from kayak_mdo import InputError, load_case, solve
from kayak_mdo.study.parallel import cluster
from kayak_mdo.study.parallel.executor import Executor
from kayak_mdo.study.parallel.packing import pack

pytestmark = pytest.mark.usefixtures("no_figures")
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def content(folder):
    return Path(folder, "sweep.csv").read_bytes()


@pytest.fixture
def dask(tmp_path_factory):
    """A scheduler, and a way to add workers. They run in a folder of their own, far from the case."""
    home, processes = tmp_path_factory.mktemp("cluster"), []
    environment = os.environ | {"BOX_LOG": str(home / "log"), "OPENBLAS_NUM_THREADS": "2"}

    def start(*words):
        command = [sys.executable, "-m", "dask", *words, *LOOPBACK]
        processes.append(subprocess.Popen(command, cwd=home, env=environment, stderr=subprocess.DEVNULL))
        return processes[-1]

    def events():
        lines = (home / "log").read_text().splitlines() if (home / "log").exists() else []
        return Counter(tuple(line.split()) for line in lines)

    try:
        scheduler, file = start("scheduler", "--port", "0", "--scheduler-file", "address"), home / "address"
        wait_for(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
        address = json.loads(file.read_text())["address"]
        worker = ["worker", address, "--nthreads", "1", "--no-nanny", "--local-directory", str(home)]
        yield SimpleNamespace(
            address=address, scheduler=scheduler, worker=lambda: start(*worker), events=events
        )
    finally:
        for process in processes:
            process.kill()
            process.wait()


def killer(process, condition):
    thread = threading.Thread(target=lambda: (wait_for(condition), process.kill()), daemon=True)
    thread.start()
    return thread


@pytest.mark.slow
def test_a_users_cluster_gives_the_serial_rows_though_a_worker_and_then_the_scheduler_are_killed(
    cli, box, dask, saved, monkeypatch
):
    words = ["sweep", box, "--vary", "box:length=1:20:20", "box:width=1:8:10", "--set", "box:pause=0.02"]
    remote = [*words, "--scheduler", dask.address]
    with monkeypatch.context() as patch:
        patch.setattr(cluster, "PATIENCE_SECONDS", 0.5)
        outcome = cli(*remote, "--out", "idle")
    assert outcome.status == 2 and "Waiting" in outcome.err and "has had no workers" in outcome.err

    workers = [dask.worker(), dask.worker()]
    with cluster.remote_cluster(dask.address) as executor:
        executor.client.wait_for_workers(2, timeout=120)
        executor.client.run(lambda: __import__("kayak_mdo.study.parallel.worker") and None)
    assert cli(*words, "--out", "serial").status == 0
    victim, survivor = (str(worker.pid) for worker in workers)
    thread = killer(workers[0], lambda: dask.events()[victim, "evaluated"] >= 15)
    assert cli(*remote, "--out", "shared").status == 0
    thread.join()
    assert content("shared") == content("serial")
    events = dask.events()
    assert workers[0].wait() != 0 and 15 <= events[victim, "evaluated"] < events[survivor, "evaluated"]
    builds = {event: count for event, count in events.items() if event[1].startswith("built")}
    assert builds == {(victim, "built-on-1-threads"): 1, (survivor, "built-on-1-threads"): 1}

    thread = killer(dask.scheduler, lambda: saved("cut") >= 5)
    outcome = cli(*remote, "--out", "cut")
    thread.join()
    assert outcome.status == 2 and "was lost" in outcome.err and 5 <= saved("cut") < 200
    assert cli(*words, "--out", "cut", "--resume").status == 0
    assert content("cut") == content("serial")


@pytest.mark.slow
def test_local_workers_stay_on_loopback_and_match_this_process(cli, box):
    words = ["sweep", "fishing_paddle", "--hull", "chine_kayak", "--vary", "paddler:mass=60:90:4"]
    with cluster.local_cluster(2) as executor:
        family = [psutil.Process(), *psutil.Process().children()]
        ports = [
            one.laddr for process in family for one in process.net_connections() if one.status == "LISTEN"
        ]
        assert ports and {port.ip for port in ports} == {"127.0.0.1"}
        assert "bokeh" not in sys.modules

        shared, alone = (solve(load_case(box), starts=4, executor=one) for one in (executor, Executor()))
        assert shared["box:area"] == pytest.approx(9) and shared.tables == alone.tables

        address = ["--scheduler", executor.client.scheduler.address]
        assert cli(*words, *address, "--out", "shared").status == cli(*words, "--out", "serial").status == 0
        assert content("shared") == content("serial")


@pytest.mark.slow
def test_a_design_that_ends_its_worker_becomes_a_row(cli, box, rows):
    outcome = cli("sweep", box, "--vary", "box:length=66,2", "--workers", 1, "--out", "a", "--json")
    assert outcome.json["statuses"] == {"failed": 1, "evaluated": 1}
    assert "ended every worker" in rows("a")[0]["reason"] and rows("a")[1]["box:area"] == "2.0"


@pytest.mark.parametrize("silent", [False, True])
def test_a_scheduler_that_cannot_be_reached_is_an_error(cli, box, silent, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.5)
    with socket.socket() as port:
        port.bind(("127.0.0.1", 0))
        if silent:
            port.listen()
        address = f"tcp://127.0.0.1:{port.getsockname()[1]}"
        outcome = cli("sweep", box, "--samples", 3, "--scheduler", address)
    assert outcome.status == 2 and f"Cannot reach a Dask scheduler at {address}" in outcome.err
    assert len(outcome.err.splitlines()) == 1 and not Path("results").exists()


def test_a_worker_of_another_version_says_so():
    from kayak_mdo.study.parallel.worker import run_batch

    with pytest.raises(InputError, match="They must match"):
        run_batch("kayak-mdo 0.0 on Python 2.7", "job", b"", b"")


def test_a_case_that_cannot_travel_says_why():
    with pytest.raises(InputError, match=r"cannot be sent to workers.*lock"):
        pack({"lock": threading.Lock()}, [])
