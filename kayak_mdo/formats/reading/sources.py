"""What a parser hands on: the content of a file in its own numbers, as one of six kinds of `Source`."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.formats.tabular.sheets import Sheet
from kayak_mdo.hull.surface import Hull

LARGEST = 1e9
"""No coordinate of a hull is this large, in any unit."""


class Stated(NamedTuple):
    """The particulars that a file states beside its shape. `displacement` is in kilograms.

    The rest are lengths, each with its key in `METRES`, or None if it has no unit. `nominal` figures are a
    designer's labels: the length may be on the waterline, and either may be out of date.
    """

    length: tuple[float, str | None] | None = None
    beam: tuple[float, str | None] | None = None
    draft: tuple[float, str | None] | None = None
    displacement: float | None = None
    nominal: bool = False


@dataclass(kw_only=True)
class Source:
    """`unit`, `up` and `bow` take the values of those options, where the format or the file settles them.

    `notes` is free text from the file, which may settle them too.
    """

    kind: str
    unit: str | None = None
    up: str | None = None
    bow: str | None = None
    notes: str = ""
    stated: Stated = field(default_factory=Stated)


@dataclass
class Table(Source):
    """Rows of cells: a table of offsets, or a list of points."""

    sheet: Sheet


@dataclass
class Mesh(Source):
    """Triangles × corners × (x, y, z). A `placed` mesh has x along it, z up and its centre at y = 0.

    Its `creases`, segments × ends × (x, y, z), are the edges that the file marks as sharp.
    """

    triangles: Array
    placed: bool = False
    creases: Array | None = None


def by_axis(triangles: Array) -> Array:
    """The same triangles with each coordinate together in memory, which is much quicker."""
    if triangles.T.flags.c_contiguous:
        return triangles
    copy = np.empty(triangles.shape, triangles.dtype, order="F")
    for start in range(0, len(triangles), 4096):  # Each batch stays in the processor's cache.
        copy[start : start + 4096] = triangles[start : start + 4096]
    return copy


@dataclass
class Cloud(Source):
    """Points × (x, y, z) with nothing to join them, as from a scanner."""

    points: Array


class Curve(NamedTuple):
    """Points × (x, y, z), with the line of the file that each is on, and which are marked as corners."""

    points: Array
    name: str = ""
    lines: Array | None = None
    corners: Array | None = None


@dataclass
class Curves(Source):
    """Stations, or lines that run along the hull. `complete` stations need no fairing and no ends.

    A `lines_plan` mixes stations with waterlines and buttocks, which are no chines. Curves that were `drawn`
    in CAD may lie anywhere, and come in pieces.
    """

    curves: list[Curve]
    complete: bool = False
    lines_plan: bool = False
    drawn: bool = False


@dataclass
class WaterlineGrid(Source):
    """Half-breadths, stations × levels. An `underwater` grid stops at the waterline.

    Its beam is scaled to displace `volume`, if that is given. Unless `sized`, `x` and `levels` run to 1.
    """

    x: Array
    levels: Array
    breadths: Array
    underwater: bool = False
    volume: float | None = None
    sized: bool = True


@dataclass
class Saved(Source):
    """A hull of our own, which needs no further stage. `fault` says why its result is no answer."""

    hull: Hull
    waterline: float | None = None
    fault: str = ""
