"""Real OpenFOAM on tiny meshes. `pytest -m openfoam` runs these, in about a CPU minute."""

import json
import signal
import subprocess
import sys
import time
from dataclasses import replace

import numpy as np
import pytest

from kayak_mdo import InputError, load_case
from kayak_mdo.cfd.foam.openfoam import OpenFoam
from kayak_mdo.cfd.foam.repair import is_sound
from kayak_mdo.cfd.methods.features import CfdFlow
from kayak_mdo.cfd.towing import tow
from kayak_mdo.hull.surface import Hull

pytestmark = pytest.mark.openfoam
TINY = ("--draft", 0.25, "--mesh", "tiny", "--out", "a $folder; of mine")
DYNAMIC = 0.5 * 998.2 * 0.14879 * 4.0**2
"""½ρS of the Wigley hull."""


@pytest.fixture(autouse=True)
def foam():
    try:
        return OpenFoam.find()
    except InputError as error:
        pytest.skip(str(error))


@pytest.fixture
def sound(foam):
    if not is_sound(foam):
        pytest.skip("interFoam needs `kayak-mdo cfd --repair`.")


@pytest.fixture
def hull_file(wigley, tmp_path):
    file = tmp_path / "wigley.json"
    file.write_text(json.dumps(wigley.hull.to_dict() | {"name": '#codeStream {$(touch "x")}'}))
    return file


def test_double_body_on_workers_gives_friction_and_the_derivatives_of_a_slender_body(cli, hull_file):
    words = "--method", "double-body", "--derivatives", "--workers", 1, "--json"
    outcome = cli("cfd", hull_file, "--speeds", 2.5, *TINY, *words)
    assert outcome.status == 0, outcome.err
    values = outcome.json["values"]
    assert values["resistance:friction"] == [pytest.approx(DYNAMIC * 2.5**2 * 0.075 / 5**2, rel=0.25)]
    assert 0 < values["hull:form_factor"][0] < 0.2
    # A plate of constant depth T has N′v = −(π/2)(T/L)², and N′r half of that.
    assert values["derivative:n_v"] == pytest.approx(-np.pi / 2 / 16**2, rel=0.3)
    assert values["derivative:n_r"] == pytest.approx(-np.pi / 4 / 16**2, rel=0.3)
    steered = load_case("kayak_maneuvers", {"cfd": TINY[-1]})
    assert steered.given["derivative:n_v"] == values["derivative:n_v"]


@pytest.mark.usefixtures("sound")
def test_free_surface_survives_a_kill_and_is_near_the_tank(cli, hull_file, tmp_path):
    words, folder = ["cfd", hull_file, "--speeds", 3.13, *TINY, "--json"], tmp_path / TINY[-1]
    with subprocess.Popen([sys.executable, "-m", "kayak_mdo", *map(str, words)]) as first:
        while first.poll() is None and not any(
            json.loads(file.read_text())["step"] for file in folder.glob("cases/*/state.json")
        ):
            time.sleep(0.05)
        first.send_signal(signal.SIGKILL)
    assert not (folder / "result.json").exists()
    outcome = cli(*words)
    assert outcome.status == 0, outcome.err
    (case,) = folder.glob("cases/*")
    assert (case / "log.setFields").read_text().count("\nEnd") == 1
    values = outcome.json["values"]
    # Insel measured 8.67e-3 at this Froude number, on a model whose friction line is 0.75e-3 higher.
    assert values["resistance:total"] == [pytest.approx(DYNAMIC * 3.13**2 * 7.92e-3, rel=0.15)]
    assert values["hull:running_sinkage"][0] > 0 < values["hull:running_trim"][0]
    assert {"waves_3_13.png", "pressure_3_13.png", "convergence_3_13.png"} <= {
        file.name for file in folder.iterdir()
    }
    solved = (case / "log.interFoam").stat().st_mtime_ns
    assert cli(*words).json["values"] == values
    assert (case / "log.interFoam").stat().st_mtime_ns == solved


@pytest.mark.usefixtures("sound")
def test_a_rigid_body_comes_to_rest_where_the_held_hull_balances(wigley, tmp_path):
    held = tow(replace(wigley, speed=3.13), tmp_path)
    free = tow(replace(wigley, speed=3.13, method="rigid-body"), tmp_path)
    assert free.drag == pytest.approx(held.drag, rel=0.03)
    assert free.values["sinkage"] == pytest.approx(held.values["sinkage"], abs=0.003)
    assert free.values["trim"] == pytest.approx(held.values["trim"], abs=0.003)


def test_a_blunt_barge_gets_a_snapped_mesh_and_the_drag_of_a_bluff_body(wigley, tmp_path):
    barge = Hull(np.array([0.0, 4.0]), np.array([[0, 0.4, 0.4]] * 2), np.array([[0, 0, 0.5]] * 2))
    outcome = tow(replace(wigley, hull=barge, method="double-body", free=()), tmp_path)
    assert outcome.mesher == "snapped"
    assert 0.5 < outcome.values["pressure"] / (0.5 * 1000 * 2.5**2 * 0.8 * 0.25) < 1.5


def test_a_rib_aft_resists_a_turn_as_a_fin_would(tmp_path):
    flow, conditions = CfdFlow(tmp_path, "tiny"), (0.3, 4.0, 0.35, 0.2, 7.0, 8.824, 1000.0, 1e-6)
    plain, ribbed = (flow.evaluate(ribs, 0.2, 0.15, 0, 0.05, 0.05, 2.0, *conditions) for ribs in (0, 1))
    # By slender-body theory, a fin that reaches to s under a half circle of radius a adds this mass a metre.
    a, s = 0.143, 0.343
    added = 0.5 * 1000 * np.pi * (s**2 - a**2) ** 2 / s**2
    assert ribbed[1] - plain[1] == pytest.approx(added * 7.0 * 0.154 * 1.4**2, rel=0.3)
