"""NURBS surfaces, out to STEP and IGES and back."""

from importlib.util import find_spec

import numpy as np
import pytest
from pytest import approx

from kayak_mdo import InputError, export_hull, read_hull
from kayak_mdo.formats.writing.nurbs import patches
from kayak_mdo.hull.surface import Hull


@pytest.fixture
def skiff():
    """Parabolic lines, one chine, a ridged deck and a transom."""
    x = np.linspace(0, 3, 41)
    taper = (1 - ((x - 1) / 2) ** 2)[:, None]
    hull = Hull(x, taper * [0, 0.2, 0.4, 0.45, 0.5], np.tile([0, 0.025, 0.05, 0.175, 0.3], (41, 1)))
    return hull.with_deck(0 * taper, 0.3 + 0.1 * taper)


VOLUME = (0.4 * 0.05 + 0.9 * 0.25) * 2.25


def test_a_flat_panel_is_one_ruled_patch_with_few_poles(skiff):
    found, worst = patches(skiff)
    assert [(patch.along.degree, patch.round.degree) for patch in found] == [(3, 1)] * 3
    assert len(found[0].poles) < 10 and worst < 3e-4
    assert found[0].poles[:, -1] == approx(found[1].poles[:, 0]), "they meet along the chine"


@pytest.mark.parametrize(("name", "units", "words"), [("a.step", None, "a solid"), ("a.igs", "in", "inches")])
@pytest.mark.slow
def test_export_then_import(skiff, make, tmp_path, name, units, words):
    if not find_spec("OCP"):
        pytest.skip("needs the cad extra")
    assert words in export_hull(skiff, tmp_path / name, units=units).summary
    reading = read_hull(tmp_path / name)
    hull = reading.hull
    assert (hull.length, hull.beam, hull.depth, hull.y[0].max()) == approx((3, 1, 0.3, 0.375), abs=1e-3)
    assert make.volume(hull, 0.3) == approx(VOLUME, rel=0.002)
    assert reading.decked.z.max() == approx(0.4, abs=1e-3) and reading.warnings == []
    whole = (tmp_path / name).read_bytes()
    (tmp_path / name).write_bytes(whole[: len(whole) // 2])
    with pytest.raises(InputError, match=r"damaged|cut short"):
        read_hull(tmp_path / name)
    # Seeded damage in mid-file reaches the library, which may crash on it.
    noise = np.random.default_rng(0).bytes(200)
    (tmp_path / name).write_bytes(whole[: len(whole) // 2] + noise + whole[len(whole) // 2 + 200 :])
    try:
        assert read_hull(tmp_path / name).fit.count > 0
    except InputError as error:
        assert name in str(error)
