"""From a chine hull to its flat panels: bottom, sides, deck, transom and bulkheads.

A bent sheet keeps its lengths only at mid-thickness, so that is the surface laid flat. Neighbouring panels
share the curve in which their mid-surfaces meet, so their edges are of one length.
"""

from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from kayak_mdo.core.dual import Array
from kayak_mdo.core.errors import InputError
from kayak_mdo.core.polylines import distances_along
from kayak_mdo.hull.surface import Hull
from kayak_mdo.plywood.bending import Bending
from kayak_mdo.plywood.cutting.ruled import FLAT, RuledSurface, without_repeats
from kayak_mdo.plywood.cutting.strakes import Strake, level_strake, ruled_strake, runs_between
from kayak_mdo.plywood.layout import Layout
from kayak_mdo.plywood.seams import TOUCHING, fair_seams, grid_points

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


def unfold(layout: Layout, thickness: float, widest: float = np.inf) -> list[Panel]:
    """The panels from the keel up, then any transoms, then the bulkheads from the bow.

    A level bottom or deck is one piece, unless it would be wider than `widest`.
    """
    hull = layout.hull
    panels = _skin(layout, thickness, widest)
    if not panels:
        raise InputError("The plywood is so thick that nothing is left of this hull. Check --plank.")
    skin = [panel.surface for panel in panels if panel.surface]
    inset = thickness / 2 + 1e-7
    for name, end, x in (("Transom", 0, inset), ("Bow transom", -1, hull.length - inset)):
        if _is_blunt(hull, end, thickness) and len(boundary := _half_section(skin, x)) > 3:
            panels.append(Panel(name, "transom", boundary, (-1, 1)))
    for number, place in enumerate(sorted(layout.bulkheads, reverse=True), 1):
        x = place * hull.length
        panels.append(_bulkhead(f"Bulkhead {number}", skin, x, thickness, hull.length - x))
    return panels


def _skin(layout: Layout, thickness: float, widest: float) -> list[Panel]:
    columns, sheer, level = layout.columns, layout.sheer, layout.level_panels()
    if len(columns) > _MOST_PANELS:
        raise _round_hull(f"it has {len(columns) - 2} corners a side")
    grid = grid_points(layout.hull.closed())
    seams = fair_seams(grid[:, columns].transpose(1, 0, 2))
    for inner, outer in ((0, 1), (-1, -2)):
        if level[inner]:
            seams[inner] = seams[outer] * [1, 0, 1]

    strakes, departures = [], []
    for index, (low, high) in enumerate(pairwise(columns)):
        drawn, (lower, upper) = grid[:, low : high + 1], seams[index : index + 2]
        for run in runs_between(lower, upper):
            if level[index]:
                strake = level_strake(lower, upper, run)
            else:
                strake = ruled_strake(lower, upper, run, drawn[[0, -1]], thickness)
            strakes.append((index, strake))
            departures.append(_departure(strake, drawn, may_be_round=index >= sheer))

    panels, moves = [], _mitres(seams, strakes, thickness)
    names, seen = _names(sheer, len(level) - sheer), Counter[int]()
    for (index, strake), departure in zip(strakes, departures, strict=True):
        edges = _mid_edges(strake, moves[index : index + 2], thickness)
        surface = _level_surface(edges[index == 0], index > 0) if level[index] else strake.flattened(*edges)
        surface = _trimmed(surface, layout.hull, thickness)
        if len(surface.boundary()) < 4 or shapely.Polygon(surface.boundary()[:, FLAT]).area < _SMALLEST_PANEL:
            continue
        mirror = (1, -1) if level[index] and 2 * seams[index : index + 2, :, 1].max() <= widest else None
        # A panel that runs out and starts again is two panels.
        name = " ".join([names[index], *("forward" for _ in range(seen[index]))])
        kind = "hull" if index < sheer else "deck"
        seen[index] += 1
        bent = strake.bending(thickness)
        panels.append(Panel(name, kind, surface.boundary(), mirror, surface, bent, departure))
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


