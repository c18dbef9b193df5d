"""A hull from a file, as the source of a model's surface."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from kayak_mdo.core.component import Component
from kayak_mdo.core.dual import Number
from kayak_mdo.hull import variables as v
from kayak_mdo.hull.components import deck_variables, surface_variables
from kayak_mdo.hull.deck import Deck
from kayak_mdo.hull.surface import Hull
from kayak_mdo.hull.topsides import CHANGES, Topsides, with_a_deck


class ImportedHull(Component):
    """Any `Hull` as a model's hull. Length, beam and depth default to its own, and others stretch it."""

    def __init__(self, hull: Hull) -> None:
        super().__init__()
        self.grid = replace(hull, z=hull.z - hull.z.min())
        sizes = {v.LENGTH: float(hull.length), v.BEAM: hull.beam, v.DEPTH: hull.depth}
        self.inputs = [variable.but(default=size) for variable, size in sizes.items()]
        self.outputs = surface_variables(self.grid)
        if hull.deck or hull.cockpit:
            self.grid = replace(self.grid, deck=hull.deck or Deck.flat(len(hull.x)))
            self.outputs = (*self.outputs, *deck_variables(self.grid))
        self._topsides = Topsides(self.grid)

    def with_topsides(self, deck: bool) -> "ImportedHull":
        """This source with the inputs that move its sheer and its deck. With `deck`, it gets one."""
        source = ImportedHull(with_a_deck(self.grid) if deck else self.grid)
        source.inputs = [*source.inputs, *CHANGES]
        return source

    def evaluate(self, length: Number, beam: Number, depth: Number, *changes: Number) -> Sequence[Number]:
        # The stations are fractions of the length, so the components that read the surface apply that.
        across, up = beam / self.grid.beam, depth / self.grid.depth
        surface = self.grid.y * across, self._topsides.heights(self.grid.z * up, changes)
        if not self.grid.deck:
            return surface
        rises, cockpit = (variable.default for variable in self.outputs[2:])
        return *surface, self._topsides.rises(rises * up, changes), cockpit * np.stack([1.0, 1.0, across, up])
