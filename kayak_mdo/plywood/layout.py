"""What a hull's lines leave open: whether it is decked, and where its crew, cockpits and bulkheads go."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from scipy.integrate import cumulative_trapezoid

from kayak_mdo.core.component import Values
from kayak_mdo.core.dual import Array
from kayak_mdo.core.fluids import DENSITY
from kayak_mdo.hull.deck import Cockpit
from kayak_mdo.hull.layout import (
    BOARD,
    DECKED,
    DRAWN,
    LAYOUT,
    MOSTLY_OPEN,
    OPEN,
    SIT_ON_TOP,
    WIDEST_KAYAK,
    layout_of,
)
from kayak_mdo.hull.shape import SEAT_IN_COCKPIT
from kayak_mdo.hull.surface import Hull
from kayak_mdo.interior.bulkheads import AFT_BULKHEAD, CLEAR_OF_COCKPIT, FORWARD_BULKHEAD, bulkheads_of
from kayak_mdo.interior.people import Person, crew_inputs, seated, second_cockpit_of, with_defaults
from kayak_mdo.interior.swamping import HOLDING_ON
from kayak_mdo.paddle.crew import FIRST, SECOND, TANDEM_SEATS, crew_in, members
from kayak_mdo.plywood.seams import LEVEL, seam_columns
from kayak_mdo.stability.tandem import SHARED_COCKPIT
from kayak_mdo.structure.sections import is_bottom

COCKPIT_LENGTH, COCKPIT_BREADTH = 0.8, 0.42
"""In metres: the keyhole size that common spray skirts fit."""
_AFT_OF_MIDDLE = 0.17
"""In metres: where one paddler sits in a boat that does not say."""
_CANOE_SEATS = 0.24, 0.66
"""Where two sit in an open boat that does not say, as shares of the length."""
_LOW_SEAT, _CANOE_SEAT = 0.03, 0.55
"""A seat's usual height: in metres above a kayak's floor, and as a share of an open boat's depth."""
_SHORTEST_KAYAK, _SHORTEST_TANDEM = 2.2, 4.4
_LARGEST_PADDLED = 9.0, 1.3, 0.7
"""Length, beam and depth, in metres. A larger hull, a board or a model is cut as a bare shell."""
_TANK_TO_SPARE = 1.2
"""An end tank's volume, to that which floats its half of the crew when they hold on to the swamped boat."""


@dataclass(frozen=True)
class Layout:
    """`bulkheads` are fractions of the length from the stern. A hull with no `crew` is a bare shell.

    `columns` are those of `hull.closed()` that hold seams: from the keel to the sheer, and on over any deck.
    `values` are those that it was laid out by, with the seats filled in.
    """

    hull: Hull
    decked: bool
    bulkheads: Sequence[float]
    columns: list[int]
    crew: Sequence[Person] = ()
    values: Values = field(default_factory=dict)

    @classmethod
    def of(
        cls,
        hull: Hull,
        decked: bool | None = None,
        bulkheads: Sequence[float] | None = None,
        values: Values | None = None,
    ) -> "Layout":
        """With the usual choice for each thing that is not given. `values` are a result's, or settings."""
        values = {name: value for name, value in (values or {}).items() if np.ndim(value) == 0}
        decked = _is_decked(hull, values) if decked is None else decked
        is_paddled = np.all(np.array([hull.length, hull.beam, hull.depth]) <= _LARGEST_PADDLED)
        is_paddled &= hull.length > _SHORTEST_KAYAK or hull.cockpit is not None
        is_paddled &= layout_of(hull, values) != BOARD
        if not decked:
            hull = replace(hull, deck=None, cockpit=None, second_cockpit=None)
        crew: list[Person] = []
        if is_paddled:
            values = _with_seats(hull, decked, values)
            hull = _with_cockpits(hull, values) if decked else hull
            crew = _crew(hull, decked, values)
        if bulkheads is None:
            bulkheads = _usual_bulkheads(hull, decked, crew, values)
        if hull.cockpit and hull.cockpit.floor and crew:  # A bulkhead closes each end of a well.
            ends = [end for well in hull.cockpits for end in well[:2]]
            gap = CLEAR_OF_COCKPIT / hull.length
            bulkheads = [*ends, *(at for at in bulkheads if not ends[0] - gap < at < ends[-1] + gap)]
        columns = seam_columns(hull)
        if decked:
            # A crowned deck may be drawn with as few as five points, and no crease.
            creases = seam_columns(Hull(hull.x, *hull.deck_points()), few=4)
            columns += [columns[-1] + column for column in creases[1:]]
        return cls(hull, decked, sorted(bulkheads), columns, crew, values)

    @property
    def sheer(self) -> int:
        """The sheer's place among the seams."""
        return self.columns.index(self.hull.y.shape[1] - 1)

    @property
    def has_well(self) -> bool:
        return bool(self.hull.cockpit and self.hull.cockpit.floor)

    @property
    def end_bulkheads(self) -> tuple[float | None, float | None]:
        """The one behind the crew that is nearest the stern, and the one ahead that is nearest the bow."""
        aft = min((at for at in self.bulkheads if at < self.crew[0].place), default=None)
        return aft, max((at for at in self.bulkheads if at > self.crew[-1].place), default=None)

    def zones(self) -> Array:
        """For each panel, its place in `Thicknesses`."""
        across, up = np.diff(self.hull.closed().section_at(self.hull.length / 2)[self.columns], axis=0).T
        hull_zones = [0 if is_bottom(slope) else 1 for slope in np.degrees(np.arctan2(up, across))]
        return np.where(np.arange(len(up)) >= self.sheer, 2, hull_zones)

    def level_panels(self, heights: Array) -> Array:
        """For each panel, whether it is a bottom or a deck that is level from side to side."""
        level = np.zeros(len(self.columns) - 1, dtype=bool)
        level[0] = np.ptp(heights[:, : self.columns[1] + 1], axis=1).max() < LEVEL
        if self.decked:
            level[-1] = np.ptp(heights[:, self.columns[-2] :], axis=1).max() < LEVEL
        return level


