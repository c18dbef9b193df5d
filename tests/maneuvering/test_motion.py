import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from kayak_mdo.core.component import NoSolution
from kayak_mdo.maneuvering.actuators import ACTUATORS, Rudder
from kayak_mdo.maneuvering.fins import Fin
from kayak_mdo.maneuvering.motion import CrossFlowMotion, LinearMotion, Motion
from kayak_mdo.maneuvering.revski import thesis_vessel
from kayak_mdo.maneuvering.simulation import simulate
from kayak_mdo.maneuvering.slender_body import slender_body
from kayak_mdo.maneuvering.trials import acceleration_run, turning_circle, zigzag
from kayak_mdo.maneuvering.vessel import Vessel
from kayak_mdo.maneuvering.waterjet import calibrate_jet, jet_forces

STATIONS = np.linspace(0, 1, 33)
DRAFTS = 0.1 * np.sqrt(1 - (2 * STATIONS - 1) ** 2)
BARE = Vessel(4.0, 110.0, 40.0, 0.05, 1000.0, slender_body(STATIONS, DRAFTS, 4.0))
KAYAK = BARE.with_fins([Fin.of(0.12, 0.25, -1.6, 1000.0, under_hull=True)])
VESSELS = {"bare": BARE, "skeg": KAYAK, "script": thesis_vessel(), "realistic": thesis_vessel(True)}
STRAIGHT = [2.0, 0, 0, 0, 0, 0]


def energy(motion, u, v, r):
    """The kinetic energy of the boat and of the water that moves with it."""
    sway, cross, yaw = motion.masses
    return (motion.surge_mass * u * u + sway * v * v + 2 * cross * v * r + yaw * r * r) / 2


def strips(vessel):
    return (STATIONS - 0.5) * vessel.length, 0.6 * DRAFTS * vessel.length / 32


def steered(vessel=KAYAK, steering="rudder", linear=False):
    """A boat whose steady speed is 2 m/s."""
    kind = ACTUATORS[steering]
    thrust = float(np.subtract(*jet_forces(200.0, 2.0, 0.004, 1000.0))) if "jet" in steering else 24.0
    actuator = kind(vessel, lambda u: thrust, *(variable.default for variable in kind.variables))
    arguments = vessel, actuator, lambda u: thrust * u * u / 4, 2.0
    return LinearMotion(*arguments) if linear else CrossFlowMotion(*arguments, strips(vessel))


def coasting(vessel, drag=6.0):
    rudder = Rudder(vessel, lambda u: 0.0, 0.0, 0.1, 0.0)
    return CrossFlowMotion(vessel, rudder, lambda u: drag * u * u, 2.0, strips(vessel))


@pytest.mark.parametrize("steering", ["rudder", "motor", "jet", "twin_jets"])
def test_a_small_helm_turns_at_nomotos_gain(steering):
    motion, helm = steered(steering=steering), math.radians(0.2)
    track = simulate(motion, lambda *_: helm, STRAIGHT, (0, 40))
    assert track.states[2, -1] / helm == pytest.approx(motion.linear.nomoto().gain, rel=0.01)
    assert track.states[2, -1] > 0


def stroking(helm, offset=0.5):
    """Twenty pairs of strokes to settle, and the track of the next ten."""
    motion, pair = steered(steering="paddle"), 2 * (0.37 + 0.3)
    motion.actuator.offset = offset
    settled = simulate(motion, lambda *_: helm, STRAIGHT, (0, 20 * pair))
    return motion, simulate(motion, lambda *_: helm, settled.states[:, -1], (20 * pair, 30 * pair))


def test_uneven_strokes_turn_at_nomotos_gain_on_average():
    helm = math.radians(5)
    motion, track = stroking(helm, offset=0.05)
    rate = (track.states[5, -1] - track.states[5, 0]) / np.ptp(track.time)
    # A tenth of the usual offset, because wide strokes swing the boat enough to meet cross-flow drag.
    assert rate / helm == pytest.approx(motion.linear.nomoto().gain / 10, rel=0.02)


def test_even_strokes_hold_the_speed_and_the_course():
    track = stroking(0.0)[1]
    moved = track.states[3:, -1] - track.states[3:, 0]
    assert np.hypot(*moved[:2]) / np.ptp(track.time) == pytest.approx(2.0, rel=0.005)
    assert abs(moved[2]) < 1e-3 < math.radians(0.5) < np.ptp(track.states[5])


def test_the_linear_turn_is_the_second_order_step_response():
    motion, helm = steered(linear=True), 0.1
    track = simulate(motion, lambda *_: helm, STRAIGHT, (0, 8))
    nomoto, (first, second) = motion.linear.nomoto(), -1 / np.array(motion.linear.eigenvalues())
    decay = [(lag - nomoto.lead) * np.exp(-track.time / lag) for lag in (first, second)]
    expected = nomoto.gain * helm * (1 - (decay[0] - decay[1]) / (first - second))
    assert track.states[2] == pytest.approx(expected.real, abs=1e-3 * nomoto.gain * helm)


def test_first_order_nomoto_agrees_with_shipmmg():
    """The REVski's T2 and T3 nearly cancel, so the first order describes it."""
    kt = pytest.importorskip("shipmmg.kt")
    motion = steered(thesis_vessel(), "motor", linear=True)
    nomoto = motion.linear.nomoto()
    track = simulate(motion, lambda time, _: 0.2 * math.sin(0.1 * time), STRAIGHT, (0, 120))
    theirs = kt.simulate(nomoto.gain, nomoto.time_constant, track.time, track.helm, rtol=1e-7, atol=1e-9)
    assert track.states[2] == pytest.approx(theirs.sol(track.time)[0], abs=0.01 * track.states[2].max())


