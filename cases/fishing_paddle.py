"""The fastest fishing kayak that an angler can paddle for 1 h.

`--set "effort:duration=3 min"` gives the sprint, and `--set crew=2` a tandem.
"""

from typing import Literal

from kayak_mdo import Baseline, Case, Craft, Paddling, at_least, at_most, between
from kayak_mdo.kit import BENCHMARK

# What taste and the workshop decide. Left free, these gain next to nothing, or run to a bound.
STYLE = {
    "hull:flare": "8 deg",
    "hull:deadrise": "4 deg",
    "hull:bottom_fraction": 0.55,
    "hull:keel_shape": 0.05,
    "hull:widest_at": 0.45,
    "hull:stern_fullness": 1.0,  # The drag model charges too little for a blunt run.
    "hull:bow_rake": "35 deg",
    "hull:stern_rake": "20 deg",
    "hull:fore_deck_crown": "0.09 m",
    "hull:aft_deck_crown": "0.05 m",
    "hull:cockpit_length": "1.3 m",
    "hull:cockpit_width": "0.5 m",
}
SEAWORTHY = {
    "seat:width": at_least("0.45 m"),  # Room for the hips.
    "hull:freeboard": at_least("0.15 m"),
    "hull:trim": between("-0.05 deg", "0.05 deg"),
    "hull:chop_freeboard": at_least("0.05 m"),
    "hull:bow_freeboard": at_least("0.05 m"),
    "hull:stern_freeboard": at_least("0.03 m"),  # A following wave closes more slowly.
    "hull:bow_reserve": at_least(0.3),
    "stability:lean_heel": at_most("15 deg"),
    "stability:lean_freeboard": at_least("0.05 m"),  # A dry gunwale, with a ripple to spare.
    "stability:lean_reserve": at_least("0.051 m"),  # Half as much lean again is no capsize.
    "stability:landing_margin": at_least(1.2),
    "turning:ratio": at_most(3.0),
}
# The proportions of the hulls against which the drag model was checked.
TRUSTED = {
    "hull:prismatic_coefficient": between(0.52, 0.70),
    "hull:slenderness": at_most(9.6),
    "hull:lcb_ratio": between(-0.08, 0.005),
    "hull:entry_angle": at_most("31 deg"),
}
# The benchmark boat is of the plain three-parameter family.
PLAIN = {
    **{f"hull:{end}_{what}": 0 for end in ("bow", "stern") for what in ("rake", "rocker", "height")},
    **{f"hull:{end}_fullness": 1 for end in ("bow", "stern")},
    **{f"hull:{what}": 0 for what in ("flare", "deadrise", "fore_deck_crown", "aft_deck_crown")},
    "hull:cockpit_length": 0,
}

SOLO = Case(
    model=Craft(propulsion=Paddling()),
    given={
        "paddler:mass": "75 kg",
        "paddler:fitness": "regular",
        "effort:duration": "1 h",
        "paddler:lean": "0.10 m",
        "gear:mass": "15 kg",
        "gear:position": 0.3,  # A crate behind the seat.
        **STYLE,
        "hull:beam": "0.9 m",  # From here on, only the start: a boat that meets the limits.
        "hull:depth": "0.29 m",
        "hull:section_shape": 0.15,
        "hull:bow_rocker": "0.06 m",
        "hull:stern_rocker": "0.06 m",
        "hull:bow_height": "0.08 m",
        "hull:stern_height": "0.03 m",
        "seat:position": 0.51,
        "seat:height": "0.06 m",
    },
    vary={
        "hull:length": ("2.5 m", "4.6 m"),  # What a car's roof can carry.
        "hull:beam": ("0.55 m", "1 m"),
        "hull:depth": ("0.2 m", "0.45 m"),
        "hull:section_shape": (0.05, 0.6),
        "hull:bow_fullness": (0.8, 2.0),
        "hull:bow_rocker": ("0 m", "0.14 m"),
        "hull:stern_rocker": ("0 m", "0.14 m"),
        "hull:bow_height": ("0.04 m", "0.25 m"),
        "hull:stern_height": ("0 m", "0.2 m"),
        "seat:position": (0.35, 0.65),
        "seat:height": ("0.06 m", "0.24 m"),  # Lower, and the angler sits in the bilge water.
        "paddle:blade_area": ("0.02 m^2", "0.16 m^2"),
    },
    require={
        **SEAWORTHY,
        **TRUSTED,
        "paddle:shaft_angle": at_most("55 deg"),
    },
    maximize="speed",
    compare=[
        Baseline(
            "benchmark boat",
            fixed={**PLAIN, **BENCHMARK, "seat:height": "0.10 m", "seat:position": 0.5},
            waive=[*SEAWORTHY, *TRUSTED],
        )
    ],
)
TANDEM = SOLO.but(
    model=Craft(propulsion=Paddling(), crew=2),
    given={
        **SOLO.given,
        "gear:mass": "25 kg",
        "gear:position": 0.12,  # Behind the aft seat.
        "hull:length": "5.2 m",
        "hull:depth": "0.33 m",
        "seat:position": 0.37,
        "seat2:position": 0.69,
    },
    vary={
        **SOLO.vary,
        "hull:length": ("3.5 m", "5.5 m"),  # Two can lift a longer boat onto the roof.
        "seat:position": (0.2, 0.48),
        "seat2:position": (0.52, 0.8),
    },
    require={
        **SOLO.require,
        "seat:spacing": at_least("1.5 m"),  # Room for legs, for two cockpits, and for both to cast.
        "seat2:width": SEAWORTHY["seat:width"],
        "paddle2:shaft_angle": at_most("55 deg"),
        "turning:ratio": at_most(7.0),  # With a paddler at each end to turn it.
    },
    compare=[],
    title="The fastest fishing kayak that two anglers can paddle for 1 h.",
)


def case(crew: Literal[1, 2] = 1) -> Case:
    return SOLO if crew == 1 else TANDEM
