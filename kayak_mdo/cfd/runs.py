"""What to tow, what came of it, and the folder that keeps both."""

import hashlib
import json
from dataclasses import asdict, dataclass, field, fields
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from kayak_mdo import __version__
from kayak_mdo.cfd.meshing.spacing import FINENESS
from kayak_mdo.core.files import FIRST_VERSION, VERSION_KEY, write_whole
from kayak_mdo.core.fluids import GRAVITY
from kayak_mdo.hull.hydrostatics import Hydrostatics, hydrostatics
from kayak_mdo.hull.surface import Hull

FREE_SURFACE, DOUBLE_BODY, RIGID_BODY = METHODS = ("free-surface", "double-body", "rigid-body")
MOTIONS = ("surge", "sway", "heave", "roll", "pitch", "yaw")
RECIPE = 1
"""Raise this with any change to the mesh or the numerics, so that older runs are not taken for new ones."""


@dataclass(frozen=True)
class Fittings:
    """Ribs under the hull and tunnels across it. x is from mid-length and z from the water, in metres."""

    ribs: tuple[tuple[float, ...], ...] = ()
    """The x of its aft and forward edges, its y, and the z of its tip. Each off the centreline has a twin."""
    holes: tuple[tuple[float, ...], ...] = ()
    """The centre's x and z, the diameter, and the length of the shield ahead of each opening."""


@dataclass(frozen=True, eq=False)
class Run:
    """One hull at one speed, in SI. At rest it floats level, with the water at the height `waterline`.

    The centre of gravity is at `cg_position` and `cg_height` in the hull's own frame, or else over the
    centre of buoyancy and at the waterline. The tow pulls level through it. Drift (radians) and yaw rate
    (rad/s) are for the double body, and are both positive to port, about mid-length.
    """

    hull: Hull
    waterline: float
    speed: float
    density: float
    viscosity: float
    method: str = FREE_SURFACE
    mesh: str = "medium"
    free: tuple[str, ...] = ("heave", "pitch")
    cg_height: float | None = None
    cg_position: float | None = None
    drift: float = 0.0
    yaw_rate: float = 0.0
    fittings: Fittings | None = None

    @cached_property
    def at_rest(self) -> Hydrostatics:
        return hydrostatics(self.hull, self.waterline)

    @property
    def length(self) -> float:
        """Of the waterline at rest."""
        return float(self.at_rest.waterline_length)

    @property
    def mass(self) -> float:
        return float(self.density * self.at_rest.volume)

    @property
    def froude(self) -> float:
        return float(self.speed / np.sqrt(GRAVITY * self.length))

    @property
    def fineness(self) -> float:
        return FINENESS[self.mesh]

    @property
    def both_sides(self) -> bool:
        """Whether the flow may differ from port to starboard."""
        return bool(self.drift or self.yaw_rate or {"sway", "roll", "yaw"} & set(self.free))

    @cached_property
    def name(self) -> str:
        """The name of its folder, which ends in a digest of everything that decides the answer."""
        settings = {
            one.name: value for one in fields(self)[1:] if (value := getattr(self, one.name)) != one.default
        }
        rounded = {
            name: f"{value:.6g}" if isinstance(value, float | int) else value
            for name, value in settings.items()
        }
        shape = [np.rint(1e5 * grid).astype(int).tolist() for grid in (self.hull.x, self.hull.y, self.hull.z)]
        digest = hashlib.sha256(repr([RECIPE, rounded, shape]).encode()).hexdigest()
        return f"{self.method}-{self.mesh}-{self.speed:.2f}-{digest[:8]}"


@dataclass
class Outcome:
    """The end of a run, for the whole hull, in SI. If `fault` says anything, the numbers are no answer.

    Drag is the water's alone. `values` has `friction` and `pressure` (N), and whatever else the method
    gives. `history` has a list for each quantity, step by step, and `pictures` the fields to draw.
    """

    fault: str = ""
    values: dict[str, float] = field(default_factory=dict)
    history: dict[str, list[float]] = field(default_factory=dict)
    pictures: dict[str, Any] = field(default_factory=dict)
    cells: int = 0
    mesher: str = ""
    seconds: float = 0.0
    version: str = ""
    """OpenFOAM's."""
    final: bool = True
    """False if the fault was a program's, so that the run is worth trying again."""
    kayak_mdo_version: str = __version__

    @property
    def drag(self) -> float:
        return self.values["friction"] + self.values["pressure"]

    def save(self, case: Path) -> None:
        write_json(case / "outcome.json", asdict(self))

    @classmethod
    def load(cls, case: Path) -> "Outcome | None":
        content = read_json(case / "outcome.json")
        if not isinstance(content, dict):
            return None
        content.setdefault(VERSION_KEY, FIRST_VERSION)
        whole = content.keys() == {one.name for one in fields(cls)}
        return cls(**content) if whole else None


def write_json(path: Path, content: Any) -> None:
    """A kill leaves either the old file or the new one."""
    path.parent.mkdir(parents=True, exist_ok=True)
    write_whole(path, json.dumps(content))


def read_json(path: Path) -> Any:
    """The content, or None if the file is missing or damaged."""
    try:
        return json.loads(path.read_text())
    except (OSError, ValueError):
        return None
