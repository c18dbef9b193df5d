"""A B-series propeller below the keel, in open water: it feels no wake and adds no drag to the hull."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from kayak_mdo.core.component import Component, Values
from kayak_mdo.core.dual import Number, maximum, real
from kayak_mdo.core.fluids import DENSITY, GRAVITY, SPEED, VISCOSITY
from kayak_mdo.core.units import show
from kayak_mdo.core.variable import Variable
from kayak_mdo.motor.scale_effect import AS_THE_SERIES, Blade
from kayak_mdo.motor.series import (
    AREA_RATIO,
    BLADES,
    PITCH_RATIO,
    cubics,
    slope_at,
    value_at,
    zero_thrust_advance,
)
from kayak_mdo.resistance.appendages import AXIS_DEPTH

DIAMETER = Variable("propeller:diameter", "m", "Diameter of the propeller", 0.23, (0.03, 1.5))
PITCH = Variable("propeller:pitch", "m", "Pitch of the propeller")
THRUST_CUBIC = Variable("propeller:thrust_cubic", None, "KT as a cubic in J", internal=True).but(
    default=cubics(PITCH_RATIO.default, AREA_RATIO.default, BLADES.default)[0]
)
TORQUE_CUBIC = Variable("propeller:torque_cubic", None, "KQ as a cubic in J", internal=True).but(
    default=cubics(PITCH_RATIO.default, AREA_RATIO.default, BLADES.default)[1]
)
LAST_ADVANCE = Variable("propeller:zero_thrust_advance", None, "Advance ratio at which the thrust is spent")
BLADE = Variable("propeller:blade", None, "The fields of a `scale_effect.Blade`", internal=True).but(
    default=np.array(
        Blade.of(DIAMETER.default, PITCH_RATIO.default, AREA_RATIO.default, BLADES.default, VISCOSITY.default)
    )
)

SHAFT_SPEED = Variable("propeller:shaft_speed", "rpm", "Shaft speed", 1200.0, (1, 1e5))
THRUST = Variable("thrust:propeller", "N", "Thrust of the propeller", 50.0)
TORQUE = Variable("propeller:torque", "N*m", "Torque that the propeller takes")

ADVANCE = Variable("propeller:advance_ratio", None, "Advance ratio J")
SHAFT_POWER = Variable("propeller:shaft_power", "W", "Power that the propeller takes")
EFFICIENCY = Variable("propeller:efficiency", None, "Efficiency of the propeller")
CAVITATION_MARGIN = Variable(
    "propeller:cavitation_margin", None, "Blade area to spare, as a share of what Keller's criterion asks"
)
REYNOLDS = Variable("propeller:reynolds_number", None, "Reynolds number of the blade at 0.75 of its radius")

ATMOSPHERE = 101325.0
VAPOUR_PRESSURE = 2340.0
"""In Pa, at 20 °C. From 0 to 30 °C it moves the pressure in Keller's criterion by 2%."""
TURBULENT_REYNOLDS = 2e5
LEAST_IMMERSION = 0.7
"""Depth of the axis, in diameters, below which a propeller is assumed to draw air."""
# The polynomials span 0.3 to 1.05 for every blade number, but the models behind them do not.
_MODELS = {2: (0.3, 0.38), 3: (0.35, 0.8), 4: (0.4, 1.0), 5: (0.45, 1.05), 6: (0.5, 0.8), 7: (0.55, 0.85)}


def load(
    cubic: Number, last_advance: Number, speed: Number, revolutions: Number, diameter: Number, density: Number
) -> Number:
    """ρn²D⁴·K(J), with n in turns a second: the thrust from KT's cubic, or torque over diameter from KQ's.

    Past zero thrust a cubic turns back up, so its tangent takes over. That is no model: it leads a solver
    back, and a design that ends there is refused.
    """
    advance = speed / (revolutions * diameter)
    if real(advance) <= real(last_advance):
        coefficient = value_at(cubic, advance)
    else:
        coefficient = value_at(cubic, last_advance) + slope_at(cubic, last_advance) * (advance - last_advance)
    return density * revolutions**2 * diameter**4 * coefficient


OWNERS_SPEEDS = (0.81, 1.13)
"""The least and the most that owners of trolling motors report, over this model's speed for their boats."""


@dataclass(frozen=True)
class Propeller:
    """One propeller of the series. Shaft speeds are in rpm."""

    diameter: Number
    thrust_cubic: Number
    torque_cubic: Number
    last_advance: Number
    blade: Blade = AS_THE_SERIES

    @classmethod
    def of(
        cls,
        diameter: Number,
        pitch_ratio: Number,
        area_ratio: Number,
        blades: Number,
        viscosity: Number = None,
    ) -> "Propeller":
        """With the water's viscosity, the propeller is corrected to the Reynolds number at which it runs."""
        shape = pitch_ratio, area_ratio, blades
        thrust, torque = cubics(*shape)
        blade = AS_THE_SERIES if viscosity is None else Blade.of(diameter, *shape, viscosity)
        return cls(diameter, thrust, torque, zero_thrust_advance(thrust), blade)

    def thrust(self, speed: Number, rpm: Number, density: Number) -> Number:
        return self._load(self.thrust_cubic, self.blade.thrust_per_friction, speed, rpm, density)

    def torque(self, speed: Number, rpm: Number, density: Number) -> Number:
        per_friction = self.blade.torque_per_friction
        return self.diameter * self._load(self.torque_cubic, per_friction, speed, rpm, density)

    def _load(
        self, cubic: Number, per_friction: Number, speed: Number, rpm: Number, density: Number
    ) -> Number:
        diameter, revolutions = self.diameter, rpm / 60
        correction = per_friction * self.blade.extra_friction(speed, rpm, diameter)
        uncorrected = load(cubic, self.last_advance, speed, revolutions, diameter, density)
        return uncorrected + density * revolutions**2 * diameter**4 * correction


