"""A hull reshaped for less drag over a range of speeds, with its displacement and stability held.

`--hull FILE` starts from your own boat, and `--set variables=200` gives the shape more freedom.
A chine hull keeps its panels developable, unless you `--set developable=no`.
"""

from kayak_mdo import Case, FreeFormHull, at_least, at_most, between, equal_to
from kayak_mdo.kit import Refinement, family_hull

TOURING_KAYAK = family_hull(4.8, 0.66, 0.3, (0.85, 0.22, 0.1), depth=0.3)


def case(variables: int = 60, developable: bool = True) -> Case:
    return Case(
        model=Refinement(FreeFormHull(TOURING_KAYAK, variables, developable=developable)),
        given={
            "paddler:mass": "75 kg",
            "gear:mass": "10 kg",
            "seat:height": "0.04 m",
            "speed": "2.2 m/s",
            "refine:speed_spread": 0.25,
        },
        vary={"hull:breadth_changes": (-0.4, 0.4), "hull:keel_changes": (-0.2, 0.2)},
        require={
            "refine:displacement_ratio": equal_to(1.0),
            "refine:lcb_shift": between(-0.01, 0.01),  # So that the seat can stay where it is.
            "refine:gm_gain": at_least("0 m"),
            "refine:gz_gain": at_least("0 m"),
            "hull:roughness": at_most(0.3),
            "hull:added_hollow": at_most("1 mm"),
            "hull:added_tumblehome": at_most("1 mm"),
            "hull:added_beam": at_most("1 mm"),
            "hull:added_twist": at_most("0.4 deg"),
        },
        minimize="refine:mean_resistance",
    )
