"""Anchor the calibrated drag model to a CFD result, or to a boat that was towed.

One factor scales the viscous resistance and one the waves and transom, so the anchor carries over to the
hulls that an optimiser makes from that one.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from kayak_mdo.core.component import is_built_in
from kayak_mdo.core.drag import CALIBRATED
from kayak_mdo.core.dual import Array
from kayak_mdo.core.errors import InputError
from kayak_mdo.core.exhibits import Axis, Exhibit, Note, Table
from kayak_mdo.core.units import show
from kayak_mdo.core.variable import Variable
from kayak_mdo.craft.drag import DragCurve, drag_steps
from kayak_mdo.craft.wiring.steps import Steps
from kayak_mdo.formats.tabular.towed_drag import read_towed_drag
from kayak_mdo.hull.surface import Hull
from kayak_mdo.report.lines import attached_hull
from kayak_mdo.report.text.measures import is_number, numbers
from kayak_mdo.resistance.calibrated import VISCOUS_FACTOR, WAVE_FACTOR
from kayak_mdo.study.result import Result, load_result

FACTORS = (VISCOUS_FACTOR.name, WAVE_FACTOR.name)
_DOUBTS, _SCATTER = np.array([0.1, 0.3]), 0.01
"""Assumed: how far each factor is likely to be from 1, and a reading from the truth. They settle how a
difference is shared where the speeds are too few or too close to tell."""
_OF_THE_BARE_HULL = ("resistance:viscous", "resistance:wave", "resistance:transom")
_CREDIBLE = (0.5, 2.0)
_POOR_FIT = 0.05


@dataclass(frozen=True)
class Anchor:
    """`settings` has the factors, as `--set` would give them."""

    settings: dict[str, float]
    exhibits: list[Exhibit]


def read_anchor(source: str, boat: Callable[[], Result], components: Sequence[Any] = ()) -> Anchor:
    """From a result of `cfd`, a result that was anchored, or a table.

    `boat` gives the boat of a table, and the inputs of the user's `components`, which the run will have too.
    """
    if not (Path(source).is_dir() or Path(source).suffix.lower() == ".json"):
        speeds, drags, assumed = read_towed_drag(source)
        said = [*assumed, f"{source} is taken to be this boat's, as given, with its air drag and no motor."]
        towed = boat()
        model = _Model.of(source, towed, components, towed)
        return _fitted(source, model, speeds, drags, [Note(text) for text in said])
    result = load_result(source)
    if result.case == "cfd":
        run = boat() if components else result
        return _from_cfd(source, result, _Model.of(source, result, components, run))
    factors = {name: result.values.get(name, 1.0) for name in FACTORS}
    if set(factors.values()) == {1.0}:
        raise InputError(f"{source} is neither a result of `cfd` nor one that was anchored itself.")
    return Anchor(factors, [Note(f"The drag is anchored as in {source}: {_in_words(factors)}.")])


@dataclass
class _Model:
    """The drag that the run will have. `terms` are those that the source's figures include, or else all."""

    steps: Steps
    hull: Hull
    values: dict[str, float]
    terms: Sequence[str] = ()
    with_waves: bool = True

    @classmethod
    def of(cls, source: str, boat: Result, components: Sequence[Any], run: Result) -> "_Model":
        afloat = attached_hull(boat)
        if not boat.solved or afloat is None:
            raise InputError(f"There is no floating hull to hold against {source}. {boat.message}".rstrip())
        hull = afloat.trimmed()
        ours = drag_steps(hull, CALIBRATED, (), boat.inputs, {}).inputs
        # The boat brings its load and its water, and the run whatever only the user's components read.
        theirs = [name for name in run.inputs if name not in ours]
        values = {name: run[name] for name in theirs}
        values |= {name: boat.get(name, ours[name].unit) for name in ours if is_number(boat.values.get(name))}
        known = {name: Variable(name, run.units[name], "") for name in theirs}
        return cls(drag_steps(hull, CALIBRATED, components, ours, known | ours), hull, values)

    def drag(self, speeds: Array, factors: Array) -> Array:
        curve = DragCurve(self.steps, self.hull, self.values | dict(zip(FACTORS, factors, strict=True)))
        if not self.with_waves:
            return factors[0] * curve.without_waves(speeds)
        found = curve.forces(speeds)
        return np.sum([found[name] for name in self.terms or found], axis=0)


def _from_cfd(source: str, result: Result, model: _Model) -> Anchor:
    speeds, drags = (numbers(result.values.get(name)) for name in ("speed", "resistance:total"))
    if not result.solved or not (known := np.isfinite(speeds + drags)).any():
        raise InputError(f"{source} holds no settled run to anchor to.")
    with_waves = result.run.get("method") != "double-body"
    held = (
        "That hull was held fixed, and the fast model is for one that sinks and trims: the anchor is too low."
    )
    said = [Note(held, warning=True)] if with_waves and result.run.get("fixed") else []
    model.terms, model.with_waves = _OF_THE_BARE_HULL, with_waves
    return _fitted(source, model, speeds[known], drags[known], said)


def _fitted(source: str, model: _Model, speeds: Array, drags: Array, said: list[Note]) -> Anchor:
    # The drag is linear in each factor, so doubling one shows the part that it scales.
    before = model.drag(speeds, np.ones(2))
    parts = np.transpose([model.drag(speeds, doubled) - before for doubled in 1 + np.eye(2)])
    if not _CREDIBLE[0] < np.median(drags / before) < _CREDIBLE[1]:
        raise InputError(
            f"{source} has {np.median(drags / before):.2g} times this boat's modelled drag. Check its units, "
            "and that it is for this hull at this load."
        )
    # Least squares on the relative misfits, with each factor also drawn towards 1.
    weights = 1 / (_SCATTER * drags)
    matrix, wanted = np.vstack([parts * weights[:, None], np.diag(1 / _DOUBTS)]), (drags - before) * weights
    changes = np.maximum(np.linalg.lstsq(matrix, [*wanted, 0, 0])[0], -0.8)
    factors = dict(zip(FACTORS, np.round(1 + changes, 4).tolist(), strict=True))
    after = before + parts @ changes
    worst = np.abs(after / drags - 1).max()
    summary = (
        f"The drag is anchored to {source}: {_in_words(factors)}. It then follows those figures within "
        f"{worst:.1%}, from {speeds.min():.3g} to {show(speeds.max(), 'm/s', 3)}. This is a calibration, and "
        "is less sure the further a design moves from that hull and those speeds."
    )
    columns = [Axis("Speed", "m/s"), *(Axis(label, "N") for label in ("Given", "Model", "Anchored"))]
    table = Table("The anchor", columns, np.transpose([speeds, drags, before, after]).tolist())
    settable = {name: factor for name, factor in factors.items() if name in model.steps.inputs}
    for part in model.steps.parts:
        for name in set(part.writes) & set(_OF_THE_BARE_HULL) if not is_built_in(part.system) else ():
            said.append(Note(f"{part.title} gives {name}, which the anchor leaves as it is."))
    return Anchor(settable, [*said, Note(summary, warning=bool(worst > _POOR_FIT)), table])


def _in_words(factors: dict[str, float]) -> str:
    return "viscous resistance × {:.3g}, and waves × {:.3g}".format(*factors.values())
