"""Stage 3: the potential that a uniform source and a uniform dipole on each panel induce at every centre.

With G = 1/4πr and the normal n into the water, Green's identity at the centre of each panel is

    φ/2 − Σ D φ + Σ S ∂φ/∂n = 0,    S = ∬ G dA,    D = ∬ ∂G/∂n dA

`sources` (S) and `dipoles` (D) are panels × centres, and include each panel's mirror image in y = 0. They are
in single precision, which is twice as quick, and far finer than the grid. This is the only module that
imports numba. It keeps the compiled code beside the package, or in the user's cache if that is read-only.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numba
import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.resistance.panel.grid import Patch, dot

_EXACT_WITHIN = 2.0
"""In diagonals of a panel. Further off, its expansion to the quadrupole is good to about 1 in 10,000."""
_ONE, _THREE, _FIVE, _TINY = map(np.float32, (1, 3, 5, 1e-12))
"""A plain number would turn the kernel's arithmetic into double precision."""


def _compiled(function: Callable[..., Any]) -> Any:
    options = {"fastmath": True, "error_model": "numpy"}
    try:
        return numba.njit(cache=True, **options)(function)
    except RuntimeError:  # No folder at all can be written, so each process compiles for itself.
        return numba.njit(**options)(function)


class Influence:
    """The two matrices. They are filled again for each new grid."""

    def __init__(self, panels: int) -> None:
        self.sources, self.dipoles = np.empty((2, panels, panels), dtype=np.float32)

    def update(self, patches: Sequence[Patch]) -> None:
        corners, centre, centroid, normal, along, across, area = (
            np.concatenate([getattr(patch, name) for patch in patches])
            for name in ("corners", "centre", "centroid", "normal", "along", "across", "area")
        )
        diagonals = dot(along, along) + dot(across, across) + 2 * np.abs(dot(along, across))
        edges = np.roll(corners, -1, axis=1) - corners
        lengths = np.sqrt(dot(edges, edges))
        outwards = np.cross(edges, normal[:, None]) / np.maximum(lengths, _TINY)[..., None]
        # A parallelogram's second moments are (along² + across²)/12, and the expansion takes half of them.
        frames = np.stack([centroid, normal, along / np.sqrt(24), across / np.sqrt(24)], axis=1)
        far = (one.astype(np.float32, order="C") for one in (centre.T, frames, area / (4 * np.pi)))
        near = (centre, corners, frames, lengths, outwards, _EXACT_WITHIN**2 * diagonals)
        _fill(*far, *near, self.sources, self.dipoles)

    def residual(self, potential: Array, normal_velocity: Array) -> Array:
        """The left side of Green's identity."""
        induced = np.float32(normal_velocity) @ self.sources - np.float32(potential) @ self.dipoles
        return potential / 2 + induced


@_compiled
def _fill(
    points32: Array,
    frames32: Array,
    strengths: Array,
    points: Array,
    corners: Array,
    frames: Array,
    lengths: Array,
    outwards: Array,
    reach: Array,
    sources: Array,
    dipoles: Array,
) -> None:
    count = len(points)
    source, dipole = np.empty(count, np.float32), np.empty(count, np.float32)
    squares, rays = np.empty(count, np.float32), np.empty((4, 4))
    for panel in range(count):
        sources[panel], dipoles[panel] = 0.0, 0.0
        for side in (_ONE, -_ONE):
            _expansion(points32, side, frames32[panel], strengths[panel], source, dipole, squares)
            for point in range(count):
                if squares[point] < reach[panel]:
                    x, y, z = points[point, 0], side * points[point, 1], points[point, 2]
                    _cast_rays(x, y, z, corners, panel, rays)
                    # A panel's own dipole is the φ/2 of the identity.
                    angle = 0.0 if point == panel and side > 0 else _solid_angle(rays)
                    height = -_along_ray(rays, frames, panel)
                    edges = _edge_sum(rays, lengths, outwards, panel)
                    source[point], dipole[point] = (edges - height * angle) / (4 * np.pi), angle / (4 * np.pi)
            for point in range(count):
                sources[panel, point] += source[point]
                dipoles[panel, point] += dipole[point]


