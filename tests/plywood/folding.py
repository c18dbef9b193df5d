"""A boat's skin, bent and stitched from its flat panels as it is in the workshop.

Each panel is an elastic plate: a spline from its flat (u, v) to space, which resists stretching far more than
bending. The station lines bring the panels roughly together, each stitch hole then finds its mate, and the
bulkheads and forms spread the hull. Gauss and Newton's method finds where the plates come to rest. Only the
starboard side is bent, with x from the stern and z up from the keel.
"""

from functools import cached_property
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np
import shapely
from scipy import sparse
from scipy.interpolate import BSpline
from scipy.sparse.linalg import spsolve

from kayak_mdo.plywood.cutting.parts import Part

KNOTS_APART, ACROSS = 0.11, 4  # Cubic along a panel, and of this degree across it.
REACH = 0.04  # The longest gap that a wire draws shut.
INSETS = np.array([0.01, 0.0075, 0.0055])  # Of a seam's holes from its edge. A bulkhead's are further in.
# How firmly each thing holds the plates. Their own bending is weighed by plate theory, as t / √12.
WIRE, FRAME, TAPE_MEASURE = 0.3, 0.3, 0.01


class Flat(NamedTuple):
    """All that a builder has of a part: its line in the list of parts, and its pattern."""

    name: str
    kind: str
    thickness: float
    layers: int
    part: Part

    def lines(self, text):
        return [mark.points for mark in self.part.marks if mark.text == text]

    def centreline(self, axis):
        (line,) = (one for one in self.lines("") if np.ptp(one[:, axis]) < 1e-6 < np.ptp(one[:, 1 - axis]))
        return line[0, axis]

    def edges_at(self, u):
        """The lowest and the highest v."""
        cuts = shapely.linestrings(np.stack([np.column_stack([u, 0 * u + v]) for v in (-9, 9)], axis=1))
        return shapely.bounds(shapely.intersection(cuts, self.part.shape)).T[1::2]


def unit(vectors):
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)


class Plate:
    def __init__(self, flat, first):
        self.flat, (length, width) = flat, flat.part.size
        spans = int(np.ceil(length / KNOTS_APART))
        self.along = BSpline(length / spans * np.arange(-3, spans + 4), np.eye(spans + 3), 3)
        self.across = BSpline(np.repeat([0, width], ACROSS + 1), np.eye(ACROSS + 1), ACROSS)
        self.columns = slice(first, first + (spans + 3) * (ACROSS + 1))
        self.controls = None
        # Its wood is sampled at points, each of which stands for an equal share of a strip across it.
        u = (np.arange(3 * spans) + 0.5) * length / (3 * spans)
        low, high = flat.edges_at(u)
        v = low[:, None] + np.outer(high - low, np.linspace(0.04, 0.96, 6))
        self.wood = np.column_stack([u.repeat(6), v.ravel()])
        self.areas = ((high - low) * length / len(self.wood)).repeat(6)

    @cached_property
    def stitched(self):
        """The point of the edge beside each seam's hole. In a tip, that is the edge at a usual inset."""
        edge, feet = self.flat.part.shape.boundary, []
        for hole in shapely.points(self.flat.part.holes):
            if (inset := edge.distance(hole)) < 1.05 * INSETS.max():
                is_usual = abs(inset - INSETS).min() < 2e-5
                nearest = shapely.get_point(shapely.shortest_line(hole, edge), 1)
                own = edge if is_usual else edge.difference(nearest.buffer(0.7 * inset))
                feet.append(shapely.shortest_line(hole, own).coords[1])
        return np.array(feet)

    def basis(self, flat, by_u=0, by_v=0):
        products = self.along(flat[:, 0], by_u)[:, :, None] * self.across(flat[:, 1], by_v)[:, None]
        return products.reshape(len(flat), -1)

    def at(self, flat, by_u=0, by_v=0):
        rows = BSpline(self.along.t, self.controls.reshape(-1, ACROSS + 1, 3), 3)(flat[:, 0], by_u)
        return np.einsum("pvk,pv->pk", rows, self.across(flat[:, 1], by_v))

    def inwards(self, flat):
        return unit(np.cross(self.at(flat, 1, 0), self.at(flat, 0, 1)))


