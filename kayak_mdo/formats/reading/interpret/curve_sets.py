"""Curves in space: stations, or a keel, chines and a sheer that run along the hull."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.formats.files import excerpt
from kayak_mdo.formats.reading.curves import batten, squared_up, turns
from kayak_mdo.formats.reading.interpret.axes import long_axis
from kayak_mdo.formats.reading.interpret.drawn_curves import FLAT, tidied
from kayak_mdo.formats.reading.interpret.points import in_order, point_skeleton
from kayak_mdo.formats.reading.interpret.tables.labels import role_named
from kayak_mdo.formats.reading.record import Record
from kayak_mdo.formats.reading.skeleton import Section, Skeleton
from kayak_mdo.formats.reading.sources import Curve, Curves
from kayak_mdo.hull.family import station_fractions

MOST_LINES = 60
MOST_CHINE_LINES = 8
"""More lengthwise lines than this describe a round hull."""
KNUCKLE = 20.0
"""A lengthwise line that turns by this many degrees at the end of a straight run has a corner there."""


def curve_skeleton(source: Curves, record: Record) -> Skeleton:
    if not source.curves:
        raise record.error("the file holds no points.")
    if source.complete:
        record.axes = "z up"
        sections = [Section(curve.points[0, 0], curve.points[:, 1:]) for curve in source.curves]
        return Skeleton(sections, np.vstack([curve.points for curve in source.curves]), exact=True)
    if len(source.curves) == 1 and (name := source.curves[0].name):
        raise record.error(
            f"it has only one curve, '{excerpt(name)}'. A hull needs a keel and a sheer at least."
        )
    source = tidied(source, record) if source.drawn else source
    curves = _turned_upright(source, record)
    length = np.ptp(np.vstack([curve.points for curve in curves])[:, 0])
    across = [np.ptp(curve.points[:, 0]) < (FLAT if source.lines_plan else 0.1) * length for curve in curves]
    if len(curves) == 1:
        return _of_stations(curves, [], record)
    if sum(across) >= (2 if source.lines_plan or len(curves) - sum(across) < 2 else 4):
        stations, others = (
            [c for c, kept in zip(curves, across, strict=True) if kept == wanted] for wanted in (True, False)
        )
        return _of_stations(stations, others, record)
    if source.lines_plan:
        raise record.error("the file has no stations. Add some to the model and export it again.")
    skeleton = _of_lines([curve for curve, short in zip(curves, across, strict=True) if not short], record)
    skeleton.given = np.vstack([_folded(curve.points) for curve in curves])
    skeleton.lines = np.concatenate([_line_numbers(curve) for curve in curves])
    return skeleton


def _turned_upright(source: Curves, record: Record) -> list[Curve]:
    """The curves with x along the hull and z up."""
    up = record.options.up or source.up
    extents = np.ptp(np.vstack([curve.points for curve in source.curves]), axis=0)
    # A format that settles the bow has x along the hull.
    along = (
        0
        if source.bow and extents[0] and not (record.options.along or record.options.up)
        else long_axis(extents, record)
    )
    across, vertical = (axis for axis in range(3) if axis != along)
    # A keel rises at the ends, and never leaves the centre plane.
    keels = [np.ptp(curve.points, axis=0) for curve in source.curves if "keel" in curve.name.lower()]
    if up[0] == "xyz"[across] if up else any(keel[vertical] == 0 < keel[across] for keel in keels):
        across, vertical = vertical, across
    sign = -1 if up and up.endswith("-") else 1
    record.axes = f"{'xyz'[vertical]} {'up' if sign > 0 else 'down'}"
    return [
        curve._replace(points=curve.points[:, [along, across, vertical]] * [1, 1, sign])
        for curve in source.curves
    ]


def _folded(points: Array) -> Array:
    return np.column_stack([points[:, 0], abs(points[:, 1]), points[:, 2]])


def _line_numbers(curve: Curve) -> Array:
    return np.zeros(len(curve.points), dtype=int) if curve.lines is None else curve.lines


def _of_stations(stations: list[Curve], others: list[Curve], record: Record) -> Skeleton:
    """The other curves only show where the ends are."""
    points = np.vstack([curve.points for curve in stations])
    marked = np.concatenate([0 * _line_numbers(c) if c.corners is None else c.corners for c in stations]) > 0
    # The axes are settled, and the points have been turned to them.
    turned = Record(record.name, replace(record.options, up=None, along=None), warnings=record.warnings)
    lines = np.concatenate([_line_numbers(curve) for curve in stations])
    half = points[:, 1].min() >= 0
    skeleton = point_skeleton(
        points, lines, turned, marked=marked if marked.any() else None, half=half, up="z"
    )
    skeleton.outliers = np.vstack([skeleton.outliers, *(_folded(curve.points) for curve in others)])
    return skeleton


def _of_lines(curves: list[Curve], record: Record) -> Skeleton:
    """Sections across a keel, chines and a sheer. Straight edges join their ends, as a stem or a transom."""
    if len(curves) > MOST_LINES:
        raise record.error(f"there are more than {MOST_LINES} lengthwise curves, the limit.")
    record.ignore("centreline", "lengthwise curves are measured from the centreline")
    lines, deck = _from_the_keel_up(curves, record)
    if len(lines) < 2:
        raise record.error("a hull needs two or more lengthwise curves: a keel and a sheer at least.")
    length = np.ptp(np.vstack(lines)[:, 0])
    lines[0] = _through_stem_points(lines, length)
    own = np.unique(np.concatenate([line[:, 0] if len(line) < 20 else line[[0, -1], 0] for line in lines]))
    usual = own[0] + length * station_fractions()
    places = np.union1d(own, usual[abs(usual[:, None] - own).min(axis=1) > 2e-3 * length])
    places = places[np.diff(places, prepend=-np.inf) > 1e-6 * length]
    faired = [_faired(line, places) for line in lines]
    sections = []
    for index, x in enumerate(places):
        found = [faired[0][index]]
        has_keel = found[0][0] == 0
        for (lower, upper), above in zip(pairwise(lines), faired[1:], strict=True):
            for a, b in ((lower[0], upper[0]), (lower[-1], upper[-1])):
                if (a[0] - x) * (b[0] - x) < 0 and not (has_keel and a[1] == b[1] == 0):
                    found.append((a + (b - a) * (x - a[0]) / (b[0] - a[0]))[1:])
            found.append(above[index])
        points = np.array([point for point in found if np.isfinite(point).all()])
        if len(points):
            sections.append(Section(float(x), points, tuple(range(len(points)))))
    style = record.options.sections
    if style == "smooth" or (len(lines) > MOST_CHINE_LINES and not style):
        return Skeleton([Section(s.x, s.points) for s in sections], np.empty((0, 3)), deck=deck, transom=True)
    return Skeleton(sections, np.empty((0, 3)), exact=True, deck=deck)


def _from_the_keel_up(curves: list[Curve], record: Record) -> tuple[list[Array], list[Array]]:
    """The lines of the skin in order, and those of the deck. A line's mirror image is dropped."""
    lines: list[Array] = []
    deck: list[Array] = []
    has_sheer = any(role_named(curve.name) == "sheer" for curve in curves)
    for curve in curves:
        line = _forwards(curve, record)
        if not any(line.shape == other.shape and np.allclose(line, other) for other in (*lines, *deck)):
            (deck if has_sheer and role_named(curve.name) == "deck" else lines).append(line)
    if len(lines) < 2:
        return lines, deck
    middle = (min(line[0, 0] for line in lines) + max(line[-1, 0] for line in lines)) / 2
    section = np.array([[np.interp(middle, line[:, 0], line[:, axis]) for axis in (1, 2)] for line in lines])
    order = in_order(section).tolist()
    # What turns in and stays above the widest line is a deck, if it reaches the centreline.
    if len(order) > 2 and section[order[-1], 0] == 0:
        sheer = max(1, int(np.argmax(squared_up(section[order]) @ [1.0, 0.6])))
        order, deck = order[: sheer + 1], deck + [lines[index] for index in order[sheer + 1 :]]
    return [lines[index] for index in order], deck


