"""A skin judged at given thicknesses, and the thinnest one that is strong enough."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from kayak_mdo.core.component import NoSolution
from kayak_mdo.core.dual import Array, Number, real
from kayak_mdo.core.tape import vector
from kayak_mdo.structure.laminate import ZONES, Laminate, Stack
from kayak_mdo.structure.materials import Construction
from kayak_mdo.structure.shell import Boat, Shell, Usage, least_toughness
from kayak_mdo.structure.smooth import SHARPNESS, greatest
from kayak_mdo.structure.weights import weights

THICKEST = 0.1
"""In metres."""
SPARE = 1.001
"""A sized skin has this margin. At exactly 1, a limit on it would bind at every design, and have no slope."""
_EACH_ZONE = SPARE * len(ZONES) ** (1 / SHARPNESS)
"""The smooth least of three such margins is `SPARE`."""
_SETTLED = 1e-10


class Trial(NamedTuple):
    """One skin on one boat. `used` is the share of its limit that each zone's worst check takes."""

    thicknesses: Number
    skin: Laminate
    parts: dict[str, Number]
    mass: Number
    usage: Usage
    used: Number

    @property
    def margin(self) -> Number:
        return 1 / greatest(self.used)


class Build:
    """A boat in one construction."""

    def __init__(self, boat: Boat, construction: Construction) -> None:
        self.shell, self.construction, self.stack = Shell(boat), construction, Stack(construction.stack())

    def trial(self, thicknesses: Number) -> Trial:
        skin = self.stack.laminate(thicknesses)
        parts = weights(self.shell, skin, self.construction)
        mass = vector(list(parts.values())).sum()
        usage = self.shell.usage(skin, thicknesses, mass, self.construction)
        return Trial(thicknesses, skin, parts, mass, usage, self.shell.by_zone(usage))

    def shortfall(self, trial: Trial, wanted: Number) -> Number:
        """For each zone: zero when it is just strong enough, and above that when it is too weak."""
        return np.log(trial.used * (wanted * _EACH_ZONE))

    def sized(self, given: Sequence[float | None], wanted: float = 1.0) -> Trial:
        """With each thickness that is None made just enough for the `wanted` margin. For real numbers only.

        Each zone's shortfall falls nearly as a power of its own thickness, so Broyden's method is run on the
        logarithms. The zones meet only in the boat's weight, and in its stiffness as a beam.
        """
        free = np.array([one is None for one in given])
        guess = least_toughness(100.0) / np.sqrt(self.construction.material.strength)
        logs = np.log([guess if one is None else one for one in given])
        trial, slopes = self.trial(np.exp(logs)), -1.5 * np.eye(free.sum())
        short = self.shortfall(trial, wanted)[free]
        for _ in range(60):
            if np.abs(short).max(initial=0.0) < _SETTLED:
                return trial
            move = np.clip(-np.linalg.solve(slopes, short), -0.7, 0.7)
            logs[free] += move
            trial = self.trial(np.exp(logs))
            change = self.shortfall(trial, wanted)[free] - short
            short = short + change
            slopes = slopes + np.outer(change - slopes @ move, move) / (move @ move)
            if np.diag(slopes).max() > -0.05:  # A thicker skin is never weaker, so the update was misled.
                slopes = -1.5 * np.eye(free.sum())
            if not logs[free].max() < np.log(10 * THICKEST):
                break
        raise NoSolution(f"No skin of {self.construction.words} is strong enough for this boat and its load.")

    def in_stock(self, given: Sequence[float | None], wanted: float = 1.0) -> Trial:
        """As `sized`, with each of those thicknesses raised to one that is sold."""
        found, stock = self.sized(given, wanted), self.construction.stock
        if not stock:
            return found
        pairs = zip(given, real(found.thicknesses), strict=True)
        return self.trial(
            np.array([next_in_stock(least, stock) if one is None else one for one, least in pairs])
        )


def next_in_stock(least: float, stock: Sequence[float] | Array) -> float:
    """The thinnest that is sold and is no thinner than this. Past the thickest, sheets are glued together."""
    return next((one for one in stock if one >= least * (1 - 1e-6)), np.ceil(least / stock[0]) * stock[0])
