"""The chines that a model marks as creases, found on its sections.

A soft chine, or one that runs only part of the length, cannot be told from the sections' shapes alone.
"""

from itertools import pairwise

import numpy as np
import shapely

from kayak_mdo.core.dual import Array
from kayak_mdo.formats.reading.skeleton import Section
from kayak_mdo.hull.surface import BELLY_BETWEEN_CHINES

_ON_SECTION = 2e-3
"""A crease lies on a section, or at one of its ends, within this share of the hull's half-beam."""


def with_marked_chines(sections: list[Section], creases: Array) -> list[Section] | None:
    """The sections with a corner wherever one of `creases`, segments × ends × (x, y, z), crosses them.

    None if the hull is round all the same, as a ship is whose creases only edge her flat side.
    """
    half_beam = max(section.breadth for section in sections)
    marked = [_marked(section, creases, _ON_SECTION * half_beam) for section in sections]
    body = [section for section in marked if section.breadth > half_beam / 2]
    has_chines = np.mean([bool(section.corners) for section in body]) > 0.5
    return marked if has_chines and np.median([_belly(one) for one in body]) < BELLY_BETWEEN_CHINES else None


def _marked(section: Section, creases: Array, near: float) -> Section:
    starts, ends = creases[(creases[:, 0, 0] <= section.x) != (creases[:, 1, 0] <= section.x)].transpose(
        1, 0, 2
    )
    if section.breadth == 0 or len(section.points) < 2:
        return section
    crossings = starts + (ends - starts) * (section.x - starts[:, :1]) / (ends - starts)[:, :1]
    spots = shapely.points(abs(crossings[:, 1]), crossings[:, 2])
    line = shapely.linestrings(section.points)
    places = np.sort(line.project(spots[line.distance(spots) < near]))
    places = places[(np.diff(places, prepend=0.0) > near) & (places < line.length - near)]
    girths = np.append(0.0, np.cumsum(np.linalg.norm(np.diff(section.points, axis=0), axis=1)))
    # Each corner takes the place of any point that is next to it.
    kept = girths[abs(girths[:, None] - places).min(axis=1, initial=np.inf) > near / 2]
    every = np.sort(np.concatenate([kept, places]))
    points = np.column_stack([np.interp(every, girths, column) for column in section.points.T])
    return Section(section.x, points, tuple(np.searchsorted(every, places).tolist()))


def _belly(section: Section) -> float:
    """The most that the section bows between two corners, as a share of the distance between them."""
    runs = [section.points[a : b + 1] for a, b in pairwise([0, *section.corners, len(section.points) - 1])]
    chords = [shapely.linestrings(run[[0, -1]]) for run in runs if len(run) > 1]
    bows = [chord.distance(shapely.points(run)).max() for chord, run in zip(chords, runs, strict=False)]
    return max(bow / max(chord.length, section.breadth / 4) for bow, chord in zip(bows, chords, strict=True))
