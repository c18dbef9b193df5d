"""Which motor and battery from the shop take this kayak 10 km, there and back in all."""

from kayak_mdo import USES, Case, Craft, TrollingMotor, at_least, at_most
from kayak_mdo.kit import Outing, ShopSizes, StockHull, ranked_drives

case = Case(
    model=Craft(propulsion=TrollingMotor(), hull=StockHull("sit_on_top"), components=[ShopSizes(), Outing()]),
    given={
        "hull:length": "12 ft",  # A usual size for a fishing kayak.
        "hull:beam": "34 in",
        "paddler:mass": "75 kg",
        "gear:mass": "15 kg",
        "outing:distance": "10 km",
        "air:head_wind": "0 m/s",  # Against the boat all the way.
        "battery:planned_reserve": "20 %",
        **USES["fishing"].given,  # For the verdicts.
    },
    # Every combination is tried. `kayak-mdo list choose_motor` names the sizes.
    vary={"motor:size": (0, 4), "battery:size": (0, 5), "battery:chemistry": (0, 1)},
    require={
        "outing:spare_range": at_least("0 km"),
        "battery:planning_current_used": at_most(1.0),
        "hull:freeboard": at_least("0.1 m"),
    },
    minimize="drive:mass",
    show=["outing:time", "outing:reserve"],
    exhibits=[ranked_drives],
)
