"""Stand-ins for people who have no hull file: one usual boat of each kind, drawn with the parametric kayak.

None is any maker's hull. Sizes, seats and weights are round figures that are usual for the kind.
"""

from dataclasses import dataclass

from kayak_mdo.core.units import show
from kayak_mdo.hull import variables as v
from kayak_mdo.hull.components import HullMass
from kayak_mdo.hull.kayak import kayak_hull
from kayak_mdo.hull.layout import DECKED, layout_of
from kayak_mdo.hull.shape import Shape
from kayak_mdo.hull.surface import Hull

_MARK = " (stand-in)"
"""Ends the name of a type's hull, so that a saved one is still known for what it is."""


@dataclass(frozen=True)
class HullType:
    """`mass` is the build weight in kg and `seat_height` is above the keel, both at the drawn size.

    `leg_room` is from the seat's place to the forward bulkhead in metres, or 0 if there is none. `flotation`
    is the foam that the maker fits, in m³.
    """

    name: str
    words: str
    mass: float
    seat_height: float
    seat_position: float
    use: str
    shape: Shape
    leg_room: float = 0.0
    flotation: float = 0.0
    aft_bulkhead: bool = True

    def hull(
        self, length: float | None = None, beam: float | None = None, depth: float | None = None
    ) -> Hull:
        """The hull at a catalogue's figures. A size that is not given stays the usual one."""
        drawn = kayak_hull(self.shape, self.seat_position, self.name + _MARK)
        sizes = zip((length, beam, depth), (drawn.length, drawn.beam, drawn.depth), strict=True)
        usual = (self.shape.length, self.shape.beam, self.shape.depth)
        along, across, up = ((new or one) / old for (new, old), one in zip(sizes, usual, strict=True))
        return drawn.stretched(along, across, up)

    def settings(self, hull: Hull) -> dict[str, float]:
        """The inputs that this type brings. Its weight is for each area, so a larger boat weighs more."""
        drawn = skin_area(self.hull())
        settings = {
            v.SEAT_HEIGHT.name: self.seat_height * hull.depth / self.shape.depth,
            v.SEAT_POSITION.name: self.seat_position,
            v.AREAL_DENSITY.name: self.mass / drawn,
            v.FLOTATION.name: self.flotation * skin_area(hull) / drawn,
        }
        if layout_of(hull) == DECKED:
            ahead = self.seat_position + self.leg_room / float(hull.length)
            settings["hull:forward_bulkhead"] = min(ahead, 1.0) if self.leg_room else 1.0
            settings |= {} if self.aft_bulkhead else {"hull:aft_bulkhead": 0.0}
        return settings

    def caveat(self, hull: Hull) -> str:
        settings = self.settings(hull)
        mass = show(settings[v.AREAL_DENSITY.name] * skin_area(hull), "kg", 2)
        return (
            f"This hull is a stand-in: a usual {self.words} of this size, and no maker's own. Such a boat "
            f"weighs about {mass}, and its seat is {show(settings['seat:height'], 'm', 2)} above the keel. "
            "Set mass:hull and seat:height if you know yours."
        )


def skin_area(hull: Hull) -> float:
    """Of shell and deck."""
    shell, deck, *_ = HullMass(hull).evaluate(hull.y, hull.z, hull.length, 1.0)
    return float(shell + deck)


def type_of(hull: Hull) -> HullType | None:
    """The type that this hull was made from, if any."""
    return HULL_TYPES.get(hull.name.removesuffix(_MARK)) if hull.name.endswith(_MARK) else None


