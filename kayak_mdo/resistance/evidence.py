"""How far the calibrated model has been checked for a hull, and so how wide its likely range is."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import hypot

from kayak_mdo.core.component import Values
from kayak_mdo.core.fluids import GRAVITY
from kayak_mdo.core.variable import Variable
from kayak_mdo.hull.variables import DRAFT, ENTRY_ANGLE, EXIT_ANGLE, PRISMATIC, WATERLINE_LENGTH
from kayak_mdo.resistance.calibration import froude_number
from kayak_mdo.resistance.thin_ship.waves import SHALLOW_DRAFTS, SHALLOW_FROUDE, WATER_DEPTH, feels_the_bottom

RUN_FLATNESS = Variable(
    "hull:run_flatness", None, "Flatness of the stern: its breadth over depth, to the whole hull's", 1.0
)
PROPORTIONS = LENGTH_TO_BEAM, BEAM_TO_DRAFT, SLENDERNESS, TRANSOM_RATIO, BALANCE = (
    Variable("hull:length_to_beam", None, "Length over beam, on the waterline", 6.0),
    Variable("hull:beam_to_draft", None, "Waterline beam over draft", 6.0),
    Variable("hull:slenderness", None, "Waterline length over the cube root of the volume", 8.0),
    Variable("hull:transom_ratio", None, "Wet transom, as a share of the greatest wet section", 0.0),
    Variable(
        "hull:lcb_ratio", None, "Centre of buoyancy ahead of the waterline's middle, over its length", 0.0
    ),
)


@dataclass(frozen=True)
class Span:
    """What the checked hulls cover of one proportion. Each `step` beyond it adds `WIDENING` to the range."""

    words: str
    low: float
    high: float
    step: float

    def steps_beyond(self, value: float) -> float:
        return max(self.low - value, value - self.high, 0.0) / self.step


SPANS = {
    LENGTH_TO_BEAM.name: Span("length over beam", 2.7, 15.1, 2.0),
    BEAM_TO_DRAFT.name: Span("beam over draft", 1.5, 19.5, 4.0),
    SLENDERNESS.name: Span("length over the cube root of the volume", 4.3, 10.1, 2.0),
    PRISMATIC.name: Span("the prismatic coefficient", 0.52, 0.70, 0.04),
    BALANCE.name: Span("the centre of buoyancy's lead on the middle, over the length,", -0.08, 0.015, 0.03),
    TRANSOM_RATIO.name: Span("the transom's share of the greatest section", 0.0, 0.54, 0.15),
    ENTRY_ANGLE.name: Span("the half-angle of entry, in degrees,", 5.0, 31.0, 5.0),
}
"""By variable. A case that keeps each within its span stays where the model has evidence."""
_FROUDE = Span("the Froude number", 0.2, 1.0, 0.15)
_BEAMY_FROUDE = Span("the Froude number", 0.2, 0.75, 0.15)
_KAYAK_FROUDE = Span("the Froude number", 0.2, 0.45, 0.15)
_DISPLACEMENT_FROUDE = Span("the Froude number", 0.2, 0.55, 0.15)


@dataclass(frozen=True)
class Kind:
    """A kind of hull, and the root-mean-square error on hulls of that kind that were left out of the fit."""

    words: str
    error: float
    froude: Span
    checked: bool = True


LIGHT = Kind("light, beamy models with wide sterns (Delft series)", 0.044, _FROUDE)
HEAVY = Kind("heavy, beamy models with wide sterns (Delft series)", 0.056, _BEAMY_FROUDE)
TRANSOM = Kind("slender models with transoms (NPL series)", 0.035, _FROUDE)
# One model cannot show the scatter between hulls, so this takes the NPL series' error, which is larger.
SLENDER = Kind("a slender, pointed model (Wigley) and its nearest series (NPL)", 0.040, _FROUDE)
COMPUTED_ERROR, CFD_ERROR = 0.071, 0.075
"""Against CFD of kayaks that were left out of the fit, and that CFD's own against the tank."""
POINTED = Kind(
    "CFD of pointed kayaks (no tank has towed one)", hypot(COMPUTED_ERROR, CFD_ERROR), _KAYAK_FROUDE
)
SQUARE = Kind("a beamy hull with a wet transom", 0.09, _DISPLACEMENT_FROUDE, checked=False)

NINE_IN_TEN = 1.645
"""Of normal errors, nine in ten are within this many times their root mean square."""
WIDENING, WIDEST = 0.10, 0.6
"""Assumptions: what a step outside the evidence adds to the range, in quadrature, and the most it gets."""
_SHALLOW_STEPS = 2.0
_NOTICED = 0.01
"""In steps. An optimum that rests on the edge of a span is not outside it."""


def kind_of(values: Values) -> Kind:
    ratio, has_transom = values[LENGTH_TO_BEAM.name], values[TRANSOM_RATIO.name] > 0.1
    if has_transom:
        return TRANSOM if ratio >= 6.5 else SQUARE
    if ratio >= 9:
        return SLENDER
    if values[EXIT_ANGLE.name] < 35 or values[RUN_FLATNESS.name] < 1.1 or ratio > 5:
        return POINTED
    return LIGHT if values[SLENDERNESS.name] > 5.9 else HEAVY


@dataclass(frozen=True)
class Evidence:
    """`outside` has a phrase for each way in which the hull is outside the data, with how many steps."""

    kind: Kind
    outside: dict[str, float]

    @property
    def error(self) -> float:
        """Half the width of the likely range, as a share of the hull's drag."""
        widened = (WIDENING * steps for steps in self.outside.values())
        return min(hypot(NINE_IN_TEN * self.kind.error, *widened), WIDEST)

    def warnings(self) -> Iterator[str]:
        unchecked = [] if self.kind.checked else [f"no towed model is {self.kind.words}"]
        if reasons := [*unchecked, *self.outside]:
            yield (
                f"The drag model is outside its data: {'; '.join(reasons)}. "
                f"Allow {self.error:.0%} either way on this hull's drag."
            )

    def basis(self) -> str:
        source = f"from its errors on {self.kind.words}" if self.kind.checked else "by assumption"
        widened = ", widened for what is outside the data" if self.outside else ""
        return (
            f"Drag is from the calibrated model. Likely ranges allow {self.error:.0%} either way on "
            f"the hull's drag, {source}{widened}. "
            "They leave out doubt about the paddler, the motor and the air."
        )


def assess(values: Values, speed: float) -> Evidence:
    kind, outside = kind_of(values), {}
    measured = [(span, values[name]) for name, span in SPANS.items()]
    for span, value in [*measured, (kind.froude, froude_number(speed, values[WATERLINE_LENGTH.name]))]:
        if (steps := span.steps_beyond(value)) > _NOTICED:
            outside[f"{span.words} is {value:.3g} (checked from {span.low:g} to {span.high:g})"] = steps
    if feels_the_bottom(values, speed):
        depth_froude = speed / (GRAVITY * values[WATER_DEPTH.name]) ** 0.5
        towards_critical = min((depth_froude - SHALLOW_FROUDE) / (1 - SHALLOW_FROUDE), 1.0)
        towards_aground = SHALLOW_DRAFTS * values[DRAFT.name] / values[WATER_DEPTH.name] - 1
        outside["the water is shallow"] = _SHALLOW_STEPS * max(towards_critical, towards_aground)
    return Evidence(kind, outside)
