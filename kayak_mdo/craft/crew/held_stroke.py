"""What an optimisation takes over of the stroke, when its case holds or limits some of it.

`Paddling` finds the stroke, so a case need neither vary the timing nor limit the paddler. But a pull that is
held no longer follows the effort, and a limit on the stroke needs something that can meet it.
"""

from typing import Any

from kayak_mdo.paddle.crew import FITNESS
from kayak_mdo.paddle.outing import SHARE
from kayak_mdo.paddle.slip import (
    BLADE_AREA,
    FORCE_USED,
    PEAK_FORCE,
    POWER,
    POWER_TIME,
    POWER_USED,
    REACH_USED,
    RECOVERY_TIME,
    STROKE_LENGTH,
    STROKE_RATE,
)

_BOUNDS = {STROKE_LENGTH: (0.5, 1.8), POWER_TIME: (0.15, 1.5), RECOVERY_TIME: (0.2, 2.0), SHARE: (0.05, 1.0)}
_LARGEST_BLADE = 0.09
_TIMING = (STROKE_LENGTH, POWER_TIME, RECOVERY_TIME)
_MET_BY = {STROKE_RATE: RECOVERY_TIME, REACH_USED: STROKE_LENGTH}
_EFFORTS = (POWER, POWER_USED, PEAK_FORCE, FORCE_USED)


def with_free_stroke(case: Any, leg: str = "") -> Any:
    """For a craft that `Paddling` drives. `leg` leads the names on one leg of a trip."""
    vary, require = dict(case.vary), dict(case.require)
    for variable in _TIMING:  # A limit on the timing itself is a bound.
        if limit := require.pop(leg + variable.name, None):
            ends = zip((limit.lower, limit.upper), _BOUNDS[variable], strict=True)
            vary[leg + variable.name] = tuple(usual if end is None else end for end, usual in ends)
    # A whole stroke, blade and all, is an earlier optimum that was stored. As then, it is only the start.
    if BLADE_AREA.name in vary and all(one.name in case.given for one in (BLADE_AREA, *_TIMING)) and not leg:
        vary |= {one.name: _BOUNDS[one] for one in _TIMING if one.name not in vary}
    if not vary:
        return case
    case = case.but(vary=vary, require=require)
    if leg + POWER_TIME.name in {*case.given, *vary}:
        return _as_a_held_stroke(case, leg)
    freed = [lever for figure, lever in _MET_BY.items() if leg + figure.name in require]
    if any(leg + figure.name in require for figure in _EFFORTS):
        freed.append(SHARE)
    return _varying(case, freed, leg)


def with_borrowed_stroke(case: Any) -> Any:
    """For a `Paddle` that was put into a case written for `Paddling`, which sizes the blade and no more."""
    borrowed = FITNESS.name in case.given and BLADE_AREA.name in case.vary
    if not borrowed or POWER_TIME.name in {*case.given, *case.vary}:
        return case
    least, most = (BLADE_AREA.parse(end) if end else 0.0 for end in case.vary[BLADE_AREA.name])
    # `Paddle` charges nothing for a big blade, so only a bound keeps it to a size that is sold.
    largest = {f"{BLADE_AREA.name}.max": _LARGEST_BLADE} if least < _LARGEST_BLADE < most else {}
    return _as_a_held_stroke(case.with_values(largest), "")


def _as_a_held_stroke(case: Any, leg: str) -> Any:
    """The optimiser chooses the rest of the timing, within the paddler's force, reach and stated effort."""
    most = {FORCE_USED: 1.0, REACH_USED: 1.0, POWER_USED: case.given.get(leg + SHARE.name, 1.0)}
    limits = {
        f"{leg}{used.name}.max": SHARE.parse(share)
        for used, share in most.items()
        if leg + used.name not in case.require
    }
    return _varying(case, _TIMING, leg).with_values(limits)


def _varying(case: Any, variables: Any, leg: str) -> Any:
    free = {leg + one.name: _BOUNDS[one] for one in variables if leg + one.name not in case.given}
    return case.but(vary=free | dict(case.vary)) if free.keys() - case.vary.keys() else case
