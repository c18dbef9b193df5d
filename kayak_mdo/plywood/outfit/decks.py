"""What goes on and under a deck: coamings, hatches and beams.

A coaming and a hatch's lip are rings that are cut to the deck's own flat shape and glued to it in layers. So
they bend no more than the deck does, and each is in halves that meet on the centreline.
"""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from kayak_mdo.core.dual import Array
from kayak_mdo.hull.deck import RIM_EXPONENT
from kayak_mdo.plywood import scantlings as s
from kayak_mdo.plywood.layout import Layout
from kayak_mdo.plywood.outfit.fitting import PLYWOOD, Fitting, Landing, both_sides, cut, glued_up
from kayak_mdo.plywood.outfit.shell import Shell, on_deck

_BESIDE_RIM = 0.006
"""In metres: the least deck that shows outside a coaming's rim."""
_BESIDE_HATCH = 0.045
"""In metres, from a hatch to the sheer: room for its lip and for the seam's tape."""
_FROM_BULKHEAD = 0.06
_SMALLEST_HATCH = 0.13
"""In metres across. A hand does not go through less."""
_RIM_LAP = 0.08
_COVER_GAP = 0.001
_BEAMS_APART = 0.12


def cockpit_openings(layout: Layout, shell: Shell) -> list[shapely.Geometry]:
    """As seen from above. One that would leave no deck for its coaming is narrowed."""
    room = shell.deck_plan(s.RIM_WIDTH + _BESIDE_RIM)
    rims = (layout.hull.cockpit_rim(61, which) for which in range(len(layout.hull.cockpits)))
    return [both_sides(rim[:, 0], rim[:, 1]).intersection(room) for rim in rims]


def coaming(name: str, opening: shapely.Geometry, shell: Shell, plywood: float) -> Iterator[Fitting]:
    """Each layer is in quarters, which nest in scraps. The rim's joints lap those of the riser."""
    count, riser = s.layers(s.RISER_HEIGHT, plywood), opening.buffer(s.RISER_WIDTH).difference(opening)
    for letter, half in _forward_and_aft(riser):
        yield from _on_deck(f"{name} riser {letter}", "coaming", half, shell, plywood, range(1, count + 1))
    rim = opening.buffer(s.RIM_WIDTH).difference(opening)
    for letter, half in _forward_and_aft(rim, _RIM_LAP):
        yield from _on_deck(f"{name} rim {letter}", "coaming", half, shell, plywood, [count + 1])


def hatch_openings(layout: Layout, shell: Shell) -> dict[str, shapely.Geometry]:
    """One for each end compartment that is wide enough, as near to its bulkhead as it can be."""
    openings, length = {}, layout.hull.length
    for name, way, bulkhead in zip(
        ("Aft hatch", "Forward hatch"), (-1, 1), layout.end_bulkheads, strict=True
    ):
        if bulkhead is None:
            continue
        # Where the deck narrows fast, a shorter hatch is a wider one.
        tried = (_hatch_opening(layout, shell, bulkhead * length, way, share) for share in (1.0, 0.6))
        if opening := next(filter(None, tried), None):
            openings[name] = opening
    return openings


def _hatch_opening(
    layout: Layout, shell: Shell, bulkhead: float, way: int, share: float
) -> shapely.Geometry | None:
    along, half_length = -np.cos(np.linspace(0, np.pi, 41)), share * s.HATCH_LENGTH / 2
    x = bulkhead + way * (_FROM_BULKHEAD + half_length) + along * half_length
    oval = (1 - abs(along) ** RIM_EXPONENT) ** (1 / RIM_EXPONENT)
    half_width = min(s.HATCH_WIDTH / 2, ((shell.sheer(x)[0] - _BESIDE_HATCH)[1:-1] / oval[1:-1]).min())
    others = np.array(layout.bulkheads) * layout.hull.length
    if 2 * half_width < _SMALLEST_HATCH or (abs(others - x.mean()) < half_length + _FROM_BULKHEAD / 2).any():
        return None
    opening = both_sides(x, half_width * oval)
    return opening if shell.deck_plan(_BESIDE_HATCH / 2).contains(opening) else None


