"""The lines plan of a hull, as curves for any plotting library to draw."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from contourpy import contour_generator

from kayak_mdo.core.dual import Array
from kayak_mdo.hull.layout import DECKED, OPEN, layout_of
from kayak_mdo.hull.surface import Hull
from kayak_mdo.interior.bulkheads import AFT_BULKHEAD, FORWARD_BULKHEAD
from kayak_mdo.interior.figure import Figure, figures_to_draw
from kayak_mdo.study.result import Result

STATIONS = 11
_Strokes = tuple[list[Array], list[Array], list[Array]]
"""What one pen draws in the profile, the half-breadth plan and the body plan."""
PENS = {
    # Colour, width in points, and the words for a legend.
    "grid": ("#d5dbe1", 0.6, ""),
    "start": ("#d9822b", 0.8, "At the start"),
    "cut": ("#4a5f73", 0.8, ""),
    "chine": ("#7b3fa0", 1.2, "Chines"),
    "deck": ("#2e8b57", 1.2, "Deck and cockpit"),
    "inside": ("#8a6d3b", 1.0, "Bulkheads"),
    "crew": ("#c8452f", 1.0, "The crew, to scale"),
    "outline": ("#14283c", 1.5, "This design"),
    "water": ("#1687d9", 1.5, "Floating waterline"),
    "given": ("#b8860b", 0.7, "Points in the file"),
    "astray": ("#c62828", 1.2, "Points off the hull"),
}


@dataclass(frozen=True)
class Afloat:
    """A hull, the height of its waterline amidships if that is known, and its trim in degrees, bow up.

    An outrigger's `offset` is that of its stern from the main hull's: forward, and to the side. `given` is
    the attachment "given_points" of a hull that was read from a file.
    `bulkheads` are shares of the length.
    """

    hull: Hull
    waterline: float | None
    trim: float = 0.0
    offset: tuple[float, float] = (0.0, 0.0)
    given: Mapping[str, Any] | None = None
    crew: Sequence[Figure] = ()
    bulkheads: Sequence[float] = ()

    def rise(self, x: Array) -> Array:
        """How far the trim lifts the hull at these distances from the stern."""
        return np.tan(np.radians(self.trim)) * (x - self.hull.length / 2)

    def trimmed(self) -> Hull:
        """The hull as it sits in level water."""
        return replace(self.hull, z=self.hull.z + self.rise(self.hull.x)[:, None])


@dataclass(frozen=True)
class View:
    """One view of the plan. Each pen of `PENS` draws one array of points, in which NaN lifts the pen."""

    title: str
    across: str
    up: str
    strokes: dict[str, Array]

    def extent(self) -> tuple[Array, Array]:
        points = np.concatenate(list(self.strokes.values()))
        return np.nanmin(points, axis=0), np.nanmax(points, axis=0)


def attached_hull(result: Result, name: str = "hull") -> Afloat | None:
    content = result.attachments.get(name)
    if not content:
        return None
    forward, aside = content.get("offset") or (0.0, 0.0)
    given = result.attachments.get("given_points") if name == "hull" else None
    waterline, trim = content.get("waterline"), content.get("trim") or 0.0
    hull, values = Hull.from_dict(content), result.values if name == "hull" else {}
    places = [values.get(one.name) for one in (AFT_BULKHEAD, FORWARD_BULKHEAD)]
    bulkheads = [
        place for place in places if place and place < 1 and layout_of(hull, values) in (DECKED, OPEN)
    ]
    return Afloat(hull, waterline, trim, (forward, aside), given, figures_to_draw(hull, values), bulkheads)


def changed_start(result: Result) -> Afloat | None:
    """The hull at the start, unless it is the final hull to within a tenth of a millimetre."""
    start, final = attached_hull(result, "start_hull"), attached_hull(result)
    if start and final and start.hull.y.shape == final.hull.y.shape:
        moved = max(np.abs(getattr(start.hull, axis) - getattr(final.hull, axis)).max() for axis in "xyz")
        return start if moved > 1e-4 else None
    return start


def lines_plan(afloat: Afloat, start: Afloat | None = None) -> list[View]:
    """Profile, half-breadth plan and body plan, bow to the right. The start is cut at the same levels."""
    hull, waterline = afloat.hull, afloat.waterline
    heights = _round_levels(hull.z.min(), hull.z[:, -1].min(), 7)
    if waterline is not None and (heights < waterline).sum() < 3:  # The shape that matters most is wet.
        wet = _round_levels(hull.z.min(), waterline, 3)
        heights = np.append(wet, heights[heights > waterline])
    offsets = _round_levels(0.0, hull.y.max(), 5)
    stations, half = np.linspace(0.0, hull.length, STATIONS), hull.y.max()
    low, high, length = hull.z.min(), hull.z.max(), hull.length

    profile = {
        "grid": _join(_uprights(stations, low, high) + _levels(heights, 0.0, length)),
        "cut": _join(buttocks(hull, offsets)),
        "outline": profile_outline(hull),
    }
    plan = {
        "grid": _join(_uprights(stations, 0.0, half) + _levels(offsets, 0.0, length)),
        "cut": _join(waterlines(hull, heights)),
        "outline": _join([plan_outline(hull), *_levels([0.0], 0.0, length)]),
    }
    body = {
        "grid": _join(_uprights([*-offsets, 0.0, *offsets], low, high) + _levels(heights, -half, half)),
        "cut": _join(_body(hull)),
        "outline": widest_section(hull),
    }
    for pen, strokes in (_chines(hull) | _deck(hull) | _aboard(afloat) | _given_points(afloat)).items():
        profile[pen], plan[pen], body[pen] = map(_join, strokes)
    if waterline is not None:
        ends = np.array([-0.015, 1.015]) * length
        profile["water"] = np.column_stack([ends, waterline - afloat.rise(ends)])
        plan["water"] = _join(waterlines(afloat.trimmed(), [waterline]))
        body["water"] = _join(_levels([waterline], -1.08 * half, 1.08 * half))
    if start:
        # A hull of the same size is compared line by line. For any other, that would be a tangle.
        old = start.hull
        sizes = np.array([old.length / length, old.beam / hull.beam, old.depth / hull.depth])
        alike = (np.abs(sizes - 1) < [0.01, 0.15, 0.1]).all()
        profile["start"] = _join([profile_outline(old), *(buttocks(old, offsets) if alike else [])])
        plan["start"] = _join([plan_outline(old), *(waterlines(old, heights) if alike else [])])
        body["start"] = _join(_body(old) if alike else [widest_section(old)])
    return [
        View("Profile, with buttocks", "Forward of the stern", "Height", profile),
        View("Half-breadths, with waterlines", "Forward of the stern", "Half-breadth", plan),
        View("Body plan: stern to the left, bow to the right", "Half-breadth", "Height", body),
    ]


def waterlines(hull: Hull, heights: Array | list[float]) -> list[Array]:
    """Where level planes cut the hull, as (x, half-breadth) curves."""
    return _contours(hull, hull.y, hull.z, heights)


def buttocks(hull: Hull, offsets: Array | list[float]) -> list[Array]:
    """Where upright planes beside the centreline cut the hull, as (x, height) curves."""
    return _contours(hull, hull.z, hull.y, offsets)


def profile_outline(hull: Hull) -> Array:
    """Along the keel, and back along the sheer."""
    keel, sheer = np.column_stack([hull.x, hull.z.min(axis=1)]), np.column_stack([hull.x, hull.z[:, -1]])
    return np.concatenate([keel, sheer[::-1], keel[:1]])


def plan_outline(hull: Hull) -> Array:
    """The greatest half-breadth of each station, closed to the centreline at both ends."""
    return np.concatenate([[[0.0, 0.0]], np.column_stack([hull.x, hull.y.max(axis=1)]), [[hull.length, 0.0]]])


def widest_section(hull: Hull) -> Array:
    """Both sides, from sheer to sheer."""
    widths = hull.y.max(axis=1)
    half = hull.section_at(float(np.median(hull.x[widths >= widths.max() - 1e-9])))
    return np.concatenate([half[::-1] * [-1, 1], half])


def _body(hull: Hull) -> list[Array]:
    """Sections at every station and at half stations near the ends, with the sheer that joins them."""
    shares = np.sort(np.append(np.linspace(0.0, 1.0, STATIONS), [0.05, 0.95]))
    curves = []
    for side, chosen in ((-1, shares[shares <= 0.5]), (1, shares[shares >= 0.5])):
        curves += [hull.section_at(share * hull.length) * [side, 1] for share in chosen]
        along = np.linspace(chosen[0], chosen[-1], 25) * hull.length
        sheer = [np.interp(along, hull.x, grid[:, -1]) for grid in (side * hull.y, hull.z)]
        curves.append(np.column_stack(sheer))
    return curves


def _in_three_views(hull: Hull, curves: list[Array]) -> _Strokes:
    """Curves of (x, y, z) points. In the body plan, what is aft of the middle goes to the left."""
    body = []
    for curve in curves:
        aft = curve[:, 0] <= hull.length / 2 * (1 + 1e-9)
        forward = curve[:, 0] >= hull.length / 2 * (1 - 1e-9)
        body += [curve[aft, 1:] * [-1, 1], curve[forward, 1:]]
    return [curve[:, ::2] for curve in curves], [curve[:, :2] for curve in curves], body


def _chines(hull: Hull) -> dict[str, _Strokes]:
    curves = [np.column_stack([hull.x, hull.y[:, column], hull.z[:, column]]) for column in hull.chines()]
    return {"chine": _in_three_views(hull, curves)} if curves else {}


def _deck(hull: Hull) -> dict[str, _Strokes]:
    """The ridge in profile, the cockpit in profile and plan, and the camber at the quarters."""
    if not (hull.deck or hull.cockpit):
        return {}
    y, z = hull.deck_points()
    ridge = np.column_stack([hull.x, z[:, -1]])
    rims = [hull.cockpit_rim(which=which) for which in range(len(hull.cockpits))]
    wells = []
    for cockpit, rim in zip(hull.cockpits, rims, strict=True):
        aft, forward = rim[0, ::2], rim[-1, ::2]
        ridge = np.vstack([ridge[ridge[:, 0] <= aft[0]], rim[:, ::2], ridge[ridge[:, 0] > forward[0]]])
        if floor := cockpit.floor * hull.depth:
            wells.append(np.array([aft, [aft[0], floor], [forward[0], floor], forward]))
    top = Hull(hull.x, y, z)
    body = [top.section_at(share * hull.length) * [side, 1] for share, side in ((0.2, -1), (0.8, 1))]
    return {"deck": ([ridge, *wells], [rim[:, :2] for rim in rims], body)}


def _aboard(afloat: Afloat) -> dict[str, _Strokes]:
    """The bulkheads and the crew, in profile and plan. The body plan is left clear, at its larger scale."""
    found: dict[str, _Strokes] = {}
    closed, places = afloat.hull.closed(), [place * afloat.hull.length for place in afloat.bulkheads]
    if walls := [np.insert(closed.section_at(x), 0, x, axis=1) for x in places]:
        found["inside"] = [wall[:, ::2] for wall in walls], [wall[:, :2] for wall in walls], []
    if afloat.crew:
        side, plan = (
            [curve for one in afloat.crew for curve in one.outlines(view)] for view in ("side", "plan")
        )
        found["crew"] = side, [np.maximum(curve, [-np.inf, 0.0]) for curve in plan], []
    return found


def _given_points(afloat: Afloat) -> dict[str, _Strokes]:
    """A small cross at each point that the hull's file gave."""
    if not afloat.given:
        return {}
    hull, points = afloat.hull, np.reshape(afloat.given["points"], (-1, 3))
    astray = np.asarray(afloat.given["distances"]) > afloat.given["tolerance"]
    found = {}
    for pen, (x, y, z) in (("given", points[~astray].T), ("astray", points[astray].T)):
        if x.size:
            body = _crosses(np.where(x < hull.length / 2, -y, y), z, 0.005 * hull.beam)
            found[pen] = _crosses(x, z, 0.002 * hull.length), _crosses(x, y, 0.002 * hull.length), body
    return found


