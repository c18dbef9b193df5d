"""A motor's constants, inferred from the shop's rating: thrust at rest, at so many volts and amps.

A rating does not say how a motor trades thrust for speed. So every motor gets the same propeller and the same
efficiency, and is the strongest that keeps within both its rated thrust and its rated amps. Fitting the
propeller or the efficiency to the thrust would gear the motor down, and rank a stronger one as slower.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from kayak_mdo.core.component import Component, Impossible, Values
from kayak_mdo.core.dual import Number, minimum, real
from kayak_mdo.core.exhibits import Axis, Exhibit, Note, Table
from kayak_mdo.core.fluids import SPEED
from kayak_mdo.core.units import label, show
from kayak_mdo.core.variable import Variable
from kayak_mdo.motor import battery, electric, series, sizing
from kayak_mdo.motor.propeller import DIAMETER, Propeller, ideal_power

POUND_FORCE = 4.4482216152605
RATED_THRUST = Variable("motor:rated_thrust", "N", "Thrust at rest, as sold", 30 * POUND_FORCE, (10, 3000))
RATED_VOLTAGE = Variable("motor:rated_voltage", "V", "Voltage of the motor, as sold", 12.0, (3, 120))
RATED_CURRENT = Variable("motor:rated_current", "A", "Greatest current, as sold", 30.0, (0.5, 1000))
RATED_EFFICIENCY = Variable(
    "motor:rated_efficiency", None, "Efficiency of the motor at rest and full throttle", 0.7, (0.3, 0.9)
)
STATIC_THRUST = Variable("motor:static_thrust", "N", "Thrust at rest that the rated volts and amps allow")
# Trolling propellers have a pitch of about 0.4 diameters. The series goes no lower than 0.5.
PITCH_RATIO = series.PITCH_RATIO.but(default=0.5, overridable=True)

USUAL_DIAMETER = 0.254
"""10 in. Shop propellers are about 9 to 11."""
LEAST_CURRENT_SHARE = 0.25
"""A thrust that needs less of the rated amps than this is a slip, such as pounds read as newtons."""
NOTABLE_SHORTFALL = 0.05
FASTEST_REPORTED = 2.25
"""In m/s: 5 mph. Owners report no more from a stock propeller, whatever the thrust."""
RATING_DENSITY, RATING_VISCOSITY = 1000.0, 1e-6

USUAL_RATINGS = {30: (12, 30), 45: (12, 42), 55: (12, 50), 70: (24, 42), 80: (24, 56)}
"""Volts and amps by pounds of thrust, as dealers' charts give them for brushed motors."""
LEAST_USUAL_POUNDS = 17.99
_MOST_POUNDS = {12.0: 65, 24.0: 95, 36.0: np.inf}


def usual_voltage(thrust: float) -> float:
    """The volts for which a motor of this thrust, in N, is usually sold."""
    return next(volts for volts, most in _MOST_POUNDS.items() if thrust <= most * POUND_FORCE)


def usual_power(thrust: Number) -> Number:
    """The rated watts for this thrust: between those of the shop's sizes, and in proportion beyond."""
    pounds = thrust / POUND_FORCE
    points = [(0.0, 0.0), *((size, volts * amps) for size, (volts, amps) in USUAL_RATINGS.items())]
    for (low, least), (high, most) in pairwise(points):
        if real(pounds) <= high:
            return least + (most - least) * (pounds - low) / (high - low)
    return most * pounds / high


def infer_motor(
    thrust: Number, voltage: Number, current: Number, efficiency: Number, diameter: Number, *shape: Number
) -> tuple[Number, Number, Number, Number, Number]:
    """The current at rest, Kv, resistance, no-load current and thrust at rest of a motor so rated.

    `shape` is the propeller's pitch ratio, area ratio and blade number.
    """
    pitch_ratio, area_ratio, blades = shape
    propeller = Propeller.of(diameter, pitch_ratio, area_ratio, blades, RATING_VISCOSITY)

    def amps_at(rpm: Number) -> Number:
        return propeller.torque(0.0, rpm, RATING_DENSITY) * rpm * (np.pi / 30) / (efficiency * voltage)

    # At rest, thrust goes as rpm² and power as rpm³, but for blade friction. So these soon settle.
    for_thrust = for_amps = 1000.0
    for _ in range(6):
        for_thrust = for_thrust * (thrust / propeller.thrust(0.0, for_thrust, RATING_DENSITY)) ** (1 / 2)
        for_amps = for_amps * (current / amps_at(for_amps)) ** (1 / 3)
    rpm = minimum(for_thrust, for_amps)
    drawn, back_voltage = amps_at(rpm), efficiency * voltage / (1 - sizing.FRICTION_SHARE)
    kv, resistance = rpm / back_voltage, (voltage - back_voltage) / drawn
    return drawn, kv, resistance, sizing.FRICTION_SHARE * drawn, propeller.thrust(0.0, rpm, RATING_DENSITY)


class UsualVoltage(Component):
    inputs = (RATED_THRUST,)
    outputs = (RATED_VOLTAGE.but(overridable=True),)

    def evaluate(self, thrust: Number) -> tuple[float]:
        return (usual_voltage(real(thrust)),)


class UsualCurrent(Component):
    inputs = (RATED_THRUST, RATED_VOLTAGE)
    outputs = (RATED_CURRENT.but(overridable=True),)

    def evaluate(self, thrust: Number, voltage: Number) -> tuple[Number]:
        return (usual_power(thrust) / voltage,)


