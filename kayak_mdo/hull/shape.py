"""A kayak's lines from a designer's few numbers: the family of `family.py`, with what real boats add to it.

Each section starts as the family's. Rocker, V and tunnels lift its bottom, and the sheer lifts its top. A
raked stem then takes the depth that it must, and each waterline is drawn from stem to stem at its own height.
Last, the sides lean. Every step is smooth in every number, and leaves the family's hull at its default.

Grids are stations × points, from stern to bow and from keel to sheer.
"""

from typing import NamedTuple

import numpy as np

from kayak_mdo.core.component import Impossible
from kayak_mdo.core.dual import Array, Number, maximum, minimum, real
from kayak_mdo.core.units import show
from kayak_mdo.hull import variables as v
from kayak_mdo.hull.family import BOTTOM_POINTS, TOPSIDE_POINTS

DECK_ACROSS = np.linspace(1.0, 0.0, 7)[1:]
"""Where the deck's points lie, as shares of the sheer's half-breadth."""
SEAT_IN_COCKPIT = 0.35
"""The seat's place in the cockpit of a kayak, from its aft end: the legs need the rest."""
SHARED_COCKPIT = 0.5
"""An opening longer than this share of the hull is open to the whole crew, wherever they sit."""
_FOREFOOT = 4
"""Stem and keel blend as a norm of this power. A lower one would round the forefoot more."""
_SLIGHT_TUNNEL = 0.01
"""In metres. By this depth of tunnel, a section's points have spread out across its bottom to draw it."""

_ANGLES = np.linspace(0.0, np.pi / 2, BOTTOM_POINTS)[1:-1]
_TOPSIDE = np.concatenate([np.zeros(BOTTOM_POINTS), np.linspace(0.0, 1.0, TOPSIDE_POINTS + 1)[1:]])


class Shape(NamedTuple):
    """Each field is the variable `hull:` and its name, in metres and degrees."""

    length: Number = v.LENGTH.default
    beam: Number = v.BEAM.default
    depth: Number = v.DEPTH.default
    bottom_fraction: Number = v.BOTTOM_FRACTION.default
    waterline_shape: Number = v.WATERLINE_SHAPE.default
    section_shape: Number = v.SECTION_SHAPE.default
    keel_shape: Number = v.KEEL_SHAPE.default
    widest_at: Number = v.WIDEST_AT.default
    flare: Number = 0.0
    bow_height: Number = 0.0
    stern_height: Number = 0.0
    bow_rake: Number = 0.0
    stern_rake: Number = 0.0
    bow_fullness: Number = 1.0
    stern_fullness: Number = 1.0
    bow_rocker: Number = 0.0
    stern_rocker: Number = 0.0
    deadrise: Number = 0.0
    transom_breadth: Number = 0.0
    tunnel_depth: Number = 0.0
    tunnel_width: Number = v.TUNNEL_WIDTH.default
    fore_deck_crown: Number = 0.0
    aft_deck_crown: Number = 0.0
    cockpit_length: Number = 0.0
    cockpit_width: Number = v.COCKPIT_WIDTH.default
    cockpit_floor: Number = 0.0


def sections(shape: Shape, stations: Array) -> tuple[Number, Number]:
    """Half-breadths and heights. Raises `Impossible` for numbers that contradict each other."""
    _check(shape)
    x = stations[:, None]
    forward, from_middle = x > 0.5, (2 * x - 1) ** 2
    across, drop = _midship_section(shape)

    sheer_rise = np.where(forward, shape.bow_height, shape.stern_height) * from_middle
    sheer = shape.depth + sheer_rise
    bottom = shape.bottom_fraction * shape.depth
    transom = shape.transom_breadth / shape.beam * (x < real(shape.widest_at))
    keel_taper = _power(1 - (1 - transom) * _from_widest(x, shape.widest_at), shape.keel_shape)
    z = bottom + (shape.depth - bottom) * _TOPSIDE - bottom * keel_taper * drop

    rocker = np.where(forward, shape.bow_rocker, shape.stern_rocker) * from_middle
    lift = rocker + _vee_height(shape) * across + _tunnels(shape, across) * (1 - from_middle) ** 2
    below_sheer = (shape.depth - z) * (1 - lift / shape.depth) + sheer_rise * (1 - _TOPSIDE)

    stem_top = shape.depth + np.where(forward, shape.bow_height, shape.stern_height)
    rake = np.where(forward, _tan(shape.bow_rake), _tan(shape.stern_rake)) / shape.length
    # An end station is given a little room, so that it shrinks smoothly as the rake grows from nothing.
    from_end = np.maximum(np.minimum(x, 1 - x), stations[1] / 4)
    overreach = below_sheer[:, :1] * rake / (from_end - (stem_top - sheer) * rake)
    below_sheer = below_sheer * (1 + overreach**_FOREFOOT) ** (-1 / _FOREFOOT)
    z = sheer - below_sheer

    y = shape.beam / 2 * (transom + (1 - transom) * _waterlines(shape, x, stem_top - z)) * across
    return _leaned(shape, y, below_sheer), z


