"""Every other part, put on the folded skin by its marks and by what the builder's book says to do."""

import re
from functools import cached_property

import numpy as np
import shapely
from scipy.interpolate import make_interp_spline
from scipy.optimize import least_squares
from scipy.spatial import KDTree

from .folding import unit

STARBOARD, UP, TO_PORT = np.array([0, 1, 0]), np.array([0, 0, 1]), np.array([1, -1, 1])
SILL, ROUND_COVER = 0.014, 0.001  # How far a hatch's lip and its cover stand in from the opening.


class Solid:
    """A flat part whose mid-thickness lies where `at` puts it. A part that is planed to fit has its
    thickness `through` a direction of its own.
    """

    def __init__(self, flat, at, through=None):
        self.name, self.kind, self.thickness, self.shape = (
            flat.name,
            flat.kind,
            flat.thickness,
            flat.part.shape,
        )
        self.piece, self.at, self.through = flat, at, through
        steps = 0.02 if max(flat.part.size) > 1 else 0.006
        self.flat = shapely.get_coordinates(shapely.segmentize(self.shape.exterior, steps))
        self.edge, normals = at(self.flat), self.axes(self.flat)[:, 2]
        self.faces = np.array([self.edge + way * self.thickness / 2 * normals for way in (-1, 1)])
        self.low, self.high = self.faces.min(axis=(0, 1)), self.faces.max(axis=(0, 1))

    def to_port(self):
        return Solid(self.piece, lambda flat: self.at(flat) * TO_PORT, self.through)

    def axes(self, flat):
        u, v = ((self.at(flat + step) - self.at(flat)) / 1e-6 for step in 1e-6 * np.eye(2))
        return np.stack(
            [u, v, unit(np.cross(u, v)) if self.through is None else 0 * u + self.through], axis=1
        )

    @cached_property
    def tree(self):
        return KDTree(self.edge)

    def outside_by(self, points, within=0.02):
        """The distance to the wood, which is negative inside it. It may be infinite if not `within` this."""
        found = np.full(len(points), np.inf)
        near = np.flatnonzero(((points > self.low - within) & (points < self.high + within)).all(axis=1))
        if not len(near):
            return found
        flat = self.flat[self.tree.query(points[near])[1]]
        for _ in range(3):
            steps = np.linalg.solve(self.axes(flat).mT, (points[near] - self.at(flat))[..., None])[..., 0]
            flat = np.clip(flat + steps[:, :2], -0.01, self.piece.part.size + 0.01)
        left = points[near] - self.at(flat)
        *beside, off = np.linalg.solve(self.axes(flat).mT, left[..., None])[..., 0].T
        flat, off = flat + np.transpose(beside), abs(off) - self.thickness / 2
        near, flat, off = (one[off < within] for one in (near, flat, off))
        sideways = shapely.distance(self.shape.boundary, shapely.points(flat))
        sideways *= np.where(shapely.contains_xy(self.shape, *flat.T), -1, 1)
        beyond = np.hypot(np.maximum(off, 0), np.maximum(sideways, 0))
        found[near] = np.where(beyond > 0, beyond, np.maximum(off, sideways))
        return found

    def facing(self, way):
        """Which points of its outline face up (1) or down (−1) on the flat, within about 60°."""
        return ~shapely.contains_xy(self.shape.buffer(5e-4), *(self.flat + np.array([0, way * 1e-3])).T)


def plane(origin, along_u, along_v):
    return lambda flat: np.asarray(origin) + flat @ np.array([along_u, along_v], dtype=float)


def along(points):
    """A smooth path through these points, by the distance along it, and its length."""
    distances = np.append(0, np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1)))
    return make_interp_spline(distances, points, 1), distances[-1]


