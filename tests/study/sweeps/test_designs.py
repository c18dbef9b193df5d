import math
from itertools import product

import numpy as np
import openmdao.api as om
import pytest
from hypothesis import given
from hypothesis import strategies as st

from kayak_mdo import Case, InputError
from kayak_mdo.core.variable import Variable
from kayak_mdo.report.text.sweep_summary import drawn_designs
from kayak_mdo.study.parallel.executor import Executor
from kayak_mdo.study.study import Study
from kayak_mdo.study.sweeps.designs import Designs, latin_hypercube, rounded
from kayak_mdo.study.sweeps.distributions import parse_distribution
from kayak_mdo.study.sweeps.sweep import Sweep

MASS = Variable("mass", "kg", "", valid=(0, 1000))
HEAT = Variable("heat", "degC", "")
SHARES = (np.arange(20_000) + 0.5) / 20_000


@given(st.lists(st.integers(1, 4), min_size=1, max_size=4))
def test_designs_are_the_product_of_their_blocks(sizes):
    designs = Designs([{f"x{place}": np.arange(size)} for place, size in enumerate(sizes)])
    assert [tuple(design.values()) for design in designs] == list(product(*map(range, sizes)))


@given(st.integers(1, 200), st.integers(0, 2**32))
def test_a_latin_hypercube_has_one_sample_in_each_part(count, seed):
    block = latin_hypercube({"a": lambda share: share, "b": lambda share: share}, count, seed)
    for column in block.values():
        assert sorted((column * count).astype(int)) == list(range(count))


@pytest.mark.parametrize(
    ("variable", "text", "mean", "deviation"),
    [
        (MASS, "60:120", 90, 60 / math.sqrt(12)),
        (MASS, "uniform(0, 100 lb)", 22.6796, 45.359237 / math.sqrt(12)),
        (MASS, "Normal(80 kg, 5000 g)", 80, 5),
        (MASS, "normal(80, 10%)", 80, 8),
        (MASS, "normal(0, 1)", math.sqrt(2 / math.pi), math.sqrt(1 - 2 / math.pi)),
        (MASS, "lognormal(20, 6)", 20, 6),
        (MASS, "triangular(0, 3, 12)", 5, math.sqrt((9 + 144 - 36) / 18)),
        (HEAT, "normal(50 degF, 9 degF)", 10, 5),
        (MASS.but(integer=True), "1:6", 3.5, math.sqrt(35 / 12)),
    ],
)
def test_a_distribution_has_its_moments(variable, text, mean, deviation):
    values = parse_distribution(variable, text).quantiles(SHARES)
    assert (values.mean(), values.std()) == pytest.approx((mean, deviation), rel=1e-3)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("80", "LOW:HIGH or"),
        ("1:2:3", "LOW:HIGH or"),
        ("normal(80)", r"normal\(MEAN, DEVIATION\)"),
        ("nromal(80, 5)", "Did you mean 'normal'"),
        ("normal(80, 0)", "above 0"),
        ("normal(80, -1)", "above 0"),
        ("normal(180 lb, 10)", "every value its unit"),
        ("lognormal(0, 1)", "above 0"),
        ("triangular(1, 5, 3)", "must rise"),
    ],
)
def test_a_bad_distribution_is_named(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_distribution(MASS, text)


class Well(om.ImplicitComponent):
    """x³ − x = load has three roots for a small load, and Newton's method finds the one near its guess."""

    def setup(self):
        self.add_input("load", 0.0)
        self.add_output("x", 1.0)
        self.declare_partials("x", "*")
        self.nonlinear_solver = om.NewtonSolver(solve_subsystems=False, maxiter=200, iprint=-1)
        self.linear_solver = om.DirectSolver()

    def apply_nonlinear(self, inputs, outputs, residuals):
        residuals["x"] = outputs["x"] ** 3 - outputs["x"] - inputs["load"]

    def linearize(self, inputs, outputs, partials):
        partials["x", "x"], partials["x", "load"] = 3 * outputs["x"] ** 2 - 1, -1.0


def test_no_result_depends_on_the_design_before_it():
    sweep = Sweep(Study(Case(model=Well())), Designs([{"load": rounded([0, -6, 6])}]))
    for order in ([0, 1, 2], [1, 0, 2], [2, 1, 0]):
        roots = {row.index: row.values[0] for row in sweep.rows(Executor(), order)}
        assert roots == pytest.approx({0: 1, 1: -2, 2: 2})


def test_no_optimum_depends_on_the_design_before_it(box):
    from kayak_mdo import load_case

    # The middle design, by which the problem is scaled, has no solution.
    for lengths in ([1, 2, 5], [1, 2, 13, 14, 15]):
        sweep = Sweep(Study(load_case(box)), Designs([{"box:length": rounded(lengths)}]), "slsqp")
        forwards, backwards = (list(sweep.rows(Executor(), order)) for order in ([0, 1, 2], [2, 1, 0]))
        assert forwards == backwards[::-1] and forwards[1].values[0] == pytest.approx(8)


@pytest.mark.parametrize("shape", [(1_000_000,), (1000, 1000), (100, 100, 100)])
def test_a_figure_of_a_huge_sweep_draws_a_few_designs_and_the_best(shape):
    designs = Designs([{f"x{place}": np.arange(size)} for place, size in enumerate(shape)])
    drawn = drawn_designs(designs, 123_457)
    assert 123_457 in drawn and 3000 <= len(set(drawn)) <= 151**2
