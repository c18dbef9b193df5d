"""The equations of surge, sway and yaw."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.maneuvering.actuators import Actuator
from kayak_mdo.maneuvering.vessel import LinearModel, Vessel

LINEAR_LIMIT = 2.0
"""A linear run has diverged when an end of the boat moves sideways at this many times the speed."""


class Motion:
    """A vessel, its actuator, and its straight-line `resistance` by speed. `speed` is the steady one."""

    longest_step = math.inf

    def __init__(
        self, vessel: Vessel, actuator: Actuator, resistance: Callable[[float], float], speed: float
    ) -> None:
        self.vessel, self.actuator, self.resistance, self.speed = vessel, actuator, resistance, speed
        self.surge_mass = vessel.mass + vessel.surge_added_mass
        self.linear = LinearModel.of(vessel.with_fins(actuator.fins), speed, actuator.helm_forces(speed))

    def accelerations(self, time: float, u: float, v: float, r: float, helm: float) -> Sequence[float]:
        raise NotImplementedError

    def divergence(self, u: float, v: float, r: float) -> str:
        """Why a run that has come to these velocities cannot go on; empty if it can."""
        sane = abs(u) + abs(v) + abs(r) * self.vessel.length < 100 * self.speed
        return "" if sane else "its speed grows without bound. Check the derivatives and the forces"


class LinearMotion(Motion):
    """The thesis's equations (§3.4): small changes from the steady speed, with surge uncoupled.

    X_u is the slope of thrust less resistance there.
    """

    def __init__(
        self, vessel: Vessel, actuator: Actuator, resistance: Callable[[float], float], speed: float
    ) -> None:
        super().__init__(vessel, actuator, resistance, speed)
        slow, fast = (actuator.thrust(u) - resistance(u) for u in (0.99 * speed, 1.01 * speed))
        self.surge_rate = (fast - slow) / (0.02 * speed * self.surge_mass)

    def accelerations(self, time: float, u: float, v: float, r: float, helm: float) -> Sequence[float]:
        ((a, b), (c, d)), (side, yaw) = self.linear.system, self.linear.control
        return self.surge_rate * (u - self.speed), a * v + b * r + side * helm, c * v + d * r + yaw * helm

    def divergence(self, u: float, v: float, r: float) -> str:
        if abs(v) + abs(r) * self.vessel.length / 2 < LINEAR_LIMIT * self.speed:
            return super().divergence(u, v, r)
        growth = self.linear.growth_rate()
        cause = f"the boat is course-unstable ({growth:+.3g} /s)" if growth > 0 else "the turn is too tight"
        return f"{cause}, and the equations are linear. Run it with cross-flow drag"


class CrossFlowMotion(Motion):
    """Kirchhoff's equations, with the hull's lift and the cross-flow drag of each strip of its profile.

    `strips` are positions from mid-length, and the side area times the drag coefficient at each. For small
    motions these are the linear equations, except that the two cross terms of added mass are averaged. A
    regression or a fit gives unequal ones, and then there would be no kinetic energy to conserve.
    """

    def __init__(
        self,
        vessel: Vessel,
        actuator: Actuator,
        resistance: Callable[[float], float],
        speed: float,
        strips: tuple[Array, Array],
    ) -> None:
        super().__init__(vessel, actuator, resistance, speed)
        self.longest_step = actuator.longest_step
        (sway, upper), (lower, yaw) = vessel.mass_matrix()
        self.masses = float(sway), float(upper + lower) / 2, float(yaw)
        water, added = vessel.water, vessel.surge_added_mass
        self.fins = [fin for fin in vessel.fins if fin.drag]
        # What is left of each derivative once the ideal fluid's part, which does no work, is taken out.
        self.lift = (
            water.y_v,
            water.y_r + added,
            water.n_v - water.y_vdot - added,
            water.n_r - (water.y_rdot + water.n_vdot) / 2,
        )
        self.positions, areas = strips
        self.drag = -0.5 * vessel.density * np.array([areas, areas * self.positions])

    def accelerations(self, time: float, u: float, v: float, r: float, helm: float) -> Sequence[float]:
        sway, cross, yaw = self.masses
        momentum, flow = sway * v + cross * r, v + self.positions * r
        side, moment = (self.drag.dot(flow * abs(flow))).tolist()
        ahead = momentum * r - math.copysign(self.resistance(abs(u)), u)
        side -= self.surge_mass * u * r
        moment += (self.surge_mass * v - momentum) * u
        if u > 0:
            # Lift fades with the cosine of the drift. Any work that it does is paid for by the surge.
            y_v, y_r, n_v, n_r = self.lift
            share = u / math.hypot(u, v, r * self.vessel.length / 2)
            lift, torque = share * (y_v * v + y_r * r), share * (n_v * v + n_r * r)
            ahead, side, moment = (
                ahead - max(lift * v + torque * r, 0.0),
                side + u * lift,
                moment + u * torque,
            )
        fins = (fin.forces(u, v, r) for fin in self.fins)
        for x, y, n in (self.actuator.forces(time, u, v, r, helm), *fins):
            ahead, side, moment = ahead + x, side + y, moment + n
        determinant = sway * yaw - cross * cross
        return (
            ahead / self.surge_mass,
            (yaw * side - cross * moment) / determinant,
            (sway * moment - cross * side) / determinant,
        )
