"""The calibrated model: its damped integral, its transoms, and the tank."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from kayak_mdo.craft.drag import DragCurve, drag_steps
from kayak_mdo.hull.family import family_hull
from kayak_mdo.hull.hydrostatics import hydrostatics
from kayak_mdo.hull.surface import Hull
from kayak_mdo.resistance import evidence
from kayak_mdo.resistance.calibrated import CalibratedHull
from kayak_mdo.resistance.calibration import FITTED
from kayak_mdo.resistance.thin_ship.free_waves import quadratures
from kayak_mdo.resistance.thin_ship.interference import interference
from kayak_mdo.resistance.thin_ship.michell import WaveSource
from kayak_mdo.resistance.thin_ship.wave_pattern import wake

G = 9.81


def calibrated_source(hull, waterline):
    return CalibratedHull(hull, waterline).source(2.0)


def wigley(length=1.0, kept=1.0, rake=0.0, stations=121):
    """The forward share `kept` of a Wigley hull, stretched. Its transom leans aft by `rake`°."""
    x, draft = length * (0.5 - 0.5 * np.cos(np.linspace(0, np.pi, stations))), length / 16
    along = 1 - kept * (1 - x / length)
    lowest = np.clip(draft - x / np.tan(np.radians(rake)), 0, draft) if rake else 0 * x
    z = lowest[:, None] + (draft - lowest[:, None]) * np.linspace(0, 1, 30)
    y = length / 20 * (4 * along * (1 - along))[:, None] * (1 - (1 - z / draft) ** 2)
    return Hull(x, np.column_stack([0 * x, y, y[:, -1]]), np.column_stack([z[:, 0], z, 0 * x + 2 * draft]))


def curve(hull, waterline, drag="calibrated", **inputs):
    mass = 1000 * hydrostatics(hull, waterline).volume
    values = {"hull:displacement": mass, "water:density": 1000.0, "air:density": 0.0}
    return DragCurve(drag_steps(hull, drag, (), (), {}), hull, values | inputs)


def by_quadrature(kept, froude):
    """The damped integral of the cut Wigley hull of unit length and density, straight from its formulas."""
    x, weights = np.polynomial.legendre.leggauss(200)
    x, weights = (x + 1) / 2, weights / 2
    along, draft, k0 = 1 - kept * (1 - x), 1 / 16, 1 / froude**2
    breadth, slope = 0.4 * along * (1 - along), 0.4 * kept * (1 - 2 * along)
    waterplane = weights @ breadth
    beam, centre = 1.5 * waterplane, weights @ (breadth * x) / waterplane
    flatness, c = beam / draft, FITTED
    rate = c.stern_damping * k0 * beam * flatness / (1 + (k0 * beam * flatness / c.stern_damping_peak) ** 2)
    t = (np.arange(1500) + 0.5) * 3.2 / 1500
    secant, z = np.cosh(t), -draft * x**2
    sections = np.exp(k0 * np.outer(secant**2, z)) @ ((1 - (z / draft) ** 2) * 2 * draft * x * weights)
    amplitude = sections * (
        np.exp(1j * k0 * np.outer(secant, x)) @ (np.exp(rate * (x - centre)) * slope * weights)
    )
    damping = (
        1 + (c.beam_damping * k0 * beam / secant**2) ** c.beam_damping_power + c.flatness_damping * flatness
    )
    return G * k0 / np.pi * np.sum(np.abs(amplitude) ** 2 * secant**2 / damping) * (t[1] - t[0])


@pytest.mark.parametrize("kept", [1.0, 0.8])
def test_the_damped_integral_against_quadrature_of_the_exact_shape(kept):
    source = calibrated_source(wigley(kept=kept), 1 / 16)
    for froude in (0.25, 0.35, 0.5, 1.0):
        assert source.resistance(froude * G**0.5, 1.0) == pytest.approx(by_quadrature(kept, froude), rel=0.01)


def test_an_upright_transom_has_its_closed_form_area_and_centroid():
    values = curve(wigley(kept=0.8), 1 / 16).values
    assert values["hull:transom_area"] == pytest.approx(2 / 3 * 0.064 / 16, rel=2e-3)
    assert values["hull:transom_depth"] == pytest.approx(3 / 8 / 16, rel=2e-3)


@pytest.mark.parametrize("rake", [5, 15, 25])
def test_a_raked_transom_is_cut_at_its_edge(rake):
    upright, raked = (curve(wigley(4, 0.7, lean), 0.25) for lean in (0, rake))
    assert raked.values["hull:transom_area"] == pytest.approx(upright.values["hull:transom_area"], rel=0.12)
    assert raked.total([1.5, 2.5, 4]) == pytest.approx(upright.total([1.5, 2.5, 4]), rel=0.07)


def test_a_transom_that_only_touches_the_water_adds_next_to_nothing():
    hull = family_hull(4, 0.7, 0.12, (0.7, 0.3, 0.5))
    aft = hull.stations >= 0.08
    cut = Hull(hull.x[aft] - hull.x[aft][0], hull.y[aft], hull.z[aft])
    edge = cut.z[0].min()
    found = [curve(cut, edge + sunk).at([2.0]) for sunk in (-1e-4, 1e-4, 2e-3, 1e-2)]
    transom = [one["resistance:transom"][0] for one in found]
    assert transom[0] == 0
    assert transom[1] < 1e-3 < transom[2] < transom[3]
    assert found[1]["resistance:total"] == pytest.approx(found[0]["resistance:total"], rel=0.01)


def test_a_transom_costs_less_than_stagnation_pressure_and_a_blunt_run_is_not_free():
    cut = curve(wigley(4, 0.7), 0.25)
    forces = cut.forces([1.0])
    assert (
        0 < forces["resistance:transom"] + forces["resistance:wave"] < 500 * cut.values["hull:transom_area"]
    )
    fine, blunt = (curve(family_hull(3, 0.8, 0.1, (a1, 0.1, 0.02)), 0.1) for a1 in (1.0, 0.25))
    assert fine.forces([2.0])["resistance:transom"] < 0.05 < 2 < blunt.forces([2.0])["resistance:transom"]


def test_the_runs_flatness_has_a_closed_form_on_the_wigley_hull():
    """Its sections differ only in breadth, 1 − e², so the flatness goes as the weighted mean of that."""
    e = np.linspace(0, 1, 2001)
    aft, whole = (np.average(1 - e**2, weights=(1 - e**2) * e**power) for power in (8, 0))
    assert curve(wigley(), 1 / 16).values["hull:run_flatness"] == pytest.approx(aft / whole, rel=5e-3)


# 1000·Ct of a 1.8 m Wigley model, free to sink and trim: M. Insel, PhD thesis, Southampton, 1990.
def test_total_resistance_against_the_towing_tank():
    froude = np.array([0.4074, 0.4477, 0.4993, 0.6088, 0.6986, 0.8201, 0.9211])
    speeds = froude * np.sqrt(G * 1.8)
    total = curve(wigley(1.8), 0.1125, **{"water:viscosity": 1.139e-6}).total(speeds)
    measured = [6.888, 8.363, 8.671, 7.989, 7.2, 6.594, 6.232]
    assert 1000 * total / (500 * speeds**2 * 0.482) == pytest.approx(measured, rel=0.05)


hulls = st.builds(
    lambda length, beam, a1, a2, a3, widest, cut: (
        family_hull(length, beam, 0.15, (a1, a2, a3), widest_at=widest),
        cut,
    ),
    *(st.floats(*ends) for ends in ((2.5, 6), (0.45, 1), (0.4, 1.2), (0.1, 1), (0.05, 1), (0.38, 0.6))),
    st.sampled_from([0, 0, 12, 18]),
)


@settings(max_examples=30, phases=[Phase.generate])
@given(hulls, st.floats(0.06, 0.16))
def test_drag_rises_with_speed_and_with_load_unless_it_warns(drawn, waterline):
    hull, cut = drawn
    hull = Hull(hull.x[cut:] - hull.x[cut], hull.y[cut:], hull.z[cut:])
    speeds = np.linspace(0.05, 1, 58) * np.sqrt(G * hull.length)
    light, heavy = (curve(hull, level) for level in (waterline, 1.15 * waterline))
    for speed in speeds[1:][np.diff(light.total(speeds)) <= 0]:
        assert list(light.review("warnings", [speed]))
    # The manual gives two exceptions: sections that are nearly boxes, and a narrow hull that is laden deep.
    if light.values["hull:midship_coefficient"] < 0.88 and heavy.values["hull:beam_to_draft"] > 3:
        for speed in speeds[heavy.total(speeds) <= light.total(speeds)]:
            assert [*light.review("warnings", [speed]), *heavy.review("warnings", [speed])]


# Michell's integral for the Wigley hull in finite depth, 1000·Cw, by Srettensky's form on 400 nodes.
@pytest.mark.parametrize(
    ("depth", "expected"),
    [
        (0.5, [0.888, 2.142, 1.250, 2.782, 4.759, 3.213, 1.803]),
        (0.25, [0.888, 2.170, 1.410, 4.386, 6.043, 2.879, 1.756]),
    ],
)
def test_shallow_water_through_the_critical_speed(depth, expected):
    source, speeds = WaveSource.of(wigley(), 1 / 16), np.array([0.2, 0.3, 0.35, 0.4, 0.5, 0.7, 1.0]) * G**0.5
    found = [2000 * source.resistance(speed, 1.0, depth) / (speed**2 * 0.14879) for speed in speeds]
    assert found == pytest.approx(expected, rel=3e-3)


@given(st.floats(0.2, 30), st.floats(0.3, 6))
def test_every_wave_keeps_pace_and_deep_water_is_the_limit(depth, speed):
    for waves in quadratures(speed, 4.0, depth):
        k, felt = waves.wavenumber, waves.depth or 1e9
        assert (speed * waves.along) ** 2 == pytest.approx(G * k * np.tanh(k * felt))
        assert (waves.weights >= 0).all()
    source = calibrated_source(wigley(4), 0.25)
    if G * depth / speed**2 > 6 and speed > 1.2:
        assert source.resistance(speed, 1000, depth) == pytest.approx(
            source.resistance(speed, 1000), rel=0.01
        )


@pytest.mark.parametrize("depth", [1000.0, 1.5])
def test_two_hulls_in_one_place_make_four_times_the_waves(depth):
    source = calibrated_source(wigley(4, 0.8), 0.25)
    cross = interference(source, source, 0.0, 0.0, 2.8, 1000, depth)
    assert cross == pytest.approx(2 * source.resistance(2.8, 1000, depth), rel=0.01)


def test_the_wave_picture_is_damped_as_the_resistance_is():
    """On the track far astern, the transverse wave's height goes as its amplitude A."""
    hull, speed, x = wigley(4), 2.5, np.linspace(-60, -52, 200)
    plain = WaveSource.of(hull, 0.25)
    only_beam = replace(FITTED, stern_damping=0.0)
    damped = replace(plain, damping=replace(calibrated_source(hull, 0.25).damping, constants=only_beam))
    heights = [np.ptp(wake(source, speed, x, np.zeros(1), 1.0)) for source in (plain, damped)]
    loss = 1 + (FITTED.beam_damping * G * 0.4 / speed**2) ** 2.5 + FITTED.flatness_damping * 1.6
    assert heights[1] / heights[0] == pytest.approx(loss**-0.5, rel=0.02)


def test_the_likely_range_widens_with_a_warning_outside_the_data():
    inside, outside = (
        curve(wigley(4), 0.25).values,
        curve(family_hull(8, 0.3, 0.1, (0.4, 0.5, 0.1)), 0.1).values,
    )
    checked, unchecked = evidence.assess(inside, 3.0), evidence.assess(outside, 3.0)
    assert list(checked.warnings()) == []
    assert unchecked.error > 2 * checked.error
    assert "length over beam is 26.7" in next(unchecked.warnings())
    assert evidence.assess(inside | {"water:depth": 1.0}, 3.0).error > 2 * checked.error
