"""The fastest plywood kayak of 14 ft that suits a paddler of 70 kg, with every part to build it.

`--set use=fishing` (or any other use) says what it is for, and `--set well=yes` makes it a sit-on-top.
`--set crew=2` makes it a tandem, and `--set chines=2` (up to 4) adds bilge panels.
"""

from typing import Literal

from kayak_mdo import USES, AgainstRoundHull, Case, Paddling, PlywoodCraft, PlywoodHull, at_least, between

Use = Literal["touring", "recreation", "sea", "fishing", "standing", "racing", "tripping", "paddleboarding"]

# What taste decides. Left free, these gain next to nothing, or run to a bound.
STYLE = {
    "hull:deadrise": "8 deg",
    "hull:flare": "14 deg",
    "hull:bow_rocker": "0.04 m",
    "hull:stern_rocker": "0.03 m",
    "hull:bow_height": "0.09 m",
    "hull:stern_height": "0.05 m",
    "hull:bow_rake": "35 deg",
    "hull:stern_rake": "25 deg",
    "hull:bottom_twist": 0.3,
}
# The plywood is sized to the loads, and then rounded to what shops sell. Knocks are not judged, so it is no
# thinner than kits' is.
THICKNESSES = {f"structure:{zone}_thickness": ("4 mm", "12 mm") for zone in ("bottom", "side", "deck")}
SEAWORTHY = {
    "structure:margin": at_least(1),
    "hull:freeboard": at_least("0.12 m", leeway="0.12 m"),  # Lower, and every ripple washes the deck.
    "hull:trim": between("-0.05 deg", "0.05 deg", leeway="3 deg"),
    "hull:prismatic_coefficient": between(0.49, 0.73, leeway=1),  # Where the drag model has evidence.
}
SIT_INSIDE = {
    "hull:cockpit_length": ("0.6 m", "1.55 m"),
    "hull:cockpit_width": ("0.3 m", "0.55 m"),
    "hull:deck_ridge": ("0.04 m", "0.13 m"),
}
TANDEM = {"hull:length": "18 ft", "hull:beam": "0.75 m", "seat:position": 0.35, "seat2:position": 0.63}


def case(chines: int = 1, crew: Literal[1, 2] = 1, use: Use = "touring", well: bool = False) -> Case:
    job = USES[use]
    given = {
        **job.given,
        **STYLE,
        "hull:construction": "plywood",
        "hull:length": "14 ft",
        "plywood:sheets": 10,  # The most that you would buy. The nesting says how many it takes.
        "paddler:mass": "70 kg",
        "effort:duration": "1 h",
        "seat:height": "0.03 m",
        "hull:beam": "0.7 m",  # These two are only the start.
        "hull:depth": "0.27 m",
        **(TANDEM if crew == 2 else {}),
    }
    vary = {
        **THICKNESSES,
        "hull:beam": ("0.5 m", "1.1 m"),
        "hull:depth": ("0.18 m", "0.42 m"),
        "hull:widest_at": (0.4, 0.6),
        # Fuller ends than this would twist the bottom past what plywood takes.
        "hull:bow_fullness": (0.7, 1.4),
        "hull:stern_fullness": (0.7, 1.4),
        "seat:position": (0.35, 0.6) if crew == 1 else (0.25, 0.45),
        "paddle:blade_area": ("0.02 m^2", "0.16 m^2"),
    }
    require = {**job.require, **SEAWORTHY}
    if chines > 1:  # With a smaller share, the bilge panels would be too narrow to stitch.
        vary["hull:bilge_share"] = (0.1 * chines, 0.7)
    if crew == 2:
        vary["seat2:position"] = (0.55, 0.75)
        require["seat:spacing"] = between("1.6 m", "2 m", leeway="0.4 m")  # As in tandems that are sold.

    if well or "stability:balanced_standing" in job.require:  # Nobody stands in a cockpit.
        given |= {"hull:beam": "0.85 m", "hull:deadrise": "4 deg", "hull:deck_ridge": "0.03 m"}
        given |= {"seat:height": "0.18 m", "hull:cockpit_floor": "0.14 m", "hull:cockpit_length": "1.5 m"}
        vary["hull:cockpit_floor"] = ("0.07 m", "0.17 m")
        vary |= {"hull:cockpit_length": ("1 m", "1.55 m"), "hull:cockpit_width": ("0.3 m", "0.7 m")}
        require |= {
            "fit:legs": at_least("0.08 m", leeway="0.08 m"),
            "fit:rim": between("0.1 m", "0.16 m", leeway="0.1 m"),
        }
        require["hull:spare_capacity"] = at_least(
            "25 kg", leeway="25 kg"
        )  # A dry floor, with a catch aboard.
    else:
        vary |= SIT_INSIDE
        require |= job.tailored or USES["recreation"].tailored

    return Case(
        model=PlywoodCraft(Paddling(), hull=PlywoodHull(chines, twisted=True), crew=crew),
        given=given,
        vary=vary,
        require=require,
        maximize="speed",
        compare=[
            AgainstRoundHull(
                given={"hull:keel_shape": 0.05},
                vary={"hull:section_shape": (0.05, 0.6), "hull:bottom_fraction": (0.15, 0.9)},
            )
        ],
    )
