"""The correction for kayaks: its integrals, its bounds, and its drag against CFD that it was not fitted
to."""

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from kayak_mdo.hull.family import family_hull
from kayak_mdo.hull.hydrostatics import float_level
from kayak_mdo.hull.kayak import kayak_hull
from kayak_mdo.hull.types import HULL_TYPES
from kayak_mdo.plywood.source import PlywoodHull
from kayak_mdo.resistance.calibrated import CalibratedHull
from kayak_mdo.resistance.calibration import FITTED, Alone, pair_resistance
from kayak_mdo.resistance.form_integrals import FormIntegrals, bilge_chines
from kayak_mdo.resistance.thin_ship.interference import interference

WIGLEY = family_hull(1.8, 0.18, 0.1125, (1.0, 0.5, 0.0))


def loaded(hull, mass):
    return CalibratedHull(hull, float(float_level(hull, mass / 998.2)))


def drag(fast, speed, **water):
    return sum(value for name, value in fast.at(speed, water).items() if name.startswith("resistance:"))


def test_the_integrals_of_a_parabolic_waterline_with_like_sections():
    """Every curve is a parabola, of variance 1/20 and kurtosis 15/7. The sections are half ellipses."""
    found = CalibratedHull(WIGLEY, 0.1125).integrals()
    volume = 2 / 3 * np.pi / 4 * 1.8 * 0.18 * 0.1125
    expected = {
        "slenderness": np.log(1.8 / volume ** (1 / 3)),
        "flatness": np.log((2 / 3 * 0.18) / (np.pi / 4 * 0.1125)),
        "spread": 20**-0.5,
        "tails": 15 / 7,
        "waterplane_taper": np.log((16 / 35) / (2 / 3) ** 3),
        "vee": 4 / (3 * np.pi) / (np.pi / 4),
        **dict.fromkeys(["waterplane_spread", "depth_spread"], 1.0),
        **dict.fromkeys(["balance", "skew", "waterplane_lead", "depth_lead"], 0.0),
    }
    assert {name: getattr(found, name) for name in expected} == pytest.approx(expected, abs=3e-3)


@settings(max_examples=8, phases=[Phase.generate])
@given(st.sampled_from(["sit_on_top", "touring", "canoe"]), st.floats(0.3, 3))
def test_neither_the_size_nor_the_grid_changes_what_the_correction_sees(name, scale):
    hull = HULL_TYPES[name].hull()
    first, second = (
        loaded(hull, 120),
        loaded(hull.subdivided().stretched(scale, scale, scale), 120 * scale**3),
    )
    assert second.at_rest["hull:form_scores"] == pytest.approx(first.at_rest["hull:form_scores"], abs=0.15)


@settings(max_examples=50)
@given(arrays(float, len(FormIntegrals._fields), elements=st.floats(-50, 50)), st.floats(0.01, 5))
def test_no_shape_however_strange_loses_its_friction_or_gets_waves_that_push(integrals, froude):
    correction = FITTED.correction
    scores = correction.scores(FormIntegrals(*integrals))
    assert np.abs(scores).max() <= 4
    assert correction.form_factor(scores, 0) > 0
    assert all(0 < factor < 1e3 for factor in correction.waves(scores, froude))


def test_the_form_factor_follows_the_shape():
    def k(name, mass, **changes):
        return loaded(kayak_hull(HULL_TYPES[name].shape._replace(**changes)), mass).at_rest[
            "hull:form_factor"
        ]

    # By double-body CFD these have 0.032, 0.123 and 0.309.
    assert k("k1", 87) < 0.06 < k("recreational", 110) < 0.2 < k("sit_on_top", 140)
    assert k("recreational", 110, stern_fullness=2.5) > k("recreational", 110) + 0.02


def test_chines_are_counted_and_fewer_shed_more_eddies():
    hulls = [PlywoodHull(chines).grid for chines in (1, 2, 3)]
    assert [bilge_chines(hull) for hull in hulls] == [1, 2, 3]
    assert not any(bilge_chines(kind.hull()) for kind in HULL_TYPES.values())
    one, two, three = (loaded(hull, 100).at_rest["hull:form_factor"] for hull in hulls)
    assert one > two > three


# OpenFOAM's drag in N, on the medium mesh. None of these runs is in the fit.
@pytest.mark.parametrize(
    ("name", "mass", "speed", "computed"),
    [
        ("recreational", 110, 1.8, 19.3),
        ("canoe", 210, 2.0, 29.7),
        ("k1", 87, 4.0, 48.8),
        ("square_stern_canoe", 250, 2.0, 42.4),
        ("sit_on_top", 140, 1.5, 20.2),
    ],
)
def test_the_hull_types_against_cfd(name, mass, speed, computed):
    assert drag(loaded(HULL_TYPES[name].hull(), mass), speed) == pytest.approx(computed, rel=0.07)


def test_a_hull_like_a_tanks_model_keeps_the_tanks_calibration():
    values = CalibratedHull(WIGLEY, 0.1125).at(2.0)
    assert [values[f"hull:{name}"] for name in ("kayak_likeness", "wave_gain", "wave_area")] == [0, 1, 0]


def test_two_hulls_add_friction_when_near_and_nothing_when_far_apart():
    fast, speed = CalibratedHull(WIGLEY, 0.1125), 3.6
    alone, source = fast.at(speed), fast.source(speed)
    names = ("resistance:viscous", "resistance:wave", "resistance:transom", "hull:volume")
    one = Alone(*(alone[name] for name in names), 1.8, 0.18)

    def rise(apart):
        cross = interference(source, source, 0.0, apart, speed, 998.2)
        return pair_resistance(cross, (one, one), apart, speed, FITTED) / (2 * drag(fast, speed))

    # At Froude number 0.85, Insel's Wigley catamarans have 5 to 7% more drag than their hulls alone.
    assert 0.03 < rise(0.72) < 0.09
    assert abs(rise(30.0)) < 0.003
