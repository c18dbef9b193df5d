import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq, minimize_scalar

from kayak_mdo.paddle import slip as released
from kayak_mdo.paddle.stroke import QUICKEST, Rig, best_stroke, imbalance, power_time, swung_mass, work


def rig_of(area=0.065, length=1.2, mass=75.0, single=0.0):
    return Rig(area, length, swung_mass(mass, single), 1000.0, 1.28)


def stroke_of(speed, rig, slip, recovery):
    return work(speed, rig, slip, power_time(speed, rig.length, slip), recovery)


def thrust_of(stroke):
    return stroke.peak_force / 2 * stroke.power_time / stroke.cycle


rigs = st.builds(
    rig_of, st.floats(0.001, 0.5), st.floats(0.1, 3), st.floats(10, 200), st.sampled_from([0.0, 1.0])
)


@given(st.floats(0.01, 30), rigs, st.floats(0.3, 2000), st.floats(1, 2000))
def test_a_stroke_always_exists_within_the_power_and_the_force(speed, rig, power, force):
    stroke = stroke_of(speed, rig, *best_stroke(speed, rig, power, force))
    recovery = stroke.cycle - stroke.power_time
    assert 0.93 < max(stroke.power / power, stroke.peak_force / force, QUICKEST / recovery) < 1 + 1e-6


@given(st.floats(0.01, 10), rigs, st.floats(1, 1000), st.floats(0, 3))
def test_a_given_recovery_is_kept(speed, rig, power, recovery):
    slip, kept = best_stroke(speed, rig, power, 200.0, recovery)
    assert kept == recovery
    assert slip == 0 or stroke_of(speed, rig, slip, recovery).power < power * 1.001


@pytest.mark.parametrize(
    ("speed", "power", "force"), [(2, 65, 200), (0.3, 65, 200), (2, 65, 45), (4.5, 500, 450)]
)
def test_no_other_recovery_gives_more_thrust(speed, power, force):
    rig = rig_of()

    def thrust(recovery):
        slip = brentq(lambda slip: imbalance(speed, rig, power, force, slip, recovery)[0] - 1, 0.01, 20)
        return thrust_of(stroke_of(speed, rig, slip, recovery))

    searched = minimize_scalar(lambda time: -thrust(time), bounds=(0.121, 1.5), options={"xatol": 1e-7})
    assert best_stroke(speed, rig, power, force)[1] == pytest.approx(searched.x, rel=1e-4)


def test_the_pull_is_that_of_the_held_paddle():
    rig = rig_of()
    stroke = stroke_of(2.0, rig, 1.3, 0.4)
    held = released.stroke(2.0, rig.area, rig.length, stroke.power_time, 0.4, rig.density)
    assert (thrust_of(stroke), stroke.pull / stroke.cycle) == pytest.approx((held.thrust, held.power))


def test_the_stroke_has_no_corner_where_the_force_comes_to_bind():
    forces = np.linspace(30, 160, 261)
    slips = [best_stroke(2.0, rig_of(), 65.0, force)[0] for force in forces]
    slopes = np.diff(slips)
    assert np.abs(np.diff(slopes)).max() < 0.04 * slopes.max()
