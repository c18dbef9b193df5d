"""Raising and lowering the sheer and the deck of a hull that is already drawn."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from kayak_mdo import Case, Craft, FreeFormHull, check_component, solve
from kayak_mdo.core.component import NoSolution
from kayak_mdo.hull.family import family_hull
from kayak_mdo.hull.imported import ImportedHull
from kayak_mdo.hull.surface import Hull

ROUND = family_hull(4, 0.7, 0.12, (1, 0.4, 0.1), depth=0.3)
# A flat bottom, and a flared side that is drawn with a point halfway up it.
DORY = Hull(
    np.linspace(0, 4, 5), np.tile([0, 0.3, 0.35, 0.4], (5, 1)), np.tile([0, 0, 0.15, 0.3], (5, 1)), "Dory"
)
CHANGE = st.floats(-0.05, 0.2)


@given(CHANGE, CHANGE, CHANGE)
def test_the_sheer_moves_by_what_is_asked_and_the_bottom_stays(stern, middle, bow):
    y, z = ImportedHull(ROUND).evaluate(4, ROUND.beam, ROUND.depth, stern, middle, bow, 0, 0)
    assert np.interp([0, 2, 4], ROUND.x, z[:, -1]) - 0.3 == pytest.approx([stern, middle, bow], abs=5e-4)
    assert z[ROUND.z < 0.149] == pytest.approx(ROUND.z[ROUND.z < 0.149])
    assert y == pytest.approx(ROUND.y)


def test_a_flat_side_stays_straight_in_section_and_cannot_vanish():
    source = ImportedHull(DORY)
    assert source.evaluate(4, 0.8, 0.3, 0, 0.1, 0, 0, 0)[1][2] == pytest.approx([0, 0, 0.2, 0.4])
    with pytest.raises(NoSolution, match="cannot go so low"):
        source.evaluate(4, 0.8, 0.3, 0, -0.29, 0, 0, 0)


def test_a_hull_with_no_deck_gets_one_when_it_is_raised():
    raised = {"hull:fore_deck_change": "30 cm", "hull:aft_deck_change": "30 cm"}
    flat, ridged = (solve(Case(Craft(hull=ImportedHull(DORY), drag="michell"), one)) for one in ({}, raised))
    assert "deck" not in flat.attachments["hull"]
    assert np.ravel(ridged.attachments["hull"]["deck"]["rise"]) == pytest.approx(0.3)


@pytest.mark.parametrize("source", [ImportedHull(ROUND), FreeFormHull(ROUND, 20)], ids=["imported", "free"])
def test_the_partials_are_exact(source):
    check_component(
        source.with_topsides(deck=True), {"hull:bow_sheer_change": 0.03, "hull:aft_deck_change": 0.04}
    )
