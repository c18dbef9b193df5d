"""How fast a paddled boat goes and how long its outing takes, as verdicts."""

from collections.abc import Iterator
from typing import Any

from kayak_mdo.core.exhibits import GOOD, OFF_ITS_BEST, Level, Verdict
from kayak_mdo.core.fluids import SPEED
from kayak_mdo.core.units import show, spoken_distance, spoken_time
from kayak_mdo.paddle.outing import KNOWN_DURATIONS, OUTING_DISTANCE, OUTING_TIME, PACES, SHARE, hindrance
from kayak_mdo.resistance.friction import HEAD_CURRENT, HEAD_WIND

LITTLE_HEADWAY = 0.5
"""In m/s over the ground. A crew that cruises slower than this has no rest without losing ground."""
_NOTABLY_SLOWER = 0.98


def how_fast_and_how_long(result: Any) -> Iterator[Verdict]:
    """For the `exhibits` of a case that `Paddling` drives."""
    values = result.values
    if any(pace.variable.name not in values for pace in PACES):
        return
    cruise, hour, sprint = (values[pace.variable.name] for pace in PACES)
    wind, current = values[HEAD_WIND.name], values[HEAD_CURRENT.name]
    against = hindrance(wind, current)
    why = f"All out it makes {_speed(hour)} for an hour, and {_speed(sprint)} in a sprint."
    if current > 0:  # The speeds allow for a wind already.
        why += f" Against {against}, a cruise makes {_speed(max(cruise - current, 0.0))} over the ground."
    level: Level = GOOD if cruise - current >= LITTLE_HEADWAY else OFF_ITS_BEST
    yield Verdict("How fast", level, f"{_speed(cruise)} at a cruise", why)

    time, distance, share = (values[one.name] for one in (OUTING_TIME, OUTING_DISTANCE, SHARE))
    effort = "cruising" if share == PACES[0].share else f"at {share:.0%} of an all-out effort"
    why = f"That is {_speed(distance / time)} over the ground, {effort}, one way and with no rests."
    if share == PACES[0].share and values[SPEED.name] < _NOTABLY_SLOWER * cruise:
        why += " The cruise above is for an hour, and a paddler slows over a longer outing."
    level = OFF_ITS_BEST if time > KNOWN_DURATIONS[1] else GOOD
    yield Verdict("How long", level, f"{spoken_time(time)} for {spoken_distance(distance)}", why)


def _speed(speed: float) -> str:
    return show(3.6 * speed, "km/h", 2)
