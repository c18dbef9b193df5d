"""Skegs, rudders and ribs: flat fins in undisturbed water."""

import math
from dataclasses import dataclass

import numpy as np

from kayak_mdo.core.component import Component
from kayak_mdo.core.dual import Number
from kayak_mdo.core.fluids import DENSITY, SPEED, VISCOSITY
from kayak_mdo.core.variable import Variable
from kayak_mdo.hull.variables import WATERLINE_LENGTH
from kayak_mdo.resistance.features import FIN_FACTOR, appendage_resistance

PLATE_DRAG = 1.2
"""Of a flat plate, broadside to the flow."""
STALL = math.radians(25)
"""Assumed: the angle of attack at which half of the attached flow's force is left."""
_STALL_TANGENT = math.tan(STALL)


def _dimensions(name: str, depth: float, chord: float, position: float) -> tuple[Variable, ...]:
    return (
        Variable(f"{name}:depth", "m", f"Depth of the {name} in the water; 0 for none", depth, (0, 2)),
        Variable(f"{name}:chord", "m", f"Mean length of the {name}, fore and aft", chord, (0.01, 3)),
        Variable(
            f"{name}:position",
            None,
            f"Place of the {name}: 0 is the stern, 1 the bow",
            position,
            (0, 1),
            label=f"Place of the {name}",
        ),
    )


SKEG = _dimensions("skeg", 0.1, 0.25, 0.1)
RUDDER = _dimensions("rudder", 0.25, 0.1, 0.0)


def lift_slope(aspect_ratio: Number) -> Number:
    """Helmbold's lift coefficient for each radian, which holds down to the lowest aspect ratios."""
    return 2 * np.pi * aspect_ratio / (2 + (aspect_ratio**2 + 4) ** 0.5)


@dataclass(frozen=True)
class Fin:
    """At `x` from mid-length. Its normal force is −lift·c·n − drag·|n|·n, for velocities c along it and n
    across it."""

    x: Number
    lift: Number
    drag: Number

    @classmethod
    def of(cls, depth: Number, chord: Number, x: Number, density: Number, *, under_hull: bool) -> "Fin":
        """A hull above the fin acts as a mirror, and doubles its aspect ratio. A free surface does not."""
        scale = 0.5 * density * depth * chord
        return cls(x, scale * lift_slope((2 if under_hull else 1) * depth / chord), scale * PLATE_DRAG)

    def forces(self, u: float, v: float, r: float, angle: float = 0.0) -> tuple[float, float, float]:
        """X, Y and N with the leading edge turned to starboard by `angle`. They can only take energy away."""
        cos, sin, side = math.cos(angle), math.sin(angle), v + self.x * r
        along, across = u * cos + side * sin, side * cos - u * sin
        attached = (along * _STALL_TANGENT) ** 4
        share = attached / (attached + across**4) if attached else 0.0
        normal = -across * (self.lift * abs(along) * share + self.drag * abs(across))
        return -normal * sin, normal * cos, self.x * normal * cos


class FinResistance(Component):
    """The friction of a skeg or a rudder that runs straight."""

    def __init__(self, dimensions: tuple[Variable, ...]) -> None:
        super().__init__()
        name = dimensions[0].name.partition(":")[0]
        self.inputs = (*dimensions[:2], SPEED, WATERLINE_LENGTH, DENSITY, VISCOSITY)
        self.outputs = (Variable(f"resistance:{name}", "N", f"Resistance of the {name}"),)

    def evaluate(
        self, depth: Number, chord: Number, speed: Number, length: Number, *water: Number
    ) -> tuple[Number]:
        return (appendage_resistance(speed, length, 2 * depth * chord, FIN_FACTOR, *water),)
