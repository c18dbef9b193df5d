"""Stage 2: panels on the wet hull and on the wavy surface, and differences between their centres.

Each is a patch of rows × strips. Rows follow one another downstream. Strips run from the keel up the hull,
and from the waterline out across the surface. A value on a patch is a flat array, row after row.
"""

from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.optimize import brentq

from kayak_mdo.core.dual import Array
from kayak_mdo.resistance.panel.body import Attitude, Body

_END_CROWDING = 0.5
"""The hull's rows are this share shorter than the mean at its ends, and as much longer amidships."""
_AHEAD, _ASTERN, _ABEAM = (0.8, 0.5), (0.9, 0.9), (1.0, 0.7)
"""The surface reaches this many hull lengths, or this many transverse wavelengths, whichever is more."""


class Resolution(NamedTuple):
    """Numbers of rows and of strips, and the width of the surface's first strip."""

    hull_rows: int = 40
    hull_strips: int = 8
    rows_ahead: int = 11
    rows_astern: int = 17
    surface_strips: int = 17
    first_strip: float = 0.006

    def refined(self, factor: float) -> "Resolution":
        """With this many times the panels in each direction."""
        *counts, width = self
        return Resolution._make([*(round(factor * count) for count in counts), width / factor])

    @property
    def surface_shape(self) -> tuple[int, int]:
        return self.rows_ahead + self.hull_rows + self.rows_astern, self.surface_strips

    @property
    def panels(self) -> int:
        return self.hull_rows * self.hull_strips + int(np.prod(self.surface_shape))


class Differences(NamedTuple):
    """Matrices that give a value's change from one row to the next, or from one strip to the next."""

    along: sparse.csr_array
    across: sparse.csr_array
    upwind: sparse.csr_array
    """As `along`, but leaning upstream. That is what makes the waves trail behind the boat."""
    ripple: sparse.csr_array
    """The fourth difference across, which finds a zigzag that the central difference cannot see."""


@cache
def differences(rows: int, strips: int, second_order_edges: bool) -> Differences:
    def central(count: int) -> Array:
        return np.array(np.gradient(np.eye(count), axis=0, edge_order=2 if second_order_edges else 1))

    upwind = np.array(np.gradient(np.eye(rows), axis=0))
    for row in range(2, rows - 1):
        upwind[row, row - 2 : row + 2] = 1 / 6, -1, 1 / 2, 1 / 3  # Third order.
    upwind[-1, -3:] = 1 / 2, -2, 3 / 2
    bends = np.diff(np.eye(strips), 2, axis=0)
    pairs = (
        (central(rows), np.eye(strips)),
        (np.eye(rows), central(strips)),
        (upwind, np.eye(strips)),
        (np.eye(rows), bends.T @ bends),
    )
    return Differences(*(sparse.kron(*map(sparse.csr_array, pair), format="csr") for pair in pairs))


def dot(first: Array, second: Array) -> Array:
    """Of vectors along the last axis."""
    return np.einsum("...k,...k->...", first, second)


class Patch:
    """Four-sided panels between `nodes`, which are (rows + 1) × (strips + 1) × 3. Normals face the water."""

    def __init__(self, nodes: Array) -> None:
        self.nodes, self.shape = nodes, (nodes.shape[0] - 1, nodes.shape[1] - 1)
        # Anticlockwise, as the water sees them.
        corners = [nodes[:-1, :-1], nodes[:-1, 1:], nodes[1:, 1:], nodes[1:, :-1]]
        first, second, third, fourth = (corner.reshape(-1, 3) for corner in corners)
        self.corners = np.stack([first, second, third, fourth], axis=1)
        # A point of a panel is centre + s·along + t·across + s·t·twist, for s and t from −½ to ½.
        self.centre = (first + second + third + fourth) / 4
        self.along = (third + fourth - first - second) / 2
        self.across = (second + third - first - fourth) / 2
        self.twist = first - second + third - fourth
        self.vector_area = np.cross(self.across, self.along)
        self.area = np.sqrt(dot(self.vector_area, self.vector_area))
        self.normal = self.vector_area / self.area[:, None]

    @cached_property
    def gauss_points(self) -> tuple[Array, Array]:
        """Four places on each panel, and the vector area that each stands for. They sum a cubic exactly."""
        s, t = np.array([[-1, -1, 1, 1], [-1, 1, 1, -1]])[..., None, None] / np.sqrt(12)
        places = self.centre + s * self.along + t * self.across + s * t * self.twist
        return places, np.cross(self.across + s * self.twist, self.along + t * self.twist) / 4

    @cached_property
    def centroid(self) -> Array:
        places, areas = self.gauss_points
        return (places * dot(areas, self.normal)[..., None]).sum(axis=0) / self.area[:, None]


