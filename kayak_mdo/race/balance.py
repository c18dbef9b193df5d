"""How much balancing a bare racing hull asks of its crew."""

from collections.abc import Iterator

from kayak_mdo.core.component import Component, Values
from kayak_mdo.core.dual import Number
from kayak_mdo.core.exhibits import Serious
from kayak_mdo.core.units import show
from kayak_mdo.core.variable import Variable
from kayak_mdo.hull.variables import BM, DISPLACEMENT, KB
from kayak_mdo.stability.heel import GM, KG
from kayak_mdo.stability.seat import CG_ABOVE_SEAT, SEAT_HEIGHT, STATURE

HULL_MASS = Variable("mass:hull", "kg", "Mass of the hull", 12.0, (0, 200))
HULL_CG_HEIGHT = 0.12
"""In metres above the keel: an assumption."""


class CrewBalance(Component):
    """All of the displacement that is not hull is seated crew."""

    inputs = (DISPLACEMENT, HULL_MASS, SEAT_HEIGHT, STATURE, KB, BM)
    outputs = (KG, GM)

    def evaluate(
        self, all_up: Number, hull: Number, seat: Number, stature: Number, kb: Number, bm: Number
    ) -> tuple[Number, Number]:
        crew_height = seat + CG_ABOVE_SEAT * stature
        kg = (hull * HULL_CG_HEIGHT + (all_up - hull) * crew_height) / all_up
        return kg, kb + bm - kg

    def warnings(self, values: Values) -> Iterator[str]:
        if (gm := values[GM.name]) < -1e-4:
            yield Serious(
                f"GM is {show(gm, 'm', 2)}: the boat stays upright only while the paddler balances it."
            )

    def faults(self, values: Values) -> Iterator[str]:
        if values[HULL_MASS.name] >= values[DISPLACEMENT.name]:
            yield f"{HULL_MASS.name} leaves none of {DISPLACEMENT.name} for the crew."
