"""Where the crew sit and push: seats, foot braces, and a sit-on-top's well."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from kayak_mdo.core.dual import Array
from kayak_mdo.core.errors import InputError
from kayak_mdo.core.polylines import distances_along
from kayak_mdo.hull.deck import RIM_FULLNESS, Cockpit
from kayak_mdo.hull.surface import Hull
from kayak_mdo.interior.people import Person
from kayak_mdo.plywood import scantlings as s
from kayak_mdo.plywood.cutting.placement import Placement
from kayak_mdo.plywood.outfit.fitting import PLYWOOD, TIMBER, Fitting, Landing, band, both_sides, cut
from kayak_mdo.plywood.outfit.shell import Shell
from kayak_mdo.plywood.outfit.timbers import batten, board
from kayak_mdo.plywood.variables import Thicknesses
from kayak_mdo.structure.shell import FLOOR_RIBS

_NARROWEST_SEAT = 0.11
"""In metres, a side. A seat that the V of the bottom would leave narrower is raised."""
_LIMBER = 0.012
"""In metres: the radius of the notch by which water and air pass a bearer or a rib, along the keel."""
_BALL_OF_FOOT = 0.55
"""The height of a foot brace above the floor, as a share of the shoe's length."""
_SIDE_DECK = 0.04
"""In metres: the least deck beside a well."""
_WELL_TAPER = 3 * (1 - RIM_FULLNESS)
"""The share of its width that a well loses at its ends. Walls bent to this parabola enclose the area of the
oval that the boat was floated with, whose own ends are too tight for plywood."""


@dataclass(frozen=True)
class Well:
    """A sit-on-top's well, between two bulkheads: the inside of its walls along `x`, and its floor's top."""

    x: Array
    y: Array
    floor: float

    @classmethod
    def of(cls, hull: Hull, cockpit: Cockpit, shell: Shell, plies: Thicknesses) -> "Well":
        """Its walls are as far apart as the cockpit is wide, and curve in more if the hull makes them."""
        x = np.linspace(
            cockpit.aft * hull.length + plies.side / 2, cockpit.forward * hull.length - plies.side / 2, 21
        )
        floor = float(cockpit.floor * hull.depth)
        room = shell.between_faces(x, floor - plies.bottom, floor) - plies.side
        room = np.minimum(room, shell.sheer(x)[0] - _SIDE_DECK)
        widest = int(np.argmax(room))
        half_width, away = min(cockpit.breadth * hull.beam / 2, room[widest]), (x - x[widest]) ** 2
        y = half_width * (1 - _WELL_TAPER * np.linspace(-1, 1, len(x)) ** 2)
        y -= away * np.max((y - room) / np.maximum(away, 1e-9), initial=0.0)
        if y.min() < _NARROWEST_SEAT / 2:
            raise InputError(
                "The well's floor does not fit inside the hull at its ends. Raise hull:cockpit_floor, or "
                "shorten hull:cockpit_length."
            )
        return cls(x, y, floor)

    @property
    def opening(self) -> shapely.Geometry:
        return both_sides(self.x, self.y)

    def section(self, x: float, thickness: float) -> shapely.Polygon:
        """What a part of this thickness can fill at `x`."""
        faces = x + thickness * np.array([-0.5, 0.5])
        return band(self.floor, 99, float(np.interp(faces, self.x, self.y).min()))

    def parts(
        self, name: str, shell: Shell, plies: Thicknesses, landings: Sequence[Landing]
    ) -> Iterator[Fitting]:
        """The walls stand on the floor and carry the deck. The floor lies on ribs that stand on the bottom.

        They hide the hull's marks, so the `landings` of what goes in the well are marked on them.
        """
        own = [one for one in landings if self.x[0] < one.x < self.x[-1]]
        under, outer = self.floor - plies.bottom, self.y + plies.side
        level = [Placement.level(self.floor - plies.bottom / 2)]
        for floor in cut(f"{name} floor", both_sides(self.x, outer), "well", PLYWOOD, plies.bottom, level):
            yield floor.marked(*(mark for one in own for mark in one._replace(z=None).marks_at(one.x)))

        plan = np.column_stack([self.x, self.y + plies.side / 2])
        u, tops = (
            distances_along(plan),
            [_under_deck(shell, x, y) for x, y in zip(self.x, outer, strict=True)],
        )
        lower, upper = (np.column_stack([plan, z, u, z]) for z in (0 * u + self.floor, np.array(tops)))
        wall = shapely.Polygon(np.vstack([lower, upper[::-1]])[:, 3:])
        upright = [Placement.between(lower, upper)]
        for side in cut(f"{name} wall", wall, "wall", PLYWOOD, plies.side, upright, paired=True):
            yield side.marked(*(mark for one in own for mark in one.marks_at(np.interp(one.x, self.x, u))))

        start, end = self.x[0] + plies.side / 2, self.x[-1] - plies.side / 2
        for number, x in enumerate(np.linspace(end, start, int(np.ceil((end - start) / FLOOR_RIBS)) + 1), 1):
            rib = shell.inside(x, plies.side) & band(-99, under, float(np.interp(x, self.x, outer)))
            landing = Landing(f"Rib {number}", x)
            across = [Placement.across(x)]
            yield from cut(
                f"{name} rib {number}", _limbered(rib), "rib", PLYWOOD, plies.side, across, landing
            )


