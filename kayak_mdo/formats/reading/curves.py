"""Fair curves through a few offsets, which keep straight runs straight and corners sharp."""

from itertools import pairwise

import numpy as np
from scipy.interpolate import CubicHermiteSpline, CubicSpline

from kayak_mdo.core.dual import Array
from kayak_mdo.core.polylines import distances_along

SLACK = 0.01
"""A lengthwise line may crest between two points by this share of its range, and no more."""
BILGE_SLACK = 0.04
"""The same for a section, where a round bilge or tumblehome often crests between two offsets."""


def batten(at: Array, values: Array, slack: float = SLACK) -> CubicHermiteSpline:
    """A cubic spline through rows of values, with its slopes limited so that it does not ring at a kink.

    The limit is three times the lesser of the two chords' slopes, which keeps a rising run rising. It eases
    where parabolas from both sides agree, so that the widest point may fall between two stations. A crest
    higher than `slack` would be a guess, so there the curve keeps between its two points.
    """
    step = np.diff(at)[:, None]
    chords = np.diff(values, axis=0) / step
    slopes = CubicSpline(at, values)(at, 1)
    before, after = chords[:-1], chords[1:]
    bend = (after - before) / (step[:-1] + step[1:])
    padded = np.concatenate([bend[:1], bend, bend[-1:]])
    if len(bend):
        left, right = before + padded[:-2] * step[:-1], after - padded[2:] * step[1:]
        limit = np.maximum(3 * _lesser(before, after), 1.5 * _lesser(left, right))
        between = np.clip(slopes[1:-1], np.minimum(before, after), np.maximum(before, after))
        slopes[1:-1] = np.clip(between, -limit, limit)
        for end, inner in ((0, 1), (-1, -2)):
            # The end of a parabola is the measure of what is reasonable here.
            parabola = 2 * chords[end] - slopes[inner]
            eased = np.clip(slopes[end], *np.sort([chords[end], 2 * parabola - chords[end]], axis=0))
            slopes[end] = np.clip(eased, *np.sort([0 * eased, 3 * chords[end]], axis=0))
        strict = 3 * np.concatenate([abs(chords[:1]), _lesser(before, after), abs(chords[-1:])])
        for _ in range(2):
            wild = _overshoot(at, values, slopes) > slack * np.ptp(values, axis=0)
            held = np.pad(wild, ((1, 0), (0, 0))) | np.pad(wild, ((0, 1), (0, 0)))
            slopes = np.where(held, np.clip(slopes, -strict, strict), slopes)
    return CubicHermiteSpline(at, values, slopes)


def _overshoot(at: Array, values: Array, slopes: Array) -> Array:
    """For each gap, how far the curve goes beyond the values at its two ends."""
    inside = at[:-1] + np.diff(at) * np.linspace(0, 1, 11)[1:-1, None]
    curve = CubicHermiteSpline(at, values, slopes)(inside)
    above = curve.max(axis=0) - np.maximum(values[:-1], values[1:])
    below = np.minimum(values[:-1], values[1:]) - curve.min(axis=0)
    return np.maximum(above, below)


def _lesser(first: Array, second: Array) -> Array:
    return np.where(first * second > 0, np.minimum(abs(first), abs(second)), 0.0)


def squared_up(points: Array) -> Array:
    """A section stretched to fill a unit square, where fine and full sections look alike."""
    size = np.array([points[:, 0].max(), np.ptp(points[:, 1])])
    return (points - [0.0, points[:, 1].min()]) / np.where(size > 0, size, 1.0)


def distinct(points: Array, tolerance: float = 1e-7) -> Array:
    """Which points differ from the one before."""
    return np.concatenate([[True], np.diff(distances_along(squared_up(points))) > tolerance])


def turns(points: Array) -> Array:
    """The angle in degrees through which a polyline turns at each point; 0 at its ends."""
    steps = np.diff(points, axis=0)
    angles = np.zeros(len(points))
    headings = np.degrees(np.arctan2(steps[:, 1], steps[:, 0]))
    angles[1:-1] = (headings[1:] - headings[:-1] + 180) % 360 - 180
    return angles


def find_corners(points: Array, least: float, contrast: float) -> list[int]:
    """The points that turn by `least` degrees, and `contrast` times as much as the points beside them.

    A sharp turn is also a corner if the curve runs straight for a long way on both sides.
    """
    if len(points) < 3 or not points[:, 0].max() > 0:
        return []
    # A chine opens out towards the stem, so narrow sections are widened to keep it in view.
    points = points * [np.clip(np.ptp(points[:, 1]) / points[:, 0].max(), 1, 4), 1]
    turn, girth = abs(turns(points)), distances_along(points)
    beside = np.maximum(np.roll(turn, 1), np.roll(turn, -1))
    found = (turn > least) & (turn > contrast * beside)
    if len(points) > 20:
        found |= turn > 40
    return [int(i) for i in np.flatnonzero(found) if 0.004 < girth[i] / girth[-1] < 0.996]


