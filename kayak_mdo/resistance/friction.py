"""Viscous and air resistance, with wind and current."""

from collections.abc import Iterator, Sequence

import numpy as np

from kayak_mdo.core.component import Component, Values
from kayak_mdo.core.dual import Number, absolute
from kayak_mdo.core.exhibits import Serious
from kayak_mdo.core.fluids import AIR_DENSITY, DENSITY, SPEED, VISCOSITY
from kayak_mdo.core.units import show
from kayak_mdo.core.variable import Variable
from kayak_mdo.hull.variables import ENTRY_ANGLE, EXIT_ANGLE, WATERLINE_LENGTH, WETTED_AREA

FORM_FACTOR = Variable("hull:form_factor", None, "Form factor k", 0.2, (0, 3), overridable=True)
VISCOUS = Variable("resistance:viscous", "N", "Viscous resistance")
DRAG_AREA = Variable(
    "air:drag_area", "m**2", "Drag coefficient times frontal area, with the crew", 0.4, (0, 50)
)
AIR = Variable("resistance:air", "N", "Air resistance")
HEAD_WIND = Variable(
    "air:head_wind", "m/s", "Wind against the boat, over the ground; negative from astern", 0.0, (-40, 40)
)
HEAD_CURRENT = Variable(
    "water:head_current", "m/s", "Current against the boat; negative from astern", 0.0, (-10, 10)
)
GROUND_SPEED = Variable("ground_speed", "m/s", "Speed over the ground")

TURBULENT_REYNOLDS = 5e5
SLENDER_HALF_ANGLE = 25.0
CALM_WIND = 8.0
"""In m/s: where Beaufort force 5 begins."""
STRONG_WIND = 10.8
"""In m/s: where force 6 begins, and small craft are warned."""


def friction_coefficient(reynolds: Number) -> Number:
    """ITTC-57 correlation line, for turbulent flow (Reynolds number above about 5e5)."""
    return 0.075 / (np.log10(reynolds) - 2.0) ** 2


def form_factor(entry_angle: Number, exit_angle: Number) -> Number:
    """Scragg and Nelson's fit to rowing shells, as quoted by Lazauskas and Tuck. Half-angles in degrees."""
    return 0.0097 * (entry_angle + exit_angle)


def viscous_resistance(
    speed: Number, length: Number, wetted_area: Number, k: Number, density: Number, viscosity: Number
) -> Number:
    """Friction of a smooth hull of this waterline length, raised by the form factor k."""
    return 0.5 * density * speed**2 * wetted_area * (1 + k) * friction_coefficient(speed * length / viscosity)


def air_resistance(speed: Number, drag_area: Number, density: Number) -> Number:
    """`speed` is that of the boat through the air. A wind that overtakes the boat pushes it."""
    return 0.5 * density * drag_area * speed * absolute(speed)


class FormFactor(Component):
    inputs = (ENTRY_ANGLE, EXIT_ANGLE)
    outputs = (FORM_FACTOR,)

    def evaluate(self, entry_angle: Number, exit_angle: Number) -> tuple[Number]:
        return (form_factor(entry_angle, exit_angle),)

    def warnings(self, values: Values) -> Iterator[str]:
        angle = max(values[ENTRY_ANGLE.name], values[EXIT_ANGLE.name])
        if angle > SLENDER_HALF_ANGLE:
            yield (
                f"The waterline ends in a half-angle of {np.ceil(10 * angle) / 10:g}°. The form factor comes "
                f"from slender rowing shells, and is only a rough guide above {SLENDER_HALF_ANGLE:.0f}°."
            )


class ViscousResistance(Component):
    inputs: Sequence[Variable] = (SPEED, WATERLINE_LENGTH, WETTED_AREA, FORM_FACTOR, DENSITY, VISCOSITY)
    outputs = (VISCOUS,)
    any_speeds = True

    def evaluate(self, *arguments: Number) -> tuple[Number]:
        return (viscous_resistance(*arguments),)

    def warnings(self, values: Values) -> Iterator[str]:
        reynolds = values[SPEED.name] * values[WATERLINE_LENGTH.name] / values[VISCOSITY.name]
        if reynolds < TURBULENT_REYNOLDS:
            yield f"The Reynolds number is {show(reynolds, digits=2)}; the ITTC-57 line needs turbulent flow."


class PlateFriction(ViscousResistance):
    """With no form factor, unless one is given."""

    inputs = tuple(one.but(default=0.0) if one is FORM_FACTOR else one for one in ViscousResistance.inputs)


class AirResistance(Component):
    """`speed` is through the water. A current carries the boat, and so changes the wind that it meets."""

    inputs = (SPEED, DRAG_AREA, AIR_DENSITY, HEAD_WIND, HEAD_CURRENT)
    outputs = (AIR, GROUND_SPEED)
    any_speeds = True

    def evaluate(
        self, speed: Number, drag_area: Number, density: Number, wind: Number, current: Number
    ) -> tuple[Number, Number]:
        over_ground = speed - current
        return air_resistance(over_ground + wind, drag_area, density), over_ground

    def warnings(self, values: Values) -> Iterator[str]:
        speed, wind, current = (values[v.name] for v in (SPEED, HEAD_WIND, HEAD_CURRENT))
        if current >= speed:
            yield Serious(
                f"The current, {show(current, 'm/s', 3)}, is faster than the boat's {show(speed, 'm/s', 3)}: "
                "the boat is carried backwards."
            )
        if abs(wind) >= STRONG_WIND:
            yield Serious(
                f"A wind of {show(abs(wind), 'm/s', 3)} is force 6 or more, in which small craft should stay "
                "ashore. It raises waves on open water, and the resistance leaves them out."
            )
        elif abs(wind) > CALM_WIND:
            yield (
                f"A wind of {show(abs(wind), 'm/s', 3)} raises waves on open water. "
                "The resistance is for flat water, and leaves them out."
            )
