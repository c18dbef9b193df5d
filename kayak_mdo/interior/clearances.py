"""Whether the crew fits: each clearance is in metres, and negative where a body does not.

With two aboard, each is the lesser of the two people's. The skin's thickness and the seat's padding are left
out, and so is any thigh brace.
"""

from collections.abc import Sequence

import numpy as np

from kayak_mdo.core.dual import Number, real, smooth_step
from kayak_mdo.core.smooth import greatest, least
from kayak_mdo.core.variable import Variable
from kayak_mdo.hull import variables as v
from kayak_mdo.hull.components import DeckComponent
from kayak_mdo.hull.integrals.inside import deck_rise, point_at
from kayak_mdo.hull.integrals.sections import stations_near
from kayak_mdo.hull.layout import DECKED, LAYOUT, SIT_ON_TOP, has_cockpit, layout_from
from kayak_mdo.hull.surface import Hull
from kayak_mdo.interior.bulkheads import FORWARD_BULKHEAD
from kayak_mdo.interior.people import Person, by_name, crew_inputs, seated
from kayak_mdo.stability.seat import breadth_at

HIPS = Variable("fit:hips", "m", "Room for the hips, in the seat and through the cockpit", label="Hip room")
LEGS = Variable(
    "fit:legs", "m", "Room for the legs, between the toes and what is ahead of them", label="Leg room"
)
THIGHS = Variable("fit:thighs", "m", "Room for the thighs and knees under the deck", label="Thigh room")
FEET = Variable("fit:feet", "m", "Room for the feet, under the deck and between the sides", label="Foot room")
RIM = Variable(
    "fit:rim", "m", "How much wider the cockpit is than the hips", label="Room in the cockpit's rim"
)
OPENING = Variable(
    "fit:opening", None, "Share of the legs that the cockpit leaves uncovered", negligible=0.01
)
ELBOWS = Variable(
    "fit:elbows", "m", "Room for the stroke: of the elbows and the hands above the deck", label="Elbow room"
)
STATURES = Variable(
    "fit:statures",
    None,
    "Length of the boat over the height of its crew, added together",
    label="Length for the crew's height",
)

UNLIMITED = 1.0
"""In metres: the clearance where nothing is in the way, as for the thighs in a boat with no deck."""
FEET_UPRIGHT = 0.64
"""Feet lean forward and splay, and so need this share of a shoe's length under the deck. It is a calibration
to fitters' reports that 19 to 21 cm takes a man's US size 9½ but not a 13, and that 25 cm takes both."""

ELBOW_HEIGHT = 0.26
"""Above the seat, as a share of the sitting height: the adult survey's, for small and large people alike."""

# These are assumptions, in metres unless they are shares.
HIP_JOINT = 0.08
"""The hips are widest this far above the seat."""
WAY_IN = 1.4
"""The shortest cockpit that lets a body slide in, as a multiple of the hips' breadth."""
KNEE_LIFT = 0.03
"""Braced knees stand this much higher than the thighs would lie."""
OFF_CENTRE = 0.3
"""Knees and toes are under the deck at this share of its half-breadth."""
SHIN_SLOPE = 0.3
"""Beyond the knee the leg falls away at this slope, so a cockpit that reaches past it needs less height."""
TOES = 0.03
"""From the brace to the tips of the toes."""
BESIDE_THE_SEAT = 0.15
"""In a tandem, the aft paddler's feet may come this far past the back of the seat ahead."""
ELBOWS_OUT = 0.7
"""The elbows are over the deck at this share of its half-breadth."""
HANDS = 0.08
"""The hands pass this much higher than the elbows, over the deck's ridge at the knees."""
_ROUNDING = 0.002


