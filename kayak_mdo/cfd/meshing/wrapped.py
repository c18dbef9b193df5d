"""A structured mesh that wraps round the hull: along it, round its girth, and outwards.

Its cells are smooth and square to the hull, so it gives the friction better than a snapped mesh of the same
size does. Lines leave the hull along its normals, then turn level where the waves are and fan out below.
A second block fills the hollow behind a transom.
"""

from collections.abc import Mapping

import numpy as np
from scipy.ndimage import gaussian_filter

from kayak_mdo.cfd.foam.files import PolyMesh
from kayak_mdo.cfd.meshing.girths import Girths
from kayak_mdo.cfd.meshing.spacing import ASIDE, FIRST_LAYER, GridSpacing
from kayak_mdo.core.dual import Array

_SQUARENESS = ((0.7, 0.012), (1.5, 0.008), (2.5, 0.004))
"""To try in turn: the normals' smoothing, in cells, and the share of the length that lines follow them."""
_CORNER_DEPTH = 1 / 25
"""In finding a transom's corner, this share of the tank's length in depth counts as its half-breadth does."""
_HEX_FACES = np.array([[0, 3, 2, 1], [4, 5, 6, 7], [0, 1, 5, 4], [2, 3, 7, 6], [1, 2, 6, 5], [0, 4, 7, 3]])


def wrapped_mesh(girths: Girths, length: float, fineness: float) -> PolyMesh | None:
    """The port side of the tank, or None if the shape folds the mesh."""
    for smoothing, reach in _SQUARENESS:
        mesh = _assemble(girths, _outwards(girths, length, fineness, smoothing, reach * length))
        if not mesh.is_folded():
            return mesh
    return None


def ring_distances(girths: Girths, length: float, fineness: float) -> Array:
    """From the girth to each ring of points, as (stations, rings). The thin cells open out off the hull."""
    zones = [(0.0, 0.0, 0.86 * FIRST_LAYER * length * fineness, 0.3), (0.0, 0.0, 0.008 * length, 0.13)]
    near = GridSpacing.spaced(0.0, 0.2 * length, zones, fineness).marks()
    far = GridSpacing.spaced(0.0, (ASIDE - 0.2) * length, [(0.0, 0.0, 0.034 * length, 0.4)], fineness).marks()
    rings = np.concatenate([near, near[-1] + far[1:]])
    opened = rings + 0.02 * length * (1 - np.exp(-np.arange(len(rings)) / (5 * fineness)))
    off_hull = abs(girths.x - girths.x.clip(girths.x[girths.stern], girths.x[girths.bow]))
    share = 1 - np.exp(-off_hull / (0.15 * length))
    return rings + share[:, None] * (opened - rings)


def _outwards(girths: Girths, length: float, fineness: float, smoothing: float, reach: float) -> Array:
    """Every point of the outer block, as (stations, girth, rings, 2)."""
    start, levels = girths.points, girths.levels
    below = np.clip(1 - np.arange(len(levels)) / girths.shoulder, 0, None)
    fan = np.pi / 2 * below**1.6
    steps = np.diff(start, axis=1)
    slopes = np.pi / 2 - np.arctan2(steps[..., 1], steps[..., 0])
    dips = np.pad((slopes[:, 1:] + slopes[:, :-1]) / 2, [(0, 0), (1, 1)], constant_values=(np.pi / 2, 0.0))
    dips = gaussian_filter(dips, (1.0, smoothing * fineness), mode="nearest")
    dips[:, 0], dips[:, -1] = np.pi / 2, 0.0

    def direction(dip: Array) -> Array:
        return np.stack([np.cos(dip), -np.sin(dip)], axis=-1)[..., None, :]

    distance = ring_distances(girths, length, fineness)[:, None, :, None]
    near = start[:, :, None] + (direction(dips) - direction(fan)) * reach * (1 - np.exp(-distance / reach))
    # Far out, every station has the same shape, or the tank's wall would make waves of its own.
    far = np.stack([start[..., 0].max(axis=0), levels], axis=1)[:, None]
    faded = 1 - np.exp(-((distance / (np.array([0.4, 0.07]) * length)) ** 2))
    points = near + faded * (far - near) + distance * direction(fan)
    points[:, 0, :, 0], points[:, -1, :, 1] = 0.0, levels[-1]
    return points


