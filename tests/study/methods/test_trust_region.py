"""The trust region, on a costly model whose optimum has a closed form."""

from types import SimpleNamespace

import numpy as np
import openmdao.api as om
import pytest

from kayak_mdo import Case, at_most, solve
from kayak_mdo.core.component import NoSolution


class Bowl(om.ExplicitComponent):
    """The fast model is 1 + |x|²/20. The costly one adds (|x|² − 4x₀ + 2x₁)/20, so it is least at (1, −½)."""

    def __init__(self, refused_from=np.inf):
        super().__init__()
        self.refused_from, self.estimate = refused_from, None

    def setup(self):
        self.add_input("x", np.ones(2))
        self.add_output("cost")
        self.add_output("first")
        self.declare_partials("*", "*", method="cs")

    def error(self, x):
        if x[0].real > self.refused_from:
            raise NoSolution("It has no answer there.")
        return np.array([(x @ x - 4 * x[0] + 2 * x[1]) / 20])

    def compute(self, inputs, outputs):
        x = inputs["x"]
        outputs["cost"], outputs["first"] = 1 + x @ x / 20 + (self.estimate or self.error)(x), x[0]

    def costly_models(self, values):
        here = np.array(values["x"])

        def use(estimate):
            self.estimate = estimate

        def corrected(slopes, stiffness):
            use(lambda x: self.error(here) + slopes @ (x - here) + stiffness / 2 * (x - here) @ (x - here))

        yield SimpleNamespace(
            place=here,
            weights=np.ones(1),
            error=lambda _: self.error(here),
            use_costly=lambda: use(None),
            use_fast=lambda: use(lambda _: 0.0),
            use_corrected=corrected,
        )


def best(model, **more):
    return solve(Case(model, {"x": [-2, 1]}, vary={"x": (-2, 2)}, minimize="cost", **more))


@pytest.mark.parametrize(("limit", "expected"), [(2.0, [1, -0.5]), (0.5, [0.5, -0.5])])
def test_it_goes_on_to_the_costly_models_optimum(limit, expected):
    result = best(Bowl(), require={"first": at_most(limit)})
    x = result["x"]
    assert result.status == "optimal"
    assert x == pytest.approx(expected, abs=0.15)
    assert result["cost"] == pytest.approx(1 + (x @ x - 2 * x[0] + x[1]) / 10, abs=1e-3)


def test_it_stays_where_the_costly_model_has_an_answer():
    result = best(Bowl(refused_from=0.6))
    assert 0.2 < result["x"][0] < 0.62


def test_it_is_no_answer_if_the_costly_model_refuses_the_fast_optimum():
    result = best(Bowl(refused_from=-1.0))
    assert (result.status, "no answer there" in result.message) == ("failed", True)
