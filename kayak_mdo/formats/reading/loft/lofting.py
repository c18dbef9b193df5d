"""The way into this stage: ends, sections, columns, and the hull between the stations, in that order."""

from typing import NamedTuple

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.formats.reading.curves import distinct, faired, find_corners, turns
from kayak_mdo.formats.reading.loft.bow import find_bow
from kayak_mdo.formats.reading.loft.columns import into_columns
from kayak_mdo.formats.reading.loft.creases import with_marked_chines
from kayak_mdo.formats.reading.loft.decks import deck_grid, deck_through, part_decks, with_ends_closed
from kayak_mdo.formats.reading.loft.ends import with_ends
from kayak_mdo.formats.reading.loft.fins import part_fins, with_fins
from kayak_mdo.formats.reading.loft.lengthwise import hull_between, lines_between, more_stations
from kayak_mdo.formats.reading.record import Record
from kayak_mdo.formats.reading.skeleton import Section, Skeleton
from kayak_mdo.hull.family import station_fractions
from kayak_mdo.hull.surface import Hull

MOST_STATIONS = 129
FEW_POINTS = 5
"""Sections with no more points than this are taken to be those of a boat built from flat panels."""


class Lofted(NamedTuple):
    """A hull, and the file's points and waterline measured as it is: from the stern and the lowest point."""

    hull: Hull
    given: Array
    waterline: float | None


def loft(skeleton: Skeleton, record: Record, name: str) -> Lofted:
    sections = with_ends(skeleton, record)
    if not skeleton.exact:
        record.kind += f", {len(sections)} stations"
    sections = [_tidy(section) for section in _thinned(sections, (1 + skeleton.exact) * MOST_STATIONS)]
    x, grid, deck, chines = _surface(sections, skeleton, record)
    if not np.isfinite(grid).all():
        raise record.error("these numbers enclose no hull. Check the columns, and see --up.")
    if skeleton.exact and (closed := with_ends_closed(x, grid, deck)):
        grid, deck = closed
        record.warn(
            "the top slopes down to an end, as a reverse transom does. That end was taken to be closed, so "
            "depth and freeboard are those of the sheer beside it."
        )
    if lines := [line for line in skeleton.deck if len(line)]:
        deck = deck_through(lines, x, grid[:, -1])
    record.bow = find_bow(x, grid[..., 0].max(axis=1), grid[:, 0, 1], grid[:, -1, 1], record)
    way, base = 1 if record.bow == "high" else -1, grid[..., 1].min()
    stern = x[::way][0]
    hull = Hull(
        abs(x[::way] - stern), grid[::way, :, 0], grid[::way, :, 1] - base, name, marked_chines=chines
    )
    if deck is not None:
        hull = hull.with_deck(deck[::way, :, 0], deck[::way, :, 1] - base)
        record.axes += ", with a deck"
    if record.waterline is not None:
        waterline = record.waterline - base if record.waterline > base else None
    else:
        waterline = skeleton.stated.draft[0] if skeleton.stated.draft else None
    return Lofted(hull, (skeleton.given - [stern, 0, base]) * [way, 1, 1], waterline)


def _thinned(sections: list[Section], most: int) -> list[Section]:
    if len(sections) <= most:
        return sections
    x = np.array([section.x for section in sections])
    wanted = x[0] + np.ptp(x) * station_fractions(MOST_STATIONS)
    return [sections[i] for i in np.unique(abs(x[:, None] - wanted).argmin(axis=0))]


def _surface(
    sections: list[Section], skeleton: Skeleton, record: Record
) -> tuple[Array, Array, Array | None, tuple[int, ...]]:
    """The stations, the hull and any deck as stations × points × (y, z), and the columns of marked chines."""
    x, fins = np.array([section.x for section in sections]), None
    if skeleton.exact and not any(section.corners for section in sections):
        sections, fins = part_fins(sections)
    sections, decks = part_decks(sections)
    is_marked = any(section.corners for section in sections)
    if skeleton.creases is not None and record.options.sections != "smooth":
        creased = with_marked_chines(sections, skeleton.creases)
        sections, is_marked = creased or sections, bool(creased)
    if not skeleton.exact:
        sections = _joined(sections, skeleton.joined, record)
    elif record.options.sections != "smooth" and skeleton.joined != "fair":
        sections = [
            Section(s.x, s.points, s.corners or tuple(find_corners(s.points, 9, 2.5))) for s in sections
        ]
    elif not any(len(find_corners(section.points, 9, 2.5)) for section in sections):
        record.ignore("sections", "this surface has no corners to pass over")
    grid, breaks = into_columns(sections, is_marked and skeleton.exact)
    chines = len(breaks) - 2
    record.kind += f", {chines} chine{'s' if chines > 1 else ''} a side" if chines else ""
    grid, body_columns = grid if fins is None else with_fins(grid, fins), grid.shape[1]
    # A fin's columns come before the body's.
    marked = tuple(grid.shape[1] - body_columns + column for column in breaks[1:-1]) if is_marked else ()
    at, curved = more_stations(x), not skeleton.exact and len(x) > 4
    if not skeleton.exact and not curved and np.ptp(grid, axis=0).max() > 1e-9:
        record.warn(f"with only {len(x)} stations, the hull was taken to run straight between them.")
    deck = None if decks is None else lines_between(x, deck_grid(decks), at, curved)
    return at, hull_between(x, grid, breaks, at, curved), deck, marked


def _tidy(section: Section) -> Section:
    """The section from the centreline, without repeated points."""
    if section.breadth == 0 and section.corners:
        return section  # A chine may end at the very foot of a stem.
    points, corners = section.points, np.array(section.corners, dtype=int)
    if points[0, 0] > 0:
        points, corners = np.vstack([[0.0, points[0, 1]], points]), corners + 1
    keep = distinct(points)
    corners = (np.cumsum(keep) - 1)[corners]
    return Section(
        section.x, points[keep], tuple(sorted({int(i) for i in corners if 0 < i < keep.sum() - 1}))
    )


def _joined(sections: list[Section], joined: str | None, record: Record) -> list[Section]:
    """The sections with their points joined by fair curves or by straight lines."""
    style = record.options.sections
    count = int(np.percentile([len(section.points) for section in sections if section.breadth > 0], 75))
    if style is None and joined == "straight":
        style = "straight"
    elif style is None and joined is None:
        marked = any(section.corners for section in sections)
        style = "straight" if count <= FEW_POINTS and not marked else None
        if 4 <= count <= 7 and not marked:
            how, other = ("straight lines", "smooth") if style else ("fair curves", "straight")
            record.warn(
                f"the {count} points of a section were joined by {how}. If wrong, pass --sections {other}."
            )
    result = []
    for section in sections:
        points, corners = section.points, list(section.corners)
        if section.breadth > 0 and style == "straight":
            corners = list(range(1, len(points) - 1))
        elif section.breadth > 0:
            if style is None:
                corners = sorted({*corners, *find_corners(points, 12, 8 if len(points) > 20 else 15)})
            if len(points) > 2 and points[1, 1] == points[0, 1] and turns(points)[1] > 25:
                corners = sorted({1, *corners})  # The edge of a flat bottom.
            points, corners = faired(points, corners)
        result.append(Section(section.x, points, tuple(corners)))
    return result