def deck_rises(shape: Shape, stations: Array, sheer_breadths: Number, seat_position: Number) -> Number:
    """The deck's heights above the sheer: an arc at each station, which changes its camber at the seat."""
    forward = 0.5 + 0.5 * np.tanh((stations - seat_position) / 0.1)
    crown = shape.aft_deck_crown + (shape.fore_deck_crown - shape.aft_deck_crown) * forward
    return (crown * sheer_breadths / (shape.beam / 2))[:, None] * (1 - DECK_ACROSS**2)


def cockpit_sizes(shape: Shape, seat_position: Number) -> list[Number]:
    """The entries of `hull:cockpit`, for a cockpit around the seat."""
    if not real(shape.cockpit_length) > 0:
        if real(shape.cockpit_floor) > 0:
            raise Impossible(f"{v.COCKPIT_FLOOR.name} needs a cockpit: give {v.COCKPIT_LENGTH.name} too.")
        return [0.5, 0.5, 0.0, 0.0]
    span = shape.cockpit_length / shape.length
    # The longer the cockpit, the more it must share out what is left of the hull, as an open canoe's does.
    aft = seat_position - SEAT_IN_COCKPIT * span
    aft = aft + span**3 * (seat_position * (1 - span) - aft)
    if SHARED_COCKPIT < real(span) <= 1:
        aft = minimum(maximum(aft, 0.0), 1 - span)
    elif real(aft) < 0 or real(aft + span) > 1:
        raise Impossible(
            f"A cockpit {_metres(shape.cockpit_length)} long, at this seat, reaches past the end of a "
            f"hull of {_metres(shape.length)}. Shorten {v.COCKPIT_LENGTH.name}, or move the seat."
        )
    if real(shape.cockpit_width) > real(shape.beam):
        raise Impossible(
            f"{v.COCKPIT_WIDTH.name}, {_metres(shape.cockpit_width)}, is more than the beam, "
            f"{_metres(shape.beam)}."
        )
    if real(shape.cockpit_floor) >= real(shape.depth):
        raise Impossible(
            f"{v.COCKPIT_FLOOR.name}, {_metres(shape.cockpit_floor)}, must be below the sheer, which is "
            f"{_metres(shape.depth)} high."
        )
    tunnel_top = real(shape.tunnel_depth + _vee_height(shape) * shape.tunnel_width / 2)
    if 0 < real(shape.cockpit_floor) < tunnel_top:
        raise Impossible(
            f"The bottom rises {_metres(tunnel_top)} under the cockpit, and comes through its floor. "
            f"Raise {v.COCKPIT_FLOOR.name}."
        )
    return [aft, aft + span, shape.cockpit_width, shape.cockpit_floor]


def _midship_section(shape: Shape) -> tuple[Number, Number]:
    """Each point's share of the half-breadth, and of the bottom's depth below the turn of the bilge.

    The family's points crowd into a firm bilge. A tunnel draws them inwards, along the same curve.
    """
    power = maximum(2 * shape.section_shape, 1e-12)
    spread = 1 - np.exp(-((shape.tunnel_depth / _SLIGHT_TUNNEL) ** 2))
    spacing = power + spread * (np.sqrt(power**2 + 0.64) - power)
    across = np.sin(_ANGLES) ** spacing
    drop = np.sqrt(1 - np.sin(_ANGLES) ** (2 * spacing / power))
    side = np.ones(TOPSIDE_POINTS + 1)
    return np.concatenate([np.zeros(1), across, side]), np.concatenate([np.ones(1), drop, 0 * side])


