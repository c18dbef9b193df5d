"""A motor's losses, mass and bulk from its torque, and where the drive sits on the boat.

The scaling is an assumption. Motors of one shape and one magnetic shear stress have a volume that goes with
their rated torque, and a rated copper loss that goes with their diameter. The reference is a direct-drive
trolling motor of about 30 lbf, with assumed figures.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from kayak_mdo.core.component import Component, Values
from kayak_mdo.core.dual import Number
from kayak_mdo.core.units import show
from kayak_mdo.core.variable import Variable
from kayak_mdo.hull import variables as hull
from kayak_mdo.motor import battery
from kayak_mdo.motor.electric import CURRENT_LIMIT, KV, NO_LOAD_CURRENT, RESISTANCE
from kayak_mdo.motor.propeller import DIAMETER
from kayak_mdo.resistance.appendages import AXIS_DEPTH, POD_DIAMETER

MASS = Variable(
    "mass:motor", "kg", "Mass of the motor, with shaft and bracket", 7.0, (0, 500), overridable=True
)
CG_HEIGHT = Variable(
    "motor:cg_height",
    "m",
    "Height of the motor's centre of gravity, when it is tilted out of the water",
    0.35,
    (-2, 3),
    overridable=True,
)
CLEARANCE = Variable(
    "propeller:clearance", "m", "Depth of the upper blade's tip below the keel", 0.02, (-1, 2)
)
MOTOR_POSITION = Variable(
    "motor:position",
    None,
    "Place of the motor: 0 is the stern, 1 the bow",
    0.0,
    (-0.2, 1.2),
    label="Place of the motor",
)
BATTERY_POSITION = Variable(
    "battery:position",
    None,
    "Place of the battery: 0 is the stern, 1 the bow",
    0.75,
    (0, 1),
    label="Place of the battery",
)
DRIVE_MASS = Variable("drive:mass", "kg", "Mass of motor and battery")
DRIVE_DRAFT = Variable("drive:draft", "m", "Depth of water that the propeller needs")
TRIM = Variable("drive:trim", "deg", "Trim by the stern that motor and battery cause")
POD_RATIO = Variable("pod:diameter_ratio", None, "Diameter of the pod, as a share of the propeller's")
_LONGITUDINAL_BM = next(v for v in hull.HYDROSTATICS if v.name == "hull:longitudinal_bm")

REFERENCE_TORQUE = 2.7
REFERENCE_COPPER_LOSS = 80.0
REFERENCE_POD_MASS = 3.5
REFERENCE_POD_DIAMETER = 0.08
MOUNT_MASS = 3.5
"""Shaft, bracket, controls and leads, whatever the motor."""
FRICTION_SHARE = 0.06
"""The no-load current, as a share of the greatest."""
LARGEST_POD = 0.4
LEVEL_TRIM = 1.0


def motor_scale(kv: Number, current_limit: Number) -> Number:
    """The motor's length or diameter, as a multiple of the reference motor's."""
    return (current_limit * (30 / np.pi) / kv / REFERENCE_TORQUE) ** (1 / 3)


def trim_angle(moment: Number, displacement: Number, longitudinal_bm: Number) -> Number:
    """Degrees, for a small moment in kg·m. BM stands for GM, from which it differs by about 1%."""
    return moment / (displacement * longitudinal_bm) * (180 / np.pi)


class Windings(Component):
    inputs = (KV, CURRENT_LIMIT)
    outputs = (RESISTANCE, NO_LOAD_CURRENT)

    def evaluate(self, kv: Number, limit: Number) -> tuple[Number, Number]:
        return REFERENCE_COPPER_LOSS * motor_scale(kv, limit) / limit**2, FRICTION_SHARE * limit


class MotorBulk(Component):
    """Stability is judged with the motor tilted up. Lowered, it is ballast, which an optimiser would use."""

    inputs = (KV, CURRENT_LIMIT)
    outputs = (MASS, POD_DIAMETER, CG_HEIGHT)

    def evaluate(self, kv: Number, limit: Number) -> Sequence[Number]:
        scale = motor_scale(kv, limit)
        return MOUNT_MASS + REFERENCE_POD_MASS * scale**3, REFERENCE_POD_DIAMETER * scale, CG_HEIGHT.default


class Immersion(Component):
    """The propeller runs clear below the keel, so a larger one needs a longer shaft."""

    inputs = (hull.DRAFT, CLEARANCE, DIAMETER)
    outputs = (AXIS_DEPTH,)

    def evaluate(self, draft: Number, clearance: Number, diameter: Number) -> tuple[Number]:
        return (draft + clearance + diameter / 2,)


class Mounting(Component):
    """The rest of the load is taken to balance about mid-length."""

    inputs = (
        MASS,
        battery.MASS,
        MOTOR_POSITION,
        BATTERY_POSITION,
        hull.LENGTH,
        hull.DISPLACEMENT,
        _LONGITUDINAL_BM,
        AXIS_DEPTH,
        DIAMETER,
        POD_DIAMETER,
    )
    outputs = (DRIVE_MASS, TRIM, DRIVE_DRAFT, POD_RATIO)

    def evaluate(self, *arguments: Number) -> Sequence[Number]:
        motor, cells, motor_at, cells_at, length, displacement, bm, depth, diameter, pod = arguments
        moment = length * (motor * (0.5 - motor_at) + cells * (0.5 - cells_at))
        return motor + cells, trim_angle(moment, displacement, bm), depth + diameter / 2, pod / diameter

    def warnings(self, values: Values) -> Iterator[str]:
        if abs(trim := values[TRIM.name]) > LEVEL_TRIM:
            end = "stern" if trim > 0 else "bow"
            yield (
                f"Motor and battery trim the boat {show(abs(trim), 'deg', 2)} by the {end}, "
                "but freeboard and resistance are for level trim. Move battery:position or the seat."
            )
        if (share := values[POD_RATIO.name]) > 1.001 * LARGEST_POD:
            yield (
                f"The motor's pod is {share:.0%} as wide as the propeller. It shields the blades, so the "
                "thrust is less than stated."
            )
