"""An OpenMDAO user's habits: scaling, other units, subclasses and a plain Problem."""

import csv
import sqlite3
from contextlib import closing

import numpy as np
import openmdao.api as om
import pytest

from kayak_mdo import Case, Craft, Paddle, __version__, load_case, load_result, solve
from kayak_mdo.hull.free_form import FreeFormHull
from kayak_mdo.resistance.friction import AirResistance
from kayak_mdo.study.checking import check_case
from kayak_mdo.study.history import read_history

CASE = '''"""A drive, and waves of one's own."""
import openmdao.api as om
from openmdao.utils.units import convert_units
from kayak_mdo import Case, Craft

SCALING, (SPEED, FORCE, MASS) = {scaling}, {units}
PER_NEWTON, PER_KG = convert_units(1, "N", FORCE), convert_units(1, "kg", MASS)
M_PER_S = convert_units(1, SPEED, "m/s")

class Drive(om.ExplicitComponent):
    def setup(self):
        self.add_input("speed", 2.0, units=SPEED)
        self.add_input("drive:size", 0.25, units="m")
        self.add_output("thrust:drive", units=FORCE, **SCALING)
        self.add_output("resistance:drive", units=FORCE, **SCALING)
        self.add_output("mass:drive", units=MASS, **SCALING)
        self.declare_partials("*", "*", method="cs")

    def compute(self, inputs, outputs):
        speed, size = inputs["speed"] * M_PER_S, inputs["drive:size"]
        outputs["thrust:drive"] = PER_NEWTON * 100 / (speed + 0.4 * size ** (-2 / 3))
        outputs["resistance:drive"] = PER_NEWTON * 3 * size * speed**2
        outputs["mass:drive"] = PER_KG * (5 + 12 * size)

class Waves(om.ExplicitComponent):
    def setup(self):
        self.add_input("speed", 2.0, units=SPEED)
        self.add_output("resistance:wave", units=FORCE, **SCALING)
        self.declare_partials("*", "*", method="cs")

    def compute(self, inputs, outputs):
        outputs["resistance:wave"] = PER_NEWTON * 0.3 * (inputs["speed"] * M_PER_S) ** 4

class Shell(om.ExplicitComponent):
    def setup(self):
        self.add_output("mass:hull", 24 * PER_KG, units=MASS, **SCALING)

case = Case(
    Craft(Drive(), components=[Waves(), Shell()]),
    given={{"hull:beam": "0.9 m"}},
    vary={{"drive:size": (0.1, 1.0)}},
    maximize="speed",
)
'''
SI = ("m/s", "N", "kg")
HABITS = {
    "ref": ({"ref": 10.0}, SI),
    "ref0": ({"ref": 50.0, "ref0": -20.0}, SI),
    "res_ref": ({"res_ref": 1e-7}, SI),
    "units": ({}, ("knot", "lbf", "lbm")),
    "all": ({"ref": 1e3, "ref0": 2.0, "res_ref": 1e2}, ("ft/s", "kN", "g")),
}


def written(folder, scaling, units):
    (folder / "mine.py").write_text(CASE.format(scaling=scaling, units=units))
    return folder / "mine.py"


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    return solve(written(tmp_path_factory.mktemp("plain"), {}, SI))


def chart_of(result):
    (chart,) = [chart for chart in result.charts if chart.name == "thrust_and_resistance"]
    return np.concatenate([series.y for series in chart.series])


def cells_of(result):
    cells = (cell for table in result.tables for row in table.rows for cell in row)
    return [cell if isinstance(cell, str) else f"{cell:.4g}" for cell in cells]


