"""The fastest sit-on-top kayak in which an angler can stand to cast."""

from typing import Literal

from kayak_mdo import Case, at_least, at_most, load_case

STYLE = {
    "seat:height": "0.22 m",  # A chair, from which it is easy to rise.
    "hull:flare": "3 deg",
    "hull:deadrise": "0 deg",
    "hull:bottom_fraction": 0.35,
    "hull:section_shape": 0.1,
    "hull:bow_fullness": 1.15,  # The beam is carried forward, for room to stand.
    "hull:stern_fullness": 1.2,
    "hull:tunnel_depth": "0.025 m",
    "hull:bow_height": "0.08 m",
    "hull:stern_height": "0.02 m",
    "hull:bow_rake": "30 deg",
    "hull:stern_rake": "15 deg",
    "hull:fore_deck_crown": "0.05 m",
    "hull:aft_deck_crown": "0.03 m",
    "hull:cockpit_length": "1.5 m",
    "hull:cockpit_width": "0.6 m",
}
START = {"hull:beam": "0.88 m", "hull:cockpit_floor": "0.13 m"}


def case(crew: Literal[1, 2] = 1) -> Case:
    seated = load_case("fishing_paddle", {"crew": crew, "use": "standing"})
    return seated.but(
        given={**seated.given, **STYLE, **START, "hull:construction": "polyethylene"},
        vary={
            **{name: bounds for name, bounds in seated.vary.items() if name not in STYLE},
            # Any longer, and the crew cannot lift it.
            "hull:length": ("2.5 m", "4.1 m") if crew == 1 else ("3.5 m", "5.2 m"),
            "hull:beam": ("0.7 m", "1.1 m"),
            "hull:cockpit_floor": ("0.05 m", "0.19 m"),
        },
        require={
            **seated.require,
            "stability:standing_heel": at_most("10 deg", leeway="10 deg"),  # Steadier than the use asks.
            "hull:floor_clearance": at_least("0.02 m"),  # So that the scuppers drain.
            "hull:capacity": at_least("150 kg" if crew == 1 else "230 kg"),
        },
        compare=[],
        title="",
    )
