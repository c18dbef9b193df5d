"""Balance fore and aft."""

from collections.abc import Iterator, Sequence

import numpy as np

from kayak_mdo.core.component import Values
from kayak_mdo.core.dual import Number
from kayak_mdo.core.variable import Variable
from kayak_mdo.hull import variables as v
from kayak_mdo.hull.components import HullComponent
from kayak_mdo.hull.integrals.panels import shell_centre
from kayak_mdo.hull.surface import Hull
from kayak_mdo.paddle.crew import CREW_MASS, CREW_POSITION
from kayak_mdo.stability.heel import KG

GEAR_POSITION = Variable(
    "gear:position",
    None,
    "Place of the gear and any motor: 0 is the stern, 1 the bow",
    0.5,
    (0, 1),
    label="Place of the gear and any motor",
)
LCG = Variable("stability:lcg", "m", "Centre of gravity, from the stern", 2.0, (0, 1e3))
TRIM = Variable("hull:trim", "deg", "Trim, positive with the bow up", negligible=0.05, label="Trim")

LEVEL_TRIM = 1.0
"""In degrees. Up to here a boat is taken to float level, as its drag and its heel assume."""


def centre_of_gravity(
    hull: Hull, total: Number, shell: Number, crew: Number, crew_position: Number, gear_position: Number
) -> Number:
    """From the stern. The hull's mass is at its shell's centroid, and every other mass is with the gear."""
    moment = shell * shell_centre(hull) + crew * crew_position + (total - shell - crew) * gear_position
    return hull.length * moment / total


class Trim(HullComponent):
    """The trim that the load's place gives, from the longitudinal metacentre."""

    extra_inputs = (
        *(v.DISPLACEMENT, v.HULL_MASS, CREW_MASS, CREW_POSITION, GEAR_POSITION),
        *(v.LCB, v.KB, v.LONGITUDINAL_BM, KG),
    )
    outputs = (LCG, TRIM)

    def measure(self, hull: Hull, *arguments: Number) -> Sequence[Number]:
        *load, lcb, kb, radius, kg = arguments
        lcg = centre_of_gravity(hull, *load)
        return lcg, np.arctan((lcb - lcg) / (kb + radius - kg)) * (180 / np.pi)

    def warnings(self, values: Values) -> Iterator[str]:
        if abs(trim := values[TRIM.name]) > LEVEL_TRIM:
            yield (
                f"The load trims the boat {abs(trim):.1f}° by the {'stern' if trim > 0 else 'bow'}, but "
                "drag, freeboard and heel are for a level boat. "
                f"Move {v.SEAT_POSITION.name} or {GEAR_POSITION.name}."
            )
