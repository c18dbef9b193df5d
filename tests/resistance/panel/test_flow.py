"""The panel method's stages against closed forms, and the whole against theory and the tank."""

import numpy as np
import pytest
from scipy.integrate import dblquad

from kayak_mdo.hull.hydrostatics import float_level, hydrostatics
from kayak_mdo.hull.kayak import kayak_hull
from kayak_mdo.hull.shape import Shape
from kayak_mdo.hull.surface import Hull
from kayak_mdo.hull.types import HULL_TYPES
from kayak_mdo.resistance.panel import forces, iteration
from kayak_mdo.resistance.panel.body import Body
from kayak_mdo.resistance.panel.grid import Patch, Resolution
from kayak_mdo.resistance.panel.influence import Influence
from kayak_mdo.resistance.panel.towing import NotTowed, tow
from kayak_mdo.resistance.thin_ship.michell import WaveSource

G = 9.81
COARSE = Resolution().refined(0.7)


def wigley(length=1.8, beam=0.18):
    along, up, draft = 0.5 - 0.5 * np.cos(np.linspace(0, np.pi, 81)), np.linspace(0, 1, 25), length / 16
    y = beam / 2 * np.outer(4 * along * (1 - along), 1 - (1 - up) ** 2)
    z = np.tile(np.append(draft * up, 2 * draft), (len(along), 1))
    return Hull(length * along, np.column_stack([y, y[:, -1]]), z), draft


def afloat(name, mass):
    hull = HULL_TYPES[name].hull()
    return hull, float(float_level(hull, mass / 998.2))


@pytest.mark.parametrize("offset", [(0.3, 0.2, -0.15), (4.0, 2.0, -3.0)], ids=["near", "far"])
def test_a_panels_source_and_dipole_against_quadrature(offset):
    def square(size, corner):
        x, y = np.meshgrid([0, size], [0, size / 2], indexing="ij")
        return Patch(np.stack([x, y, 0 * x], axis=-1) + corner)

    panel, probe = square(1.0, [0, 1, 0]), square(1e-3, np.add(offset, [0, 1, 0]))
    influence, (px, py, pz) = Influence(2), probe.centre[0]
    influence.update([panel, probe])

    def both_sides(power):
        def kernel(y, x):
            return sum(np.hypot(np.hypot(x - px, side * y - py), pz) ** -power for side in (1, -1))

        return dblquad(kernel, 0, 1, 1, 1.5)[0] / (4 * np.pi)

    assert influence.sources[0, 1] == pytest.approx(both_sides(1), rel=2e-4)
    assert influence.dipoles[0, 1] == pytest.approx(-pz * both_sides(3), rel=5e-4)


def test_slow_flow_round_a_spheroid_has_lambs_greatest_speed_and_the_panels_its_volume():
    ratio, angles, round_it = 0.2, np.linspace(0, np.pi, 121), np.linspace(0, np.pi / 2, 30)
    radius = ratio / 2 * np.sin(angles)[:, None]
    hull = Hull(0.5 - 0.5 * np.cos(angles), radius * np.sin(round_it), 0.1 - radius * np.cos(round_it))
    solver = iteration.Solver(Body.of(hull, 0.1, hydrostatics(hull, 0.1)), 0.2, COARSE)
    panels = solver.at_rest.hull
    pressure = forces.dynamic_pressure(panels, solver.under_a_flat_lid()[: len(panels.area)])
    e = np.sqrt(1 - ratio**2)
    alpha = 2 * (1 - e**2) / e**3 * (np.arctanh(e) - e)
    assert np.sqrt(1 - 2 * pressure.min()) == pytest.approx(2 / (2 - alpha), rel=3e-3)
    lift = forces.pressure_loads(panels, 0 * pressure, 1.0, 0.5).lift
    assert 4 * lift == pytest.approx(np.pi / 6 * ratio**2, rel=0.025)


def test_a_thin_hull_has_michells_wave_resistance():
    (hull, draft), speed = wigley(beam=0.036), 0.5 * np.sqrt(G * 1.8)
    michell = WaveSource.of(hull, draft).resistance(speed, 1000.0)
    assert tow(hull, draft, speed, 1000.0, free=False).pressure == pytest.approx(michell, rel=0.1)


# 1000·Ct of a 1.8 m Wigley model at 15 °C: M. Insel, PhD thesis, Southampton, 1990.
@pytest.mark.parametrize(("froude", "free", "measured"), [(0.4993, True, 8.671), (0.4998, False, 7.471)])
def test_the_wigley_model_against_the_tank(froude, free, measured):
    speed = froude * np.sqrt(G * 1.8)
    found = tow(*wigley(), speed, 999.1, 1.139e-6, free=free)
    assert 1000 * found.drag / (999.1 / 2 * speed**2 * 0.482) == pytest.approx(measured, rel=0.06)
    assert (found.sinkage > 0, found.trim > 0) == (free, free)


def test_the_waves_have_their_length_stay_astern_and_scale_with_the_hull():
    small, large = (
        tow(*wigley(size, size / 10), 0.3 * np.sqrt(G * size), resolution=COARSE) for size in (1, 4)
    )
    assert large.pressure == pytest.approx(64 * small.pressure, rel=1e-3)
    x = np.linspace(-0.9, 1.7, 521)
    track = small.waves.on_grid(x, np.zeros(1))[0]
    crossings = x[1:][(track[1:] * track[:-1] < 0) & (x[1:] < 0)]
    assert 2 * np.diff(crossings)[-1] == pytest.approx(2 * np.pi * 0.3**2, rel=0.15)
    assert np.abs(track[x > 1.2]).max() < 0.05 * track.max()
    assert (
        0.1 < track[(x > 0.8) & (x < 1)].max() / (0.3**2 / 2) < 1
    )  # The bow wave, under the stagnation head.


def test_a_bow_that_lifts_clear_is_no_answer():
    """Unguarded, this flow settles at 73 N, where CFD gives 55."""
    shape = Shape(4.6, 0.7, 0.217, 0.3075, waterline_shape=1.0, section_shape=0.1, keel_shape=0.895)
    hull = kayak_hull(shape)
    with pytest.raises(NotTowed, match=r"bow lifts clear.*--drag calibrated"):
        tow(hull, float(float_level(hull, 110.7 / 998.2)), 2.9555)


def test_a_flow_that_has_not_settled_is_no_answer(monkeypatch):
    monkeypatch.setattr(iteration, "_MOST_STEPS", 2)
    with pytest.raises(NotTowed, match="does not settle"):
        tow(*afloat("touring", 105), 2.0, resolution=COARSE)


@pytest.mark.parametrize(
    ("name", "mass", "speed", "words"),
    [
        ("square_stern_canoe", 250, 2.0, "wet transom.*calibrated"),
        ("paddleboard", 70, 1.5, "as blunt as a scow.*calibrated"),
        ("recreational", 110, 5.0, "starting to plane.*Savitsky"),
        ("recreational", 110, 0.5, "waves as short.*calibrated"),
    ],
)
def test_outside_its_scope_it_names_the_model_that_applies(name, mass, speed, words):
    with pytest.raises(NotTowed, match=words):
        tow(*afloat(name, mass), speed)
