"""The private names of OpenMDAO stay in one module, and still do what it needs of them."""

import ast
import sqlite3
from pathlib import Path

import openmdao.api as om
import pytest

import kayak_mdo
from kayak_mdo import Case, Craft, Paddle
from kayak_mdo.core import openmdao_private as private
from kayak_mdo.core.component import clone
from kayak_mdo.study.study import Study


def paraboloid():
    problem = om.Problem(reports=False)
    square = om.ExecComp("y = (x - 3) ** 4 + z", y={"ref": 10.0})
    problem.model.add_subsystem("square", square, promotes=["*"])
    return problem


def test_no_other_module_uses_one():
    problem = Study(Case(Craft(Paddle()))).problem
    owners = (
        problem,
        problem.model,
        problem.driver,
        om.NewtonSolver(),
        om.ExplicitComponent(),
        om.OptionsDictionary(),
    )
    theirs = {name for owner in owners for name in dir(owner) if name[0] == "_" and name[1] != "_"}
    theirs -= {*vars(type(problem.model)), "_unfed", "_weighed_early"}
    for path in Path(kayak_mdo.__file__).parent.rglob("*.py"):
        nodes = ast.walk(ast.parse(path.read_bytes()))
        reached = {n.attr for n in nodes if isinstance(n, ast.Attribute) and ast.unparse(n.value) != "self"}
        assert path.name == "openmdao_private.py" or not reached & theirs, path


def test_a_copy_keeps_an_option_that_is_not_recorded():
    craft = Craft()
    craft.options["given"] = frozenset({"a"})
    assert clone(craft).options["given"] == {"a"}


def test_values_are_physical_inside_a_group_s_guess():
    seen = []

    class Guessing(om.Group):
        def guess_nonlinear(self, inputs, outputs, residuals):
            with private.physical(self):
                outputs["a.y"] = 40.0
                private.feed(self, self.b)
            seen.extend([outputs["a.y"].item(), inputs["b.x"].item()])

    group = Guessing()
    group.add_subsystem("a", om.ExecComp("y = 2 * x", y={"ref": 10.0}))
    group.add_subsystem("b", om.ExecComp("y = x"))
    group.connect("a.y", "b.x")
    group.nonlinear_solver = om.NewtonSolver(solve_subsystems=False, iprint=-1)
    group.linear_solver = om.DirectSolver()
    om.Problem(group, reports=False).setup().run_model()
    assert seen == pytest.approx([4, 40])


def test_a_problem_is_declared_anew_with_no_second_setup(tmp_path):
    problem = paraboloid()
    problem.model.add_design_var("z", lower=0)
    problem.setup().final_setup()
    with private.declaring_anew(problem.model):
        problem.model.add_design_var("x")
        problem.model.add_objective("y")
    problem.driver = om.ScipyOptimizeDriver(disp=False)
    problem.driver.add_recorder(recorder := private.UnsyncedRecorder(tmp_path / "a.sql"))
    problem.run_driver()
    assert (problem["x"], problem["z"]) == pytest.approx((3, 1), abs=0.1)
    assert recorder.connection.execute("PRAGMA synchronous").fetchone() == (0,)
    recorder.shutdown()
    private.remove_recorder(problem.driver, recorder)
    problem.run_driver()  # A closed recorder would raise an error.
    with pytest.raises(sqlite3.ProgrammingError):
        recorder.connection.execute("SELECT 1")


def test_a_remembering_group_runs_once_for_the_same_inputs():
    problem = om.Problem(reports=False)
    problem.model.add_subsystem("ahead", om.ExecComp("x = w"), promotes=["*"])
    group = problem.model.add_subsystem("slow", private.RememberingGroup(), promotes=["*"])
    inner = group.add_subsystem("double", om.ExecComp("y = 2 * x"), promotes=["*"])
    problem.setup()
    for value in (2, 2, 5):
        problem["w"] = value
        problem.run_model(reset_iter_counts=False)
        assert problem["y"] == 2 * value
    assert inner.iter_count == 2
