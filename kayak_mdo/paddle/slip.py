"""A drag blade: its force comes from its slip through the water, F = ½ρ·Cd·A·slip².

That law and Cd = 1.28 are from "Race-time prediction for the Va'a Paralympic sprint canoe" (Hudson, Crossley,
Taunton and Blake). There the blade's speed past the boat is a half sine, so part of each stroke pushes
nothing, and under a limit on peak force an optimiser shrinks the blade to square off the force. Here the
slip itself is a half sine: the blade enters and leaves at rest in the water, and the force has the same
shape for every blade.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from kayak_mdo.core.component import Component, Values
from kayak_mdo.core.dual import Number, maximum
from kayak_mdo.core.fluids import DENSITY, SPEED
from kayak_mdo.core.units import show
from kayak_mdo.core.variable import Variable
from kayak_mdo.paddle.paddler import (
    AVAILABLE_POWER,
    CRITICAL_POWER,
    DURATION,
    MAX_FORCE,
    REACH,
    RESERVE,
    available_power,
    duration_warnings,
)

BLADE_AREA = Variable("paddle:blade_area", "m**2", "Area of one blade", 0.065, (0.001, 0.5))
DRAG_COEFFICIENT = Variable("paddle:drag_coefficient", None, "Drag coefficient of the blade", 1.28, (0.1, 5))
STROKE_LENGTH = Variable("paddle:stroke_length", "m", "Travel of the wet blade past the boat", 1.1, (0.1, 4))
POWER_TIME = Variable("paddle:power_time", "s", "Time of the blade in the water", 0.37, (0.05, 10))
RECOVERY_TIME = Variable("paddle:recovery_time", "s", "Time between strokes", 0.3, (0, 10))

THRUST = Variable("thrust:paddle", "N", "Mean thrust of the paddle")
PEAK_FORCE = Variable("paddle:peak_force", "N", "Peak force on the blade")
STROKE_RATE = Variable("paddle:stroke_rate", "1/min", "Stroke rate")
POWER = Variable(
    "paddle:power", "W", "Mean power that the paddler puts into the paddle", label="Paddling power"
)
EFFICIENCY = Variable("paddle:efficiency", None, "Share of the paddler's power that drives the boat")
FORCE_USED = Variable("paddler:force_used", None, "Peak force, as a share of the paddler's greatest")
POWER_USED = Variable("paddler:power_used", None, "Power, as a share of what the paddler can keep up")
REACH_USED = Variable("paddler:reach_used", None, "Stroke length, as a share of the paddler's reach")


@dataclass(frozen=True)
class Stroke:
    """Means over a whole cycle at a steady boat speed, in SI; `rate` is in strokes a minute."""

    thrust: Number
    peak_force: Number
    rate: Number
    power: Number
    efficiency: Number


def peak_slip(speed: Number, length: Number, power_time: Number) -> Number:
    """The blade travels `length` past the boat: the boat's own advance plus the slip."""
    return maximum(np.pi / 2 * (length / power_time - speed), 0.0)


def stroke(
    speed: Number,
    area: Number,
    length: Number,
    power_time: Number,
    recovery_time: Number,
    density: Number,
    drag_coefficient: Number = DRAG_COEFFICIENT.default,
) -> Stroke:
    slip = peak_slip(speed, length, power_time)
    peak_force = 0.5 * density * drag_coefficient * area * slip**2
    cycle = power_time + recovery_time
    thrust = peak_force / 2 * power_time / cycle
    # The mean of sin³ over the mean of sin² is 8/(3π).
    working_speed = speed + 8 / (3 * np.pi) * slip
    return Stroke(thrust, peak_force, 60 / cycle, thrust * working_speed, speed / working_speed)


_SLIP, _ENDURANCE = (SPEED, STROKE_LENGTH, POWER_TIME), (CRITICAL_POWER, RESERVE, DURATION)
_FORCE = (*_SLIP, BLADE_AREA, DENSITY, DRAG_COEFFICIENT)
_DEPENDS_ON = {
    THRUST: (*_FORCE, RECOVERY_TIME),
    PEAK_FORCE: _FORCE,
    STROKE_RATE: (POWER_TIME, RECOVERY_TIME),
    POWER: (*_FORCE, RECOVERY_TIME),
    EFFICIENCY: _SLIP,
    AVAILABLE_POWER: _ENDURANCE,
    FORCE_USED: (*_FORCE, MAX_FORCE),
    REACH_USED: (STROKE_LENGTH, REACH),
}


class Paddle(Component):
    """Propulsion by a paddler who holds one stroke length and timing."""

    inputs = (
        SPEED,
        BLADE_AREA,
        STROKE_LENGTH,
        POWER_TIME,
        RECOVERY_TIME,
        DENSITY,
        DRAG_COEFFICIENT,
        MAX_FORCE,
        CRITICAL_POWER,
        RESERVE,
        DURATION,
        REACH,
    )
    outputs = (
        THRUST,
        PEAK_FORCE,
        STROKE_RATE,
        POWER,
        EFFICIENCY,
        AVAILABLE_POWER,
        FORCE_USED,
        POWER_USED,
        REACH_USED,
    )

    def depends_on(self, output: Variable) -> Sequence[Variable]:
        return _DEPENDS_ON.get(output, self.inputs)

    def evaluate(self, *arguments: Number) -> Sequence[Number]:
        *motion, max_force, critical_power, reserve, duration, reach = arguments
        found, available = stroke(*motion), available_power(critical_power, reserve, duration)
        used = found.peak_force / max_force, found.power / available, motion[2] / reach
        return found.thrust, found.peak_force, found.rate, found.power, found.efficiency, available, *used

    def warnings(self, values: Values) -> Iterator[str]:
        yield from duration_warnings(values[DURATION.name])
        for need, limit in ((PEAK_FORCE, MAX_FORCE), (POWER, AVAILABLE_POWER), (STROKE_LENGTH, REACH)):
            if values[need.name] > 1.001 * values[limit.name]:
                needed, possible = show(values[need.name], need.unit), show(values[limit.name], limit.unit)
                yield f"This stroke needs {needed}, and the paddler has {possible}."
