"""Look at a solved design with a few inputs changed, without building its model again."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

import openmdao.api as om

from kayak_mdo.study.catalogue import Catalogue, ModelValues
from kayak_mdo.study.drivers.base import plain_failure
from kayak_mdo.study.result import Result

_before_each: ContextVar[Callable[[], None]] = ContextVar("before_each_trial", default=lambda: None)


@contextmanager
def before_each_trial(check: Callable[[], None]) -> Iterator[None]:
    """Call `check` ahead of every trial within, so that it can end a long table by `KeyboardInterrupt`."""
    token = _before_each.set(check)
    try:
        yield
    finally:
        _before_each.reset(token)


@contextmanager
def trials(result: Result) -> Iterator[Callable[[Mapping[str, Any]], Mapping[str, Any]]]:
    """A function that sets inputs, in declared units, and gives a live view of every value of the model.

    It raises `NoSolution` if there is none. The model is put back afterwards. This needs the result's live
    `problem`, so it suits a case's `exhibits`.
    """
    model, catalogue = result.problem.model, Catalogue(result.problem)
    saved = [(vector, vector.asarray(copy=True)) for vector in model.get_nonlinear_vectors()]
    values = ModelValues(result.problem, catalogue)

    def restore() -> None:
        for vector, numbers in saved:
            vector.set_val(numbers)

    def values_with(inputs: Mapping[str, Any]) -> Mapping[str, Any]:
        _before_each.get()()
        restore()
        for name, value in inputs.items():
            model.get_nonlinear_vectors()[1][catalogue.sources[catalogue.input(name).name]] = value
        try:
            model.run_solve_nonlinear()
        except om.AnalysisError as error:
            raise plain_failure(error) from None
        return values

    try:
        yield values_with
    finally:
        restore()


@contextmanager
def trying(result: Result, inputs: Mapping[str, Any]) -> Iterator[Mapping[str, Any]]:
    """Every value of the model with these inputs: one of `trials`."""
    with trials(result) as values_with:
        yield values_with(inputs)
