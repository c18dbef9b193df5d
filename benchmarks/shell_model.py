"""A whole boat in pyfe3d's shell elements. It takes only the hull's points and the plies from us.

Hull, deck, bulkheads, deck beams and coaming are all shells. Nothing holds the boat: each load is balanced by
the boat's own inertia.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pyfe3d
from pyfe3d.shellprop_utils import laminated_plate
from scipy.sparse import coo_matrix, csr_matrix
from scipy.sparse.linalg import LinearOperator, eigsh, splu

from kayak_mdo.hull.deck import RIM_FULLNESS
from kayak_mdo.hull.surface import Hull
from kayak_mdo.structure.materials import Material

BOTTOM, SIDE, DECK, BULKHEAD, TIMBER = range(5)
SPRUCE = Material("spruce", 450.0, 10e9, 65e6, shear_stiffness=0.7e9)
WEB_DEPTH, WEB_THICKNESS = 0.025, 0.012
"""Of the deck beams and the coaming, in metres."""
Plies = list[tuple[Material, float]]


def _spaced(points: np.ndarray, count: int, start: float = 0.0, end: float = 1.0) -> np.ndarray:
    """Points at even steps along part of a polyline."""
    along = np.r_[0, np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1))]
    wanted = np.linspace(start, end, count + 1) * along[-1]
    return np.column_stack([np.interp(wanted, along, column) for column in points.T])


def _ring(hull: Hull, x: float, counts: list[int]) -> np.ndarray:
    """The (y, z) of one side at x: from the keel, past the sheer, to the deck's centreline."""
    closed = hull.closed()
    section = np.array(
        [[np.interp(x, hull.x, column) for column in grid.T] for grid in (closed.y, closed.z)]
    ).T
    sheer = hull.y.shape[1] - 1
    corners = [0, *hull.chines(), sheer]
    pieces = [
        _spaced(section[a : b + 1], n)[:-1] for (a, b), n in zip(pairwise(corners), counts, strict=False)
    ]
    deck = section[sheer:][::-1]
    opening = RIM_FULLNESS * hull.cockpit.breadth
    y = (
        deck[-1, 0]
        * np.r_[np.linspace(1, opening, counts[-2] + 1), np.linspace(opening, 0, counts[-1] + 1)[1:]]
    )
    return np.vstack([*pieces, np.column_stack([y, np.interp(y, deck[:, 0], deck[:, 1])])])


