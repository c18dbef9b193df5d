"""One kayak for a whole trip: motor out, paddle the last stretch in silence, and motor home."""

from kayak_mdo import (
    Case,
    InTurn,
    Motor,
    OutAndBack,
    Paddle,
    Trip,
    Turn,
    at_least,
    at_most,
    equal_to,
    load_case,
)

# The same angler, and the same style, freedom and limits for hull and seat, as in the paddled kayak.
paddled = load_case("fishing_paddle")
BOAT = ("hull:", "seat:", "stability:", "turning:")
MOTORED, PADDLED = ("out", "home"), ("silent", "flat_battery")

case = Case(
    model=Trip(
        {"out": Motor(), "silent": Paddle(), "home": Motor()},
        fallbacks={"flat_battery": Paddle()},
        components=[OutAndBack()],
    ),
    given={
        **{name: value for name, value in paddled.given.items() if name.startswith((*BOAT, "gear:"))},
        "trip:distance": "6 km",
        "trip:silent_distance": "400 m",
        "trip:head_wind": "5 m/s",  # On the way home.
        "paddler:mass": "75 kg",
        "battery:chemistry": "LiFePO4",
        "motor:current_limit": "60 A",
        "propeller:blades": 2,
        "silent:paddle:recovery_time": "0.4 s",
        "flat_battery:paddle:recovery_time": "0.25 s",
        "flat_battery:paddle:stroke_length": "1.2 m",
        "battery:capacity": "65 Ah",  # From here on, only the start.
        "motor:kv": "180 rpm/V",
        "propeller:diameter": "0.22 m",
        "propeller:pitch_ratio": 0.6,
        "silent:paddle:power_time": "0.4 s",
        "flat_battery:paddle:power_time": "0.5 s",
        "out:motor:throttle": 0.7,
        "home:motor:throttle": 0.7,
    },
    vary={
        **{name: bounds for name, bounds in paddled.vary.items() if name.startswith(BOAT)},
        "propeller:diameter": ("0.15 m", "0.3 m"),
        "propeller:pitch_ratio": (0.5, 1.4),
        "motor:kv": ("50 rpm/V", "250 rpm/V"),
        "battery:capacity": ("20 Ah", "200 Ah"),
        "out:motor:throttle": (0.3, 1.0),
        "home:motor:throttle": (0.3, 1.0),
        "paddle:blade_area": ("0.04 m^2", "0.09 m^2"),
        "silent:paddle:power_time": ("0.25 s", "0.9 s"),
        "flat_battery:paddle:power_time": ("0.25 s", "0.9 s"),
    },
    require={
        **{name: limit for name, limit in paddled.require.items() if name.startswith(BOAT)},
        "battery:reserve": at_least(0.25),
        "drive:mass": at_most("15 kg"),
        "pod:diameter_ratio": at_most(0.4),
        **{f"{leg}:motor:current_used": at_most(0.9) for leg in MOTORED},
        **{f"{leg}:battery:current_used": at_most(1.0) for leg in MOTORED},
        **{f"{leg}:propeller:cavitation_margin": at_least(0.0) for leg in MOTORED},
        **{f"{leg}:paddler:force_used": at_most(1.0) for leg in PADDLED},
        **{f"{leg}:paddler:reach_used": at_most(1.0) for leg in PADDLED},
        "silent:paddler:power_used": at_most(0.5),  # An easy stroke makes no splash.
        "flat_battery:ground_speed": equal_to("1.7 m/s"),  # Home into the wind within the hour,
        "flat_battery:paddler:power_used": at_most(1.0),  # at a pace that the angler can keep up.
    },
    minimize="trip:time",
    compare=[
        InTurn(
            Turn("drive", ["propeller:", "pod:", "motor:", "battery:", "drive:", "out:", "home:"]),
            # As in the study, the hull is shaped for the least resistance at one paddling speed.
            Turn(
                "hull and seat",
                [*BOAT, "flat_battery:paddle:", "flat_battery:ground_speed", "flat_battery:paddler:reach"],
                minimize="flat_battery:resistance:total",
            ),
            Turn(
                "paddle and throttle",
                ["paddle:", "silent:", "flat_battery:", "out:", "home:", "battery:reserve"],
            ),
        )
    ],
)
