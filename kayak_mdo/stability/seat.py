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
from kayak_mdo.hull.variables import SEAT_POSITION, WATERLINE
from kayak_mdo.paddle.paddler import REACH

PADDLER_MASS = Variable("paddler:mass", "kg", "Mass of the paddler", 75.0, (1, 2000))
STATURE = Variable("paddler:stature", "m", "Standing height of the paddler", 1.75, (0.8, 2.4))
GEAR_MASS = Variable("gear:mass", "kg", "Mass of the gear", 15.0, (0, 1e4))
SEAT_HEIGHT = Variable("seat:height", "m", "Height of the seat above the keel", 0.1, (0, 1.5))
PADDLER_CG_HEIGHT = Variable(
    "paddler:cg_height", "m", "Height of the paddler's centre of gravity", 0.35, (0, 3), overridable=True
)
RAKE = Variable("paddle:rake", "deg", "How far the shaft swings fore and aft of upright", 40.0, (5, 70))
SEAT_WIDTH = Variable("seat:width", "m", "Breadth of the hull at the seat")
SHAFT_ANGLE = Variable("paddle:shaft_angle", "deg", "Sideways slant of the shaft that clears the gunwale")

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
    """The paddler and the gear, as masses for the craft's sum."""

    inputs = (PADDLER_MASS, GEAR_MASS, SEAT_HEIGHT, STATURE)
    outputs = (
        Variable("mass:paddler", "kg", "The paddler's share of the load"),
        Variable("mass:gear", "kg", "The gear's share of the load"),
        PADDLER_CG_HEIGHT,
    )

    def evaluate(self, paddler: Number, gear: Number, seat: Number, stature: Number) -> Sequence[Number]:
        return paddler, gear, seat + CG_ABOVE_SEAT * stature


class Seat(DeckComponent):
    """Measured at the seat. The shaft swings about the top hand, on the centreline at shoulder height."""

    extra_inputs = (WATERLINE, SEAT_HEIGHT, STATURE, RAKE, SEAT_POSITION)
    outputs = (SEAT_WIDTH, REACH, SHAFT_ANGLE)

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
        _check_seat(hull, cockpit, real(seat), real(position))
        width = gunwale_y = gunwale_z = 0.0
        for station, share in stations_near(hull.stations, position):
            y, z = hull.point(station, -1)
            gunwale_y, gunwale_z = gunwale_y + share * y, gunwale_z + share * z
            width = width + share * breadth_at(hull, station, seat)
        shoulder = seat + SHOULDER_ABOVE_SEAT * stature
        reach = 2 * (shoulder - waterline + BLADE_DEPTH) * np.tan(rake * (np.pi / 180))
        slant = np.pi / 2 - np.arctan((shoulder - gunwale_z) / (gunwale_y + GUNWALE_CLEARANCE))
        return width, reach, slant * (180 / np.pi)

    def warnings(self, values: Values) -> Iterator[str]:
        if values[SHAFT_ANGLE.name] >= 90:
            yield "The gunwale is above the paddler's shoulders, so no paddle can reach the water."


def _check_seat(hull: Hull, cockpit: Sequence[Number], seat: float, position: float) -> None:
    aft, forward, _, floor = map(real, cockpit)
    if not forward > aft:
        return
    if seat < floor:
        raise Impossible(
            f"The seat, {show(seat, 'm', 3)} high, is under the cockpit's floor, which is at "
            f"{show(floor, 'm', 3)}. Raise {SEAT_HEIGHT.name}: it is measured from the keel."
        )
    deck = np.interp(position, hull.stations, hull.deck_points()[1].real.max(axis=1))
    if not floor and seat > deck:
        raise Impossible(
            f"The deck, {show(deck, 'm', 3)} high, is under the seat, which is at {show(seat, 'm', 3)}. "
            f"In an open cockpit the paddler sits inside the hull: lower {SEAT_HEIGHT.name}."
        )
