"""The fastest open plywood canoe that suits its crew and their packs, with every part to build it.

It is a solo of 14 ft, and `--set crew=2` makes it a tandem of 16 ft. `--set chines=3` (1 to 4) rounds its
bilge.
"""

from typing import Literal

from kayak_mdo import USES, Case, Paddling, PlywoodCraft, PlywoodHull, at_least, between

# What taste decides. Left free, these gain next to nothing, or run to a bound.
STYLE = {
    "hull:deadrise": "4 deg",
    "hull:flare": "8 deg",
    "hull:bow_rocker": "0.035 m",
    "hull:stern_rocker": "0.025 m",
    "hull:bow_height": "0.14 m",
    "hull:stern_height": "0.11 m",
    "hull:bow_rake": "18 deg",
    "hull:stern_rake": "15 deg",
    "hull:bottom_twist": 0.25,
}
SOLO = {"hull:length": "14 ft", "gear:mass": "20 kg", "gear:position": 0.33, "seat:height": "0.2 m"}
# The packs go amidships. The forward paddler sits far enough aft to have room for both feet.
TANDEM = {"hull:length": "16 ft", "gear:position": 0.5, "seat:height": "0.22 m", "seat2:position": 0.7}


def case(chines: int = 2, crew: Literal[1, 2] = 1) -> Case:
    use = USES["tripping"]
    # With a smaller share, the bilge panels would be too narrow to stitch.
    bilge = {"hull:bilge_share": (0.12 * chines, 0.7)} if chines > 1 else {}
    return Case(
        model=PlywoodCraft(Paddling(), hull=PlywoodHull(chines, twisted=True, decked=False), crew=crew),
        given={
            **use.given,
            **STYLE,
            **(SOLO if crew == 1 else TANDEM),
            "hull:layout": "open",
            "hull:construction": "plywood",
            "plywood:sheets": 10,  # The most that you would buy. The nesting says how many it takes.
            "paddle:kind": "single",
            "effort:duration": "1 h",
            "hull:beam": "0.9 m",  # From here on, only the start.
            "hull:depth": "0.35 m",
            "seat:position": 0.5 if crew == 1 else 0.26,
        },
        vary={
            # The plywood is sized to the loads, and then rounded to what shops sell. Knocks are not
            # judged, so it is no thinner than kits' is.
            **{f"structure:{zone}_thickness": ("4 mm", "12 mm") for zone in ("bottom", "side")},
            "hull:beam": ("0.65 m", "1.1 m"),
            # A tandem is no shallower than those that are sold, which are 13 to 15 in deep.
            "hull:depth": ("0.28 m" if crew == 1 else "0.33 m", "0.45 m"),
            "hull:widest_at": (0.4, 0.6),
            # Fuller ends than this would twist the panels past what plywood takes.
            "hull:bow_fullness": (0.8, 1.4),
            "hull:stern_fullness": (0.8, 1.4),
            **bilge,
            # The sealed tanks lie under these decks.
            "hull:end_deck": ("0.3 m", "0.85 m"),
            "seat:position": (0.38, 0.6) if crew == 1 else (0.2, 0.4),
            "paddle:blade_area": ("0.02 m^2", "0.16 m^2"),
        },
        require={
            **use.require,
            "structure:margin": at_least(1),
            "hull:swamped_margin": at_least(
                "2 kg", leeway="7 kg"
            ),  # The planking takes up a little of each tank.
            "hull:trim": between("-0.3 deg", "0.3 deg", leeway="3 deg"),
            "hull:prismatic_coefficient": between(0.49, 0.73, leeway=1),  # Where the drag model has evidence.
        },
        maximize="speed",
    )