def transom_corner(girths: Girths) -> int:
    """The point of the transom's edge that parts its floor from its side: the one furthest out and down."""
    y, z = girths.points[girths.stern].T
    outwards, downwards = y / y.max(), -z / (_CORNER_DEPTH * np.ptp(girths.x))
    # The block behind the transom needs at least two cells across and two up.
    return min(max(int(np.argmax(outwards + downwards)), 2), len(y) - 3)


def _hollow(girths: Girths, corner: int) -> Array:
    """Aft of a transom, as (stations, up, across, 2). The girth is its floor to `corner`, then its side."""
    floor, side = girths.points[: girths.stern + 1, : corner + 1], girths.points[: girths.stern + 1, corner:]
    rows = np.arange(side.shape[1])
    fade = ((1 - rows / rows[-1]) ** 4)[:, None]
    shares = floor[..., 0] / floor[:, -1:, 0]
    y = side[:, :, None, 0] * (fade * shares[:, None] + (1 - fade) * np.linspace(0, 1, corner + 1))
    z = side[:, :, None, 1] + fade * (floor[:, None, :, 1] - floor[:, None, -1:, 1])
    return np.stack([y, z], axis=-1)


def _assemble(girths: Girths, outer: Array) -> PolyMesh:
    def placed(block: Array) -> Array:
        x = np.broadcast_to(girths.x[: len(block), None, None, None], (*block.shape[:3], 1))
        return np.concatenate([x, block], axis=-1).reshape(-1, 3)

    points, numbers = placed(outer), np.arange(outer[..., 0].size).reshape(outer.shape[:3])
    hexes = hexes_of(numbers)
    if girths.transom:
        corner = transom_corner(girths)
        hollow = _hollow(girths, corner)
        inner = len(points) + np.arange(hollow[..., 0].size).reshape(hollow.shape[:3])
        inner[:, 0], inner[:, :, -1] = (
            numbers[: len(inner), : corner + 1, 0],
            numbers[: len(inner), corner:, 0],
        )
        points, hexes = np.vstack([points, placed(hollow)]), np.vstack([hexes, hexes_of(inner)])
    # The solvers sweep through the cells in order, and do best going with the flow.
    hexes = hexes[np.argsort(-points[hexes[:, 0], 0], kind="stable")]

    def marked(chosen: Array) -> Array:
        return np.isin(np.arange(len(points)), chosen)

    patches = {
        "inlet": points[:, 0] == girths.x[-1],
        "outlet": points[:, 0] == girths.x[0],
        "centreplane": points[:, 1] < 1e-9,
        "side": marked(numbers[:, girths.shoulder :, -1]),
        "bottom": marked(numbers[:, :, -1]),
        "top": points[:, 2] > girths.levels[-1] - 1e-9,
        "hull": np.ones(len(points), dtype=bool),
    }
    return mesh_of_hexes(points, hexes, patches)


def hexes_of(numbers: Array) -> Array:
    """The corners of each cell of a block of point numbers, whose axes run along x, z and y."""
    low, high = slice(None, -1), slice(1, None)
    order = [(x, z, y) for z in (low, high) for x, y in ((low, low), (high, low), (high, high), (low, high))]
    return np.stack([numbers[corner].ravel() for corner in order], axis=1)


def mesh_of_hexes(points: Array, hexes: Array, patches: Mapping[str, Array]) -> PolyMesh:
    """An outer face joins the first patch that has marked all of its points."""
    faces, cells = hexes[:, _HEX_FACES].reshape(-1, 4), np.repeat(np.arange(len(hexes)), 6)
    keys = np.sort(faces, axis=1)
    order = np.lexsort((cells, *keys.T))
    twins = np.flatnonzero((keys[order[1:]] == keys[order[:-1]]).all(axis=1))
    first, second = order[twins], order[twins + 1]
    by_owner = np.lexsort((cells[second], cells[first]))
    outer = np.setdiff1d(order, np.concatenate([first, second]))
    chosen, ranges = [first[by_owner]], {}
    for name, marks in patches.items():
        within, start = marks[faces[outer]].all(axis=1), sum(map(len, chosen))
        chosen.append(outer[within])
        ranges[name], outer = slice(start, start + int(within.sum())), outer[~within]
    kept = np.concatenate(chosen)
    used, corners = np.unique(faces[kept].ravel(), return_inverse=True)
    return PolyMesh(
        points[used], 4 * np.arange(len(kept) + 1), corners, cells[kept], cells[second[by_owner]], ranges
    )
