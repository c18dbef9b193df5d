"""The ends of a hull whose file stops short of them."""

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.formats.reading.curves import squared_up
from kayak_mdo.formats.reading.loft.bow import find_bow
from kayak_mdo.formats.reading.record import Record
from kayak_mdo.formats.reading.skeleton import Section, Skeleton

STEM = 0.06
"""An end narrower than this share of the beam is a stem with a flat face."""
NARROW = 0.45
"""Two blunt ends narrower than this share of the beam are frames, with stems beyond them."""
WIDE = 0.8
"""An end wider than this share of the beam is too wide for the last frame before a stem."""
MOST_OVERHANG = 0.33
"""No stem lies further beyond the last frame than this share of the length."""
_SAME_PLACE = 1e-3
"""Points closer than this share of the length are at one station, or on the centreline."""
_SHORT_OF_LENGTH, _SURELY_SHORT = 1.005, 1.02
"""A stated length over the stations' span. Under the first is rounding; over the second, ends are missing."""
_LEAST_REACH, _MOST_REACH = 0.25, 2.5
"""A stem is believed between these multiples of the distance at which the sides would meet."""
_WHERE = "pass --overall-length, or --bow-overhang and --stern-overhang"


def with_ends(skeleton: Skeleton, record: Record) -> list[Section]:
    """The sections in order, from one end of the hull to the other."""
    sections = sorted(skeleton.sections, key=lambda section: section.x)
    broad = [index for index, section in enumerate(sections) if section.breadth > 0]
    if not broad:
        raise record.error("every half-breadth is zero or missing.")
    if gap := next((s for s in sections[broad[0] : broad[-1]] if s.breadth == 0), None):
        record.warn(f"a station with no breadth, at {gap.x:.4g}, lies between others and was left out.")
    first, last = sections[: broad[0]], sections[broad[-1] + 1 :]
    sections = [*first[-1:], *(sections[index] for index in broad), *last[:1]]
    if len(sections) < 2:
        raise record.error("a hull needs two or more stations, and this has one.")
    if (np.diff([section.x for section in sections]) < 1e-7 * (sections[-1].x - sections[0].x)).any():
        raise record.error("two stations are at the same place, or one is very far from the rest.")
    options, outliers = record.options, skeleton.outliers
    if options.ends == "mirrored":
        middle = max(sections[0], sections[-1], key=lambda section: section.breadth)
        other = [Section(2 * middle.x - s.x, s.points, s.corners) for s in sections if s is not middle]
        sections = sorted(sections + other, key=lambda section: section.x)
    if skeleton.exact:
        unused = "overall_length bow_overhang stern_overhang"
        if options.ends != "mirrored":
            unused += " ends"
        record.ignore(unused, "this file has its own ends")
        return sections
    for _ in ("one end", "the other"):
        sections = _mirrored(_to_outliers(_stem_filled(sections), outliers))
        outliers = outliers * [-1, 1, 1]
    _check_last_station(sections, record)
    if _has_stray_station(sections):
        record.warn("nearly all the length lies between two of the stations. Check the stations' places.")
    overhangs = _overhangs(sections, skeleton, record)
    for overhang in overhangs[::-1]:
        if overhang > 0:
            sections = [*sections, _stem(sections[-1].x + overhang, sections)]
        sections = _mirrored(sections)
    if not (options.ends or skeleton.transom or 0 in (options.bow_overhang, options.stern_overhang)):
        _warn_of_transoms(sections, record)
    return sections


def _has_stray_station(sections: list[Section]) -> bool:
    """Whether one gap is nearly the whole length and dwarfs the usual one, as a mistyped place makes it."""
    gaps = np.diff([section.x for section in sections])
    return bool(len(gaps) > 2 and gaps.max() > 0.9 * gaps.sum() and np.median(gaps) < 0.005 * gaps.max())


def _is_keel_point(end: Array, inner: Array) -> bool:
    """Whether an end is one point on the centreline, in the lowest fifth of the section next to it."""
    if len(end) != 1 or end[0, 0] or not len(inner):
        return False
    return bool(end[0, 1] < inner[:, 1].min() + 0.2 * np.ptp(inner[:, 1]))


def _mirrored(sections: list[Section]) -> list[Section]:
    return [Section(-section.x, section.points, section.corners) for section in reversed(sections)]


def _stem(x: float, inner: list[Section]) -> Section:
    """A stem at `x`, with the keel, chines and sheer carried on from the last two of these sections."""
    last, before = inner[-1], inner[max(-2, -len(inner))]
    chined = len(last.corners) == len(before.corners)
    old, new = (
        np.array([s.points[:, 1].min(), *s.points[list(s.corners * chined), 1], s.points[:, 1].max()])
        for s in (before, last)
    )
    # Each line goes on rising as it did, but for no more than one and a half gaps between stations.
    heights = new + np.maximum(new - old, 0) * min((x - last.x) / (last.x - before.x or 1.0), 1.5)
    heights = np.maximum.accumulate(np.minimum(heights, heights[-1]))
    return Section(x, np.column_stack([0 * heights, heights]), tuple(range(1, len(heights) - 1)))


