"""Cut a heap of triangles into sections, keeping only the outside of the hull.

Nothing here needs the triangles to join up or to face one way, so a mesh need not be watertight.
"""

import numpy as np
from scipy.spatial.transform import Rotation

from kayak_mdo.core.dual import Array
from kayak_mdo.formats.reading.curves import simplified
from kayak_mdo.formats.reading.interpret.axes import Frame, find_frame
from kayak_mdo.formats.reading.interpret.meshes.bodies import WayUp, find_multihull, main_hull
from kayak_mdo.formats.reading.interpret.meshes.cutting import Cutter, points_on
from kayak_mdo.formats.reading.interpret.meshes.fittings import without_fittings, without_slivers
from kayak_mdo.formats.reading.interpret.meshes.outlines import outboard, outline
from kayak_mdo.formats.reading.interpret.meshes.parts import frame_of, hull_alone
from kayak_mdo.formats.reading.interpret.meshes.solids import enclosed_volume, is_filled
from kayak_mdo.formats.reading.interpret.meshes.squaring import diagonal_turn, squaring_turn
from kayak_mdo.formats.reading.interpret.meshes.symmetry import check_half, check_whole
from kayak_mdo.formats.reading.record import Record
from kayak_mdo.formats.reading.skeleton import Section, Skeleton

MOST_LAYERS = 100
"""How many surfaces may lie behind one another, on average, in a view of a section."""
CHECKS = np.linspace(0.013, 0.987, 22)
"""Shares of the length at which further cuts are made, which the loft never sees, to check it by."""
CHECK_POINTS = 40


