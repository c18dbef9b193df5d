"""Check partial derivatives by complex step, and point at the entry that is wrong."""

import warnings
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
from openmdao.core.component import Component

from kayak_mdo.core.component import EARLY, NoSolution, is_built_in
from kayak_mdo.core.dual import Array
from kayak_mdo.core.openmdao_private import approximations, complex_step
from kayak_mdo.study.case import Case
from kayak_mdo.study.study import Study
from kayak_mdo.study.user_code import blaming_user_code

TOLERANCE = 1e-8
APPROXIMATE_TOLERANCE = 1e-3
"""For partials that are themselves approximated, and for code that cannot take a complex step."""
COLUMNS_CHECKED_SINGLY = 40
"""A larger input is checked along random directions, each of which involves every entry."""


@dataclass(frozen=True)
class Finding:
    """A component's worst partial. `error` is relative to the size of that output's partials."""

    component: str
    method: str
    error: float
    tolerance: float
    entry: str

    @property
    def passed(self) -> bool:
        return self.error <= self.tolerance


class _Probe:
    """One component of a problem that has been run, moved along one input at a time."""

    def __init__(self, component: Any) -> None:
        self.component = component
        self.implicit = not component.is_explicit()
        self.inputs, self.outputs, self.residuals = component.get_nonlinear_vectors()
        self.d_inputs, self.d_outputs, self.d_residuals = component.get_linear_vectors()
        component.run_linearize()

    def _vector(self, name: str, linear: bool = False) -> Array:
        inputs, outputs = (self.d_inputs, self.d_outputs) if linear else (self.inputs, self.outputs)
        return (inputs if name in self.inputs else outputs)[name].reshape(-1)

    def claimed(self, name: str, direction: Array) -> Array:
        component = self.component
        for vector in (self.d_inputs, self.d_outputs, self.d_residuals):
            vector.set_val(0.0)
        self._vector(name, linear=True)[:] = direction
        component.run_apply_linear("fwd")
        return self.d_residuals.asarray(copy=True).real

    def _response(self, name: str, step: Array) -> Array:
        component = self.component
        saved = [(vector, vector.asarray(copy=True)) for vector in (self.inputs, self.outputs)]
        self._vector(name)[:] += step
        try:
            (component.run_apply_nonlinear if self.implicit else component.run_solve_nonlinear)()
            return (self.residuals if self.implicit else self.outputs).asarray(copy=True)
        finally:
            for vector, values in saved:
                vector.set_val(values)

    def complex_step(self, name: str, direction: Array) -> Array:
        with complex_step(self.component), warnings.catch_warnings():
            warnings.simplefilter("error", np.exceptions.ComplexWarning)
            return self._response(name, 1e-30j * direction).imag * 1e30

    def central_difference(self, name: str, direction: Array) -> Array:
        step = 1e-6 * (np.abs(self._vector(name)).max() or 1.0)
        return (self._response(name, step * direction) - self._response(name, -step * direction)) / (2 * step)

    def nearest_difference(self, name: str, direction: Array) -> Array:
        """Optima often lie on a kink, where any slope between the two one-sided ones is right."""
        step = 1e-6 * (np.abs(self._vector(name)).max() or 1.0)
        behind, here, ahead = (self._response(name, sign * step * direction) for sign in (-1, 0, 1))
        low, high = np.sort([here - behind, ahead - here], axis=0) / step
        return np.clip(self.claimed(name, direction), low, high)

    def unset_outputs(self) -> list[str]:
        outputs, saved = self.outputs, self.outputs.asarray(copy=True)
        if self.implicit:
            return []
        outputs.set_val(np.nan)
        self.component.run_solve_nonlinear()
        unset = [name for name in outputs if np.isnan(outputs[name]).all()]
        outputs.set_val(saved)
        return unset

    def worst(self, reference: Any) -> tuple[float, str]:
        """The largest error against a reference method, and its entry in words."""
        names = {"input": list(self.inputs), "output": list(self.outputs)}
        trials = [
            (name, direction, self.claimed(name, direction), reference(name, direction))
            for name in (*names["input"], *(names["output"] if self.implicit else ()))
            for direction in _directions(self._vector(name).size)
        ]
        sizes = [self._vector(name).size for name in names["output"]]
        owner = np.repeat(np.arange(len(sizes)), sizes)

        def by_output(values: Array) -> Array:
            return np.maximum.reduceat(np.abs(values), np.cumsum([0, *sizes[:-1]]))[owner]

        # A partial that should be zero is judged against what a like change of any input does to the output.
        spans = {name: np.abs(self._vector(name)).max() or 1.0 for name, *_ in trials}
        effect = np.max([by_output(true) * spans[name] for name, _, _, true in trials], axis=0)
        level = by_output(self.outputs.asarray())

        def errors(name: str, claimed: Array, true: Array) -> Array:
            size = by_output(true) + 1e-4 * (effect + level) / spans[name] + 1e-300
            return np.nan_to_num(np.abs(claimed - true) / size, nan=np.inf)

        name, direction, claimed, true = max(trials, key=lambda trial: errors(trial[0], *trial[2:]).max())
        row = int(np.argmax(errors(name, claimed, true)))
        error = float(errors(name, claimed, true)[row])
        while np.count_nonzero(direction) > 1 and error > TOLERANCE:
            columns = np.flatnonzero(direction)
            halves = [
                direction * np.isin(np.arange(direction.size), half) for half in np.array_split(columns, 2)
            ]
            direction = max(
                halves, key=lambda half: abs(self.claimed(name, half) - reference(name, half))[row]
            )
        direction = 1.0 * (np.arange(direction.size) == np.argmax(np.abs(direction)))
        output = names["output"][owner[row]] + (
            f"[{row - sum(sizes[: owner[row]])}]" if sizes[owner[row]] > 1 else ""
        )
        by = name + (f"[{np.argmax(direction)}]" if direction.size > 1 else "")
        claimed, true = (method(name, direction)[row] + 0.0 for method in (self.claimed, reference))
        return error, f"d({output})/d({by}) is {claimed:.9g} and should be {true:.9g}"


