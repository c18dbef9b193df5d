"""Trim, capacity, chop, landing, standing and windage, against closed forms for a box."""

import numpy as np
import pytest

from kayak_mdo.hull.components import HullMass
from kayak_mdo.hull.family import station_fractions
from kayak_mdo.hull.integrals.sections import stations_near
from kayak_mdo.hull.surface import Hull
from kayak_mdo.hull.types import HULL_TYPES
from kayak_mdo.stability.angling import Landing, Standing
from kayak_mdo.stability.capacity import Capacity
from kayak_mdo.stability.chop import Chop
from kayak_mdo.stability.seat import Seat
from kayak_mdo.stability.trim import Trim
from kayak_mdo.stability.windage import Windage
from kayak_mdo.testing import check_component

L, B, D, T, RHO = 4.0, 0.8, 0.4, 0.2, 1000.0
ROWS, MASS = np.ones((65, 1)), RHO * L * B * T
BOX = Hull(L * station_fractions(), ROWS * [0, B / 2, B / 2], ROWS * [0, 0, D])
BM, KG = B**2 / (12 * T), 0.2


def measured(kind, **changes):
    """The outputs for the box, by the last part of their names."""
    values = {
        **{"length": L, "waterline_height": T, "displacement": MASS, "density": RHO, "kg": KG, "lcg": L / 2},
        **{"lcb": L / 2, "kb": T / 2, "longitudinal_bm": L**2 / (12 * T), "km": T / 2 + BM},
    }
    values |= changes
    component = kind(BOX)
    inputs = [
        values.get(one.name.replace(":", "_"), values.get(one.name.split(":")[1], one.default))
        for one in component.inputs
    ]
    found = component.evaluate(*inputs)
    return {one.name.split(":")[1]: value for one, value in zip(component.outputs, found, strict=True)}


def wall_sided_offset(heel, kg, draft=T):
    """How far off centre the weight is that heels the box by this many degrees."""
    tangent, bm = np.tan(np.radians(heel)), B**2 / (12 * draft)
    return tangent * (draft / 2 + bm - kg + bm * tangent**2 / 2)


def test_a_seat_moved_aft_lifts_the_bow():
    found = measured(Trim, crew_mass=75, crew_position=0.3, gear_position=0.5)
    shift = 75 * 0.2 * L / MASS
    assert found["lcg"] == pytest.approx(L / 2 - shift)
    assert np.tan(np.radians(found["trim"])) == pytest.approx(shift / (T / 2 + L**2 / (12 * T) - KG))


def test_capacity_is_the_buoyancy_at_the_stated_freeboard_less_the_hull():
    assert measured(Capacity)["capacity"] == pytest.approx(RHO * L * B * (D - 0.15) - 20)
    assert measured(Capacity, capacity_freeboard=0.5)["capacity"] == 0


def test_a_box_bridges_a_wave_of_its_own_length():
    found = measured(Chop, chop_height=0.2, chop_length=L)
    assert [found["chop_freeboard"], found["bow_freeboard"]] == pytest.approx([D - T - 0.1] * 2, abs=1e-4)
    assert found["bow_reserve"] == pytest.approx(((D - T) / 4 - 0.1 / (2 * np.pi)) / T, rel=2e-3)


def test_a_box_pitches_to_a_wave_of_twice_its_length():
    # The straight line that best fits −cos πx ends at 12/π².
    found = measured(Chop, chop_height=0.2, chop_length=2 * L)
    assert found["bow_freeboard"] == pytest.approx(D - T - 0.1 * (1 - 12 / np.pi**2), abs=1e-4)
    assert found["stern_freeboard"] == pytest.approx(found["bow_freeboard"])
    assert found["chop_freeboard"] == pytest.approx(D - T - 0.1 * (1 - 2 / np.pi), abs=1e-4)


def test_landing_a_fish_follows_the_wall_sided_formula():
    found, total = measured(Landing, fish_mass=10.0), MASS + 10
    kg, draft = (MASS * KG + 10 * (0.1 + 0.34 * 1.75)) / total, T * total / MASS
    offset = (75 * 0.1 + 10 * (B / 2 + 0.2)) / total
    assert wall_sided_offset(found["landing_heel"], kg, draft) == pytest.approx(offset)
    heel = np.radians(found["landing_heel"])
    assert found["landing_freeboard"] == pytest.approx((D - draft) * np.cos(heel) - B / 2 * np.sin(heel))
    dips = np.degrees(np.arctan((D - draft) / (B / 2)))
    limit = (dips**-8 + 20.0**-8) ** (-1 / 8)
    assert found["landing_margin"] == pytest.approx(wall_sided_offset(limit, kg, draft) / offset)


def test_standing_raises_the_weight_and_one_foot_carries_it():
    found, share = measured(Standing), 75 / MASS
    assert found["standing_gm"] == pytest.approx(T / 2 + BM - KG - share * (0.56 * 1.75 - 0.35))
    assert wall_sided_offset(found["standing_heel"], KG - share * 0.35) == pytest.approx(share * 0.175)


def test_windage_is_the_freeboard_and_the_paddler_above_it():
    found = measured(Windage)
    assert found["hull_area"] == pytest.approx(B * (D - T))
    assert found["paddler_area"] == pytest.approx(0.45 * (0.1 + 0.52 * 1.75 - D))


@pytest.mark.parametrize("position", [0.0, 0.013, 0.37, 0.5, 0.8])
def test_stations_near_a_place_give_a_line_exactly(position):
    near = stations_near(BOX.stations, position)
    assert sum(share * (1 + BOX.stations[index]) for index, share in near) == pytest.approx(1 + position)


@pytest.mark.parametrize("kind", [Trim, Capacity, Chop, Landing, Standing, Windage, HullMass, Seat])
@pytest.mark.parametrize("name", ["sit_on_top", "touring"])
def test_partials(kind, name):
    hull = HULL_TYPES[name].hull()
    component = kind(hull, True) if kind in (Standing, Windage, HullMass, Seat) else kind(hull)
    given = {"hull:length": hull.length, "seat:position": 0.47, "seat:height": 0.15, "stability:kg": 0.25}
    check_component(component, {one.name: given[one.name] for one in component.inputs if one.name in given})
