"""The fastest electric fishing kayak that covers 25 km on one charge."""

from kayak_mdo import USES, Case, Craft, Motor, at_least, at_most, load_case

# The same angler, and the same style, freedom and limits for hull and seat, as in the paddled kayak.
paddled = load_case("fishing_paddle")
BOAT = ("hull:", "fit:", "seat:", "stability:", "structure:", "turning:")

case = Case(
    model=Craft(propulsion=Motor()),
    given={
        **USES["fishing"].given,
        **{name: value for name, value in paddled.given.items() if name.startswith((*BOAT, "gear:"))},
        "paddler:mass": "75 kg",
        "battery:chemistry": "LiFePO4",
        "battery:nominal_voltage": "12 V",
        "motor:throttle": 1.0,
    },
    vary={
        **{name: bounds for name, bounds in paddled.vary.items() if name.startswith(BOAT)},
        "hull:stern_fullness": (0.7, 2.2),  # Under a motor, a full stern pays.
        "propeller:diameter": ("0.15 m", "0.3 m"),
        "propeller:pitch_ratio": (0.5, 1.4),  # The extent of the B-series.
        "propeller:area_ratio": (0.3, 1.05),
        "propeller:blades": (2, 4),
        "motor:kv": ("50 rpm/V", "250 rpm/V"),
        "motor:current_limit": ("10 A", "60 A"),  # The usual breaker of a 12 V motor.
        "battery:capacity": ("20 Ah", "200 Ah"),
    },
    require={
        **{name: limit for name, limit in paddled.require.items() if name.startswith(BOAT)},
        "battery:range": at_least("25 km"),
        "drive:mass": at_most("18 kg"),  # Motor and battery go from the car to the water in one walk.
        "motor:current_used": at_most(0.9),  # Something in hand for weed and chop.
        "battery:current_used": at_most(1.0),
        "pod:diameter_ratio": at_most(0.4),  # A wider pod would shield the blades.
        "propeller:cavitation_margin": at_least(0.0),
    },
    maximize="speed",
)
