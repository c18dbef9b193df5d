import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import roots_jacobi

from kayak_mdo.hull.family import family_hull
from kayak_mdo.hull.hydrostatics import hydrostatics
from kayak_mdo.hull.surface import Hull
from kayak_mdo.resistance.friction import form_factor, friction_coefficient, viscous_resistance
from kayak_mdo.resistance.thin_ship.michell import WaveSource

G = 9.81
FROUDE = np.array([0.2, 0.25, 0.3, 0.35, 0.4, 0.5, 0.6, 0.8, 1.0])
# 1000·Cw of the Wigley hull, from the closed form of its amplitude, on a wetted area of 0.14879 L².
WIGLEY = [0.8876, 1.0639, 2.1417, 1.2479, 2.7339, 4.5173, 3.9184, 2.5953, 1.8364]


def wave_resistance(hull, waterline, speeds, density):
    return np.vectorize(WaveSource.of(hull, waterline).resistance)(speeds, density)[()]


def by_quadrature(length, beam, draft, shape, speed):
    """Michell's integral by Gauss quadrature on the exact shape. It shares no code with the package."""
    a1, a2, a3 = shape
    k, t = G / speed**2, (np.arange(500) + 0.5) / 500 * np.arccosh(1 + 500 * speed**2 / (G * length))
    secant = np.cosh(t)
    x, along = np.polynomial.legendre.leggauss(400)
    x, along = x[200:], along[200:]
    r, down = roots_jacobi(40, a2, 0)
    r = (r + 1) / 2  # The depth is r³ of the local draft, which crowds the nodes at the surface.
    down = down * (0.5 ** (a2 + 1)) * 3 * r**2 * ((1 - r**6) / (1 - r)) ** a2
    local = draft * (1 - x**2) ** a3
    sections = np.exp(-k * secant[:, None, None] ** 2 * local[:, None] * r**3) @ down
    waves = np.cos(k * secant[:, None] * x * length / 2)
    amplitude = (sections * waves) @ (along * length * beam / 2 * (1 - x**2) ** a1 * local)
    return 4 * 1000 * G * k**3 / np.pi * np.sum(amplitude**2 * secant**4) * (t[1] - t[0])


def test_wigley():
    speed = FROUDE * np.sqrt(G)
    found = wave_resistance(family_hull(1, 0.1, 0.0625, (1, 1, 0)), 0.0625, speed, 1000)
    assert 1000 * found / (500 * speed**2 * 0.14879) == pytest.approx(WIGLEY, rel=1e-3)


@pytest.mark.parametrize(
    ("size", "shape"),
    [((5.2, 0.45, 0.081), (1, 0.5, 0.25)), ((4, 0.7, 0.09), (1, 0.25, 0.5)), ((5, 0.5, 0.12), (1, 0.5, 1))],
)
def test_kayaks_against_quadrature_of_the_exact_shape(size, shape):
    speeds = FROUDE[::2] * np.sqrt(G * size[0])
    found = wave_resistance(family_hull(*size, shape), size[2], speeds, 1000)
    assert found == pytest.approx([by_quadrature(*size, shape, speed) for speed in speeds], rel=5e-3)


@given(st.floats(0.35, 0.65), st.floats(0.2, 1), st.floats(0.5, 3))
def test_waves_follow_froudes_law_go_as_beam_squared_and_are_the_same_astern(widest, froude, scale):
    hull, speed = family_hull(4, 0.6, 0.1, widest_at=widest), froude * np.sqrt(4 * G)
    base = wave_resistance(hull, 0.08, speed, 1000)
    larger = Hull(hull.x * scale, hull.y * scale, hull.z * scale)
    assert wave_resistance(larger, 0.08 * scale, speed * scale**0.5, 1000) == pytest.approx(base * scale**3)
    assert wave_resistance(Hull(hull.x, hull.y * scale, hull.z), 0.08, speed, 1000) == pytest.approx(
        base * scale**2
    )
    assert wave_resistance(Hull(hull.x, hull.y[::-1], hull.z[::-1]), 0.08, speed, 1000) == pytest.approx(base)


def test_the_ittc_line():
    assert friction_coefficient(1e7) == pytest.approx(0.003)


# 1000·Ct of a 1.8 m Wigley model, free to sink and trim: M. Insel, PhD thesis, Southampton, 1990.
@pytest.mark.parametrize(
    ("froude", "measured"),
    [(0.4477, 8.363), (0.4993, 8.671), (0.6088, 7.989), (0.6986, 7.2), (0.8201, 6.594)],
)
def test_total_resistance_against_the_towing_tank(froude, measured):
    hull, speed = family_hull(1.8, 0.18, 0.1125, (1, 1, 0)), froude * np.sqrt(G * 1.8)
    afloat = hydrostatics(hull, 0.1125)
    k = form_factor(afloat.entry_angle, afloat.exit_angle)
    total = viscous_resistance(speed, 1.8, afloat.wetted_area, k, 1000, 1.141e-6)
    total += wave_resistance(hull, 0.1125, speed, 1000)
    assert 1000 * total / (500 * speed**2 * 0.482) == pytest.approx(measured, rel=0.05)
