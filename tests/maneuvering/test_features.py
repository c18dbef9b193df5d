import itertools
import math

import numpy as np
import openmdao.api as om
import pytest
from scipy.special import ellipe

from kayak_mdo import Case, InputError, check_component, load_case, solve
from kayak_mdo.craft.feature_search import LEVELS, FeatureSearch
from kayak_mdo.hull.family import station_fractions
from kayak_mdo.maneuvering.features import FEATURES, FeatureHull, FeatureMoment, FeatureResistance, section
from kayak_mdo.maneuvering.slender_body import slender_body
from kayak_mdo.resistance.features import appendage_resistance

FORMULAS = (FeatureHull(), FeatureResistance(), FeatureMoment())


def flow(**changes):
    """Resistance and turning moment, with ITTC-57 friction on the hull's wetted area."""
    (length, area), features, (moment,) = (
        part.evaluate(*(changes.get(v.name, v.default) for v in part.inputs)) for part in FORMULAS
    )
    friction = 0.5 * 998.207 * 49 * area * 0.075 / (math.log10(7 * length / 1.0034e-6) - 2) ** 2
    return np.array([friction + sum(features), moment])


def test_the_appendage_of_holtrop_and_mennens_example():
    """50 m² on a 205 m ship at 25 knots: 8.83 kN."""
    found = appendage_resistance(25 * 0.5144, 205, 50, 1.5, 1025, 1.19e-6)
    assert found == pytest.approx(8830, rel=0.002)


def test_sections_have_closed_forms():
    assert section(0.6, 0.2, 2.0) == pytest.approx((0.2, 2 * 0.3 * ellipe(1 - (0.2 / 0.3) ** 2)), rel=1e-3)
    assert section(0.6, 0.2, 1.0) == pytest.approx(
        (0.1 * math.pi, 2 * math.hypot(0.3, 0.1 * math.pi)), rel=1e-3
    )


def test_the_plain_hulls_moment_is_that_of_its_strips():
    stations, rate = station_fractions(401), math.radians(8.824)
    drafts, x = 0.2 * np.sqrt(1 - (2 * stations - 1) ** 2), 4 * (stations - 0.5)
    lift = -slender_body(stations, drafts, 4.0).scaled(4.0, 500).n_r * 7 * rate
    sideways = 500 * 0.6 * rate**2 * np.trapezoid(drafts * abs(x) ** 3, x)
    assert flow(**{"water:density": 1000})[1] == pytest.approx(lift + sideways, rel=1e-3)


def test_ribs_add_to_both_and_holes_trade_drag_for_a_little_moment():
    """The study reports the same of more ribs, and of holes."""
    assert np.all(flow(**{"ribs:count": 3}) > flow(**{"ribs:count": 1}))
    drag, moment = flow(**{"holes:count": 3, "holes:diameter": 0.07}) / flow() - 1
    assert drag > -moment > 0


def test_partials():
    given = {"choice:ribs": 2, "choice:holes": 2, "choice:hole_size": 2, "choice:profile": "outer"}
    check_component(FeatureSearch(), given)


@pytest.mark.slow
def test_the_genetic_search_finds_what_enumeration_finds():
    plain = flow()
    names = [variable.name for variable in FEATURES]
    every = itertools.product(*(levels.values() for levels in LEVELS.values()))
    costs = [flow(**dict(zip(names, design, strict=False))) / plain @ [2 / 3, 1 / 3] for design in every]
    result = solve("hull_features")
    assert (result.status, result.run["driver"], len(costs)) == ("optimal", "genetic", 3888)
    assert result["features:cost"] == pytest.approx(min(costs), rel=1e-5)
    assert sum("not CFD" in warning for warning in result.warnings) == 1
    assert "one rib of 200 mm (back); no holes" in result.tables[-1].rows[1][1]


def test_another_solver_takes_the_place_of_the_formulas():
    calls = []

    class Solver(om.ExplicitComponent):
        def setup(self):
            self.add_input("ribs:count")
            self.add_output("features:resistance", units="N")
            self.add_output("features:turning_moment", units="N*m")

        def compute(self, inputs, outputs):
            calls.append(self.pathname)
            outputs["features:resistance"] = 100 + (inputs["ribs:count"] - 3) ** 2
            outputs["features:turning_moment"] = 50

    case = Case(FeatureSearch(Solver()), vary={"choice:ribs": (0, 3)}, minimize="features:cost")
    result = solve(case)
    assert result["ribs:count"] == 3
    assert result["features:cost"] == pytest.approx(2 / 3 * 100 / 109 + 1 / 3)
    assert sum("plain" in path for path in calls) <= 2 < len(calls) / 2  # Once for each set-up.
    with pytest.raises(InputError, match="needs an output 'features:resistance'"):
        solve(load_case("hull_features").but(model=FeatureSearch(om.ExecComp("y = x"))))
