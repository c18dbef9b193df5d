"""Where the real drag is likely to lie, from CFD's errors against the tank. docs/models/cfd.md has those."""

import numpy as np

from kayak_mdo.cfd.meshing.choice import SNAPPED
from kayak_mdo.cfd.runs import DOUBLE_BODY, Outcome, Run

VERIFIED_FROUDE = (0.195, 0.705)
NINE_IN_TEN = 1.645
"""Standard deviations of a normal distribution."""
_TANK_ERROR = {"fine": 0.07, "medium": 0.07, "coarse": 0.085, "tiny": 0.2}
"""Root mean squares against the tank. The tiny mesh's is assumed."""
_UNVERIFIED_ERROR = 0.15
"""Assumed, outside the verified speeds. It gives the quarter by which a planing prism's drag was in doubt."""
_SNAPPED_FRICTION = 0.1
"""A snapped mesh reads friction low by about this share."""


def likely_drag(run: Run, outcome: Outcome) -> tuple[float, float]:
    """The ends of the range that should hold nine real drags in ten, in newtons. NaN for a failed run."""
    if outcome.fault:
        return np.nan, np.nan
    error, friction = _TANK_ERROR[run.mesh], outcome.values["friction"]
    if run.method != DOUBLE_BODY and not VERIFIED_FROUDE[0] <= run.froude <= VERIFIED_FROUDE[1]:
        error = max(error, _UNVERIFIED_ERROR)
    # The friction that was added back for smeared air is an estimate, assumed good to a half.
    added_back = friction * outcome.values.get("trapped_air", 0.0)
    doubt = float(np.hypot(NINE_IN_TEN * error * outcome.drag, added_back / 2))
    missed = _SNAPPED_FRICTION * friction if outcome.mesher == SNAPPED else 0.0
    return outcome.drag - doubt, outcome.drag + doubt + missed
