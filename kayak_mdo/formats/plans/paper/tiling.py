"""How a full-size drawing is shared out over sheets of paper. Sizes are in millimetres."""

from dataclasses import dataclass

import numpy as np
import shapely

from kayak_mdo.core.dual import Array
from kayak_mdo.core.errors import InputError
from kayak_mdo.formats.plans.paper.drawing import Drawing

PAPERS = {
    "a4": (210, 297),
    "a3": (297, 420),
    "letter": (215.9, 279.4),
    "tabloid": (279.4, 431.8),
    "roll": None,
}
"""A roll has one page of its own size for each drawing."""
MOST_PAGES = 1000
MARGIN, FOOTER, OVERLAP = 10.0, 16.0, 10.0
_BORDER = np.array([2 * MARGIN, 2 * MARGIN + FOOTER]) + OVERLAP


@dataclass(frozen=True)
class Tiling:
    """The size of the page, and the lower left corner of each tile on the drawing, by row and column."""

    drawing: Drawing
    page: Array
    corners: dict[tuple[int, int], Array]

    @property
    def tile(self) -> Array:
        return self.page - _BORDER


def tilings(drawings: list[Drawing], paper: str) -> list[Tiling]:
    found = [_tiling(drawing, paper) for drawing in drawings]
    if sum(len(tiling.corners) for tiling in found) > MOST_PAGES:
        raise _too_many(paper)
    return found


def _tiling(drawing: Drawing, paper: str) -> Tiling:
    """Upright or sideways, whichever takes fewer sheets. A tile with nothing on it is left out."""
    low, high = 1000 * drawing.bounds(with_text=False)
    size, sheet = high - low, PAPERS[paper]
    pages = [np.array(sheet), np.array(sheet[::-1])] if sheet else [np.maximum(size + _BORDER, [210, 160])]
    ink = shapely.STRtree(
        [
            (shapely.Polygon if line.closed else shapely.LineString)(1000 * line.points)
            for line in drawing.lines
        ]
    )
    options = []
    for page in pages:
        tile = page - _BORDER
        columns, rows = counts = np.ceil(size / tile - 1e-9).astype(int)
        if counts.prod() > MOST_PAGES:
            raise _too_many(paper)
        spare = counts * tile - size
        start = low - spare / 2
        if columns % 2 == 0:  # Keep a centreline off the joint.
            start[0] += min(spare[0] / 2, 15)
        corners = {(r, c): start + tile * [c, rows - 1 - r] for r in range(rows) for c in range(columns)}
        inked = {
            k: at for k, at in corners.items() if len(ink.query(shapely.box(*at, *(at + tile)), "intersects"))
        }
        options.append(Tiling(drawing, page, inked))
    return min(options, key=lambda option: len(option.corners))


def _too_many(paper: str) -> InputError:
    return InputError(
        f"This would take over {MOST_PAGES} sheets of {paper}. Try --paper roll, or --half for moulds."
    )
