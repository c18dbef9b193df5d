"""A boat's areas, seams and volumes of wood, taken from its lines alone. It runs on dual numbers too.

The skin and the bulkheads are measured. The small parts are estimated from their scantlings, so that a model
need not draw them; the plan then weighs each one as it is drawn.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from kayak_mdo.core.dual import Number, maximum, real
from kayak_mdo.hull.deck import RIM_FULLNESS
from kayak_mdo.hull.surface import Hull
from kayak_mdo.plywood import scantlings as s
from kayak_mdo.plywood.cells import Cells, magnitude
from kayak_mdo.plywood.layout import Layout
from kayak_mdo.plywood.materials import Takeoff
from kayak_mdo.plywood.seams import LEVEL, TOUCHING
from kayak_mdo.structure.shell import FLOOR_RIBS

_SEAT_WIDTH, _ROUND_HATCH, _BRACE_LENGTH = 0.37, 0.95, 0.4
"""In metres: the usual sizes of parts that vary too little to matter to the weight."""
_BOTTOM_RISE = 0.02
"""In metres: how far the V of a usual bottom rises, on average, under a seat or a well."""
_BEAMED = 0.4
"""The share of a deck's frames that are beams: bulkheads and the ends of openings serve for the rest."""


class Interior(NamedTuple):
    """`openings` each have the entries of `hull:cockpit`, and `bulkheads` are shares of the length.

    There is a seat height for each paddler. `frame_spacing` is that of the deck beams or the thwarts.
    """

    openings: Sequence[Sequence[Number]]
    bulkheads: Sequence[Number]
    seat_heights: Sequence[Number]
    frame_spacing: Number


def take_off(layout: Layout, hull: Hull, interior: Interior, plies: Sequence[Number]) -> Takeoff:
    """Of a hull on the layout's grid, with these thicknesses of bottom, side and deck."""
    lines, (_, side, deck) = _Lines(layout, hull), plies
    interior = interior._replace(bulkheads=[at for at in interior.bulkheads if 0 < real(at) < 1])
    zones = layout.zones()
    areas = [lines.cells.total(lines.area * (zones == zone)) for zone in range(3)]
    areas[1] = areas[1] + lines.cells.total(lines.transoms)
    bulkheads = sum(lines.at(place, *lines.sections) for place in interior.bulkheads)
    seams = lines.cells.total(lines.seams) + 2 * sum(lines.at(at, *lines.girths) for at in interior.bulkheads)

    if not layout.decked:
        opening, (parts, timber) = 0.0, _open_boat(lines, interior)
    elif interior.openings and real(interior.openings[0][3]) > 0:
        opening, parts, timber = _sit_on_top(lines, interior, plies)
    else:
        opening, parts, timber = _sit_inside(lines, interior, side)
    if layout.decked and interior.seat_heights:
        beams = _BEAMED * areas[2] / interior.frame_spacing * s.BEAM_DEPTH * s.BEAM_THICKNESS / side
        lips = 2 * _ROUND_HATCH * (2 * s.HATCH_FLANGE + s.HATCH_SILL)
        parts = parts + beams + lips
    skin = sum(area * thickness for area, thickness in zip(areas, plies, strict=True)) - opening * deck
    return Takeoff(
        hull_area=areas[0] + areas[1],
        deck_area=areas[2] - opening,
        inner_area=bulkheads + parts,
        seam_length=seams,
        plywood=skin + (bulkheads + parts) * side,
        timber=timber,
        seats=len(interior.seat_heights),
        sheeted=sum(areas) - opening + bulkheads,
    )