def mesh(hull: Hull, bulkheads: list[float], beams: list[float], step: float) -> list[tuple[np.ndarray, int]]:
    """Each element's four corners, with its first edge along the boat where it can be, and its part.

    The cockpit is a rectangle of the oval's area. Elements that followed the oval would be so skewed that
    they buckled on their own.
    """
    rim = hull.cockpit_rim()[[0, -1], 0]
    fine = (rim[0] - 0.8, rim[1] + 0.8)
    marks = sorted([0.01 * hull.length, *bulkheads, *beams, *rim, 0.99 * hull.length])
    stations = [marks[0]]
    for start, end in pairwise(marks):
        near = end > fine[0] and start < fine[1]
        stations += list(
            np.linspace(start, end, int(np.ceil((end - start) / (step if near else 3 * step))) + 1)[1:]
        )
    middle, corners = len(hull.x) // 2, [0, *hull.chines(), hull.y.shape[1] - 1]
    girths = np.r_[0, np.cumsum(np.hypot(np.diff(hull.y[middle]), np.diff(hull.z[middle])))]
    opening = RIM_FULLNESS * hull.cockpit.breadth * hull.beam / 2
    widths = (*np.diff(girths[corners]), hull.beam / 2 - opening, opening)
    counts = [int(np.ceil(width / (0.7 * step))) for width in widths]
    sheer, coaming = sum(counts[:-2]), sum(counts[:-1])
    rings = [np.insert(_ring(hull, x, counts), 0, x, axis=1) for x in stations]

    def strips(first: np.ndarray, second: np.ndarray) -> list[np.ndarray]:
        return list(np.stack([first[:-1], second[:-1], second[1:], first[1:]], axis=1))

    found = []
    for aft, forward in pairwise(rings):
        cut = rim[0] < (aft[0, 0] + forward[0, 0]) / 2 < rim[1]
        for column, quad in enumerate(strips(aft, forward)[: coaming if cut else None]):
            _, across, up = quad[2] + quad[3] - quad[0] - quad[1]
            found.append((quad, DECK if column >= sheer else BOTTOM if across > abs(up) else SIDE))
    down = np.array([0, 0, -WEB_DEPTH])
    for x, ring in zip(stations, rings, strict=True):
        if np.isclose(x, [marks[0], *bulkheads, marks[-1]]).any():
            centre = np.array([x, 0, (ring[0, 2] + ring[-1, 2]) / 2])
            for outer, inner in pairwise([1.0, 0.8, 0.5, 0.2]):
                rims = (centre + share * (ring - centre) for share in (outer, inner))
                found += [(quad, BULKHEAD) for quad in strips(*rims)]
        elif np.isclose(x, beams).any():
            found += [(quad[[0, 3, 2, 1]], TIMBER) for quad in strips(ring[sheer:], ring[sheer:] + down)]
    beside = [ring for ring in rings if rim[0] - 1e-9 <= ring[0, 0] <= rim[1] + 1e-9]
    edge = np.vstack([beside[0][:coaming:-1], [ring[coaming] for ring in beside], beside[-1][coaming + 1 :]])
    found += [(quad[[0, 3, 2, 1]], TIMBER) for quad in strips(edge, edge - down)]
    return found + [(quad[[3, 2, 1, 0]] * [1, -1, 1], part) for quad, part in found]


def _property(plies: Plies) -> pyfe3d.shellprop.ShellProp:
    moduli = [
        (
            m.stiffness,
            m.stiffness_across,
            m.poisson,
            m.shear_stiffness,
            m.shear_stiffness,
            m.shear_stiffness / 2,
        )
        for m, _ in plies
    ]
    return laminated_plate([0] * len(plies), plyts=[thickness for _, thickness in plies], laminaprops=moduli)


@dataclass
class Solution:
    """`stress` is each element's greatest share of a ply's strength, along the boat or round it."""

    motions: np.ndarray
    stress: np.ndarray
    strain_along: np.ndarray


