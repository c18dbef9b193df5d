"""Hold a hull's sizes against its mesh, against what its file states, and against any boat's."""

import numpy as np

from kayak_mdo.formats.reading.record import Record
from kayak_mdo.formats.reading.skeleton import Skeleton
from kayak_mdo.formats.volumes import displaced, enclosed
from kayak_mdo.hull.surface import Hull

SIZE_TOLERANCE, SIZE_LIMIT = 0.02, 0.2
VOLUME_TOLERANCE, VOLUME_LIMIT = 0.02, 0.2
DISPLACEMENT_TOLERANCE, DISPLACEMENT_LIMIT = 0.06, 0.5
"""As shares of the file's figure: past the tolerance a hull gets a warning, and past the limit it is refused.

A stated displacement may be in salt water or fresh, so it has more room.
"""
WATERLINE_SHARE = 0.75
"""A nominal length or beam may be that of the waterline, down to this share of the overall one."""
_DENSITY = 1012.0
_LEAST_LENGTH, _MOST_DEPTH, _FLAT, _THIN = 0.9, 0.75, 0.025, 10.0
"""The limits of any boat: its length over its beam, and its depth over its length and over its mean breadth.

A coracle is as wide as it is long, and half as deep. A board is a tenth as deep as it is broad, and a yacht
with its fin, or a thin tank model, under five times.
"""
_WIDEST_CORACLE, _LEAST_BARGE = 2.6, 1.4
"""A boat that is wider than this many metres is at least that many beams long."""


def misfit(problem: str, gross: bool, record: Record, line: int | None = None) -> None:
    if gross and record.options.misfit != "warn":
        advice = "That is too far to trust. Check the file, or pass --misfit warn to look at the lines."
        raise record.error(f"{problem} {advice}", line)
    record.warn(f"{problem} Look at the lines.", line)


def check_particulars(hull: Hull, waterline: float | None, skeleton: Skeleton, record: Record) -> None:
    """`hull` is as it was lofted, before any stretching."""

    def compare(
        what: str, ours: float, theirs: float, unit: str, tolerance: float, limit: float, hint: str = ""
    ) -> None:
        if (change := abs(ours / theirs - 1)) > tolerance:
            misfit(
                f"{what} is {theirs:.4g} {unit}, but the hull as read has {ours:.4g} {unit}.{hint}",
                change > limit,
                record,
            )

    closed, stated = hull.closed(), skeleton.stated
    sizes = float(hull.length), closed.beam, float(np.ptp(closed.z))
    if skeleton.box is not None and record.options.ends != "mirrored":
        for name, ours, theirs in zip(("length", "beam", "height"), sizes, skeleton.box, strict=True):
            # A mast or a rail adds height, and is no reason to refuse the hull under it.
            compare(
                f"the mesh's {name}",
                ours,
                theirs,
                "m",
                SIZE_TOLERANCE,
                np.inf if name == "height" else SIZE_LIMIT,
            )
        if skeleton.volume:
            compare(
                "the closed mesh's volume",
                enclosed(hull),
                skeleton.volume,
                "m³",
                VOLUME_TOLERANCE,
                VOLUME_LIMIT,
            )
    for name, figure, ours in (("length", stated.length, sizes[0]), ("beam", stated.beam, sizes[1])):
        if name == "length" and record.options.overall_length and not skeleton.exact:
            figure = (record.options.overall_length, "m")
        if figure and not (stated.nominal and WATERLINE_SHARE * ours < figure[0] < ours):
            cut_off = (
                " The file may be cut off."
                if name == "length" and ours < figure[0] and not stated.nominal
                else ""
            )
            limit = np.inf if stated.nominal else SIZE_LIMIT
            compare(f"the stated {name}", ours, figure[0], "m", SIZE_TOLERANCE, limit, cut_off)
    if stated.displacement and stated.displacement > 0:
        # With no waterline, all that can be said is that the boat must float.
        ours = _DENSITY * displaced(hull, waterline or hull.depth)
        if waterline or ours < stated.displacement:
            what = f"the stated displacement{'' if waterline else ', which must fit below the sheer,'}"
            compare(what, ours, stated.displacement, "kg", DISPLACEMENT_TOLERANCE, DISPLACEMENT_LIMIT)


def check_proportions(hull: Hull, record: Record) -> None:
    """Wrong units, above all in one column only, show as a shape that no boat has."""
    length, beam, depth = float(hull.length), hull.beam, hull.depth
    advice = "Check the unit of each column, and see --units, --spacing and --up."
    if not (0.01 < length < 1000 and 0.2 < length / beam < 200 and 0.005 < depth / beam < 50):
        raise record.error(
            f"this is no boat: {length:.4g} m long, {beam:.4g} m wide, {depth:.4g} m deep. {advice}"
        )
    mean_beam = 2 * float(np.trapezoid(hull.y.max(axis=1), hull.x)) / length
    # One slipped offset makes no wide boat, and has a warning of its own.
    width = min(beam, 2 * mean_beam)
    too_wide = length < width * (_LEAST_LENGTH if width < _WIDEST_CORACLE else _LEAST_BARGE)
    if too_wide or depth > _MOST_DEPTH * length or not _FLAT < depth / mean_beam < _THIN:
        record.refuse_unless_allowed(
            f"no boat is {length:.3g} m long, {beam:.3g} m wide and {depth:.3g} m deep. A sail, a float or "
            f"another part may have been read as the hull: save the hull alone. {advice}"
        )
    if not 0.9 <= length <= 20:
        what = "the length of a model" if length < 1 else "no length for a small craft"
        record.warn(f"{length:.3g} m is {what}. If wrong, pass --units or --length.")
    if not (1.5 < length / beam < 45 and 0.08 < depth / beam < 2.5):
        record.warn(f"these proportions are odd for a boat. {advice}")
    if hull.y[hull.z < 0.1 * depth].max(initial=0.0) < 0.012 * beam:
        record.warn("a fin or a skeg is the lowest point, so the depth and all heights are measured from it.")
