"""The drag area that hull and paddler show to a wind from ahead. Every coefficient is an assumption."""

from collections.abc import Sequence

import numpy as np

from kayak_mdo.core.dual import Number, maximum
from kayak_mdo.core.variable import Variable
from kayak_mdo.hull.components import DeckComponent
from kayak_mdo.hull.integrals.deck_areas import deck_front, ridge_height
from kayak_mdo.hull.surface import Hull
from kayak_mdo.hull.variables import WATERLINE
from kayak_mdo.paddle.crew import members
from kayak_mdo.resistance.friction import DRAG_AREA

HULL_FRONT = Variable("air:hull_area", "m**2", "Frontal area of the hull and its deck above the water")
PADDLER_FRONT = Variable("air:paddler_area", "m**2", "Frontal area of the crew above the deck")

HULL_DRAG, BODY_DRAG = 0.4, 1.0
"""Drag coefficients of a pointed hull and of a bluff body."""
SHELTER = 1 / 3
"""The share of the deck's crown that hides the crew. The wind closes in again behind a narrow ridge."""
IN_LINE = 0.8
"""The share of their two areas that a tandem's crew shows, since one shelters the other."""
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

    outputs = (DRAG_AREA.but(overridable=True), HULL_FRONT, PADDLER_FRONT)

    def __init__(self, grid: Hull, varies: bool = False, crew: int = 1) -> None:
        people = (v for one in members(crew) for v in (one.seat_height, one.mass, one.stature))
        self.extra_inputs = (WATERLINE, *people)
        super().__init__(grid, varies)
        self._amidships = 1.0 * (np.arange(len(grid.x)) == np.argmin(np.abs(grid.stations - 0.5)))

    def measure(
        self, hull: Hull, _: Sequence[Number], waterline: Number, *people: Number
    ) -> Sequence[Number]:
        boat, sheer = maximum(deck_front(hull, waterline), 0.0), hull.point(self._amidships.argmax(), -1)[1]
        deck = sheer + SHELTER * (ridge_height(hull, self._amidships) - sheer)
        fronts = [
            body_width(mass, stature) * maximum(seat + SITTING_HEIGHT * stature - deck, 0.0)
            for seat, mass, stature in zip(people[::3], people[1::3], people[2::3], strict=True)
        ]
        crew = fronts[0] if len(fronts) == 1 else IN_LINE * sum(fronts)
        return HULL_DRAG * boat + BODY_DRAG * crew + len(fronts) * PADDLE_AREA, boat, crew
