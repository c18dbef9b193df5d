"""The time of a leg, a route out and back, and what a trip adds up to."""

from collections.abc import Iterator, Sequence

from kayak_mdo.core.component import Component, Impossible, Values
from kayak_mdo.core.dual import Number, real
from kayak_mdo.core.exhibits import Axis, Reading, Table
from kayak_mdo.core.fluids import SPEED
from kayak_mdo.core.units import show
from kayak_mdo.core.variable import Variable
from kayak_mdo.craft.wiring.sums import RESISTANCE, THRUST
from kayak_mdo.motor import battery, electric, planning
from kayak_mdo.paddle import slip
from kayak_mdo.resistance.calibrated import SINKAGE, TRANSOM, TRIM
from kayak_mdo.resistance.friction import AIR, GROUND_SPEED, HEAD_CURRENT, HEAD_WIND, VISCOUS
from kayak_mdo.resistance.thin_ship.waves import WAVE

DISTANCE = Variable("distance", "m", "Length of the leg, over the ground", 1000.0, (1, 1e7))
TIME = Variable("time", "s", "Time of the leg", 600.0)
TRIP_TIME = Variable("trip:time", "s", "Travel time")
RESERVE = Variable("battery:reserve", None, "Share of the usable charge that is left at the end")
RATED_RESERVE = Variable(
    "battery:reserve_at_rated_current", None, "Share of the charge left, at the rated amps"
)

TRIP_DISTANCE = Variable("trip:distance", "m", "Distance to the fishing spot", 6000.0, (2, 1e7))
SILENT_DISTANCE = Variable("trip:silent_distance", "m", "The last stretch, paddled", 400.0, (1, 1e7))
TRIP_WIND = Variable("trip:head_wind", "m/s", "Wind against the boat on the way home", 0.0, HEAD_WIND.valid)
TRIP_CURRENT = Variable(
    "trip:head_current", "m/s", "Current against the boat on the way home", 0.0, HEAD_CURRENT.valid
)

LEAST_HEADWAY = 0.05


def passage_time(distance: Number, ground_speed: Number) -> Number:
    """Below the least headway the time goes on along its tangent, which shows an optimiser the way back."""
    if real(ground_speed) >= LEAST_HEADWAY:
        return distance / ground_speed
    return distance / LEAST_HEADWAY * (2 - ground_speed / LEAST_HEADWAY)


class Passage(Component):
    inputs = (DISTANCE, GROUND_SPEED)
    outputs = (TIME,)

    def evaluate(self, distance: Number, ground_speed: Number) -> tuple[Number]:
        return (passage_time(distance, ground_speed),)

    def faults(self, values: Values) -> Iterator[str]:
        if values[GROUND_SPEED.name] < LEAST_HEADWAY:
            yield "The boat makes no headway over the ground, and never arrives."


class TripTotals(Component):
    """Each motored leg spends its time's share of the run time at its own current."""

    def __init__(self, legs: Sequence[str], motored: Sequence[str]) -> None:
        super().__init__()
        self.motored = [legs.index(leg) for leg in motored]
        self.inputs = [*(_of(leg, TIME) for leg in legs), *(_of(leg, battery.RUN_TIME) for leg in motored)]
        self.outputs = (TRIP_TIME, RESERVE) if motored else (TRIP_TIME,)

    def evaluate(self, *arguments: Number) -> Sequence[Number]:
        count = len(arguments) - len(self.motored)
        times, run_times = arguments[:count], arguments[count:]
        spent = sum(times[index] / run for index, run in zip(self.motored, run_times, strict=True))
        return (sum(times), 1 - spent)[: len(self.outputs)]

    def faults(self, values: Values) -> Iterator[str]:
        if self.motored and (reserve := values[RESERVE.name]) < -1e-5:
            yield f"The battery runs flat on the way: the trip takes {1 - reserve:.0%} of its usable charge."


def _of(leg: str, variable: Variable) -> Variable:
    return variable.but(name=f"{leg}:{variable.name}")


class OutAndBack(Component):
    """The route of a `Trip` whose legs are out, silent and home, and whose fallback is flat_battery.

    The wind and the current that are against the boat on the way home help it on the way out. The battery
    goes flat at the worst place: the fishing spot.
    """

    inputs = (TRIP_DISTANCE, SILENT_DISTANCE, TRIP_WIND, TRIP_CURRENT)
    outputs = tuple(
        _of(leg, variable).but(overridable=True)
        for leg in ("out", "silent", "home", "flat_battery")
        for variable in (DISTANCE, HEAD_WIND, HEAD_CURRENT)
    )

    def evaluate(self, distance: Number, silent: Number, wind: Number, current: Number) -> Sequence[Number]:
        if real(silent) >= real(distance):
            raise Impossible(
                f"{SILENT_DISTANCE.name}, {show(real(silent), 'm')}, must be shorter than "
                f"{TRIP_DISTANCE.name}, {show(real(distance), 'm')}."
            )
        helped, homeward = (0 - wind, 0 - current), (distance, wind, current)
        return distance - silent, *helped, silent, *helped, *homeward, *homeward


def leg_table(values: Values, legs: Sequence[str], travelled: Sequence[str]) -> Table:
    columns = {
        "Distance": DISTANCE,
        "Head wind": HEAD_WIND,
        "Speed": SPEED,
        "Over ground": GROUND_SPEED,
        "Time": TIME.but(unit="min"),
        "Resistance": RESISTANCE,
        "Throttle": electric.THROTTLE,
        "Battery": battery.CURRENT,
        "Paddler": slip.POWER,
    }
    cells = {label: [values.get(f"{leg}:{v.name}") for leg in legs] for label, v in columns.items()}
    cells["Time"] = [values[f"{leg}:{TIME.name}"] / 60 for leg in legs]
    shown = [label for label, column in cells.items() if any(column)]
    spare = [leg for leg in legs if leg not in travelled]
    return Table(
        "The legs",
        [Axis("Leg"), *(Axis(label, columns[label].unit) for label in shown)],
        [[leg, *(cells[label][row] for label in shown)] for row, leg in enumerate(legs)],
        note=f"Not part of the travel time: {', '.join(spare)}." if spare else "",
    )


def first_leg_readings(values: Values, legs: Sequence[str]) -> Iterator[Reading]:
    """The names that every result has, each from the first leg to which it applies."""
    forces = (THRUST, RESISTANCE, VISCOUS, WAVE, TRANSOM, AIR, SINKAGE, TRIM, slip.PEAK_FORCE)
    for variable in (SPEED, *forces, electric.CURRENT, electric.INPUT_POWER, battery.RANGE):
        leg = next((leg for leg in legs if f"{leg}:{variable.name}" in values), None)
        if leg and variable.name not in values:
            described = variable.but(description=f"{variable.description}, on the leg '{leg}'")
            yield Reading(described, values[f"{leg}:{variable.name}"])


def rated_reserve(values: Values, legs: Sequence[str]) -> Iterator[Reading]:
    """What a motor from the shop leaves if it draws its rated amps."""
    spent = [
        values[f"{leg}:{TIME.name}"] / values[f"{leg}:{planning.RATED_RUN_TIME.name}"]
        for leg in legs
        if f"{leg}:{planning.RATED_RUN_TIME.name}" in values
    ]
    if spent:
        yield Reading(RATED_RESERVE, 1 - sum(spent))