@_compiled
def _expansion(
    points: Array, side: float, frame: Array, strength: float, source: Array, dipole: Array, squares: Array
) -> None:
    """One panel, seen from afar at every point. `squares` gets the squared distances."""
    (cx, cy, cz), (nx, ny, nz), (ax, ay, az), (bx, by, bz) = frame[0], frame[1], frame[2], frame[3]
    spread = ax * ax + ay * ay + az * az + bx * bx + by * by + bz * bz
    for point in range(len(source)):
        x, y, z = points[0, point] - cx, side * points[1, point] - cy, points[2, point] - cz
        squares[point] = square = x * x + y * y + z * z + _TINY
        inverse = _ONE / np.sqrt(square)
        per_square = inverse * inverse
        a, b = x * ax + y * ay + z * az, x * bx + y * by + z * bz
        towards = (a * a + b * b) * per_square
        monopole, facing = strength * inverse, (x * nx + y * ny + z * nz) * per_square
        source[point] = monopole * (_ONE + (_THREE * towards - spread) * per_square)
        dipole[point] = monopole * facing * (_ONE + _THREE * (_FIVE * towards - spread) * per_square)


@_compiled
def _cast_rays(x: float, y: float, z: float, corners: Array, panel: int, rays: Array) -> None:
    """Each row of `rays` gets the vector from the point to a corner, then its length."""
    for corner in range(4):
        dx, dy, dz = (
            corners[panel, corner, 0] - x,
            corners[panel, corner, 1] - y,
            corners[panel, corner, 2] - z,
        )
        rays[corner, 0], rays[corner, 1], rays[corner, 2] = dx, dy, dz
        rays[corner, 3] = math.sqrt(dx * dx + dy * dy + dz * dz)


@_compiled
def _along_ray(rays: Array, frames: Array, panel: int) -> float:
    """The distance from the point to the panel's mean plane, along the normal."""
    total = 0.0
    for axis in range(3):
        total += (rays[0, axis] + rays[1, axis]) / 2 * frames[panel, 1, axis]
    return total


@_compiled
def _half_angle(rays: Array, b: int, c: int) -> complex:
    """Its argument is half the solid angle of the corners 0, b and c (Van Oosterom and Strackee)."""
    volume = ab = ac = bc = 0.0
    for i, j, k in ((0, 1, 2), (1, 2, 0), (2, 0, 1)):
        volume += rays[0, i] * (rays[b, j] * rays[c, k] - rays[b, k] * rays[c, j])
        ab += rays[0, i] * rays[b, i]
        ac += rays[0, i] * rays[c, i]
        bc += rays[b, i] * rays[c, i]
    return complex(rays[0, 3] * (rays[b, 3] * rays[c, 3] + bc) + ab * rays[c, 3] + ac * rays[b, 3], -volume)


@_compiled
def _solid_angle(rays: Array) -> float:
    """Positive from the water's side. It is 4π times the dipole's potential."""
    both = _half_angle(rays, 1, 2) * _half_angle(rays, 2, 3)
    return 2 * math.atan2(both.imag, both.real)


@_compiled
def _edge_sum(rays: Array, lengths: Array, outwards: Array, panel: int) -> float:
    """Hess and Smith's sum over the edges, which is ∬ dA/r for a point in the panel's plane."""
    total = 0.0
    for edge in range(4):
        offset = 0.0
        for axis in range(3):
            offset += rays[edge, axis] * outwards[panel, edge, axis]
        both, length = rays[edge, 3] + rays[(edge + 1) % 4, 3], lengths[panel, edge]
        total += offset * math.log((both + length) / max(both - length, 1e-300))
    return total
