"""From a chine hull to its flat panels: bottom, sides, deck, transom and bulkheads.

A bent sheet keeps its lengths only at mid-thickness, so that is the surface laid flat. Neighbouring panels
share the curve in which their mid-surfaces meet, so their edges are of one length.
"""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely

from kayak_mdo.core.dual import Array
from kayak_mdo.core.errors import InputError
from kayak_mdo.core.polylines import distances_along
from kayak_mdo.hull.surface import BELLY_BETWEEN_CHINES
from kayak_mdo.plywood.bending import Bending
from kayak_mdo.plywood.cutting.ends import Transom, with_transoms, with_true_tips, without_slivers
from kayak_mdo.plywood.cutting.parts import enclosed
from kayak_mdo.plywood.cutting.placement import Placement
from kayak_mdo.plywood.cutting.ruled import FLAT, FORWARD, STARBOARD, RuledSurface, without_repeats
from kayak_mdo.plywood.cutting.strakes import Strake, level_strake, ruled_strake, runs_between
from kayak_mdo.plywood.layout import Layout
from kayak_mdo.plywood.seams import TOUCHING, fair_seams, grid_points
from kayak_mdo.plywood.variables import Thicknesses

_ROUND = 0.02
"""A section is round if it bellies by this share of its panel's width, and no bent sheet follows it."""
_SHARPEST_MITRE = 0.15
"""The least 1 + cos(turn) at a seam. It keeps the mitre of a knife edge from running away."""
_SMALLEST_PANEL = 2e-4
"""In square metres. Anything less is left to the fillet."""
_MOST_PANELS = 16


@dataclass(frozen=True)
class Panel:
    """A flat panel of the starboard side, seen from outside. Its mirror image is the port one.

    `boundary` is a closed loop of points × (x, y, z, u, v), in metres. A panel that crosses the centreline in
    one piece has a `mirror`, the factors on (u, v) that turn the half in `boundary` into the other half.
    `departure` is how far the bent panel lies from the hull as drawn, at worst.
    """

    name: str
    kind: str
    boundary: Array
    mirror: tuple[int, int] | None = None
    surface: RuledSurface | None = None
    bending: Bending | None = None
    departure: float = 0.0
    thickness: float = 0.0
    plane: Placement | None = None

    @cached_property
    def placement(self) -> Placement:
        if self.surface is None:
            assert self.plane
            return self.plane
        half = Placement.between(self.surface.lower, self.surface.upper)
        return half.with_other_half(self.mirror) if self.mirror else half

    @property
    def copies(self) -> int:
        return 1 if self.mirror else 2

    def outline(self) -> shapely.Polygon:
        flat = self.boundary[:, FLAT]
        shape = shapely.Polygon(flat).buffer(0)
        if self.mirror:
            flat = np.where(abs(flat) < TOUCHING, 0.0, flat)
            shape = shapely.union_all([shapely.Polygon(flat * side).buffer(0) for side in (1, self.mirror)])
        return max(shapely.get_parts(shape), key=lambda part: part.area, default=shapely.Polygon())


def unfold(layout: Layout, thickness: float | Thicknesses, widest: float = np.inf) -> list[Panel]:
    """The panels from the keel up, then any transoms, then the bulkheads from the bow.

    A level bottom or deck is one piece, unless it would be wider than `widest`. Transoms and bulkheads are as
    thick as the side.
    """
    hull = layout.hull
    plies = thickness if isinstance(thickness, Thicknesses) else Thicknesses(*[thickness] * 3)
    grid, transoms = with_transoms(grid_points(hull.closed()), hull.y.shape[1] - 1, plies.side)
    panels = _skin(layout, grid, transoms, plies, widest)
    if not panels:
        raise InputError("The plywood is so thick that nothing is left of this hull. Check --plank.")
    skin = list(panels)
    panels += [panel for plane in transoms if (panel := _transom(plane, skin, plies.side))]
    for number, place in enumerate(sorted(layout.bulkheads, reverse=True), 1):
        x = place * hull.length
        panels.append(_bulkhead(f"Bulkhead {number}", skin, x, plies.side, hull.length - x))
    return panels


