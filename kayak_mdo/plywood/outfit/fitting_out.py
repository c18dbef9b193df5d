"""Which parts a boat gets, and where they go for its crew."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np
import shapely

from kayak_mdo.plywood import scantlings as s
from kayak_mdo.plywood.cutting.unfolding import Panel
from kayak_mdo.plywood.layout import Layout
from kayak_mdo.plywood.outfit import cradles, decks, seats, timbers
from kayak_mdo.plywood.outfit.fitting import Fitting
from kayak_mdo.plywood.outfit.shell import Shell
from kayak_mdo.plywood.variables import Thicknesses

_CLEAR = 0.025
"""In metres: room for a fillet between one part and the next."""
_BEHIND_BACK, _PAST_KNEES = 0.12, 0.2
"""In metres: how far a thwart keeps from a paddler, who leans back and reaches forward."""
_THWARTS_APART = 0.3
_LONGEST_END_DECK = 0.3
"""As a share of the length. A bulkhead that is further from the end of an open boat only divides it."""


@dataclass
class Outfit:
    """`openings` are the holes in the deck, as seen from above."""

    fittings: list[Fitting] = field(default_factory=list)
    openings: list[shapely.Geometry] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def fit_out(layout: Layout, panels: list[Panel], plies: Thicknesses, frames: Sequence[float]) -> Outfit:
    """`frames` are where the structure wants deck beams or thwarts, as shares of the length."""
    shell, length, outfit = Shell(panels), float(layout.hull.length), Outfit()
    if not layout.crew or not min(plies):
        outfit.openings = decks.cockpit_openings(layout, shell)
        return outfit
    places, wells = np.array(frames) * length, []
    if layout.has_well:
        wells = [seats.Well.of(layout.hull, cockpit, shell, plies) for cockpit in layout.hull.cockpits]
        outfit.openings += [well.opening for well in wells]
    elif layout.decked:
        outfit.openings += decks.cockpit_openings(layout, shell)
        for name, opening in zip(_named("Coaming", len(outfit.openings)), outfit.openings, strict=True):
            outfit.fittings += decks.coaming(name, opening, shell, plies.side)
    else:
        outfit.fittings += _open_boat(layout, shell, plies.side, places)

    count = len(layout.crew)
    for person, seat, brace in zip(
        layout.crew, _named("Seat", count), _named("Foot brace", count), strict=True
    ):
        own = next((well for well in wells if well.x[0] < person.place * length < well.x[-1]), None)
        outfit.fittings += seats.seat(seat, person, length, shell, plies.side, own)
        if layout.decked:
            outfit.fittings += seats.foot_brace(brace, person, length, shell, own)
    landings = [landing for one in outfit.fittings for landing in one.landings]
    for name, well in zip(_named("Well", len(wells)), wells, strict=False):
        outfit.fittings += well.parts(name, shell, plies, landings)
    if layout.decked:
        _close_the_deck(outfit, layout, shell, plies.side, places)
    outfit.fittings += [*cradles.cradles(layout, shell), *cradles.forms(layout, shell)]
    outfit.warnings += _misplaced(layout)
    return outfit


def _named(name: str, count: int) -> list[str]:
    return [name] if count == 1 else [f"Aft {name.lower()}", f"Forward {name.lower()}"]


def _close_the_deck(outfit: Outfit, layout: Layout, shell: Shell, plywood: float, frames: np.ndarray) -> None:
    """The hatches, and then the beams, which keep clear of openings, bulkheads and toes."""
    length = layout.hull.length
    for name, opening in decks.hatch_openings(layout, shell).items():
        outfit.openings.append(opening)
        outfit.fittings += decks.hatch(name, opening, shell, plywood)
    margin = s.HATCH_FLANGE + _CLEAR / 2
    taken = [(opening.bounds[0] - margin, opening.bounds[2] + margin) for opening in outfit.openings]
    taken += [(at * length - 2 * _CLEAR, at * length + 2 * _CLEAR) for at in layout.bulkheads]
    taken += [
        (one.soles * length - one.body.foot / 2, one.soles * length + 2 * _CLEAR) for one in layout.crew
    ]
    outfit.fittings += decks.deck_beams(frames, taken, shell, plywood)


def _open_boat(layout: Layout, shell: Shell, plywood: float, frames: np.ndarray) -> Iterator[Fitting]:
    length = float(layout.hull.length)
    yield from timbers.gunwales(shell)
    taken = [(at * length - _BEHIND_BACK, at * length + _BEHIND_BACK) for at in layout.bulkheads]
    sides = zip(
        ("Stern", "Bow"), ("Transom", "Bow transom"), (-1, 1), shell.ends, layout.end_bulkheads, strict=True
    )
    for name, transom, way, end, bulkhead in sides:
        is_decked = bulkhead is not None and abs(bulkhead * length - end) < _LONGEST_END_DECK * length
        if bulkhead is not None and is_decked:
            start, stop = bulkhead * length - way * plywood / 2, end - way * plywood / 2
            yield from timbers.end_deck(f"{name} deck", start, stop, shell, plywood)
            taken.append((min(start, way * np.inf), max(start, way * np.inf)))
        has_room = bulkhead is None or abs(bulkhead * length - end) > s.BREASTHOOK_LENGTH + plywood
        if transom not in shell.transoms and has_room:
            yield from timbers.breasthook(f"{name} breasthook", end, way, shell, plywood / 2 * is_decked)

    taken += [
        (one.seat_back * length - _BEHIND_BACK, one.knees * length + _PAST_KNEES) for one in layout.crew
    ]
    # The yoke goes where the boat balances, if nobody sits there.
    middle = length / 2
    if not any(start < middle < end for start, end in taken):
        yield from timbers.yoke(middle, shell)
        frames = frames[abs(frames - middle) > _THWARTS_APART]
        taken.append((middle - _THWARTS_APART, middle + _THWARTS_APART))
    for number, x in enumerate(decks.spread(frames, taken, _THWARTS_APART)[::-1], 1):
        yield from timbers.thwart(f"Thwart {number}", x, shell)


def _misplaced(layout: Layout) -> Iterator[str]:
    cockpits = layout.hull.cockpits
    if len(cockpits) > 1 and (cockpits[1].aft - cockpits[0].forward) * layout.hull.length < 2 * s.RIM_WIDTH:
        yield "The two cockpits leave no deck between them. Move the seats apart, or shorten the cockpits."
    if cockpits and not all(any(at.aft < one.place < at.forward for at in cockpits) for one in layout.crew):
        yield "A seat lies under the deck, outside its cockpit. Move it, or design the boat for this crew."
    for number, place in enumerate(sorted(layout.bulkheads, reverse=True), 1):
        if any(one.seat_back < place < one.soles for one in layout.crew):
            yield (
                f"Bulkhead {number}, {(1 - place) * layout.hull.length:.2f} m from the bow, stands where a "
                "paddler's seat or legs go. Move it, or the seat."
            )
    if not layout.decked and not all(
        at is not None and min(at, 1 - at) < _LONGEST_END_DECK for at in layout.end_bulkheads
    ):
        yield "This open boat lacks a sealed tank at one end or both. Tie in air bags before you launch it."