class ShopDefaults(Component):
    """What a shop does not say: a battery of the motor's voltage, and a usual propeller."""

    inputs = (RATED_VOLTAGE,)
    outputs = (battery.NOMINAL_VOLTAGE.but(overridable=True), PITCH_RATIO, DIAMETER.but(overridable=True))

    def evaluate(self, voltage: Number) -> Sequence[Number]:
        return voltage, PITCH_RATIO.default, USUAL_DIAMETER


class Rating(Component):
    inputs = (
        *(RATED_THRUST, RATED_VOLTAGE, RATED_CURRENT, RATED_EFFICIENCY),
        *(DIAMETER, PITCH_RATIO, series.AREA_RATIO, series.BLADES),
    )
    outputs = (
        electric.CURRENT_LIMIT.but(overridable=True),
        electric.KV.but(overridable=True),
        electric.RESISTANCE,
        electric.NO_LOAD_CURRENT,
    )

    def evaluate(self, *arguments: Number) -> Sequence[Number]:
        return infer_motor(*arguments)[:4]


class RatingReview(Component):
    """Says what was inferred. It writes none of those values, so it sees a case's own where there are any."""

    inputs = Rating.inputs
    outputs = (STATIC_THRUST,)

    def initialize(self) -> None:
        self.options.declare("given", default=frozenset(), recordable=False)

    def evaluate(self, *arguments: Number) -> Sequence[Number]:
        thrust, voltage, current, _, diameter = map(real, arguments[:5])
        if (least := ideal_power(thrust, 0.0, diameter, RATING_DENSITY)) > voltage * current:
            raise Impossible(
                f"No motor meets this rating: {thrust / POUND_FORCE:.3g} lbf from an ideal propeller of "
                f"{show(diameter, 'm', 3)} takes {least:,.0f} W, and the motor draws "
                f"{voltage * current:,.0f} W. Check the volts, the amps and {DIAMETER.name}."
            )
        drawn, *_, reached = infer_motor(*arguments)
        if thrust < LEAST_USUAL_POUNDS * POUND_FORCE and RATED_CURRENT.name not in self.options["given"]:
            raise Impossible(
                f"No usual motor has as little thrust as {show(thrust, 'N')}. Pounds need their unit, as in "
                f"'30 lb'. If it is that small, give {RATED_CURRENT.name} too."
            )
        if real(drawn) < LEAST_CURRENT_SHARE * current:
            raise Impossible(
                f"{show(thrust, 'N')} of thrust takes only {show(real(drawn), 'A', 2)} of the rated "
                f"{show(current, 'A')}. Check the rating. Pounds need their unit, as in '30 lb'."
            )
        return (reached,)

    def warnings(self, values: Values) -> Iterator[str]:
        if (voltage := values[battery.OPEN_VOLTAGE.name]) > 1.25 * values[RATED_VOLTAGE.name]:
            rated = show(values[RATED_VOLTAGE.name], "V", 3)
            yield f"The battery's {show(voltage, 'V', 3)} may burn out a motor that is sold for {rated}."
        if values.get(SPEED.name, 0.0) > FASTEST_REPORTED and PITCH_RATIO.name not in self.options["given"]:
            yield (
                f"Owners report no more than about {FASTEST_REPORTED} m/s from a stock propeller, which has "
                "less pitch than the model's. This speed, and so the ranges, are probably too high."
            )
        claimed, reached = (values[v.name] / POUND_FORCE for v in (RATED_THRUST, STATIC_THRUST))
        if reached < (1 - NOTABLE_SHORTFALL) * claimed:
            yield (
                f"The rated {claimed:.3g} lbf is probably optimistic. The rated volts and amps give "
                f"{reached:.3g} lbf, from a propeller of {show(values[DIAMETER.name], 'm', 3)} and a motor "
                f"that is {values[RATED_EFFICIENCY.name]:.0%} efficient. The figures are for that thrust, so "
                "any motor that claims more on the same watts gets the same speed."
            )

    def exhibits(self, values: Values) -> Iterator[Exhibit]:
        yield Note(
            "A rating gives the thrust at rest, not the speed, which also depends on the propeller's pitch. "
            "Unless you set them, every motor gets the same propeller and efficiency, so motors of equal "
            "watts come out about equally fast. The current under way is the least certain figure. Once you "
            "have measured yours, set battery:planning_current."
        )
        origins = {
            STATIC_THRUST: "inferred: the rated thrust, or less if the watts fall short",
            RATED_VOLTAGE: "assumed: usual for this thrust",
            RATED_CURRENT: "assumed: usual for this thrust",
            electric.CURRENT_LIMIT: "inferred: the rated amps, or fewer if the thrust needs fewer",
            electric.KV: "inferred from the shaft speed at rest",
            electric.RESISTANCE: "inferred from the rated volts that are left over",
            electric.NO_LOAD_CURRENT: f"assumed: {sizing.FRICTION_SHARE:.0%} of the amps at rest",
            RATED_EFFICIENCY: "assumed",
            DIAMETER: "assumed: usual for a trolling motor",
            PITCH_RATIO: "assumed: the lowest of the B-series",
            series.AREA_RATIO: "assumed",
            series.BLADES: "assumed",
            sizing.MASS: "scaled from the torque",
            battery.MASS: "assumed for the chemistry",
        }
        given = self.options["given"]
        yield Table(
            "What was inferred from the rating",
            [Axis("Quantity"), Axis("Value"), Axis("Unit"), Axis("Origin")],
            [
                [v.name, values[v.name], label(v.unit), "given" if v.name in given else origin]
                for v, origin in origins.items()
            ],
            note="Set any of these that you know, except the first.",
            brief=0,
        )
