"""A case as an OpenMDAO problem that is built once and can be evaluated or optimised many times."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import numpy as np
import openmdao.api as om

from kayak_mdo.core.component import NoSolution, Vector, clone
from kayak_mdo.core.dual import Array
from kayak_mdo.core.errors import InputError
from kayak_mdo.core.openmdao_private import UnsyncedRecorder, declaring_anew, remove_recorder
from kayak_mdo.core.units import show
from kayak_mdo.core.variable import Variable
from kayak_mdo.study.case import Case
from kayak_mdo.study.catalogue import Catalogue, ModelValues
from kayak_mdo.study.drivers import make_driver
from kayak_mdo.study.drivers.base import plain_failure
from kayak_mdo.study.objectives import WeightedSum
from kayak_mdo.study.recorder_version import record_version
from kayak_mdo.study.titles import restated, retitled
from kayak_mdo.study.user_code import blaming_user_code
from kayak_mdo.study.weighting import Echo, Weighting


class Study:
    """Checks a case against its model, and holds the problem.

    `start` has every input's checked value. `bounds` and `limits` have a (lower, upper) pair for each design
    variable and constraint, in declared units, with infinity for an open end. A variable whose bounds are
    equal is held there, and is no design variable. `scales` has the size against which each limit is judged.
    """

    def __init__(self, case: Case, *, complex_step: bool = False) -> None:
        case = case.adapted()
        self.case, self._complex_step = case, complex_step
        self.driver: str | None = None
        self._reviewers: dict[str, list[tuple[Any, ModelValues]]] = {}
        self._build()
        if isinstance(case.minimize, WeightedSum):
            weights = case.minimize.weights
            self._build(Weighting([self.single(name) for name in weights], list(weights.values())))
        elif case.objective and case.objective in case.require:
            self._build(Echo(self.single(case.objective), self._constraint(case.objective)))
        catalogue = self.catalogue
        given = {name: catalogue.input(name).parse(value) for name, value in case.given.items()}
        bounds = {name: _range(catalogue.input(name), *pair) for name, pair in case.vary.items()}
        self.bounds = {name: (low, high) for name, (low, high) in bounds.items() if np.any(low < high)}
        self.limits = {
            name: _range(
                catalogue[name].but(valid=(-np.inf, np.inf), integer=False), limit.lower, limit.upper
            )
            for name, limit in case.require.items()
            if not limit.settles or limit.settles in self.bounds
        }
        self.scales = {
            name: max((np.abs(end).max() for end in ends if np.isfinite(end).all()), default=0.0) or 1.0
            for name, ends in self.limits.items()
        }
        self._check_names()
        self.start = {name: variable.default for name, variable in catalogue.inputs.items()} | given
        for name in bounds.keys() - (given.keys() & self.bounds.keys()):
            self.start[name] = np.clip(self.start[name], *bounds[name])
        self.set(self.start)
        if unstarted := self.bounds.keys() & case.unstarted:
            self._size_start(unstarted)

    def _size_start(self, names: Collection[str]) -> None:
        with suppress(NoSolution):  # The run will say why.
            self.evaluate()
            self.start |= self.sized_values(names)
        self.set(self.start)

    def sized_values(self, names: Collection[str]) -> dict[str, Any]:
        """Those of these design variables that the model can size, sized for the evaluated design."""
        if not any(name in getattr(self.case.model, "sized", ()) for name in names):
            return {}
        return {
            name: np.clip(size, *self.bounds[name]) for name, size in self.review("starts") if name in names
        }

    def _build(self, *after: Any) -> None:
        model = self.case.model
        if not isinstance(model, om.Group | om.ExplicitComponent | om.ImplicitComponent):
            raise InputError(f"A case's model must be an OpenMDAO Group or component, not {model!r}.")
        self.problem = om.Problem(reports=False, group_by_pre_opt_post=False)
        with blaming_user_code():
            if isinstance(model, om.Group) and not after:
                self.problem.model = clone(model)
            else:
                for name, system in zip(("model", "objective"), (clone(model), *after), strict=False):
                    self.problem.model.add_subsystem(name, system, promotes=["*"])
            for variable in (v for system in after for v in system.inputs if v.name in self.catalogue.inputs):
                self.problem.model.set_input_defaults(variable.name, variable.default, units=variable.unit)
            self.problem.model_options["*"] = _model_options(self.case)
            self._set_up()
        self.catalogue: Catalogue = Catalogue(self.problem)

    def _set_up(self) -> None:
        try:
            self.problem.setup(force_alloc_complex=self._complex_step)
            self.problem.final_setup()
        except RuntimeError as error:
            # OpenMDAO reports wiring mistakes this way, often over many lines.
            lines = [line.strip() for line in str(error).splitlines() if line.strip()]
            raise InputError(f"The model cannot be set up. {' '.join(lines[:4])}") from error

    def _check_names(self) -> None:
        case = self.case
        goals = [goal.name for tradeoff in case.tradeoffs for goal in (tradeoff.first, tradeoff.second)]
        for name in filter(None, [case.objective, *goals]):
            self.single(name)
        for name in case.show:
            self.catalogue[name]
        for name in case.sensitivities:
            if name in case.vary or self.catalogue.input(name).shape:
                raise InputError(
                    f"A sensitivity needs a single input that is not varied, which {name} is not."
                )

    def single(self, name: str) -> Variable:
        """The declaration of a variable that must be one number."""
        if self.catalogue[name].shape:
            raise InputError(f"{name} is an array, and an objective must be a single number.")
        return self.catalogue[name]

    @property
    def values(self) -> Mapping[str, Any]:
        """A live view of every variable by name."""
        return ModelValues(self.problem, self.catalogue)

    @property
    def outputs(self) -> Vector:
        """OpenMDAO's vector of them, by the paths in `catalogue.sources`."""
        return self.problem.model.get_nonlinear_vectors()[1]

    @property
    def design(self) -> dict[str, Any]:
        """The design variables' current values."""
        values = self.values
        return {name: values[name] for name in self.bounds}

    @property
    def whole(self) -> list[str]:
        """The design variables that take whole numbers."""
        return [name for name in self.bounds if self.catalogue[name].integer]

    def title(self, inputs: Mapping[str, Any] | None = None) -> str:
        """The case's title, true to the start, the bounds and the limits, or to these values of them."""
        ends = {
            f"{name}.{end}": value
            for name, pair in (self.bounds | self.limits).items()
            for end, value in zip(("min", "max"), pair, strict=True)
        }
        now, stated = {**self.start, **ends, **(inputs or {})}, self.case.stated()
        changes: dict[str, str] = {}
        for key, quoted in self.case.quotations[1].items():
            name = key.removesuffix(".min").removesuffix(".max")
            # A variable that is held has no bounds left.
            value = now.get(key, now.get(name))
            if value is not None and np.isfinite(value).all():
                words = restated(quoted, stated.get(key), self.catalogue[name], np.ravel(value))
                changes |= {quoted: words} if words != quoted else {}
        return retitled(self.case.title, changes)

    def set(self, values: Mapping[str, Any]) -> None:
        """Set inputs to numbers in their declared units, with no check."""
        for name, value in values.items():
            self.outputs[self.catalogue.sources[name]] = value

    def evaluate(self, values: Mapping[str, Any] | None = None) -> None:
        """Run the model, after setting these inputs. Raises `NoSolution` with the reason if there is none."""
        self.set(values or {})
        outputs = self.outputs.asarray()
        outputs[~np.isfinite(outputs)] = 1.0  # A failed design must not leave a solver a bad first guess.
        try:
            with blaming_user_code(), np.errstate(all="ignore"):
                self.problem.model.run_solve_nonlinear()
        except om.AnalysisError as error:
            raise plain_failure(error) from None
        if not np.isfinite(outputs).all():
            broken = next(name for name, value in self.values.items() if not np.isfinite(value).all())
            raise NoSolution(f"{broken} is not a number for this design.")

    def totals(self, of: Sequence[str], by: Sequence[str]) -> dict[tuple[str, str], Array]:
        """Total derivatives at the evaluated design, in declared units."""
        with blaming_user_code():
            return self.problem.compute_totals(list(dict.fromkeys(of)), list(by))

    def review(self, hook: str) -> list[Any]:
        """What the model's systems say of the current design through one of their optional methods."""
        if hook not in self._reviewers:
            self._reviewers[hook] = [
                (getattr(system, hook), ModelValues(self.problem, self.catalogue, system))
                for system in self.problem.model.system_iter(include_self=True)
                if callable(getattr(system, hook, None))
            ]
        with blaming_user_code():
            return [item for method, values in self._reviewers[hook] for item in method(values) or ()]

    def prepare(self, name: str) -> None:
        """Declare the scaled optimisation problem to a driver. The model must be evaluated, for the scale.

        A driver that cannot choose whole numbers is not given those variables.
        """
        driver = make_driver(name)
        driver.whole = frozenset(self.whole if driver.chooses_whole_numbers else ())
        with declaring_anew(self.problem.model):
            self._declare(driver.whole)
        self.problem.driver, self.driver = driver, name
        self.problem.final_setup()

    def _declare(self, whole: frozenset[str]) -> None:
        values, model = dict(self.values), self.problem.model
        for variable, (lower, upper) in self.bounds.items():
            if variable in whole or variable not in self.whole:
                scaling = {"ref0": lower, "ref": np.where(upper > lower, upper, lower + 1.0)[()]}
                if not np.isfinite(upper - lower).all():
                    scaling = {"ref": np.abs(values[variable]).max() or 1.0}
                model.add_design_var(variable, **_flat(lower=lower, upper=upper, **scaling))
        objective = str(self.case.objective)
        for variable in self.limits:
            model.add_constraint(
                self._constraint(variable), **self._ends(variable), ref=self.scales[variable]
            )
        # A normalised sum is of order one already, and may well start near zero.
        normalised = isinstance(self.case.minimize, WeightedSum) and self.case.minimize.normalize
        size = max(abs(values[objective]), 1.0 if normalised else 0.0) or 1.0
        model.add_objective(objective, ref=-size if self.case.maximize else size)

    def _ends(self, name: str) -> dict[str, Any]:
        lower, upper = self.limits[name]
        return _flat(equals=lower) if np.all(lower == upper) else _flat(lower=lower, upper=upper)

    def _constraint(self, name: str) -> str:
        return f"{name}:limit" if name == self.case.objective else name

    def move_limit(self, name: str, lower: float, upper: float) -> None:
        """Change a limit, keeping its scale and which of its ends are open."""
        self.limits[name] = lower, upper
        if self.driver:
            self.problem.model.set_constraint_options(self._constraint(name), **self._ends(name))

    def optimize(self) -> None:
        """Run the driver from the current design, after `prepare`."""
        with blaming_user_code(), np.errstate(all="ignore"):
            self.problem.run_driver()

    @contextmanager
    def recording(self, path: Path | None) -> Iterator[None]:
        """Record the driver's evaluations in a file, which stays readable however the run ends."""
        if path is None:
            yield
            return
        driver, outputs = self.problem.driver, self.catalogue.outputs
        single = [name for name, variable in outputs.items() if not (variable.internal or variable.shape)]
        driver.recording_options["includes"] = [
            *single,
            *(name for name in self.case.show if name in outputs),
        ]
        driver.recording_options["record_inputs"] = False
        recorder = UnsyncedRecorder(str(path.resolve()), record_viewer_data=False)
        driver.add_recorder(recorder)
        self.problem.final_setup()  # This starts the recorder, also where no driver is run.
        record_version(recorder.connection)
        try:
            yield
        finally:
            recorder.shutdown()
            remove_recorder(driver, recorder)


