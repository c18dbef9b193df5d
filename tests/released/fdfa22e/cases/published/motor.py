"""The published study's trolling motor of greatest thrust (a reproduction, not for design)."""

from collections.abc import Iterator
from typing import Literal

from kayak_mdo import Case, Result, at_least, between
from kayak_mdo.kit import Exhibit
from kayak_mdo.published import Figure, StaticMotor, pitch_and_kv_chart, reported_beside_computed


def case(limits: Literal["reported", "printed"] = "reported") -> Case:
    return Case(
        model=StaticMotor(),
        given={"motor:kv": 150, "water:density": 1000},
        vary={
            "propeller:diameter": ("1 in", "12 in"),
            "propeller:pitch": ("1 in", "9 in" if limits == "reported" else "10 in"),  # (4.16) prints 10.
            "motor:voltage": ("12 V", "24 V"),
            "propeller:blades": (1, 3),
            "propeller:chord": ("1 in", "4 in"),
        },
        require={"propeller:pitch_ratio": between(0.85, 1.5), "propeller:solidity": at_least(0.35)},
        maximize="thrust",
        sensitivities=["motor:kv", "water:density"],
        monotonicity=True,
        show=["thrust", "propeller:ideal_power"],
        exhibits=[compare],
    )


def compare(result: Result) -> Iterator[Exhibit]:
    figures = [
        Figure("Thrust", "1820.679", result["thrust"], "N"),
        Figure("Diameter", "10.588", result.get("propeller:diameter", "in"), "in"),
        Figure("Pitch", "9", result.get("propeller:pitch", "in"), "in"),
        Figure("Voltage", "24", result["motor:voltage"], "V"),
        Figure("Multiplier of Kv", "24.276", result.sensitivities.get("motor:kv"), "N per rpm/V"),
        Figure("Blades", "2.976 to 3", result["propeller:blades"]),
        Figure("Chord", "3.918 to 4", result.get("propeller:chord", "in"), "in"),
    ]
    yield reported_beside_computed(
        figures,
        "The reported figures need a pitch of at most 9 in, where (4.16) prints 10. Blades and chord "
        "are then not unique: any pair that meets the limit on solidity gives the same thrust.",
    )
    yield from pitch_and_kv_chart(result.values)
