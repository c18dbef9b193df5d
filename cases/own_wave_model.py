"""The fishing kayak with another wave resistance: the example of replacing a built-in model."""

from collections.abc import Iterator

import openmdao.api as om

from kayak_mdo import Craft, Paddling, load_case

GRAVITY = 9.81


class FourthPowerWaves(om.ExplicitComponent):
    """Wave resistance = coefficient · weight · Fn⁴. The default is an assumption: fit it to a tow test."""

    def setup(self) -> None:
        self.add_input("speed", 2.0, units="m/s")
        self.add_input("hull:displacement", 110.0, units="kg")
        self.add_input("hull:waterline_length", 4.0, units="m")
        self.add_input("wave:coefficient", 0.5, desc="Wave resistance over weight and Fn⁴")
        self.add_output("resistance:wave", units="N", desc="Wave resistance")  # The name replaces Michell's.
        self.declare_partials("*", "*")

    def compute(self, inputs: dict, outputs: dict) -> None:
        speed, mass, length, coefficient = inputs.values()
        outputs["resistance:wave"] = coefficient * mass * speed**4 / (GRAVITY * length**2)

    def compute_partials(self, inputs: dict, partials: dict) -> None:
        speed, mass, length, coefficient = inputs.values()
        each = speed**4 / (GRAVITY * length**2)
        partials["resistance:wave", "speed"] = 4 * coefficient * mass * each / speed
        partials["resistance:wave", "hull:displacement"] = coefficient * each
        partials["resistance:wave", "hull:waterline_length"] = -2 * coefficient * mass * each / length
        partials["resistance:wave", "wave:coefficient"] = mass * each

    def warnings(self, values: dict) -> Iterator[str]:
        froude = values["speed"] / (GRAVITY * values["hull:waterline_length"]) ** 0.5
        if froude > 0.45:
            yield f"The Froude number is {froude:.2f}. A fourth-power law cannot follow the hump above 0.45."


case = load_case("fishing_paddle").but(model=Craft(propulsion=Paddling(), components=[FourthPowerWaves()]))
