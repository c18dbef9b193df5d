"""One kayak for a whole trip: motor out, paddle the last stretch in silence, and motor home."""

from typing import Literal

from kayak_mdo import (
    USES,
    Case,
    InTurn,
    Motor,
    OutAndBack,
    Paddling,
    Trip,
    Turn,
    at_least,
    at_most,
    load_case,
)

BOAT = ("hull:", "fit:", "seat:", "seat2:", "stability:", "structure:", "turning:")
MOTORED = ("out", "home")


def case(crew: Literal[1, 2] = 1) -> Case:
    # The same angler, and the same style, freedom and limits for hull and seat, as in the paddled kayak.
    paddled = load_case("fishing_paddle", {"crew": crew})
    return Case(
        model=Trip(
            {"out": Motor(), "silent": Paddling(), "home": Motor()},
            fallbacks={"flat_battery": Paddling()},
            components=[OutAndBack()],
            crew=crew,
        ),
        given={
            **USES["fishing"].given,
            **{name: value for name, value in paddled.given.items() if name.startswith((*BOAT, "gear:"))},
            "trip:distance": "6 km",
            "trip:silent_distance": "400 m",
            "trip:head_wind": "5 m/s",  # On the way home.
            "paddler:mass": "75 kg",
            "silent:effort:share": 0.35,  # An easy stroke makes no splash.
            "battery:chemistry": "LiFePO4",
            "motor:current_limit": "60 A",
            "propeller:blades": 2,
            "battery:capacity": "65 Ah",  # From here on, only the start.
            "motor:kv": "180 rpm/V",
            "propeller:diameter": "0.22 m",
            "propeller:pitch_ratio": 0.6,
            "out:motor:throttle": 0.7,
            "home:motor:throttle": 0.7,
        },
        vary={
            **{name: bounds for name, bounds in paddled.vary.items() if name.startswith(BOAT)},
            "hull:stern_fullness": (0.7, 2.2),  # Under a motor, a full stern pays.
            "propeller:diameter": ("0.15 m", "0.3 m"),
            "propeller:pitch_ratio": (0.5, 1.4),
            "motor:kv": ("50 rpm/V", "250 rpm/V"),
            "battery:capacity": ("20 Ah", "200 Ah"),
            "out:motor:throttle": (0.3, 1.0),
            "home:motor:throttle": (0.3, 1.0),
            "paddle:blade_area": paddled.vary["paddle:blade_area"],
        },
        require={
            **{name: limit for name, limit in paddled.require.items() if name.startswith(BOAT)},
            "battery:reserve": at_least(0.25),
            "drive:mass": at_most("15 kg"),
            "pod:diameter_ratio": at_most(0.4),
            **{f"{leg}:motor:current_used": at_most(0.9) for leg in MOTORED},
            **{f"{leg}:battery:current_used": at_most(1.0) for leg in MOTORED},
            **{f"{leg}:propeller:cavitation_margin": at_least(0.0) for leg in MOTORED},
            "flat_battery:ground_speed": at_least(
                "1.2 m/s"
            ),  # Home into the wind in under an hour and a half.
        },
        minimize="trip:time",
        compare=[
            InTurn(
                Turn("drive", ["propeller:", "pod:", "motor:", "battery:", "drive:", "out:", "home:"]),
                # As in the study, the hull is shaped for paddling alone.
                Turn("hull and seat", BOAT, maximize="flat_battery:speed"),
                Turn(
                    "paddle and throttle",
                    ["paddle:", "silent:", "flat_battery:", "out:", "home:", "battery:reserve"],
                ),
            )
        ],
    )
