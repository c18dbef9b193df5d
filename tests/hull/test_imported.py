"""Hulls that are not of the family: transoms, stretching and finer grids."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from kayak_mdo import Case, Craft, Paddle, check_component, solve
from kayak_mdo.hull.family import family_hull
from kayak_mdo.hull.hydrostatics import hydrostatics
from kayak_mdo.hull.imported import ImportedHull
from kayak_mdo.hull.integrals.panels import skin
from kayak_mdo.hull.surface import Hull
from kayak_mdo.hull.transom import transom_shares

WIGLEY = family_hull(6, 0.9, 0.15, (1, 1, 0), depth=0.35)
CUT = 20
SKIFF = Hull(WIGLEY.x[CUT:] - WIGLEY.x[CUT], WIGLEY.y[CUT:], WIGLEY.z[CUT:])
SHARE = 4 * WIGLEY.stations[CUT] * (1 - WIGLEY.stations[CUT])


@given(st.floats(0.4, 2), st.floats(0, 2), st.floats(0, 2), st.floats(0.02, 0.3))
def test_pointed_and_round_ends_are_no_transom(a1, a2, a3, draft):
    assert transom_shares(family_hull(4, 0.7, 0.1, (a1, a2, a3), depth=0.3), draft) == (0, 0)


def test_a_transom_is_found_upright_raked_or_at_the_bow():
    assert transom_shares(SKIFF, 0.15) == pytest.approx((SHARE, 0))
    raked = Hull(
        np.append(0, SKIFF.x + 0.06),
        np.vstack([SKIFF.y[0], SKIFF.y]),
        np.vstack([0.35 + 0 * SKIFF.z[0], SKIFF.z]),
    )
    assert transom_shares(raked, 0.15) == pytest.approx((SHARE, 0))
    pram = Hull(SKIFF.length - SKIFF.x[::-1], SKIFF.y[::-1], SKIFF.z[::-1])
    assert transom_shares(pram, 0.15) == pytest.approx((0, SHARE))


def test_a_transom_clear_of_the_water_does_not_count():
    lifted = Hull(SKIFF.x, SKIFF.y, SKIFF.z + 0.2 * (1 - SKIFF.stations[:, None]) ** 4)
    assert transom_shares(lifted, 0.15) == (0, 0)


def test_the_skin_of_a_box_has_its_ends():
    box = Hull(np.array([0.0, 4]), np.tile([0, 0.4, 0.4], (2, 1)), np.tile([0, 0, 0.3], (2, 1)))
    sides = 2 * (4 + 0.8) * 0.3
    assert skin(box) == pytest.approx((3.2 + sides, 3.2, (sides * 0.15 + 3.2 * 0.3) / (6.4 + sides)))


def test_subdividing_keeps_the_surface():
    finer = SKIFF.subdivided()
    assert finer.y.shape == tuple(2 * np.array(SKIFF.y.shape) - 1)
    assert hydrostatics(finer, 0.1).volume == pytest.approx(hydrostatics(SKIFF, 0.1).volume)


def test_a_craft_stretches_its_imported_hull_and_warns_of_the_transom():
    given = {"hull:length": 5, "hull:beam": 0.6, "hull:depth": 0.4}
    result = solve(Case(Craft(hull=ImportedHull(SKIFF), drag="michell"), given))
    hull = Hull.from_dict(result.attachments["hull"])
    assert (hull.length, hull.beam, hull.depth) == pytest.approx((5, 0.6, 0.4))
    assert any(f"transom, with {SHARE:.0%}" in warning for warning in result.warnings)


def test_partials_on_a_hull_with_a_transom():
    check_component(Craft(Paddle(), hull=ImportedHull(SKIFF)))
