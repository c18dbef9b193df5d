"""What holds the hull's shape while it is stitched: cradles under it, and forms that spread its sides."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import shapely

from kayak_mdo.plywood import scantlings as s
from kayak_mdo.plywood.cutting.placement import Placement
from kayak_mdo.plywood.cutting.unfolding import inside_of
from kayak_mdo.plywood.layout import Layout
from kayak_mdo.plywood.outfit.fitting import SCRAP, Fitting, Landing, band, cut
from kayak_mdo.plywood.outfit.shell import Shell

_CRADLES = 0.72, 0.28
"""As shares of the length from the stern. So placed, two cradles carry a hull with the least sag."""
_BELOW, _BESIDE = 0.08, 0.05
"""In metres: the wood under the hull's lowest point, and beside the hull."""
_CRADLED = 0.65
"""The share of the side's height that a cradle holds. That leaves the sheer free to clamp."""
_LONGEST_BAY = 1.1
"""In metres, between stems, bulkheads and forms."""


def cradles(layout: Layout, shell: Shell) -> Iterator[Fitting]:
    """Their feet are at one height, so on a level bench they give the hull its rocker and no twist."""
    for number, share in enumerate(_CRADLES, 1):
        x = share * layout.hull.length
        hull = shell.outside(x - s.SCRAP / 2) | shell.outside(x + s.SCRAP / 2)
        if hull.area == 0:
            continue
        _, keel, half_breadth, sheer = hull.bounds
        # It is open to the top, so that the hull lifts out, and a little wide, so that the bottom bears.
        shifts = np.array([(way * s.GLUE_LINE / 2, up) for way in (-1, 1) for up in (0, 9)])
        notch = shapely.multipoints(np.vstack(shapely.get_coordinates(hull) + shifts[:, None])).convex_hull
        shape = band(-_BELOW, keel + _CRADLED * (sheer - keel), half_breadth + _BESIDE).difference(notch)
        name = f"Cradle {number}"
        yield from cut(name, shape, "cradle", SCRAP, s.SCRAP, [Placement.across(x)], Landing(name, x))


def forms(layout: Layout, shell: Shell) -> Iterator[Fitting]:
    """They come out once the seams are glued."""
    length, places = layout.hull.length, []
    for start, end in pairwise(sorted({0.0, *layout.bulkheads, 1.0})):
        bays = int(np.ceil((end - start) * length / _LONGEST_BAY))
        places += np.linspace(start, end, bays + 1)[1:-1].tolist()
    for number, share in enumerate(places[::-1], 1):
        x, name = share * length, f"Form {number}"
        shape = inside_of(shell.hull, x, s.SCRAP)
        yield from cut(name, shape, "form", SCRAP, s.SCRAP, [Placement.across(x)], Landing(name, x))
