"""What a hull's lines leave open: whether it is decked, and where its cockpit and bulkheads go."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from kayak_mdo.core.dual import Array, Number, maximum, real
from kayak_mdo.hull.deck import Cockpit
from kayak_mdo.hull.surface import Hull
from kayak_mdo.plywood.seams import LEVEL, seam_columns

COCKPIT_LENGTH, COCKPIT_BREADTH = 0.8, 0.42
"""In metres: the keyhole size that common spray skirts fit."""
COCKPIT_AFT_OF_MIDDLE = 0.45
"""In metres, to its aft end. That puts a seated paddler's weight a little aft of amidships."""
BEHIND_COCKPIT, LEG_ROOM = 0.06, 1.3
"""In metres from the cockpit's aft end: back to the aft bulkhead, and on to the forward one."""
WIDEST_KAYAK = 0.8
"""In metres. A hull with no deck of its own is a kayak up to this beam, and past it an open boat."""
_SHORTEST_KAYAK = 2.2


@dataclass(frozen=True)
class Layout:
    """`bulkheads` are fractions of the length from the stern.

    `columns` are those of `hull.closed()` that hold seams: from the keel to the sheer, and on over any deck.
    """

    hull: Hull
    decked: bool
    bulkheads: Sequence[float]
    columns: list[int]

    @classmethod
    def of(cls, hull: Hull, decked: bool | None = None, bulkheads: Sequence[float] | None = None) -> "Layout":
        """With the usual choice for each thing that is not given."""
        if decked is None:
            mostly_open = hull.cockpit and hull.cockpit.forward - hull.cockpit.aft > 0.6
            decked = not mostly_open and bool(hull.deck or hull.cockpit or hull.beam <= WIDEST_KAYAK)
        if not decked:
            hull = replace(hull, deck=None, cockpit=None)
        elif hull.cockpit is None and hull.length > _SHORTEST_KAYAK:
            hull = replace(hull, cockpit=usual_cockpit(hull.length, hull.beam))
        if bulkheads is None:
            aft, forward, *_ = hull.cockpit or (0.5, 0.5)
            bulkheads = usual_bulkheads(aft, forward, hull.length)
        columns = seam_columns(hull)
        if decked:
            # A crowned deck may be drawn with as few as five points, and no crease.
            creases = seam_columns(Hull(hull.x, *hull.deck_points()), few=4)
            columns += [columns[-1] + column for column in creases[1:]]
        return cls(hull, decked, bulkheads, columns)

    @property
    def sheer(self) -> int:
        """The sheer's place among the seams."""
        return self.columns.index(self.hull.y.shape[1] - 1)

    def zones(self) -> Array:
        """For each panel, its place in `Thicknesses`. Under 45° from level amidships, it is bottom."""
        section = self.hull.closed().section_at(self.hull.length / 2)[self.columns]
        across, up = np.diff(section, axis=0).T
        return np.where(np.arange(len(up)) >= self.sheer, 2, np.where(abs(up) < across, 0, 1))

    def level_panels(self, heights: Array) -> Array:
        """For each panel, whether it is a bottom or a deck that is level from side to side."""
        level = np.zeros(len(self.columns) - 1, dtype=bool)
        level[0] = np.ptp(heights[:, : self.columns[1] + 1], axis=1).max() < LEVEL
        if self.decked:
            level[-1] = np.ptp(heights[:, self.columns[-2] :], axis=1).max() < LEVEL
        return level


def usual_cockpit(length: float, beam: float) -> Cockpit:
    aft = 0.5 - COCKPIT_AFT_OF_MIDDLE / length
    return Cockpit(aft, aft + COCKPIT_LENGTH / length, min(COCKPIT_BREADTH / beam, 0.8))


def usual_bulkheads(aft: Number, forward: Number, length: Number) -> list[Number]:
    """Behind a cockpit with these ends, and ahead of the feet; with no cockpit, at the quarters."""
    if real(forward) <= real(aft):
        return [0.25, 0.75]
    places = (
        aft - BEHIND_COCKPIT / length,
        maximum(aft + LEG_ROOM / length, forward + BEHIND_COCKPIT / length),
    )
    return [place for place in places if 0.1 < real(place) < 0.9]
