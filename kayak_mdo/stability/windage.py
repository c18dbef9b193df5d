"""The drag area that hull and paddler show to a wind from ahead. Every coefficient is an assumption."""

from collections.abc import Sequence

import numpy as np

from kayak_mdo.core.dual import Number, maximum
from kayak_mdo.core.variable import Variable
from kayak_mdo.hull.components import DeckComponent
from kayak_mdo.hull.integrals.deck_areas import deck_front, ridge_height
from kayak_mdo.hull.surface import Hull
from kayak_mdo.hull.variables import WATERLINE
from kayak_mdo.resistance.friction import DRAG_AREA
from kayak_mdo.stability.seat import PADDLER_MASS, SEAT_HEIGHT, STATURE

HULL_FRONT = Variable("air:hull_area", "m**2", "Frontal area of the hull and its deck above the water")
PADDLER_FRONT = Variable("air:paddler_area", "m**2", "Frontal area of the paddler above the deck")

HULL_DRAG, BODY_DRAG = 0.4, 1.0
"""Drag coefficients of a pointed hull and of a bluff body."""
PADDLE_AREA = 0.04
"""In m²: the drag area of the shaft and of a feathered blade in the air."""
SITTING_HEIGHT = 0.52
"""As a share of stature."""
USUAL_WIDTH = 0.45
"""In metres: the mean width of head, arms and trunk, in a person of 75 kg and 1.75 m."""


def body_width(mass: Number, stature: Number) -> Number:
    """Of a body of the same density and build, whose mass goes as stature × width²."""
    return USUAL_WIDTH * np.sqrt(mass / 75.0 * 1.75 / stature)


class Windage(DeckComponent):
    """The deck amidships hides what is below it. A seat above the deck counts as more of the paddler."""

    extra_inputs = (WATERLINE, SEAT_HEIGHT, PADDLER_MASS, STATURE)
    outputs = (DRAG_AREA.but(overridable=True), HULL_FRONT, PADDLER_FRONT)

    def __init__(self, grid: Hull, varies: bool = False) -> None:
        super().__init__(grid, varies)
        self._amidships = 1.0 * (np.arange(len(grid.x)) == np.argmin(np.abs(grid.stations - 0.5)))

    def measure(
        self, hull: Hull, _: Sequence[Number], waterline: Number, seat: Number, mass: Number, stature: Number
    ) -> Sequence[Number]:
        boat = maximum(deck_front(hull, waterline), 0.0)
        exposed = seat + SITTING_HEIGHT * stature - ridge_height(hull, self._amidships)
        paddler = body_width(mass, stature) * maximum(exposed, 0.0)
        return HULL_DRAG * boat + BODY_DRAG * paddler + PADDLE_AREA, boat, paddler
