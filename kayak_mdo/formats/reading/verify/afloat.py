"""Check that a hull meets the water as one body, as every model of it assumes."""

import numpy as np

from kayak_mdo.formats.reading.record import Record
from kayak_mdo.formats.reading.skeleton import Section
from kayak_mdo.formats.volumes import displaced
from kayak_mdo.hull.surface import Hull

DEEPEST_TUNNEL = 0.6
"""As a share of a section's height. No load that leaves any freeboard would fill a deeper one."""
_FRESH_WATER = 1000.0


def check_tunnel(sections: list[Section], record: Record) -> None:
    """Refuse a tunnel so deep, along the middle of the hull, that it parts two hulls."""
    x = np.array([section.x for section in sections])
    middle = [one for one in sections if abs(one.x - (x.min() + x.max()) / 2) < 0.3 * np.ptp(x)]
    if middle and np.mean([_tunnel(one) > DEEPEST_TUNNEL for one in middle]) > 0.7:
        record.refuse_unless_allowed(
            "the bottom rises so far between the sides that these are two hulls joined by a deck, as a "
            "catamaran's are, or a hull with floats. Only a single hull can be represented. If it is one "
            "hull that lies upside down, see --up."
        )


def _tunnel(section: Section) -> float:
    """How far the bottom falls on its way out to the widest point, as a share of the section's height."""
    out, z = section.points.T
    bottom = z[: np.argmax(out) + 1]
    return float((np.maximum.accumulate(bottom) - bottom).max() / (np.ptp(z) or 1.0))


def check_waterplane(hull: Hull, record: Record) -> None:
    """Warn if the load in hand leaves the centreline dry from end to end, between two wet sides."""
    (mass, draft), roof = record.load, float(hull.z[:, 0].min())
    clear = roof - hull.z.min()
    if clear < 0.02 * hull.depth:
        return
    if (draft and draft < clear) or (mass and mass < _FRESH_WATER * displaced(hull, roof)):
        record.warn(
            f"at this load the tunnel is dry, so the boat floats on two bodies, as it does up to a draft of "
            f"{clear:.3f} m. Its buoyancy and stability hold, but its drag is worked out as for one hull: do "
            "not trust that."
        )
