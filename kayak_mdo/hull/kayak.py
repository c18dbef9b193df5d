"""The parametric kayak, as a `Hull` and as the source of a model's surface."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from kayak_mdo.core.component import Component
from kayak_mdo.core.dual import Dual, Number
from kayak_mdo.core.variable import Variable
from kayak_mdo.hull import variables as v
from kayak_mdo.hull.components import cockpit_of, deck_variables, surface_variables
from kayak_mdo.hull.deck import Deck
from kayak_mdo.hull.family import family_sections, station_fractions
from kayak_mdo.hull.shape import DECK_ACROSS, Shape, cockpit_sizes, deck_rises, sections
from kayak_mdo.hull.surface import Hull

_STATIONS = station_fractions()
_FLAT = np.zeros((_STATIONS.size, DECK_ACROSS.size))
_FAMILY = Shape._fields.index("flare")
_NOTHING_ADDED = Shape()[_FAMILY:]


def kayak_hull(shape: Shape, seat_position: float = 0.5, name: str = "") -> Hull:
    """The hull of this shape, with its deck and with its cockpit around the seat."""
    y, z = sections(shape, _STATIONS)
    rises = deck_rises(shape, _STATIONS, y[:, -1], seat_position)
    deck = Deck(np.tile(DECK_ACROSS, (len(y), 1)), rises)
    hull = Hull(shape.length * _STATIONS, y, z, name, deck=deck)
    return replace(hull, cockpit=cockpit_of(hull, cockpit_sizes(shape, seat_position)))


class KayakHull(Component):
    """The surface, deck and cockpit of the parametric kayak. At its defaults it is a `FamilyHull`."""

    inputs: Sequence[Variable] = (*v.SHAPE, v.SEAT_POSITION)

    def __init__(self) -> None:
        super().__init__()
        self.grid = kayak_hull(Shape(bottom_fraction=0.4))
        self.outputs = (*surface_variables(self.grid), *deck_variables(self.grid))

    def evaluate(self, *arguments: Number) -> Sequence[Number]:
        shape, seat_position = Shape(*arguments[:-1]), arguments[-1]
        if not isinstance(seat_position, Dual) and shape[_FAMILY:] == _NOTHING_ADDED:
            # The same surface, several times sooner.
            _, beam, depth, fraction, a1, a2, a3, widest = shape[:_FAMILY]
            y, z = family_sections(beam, depth, fraction * depth, a1, a2, a3, widest, _STATIONS)
            return y, z, _FLAT, np.array(cockpit_sizes(shape, seat_position))
        y, z = sections(shape, _STATIONS)
        rises = deck_rises(shape, _STATIONS, y[:, -1], seat_position)
        return y, z, rises, np.stack(cockpit_sizes(shape, seat_position))
