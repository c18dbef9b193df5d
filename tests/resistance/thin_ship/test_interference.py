import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from kayak_mdo.hull.family import family_hull
from kayak_mdo.resistance.thin_ship.interference import interference, overlap
from kayak_mdo.resistance.thin_ship.michell import WaveSource

WIGLEY = family_hull(1.0, 0.1, 0.0625, (1, 1, 0))
K1 = family_hull(5.2, 0.45, 0.081, (1, 0.5, 0.25))
SMALL, LARGE = WaveSource.of(WIGLEY, 0.0625), WaveSource.of(K1, 0.081)
FROUDE = (0.2, 0.25, 0.3, 0.35, 0.4, 0.5, 0.6, 0.8, 1.0)


def pair_resistance(first, second, waterlines, forward, sideways, speed, density):
    sources = WaveSource.of(first, waterlines[0]), WaveSource.of(second, waterlines[1])
    alone = sum(source.resistance(speed, density) for source in sources)
    return alone + interference(*sources, forward, sideways, speed, density)


def wigley_pair(speed, forward, sideways):
    """Michell's integral by brute force, on the Wigley hull's amplitude in closed form."""
    k, t = 9.81 / speed**2, (np.arange(100_000) + 0.5) * 3e-4
    secant = np.hypot(1, t)
    a, b = k * secant / 2, k * secant**2 * 0.0625
    along = 2 * (np.sin(a) - a * np.cos(a)) / a**3
    down = 0.0625 * (1 / b - 2 / b**3 + 2 * np.exp(-b) * (1 / b**2 + 1 / b**3))
    both = 2 + 2 * np.cos(k * secant * forward) * np.cos(k * secant * t * sideways)
    return 4000 * 9.81 * k**3 / np.pi * np.sum((0.05 * along * down) ** 2 * both * secant**3) * 3e-4


@pytest.mark.parametrize("froude", FROUDE)
@pytest.mark.parametrize(("forward", "sideways"), [(0.0, 0.3), (0.4, 0.15), (-1.5, 0.0)])
def test_a_pair_of_wigley_hulls_matches_the_closed_form(froude, forward, sideways):
    speed = froude * np.sqrt(9.81)
    found = pair_resistance(WIGLEY, WIGLEY, (0.0625, 0.0625), forward, sideways, speed, 1000.0)
    assert found == pytest.approx(wigley_pair(speed, forward, sideways), rel=0.01)


@pytest.mark.parametrize(
    ("froude", "expected"), [(0.2, 1.2078), (0.35, 2.8786), (0.5, 12.449), (1.0, 24.801)]
)
def test_unlike_hulls_match_gauss_quadrature_on_their_exact_shapes(froude, expected):
    speed = froude * np.sqrt(9.81 * 5.2)
    assert pair_resistance(K1, WIGLEY, (0.081, 0.0625), 0.8, 1.0, speed, 1000.0) == pytest.approx(
        expected, rel=0.002
    )


@settings(max_examples=25)
@given(st.floats(-6, 6), st.floats(0.3, 8), st.floats(0.5, 9))
def test_interference_is_mutual_and_bounded_by_the_two_hulls_own_waves(forward, sideways, speed):
    cross = interference(LARGE, SMALL, forward, sideways, speed, 1000.0)
    assert cross == pytest.approx(interference(SMALL, LARGE, -forward, -sideways, speed, 1000.0), abs=1e-10)
    assert cross**2 <= 4 * LARGE.resistance(speed, 1000.0) * SMALL.resistance(speed, 1000.0)


def test_hulls_far_apart_do_not_interfere():
    assert abs(interference(SMALL, SMALL, 0.0, 30.0, 1.5, 1000.0)) < 1e-3 * SMALL.resistance(1.5, 1000.0)


def test_hulls_abreast_overlap_but_one_may_follow_the_other():
    assert overlap(K1, WIGLEY, 0.0, 0.2) == pytest.approx(0.45 / 2 + 0.1 / 2 - 0.2)
    assert overlap(K1, WIGLEY, 4.0, 0.0) <= 0
