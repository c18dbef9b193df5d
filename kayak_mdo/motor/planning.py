"""The range that an owner should plan on, before they have measured their motor's current.

The model's propeller unloads as the boat gathers speed, and then draws little more than half of the rated
amps. A real one of another pitch may not, and a flat battery strands its owner. So the plan is for the rated
amps at full throttle, and keeps a reserve.
"""

from collections.abc import Iterator, Sequence

from kayak_mdo.core.component import Component, Values
from kayak_mdo.core.dual import Number, maximum
from kayak_mdo.core.units import show
from kayak_mdo.core.variable import Variable
from kayak_mdo.motor import battery
from kayak_mdo.motor.electric import THROTTLE
from kayak_mdo.motor.rating import RATED_CURRENT
from kayak_mdo.motor.sizing import FRICTION_SHARE
from kayak_mdo.resistance.friction import GROUND_SPEED

PLANNED_RESERVE = Variable(
    "battery:planned_reserve", None, "Share of the usable charge to keep in hand", 0.2, (0, 0.9)
)
PLANNING_CURRENT = Variable(
    "battery:planning_current",
    "A",
    "Current to plan on. It is the rated amps, less at part throttle, or what you measured",
    30.0,
    (0.01, 1000),
    overridable=True,
    label="Current to plan on",
)
RATED_RUN_TIME = Variable(
    "battery:run_time_at_rated_current", "s", "Time in which the rated amps spend the usable charge", 3600.0
)
RATED_RANGE = Variable("battery:range_at_rated_current", "m", "Range at the rated amps, with no reserve")
PLANNING_RANGE = Variable("battery:planning_range", "m", "Range to plan on", 5000.0)
RATED_CURRENT_USED = Variable(
    "battery:planning_current_used", None, "Current to plan on, as a share of the battery's greatest"
)


class PlanningCurrent(Component):
    """A motor with five fixed speeds passes its whole current through the battery.

    That current is friction's share, and the rest goes with the propeller's torque, and so with the square of
    its speed. A variable-speed control draws less.
    """

    inputs = (RATED_CURRENT, THROTTLE, battery.CURRENT)
    outputs = (PLANNING_CURRENT,)

    def evaluate(self, rated: Number, throttle: Number, modelled: Number) -> tuple[Number]:
        share = FRICTION_SHARE + (1 - FRICTION_SHARE) * throttle**2
        return (maximum(rated * share, modelled),)


class PlanningRange(Component):
    inputs = (
        *(PLANNING_CURRENT, battery.CAPACITY, battery.PEUKERT, battery.USABLE),
        *(battery.CURRENT_LIMIT, GROUND_SPEED, PLANNED_RESERVE),
    )
    outputs = (RATED_RUN_TIME, RATED_RANGE, PLANNING_RANGE, RATED_CURRENT_USED)

    def evaluate(self, current: Number, *arguments: Number) -> Sequence[Number]:
        *cells, limit, ground_speed, reserve = arguments
        time = battery.run_time(current, *cells)
        return time, time * ground_speed, (1 - reserve) * time * ground_speed, current / limit

    def warnings(self, values: Values) -> Iterator[str]:
        if values[RATED_CURRENT_USED.name] > 1.001 >= values[battery.CURRENT_USED.name]:
            drawn, limit = (show(values[v.name], "A", 3) for v in (PLANNING_CURRENT, battery.CURRENT_LIMIT))
            yield f"The motor may draw {drawn} from a battery rated for {limit}, which may then cut out."
