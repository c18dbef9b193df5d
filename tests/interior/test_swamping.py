"""Compartments, swamping and capacity, against closed forms for a decked box."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from kayak_mdo import check_component
from kayak_mdo.hull.layout import layout_of
from kayak_mdo.hull.types import HULL_TYPES
from kayak_mdo.interior.swamping import Swamping
from kayak_mdo.stability.capacity import Openings

SECTION = 0.6 * (0.25 + 0.1 / 2)
LOAD = {"hull:displacement": 111.0, "mass:hull": 21.0, "paddler:mass": 75.0, "gear:mass": 15.0}
NO_BULKHEADS = {"hull:aft_bulkhead": 0.0, "hull:forward_bulkhead": 1.0}


@given(st.floats(0, 0.45), st.floats(0.55, 1))
def test_compartments_hold_up_their_volume(box, outputs, aft, forward):
    found = outputs(Swamping(box()), LOAD | {"hull:aft_bulkhead": aft, "hull:forward_bulkhead": forward})
    volumes = [4 * SECTION * aft, 4 * SECTION * (1 - forward)]
    assert [found["hull:aft_compartment"], found["hull:forward_compartment"]] == pytest.approx(
        volumes, abs=1e-9
    )
    # 21 kg of laminate displaces 15 litres.
    assert found["hull:swamped_reserve"] == pytest.approx(1000 * sum(volumes) - 6 - 15)


def test_the_flotation_that_is_named_is_just_enough(box, outputs):
    bare = outputs(Swamping(box()), LOAD | NO_BULKHEADS)
    assert bare["hull:flotation_needed"] == pytest.approx((6 + 15 + 15) / 1000)
    added = {"hull:added_flotation": bare["hull:flotation_needed"]}
    found = outputs(Swamping(box()), LOAD | NO_BULKHEADS | added)
    assert (found["hull:swamped_reserve"], found["hull:swamped_margin"]) == pytest.approx((15, 0), abs=1e-6)


def test_one_bulkhead_floats_the_boat_but_not_level(box, outputs):
    found = outputs(Swamping(box()), LOAD | NO_BULKHEADS | {"hull:aft_bulkhead": 0.3})
    # The compartment's centre is right at the aft prop, so the bow has only its half of the weights.
    assert found["hull:swamped_reserve"] > 150
    assert found["hull:swamped_margin"] == pytest.approx(-(6 + 15 + 15) / 2)


def test_wood_floats_by_itself(box, outputs):
    given = LOAD | NO_BULKHEADS | {"structure:material_volume": 0.04}
    assert outputs(Swamping(box(), solid_known=True), given)["hull:swamped_reserve"] == pytest.approx(40 - 36)


def test_a_sit_on_top_is_sealed_but_for_its_well(box, outputs):
    found = outputs(Swamping(box((0.4, 0.7, 0.75, 0.4), ridge=0)), LOAD)
    assert found["hull:sealed_volume"] == pytest.approx(4 * 0.6 * 0.25 - 0.8833 * 1.2 * 0.45 * 0.15)


@pytest.mark.parametrize(
    ("made", "layout", "freeboard"),
    [
        ({"cockpit": (0.05, 0.95, 0.95, 0)}, "open", 0.15),
        ({"cockpit": None}, "open", 0.15),
        ({}, "decked", 0.064 + 0.225 * np.tan(np.radians(10)) - 0.025),
        ({"cockpit": (0.4, 0.7, 0.75, 0.4)}, "sit_on_top", 0.15),
        ({"cockpit": None, "depth": 0.12}, "board", 0.03),
    ],
)
def test_each_layout_ships_water_in_its_own_place(box, outputs, made, layout, freeboard):
    assert layout_of(box(**made)) == layout
    assert outputs(Openings(box(**made)))["hull:capacity_freeboard"] == pytest.approx(freeboard)


@pytest.mark.parametrize("name", ["sit_on_top", "touring", "canoe", "paddleboard"])
@pytest.mark.parametrize("kind", [Swamping, Openings])
def test_partials(kind, name):
    hull = HULL_TYPES[name].hull()
    check_component(kind(hull, True), {"hull:length": hull.length})
