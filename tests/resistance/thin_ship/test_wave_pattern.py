"""The Wigley hull's wave pattern, against Kelvin's angle, stationary phase and its wave resistance."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from kayak_mdo.hull.surface import Hull
from kayak_mdo.resistance.thin_ship.michell import WaveSource
from kayak_mdo.resistance.thin_ship.wave_pattern import wake

G, BEAM, DRAFT = 9.81, 0.1, 0.0625


def wave_elevation(hull, waterline, speed, x, y, shortest):
    return wake(WaveSource.of(hull, waterline), speed, x, y, shortest)


def wigley(length=1.0, widest_aft=0.0):
    along, up = np.linspace(0, 1, 81)[:, None], np.linspace(0, 1, 41)
    y = BEAM / 2 * 4 * along * (1 - along) * (1 - widest_aft * (2 * along - 1)) * (1 - (1 - up) ** 2)
    return Hull(length * along[:, 0], length * y, length * DRAFT * np.broadcast_to(up, y.shape))


@pytest.mark.parametrize(("froude", "coefficient"), [(0.3, 2.1417e-3), (0.5, 4.5173e-3)])
def test_the_waves_carry_away_the_wave_resistance(froude, coefficient):
    """A transverse cut, as in a towing tank. The coefficients are Michell's integral for this hull."""
    speed, k, width = froude * np.sqrt(G), 1 / froude**2, 24.0
    y = (np.arange(2400) + 0.5) * width / 2400
    cut = wave_elevation(wigley(), DRAFT, speed, np.array([-6.0005, -5.9995]), y, shortest=0.025)
    across = (np.arange(1500) + 0.5) * np.pi / width
    spectrum = 2 * np.cos(np.outer(across, y)) @ cut * width / 2400
    wavenumber = k / 2 + np.hypot(k / 2, across)
    energy = spectrum.mean(axis=1) ** 2 + (np.diff(spectrum)[:, 0] / 0.001) ** 2 / (k * wavenumber)
    # The energy of each heading, less the share that its group velocity carries along with the boat.
    resistance = G / (2 * np.pi) * np.sum(energy * (1 - k / (2 * wavenumber))) * np.pi / width
    # The shortest waves, which the cut cannot resolve, hold the last half per cent.
    assert resistance / (0.5 * speed**2 * 0.14879) == pytest.approx(coefficient, rel=0.01)


@pytest.mark.parametrize("widest_aft", [0.0, 0.5])
def test_far_astern_the_transverse_waves_follow_stationary_phase(widest_aft):
    """Their length is 2πU²/g, they fall as the root of the distance, and a trough follows the hull."""
    k, x = 1 / 0.45**2, np.linspace(-203, -200, 60)
    along, z = np.linspace(0, 1, 2001), np.linspace(-DRAFT, 0, 2001)
    breadth = BEAM / 2 * 4 * along * (1 - along) * (1 - widest_aft * (2 * along - 1))
    amplitude = np.trapezoid(breadth * np.exp(1j * k * (along - 0.5)), along)
    amplitude *= np.trapezoid((1 - (z / DRAFT) ** 2) * np.exp(k * z), z)
    astern = 0.5 - x
    wave = 2j / np.pi * k**2 * amplitude * np.sqrt(2 * np.pi / (k * astern))
    expected = (wave * np.exp(1j * (k * astern + np.pi / 4))).real
    found = wave_elevation(wigley(1, widest_aft), DRAFT, 0.45 * np.sqrt(G), x, np.zeros(1), 0.2)[0]
    assert found == pytest.approx(expected, abs=0.01 * np.abs(expected).max())


def test_the_wake_ends_at_kelvins_angle():
    angles = np.arange(0, 30, 0.05)
    y, x = 100 * np.tan(np.radians(angles)), np.linspace(-99.8, -99.2, 12)
    heights = np.abs(wave_elevation(wigley(), DRAFT, 0.3 * np.sqrt(G), x, y, 0.1)).max(axis=1)
    assert angles[heights > 0.3 * heights.max()].max() == pytest.approx(19.47, abs=0.3)
    assert heights[angles > 21].max() < 0.005 * heights.max()


def test_the_bow_raises_a_crest_in_still_water():
    x = np.linspace(0.9, 2, 45)
    heights = wave_elevation(wigley(), DRAFT, 0.35 * np.sqrt(G), x, np.zeros(1), 0.05)[0]
    assert (heights[x < 0.999] > 0).all()
    assert not heights[x > 1].any()


@settings(max_examples=10)
@given(st.floats(0.2, 1.0), st.floats(0.5, 12.0))
def test_a_larger_hull_at_the_same_froude_number_makes_the_same_pattern(froude, scale):
    x, y = np.linspace(-3, 1, 30), np.linspace(-1, 1, 9)
    model = wave_elevation(wigley(), DRAFT, froude * np.sqrt(G), x, y, 0.1)
    speed = froude * np.sqrt(G * scale)
    full = wave_elevation(wigley(scale), scale * DRAFT, speed, scale * x, scale * y, scale * 0.1)
    assert full == pytest.approx(scale * model, abs=1e-6 * scale * np.abs(model).max())
    assert model == pytest.approx(model[::-1], abs=1e-12)
