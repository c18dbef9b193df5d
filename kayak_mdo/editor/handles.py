"""Points of the lines that a person can drag, for any source of a hull.

Each of the hull's variables gets a handle where it moves the sheer, the keel, a chine, the plan or the widest
section most. Dragging the handle solves for the value that brings it to the pointer.
"""

from collections import ChainMap
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from openmdao.api import AnalysisError
from scipy.optimize import brentq

from kayak_mdo.core.component import Component
from kayak_mdo.core.dual import Array
from kayak_mdo.editor.controls import Control
from kayak_mdo.hull.components import hull_in
from kayak_mdo.hull.surface import Hull
from kayak_mdo.hull.variables import BEAM, DEPTH, LENGTH, SEAT_POSITION

PROFILE, PLAN, BODY = range(3)
"""The views, in the order of the lines plan."""
_NUDGE = 1e-3
"""The share of a slider's span by which a variable is moved to see what it does."""
_SAMPLES = 19
_LEAST_TRAVEL = 0.004
"""A handle that moves less than this over its slider's whole span, in metres, is too stiff to drag."""
_APART = {PROFILE: 0.04, PLAN: 0.04, BODY: 0.09}
"""The least distance between handles, as a share of the view's width."""


@dataclass(frozen=True)
class Curve:
    """A line of one view. `column` is that of `Hull.closed`; None is the plan's outline, or the section."""

    view: int
    column: int | None

    def points(self, hull: Hull) -> Array:
        """`hull` is closed by its deck."""
        if self.view == BODY:
            widths = hull.y.max(axis=1)
            widest = np.flatnonzero(widths >= widths.max() - 1e-9)
            station = widest[len(widest) // 2]
            return np.column_stack([hull.y[station], hull.z[station]])
        if self.column is None:
            return np.column_stack([hull.x, hull.y.max(axis=1)])
        return np.column_stack([hull.x, (hull.z if self.view == PROFILE else hull.y)[:, self.column]])


@dataclass(frozen=True, eq=False)
class Handle:
    """Point `index` of a curve, which a control moves in the direction `along`."""

    control: Control
    curve: Curve
    index: int
    along: Array

    def place(self, closed: Hull) -> Array:
        points = self.curve.points(closed)
        return points[min(self.index, len(points) - 1)]  # A deck that has gone flat has fewer points.


def find_handles(source: Any, values: Mapping[str, Any], controls: Mapping[str, Control]) -> list[Handle]:
    """The handles of a model's hull source. One that is not a `Component` of ours has none."""
    if not isinstance(source, Component) or not hasattr(source, "grid"):
        return []
    shell = _hull(source, values)
    hull = shell.closed()
    curves = {curve: curve.points(hull) for curve in _curves(shell)}
    shaping = {variable.name for variable in source.inputs} - {SEAT_POSITION.name}
    handles: list[Handle] = []
    if LENGTH.name in controls:
        handles.append(Handle(controls[LENGTH.name], Curve(PLAN, None), len(hull.x) - 1, np.array([1.0, 0])))
    for control in controls.values():
        name = control.variable.name
        if name not in shaping or name == LENGTH.name or control.variable.integer:
            continue
        if (nudged := _nudged(source, values, control)) is None:
            continue
        choices = [
            _best_point(control, curve, points, nudged, handles, shell) for curve, points in curves.items()
        ]
        choices.sort(key=lambda choice: -choice[0])
        in_body = [choice for choice in choices if choice[1].curve.view == BODY]
        lengthwise = [choice for choice in choices if choice[1].curve.view != BODY]
        if name == BEAM.name:
            chosen = [lengthwise[0], in_body[0]]
        elif name == DEPTH.name:
            chosen = [lengthwise[0]]
        else:
            # The section is drawn at a larger scale, so a smaller travel there is as easy to see.
            chosen = [in_body[0] if in_body[0][0] > 0.4 * lengthwise[0][0] else lengthwise[0]]
        handles += [handle for travel, handle in chosen if travel > _LEAST_TRAVEL]
    return handles


def dragged_value(
    handle: Handle, target: Array, source: Any, values: Mapping[str, Any], ends: tuple[float, float]
) -> float:
    """The value, within `ends`, that brings the handle level with the target, by bisection."""
    control = handle.control

    def miss(value: float) -> float:
        try:
            return float(
                (handle.place(_closed(source, _with(values, control, value))) - target) @ handle.along
            )
        except AnalysisError:
            return np.nan

    near = control.pick(values[control.variable.name])
    short = miss(near) < 0
    # `along` is the way that the handle goes as the value rises.
    far = max(ends[1], near) if short else min(ends[0], near)
    for _ in range(11):
        middle = (near + far) / 2
        missed = miss(middle)
        near, far = (middle, far) if (missed < 0 if short else missed > 0) else (near, middle)
    return near


def placed_value(
    handle: Handle, axis: int, target: float, source: Any, values: Mapping[str, Any]
) -> tuple[float | None, tuple[float, float]]:
    """The nearest value that puts one coordinate of the handle on the target, and how far that can go.

    The value may lie a slider's span beyond either end of its slider. It is None if there is none.
    """
    control, now = handle.control, handle.control.pick(values[handle.control.variable.name])

    def coordinate(value: float) -> float:
        try:
            return float(handle.place(_closed(source, _with(values, control, value)))[axis])
        except AnalysisError:
            return np.nan

    low, high = control.ends
    least, most = np.clip([2 * low - high, 2 * high - low], *control.variable.valid)
    tried = np.union1d(np.linspace(least, most, _SAMPLES), [now])
    found = np.array([coordinate(value) for value in tried])
    reach = float(np.nanmin(found)), float(np.nanmax(found))
    crossings = np.flatnonzero((found[:-1] - target) * (found[1:] - target) <= 0)
    if not crossings.size:
        return None, reach
    first = min(crossings, key=lambda index: np.abs(tried[index : index + 2] - now).min())
    return float(
        brentq(lambda value: coordinate(value) - target, *tried[first : first + 2], xtol=1e-9)
    ), reach


def _with(values: Mapping[str, Any], control: Control, value: float) -> Mapping[str, Any]:
    name = control.variable.name
    changed: Any = value
    if control.entry is not None:
        changed = np.array(values[name], dtype=float)
        changed.flat[control.entry] = value
    return {**values, name: changed}


def _closed(source: Any, values: Mapping[str, Any]) -> Hull:
    return _hull(source, values).closed()


def _hull(source: Any, values: Mapping[str, Any]) -> Hull:
    """The hull from the source alone: the rest of the model is not run."""
    outputs = source.evaluate(*(values[variable.name] for variable in source.inputs))
    surface = {variable.name: value for variable, value in zip(source.outputs, outputs, strict=True)}
    return hull_in(ChainMap(surface, dict(values)), source.grid)


def _nudged(source: Any, values: Mapping[str, Any], control: Control) -> tuple[Hull, float] | None:
    """The hull after a small step towards the slider's middle, and that step as a share of its span."""
    (low, high), value = control.ends, control.pick(values[control.variable.name])
    share = _NUDGE if value < (low + high) / 2 else -_NUDGE
    try:
        return _closed(source, _with(values, control, value + share * (high - low))), share
    except AnalysisError:
        return None


def _curves(hull: Hull) -> Iterator[Curve]:
    sheer = hull.y.shape[1] - 1
    yield from (Curve(PROFILE, 0), Curve(PROFILE, sheer), Curve(PROFILE, -1), Curve(PLAN, None))
    yield Curve(BODY, None)
    for column in hull.chines():
        yield from (Curve(PROFILE, int(column)), Curve(PLAN, int(column)))


def _best_point(
    control: Control, curve: Curve, points: Array, nudged: tuple[Hull, float], taken: list[Handle], hull: Hull
) -> tuple[float, Handle]:
    """The free point of a curve that the control moves furthest across it, and how far over its span."""
    moves = (curve.points(nudged[0]) - points) / nudged[1]
    if curve.view == BODY:
        tangents = np.gradient(points, axis=0)
        across = tangents[:, ::-1] * [1, -1] / np.maximum(np.hypot(*tangents.T), 1e-12)[:, None]
        width, ease = hull.beam, 1.0 * (np.arange(len(points)) < hull.y.shape[1])  # Its deck is not drawn.
    else:
        # Of equal moves, the one nearest midships wins. The very ends are too crowded to take a handle.
        across, width, off_centre = np.tile([0.0, 1.0], (len(points), 1)), hull.length, hull.stations - 0.5
        ease = (1 - 0.2 * np.abs(off_centre)) * (np.abs(off_centre) < 0.485)
        if curve.column == -1 and hull.cockpit:
            ease *= (hull.stations < hull.cockpit.aft) | (hull.stations > hull.cockpit.forward)
        if curve == Curve(PROFILE, hull.y.shape[1] - 1):
            ease *= 2  # What raises the sheer stretches a stem too, but belongs on the sheer.
    closed = hull.closed()
    travel = (moves * across).sum(axis=1)
    for other in (handle for handle in taken if handle.curve.view == curve.view):
        ease = ease * (np.hypot(*(points - other.place(closed)).T) > _APART[curve.view] * width)
    index = int(np.argmax(np.abs(travel) * ease))
    handle = Handle(control, curve, index, across[index] * np.sign(travel[index]))
    return float(abs(travel[index]) * ease[index]), handle
