import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import dblquad
from scipy.special import beta

from kayak_mdo import InputError
from kayak_mdo.hull.family import family_hull
from kayak_mdo.hull.hydrostatics import _towards_the_greatest, float_level, hydrostatics
from kayak_mdo.hull.integrals.panels import skin
from kayak_mdo.hull.surface import Hull

shapes = st.tuples(st.floats(0.5, 1), st.floats(0.1, 1), st.floats(0, 1))


def mean_along(power):
    """Of (4x(1 − x))^power, which is also that of (1 − s²)^power."""
    return beta(0.5, power + 1) / 2


def box(length=4.0, beam=0.8, depth=0.3):
    return Hull(
        np.linspace(0, length, 11), np.tile([0, beam / 2, beam / 2], (11, 1)), np.tile([0, 0, depth], (11, 1))
    )


@given(shapes, st.floats(2, 8), st.floats(0.3, 1), st.floats(0.05, 0.2))
def test_the_family_against_its_closed_forms(shape, length, beam, draft):
    a1, a2, a3 = shape
    found = hydrostatics(family_hull(length, beam, draft, shape), draft)
    volume = length * beam * draft * mean_along(a1 + a3) * mean_along(a2)
    below = length * beam * draft**2 * mean_along(a1 + 2 * a3) / (2 * (a2 + 1)) / volume
    assert found.volume == pytest.approx(volume, rel=2e-3)
    assert found.kb == pytest.approx(draft - below, rel=2e-3)
    assert found.bm == pytest.approx(length * beam**3 * mean_along(3 * a1) / 12 / volume, rel=2e-3)
    assert found.waterplane_area == pytest.approx(length * beam * mean_along(a1), rel=2e-3)
    assert found.prismatic_coefficient == pytest.approx(mean_along(a1 + a3), rel=6e-3)
    assert found.lcb == pytest.approx(length / 2)


@pytest.mark.parametrize(
    ("size", "a3"), [((1, 0.1, 0.0625), 0), ((5.2, 0.45, 0.081), 0.25), ((5, 0.5, 0.12), 1)]
)
def test_wetted_area_against_quadrature_of_the_exact_surface(size, a3):
    length, beam, draft = size
    a2 = 1 if a3 == 0 else 0.5

    def point(u, angle):
        fullness = 4 * u * (1 - u)
        return np.array(
            [
                length * u,
                beam / 2 * fullness * np.sin(angle) ** (2 * a2),
                -draft * fullness**a3 * np.cos(angle),
            ]
        )

    def element(angle, u):
        return np.linalg.norm(np.cross(point(u + 1e-30j, angle).imag, point(u, angle + 1e-30j).imag) * 1e60)

    area = 4 * dblquad(element, 0, 0.5, 0, np.pi / 2, epsrel=1e-4, epsabs=0)[0]
    found = hydrostatics(family_hull(length, beam, draft, (1, a2, a3)), draft)
    assert found.wetted_area == pytest.approx(area, rel=2e-3)


def test_a_box():
    found = hydrostatics(box(), 0.1)
    assert (found.volume, found.kb, found.bm) == pytest.approx((0.32, 0.05, 0.8**2 / 1.2))
    assert found.block_coefficient == pytest.approx(1)
    assert found.lcf == pytest.approx(2)


def test_the_skin_of_a_diamond():
    breadths = np.outer([0, 0.4, 0], [0, 1, 1])
    shell, deck, _ = skin(Hull(np.array([0.0, 2, 4]), breadths, np.tile([0, 0, 0.3], (3, 1))))
    assert (shell, deck) == pytest.approx((1.6 + 4 * np.hypot(2, 0.4) * 0.3, 1.6))


@given(shapes, st.floats(0.3, 0.7), st.floats(0.005, 0.4))
def test_a_hull_floats_at_its_volume(shape, widest, volume):
    hull = family_hull(4, 0.7, 0.1, shape, depth=0.3, widest_at=widest)
    found = hydrostatics(hull, float_level(hull, volume))
    assert found.volume == pytest.approx(volume, rel=1e-10)
    assert (found.lcb - 2) * (widest - 0.5) >= -1e-12


def test_a_hull_file_reads_back_and_refuses_a_later_format():
    content = box().to_dict(0.1)
    assert content["format"] == 1
    assert np.array_equal(Hull.from_dict(content).y, box().y)
    with pytest.raises(InputError, match="format 2"):
        Hull.from_dict(content | {"format": 2})


def test_the_weights_of_the_greatest_section_are_its_slopes():
    areas, step = np.array([0.5, 0.9995, 1.0, 0.999, 0.0]), 1e-8 * np.eye(5)
    greatest = [[_towards_the_greatest(one) @ one for one in areas + sign * step] for sign in (1, -1)]
    assert _towards_the_greatest(areas) == pytest.approx(np.subtract(*greatest) / 2e-8, abs=1e-4)


def test_the_greatest_section_is_true_where_it_passes_between_two_stations():
    # Half an ellipse, at any place of the widest section. Stations amidships are 2.5% of the length apart.
    for widest in np.linspace(0.5, 0.525, 6):
        hull = family_hull(4, 0.6, 0.2, (1, 0.5, 0), widest_at=widest)
        assert hydrostatics(hull, 0.2).greatest_section == pytest.approx(np.pi * 0.3 * 0.2 / 2, rel=1.5e-3)