@pytest.mark.parametrize("name", VESSELS)
@pytest.mark.parametrize("start", [(8.6, 0.5, 0.3), (2.0, -2.0, 3.0), (-1.0, 0.2, 0.0)])
def test_energy_never_grows_in_ten_minutes_without_forcing(name, start):
    motion = coasting(VESSELS[name])
    track = simulate(motion, lambda *_: 0.0, [*start, 0, 0, 0], (0, 600), samples=3000)
    assert track.time[-1] == 600
    assert np.all(np.diff(energy(motion, *track.states[:3])) <= 0)


@settings(max_examples=200)
@given(st.sampled_from(list(VESSELS)), *(st.floats(-9, 9) for _ in range(3)), st.floats(-1.5, 1.5))
def test_no_state_or_helm_gains_energy_even_without_drag(name, u, v, r, helm):
    vessel = VESSELS[name]
    rudder = Rudder(vessel, lambda u: 0.0, 0.2, 0.1, 0.0)
    motion = CrossFlowMotion(vessel, rudder, lambda u: 0.0, 2.0, (STATIONS, 0 * STATIONS))
    state = np.array([u, v, r]) + 1e-20j * np.array(motion.accelerations(0, u, v, r, helm))
    assert energy(motion, *state).imag * 1e20 <= 1e-7


def test_a_long_steady_turn_runs_to_its_end():
    track = simulate(steered(), lambda *_: 0.3, STRAIGHT, (0, 900))
    assert track.time[-1] == 900
    assert track.states[2, -1] == pytest.approx(track.states[2, 100], rel=1e-3)


def test_acceleration_against_square_law_drag_is_a_hyperbolic_tangent():
    motion = steered()
    run, scale = acceleration_run(motion), motion.surge_mass * 2.0 / 24.0
    assert run.time == pytest.approx(scale * math.atanh(0.9), rel=1e-3)
    assert run.distance == pytest.approx(-scale * math.log(1 - 0.81), rel=1e-3)


class FirstOrder(Motion):
    """T·ṙ + r = K·δ with K = 0.5, at 2 m/s with no drift."""

    def __init__(self, lag):
        self.vessel, self.speed, self.lag = KAYAK, 2.0, lag

    def accelerations(self, time, u, v, r, helm):
        return 0.0, 0.0, (0.5 * helm - r) / self.lag


@pytest.mark.parametrize("side", [1, -1])
def test_a_prompt_turn_is_a_circle_after_a_short_reach(side):
    turn = turning_circle(FirstOrder(0.05), side * 0.4, rate=1e4)
    found = turn.advance, turn.transfer, turn.tactical_diameter, turn.steady_diameter, turn.yaw_rate
    assert found == pytest.approx((10 + 2 * 0.05, 10, 20, 20, side * 0.2), rel=1e-3)


def test_zigzag_overshoot_has_a_closed_form():
    """From a steady swing, the heading runs on by K·δ·T·(1 − ln 2)."""
    run = zigzag(FirstOrder(0.2), 0.3, rate=1e5)
    assert run.second_overshoot == pytest.approx(0.5 * 0.3 * 0.2 * (1 - math.log(2)), rel=0.01)
    assert run.period == pytest.approx(4 / 0.5 + 4 * 0.2, rel=1e-3)


def test_an_unstable_boat_diverges_only_in_the_linear_equations():
    with pytest.raises(NoSolution, match=r"diverges.*course-unstable"):
        turning_circle(steered(BARE, "motor", linear=True), 0.01)
    assert np.isfinite(turning_circle(steered(BARE, "motor"), 0.01).track.states).all()


def test_trials_that_cannot_finish_say_why():
    with pytest.raises(NoSolution, match="turns too slowly"):
        turning_circle(steered(), 0.0)
    with pytest.raises(NoSolution, match="cannot check the swing"):
        zigzag(steered(BARE, "motor"), math.radians(2))


@pytest.mark.parametrize("force", [math.nan, math.inf, 1e9])
def test_wild_forces_give_a_message_and_no_nan(force):
    motion = steered()
    motion.actuator.thrust = lambda u: force
    with pytest.raises(NoSolution, match=r"The run (diverges|fails)"):
        simulate(motion, lambda *_: 0.0, STRAIGHT, (0, 10))


def test_an_error_in_a_users_function_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        simulate(steered(), lambda time, _: 1 / (time < 1), STRAIGHT, (0, 10))


def test_a_bow_motor_also_turns_to_starboard():
    vessel = replace(KAYAK, cg=0.0)
    motor = ACTUATORS["motor"](vessel, lambda u: 24.0, 1.0)
    assert motor.forces(0, 2, 0, 0, math.pi / 6) == pytest.approx((24 * 3**0.5 / 2, 12, 24))


@given(st.floats(10, 1e5), st.floats(0, 25), st.floats(1e-3, 0.05))
def test_a_jet_conserves_energy(power, speed, area):
    nozzle, intake = jet_forces(power, speed, area, 1000.0)
    jet = math.sqrt(nozzle / (1000 * area))
    assert (nozzle - intake) * (jet + speed) / 2 == pytest.approx(power)


def test_calibration_recovers_a_known_jet():
    speeds, jets = np.array([3.0, 8, 12, 20]), np.array([8.0, 13, 17, 24])
    powers, thrusts = 500 * 0.01 * jets * (jets**2 - speeds**2) / 0.6, 1000 * 0.01 * jets * (jets - speeds)
    assert calibrate_jet(speeds, powers, thrusts, 1000.0)[:2] == pytest.approx((0.01, 0.6), rel=1e-5)
