"""The limits that a design breaks, and those that hold an optimum back."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from kayak_mdo.report.text.measures import METRIC, Measures, numbers, printable
from kayak_mdo.report.text.naming import choices, subject
from kayak_mdo.study.result import Result

MAIN_LIMITS = 4
"""How many of the binding limits a summary leads with."""
# An optimiser's "on the limit" is loose, so entries this near, as a share of their size, count.
_NEAR = 1e-4
_NOISE = 1e-8
_LEAST_GAIN = 1e-4
"""As a share of the objective: a hundredth of a second in a race of 100 s."""
# With no size to go by, this gives a cautious step: a thousandth of the unit.
_LAST_RESORT = 0.02


@dataclass(frozen=True)
class Finding:
    """What one limit does: `subject` "is at its upper bound, 4.6 m", and what easing it would give."""

    name: str
    subject: str
    state: str
    gain: str = ""
    worth: float = 0.0


def bounds(entry: Mapping[str, Any]) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """A design variable's or constraint's values and its lower and upper limits, NaN where there is none."""
    value, lower, upper = np.broadcast_arrays(
        *(numbers(entry.get(key)) for key in ("value", "lower", "upper"))
    )
    return value, lower, upper


def sides(entry: Mapping[str, Any]) -> dict[str, np.ndarray]:
    """Which entries of an active limit sit on it: "lower", "upper" or "fixed", each with a mask."""
    value, lower, upper = bounds(entry)
    to_lower, to_upper = (np.nan_to_num(np.abs(value - limit), nan=np.inf) for limit in (lower, upper))
    gap = np.minimum(to_lower, to_upper)
    on = numbers(entry.get("active") or False) > 0
    if on.size != value.size:  # One flag for a whole array.
        near = gap <= max(gap.min(), _NEAR * np.nan_to_num(np.abs(value)).max())
        on = on.any() & (near | (np.nan_to_num(numbers(entry.get("multiplier"))) != 0))
    on, fixed = on & np.isfinite(gap), lower == upper
    masks = {
        "lower": on & ~fixed & (to_lower <= to_upper),
        "upper": on & (to_upper < to_lower),
        "fixed": on & fixed,
    }
    return {side: mask for side, mask in masks.items() if mask.any()}


def is_broken(entry: Mapping[str, Any]) -> bool:
    return bool(np.any(entry.get("violated")))


def broken_limits(result: Result, measures: Measures) -> list[Finding]:
    """The constraints that the design does not meet, each by its worst entry.

    Where it is known which limits conflict, the others are broken only on their account, and are left out.
    """
    findings = []
    conflicting = {name: entry for name, entry in result.constraints.items() if entry.get("conflicts")}
    for name, entry in (conflicting or result.constraints).items():
        value, lower, upper = bounds(entry)
        below, above = np.nan_to_num(lower - value, nan=-np.inf), np.nan_to_num(value - upper, nan=-np.inf)
        if is_broken(entry) and np.isfinite(value).any():
            worst, unit = np.argmax(np.maximum(below, above)), result.units.get(name)
            word, limit = ("at least ", lower) if below[worst] > above[worst] else ("at most ", upper)
            word = "" if lower[worst] == upper[worst] else word
            for digits in (4, 7):  # Enough to tell the two apart.
                found, wanted = (measures.quantity(number[worst], unit, digits) for number in (value, limit))
                if found != wanted:
                    break
            findings.append(
                Finding(printable(name), subject(result, name), f"is {found}, but must be {word}{wanted}")
            )
        elif conflicting:
            findings.append(Finding(printable(name), subject(result, name), "is met, at the others' cost"))
    return findings


def binding_limits(result: Result, measures: Measures) -> list[Finding]:
    """The bounds and limits that an optimum rests on, the most costly first."""
    if result.status != "optimal":
        return []
    findings = [
        finding
        for word, entries in (("bound", result.design_variables), ("limit", result.constraints))
        for name, entry in entries.items()
        if not choices(result, name)
        for finding in _binding(result, name, entry, word, measures)
    ]
    return sorted(findings, key=lambda finding: -finding.worth)


def _binding(
    result: Result, name: str, entry: Mapping[str, Any], word: str, measures: Measures
) -> Iterator[Finding]:
    value, lower, upper = bounds(entry)
    unit, multiplier = result.units.get(name), numbers(entry.get("multiplier"))
    for side, on in sides(entry).items():
        limit = (upper if side == "upper" else lower)[on]
        state = "is held at" if side == "fixed" else f"is at its {side} {word},"
        state += f" {measures.spoken(limit, unit, 4)}"
        if value.size > 1:
            state += f", in {on.sum()} of {value.size} entries"
        slope = float(multiplier[on].sum() if multiplier.size == value.size else multiplier.sum())
        # A limit of zero has no size of its own.
        others = np.concatenate([value, numbers(entry.get("start")), (upper - lower)[on]])
        size = float(np.abs(limit).max() or np.nan_to_num(np.abs(others)).max())
        step, said = _step(size if size > _NOISE else _LAST_RESORT, unit, bool((limit > 0).all()), measures)
        worth, gain = 0.0, ""
        if result.objective and abs(slope) * step > _LEAST_GAIN * abs(result.objective["value"]):
            worth, gain = abs(slope) * step, _gain(result, slope, step, said, measures)
        yield Finding(printable(name), subject(result, name), state, gain, worth)


def _step(size: float, unit: str | None, positive: bool, measures: Measures) -> tuple[float, str]:
    """A round step of about a twentieth of a limit: its size in the declared unit, and how it is said."""
    if unit is None and positive:
        return size / 20, "5%"
    shown, factor, _ = measures.unit_for(unit, size)
    rough = size * factor / 20
    steps = 10.0 ** math.floor(math.log10(rough)) * np.array([1, 2, 5, 10])
    step = float(steps[np.abs(np.log(steps / rough)).argmin()])
    return step / factor, METRIC.spoken(step, shown)


def _gain(result: Result, slope: float, step: float, said: str, measures: Measures) -> str:
    """What that step gives in the better direction, to first order."""
    goal, change = result.objective or {}, abs(slope) * step
    maximize = goal["sense"] == "maximize"
    unit, factor, _ = measures.unit_for(result.units.get(goal["name"]), goal["value"])
    amount = METRIC.spoken(float(f"{change * factor:.2g}"), unit, 2)
    if goal["value"]:
        share = 100 * change / abs(goal["value"])
        amount += f" ({float(f'{share:.2g}'):g}%)"
    return (
        f"{said} {'more' if (slope > 0) == maximize else 'less'} {'gives' if maximize else 'saves'} {amount}"
    )


def start_broke_limits(result: Result) -> bool:
    for entry in result.constraints.values():
        start, lower, upper = bounds({**entry, "value": entry.get("start")})
        if (np.fmax(lower - start, start - upper) > _NEAR * np.abs(start)).any():
            return True
    return False