class Workshop:
    """`solids` are the whole boat's, from the starboard side's first."""

    def __init__(self, skin, flats):
        self.skin, self.flats = skin, {one.name: one for one in flats}
        self.solids = [Solid(plate.flat, plate.at) for plate in skin.plates]
        self.hull, self.side = self.solids[: len(skin.hull)], self.solids[len(skin.hull) - 1]
        self.sheer = make_interp_spline((edge := skin.side.at(skin.edge(skin.side, 1)))[:, 0], edge, 1)
        steps = {
            "bulkhead|form": self.frame,
            "cradle": self.cradle,
            "rib": self.rib,
            "well": self.floor,
            "wall": self.wall,
            "seat.* bearer": self.bearer,
            "seat.* cleat": self.cleat,
            "seat.* slat": self.slat,
            "seat": self.seat,
            "brace": self.brace,
            "beam": self.beam,
            "thwart": self.thwart,
            "gunwale": self.gunwale,
            "breasthook|end deck": self.in_the_stem,
            "coaming|lip|cover": self.on_the_deck,
        }
        for pattern, step in steps.items():
            for flat in flats:
                if re.match(pattern, f"{flat.kind}: {flat.name}") and not self.named(flat.name):
                    self.solids += step(flat)
        self.starboard = list(self.solids)
        self.solids += [one.to_port() for one in self.solids if one.piece.part.paired]

    def named(self, name):
        return [one for one in self.solids if one.name == name]

    def of_kind(self, kind):
        return [one for one in self.solids if one.kind == kind]

    def x_of(self, text):
        """From the last part to go in that has this line, since it may hide the others."""
        host = next(one for one in self.solids[::-1] if one.kind != "deck" and one.piece.lines(text))
        return host.at(host.piece.lines(text)[0])[:, 0].mean()

    def height_of(self, text):
        """Of the tick that crosses this line."""
        for host in self.of_kind("wall") + self.hull:
            for line in map(shapely.linestrings, host.piece.lines(text)):
                for tick in (one for one in host.piece.lines("") if np.ptp(one[:, 1]) < 1e-6):
                    if (crossing := line.intersection(shapely.linestrings(tick))).dwithin(
                        shapely.points(tick.mean(axis=0)), 0.001
                    ):
                        return host.at(shapely.get_coordinates(crossing))[0, 2]
        raise AssertionError(f"{text} has no tick.")

    def across(self, flat, x, foot):
        return Solid(flat, plane((x, -flat.centreline(0), foot), STARBOARD, UP))

    def keel_at(self, x):
        keel = np.vstack([one.edge for one in self.hull])
        return keel[abs(keel[:, 0] - x) < 0.02, 2].min()

    def lowered(self, place, height, way=-1):
        """The solid that `place` gives, moved down (or up) from this height until it touches the hull."""
        for _ in range(5):
            solid = place(height)
            leading = solid.facing(way) if np.ptp(solid.edge[:, 2]) > 1e-6 else slice(None)
            points = solid.faces[:, leading].reshape(-1, 3)
            height += way * min(one.outside_by(points, 0.1).min() for one in self.hull)
        return [place(height)]

    def frame(self, flat):
        return [self.across(flat, self.x_of(flat.name), self.skin.heights[flat.name])]

    def cradle(self, flat):
        x, notch = self.x_of(flat.name), flat.edges_at(np.array([flat.centreline(0)]))[1, 0]
        return self.lowered(lambda z: self.across(flat, x, z), self.keel_at(x) - notch - 0.01, 1)

    def on_the_bottom(self, flat, x):
        return self.lowered(lambda z: self.across(flat, x, z), self.keel_at(x) + 0.02)

    def rib(self, flat):
        return self.on_the_bottom(flat, self.x_of("Rib " + flat.name.split()[-1]))

    def floor(self, flat):
        start = self.x_of("Seat back") - flat.lines("Seat back")[0][0, 0]
        z = max(rib.high[2] for rib in self.of_kind("rib")) + flat.thickness / 2
        return [Solid(flat, plane((start, -flat.centreline(1), z), (1, 0, 0), STARBOARD))]

    def wall(self, flat):
        (floor,) = self.of_kind("well")
        u = floor.piece.part.size[0] * np.linspace(1e-6, 1 - 1e-6, 81)
        path, _ = along(floor.at(np.column_stack([u, floor.piece.edges_at(u)[1] - flat.thickness / 2])))
        return [Solid(flat, lambda at: path(at[:, 0]) + np.outer(at[:, 1] + floor.thickness / 2, UP))]

    def in_its_row(self, flat, width):
        """Bearers and slats are three to a seat: at its front, its middle and its back."""
        seat, _, number = flat.name.rsplit(" ", 2)
        front, back = self.x_of(f"{seat} front") - width / 2, self.x_of(f"{seat} back") + width / 2
        return np.linspace(front, back, 3)[int(number) - 1]

    def bearer(self, flat):
        x = self.in_its_row(flat, flat.thickness)
        floors = [self.across(flat, x, floor.high[2]) for floor in self.of_kind("well")]
        return floors or self.on_the_bottom(flat, x)

    def seat(self, flat):
        x = self.x_of(f"{flat.name} back")

        def place(under):
            origin = x, -flat.centreline(1), under + flat.thickness / 2
            return Solid(flat, plane(origin, (1, 0, 0), STARBOARD))

        under = [
            one.high[2] for one in self.solids if one.name.startswith((f"{flat.name} bearer", "Well floor"))
        ]
        return [place(max(under))] if under else self.lowered(place, self.keel_at(x) + 0.08)

    def beside(self, panel, flat, width):
        """The middle of a strip that is glued outside these points of a panel, or inside if negative."""
        slope = abs(panel.axes(flat)[:, 2, 1])
        return panel.at(flat) + np.outer(np.sign(width) * panel.thickness / 2 / slope + width / 2, STARBOARD)

    def inside_at(self, x, z, width):
        """The same inside the hull, at a height. The hull is convex, so the nearest panel is the one."""
        found = []
        for panel in self.hull[1:]:
            flat = panel.flat[abs(panel.edge[:, 0] - x[:, None]).argmin(axis=1)]
            for _ in range(4):
                misses = np.column_stack([x, z]) - panel.at(flat)[:, ::2]
                flat = flat + np.linalg.solve(panel.axes(flat)[:, :2, ::2].mT, misses[..., None])[..., 0]
            is_on = panel.shape.dwithin(shapely.points(flat), 0.01)
            found.append(np.where(is_on, self.beside(panel, flat, -width)[:, 1], np.inf))
        return np.column_stack([x, np.min(found, axis=0), z])

    def batten(self, flat, lower, upper):
        """Bent between these two edges, with any length to spare shared between its ends."""
        (length, depth), steps = flat.part.size, np.linalg.norm(np.diff(lower + upper, axis=0), axis=1) / 2
        distances = np.append(0, np.cumsum(steps)) - (steps.sum() - length) / 2
        lower, upper = (make_interp_spline(distances, edge, 1) for edge in (lower, upper))

        def at(points):
            return lower(points[:, 0]) + points[:, 1:] / depth * (upper(points[:, 0]) - lower(points[:, 0]))

        return [Solid(flat, at, STARBOARD)]

    def cleat(self, flat):
        ends = [flat.name.replace("cleat", end) for end in ("back", "front")]
        x, z = (np.linspace(*map(measure, ends), 9) for measure in (self.x_of, self.height_of))
        upper, below = (self.inside_at(x, z - drop, flat.thickness) for drop in (0, 0.004))
        drop = -flat.part.size[1] * unit(below - upper)[:, 2]
        return self.batten(flat, self.inside_at(x, z - drop, flat.thickness), upper)

    def gunwale(self, flat):
        top = self.skin.edge(self.skin.side, 1)
        down = flat.part.size[1] * unit(np.gradient(top, axis=0))[:, ::-1] * [1, -1]
        return self.batten(
            flat, *(self.beside(self.side, edge, flat.thickness) for edge in (top + down, top))
        )

    def board(self, flat, x, top):
        origin = x - flat.part.size[1] / 2, -flat.centreline(0), top - flat.thickness / 2
        return [Solid(flat, plane(origin, STARBOARD, (1, 0, 0)))]

    def slat(self, flat):
        x, (cleat,) = (
            self.in_its_row(flat, flat.part.size[1]),
            self.named(re.sub("slat .*", "cleat", flat.name)),
        )
        under = cleat.edge[abs(cleat.edge[:, 0] - x) < flat.part.size[1] / 2, 2].max()
        return self.board(flat, x, under + flat.thickness)

    def thwart(self, flat):
        x = self.x_of(flat.name)
        return self.board(flat, x, self.sheer(x + flat.part.size[1] * np.array([-0.5, 0.5]))[:, 2].min())

    def brace(self, flat):
        x = self.x_of(flat.name) + flat.thickness / 2
        return [self.across(flat, x, self.height_of(flat.name) - flat.part.size[1])]

    def beam(self, flat):
        places = self.x_of(flat.name) + flat.thickness * (np.arange(flat.layers) - (flat.layers - 1) / 2)
        return [self.across(flat, x, self.height_of(flat.name)) for x in places]

    def in_the_stem(self, flat):
        """An end deck starts over its bulkhead, and a breasthook at its line, under that deck."""
        end, length = flat.name.split()[0], flat.part.size[0]
        way, deck = 1 if end == "Bow" else -1, self.flats[f"{end} deck"]
        if flat is deck:
            start, drop = way * max(way * one.edge[0, 0] for one in self.of_kind("bulkhead")), 0
            start -= way * flat.thickness / 2
        else:
            start, drop = self.x_of(flat.name), (deck.thickness + flat.thickness) / 2
        path, _ = along(self.sheer(start + way * np.linspace(0, length, 30)) * [1, 0, 1] - drop * UP)

        def at(points):
            from_start = points[:, 0] if way > 0 else length - points[:, 0]
            return path(from_start) + np.outer(points[:, 1] - flat.centreline(1), STARBOARD)

        return [Solid(flat, at, UP)]

    def on_the_deck(self, flat):
        """It slides over the flat deck until its edge follows the opening's, and then bends with the deck."""
        (deck,), shape = self.of_kind("deck"), flat.part.shape
        notches = shapely.get_parts(deck.shape.convex_hull.buffer(-0.002).difference(deck.shape))
        notches = sorted(
            (one for one in notches if one.bounds[3] - one.bounds[1] > 0.04), key=lambda one: one.bounds
        )
        cockpits = [one for one in notches if one.bounds[2] - one.bounds[0] > 0.5]
        own = cockpits if flat.kind == "coaming" else notches
        left, low, right, _ = own[-1 if flat.name.startswith("Forward") else 0].bounds

        points = shapely.points(shapely.get_coordinates(shapely.segmentize(shape.exterior, 0.01)))
        if flat.kind == "cover":
            inset, is_guide = ROUND_COVER, shapely.get_y(points) < flat.part.size[1] - 0.02
        else:
            inset = SILL if flat.name.endswith("lip") else 0
            is_guide = shape.convex_hull.boundary.distance(points) > 0.004
        guide = shapely.get_coordinates(points[is_guide])

        def misses(shift):
            inside = np.where(shapely.contains_xy(deck.shape, *(guide + shift).T), -1, 1)
            return inside * deck.shape.boundary.distance(shapely.points(guide + shift)) - inset

        middle = (left + right - flat.part.size[0]) / 2
        start = {"A": right - guide[:, 0].max(), "B": left - guide[:, 0].min()}.get(flat.name[-1], middle)
        shift = least_squares(misses, [start, low + inset - guide[:, 1].min()], x_scale=0.01).x
        assert abs(misses(shift)).max() < 0.002, f"{flat.name} does not follow its opening."

        riser = self.flats.get(flat.name.replace(" rim ", " riser "))
        first = {"cover": 0, "spacer": -1, "lip": -2, "riser": 1, "rim": riser.layers + 1}
        first = next(layer for word, layer in first.items() if word in flat.name.split())

        def layer(number):
            height = np.sign(number) * ((deck.thickness - flat.thickness) / 2 + abs(number) * flat.thickness)
            slope = abs(deck.axes(guide + shift)[:, 2, 2]).mean()
            return Solid(flat, lambda points: deck.at(points + shift) + height / slope * UP)

        return [layer(first + number) for number in range(flat.layers)]