def _tunnels(shape: Shape, across: Number) -> Number:
    """A channel on each side of the keel, which leaves a sponson under each bilge."""
    share = across / shape.tunnel_width
    return shape.tunnel_depth * np.sin(np.pi * share) ** 2 * (real(share) < 1)


def _vee_height(shape: Shape) -> Number:
    """How far the V rises from the keel to the side."""
    return (shape.beam / 2 - shape.depth * maximum(_tan(shape.flare), 0.0)) * _tan(shape.deadrise)


def _from_widest(x: Number, widest_at: Number) -> Number:
    """The family's 1 − X: from 0 at the widest section to 1 at each end. It stays above 0, to take powers."""
    aft, forward = x * (1 - widest_at), (1 - x) * widest_at
    return maximum(((aft - forward) / (aft + forward)) ** 2, 1e-30)


def _power(fullness: Number, exponent: Number) -> Number:
    """At an end, where the fullness is 0, this is 0 with no slope; or 1 for a square end, of exponent 0."""
    inside = real(fullness) > 1e-12
    return np.where(inside, np.where(inside, fullness, 1.0) ** exponent, float(real(exponent) == 0))


def _waterlines(shape: Shape, x: Array, below_stem_top: Number) -> Number:
    """Each point's share of the beam, on the waterline that ends where the stems cross its height."""
    widest = shape.widest_at
    forward = x > real(widest)
    room = np.where(forward, 1 - widest, widest)
    rake = np.where(forward, _tan(shape.bow_rake), _tan(shape.stern_rake)) / shape.length
    along = widest + (x - widest) / (1 - below_stem_top * (rake / room))
    power = np.where(forward, shape.bow_fullness, shape.stern_fullness)
    fullness = (1 - _from_widest(along, widest) ** power) * ((x > 0) & (x < 1))
    return _power(fullness, shape.waterline_shape)


def _leaned(shape: Shape, y: Number, below_sheer: Number) -> Number:
    """Flare narrows the hull below the sheer. Tumblehome narrows it above the bilge. The beam stays."""
    leaned = y * (1 - below_sheer * (_tan(shape.flare) / (shape.beam / 2)))
    if real(shape.flare) >= 0:
        return leaned
    return leaned * (_greatest(y) / _greatest(leaned))


def _greatest(grid: Number) -> Number:
    return grid[np.unravel_index(np.argmax(real(grid)), grid.shape)]


def _check(shape: Shape) -> None:
    plain = Shape(*map(real, shape))
    ends = (
        ("bow", plain.bow_height, plain.bow_rake, plain.bow_rocker, 1 - plain.widest_at),
        ("stern", plain.stern_height, plain.stern_rake, plain.stern_rocker, plain.widest_at),
    )
    for end, height, rake, rocker, share in ends:
        if (plain.depth + 2 * height) * _tan(rake) >= min(share, 0.5) * plain.length:
            raise Impossible(
                f"At a hull:{end}_rake of {rake:.4g}°, the stem would run back to the middle of a hull "
                f"{_metres(plain.length)} long, where the rakes cross. Use less rake, or a lower {end}."
            )
        if (plain.depth + height) * _tan(plain.flare) >= plain.beam / 2:
            raise Impossible(
                f"At a {v.FLARE.name} of {plain.flare:.4g}°, the sides meet above the keel of a hull "
                f"{_metres(plain.beam)} wide and {_metres(plain.depth + height)} deep. Use less flare."
            )
        if (lift := max(rocker, plain.tunnel_depth) + _vee_height(plain)) >= plain.depth:
            raise Impossible(
                f"hull:{end}_rocker or {v.TUNNEL_DEPTH.name}, with {v.DEADRISE.name}, lifts the bottom by "
                f"{_metres(lift)}, which is above the sheer: the depth is {_metres(plain.depth)}."
            )
    if plain.transom_breadth > plain.beam:
        raise Impossible(
            f"{v.TRANSOM_BREADTH.name}, {_metres(plain.transom_breadth)}, is more than the beam, "
            f"{_metres(plain.beam)}."
        )


def _tan(degrees: Number) -> Number:
    return np.tan(degrees * (np.pi / 180))


def _metres(length: Number) -> str:
    return show(real(length), "m", 3)