def _skin(
    layout: Layout, grid: Array, transoms: list[Transom], plies: Thicknesses, widest: float
) -> list[Panel]:
    columns, sheer, level = layout.columns, layout.sheer, layout.level_panels(grid[..., 2])
    if len(columns) > _MOST_PANELS:
        raise _round_hull(f"it has {len(columns) - 2} corners a side")
    seams = fair_seams(with_true_tips(grid[:, columns].transpose(1, 0, 2)))
    seams[: sheer + 1] = without_slivers(seams[: sheer + 1])
    for inner, outer in ((0, 1), (-1, -2)):
        if level[inner]:
            seams[inner] = seams[outer] * [1, 0, 1]

    thicknesses = np.array(plies)[layout.zones()]
    strakes, departures = [], []
    # A hull whose file marks its chines was meant for flat panels, so it is allowed more.
    most_belly = BELLY_BETWEEN_CHINES if layout.hull.marked_chines else _ROUND
    for index, (low, high) in enumerate(pairwise(columns)):
        drawn, (lower, upper) = grid[:, low : high + 1], seams[index : index + 2]
        for run in runs_between(lower, upper):
            if level[index]:
                strake = level_strake(lower, upper, run)
            else:
                strake = ruled_strake(lower, upper, run, drawn[[0, -1]], thicknesses[index])
            strakes.append((index, strake))
            departures.append(_departure(strake, drawn, np.inf if index >= sheer else most_belly))

    # Panels of two thicknesses meet at the mean of their middles, so that their edges are of one length.
    at_seams = np.convolve(np.pad(thicknesses, 1, mode="edge"), [0.5, 0.5], "valid")
    panels, moves = [], _mitres(seams, strakes) * at_seams[:, None, None]
    names, seen = _names(sheer, len(level) - sheer), Counter[int]()
    for (index, strake), departure in zip(strakes, departures, strict=True):
        thickness = float(thicknesses[index])
        edges = _mid_edges(strake, moves[index : index + 2], thickness)
        surface = _level_surface(edges[index == 0], index > 0) if level[index] else strake.flattened(*edges)
        # It is cut off where it meets its twin on the centreline, or the middle of a transom.
        surface = surface.trimmed(STARBOARD, 0.0)
        for transom in transoms:
            surface = surface.trimmed(transom.inward, transom.level + plies.side / 2)
        if len(surface.boundary()) < 4 or shapely.Polygon(surface.boundary()[:, FLAT]).area < _SMALLEST_PANEL:
            continue
        mirror = (1, -1) if level[index] and 2 * seams[index : index + 2, :, 1].max() <= widest else None
        # A panel that runs out and starts again is two panels.
        name = " ".join([names[index], *("forward" for _ in range(seen[index]))])
        kind = "hull" if index < sheer else "deck"
        seen[index] += 1
        bent = strake.bending(thickness)
        panels.append(Panel(name, kind, surface.boundary(), mirror, surface, bent, departure, thickness))
    return panels


def _names(hull_panels: int, deck_panels: int) -> list[str]:
    bilges = [f"Bilge {n}" for n in range(1, hull_panels - 1)] if hull_panels != 3 else ["Bilge"]
    decks = [f"Deck {n}" for n in range(1, deck_panels + 1)] if deck_panels != 1 else ["Deck"]
    bottom = ["Bottom"] if hull_panels > 1 else []
    return [*bottom, *bilges, "Side", *decks]


def _round_hull(evidence: str) -> InputError:
    return InputError(
        f"This hull is round, so flat panels cannot take its shape: {evidence}. Leave out --panels to draw "
        "moulds for strip planking, or add --chines 3 to fit it with that many chines a side (1 to 6)."
    )


def _departure(strake: Strake, drawn: Array, most_belly: float) -> float:
    """How far the drawn sections lie from the ruled surface. Raises if they are round."""
    surface, gaps, roundness = strake.flattened(), [0.0], []
    widths = np.linalg.norm(drawn[:, -1] - drawn[:, 0], axis=1)
    for section, width in zip(drawn, widths, strict=True):
        x = np.clip(section[0, 0], drawn[0, 0, 0] + 1e-7, drawn[-1, 0, 0] - 1e-7)
        built = surface.section(x)[:, 1:3]
        if len(built) > 1 and width > 0 and section[:, 1].any():
            line, chord = shapely.linestrings(section[:, 1:]), shapely.linestrings(section[[0, -1], 1:])
            # From the drawn to the built alone: a panel that has taken over its neighbour's tip is wider.
            along = line.interpolate(np.linspace(0, 1, 17), normalized=True)
            gaps.append(shapely.distance(along, shapely.linestrings(built)).max())
            if width > widths.max() / 2:
                roundness.append((min(gaps[-1], line.hausdorff_distance(chord)) / width, gaps[-1]))
    if roundness and np.median([share for share, _ in roundness]) > most_belly:
        raise _round_hull(f"a bent sheet would miss its sections by {1000 * max(gaps):.0f} mm")
    return max(gaps)


def _mitres(seams: Array, strakes: list[tuple[int, Strake]]) -> Array:
    """The move from each point of each seam to where the mid-surfaces on its two sides meet, in
    thicknesses.
    """
    below, above = np.zeros(seams.shape), np.zeros(seams.shape)
    for index, strake in strakes:
        run = slice(strake.start, strake.start + strake.count)
        lower, upper = (
            normals[extra : extra + strake.count]
            for normals, extra in zip(strake.steady_normals(), strake.extra, strict=True)
        )
        above[index, run], below[index + 1, run] = lower, upper
    # Where a panel has run out, its two seams are one, between the panels beyond it.
    for normals, order in ((below, range(len(seams))), (above, range(len(seams))[::-1])):
        for previous, seam in pairwise(order):
            missing = ~normals[seam].any(axis=1)
            normals[seam, missing] = normals[previous, missing]
    # With a panel on one side alone, this is half the thickness along its normal.
    cosines = np.sum(below * above, axis=2, keepdims=True)
    return -0.5 * (below + above) / np.maximum(1 + cosines, _SHARPEST_MITRE)


