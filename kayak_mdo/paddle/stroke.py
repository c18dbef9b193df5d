"""What a stroke costs, and the stroke that gives the most thrust for a power.

The blade's force is that of `paddle.slip`. Each stroke takes three kinds of work:

    pull   the blade's force times its travel past the boat
    catch  ½·m·(CATCH·V·b/L)²   the water that the blade drags with it, m, is kicked at catch and exit
    swing  M·(L/t)²             arms and paddle, M, are thrown forward and stopped

V is the blade's mean speed past the boat, b its length, L the stroke's length, and t the time left for the
swing. The catch makes a big blade dear, and the swing a quick recovery. Nobody has measured either, as far as
we know: `CATCH` and `SWUNG` are calibrated to the blades and the cadences that paddlers use.
"""

import cmath
import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from kayak_mdo.core.dual import Number, real

CATCH = 0.88
"""The speed at which the blade meets the water, as a share of V·b/L. A calibration."""
SWUNG = 0.00033
"""M, as a share of the paddler's mass. A calibration: small, since most of the swing carries on by itself."""
TURNAROUND = 0.35
"""In seconds: roughly what exit and catch take out of a recovery. An assumption."""
QUICKEST = 0.12
"""In seconds: the quickest recovery, which only a paddler who is short of force would seek. An assumption."""
BLADE_ASPECT = 3.4
"""A blade's length squared over its area: 47 cm for 650 cm²."""
SINGLE_SWING = 25.0
"""A single blade's M over a double's, whose other blade is forward already. Calibrated to canoes' cadence."""
SINGLE_THRUST = 0.78
"""The share of a single blade's force that is left after steering. Calibrated to a C1's speed over a K1's."""

_FIRMNESS = 16
"""The power of the norm that blends the limits on power, force and haste, so that no corner is left."""
_LEAST_SWING = 0.02
_LEAST_SLIP, _LEAST_RECOVERY = 1e-3, 1e-6
_Errors = Callable[[complex, complex], tuple[complex, complex]]
_MEAN_SLIP, _WORKING_SLIP = 2 / np.pi, 8 / (3 * np.pi)
"""Over the peak slip: its mean in time, and its mean weighted by force."""


class Rig(NamedTuple):
    """A paddler with their paddle, in SI. `swung` is M."""

    area: Number
    length: Number
    swung: Number
    density: Number
    drag_coefficient: Number


class Work(NamedTuple):
    """One stroke's times in seconds, peak force in newtons, and work in joules."""

    power_time: Number
    cycle: Number
    peak_force: Number
    pull: Number
    catch: Number
    swing: Number

    @property
    def power(self) -> Number:
        return (self.pull + self.catch + self.swing) / self.cycle


def power_time(speed: Number, length: Number, slip: Number) -> Number:
    """The time in which a blade with this peak slip travels `length` past the boat."""
    return length / (speed + _MEAN_SLIP * slip)


def _swing_time(recovery: Number) -> tuple[Number, Number]:
    """Nearly the recovery less `TURNAROUND`, but never nil; and its logarithmic slope by the recovery."""
    hypotenuse = (recovery * recovery + TURNAROUND**2) ** 0.5
    time = hypotenuse - TURNAROUND + _LEAST_SWING
    return time, recovery * recovery / (hypotenuse * time)


def work(speed: Number, rig: Rig, slip: Number, wet: Number, recovery: Number) -> Work:
    """Of a stroke with this peak slip, which is `wet` for so many seconds."""
    force = 0.5 * rig.density * rig.drag_coefficient * rig.area * slip * slip
    pull = force * wet / 2 * (speed + _WORKING_SLIP * slip)
    dragged = 8 / 3 * rig.density * (rig.area / np.pi) ** 1.5  # A disc's added mass.
    catch = 0.5 * CATCH**2 * BLADE_ASPECT * dragged * rig.area / (wet * wet)  # V/L is 1 over the wet time.
    swing = rig.swung * (rig.length / _swing_time(recovery)[0]) ** 2
    return Work(wet, wet + recovery, force, pull, catch, swing)


