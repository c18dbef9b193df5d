"""The lengthwise panels of a hull's outer surface, each with the rulings along which plywood would lie."""

from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy.spatial.distance import cdist

from kayak_mdo.core.dual import Array
from kayak_mdo.plywood.bending import Bending, bending
from kayak_mdo.plywood.cutting.ruled import FLAT, SPACE, RuledSurface, lengthwise_angle
from kayak_mdo.plywood.cutting.rulings import RulingTable, square_path, tangents
from kayak_mdo.plywood.seams import TOUCHING, unit

_SLANT_COSTS = (1e-7, 1e-4, 1e-3, 1e-2, 1e-1)
"""From true rulings, to rulings that run nearly straight across and leave the panel twisted."""
_EASY = 0.5
"""Rulings that use no more than this share of the plywood's limits need no easing."""
_WORTH_EASING = 1.1
"""Truer rulings are given up only if they ask this many times more of the plywood."""
_STEADYING = 0.025
"""In metres: how far round a point its normal is averaged."""
_STRAIGHT = 1e-4
"""In metres. An end section that bellies by less is a straight line."""


@dataclass(frozen=True)
class Strake:
    """Two edges of points × (x, y, z) from stern to bow, and the `path` of rulings between them.

    Each edge is a run of a seam, from the seam's point `start`. Where the strake ends in a curved section,
    one edge goes on along that: `extra` counts such points before the seam, for `lower` and for `upper`.
    """

    lower: Array
    upper: Array
    path: Array
    start: int
    count: int
    extra: tuple[int, int] = (0, 0)

    def normals(self) -> tuple[Array, Array]:
        """The outward normal at each point of the lower edge, and of the upper."""
        lower, upper = self._spanned()
        return unit(lower), unit(upper)

    def steady_normals(self) -> tuple[Array, Array]:
        """The same, averaged with their neighbours. At a tip, a ruling is too short to give one."""
        points, spanned = np.vstack([self.lower, self.upper]), np.vstack(self._spanned())
        normals = unit(np.exp(-cdist(points, points, "sqeuclidean") / _STEADYING**2) @ spanned)
        return normals[: len(self.lower)], normals[len(self.lower) :]

    def _spanned(self) -> list[Array]:
        """At each point of each edge, the cross product of its mean ruling and its tangent."""
        lines = self.upper[self.path[:, 1]] - self.lower[self.path[:, 0]]
        found = []
        for edge, indices in zip((self.lower, self.upper), self.path.T, strict=True):
            summed = np.zeros(edge.shape)
            np.add.at(summed, indices, lines)
            found.append(np.cross(summed / np.bincount(indices)[:, None], tangents(edge)))
        return found

    def flattened(self, lower: Array | None = None, upper: Array | None = None) -> RuledSurface:
        """The strake laid flat along the grain; or these edges, with the same rulings."""
        lower, upper = self.lower if lower is None else lower, self.upper if upper is None else upper
        surface = RuledSurface.unfolded(lower[self.path[:, 0]], upper[self.path[:, 1]])
        points, middles = np.vstack([surface.lower, surface.upper]), surface.lower + surface.upper
        return surface.turned(-lengthwise_angle(points[:, FLAT], (middles[-1] - middles[0])[FLAT]))

    def bending(self, thickness: float) -> Bending:
        lower, upper = self.normals()
        return bending(self.flattened(), lower[self.path[:, 0]], upper[self.path[:, 1]], thickness)


def runs_between(lower: Array, upper: Array) -> list[slice]:
    """The stretches over which two seams stand apart, off the centre plane, each with its tips."""
    apart = np.linalg.norm(upper - lower, axis=1) > TOUCHING
    apart &= np.maximum(lower[:, 1], upper[:, 1]) > TOUCHING
    changes = np.flatnonzero(np.diff(apart, prepend=False, append=False)).reshape(-1, 2)
    return [slice(max(start - 1, 0), min(stop + 1, len(apart))) for start, stop in changes]


def level_strake(lower: Array, upper: Array, run: slice) -> Strake:
    """A strake that is level from side to side, so that its rulings run straight across."""
    count = run.stop - run.start
    return Strake(lower[run], upper[run], square_path(count), run.start, count)


def ruled_strake(lower: Array, upper: Array, run: slice, ends: Array, thickness: float) -> Strake:
    """The strake between two seams. `ends` holds its first and its last section, from lower to upper.

    Curves that were not drawn for plywood may have true rulings that crowd into a sharp bend. A sheet twists
    a little rather than take that, so the rulings are then eased.
    """
    count = run.stop - run.start
    stern = _belly(ends[0]) if run.start == 0 else ends[0, :0]
    bow = _belly(ends[1]) if run.stop == len(lower) else ends[1, :0]
    # Slanting rulings end on a curved end section, which so continues one edge or the other.
    sterns = [
        (np.vstack([stern[::-1], lower[run]]), upper[run]),
        (lower[run], np.vstack([stern, upper[run]])),
    ]
    tables = []
    for (below, above), on_lower in product(
        sterns[: 1 + bool(len(stern))], (True, False)[: 1 + bool(len(bow))]
    ):
        edges = (np.vstack([below, bow]), above) if on_lower else (below, np.vstack([above, bow[::-1]]))
        tables.append((RulingTable(*edges), (len(below) - count, len(above) - count)))

    tried = []
    for slant_cost in _SLANT_COSTS:
        paths = [(*table.best_path(slant_cost), table, extra) for table, extra in tables]
        path, _, table, extra = min(paths, key=lambda option: option[1])
        strake = Strake(table.lower, table.upper, path, run.start, count, extra)
        tried.append((strake.bending(thickness).used.max(), strake))
        if tried[-1][0] <= _EASY:
            return strake
    least = min(used for used, _ in tried)
    return next(strake for used, strake in tried if used <= _WORTH_EASING * least)


def _belly(section: Array) -> Array:
    """The inner points of a section that is curved, and none of one that is straight."""
    inner = section[1:-1, SPACE]
    off_chord = np.linalg.norm(np.cross(inner - section[0], unit(section[-1] - section[0])), axis=1)
    distinct = np.linalg.norm(np.diff(section, axis=0), axis=1).min() > TOUCHING
    return inner if distinct and off_chord.max(initial=0.0) > _STRAIGHT else inner[:0]