def _directions(size: int) -> Array:
    return (
        np.eye(size) if size <= COLUMNS_CHECKED_SINGLY else np.random.default_rng(size).normal(size=(3, size))
    )


def _check(component: Any) -> Finding:
    probe, title = _Probe(component), f"{type(component).__name__} ({component.pathname})"
    if unset := probe.unset_outputs():
        return Finding(title, "running it", np.inf, TOLERANCE, f"compute never sets {', '.join(unset)}")
    methods = approximations(component)
    approximated = "fd" in methods
    tolerance = APPROXIMATE_TOLERANCE if approximated else TOLERANCE
    found = None
    try:
        error, entry = probe.worst(probe.complex_step)
        found = Finding(title, "complex step", error, tolerance, entry)
    except (TypeError, np.exceptions.ComplexWarning):
        pass
    # Our own components must take a complex step. A user's may lose it in silence, to abs() for one,
    # and partials that come from that same step would then agree with it.
    if found and (is_built_in(component) or (found.passed and "cs" not in methods)):
        return found
    error, entry = probe.worst(probe.central_difference)
    tolerance = APPROXIMATE_TOLERANCE if approximated or not found else 1e-6
    return Finding(title, "finite differences", error, tolerance, entry)


def check_case(case: Case) -> Iterator[Finding]:
    """Check every component at the case's starting design. Raises `NoSolution` if that has none."""
    study = Study(case, complex_step=True)
    study.evaluate()
    for component in _components(study):
        with blaming_user_code():
            yield _check(component)


def _components(study: Study) -> list[Any]:
    """Those that have partials, without the copies that only give a mass early."""
    sources = study.catalogue.sources
    copies = {path.rpartition(".")[0] for name, path in sources.items() if name.startswith(EARLY)}
    return [
        component
        for component in study.problem.model.system_iter(typ=Component)
        if all(len(vector) for vector in component.get_nonlinear_vectors())
        and component.pathname not in copies
    ]


def misleading_partial(study: Study) -> str:
    """A wrong partial of a user's component that misled the search for this optimum, in words, or "".

    A partial by an input that never moves may be left out, so the problem's own slopes must be wrong too.
    """
    program, theirs = (
        study.problem.driver.program,
        [one for one in _components(study) if not is_built_in(one)],
    )
    try:
        with blaming_user_code():
            if not (theirs and program) or program.slopes_hold(program.current()):
                return ""
    except NoSolution:  # The search ended for that reason, and says so.
        return ""
    for component in theirs:
        # A probe moves every input both ways, perhaps out of the component's domain. That proves nothing.
        with suppress(Exception):
            probe = _Probe(component)
            error, entry = probe.worst(probe.nearest_difference)
            if 0.01 < error < np.inf:
                return f"In {type(component).__name__}, {entry}."
    return ""
