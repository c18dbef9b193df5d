"""Only one side of a hull is kept, so the other must be like it; and a half must really be a half.

Each view is a cut as segments × ends × (distance out from the centre plane, height).
"""

from collections.abc import Sequence

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.formats.reading.interpret.meshes.outlines import crossings, underside
from kayak_mdo.formats.reading.record import Record

_LEVELS = (0.17, 0.31, 0.47, 0.61, 0.73)
"""Shares of a view's height at which its breadths are taken. Higher up are the fittings."""
MOST_LOPSIDED = 0.12
"""The sides may differ by this share of the breadth. The check of the fit warns of much less."""
_BY_THE_PLANE, _ON_THE_PLANE = 0.25, 0.015
"""As shares of the half's breadth: a side within the first faces the plane, and within the second is flat."""
_ONLY_SYMMETRIC = "Only a symmetric hull can be represented"


def check_whole(views: Sequence[Array], record: Record) -> None:
    sides = np.array([(met[0], met[-1]) for met in _breadths(views) if len(met) > 1]).reshape(-1, 2)
    lopsided = abs(sides.sum(axis=1)).sum() / (np.diff(sides).sum() or 1.0)
    if lopsided > MOST_LOPSIDED:
        problem = (
            f"the hull is not symmetric, or lies heeled: its sides differ by {lopsided:.0%} of its breadth."
        )
        record.refuse_unless_allowed(f"{problem} {_ONLY_SYMMETRIC}.")


def check_half(views: Sequence[Array], side: str, record: Record) -> None:
    """Half of a shell is open towards the centre plane. What has a wall there may be a whole hull.

    Half of a solid has such a wall too, but that is quite flat and has a deck over it. `side` is the value of
    --centreline that says that this is a half.
    """
    breadth = max(view[..., 0].max() for view in views)
    broad = [met for met in _breadths(views) if len(met) and met[-1] > 0.5 * breadth]
    walls = [met[0] / breadth for met in broad if met[0] < _BY_THE_PLANE * breadth]
    if record.options.centreline or len(walls) <= 0.7 * len(broad):
        return
    confirm = f"If it is half of a hull, pass --centreline {side}."
    is_one_of_several = record.options.parts == "hull"
    if is_one_of_several or np.median(walls) > _ON_THE_PLANE or np.mean(list(map(_is_open, views))) > 0.7:
        raise record.error(
            f"this hull is not symmetric: one side is flat, or nearly so. {_ONLY_SYMMETRIC}. {confirm}"
        )
    record.warn(
        "this solid has one flat side. It was taken for half of a hull and mirrored about that side, which "
        f"doubles its beam and its buoyancy. {confirm} If it is whole, it is not symmetric, and these "
        "figures are wrong for it."
    )


def _breadths(views: Sequence[Array]) -> list[Array]:
    """For each level of each view, the distances out at which it meets the mesh."""
    return [
        crossings(view, view[..., 1].min() + share * np.ptp(view[..., 1]))
        for view in views
        for share in _LEVELS
    ]


def _is_open(view: Array) -> bool:
    """Whether the view has no deck: from above, the middle of it is seen far down between its sides."""
    middle = np.array([view[..., 0].min() + 0.43 * np.ptp(view[..., 0])])
    seen = -underside(view * [1, -1], middle)[0]
    return bool(seen < view[..., 1].max() - 0.6 * np.ptp(view[..., 1]))
