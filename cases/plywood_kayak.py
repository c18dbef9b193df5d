"""The fastest stable plywood kayak of 14 ft for a paddler of 70 kg.

`--set chines=2` (up to 4) adds bilge panels, and `--set plywood:sheets=4` says how much wood there is.
`--set crew=2` gives a tandem.
"""

from typing import Literal

from kayak_mdo import (
    AgainstRoundHull,
    Case,
    Paddling,
    PlywoodCraft,
    PlywoodHull,
    at_least,
    at_most,
    between,
    equal_to,
)

# What taste decides. Left free, these gain next to nothing, or run to a bound.
STYLE = {
    "hull:deadrise": "8 deg",
    "hull:flare": "14 deg",
    "hull:widest_at": 0.47,
    "hull:bow_rocker": "0.07 m",
    "hull:stern_rocker": "0.05 m",
    "hull:deck_ridge": "0.09 m",  # Room for knees and feet.
}


def case(chines: int = 1, crew: Literal[1, 2] = 1) -> Case:
    # With a smaller share, the bilge panels would be too narrow to stitch.
    bilge = {"hull:bilge_share": (0.1 * chines, 0.7)} if chines > 1 else {}
    solo = Case(
        model=PlywoodCraft(Paddling(), hull=PlywoodHull(chines), crew=crew),
        given={
            "hull:length": "14 ft",
            "plywood:sheets": 3,
            "paddler:mass": "70 kg",
            "paddler:lean": "0.02 m",  # A paddler who sits up, and does not fish.
            "gear:mass": "5 kg",
            "seat:height": "0.03 m",
            "hull:capacity_freeboard": "0.10 m",  # A decked boat needs less than an open one.
            "effort:duration": "1 h",
            **STYLE,
        },
        vary={
            "hull:beam": ("0.5 m", "0.85 m"),
            "hull:depth": ("0.18 m", "0.4 m"),
            "hull:bow_fullness": (0.7, 2.0),
            "hull:stern_fullness": (0.7, 2.0),
            **bilge,
            "hull:bow_height": ("0.04 m", "0.25 m"),
            "hull:stern_height": ("0.02 m", "0.2 m"),
            "seat:position": (0.35, 0.6),
            "paddle:blade_area": ("0.02 m^2", "0.16 m^2"),
        },
        require={
            "plywood:sheets_used": at_most(1.0),
            "hull:freeboard": at_least("0.12 m"),
            "hull:trim": equal_to("0 deg"),
            "hull:chop_freeboard": at_least("0.03 m"),
            "hull:bow_freeboard": at_least("0.05 m"),
            "hull:stern_freeboard": at_least("0.03 m"),
            "stability:gm": at_least("0.05 m"),
            "stability:lean_heel": at_most("15 deg"),
            "stability:lean_freeboard": at_least("0.03 m"),
            "stability:lean_reserve": at_least("0.01 m"),  # Half as much lean again is no capsize.
            "hull:prismatic_coefficient": between(0.52, 0.7),  # Where the drag model has evidence.
            "hull:lcb_ratio": between(-0.08, 0.005),
        },
        maximize="speed",
        compare=[
            AgainstRoundHull(
                given={"hull:bow_rake": "35 deg", "hull:stern_rake": "35 deg", "hull:keel_shape": 0.05},
                vary={"hull:section_shape": (0.05, 0.6), "hull:bottom_fraction": (0.15, 0.9)},
            )
        ],
    )
    if crew == 1:
        return solo
    return solo.but(
        given={**solo.given, "hull:length": "18 ft", "plywood:sheets": 5, "hull:beam": "0.72 m"},
        vary={**solo.vary, "seat:position": (0.2, 0.48), "seat2:position": (0.52, 0.8)},
        require={**solo.require, "seat:spacing": between("1.5 m", "2.3 m")},  # As in tandems that are sold.
        title="The fastest stable plywood tandem kayak of 18 ft.",
    )
