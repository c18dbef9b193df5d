"""Changes to the sheer and the deck of a hull that is already drawn. The bottom stays as it is."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from kayak_mdo.core.component import Impossible, clone
from kayak_mdo.core.dual import Number, real
from kayak_mdo.core.variable import Variable
from kayak_mdo.hull.deck import Deck
from kayak_mdo.hull.surface import Hull

SHEER_CHANGES = tuple(
    Variable(f"hull:{place}_sheer_change", "m", f"Raise the sheer {words}", 0.0, (-1, 1))
    for place, words in (("stern", "at the stern"), ("middle", "amidships"), ("bow", "at the bow"))
)
DECK_CHANGES = tuple(
    Variable(f"hull:{end}_deck_change", "m", f"Raise the {end} deck", 0.0, (-1, 1)) for end in ("aft", "fore")
)
CHANGES = (*SHEER_CHANGES, *DECK_CHANGES)

_HIGHEST_HINGE = 0.75
"""At least the top quarter of each section's height above the baseline follows the sheer."""
_LEAST_SIDE = 0.1
"""The share of that part's height that lowering the sheer must leave."""


class Topsides:
    """Each of `CHANGES` moves the hull's points up in proportion to it.

    `sheer` (3 × stations × points) and `deck` (2 × stations × deck points) hold the moves for 1 m of each.
    """

    def __init__(self, hull: Hull) -> None:
        top, chines = hull.z[:, -1:], hull.chines()
        # The side stretches evenly from the top chine, so that a flat panel stays straight in section.
        hinge = np.minimum(hull.z[:, chines[-1:]] if chines else hull.depth / 2, _HIGHEST_HINGE * top)
        self._side = np.maximum(top - hinge, 1e-9)[:, 0]
        along = 2 * hull.stations - 1
        self._along = np.array([np.minimum(along, 0) ** 2, 1 - along**2, np.maximum(along, 0) ** 2])
        self.sheer = self._along[:, :, None] * np.clip((hull.z - hinge) / self._side[:, None], 0, 1)

        # The two decks hand over to each other across the middle fifth, where the cockpit usually is.
        step = np.clip(2.5 * along + 0.5, 0, 1)
        fore, breadth = step**2 * (3 - 2 * step), hull.y[:, -1] / max(hull.y[:, -1].max(), 1e-9)
        camber = 1 - (hull.deck or Deck.flat(len(hull.x))).across ** 2
        self.deck = np.array([1 - fore, fore])[:, :, None] * breadth[:, None] * camber

    def heights(self, z: Number, changes: Sequence[Number]) -> Number:
        """`changes` has a value for each of `CHANGES`, or none at all."""
        sheer = changes[: len(SHEER_CHANGES)]
        lowered = -sum(real(change) * along for change, along in zip(sheer, self._along, strict=False))
        if np.any(lowered > (1 - _LEAST_SIDE) * self._side):
            raise Impossible("The sheer cannot go so low: nothing would be left of the side above the bilge.")
        return sum((change * moves for change, moves in zip(sheer, self.sheer, strict=False)), z)

    def rises(self, rises: Number, changes: Sequence[Number]) -> Number:
        deck = changes[len(SHEER_CHANGES) :]
        return sum((change * moves for change, moves in zip(deck, self.deck, strict=False)), rises)


def with_movable_topsides(case: Any) -> Any:
    """The case with a hull that takes `CHANGES`, if it names any. No other case pays for their partials."""
    source: Any = getattr(case.model, "hull", None)
    named = [one for one in CHANGES if one.name in {*case.given, *case.vary}]
    if not (named and hasattr(source, "with_topsides")):
        return case
    model = clone(case.model)
    model.hull = source.with_topsides(deck=any(one in DECK_CHANGES for one in named))
    return case.but(model=model)


def with_a_deck(hull: Hull) -> Hull:
    """A hull with no deck gets a flat one. It rises as two panels on a chine hull, or else as an arch."""
    if hull.deck:
        return hull
    across = np.tile([0.0] if hull.chines() else np.linspace(1, 0, 6)[1:], (len(hull.x), 1))
    return replace(hull, deck=Deck(across, 0 * across))