def imbalance(
    speed: Number,
    rig: Rig,
    power: Number,
    max_force: Number,
    slip: Number,
    recovery: Number,
    free: bool = True,
) -> tuple[Number, Number]:
    """Two ratios, which are both 1 for the best stroke.

    The first is the effort: a smooth maximum of the shares of `power` and of `max_force` that are used, and
    of `QUICKEST` over a `free` recovery. The second is what a quicker recovery saves over what it costs,
    at a set thrust. It comes from making the gradients of thrust and of effort parallel, by the logarithms of
    slip and recovery.
    """
    wet = power_time(speed, rig.length, slip)
    stroke = work(speed, rig, slip, wet, recovery)
    power_used = stroke.power / power
    strain = (stroke.peak_force / max_force / power_used) ** _FIRMNESS
    if not free:
        return power_used * (1 + strain) ** (1 / _FIRMNESS), 1.0
    hurry = (QUICKEST / recovery / power_used) ** _FIRMNESS
    effort = power_used * (1 + strain + hurry) ** (1 / _FIRMNESS)

    slipping = 1 - speed * wet / rig.length  # The share of the blade's travel that is slip.
    wasted = 1 - speed / (speed + _WORKING_SLIP * slip)  # The share of the pull that is lost to it.
    total = stroke.power * stroke.cycle
    saves = stroke.pull * wasted + 3 * slipping * stroke.catch + 2 * strain * total
    haste = (2 * _swing_time(recovery)[1] * stroke.swing + hurry * total) * (
        2 * stroke.cycle / recovery - slipping
    )
    return effort, saves / (2 * stroke.catch + (2 - slipping) * stroke.swing + haste)


def best_stroke(
    speed: float, rig: Rig, power: float, max_force: float, recovery: float | None = None
) -> tuple[float, float]:
    """The peak slip and the recovery time at which `imbalance` is (1, 1), or the slip for a given recovery.

    The slip is nil where the given recovery takes all of the power.
    """
    time = TURNAROUND if recovery is None else max(recovery, _LEAST_RECOVERY)
    if recovery is not None and imbalance(speed, rig, power, max_force, _LEAST_SLIP, time, False)[0] >= 1:
        return 0.0, recovery

    def errors(log_slip: complex, log_time: complex) -> tuple[complex, complex]:
        stroke = cmath.exp(log_slip), cmath.exp(log_time)
        effort, haste = imbalance(speed, rig, power, max_force, *stroke, recovery is None)
        return cmath.log(effort), cmath.log(haste) if recovery is None else log_time - math.log(time)

    # The first guess is a blade that is wet for half of the time, and at most at full force.
    force = min(4 * power / (speed + 1), max_force)
    guess = 0.5 * math.log(2 * force / (rig.density * rig.drag_coefficient * rig.area)), math.log(time)
    log_slip, log_time = _by_newton(errors, *guess) or _by_brackets(errors)
    return math.exp(log_slip), math.exp(log_time) if recovery is None else recovery


def _by_newton(errors: _Errors, x: float, y: float) -> tuple[float, float] | None:
    """The root of two equations, with slopes by complex step. It may circle where the force binds hard."""
    step = 1e-20
    for _ in range(12):
        (f_x, g_x), (f_y, g_y) = errors(x + step * 1j, y), errors(x, y + step * 1j)
        determinant = (f_x.imag * g_y.imag - f_y.imag * g_x.imag) / step
        dx = (g_x.real * f_y.imag - f_x.real * g_y.imag) / determinant
        dy = (f_x.real * g_x.imag - g_x.real * f_x.imag) / determinant
        size = max(abs(dx), abs(dy))
        x, y = x + dx / max(1.0, 2 * size), y + dy / max(1.0, 2 * size)
        if size < 1e-7:  # The error left is about its square.
            return x, y
    return None


def _by_brackets(errors: _Errors) -> tuple[float, float]:
    """Slower, but sure: the slip that meets the effort at each recovery, and then the best recovery."""

    def root(function: Callable[[float], float], low: float, high: float) -> float:
        """Or the end that is nearest to one."""
        ends = function(low), function(high)
        if ends[0] * ends[1] > 0:
            return low if abs(ends[0]) < abs(ends[1]) else high
        return float(brentq(function, low, high, xtol=1e-13))

    def log_slip(log_time: float) -> float:
        return root(lambda x: errors(x, log_time)[0].real, math.log(1e-6), math.log(300.0))

    log_time = root(lambda y: errors(log_slip(y), y)[1].real, math.log(_LEAST_RECOVERY), math.log(1e7))
    return log_slip(log_time), log_time


def thrust_share(single: Number) -> float:
    return SINGLE_THRUST if real(single) > 0.5 else 1.0


def swung_mass(mass: Number, single: Number) -> Number:
    return SWUNG * mass * (SINGLE_SWING if real(single) > 0.5 else 1.0)
