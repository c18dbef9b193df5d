"""Which way a mesh or a list of points lies, and where its centre plane is."""

from dataclasses import dataclass

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.formats.reading.interpret.way_up import DIRECTIONS, check_way_up, guess_way_up, uprightness
from kayak_mdo.formats.reading.record import Record

SYMMETRIC = 0.03
"""The mean difference between the two sides of a whole hull, as a share of its size, is below this."""


@dataclass(frozen=True)
class Frame:
    """The file's axes by number. `side` is 0 for a whole hull, else the sign of the half that is there."""

    along: int
    across: int
    up: int
    up_sign: int
    centre: float
    side: int

    def offsets(self, points: Array) -> Array:
        """Points as distance out from the centre plane, and height."""
        out = (points[..., self.across].astype(float) - self.centre) * (self.side or 1)
        return np.moveaxis(np.array([out, points[..., self.up].astype(float) * self.up_sign]), 0, -1)


def long_axis(extents: Array, record: Record) -> int:
    if record.options.along:
        along = "xyz".index(record.options.along)
    else:
        along = max(
            (a for a in range(3) if "xyz"[a] != (record.options.up or " ")[0]), key=lambda a: extents[a]
        )
    if extents.min() <= 1e-6 * extents.max():
        raise record.error(
            f"every point has the same {'xyz'[int(np.argmin(extents))]}, so this is not a hull."
        )
    record.along = "xyz"[along]
    return along


def find_frame(slices: list[Array], along: int, record: Record, up: str | None, surface: bool) -> Frame:
    """The frame, from the points (x, y, z) of some slices across the hull, in order along it.

    A whole hull mirrors about its centre plane. A half lies against that plane, and narrows to it at an end.
    The top is the side that is wider, or open, and towards which the ends rise. `up` is what the file says.
    Slices of a `surface` are whole, where those of a list of points may leave out a flat bottom.
    """
    options = record.options
    up = options.up or up
    axes = [axis for axis in range(3) if axis != along]
    low, high = (np.array([pick(points, axis=0) for points in slices]) for pick in (np.min, np.max))
    size = np.maximum(high.max(axis=0) - low.min(axis=0), 1e-12)
    body = np.flatnonzero(
        (high - low)[:, axes].prod(axis=1) >= 0.3 * (high - low)[:, axes].prod(axis=1).max()
    )
    # Z is up in most programs, and Y in the rest.
    usual = "xyz".index(record.usual_up) if "xyz"[along] != record.usual_up else max(axes)
    choices = []
    for across, vertical in (axes, axes[::-1]):
        if up and "xyz"[vertical] != up[0]:
            continue
        habit = 0.0 if vertical == usual else 1.0
        centre = float(np.median((low + high)[body, across]) / 2)
        planes = [(slices[i][:, [across, vertical]] - [centre, 0]) / size[[across, vertical]] for i in body]
        misfit = np.mean([abs((p @ DIRECTIONS).max(0) - (p * [-1, 1] @ DIRECTIONS).max(0)) for p in planes])
        taper = 0.6 * (high - low)[[0, -1], across].min() / size[across]
        fits = {"middle": (misfit / 0.012 + taper + 0.05 * habit, misfit < SYMMETRIC, centre, 0)}
        for name, edge, side in (("low", low[:, across], 1), ("high", high[:, across], -1)):
            plane = float(side * np.min(side * edge))
            wander = np.mean(abs(edge - plane)) / size[across]
            at_zero = abs(plane) < 1e-3 * size[across]
            cost = 1 + min(20 * wander, 1 if at_zero else 9) + taper + 0.2 * habit + 0.1 * (not at_zero)
            # Points of a flat bottom may start at the chine, clear of the centre plane.
            if side * plane > 0 and not surface and wander > 0.02 and side * plane < 2 * size[across]:
                cost, plane, wander = 1.6 + taper + habit, 0.0, 0.0
            fits[name] = (cost, wander < 0.04 or (at_zero and not surface), plane, side)
        for name, (cost, good, plane, side) in fits.items():
            if options.centreline in (None, name):
                # Half of a tube on its side is a whole, open hull upside down; that is the less likely.
                if habit and not up:
                    frame = Frame(along, across, vertical, 1, plane, side)
                    flipped = uprightness([frame.offsets(points) for points in slices], body, surface) < 0
                    cost += 1.2 * (flipped and not side)
                # Where nothing fits, the file's own axes stand.
                choices.append((0 if good else 1 + habit, cost, across, vertical, plane, side))
    if not choices:
        raise record.error(
            f"the hull's length lies along {'xyz'[along]}, which cannot also be up. Pass --along."
        )
    poor, _, across, vertical, centre, side = min(choices)
    if poor and not options.centreline:
        raise record.error(
            "no centre plane was found: this is not a symmetric hull, or half of one, square to its axes. "
            "Turn it upright and remove other parts, such as an outrigger's float; or pass --up and "
            "--centreline."
        )
    sections = [Frame(along, across, vertical, 1, centre, side).offsets(points) for points in slices]
    if up:
        sign = -1 if up.endswith("-") else 1
        check_way_up([points * [1, sign] for points in sections], body, up, surface, record)
    else:
        expected = vertical == usual and (not side or "xyz"[vertical] == record.usual_up)
        sign = guess_way_up(sections, body, "xyz"[vertical], expected, surface, record)
    record.axes = f"{'xyz'[vertical]} {'up' if sign > 0 else 'down'}, {'one side' if side else 'both sides'}"
    return Frame(along, across, vertical, sign, centre, side)
