"""Sections from half-breadths on waterlines, with whatever else a table gives of each station."""

from dataclasses import dataclass, field

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.formats.reading.curves import around_section, bottom_exponent, squared_up
from kayak_mdo.formats.reading.record import Record
from kayak_mdo.formats.reading.skeleton import Section, Skeleton


@dataclass
class Offsets:
    """Each array runs over the stations, with NaN where the table has nothing.

    `breadths` is stations × `levels`. A line is stations × (half-breadth, height). `others` are lines that
    only lie on the skin, such as buttocks; `chines` are corners. `deck` lines lie inside the sheer.
    """

    x: Array
    levels: Array
    breadths: Array
    keel: Array | None = None
    sheer: Array | None = None
    chines: list[Array] = field(default_factory=list)
    others: list[Array] = field(default_factory=list)
    deck: list[Array] = field(default_factory=list)

    def along(self, line: Array) -> Array:
        """The (x, half-breadth, height) points of a line, where it has them."""
        return np.column_stack([self.x, line])[np.isfinite(line).all(axis=1)]

    def given(self) -> Array:
        """Every point that the table fixes. A zero on a waterline fixes none: it may mean "no hull"."""
        wet = np.where(self.breadths > 0, self.breadths, np.nan).T
        lines = [np.column_stack([y, 0 * self.x + z]) for y, z in zip(wet, self.levels, strict=True)]
        lines += [*self.chines, *self.others, *self.deck]
        if self.keel is not None:
            lines.append(np.column_stack([np.nan_to_num(self.keel[:, 0]), self.keel[:, 1]]))
        if self.sheer is not None:
            lines.append(self.sheer)
        return np.vstack([np.empty((0, 3)), *map(self.along, lines)])


def offset_skeleton(table: Offsets, record: Record, joined: str | None = "fair") -> Skeleton:
    order = np.argsort(table.levels)
    levels, breadths = table.levels[order], table.breadths[:, order]
    nothing = np.full((len(table.x), 2), np.nan)
    keel, sheer = (nothing.copy() if line is None else line.copy() for line in (table.keel, table.sheer))
    for line in (keel, sheer):
        line[:, 1] = _filled(table.x, line[:, 1])
    if table.keel is None and len(levels) and not (table.chines and len(levels) < 3):
        keel[:, 1] = _estimated_keel(table.x, levels, breadths, record)
    elif len(levels):
        missing = np.isnan(keel[:, 1])
        keel[missing, 1] = _estimated_keel(table.x, levels, breadths, None)[missing]
    if np.isnan(sheer[:, 1]).all() and len(levels):
        tops = {int(np.flatnonzero(row > 0)[-1]) for row in breadths if (row > 0).any()}
        if len(tops) > 1:
            record.warn(
                "there are no sheer heights, so each section ends at its highest waterline with an offset."
            )
    sections = []
    for index, x in enumerate(table.x):
        marked = [line[index] for line in table.chines if np.isfinite(line[index, 1])]
        plain = [line[index] for line in table.others if np.isfinite(line[index]).all()]
        wet = np.column_stack([breadths[index], levels])[np.isfinite(breadths[index])]
        sections.append(_section(x, keel[index], sheer[index], marked, np.vstack([wet, *plain]), levels))
    if not (given := table.given())[:, 1].any():
        raise record.error("every half-breadth is zero or missing.")
    return Skeleton(sections, given, joined=joined, deck=[table.along(line) for line in table.deck])


def _filled(x: Array, values: Array) -> Array:
    """The values with gaps between stations bridged; gaps at the ends stay."""
    order = np.argsort(x)
    known = order[np.isfinite(values[order])]
    return np.interp(x, x[known], values[known], left=np.nan, right=np.nan) if len(known) else values


def _section(
    x: float, keel: Array, sheer: Array, chines: list[Array], plain: Array, levels: Array
) -> Section:
    """One station. Where two points all but meet, a named line outranks a waterline, and that a buttock."""
    everything = np.vstack([plain, *chines, keel, sheer])
    if not (everything[:, 0] > 0).any():
        heights = everything[np.isfinite(everything[:, 1]), 1]
        if not len(heights):
            return Section(x, np.empty((0, 2)))
        low = keel[1] if np.isfinite(keel[1]) else heights.min()
        high = sheer[1] if np.isfinite(sheer[1]) else heights.max()
        heights = np.clip([low, *sorted(chine[1] for chine in chines), high], min(low, high), high)
        return Section(x, np.column_stack([0 * heights, heights]), tuple(range(1, len(chines) + 1)))
    chines = [chine for chine in chines if np.isfinite(chine[0])]
    broad = np.vstack([plain[plain[:, 0] > 0], *chines])
    # Zeros stand for "no hull", unless they lie between the keel and the first offset, on a skeg.
    fin = plain[
        (plain[:, 0] == 0) & (plain[:, 1] > keel[1]) & (plain[:, 1] < broad[:, 1].min(initial=np.inf))
    ]
    plain = np.vstack([plain[plain[:, 0] > 0], fin[np.argsort(fin[:, 1])[-1:]]])
    plain = plain[~(plain[:, 1] > sheer[1])]
    families = ~np.isin(plain[:, 1], levels)
    if np.isfinite(sheer[1]) and np.isnan(sheer[0]) and len(broad):
        sheer = np.array(
            [_carried_up(broad[broad[:, 1] <= max(sheer[1], broad[:, 1].min())], sheer[1]), sheer[1]]
        )
    first = [[0.0, keel[1]]] if np.isfinite(keel[1]) else []
    corners = ([keel] if first and keel[0] > 0 else []) + chines
    last = [sheer] if np.isfinite(sheer).all() else []
    points = np.vstack([np.empty((0, 2)), *first, *last, *corners, plain])
    if not len(points):
        return Section(x, points)
    named, shape = len(points) - len(plain), squared_up(points)
    keep = list(range(named))
    for family in np.unique(families):
        members = named + np.flatnonzero(families == family)
        gaps = np.linalg.norm(shape[members, None] - shape[keep], axis=2).min(axis=1, initial=1.0)
        keep += members[gaps > 0.025].tolist()
    order = [keep[i] for i in around_section(points[keep])]
    order = [0] * len(first) + [i for i in order if i >= len(first) + len(last)] + [len(first)] * len(last)
    marks = tuple(place for place, i in enumerate(order) if named - len(corners) <= i < named)
    return Section(x, points[order], marks)


