"""Evaluate or optimise a case at each of many designs."""

import math
from collections.abc import Generator, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from kayak_mdo.core.component import NoSolution
from kayak_mdo.core.errors import InputError
from kayak_mdo.core.exhibits import Note, Reading
from kayak_mdo.core.variable import Variable
from kayak_mdo.study.case import Case
from kayak_mdo.study.drivers import make_driver
from kayak_mdo.study.methods.multistart import prepare_at_start
from kayak_mdo.study.optimum import optimum
from kayak_mdo.study.parallel.executor import Executor
from kayak_mdo.study.study import Study
from kayak_mdo.study.sweeps.designs import Designs, check_count, unlimited
from kayak_mdo.study.verdict import allowance

MOST_OPTIMISATIONS = 100_000
_ENDS = ("min", "max")


@dataclass
class Row:
    """What became of one design. `status` is a result's. Only an answer has `values`, one an output."""

    index: int
    status: str
    reason: str = ""
    values: Sequence[float] = ()
    broken: Sequence[str] = field(default_factory=list)
    warnings: Sequence[str] = field(default_factory=list)

    @property
    def solved(self) -> bool:
        return self.status in ("optimal", "evaluated")


def _split(name: str) -> tuple[str, str]:
    """A variable's name, and "min" or "max" if it is an end of its bounds or limit that is meant."""
    stem, _, end = name.rpartition(".")
    return (stem, end) if stem and end in _ENDS else (name, "")


def sweepable(study: Study, name: str) -> Variable:
    """The declaration of anything that `--set` could give one number. An array takes it in every entry."""
    stem, end = _split(name)
    variable = study.catalogue[stem]
    if end and stem not in study.case.vary:
        variable = unlimited(variable)
    elif not variable.overridable:
        study.catalogue.input(stem)
    return variable.but(name=name, default=1.0)


def sweepable_names(study: Study) -> list[str]:
    shown = study.catalogue.shown()
    names = [
        name for name, variable in shown.items() if name in study.catalogue.inputs or variable.overridable
    ]
    return [*names, *(f"{name}.{end}" for name in (*study.case.vary, *study.case.require) for end in _ENDS)]


