"""Ribs, holes and shields as real geometry.

A hole is a round tunnel through the hull, from side to side. A shield is a ramp just ahead of each opening,
as wide as the hole. A rib is a flat plate of no thickness, which is the best that a rib could be.
"""

from dataclasses import replace

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from kayak_mdo.cfd.foam.files import PolyMesh
from kayak_mdo.cfd.runs import Fittings
from kayak_mdo.core.dual import Array

SHIELD_SLOPE = 0.25
_HOLE_SIDES = 16


def _clipped(polygon: Array, inside: Array) -> tuple[Array, list[Array]]:
    """The part of a convex polygon where `inside` is not negative, and the points where it was cut."""
    kept, cuts = [], []
    for index in range(len(polygon)):
        before, here = inside[index - 1], inside[index]
        if (before < 0) != (here < 0):
            cuts.append(polygon[index - 1] + (polygon[index] - polygon[index - 1]) * before / (before - here))
            kept.append(cuts[-1])
        if here >= 0:
            kept.append(polygon[index])
    return np.reshape(kept, (-1, 3)), cuts


def _fan(polygon: Array) -> list[Array]:
    return [polygon[[0, index, index + 1]] for index in range(1, len(polygon) - 1)]


def bored(triangles: Array, x: float, z: float, diameter: float) -> tuple[Array, Array]:
    """One side's triangles with a tunnel through them to the centreplane, and the points of its rim."""
    angles = 2 * np.pi * (np.arange(_HOLE_SIDES) + 0.5) / _HOLE_SIDES
    outwards = np.stack([np.cos(angles), np.zeros(_HOLE_SIDES), np.sin(angles)], axis=1)
    walls = outwards @ [x, 0.0, z] + diameter / 2
    clear = (triangles @ outwards.T > walls).all(axis=1).any(axis=1)
    pieces, rim = list(triangles[clear]), []
    for polygon in triangles[~clear]:
        for normal, wall in zip(outwards, walls, strict=True):
            pieces += _fan(_clipped(polygon, polygon @ normal - wall)[0])
            polygon = _clipped(polygon, wall - polygon @ normal)[0]
        # What is left is in the opening. Each of its edges that lies on a wall is carried in as that wall.
        on_wall = abs(polygon @ outwards.T - walls) < 1e-10
        for index in np.flatnonzero((on_wall & np.roll(on_wall, 1, axis=0)).any(axis=1)):
            edge = polygon[[index - 1, index]]
            pieces += _fan(np.vstack([edge, edge[::-1] * [1, 0, 1]]))
            rim.append(edge[0])
    return np.array(pieces), np.array(rim)


def _shield(rim: Array, length: float) -> list[Array]:
    """A wedge that leaves the hull `length` ahead of an opening, and is highest at the opening's edge."""
    ends = rim[[rim[:, 2].argmin(), rim[:, 2].argmax()]]
    # The hull is nearly a plane over so small a patch.
    slope = np.linalg.lstsq(np.column_stack([rim[:, [0, 2]], np.ones(len(rim))]), rim[:, 1])[0][0]
    along = np.array([1.0, slope, 0.0])
    foot = ends + np.outer(rim[:, 0].max() + 1e-4 - ends[:, 0], along)
    crest, toe = foot + np.array([0.0, SHIELD_SLOPE * length, 0.0]), foot + length * along
    ring = np.stack([foot * [1, 0, 1], crest, toe, toe * [1, 0, 1]], axis=1)
    faces = [
        ring[0],
        ring[1, ::-1],
        *(np.vstack([ring[0, [i + 1, i]], ring[1, [i, i + 1]]]) for i in range(3)),
    ]
    return [triangle for face in faces for triangle in _fan(face)]


def with_holes(triangles: Array, fittings: Fittings) -> tuple[Array, list[tuple[Array, int]]]:
    """The surface with its holes and shields; and a box round each fitting, with its level of refinement."""
    shields, boxes = [], []
    for x, z, diameter, shield in fittings.holes:
        triangles, rim = bored(triangles, x, z, diameter)
        shields += _shield(rim, shield) if shield else []
        low, high = rim.min(axis=0) * [1, -1, 1], rim.max(axis=0) + np.array([1, SHIELD_SLOPE, 0]) * shield
        boxes.append((np.array([low, high]), 3 if diameter < 0.04 else 2))
    for aft, forward, y, tip in fittings.ribs:
        boxes.append((np.array([[aft - 0.03, y - 0.02, tip - 0.03], [forward + 0.03, y + 0.02, 0.0]]), 2))
    return np.vstack([triangles, np.reshape(shields, (-1, 3, 3))]), boxes


def with_ribs(mesh: PolyMesh, fittings: Fittings) -> PolyMesh:
    """The mesh with a wall, wet on both sides, on the faces that lie nearest to each rib."""
    inner, centres = len(mesh.neighbour), mesh.face_centres
    # Each face lies between two cells, or on the centreplane between a cell and its mirror image.
    near_side = mesh.cell_centres[mesh.owner, 1]
    far_side = near_side.copy()
    far_side[:inner] = mesh.cell_centres[mesh.neighbour, 1]
    far_side[mesh.patches.get("centreplane", slice(0))] *= -1
    upright = abs(mesh.face_areas[:, 1]) > 0.7 * np.linalg.norm(mesh.face_areas, axis=1)
    ribbed = np.zeros(len(centres), dtype=bool)
    for aft, forward, y, tip in fittings.ribs:
        within = (centres[:, 0] > aft) & (centres[:, 0] < forward) & (centres[:, 2] > tip)
        if y:
            # Onto the nearest plane of faces, or the rib would step to and fro between two of them.
            planes = abs(centres[within & upright & (centres[:, 2] < tip + 0.05), 1])
            y = planes[np.argmin(abs(planes - y))]
            ribbed |= within & upright & ((abs(near_side) - y) * (abs(far_side) - y) < 0)
        else:
            ribbed |= within & (near_side * far_side < 0)
    # Where a rib meets the hull it could wall a cell in.
    still_open = ~ribbed[:inner]
    links = coo_array(
        (np.ones(still_open.sum()), (mesh.owner[:inner][still_open], mesh.neighbour[still_open])),
        (mesh.cells,) * 2,
    )
    regions = connected_components(links, directed=False)[1]
    ribbed[:inner] &= regions[mesh.owner[:inner]] == regions[mesh.neighbour]

    faces, split = np.split(mesh.corners, mesh.offsets[1:-1]), np.flatnonzero(ribbed[:inner])
    numbers = np.arange(len(faces))
    groups = {name: numbers[span][~ribbed[span]] for name, span in {"": slice(inner), **mesh.patches}.items()}
    groups["hull"] = np.concatenate([groups["hull"], numbers[ribbed], len(faces) + np.arange(len(split))])
    faces, owner = (
        faces + [faces[index][::-1] for index in split],
        np.append(mesh.owner, mesh.neighbour[split]),
    )
    order, ends = np.concatenate(list(groups.values())), np.cumsum([len(group) for group in groups.values()])
    return replace(
        mesh,
        offsets=np.cumsum([0, *(len(faces[index]) for index in order)]),
        corners=np.concatenate([faces[index] for index in order]),
        owner=owner[order],
        neighbour=mesh.neighbour[groups[""]],
        patches={
            name: slice(int(start), int(end))
            for name, start, end in zip(mesh.patches, ends, ends[1:], strict=False)
        },
    )
