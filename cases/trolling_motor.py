"""How fast and how far a trolling motor from the shop takes a kayak."""

from kayak_mdo import USES, Case, Craft, TrollingMotor, throttle_table
from kayak_mdo.kit import StockHull

case = Case(
    model=Craft(propulsion=TrollingMotor(), hull=StockHull("recreational")),
    given={
        "hull:length": "3.08 m",  # A recreational kayak of 10 ft.
        "hull:beam": "0.75 m",
        "paddler:mass": "75 kg",
        "gear:mass": "15 kg",
        "motor:rated_thrust": "30 lbf",  # It brings its usual volts and amps, unless you give them too.
        "battery:chemistry": "lead-acid",
        "battery:capacity": "80 Ah",
        **{name: value for name, value in USES["recreation"].given.items() if name != "gear:mass"},
    },
    show=["battery:planning_range", "battery:range_at_rated_current"],
    exhibits=[throttle_table],
)
