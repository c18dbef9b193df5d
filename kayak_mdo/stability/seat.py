"""The seated paddler: weight, room for the hips, and reach over the gunwale.

The body's proportions are assumptions for an adult sitting with legs forward. Seat height acts on speed
only through this geometry; there is no efficiency factor.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from kayak_mdo.core.component import Component, Impossible, Values
from kayak_mdo.core.dual import Number, real
from kayak_mdo.core.units import show
from kayak_mdo.core.variable import Variable
from kayak_mdo.hull.components import DeckComponent
from kayak_mdo.hull.integrals.sections import stations_near
from kayak_mdo.hull.surface import Hull
from kayak_mdo.hull.variables import WATERLINE
from kayak_mdo.paddle.crew import (
    CREW_MASS,
    CREW_POSITION,
    FIRST,
    PADDLER_CG_HEIGHT,
    PADDLER_MASS,
    SEAT_HEIGHT,
    STATURE,
    TANDEM_SEATS,
    WEIGHT,
    Member,
    members,
)
from kayak_mdo.paddle.paddler import REACH, SEAT_BEAM

GEAR_MASS = Variable("gear:mass", "kg", "Mass of the gear", 15.0, (0, 1e4))
RAKE = Variable("paddle:rake", "deg", "How far the shaft swings fore and aft of upright", 40.0, (5, 70))
SEAT_WIDTH = Variable("seat:width", "m", "Breadth of the hull at the seat")
SHAFT_ANGLE = Variable(
    "paddle:shaft_angle",
    "deg",
    "Sideways slant of the shaft that clears the gunwale",
    label="Slant of the paddle",
)

CG_ABOVE_SEAT = 0.14
"""As a share of stature."""
SHOULDER_ABOVE_SEAT = 0.34
"""As a share of stature."""
BLADE_DEPTH = 0.15
"""Of the blade's centre below the surface, in metres."""
GUNWALE_CLEARANCE = 0.05
LEAST_RISE = 0.01
"""A bottom less than this far above the hull's lowest point, in metres, counts as being at it."""


def bottom_amidships(hull: Hull) -> float:
    """How far the bottom under the seat is above the lowest point, which may be a skeg or a plate keel.

    In a sit-on-top, the bottom that counts is the floor of the cockpit.
    """
    if hull.cockpit and hull.cockpit.floor:
        return float(hull.cockpit.floor * hull.depth)
    station = int(np.argmin(np.abs(hull.stations - 0.5)))
    y, z = hull.y[station], hull.z[station]
    # A fin is taken to be under 4% of the section's breadth.
    inside = max(int(np.argmax(y > 0.04 * y.max())) - 1, 0)
    rise = float(z[inside:].min() - hull.z.min())
    return rise if rise > LEAST_RISE else 0.0


def breadth_at(hull: Hull, station: int, height: Number) -> Number:
    """The breadth of a section where it first reaches a height; the sheer's breadth above that."""
    above = np.flatnonzero(hull.z[station].real > real(height))
    if not above.size or above[0] == 0:
        return 2 * hull.point(station, 0 if above.size else -1)[0]
    (y0, z0), (y1, z1) = hull.point(station, above[0] - 1), hull.point(station, above[0])
    return 2 * (y0 + (y1 - y0) * (height - z0) / (z1 - z0))


class Load(Component):
    """A paddler as a mass for the craft's sum. The first brings the gear."""

    def __init__(self, member: Member = FIRST) -> None:
        super().__init__()
        mass, seat, stature, weight, height = member.owns(
            PADDLER_MASS, SEAT_HEIGHT, STATURE, WEIGHT, PADDLER_CG_HEIGHT
        )
        if member == FIRST:
            gear = Variable("mass:gear", "kg", "The gear's share of the load")
            self.inputs, self.outputs = (mass, GEAR_MASS, seat, stature), (weight, gear, height)
        else:
            self.inputs, self.outputs = (mass, seat, stature), (weight, height)

    def evaluate(self, *arguments: Number) -> Sequence[Number]:
        *masses, seat, stature = arguments
        return *masses, seat + CG_ABOVE_SEAT * stature


class CrewWeight(Component):
    """Everyone aboard, as one weight. It also holds who they are, so that any craft can be told."""

    outputs = (CREW_MASS, CREW_POSITION)

    def __init__(self, crew: int = 1) -> None:
        super().__init__()
        self.crew, people = crew, members(crew)
        seats = [one.seat_position for one in people]
        if crew == 2:
            seats[0] = seats[0].but(default=TANDEM_SEATS[0])
        self._weighed = [*(one.mass for one in people), *seats]
        self.inputs = [*self._weighed, *(v for one in people for v in (one.sex, one.age, one.fitness))]

    def depends_on(self, output: Variable) -> Sequence[Variable]:
        return self._weighed

    def evaluate(self, *arguments: Number) -> Sequence[Number]:
        masses, places = arguments[: self.crew], arguments[self.crew : 2 * self.crew]
        total = sum(masses)
        return total, sum(mass * place for mass, place in zip(masses, places, strict=True)) / total


class Seat(DeckComponent):
    """Measured at the seat. The shaft swings about the top hand, on the centreline at shoulder height."""

    def __init__(self, grid: Hull, varies: bool = False, member: Member = FIRST) -> None:
        self.extra_inputs = (WATERLINE, member.seat_height, member.stature, RAKE, member.seat_position)
        super().__init__(grid, varies)
        self.member, self.outputs = member, member.owns(SEAT_WIDTH, REACH, SHAFT_ANGLE, SEAT_BEAM)

    def measure(
        self,
        hull: Hull,
        cockpit: Sequence[Number],
        waterline: Number,
        seat: Number,
        stature: Number,
        rake: Number,
        position: Number,
    ) -> Sequence[Number]:
        _check_seat(hull, cockpit, real(seat), real(position), self.member.seat_height.name)
        width = gunwale_y = gunwale_z = 0.0
        for station, share in stations_near(hull.stations, position):
            y, z = hull.point(station, -1)
            gunwale_y, gunwale_z = gunwale_y + share * y, gunwale_z + share * z
            width = width + share * breadth_at(hull, station, seat)
        shoulder = seat + SHOULDER_ABOVE_SEAT * stature
        reach = 2 * (shoulder - waterline + BLADE_DEPTH) * np.tan(rake * (np.pi / 180))
        slant = np.pi / 2 - np.arctan((shoulder - gunwale_z) / (gunwale_y + GUNWALE_CLEARANCE))
        return width, reach, slant * (180 / np.pi), 2 * gunwale_y

    def warnings(self, values: Values) -> Iterator[str]:
        if values[self.member.own(SHAFT_ANGLE).name] >= 90:
            yield f"The gunwale is above {self.member.title}'s shoulders, so no paddle can reach the water."


def _check_seat(hull: Hull, cockpit: Sequence[Number], seat: float, position: float, name: str) -> None:
    aft, forward, _, floor = map(real, cockpit)
    if not forward > aft:
        return
    if seat < floor:
        raise Impossible(
            f"The seat, {show(seat, 'm', 3)} high, is under the cockpit's floor, which is at "
            f"{show(floor, 'm', 3)}. Raise {name}: it is measured from the keel."
        )
    deck = np.interp(position, hull.stations, hull.deck_points()[1].real.max(axis=1))
    if not floor and seat > deck:
        raise Impossible(
            f"The deck, {show(deck, 'm', 3)} high, is under the seat, which is at {show(seat, 'm', 3)}. "
            f"In an open cockpit the paddler sits inside the hull: lower {name}."
        )
