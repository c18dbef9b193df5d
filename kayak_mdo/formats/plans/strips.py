"""For a strip builder: the forms that shape the stems, and how many strips to cut."""

from dataclasses import dataclass

import numpy as np
import shapely

from kayak_mdo.core.dual import Array
from kayak_mdo.formats.plans.moulds import mould_outlines
from kayak_mdo.hull.surface import Hull

STRIP_WIDTH = 0.019
SPARE = 1.15
"""Strips to cut, to those that the boat needs: an allowance for bad wood and bad cuts."""
TRIM = 0.15
"""In metres: what each strip runs past the ends, in all."""
_SECTIONS = 20


@dataclass(frozen=True)
class StemForm:
    """`outline` is (distance out from the mould that it stands against, height), in metres."""

    name: str
    mould: int
    outline: Array


def stem_outline(hull: Hull, mould_x: float, end_x: float, plank: float) -> Array | None:
    """The profile in which the insides of the planking meet, from a mould to the end of the hull."""

    def heights(share: float) -> Array | None:
        rings = mould_outlines(hull, mould_x + share * (end_x - mould_x), plank, half=True)
        return np.array([np.vstack(rings)[:, 1].min(), np.vstack(rings)[:, 1].max()]) if rings else None

    inside, outside = 0.0, 1.0
    for _ in range(12):
        middle = (inside + outside) / 2
        inside, outside = (inside, middle) if heights(middle) is None else (middle, outside)
    shares = inside * np.sin(np.linspace(0, np.pi / 2, _SECTIONS))
    rows = [
        (share * abs(end_x - mould_x), *found) for share in shares if (found := heights(share)) is not None
    ]
    if len(rows) < 2 or rows[-1][0] < 0.01:
        return None
    out, low, high = np.transpose(rows)
    ring = np.vstack([np.column_stack([out, low]), np.column_stack([out, high])[::-1]])
    return np.array(shapely.Polygon(ring).simplify(1e-4).exterior.coords)


def strip_count(hull: Hull, width: float) -> tuple[int, float, float]:
    """The strips round the greatest girth, the length of the longest, and the length of them all."""
    girths = np.hypot(np.diff(hull.y), np.diff(hull.z)).sum(axis=1)
    steps = np.sqrt(
        np.diff(hull.x)[:, None] ** 2 + np.diff(hull.y, axis=0) ** 2 + np.diff(hull.z, axis=0) ** 2
    )
    # Strips run with the sheer, whose length is within a little of any other's. Under a deck it is the widest
    # line.
    along = steps[:, np.argmax(hull.y.sum(axis=0)) if not hull.y[:, -1].any() else -1]
    sheer, area = float(along.sum()), 2 * float((girths[:-1] + girths[1:]) / 2 @ along)
    return 2 * int(np.ceil(girths.max() / width - 1e-9)), sheer + TRIM, SPARE * area / width
