"""Whether a hull is the right way up.

Sections are points × (distance out, height), in order along the hull. `body` numbers the large ones. Those of
a `surface` are whole, where a list of points may leave out a flat bottom.
"""

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.formats.reading.record import Record

_ANGLES = np.linspace(0, 2 * np.pi, 24, endpoint=False)
DIRECTIONS = np.array([np.cos(_ANGLES), np.sin(_ANGLES)])
TURN_OVER, STRONG, CLEAR = 0.2, 0.45, 0.25
"""How upside down a hull must look to be turned over; the same where the file's own axes speak against that;
and how plain its way up must be to pass as certain.

A high deck and a bottom look much alike. The figures were set by trial on decked shapes.
"""
_WIDEST_ON_TOP = 0.3
"""A boat that is widest this far above its middle is upright, and a hollow under it parts two hulls."""
_FEW_POINTS = 9
"""A section of both sides with no more points than this has flat panels, and may have a flat bottom."""


def guess_way_up(
    sections: list[Array], body: Array, axis: str, expected: bool, surface: bool, record: Record
) -> int:
    """1 if the vertical axis points up, and −1 if down. `expected` says that it is the usual one."""
    upright = uprightness(sections, body, surface)
    # A flat bottom under a high deck looks like a flat deck over a V bottom. The file's axes decide.
    flat = np.mean([_has_flat_bottom(sections[index]) for index in body]) > 0.5
    against = (
        _is_open_below(sections, body, surface)
        or _is_hogged(sections)
        or _is_flatter_on_top(sections, body)
        or (flat and _lies_on_its_deck(sections, body))
    )
    doubt = STRONG if (flat or axis == record.usual_up) and not against else TURN_OVER
    sign = -1 if upright < -doubt else 1
    name, other = (f"{axis}-", axis) if sign < 0 else (axis, f"{axis}-")
    if sign * upright < CLEAR and not _same_both_ways_up(sections):
        record.warn(
            f"the shape does not show which side is the deck, so {name} was taken to point up. "
            f"If the hull is then upside down, pass --up {other}."
        )
    elif sign < 0 or not expected:
        record.warn(f"from the hull's shape, {name} was taken to point up. If not, pass --up.")
    return sign


def check_way_up(sections: list[Array], body: Array, up: str, surface: bool, record: Record) -> None:
    """Speak against the way up that was given only on strong evidence. The sections are turned to it."""
    upright, advice = uprightness(sections, body, surface), f"pass --up {up[0]}{'' if up[1:] else '-'}"
    if upright < -TURN_OVER and _is_open_below(sections, body, surface):
        raise record.error(
            f"with {up} up, the hull is upside down and open underneath: {advice}. "
            "If it is the right way up, these are two hulls, which cannot be represented."
        )
    if upright < -STRONG:
        record.warn(f"the hull looks upside down. If it is, {advice}.")


def _is_open_below(sections: list[Array], body: Array, surface: bool) -> bool:
    hollows = sum(_opening(sections[index]) < -0.3 for index in body)
    return surface and hollows > 1 and _widest(sections, body) < _WIDEST_ON_TOP


def _is_hogged(sections: list[Array]) -> bool:
    """Whether the underside droops at both ends, as a sheer does upside down and a keel never does."""
    lowest = np.array([points[:, 1].min() for points in sections])
    height = max(np.ptp(points[:, 1]) for points in sections)
    return bool(lowest[[0, -1]].max() < np.median(lowest) - 0.03 * height)


def _has_flat_bottom(points: Array) -> bool:
    out, z = abs(points[:, 0]), points[:, 1]
    return bool(out[z <= z.min() + 0.03 * np.ptp(z)].max() > 0.5 * out.max())


def _is_flatter_on_top(sections: list[Array], body: Array) -> bool:
    """Whether the highest tenth is broader than the lowest, or than a ridged or a crowned deck would be."""
    breadths = np.zeros(3)
    for index in body:
        out, z = abs(sections[index][:, 0]), sections[index][:, 1]
        tenth = 0.1 * np.ptp(z)
        breadths += out[z <= z.min() + tenth].max(), out[z >= z.max() - tenth].max(), out.max()
    bottom, top, whole = breadths
    return bool(top > min(bottom, 0.6 * whole))


def _lies_on_its_deck(sections: list[Array], body: Array) -> bool:
    """Whether a flat underside is wider than all above it, and has no rocker."""
    height = max(np.ptp(points[:, 1]) for points in sections)
    lowest = np.array([points[:, 1].min() for points in sections])
    narrowing = []
    for index in body:
        out, z = abs(sections[index][:, 0]), sections[index][:, 1] - lowest[index]
        narrowing.append(out[z > 0.2 * z.max()].max(initial=0.0) < 0.99 * out.max())
    return bool(
        np.mean(narrowing) > 0.5 and lowest[[0, -1]].mean() - lowest[len(lowest) // 2] < 0.02 * height
    )


def _same_both_ways_up(slices: list[Array]) -> bool:
    """As a box or a tube is."""
    every = np.vstack(slices)
    middle, size = [0.0, (every[:, 1].min() + every[:, 1].max()) / 2], np.ptp(every, axis=0) + 1e-12
    shapes = [(points - middle) / size for points in slices]
    return all(abs((p @ DIRECTIONS).max(0) - (p * [1, -1] @ DIRECTIONS).max(0)).max() < 0.005 for p in shapes)


def uprightness(slices: list[Array], body: Array, surface: bool) -> float:
    """Above zero if the hull looks the right way up."""
    height = max(np.ptp(points[:, 1]) for points in slices) or 1.0
    middles = np.array([(points[:, 1].min() + points[:, 1].max()) / 2 for points in slices])
    widest = _widest(slices, body)
    rising_ends = (middles[[0, -1]].mean() - middles[len(middles) // 2]) / height
    openings = np.array([_opening(slices[index]) for index in body])
    # A list of points need have none on a flat bottom, which then looks like an opening under the deck.
    panelled = np.median([len(slices[index]) for index in body]) <= _FEW_POINTS
    may_be_flat = not surface and (widest > 0.1 or rising_ends > (-0.02 if panelled else 0.02))
    if may_be_flat or widest > _WIDEST_ON_TOP:
        openings = np.maximum(openings, 0.0)
    # A cockpit opens only a few slices, yet it tells more than all the rest.
    opening = 1.4 * openings.mean() + 0.6 * openings.sum() / max(np.count_nonzero(openings), 1)
    return float(widest + opening + rising_ends)


def _widest(slices: list[Array], body: Array) -> float:
    """How far above its middle the hull is widest, as a share of its height: from −0.5 to 0.5."""
    height, places = max(np.ptp(points[:, 1]) for points in slices) or 1.0, []
    for index in body:
        out, z = abs(slices[index][:, 0]), slices[index][:, 1]
        broad = z[out >= 0.97 * out.max()]
        places.append((broad.min() + broad.max() - z.min() - z.max()) / 2 / height)
    return float(np.mean(places))


def _opening(points: Array) -> float:
    """Up to a half if a slice is open above, and down to minus a half if it is open below."""
    out, z = abs(points[:, 0]), points[:, 1]
    centre = z[out <= 0.1 * out.max()]
    if not len(centre) or np.ptp(centre) >= 0.3 * np.ptp(z):
        return 0.0
    return float(((z.min() + z.max()) / 2 - centre.mean()) / np.ptp(z))
