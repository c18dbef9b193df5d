"""Parts run one after another on plain values, outside a model, at one speed or at many.

A curve needs the same components at dozens of speeds, where OpenMDAO's transfers and checks would cost more
than the formulas do. Our own components are called directly. A user's runs in a problem of its own.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import openmdao.api as om
from openmdao.utils.units import unit_conversion

from kayak_mdo.core.component import Component, Declared, Values, clone, is_built_in
from kayak_mdo.core.dual import Array, Number, lift, seed_elementwise
from kayak_mdo.core.fluids import SPEED
from kayak_mdo.core.variable import Variable
from kayak_mdo.craft.wiring.parts import Part, downstream, in_order


class _OwnProblem:
    """Any OpenMDAO system, behind the methods of a `Component` and in the units of the model."""

    any_speeds = False

    def __init__(self, part: Part, units: Mapping[str, str | None]) -> None:
        self.problem = om.Problem(reports=False)
        self.problem.model.add_subsystem("own", clone(part.system), promotes=["*"])
        self.problem.setup(force_alloc_complex=True)
        self.problem.final_setup()
        every = self.problem.model.get_io_metadata(metadata_keys=["desc"]).values()
        self._descriptions = {meta["prom_name"]: meta["desc"] for meta in every}
        self._own_units = part.units
        self.inputs, self.outputs = (
            [self._declare(own, units[name]) for own, name in side.items()]
            for side in (part.inputs, part.outputs)
        )

    def _declare(self, name: str, unit: str | None) -> Variable:
        value = self._get(name, unit)
        return Variable(name, unit, self._descriptions[name], value)

    def _get(self, name: str, unit: str | None) -> Any:
        value = self.problem.get_val(name, unit if self._own_units[name] else None).copy()
        return value if value.size > 1 else value.ravel()[0]

    def _per_own_unit(self, variable: Variable) -> float:
        own = self._own_units[variable.name]
        return float(unit_conversion(own, variable.unit)[0]) if own and variable.unit else 1.0

    def evaluate(self, *arguments: Number) -> Sequence[Number]:
        self.problem.set_complex_step_mode(any(map(np.iscomplexobj, arguments)))
        for variable, value in zip(self.inputs, arguments, strict=True):
            self.problem.set_val(
                variable.name, value, variable.unit if self._own_units[variable.name] else None
            )
        self.problem.model.run_solve_nonlinear()
        return [self._get(variable.name, variable.unit) for variable in self.outputs]

    def differentiate(self, *arguments: Number) -> Sequence[Sequence[Array]]:
        self.evaluate(*arguments)
        totals = self.problem.compute_totals(
            *([v.name for v in side] for side in (self.outputs, self.inputs))
        )
        return [
            [totals[of.name, by.name] * self._per_own_unit(of) / self._per_own_unit(by) for by in self.inputs]
            for of in self.outputs
        ]


class _Step:
    """One part. `moving` has the names whose values have a first axis, with an entry for each speed."""

    def __init__(self, part: Part, units: Mapping[str, str | None], moving: set[str]) -> None:
        direct = is_built_in(part.system) and isinstance(part.system, Component)
        self.system: Any = part.system if direct else _OwnProblem(part, units)
        self.reads, self.writes, self.moving = [*part.inputs.values()], [*part.outputs.values()], moving

    def _each_speed(self, values: Values) -> Iterator[list[Number]]:
        for index in range(len(values[SPEED.name])):
            yield [values[name][index] if name in self.moving else values[name] for name in self.reads]

    def run(self, values: Values) -> dict[str, Any]:
        if self.moving.isdisjoint(self.reads):
            found = self.system.evaluate(*(values[name] for name in self.reads))
        elif self.system.any_speeds:
            found = self.system.evaluate(*(values[name] for name in self.reads))
            found = [output + np.zeros(len(values[SPEED.name])) for output in found]
        else:
            rows = [self.system.evaluate(*arguments) for arguments in self._each_speed(values)]
            found = map(np.array, zip(*rows, strict=True))
        return dict(zip(self.writes, found, strict=True))

    def partials(self, values: Values) -> list[list[Array]]:
        """For each output and each input, speeds × the output's entries × the input's."""
        count = len(values[SPEED.name])
        if self.system.any_speeds:
            duals = seed_elementwise([values[name] + np.zeros(count) for name in self.reads])
            found = (lift(output + np.zeros(count), len(duals)) for output in self.system.evaluate(*duals))
            return [list(output.slopes.T[:, :, None, None]) for output in found]
        by_speed = [self.system.differentiate(*arguments) for arguments in self._each_speed(values)]
        return [
            [
                np.reshape([blocks[row][column] for blocks in by_speed], (count, np.size(of.default), -1))
                for column in range(len(self.reads))
            ]
            for row, of in enumerate(self.system.outputs)
        ]


class Steps:
    """`inputs` declares what the parts read and none of them writes, but for the speed.

    `known` declares values that the caller has. Every other name is in our own unit, or else in the user's.
    """

    def __init__(self, parts: Sequence[Part], known: Mapping[str, Variable] | None = None) -> None:
        self.parts, known = in_order(parts), known or {}
        ours_first = sorted(self.parts, key=lambda part: not isinstance(part.system, Declared))
        units = {name: variable.unit for name, variable in known.items()} | {SPEED.name: SPEED.unit}
        for part in ours_first:
            for own, name in (part.inputs | part.outputs).items():
                units.setdefault(name, part.units[own])
        self.written = [name for part in parts for name in part.writes]
        fast = downstream(self.parts, [SPEED.name])
        moving = {SPEED.name, *(name for part in fast for name in part.outputs.values())}
        steps = {part: _Step(part, units, moving) for part in self.parts}
        self._at_rest = [steps[part] for part in self.parts if part not in fast]
        self._under_way = [steps[part] for part in self.parts if part in fast]
        self.inputs: dict[str, Variable] = {}
        self.outputs: dict[str, Variable] = {}
        for step in map(steps.__getitem__, ours_first):
            self.outputs |= {n: v.but(name=n) for n, v in zip(step.writes, step.system.outputs, strict=True)}
            for name, variable in zip(step.reads, step.system.inputs, strict=True):
                if name not in (*self.written, SPEED.name):
                    self.inputs.setdefault(name, variable.but(name=name))

    def at_rest(self, values: Values) -> dict[str, Any]:
        """The inputs, from `values` or their defaults, and all that follows from them without a speed."""
        found = {name: values.get(name, variable.default) for name, variable in self.inputs.items()}
        for step in self._at_rest:
            found |= step.run(found)
        return found

    def under_way(self, at_rest: Values, speeds: Any) -> dict[str, Any]:
        """Every value. Those that follow from the speed have a first axis, with an entry for each."""
        found = {**at_rest, SPEED.name: np.asarray(speeds)}
        for step in self._under_way:
            found |= step.run(found)
        return found

    def gradient(self, under_way: Values, of: str) -> dict[str, Array]:
        """One number's derivatives by what the parts under way read, each as speeds × its entries."""
        by = {of: np.ones((len(under_way[SPEED.name]), 1))}
        for step in reversed(self._under_way):
            for output, blocks in zip(step.writes, step.partials(under_way), strict=True):
                for name, block in zip(step.reads, blocks, strict=True) if output in by else ():
                    by[name] = by.get(name, 0.0) + np.einsum("so,soi->si", by[output], block)
        return by
