import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from kayak_mdo import check_component
from kayak_mdo.core.component import Impossible
from kayak_mdo.paddle.crew import FIRST, SECOND
from kayak_mdo.paddle.person import Fitness, Strength, all_out_power, check_person, critical_power


@pytest.mark.parametrize(("hours", "share"), [(1, 0.91), (4, 0.74), (8, 0.66)])
def test_power_fades_over_a_day(hours, share):
    assert all_out_power(1.0, 100.0, 3600 * hours) == pytest.approx(share, abs=0.006)


@given(st.floats(120, 400))
def test_a_few_minutes_follow_the_critical_power_law(seconds):
    assert all_out_power(90.0, 9000.0, seconds) == pytest.approx(90 + 9000 / seconds, rel=0.005)


@given(st.floats(1, 1e5), st.floats(1.01, 3))
def test_a_longer_effort_is_never_stronger(seconds, longer):
    assert all_out_power(70.0, 7000.0, seconds * longer) < all_out_power(70.0, 7000.0, seconds) < 70 * 3.3


def test_power_follows_mass_sex_and_age():
    def power(mass=75.0, stature=1.75, female=0.0, age=40.0):
        return critical_power(mass, stature, female, age, 100.0)

    assert power() == pytest.approx(100)
    assert power(60.0, 1.75 * np.sqrt(60 / 75)) == pytest.approx(100 * (60 / 75) ** 0.75)
    assert power(female=1.0) == power(age=9.0) == pytest.approx(72)
    assert power(age=20.0) == pytest.approx(100)
    assert power(age=77.3) == pytest.approx(50 * (1 + np.exp(0.038 * (40 - 77.3))))


def test_fat_is_no_muscle():
    stout, stouter = (critical_power(mass, 1.75, 0.0, 40.0, 1.0) for mass in (120.0, 160.0))
    assert stout < stouter < 1.02 * stout < (120 / 75) ** 0.75


@pytest.mark.parametrize("body", [(20, 1.9, 40), (200, 1.1, 40), (75, 1.75, 4), (40, 1.9, 6)])
def test_an_impossible_person_is_named(body):
    with pytest.raises(Impossible, match="paddler2:mass"):
        check_person(SECOND, *body)


@pytest.mark.parametrize("body", [(15, 1.0, 4), (30, 1.35, 9), (45, 1.5, 85), (160, 1.7, 40), (120, 2.2, 17)])
def test_real_people_pass(body):
    assert Fitness().evaluate(*body[:2], 0.0, body[2], 1.0, 1.0)[0] > 5


@pytest.mark.parametrize("kind", [Fitness, Strength])
def test_partials(kind):
    check_component(kind(FIRST))
