"""Base classes that build an OpenMDAO component from `Variable` declarations.

Any system in a model, a user's included, may also have these methods. A study calls them on the design
that it reports, with every value of the model by name:

- `warnings(values)` yields a sentence for each way in which the design is outside the model's range;
- `faults(values)` yields a sentence for each reason why the design cannot work, which makes it infeasible;
- `exhibits(values)` yields what the result should show (see `core.exhibits`);
- `doubts(values)` yields a `ModelError` or a `Scatter` for each known error, from which likely ranges come;
- `readings(values)` yields those of its `Reading`s that may be among a model's `answers`;
- `attachments(values)` yields `Attachment`s. It is called on the starting design too;
- `starts(values)` yields (name, value) for design variables that the model can size, if the case gives no
  start;
- `stock(values)` yields (name, sizes) for design variables that can be had only in those sizes;
- `trial_results(values)` yields costly `Reading`s for a sweep, and `trial_figures(values)` their `Variable`s.
"""

import copy
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import Any, TypeAlias

import numpy as np
import openmdao.api as om

from kayak_mdo.core.dual import lift, seed
from kayak_mdo.core.openmdao_private import restore_unrecorded
from kayak_mdo.core.variable import Variable

Values: TypeAlias = Mapping[str, Any]
Vector: TypeAlias = Any
"""OpenMDAO's inputs, outputs, residuals or partials."""
_Places: TypeAlias = list[tuple[int | slice, tuple[int, ...]]]

UNUSED = "unused:"
"""Leads the name of a variable that the model has set aside, such as an output that a user replaced."""
EARLY = f"{UNUSED}early:"
"""Leads those of a copy of a component that runs early, to give its mass."""


class NoSolution(om.AnalysisError):
    """This design has no solution, for the reason in the message. An optimiser steps back from it."""

    def __init__(self, reason: str) -> None:
        super().__init__(reason)
        self.reason = reason


class Impossible(NoSolution):
    """Inputs that contradict each other. As the design that the user stated, it is bad input."""


@dataclass(frozen=True)
class ModelError:
    """These inputs may together be too high or too low by this share.

    Errors of one `source` go the same way at once. Those of different sources are independent.
    """

    inputs: tuple[str, ...]
    share: float
    source: str = ""


@dataclass(frozen=True)
class Scatter:
    """Real boats have been found from `low` to `high` times these speeds, and so `times` the other way."""

    speeds: tuple[str, ...]
    times: tuple[str, ...]
    low: float
    high: float


Doubt = ModelError
"""Its name in release 0.1."""


class Declared:
    """Declares `inputs` and `outputs` to OpenMDAO. Set them on the class, or in `__init__`."""

    inputs: Sequence[Variable] = ()
    outputs: Sequence[Variable] = ()
    add_input: Any
    add_output: Any

    def setup(self) -> None:
        for variable in self.inputs:
            self.add_input(variable.name, variable.default, units=variable.unit, desc=variable.description)
        for variable in self.outputs:
            self.add_output(variable.name, variable.default, units=variable.unit, desc=variable.description)
        self._input_places: _Places | None = None
        self._output_places: _Places | None = None

    def read(self, inputs: Vector) -> list[Any]:
        """The inputs in declared order, single values as scalars."""
        self._input_places = self._input_places or _places(self.inputs, inputs)
        flat = inputs.asarray()
        return [flat[place].reshape(shape) if shape else flat[place] for place, shape in self._input_places]

    def write(self, outputs: Vector, values: Iterable[Any]) -> None:
        """Set the outputs, in declared order."""
        self._output_places = self._output_places or _places(self.outputs, outputs)
        flat = outputs.asarray()
        for (place, shape), value in zip(self._output_places, values, strict=True):
            flat[place] = np.ravel(value) if shape else value


def _places(variables: Sequence[Variable], vector: Vector) -> _Places:
    """Where each variable lies in OpenMDAO's flat vector, and its shape.

    The vector itself is asked, since a subclass may have added variables of its own. It is asked only once,
    because a look-up by name takes longer than most of our formulas.
    """
    sizes = {name: np.size(value) for name, value in vector.items()}
    starts = dict(zip(sizes, accumulate(sizes.values(), initial=0), strict=False))
    return [
        (slice(starts[v.name], starts[v.name] + sizes[v.name]) if v.shape else starts[v.name], v.shape)
        for v in variables
    ]


class Component(Declared, om.ExplicitComponent):
    """An explicit component: `evaluate` takes the inputs, and returns the outputs, in declared order.

    The partials are exact: `evaluate` runs on dual numbers. That suits a few dozen input entries. A
    component that reads a whole hull overrides `differentiate` with derivatives of its own.
    """

    any_speeds = False
    """Whether every variable is one number, and `evaluate` also works entry by entry on arrays of them."""

    def evaluate(self, *arguments: Any, **keywords: Any) -> Sequence[Any]:
        raise NotImplementedError

    def differentiate(self, *arguments: Any, **keywords: Any) -> Sequence[Sequence[Any]]:
        """For each output, its derivative by each input."""
        return split_slopes(self.evaluate(*seed(arguments)), arguments)

    def depends_on(self, output: Variable) -> Sequence[Variable]:
        """The inputs that can move an output. Each pair left out saves time at every step of Newton's."""
        return self.inputs

    def setup_partials(self) -> None:
        for output in self.outputs:
            if names := [variable.name for variable in self.depends_on(output)]:
                self.declare_partials(output.name, names)

    def compute(self, inputs: Vector, outputs: Vector) -> None:
        self.write(outputs, self.evaluate(*self.read(inputs)))

    def compute_partials(self, inputs: Vector, partials: Vector) -> None:
        if not self.inputs:
            return
        for output, row in zip(self.outputs, self.differentiate(*self.read(inputs)), strict=True):
            declared = self.depends_on(output)
            for variable, slope in zip(self.inputs, row, strict=True):
                if declared is self.inputs or variable in declared:
                    stored = partials[output.name, variable.name]
                    stored[...] = slope.reshape(stored.shape)


def split_slopes(results: Sequence[Any], arguments: Sequence[Any]) -> list[list[Any]]:
    """The slopes of dual results, cut into one block an argument."""
    edges = list(accumulate((np.size(argument) for argument in arguments), initial=0))
    every = (lift(result, edges[-1]).slopes for result in results)
    return [[slopes[..., start:end] for start, end in pairwise(edges)] for slopes in every]


def is_built_in(system: Any) -> bool:
    """Whether a system is the package's own."""
    return type(system).__module__.startswith("kayak_mdo.")


def clone(system: Any) -> Any:
    """A deep copy of a system that is not yet set up, with all its options."""
    memo: dict[int, Any] = {}
    twin = copy.deepcopy(system, memo)
    for original in memo[id(memo)]:
        if isinstance(original, om.OptionsDictionary):
            restore_unrecorded(original, memo[id(original)])
    return twin