def _crosses(across: Array, up: Array, size: float) -> list[Array]:
    arms = size * np.array([[-1, -1], [1, 1], [0, 0], [-1, 1], [1, -1]])
    return [centre + arms for centre in np.column_stack([across, up])]


def _contours(hull: Hull, drawn: Array, cut: Array, levels: Array | list[float]) -> list[Array]:
    tracer = contour_generator(np.broadcast_to(hull.x[:, None], cut.shape), drawn, cut, line_type="Separate")
    return [np.asarray(curve) for level in levels for curve in tracer.lines(level)]


def _round_levels(low: float, high: float, most: int) -> Array:
    """Levels between `low` and `high` at a round spacing, as a loftsman would choose them."""
    if not high > low:
        return np.empty(0)
    rough = (high - low) / (most + 1)
    steps = 10 ** np.floor(np.log10(rough)) * np.array([1, 2, 2.5, 4, 5, 10])
    step = steps[steps >= rough * (1 - 1e-9)][0]
    levels = step * np.arange(np.ceil(low / step), high / step)
    return levels[(levels > low + 0.1 * step) & (levels < high - 0.1 * step)]


def _levels(heights: Array | list[float], left: float, right: float) -> list[Array]:
    return [np.array([[left, height], [right, height]]) for height in heights]


def _uprights(places: Array | list[float], low: float, high: float) -> list[Array]:
    return [line[:, ::-1] for line in _levels(places, low, high)]


def _join(curves: list[Array]) -> Array:
    gap = np.full((1, 2), np.nan)
    return np.concatenate([part for curve in curves for part in (curve, gap)] or [gap])
