"""A kayak or a canoe of flat panels, as the source of a model's surface.

Untwisted, each panel keeps one angle in section from end to end. Its sections are then parallel straight
lines, so it is part of a cylinder, and is developable whatever the design variables are. The stems' rake then
follows from the flare.

Twisted, as a kit's hull is, the side's flare changes towards each end until the stem has the rake that is
asked for, and the bottom turns up on edge to meet that stem. The plan judges whether the plywood takes that.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from kayak_mdo.core.component import Component, Impossible
from kayak_mdo.core.dual import Number, maximum, minimum, real
from kayak_mdo.core.errors import InputError
from kayak_mdo.core.variable import Variable
from kayak_mdo.hull import variables as v
from kayak_mdo.hull.components import cockpit_of, deck_variables, surface_variables
from kayak_mdo.hull.deck import Deck
from kayak_mdo.hull.family import station_fractions
from kayak_mdo.hull.shape import Shape, cockpit_sizes
from kayak_mdo.hull.surface import Hull
from kayak_mdo.plywood.layout import COCKPIT_BREADTH, COCKPIT_LENGTH
from kayak_mdo.plywood.seams import TOUCHING, straight_between

MOST_CHINES = 4
BILGE_SHARE = Variable(
    "hull:bilge_share",
    None,
    "Share of the side that the bilge panels cut off; idle with one chine",
    0.4,
    (0.05, 0.9),
)
DECK_RIDGE = Variable(
    "hull:deck_ridge", "m", "Height of the deck's ridge above the sheer, at full beam", 0.07, (0, 1)
)
BOTTOM_TWIST = Variable(
    "hull:bottom_twist",
    None,
    "Share of the way to the side's angle that the bottom twists at the stems",
    0.4,
    (0, 0.85),
    label="Twist of the bottom at the stems",
)
END_DECK = Variable("hull:end_deck", "m", "Length of the deck over each sealed end of a canoe", 0.55, (0, 3))
_LINES = (
    v.LENGTH.but(default=4.3),
    v.BEAM.but(default=0.6),
    v.DEPTH.but(default=0.24),
    v.WIDEST_AT,
    v.DEADRISE.but(default=10.0),
    v.FLARE.but(default=14.0, valid=(1, 45)),
    BILGE_SHARE,
    *(v.BOW_FULLNESS, v.STERN_FULLNESS),
    *(rocker.but(default=0.04) for rocker in (v.BOW_ROCKER, v.STERN_ROCKER)),
    *(height.but(default=0.05) for height in (v.BOW_HEIGHT, v.STERN_HEIGHT)),
)
_DECK = (
    DECK_RIDGE,
    v.COCKPIT_LENGTH.but(default=COCKPIT_LENGTH),
    v.COCKPIT_WIDTH.but(default=COCKPIT_BREADTH),
    v.SEAT_POSITION,
    v.COCKPIT_FLOOR,
)
_TWISTS = (
    v.BOW_RAKE.but(default=35.0, valid=(3, 65)),
    v.STERN_RAKE.but(default=25.0, valid=(3, 65)),
    BOTTOM_TWIST,
)
_CHINE_LIFT = 0.8
"""At a twist of 1, the chine would rise towards each stem by this share of the depth. It is set by eye."""
_STEM_SHARE = 0.7
"""The rake is held between the stem's head and a point this share of the depth below it."""
_DEGREE = np.pi / 180
_STATIONS = station_fractions()
_ROCKER_POWER = 2.5
"""The keel is nearly straight amidships, and rises towards the ends as this power of the distance."""


