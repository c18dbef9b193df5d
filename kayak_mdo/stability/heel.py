"""The heel at which a boat balances a weight moved sideways, from its real sections."""

from collections.abc import Iterator, Sequence

import numpy as np

from kayak_mdo.core.component import Component, Values
from kayak_mdo.core.dual import Number
from kayak_mdo.core.exhibits import Exhibit, Serious
from kayak_mdo.core.fluids import DENSITY
from kayak_mdo.core.units import show
from kayak_mdo.core.variable import Variable
from kayak_mdo.hull.components import HullComponent, hull_in
from kayak_mdo.hull.hydrostatics import hydrostatics
from kayak_mdo.hull.layout import USE
from kayak_mdo.hull.surface import Hull
from kayak_mdo.hull.variables import BM, DISPLACEMENT, KB, WATERLINE
from kayak_mdo.stability.curve import StabilityCurve, curve_exhibits, stability_curve
from kayak_mdo.stability.heeled import CAPSIZE_HEEL, Sides, balance, righting_arm
from kayak_mdo.stability.seat import PADDLER_MASS

KG = Variable("stability:kg", "m", "Height of the centre of gravity", 0.3, (-1, 10))
KM = Variable("stability:km", "m", "Height of the metacentre")
GM = Variable("stability:gm", "m", "Metacentric height")
LEAN = Variable("paddler:lean", "m", "How far the paddler's weight moves sideways", 0.1, (0, 1))
LEAN_HEEL = Variable("stability:lean_heel", "deg", "Heel when the paddler leans")
LEAN_FREEBOARD = Variable(
    "stability:lean_freeboard", "m", "Height of the gunwale above the water when the paddler leans"
)
LEAN_RESERVE = Variable(
    "stability:lean_reserve",
    "m",
    "How much further the paddler can lean before the boat heels 20°",
    label="Spare lean",
)

FIRM_HEEL = 20.0
"""In degrees: a firm lean, short of where a kayak's gunwale dips."""


def cross_arm(hull: Hull, waterline: Number, volume: Number, heel: float) -> Number:
    """KN: the righting arm about the foot of the centreline, at a heel in degrees.

    The displacement is held, and the trim stays level. `waterline` is the upright one. The sides are taken
    to go on above the sheer, so the arm is too great once the gunwale is under water.
    """
    return righting_arm(Sides(hull), waterline, volume, 0.0, np.radians(heel))


def level_curve(hull: Hull, waterline: float, kg: float) -> StabilityCurve:
    """The stability curve of a hull that is loaded to float level at this waterline."""
    upright = hydrostatics(hull, waterline)
    return stability_curve(hull, upright.volume, kg, upright.lcb)


class Metacentre(Component):
    inputs = (KB, BM, KG)
    outputs = (KM, GM)

    def evaluate(self, kb: Number, bm: Number, kg: Number) -> tuple[Number, Number]:
        return kb + bm, kb + bm - kg

    def warnings(self, values: Values) -> Iterator[str]:
        if values[GM.name] <= 0:
            gm = show(values[GM.name], "m", 2)
            yield Serious(f"GM is {gm}: the boat stays upright only while the paddler balances it.")


class Lean(HullComponent):
    """The paddler's weight moves sideways and stays there, as when landing a fish.

    The heel jumps where the largest righting arm only just holds the lean. The reserve is smooth, so a limit
    on it keeps an optimiser away from that edge.
    """

    extra_inputs = (WATERLINE, DISPLACEMENT, DENSITY, KG, PADDLER_MASS, LEAN)
    outputs = (LEAN_HEEL, LEAN_FREEBOARD, LEAN_RESERVE)

    def measure(
        self,
        hull: Hull,
        waterline: Number,
        total: Number,
        density: Number,
        kg: Number,
        paddler: Number,
        lean: Number,
    ) -> Sequence[Number]:
        volume, share, firm = total / density, paddler / total, np.radians(FIRM_HEEL)
        sides = Sides(hull)
        held = righting_arm(sides, waterline, volume, kg, firm) / np.cos(firm)
        return *balance(sides, waterline, volume, kg, lean * share), held / share - lean

    def warnings(self, values: Values) -> Iterator[str]:
        if values.get(USE.name):  # A boat that has a use is judged with a paddler who balances.
            return
        lean = f"When the paddler leans {show(values[LEAN.name], 'm')} and stays stiff"
        if values[LEAN_HEEL.name] >= CAPSIZE_HEEL:
            yield (
                f"{lean}, the boat finds no balance within {CAPSIZE_HEEL:.0f}° and is taken to capsize. "
                f"{LEAN_HEEL.name} then only says how far it is from one."
            )
        elif values[LEAN_FREEBOARD.name] < 0:
            yield f"{lean}, the gunwale goes under water, and the boat heels further than stated."

    def exhibits(self, values: Values) -> Iterator[Exhibit]:
        curve = level_curve(hull_in(values, self.grid), values[WATERLINE.name], values[KG.name])
        return curve_exhibits(curve, values[DISPLACEMENT.name])
