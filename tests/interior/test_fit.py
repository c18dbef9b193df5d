"""Bodies against their surveys, and clearances against a box."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from kayak_mdo import Craft, check_component
from kayak_mdo.hull.types import HULL_TYPES
from kayak_mdo.interior.body import body_of, measured
from kayak_mdo.interior.bulkheads import Bulkheads, bulkheads_of
from kayak_mdo.interior.clearances import Fit
from kayak_mdo.interior.figure import figures_of

STATURES, MASSES = st.floats(1.0, 2.1), st.floats(18, 140)


@pytest.mark.parametrize(
    ("person", "hips", "foot", "knee"),
    [
        ((1.75, 75, 0), 357.6, 268.5, 607.1),
        ((1.62, 60, 1), 383.1, 243.8, 581.5),
        ((1.35, 30, 0), 248.9, 209.8, 443.3),
    ],
)
def test_sizes_are_the_surveys(person, hips, foot, knee):
    found = [1000 * measured(size, *person) for size in ("hips", "foot", "knee")]
    assert found == pytest.approx([hips, foot, knee], abs=0.1)


@given(STATURES, MASSES)
def test_a_taller_person_has_longer_legs_and_a_heavier_one_wider_hips(stature, mass):
    body = body_of(stature, mass)
    assert body_of(stature + 0.02, mass).legs > body.legs > body.knee
    assert body_of(stature, mass + 2).hips > body.hips


def test_clearances_in_a_box(box, outputs):
    body = body_of(1.75, 75)
    found = outputs(Fit(box()), {"hull:forward_bulkhead": 0.75, "seat:height": 0.05})
    assert found["fit:hips"] == pytest.approx(0.45 - body.hips)
    assert found["fit:legs"] == pytest.approx(1.0 + 0.245 - body.legs - 0.03)
    deck = 0.25 + 0.7 * 0.1
    assert found["fit:feet"] == pytest.approx(deck - 0.64 * body.foot)
    past_the_knees = 0.52 + 0.245 - body.knee
    assert found["fit:thighs"] == pytest.approx(deck - 0.08 - body.thigh + 0.3 * past_the_knees, abs=1e-5)


@pytest.mark.parametrize(("deck", "fits"), [(0.2, [True, False]), (0.26, [True, True])])
def test_feet_fit_as_fitters_report(box, outputs, deck, fits):
    # Men of 1.75 and 2 m have feet of 27 and 30 cm, which are about US sizes 9½ and 13.
    people = [{"paddler:stature": 1.75}, {"paddler:stature": 2.0, "paddler:mass": 100}]
    assert [outputs(Fit(box(ridge=0, depth=deck)), one)["fit:feet"] > 0 for one in people] == fits


def test_a_giant_does_not_fit_a_tiny_cockpit(box, outputs):
    tiny = box((0.465, 0.565, 0.25 / 0.6, 0), ridge=0.02, depth=0.18)
    found = outputs(Fit(tiny), {"paddler:stature": 2.0, "paddler:mass": 120})
    assert max(found[f"fit:{part}"] for part in ("hips", "thighs", "feet")) < 0


@given(STATURES, MASSES)
def test_bulkheads_leave_room_for_whoever_paddles(stature, mass):
    hull, person = HULL_TYPES["sea_kayak"].hull(), {"paddler:stature": stature, "paddler:mass": mass}
    aft, forward = bulkheads_of(hull, person | {"seat:position": 0.48})
    assert aft < hull.cockpit.aft < hull.cockpit.forward < forward
    assert (forward - aft) * hull.length > body_of(stature, mass).legs + 0.1


def test_a_given_bulkhead_stays_and_a_bare_open_boat_has_none(box, outputs):
    assert bulkheads_of(box(), {"hull:forward_bulkhead": "0.9"})[1] == 0.9
    assert list(outputs(Bulkheads(box(None))).values())[:2] == [0, 1]


@pytest.mark.parametrize("standing", [False, True])
def test_a_figure_is_to_scale(box, standing):
    values = {"paddler:stature": 1.9, "paddler:mass": 90, "seat:height": 0.05}
    (figure,), body = figures_of(box(), values, standing), body_of(1.9, 90)
    side, front = (np.concatenate(figure.outlines(view)) for view in ("side", "front"))
    assert side[:, 1].max() == pytest.approx(1.9 if standing else 0.05 + body.sitting_height, abs=0.005)
    assert side[:, 1].min() == pytest.approx(0, abs=0.005)
    assert front[:, 0].max() == pytest.approx(-front[:, 0].min())
    if not standing:
        assert np.ptp(side[:, 0]) == pytest.approx(body.legs, abs=0.08)


@pytest.mark.parametrize("name", ["sit_on_top", "sea_kayak", "canoe"])
def test_partials(name):
    hull = HULL_TYPES[name].hull()
    given = {"hull:length": hull.length, "seat:position": 0.47, "paddler:stature": 1.5, "paddler:mass": 50}
    for component in (Fit(hull, True), Bulkheads(hull, True)):
        check_component(component, given)


@pytest.mark.slow
def test_every_partial_of_a_tandem():
    given = {
        "hull:length": 5.5,
        "hull:cockpit_length": 0.8,
        "hull:fore_deck_crown": 0.08,
        "paddler2:mass": 55,
    }
    craft = Craft(crew=2)
    check_component(craft, given)
