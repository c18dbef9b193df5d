"""The range that a quantity must keep to."""

import math
from dataclasses import dataclass, field
from typing import Any

from kayak_mdo.core.exhibits import GOOD, OFF_ITS_BEST, UNSAFE, Level
from kayak_mdo.core.variable import Variable

_ROUNDING = 1e-5
"""As a share of a limit's size: an optimum that rests on its limit may be this far past it."""


@dataclass(frozen=True)
class Limit:
    """Each end is a number, a quantity as text, or None.

    An optimiser keeps to the ends. A design that is only evaluated may miss them by the `leeway`: it is then
    off its best, and the limit is not broken. A leeway of `math.inf` marks a mere preference.

    A limit that only `settles` a design variable, as the hips do a cockpit's width, holds only while the case
    varies that variable.
    """

    lower: Any = None
    upper: Any = None
    leeway: Any = field(default=0.0, kw_only=True)
    settles: str = field(default="", kw_only=True)

    def leeway_for(self, variable: Variable) -> float:
        """The leeway in the variable's unit."""
        if self.leeway in (0, math.inf):
            return float(self.leeway)
        return float(variable.but(default=0.0, valid=(0, math.inf), integer=False).parse(self.leeway))

    def level(self, variable: Variable, value: float) -> Level:
        """How one value of the variable stands against this limit."""
        unbounded = variable.but(valid=(-math.inf, math.inf))
        lower = -math.inf if self.lower is None else unbounded.parse(self.lower)
        upper = math.inf if self.upper is None else unbounded.parse(self.upper)
        size = max((abs(end) for end in (lower, upper) if math.isfinite(end)), default=0.0) or 1.0
        excess = max(lower - value, value - upper)
        if excess <= max(_ROUNDING * size, variable.negligible):
            return GOOD
        return OFF_ITS_BEST if excess <= self.leeway_for(variable) else UNSAFE


def at_least(value: Any, *, leeway: Any = 0.0) -> Limit:
    return Limit(lower=value, leeway=leeway)


def at_most(value: Any, *, leeway: Any = 0.0) -> Limit:
    return Limit(upper=value, leeway=leeway)


def between(lower: Any, upper: Any, *, leeway: Any = 0.0) -> Limit:
    return Limit(lower, upper, leeway=leeway)


def equal_to(value: Any, *, leeway: Any = 0.0) -> Limit:
    return Limit(value, value, leeway=leeway)
