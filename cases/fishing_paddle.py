"""The fastest fishing kayak that an angler can paddle for 1 h.

`--set "effort:duration=3 min"` gives the sprint, and `--set crew=2` a tandem.
"""

from math import inf
from typing import Literal

from kayak_mdo import USES, Baseline, Case, Craft, Paddling, at_least, at_most, between
from kayak_mdo.kit import BENCHMARK

FISHING = USES["fishing"]
# What taste and the workshop decide. Left free, these gain next to nothing, or run to a bound.
STYLE = {
    "hull:flare": "8 deg",
    "hull:deadrise": "4 deg",
    "hull:bottom_fraction": 0.55,
    "hull:keel_shape": 0.05,
    "hull:bow_rake": "35 deg",
    "hull:stern_rake": "20 deg",
    "hull:aft_deck_crown": "0.05 m",
}
# What makes it pleasant, besides. A leeway of inf marks a wish: a boat that misses it is only off its best.
SEAWORTHY = {
    **FISHING.require,
    **FISHING.tailored,
    "fit:elbows": at_least("0 m", leeway=inf),  # The stroke clears the deck.
    "fit:statures": at_most(2.7, leeway=inf),  # Any longer, and a small paddler cannot hold it in a breeze.
    "hull:bow_freeboard": at_least("0.05 m", leeway=inf),
    "hull:stern_freeboard": at_least("0.03 m", leeway=inf),  # A following wave closes more slowly.
    "hull:bow_reserve": at_least(0.2, leeway=inf),  # Between the stock touring and recreational kayaks'.
    "turning:ratio": at_most(3.0, leeway=inf),
}
# The proportions of the hulls against which the drag model was checked.
TRUSTED = {
    "hull:prismatic_coefficient": between(0.49, 0.73, leeway=inf),
    "hull:slenderness": at_most(13, leeway=inf),
    "hull:lcb_ratio": between(-0.08, 0.06, leeway=inf),
    "hull:entry_angle": at_most("45 deg", leeway=inf),
}
# The benchmark boat is of the plain three-parameter family.
PLAIN = {
    **{f"hull:{end}_{what}": 0 for end in ("bow", "stern") for what in ("rake", "rocker", "height")},
    **{f"hull:{end}_fullness": 1 for end in ("bow", "stern")},
    **{f"hull:{what}": 0 for what in ("flare", "deadrise", "fore_deck_crown", "aft_deck_crown")},
    "hull:cockpit_length": 0,
    "hull:cockpit_width": 0.45,
}

SOLO = Case(
    model=Craft(propulsion=Paddling()),
    given={
        "paddler:mass": "75 kg",
        "paddler:fitness": "regular",
        "effort:duration": "1 h",
        **FISHING.given,
        "gear:position": 0.3,  # A crate behind the seat.
        "hull:construction": "glass",
        **STYLE,
        "hull:beam": "0.8 m",  # From here on, only the start: a boat that meets the limits.
        "hull:depth": "0.255 m",
        "hull:section_shape": 0.15,
        "hull:widest_at": 0.45,
        "hull:bow_rocker": "0.06 m",
        "hull:stern_rocker": "0.06 m",
        "hull:bow_height": "0.08 m",
        "hull:stern_height": "0.03 m",
        "hull:fore_deck_crown": "0.09 m",
        "hull:cockpit_length": "1.22926 m",
        "hull:cockpit_width": "0.44 m",
        "seat:position": 0.51,
        "seat:height": "0.06 m",
    },
    vary={
        "hull:length": ("2.5 m", "4.6 m"),  # What a car's roof can carry.
        "hull:beam": ("0.55 m", "1 m"),
        "hull:depth": ("0.2 m", "0.45 m"),
        "hull:section_shape": (0.05, 0.6),
        "hull:widest_at": (0.4, 0.6),
        "hull:bow_fullness": (0.7, 2.0),
        "hull:stern_fullness": (0.7, 1.6),  # A blunter stern only gives the search a second, slower optimum.
        "hull:bow_rocker": ("0 m", "0.14 m"),
        "hull:stern_rocker": ("0 m", "0.14 m"),
        "hull:bow_height": ("0.04 m", "0.18 m"),  # Any higher, and a side wind blows it round.
        "hull:stern_height": ("0 m", "0.2 m"),
        "hull:fore_deck_crown": ("0.04 m", "0.2 m"),  # Any flatter, and water lies on the deck.
        "hull:cockpit_length": ("0.6 m", "1.6 m"),
        "hull:cockpit_width": ("0.25 m", "0.55 m"),
        "seat:position": (0.35, 0.65),
        "seat:height": ("0.06 m", "0.24 m"),  # Lower, and the angler sits in the bilge water.
        "paddle:blade_area": ("0.02 m^2", "0.16 m^2"),
        # With no start given, the search begins from a skin that is just strong enough.
        **{f"structure:{zone}_thickness": ("0.6 mm", "12 mm") for zone in ("bottom", "side", "deck")},
    },
    require={
        **SEAWORTHY,
        **TRUSTED,
        "structure:margin": at_least(1.0),
        "paddle:shaft_angle": at_most("55 deg", leeway=inf),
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
        "stability:balanced_gm": at_least("0.25 m", leeway="0.24 m"),  # Both may lean the same way.
        "paddle2:shaft_angle": at_most("55 deg", leeway=inf),
        "turning:ratio": at_most(7.0, leeway=inf),  # With a paddler at each end to turn it.
    },
    compare=[],
    title="The fastest fishing kayak that two anglers can paddle for 1 h.",
)


def case(crew: Literal[1, 2] = 1) -> Case:
    return SOLO if crew == 1 else TANDEM
