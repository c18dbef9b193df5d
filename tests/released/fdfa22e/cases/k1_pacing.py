"""How a K1 paddler should spend a limited reserve over 1000 m."""

from collections.abc import Iterator, Mapping

from scipy.optimize import brentq

from kayak_mdo import Axis, Case, Race, Result, Table
from kayak_mdo.kit import Exhibit, trying


def other_plans(result: Result) -> Iterator[Exhibit]:
    def figures(values: Mapping) -> list[float]:
        return [
            values["race:time"],
            values["race:splits"][0],
            values["paddle:power"],
            values["race:reserve_left"],
        ]

    def raced(power: float) -> list[float]:
        with trying(result, {"race:planned_power": power}) as values:
            return figures(values)

    def in_hand_at_the_line(power: float) -> float:
        return critical + raced(power)[-1] / result["paddler:fade_time"] - power

    critical = result["paddler:critical_power"]
    freshest = critical + result["paddler:work_reserve"] / result["paddler:fade_time"]
    even = brentq(in_hand_at_the_line, 0.9 * critical, min(1.5 * freshest, 1e4), xtol=0.5)
    plans = {
        "This plan": figures(result),
        "Even, with no fade": raced(even),
        "All out from the start": raced(1e4),
    }
    yield Table(
        "Against other plans",
        [
            Axis("Plan"),
            Axis("Time", "s", clock=True),
            Axis("Behind", "s"),
            Axis("First quarter", "s"),
            Axis("Mean power", "W"),
            Axis("Reserve left", "J"),
        ],
        [[name, time, round(time - result["race:time"], 2), *rest] for name, (time, *rest) in plans.items()],
        note="The even plan has the greatest power that the paddler can still give at the line.",
    )


case = Case(
    model=Race("power", knots=(0.0, 0.03, 0.1, 0.5, 1.0)),
    given={
        "race:distance": "1000 m",
        "race:steps": 4,  # This stroke's force is smooth, so few will do.
        "race:planned_power": "480 W",  # Only the start.
        # The stroke and the blade of Jackson, Locke and Brown.
        "race:stroke_rate": "109 /min",
        "paddle:power_share": 0.64,
        "paddle:blade_area": "0.07 m^2",
        "paddle:vortex_ratio": "wing",
        # An assumed paddler, who can hold about that paper's 455 W for the race.
        "paddler:critical_power": "340 W",
        "paddler:work_reserve": "25 kJ",
        "paddler:max_force": "450 N",
        "paddler:mass": "81 kg",
        # The boat of wing_paddle.
        "mass:hull": "12 kg",
        "gear:mass": 0,
        "seat:height": "0.04 m",
        "hull:length": "5.2 m",
        "hull:beam": "0.45 m",
        "hull:depth": "0.24 m",
        "hull:bottom_fraction": 0.3375,
        "hull:section_shape": 0.5,
        "hull:keel_shape": 0.25,
    },
    vary={"race:planned_power": ("100 W", "1200 W")},
    minimize="race:time",
    show=["race:reserve_left"],
    exhibits=[other_plans],
)
