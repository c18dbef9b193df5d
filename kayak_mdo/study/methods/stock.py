"""Design variables that can be had only in certain sizes, such as the thickness of plywood."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

import numpy as np

from kayak_mdo.study.study import Study

_WITHIN_REACH = 0.15
"""A size this share below the optimum's is tried too, since the other variables may make up for it."""
_HAIR = 1e-12
"""Some searches need a variable's upper bound to be above its lower one."""


def sizes_in_stock(study: Study) -> dict[str, list[float]]:
    """For each such design variable, the sizes within its bounds. With none there, it may take any."""
    found = {
        name: [size for size in sizes if study.bounds[name][0] <= size <= study.bounds[name][1]]
        for name, sizes in study.review("stock")
        if name in study.bounds
    }
    return {name: sizes for name, sizes in found.items() if sizes}


def choices(design: Mapping[str, float], stock: Mapping[str, list[float]]) -> list[dict[str, float]]:
    """The sizes to try near a design: each rounded up, those within reach rounded down, and all alike.

    Parts of one size can share what is bought, so the last may be the only one that the case can afford.
    """

    def rounded(share: float) -> dict[str, float]:
        return {
            name: next((size for size in sizes if size >= share * design[name]), sizes[-1])
            for name, sizes in stock.items()
        }

    up = rounded(1 - 1e-6)
    alike = {name: min(sizes, key=lambda size: abs(size - max(up.values()))) for name, sizes in stock.items()}
    found = [up, rounded(1 - _WITHIN_REACH), alike]
    return [one for index, one in enumerate(found) if one not in found[:index]]


@contextmanager
def holding(study: Study, sizes: Mapping[str, float]) -> Iterator[None]:
    """Keep the prepared driver from moving these variables."""
    model = study.problem.model
    for name, size in sizes.items():
        model.set_design_var_options(name, lower=size, upper=size * (1 + _HAIR))
    study.set(sizes)
    try:
        yield
    finally:
        for name in sizes:
            lower, upper = (end if np.isfinite(end) else None for end in study.bounds[name])
            model.set_design_var_options(name, lower=lower, upper=upper)
