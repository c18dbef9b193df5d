"""The published study's resistance against turning: both weightings and the front (not for design)."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Literal

from kayak_mdo import (
    Axis,
    Case,
    Minimize,
    Note,
    Result,
    Series,
    Table,
    Tradeoff,
    WeightedSum,
    load_case,
    solve,
)
from kayak_mdo.kit import Exhibit
from kayak_mdo.published import DragFit, Exponent, Figure, reported_beside_computed, settings_of

STRAIGHT, TURNING = "resistance:total", "turning:resistance"
WEIGHTINGS = {
    "1000:1": WeightedSum({STRAIGHT: 1000, TURNING: 1}, normalize=False),
    "2:1": WeightedSum({STRAIGHT: 2, TURNING: 1}),  # Normalised by (2.31).
}
SIZES = ("hull:length", "hull:beam", "hull:depth")


def case(
    weighting: Literal["1000:1", "2:1"] = "1000:1",
    exponent: Exponent = "1/16",
    limits: Literal["reported", "printed", "corrected"] = "reported",
    drag_fit: DragFit = "product",
) -> Case:
    hull = load_case("published/hull", {"exponent": exponent, "limits": limits, "drag_fit": drag_fit})
    plain = Case(
        model=hull.model,
        given=hull.given,
        vary=hull.vary,
        # Turning is an objective here, and no longer a limit.
        require={name: limit for name, limit in hull.require.items() if name != TURNING},
        minimize=WEIGHTINGS[weighting],
        show=hull.show,
    )
    return plain.but(
        tradeoffs=[Tradeoff(Minimize(STRAIGHT), Minimize(TURNING))],
        exhibits=[partial(compare, plain, weighting)],
    )


def compare(plain: Case, weighting: str, result: Result) -> Iterator[Exhibit]:
    figures = [
        Figure("Length", "4.0", result["hull:length"], "m"),
        Figure("Beam", "0.350", result["hull:beam"], "m"),
        Figure("Depth", "0.20", result["hull:depth"], "m"),
    ]
    yield reported_beside_computed(
        figures,
        f"The weighting is {weighting}. The study names both, and reports one hull. At 1000:1 its "
        "length runs to any bound up to 5.8 m, so the weighting does not explain the 4.0 m.",
    )
    if result.status == "optimal":
        yield from both_weightings(plain.with_values(settings_of(result, plain.vary)), weighting, result)


def both_weightings(plain: Case, weighting: str, result: Result) -> Iterator[Exhibit]:
    """Solve the other weighting too, and mark each on the front."""
    names, rows, marks = (*SIZES, STRAIGHT, TURNING), [], []
    for name, weights in WEIGHTINGS.items():
        # The normalising inputs belong to this run's weighting alone.
        given = {key: value for key, value in plain.given.items() if not key.startswith("objective:")}
        other = plain.but(given=given, minimize=weights)
        found = result if name == weighting else solve(other, driver=result.run["driver"])
        label = f"{name}, {'normalised' if weights.normalize else 'raw'}"
        if found.solved:
            rows.append([label, *(found[key] for key in names)])
            marks.append(Series(label, [found[TURNING]], [found[STRAIGHT]], "points"))
        else:
            yield Note(f"The weighting {name} has no answer. {found.message}", warning=True)
    yield Table("Both weightings", [Axis("Weights"), *(Axis(key, result.units[key]) for key in names)], rows)
    result.charts = [
        replace(chart, series=[*chart.series, *marks]) if chart.name == "pareto" else chart
        for chart in result.charts
    ]
