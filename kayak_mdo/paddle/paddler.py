"""What a paddler can give. The defaults serve `Paddle` and races, while `Paddling` goes by the person."""

from collections.abc import Iterator

from kayak_mdo.core.dual import Number
from kayak_mdo.core.units import show
from kayak_mdo.core.variable import Variable

MAX_FORCE = Variable(
    "paddler:max_force", "N", "Greatest force that the paddler can put on a blade", 125.0, (1, 5000)
)
CRITICAL_POWER = Variable(
    "paddler:critical_power", "W", "Power that the paddler can hold for long", 90.0, (1, 5000)
)
RESERVE = Variable(
    "paddler:work_reserve", "J", "Work that the paddler can do above the critical power", 9000.0, (0, 1e6)
)
DURATION = Variable("effort:duration", "s", "How long the effort lasts", 180.0, (1, 1e6))
REACH = Variable(
    "paddle:reach", "m", "Longest stroke that the paddler can reach", 1.3, (0.1, 4), overridable=True
)
SEAT_BEAM = Variable("seat:beam", "m", "Breadth over the gunwales at the seat", 0.7)
AVAILABLE_POWER = Variable("paddler:available_power", "W", "Power that the paddler can hold for the effort")

FITTED_DURATIONS = (120.0, 3600.0)


def available_power(critical_power: Number, reserve: Number, duration: Number) -> Number:
    """The critical-power law of fatigue, P = CP + W′/t, for efforts of about two minutes to an hour."""
    return critical_power + reserve / duration


def duration_warnings(duration: float) -> Iterator[str]:
    if not FITTED_DURATIONS[0] <= duration <= FITTED_DURATIONS[1]:
        yield (
            f"The critical-power law overstates what a paddler can give over {show(duration, 's')}: "
            "it holds from about two minutes to an hour."
        )
