"""Which panels of each kind of boat are checked, and what bears on them. The loads are assumptions."""

from typing import NamedTuple

from kayak_mdo.hull.layout import DECKED, OPEN, SIT_ON_TOP

BOTTOM, SIDE, DECK = range(3)


class Patch(NamedTuple):
    """A `share` of the heaviest paddler's weight, on a rectangle whose sides are in metres."""

    words: str
    share: float
    length: float
    width: float


KNEE = Patch("under a knee", 0.5, 0.1, 0.1)
FOOT = Patch("under a standing foot", 1.0, 0.25, 0.1)
HEEL = Patch("under a heel", 0.25, 0.1, 0.1)
POST = Patch("under a post of the floor", 0.5, 0.1, 0.1)
BRACED_KNEE = Patch("under a braced knee", 0.25, 0.1, 0.1)
HIP = Patch("under a hip, in a lean", 0.4, 0.2, 0.15)
SITTING = Patch("with someone sitting on it", 0.75, 0.3, 0.3)  # The legs and the hands take the rest.
HAND = Patch("under a hand", 0.25, 0.1, 0.1)
NOTHING = Patch("", 0.0, 0.1, 0.1)
WATER = "under the water's pressure"
"""It bears on every panel of the hull."""


class Site(NamedTuple):
    """A panel that is checked. `station` and `span` are `Shell`'s names for its place and its length."""

    words: str
    zone: int
    station: str
    span: str
    patches: tuple[Patch, Patch]


_DECKS = (
    Site("aft deck", DECK, "behind the cockpit", "frames", (SITTING, HAND)),
    Site("fore deck", DECK, "ahead of the cockpit", "frames", (SITTING, HAND)),
)
FLOOR = Site("floor", DECK, "middle", "ribs", (KNEE, FOOT))
SITES = {
    DECKED: (
        Site("bottom by the seat", BOTTOM, "middle", "bulkheads", (KNEE, FOOT)),
        Site("bottom by the feet", BOTTOM, "forward", "bulkheads", (HEEL, NOTHING)),
        Site("bottom aft", BOTTOM, "stern", "taper", (NOTHING, NOTHING)),
        Site("side by the seat", SIDE, "middle", "bulkheads", (BRACED_KNEE, HIP)),
        *_DECKS,
    ),
    # Its floor stands on posts at each frame, which hold the bottom too, and share a foot's load.
    SIT_ON_TOP: (
        Site("bottom by the seat", BOTTOM, "middle", "frames", (POST, NOTHING)),
        Site("bottom by the feet", BOTTOM, "forward", "frames", (POST, NOTHING)),
        Site("bottom aft", BOTTOM, "stern", "frames", (NOTHING, NOTHING)),
        Site("side by the seat", SIDE, "middle", "frames", (BRACED_KNEE, HIP)),
        *_DECKS,
        FLOOR,
    ),
    # Thwarts hold its sides, but not its bottom.
    OPEN: (
        Site("bottom amidships", BOTTOM, "middle", "taper", (KNEE, FOOT)),
        Site("bottom forward", BOTTOM, "forward", "taper", (KNEE, FOOT)),
        Site("side amidships", SIDE, "middle", "frames", (BRACED_KNEE, HIP)),
    ),
}
"""For each kind of boat: the panels of the hull, and then those of the deck."""
