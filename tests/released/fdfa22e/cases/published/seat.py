"""The published study's highest stable centre of gravity (a reproduction, not for design)."""

from collections.abc import Iterator
from typing import Literal

from kayak_mdo import Case, Result, at_most
from kayak_mdo.kit import Exhibit
from kayak_mdo.published import REPORTED, BoxSeat, Figure, reported_beside_computed


def case(limits: Literal["reported", "corrected"] = "reported") -> Case:
    printed = Case(
        model=BoxSeat(),
        # The study prints no bounds on moment or tilt, and no greatest mass of the boat. These are ours, and
        # the answer does not depend on them. The tilt keeps clear of 0, by which (5.8) divides.
        vary={
            "stability:moment": ("-100 N*m", "100 N*m"),
            "hull:half_beam": ("0.15 m", "0.6 m"),
            "hull:half_length": ("0.9 m", "2.9 m"),
            "stability:tilt": ("-2 rad", "-1 deg"),
            "paddler:mass": ("53.3 kg", "79 kg"),
            "mass:hull": ("7.9 kg", "50 kg"),
        },
        require={"stability:tilt_times_moment": at_most(0)},
        maximize="seat:cg_height",
        monotonicity=True,
        show=["seat:cg_height", "hull:draft"],
        exhibits=[compare],
    )
    if limits == "reported":
        return printed
    # The boat and the paddler that the rest of the study has.
    size = {"hull:half_length": REPORTED["hull:length"] / 2, "hull:half_beam": REPORTED["hull:beam"] / 2}
    return printed.holding({**size, "paddler:mass": "75 kg"})


def compare(result: Result) -> Iterator[Exhibit]:
    figures = [
        Figure("Centre of gravity above the water", "0.1364", result["seat:cg_height"], "m"),
        Figure("One hundredth of that", "0.1364", result["seat:cg_height"] / 100, "m", 4),
        Figure("Half beam", "0.6", result["hull:half_beam"], "m"),
        Figure("Half length", "2.9", result["hull:half_length"], "m"),
        Figure("Mass of the paddler", "7.9", result["paddler:mass"], "kg", 1),
        Figure("Mass of the boat", "53.3", result["mass:hull"], "kg", 1),
        Figure("Both masses", "61.2", result["paddler:mass"] + result["mass:hull"], "kg", 1),
        Figure("Restoring moment", "0.0001 to 0.0002", result["stability:moment"], "N·m", 4),
    ]
    yield reported_beside_computed(
        figures,
        "The reported height is one hundredth of what (5.8) gives for the reported box, 5.8 × 1.2 m. "
        "Table XXI swaps the two masses. The best moment is 0, and then any tilt will do.",
    )
