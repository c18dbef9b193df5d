"""Areas of the deck, for its mass and its windage, with their gradients."""

from collections.abc import Sequence

import numpy as np

from kayak_mdo.core.dual import Array, Number, bare, change, minimum, real
from kayak_mdo.hull.deck import RIM_FULLNESS, Deck
from kayak_mdo.hull.integrals.sections import station_weights, to_points
from kayak_mdo.hull.surface import Hull

_NEARLY = 5e-4
"""In m²: under half a percent of a kayak's frontal area."""


def from_sheer(hull: Hull) -> tuple[Array, Array]:
    """The deck's shares across and its rises, with the sheer as the first point of each section."""
    deck, sheer = hull.deck or Deck.flat(len(hull.x)), np.ones((len(hull.x), 1))
    return np.concatenate([sheer, deck.across], axis=1), np.concatenate([0 * sheer, deck.rise], axis=1)


def at_sheer(hull: Hull, slopes: Array) -> Array:
    grid = np.zeros(hull.y.shape)
    grid[:, -1] = slopes
    return grid


def deck_skin(hull: Hull, cockpit: Sequence[Number] | None = None) -> tuple[Number, Number]:
    """The deck's area, and that area's moment above the baseline. Its slope along the hull is left out.

    An open cockpit takes its oval away. A sit-on-top's well lowers that oval to the floor, and adds a wall.
    """
    area, moment = _whole_deck(hull)
    if cockpit is None or not real(cockpit[1] - cockpit[0]) > 0:
        return area, moment
    aft, forward, width, floor = cockpit
    length, height = (forward - aft) * hull.length, moment / area
    oval = minimum(RIM_FULLNESS * length * width, area)
    if not real(floor) > 0:
        return area - oval, moment - oval * height
    # Within 1% of the oval's perimeter, from a round cockpit to a long one.
    wall = 2 * (length ** (4 / 3) + width ** (4 / 3)) ** (3 / 4) * (height - floor)
    return area + wall, moment - oval * (height - floor) + wall * (height + floor) / 2


def _whole_deck(hull: Hull) -> tuple[Number, Number]:
    across, rise = from_sheer(hull)
    weights = 2 * station_weights(hull.stations)[0][:, None]
    inwards, up = across[:, :-1] - across[:, 1:], rise[:, 1:] - rise[:, :-1]
    run = hull.y[:, -1:] * inwards
    # Where the deck has no girth, as at a stem, it would grow flat.
    some = (run * run + up * up).real > 1e-30
    girths = np.where(some, np.sqrt(run * run + up * up), run)
    heights = hull.z[:, -1:] + (rise[:, :-1] + rise[:, 1:]) / 2

    def integral(density: Array | float, by_height: float) -> Number:
        def gradient() -> tuple[Array, Array, Array]:
            safe = np.where(some, girths, np.inf)
            level, steep = np.where(some, run / safe, 1.0), weights * density * up / safe
            lifted = by_height * weights * girths
            by_y = (weights * density * level * inwards).sum(axis=1)
            by_rise = to_points(lifted / 2 - steep, lifted / 2 + steep)[:, 1:]
            return at_sheer(hull, by_y), at_sheer(hull, lifted.sum(axis=1)), by_rise

        return hull.length * hull.trace_deck((weights * density * girths).sum(), gradient)

    return integral(1.0, 0.0), integral(heights, 1.0)


def deck_front(hull: Hull, level: Number) -> Number:
    """The greatest area that a section shows from this level up to the deck, at its sheer's breadth.

    The sections within about `_NEARLY` of the greatest are averaged. To jump from one station to the next
    would leave a corner, on which an optimiser that sizes the deck would stall.
    """
    across, rise = from_sheer(hull)
    inwards, breadths = across[:, :-1] - across[:, 1:], 2 * hull.y[:, -1]
    heights = hull.z[:, -1] + (inwards * (rise[:, :-1] + rise[:, 1:])).sum(axis=1) / 2 - bare(level)
    areas = breadths * heights
    shares = np.exp((areas - areas.real.max()) / _NEARLY)
    shares /= shares.sum()
    front = shares @ areas
    by_area = shares * (1 + (areas - front) / _NEARLY)

    def gradient() -> tuple[Array, Array, Array]:
        by_height = by_area * breadths
        by_rise = by_height[:, None] * to_points(inwards / 2, inwards / 2)[:, 1:]
        return at_sheer(hull, 2 * by_area * heights), at_sheer(hull, by_height), by_rise

    return hull.trace_deck(front, gradient) - (by_area @ breadths) * change(level)


def ridge_height(hull: Hull, shares: Array) -> Number:
    """The height of the deck's centreline, as a mean that gives each station its share."""
    rise = (hull.deck or Deck.flat(len(hull.x))).rise

    def gradient() -> tuple[Array, Array, Array]:
        by_rise = np.zeros(rise.shape)
        by_rise[:, -1] = shares
        return np.zeros(hull.y.shape), at_sheer(hull, shares), by_rise

    return hull.trace_deck(shares @ (hull.z[:, -1] + rise[:, -1]), gradient)
