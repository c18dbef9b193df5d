"""Rocker and skeg: the fastest kayak that tracks and turns well enough, and what more of each costs."""

from typing import Literal

from kayak_mdo import Case, Maximize, Paddling, SteeredCraft, Tradeoff, at_least


def case(
    fronts: bool = True,
    trials: Literal["all", "acceleration", "turn", "zigzag", "none"] = "all",
    crew: Literal[1, 2] = 1,
) -> Case:
    tracking = Maximize("tracking:index")
    tradeoffs = [Tradeoff(Maximize(name), tracking, points=6) for name in ("turning:response", "speed")]
    return Case(
        model=SteeredCraft("paddle", Paddling(), trials=trials, crew=crew),
        given={
            "hull:length": "4.6 m",
            "hull:beam": "0.72 m",
            "paddler:mass": "75 kg",
            "paddler:lean": "5 cm",
            "effort:duration": "3 min",  # The helm is the paddle, so it answers best when paddled hard.
            "gear:mass": "15 kg",
        },
        vary={
            "hull:keel_shape": (0.05, 0.7),  # With more rocker the waterline's ends grow blunt.
            "skeg:depth": ("0.01 m", "0.2 m"),
        },
        require={
            "tracking:index": at_least(0.02),
            "turning:response": at_least(0.2),
        },
        maximize="speed",
        tradeoffs=tradeoffs if fronts else [],
    )
