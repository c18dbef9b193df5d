"""A list of points (x, y, z), on stations or scattered."""

import numpy as np
from scipy.spatial import Delaunay, QhullError

from kayak_mdo.core.dual import Array
from kayak_mdo.core.polylines import distances_along
from kayak_mdo.formats.reading.curves import around_section, distinct, squared_up, turns
from kayak_mdo.formats.reading.interpret.axes import find_frame, long_axis
from kayak_mdo.formats.reading.interpret.meshes.sections import mesh_skeleton
from kayak_mdo.formats.reading.interpret.waterlines import Offsets, check_fairness, offset_skeleton
from kayak_mdo.formats.reading.options import Options
from kayak_mdo.formats.reading.record import Record
from kayak_mdo.formats.reading.skeleton import Section, Skeleton

MOST_SECTIONS = 400


def point_skeleton(
    points: Array,
    lines: Array,
    record: Record,
    *,
    marked: Array | None = None,
    up: str | None = None,
    half: bool = False,
) -> Skeleton:
    """The sections through some points. With `half`, the columns are known: station, half-breadth and height.

    `lines` are the points' lines in the file, and `marked` says which are corners.
    """
    if len(points) < 4:
        raise record.error(f"{len(points)} points are too few for a hull.")
    along = 0 if half and not record.options.along else long_axis(np.ptp(points, axis=0), record)
    groups = _stations(points[:, along])
    if groups is None:
        return _scattered(points, along, record, up)
    groups = [groups[i] for i in np.unique(np.linspace(0, len(groups) - 1, MOST_SECTIONS).astype(int))]
    usual = np.median([len(group) for group in groups if len(group) > 1])
    full = [group for group in groups if len(group) >= min(3, usual)]
    if half and not record.options.centreline and not along:
        sign = -1 if (record.options.up or up or "").endswith("-") else 1
        offsets, whole = points[:, 1:] * [1, sign], False
        record.axes = f"heights {'up' if sign > 0 else 'down'}"
    else:
        probes = [full[i] for i in np.unique(np.linspace(0, len(full) - 1, 17).astype(int))]
        frame = find_frame([points[group] for group in probes], along, record, up, surface=False)
        offsets, whole = frame.offsets(points), not frame.side
    size = abs(offsets[:, 0]).max()
    offsets[abs(offsets[:, 0]) < 1e-6 * size, 0] = 0.0
    x = np.array([np.median(points[group, along]) for group in groups])
    if whole:
        groups = [_one_side(group, offsets[group, 0], size) for group in groups]
    offsets[:, 0] = abs(offsets[:, 0])
    _check_stations(x, groups, offsets, lines, record)
    given = np.column_stack([points[:, along], offsets])
    if marked is None and (table := _as_table(x, groups, offsets)):
        record.kind = "table of offsets"
        return offset_skeleton(table, record)
    sections, outliers = _sections(x, groups, offsets, lines, marked, min(3, usual / (1 + whole)), record)
    return Skeleton(sections, given, lines, outliers=outliers)


def _check_stations(x: Array, groups: list[Array], offsets: Array, lines: Array, record: Record) -> None:
    full = [index for index, group in enumerate(groups) if len(group) > 2]
    for what, axis, pick in (("widest", 0, np.argmax), ("highest", 1, np.argmax), ("lowest", 1, np.argmin)):
        found = [groups[index][pick(offsets[groups[index], axis])] for index in full]
        label, size = f"the {what} point of station", np.percentile(offsets[:, 0], 97)
        check_fairness(x[full], offsets[found, axis], lines[found].tolist(), size, label, record)


def _sections(
    x: Array,
    groups: list[Array],
    offsets: Array,
    lines: Array,
    marked: Array | None,
    least: float,
    record: Record,
) -> tuple[list[Section], Array]:
    """Fewer than `least` points, or points on the centreline alone, are no station, but may be a stem."""
    sections, outliers, half_beam = [], [np.empty((0, 3))], offsets[:, 0].max()
    for index, (place, group) in enumerate(zip(x, groups, strict=True)):
        broad = offsets[group, 0].any()
        if (broad and len(group) < least) or (not broad and 0 < index < len(x) - 1):
            outliers.append(np.insert(offsets[group], 0, place, axis=1))
            continue
        group = group[in_order(offsets[group])]
        corners = () if marked is None else tuple(np.flatnonzero(marked[group]).tolist())
        sections.append(Section(float(place), offsets[group], corners))
        if sections[-1].breadth > 0.3 * half_beam and len(group) > 4:
            shape = squared_up(offsets[group])
            if distances_along(shape)[-1] > 4:
                problem = "the points of this station zigzag. Give only the outside of the skin."
                raise record.error(problem, lines[group].min())
            turn = turns(shape) * (np.gradient(distances_along(shape)) > 0.05)
            if turn.min() < -100 and not any("dent" in warning for warning in record.warnings):
                record.warn(
                    "this point makes a deep dent in its section. Check it.", lines[group[turn.argmin()]]
                )
    return sections, np.vstack(outliers)