def _is_decked(hull: Hull, values: Values) -> bool:
    stated = LAYOUT.word(round(LAYOUT.parse(values.get(LAYOUT.name, DRAWN))))
    if stated != DRAWN:
        return stated != OPEN
    if hull.cockpit:
        return bool(hull.cockpit.floor or hull.cockpit.forward - hull.cockpit.aft <= MOSTLY_OPEN)
    return bool(hull.deck or hull.beam <= WIDEST_KAYAK)


def _with_seats(hull: Hull, decked: bool, values: Values) -> dict[str, float]:
    """An open boat that is long enough, and whose crew is not known, is taken for a tandem."""
    is_known = FIRST.seat_position.name in values or FIRST.mass.name in values
    count = max(
        crew_in(values),
        len(hull.cockpits),
        1 + (not (decked or is_known) and hull.length >= _SHORTEST_TANDEM),
    )
    places: Sequence[float] = [0.5 - _AFT_OF_MIDDLE / hull.length]
    if len(hull.cockpits) == count:
        places = [one.aft + SEAT_IN_COCKPIT * (one.forward - one.aft) for one in hull.cockpits]
    elif count == 2:
        places = TANDEM_SEATS if decked else _CANOE_SEATS
    floor = hull.cockpit.floor * hull.depth if hull.cockpit else 0.0
    usual = {FIRST.mass.name: FIRST.mass.default}
    usual[FIRST.seat_height.name] = floor + _LOW_SEAT if decked else _CANOE_SEAT * hull.depth
    usual |= {one.seat_position.name: place for one, place in zip(members(count), places, strict=True)}
    known = {**usual, **values}
    if count == 2:  # The second paddler is like the first.
        alike = (FIRST.mass, FIRST.stature, FIRST.sex, FIRST.seat_height)
        known = {SECOND.own(one).name: known[one.name] for one in alike if one.name in known} | known
    return known


def _with_cockpits(hull: Hull, values: Values) -> Hull:
    """One for each paddler, unless they share a long one. Any that is drawn gives the size."""
    usual = Cockpit(0.0, COCKPIT_LENGTH / hull.length, min(COCKPIT_BREADTH / hull.beam, 0.8))
    start, end, breadth, floor = hull.cockpit or usual
    span = end - start
    if len(hull.cockpits) == crew_in(values) or (hull.cockpit and span > SHARED_COCKPIT):
        return hull
    starts = [values[one.seat_position.name] - SEAT_IN_COCKPIT * span for one in members(crew_in(values))]
    first, *second = (Cockpit(aft, aft + span, breadth, floor) for aft in starts)
    return replace(hull, cockpit=first, second_cockpit=second[0] if second else None)


def _crew(hull: Hull, decked: bool, values: Values) -> list[Person]:
    count, cockpit = crew_in(values), hull.cockpit or (0.5, 0.5, 0.0, 0.0)
    known = with_defaults(crew_inputs(count), {**values, **second_cockpit_of(hull)})
    kind = SIT_ON_TOP if cockpit[3] else DECKED if decked else OPEN
    return seated(known, count, float(hull.length), cockpit, kind)


def _usual_bulkheads(hull: Hull, decked: bool, crew: Sequence[Person], values: Values) -> list[float]:
    if not crew:
        return [0.25, 0.75]
    if hull.cockpit and hull.cockpit.floor:
        return []
    if decked:
        places = bulkheads_of(hull, {**values, LAYOUT.name: DECKED})
    elif values.get("hull:swamped_margin", -1.0) > -1e-3 and not values.get("hull:added_flotation"):
        places = values[AFT_BULKHEAD.name], values[FORWARD_BULKHEAD.name]
    else:
        places = _end_tanks(hull, crew)
    return [float(place) for place in places if 0.03 < place < 0.97]


def _end_tanks(hull: Hull, crew: Sequence[Person]) -> tuple[float, float]:
    """Bulkheads that seal enough air for the swamping check, without counting on the wood to float."""
    areas = 2 * np.trapezoid(hull.y, hull.z, axis=1)
    volumes = cumulative_trapezoid(areas, hull.x, initial=0)
    each = _TANK_TO_SPARE * HOLDING_ON * len(crew) / 2 / DENSITY.default
    aft, forward = np.interp([each, volumes[-1] - each], volumes, hull.stations)
    gap = CLEAR_OF_COCKPIT / hull.length
    return min(max(aft, 0.05), crew[0].seat_back - gap), max(min(forward, 0.95), crew[-1].soles + gap)