def _stem_filled(sections: list[Section]) -> list[Section]:
    """A last station of dashes alone, or of one point down at the keel, becomes a stem."""
    end, inner = sections[-1].points, sections[-2].points
    if _is_keel_point(end, inner):
        return [*sections[:-1], Section(sections[-1].x, np.array([end[0], [0.0, inner[:, 1].max()]]))]
    if len(end):
        return sections
    return [*sections[:-1], _stem(sections[-1].x, [s for s in sections[:-1] if len(s.points)])]


def _to_outliers(sections: list[Section], outliers: Array) -> list[Section]:
    """Carry the hull on to points beyond its last station, with sections shaped like that one."""
    last, length = sections[-1], sections[-1].x - sections[0].x
    if last.breadth == 0 and len(sections) > 2:
        in_last_gap = (outliers[:, 0] > sections[-2].x) & (outliers[:, 0] < last.x)
        on_centreline = outliers[:, 1] == 0
        if not (in_last_gap & on_centreline).any():
            return sections
        outliers = np.vstack([outliers, np.insert(last.points, 0, last.x, axis=1)])
        sections, last = sections[:-1], sections[-2]
    near = _SAME_PLACE * length
    beyond = outliers[outliers[:, 0] > last.x + near]
    if not len(beyond):
        return sections
    end = beyond[:, 0].max()
    at_tip = beyond[:, 0] > end - near
    tip = beyond[at_tip]
    breadth, sheer = tip[:, 1].max(), max(beyond[:, 2].max(), last.points[:, 1].max())
    on_centreline, below_tip = beyond[:, 1] <= near, beyond[:, 2] <= tip[:, 2].min()
    keel = beyond[on_centreline & below_tip & ~at_tip]
    keel = np.vstack(
        [[last.x, 0, last.points[:, 1].min()], keel[np.argsort(keel[:, 0])], [end, 0, tip[:, 2].min()]]
    )
    added = []  # Up to six sections, at points of the keel.
    for x in np.unique(keel[np.linspace(1, len(keel) - 1, 6).astype(int), 0]):
        share = (x - last.x) / (end - last.x)
        low, top = np.interp(x, keel[:, 0], keel[:, 2]), last.points[:, 1].max() * (1 - share) + sheer * share
        size = [last.breadth * (1 - share) + breadth * share, max(top - low, 0.0)]
        added.append(Section(x, squared_up(last.points) * size + [0, low], last.corners))
    return [*sections, *added]


def _reach(sections: list[Section]) -> float:
    """How far beyond the last section its sides would meet: 0 at a stem, and infinite if they never do."""
    x, breadths = np.array([(section.x, section.breadth) for section in sections[-3:]]).T
    if breadths[-1] <= STEM * max(section.breadth for section in sections):
        return 0.0
    if breadths[-2] <= breadths[-1]:
        return np.inf
    straight = breadths[-1] * (x[-1] - x[-2]) / (breadths[-2] - breadths[-1])
    roots = np.roots(np.polyfit(x - x[-1], breadths, len(x) - 1))
    return float(min([straight, *roots[np.isreal(roots) & (roots.real > 0)].real]))


def _overhangs(sections: list[Section], skeleton: Skeleton, record: Record) -> Array:
    """How far a stem lies beyond the first and the last section; 0 where that section is the end."""
    options, span = record.options, sections[-1].x - sections[0].x
    reach = np.array([_reach(_mirrored(sections)), _reach(sections)])
    stated = skeleton.stated.length
    length = options.overall_length or (stated[0] if stated and not skeleton.stated.nominal else None)
    if options.overall_length and options.overall_length < 0.999 * span:
        raise record.error(f"--overall-length is less than the {span:.4g} m between the end stations.")
    if options.bow_overhang is not None or options.stern_overhang is not None:
        given = np.array([options.stern_overhang, options.bow_overhang], dtype=float)
        shape = [(s.x, s.breadth, s.points[:, 1].min(), s.points[:, 1].max()) for s in sections]
        x, breadths, keels, sheers = np.transpose(shape)
        record.bow = find_bow(x, breadths, keels, sheers, record)
        given = given if record.bow == "high" else given[::-1]
        if (given[reach == 0] > 0).any():
            record.warn("--bow-overhang or --stern-overhang was not used: that end is a stem already.")
        given[reach == 0] = 0.0
        rest = max(length - span - np.nansum(given), 0.0) if length else 0.0
        return np.where(np.isnan(given), rest * (reach > 0), given)
    if options.ends == "blunt":
        return np.zeros(2)
    if (
        length
        and length > _SHORT_OF_LENGTH * span
        and (overhangs := _to_length(sections, reach, length)).any()
    ):
        record.warn(
            f"the stations stop short of the overall length of {length:.4g} m, so stems were added "
            f"{overhangs[0]:.3g} m before the first and {overhangs[1]:.3g} m after the last. They are plumb, "
            "which is a guess. To move them, pass --bow-overhang and --stern-overhang."
        )
        return overhangs
    if length and length > _SHORT_OF_LENGTH * span:
        record.ignore("overall_length", "no blunt end narrows towards a stem that far beyond it")
    if length and length < _SURELY_SHORT * span and not options.ends:
        return np.zeros(2)
    return _estimated(sections, reach, record)


