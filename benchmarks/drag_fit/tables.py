"""The computed tows that the correction is fitted to, as CSV files in this folder.

A row has a hull's `group` and its `fleet.COLUMNS`, then one run. A row with no group is another run of the
hull above it.
"""

import csv
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import numpy as np

from drag_fit import fleet
from kayak_mdo.core.dual import Array
from kayak_mdo.resistance.calibrated import CalibratedHull

PANEL, DOUBLE_BODY, FREE_SURFACE = (
    Path(__file__).with_name(f"{name}.csv") for name in ("panel", "double_body", "free_surface")
)


@dataclass
class Towed:
    """One hull and its runs, in fresh water at 20 °C. The hulls of a `group` share a size and a load."""

    group: str
    design: fleet.Design
    runs: list[dict[str, float]] = field(default_factory=list)

    @cached_property
    def fast(self) -> CalibratedHull:
        return CalibratedHull(*fleet.afloat(self.design)[:2])

    def column(self, name: str) -> Array:
        return np.array([run[name] for run in self.runs])


def read(path: Path) -> list[Towed]:
    hulls: list[Towed] = []
    for row in csv.DictReader(
        line for line in path.read_text(encoding="utf-8").splitlines() if line[0] != "#"
    ):
        group, numbers = row.pop("group"), {name: float(text) for name, text in row.items() if text}
        if group:
            hulls.append(Towed(group, {name: numbers.pop(name) for name in fleet.COLUMNS if name in numbers}))
        hulls[-1].runs.append(numbers)
    return hulls


def append(path: Path, hulls: Iterable[Towed]) -> None:
    """Add each hull as it comes, so that a job which is stopped loses little. The file has its headings."""
    names = next(line for line in path.read_text(encoding="utf-8").splitlines() if line[0] != "#").split(",")
    for hull in hulls:
        with path.open("a", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, names, lineterminator="\n")
            for index, run in enumerate(hull.runs):
                first = {} if index else {"group": hull.group, **_written(hull.design)}
                writer.writerow(first | _written(run))


def _written(numbers: Mapping[str, float]) -> dict[str, str]:
    return {name: f"{value:.5g}" for name, value in numbers.items()}