class Sweep:
    """A case, checked against the designs to run it at. With a `driver`, each design is optimised.

    `inputs` declares what the designs set, and `outputs` the numbers in a row. `study` has their limits.

    A model's trials cost many times an evaluation. They are run if `wanted` names one of their figures, or if
    the case has no objective and nothing else is wanted. `trial_figures` names those outputs.
    """

    def __init__(
        self, base: Study, designs: Designs, driver: str | None = None, wanted: Sequence[str] = ()
    ) -> None:
        self.designs, self.driver = designs, driver
        self.inputs = {name: sweepable(base, name) for name in designs.names}
        held, ends = {}, {}
        for name, variable in self.inputs.items():
            usable = [level for level in np.unique(designs.levels(name)) if _is_usable(variable, level)]
            stem, end = _split(name)
            if end and stem in base.case.vary and (not driver or stem in self.inputs):
                raise InputError(f"{name} is a bound, which matters only while --optimize varies {stem}.")
            if not usable:
                raise InputError(f"No design has a usable {name}. {_fault(variable, designs[0][name])}")
            if end:
                ends[name] = usable[0 if end == "min" else -1]
            else:
                held[name] = usable[len(usable) // 2]
        # Scales come from this one study, so they are the same for every design and on every worker.
        case = base.case.with_values(ends).holding(held)
        self.study = study = Study(case if driver else case.without_search())
        if driver:
            make_driver(driver)
            check_count(len(designs), MOST_OPTIMISATIONS, "optimisations")
            if not (study.case.objective and study.bounds):
                lacks = "no design variable left to vary" if study.case.objective else "no objective"
                raise InputError(f"There is nothing to optimise: the case has {lacks}.")
        reported = _reported(study, list(study.bounds) if driver else [], self.inputs)
        self.outputs = {entry.name: entry for variable in reported for entry in _entries(variable)}
        figures = {variable.name: variable for variable in study.review("trial_figures")}
        with_trials = figures.keys() & wanted if wanted else not study.case.objective
        self.trial_figures = list(figures) if with_trials else []
        self.outputs |= {name: figures[name] for name in self.trial_figures}
        self._task = _Task(
            list(self.inputs.values()), [variable.name for variable in reported], self.trial_figures, driver
        )

    @property
    def case(self) -> Case:
        return self.study.case

    @property
    def title(self) -> str:
        """The case's title, in which a value that is swept becomes its range."""
        levels = {name: np.asarray(self.designs.levels(name)) for name in self.inputs}
        return self.study.title({name: values[np.isfinite(values)] for name, values in levels.items()})

    def rows(self, executor: Executor, indices: Iterable[int] | None = None) -> Generator[Row, None, None]:
        """The rows of these designs, or of all, as they finish."""
        chosen = range(len(self.designs)) if indices is None else indices
        items = ((index, self.designs[index]) for index in chosen)
        for _, row in executor.map(self._task, self.case, items, _lost):
            yield row


def _reported(study: Study, free: Sequence[str], swept: Mapping[str, Variable]) -> list[Variable]:
    """The most telling first. An array is left out unless the case varies, limits or shows it."""
    case, shown = study.case, study.catalogue.shown()
    asked = [*filter(None, [case.objective]), *free, *case.show, *study.limits]
    others = [*getattr(case.model, "highlights", ()), *study.catalogue.outputs]
    names = [*asked, *(name for name in others if name in shown and not shown[name].shape)]
    return [study.catalogue[name] for name in dict.fromkeys(names) if name not in swept]


def _entries(variable: Variable) -> list[Variable]:
    if not variable.shape:
        return [variable]
    size = math.prod(variable.shape)
    return [replace(variable, name=f"{variable.name}[{index}]", default=1.0) for index in range(size)]


def _is_usable(variable: Variable, value: float) -> bool:
    return variable.valid[0] <= value <= variable.valid[1] and not (variable.integer and value % 1)


def _fault(variable: Variable, value: float) -> str:
    if math.isnan(value):
        return f"{variable.name} has no value."
    try:
        variable.parse(value)
    except InputError as error:
        return str(error)
    return ""


def _lost(item: tuple[int, Any]) -> Row:
    return Row(item[0], "failed", "This design ended every worker process that tried it.")


@dataclass(frozen=True)
class _Task:
    inputs: Sequence[Variable]
    outputs: Sequence[str]
    trial_figures: Sequence[str]
    driver: str | None

    def __call__(self, study: Study, item: tuple[int, Mapping[str, float]]) -> Row:
        index, design = item
        for variable in self.inputs:
            if not _is_usable(variable, design[variable.name]):
                return Row(index, "failed", _fault(variable, design[variable.name]))
        try:
            inputs = _move_ends(study, design)
            if self.driver:
                return self._optimise(study, index, inputs, self.driver, moved=len(inputs) < len(design))
            study.evaluate(inputs)
            return self._read(study, index)
        except NoSolution as error:
            return Row(index, "failed", error.reason)
        except InputError as error:
            return Row(index, "failed", str(error))
        except Exception as error:
            # An odd corner of one model must not cost the other thousands of designs.
            return Row(index, "failed", f"{type(error).__name__}: {error}")

    def _optimise(
        self, study: Study, index: int, inputs: Mapping[str, float], driver: str, moved: bool
    ) -> Row:
        if not moved:
            prepare_at_start(study, driver)
        shared = study.driver
        try:
            study.set(inputs)
            result = optimum(study, driver, attachments=False)
        finally:
            # A problem that was scaled for this design must not serve the next.
            study.driver = shared
        if not result.solved:
            broken = [name for name, entry in result.constraints.items() if entry["violated"]]
            return Row(index, result.status, result.message, broken=broken)
        return self._with_trials(
            study, Row(index, result.status, "", self._numbers(study), [], result.warnings)
        )

    def _read(self, study: Study, index: int) -> Row:
        """As `verdict.judge` would, without the cost of a whole `Result`."""
        if faults := study.review("faults"):
            return Row(index, "infeasible", " ".join(dict.fromkeys(faults)))
        values, broken = study.values, []
        for name, (lower, upper) in study.limits.items():
            value, slack = values[name], allowance(study, name)
            outside = (value < lower - slack) | (value > upper + slack)
            if outside is True or (outside is not False and outside.any()):
                broken.append(name)
        warnings = list(dict.fromkeys(study.review("warnings")))
        return self._with_trials(study, Row(index, "evaluated", "", self._numbers(study), broken, warnings))

    def _with_trials(self, study: Study, row: Row) -> Row:
        """A trial that cannot finish leaves its figures blank, and a warning."""
        if self.trial_figures:
            found = study.review("trial_results")
            measured = {one.variable.name: float(one.value) for one in found if isinstance(one, Reading)}
            row.values = [*row.values, *(measured.get(name, math.nan) for name in self.trial_figures)]
            row.warnings = [
                *row.warnings,
                *(one.text for one in found if isinstance(one, Note) and one.warning),
            ]
        return row

    def _numbers(self, study: Study) -> list[float]:
        """Straight from OpenMDAO's vector: through `study.values` this would be a third of a row's cost."""
        vector, sources = study.outputs, study.catalogue.sources
        return [number for name in self.outputs for number in vector[sources[name]].ravel().tolist()]


def _move_ends(study: Study, design: Mapping[str, float]) -> dict[str, float]:
    """Apply the design's bounds and limits, and give the rest of it: the inputs."""
    inputs, moved = {}, []
    for name, value in design.items():
        stem, end = _split(name)
        if not end:
            inputs[name] = value
            continue
        ranges = study.bounds if stem in study.bounds else study.limits
        if stem not in ranges:
            raise InputError(f"The bounds of {stem} leave it no room.")
        lower, upper = ranges[stem]
        shaped = np.full(study.catalogue[stem].shape, value)[()]
        ranges[stem] = (shaped, upper) if end == "min" else (lower, shaped)
        moved.append((stem, ranges))
    for stem, ranges in moved:
        if np.any(ranges[stem][0] > ranges[stem][1]):
            raise InputError(f"{stem}.min is above {stem}.max.")
    return inputs
