"""The loop round the solver, with a stand-in for OpenFOAM whose forces are known."""

import re
from dataclasses import replace

import numpy as np
import pytest

from kayak_mdo.cfd import towing
from kayak_mdo.cfd.foam.files import PolyMesh
from kayak_mdo.cfd.foam.openfoam import OpenFoam, SolverFailed
from kayak_mdo.cfd.grid_study import convergence
from kayak_mdo.cfd.methods import free_surface
from kayak_mdo.cfd.methods.derivatives import captive_runs, fitted_derivatives
from kayak_mdo.cfd.runs import Outcome
from kayak_mdo.core.fluids import GRAVITY

WATERPLANE, INERTIA = 2 / 3 * 4.0 * 0.4, 0.4 * 4.0**3 / 30


class Tank:
    """Still water, a downward suction of 100 N, a bow-up moment of 50 N·m, and a drag that is given."""

    version = "none"

    def __init__(self, run, drag=lambda time: 20.0, fastest=lambda time, step: 1.0, fails_at=None):
        self.towed, self.drag, self.fastest, self.fails_at, self.calls = run, drag, fastest, fails_at, 0

    def run(self, case, program, *options, on_step=None):
        if program != "interFoam":
            return
        self.calls += 1
        controls = (case / "system" / "controlDict").read_text()
        start, end, step = (
            float(re.search(rf"\n{key} (.*);", controls)[1]) for key in ("startTime", "endTime", "deltaT")
        )
        mesh, folder = PolyMesh.read(case), case / f"{end:.9g}"
        folder.mkdir()
        if self.calls == self.fails_at:
            raise SolverFailed("interFoam was killed")
        water = 1.0 * (mesh.cell_centres[:, 2] < 0)
        fields = {
            "alpha.water": water,
            "p_rgh": 0 * water,
            "p": 0 * water,
            "U": self.fastest(end, step) + 0 * water,
        }
        for name, values in fields.items():
            (folder / name).write_bytes(b"internalField %d(%b)" % (len(values), values.tobytes()))
        # The keel is straight, so its two ends give the attitude.
        hull = mesh.patches["hull"]
        corners = mesh.points[mesh.corners[4 * hull.start : 4 * hull.stop]]
        keel = corners[(corners[:, 1] < 1e-9) & (abs(corners[:, 0]) < 1.5)]
        trim, height = np.polyfit(keel[:, 0], keel[:, 2], 1)
        weight = 1000 * GRAVITY
        lift = self.towed.mass * GRAVITY - weight * WATERPLANE * (height + 0.25) - 100
        times = np.arange(start + 5 * step, end + step, 5 * step)
        table = np.zeros((len(times), 10))
        table[:, 0], table[:, 6], table[:, 7] = times, lift / 2, [-self.drag(time) / 2 for time in times]
        (logs := case / "postProcessing" / "forces" / "0").mkdir(parents=True)
        np.savetxt(logs / "force.dat", table)
        table[:, 2] = (weight * INERTIA * trim - 50) / 2
        np.savetxt(logs / "moment.dat", table)


@pytest.fixture
def tow(monkeypatch, tmp_path):
    def with_tank(tank):
        monkeypatch.setattr(OpenFoam, "find", lambda: tank)
        monkeypatch.setattr(towing, "require_sound", lambda foam: None)
        return towing.tow(tank.towed, tmp_path)

    return with_tank


def test_the_hull_finds_its_balance_and_a_finished_run_is_not_repeated(wigley, tow):
    outcome = tow(Tank(wigley))
    assert outcome.drag == pytest.approx(20.0)
    assert outcome.values["sinkage"] == pytest.approx(100 / (1000 * GRAVITY * WATERPLANE), abs=5e-4)
    assert outcome.values["trim"] == pytest.approx(50 / (1000 * GRAVITY * INERTIA), abs=5e-4)
    assert tow(again := Tank(wigley)) == outcome
    assert again.calls == 0


