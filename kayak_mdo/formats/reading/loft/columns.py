"""From sections with any points to a hull's grid, with each chine in one column."""

from itertools import pairwise

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.core.polylines import distances_along
from kayak_mdo.formats.reading.curves import (
    simplified,
    squared_up,
    turns,
)
from kayak_mdo.formats.reading.skeleton import Section

POINTS = 49
MOST_CHINES = 10
_NEAR_SHEER = 0.9
"""As a share of the girth."""


def girth_shares(points: Array, stretch: bool = True) -> Array:
    girth = distances_along(squared_up(points) if stretch else points)
    return girth / (girth[-1] or 1.0)


def points_at(points: Array, fractions: Array, wanted: Array) -> Array:
    return np.column_stack([np.interp(wanted, fractions, column) for column in points.T])


def resampled(points: Array, count: int) -> Array:
    """So many even points along a polyline, with the nearest moved onto each of its corners."""
    along, wanted = girth_shares(points), np.linspace(0, 1, count)
    shape = squared_up(points)
    for corner in simplified(shape, 0.02)[1:-1]:
        share = along[np.argmin(abs(shape - corner).sum(axis=1))]
        wanted[np.clip(round(share * (count - 1)), 1, count - 2)] = share
    return points_at(points, along, wanted)


def into_columns(sections: list[Section], marked: bool = False) -> tuple[Array, list[int]]:
    """The sections with equal numbers of points, and the columns of the keel, each chine and the sheer.

    Corners that are `marked` on a surface are sure, so a chine that runs only part of the length counts too.
    """
    fractions = [girth_shares(section.points) for section in sections]
    tracks = _follow_chines(sections, fractions, marked)
    broad = np.flatnonzero([section.breadth > 0 for section in sections])
    places, breaks = _spread([(sections[i].points, fractions[i], tracks[i]) for i in broad])
    grid = np.empty((len(sections), len(places), 2))
    for index in broad:
        points, along = sections[index].points, fractions[index]
        wanted = np.interp(places, np.arange(tracks.shape[1]), tracks[index])
        for corner in along[list(sections[index].corners)]:
            # A corner of only a few sections has no column of its own, and borrows the nearest.
            if (nearest := int(np.argmin(abs(wanted - corner)))) not in breaks:
                wanted[nearest] = corner
        grid[index] = points_at(points, along, wanted)
    for index in np.setdiff1d(np.arange(len(sections)), broad):
        heights = _stem_heights(sections[index], grid[broad[np.argmin(abs(broad - index))]], breaks)
        grid[index] = np.column_stack([0 * heights, heights])
    return grid, breaks


def _stem_heights(stem: Section, near: Array, breaks: list[int]) -> Array:
    """Where each column meets a stem: a chine where the file says, and the rest level with `near`."""
    z = stem.points[:, 1]
    low, high = z.min(), z.max()
    heights = np.clip(near[:, 1] + (high - near[-1, 1]) * squared_up(near)[:, 1] ** 2, low, high)
    heights[[0, -1]] = low, high
    # Unmarked points are chines if there is just one for each.
    given = np.sort(z[list(stem.corners)] if stem.corners else z[1:-1] if len(z) == len(breaks) else z[:0])
    chines, size = breaks[1:-1], high - low or 1.0
    pairs = [(i, i) for i in range(len(chines))]
    if len(given) != len(chines):
        pairs = _match(heights[chines] / size, given / size)
    if not pairs:
        return heights
    known = [(0, low), *((chines[a], given[b]) for a, b in pairs), (len(near) - 1, high)]
    for (start, bottom), (end, top) in pairwise(known):
        rise = np.concatenate([[0.0], np.cumsum(abs(np.diff(near[start : end + 1, 1])) + 1e-9 * size)])
        heights[start : end + 1] = bottom + (top - bottom) * rise / rise[-1]
    return heights


