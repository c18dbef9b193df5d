"""How hard a panel is bent and stretched, against what plywood of its thickness takes."""

from dataclasses import dataclass

import numpy as np
from scipy.integrate import cumulative_trapezoid

from kayak_mdo.core.dual import Array
from kayak_mdo.core.polylines import distances_along
from kayak_mdo.plywood.cutting.ruled import FLAT, SPACE, RuledSurface
from kayak_mdo.plywood.seams import unit

MOST_STRAIN = 0.003
"""What a twisted panel's edge may stretch: an assumption, between the 0.2% and 0.5% that the tightest bends
put in a face veneer along its grain and across it."""
WITH_CARE = 1.5
"""Clear hardwood plywood goes about this far past the limits. The FAA's AC 43.13-1B bends 3.9 mm of it dry
to 254 mm across the grain, where `least_radii` gives 378 mm."""
_THICKNESSES = 0.0254 * np.array([0, 1 / 4, 5 / 16, 3 / 8, 1 / 2, 5 / 8, 3 / 4, 3])
_RADII_ALONG = 0.3048 * np.array([0, 5, 6, 8, 12, 16, 20, 80])
_RADII_ACROSS = 0.3048 * np.array([0, 2, 2, 3, 6, 8, 12, 48])
_SPAN = 0.15
"""In metres. Bends are averaged over this length: a sheet rides over a shorter wave in its edge."""
_NARROWEST = 0.03
"""In metres. A tip narrower than this is shaped by the plane and the fillet, and is not judged."""


def least_radii(thickness: float) -> tuple[float, float]:
    """The tightest bends of dry plywood, along the face grain and across it.

    From the American Plywood Association's table of minimum bending radii, which covers 1/4 to 3/4 in.
    Outside that range the radius is assumed to be in proportion to the thickness.
    """
    along, across = (np.interp(thickness, _THICKNESSES, radii) for radii in (_RADII_ALONG, _RADII_ACROSS))
    return float(along), float(across)


@dataclass(frozen=True)
class Bending:
    """One entry for each ruling of `surface`. The bend is in the direction nearest its limit."""

    surface: RuledSurface
    strain: Array
    curvature: Array
    least_radius: Array

    @property
    def used(self) -> Array:
        """The share of what the plywood takes, by bend or by strain, whichever is more."""
        return np.maximum(self.curvature * self.least_radius, self.strain / MOST_STRAIN)

    def overloads(self) -> list[slice]:
        """Each run of rulings that asks too much."""
        changes = np.flatnonzero(np.diff(self.used > 1, prepend=False, append=False))
        runs: list[slice] = []
        along = distances_along((self.surface.lower + self.surface.upper)[:, SPACE] / 2)
        for start, stop in changes.reshape(-1, 2):
            if runs and along[start] - along[runs[-1].stop - 1] < _SPAN:
                start = runs.pop().start
            runs.append(slice(start, stop))
        return runs


def bending(surface: RuledSurface, lower_normals: Array, upper_normals: Array, thickness: float) -> Bending:
    """The normals are those at the two ends of each ruling, and the grain runs along u.

    How the normal turns along a ruling, and from one end of a span to the other, gives the 2 × 2 curvature S.
    Its determinant is the Gaussian curvature K, which a long strip of width w takes up by stretching its
    edges by |K| w² / 12.
    """
    along = distances_along((surface.lower + surface.upper)[:, SPACE] / 2)
    ahead, behind = np.minimum(along + _SPAN / 2, along[-1]), np.maximum(along - _SPAN / 2, 0.0)
    span = (ahead - behind)[:, None]

    def change(values: Array) -> Array:
        return np.column_stack([np.interp(ahead, along, v) - np.interp(behind, along, v) for v in values.T])

    def mean(values: Array) -> Array:
        return change(cumulative_trapezoid(values, along, axis=0, initial=0)) / span

    lines, warps = surface.upper - surface.lower, upper_normals - lower_normals
    mean_lines = mean(lines)
    ruling = unit(mean_lines[:, SPACE])
    frames = np.stack([ruling, unit(np.cross(ruling, mean(lower_normals + upper_normals)))], axis=1)

    def curvature(share: float) -> tuple[Array, Array]:
        """S in the frame of the ruling, at this share of the way across, and the panel's width."""
        places, normals = (surface.lower + share * lines)[:, SPACE], lower_normals + share * warps
        moves = frames @ np.stack([mean_lines[:, SPACE], change(places)], axis=2)
        turns = frames @ np.stack([mean(warps), change(normals)], axis=2)
        return turns @ np.linalg.pinv(moves), abs(np.linalg.det(moves)) / span[:, 0]

    middle, width = curvature(0.5)
    # A span is judged only if both of its ends are wide enough to have a normal that means something.
    lengths = np.linalg.norm(lines[:, SPACE], axis=1)
    judged = np.min([width, np.interp(ahead, along, lengths), np.interp(behind, along, lengths)], axis=0)
    judged = judged > _NARROWEST
    strain = abs(np.linalg.det(middle)) * width**2 / 12

    from_grain = np.linspace(0, np.pi, 36, endpoint=False)
    from_ruling = from_grain - np.arctan2(*mean_lines[:, FLAT].T[::-1])[:, None]
    directions = np.stack([np.cos(from_ruling), np.sin(from_ruling)], axis=2)
    # Where rulings fan out, the bend is tighter towards the fan's apex.
    bends = [abs(np.sum(directions @ curvature(share)[0] * directions, axis=2)) for share in (0.25, 0.75)]
    tightest = np.maximum(*bends)
    radius_along, radius_across = least_radii(thickness)
    # On the bias, plywood bends as easily as it does across the grain.
    radii = radius_across + (radius_along - radius_across) * np.maximum(np.cos(2 * from_grain), 0) ** 2
    worst = np.argmax(tightest * (radii + 1e-9), axis=1)
    return Bending(surface, strain * judged, tightest[np.arange(len(worst)), worst] * judged, radii[worst])
