import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq

from kayak_mdo.hull.surface import Hull
from kayak_mdo.resistance.turning import turning_integral
from kayak_mdo.stability.heel import CAPSIZE_HEEL, Sides, balance

BOX = Hull(np.linspace(0, 4, 11), np.tile([0, 0.4, 0.4], (11, 1)), np.tile([0, 0, 0.5], (11, 1)))
DRAFT, BM = 0.2, 0.8**2 / (12 * 0.2)


@given(st.floats(0.1, 0.3), st.floats(0.001, 0.025))
def test_a_box_heels_as_the_wall_sided_formula_says(kg, offset):
    gm = DRAFT / 2 + BM - kg
    angle = np.arctan(brentq(lambda slope: slope * (gm + BM * slope**2 / 2) - offset, 0, 0.5))
    heel, freeboard = balance(Sides(BOX), DRAFT, 3.2 * DRAFT, kg, offset)[:2]
    assert heel == pytest.approx(np.degrees(angle))
    assert freeboard == pytest.approx(0.3 * np.cos(angle) - 0.4 * np.sin(angle))


def test_a_top_heavy_box_is_past_capsize():
    assert balance(Sides(BOX), DRAFT, 3.2 * DRAFT, 0.6, 0.05)[0] > CAPSIZE_HEEL


def test_turning_resistance_of_a_level_keel():
    assert turning_integral(BOX, DRAFT) == pytest.approx(DRAFT * 4**4 / 32)
