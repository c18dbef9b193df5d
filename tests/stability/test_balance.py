"""A paddler who balances, against the moments of a two-part body and the wall-sided formula."""

import numpy as np
import pytest

from kayak_mdo import check_component
from kayak_mdo.hull.family import station_fractions
from kayak_mdo.hull.surface import Hull
from kayak_mdo.hull.types import HULL_TYPES
from kayak_mdo.stability.balance import SKILLS, FinalStability, FirstStability, body_arm


@pytest.mark.parametrize("skill", range(3))
def test_the_body_moves_its_upper_part_back_over_the_boat(skill):
    gm, body_gm, most = FirstStability().evaluate(-0.02, 100.0, 80.0, 1.8, float(skill))
    heel, share = 1e-4, list(SKILLS.values())[skill].seated
    moved = 0.24 * 1.8 * (np.sin(heel) - np.sin(heel * (1 - share)))
    assert body_arm(body_gm, most, heel) == pytest.approx(48 * moved / 100, rel=1e-5)
    assert gm == pytest.approx(-0.02 + 48 * moved / 100 / heel, abs=1e-6)


def test_two_paddlers_each_add_their_part():
    both = FirstStability(2).evaluate(0.0, 180.0, 90.0, 1.85, 2.0, 55.0, 1.6, 0.0)
    each = [FirstStability().evaluate(0.0, 180.0, *one) for one in ((90.0, 1.85, 2.0), (55.0, 1.6, 0.0))]
    assert both == pytest.approx(np.sum(each, axis=0))


def test_final_stability_of_a_box():
    rows, beam, draft, kg = np.ones((65, 1)), 0.6, 0.2, 0.15
    box, total = (
        Hull(4 * station_fractions(), rows * [0, 0.3, 0.3], rows * [0, 0, 0.3]),
        1000 * 4 * beam * draft,
    )
    (reserve,) = FinalStability(box).measure(box, draft, total, 1000.0, kg, 75.0, 0.05, 0.02)
    heel = (np.arctan(0.1 / 0.3) ** -8 + np.radians(20) ** -8) ** (-1 / 8)
    bm = beam**2 / (12 * draft)
    arm = np.sin(heel) * (draft / 2 + bm - kg + bm * np.tan(heel) ** 2 / 2) + 0.02 * np.tanh(2.5 * heel)
    assert reserve == pytest.approx(arm / np.cos(heel) * total / 75)


def test_partials():
    check_component(FirstStability(2))
    check_component(FinalStability(HULL_TYPES["touring"].hull()), {"hull:length": 4.4, "stability:kg": 0.25})