class Skin:
    """`heights` are those of the foot of each bulkhead and form. `unwired` is how far each seam's hole is
    from its mate, edge to edge.
    """

    def __init__(self, flats, length):
        self.plates, self.length, self.size = [], length, 0
        for flat in (one for one in flats if one.kind in ("hull", "deck")):
            self.plates.append(Plate(flat, self.size))
            self.size = self.plates[-1].columns.stop
        self.hull = [one for one in self.plates if one.flat.kind == "hull"]
        self.side, self.heights = self.hull[-1], {}
        self.frames = [one for one in flats if one.kind in ("bulkhead", "form")]
        self.by_u, self.by_v = (self.over_the_wood(*order) for order in ((1, 0), (0, 1)))
        self.roots = np.sqrt(np.concatenate([one.areas for one in self.plates]))
        stiffness = np.concatenate([0 * one.areas + one.flat.thickness / 12**0.5 for one in self.plates])
        curvatures = [self.over_the_wood(*order) for order in ((2, 0), (1, 1), (1, 1), (0, 2))]
        bending = sparse.vstack([sparse.diags(stiffness * self.roots) @ one for one in curvatures])
        self.bending = sparse.block_diag([bending.T @ bending] * 3)

        self.move(self.trough())
        measured, matched = self.stations()
        for damping in (1e4, 1e2, 10, 1, 1):
            self.settle([measured, *matched], damping)
        for tight in (0.01, 0.03, 0.1, 0.3, 1, 1):  # Wires go in loose, and are tightened by turns.
            self.settle([measured, *self.wires(WIRE * tight)], 1, framed=True)
        self.wires(WIRE)
        for frame in self.frames:
            self.against(frame)
        keel = self.hull[0].at(self.edge(self.hull[0], 0))[:, 2].min() - self.hull[0].flat.thickness / 2
        self.move(self.controls - [0, 0, keel])
        self.heights = {name: height - keel for name, height in self.heights.items()}

    def rows(self, plate, flat, *order):
        own = sparse.csr_matrix(plate.basis(np.atleast_2d(flat), *order))
        shape = (own.shape[0], self.size)
        return sparse.csr_matrix((own.data, own.indices + plate.columns.start, own.indptr), shape)

    def over_the_wood(self, *order):
        return sparse.vstack([self.rows(one, one.wood, *order) for one in self.plates])

    def move(self, controls):
        self.controls = controls
        for plate in self.plates:
            plate.controls = controls[plate.columns]

    def edge(self, plate, which):
        u = plate.flat.part.size[0] * np.linspace(1e-4, 1 - 1e-4, 150)
        return np.column_stack([u, plate.flat.edges_at(u)[which]])

    def trough(self):
        """A first guess: a level sheer, with the panels hanging from it at even angles, and a flat deck."""
        grid, places, widths = np.linspace(0, self.length, 200), {}, {}
        for plate in self.plates:
            marks = [one for one in plate.flat.part.marks if one.from_bow]
            start = np.mean([self.length - one.from_bow - one.points[:, 0].mean() for one in marks])
            places[plate] = start + plate.wood[:, 0]
            low, high = plate.flat.edges_at(plate.wood[:, 0])
            widths[plate] = np.interp(grid, places[plate], high - low, left=0, right=0)
        angles = np.radians([*np.linspace(10, 75, len(self.hull)), *[165] * len(self.plates)])
        ways = np.column_stack([np.cos(angles), np.sin(angles)])
        steps = [np.outer(widths[plate], way) for plate, way in zip(self.hull, ways, strict=False)]
        seams = np.cumsum([0 * steps[0], *steps], axis=0)
        seams[..., 1] -= seams[-1, :, 1]
        controls = []
        for number, plate in enumerate(self.plates):
            foot = [np.interp(places[plate], grid, one) for one in seams[min(number, len(self.hull))].T]
            up = plate.wood[:, 1] - plate.flat.edges_at(plate.wood[:, 0])[0]
            points = np.column_stack([places[plate], np.transpose(foot) + np.outer(up, ways[number])])
            fitted = [plate.basis(plate.wood)]
            fitted += [0.1 * plate.basis(plate.wood, *order) for order in ((2, 0), (1, 1), (0, 2))]
            wanted = np.pad(points, ((0, 3 * len(points)), (0, 0)))
            controls.append(np.linalg.lstsq(np.vstack(fitted), wanted, rcond=1e-9)[0])
        return np.vstack(controls)

    def holding(self, rows, axis, wanted, weight):
        """Rows of the equations, for one coordinate of some points."""
        rows = sparse.vstack(rows)
        return sparse.kron(np.eye(3)[[axis]], rows) * weight, np.ones(rows.shape[0]) * wanted * weight

    def stations(self):
        """The stations' distances from the bow, which trim the boat; and the seams, matched on each."""
        ends, places, joined, centred = [], [], [], []
        for from_bow in {mark.from_bow for mark in self.side.flat.part.marks} - {None}:
            lines = [
                (plate, mark.points[[0, -1]])
                for plate in self.plates
                for mark in plate.flat.part.marks
                if mark.from_bow == from_bow
            ]
            ends += [self.rows(*line) for line in lines]
            places += [self.length - from_bow] * 2 * len(lines)
            joined += [self.rows(a, p[1]) - self.rows(b, q[0]) for (a, p), (b, q) in pairwise(lines)]
            centred.append(self.rows(lines[0][0], lines[0][1][0]))
            deck, (_, top) = lines[-1]
            if deck not in self.hull and deck.flat.part.shape.convex_hull.boundary.dwithin(
                shapely.Point(top), 0.01
            ):
                centred.append(self.rows(deck, top))
        # The stems are the side's two steep edges.
        outline = self.side.flat.part.shape.exterior
        along = outline.project(shapely.points(self.side.stitched))
        way = np.subtract(*(shapely.get_coordinates(outline.interpolate(along + at)) for at in (-2e-3, 2e-3)))
        centred.append(self.rows(self.side, self.side.stitched[abs(way[:, 1]) > abs(way[:, 0])]))
        centred.append(self.rows(self.side, self.edge(self.side, 1)[[0, -1]]))
        for deck in (one for one in self.plates if one not in self.hull):
            tips = self.edge(deck, 0)[[0, -1]], self.edge(self.side, 1)[[0, -1]]
            joined.append(self.rows(deck, tips[0]) - self.rows(self.side, tips[1]))
        spread = [self.rows(self.side, self.side.flat.lines(one.name)[0][-1]) for one in self.frames]
        widths = [(one.part.size[0] + self.side.flat.thickness) / 2 for one in self.frames]
        matched = [self.holding(joined, axis, 0, 0.03) for axis in range(3)]
        matched += [self.holding(centred, 1, 0, 0.03), self.holding(spread, 1, widths, 0.03)]
        for frame, deck in product(self.frames, self.plates[len(self.hull) :]):
            if frame.kind == "bulkhead":  # It holds up the ridge.
                keel = next(one for one in self.hull if one.flat.lines(frame.name))
                ridge, foot = deck.flat.lines(frame.name)[0][-1], keel.flat.lines(frame.name)[0][0]
                rows = [self.rows(deck, ridge) - self.rows(keel, foot)]
                matched.append(self.holding(rows, 2, frame.part.size[1] + frame.thickness, 0.03))
        return self.holding(ends, 0, places, TAPE_MEASURE), matched

    def wires(self, tight):
        """Each hole is wired to the nearest of another panel, or to its own twin across the centreline."""
        feet = sparse.vstack([self.rows(plate, plate.stitched) for plate in self.plates]).tocsr()
        owners = np.repeat(range(len(self.plates)), [len(plate.stitched) for plate in self.plates])
        points, own = feet @ self.controls, np.arange(len(owners))
        apart = np.linalg.norm(points[:, None] - points, axis=2)
        apart[np.equal.outer(owners, owners)] = np.inf
        apart[own, own] = 2 * abs(points[:, 1])
        mates, self.unwired = apart.argmin(axis=1), apart.min(axis=1)
        is_wired = (mates[mates] == own) & (self.unwired < REACH)
        across = is_wired & (mates > own)
        joined = [self.holding([feet[across] - feet[mates[across]]], axis, 0, tight) for axis in range(3)]
        return [*joined, self.holding([feet[is_wired & (mates == own)]], 1, 0, tight)]

    def against(self, frame):
        """Slopes and gaps that keep the skin's inside on the edge of a bulkhead or a form."""
        rows, points = [], []
        for plate in self.plates if frame.kind == "bulkhead" else self.hull:
            for line in map(shapely.linestrings, plate.flat.lines(frame.name)):
                flat = shapely.get_coordinates(line.interpolate([0.1, 0.5, 0.9], normalized=True))
                # It is cut square, so it bears on whichever of its faces is where the hull is narrower.
                flat[:, 0] -= np.sign(plate.inwards(flat)[:, 0]) * frame.thickness / 2
                inwards = plate.inwards(flat)[:, 1:]
                inwards /= np.sum(inwards**2, axis=1, keepdims=True)
                points.append(plate.at(flat)[:, 1:] + plate.flat.thickness / 2 * inwards)
                rows.append(self.rows(plate, flat))
        points, outline = np.vstack(points), shapely.geometry.polygon.orient(frame.part.shape).exterior
        height = self.heights.get(frame.name, points[:, 1].min() - 0.005)
        for _ in range(3):  # It slides up or down to where it fits best.
            own = points + np.array([frame.centreline(0), -height])
            along = outline.project(shapely.points(own))
            before, after = (shapely.get_coordinates(outline.interpolate(along + at)) for at in (-1e-3, 1e-3))
            out = unit(after - before)[:, ::-1] * [1, -1]
            gaps = np.sum((own - before) * out, axis=1)
            height += gaps @ out[:, 1] / (out[:, 1] @ out[:, 1])
        self.heights[frame.name] = height
        sliding = sparse.csr_matrix(np.eye(len(out)) - np.outer(*[unit(out[:, 1])] * 2))
        return sliding @ along_each(np.pad(out, ((0, 0), (1, 0))), sparse.vstack(rows)), sliding @ gaps

    def settle(self, held, damping, framed=False):
        """One step. `damping` keeps the first ones smooth, as if the plywood were that much stiffer."""
        unknown = self.controls.T.ravel()
        u, v = self.by_u @ self.controls, self.by_v @ self.controls
        weights = self.roots[:, None]
        equations = [
            (along_each(weights * u, self.by_u), self.roots * (np.sum(u * u, axis=1) - 1) / 2),
            (along_each(weights * v, self.by_v), self.roots * (np.sum(v * v, axis=1) - 1) / 2),
            (
                along_each(weights * u / 2, self.by_v) + along_each(weights * v / 2, self.by_u),
                self.roots * np.sum(u * v, axis=1) / 2,
            ),
            *((rows, rows @ unknown - wanted) for rows, wanted in held),
            *(
                (FRAME * rows, FRAME * gaps)
                for rows, gaps in map(self.against, self.frames if framed else ())
            ),
        ]
        slopes = sparse.vstack([rows for rows, _ in equations]).tocsr()
        misfits = np.concatenate([misfit for _, misfit in equations])
        matrix = slopes.T @ slopes + (1 + damping) * self.bending + 1e-12 * sparse.eye(len(unknown))
        step = spsolve(matrix.tocsc(), slopes.T @ misfits + self.bending @ unknown, "MMD_AT_PLUS_A")
        step = step.reshape(3, -1).T
        self.move(
            self.controls - step + (self.rows(self.side, self.side.wood) @ step).mean(axis=0) * [0, 0, 1]
        )


def along_each(directions, rows):
    """The slopes, by the controls' x, y and z, of each point's travel in its own direction."""
    return sparse.hstack([sparse.diags(column) @ rows for column in directions.T])