class PlywoodHull(Component):
    """A double-ended hull with this many chines a side, and a ridged deck with a cockpit around the seat.

    A `twisted` one also reads `hull:bow_rake`, `hull:stern_rake` and `hull:bottom_twist`. One that is not
    `decked` is a canoe, which is open but for `hull:end_deck` at each end.
    """

    def __init__(self, chines: int = 1, *, twisted: bool = False, decked: bool = True) -> None:
        super().__init__()
        if chines not in range(1, MOST_CHINES + 1):
            raise InputError(f"A plywood hull has 1 to {MOST_CHINES} chines a side, not {chines}.")
        self.chines, self.twisted, self.decked = int(chines), twisted, decked
        self.inputs = (*_LINES, *(_DECK if decked else (END_DECK,)), *(_TWISTS if twisted else ()))
        self.grid = self.hull()
        self.outputs = (*surface_variables(self.grid), *deck_variables(self.grid))

    def hull(self, *values: float) -> Hull:
        """The hull for these values of the inputs. Any that are left off the end have their defaults."""
        values = (*values, *(variable.default for variable in self.inputs[len(values) :]))
        y, z, rises, cockpit = self.evaluate(*values)
        hull = Hull(values[0] * _STATIONS, y, z, deck=Deck(0 * rises, rises))
        return replace(hull, cockpit=cockpit_of(hull, cockpit))

    def evaluate(self, *values: Number) -> Sequence[Number]:
        size = {one.name.removeprefix("hull:"): value for one, value in zip(self.inputs, values, strict=True)}
        length, beam, depth, widest = size["length"], size["beam"], size["depth"], size["widest_at"]

        def at_ends(name: str) -> Number:
            return np.where(real(widest) < _STATIONS, size[f"bow_{name}"], size[f"stern_{name}"])

        def half_breadth(away: Number) -> Number:
            return beam / 2 * (1 - away ** at_ends("fullness"))

        # The squared distance from the widest section: 1 at each end, and never 0, so that it takes powers.
        to_end = np.where(real(widest) < _STATIONS, 1 - widest, widest)
        away = maximum(((_STATIONS - widest) / to_end) ** 2, 1e-30)
        sheer_y = half_breadth(away) * ((_STATIONS > 0) & (_STATIONS < 1))
        sheer_z = depth + at_ends("height") * away
        keel = at_ends("rocker") * away ** (_ROCKER_POWER / 2)
        bottom, flare = size["deadrise"] * _DEGREE, size["flare"] * _DEGREE
        if self.twisted:
            # The side must meet the centreline on the raked stem, at about the height of the chine's end.
            drop, twist = _STEM_SHARE * depth, size["bottom_twist"]
            on_stem = (1 - drop * np.tan(at_ends("rake") * _DEGREE) / (length * to_end)) ** 2
            at_stem = half_breadth(on_stem) / (drop - at_ends("height") * (1 - on_stem))
            flare = np.arctan(np.tan(flare) + (at_stem - np.tan(flare)) * minimum(away / on_stem, 1.0) ** 2)
            lift = _CHINE_LIFT * twist * depth * away**2
            bottom, forefoot = _twisted_bottom(
                sheer_y, sheer_z - keel, bottom, np.pi / 2 - flare, lift, twist
            )
            keel = keel + forefoot
        y, z = _seams(sheer_y, sheer_z, keel, bottom, np.pi / 2 - flare, size["bilge_share"], self.chines)

        if self.decked:
            opening = {name: size[name] for name in ("cockpit_length", "cockpit_width", "cockpit_floor")}
            ridge, cockpit = (
                size["deck_ridge"],
                cockpit_sizes(Shape(length, beam, depth, **opening), size["seat:position"]),
            )
        else:
            end = size["end_deck"] / length
            if real(end) >= 0.25:
                raise Impossible(f"The end decks would cover half the boat. Shorten {END_DECK.name}.")
            ridge, cockpit = 0 * beam, [end, 1 - end, beam, 0 * beam]
        rises = (2 * ridge / beam * sheer_y)[:, None]
        return straight_between(y), straight_between(z), rises, np.stack(cockpit)


def _twisted_bottom(
    sheer_y: Number, height: Number, deadrise: Number, side: Number, lift: Number, twist: Number
) -> tuple[Number, Number]:
    """The bottom's angle from level at each station, and how far the keel rises into the forefoot.

    The chine is lifted by `lift`. Where the bottom is wide, the keel stays where it was, so the bottom
    steepens. Where it is narrow, that would stand it past the angle that `twist` allows, and the keel follows
    the chine up instead. A tanh blends the two, which spreads the twist along the panel.
    """
    across = np.tan(side) - np.tan(deadrise)
    chine_y = (sheer_y * np.tan(side) - height + lift) / across
    most = np.tan(deadrise + twist * (side - deadrise)) - np.tan(deadrise)
    # Past the forefoot the bottom has run out, and keeps its last angle.
    width = maximum(chine_y, TOUCHING)
    gained = lift * np.tanh(width * most / (lift + TOUCHING)) / width
    return np.arctan(np.tan(deadrise) + gained), lift - gained * chine_y


def _seams(
    sheer_y: Number, sheer_z: Number, keel: Number, bottom: Number, side: Number, bilge: Number, chines: int
) -> tuple[Number, Number]:
    """Stations × seams, from the keel up. `bottom` and `side` are those panels' angles from level."""
    # Bottom and side meet in a corner this far down the side. Bilge panels of equal width cut it off.
    turn = side - bottom
    above_bottom = (sheer_z - keel) * np.cos(bottom) - sheer_y * np.sin(bottom)
    if np.min(real(turn)) < 0.1 or real(above_bottom).min() <= 0:
        raise Impossible(
            f"The bottom rises above the sheer, or leaves no chine. Use less {v.DEADRISE.name} or rocker, "
            f"or more {v.DEPTH.name}."
        )
    to_corner, each = above_bottom / np.sin(turn), turn / chines
    panels = [(side, to_corner * (1 - bilge) if chines > 1 else to_corner)]
    for number in range(1, chines):
        width = 2 * bilge * to_corner * np.cos(turn / 2) * np.sin(each / 2) / np.sin((turn - each) / 2)
        panels.append((side - number * each, width))

    y, z, foot = [sheer_y], [sheer_z], keel
    for angle, width in panels:
        # The section starts at the highest point in which any panel meets the centreline.
        foot = maximum(foot, z[-1] - y[-1] * np.tan(angle))
        y.append(y[-1] - width * np.cos(angle))
        z.append(z[-1] - width * np.sin(angle))
    if real(y[-1]).max() <= 0:
        raise Impossible(
            f"The sides meet above the keel, and leave no bottom. Use less {v.FLARE.name} or "
            f"{BILGE_SHARE.name}, or more {v.BEAM.name}."
        )
    across, up = np.stack([0 * keel, *y[::-1]], axis=1), np.stack([foot, *z[::-1]], axis=1)
    off_centre = real(across) > 0
    return across * off_centre, np.where(off_centre, up, foot[:, None])
