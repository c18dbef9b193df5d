"""Where the water leaves the stern, and the transom that it leaves behind.

An upright transom is the stern's own face. A raked one is a run of sections that shrink fast, and so is a
blunt run. One rule covers them: where the hull closes too steeply for the water to follow, the area that it
loses counts as transom, and makes no waves. The two angles of that rule are assumptions.
"""

from dataclasses import dataclass

import numpy as np

from kayak_mdo.core.dual import Array, Number, maximum, real, smooth_step
from kayak_mdo.hull.integrals.sections import station_weights
from kayak_mdo.resistance.thin_ship.strengths import DEPTHS

FOLLOWED, LEFT = np.tan(np.radians([30.0, 45.0]))
"""The slopes of the surface up to which the water follows it wholly, and from which it leaves wholly."""
SUMS = np.column_stack([DEPTHS, DEPTHS**2])
"""The functions here take `strengths @ SUMS`: all that they need of each section."""
_THINNEST = 0.01
"""As a share of the draft. It keeps a section that only touches the water from having a depth of 0/0."""


@dataclass(frozen=True)
class Separation:
    """`attached` is the share of each of `Stations.rises` that the water follows.

    `area` is the transom's wet area at rest, and `depth` that of its centroid. `closing` is the sine of the
    angle at which each cell closes towards the stern, and `lost` the area that it loses. Both are negative in
    the entry.
    """

    attached: Number
    area: Number
    depth: Number
    closing: Number
    lost: Number


def _sections(sums: Number, draft: Number) -> tuple[Number, Number]:
    """Each wet section's area, and its first moment about the surface."""
    return 2 * draft * sums[:, 0], draft**2 * sums[:, 1]


def run_flatness(sums: Number, fractions: Array, centre: Number) -> Number:
    """Breadth over depth of the last sections, as a share of the whole hull's.

    `centre` is the LCB, as a fraction of the length. The result is about 1.5 for a yacht's wide, flat stern,
    and 0.5 for the deep, pointed one of a double-ender.
    """
    areas, moments = _sections(sums, 1.0)

    def flatness(weights: Number) -> Number:
        volume = (weights * areas).sum()
        mean_area, mean_depth = (weights * areas * areas).sum() / volume, (weights * moments).sum() / volume
        return mean_area / mean_depth**2

    along = station_weights(fractions)[0]
    return flatness(along * maximum(centre - fractions, 0.0) ** 8) / flatness(along)


def separation(sums: Number, fractions: Array, length: Number, draft: Number) -> Separation:
    areas, moments = _sections(sums, draft)
    # Each cell is taken as the rectangle of its mean area and centroid. Its girth leaves out the corners.
    area, moment = areas[1:] + areas[:-1], moments[1:] + moments[:-1]
    height = 2 * _centroid(moment, area, draft)
    girth = np.sqrt((area / (2 * height)) ** 2 + (2 * height) ** 2)
    lost = np.diff(areas)
    slope = lost / (length * np.diff(fractions) * girth)
    left = smooth_step(slope, FOLLOWED, LEFT)

    transom = areas[0] + (left * lost).sum()
    transom_moment = moments[0] + (left * np.diff(moments)).sum()
    attached = np.concatenate([[0.0], 1 - left, [1.0]])
    depth = _centroid(transom_moment, transom, draft)
    return Separation(attached, transom, depth, slope / np.sqrt(1 + slope * slope), lost)


def _centroid(moment: Number, area: Number, draft: Number) -> Number:
    dry = 1.0 * (real(area) <= 0)
    return np.sqrt((moment / (area + dry)) ** 2 + (_THINNEST * draft) ** 2)
