"""The published study's top speed, paddled or motored, by Newton's method (not for design)."""

from collections.abc import Iterator
from functools import partial
from typing import Literal

from kayak_mdo import Case, InputError, Result, load_case, solve
from kayak_mdo.kit import Exhibit, calibrated_figure
from kayak_mdo.published import (
    BENCHMARK,
    REPORTED_THRUST,
    CoupledKayak,
    EllipsoidHull,
    Exponent,
    Figure,
    reported_beside_computed,
)

# The study's speeds after and before it optimised.
REPORTED_SPEEDS = {"paddle": ("3.0", "1.5"), "motor": ("10.0", "4.5")}


def case(
    propulsion: Literal["paddle", "motor"] = "paddle",
    subsystem: bool = False,
    exponent: Exponent = "1/16",
    limits: Literal["reported", "printed", "corrected"] = "reported",
) -> Case:
    """The study passes its thrusts on as numbers. With `subsystem`, the paddle or motor joins the model."""
    hull = load_case("published/hull", {"exponent": exponent, "limits": limits})
    # No hull of the study's length meets (2.3) at the motored speed, so a breach is a warning here.
    require = {name: limit for name, limit in hull.require.items() if name != "hull:froude_margin"}
    given, vary, model = dict(BENCHMARK), dict(hull.vary), None
    if not subsystem:
        given["thrust"] = REPORTED_THRUST[propulsion]
    elif propulsion == "motor":
        motor = load_case("published/motor")
        model, vary, require = motor.model, {**vary, **motor.vary}, {**require, **motor.require}
    else:
        # The mean thrust has no price for a longer stroke, so the stroke is held at the paddle's own optimum.
        paddle = load_case("published/paddle").but(exhibits=[], monotonicity=False)
        stroke = solve(paddle)
        if not stroke.solved:
            raise InputError(f"The paddle's own optimum was not found. {stroke.message}")
        model, given = paddle.model, given | {name: stroke[name] for name in paddle.vary}
    return Case(
        model=CoupledKayak(hull.model, model),
        given=given,
        vary=vary,
        require=require,
        maximize="speed",
        sensitivities=["hull:allowance"] if subsystem else ["thrust", "hull:allowance"],
        monotonicity=True,
        show=["speed", "thrust", "resistance:total"],
        exhibits=[partial(compare, propulsion, exponent), calibrated_figure],
    )


def compare(propulsion: str, exponent: Exponent, result: Result) -> Iterator[Exhibit]:
    """This hull and the benchmark boat, under each propulsion."""
    hull = EllipsoidHull(exponent)
    inputs = {variable.name: result[variable.name] for variable in hull.inputs if variable.name != "speed"}

    def speed(changes: dict[str, float]) -> float:
        return solve(Case(CoupledKayak(hull), inputs | {"hull:allowance": 1.0} | changes))["speed"]

    figures = []
    for name, word in (("paddle", "Paddled"), ("motor", "Motored")):
        thrust = {"thrust": result["thrust"] if name == propulsion else REPORTED_THRUST[name]}
        after, before = REPORTED_SPEEDS[name]
        figures += [
            Figure(f"{word} speed", after, speed(thrust), "m/s"),
            Figure(f"{word}, with resistance × 1.5", after, speed(thrust | {"hull:allowance": 1.5}), "m/s"),
            Figure(f"{word}, benchmark boat", before, speed(thrust | BENCHMARK), "m/s"),
        ]
    yield reported_beside_computed(
        figures,
        "The reported speeds follow from the study's thrusts and resistance neither with nor without "
        "its factor of 1.5. It gives no thrusts for the benchmark boat, which has the optimised ones here.",
    )
