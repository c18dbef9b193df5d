from itertools import pairwise

import numpy as np
import openmdao.api as om
import pytest
from hypothesis import given
from hypothesis import strategies as st

from kayak_mdo import Case, Craft, Paddle, load_case
from kayak_mdo.core.component import NoSolution
from kayak_mdo.craft.wiring.balance import first_equilibrium
from kayak_mdo.study.methods.multistart import spread_designs
from kayak_mdo.study.study import Study


@given(st.floats(1, 3), st.floats(0.15, 0.6), st.floats(0.3, 2))
def test_the_first_of_three_equilibria_is_taken(first, hump, hollow):
    roots = np.array([first, first * (1 + hump), first * (1 + hump) + hollow])

    def forces(speed):
        return 1.0, 1 + np.prod(speed / roots - 1)

    assert first_equilibrium(forces) == pytest.approx(first, rel=1e-4)


@pytest.mark.parametrize(
    ("forces", "cause"),
    [((0.0, 1.0), "cannot get under way"), ((2.0, 1.0), "at every speed"), ((np.nan, 1.0), "not a number")],
)
def test_no_equilibrium_is_named(forces, cause):
    with pytest.raises(NoSolution, match=cause):
        first_equilibrium(lambda speed: forces)


def test_the_speed_settles_on_random_designs():
    study = Study(load_case("fishing_paddle"))
    values = study.values
    for design in spread_designs(study, 200, seed=2):
        study.evaluate(design)
        assert values["thrust"] == pytest.approx(values["resistance:total"], abs=1e-8)
        assert values["hull:volume"] * values["water:density"] == pytest.approx(values["hull:displacement"])


@pytest.mark.parametrize("index", range(3))
def test_coupled_totals_agree_with_complex_step(index):
    study = Study(load_case("fishing_paddle"), complex_step=True)
    study.evaluate(spread_designs(study, 3, seed=5)[index])
    of, by = ["speed", *study.limits], [*study.bounds, "paddler:mass", "water:temperature"]
    totals, problem = study.totals(of, by), study.problem
    problem.set_complex_step_mode(True)
    for name in by:
        value = problem.get_val(name).copy()
        problem.set_val(name, value + 1e-30j)
        problem.run_model()
        for output in of:
            expected = problem.get_val(output).imag.item() * 1e30
            assert totals[output, name].item() == pytest.approx(expected, rel=1e-6, abs=1e-10)
        problem.set_val(name, value)


def newton_solvers(problem):
    groups = problem.model.system_iter(typ=om.Group)
    return [group.nonlinear_solver for group in groups if isinstance(group.nonlinear_solver, om.NewtonSolver)]


@pytest.mark.parametrize("name", ["fishing_paddle", "fishing_motor", "pedal_drive"])
def test_newtons_residuals_fall_quadratically(name, tmp_path):
    study = Study(load_case(name))
    study.problem.setup()  # A recorder starts only with the final setup.
    (solver,) = newton_solvers(study.problem)
    solver.add_recorder(om.SqliteRecorder(tmp_path / "newton.sql", record_viewer_data=False))
    study.problem.final_setup()
    study.evaluate(study.start)
    study.problem.cleanup()
    residuals = [case.abs_err for case in om.CaseReader(tmp_path / "newton.sql").get_cases()]
    assert len(residuals) >= 3
    assert residuals[0] > 1e-4 and residuals[-1] < 1e-10
    # The norm mixes newtons with watts and revolutions, so the constant of the square is of no set size.
    for before, after in pairwise(residuals):
        assert after < max(100 * before**2, 1e-10)


@pytest.mark.parametrize("name", ["fishing_paddle", "fishing_motor", "fishing_trip", "pedal_drive"])
def test_without_a_newton_step_there_is_no_answer(name):
    study = Study(load_case(name))
    for solver in newton_solvers(study.problem):
        solver.options["maxiter"] = 0
    with pytest.raises(NoSolution, match="did not converge in 0 steps"):
        study.evaluate()


def test_a_jump_in_the_forces_is_no_balance():
    wall = om.ExecComp("r = 200 * (1 + tanh(1e30 * (v - 1.00005)))", r={"units": "N"}, v={"units": "m/s"})
    group = om.Group()
    group.add_subsystem("wall", wall, promotes=[("r", "resistance:wall"), ("v", "speed")])
    with pytest.raises(NoSolution, match="may jump where they cross"):
        Study(Case(Craft(Paddle(), components=[group]))).evaluate()
