"""A pedal kayak: the example of a user's own component."""

import numpy as np
import openmdao.api as om

from kayak_mdo import USES, Case, Craft, load_case


class PedalDrive(om.ExplicitComponent):
    """A propeller on a leg. Its losses, its drag and its mass are assumptions."""

    def setup(self) -> None:
        self.add_input("speed", 2.0, units="m/s")
        self.add_input("water:density", 998.0, units="kg/m**3")
        self.add_input(
            "drive:power", 100.0, units="W", desc="Power left after the gears and the blades' drag"
        )
        self.add_input("drive:diameter", 0.25, units="m", desc="Diameter of the propeller")
        self.add_output("thrust:drive", units="N", desc="Thrust of the pedal drive")
        self.add_output("resistance:drive", units="N", desc="Drag of the drive's leg")
        self.add_output("mass:drive", units="kg", desc="Mass of the pedal drive")
        self.declare_partials("thrust:drive", "*")
        self.declare_partials("resistance:drive", ["speed", "water:density", "drive:diameter"])
        self.declare_partials("mass:drive", "drive:diameter", val=12.0)

    def compute(self, inputs: dict, outputs: dict) -> None:
        speed, density, power, diameter = inputs.values()
        slip = (2 * power / (density * np.pi * diameter**2)) ** (1 / 3)  # An actuator disc's, at rest.
        outputs["thrust:drive"] = power / (speed + slip)
        outputs["resistance:drive"] = 0.5 * density * speed**2 * 0.006 * diameter  # 6 cm² for each 10 cm.
        outputs["mass:drive"] = 5.0 + 12.0 * diameter

    def compute_partials(self, inputs: dict, partials: dict) -> None:
        speed, density, power, diameter = inputs.values()
        slip = (2 * power / (density * np.pi * diameter**2)) ** (1 / 3)
        by_speed = -power / (speed + slip) ** 2
        partials["thrust:drive", "speed"] = by_speed
        partials["thrust:drive", "water:density"] = -by_speed * slip / (3 * density)
        partials["thrust:drive", "drive:power"] = 1 / (speed + slip) + by_speed * slip / (3 * power)
        partials["thrust:drive", "drive:diameter"] = -by_speed * 2 * slip / (3 * diameter)
        partials["resistance:drive", "speed"] = density * speed * 0.006 * diameter
        partials["resistance:drive", "water:density"] = 0.5 * speed**2 * 0.006 * diameter
        partials["resistance:drive", "drive:diameter"] = 0.5 * density * speed**2 * 0.006


paddled = load_case("fishing_paddle")  # Its hull's style, bounds and limits serve here too.
case = Case(
    model=Craft(propulsion=PedalDrive()),
    given={**USES["fishing"].given}
    | {name: value for name, value in paddled.given.items() if name.startswith(("hull:", "gear:"))}
    | {"drive:power": "100 W", "drive:cg_height": "0.1 m", "seat:height": "0.15 m", "hull:beam": "0.8 m"},
    vary={name: ends for name, ends in paddled.vary.items() if name.startswith(("hull:", "structure:"))}
    | {"seat:position": (0.35, 0.65), "drive:diameter": (0.1, 0.45)},
    require={name: limit for name, limit in paddled.require.items() if not name.startswith("paddle")},
    maximize="speed",
)