def _under_deck(shell: Shell, x: float, y: float) -> float:
    return float(shell.inside(x, 0.0).intersection(shapely.LineString([(y, -99), (y, 99)])).bounds[3])


def _limbered(shape: shapely.Geometry) -> shapely.Geometry:
    if shape.area == 0 or shape.bounds[3] - shape.bounds[1] < 3 * _LIMBER:
        return shape
    return shape.difference(shapely.Point(0, shape.bounds[1]).buffer(_LIMBER, quad_segs=4))


def seat(
    name: str, person: Person, length: float, shell: Shell, plywood: float, well: Well | None
) -> Iterator[Fitting]:
    """From the paddler's back forward, with its top at the seat's height."""
    x = person.seat_back * length + np.linspace(0, s.SEAT_LENGTH, 5)
    floor = well.floor if well else max(map(shell.floor, x))
    if not shell.decks and person.seat_height - floor > s.HIGH_SEAT:
        highest = float(shell.sheer(x)[1].min())
        yield from _slatted_seat(name, x, min(person.seat_height, highest), shell)
        return

    under = max(person.seat_height - plywood, floor)
    if well:
        room = np.interp(x, well.x, well.y)
    else:
        while (room := shell.between_faces(x, under, under + plywood)).min() < _NARROWEST_SEAT:
            under += 0.002
            if under > shell.sheer(x[0])[1]:
                return
    half_widths = np.minimum(room, person.body.hips / 2 + s.BESIDE_HIPS)
    places = np.linspace(x[0] + plywood / 2, x[-1] - plywood / 2, s.BEARERS)
    bearers = []
    for number, at in enumerate(places[::-1], 1):
        section = well.section(at, plywood) if well else shell.inside(at, plywood)
        shape = _limbered(section & band(-99, under, float(np.interp(at, x, half_widths))))
        if shape.area and shape.bounds[3] - shape.bounds[1] > plywood:
            bearers += cut(f"{name} bearer {number}", shape, "seat", PLYWOOD, plywood, [Placement.across(at)])
    if well and not bearers:
        under = floor
    top = [Placement.level(under + plywood / 2)]
    ends = Landing(f"{name} back", x[0]), Landing(f"{name} front", x[-1])
    yield from bearers
    yield from cut(name, both_sides(x, half_widths), "seat", PLYWOOD, plywood, top, *ends)


def _slatted_seat(name: str, x: Array, top: float, shell: Shell) -> Iterator[Fitting]:
    under = top - s.BOARD
    ends = Landing(f"{name} back", x[0], under), Landing(f"{name} front", x[-1], under)
    # A cleat cannot lie flat across a chine, so it is shallower just above one.
    depth = float(np.clip(min(shell.above_seam(at, under) for at in x), s.CLEAT_DEPTH / 2, s.CLEAT_DEPTH))
    yield from batten(f"{name} cleat", "seat", shell, x, 0 * x + under, depth, -s.BOARD, *ends)
    for number, middle in enumerate(
        np.linspace(x[-1] - s.SLAT_WIDTH / 2, x[0] + s.SLAT_WIDTH / 2, s.SLATS), 1
    ):
        yield from board(f"{name} slat {number}", "seat", shell, middle, s.SLAT_WIDTH, top)


def foot_brace(
    name: str, person: Person, length: float, shell: Shell, well: Well | None
) -> Iterator[Fitting]:
    """A bar from side to side, whose aft face is at the soles."""
    soles = person.soles * length
    x = soles + s.BOARD / 2
    section = well.section(x, s.BOARD) if well else shell.inside(x, s.BOARD)
    if section.area == 0 or (well and x + s.BOARD / 2 > well.x[-1]):
        return  # The feet then push on the bulkhead that ends the well.
    top = section.bounds[1] + _BALL_OF_FOOT * person.body.foot
    top = min(top, float(shell.sheer(x)[1]) - s.BEAM_DEPTH)
    bar = section & band(top - s.BRACE_DEPTH, top)
    yield from cut(name, bar, "brace", TIMBER, s.BOARD, [Placement.across(x)], Landing(name, soles, top))