def _mid_edges(strake: Strake, moves: Array, thickness: float) -> list[Array]:
    """The strake's lower and upper edge, moved to mid-thickness."""
    edges = []
    for edge, normals, extra, move in zip(
        (strake.lower, strake.upper), strake.steady_normals(), strake.extra, moves, strict=True
    ):
        shifts = -thickness / 2 * normals
        shifts[extra : extra + strake.count] = move[strake.start : strake.start + strake.count]
        edges.append(edge + shifts)
    return edges


def _level_surface(edge: Array, is_deck: bool) -> RuledSurface:
    """The level half panel between this edge and the centreline, which lies on v = 0."""
    # The centreline is set a hair to port, so that it is trimmed off where the edge crosses it.
    middle = edge * [1, 0, 1] - [0, 1e-9, 0]
    u = distances_along(middle)
    inner = np.column_stack([middle, u, 0 * u])
    outer = np.column_stack([edge, u, -edge[:, 1] if is_deck else edge[:, 1]])
    return RuledSurface(outer, inner) if is_deck else RuledSurface(inner, outer)


def _transom(plane: Transom, skin: list[Panel], thickness: float) -> Panel | None:
    """At its true shape, with u = y and v up its slope."""
    level = plane.level + thickness / 2 + 1e-7
    cuts = [panel.surface.section(level, plane.inward)[:, :3] for panel in skin if panel.surface]
    points, upward = np.vstack(cuts), np.cross(plane.inward, STARBOARD) * np.sign(plane.inward @ FORWARD)
    if len(points) < 2:
        return None
    foot, head = points[0] * [1, 0, 1], points[-1] * [1, 0, 1]
    loop = without_repeats(np.vstack([foot, points, head, foot]))
    if len(loop) < 4:
        return None
    boundary = np.column_stack([loop, loop[:, 1], loop @ upward])
    placement = Placement.plane(level * plane.inward, STARBOARD, upward)
    return Panel(plane.name, "transom", boundary, (-1, 1), thickness=thickness, plane=placement)


def section_of(skin: list[Panel], x: float, side: int) -> shapely.Geometry:
    """The whole section at `x`, as (y, z), to the inside of the bent panels (`side` −1) or the outside (1).

    An open boat is closed across its sheer, as if by a lid of no thickness.
    """
    cuts = [(panel, panel.surface.section(x)) for panel in skin if panel.surface]
    cuts = [(panel, cut) for panel, cut in cuts if len(cut) > 1]
    if not cuts:
        return shapely.Polygon()
    half = np.vstack([cut[:, 1:3] for _, cut in cuts])
    middle = enclosed(np.vstack([half, half[::-1] * [-1, 1]]))
    wood = []
    for panel, cut in cuts:
        # A panel that slopes lengthwise is cut obliquely, and so shows more than its thickness.
        slope = panel.placement.normal_at(cut[len(cut) // 2, FLAT])[0]
        reach = panel.thickness / 2 / np.sqrt(1 - min(slope**2, 0.75))
        wood += [shapely.linestrings(cut[:, 1:3] * [way, 1]).buffer(reach, quad_segs=2) for way in (1, -1)]
    return shapely.union_all([middle, *wood]) if side > 0 else middle.difference(shapely.union_all(wood))


def inside_of(skin: list[Panel], x: float, thickness: float) -> shapely.Geometry:
    """What a part of this thickness can fill at `x`: it fits with its narrower face, so it is cut square."""
    return shapely.intersection(*(section_of(skin, x + way * thickness / 2, -1) for way in (-1, 1)))


def _bulkhead(name: str, skin: list[Panel], x: float, thickness: float, from_bow: float) -> Panel:
    inside = inside_of(skin, x, thickness)
    if inside.area and not any(panel.kind == "deck" for panel in skin):
        # It stops short of the sheer by half a thickness, where an end deck lies on it.
        inside = shapely.clip_by_rect(inside, -99, -99, 99, inside.bounds[3] - thickness / 2)
    half = shapely.clip_by_rect(inside, 0, -99, 99, 99)
    if half.area < _SMALLEST_PANEL:
        raise InputError(f"There is no room for a bulkhead {from_bow:.3f} m from the bow. Check --bulkheads.")
    largest = max(shapely.get_parts(half), key=lambda part: part.area)
    flat = np.array(largest.simplify(1e-5).exterior.coords)
    boundary = np.column_stack([np.full(len(flat), x), flat, flat])
    return Panel(name, "bulkhead", boundary, (-1, 1), thickness=thickness, plane=Placement.across(x))
