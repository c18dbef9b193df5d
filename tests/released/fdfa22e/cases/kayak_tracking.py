"""Rocker and skeg: the fastest kayak that tracks and turns well enough, and what more of each costs."""

from typing import Literal

from kayak_mdo import Case, Maximize, SteeredCraft, Tradeoff, at_least, at_most, equal_to


def case(
    fronts: bool = True, trials: Literal["all", "acceleration", "turn", "zigzag", "none"] = "all"
) -> Case:
    tracking = Maximize("tracking:index")
    tradeoffs = [Tradeoff(Maximize(name), tracking, points=6) for name in ("turning:response", "speed")]
    return Case(
        model=SteeredCraft("paddle", trials=trials),
        given={
            "hull:length": "4.6 m",
            "hull:beam": "0.72 m",
            "paddler:mass": "75 kg",
            "paddler:lean": "5 cm",
            "gear:mass": "15 kg",
        },
        vary={
            "hull:keel_shape": (0.05, 0.7),  # With more rocker the waterline's ends grow blunt.
            "skeg:depth": ("0.01 m", "0.2 m"),
            "paddle:power_time": ("0.25 s", "0.9 s"),
        },
        require={
            "tracking:index": at_least(0.02),
            "turning:response": at_least(0.2),
            "paddler:force_used": equal_to(1.0),  # Every design on a front is paddled as hard.
            "paddler:power_used": at_most(1.0),
        },
        maximize="speed",
        tradeoffs=tradeoffs if fronts else [],
    )