def _forwards(curve: Curve, record: Record) -> Array:
    """The line with x rising. Where a stem is plumb or curls back, its lowest or outermost point stands."""
    line = _folded(curve.points)
    line = line if line[0, 0] < line[-1, 0] else line[::-1]
    line = line[np.argmin(line[:, 0]) : len(line) - np.argmax(line[::-1, 0])]
    if len(line) < 2 or (np.diff(line[:, 0]) < 0).any() or np.ptp(line[:, 0]) == 0:
        problem = "this curve is neither a station nor a line that runs along the hull."
        raise record.error(problem, int(_line_numbers(curve).min()))
    line = line[np.lexsort((line[:, 2], line[:, 0]))]
    return line[np.unique(line[:, 0], return_index=True)[1]]


def _through_stem_points(lines: list[Array], length: float) -> Array:
    """The keel, with the end of each line that meets the stem part way up it."""
    keel = lines[0]
    for end in (line[index] for line in lines[1:] for index in (0, -1)):
        within = keel[0, 0] < end[0] < keel[-1, 0] and abs(keel[:, 0] - end[0]).min() > 0.01 * length
        if within and end[1] == 0 and not keel[:, 1].any():
            keel = np.insert(keel, np.searchsorted(keel[:, 0], end[0]), end, axis=0)
    return keel


def _faired(line: Array, places: Array) -> Array:
    """The half-breadth and height of a line at these places; NaN beyond its ends."""
    bends = abs(turns(line[:, [0, 2]]))
    straight = np.pad(bends[1:-1] < 3, 1)
    level = np.diff(line[:, 2]) == 0
    after_straight = (
        np.roll(straight, 1) | np.roll(straight, -1) | np.pad(level, (1, 0)) | np.pad(level, (0, 1))
    )
    corners = np.flatnonzero((bends > KNUCKLE) & after_straight)
    result = np.full((len(places), 2), np.nan)
    for start, end in pairwise([0, *corners, len(line) - 1]):
        run, slack = line[start : end + 1], 2e-6 * np.ptp(places)
        inside = (run[0, 0] - slack <= places) & (places <= run[-1, 0] + slack)
        result[inside] = batten(run[:, 0], run[:, 1:])(places[inside])
    result[result[:, 0] < 1e-9 * np.ptp(places), 0] = 0.0
    return result
