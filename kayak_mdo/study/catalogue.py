"""The variables of a model that is set up, by the names that a user gives them."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from openmdao.utils.units import convert_units

from kayak_mdo.core.component import UNUSED
from kayak_mdo.core.errors import InputError, suggestion
from kayak_mdo.core.variable import Variable


class Catalogue:
    """Our own components bring their declarations. For any other, OpenMDAO's unit and description serve.

    A value is in the unit of the output that gives it. `our_units` has the package's own unit for each name
    that a user's component gives in another.
    """

    def __init__(self, problem: Any) -> None:
        self.inputs: dict[str, Variable] = {}
        self.outputs: dict[str, Variable] = {}
        self.sources: dict[str, str] = {}
        self.our_units: dict[str, str] = {}
        model = problem.model
        systems = {system.pathname: system for system in model.system_iter()}
        declarations: dict[str, list[Variable]] = {}
        for side in ("output", "input"):
            for path, meta in model.get_io_metadata(
                side, ["units", "desc", "tags"], return_rel_names=False
            ).items():
                name, (owner, _, own_name) = meta["prom_name"], path.rpartition(".")
                if owner == "_auto_ivc" or meta["discrete"]:
                    continue
                self.sources[name] = source = model.get_source(path)
                declared = [v for v in _declared(systems[owner], side) if v.name == own_name]
                declarations.setdefault(name, []).extend(declared)
                if name in self.inputs or name in self.outputs:
                    continue
                variable = Variable(name, meta["units"], meta["desc"])
                if source.startswith("_auto_ivc.") or "openmdao:indep_var" in meta["tags"]:
                    self.inputs[name] = variable
                elif side == "output":
                    self.outputs[name] = variable
        sources = model.get_io_metadata("output", ["units"], return_rel_names=False)
        for variables in (self.inputs, self.outputs):
            for name, plain in variables.items():
                variable = next(iter(declarations[name]), plain)
                unit = sources[self.sources[name]]["units"]
                ours = next(iter(declarations[name] or declarations.get(UNUSED + name, [])), plain).unit
                if ours and unit and ours != unit:
                    self.our_units[name] = ours
                hidden = variable.internal or name.startswith(UNUSED)
                default = _value(problem.get_val(self.sources[name]), variable)
                variables[name] = variable.but(name=name, unit=unit, default=default, internal=hidden)
        for name, unit in list(self.our_units.items()):  # Copies that were set aside, such as an early mass.
            copies = (key for key in self.outputs if key.startswith(UNUSED) and key.endswith(f":{name}"))
            self.our_units |= dict.fromkeys(copies, unit)

    def __getitem__(self, name: str) -> Variable:
        variables = self.inputs | self.outputs
        if name not in variables:
            hint = suggestion(name, self.shown())
            if name.startswith("paddler2:") and "paddler2:mass" not in variables:
                hint = " It has no second paddler. Where the case has that option, set crew=2."
            elif name == "crew":
                hint = " This case has no such option, and seats one person."
            raise InputError(f"The model has no variable '{name}'.{hint}")
        return variables[name]

    def shown(self) -> dict[str, Variable]:
        """The variables that belong in a result."""
        return {
            name: variable for name, variable in (self.inputs | self.outputs).items() if not variable.internal
        }

    def input(self, name: str) -> Variable:
        if name not in self.inputs:
            self[name]
            raise InputError(
                f"'{name}' is computed by the model, so it cannot be set or varied. It can be limited."
            )
        return self.inputs[name]


def _declared(system: Any, side: str) -> list[Variable]:
    variables = getattr(system, f"{side}s", ())
    return [v for v in variables if isinstance(v, Variable)] if isinstance(variables, list | tuple) else []


def _value(array: Any, variable: Variable) -> Any:
    """A copy of a value, as a float unless it is an array."""
    return np.array(array.real) if variable.shape or array.size != 1 else float(array.real.item())


def _is_ours(system: Any) -> bool:
    """A user's subclass counts too, since it inherits methods that expect the package's units."""
    return any(kind.__module__.startswith("kayak_mdo.") for kind in type(system).__mro__)


class ModelValues(Mapping[str, Any]):
    """The model's current values by name. With a system, that system's own names come first.

    One of the package's own systems gets every value in the package's unit.
    """

    def __init__(self, problem: Any, catalogue: Catalogue, system: Any = None) -> None:
        self._outputs, self._catalogue = problem.model.get_nonlinear_vectors()[1], catalogue
        self._wanted_units = catalogue.our_units if system is not None and _is_ours(system) else {}
        self._variables = catalogue.inputs | catalogue.outputs
        self._names: dict[str, str] = {}
        if system is not None:
            by_source = {
                source: name for name, source in catalogue.sources.items() if name in self._variables
            }
            for path, meta in system.get_io_metadata(metadata_keys=[], return_rel_names=False).items():
                if not meta["discrete"] and not path.startswith("_auto_ivc."):
                    self._names[meta["prom_name"]] = by_source[problem.model.get_source(path)]

    def __getitem__(self, name: str) -> Any:
        name = self._names.get(name, name)
        variable = self._variables[name]
        value = _value(self._outputs[self._catalogue.sources[name]], variable)
        wanted = self._wanted_units.get(name)
        return convert_units(value, variable.unit, wanted) if wanted else value

    def __iter__(self) -> Iterator[str]:
        return iter(self._variables)

    def __len__(self) -> int:
        return len(self._variables)
