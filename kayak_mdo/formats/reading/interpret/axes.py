"""Which way a mesh or a list of points lies, and where its centre plane is."""

from dataclasses import dataclass

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.formats.reading.record import Record

_ANGLES = np.linspace(0, 2 * np.pi, 24, endpoint=False)
_DIRECTIONS = np.array([np.cos(_ANGLES), np.sin(_ANGLES)])
SYMMETRIC = 0.03
"""The mean difference between the two sides of a whole hull, as a share of its size, is below this."""
TURN_OVER, CLEAR = 0.2, 0.25
"""How upside down a hull must look to be turned over, and how plain its way up must be to pass as certain.

A high deck and a bottom look much alike. Both figures were set by trial on decked shapes.
"""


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
    choices = []
    for across, vertical in (axes, axes[::-1]):
        if up and "xyz"[vertical] != up[0]:
            continue
        # Z is up in most programs, and Y in the rest.
        habit = 0.0 if vertical == max(axes) else 1.0
        centre = float(np.median((low + high)[body, across]) / 2)
        planes = [(slices[i][:, [across, vertical]] - [centre, 0]) / size[[across, vertical]] for i in body]
        misfit = np.mean([abs((p @ _DIRECTIONS).max(0) - (p * [-1, 1] @ _DIRECTIONS).max(0)) for p in planes])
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
                    flipped = _uprightness([frame.offsets(points) for points in slices], body) < 0
                    cost += 1.2 * (flipped and not side)
                choices.append((not good, cost, across, vertical, plane, side))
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
    frame = Frame(along, across, vertical, 1, centre, side)
    sections = [frame.offsets(points) for points in slices]
    upright = _uprightness(sections, body)
    sign = (-1 if up.endswith("-") else 1) if up else (-1 if upright < -TURN_OVER else 1)
    name = "xyz"[vertical] + ("-" if sign < 0 else "")
    if not up and abs(upright) < CLEAR and not _same_both_ways_up(sections):
        record.warn(
            f"the shape does not show which side is the deck, so {name} was taken to point up. "
            f"If the hull is then upside down, pass --up {name[0]}{'-' if sign > 0 else ''}."
        )
    elif not up and (sign < 0 or vertical != max(axes) or (side and vertical != 2)):
        record.warn(f"from the hull's shape, {name} was taken to point up. If not, pass --up.")
    elif up and sign * upright < -0.3:
        advice = f"pass --up {name[0]}{'-' if sign > 0 else ''}"
        if surface and sum(sign * _opening(sections[index]) < -0.3 for index in body) > 1:
            raise record.error(f"with {name} up, the hull is upside down and open underneath: {advice}.")
        record.warn(f"the hull looks upside down. If it is, {advice}.")
    record.axes = f"{'xyz'[vertical]} {'up' if sign > 0 else 'down'}, {'one side' if side else 'both sides'}"
    return Frame(along, across, vertical, sign, centre, side)


def _same_both_ways_up(slices: list[Array]) -> bool:
    """As a box or a tube is."""
    every = np.vstack(slices)
    middle, size = [0.0, (every[:, 1].min() + every[:, 1].max()) / 2], np.ptp(every, axis=0) + 1e-12
    shapes = [(points - middle) / size for points in slices]
    return all(
        abs((p @ _DIRECTIONS).max(0) - (p * [1, -1] @ _DIRECTIONS).max(0)).max() < 0.005 for p in shapes
    )


def _uprightness(slices: list[Array], body: Array) -> float:
    """Above zero if the hull looks the right way up."""
    height = max(np.ptp(points[:, 1]) for points in slices) or 1.0
    middles = np.array([(points[:, 1].min() + points[:, 1].max()) / 2 for points in slices])
    votes = []
    for index in body:
        out, z = abs(slices[index][:, 0]), (slices[index][:, 1] - middles[index]) / height
        widest = z[out >= 0.97 * out.max()]
        votes.append((widest.min() + widest.max()) / 2)
    # A cockpit opens only a few slices, yet it tells more than all the rest.
    openings = np.array([_opening(slices[index]) for index in body])
    opening = 1.4 * openings.mean() + 0.6 * openings.sum() / max(np.count_nonzero(openings), 1)
    rising_ends = (middles[[0, -1]].mean() - middles[len(middles) // 2]) / height
    return float(np.mean(votes) + opening + rising_ends)


def _opening(points: Array) -> float:
    """Up to a half if a slice is open above, and down to minus a half if it is open below."""
    out, z = abs(points[:, 0]), points[:, 1]
    centre = z[out <= 0.1 * out.max()]
    if not len(centre) or np.ptp(centre) >= 0.3 * np.ptp(z):
        return 0.0
    return float(((z.min() + z.max()) / 2 - centre.mean()) / np.ptp(z))
