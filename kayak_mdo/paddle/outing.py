"""How hard the crew paddles, and for how long or how far."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from kayak_mdo.core.component import Component, Values
from kayak_mdo.core.dual import Number, maximum, real
from kayak_mdo.core.fluids import SPEED
from kayak_mdo.core.units import show, spoken_time
from kayak_mdo.core.variable import Variable
from kayak_mdo.paddle import paddler
from kayak_mdo.resistance.friction import GROUND_SPEED, HEAD_CURRENT, HEAD_WIND

SHARE = Variable(
    "effort:share",
    None,
    "How hard the crew paddles: 1 is all out for the outing, and 0.5 a cruise",
    1.0,
    (0.02, 1),
    words={"all out": 1.0, "cruise": 0.5},
    label="Share of an all-out effort",
)
DURATION = paddler.DURATION.but(default=3600.0)
DISTANCE = Variable(
    "effort:distance",
    "m",
    "Length of the outing over the ground; 0 goes by its duration instead",
    0.0,
    (0, 1e6),
    label="Length of the outing",
)
OUTING_TIME = Variable("outing:time", "s", "Time of the outing")
OUTING_DISTANCE = Variable("outing:distance", "m", "Distance covered over the ground")


class Pace(NamedTuple):
    """An effort at which every paddled boat's speed is stated."""

    variable: Variable
    share: float
    duration: float
    words: str


PACES = (
    Pace(Variable("speed:cruise", "m/s", "Speed at a cruise"), SHARE.words["cruise"], 3600.0, "at a cruise"),
    Pace(Variable("speed:hour", "m/s", "Speed all out for an hour"), 1.0, 3600.0, "all out for an hour"),
    Pace(Variable("speed:sprint", "m/s", "Speed in a 3 min sprint"), 1.0, 180.0, "in a 3 min sprint"),
)
LEAST_HEADWAY = 0.15
"""In m/s. Slower than this over the ground, one gust or one pause loses all that was gained."""
KNOWN_DURATIONS = (30.0, 8 * 3600.0)


def outing_time(duration: Number, distance: Number, ground_speed: Number) -> Number:
    return distance / maximum(ground_speed, LEAST_HEADWAY) if real(distance) > 0 else duration


def hindrance(wind: float, current: float) -> str:
    """What is against the boat, in words."""
    against = {"a head wind": wind, "a current": current}
    return " and ".join(f"{what} of {show(speed, 'm/s', 3)}" for what, speed in against.items() if speed > 0)


class Outing(Component):
    """One way, at one pace, with no rests."""

    inputs = (DURATION, DISTANCE, GROUND_SPEED)
    outputs = (OUTING_TIME, OUTING_DISTANCE)

    def evaluate(self, duration: Number, distance: Number, ground_speed: Number) -> Sequence[Number]:
        covered = distance if real(distance) > 0 else duration * ground_speed
        return outing_time(duration, distance, ground_speed), covered

    def faults(self, values: Values) -> Iterator[str]:
        against = hindrance(values[HEAD_WIND.name], values[HEAD_CURRENT.name])
        if (headway := values[GROUND_SPEED.name]) < LEAST_HEADWAY:
            result = "is carried backwards" if headway < 0 else "makes next to no headway"
            harder = f" Raise {SHARE.name} to try a harder one." if values.get(SHARE.name, 1) < 1 else ""
            yield (
                f"This outing cannot be made{f' against {against}' if against else ''}: at this effort the "
                f"boat goes {show(values[SPEED.name], 'm/s', 2)} through the water, and {result}.{harder}"
            )

    def warnings(self, values: Values) -> Iterator[str]:
        time = values[OUTING_TIME.name]
        if time < KNOWN_DURATIONS[0]:
            yield f"The speed leaves out the start, which is much of an effort of {show(time, 's', 2)}."
        elif time > KNOWN_DURATIONS[1] and values[GROUND_SPEED.name] >= LEAST_HEADWAY:
            yield (
                f"The outing takes {spoken_time(time)} with no rest. Little is known of what a paddler can "
                "keep up for over 8 hours."
            )
