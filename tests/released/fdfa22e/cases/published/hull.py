"""The published study's hull of least resistance (a reproduction, not for design)."""

from collections.abc import Iterator
from functools import partial
from typing import Literal

from kayak_mdo import Case, Result, at_least, at_most
from kayak_mdo.kit import Exhibit, calibrated_figure
from kayak_mdo.published import (
    BENCHMARK,
    REPORTED,
    DragFit,
    EllipsoidHull,
    Exponent,
    Figure,
    length_chart,
    reported_beside_computed,
    turning_resistance,
)

NOTES = {
    "reported": "No printed constraint gives the reported length or beam, so they are bounds here. The "
    "reported hull turns far worse than the benchmark boat; limits=corrected holds it to the same.",
    "printed": "The limits are those of Table II as printed.",
    "corrected": "The hull must turn as easily as the benchmark boat, as the study's text says. "
    "Nothing holds the beam to 0.35 m.",
}


def case(
    exponent: Exponent = "1/16",
    limits: Literal["reported", "printed", "corrected"] = "reported",
    drag_fit: DragFit = "product",
) -> Case:
    hull = EllipsoidHull(exponent, drag_fit)
    require = {
        "hull:froude_margin": at_least(0),  # (2.3)
        "hull:roll_inertia": at_least(0.3151),  # (2.4)
        "hull:volume": at_least(0.35),  # (2.7)
    }
    if limits == "printed":  # No hull meets these: (2.5) allows a length of 0.45 m at most.
        require |= {"hull:yaw_inertia": at_most(4.622), "turning:resistance": at_least(162)}
    if limits == "corrected":  # (2.9), with its sign turned round.
        require |= {"turning:resistance": at_most(162)}
    return Case(
        model=hull,
        given={**BENCHMARK, "speed": "1.55 m/s"},
        # The depth's lower bound is (2.8), and 5 m is (2.25). The study prints no upper bound on beam or
        # depth, so we take the benchmark boat's.
        vary={
            "hull:length": ("0.2 m", "4 m" if limits == "reported" else "5 m"),
            "hull:beam": ("0.35 m" if limits == "reported" else "0.1 m", "0.75 m"),
            "hull:depth": ("0.2 m", "0.35 m"),
        },
        require=require,
        minimize="resistance:total",
        sensitivities=["speed"],
        monotonicity=True,
        show=["resistance:total", "turning:resistance"],
        exhibits=[partial(compare, hull, NOTES[limits]), calibrated_figure],
    )


def compare(hull: EllipsoidHull, note: str, result: Result) -> Iterator[Exhibit]:
    benchmark, reported = (hull.resistance_of(result.values | size) for size in (BENCHMARK, REPORTED))
    turning = turning_resistance(BENCHMARK["hull:length"], BENCHMARK["hull:depth"], hull.drag_fit)
    figures = [
        Figure("Length", "4.00", result["hull:length"], "m"),
        Figure("Beam", "0.350", result["hull:beam"], "m"),
        Figure("Depth", "0.20", result["hull:depth"], "m"),
        Figure("Resistance", None, result["resistance:total"], "N", 2),
        Figure("Resistance of the reported hull", None, reported, "N", 2),
        Figure("Resistance of the benchmark boat", None, benchmark, "N", 2),
        Figure(
            "Saving on the benchmark boat", "8.9", 100 * (1 - result["resistance:total"] / benchmark), "%", 2
        ),
        Figure("Turning resistance of the benchmark boat", "162", turning, "N", 1),
        Figure(
            'Turning resistance ("the same manoeuvrability")', "162", result["turning:resistance"], "N", 1
        ),
    ]
    yield reported_beside_computed(figures, note)
    yield from length_chart(result.values)