def test_a_killed_run_goes_on_from_its_last_whole_stretch(wigley, tow):
    assert "killed" in tow(Tank(wigley, fails_at=4)).fault
    outcome = tow(second := Tank(wigley))
    assert not outcome.fault
    assert second.calls == free_surface.LEAST_STRETCHES - 3
    assert np.diff(outcome.history["lengths"]).min() > 0


@pytest.mark.parametrize(
    ("flow", "fault"),
    [
        ({"drag": lambda time: 20 * 1.05**time}, "had not settled"),
        ({"drag": lambda time: 20.0 if time < 4 else np.nan}, "diverged"),
        ({"fastest": lambda time, step: 1.0 if time < 4 else 1e5}, "diverged"),
    ],
)
def test_a_flow_that_drifts_or_blows_up_is_no_answer_though_the_solver_ends_well(wigley, tow, flow, fault):
    outcome = tow(Tank(replace(wigley, free=()), **flow))
    assert fault in outcome.fault
    assert not outcome.values


def test_at_a_cruise_the_wave_of_the_start_is_averaged_out_but_a_drift_is_not(wigley, tow):
    run = replace(wigley, speed=1.5)
    period = 8 * np.pi * run.speed / GRAVITY
    outcome = tow(Tank(run, drag=lambda time: 20 + 1.5 * np.sin(2 * np.pi * time / period)))
    assert (outcome.fault, outcome.drag) == ("", pytest.approx(20, rel=0.003))
    assert "not settled" in tow(Tank(replace(run, speed=1.6), drag=lambda time: 20 + time)).fault


def test_a_stretch_that_blows_up_is_taken_again_in_shorter_steps(wigley, tow):
    usual = free_surface.time_step(wigley)
    outcome = tow(Tank(wigley, fastest=lambda time, step: 1e5 if time > 3 and step > 0.9 * usual else 1.0))
    assert outcome.drag == pytest.approx(20.0)
    assert np.ptp(np.diff(outcome.history["lengths"])) < 1e-3


def test_a_run_is_known_by_all_that_decides_its_answer_and_by_nothing_else(wigley):
    wider = replace(wigley.hull, y=1.001 * wigley.hull.y)
    changes = [{"hull": wider}, {"speed": 2.501}, {"free": ()}, {"viscosity": 1.1e-6}, {"cg_position": 1.9}]
    assert len({wigley.name, *(replace(wigley, **change).name for change in changes)}) == 6
    assert replace(wigley, hull=replace(wigley.hull, name="$(rm x)")).name == wigley.name


@pytest.mark.parametrize("order", [1.0, 1.5, 2.0])
def test_a_power_law_is_extrapolated_to_its_limit(order):
    found = convergence(*(10 - 3 * size**order for size in (2.0, 2**0.5, 1.0)))
    assert (found.order, found.extrapolated, found.uncertainty) == pytest.approx((order, 10.0, 3.75))


def test_answers_that_wander_get_no_limit():
    found = convergence(10.0, 11.0, 10.5)
    assert (found.extrapolated, found.uncertainty) == (None, 1.0)


def test_the_derivatives_leave_out_cross_flow_drag(wigley):
    runs, scale = captive_runs(wigley), 0.5 * 1000 * 2.5**2 * 4.0**2

    def loads(run):
        v, r = np.sin(run.drift), run.yaw_rate * 4.0 / 2.5
        side, moment = -0.01 * v - 0.06 * v * v + 0.003 * r, -0.006 * v - 0.002 * r - 0.004 * r * r
        return Outcome(values={"side_force": scale * side, "yaw_moment": scale * 4.0 * moment})

    expected = {"y_v": -0.01, "n_v": -0.006, "y_r": 0.003, "n_r": -0.002}
    assert fitted_derivatives(runs, [loads(run) for run in runs]) == pytest.approx(expected)