def _departure(strake: Strake, drawn: Array, may_be_round: bool) -> float:
    """How far the drawn sections lie from the ruled surface. Raises if they are round."""
    surface, gaps, roundness = strake.flattened(), [0.0], []
    widths = np.linalg.norm(drawn[:, -1] - drawn[:, 0], axis=1)
    for section, width in zip(drawn, widths, strict=True):
        x = np.clip(section[0, 0], drawn[0, 0, 0] + 1e-7, drawn[-1, 0, 0] - 1e-7)
        built = surface.section(x)[:, 1:3]
        if len(built) > 1 and width > 0 and section[:, 1].any():
            line, chord = shapely.linestrings(section[:, 1:]), shapely.linestrings(section[[0, -1], 1:])
            gaps.append(line.hausdorff_distance(shapely.linestrings(built)))
            if width > widths.max() / 2:
                roundness.append((min(gaps[-1], line.hausdorff_distance(chord)) / width, gaps[-1]))
    if not may_be_round and roundness and np.median([share for share, _ in roundness]) > _ROUND:
        raise _round_hull(f"a bent sheet would miss its sections by {1000 * max(gaps):.0f} mm")
    return max(gaps)


def _mitres(seams: Array, strakes: list[tuple[int, Strake]], thickness: float) -> Array:
    """The move from each point of each seam to where the mid-surfaces on its two sides meet."""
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
    return -thickness / 2 * (below + above) / np.maximum(1 + cosines, _SHARPEST_MITRE)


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


def _trimmed(surface: RuledSurface, hull: Hull, thickness: float) -> RuledSurface:
    """Cut off where it meets its twin on the centreline, or the middle of a transom."""
    surface = surface.trimmed(1, 0.0)
    if _is_blunt(hull, 0, thickness):
        surface = surface.trimmed(0, thickness / 2)
    if _is_blunt(hull, -1, thickness):
        surface = surface.trimmed(0, hull.length - thickness / 2, -1)
    return surface


def _is_blunt(hull: Hull, end: int, thickness: float) -> bool:
    return bool(hull.y[end].max() > max(1.5 * thickness, 0.003))


def _level_surface(edge: Array, is_deck: bool) -> RuledSurface:
    """The level half panel between this edge and the centreline, which lies on v = 0."""
    # The centreline is set a hair to port, so that it is trimmed off where the edge crosses it.
    middle = edge * [1, 0, 1] - [0, 1e-9, 0]
    u = distances_along(middle)
    inner = np.column_stack([middle, u, 0 * u])
    outer = np.column_stack([edge, u, -edge[:, 1] if is_deck else edge[:, 1]])
    return RuledSurface(outer, inner) if is_deck else RuledSurface(inner, outer)


def _half_section(skin: list[RuledSurface], x: float) -> Array:
    """The mid-surfaces at a station, closed along the centreline, as a boundary with u = y and v = z."""
    points = np.vstack([surface.section(x)[:, :3] for surface in skin])
    if len(points) < 2:
        return np.empty((0, 5))
    foot, head = points[0] * [1, 0, 1], points[-1] * [1, 0, 1]
    loop = without_repeats(np.vstack([foot, points, head, foot]))
    return np.hstack([loop, loop[:, 1:]])


def _bulkhead(name: str, skin: list[RuledSurface], x: float, thickness: float, from_bow: float) -> Panel:
    """It fits inside the bent panels with its narrower face, so its edge can be cut square."""
    faces = [_half_section(skin, x + side * thickness / 2) for side in (-1, 1)]
    outlines = [Panel(name, "bulkhead", face, (-1, 1)).outline() for face in faces if len(face) > 3]
    inside = shapely.intersection_all(outlines) if len(outlines) == 2 else shapely.Polygon()
    half = shapely.clip_by_rect(inside.buffer(-thickness / 2, join_style="mitre"), 0, -99, 99, 99)
    if half.area < _SMALLEST_PANEL:
        raise InputError(f"There is no room for a bulkhead {from_bow:.3f} m from the bow. Check --bulkheads.")
    largest = max(shapely.get_parts(half), key=lambda part: part.area)
    flat = np.array(largest.simplify(1e-5).exterior.coords)
    return Panel(name, "bulkhead", np.column_stack([np.full(len(flat), x), flat, flat]), (-1, 1))
