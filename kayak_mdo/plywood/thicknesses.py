"""How a plywood builder's settings reach the structure, and how its thicknesses come back."""

from collections.abc import Sequence
from functools import reduce

from kayak_mdo.core.component import Component, Impossible
from kayak_mdo.core.dual import Number, maximum
from kayak_mdo.plywood import variables as v
from kayak_mdo.structure import variables as structure
from kayak_mdo.structure.components import StockLayup
from kayak_mdo.structure.materials import CONSTRUCTIONS
from kayak_mdo.structure.reading import stock_construction

THICKNESS = v.THICKNESS.but(valid=(structure.THICKNESSES[0].valid[0], v.THICKNESS.valid[1]))
"""As a model takes it. A thickness of 0 serves only to unfold a hull's outer surface."""


class PlywoodLayup(StockLayup):
    """The wood's density and the glass are those of the bill of materials."""

    inputs = (structure.OF_PLYWOOD, v.DENSITY, v.GLASS_WEIGHT, v.FITTINGS)
    outputs = tuple(
        one.but(overridable=one.name in (structure.STIFFNESS.name, structure.STRENGTH.name))
        for one in structure.LAYUP
    )

    def evaluate(self, choice: Number, *settings: Number) -> Sequence[Number]:
        if stock_construction(choice) is not CONSTRUCTIONS["plywood"]:
            raise Impossible(
                f"This case is cut from plywood, so {structure.CONSTRUCTION.name} can only be plywood. To "
                "weigh its hull in another construction, give that hull to another case with --hull."
            )
        (density, glass, fittings), (_, stiffness, strength, _, core, _) = settings, super().evaluate(choice)
        return density, stiffness, strength, glass, core, fittings


class OneThickness(Component):
    """The same plywood all over, but for any zone whose own thickness is given."""

    inputs = (THICKNESS,)
    outputs = structure.THICKNESSES

    def evaluate(self, thickness: Number) -> Sequence[Number]:
        return [thickness] * len(self.outputs)


class GreatestThickness(Component):
    """What to buy, if it is all to be of one thickness."""

    inputs = structure.THICKNESSES
    outputs = (THICKNESS.but(overridable=True),)

    def evaluate(self, *thicknesses: Number) -> Sequence[Number]:
        return (reduce(maximum, thicknesses),)
