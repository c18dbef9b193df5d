"""Find hulls that lie side by side: a catamaran's two, or a hull and its floats. A `Hull` is one body.

A view is a cut as segments × ends × (across, up). Seen from below, two bodies show as two lows with a gap
between them, which a deck may roof over.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.formats.reading.interpret.meshes.cutting import Cutter
from kayak_mdo.formats.reading.interpret.meshes.outlines import crossings, parted, underside
from kayak_mdo.formats.reading.record import Record

_PLACES = 150
"""Across a view, at which its underside is sampled."""
_LEAST_BODY, _LEAST_GAP = 0.025, 0.04
"""As shares of a view's breadth. A leeboard, a fin or a plank is thinner, and a slot is narrower."""
_LEAST_HANG = 0.15
"""The lesser body reaches this share of the depth below the gap's roof. A rolled rim or a rail does not."""
_HIGH_ROOF, _WIDE_GAP_ROOF, _DECK_LEVEL = 0.5, 0.3, 0.75
"""Shares of the depth. A tunnel is lower than the first, or than the second if it is twice as wide as the
bodies beside it. A roof above the third is a platform."""
_LEAST_FLOAT, _LEAST_TWIN = 0.15, 0.5
"""Shares of the length. Twin keels are shorter than twin hulls."""


class WayUp(NamedTuple):
    """The file's axes by number, and 1 or −1 as `up` points up or down."""

    across: int
    up: int
    sign: int

    def view(self, cut: Array) -> Array:
        return cut[..., [self.across, self.up]] * [1, self.sign]


class Gap(NamedTuple):
    """`middle` is a point (across, up) in it. A `high` one is open above, or roofed at deck level."""

    middle: tuple[float, float]
    roofed: bool
    high: bool
    between_twins: bool


class Multihull(NamedTuple):
    """`share` is of the length, along which the bodies lie side by side."""

    way: WayUp
    share: float
    roofed: bool
    twins: bool


def find_multihull(cutter: Cutter, cuts: Sequence[Array], way: WayUp) -> Multihull | None:
    views = [way.view(cut) for cut in cuts]
    depth = float(np.median([np.ptp(view[..., 1]) for view in views]))
    gaps = [gap for view in views if (gap := _gap(view, depth))]
    if sum(gap.high for gap in gaps) < _LEAST_FLOAT * len(views) and len(gaps) < _LEAST_TWIN * len(views):
        return None
    # A sit-on-top's well, seen upside down, is such a gap too; but its ends are closed.
    if not any(
        _runs_through(way.view(cutter.triangles), gap.middle) for gap in gaps[1 :: len(gaps) // 3 + 1]
    ):
        return None
    roofed, twins = np.mean([(gap.roofed, gap.between_twins) for gap in gaps], axis=0)
    # Cross-beams roof a few cuts; a deck roofs many.
    return Multihull(way, len(gaps) / len(views), bool(roofed > 0.3), bool(twins > 0.7))


def main_hull(cutter: Cutter, cuts: Sequence[Array], found: Multihull, record: Record) -> Array:
    """The triangles of the largest body, if the user has asked for that and no deck joins it to the rest."""
    if found.roofed:
        what = (
            "these are two hulls joined by a deck, as a catamaran's are"
            if found.twins
            else "a float lies beside the hull and is joined to it by a platform, as an outrigger's is"
        )
        raise record.error(f"{what}. Only a single hull can be represented: save one alone.")
    refuse_floats(found.share, record)
    views = [found.way.view(cut) for cut in cuts]
    pieces = [_pieces(view, _LEAST_GAP * np.ptp(view[..., 0])) for view in views]
    largest = max((one for own in pieces if own[1:] for one in own), key=lambda one: np.ptp(one, 1).prod())[0]
    # The hull may be a little wider where no float lies beside it, or under a cross-beam.
    margin = 0.15 * np.ptp(largest)
    across = cutter.triangles[..., found.way.across]
    return cutter.triangles[((across > largest[0] - margin) & (across < largest[1] + margin)).all(axis=1)]


def refuse_floats(share: float, record: Record) -> None:
    """Refuse floats of this share of the hull's length, unless the user has asked for the hull alone."""
    problem = f"a float or a second hull lies beside the hull, along {min(share, 1):.0%} of its length"
    if record.options.parts != "hull":
        raise record.error(
            f"{problem}. Outrigger floats, or two hulls, cannot be read as one. Pass --parts hull to read "
            "the main hull alone."
        )
    record.warn(f"{problem}. It was left out, and so are its buoyancy, stability and drag.")


def _gap(view: Array, depth: float) -> Gap | None:
    """The highest gap between two bodies, unless it is only a tunnel."""
    (left, low), (right, top) = view.min(axis=(0, 1)), view.max(axis=(0, 1))
    places, depth = np.linspace(left, right, _PLACES + 2)[1:-1], max(depth, top - low)
    found = underside(view, places)
    # An upright side or a fin may lie between two places.
    across, up = view.reshape(-1, 2).T
    np.minimum.at(found, np.searchsorted(places, across).clip(max=_PLACES - 1), up)
    roof = np.minimum(found, top)
    lows = np.array([np.minimum.accumulate(roof), np.minimum.accumulate(roof[::-1])[::-1]])
    hangs = roof - lows.max(axis=0)
    if not hangs.max() > _LEAST_HANG * depth:
        return None
    highest = np.flatnonzero(hangs > 0.98 * hangs.max())
    first_run = np.split(highest, np.flatnonzero(np.diff(highest) > 1) + 1)[0]
    at = first_run[len(first_run) // 2]
    hang, roofed = hangs[at], bool(np.isfinite(found[at]))
    high = not roofed or roof[at] - low > _DECK_LEVEL * depth
    # A float may be low beside a tall hull, so lower levels are tried too.
    for level in roof[at] - hang * np.array([0.4, 0.7, 0.9]):
        met = crossings(view, level)
        port, starboard = met[met < places[at]], met[met > places[at]]
        if not (len(port) and len(starboard)):
            continue
        (lesser, greater), width = sorted([np.ptp(port), np.ptp(starboard)]), starboard[0] - port[-1]
        if lesser < _LEAST_BODY * (right - left) or width < _LEAST_GAP * (right - left):
            continue
        if not high and hang < (_WIDE_GAP_ROOF if width > 2 * greater else _HIGH_ROOF) * depth:
            return None
        alike = lesser > 0.8 * greater and np.ptp(lows[:, at]) < 0.05 * depth
        return Gap(((starboard[0] + port[-1]) / 2, level), roofed, bool(high), bool(alike))
    return None


def _runs_through(triangles: Array, point: tuple[float, float]) -> bool:
    """Whether the line along the hull through a point misses all of these triangles, seen end on."""
    corners = triangles - point
    following = np.roll(corners, 1, axis=1)
    sides = corners[..., 0] * following[..., 1] - corners[..., 1] * following[..., 0]
    within = ((sides >= 0).all(axis=1) | (sides <= 0).all(axis=1)) & sides.any(axis=1)
    return not within.any()


def _pieces(view: Array, gap: float) -> list[Array]:
    """The box of each piece that stands clear of the next, as (across, up) × (least, most)."""
    pieces = []
    while split := parted(view, 0, gap):
        pieces.append(split[0])
        view = split[1]
    return [np.column_stack([one.min(axis=(0, 1)), one.max(axis=(0, 1))]) for one in (*pieces, view)]