class Model:
    """`skins` are the plies of the bottom, the side and the deck, from the outside in."""

    def __init__(self, quads: list[tuple[np.ndarray, int]], skins: list[Plies]) -> None:
        corners = np.array([quad for quad, _ in quads])
        self.nodes, numbers = np.unique(corners.reshape(-1, 3).round(7) + 0.0, axis=0, return_inverse=True)
        numbers = numbers.reshape(-1, 4)
        # Where a panel runs out into a stem, its cells shrink to nothing, and are left out.
        normals = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1]) / 2
        whole = np.array([len(set(row)) == 4 for row in numbers]) & (np.linalg.norm(normals, axis=1) > 1e-7)
        self.corners, self.numbers, self.normals = corners[whole], numbers[whole], normals[whole]
        self.parts, self.areas = (
            np.array([part for _, part in quads])[whole],
            np.linalg.norm(self.normals, axis=1),
        )
        self.centres = self.corners.mean(axis=1)
        # The corners run along the boat and then up the side, so the normal points inwards, as the plies do.
        self.plies = [*skins, skins[DECK], [(SPRUCE, WEB_THICKNESS)]]
        self.properties = [_property(plies) for plies in self.plies]
        areal = np.array([sum(m.density * thickness for m, thickness in plies) for plies in self.plies])
        self.masses = self.at_nodes((self.areas * areal[self.parts])[:, None])[:, 0]
        self.probe, self.points = pyfe3d.Quad4Probe(), self.nodes.ravel().copy()
        self.elements = [self._element(row) for row in self.numbers]
        self.stiffness = self._assembled("KC0")
        self.free = self._free()
        self.stiffness = self.stiffness[self.free][:, self.free].tocsc()
        self.solver = splu(self.stiffness, "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True})

    def _element(self, numbers: np.ndarray) -> pyfe3d.Quad4:
        element = pyfe3d.Quad4(self.probe)
        element.n1, element.n2, element.n3, element.n4 = numbers
        element.c1, element.c2, element.c3, element.c4 = 6 * numbers
        element.update_rotation_matrix(self.points)
        return element

    def _assembled(self, matrix: str, motions: np.ndarray | None = None) -> csr_matrix:
        each = getattr(pyfe3d.Quad4Data(), f"{matrix}_SPARSE_SIZE")
        rows, columns = np.zeros((2, each * len(self.elements)), dtype=pyfe3d.INT)
        entries = np.zeros(rows.size)
        for index, (element, part) in enumerate(zip(self.elements, self.parts, strict=True)):
            setattr(element, f"init_k_{matrix}", index * each)
            element.update_probe_xe(self.points)
            if motions is not None:
                element.update_probe_ue(motions)
            getattr(element, f"update_{matrix}")(rows, columns, entries, self.properties[part])
        return coo_matrix((entries, (rows, columns)), shape=(6 * len(self.nodes),) * 2).tocsr()

    def _free(self) -> np.ndarray:
        """All but six motions, which only stop the boat from drifting."""
        free = np.zeros((len(self.nodes), 6), dtype=bool)
        free[self.numbers] = True
        on_bulkheads = np.unique(self.numbers[self.parts == BULKHEAD])
        _, y, _ = self.nodes[on_bulkheads].T
        free[on_bulkheads[y.argmax()], :3] = free[on_bulkheads[y.argmin()], 0:3:2] = False
        free[on_bulkheads[0], 2] = False
        return free.ravel()

    def at_nodes(self, by_element: np.ndarray) -> np.ndarray:
        found = np.zeros((len(self.nodes), by_element.shape[1]))
        np.add.at(found, self.numbers, by_element[:, None] / 4)
        return found

    def solve(self, forces: np.ndarray) -> Solution:
        """Under a force at each node. Whatever of it does not balance accelerates the boat."""
        arms = self.nodes - self.masses @ self.nodes / self.masses.sum()
        inertia = np.eye(3) * (self.masses @ (arms**2).sum(axis=1)) - (self.masses * arms.T) @ arms
        turning = np.linalg.solve(inertia, np.cross(arms, forces).sum(axis=0))
        forces = forces - self.masses[:, None] * (
            forces.sum(axis=0) / self.masses.sum() + np.cross(turning, arms)
        )
        motions = np.zeros(self.free.size)
        motions[self.free] = self.solver.solve(np.hstack([forces, 0 * forces]).ravel()[self.free])
        strains, probe = np.zeros((len(self.elements), 4)), self.probe
        for element, row in zip(self.elements, strains, strict=True):
            element.update_probe_xe(self.points)
            element.update_probe_ue(motions)
            probe.update_BL(0.0, 0.0)
            row[:] = np.array([probe.BLexx, probe.BLeyy, probe.BLkxx, probe.BLkyy]) @ probe.ue
        stress = np.zeros(len(strains))
        for part, plies in enumerate(self.plies):
            here, faces = self.parts == part, np.cumsum([0, *(thickness for _, thickness in plies)])
            for (m, _), pair in zip(plies, pairwise(faces - faces[-1] / 2), strict=True):
                brittleness = np.array([m.stiffness / m.strength, m.stiffness_across / m.strength_across])
                for z in pair:
                    used = abs(strains[here, :2] + z * strains[here, 2:]) * brittleness
                    stress[here] = np.maximum(stress[here], used.max(axis=1))
        return Solution(motions.reshape(-1, 6), stress, strains[:, 0])

    def buckling(self, solution: Solution) -> float:
        """The least multiple of a load that buckles the boat."""
        softening = -self._assembled("KG", solution.motions.ravel())[self.free][:, self.free]
        inverse = LinearOperator(self.stiffness.shape, self.solver.solve)
        return 1 / eigsh(softening, 1, self.stiffness, Minv=inverse, which="LA", tol=1e-3)[0].item()