@pytest.mark.parametrize("habit", HABITS)
def test_scaling_and_units_change_no_answer(habit, plain, tmp_path):
    path = written(tmp_path, *HABITS[habit])
    result = solve(path, recorder=tmp_path / "history.sqlite")
    assert result.status == "optimal"
    for name in plain.values:
        assert result.get(name, plain.units[name]) == pytest.approx(plain[name], rel=1e-4, abs=1e-7), name
    assert chart_of(result) == pytest.approx(chart_of(plain), rel=1e-4)
    assert (result.warnings, result.notes) == (plain.warnings, plain.notes)
    assert cells_of(result) == cells_of(plain)
    assert result.verdicts == plain.verdicts
    read = dict(result.problem.model.list_inputs(includes="*force_sums*", out_stream=None))
    thrust = read["operating_point.forces.force_sums.thrust:drive"]["val"]
    assert thrust == pytest.approx(plain["thrust"], rel=1e-4)
    with closing(sqlite3.connect(tmp_path / "history.sqlite")) as database:
        assert database.execute("SELECT * FROM kayak_mdo_version").fetchall() == [(__version__,)]
    (shown,) = read_history(tmp_path / "history.sqlite", ["thrust:drive"]).shown
    assert np.ravel(shown.values)[-1] == pytest.approx(result["thrust:drive"], rel=1e-4)
    assert [one.entry for one in check_case(load_case(path)) if not one.passed] == []


@pytest.mark.slow
def test_every_command_tells_the_truth_of_them(cli, plain, tmp_path):
    found = {}
    for name, habit in (("plain", ({}, SI)), ("odd", HABITS["all"])):
        (tmp_path / name).mkdir()
        case, out = written(tmp_path / name, *habit), tmp_path / name
        commands = {
            "run": ("run", case),
            "analyze": ("analyze", "touring", "--mass", 100, "--speeds", "1,2", "--components", case),
            "calibrate": ("calibrate", case, "--adjust", "drive:size", "--to", "speed=2.1", "--no-optimize"),
            "sweep": ("sweep", case, "--vary", "gear:mass=0:20:2"),
            "uncertainty": ("uncertainty", out / "run", "--vary", "gear:mass=normal(15, 2)", "--samples", 20),
            "compare": ("compare", out / "run", "touring", "--components", case),
        }
        for folder, words in commands.items():
            outcome = cli(*words, "--out", out / folder)
            assert outcome.status == 0, outcome.err
        assert cli("check", case).status == cli("list", case).status == cli("plot", out / "run").status == 0
        with (out / "sweep/sweep.csv").open(encoding="utf-8-sig") as file:
            speeds = [
                float(row[key]) for row in csv.DictReader(file) for key in row if key.startswith("speed")
            ]
        charts = [chart for one in ("analyze", "compare") for chart in load_result(out / one).charts]
        found[name] = [
            load_result(out / "calibrate")["drive:size"],
            *load_result(out / "analyze").get("resistance:wave", "N"),
            *speeds,
            *(y for chart in charts for series in chart.series for y in series.y if y is not None),
        ]
    assert found["odd"] == pytest.approx(found["plain"], rel=1e-3, abs=1e-6)


def test_a_subclass_may_add_an_input_first():
    class Mine(AirResistance):
        def setup(self):
            self.add_input("air:mine", 7.0)
            super().setup()

    given = {"air:head_wind": 3}
    ours = solve(Case(Craft(Paddle()), given))
    theirs = solve(Case(Craft(Paddle(), components=[Mine()]), given | {"air:mine": 5}))
    assert theirs["resistance:air"] == pytest.approx(ours["resistance:air"])


def test_a_subclass_of_the_free_form_hull_may_too():
    class Mine(FreeFormHull):
        def setup(self):
            self.add_input("first", 7.0)
            super().setup()

    assert all(finding.passed for finding in check_case(Case(Mine(Craft().hull.grid))))


@pytest.mark.parametrize("nested", [False, True])
def test_a_plain_problem_hears_its_driver(nested):
    problem = om.Problem(None if nested else Craft(Paddle()), reports=False, group_by_pre_opt_post=False)
    if nested:
        problem.model.add_subsystem("boat", Craft(Paddle()), promotes=["*"])
    problem.model.add_design_var("seat:position", lower=0.3, upper=0.7)
    problem.model.add_design_var("mass:hull", lower=18, upper=30)  # An output, until something sets it.
    problem.model.add_constraint("hull:trim", equals=0)
    problem.model.add_objective("speed", scaler=-100)
    problem.driver = om.ScipyOptimizeDriver(optimizer="SLSQP", disp=False)
    problem.setup()
    assert problem.run_driver().success
    assert problem["mass:hull"] == pytest.approx(18)
    assert problem["hull:trim"] == pytest.approx(0, abs=1e-5)
    assert problem["hull:capacity"] > 0