def hatch(name: str, opening: shapely.Geometry, shell: Shell, plywood: float) -> Iterator[Fitting]:
    """The cover lies flush. A spacer drops the lip below the deck by the thickness of a gasket."""
    flange = opening.buffer(s.HATCH_FLANGE)
    yield from _on_deck(
        f"{name} cover", "cover", opening.buffer(-_COVER_GAP), shell, shell.decks[0].thickness, [0]
    )
    for letter, half in _forward_and_aft(flange.difference(opening)):
        yield from _on_deck(f"{name} spacer {letter}", "lip", half, shell, plywood, [-1])
    yield from _on_deck(
        f"{name} lip", "lip", flange.difference(opening.buffer(-s.HATCH_SILL)), shell, plywood, [-2]
    )


def _forward_and_aft(ring: shapely.Geometry, shift: float = 0.0) -> list[tuple[str, shapely.Geometry]]:
    middle = ring.centroid.x + shift
    return [("A", ring & shapely.box(middle, -99, 99, 99)), ("B", ring & shapely.box(-99, -99, middle, 99))]


def _on_deck(
    name: str, kind: str, plan: shapely.Geometry, shell: Shell, plywood: float, layers: Sequence[int]
) -> Iterator[Fitting]:
    """Layer 1 lies on the deck, 0 is in its place, and −1 is under it."""
    pieces = [
        (panel, piece)
        for panel in shell.decks
        for piece in shapely.get_parts(on_deck(panel, plan))
        if piece.area > 0
    ]
    for number, (panel, piece) in enumerate(pieces, 1):
        # Each layer is straight above the last, so that the halves still meet at a ridge.
        level = abs(panel.placement.normal_at(np.array(piece.representative_point().coords[0]))[2])
        heights = [np.sign(n) * ((panel.thickness - plywood) / 2 + abs(n) * plywood) / level for n in layers]
        placements = [panel.placement.raised(height) for height in heights]
        whole = bool(panel.mirror) and kind == "cover"
        if whole:
            piece = piece.buffer(1e-6).union(shapely.transform(piece, lambda points: points * [1, -1]))
        title = f"{name} {number}" if len(pieces) > 1 else name
        yield from cut(title, piece, kind, PLYWOOD, plywood, placements, paired=not whole)


def deck_beams(
    places: Array, taken: Sequence[tuple[float, float]], shell: Shell, plywood: float
) -> Iterator[Fitting]:
    """At these distances from the stern.

    One that falls in a stretch that is `taken` moves to its nearer end.
    """
    count, number = s.layers(s.BEAM_THICKNESS, plywood), 0
    for x in spread(places, taken, _BEAMS_APART)[::-1]:
        inside = shell.inside(x, count * plywood)
        if inside.area == 0 or shell.sheer(x)[0] < 2 * s.BEAM_DEPTH:
            continue
        number += 1
        shape = inside.intersection(shell.deck_line(x).buffer(s.BEAM_DEPTH + shell.decks[0].thickness / 2))
        name = f"Deck beam {number}"
        # It goes in before the deck, so a tick gives the height of its lower corners.
        landing = Landing(name, x, shape.bounds[1])
        yield from cut(name, shape, "beam", PLYWOOD, plywood, glued_up(x, count, plywood), landing)


def spread(places: Array, taken: Sequence[tuple[float, float]], apart: float) -> list[float]:
    """The places, each moved to the nearest spot that is not taken, and less any that then crowd another."""
    edges = [edge for stretch in taken for edge in stretch]
    kept: list[float] = []
    for place in sorted(places):
        free = [at for at in (place, *edges) if not any(start < at < end for start, end in taken)]
        moved = float(min(free, key=lambda at: abs(at - place)))
        if all(abs(moved - other) > apart for other in kept):
            kept.append(moved)
    return sorted(kept)
