"""The least and the greatest of several numbers, with the corner rounded so that an optimiser can pass it."""

from collections.abc import Iterable

import numpy as np

from kayak_mdo.core.dual import Number, real


def least(numbers: Iterable[Number], rounding: float) -> Number:
    """Never above the true least. Where two are equal it is 0.7 × `rounding` below them, and soon exact."""
    every = list(numbers)
    lowest = min(map(real, every))
    return lowest - rounding * np.log(sum(np.exp((lowest - one) / rounding) for one in every))


def greatest(numbers: Iterable[Number], rounding: float) -> Number:
    return -least((-one for one in numbers), rounding)