class Tangents:
    """The steps from one panel's centre to the next, from which a potential gives a velocity on the patch."""

    def __init__(self, points: Array, along: sparse.csr_array, across: sparse.csr_array) -> None:
        self._x, self._differences = points[:, 0], (along, across)
        self.along, self.across = along @ points, across @ points

    def rates(self, potential: Array) -> tuple[Array, Array]:
        """The rows and the strips that the water crosses in unit time. `potential` is φ, with no stream."""
        by_row, by_strip = (matrix @ (potential + self._x) for matrix in self._differences)
        aa, ab, bb = dot(self.along, self.along), dot(self.along, self.across), dot(self.across, self.across)
        determinant = aa * bb - ab * ab
        return (bb * by_row - ab * by_strip) / determinant, (aa * by_strip - ab * by_row) / determinant

    def velocity(self, row_rate: Array, strip_rate: Array) -> Array:
        return row_rate[:, None] * self.along + strip_rate[:, None] * self.across


@dataclass(frozen=True)
class Grid:
    """`elevation` is that of the surface's panels. `beside_hull` indexes those that touch the waterline."""

    hull: Patch
    surface: Patch
    elevation: Array
    beside_hull: Array

    @property
    def waterline(self) -> Array:
        """Its nodes, from bow to stern."""
        return self.hull.nodes[:, -1]


class Layout:
    """The spacing of the panels at one speed. It stays, while the grid follows the hull and the waves."""

    def __init__(self, body: Body, froude: float, resolution: Resolution) -> None:
        self.body, self.resolution = body, resolution
        even = np.linspace(0.0, 1.0, resolution.hull_rows + 1)
        self._hull_shares = even - _END_CROWDING * np.sin(2 * np.pi * even) / (2 * np.pi)
        wavelength, end_row = 2 * np.pi * froude**2, self._hull_shares[1]
        ahead, astern, abeam = (max(hulls, waves * wavelength) for hulls, waves in (_AHEAD, _ASTERN, _ABEAM))
        # The first row off each end is already a little longer than the hull's last.
        self._ahead = _growing(1.15 * end_row, resolution.rows_ahead, ahead)
        self._astern = _growing(1.1 * end_row, resolution.rows_astern, astern)
        self._abeam = np.append(0.0, _growing(resolution.first_strip, resolution.surface_strips, abeam))
        rows, strips = resolution.surface_shape
        self._rows_to_nodes = _to_nodes(np.arange(rows + 1.0))
        self._strips_to_nodes = _to_nodes(self._abeam)
        self._beside_hull = strips * (resolution.rows_ahead + np.arange(resolution.hull_rows))

    def grid(self, attitude: Attitude, elevation: Array) -> Grid:
        resolution = self.resolution
        z = self._rows_to_nodes @ elevation.reshape(resolution.surface_shape) @ self._strips_to_nodes.T
        profile = z[resolution.rows_ahead : -resolution.rows_astern, 0]
        bow, stern = self.body.wet_ends(attitude, profile[0], profile[-1])
        stations = bow + (stern - bow) * self._hull_shares
        hull = self.body.wet_sections(stations, profile, attitude, resolution.hull_strips)

        x = np.concatenate([bow - self._ahead[::-1], stations, stern + self._astern])
        inner_edge = np.pad(hull[:, -1, 1], (resolution.rows_ahead, resolution.rows_astern))
        # The strips bend round the waterline, and straighten towards the outer edge.
        y = self._abeam + inner_edge[:, None] * (1 - self._abeam / self._abeam[-1]) ** 2
        surface = np.stack(np.broadcast_arrays(x[:, None], y, z), axis=-1)
        return Grid(Patch(hull), Patch(surface), elevation, self._beside_hull)


def _growing(first: float, count: int, reach: float) -> Array:
    """The far edges of `count` panels that grow by one ratio, from the size `first`, to end at `reach`."""
    powers = np.arange(count)
    ratio = brentq(lambda ratio: first * (ratio**powers).sum() - reach, 0.5, 4.0)
    return np.cumsum(first * ratio**powers)


def _to_nodes(edges: Array) -> Array:
    """The matrix that interpolates from the panels' centres to their edges. The outer two copy theirs."""
    centres = (edges[1:] + edges[:-1]) / 2
    return np.transpose([np.interp(edges, centres, one) for one in np.eye(len(centres))])