class Fit(DeckComponent):
    outputs = (HIPS, LEGS, THIGHS, FEET, RIM, OPENING, ELBOWS, STATURES)

    def __init__(self, grid: Hull, varies: bool = False, crew: int = 1) -> None:
        self.crew, self.extra_inputs = crew, (LAYOUT, FORWARD_BULKHEAD, *crew_inputs(crew))
        super().__init__(grid, varies)

    def depends_on(self, output: Variable) -> Sequence[Variable]:
        unread = {LAYOUT.name} | (set() if output is LEGS else {FORWARD_BULKHEAD.name})
        if output in (LEGS, RIM, OPENING, STATURES):
            unread |= {v.HALF_BREADTHS.name, v.HEIGHTS.name, v.DECK_RISES.name}
        return [one for one in self.inputs if one.name not in unread]

    def measure(self, hull: Hull, cockpit: Sequence[Number], *arguments: Number) -> Sequence[Number]:
        values = by_name(self.extra_inputs, arguments)
        layout = layout_from(values[LAYOUT.name], cockpit, hull)
        people = seated(values, self.crew, hull.length, cockpit, layout)
        opened = has_cockpit(cockpit)
        # A hull with neither crown nor cockpit has no deck drawn, and its flat lid would be no fair test.
        decked = layout == DECKED and (opened or bool(hull.deck and hull.deck.rise.real.any()))
        ahead = [one.seat_back + BESIDE_THE_SEAT / hull.length for one in people[1:]]
        ahead.append(people[-1].forward if layout == SIT_ON_TOP and opened else values[FORWARD_BULKHEAD.name])
        each = []
        for one, stop in zip(people, ahead, strict=True):
            rim = cockpit[2] - one.body.hips if opened else UNLIMITED
            hips = [_in_the_seat(hull, one), rim, *(_through_the_cockpit(hull, one) if opened else [])]
            legs = (stop - one.soles) * hull.length - TOES
            thighs = _over_the_knees(hull, one) if decked and opened else UNLIMITED
            opening = (one.forward - one.seat_back) * hull.length / one.body.legs if opened else 1.0
            feet = _round_the_feet(hull, one, decked)
            each.append(
                (least(hips, _ROUNDING), legs, thighs, feet, rim, opening, _under_the_elbows(hull, one))
            )
        statures = hull.length / sum(one.body.stature for one in people)
        return [*(least(column, _ROUNDING) for column in zip(*each, strict=True)), statures]


def _in_the_seat(hull: Hull, one: Person) -> Number:
    near = stations_near(hull.stations, one.place)
    breadth = sum(share * breadth_at(hull, station, one.seat_height + HIP_JOINT) for station, share in near)
    return breadth - one.body.hips


def _through_the_cockpit(hull: Hull, one: Person) -> list[Number]:
    """It must be long enough to get into, and the seat must be under it."""
    behind, ahead = (one.place - one.aft) * hull.length, (one.forward - one.place) * hull.length
    return [behind + ahead - WAY_IN * one.body.hips, behind, ahead]


def _over_the_knees(hull: Hull, one: Person) -> Number:
    uncovered = greatest([(one.forward - one.knees) * hull.length, 0.0], 0.02)
    needed = one.seat_height + one.body.thigh + KNEE_LIFT - SHIN_SLOPE * uncovered
    return _deck_height(hull, _aboard(one.knees)) - needed


def _round_the_feet(hull: Hull, one: Person, decked: bool) -> Number:
    place = _aboard(one.soles)
    rooms = [2 * point_at(hull, place, -1)[0] - 2 * one.body.foot_breadth]
    if decked:
        height = _deck_height(hull, place) - point_at(hull, place, 0)[1]
        # Once the cockpit reaches past the toes there is no deck over them.
        uncovered = smooth_step((one.forward - one.soles) * hull.length, 0.0, 0.2)
        rooms.append(height - FEET_UPRIGHT * one.body.foot + UNLIMITED * uncovered)
    return least(rooms, _ROUNDING)


def _under_the_elbows(hull: Hull, one: Person) -> Number:
    """Any higher a deck, and the paddler must lift each stroke over it."""
    deck = point_at(hull, one.place, -1)[1] + deck_rise(hull, one.place, ELBOWS_OUT)
    knees = _aboard(one.knees)
    ridge = point_at(hull, knees, -1)[1] + deck_rise(hull, knees, 0.0)
    elbows = one.seat_height + ELBOW_HEIGHT * one.body.sitting_height
    return least([elbows - deck, elbows + HANDS - ridge], _ROUNDING)


def _deck_height(hull: Hull, place: Number) -> Number:
    return point_at(hull, place, -1)[1] + deck_rise(hull, place, OFF_CENTRE)


def _aboard(place: Number) -> Number:
    """A place that would be beyond an end of the hull is taken at that end."""
    return place if 0 < real(place) < 1 else float(np.clip(real(place), 0, 1))