def on_stations(x: Array) -> bool:
    """Whether nearly all of these points lie on stations that have their full share."""
    sizes = np.array([len(group) for group in _stations(x) or []])
    return bool(len(sizes) and sizes[sizes >= 3].sum() > 0.9 * len(x))


def _stations(x: Array) -> list[Array] | None:
    """The indices of the points of each station, in file order. None if they do not lie on stations."""
    order = np.argsort(x, kind="stable")
    # Stations that were measured, not computed, waver a little.
    for tolerance in (1e-7, 1.5e-3):
        groups = np.split(order, np.flatnonzero(np.diff(x[order]) > tolerance * np.ptp(x)) + 1)
        sizes = np.array([len(group) for group in groups])
        thin = max(np.ptp(x[group]) for group in groups if len(group) == sizes.max()) < 0.01 * np.ptp(x)
        least = 2 if len(x) < 100 and sizes.max() == 2 else max(3, min(0.1 * sizes.max(), 0.002 * len(x)))
        if (
            thin
            and (sizes >= least).sum() > 1
            and sizes[sizes >= least].sum() > 0.6 * len(x)
            and (tolerance > 1e-6 or np.mean(sizes > 1) > 0.3)
        ):
            near = np.diff([x[group[0]] for group in groups]) < 5e-4 * np.ptp(x)
            if tolerance > 1e-6 or near.mean() < 0.3 or sizes.min() > 5:
                return [np.sort(group) for group in groups]
    return None


def _one_side(group: Array, out: Array, size: float) -> Array:
    """Two measured sides never quite agree, and would zigzag if they were merged."""
    port, starboard = group[out >= -2e-3 * size], group[out <= 2e-3 * size]
    return port if len(port) >= len(starboard) else starboard


def in_order(points: Array) -> Array:
    """From the keel up: as the file has them, unless going round the section is shorter."""
    shape, index = squared_up(points), np.arange(len(points))
    order = around_section(points)
    for given in (index, index[::-1]):
        if (
            given[0] == order[0]
            and distances_along(shape[given])[-1] <= distances_along(shape[order])[-1] + 1e-9
        ):
            order = given
    return order[distinct(points[order])]


def _as_table(x: Array, groups: list[Array], offsets: Array) -> Offsets | None:
    """Points on common waterlines are a table in long form, where a zero may stand for "no hull"."""
    used = np.concatenate(groups)
    levels = np.unique(offsets[used, 1])
    if not 5 <= len(levels) <= min(max(map(len, groups)), 500):
        return None
    breadths = np.full((len(x), len(levels)), np.nan)
    for index, group in enumerate(groups):
        breadths[index, np.searchsorted(levels, offsets[group, 1])] = offsets[group, 0]
    zeros = (breadths == 0).sum(axis=1)[(breadths > 0.2 * offsets[:, 0].max()).any(axis=1)]
    if (
        (breadths[:, -1] == 0).all()
        or ((zeros == 1).all() and np.ptp(np.log(np.diff(levels))) > 1.5)
        or np.isfinite(breadths).sum() < len(used)
    ):
        return None
    return Offsets(x, levels, breadths)


def _scattered(points: Array, along: int, record: Record, up: str | None) -> Skeleton:
    """Points on no stations become a mesh, by their place along the hull and their angle round it."""
    if len(points) < 200:
        raise record.error(
            "the points do not lie on stations, and are too few to make a surface of (under 200)."
        )
    count = int(np.clip(len(points) // 150, 8, 60))
    x = (points[:, along] - points[:, along].min()) / np.ptp(points[:, along])
    slab = np.minimum((x * count).astype(int), count - 1)
    slabs = [np.flatnonzero(slab == index) for index in np.unique(slab)]
    frame = find_frame([points[group] for group in slabs], along, record, up, surface=False)
    y, z = abs(frame.offsets(points)[:, 0]), frame.offsets(points)[:, 1]
    limits = np.array([[x[g].mean(), y[g].max(), z[g].min(), z[g].max()] for g in slabs])
    breadth, low, high = (np.interp(x, limits[:, 0], column) for column in limits.T[1:])
    angle = np.arctan2(y / (breadth + 1e-12), (0.35 * low + 0.65 * high - z) / (high - low + 1e-12))
    try:
        faces = Delaunay(
            np.column_stack([6 * x, angle]) + 1e-9 * np.sin(np.arange(len(x)))[:, None]
        ).simplices
    except QhullError:
        raise record.error("the points do not lie on stations, and make no surface.") from None
    faces = faces[np.ptp(x[faces], axis=1) < max(0.05, 2.5 / count)]
    if len(faces) < 100:
        raise record.error("the points do not lie on stations, and make no surface.")
    record.warn("the points do not lie on stations, so a surface was stretched over them. Look at the lines.")
    inner = Record(record.name, Options(along="x", up="z", centreline="low"))
    y[np.argmin(y)] = 0.0
    given = np.column_stack([points[:, along], y, z])
    sections = mesh_skeleton(given[faces], inner).sections
    return Skeleton(sections, given, exact=True, joined="fair")
