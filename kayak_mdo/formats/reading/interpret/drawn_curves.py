"""Curves from a CAD drawing, which may be in pieces, off the centreline, and with y or z up."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from kayak_mdo.core.errors import InputError
from kayak_mdo.formats.reading.interpret.axes import find_frame, long_axis
from kayak_mdo.formats.reading.record import Record
from kayak_mdo.formats.reading.sources import Curve, Curves

FLAT = 1e-4
"""A curve is a station if it keeps within this share of the length."""
_LEAST_STATIONS = 3


def tidied(source: Curves, record: Record) -> Curves:
    """With lengthwise pieces joined. If there are stations, they settle the way up and the centre plane."""
    extents = np.ptp(np.vstack([curve.points for curve in source.curves]), axis=0)
    along = long_axis(extents, record)
    tolerance = FLAT * extents[along]
    stations, others = defaultdict(list), []
    for curve in source.curves:
        if np.ptp(curve.points[:, along]) < tolerance:
            stations[round(curve.points[0, along] / (10 * tolerance))].append(curve)
        else:
            others.append(curve)
    curves = [*(curve for own in stations.values() for curve in own), *_joined(others, tolerance)]
    slices = [np.vstack([curve.points for curve in stations[place]]) for place in sorted(stations)]
    # A straight line across the hull, as along a transom's edge, or up its stem, is no station.
    slices = [points for points in slices if np.sort(np.ptp(points, axis=0))[1] > tolerance]
    if len(slices) < _LEAST_STATIONS:
        return replace(source, curves=curves)
    trial = record.quiet()
    try:
        frame = find_frame(slices[:: len(slices) // 17 + 1], along, trial, source.up, surface=False)
    except InputError:
        return replace(source, curves=curves, lines_plan=True)
    record.warnings += trial.warnings
    centre, side = frame.centre * np.eye(3)[frame.across], np.ones(3)
    side[frame.across] = frame.side or 1
    up = "xyz"[frame.up] + ("-" if frame.up_sign < 0 else "")
    placed = [curve._replace(points=(curve.points - centre) * side) for curve in curves]
    return replace(source, curves=placed, up=up, lines_plan=True)


def _joined(curves: list[Curve], tolerance: float) -> list[Curve]:
    """Pieces of one name as one curve, where each carries on from the last without turning back."""
    joined: list[Curve] = []
    open_ends: dict[tuple[object, ...], list[int]] = defaultdict(list)
    runs = [np.ptp(curve.points, axis=0) for curve in curves]
    along = int(np.argmax(np.sum(runs, axis=0))) if curves else 0
    forwards = [
        c._replace(points=c.points[:: 1 if c.points[0, along] < c.points[-1, along] else -1]) for c in curves
    ]
    for curve in sorted(forwards, key=lambda curve: curve.points[0, along]):
        start, end = ((curve.name, *np.round(point / tolerance)) for point in curve.points[[0, -1]])
        if len(open_ends[start]) == 1:
            index = open_ends[start].pop()
            joined[index] = curve._replace(points=np.vstack([joined[index].points, curve.points[1:]]))
        else:
            index = len(joined)
            joined.append(curve)
        open_ends[end].append(index)
    return joined
