"""The inner wall of a wrapped mesh: at each station, points round the girth from the keel to the tank's lid.

Off a pointed end, and under a raked stem, the girth runs on as a slit in the centreplane. Behind a transom
it keeps the transom's breadth. Arrays of points have the shape (stations, girth, 2), for y and z.
"""

from dataclasses import dataclass

import numpy as np

from kayak_mdo.cfd.meshing.spacing import ABOVE, AHEAD, ASTERN, GridSpacing, height_zones
from kayak_mdo.core.dual import Array
from kayak_mdo.hull.surface import Hull

_STEEPEST_KEEL = 0.2
"""The mesh follows the keel up to this slope. Under a steeper one there is a slit."""
_LEAST_TRANSOM = 0.008
"""An end with less half-breadth than this share of the length is closed to a point."""
_CORNER = np.radians(20)
"""An outline that turns by more than this has a chine there, which gets a line of the mesh."""
_TRIED_STRETCHES = np.linspace(-12, 5, 600)
"""Logarithms of a gap's size in cells: from next to nothing, up to about 150, in steps of 3%."""


@dataclass(frozen=True)
class Girths:
    """`x` rises from the outlet to the inlet, and the hull lies from station `stern` to station `bow`.

    `levels` are the heights that the girth's points tend to, far from the hull. Those from `shoulder` up lie
    in the waves or the air, and must stay level.
    """

    x: Array
    points: Array
    levels: Array
    shoulder: int
    stern: int
    bow: int
    transom: bool


def girths(hull: Hull, length: float, fineness: float, wave_height: float | None) -> Girths:
    """`hull` has z = 0 at still water. With no waves, the lid is there too."""
    lid, cut = (ABOVE * length, 2 * wave_height) if wave_height else (0.0, 0.0)
    stations = _stations(hull, cut, length, fineness)
    sections = [_section(hull, x, cut) for x in stations]
    deepest = min(section[0, 1] for section in sections)
    transom = bool(
        sections[0][:, 0].max() > _LEAST_TRANSOM * length and sections[0][0, 1] < cut + 0.1 * deepest
    )
    keels = np.array([section[0, 1] for section in sections])
    for end in (-1,) if transom else (0, -1):
        sections[end] = np.array([[0.0, cut]])
        keels[end] = min(keels[abs(stations - stations[end]) < 0.04 * length].min(), 0.65 * deepest)
    keels = (keels + _STEEPEST_KEEL * abs(stations[:, None] - stations)).min(axis=1)
    outlines = [
        np.vstack([[0.0, keel], section, [section[-1, 0], lid]])
        for keel, section in zip(keels, sections, strict=True)
    ]
    heights = GridSpacing.spaced(deepest, lid, height_zones(length, deepest, wave_height), fineness)
    across = min(length / 75, hull.beam / 8) / fineness / (1.0 if wave_height else 1.2)
    measured = [_measured(outline, heights, across) for outline in outlines]
    total = round(max(one[0, 2] for one in measured))

    # Lines stay level down to the troughs of the waves, and those below share what is left of the depth.
    trough = max(-0.7 * (wave_height or 0.0), 0.45 * deepest)
    level = heights.marks()[heights.marks() >= trough - 1e-12]
    shoulder = total + 1 - len(level)
    levels = np.concatenate([np.linspace(deepest, level[0], shoulder + 1)[:-1], level])
    give = np.clip(1 - np.arange(total) / np.searchsorted(levels, cut / 2), 0, None) ** 2
    on_hull = np.array([_spread(one, give) for one in measured])

    slit = np.stack([np.zeros_like(levels), levels], axis=1)
    wake = slit.copy()
    if transom:
        wake[:, 0] = on_hull[0, :, 0]
    astern = _run_out(stations[1] - stations[0], ASTERN * length, length, fineness, 0.12)[::-1]
    ahead = _run_out(stations[-1] - stations[-2], AHEAD * length, length, fineness, 0.3)

    def faded(start: Array, end: Array, distances: Array) -> Array:
        share = 1 - np.exp(-((distances / (0.2 * length)) ** 2))
        return start + share[:, None, None] * (end - start)

    return Girths(
        np.concatenate([stations[0] - astern, stations, stations[-1] + ahead]),
        np.concatenate([faded(on_hull[0], wake, astern), on_hull, faded(on_hull[-1], slit, ahead)]),
        levels,
        shoulder,
        len(astern),
        len(astern) + len(stations) - 1,
        transom,
    )


