"""Find a transom, or a pram's flat bow, from the curve of wet section areas."""

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.hull.integrals.sections import WetSections
from kayak_mdo.hull.surface import Hull

_END_ZONE = 0.04
"""As a share of the length. A raked transom is a run of sections that shrink fast within it."""
_ABRUPT = 0.3
"""Just inside a transom, the area grows as less than this power of the distance. A round end has 0.5."""
_LEAST_SHARE = 0.02


def transom_shares(hull: Hull, waterline: float) -> tuple[float, float]:
    """The wet area of a flat face at the stern and at the bow, as shares of the greatest section; or 0."""
    areas = WetSections(hull.y, hull.z - waterline).area
    shares = areas / areas.max()
    return _face(hull.stations, shares), _face(1 - hull.stations[::-1], shares[::-1])


def _face(stations: Array, shares: Array) -> float:
    start = stations[max(int(np.argmax(shares > 0)) - 1, 0)]
    for index in np.flatnonzero((stations[:-1] <= _END_ZONE) & (shares[:-1] > _LEAST_SHARE)):
        run = stations[index] - start
        further = max(2 * run, stations[index + 1] - start)
        growth = np.interp(start + further, stations, shares) / shares[index]
        if not run or growth < (further / run) ** _ABRUPT:
            return float(shares[index])
    return 0.0
