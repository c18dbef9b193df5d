"""From a model's values, by name, to the boat and the construction that the checks take."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from kayak_mdo.core.component import Values
from kayak_mdo.core.dual import Number, real
from kayak_mdo.core.fluids import DENSITY
from kayak_mdo.core.tape import vector
from kayak_mdo.core.variable import Variable
from kayak_mdo.hull import variables as h
from kayak_mdo.hull.components import deck_variables, surface_variables
from kayak_mdo.hull.deck import RIM_FULLNESS, Deck
from kayak_mdo.hull.layout import (
    BOARD,
    DECKED,
    DRAWN,
    LAYOUT,
    OPEN,
    SIT_ON_TOP,
    has_cockpit,
    is_bare_kayak,
    layout_from,
    layout_of,
)
from kayak_mdo.hull.shape import SEAT_IN_COCKPIT
from kayak_mdo.hull.surface import Hull
from kayak_mdo.interior.bulkheads import AFT_BULKHEAD, FORWARD_BULKHEAD
from kayak_mdo.paddle.crew import members
from kayak_mdo.stability.trim import GEAR_POSITION
from kayak_mdo.structure import variables as v
from kayak_mdo.structure.materials import BARE_CEDAR, CEDAR, CONSTRUCTIONS, Construction
from kayak_mdo.structure.sections import resampling
from kayak_mdo.structure.shell import Boat
from kayak_mdo.structure.sizing import Build
from kayak_mdo.structure.smooth import lesser

SEATS = {member.weight.name: member.seat_position for member in members(2)}
"""Each paddler's mass, and where it sits."""
USUAL_COCKPIT = (0.8, 0.42)
"""Length and width in metres. It is cut in a deck that has none, since the paddler must get in."""


class Reader:
    """`masses` are the names of what the boat carries. `own` is a user's own lay-up."""

    def __init__(self, grid: Hull, masses: Sequence[str], own: Construction | None = None) -> None:
        self.grid, self.own = grid, own
        # With no cockpit, a hull that is drawn with a deck, or is as narrow as a kayak, is taken for one.
        kayak = DECKED if grid.deck or is_bare_kayak(grid) else OPEN
        self._uncut = BOARD if layout_of(grid) == BOARD else kayak
        self.crew = [name for name in SEATS if name in masses]
        self.gear = [name for name in masses if name not in SEATS]
        self._stations = resampling(grid.stations)
        deck = grid.deck or Deck.flat(len(grid.x))
        self._across = self._stations @ np.hstack([deck.across[:, ::-1], np.ones((len(grid.x), 1))])
        # Turns the deck's points to run outwards, and adds the sheer, which has no rise.
        self._outwards = np.eye(deck.rise.shape[1], deck.rise.shape[1] + 1)[::-1]
        self._fixed = {one.name: one.default for one in deck_variables(grid)}
        second = grid.second_cockpit or (0.5, 0.5)
        self._fixed |= {h.SECOND_AFT.name: second[0], h.SECOND_FORWARD.name: second[1]}

    def variables(self, deck_varies: bool) -> list[Variable]:
        """What `build` reads."""
        second = (h.SECOND_AFT, h.SECOND_FORWARD) if len(self.crew) > 1 else ()
        deck = (*deck_variables(self.grid), *second) if deck_varies else ()
        masses = [Variable(name, "kg", "") for name in (*self.crew, *self.gear)]
        layup = [v.FITTINGS] if self.own else [v.CONSTRUCTION, *v.LAYUP]
        return [
            *(*surface_variables(self.grid), *deck, h.LENGTH, h.SHELL_AREA, h.DECK_AREA, DENSITY),
            *(*masses, *(SEATS[name] for name in self.crew), GEAR_POSITION),
            *(*layup, LAYOUT, AFT_BULKHEAD, FORWARD_BULKHEAD, v.FRAME_SPACING, v.THWART_SPACING),
        ]

    def build(self, values: Values) -> Build:
        return Build(self.boat(values), self.construction(values))

    def construction(self, values: Values) -> Construction:
        if self.own:
            return replace(self.own, fittings=values[v.FITTINGS.name])
        usual = stock_construction(values[v.CONSTRUCTION.name])
        density, stiffness, strength, glass, core, fittings = (values[one.name] for one in v.LAYUP)
        splits = usual.material is CEDAR and not real(glass) > 0
        material = (BARE_CEDAR if splits else usual.material).scaled(density, stiffness, strength)
        return replace(usual, material=material, glass=glass, core=core, fittings=fittings)

    def _layout(self, values: Values, cockpit: Sequence[Number]) -> str:
        stated = values[LAYOUT.name]
        drawn = LAYOUT.word(round(real(stated))) == DRAWN
        return self._uncut if drawn and not has_cockpit(cockpit) else layout_from(stated, cockpit)

    def _openings(self, values: Values, seats: Number) -> tuple[str, Number, Number]:
        """The boat's layout, its cockpits, and the area of its deck."""
        _, sizes, *second = (values.get(name, fixed) for name, fixed in self._fixed.items())
        cockpit = [sizes[entry] for entry in range(4)]
        layout, deck_area = self._layout(values, cockpit), values[h.DECK_AREA.name]
        if layout == BOARD:  # It is built as a sit-on-top is, with its deck for a floor.
            return SIT_ON_TOP, np.array([[0.4, 0.6, 1e-3]]), deck_area
        if has_cockpit(cockpit):
            ends = [one[:2] for one in (cockpit, second) if has_cockpit(one)]
            return layout, vector([vector([*pair, cockpit[2]]) for pair in ends]), deck_area
        if layout == OPEN:
            return layout, np.array([[0.0, 1.0, self.grid.beam]]), 0.0 * deck_area
        length = values[h.LENGTH.name]
        span, width = lesser(USUAL_COCKPIT[0] / length, 0.3), USUAL_COCKPIT[1]
        afts = [seats[one] - SEAT_IN_COCKPIT * span for one in range(len(seats))]
        ovals = lesser(len(afts) * RIM_FULLNESS * span * length * width, deck_area / 2 + 1e-6)
        return layout, vector([vector([aft, aft + span, width]) for aft in afts]), deck_area - ovals

    def boat(self, values: Values) -> Boat:
        rises = values.get(h.DECK_RISES.name, self._fixed[h.DECK_RISES.name])
        seats = vector([values[SEATS[name].name] for name in self.crew])
        layout, openings, deck_area = self._openings(values, seats)
        return Boat(
            y=self._stations @ values[h.HALF_BREADTHS.name],
            z=self._stations @ values[h.HEIGHTS.name],
            deck_across=self._across,
            deck_rises=self._stations @ rises @ self._outwards,
            length=values[h.LENGTH.name],
            layout=layout,
            openings=openings,
            bulkheads=vector([values[AFT_BULKHEAD.name], values[FORWARD_BULKHEAD.name]]),
            frame_spacing=values[(v.THWART_SPACING if layout == OPEN else v.FRAME_SPACING).name],
            shell_area=values[h.SHELL_AREA.name],
            deck_area=deck_area,
            crew=vector([values[name] for name in self.crew]),
            seats=seats,
            gear=sum((values[name] for name in self.gear), 0.0),
            gear_place=values[GEAR_POSITION.name],
            water_density=values[DENSITY.name],
        )


def stock_construction(choice: Number) -> Construction:
    """The one that a value of `hull:construction` stands for."""
    return list(CONSTRUCTIONS.values())[round(float(real(choice)))]