def with_own_values(case: Case, names: Collection[str]) -> Case:
    """The case with each overridable output among these names given, at the value that the model finds."""
    if not (names := [name for name in names if name not in case.given]):
        return case
    study = Study(case)
    outputs = study.catalogue.outputs
    if not (names := [name for name in names if name in outputs and outputs[name].overridable]):
        return case
    with suppress(NoSolution):  # What comes before the failure is known, and the run will say the rest.
        study.evaluate()
    return case.with_values({name: study.values[name] for name in names})


def _model_options(case: Case) -> dict[str, frozenset[str]]:
    """What a model may want to know of its case: the names that the case sets, and those that it needs."""
    goals = [goal.name for tradeoff in case.tradeoffs for goal in (tradeoff.first, tradeoff.second)]
    sought = case.minimize.weights if isinstance(case.minimize, WeightedSum) else [case.objective or ""]
    wanted = frozenset([*case.require, *case.show, *goals, *sought])
    return {"given": frozenset([*case.given, *case.vary]), "wanted": wanted}


def _range(variable: Variable, lower: Any, upper: Any) -> tuple[Any, Any]:
    low = -np.inf if lower is None else variable.parse(lower)
    high = np.inf if upper is None else variable.parse(upper)
    if np.any(low > high):
        ends = ", is above its upper one, ".join(show(np.max(end), variable.unit) for end in (low, high))
        raise InputError(f"The bounds of {variable.name} are reversed: its lower one, {ends}.")
    return low, high


def _flat(**ends: Any) -> dict[str, Any]:
    """Arguments for OpenMDAO, which wants arrays flat and open ends left out."""
    return {
        key: np.ravel(end) if np.ndim(end) else end for key, end in ends.items() if np.isfinite(end).any()
    }