# fmt: off
_CANOE = Shape(
    length=4.9, beam=0.9, depth=0.35,
    bottom_fraction=0.55, waterline_shape=1.0, section_shape=0.2, keel_shape=0.03, flare=-3,
    bow_height=0.18, stern_height=0.16, bow_rake=10, stern_rake=10, bow_fullness=1.05, stern_fullness=1.05,
    bow_rocker=0.03, stern_rocker=0.03, deadrise=2,
    cockpit_length=4.4, cockpit_width=0.86,
)
_TYPES = (
    # Name, words, mass, the seat's height and position, and use.
    HullType("sit_on_top", "sit-on-top fishing kayak", 36, 0.22, 0.48, "fishing", shape=Shape(
        length=3.66, beam=0.84, depth=0.28,
        bottom_fraction=0.3, waterline_shape=1.15, section_shape=0.08, keel_shape=0.05, widest_at=0.47,
        flare=3, bow_height=0.09, stern_height=0.02, bow_rake=30, stern_rake=15,
        bow_fullness=1.6, stern_fullness=2.2, bow_rocker=0.04, stern_rocker=0.04, tunnel_depth=0.025,
        fore_deck_crown=0.05, aft_deck_crown=0.03, cockpit_length=1.5, cockpit_width=0.6, cockpit_floor=0.12,
    )),
    HullType("recreational", "recreational kayak", 22, 0.06, 0.48, "recreation", flotation=0.02, shape=Shape(
        length=3.66, beam=0.74, depth=0.26,
        bottom_fraction=0.55, waterline_shape=0.9, section_shape=0.2, keel_shape=0.05, widest_at=0.47,
        flare=8, bow_height=0.08, stern_height=0.04, bow_rake=35, stern_rake=20,
        bow_fullness=1.1, stern_fullness=1.15, bow_rocker=0.03, stern_rocker=0.02, deadrise=5,
        fore_deck_crown=0.1, aft_deck_crown=0.05, cockpit_length=1.3, cockpit_width=0.52,
    )),
    HullType("touring", "touring kayak", 24, 0.04, 0.48, "touring", leg_room=1.0, shape=Shape(
        length=4.4, beam=0.63, depth=0.24,
        bottom_fraction=0.55, waterline_shape=1.0, section_shape=0.2, keel_shape=0.05, widest_at=0.47,
        flare=8, bow_height=0.1, stern_height=0.05, bow_rake=45, stern_rake=30,
        bow_fullness=1.1, stern_fullness=1.15, bow_rocker=0.04, stern_rocker=0.03, deadrise=6,
        fore_deck_crown=0.1, aft_deck_crown=0.04, cockpit_length=0.9, cockpit_width=0.46,
    )),
    HullType("sea_kayak", "sea kayak", 25, 0.03, 0.48, "sea", leg_room=1.0, shape=Shape(
        length=5.2, beam=0.56, depth=0.22,
        bottom_fraction=0.55, waterline_shape=1.1, section_shape=0.18, keel_shape=0.05, widest_at=0.48,
        flare=8, bow_height=0.16, stern_height=0.09, bow_rake=58, stern_rake=50,
        bow_fullness=1.1, stern_fullness=1.1, bow_rocker=0.06, stern_rocker=0.05, deadrise=7,
        fore_deck_crown=0.1, aft_deck_crown=0.03, cockpit_length=0.8, cockpit_width=0.42,
    )),
    HullType("canoe", "open canoe", 32, 0.22, 0.5, "tripping", flotation=0.05, shape=_CANOE),
    HullType("square_stern_canoe", "square-stern canoe", 48, 0.24, 0.45, "fishing", flotation=0.07,
        shape=_CANOE._replace(
            length=4.7, beam=1.0, depth=0.37, section_shape=0.15, widest_at=0.47, flare=3, stern_height=0.04,
            bow_rake=18, stern_rake=0, bow_fullness=1.15, stern_fullness=1.15, stern_rocker=0.04,
            transom_breadth=0.45, cockpit_length=4.2, cockpit_width=0.96,
    )),
    HullType("k1", "sprint K1", 12, 0.05, 0.48, "racing", flotation=0.03, aft_bulkhead=False, shape=Shape(
        length=5.2, beam=0.42, depth=0.23,
        bottom_fraction=0.7, waterline_shape=1.0, section_shape=0.42, keel_shape=0.1, widest_at=0.45, flare=2,
        bow_height=0.02, bow_rake=5, stern_rake=5, bow_fullness=1.1, stern_fullness=1.1,
        bow_rocker=0.02, stern_rocker=0.04,
        fore_deck_crown=0.1, aft_deck_crown=0.05, cockpit_length=1.0, cockpit_width=0.41,
    )),
    HullType("paddleboard", "paddleboard", 12, 0.13, 0.48, "paddleboarding", shape=Shape(
        length=3.3, beam=0.81, depth=0.13,
        bottom_fraction=0.4, waterline_shape=0.6, section_shape=0.04, keel_shape=0.03, widest_at=0.5,
        bow_height=0.08, stern_height=0.01, bow_rake=50, stern_rake=10, bow_fullness=1.25, stern_fullness=1.2,
        bow_rocker=0.1, stern_rocker=0.05, transom_breadth=0.25,
    )),
)
# fmt: on
HULL_TYPES = {kind.name: kind for kind in _TYPES}
