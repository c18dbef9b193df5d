"""How fast a paddled boat goes and how long its outing takes, as verdicts."""

from collections.abc import Iterator
from typing import Any

from kayak_mdo.core.exhibits import GOOD, OFF_ITS_BEST, Verdict
from kayak_mdo.core.units import show, spoken_distance, spoken_time
from kayak_mdo.paddle.outing import KNOWN_DURATIONS, OUTING_DISTANCE, OUTING_TIME, PACES, SHARE, hindrance
from kayak_mdo.resistance.friction import HEAD_CURRENT, HEAD_WIND

LITTLE_HEADWAY = 0.5
"""In m/s over the ground. A crew that cruises slower than this has no rest without losing ground."""


def how_fast_and_how_long(result: Any) -> Iterator[Verdict]:
    """For the `exhibits` of a case that `Paddling` drives."""
    values = result.values
    if any(pace.variable.name not in values for pace in PACES):
        return
    cruise, hour, sprint = (values[pace.variable.name] for pace in PACES)
    wind, current = values[HEAD_WIND.name], values[HEAD_CURRENT.name]
    against = hindrance(wind, current)
    why = f"All out it makes {_speed(hour)} for an hour, and {_speed(sprint)} in a sprint."
    if against:
        why += f" Against {against}, a cruise makes {_speed(max(cruise - current, 0.0))} over the ground."
    level = GOOD if cruise - current >= LITTLE_HEADWAY else OFF_ITS_BEST
    yield Verdict("How fast", level, f"{_speed(cruise)} at a cruise", why)

    time, share = values[OUTING_TIME.name], values[SHARE.name]
    effort = {pace.share: pace.words for pace in PACES[:1]}.get(share, f"at {share:.0%} of an all-out effort")
    too_long = time > KNOWN_DURATIONS[1]
    yield Verdict(
        "How long",
        OFF_ITS_BEST if too_long else GOOD,
        f"{spoken_time(time)} for {spoken_distance(values[OUTING_DISTANCE.name])}",
        f"That is {effort}, one way and with no rests.{' It is more than a day out.' if too_long else ''}",
    )


def _speed(speed: float) -> str:
    return show(3.6 * speed, "km/h", 2)
