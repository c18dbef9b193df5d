"""Stretch a hull as the user or the file says."""

from dataclasses import replace

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.formats.reading.loft.lofting import Lofted
from kayak_mdo.formats.reading.record import Record
from kayak_mdo.formats.volumes import displaced
from kayak_mdo.hull.planking import with_planking
from kayak_mdo.hull.surface import Hull


def with_skin(lofted: Lofted, record: Record) -> Lofted:
    """The hull with the planking that --add-skin asks for. Its points and waterline keep their places."""
    hull, thickness = lofted.hull, record.options.add_skin
    if not thickness:
        return lofted
    if thickness > min(hull.beam, hull.depth) / 4:
        raise record.error(f"--add-skin is {thickness:g} m, too thick for this hull. Write 6mm or 1/4in.")
    outside = with_planking(hull, thickness)
    # The sheer stays where it is, so it shows how far the baseline has dropped.
    rise = float(np.median(outside.z[1:-1, -1] - hull.z[:, -1]))
    record.axes = f"{record.axes or 'z up'}; {1000 * thickness:.3g} mm of skin added"
    return Lofted(
        outside, lofted.given + np.array([thickness, 0, rise]), lofted.waterline and lofted.waterline + rise
    )


def stretches(lofted: Lofted, record: Record, underwater: bool = False, volume: float | None = None) -> Array:
    """The factors along, across and up.

    The depth of an `underwater` hull is its draft, and its beam is scaled to displace `volume`.
    """
    hull, waterline, options = lofted.hull, lofted.waterline, record.options
    box = hull.length * hull.beam * hull.depth
    sound = (
        np.isfinite(hull.closed().y).all()
        and np.isfinite(hull.closed().z).all()
        and (np.diff(hull.x) > 0).all()
    )
    if not (sound and box > 0 and displaced(hull, hull.z.max()) > 0.02 * box):
        raise record.error("these numbers enclose no hull. Check the columns, and see --up.")
    along = options.length / hull.length if options.length else 1.0
    across = options.beam / hull.beam if options.beam else along
    if volume and waterline and not options.beam:
        widening = volume / max(displaced(hull, waterline), 1e-9 * box)
        if abs(widening - 1) > 0.03:
            record.warn(f"the beam was scaled by {widening:.3g} to give the file's volume, as Michlet does.")
        across *= widening
    depth = (underwater and waterline) or hull.depth
    up = options.depth / depth if options.depth else along
    # --length scales the whole boat; --shorten and --lengthen only move its stations.
    return np.array([options.changed_length(along * hull.length) / hull.length, across, up])


def stretched(lofted: Lofted, factors: Array, underwater: bool = False) -> Lofted:
    """An `underwater` hull also gets upright sides, to twice its draft."""
    hull, waterline = (
        lofted.hull.stretched(*factors),
        lofted.waterline and float(lofted.waterline * factors[2]),
    )
    if underwater and waterline:
        hull = _with_topsides(hull, 2 * waterline)
    return Lofted(hull, lofted.given * factors, waterline)


def _with_topsides(hull: Hull, height: float) -> Hull:
    rise = hull.z[:, -1:] + (height - hull.z[:, -1:]) * np.linspace(0, 1, 4)[1:]
    return replace(hull, y=np.hstack([hull.y, hull.y[:, [-1] * 3]]), z=np.hstack([hull.z, rise]), deck=None)