class _Lines:
    """Each measure is an array over the cells.

    Those that come in pairs are at a cell's aft and forward end.
    """

    def __init__(self, layout: Layout, hull: Hull) -> None:
        self.hull, self.cells = hull, Cells(hull, layout.columns)
        step, (y00, y01, y10, y11), (z00, z01, z10, z11) = self.cells.step, self.cells.y, self.cells.z
        panel, self.gap = np.arange(len(layout.columns) - 1), np.arange(len(hull.x) - 1)[:, None]
        first, last, is_side = self.gap == 0, self.gap == self.gap[-1], panel == layout.sheer - 1

        # A quadrilateral's area is half the cross product of its diagonals, and the boat has two sides.
        y_up, z_up, y_down, z_down = y11 - y00, z11 - z00, y10 - y01, z10 - z01
        self.area = magnitude(y_up * z_down - z_up * y_down, step * (z_up - z_down), step * (y_up - y_down))
        self.sections = (y00 + y01) * (z01 - z00), (y10 + y11) * (z11 - z10)
        self.girths = magnitude(y01 - y00, z01 - z00), magnitude(y11 - y10, z11 - z10)
        self.breadths, self.sheer_heights = (
            (2 * y01 * is_side, 2 * y11 * is_side),
            (z01 * is_side, z11 * is_side),
        )
        self.transoms = self.sections[0] * first + self.sections[1] * last
        upper_edges = magnitude(step, y11 - y01, z11 - z01)
        self.sheer = upper_edges * is_side

        # A cell has the seam below it: one on the centreline, or else one a side. A level panel has no keel
        # seam.
        has_seam = abs(real(z01 - z00)).max(axis=0) > LEVEL
        copies = (real(self.area) > 0) * np.where(real(y00 + y10) < TOUCHING, has_seam, 2)
        seams = magnitude(step, y10 - y00, z10 - z00) * copies
        if layout.decked:
            seams = seams + upper_edges * ((panel == panel[-1]) & has_seam)
        seams = seams + self.girths[0] * (first * (1 + (real(y00 + y01) > TOUCHING)))
        self.seams = seams + self.girths[1] * (last * (1 + (real(y10 + y11) > TOUCHING)))

    def at(self, place: Number, aft: Number, fore: Number) -> Number:
        """A pair of measures, summed round the section at this share of the length."""
        stations = self.hull.stations
        index = np.clip(np.searchsorted(stations, real(place)) - 1, 0, len(stations) - 2)
        share, here = (place - stations[index]) / np.diff(stations)[index], self.gap == index
        return (1 - share) * self.cells.total(aft * here) + share * self.cells.total(fore * here)


def _low_seats(interior: Interior, floor: Number) -> tuple[Number, Number]:
    """The area of the seats and their bearers, and the volume of the foot braces."""
    bearers = sum(s.BEARERS * maximum(height - floor, 0.0) for height in interior.seat_heights)
    count = len(interior.seat_heights)
    return _SEAT_WIDTH * (count * s.SEAT_LENGTH + bearers), count * _BRACE_LENGTH * s.BOARD * s.BRACE_DEPTH


def _sit_inside(lines: _Lines, interior: Interior, plywood: Number) -> tuple[Number, Number, Number]:
    """The area of the cockpits, that of the small plywood parts, and the volume of the timber."""
    opening: Number = 0.0
    parts, timber = _low_seats(interior, _BOTTOM_RISE)
    for aft, forward, width, _ in interior.openings:
        length = (forward - aft) * lines.hull.length
        opening = opening + RIM_FULLNESS * length * width
        if interior.seat_heights:
            # Within 1% of the oval's perimeter. The riser is a whole number of layers, so a little over
            # height.
            edge = 2 * (length ** (4 / 3) + width ** (4 / 3)) ** (3 / 4) + np.pi * s.RISER_WIDTH
            parts = parts + edge * (s.RISER_WIDTH * (s.RISER_HEIGHT / plywood + 0.25) + s.RIM_WIDTH)
    return opening, parts, timber


def _sit_on_top(lines: _Lines, interior: Interior, plies: Sequence[Number]) -> tuple[Number, Number, Number]:
    opening: Number = 0.0
    parts, timber = _low_seats(interior, interior.openings[0][3])
    for aft, forward, width, floor in interior.openings:
        length = (forward - aft) * lines.hull.length
        width = RIM_FULLNESS * width  # The mean, since the walls curve in.
        walls = 2 * length * (lines.at((aft + forward) / 2, *lines.sheer_heights) + _BOTTOM_RISE - floor)
        ribs = (length / FLOOR_RIBS + 1.5) * width * (floor - _BOTTOM_RISE - 2 * plies[0])
        opening, parts = opening + length * width, parts + length * width * plies[0] / plies[1] + walls + ribs
    return opening, parts, timber


def _open_boat(lines: _Lines, interior: Interior) -> tuple[Number, Number]:
    """The area of the end decks, and the volume of the timber."""
    if not interior.seat_heights:
        return 0.0, 0.0
    length, beam = lines.hull.length, lines.at(0.5, *lines.breadths)
    # An end deck is a triangle, a little filled out by the curve of the sheer.
    ends = [(at if real(at) < 0.5 else 1 - at) * lines.at(at, *lines.breadths) for at in interior.bulkheads]
    gunwales = 2 * lines.cells.total(lines.sheer) * s.GUNWALE_WIDTH * s.GUNWALE_DEPTH
    # Thwarts stand along the middle half of the boat. Away from amidships, a board is 0.8 of the beam.
    widths = s.YOKE_WIDTH / 2 + s.THWART_WIDTH * length / 2 / interior.frame_spacing
    seats = len(interior.seat_heights)
    boards = (
        0.8 * beam * (widths + seats * s.SLATS * s.SLAT_WIDTH) + seats * 2 * s.SEAT_LENGTH * s.CLEAT_DEPTH
    )
    return 0.53 * length * sum(ends), gunwales + boards * s.BOARD
