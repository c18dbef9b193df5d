"""A boat full of water: what its sealed compartments hold up, and whether it floats level.

The test follows France's Division 245, as others report it: level, with 15 kg for each person who holds on.
It is no rating. Hatches and bulkheads are taken to be watertight.
"""

from collections.abc import Sequence

from kayak_mdo.core.dual import Number, maximum, real
from kayak_mdo.core.fluids import DENSITY
from kayak_mdo.core.smooth import least
from kayak_mdo.core.variable import Variable
from kayak_mdo.hull import variables as v
from kayak_mdo.hull.components import DeckComponent
from kayak_mdo.hull.deck import RIM_FULLNESS
from kayak_mdo.hull.integrals.inside import ClosedSections, deck_rise, point_at
from kayak_mdo.hull.layout import BOARD, LAYOUT, OPEN, SIT_ON_TOP, has_cockpit, layout_from
from kayak_mdo.hull.shape import SHARED_COCKPIT
from kayak_mdo.hull.surface import Hull
from kayak_mdo.hull.variables import FLOTATION
from kayak_mdo.interior.bulkheads import AFT_BULKHEAD, FORWARD_BULKHEAD
from kayak_mdo.interior.people import by_name
from kayak_mdo.paddle.crew import members
from kayak_mdo.stability.seat import GEAR_MASS
from kayak_mdo.stability.trim import GEAR_POSITION

MATERIAL = Variable("structure:material_volume", "m**3", "Volume of the solid in the hull", 0.015)
AFT_COMPARTMENT = Variable("hull:aft_compartment", "m**3", "Volume behind the aft bulkhead")
FORWARD_COMPARTMENT = Variable("hull:forward_compartment", "m**3", "Volume ahead of the forward bulkhead")
SEALED = Variable("hull:sealed_volume", "m**3", "Volume that stays dry when the boat is swamped")
RESERVE = Variable("hull:swamped_reserve", "kg", "What the boat still floats when it is full of water")
MARGIN = Variable(
    "hull:swamped_margin", "kg", "Buoyancy to spare for floating level when swamped, with the crew holding on"
)
NEEDED = Variable("hull:flotation_needed", "m**3", "Flotation to add, for the swamped boat to float level")

HOLDING_ON = 15.0
"""In kg for each person."""
SOLID_DENSITY = 1400.0
"""In kg/m³. A hull whose construction is not known is taken to be of glass laminate, which sinks."""
_ENDS = 0.15, 0.85
"""Each weight and each buoyancy is shared between these two places, as a beam's load is between its props."""


def _bow_share(place: Number) -> Number:
    return (place - _ENDS[0]) / (_ENDS[1] - _ENDS[0])


class Swamping(DeckComponent):
    """A motor and its battery weigh in full. So does the gear, except in an open boat, where packs float.

    The hull's own material floats by its volume, which is read if the model has a structure (`solid_known`).
    """

    outputs = (AFT_COMPARTMENT, FORWARD_COMPARTMENT, SEALED, RESERVE, MARGIN, NEEDED)

    def __init__(self, grid: Hull, varies: bool = False, crew: int = 1, solid_known: bool = False) -> None:
        self.members = members(crew)
        self.extra_inputs = (
            *(LAYOUT, AFT_BULKHEAD, FORWARD_BULKHEAD, FLOTATION, DENSITY),
            *(v.DISPLACEMENT, v.HULL_MASS, GEAR_MASS, GEAR_POSITION),
            *(variable for one in self.members for variable in (one.mass, one.seat_position)),
            *([MATERIAL] if solid_known else []),
        )
        super().__init__(grid, varies)

    def depends_on(self, output: Variable) -> Sequence[Variable]:
        """The volumes follow from the hull and its bulkheads, which are the first of the inputs."""
        if output not in (AFT_COMPARTMENT, FORWARD_COMPARTMENT, SEALED):
            return self.inputs
        return self.inputs[: [one.name for one in self.inputs].index(FORWARD_BULKHEAD.name) + 1]

    def measure(self, hull: Hull, cockpit: Sequence[Number], *arguments: Number) -> Sequence[Number]:
        values = by_name(self.extra_inputs, arguments)
        layout, density = layout_from(values[LAYOUT.name], cockpit, hull), values[DENSITY.name]
        sections, bulkheads = ClosedSections(hull), (values[AFT_BULKHEAD.name], values[FORWARD_BULKHEAD.name])
        aft, forward, whole = _compartments(sections, *bulkheads, 1.0)
        aft_at_bow, forward_at_bow, whole_at_bow = _compartments(
            sections, *bulkheads, _bow_share(hull.stations)
        )
        sealed, sealed_at_bow = aft + forward, aft_at_bow + forward_at_bow
        if layout in (SIT_ON_TOP, BOARD):
            # A tandem has a well for each seat, unless one is long enough for both.
            wells = len(self.members) if real(cockpit[1] - cockpit[0]) <= SHARED_COCKPIT else 1
            lost, place = wells * _well(hull, cockpit), 0.5 if wells > 1 else (cockpit[0] + cockpit[1]) / 2
            sealed, sealed_at_bow = whole - lost, whole_at_bow - lost * _bow_share(place)

        shell = values[v.HULL_MASS.name]
        shell_afloat = density * values.get(MATERIAL.name, shell / SOLID_DENSITY) - shell
        cargo = values[v.DISPLACEMENT.name] - shell - sum(values[one.mass.name] for one in self.members)
        cargo = cargo - values[GEAR_MASS.name] if layout == OPEN else cargo
        reserve = density * sealed + shell_afloat - cargo

        spare = reserve - HOLDING_ON * len(self.members)
        at_bow = density * sealed_at_bow + shell_afloat / 2 - cargo * _bow_share(values[GEAR_POSITION.name])
        at_bow -= HOLDING_ON * sum(_bow_share(values[one.seat_position.name]) for one in self.members)
        # Added flotation goes where it is short, so it helps the worse end and the whole boat alike.
        added = density * values[FLOTATION.name]
        margin = added + least([spare, at_bow, spare - at_bow], 0.2)
        return aft, forward, sealed, reserve + added, margin, maximum(-margin / density, 0.0)


def _compartments(
    sections: ClosedSections, aft: Number, forward: Number, factors: Number
) -> tuple[Number, Number, Number]:
    """∫ factor · area dx behind one bulkhead, ahead of the other, and over the whole hull."""
    whole = sections.aft_of(1.0, factors)
    return sections.aft_of(aft, factors), whole - sections.aft_of(forward, factors), whole


def _well(hull: Hull, cockpit: Sequence[Number]) -> Number:
    """The volume of a sit-on-top's well, from its floor up to the deck's line."""
    aft, forward, width, floor = cockpit
    if not (has_cockpit(cockpit) and real(floor) > 0):
        return 0.0
    middle = (aft + forward) / 2
    deck = point_at(hull, middle, -1)[1] + deck_rise(hull, middle, 0.4)
    return RIM_FULLNESS * (forward - aft) * hull.length * width * (deck - floor)
