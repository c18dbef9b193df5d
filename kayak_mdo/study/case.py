"""The one way to state a study."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Protocol

from kayak_mdo.core.component import clone
from kayak_mdo.core.drag import DRAG_MODELS, checked_drag
from kayak_mdo.core.errors import InputError
from kayak_mdo.core.exhibits import Exhibit
from kayak_mdo.core.limits import Limit, at_least, at_most, between, equal_to
from kayak_mdo.study.objectives import WEIGHTED_SUM, Tradeoff, WeightedSum
from kayak_mdo.study.result import Result
from kayak_mdo.study.titles import quoted_in

__all__ = ["Baseline", "Case", "Comparison", "Limit", "at_least", "at_most", "between", "equal_to"]

GOALS = ("maximize", "minimize")
"""The settings that name an objective."""


@dataclass(frozen=True)
class Baseline:
    """A design to set beside the answer: `fixed` holds these inputs, and the rest is optimised.

    The case's limits hold for it too, except those named in `waive`.
    """

    name: str
    fixed: Mapping[str, Any]
    waive: Sequence[str] = ()


class Comparison(Protocol):
    """Another way to reach a design, which sets itself beside the optimum and leaves the study there."""

    def compared(self, study: Any, result: Result, driver: str) -> Iterable[Exhibit]: ...


@dataclass(frozen=True)
class Case:
    """A model, its inputs, and what to optimise. docs/guides/writing-a-case.md has examples.

    - `model`: an OpenMDAO Group or component that has not been set up. Each run works on a copy.
    - `given`: inputs by name, as numbers or as text with a unit. For a varied input this is its start.
    - `vary`: the (lower, upper) bounds of each design variable.
    - `require`: a `Limit` for each constrained output.
    - `maximize` or `minimize`: the objective. With neither, the case is evaluated as given.
    - `tradeoffs`: pairs of objectives whose Pareto fronts to trace.
    - `driver`: the optimiser, unless a run names another.
    - `sensitivities`: inputs by which to differentiate the optimum. `monotonicity`: add that table.
    - `compare`: baselines to set beside the optimum.
    - `show`: names for the summary, after the model's own choice.
    - `exhibits`: functions of the solved `Result` that yield more tables, charts and notes.
    - `title`: the heading. A value that it quotes just as the case states it, such as "25 km", follows any
      change to that value. `quotations` keeps track of those, and is not for users to set.
    """

    model: Any
    given: Mapping[str, Any] = field(default_factory=dict)
    vary: Mapping[str, tuple[Any, Any]] = field(default_factory=dict)
    require: Mapping[str, Limit] = field(default_factory=dict)
    maximize: str | None = None
    minimize: str | WeightedSum | None = None
    tradeoffs: Sequence[Tradeoff] = ()
    driver: str = "slsqp"
    sensitivities: Sequence[str] = ()
    monotonicity: bool = False
    compare: Sequence[Baseline | Comparison] = ()
    show: Sequence[str] = ()
    exhibits: Sequence[Callable[[Result], Iterable[Exhibit]]] = ()
    name: str = "case"
    title: str = ""
    quotations: tuple[str, Mapping[str, str]] = field(default=("", {}), repr=False, compare=False)

    def __post_init__(self) -> None:
        if self.maximize and self.minimize:
            raise InputError("A case can maximize or minimize, but not both.")
        if not isinstance(self.objective, str | None):
            raise InputError(f"The objective must be a variable's name, not {self.objective!r}.")
        if self.tradeoffs and not self.objective:
            for sense, name in self.tradeoffs[0].first.as_objective().items():
                object.__setattr__(self, sense, name)
        for part in ("given", "vary", "require"):
            if not isinstance(getattr(self, part), Mapping):
                raise InputError(f"A case's '{part}' must be a dict, by variable name.")
        for name, bounds in self.vary.items():
            if not isinstance(bounds, tuple | list) or len(bounds) != 2:
                raise InputError(f"The bounds of {name} must be a pair (lower, upper), not {bounds!r}.")
        for name, limit in self.require.items():
            if not isinstance(limit, Limit):
                raise InputError(
                    f"The limit on {name} must be at_least(…), at_most(…), between(…) or equal_to(…)."
                )
        self._leave_out_the_idle()
        if self.quotations[0] != self.title:
            object.__setattr__(self, "quotations", (self.title, quoted_in(self.title, self.stated())))

    def _leave_out_the_idle(self) -> None:
        """One input can switch off part of a model, as a given weight does the sizing of the skin."""
        if not hasattr(self.model, "idle_names") or isinstance(self.model, type):
            return
        idle, held = self.model.idle_names({*self.given, *self.vary})
        for part, names in (("given", idle), ("vary", {*idle, *held}), ("require", idle)):
            if any(name in names for name in getattr(self, part)):
                kept = {name: entry for name, entry in getattr(self, part).items() if name not in names}
                object.__setattr__(self, part, kept)
        if any(name in idle for name in self.show):
            object.__setattr__(self, "show", [name for name in self.show if name not in idle])

    @property
    def unstarted(self) -> list[str]:
        """The design variables that have no start, and that the model can size for itself."""
        return [
            name for name in self.vary if name in getattr(self.model, "sized", ()) and name not in self.given
        ]

    def adapted(self) -> "Case":
        """This case as its model runs it. One input may call for more design variables or limits."""
        adapt = None if isinstance(self.model, type) else getattr(self.model, "adapted", None)
        return adapt(self) if adapt else self

    def without_search(self) -> "Case":
        """This case for evaluating only: the model sizes what it can, where the case gives no value."""
        return self.but(vary={name: ends for name, ends in self.vary.items() if name not in self.unstarted})

    def stated(self) -> dict[str, Any]:
        """Each fixed input, bound and limit as it is written, under the name that `--set` gives it."""
        ranges = {**self.vary, **{name: (limit.lower, limit.upper) for name, limit in self.require.items()}}
        ends = {
            f"{name}.{end}": value
            for name, pair in ranges.items()
            for end, value in zip(("min", "max"), pair, strict=True)
        }
        return {name: value for name, value in self.given.items() if name not in self.vary} | ends

    @property
    def objective(self) -> str | None:
        return WEIGHTED_SUM if isinstance(self.minimize, WeightedSum) else self.maximize or self.minimize

    @property
    def drag(self) -> str | None:
        """The name of the model's drag model, if it has a choice of them."""
        name = getattr(self.model, "drag", None)
        return name if isinstance(name, str) and name in DRAG_MODELS else None

    def but(self, **changes: Any) -> "Case":
        """This case with some fields replaced."""
        return replace(self, **changes)

    def with_values(self, values: Mapping[str, Any]) -> "Case":
        """This case with these inputs, as `--set` gives them.

        `NAME.min` and `NAME.max` move a design variable's bound, or move or add a limit on an output. `drag`
        names the drag model, and `use` what the boat is for, which brings its limits. `maximize` or
        `minimize` names another objective.
        """
        if "use" in values and hasattr(self.model, "put_to_use"):
            others = {key: value for key, value in values.items() if key != "use"}
            return self.model.put_to_use(self, values["use"]).with_values(others)
        if senses := [key for key in values if key in GOALS]:
            others = {key: value for key, value in values.items() if key not in GOALS}
            return self._with_goal(senses[-1], values[senses[-1]]).with_values(others)
        chosen = values.get("drag")
        if isinstance(chosen, str) and (self.drag or chosen in DRAG_MODELS):
            others = {key: value for key, value in values.items() if key != "drag"}
            return self._with_drag(chosen).with_values(others)
        given, vary, require = dict(self.given), dict(self.vary), dict(self.require)
        for key, value in values.items():
            name, _, end = key.rpartition(".")
            if end not in ("min", "max") or not name:
                given[key] = value
            elif name in vary:
                vary[name] = (value, vary[name][1]) if end == "min" else (vary[name][0], value)
            else:
                limit = require.get(name, Limit())
                require[name] = Limit(value, limit.upper) if end == "min" else Limit(limit.lower, value)
        return self.but(given=given, vary=vary, require=require)

    def _with_goal(self, sense: str, name: Any) -> "Case":
        if getattr(self, sense) == name:
            return self
        # The case's own title names its own goal.
        title = f"{self.name}, for the {'greatest' if sense == 'maximize' else 'least'} {name}."
        return self.but(**dict.fromkeys(GOALS) | {sense: name}, tradeoffs=(), title=title)

    def _with_drag(self, name: str) -> "Case":
        if not self.drag:
            raise InputError(
                f"The case {self.name} has its own formulas for drag, so --drag cannot choose one."
            )
        model = clone(self.model)
        model.drag = checked_drag(name)
        return self.but(model=model)

    def holding(self, values: Mapping[str, Any]) -> "Case":
        """This case with these inputs fixed, and no longer varied."""
        vary = {name: bounds for name, bounds in self.vary.items() if name not in values}
        return self.but(given={**self.given, **values}, vary=vary)