def _to_length(sections: list[Section], reach: Array, length: float) -> Array:
    """The overhangs that make up an overall length; none if no stems could, as when the table is cut off."""
    first, last = sections[0].x, sections[-1].x
    missing = length - (last - first)
    # Stations are most often measured from one end of the boat.
    measured = np.array([first, length - last])
    is_end = abs(measured) < 2 * _SAME_PLACE * length
    reach = np.where(reach < MOST_OVERHANG * length, reach, np.inf)
    suits_the_sides = (measured > _LEAST_REACH * reach) & (measured < _MOST_REACH * reach)
    if (is_end | suits_the_sides).all():
        return np.where(is_end, 0.0, measured)
    # Otherwise the ends that close soon enough share what is missing, if that is under half of the boat.
    reach = np.where(reach < _MOST_REACH * missing, reach, 0.0)
    can_make_it_up = missing < min(_MOST_REACH * reach.sum(), 0.5 * length)
    return missing * reach / reach.sum() if can_make_it_up else np.zeros(2)


def _estimated(sections: list[Section], reach: Array, record: Record) -> Array:
    """Builders' tables often leave the stems to a drawing.

    The signs of that are two narrow, blunt ends, or stations that are measured from where a stem would be.
    """
    first, span, choice = sections[0].x, sections[-1].x - sections[0].x, record.options.ends
    shares = np.array([sections[end].breadth for end in (0, -1)]) / max(s.breadth for s in sections)
    # The first station's place is within a factor of two of the distance to where its sides would meet.
    from_stem = 0.5 * reach[0] < first < 2 * reach[0] and shares[0] < WIDE
    overhangs = np.zeros(2)
    both_are_frames = ((shares > STEM) & (shares < NARROW)).all()
    if choice == "pointed" or from_stem or both_are_frames:
        closes_soon = reach < 0.5 * span
        # If only the first end shows a stem, one that is wider by a fifth of the beam is a transom.
        like_the_first = shares < min(WIDE, shares[0] + 0.2)
        closing = closes_soon & like_the_first if from_stem and choice != "pointed" else closes_soon
        overhangs = np.where(closing, [first if from_stem else reach[0], reach[1]], 0.0)
    if overhangs.any():
        record.warn(
            "the stations stop short of the stems, so the hull was carried on to a point, and its length is "
            f"an estimate. To settle it, {_WHERE}; or --ends blunt for transoms."
        )
    elif choice == "pointed":
        record.warn("--ends pointed was not used: no blunt end narrows towards a stem.")
    return overhangs


def _check_last_station(sections: list[Section], record: Record) -> None:
    """A list of points that is cut off in mid-station leaves an end with its bottom and no sides."""
    for end, inner in (sections[:2], sections[:-3:-1]):
        (low, high), (keel, sheer) = ((s.points[:, 1].min(), s.points[:, 1].max()) for s in (end, inner))
        lacks_points = len(end.points) < len(inner.points)
        stops_low = low < high < (keel + sheer) / 2
        if end.breadth and lacks_points and stops_low:
            record.warn(
                f"the station at {end.x:.4g} m stops far below the sheer, so the file seems to be cut off. "
                "The hull's depth is wrong unless that is its true shape."
            )


def _warn_of_transoms(sections: list[Section], record: Record) -> None:
    beam = max(section.breadth for section in sections)
    narrower, wider = sorted(sections[end].breadth / beam for end in (0, -1))
    is_prism = narrower >= 0.999  # A box or a test shape, which is meant to be blunt.
    cut_off = "was taken as a transom. If the file is cut off, save it again whole."
    if wider > WIDE and narrower < NARROW:
        advice = "If it is half of a double-ender, pass --ends mirrored; for a transom, --ends blunt."
        record.warn(f"the last station has {wider:.0%} of the beam, and {cut_off} {advice}")
    elif wider > STEM and not is_prism:
        advice = f"If a stem lies beyond it, pass --ends pointed; or {_WHERE}."
        record.warn(f"a blunt end, with {wider:.0%} of the beam, {cut_off} {advice}")