def _spread(sections: list[tuple[Array, Array, Array]]) -> tuple[Array, list[int]]:
    """Where to put the columns, with panel n from n to n + 1, and which of them part the panels.

    Each section comes with its fractions and its track. Columns crowd where the sections curve most.
    """
    panels, steps = len(sections[0][2]) - 1, 40
    fine = np.linspace(0, panels, panels * steps + 1)
    lengths, bends = [], []
    for points, along, track in sections[:: len(sections) // 20 + 1]:
        shape = points_at(squared_up(points), along, np.interp(fine, np.arange(panels + 1), track))
        turn = abs(turns(shape))
        turn[::steps] = 0.0
        lengths.append(np.diff(distances_along(shape)))
        bends.append(np.sqrt(lengths[-1] * np.radians(turn[1:] + turn[:-1]) / 2))
    cost = np.mean(lengths, axis=0) + np.mean(bends, axis=0) + 1e-9
    cost = np.concatenate([[0.0], np.cumsum(cost)]) / cost.sum()
    counts = np.maximum(2, np.round(np.diff(cost[::steps]) * (POINTS - 1))).astype(int)
    breaks = [0, *np.cumsum(counts).tolist()]
    return np.interp(np.interp(np.arange(breaks[-1] + 1), breaks, cost[::steps]), cost, fine), breaks


def _follow_chines(sections: list[Section], fractions: list[Array], marked: bool) -> Array:
    """For each section, how far round it lie the keel, each chine and the sheer."""
    counts = np.array([len(section.corners) for section in sections])
    breadths = np.array([section.breadth for section in sections])
    body = np.flatnonzero(breadths > 0.3 * breadths.max())
    count = int(np.quantile(counts[body], 0.85 if marked else 0.7, method="lower"))
    if not 0 < count <= MOST_CHINES:
        return np.tile([0.0, 1.0], (len(sections), 1))
    first = max(body[counts[body] == count], key=lambda index: breadths[index])
    tracks = np.empty((len(sections), count + 2))
    tracks[first] = [0, *fractions[first][list(sections[first].corners)], 1]
    for indices in (range(first, len(sections)), range(first, -1, -1)):
        for last, index in pairwise(indices):
            points, corners = sections[index].points, fractions[index][list(sections[index].corners)]
            pairs = _match(tracks[last, 1:-1], corners)
            known = [(0.0, 0.0), *((tracks[last, 1 + a], corners[b]) for a, b in pairs), (1.0, 1.0)]
            tracks[index] = np.interp(tracks[last], *np.transpose(known))
            heights = np.interp(tracks[last], fractions[last], sections[last].points[:, 1])
            # A chine that the keel has risen past has run into the stem.
            sunk = (heights < points[0, 1]) & (np.arange(count + 2) <= (pairs[0][0] if pairs else count))
            tracks[index, np.logical_and.accumulate(sunk | (tracks[last] == 0) & sunk[0])] = 0.0
            if marked:  # And one that ends just under the sheer has run into that.
                tracks[index, tracks[index] > _NEAR_SHEER] = 1.0
            tracks[index, [0, -1]] = 0.0, 1.0
            tracks[index, [1 + a for a, _ in pairs]] = corners[[b for _, b in pairs]]
            tracks[index] = np.maximum.accumulate(tracks[index])
    return tracks


def _match(expected: Array, found: Array) -> list[tuple[int, int]]:
    """The pairing, in order, of chines with corners that moves them least, and none by 0.45 girths."""
    best: list[tuple[float, list[tuple[int, int]]]] = [(0.0, [])] * (len(found) + 1)
    for a, place in enumerate(expected):
        row = best[:1]
        for b, corner in enumerate(found):
            paired = (best[b][0] + 0.45 - abs(place - corner), [*best[b][1], (a, b)])
            row.append(max(best[b + 1], row[b], paired, key=lambda option: option[0]))
        best = row
    return best[-1][1]