def _stations(hull: Hull, cut: float, length: float, fineness: float) -> Array:
    """Along the part of the hull that lies below `cut`, closer at the ends."""
    x = np.linspace(0.0, hull.length, 4001)
    below = x[np.interp(x, hull.x, hull.z.min(axis=1)) < cut]
    span = below[-1] - below[0]
    zones = [(0.0, span, length / 42, 0.0), *((end, end, length / 110, 0.12) for end in (0.0, span))]
    return below[0] + GridSpacing.spaced(0.0, span, zones, fineness).marks()


def _run_out(first: float, reach: float, length: float, fineness: float, growth: float) -> Array:
    """Distances of the stations off an end. They grow faster beyond the near waves."""
    distances = [first]
    while distances[-1] < reach:
        far = max(distances[-1] - 0.35 * length, 0.0)
        distances.append(distances[-1] + first + (growth * distances[-1] + 0.25 * far) / fineness)
    return np.array(distances)


def _section(hull: Hull, x: float, cut: float) -> Array:
    """From where the section leaves the centreplane, up to the sheer or to `cut`."""
    points = hull.section_at(x)
    broad = np.flatnonzero(points[:, 0] > 1e-9)
    points = points[max(broad[0] - 1, 0) :] if broad.size else np.array([[0.0, cut]])
    above = np.flatnonzero(points[:, 1] >= cut)
    if not above.size:
        return points
    if above[0] == 0:
        return np.array([[0.0, cut]])
    last, beyond = points[above[0] - 1], points[above[0]]
    return np.vstack([points[: above[0]], last + (beyond - last) * (cut - last[1]) / (beyond[1] - last[1])])


def _measured(outline: Array, heights: GridSpacing, across: float) -> Array:
    """Many points of an outline, as y, z, the cells wanted from each to the lid, and the angle turned."""
    outline = outline[np.concatenate([[True], np.linalg.norm(np.diff(outline, axis=0), axis=1) > 1e-7])]
    steps = np.diff(outline, axis=0)
    parts = 16
    turns = np.zeros(parts * len(steps) + 1)
    turns[parts:-1:parts] = abs(np.diff(np.unwrap(np.arctan2(steps[:, 1], steps[:, 0]))))
    y, z = (np.interp(np.arange(len(turns)) / parts, np.arange(len(outline)), axis) for axis in outline.T)
    cells = np.hypot(np.diff(y) / across, np.diff(heights.to_cells(z)))
    return np.stack([y, z, np.append(np.cumsum(cells[::-1])[::-1], 0.0), turns], axis=1)


def _stretch_to_fill(cells: float, give: Array) -> float:
    """The root s of Σ exp(s · give) = cells: the stretch at which the gaps add up to the whole outline.

    The sum rises with s, so the root is read off a table. That also serves where there is no root, as on a
    girth shorter than its gaps that have no give: it gets the table's end, and the caller scales the gaps.
    """
    totals = np.exp(np.outer(_TRIED_STRETCHES, give)).sum(axis=1)
    return float(np.interp(cells, totals, _TRIED_STRETCHES))


def _spread(measured: Array, give: Array) -> Array:
    """Points along an outline. Each gap is one wanted cell, stretched by as much as it has `give` to fit."""
    y, z, cells, turns = measured.T
    stretch = _stretch_to_fill(cells[0], give)
    wanted = np.append(np.cumsum(np.exp(stretch * give)[::-1])[::-1], 0.0)
    wanted *= cells[0] / wanted[0]
    # The nearest point moves onto each chine, and onto the keel above a slit. The sharpest corner wins.
    even = wanted.copy()
    for corner in sorted(
        np.flatnonzero((turns > _CORNER) & (wanted[0] - cells > 0.3)), key=turns.__getitem__
    ):
        nearest = np.argmin(abs(even - cells[corner]))
        if 0 < nearest < len(give) and give[nearest]:
            wanted[nearest] = cells[corner]
    return np.stack([np.interp(-wanted, -cells, axis) for axis in (y, z)], axis=1)
