"""Where a boat ships water, and so how much it carries and how dry it stays in a chop."""

from collections.abc import Sequence

import numpy as np

from kayak_mdo.core.component import Component
from kayak_mdo.core.dual import Number, maximum, smooth_step
from kayak_mdo.core.fluids import DENSITY
from kayak_mdo.core.smooth import least
from kayak_mdo.core.variable import Variable
from kayak_mdo.hull import variables as v
from kayak_mdo.hull.components import DeckComponent, HullComponent
from kayak_mdo.hull.hydrostatics import Immersion, lowest_sheer
from kayak_mdo.hull.integrals.inside import deck_rise, point_at
from kayak_mdo.hull.integrals.sections import station_weights
from kayak_mdo.hull.layout import BOARD, DECKED, LAYOUT, OPEN, has_cockpit, layout_from
from kayak_mdo.hull.surface import Hull
from kayak_mdo.stability import chop

SPRAY_DECK = Variable.choice("paddler:spray_deck", "Whether the crew wears spray decks", ("no", "yes"))
CAPACITY_FREEBOARD = Variable(
    "hull:capacity_freeboard",
    "m",
    "Freeboard at which the capacity is stated",
    0.15,
    (0, 2),
    overridable=True,
)
SIDE_COVER = Variable(
    "hull:side_cover", "m", "How far water may stand over the sheer amidships", internal=True
)
END_COVER = Variable(
    "hull:end_cover", "m", "How far water may stand over the bow or the stern", internal=True
)
CAPACITY = Variable(
    "hull:capacity", "kg", "Load, crew included, that leaves the stated freeboard", label="Greatest load"
)
SPARE_CAPACITY = Variable(
    "hull:spare_capacity", "kg", "How much more the boat can carry", label="Spare capacity"
)
CHOP_CLEARANCE = Variable(
    "hull:chop_clearance",
    "m",
    "Height above the chop's crests of the lowest place that lets water in",
    label="Height above the chop",
)

OPEN_FREEBOARD = 0.15
"""In metres: the six inches at which canoes are usually rated."""
BELOW_THE_RIM = 0.064
"""In metres: ABYC H-29, as others report it, loads a kayak to this far below its lowest opening."""
ROCKING = 10.0
"""In degrees. We ask for that height with the boat heeled this far, as it is at each careless stroke. With
the boat upright, the rule gives stock kayaks half as much again as their makers state."""

# These are assumptions, in metres.
BOARD_FREEBOARD = 0.03
"""Any lower, and ripples wash across a board's deck."""
COAMING = 0.02
"""The height of the cockpit's lip. It counts against a passing wave, and not for capacity."""
SPRAY_DECK_HOLDS = 0.15
"""The depth of water that a spray deck keeps out."""
LONGEST_SEALED = 1.0, 1.2
"""Between these lengths of cockpit, a spray deck ceases to hold under a wave."""
USUAL_COCKPIT = 0.8, 0.42
"""The length and the width of the cockpit of a decked boat that has none drawn."""
WASHED_OVER = 0.1
"""A wave of this depth runs off a board."""
SEALED_END = 1.0
"""A sealed end ships no water, however deep it goes."""


class Openings(DeckComponent):
    """The lowest way in for water: an open gunwale, a cockpit's rim, a well's floor or a board's deck."""

    extra_inputs = (LAYOUT, SPRAY_DECK)
    outputs = (CAPACITY_FREEBOARD, SIDE_COVER, END_COVER)

    def measure(
        self, hull: Hull, cockpit: Sequence[Number], stated: Number, spray_deck: Number
    ) -> Sequence[Number]:
        layout = layout_from(stated, cockpit, hull)
        if layout == OPEN:
            return OPEN_FREEBOARD, 0.0, 0.0
        if layout == BOARD:
            return BOARD_FREEBOARD, WASHED_OVER, SEALED_END
        aft, forward, width, floor = cockpit
        length, width = ((forward - aft) * hull.length, width) if has_cockpit(cockpit) else USUAL_COCKPIT
        # The rim is lowest beside the hips, where it is nearly at its widest and the deck is still low.
        beside_hips = aft + (forward - aft) / 4
        half_breadth, sheer = point_at(hull, beside_hips, -1)
        rim = deck_rise(hull, beside_hips, width / (2 * half_breadth))
        if layout != DECKED:  # A well drains through its scuppers until its floor is at the water.
            return (lowest_sheer(hull) - floor if has_cockpit(cockpit) else OPEN_FREEBOARD), rim, SEALED_END
        laden = sheer + rim - BELOW_THE_RIM - width / 2 * np.tan(np.radians(ROCKING))
        sealed = spray_deck * SPRAY_DECK_HOLDS * (1 - smooth_step(length, *LONGEST_SEALED))
        # However high the rim stands, the sheer must stay above the water.
        return maximum(lowest_sheer(hull) - laden, BOARD_FREEBOARD), rim + COAMING + sealed, SEALED_END


class Capacity(HullComponent):
    """Buoyancy alone, level and in still water. It is no ISO or ABYC rating, and leaves stability out."""

    extra_inputs = (CAPACITY_FREEBOARD, v.HULL_MASS, DENSITY, v.DISPLACEMENT)
    outputs = (CAPACITY, SPARE_CAPACITY)

    def measure(
        self, hull: Hull, freeboard: Number, shell: Number, density: Number, total: Number
    ) -> Sequence[Number]:
        laden = Immersion(hull, lowest_sheer(hull) - freeboard)
        most = density * hull.length * laden.areas(station_weights(hull.stations)[0])
        return maximum(most - shell, 0.0), most - total


class Dryness(Component):
    inputs = (chop.FREEBOARD, chop.BOW_FREEBOARD, chop.STERN_FREEBOARD, SIDE_COVER, END_COVER)
    outputs = (CHOP_CLEARANCE,)

    def evaluate(
        self, side: Number, bow: Number, stern: Number, side_cover: Number, end_cover: Number
    ) -> tuple[Number]:
        return (least([side + side_cover, bow + end_cover, stern + end_cover], 0.002),)