def _carried_up(points: Array, height: float) -> float:
    """The half-breadth at the sheer, from the slope between the two highest offsets."""
    (y0, z0), (y1, z1) = points[np.argsort(points[:, 1])[[-min(2, len(points)), -1]]]
    return float(max(y1 + (y1 - y0) * min((height - z1) / (z1 - z0), 1.5), 0.0) if z1 > z0 else y1)


def _estimated_keel(x: Array, levels: Array, breadths: Array, record: Record | None) -> Array:
    """Keel heights from waterlines: the keel lies between the last empty one and the first with breadth.

    The deepest sections, whose keel is on the lower bound, show how the bottom curves. Each other keel is put
    where its section curves in the same way.
    """
    keel, bounds = np.full(len(x), np.nan), {}
    # Waterlines that start one step above a baseline leave the keel between the two.
    floor = 0.0 if len(levels) > 1 and 0 < levels[0] <= 1.5 * (levels[1] - levels[0]) else levels[0]
    for index, row in enumerate(breadths):
        wet = np.flatnonzero(row > 0)[:3]
        if len(wet):
            keel[index] = levels[wet[0] - 1] if wet[0] else floor
            if keel[index] < levels[wet[0]]:
                bounds[index] = wet

    def exponent(index: int, height: Array) -> Array:
        return bottom_exponent(levels[bounds[index]] - height[..., None], breadths[index, bounds[index]])[0]

    fitted = {index: exponent(index, keel[index]) for index, wet in bounds.items() if len(wet) > 1}
    deepest = [q for index, q in fitted.items() if keel[index] == np.nanmin(keel)]
    usual = float(np.clip(min(deepest, default=1.0), 0.1, 1.25))
    low = keel.copy()
    for index, wet in bounds.items():
        trials = low[index] + (levels[wet[0]] - low[index]) * np.linspace(0, 0.97, 25)
        if index not in fitted:
            keel[index] = trials[12]
        elif fitted[index] > usual + 0.01:
            found = np.minimum.accumulate(exponent(index, trials))
            keel[index] = np.interp(-usual, -found, trials)
    # A stem of zeros reaches no lower than the keel beside it, carried on.
    order = np.argsort(x)
    body = np.flatnonzero(np.isfinite(keel[order]))
    for way, end in ((1, body[-1:]), (-1, body[:1])):
        if len(body) > 1 and 0 <= end[0] + way < len(x):
            stem, last, before = order[end[0] + way * np.array([1, 0, -1])]
            if (breadths[stem] == 0).all():
                keel[stem] = low[stem] = min(
                    keel[last] + 2 * np.fmax(keel[last] - keel[before], 0), levels[-1]
                )
    if record and len(levels) > 1:
        if np.nanmax(keel - low, initial=0.0) > 0.1 * np.diff(levels).min() or floor != levels[0]:
            record.warn(
                "there are no keel heights, so they were estimated from the waterlines. "
                "On a coarse grid that can put wave resistance off by several percent, and far more at low "
                "speed. Add a 'keel' line, or a point on each station's keel."
            )
        elif levels[0] != 0 and (breadths[:, 0] > 0).any():
            record.warn("there are no keel heights, so the bottom was made flat at the lowest waterline.")
    return keel


def check_fairness(x: Array, values: Array, lines: list[int], size: float, what: str, record: Record) -> None:
    """Warn of an offset that stands out of its line, as a slip of the pen does."""
    order = np.array([index for index in np.argsort(x) if np.isfinite(values[index])], dtype=int)
    if len(order) < 5:
        return
    x, y = x[order], values[order]
    slopes = np.diff(y) / np.diff(x)
    bulge = np.diff(slopes) / (1 / np.diff(x)[:-1] + 1 / np.diff(x)[1:])
    before, after = np.append(0, bulge[:-1]), np.append(bulge[1:], 0)
    opposed = (
        (bulge * before <= 0)
        & (bulge * after <= 0)
        & (np.maximum(abs(before), abs(after)) > 0.15 * abs(bulge))
    )
    spike = (abs(bulge) > 0.15 * size) & opposed & (slopes[:-1] * slopes[1:] < 0)
    if spike.any():
        worst = order[1 + np.argmax(abs(bulge) * spike)]
        record.warn(
            f"{what} number {worst + 1} stands far out of line with its neighbours. Check it.", lines[worst]
        )
