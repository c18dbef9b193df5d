"""Sets of designs: grids, lists and Latin hypercubes, and every combination of those."""

import hashlib
import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.core.errors import InputError
from kayak_mdo.core.units import unit_typed
from kayak_mdo.core.variable import Variable

MOST_DESIGNS = 1_000_000
Quantiles: TypeAlias = Callable[[Array], Array]
"""The value below which an input lies with each of these probabilities."""


@dataclass(frozen=True)
class Designs:
    """Every combination of one row from each block. The last block changes fastest.

    A block is columns of equal length, by name. The combinations are never held in memory.
    """

    blocks: Sequence[Mapping[str, Array]]

    def __post_init__(self) -> None:
        check_count(math.prod(self.shape))
        if twice := [name for name in self.names if self.names.count(name) > 1]:
            raise InputError(f"{twice[0]} is varied twice.")

    @property
    def names(self) -> list[str]:
        return [name for block in self.blocks for name in block]

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(len(next(iter(block.values()))) for block in self.blocks)

    def __len__(self) -> int:
        return math.prod(self.shape)

    def __getitem__(self, index: int) -> dict[str, float]:
        if not 0 <= index < len(self):
            raise IndexError(index)
        places = zip(self.blocks, np.unravel_index(index, self.shape), strict=True)
        return {name: float(column[row]) for block, row in places for name, column in block.items()}

    def levels(self, name: str) -> Array:
        """The values that one input takes."""
        return next(block[name] for block in self.blocks if name in block)

    def digest(self) -> str:
        digest = hashlib.sha256(repr((self.names, self.shape)).encode())
        for name in self.names:
            # Single precision, since another machine's last digit is no change of plan.
            digest.update(self.levels(name).astype("<f4").tobytes())
        return digest.hexdigest()


def check_count(count: int, most: int = MOST_DESIGNS, what: str = "designs") -> None:
    if count > most:
        size = f"{count:,}" if count < 1e15 else f"about 1e{round(math.log10(count))}"
        raise InputError(f"This sweep has {size} {what}, and the limit is {most:,}. Use fewer, or split it.")


def quantities(variable: Variable, texts: Sequence[str]) -> list[float]:
    """Checked values that were written together. In "150:220 lb" a bare 150 would be kilograms: refused."""
    written = [unit_typed(text) for text in texts]
    unit = next(filter(None, written), "")
    free = unlimited(variable)
    for text, own in zip(texts, written, strict=True):
        if unit and own == "" and free.parse(text) != free.parse(f"{text} {unit}"):
            raise InputError(
                f"{variable.name}: give every value its unit, as in '{text.strip()} {unit}', or none of them."
            )
    return [variable.parse(text) for text in texts]


def unlimited(variable: Variable) -> Variable:
    """The variable as one that takes any single number."""
    return variable.but(default=1.0, valid=(-math.inf, math.inf), integer=False)


def rounded(values: Iterable[float]) -> Array:
    """0.7 for 0.7000000000000001, so that a spreadsheet's filter finds it."""
    return np.array([float(f"{value:.14g}") for value in values])


def grid_levels(variable: Variable, text: str) -> Array:
    """The values of "LOW:HIGH:COUNT", evenly spaced, or of a list "A,B,C"."""
    if ":" not in text:
        return rounded(quantities(variable, text.split(",")))
    parts = text.split(":")
    if len(parts) != 3:
        hint = " A range with no count needs --samples." if len(parts) == 2 else ""
        raise InputError(f"{variable.name} takes LOW:HIGH:COUNT or a list A,B,C, not '{text}'.{hint}")
    if not re.fullmatch(r"\s*[0-9]{1,100}\s*", parts[2]) or not int(parts[2]):
        raise InputError(f"{variable.name}: the count must be a whole number from 1 up, not '{parts[2]}'.")
    (low, high), count = _ends(variable, parts[:2], equal=True), int(parts[2])
    check_count(count)
    if (count == 1) != (low == high):
        needs = "equal ends" if count == 1 else "different ends"
        raise InputError(f"{variable.name}: a count of {count} needs {needs}, which '{text}' has not.")
    levels = np.clip(rounded(np.linspace(low, high, count)), *variable.valid)
    if variable.integer and np.any(levels != levels.round()):
        raise InputError(f"{variable.name} takes whole numbers, and '{text}' has steps that are not whole.")
    return levels


def _ends(variable: Variable, texts: Sequence[str], *, equal: bool = False) -> tuple[float, float]:
    low, high = quantities(variable, texts)
    if low > high or (low == high and not equal):
        raise InputError(
            f"{variable.name}: the low end, {texts[0].strip()}, must be below the high end, "
            f"{texts[1].strip()}."
        )
    return low, high


def uniform(variable: Variable, texts: Sequence[str]) -> Quantiles:
    low, high = _ends(variable, texts)
    if variable.integer:
        return lambda share: np.floor(low + share * (high - low + 1))
    return lambda share: low + share * (high - low)


def latin_shares(random: np.random.Generator, shape: tuple[int, ...]) -> Array:
    """Along the first axis, one random number in each of that many equal parts of 0 to 1, shuffled."""
    return (random.random(shape).argsort(axis=0) + random.random(shape)) / shape[0]


def latin_hypercube(inputs: Mapping[str, Quantiles], count: int, seed: int = 0) -> dict[str, Array]:
    """A block of samples in which each input covers its whole range evenly, independent of the others."""
    if count < 1:
        raise InputError(f"The number of samples must be at least 1, not {count}.")
    if seed < 0:
        raise InputError(f"The seed must be at least 0, not {seed}.")
    check_count(count)
    random = np.random.default_rng(seed)
    return {name: quantiles(latin_shares(random, (count,))) for name, quantiles in inputs.items()}
