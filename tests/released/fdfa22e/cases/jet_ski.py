"""The REVski of Ren's thesis: its derivatives, top speed, planing, and turns with one and two jets."""

from typing import Literal

from kayak_mdo import Case
from kayak_mdo.kit import JetSki, read_planar_motion


def case(
    steering: Literal["jet", "twin_jets"] = "jet",
    mass: Literal["script", "realistic"] = "script",
    trials: Literal["all", "acceleration", "turn", "zigzag", "none"] = "all",
    linear: bool = False,
    record: str = "",
    record_speed: str = "",
) -> Case:
    fit = read_planar_motion(record, record_speed or None) if record else None
    return Case(
        model=JetSki(steering, trials=trials, linear=linear, record=fit),
        given={
            **JetSki.thesis_values(realistic=mass == "realistic"),
            "jet:shaft_speed": "5000 rpm",
            # The thesis gives none of these, so they are assumed.
            "planing:chine_beam": "1 m",
            "planing:deadrise": "16 deg",
            "planing:cg_position": "1.2 m",
            "planing:cg_height": "0.45 m",
            "planing:thrust_height": "0.1 m",
        },
    )