def simplified(points: Array, tolerance: float) -> Array:
    """The polyline without the points that lie within `tolerance` of it (Douglas and Peucker)."""
    import shapely

    if len(points) < 3:
        return points
    return shapely.get_coordinates(
        shapely.simplify(shapely.linestrings(points), tolerance, preserve_topology=False)
    )


def bottom_exponent(rise: Array, spread: Array) -> tuple[Array, Array]:
    """q and b of spread = c · rise^q · exp(b · rise) through two or three points above the keel.

    q is 1 for a V, 1/2 for a round bottom and less for a flat one. Each row of `rise` gets its own fit.
    """
    logs, steps, gains = np.diff(np.log(rise)), np.diff(rise), np.diff(np.log(spread))
    if len(spread) == 2:
        return gains[0] / logs[..., 0], 0 * logs[..., 0]
    (l0, l1), (s0, s1) = logs.T, steps.T
    q = (gains[0] * s1 - gains[1] * s0) / (l0 * s1 - l1 * s0)
    return q, (gains[0] - q * l0) / s0


def _with_bottom(points: Array) -> Array:
    """The run with more points in its first gap, if that is wide.

    Waterlines say little of a flat bottom: the lowest may be most of the way out to the bilge. A power law
    fills that gap with less error than a cubic does.
    """
    spread, rise = (points[1:4] - points[0]).T
    if len(rise) < 2 or spread.min() <= 0 or (np.diff(rise, prepend=0) <= 1e-6 * np.ptp(points[:, 1])).any():
        return points
    if spread[0] < 0.25 * np.ptp(points[:, 0]) or spread[0] < 1.2 * (spread[1] - spread[0]):
        return points
    q, b = power_law(rise, spread)
    share = np.linspace(0, 1, 7)[1:-1] ** (0.5 + 0.5 / max(q, 0.15))
    extra = np.column_stack([spread[0] * share**q * np.exp(b * (share - 1)), rise[0] * share])
    return np.vstack([points[:1], points[0] + extra, points[1:]])


def round_end(at: Array, values: Array, wanted: Array, result: Array) -> None:
    """Redo `result` between a stem, at 0, and the first station, for lines that turn hard in to the stem.

    A forefoot or a round end leaves the stem as a power of the distance, which no cubic can follow.
    """
    change = values[1:4] - values[0]
    steady = (change * change[0] > 0).all(axis=0) & (np.diff(abs(change), axis=0) >= 0).all(axis=0)
    gap = (wanted > 0) & (wanted < at[1])
    share = wanted[gap] / at[1]
    for column in np.flatnonzero(steady):
        q, b = power_law(at[1:4], abs(change[:, column]))
        if q < 0.9:
            curve = change[0, column] * share**q * np.exp(b * (share - 1))
            weight = min(1.0, (0.9 - q) / 0.2)
            result[gap, column] += weight * (values[0, column] + curve - result[gap, column])


def power_law(rise: Array, spread: Array) -> tuple[float, float]:
    """q and b of spread ∝ t^q · exp(b·t), with t = rise / rise[0], held to what is safe for t below 1."""
    exponent, b = bottom_exponent(rise, spread)
    q = float(np.clip(exponent, 0.03, 1.0))
    # The slope at the first point must lie between those of the chords beside it.
    chord = (spread[1] - spread[0]) / (rise[1] - rise[0]) * rise[0] / spread[0]
    return q, float(np.clip(b * rise[0], max(chord, 0) - q, 0.0)) if chord < q else 0.0


def faired(points: Array, corners: list[int]) -> tuple[Array, list[int]]:
    """A close polyline along a fair curve through the points, and where the corners are in it."""
    if len(points) < 3 or len(points) > 150 or abs(turns(points)).max() < 3:
        return points, corners
    size = np.maximum(np.ptp(points, axis=0), 0.2 * np.ptp(points, axis=0).max())
    breaks = sorted({0, *corners, len(points) - 1})
    pieces, places = [points[:1]], []
    for start, end in pairwise(breaks):
        run = points[start : end + 1]
        if len(run) > 2:
            run = _with_bottom(run) if points[start, 1] == points[0, 1] else run
            girth = distances_along(run / size)
            steps = np.linspace(0, len(run) - 1, (len(run) - 1) * max(2, 120 // len(run)) + 1)
            run = batten(girth, run, BILGE_SLACK)(np.interp(steps, np.arange(len(run)), girth))
        pieces.append(run[1:])
        places.append(sum(map(len, pieces)) - 1)
    result = np.vstack(pieces)
    result[:, 0] = np.maximum(result[:, 0], 0.0)
    result[:, 1] = np.maximum(result[:, 1], points[:, 1].min())
    return result, places[:-1]


def around_section(points: Array) -> Array:
    """The order that takes points from the keel, round the bilge, to the sheer and over any deck."""
    y, z = squared_up(points).T
    widest = z[y >= 0.98 * y.max()].max()
    return np.lexsort((z, np.round(np.arctan2(y, max(widest, 0.5) + 1e-6 - z), 9)))
