"""Every use that the package makes of OpenMDAO's private names, each with its reason.

No other module may make one. This module is why pyproject.toml holds OpenMDAO to one minor version.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
import openmdao.api as om
from openmdao.core.driver import Driver


def restore_unrecorded(original: om.OptionsDictionary, copy: om.OptionsDictionary) -> None:
    """A deep copy of a system loses every option that was declared with `recordable=False`."""
    copy._dict.update({name: dict(entry) for name, entry in original._dict.items() if name not in copy._dict})


def feed(group: om.Group, subsystem: om.Group | om.ImplicitComponent) -> None:
    """Pass a group's outputs to the inputs of one subsystem, as its solver does before running that.

    `guess_nonlinear` has no public way to try a value. The outputs must be physical, not scaled.
    """
    with group._scaled_context_all():
        group._transfer("nonlinear", "fwd", subsystem.name)


@contextmanager
def physical(group: om.Group) -> Iterator[None]:
    """Undo `ref`, `ref0` and `res_ref`. OpenMDAO does so for a component's methods, but not for a group's."""
    _, outputs, residuals = group.get_nonlinear_vectors()
    d_outputs, d_residuals = group.get_linear_vectors()[1:]
    with group._unscaled_context(outputs=[outputs, d_outputs], residuals=[residuals, d_residuals]):
        yield


def declared_to_driver(system: om.Group) -> tuple[set[str], set[str]]:
    """During setup, the design variables and the responses that this system and those above it declare.

    `get_design_vars` and `get_responses` work only once setup is over, too late to add a component.
    """
    owner = system._problem_meta["model_ref"]()
    owners = [owner]
    for name in filter(None, system.pathname.split(".")):
        owners.append(owner := getattr(owner, name))
    variables, responses = (
        {meta["name"].rpartition(".")[2] for one in owners for meta in getattr(one, declared).values()}
        for declared in ("_design_vars", "_responses")
    )
    return variables, responses


@contextmanager
def declaring_anew(model: om.Group) -> Iterator[None]:
    """Replace a model's design variables and responses with those added in this block.

    OpenMDAO can forget none, and would hold new ones back until the whole model is set up again.
    """
    for declared in (
        model._static_design_vars,
        model._static_responses,
        model._design_vars,
        model._responses,
    ):
        declared.clear()
    yield
    model._design_vars.update(model._static_design_vars)
    model._responses.update(model._static_responses)


def approximations(component: Any) -> set[str | None]:
    """The `method` of each declared partial, which nothing public tells."""
    return {meta.get("method") for meta in component._subjacs_info.values()}


@contextmanager
def complex_step(component: Any) -> Iterator[None]:
    """Let one component take complex values. The public switch is the whole problem's."""
    component._set_complex_step_mode(True)
    try:
        yield
    finally:
        component._set_complex_step_mode(False)


def remove_recorder(driver: Driver, recorder: om.SqliteRecorder) -> None:
    """`add_recorder` has no opposite, and a study's driver runs again after its recorder has closed."""
    driver._rec_mgr._recorders.remove(recorder)


class UnsyncedRecorder(om.SqliteRecorder):
    """Each row is still committed whole, so a killed run reads. Only the wait for the disk is dropped."""

    def _initialize_database(self, comm: Any) -> None:
        super()._initialize_database(comm)
        self.connection.execute("PRAGMA synchronous = OFF")


class RememberingGroup(om.Group):
    """Runs only when its inputs have changed, for a subsystem that takes minutes. OpenMDAO always runs."""

    _solved: tuple[Any, Any] | None = None

    def _solve_nonlinear(self) -> None:
        inputs, outputs, _ = self.get_nonlinear_vectors()
        now = inputs.asarray(copy=True)
        if self._solved is None or self.under_complex_step or not np.array_equal(now, self._solved[0]):
            super()._solve_nonlinear()
            self._solved = now, outputs.asarray(copy=True)
        outputs.set_val(self._solved[1].real)


class OpenDriver(Driver):
    """A driver's private hooks, under public names. OpenMDAO's own drivers use the same ones.

    `whole` names the design variables that are rounded. `failure` is recorded with each evaluation.
    """

    title = "Driver"
    whole: frozenset[str] = frozenset()
    failure = ""

    @property
    def model(self) -> om.Group:
        return self._problem().model

    @property
    def declared(self) -> tuple[dict[str, Any], dict[str, Any], dict[str, Any]]:
        """The metadata of the design variables, the objective and the constraints, each by name."""
        return self._designvars, self._objs, self._cons

    def run_model(self) -> None:
        """Every evaluation passes through here, an inherited optimiser's too."""
        super()._run_solve_nonlinear()

    def set_scaled_design(self, x: Any) -> None:
        self._vectors["design_var"].set_data(x, driver_scaling=True)
        self._set_design_vars(driver_scaling=True)

    def scaled_totals(self) -> Any:
        """The objective's row, then the constraints'. `Problem.compute_totals` would plan the work anew."""
        return self._compute_totals([*self._objs, *self._cons], list(self._designvars), "array").copy()

    def forget_totals(self) -> None:
        self._total_jac = None

    def _run_solve_nonlinear(self) -> None:
        self.run_model()

    def _get_name(self) -> str:
        return self.title

    def _get_recorder_metadata(self, case_name: str) -> dict[str, Any]:
        outcome = {"success": int(not self.failure), "msg": self.failure}
        return super()._get_recorder_metadata(case_name) | outcome

    def _set_design_var(self, name: str, value: Any, *arguments: Any, **options: Any) -> None:
        super()._set_design_var(name, np.round(value) if name in self.whole else value, *arguments, **options)
