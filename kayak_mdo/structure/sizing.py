"""A skin judged at given thicknesses, and the thinnest one that is strong enough."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from kayak_mdo.core.component import NoSolution
from kayak_mdo.core.dual import Array, Number
from kayak_mdo.core.tape import vector
from kayak_mdo.structure.laminate import ZONES, Laminate, Stack
from kayak_mdo.structure.materials import Construction
from kayak_mdo.structure.shell import Boat, Shell, Usage
from kayak_mdo.structure.smooth import SHARPNESS, greatest
from kayak_mdo.structure.weights import weights

THICKEST = 0.1
"""In metres."""
SPARE = 1.001
"""A sized skin has this margin. At exactly 1, a limit on it would bind at every design, and have no slope."""
_EACH_ZONE = SPARE * len(ZONES) ** (1 / SHARPNESS)
"""The smooth least of three such margins is `SPARE`."""
_SETTLED = 1e-4
"""Once a step changes a thickness by less than this share, what is left to go is some fifty times less."""
_POWERS = np.array([-2.3, -0.9])[:, None, None] * np.eye(len(ZONES))
"""A first guess of the power of its own thickness by which a zone's loads, and its rule for knocks, ease."""
_FIRST_GUESS = 1.05
"""Times the least thickness for knocks, which sizes most of a usual boat."""


class Skin(NamedTuple):
    """A lay-up at these thicknesses, and what the boat then weighs."""

    thicknesses: Number
    laminate: Laminate
    parts: dict[str, Number]
    mass: Number


class Trial(NamedTuple):
    """A skin under its loads. `worst` is 2 × zones: each zone's greatest usage by a load, and by a rule."""

    skin: Skin
    usage: Usage
    worst: Number

    @property
    def margin(self) -> Number:
        return 1 / greatest(self.worst)

    def shortfall(self, wanted: Number) -> Number:
        """For each zone: zero when it is just strong enough, and above that when it is too weak."""
        return np.log(greatest(self.worst, 0) * (wanted * _EACH_ZONE))


class Build:
    """A boat in one construction. The methods that size take real numbers only."""

    def __init__(self, boat: Boat, construction: Construction) -> None:
        self.shell, self.construction, self.stack = Shell(boat), construction, Stack(construction.stack())

    def skin(self, thicknesses: Number) -> Skin:
        laminate = self.stack.laminate(thicknesses)
        parts = weights(self.shell, laminate, self.construction)
        return Skin(thicknesses, laminate, parts, vector(list(parts.values())).sum())

    def trial(self, thicknesses: Number) -> Trial:
        skin = self.skin(thicknesses)
        usage = self.shell.usage(skin.laminate, thicknesses, skin.mass, self.construction)
        return Trial(skin, usage, self.shell.by_zone(usage))

    def sized(self, given: Sequence[float | None], wanted: float = 1.0) -> Array:
        """The thicknesses, with each that is None made just enough for the `wanted` margin."""
        free = np.array([one is None for one in given])
        stock, choices = self.construction.stock, self.construction.choices
        least = self.stack.thickness_for(self.shell.least_toughness(0.0) * wanted)
        first = [sizes[0] for sizes in choices] if stock else _FIRST_GUESS * least
        start = np.array([guess if one is None else one for one, guess in zip(given, first, strict=True)])
        found = (
            (self._from_stock if stock else self._to_measure)(start, free, wanted) if free.any() else start
        )
        if found is None:
            raise NoSolution(
                f"No skin of {self.construction.words} is strong enough for this boat and its load."
            )
        return found

    def _from_stock(self, thicknesses: Array, free: Array, wanted: float) -> Array | None:
        """Each zone that is too weak goes up a size. Past the thickest that is sold, sheets are glued up."""
        stock = self.construction.stock
        while thicknesses[free].max() <= THICKEST:
            weak = free & ~(self.trial(thicknesses).shortfall(wanted) <= 0)
            if not weak.any():
                return thicknesses
            thicker = [next((size for size in stock if size > now), now + stock[-1]) for now in thicknesses]
            thicknesses = np.where(weak, thicker, thicknesses)
        return None

    def _to_measure(self, thicknesses: Array, free: Array, wanted: float) -> Array | None:
        """Each usage is nearly a product of powers of the thicknesses, which Broyden's update learns."""
        powers, aim = _POWERS, np.log(wanted * _EACH_ZONE)
        logs = np.log(self.trial(thicknesses).worst) + aim
        for attempt in range(60):
            # If ten have not settled it, the steps are swinging to and fro, and are halved.
            move = _balancing_move(logs, powers, free) / (1 if attempt < 10 else 2)
            thicknesses = thicknesses * np.exp(move)
            if not thicknesses[free].max() <= THICKEST:
                return None
            if np.abs(move).max() < _SETTLED:
                return thicknesses
            change = np.log(self.trial(thicknesses).worst) + aim - logs
            logs = logs + change
            # Each zone is taken to answer mostly to its own thickness.
            blame = move * (0.01 + np.eye(len(ZONES)))
            powers = powers + ((change - powers @ move) / (blame @ move))[..., None] * blame
            # A thicker skin is always stronger, whatever the last step seemed to show.
            misled = np.diagonal(powers, axis1=1, axis2=2) > -0.01
            powers = np.where(misled[..., None], _POWERS / 10, powers)
        return None


def _balancing_move(logs: Array, powers: Array, free: Array) -> Array:
    """The change in the logarithms of the free thicknesses that brings their zones' usage to 1.

    `logs` are those of `Trial.worst`, and are taken to move in straight lines. It is Newton's method.
    """
    move, held = np.zeros(len(ZONES)), np.diag(~free)
    for _ in range(4):
        sharp = SHARPNESS * (logs + powers @ move)
        both = np.logaddexp(*sharp)
        slopes = (np.exp(sharp - both)[..., None] * powers).sum(0) * free[:, None] + held
        step = np.linalg.solve(slopes, both * free / SHARPNESS)
        move = (move - step).clip(-1.0, 1.0)
        if abs(step).max() < 1e-3:  # The next would be some forty times less.
            break
    return move
