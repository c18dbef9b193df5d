"""Anchor the calibrated drag model to a CFD result, or to a boat that was towed.

One factor scales the viscous resistance and one the waves and transom, so the anchor carries over to the
hulls that an optimiser makes from that one.
"""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from kayak_mdo.core.drag import CALIBRATED
from kayak_mdo.core.dual import Array
from kayak_mdo.core.errors import InputError
from kayak_mdo.core.exhibits import Axis, Exhibit, Note, Table
from kayak_mdo.core.units import show
from kayak_mdo.craft.drag import DragCurve, drag_steps
from kayak_mdo.formats.tabular.towed_drag import read_towed_drag
from kayak_mdo.report.lines import attached_hull
from kayak_mdo.report.text.measures import is_number, numbers
from kayak_mdo.resistance.calibrated import VISCOUS_FACTOR, WAVE_FACTOR
from kayak_mdo.study.result import Result, load_result

FACTORS = (VISCOUS_FACTOR.name, WAVE_FACTOR.name)
_DOUBTS, _SCATTER = np.array([0.1, 0.3]), 0.01
"""Assumed: how far each factor is likely to be from 1, and a reading from the truth. They settle how a
difference is shared where the speeds are too few or too close to tell."""
_CREDIBLE = (0.5, 2.0)
_POOR_FIT = 0.05


@dataclass(frozen=True)
class Anchor:
    """`settings` has the factors, as `--set` would give them."""

    settings: dict[str, float]
    exhibits: list[Exhibit]


def read_anchor(source: str, boat: Callable[[], Result]) -> Anchor:
    """From a result of `cfd`, a result that was anchored, or a table. `boat` gives the boat of a table."""
    if not (Path(source).is_dir() or Path(source).suffix.lower() == ".json"):
        speeds, drags, assumed = read_towed_drag(source)
        said = [*assumed, f"{source} is taken to be this boat's, as given, with its air drag and no motor."]
        return _fitted(source, boat(), speeds, drags, [Note(text) for text in said])
    result = load_result(source)
    if result.case == "cfd":
        return _from_cfd(source, result)
    factors = {name: result.values.get(name, 1.0) for name in FACTORS}
    if set(factors.values()) == {1.0}:
        raise InputError(f"{source} is neither a result of `cfd` nor one that was anchored itself.")
    return Anchor(factors, [Note(f"The drag is anchored as in {source}: {_in_words(factors)}.")])


def _from_cfd(source: str, result: Result) -> Anchor:
    speeds, drags = (numbers(result.values.get(name)) for name in ("speed", "resistance:total"))
    if not result.solved or not (known := np.isfinite(speeds + drags)).any():
        raise InputError(f"{source} holds no settled run to anchor to.")
    with_waves = result.run.get("method") != "double-body"
    held = (
        "That hull was held fixed, and the fast model is for one that sinks and trims: the anchor is too low."
    )
    said = [Note(held, warning=True)] if with_waves and result.run.get("fixed") else []
    return _fitted(source, result, speeds[known], drags[known], said, with_air=False, with_waves=with_waves)


def _fitted(
    source: str,
    boat: Result,
    speeds: Array,
    drags: Array,
    said: list[Note],
    *,
    with_air: bool = True,
    with_waves: bool = True,
) -> Anchor:
    afloat = attached_hull(boat)
    if not boat.solved or afloat is None:
        raise InputError(f"There is no floating hull to hold against {source}. {boat.message}".rstrip())
    hull = afloat.trimmed()
    values = {name: value for name, value in boat.values.items() if is_number(value) and name not in FACTORS}
    curve = DragCurve(drag_steps(hull, CALIBRATED, (), (), {}), hull, values)
    found = curve.forces(speeds)
    viscous = found["resistance:viscous"] if with_waves else curve.without_waves(speeds)
    waves = found["resistance:wave"] + found["resistance:transom"]
    parts = np.transpose([viscous, waves * with_waves])
    before = parts.sum(axis=1) + found["resistance:air"] * with_air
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
    return Anchor(factors, [*said, Note(summary, warning=bool(worst > _POOR_FIT)), table])


def _in_words(factors: dict[str, float]) -> str:
    return "viscous resistance × {:.3g}, and waves × {:.3g}".format(*factors.values())