def mesh_skeleton(triangles: Array, record: Record, up: str | None = None, placed: bool = False) -> Skeleton:
    """The sections of a mesh, given as triangles × corners × (x, y, z)."""
    if len(triangles) < 2:
        raise record.error("the file holds no surface. Export the hull as a mesh of triangles or polygons.")
    options = record.options
    if placed and not (options.up or options.along or options.centreline):
        cutter = Cutter(hull_alone(triangles, record, up, Frame(0, 1, 2, 1, 0.0, 0)), record, 0)
        cutter, _ = _one_body(cutter, record, "z")
        frame = Frame(0, 1, 2, 1, 0.0, int(cutter.low[1] > -0.3 * cutter.high[1]))
        cuts, record.along, record.axes = cutter.stations(), "x", "z up"
    else:
        up = options.up or up
        cutter = Cutter(_laid_straight(hull_alone(triangles, record, up), record, up), record)
        cutter, probes = _one_body(cutter, record, up)
        if (square := _squared(cutter, record, up)) is not cutter:
            cutter, probes = square, _probes(square)
        cuts = cutter.stations()
        frame = _frame(cutter, probes, record, up)
    size = _size(cutter, frame)
    sides = {place: _across(segments, frame, size, record) for place, segments in cuts.items()}
    found = _sections(sides, frame, size[0], record)
    kept = without_fittings(found, record) if len(found) > 2 else found
    skeleton = Skeleton(without_slivers(kept) if len(kept) > 2 else kept, np.empty((0, 3)), exact=True)

    # The evidence comes from both sides in turn, and leaves out only what was left out with a warning.
    x, left_out = [s.x for s in found], [all(s is not other for other in kept) for s in found]
    places = [
        at for at in cutter.start + cutter.length * CHECKS if not found or not np.interp(at, x, left_out)
    ]
    checks = [_across(cutter.cut(place), frame, size, record) for place in places]
    for number, (place, segments) in enumerate(zip(places, checks, strict=True)):
        side = [-1 if number % 2 and not frame.side else 1, 1]
        points = simplified(outline(outboard(segments * side))[0], 1e-3 * size[0])
        points = points[:: len(points) // CHECK_POINTS + 1]
        skeleton.given = np.vstack([skeleton.given, np.insert(points, 0, place, axis=1)])
    if not len(skeleton.given):
        raise record.error("no hull was found in the mesh. See --up and --centreline.")
    if not any(left_out):
        skeleton.box = np.array([cutter.length, 2 * size[0], size[1]])
        if all(map(is_filled, checks[2:-2])) and (volume := enclosed_volume(cutter.triangles)):
            skeleton.volume = volume * (2 if frame.side else 1)
    return skeleton


def _laid_straight(triangles: Array, record: Record, up: str | None) -> Array:
    """The mesh turned about its vertical, if it lies diagonally. Any other turn would guess its trim."""
    if (found := diagonal_turn(triangles)) is None:
        return triangles
    axis, turn = found
    for extra in (0, np.pi / 2):  # The further quarter turn lays the hull on the axis that --along names.
        turned = _turned(triangles, Rotation.from_rotvec(extra * np.eye(3)[axis]) * turn)
        if record.options.along in (None, "xyz"[np.argmax(np.ptp(turned, axis=(0, 1)))]):
            break
    if (frame := frame_of(turned, record, up)) is None or frame.up != axis:
        return triangles
    record.warn(
        f"the hull lay diagonally, {np.degrees(turn.magnitude()):.1f}° off its axes, and was turned about "
        f"{'xyz'[axis]} to lie along {'xyz'[frame.along]}."
    )
    return turned


def _turned(triangles: Array, turn: Rotation) -> Array:
    """About a point within them, so that single precision loses nothing."""
    corners = triangles.T.reshape(3, -1)
    corners = corners - (corners.min(axis=1, keepdims=True) + corners.max(axis=1, keepdims=True)) / 2
    return (turn.as_matrix().astype(triangles.dtype) @ corners).reshape(3, 3, -1).T


def _one_body(cutter: Cutter, record: Record, up: str | None) -> tuple[Cutter, list[Array]]:
    """The mesh without floats, and even cuts through it. The way up need not be known."""
    cuts = _probes(cutter)
    first, second = (axis for axis in range(3) if axis != cutter.along)
    ways = [WayUp(*axes, sign) for sign in (1, -1) for axes in ((first, second), (second, first))]
    ways = [way for way in ways if up in (None, "xyz"[way.up] + ("-" if way.sign < 0 else ""))]
    found = [one for way in ways if (one := find_multihull(cutter, cuts, way))]
    # From the side, a boom or a bulb would pass for a float. A symmetric boat shows which view is from below.
    if found and not up and (frame := frame_of(cutter.triangles, record, up)) and not frame.side:
        found = [one for one in found if one.way.up == frame.up]
    if not found or (found[0].roofed and found[0].twins and record.options.misfit == "warn"):
        return cutter, cuts
    cutter = Cutter(main_hull(cutter, cuts, found[0], record), record, cutter.along)
    return cutter, _probes(cutter)


def _probes(cutter: Cutter) -> list[Array]:
    if len(cuts := cutter.cuts(0.02, 0.98, 17)) < 2:
        raise cutter.record.error("the mesh is in separate pieces along its length. Save the hull alone.")
    return cuts


def _squared(cutter: Cutter, record: Record, up: str | None) -> Cutter:
    """The mesh turned so that its sides mirror each other, if it lies a little yawed or heeled."""
    turned = Rotation.identity()
    # The first cuts through a yawed hull are oblique, so its turn is refined once.
    for _ in range(2 * (record.options.centreline in (None, "middle"))):
        slices = [segments.reshape(-1, 3) for segments in cutter.cuts(0.1, 0.9, 9)]
        if (turn := squaring_turn(slices, cutter.along, record.options.up or up)) is None:
            break
        cutter = Cutter(_turned(cutter.triangles, turn), record)
        turned = turn * turned
    if (angle := np.degrees(turned.magnitude())) > 0.05:
        record.warn(
            f"the hull lay {angle:.1f}° askew, and was turned so that its sides mirror each other. "
            "Its trim was left as it is: look at the profile."
        )
    return cutter


def _frame(cutter: Cutter, cuts: list[Array], record: Record, up: str | None) -> Frame:
    probes = [points_on(segments) for segments in cuts]
    drift = abs(probes[-1].mean(axis=0) - probes[0].mean(axis=0))
    across = np.max([np.ptp(points, axis=0) for points in probes], axis=0)
    if np.delete(drift > np.maximum(1.5 * across, 0.17 * cutter.length), cutter.along).any():
        raise record.error(
            "no centre plane was found: the hull lies across its axes. Turn it square to them."
        )
    frame = find_frame(probes, cutter.along, record, up, surface=True)
    views = [_across(segments, frame, _size(cutter, frame), record) for segments in cuts]
    if frame.side:
        check_half(views, "low" if frame.side > 0 else "high", record)
    else:
        check_whole(views, record)
    return frame


def _size(cutter: Cutter, frame: Frame) -> Array:
    """The half-beam and the height."""
    return (cutter.high - cutter.low)[[frame.across, frame.up]] / [1 if frame.side else 2, 1]


def _across(cut: Array, frame: Frame, size: Array, record: Record) -> Array:
    """A cut as segments of distance out from the centre plane, and height."""
    segments = frame.offsets(cut)
    segments[abs(segments[..., 0]) < 1e-6 * size[0], 0] = 0.0
    if (
        np.array([abs(ends[:, 1] - ends[:, 0]).sum() for ends in segments.transpose(2, 0, 1)])
        > MOST_LAYERS * size * [2, 1]
    ).any():
        raise record.error("the mesh is a tangle of surfaces. Save the hull alone.")
    return segments


def _sections(cuts: dict[float, Array], frame: Frame, half_beam: float, record: Record) -> list[Section]:
    start, end = min(cuts), max(cuts)
    sections, holed, bottomless = [], 0, 0
    for place, segments in cuts.items():
        points, holes = outline(outboard(segments))
        if holes and not frame.side:  # The other side may be whole where this one is not.
            both = np.concatenate([outboard(segments), outboard(segments * [-1, 1])])
            points, holes = outline(both)
        if not len(points):
            continue
        if points[:, 0].max() < (2e-3 if place in (start, end) else 1e-7) * half_beam:
            points = np.column_stack([[0.0, 0.0], [segments[..., 1].min(), segments[..., 1].max()]])
        elif (from_middle := abs((place - start) / (end - start) - 0.5)) < 0.42:
            holed += holes
            bottomless += from_middle < 0.3 and points[0, 0] > 0.25 * points[:, 0].max()
        sections.append(Section(place, simplified(points, 2e-5 * half_beam)))
    if bottomless > 0.2 * len(cuts):
        raise record.error("there is no bottom on the centreline. If these are two hulls, save one alone.")
    if holed > 0.1 * len(cuts):
        record.warn("gaps or slots in the skin were bridged with straight lines.")
    return sections
