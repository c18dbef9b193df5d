"""How a kayak accelerates, turns and zig-zags, by rudder, paddle, trolling motor or jets."""

from typing import Literal

from kayak_mdo import Case, Paddling, SteeredCraft
from kayak_mdo.kit import cfd_derivatives, read_planar_motion


def case(
    steering: Literal["rudder", "paddle", "motor", "jet", "twin_jets"] = "rudder",
    derivatives: Literal["slender_body", "clarke"] = "slender_body",
    trials: Literal["all", "acceleration", "turn", "zigzag", "none"] = "all",
    linear: bool = False,
    record: str = "",  # A planar-motion record, whose derivatives replace the estimated ones.
    record_speed: str = "",
    cfd: str = "",  # A result of `kayak-mdo cfd --derivatives`, whose derivatives do likewise.
    crew: Literal[1, 2] = 1,
) -> Case:
    fit = read_planar_motion(record, record_speed or None) if record else None
    paddling = Paddling() if steering in ("rudder", "paddle") else None  # The others bring their own drive.
    return Case(
        model=SteeredCraft(
            steering, paddling, derivatives=derivatives, record=fit, trials=trials, linear=linear, crew=crew
        ),
        given={
            "paddler:mass": "75 kg",
            "gear:mass": "15 kg",
            "skeg:depth": "0 m" if steering == "rudder" else "0.1 m",
            **(cfd_derivatives(cfd) if cfd else {}),
        },
    )