def unpacked(blade: Number) -> Blade:
    """The blade that travels between components as one array."""
    return Blade(blade[0], blade[1], blade[2])


def ideal_power(thrust: Number, speed: Number, diameter: Number, density: Number) -> Number:
    """The least power that gives this thrust: an actuator disc's, by momentum theory."""
    return thrust * (speed / 2 + np.sqrt(speed**2 / 4 + 2 * thrust / (density * np.pi * diameter**2)))


def keller_area_ratio(
    thrust: Number, diameter: Number, blades: Number, depth: Number, density: Number
) -> Number:
    """The least area ratio that is free of harmful cavitation, by Keller's criterion for a single screw."""
    pressure = ATMOSPHERE + density * GRAVITY * depth - VAPOUR_PRESSURE
    return (1.3 + 0.3 * blades) * maximum(thrust, 0.0) / (pressure * diameter**2) + 0.2


class OpenWater(Component):
    """The 86 terms of the series, reduced once to two cubics, so that each trial speed is cheap."""

    inputs = (DIAMETER, PITCH_RATIO, AREA_RATIO, BLADES, VISCOSITY)
    outputs = (THRUST_CUBIC, TORQUE_CUBIC, LAST_ADVANCE, BLADE, PITCH)

    def evaluate(self, diameter: Number, pitch_ratio: Number, *shape: Number) -> Sequence[Number]:
        found = Propeller.of(diameter, pitch_ratio, *shape)
        blade = np.stack(found.blade)
        return found.thrust_cubic, found.torque_cubic, found.last_advance, blade, pitch_ratio * diameter

    def warnings(self, values: Values) -> Iterator[str]:
        blades, area = round(values[BLADES.name]), values[AREA_RATIO.name]
        low, high = _MODELS[blades]
        if not low - 1e-4 <= area <= high + 1e-4:
            yield (
                f"The B-series' models with {blades} blades have area ratios of {low} to {high}. "
                f"At {area:.3g} the propeller's curves are extrapolated."
            )


class PropellerThrust(Component):
    inputs = (THRUST_CUBIC, LAST_ADVANCE, BLADE, DIAMETER, SPEED, SHAFT_SPEED, DENSITY)
    outputs = (THRUST,)

    def evaluate(
        self, cubic: Number, last: Number, blade: Number, diameter: Number, *running: Number
    ) -> tuple[Number]:
        return (Propeller(diameter, cubic, None, last, unpacked(blade)).thrust(*running),)

    def faults(self, values: Values) -> Iterator[str]:
        if values[THRUST.name] < 0:
            yield (
                f"At {show(values[SPEED.name], 'm/s', 3)} the boat drags the propeller, and the B-series "
                "ends at zero thrust. It needs more throttle or more pitch."
            )


class Cavitation(Component):
    inputs = (THRUST, DIAMETER, BLADES, AXIS_DEPTH, DENSITY, AREA_RATIO)
    outputs = (CAVITATION_MARGIN,)

    def evaluate(self, *arguments: Number) -> tuple[Number]:
        *loading, area_ratio = arguments
        return (area_ratio / keller_area_ratio(*loading) - 1,)

    def warnings(self, values: Values) -> Iterator[str]:
        if (margin := values[CAVITATION_MARGIN.name]) < -1e-4:
            yield (
                f"The propeller cavitates, and gives less thrust than stated: Keller's criterion asks for an "
                f"area ratio of {values[AREA_RATIO.name] / (1 + margin):.2f}."
            )
        if (immersion := values[AXIS_DEPTH.name] / values[DIAMETER.name]) < LEAST_IMMERSION:
            yield (
                f"The propeller's axis is only {immersion:.2f} diameters deep. It may draw air, and give "
                "less thrust than stated."
            )


class PropellerPower(Component):
    inputs = (SPEED, SHAFT_SPEED, DIAMETER, DENSITY, THRUST, TORQUE_CUBIC, LAST_ADVANCE, BLADE)
    outputs = (ADVANCE, TORQUE, SHAFT_POWER, EFFICIENCY, REYNOLDS)

    def evaluate(self, speed: Number, rpm: Number, diameter: Number, *arguments: Number) -> Sequence[Number]:
        density, thrust, cubic, last, blade = arguments
        propeller = Propeller(diameter, None, cubic, last, unpacked(blade))
        torque = propeller.torque(speed, rpm, density)
        power = torque * rpm * (np.pi / 30)
        reynolds = propeller.blade.reynolds(speed, rpm, diameter)
        return 60 * speed / (rpm * diameter), torque, power, thrust * speed / power, reynolds

    def warnings(self, values: Values) -> Iterator[str]:
        if (reynolds := values[REYNOLDS.name]) < TURBULENT_REYNOLDS:
            yield (
                f"The blades run at a Reynolds number of {show(reynolds, digits=2)}. Below 200,000 their "
                "flow is largely laminar, and the B-series is only a rough guide."
            )
