"""Stage 5: the pressure on the hull, its drag, and the step in sinkage and trim that would balance it.

Forces are for one side, in ρU²L². Moments are bow up, about still water above the centre of buoyancy.
"""

from typing import NamedTuple

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.resistance.panel.body import Attitude
from kayak_mdo.resistance.panel.grid import Grid, Patch, Tangents, differences, dot

_FRICTION_COEFFICIENT = 0.004
"""A usual one. Here it only gives the friction's small moment, so the flow does not depend on the scale."""
_RUN = 0.17
"""The share of the wet length, at the stern, over which the boundary layer is thick."""


class Loads(NamedTuple):
    drag: float
    lift: float
    moment: float


def dynamic_pressure(hull: Patch, potential: Array) -> Array:
    """Bernoulli's (1 − V²)/2 on each of the hull's panels."""
    by = differences(*hull.shape, second_order_edges=True)
    tangents = Tangents(hull.centre, by.along, by.across)
    velocity = tangents.velocity(*tangents.rates(potential))
    return (1 - dot(velocity, velocity)) / 2


def pressure_loads(hull: Patch, dynamic: Array, gravity: float, centre: float) -> Loads:
    """The drag is a small difference of large forces, so the still water's pressure is summed exactly."""
    places, areas = hull.gauss_points
    x, _, z = np.moveaxis(places, -1, 0)
    aft, _, up = np.moveaxis(areas, -1, 0) * (gravity * z - dynamic)
    return Loads(aft.sum(), up.sum(), (z * aft - (x - centre) * up).sum())


def waterline_drag(grid: Grid, elevation: Array, gravity: float) -> float:
    """The panels end at the smoothed surface. The water that stands δ above that adds ½gδ² dy."""
    _, y, z = grid.waterline.T
    above = elevation[grid.beside_hull] - (z[1:] + z[:-1]) / 2
    return float(gravity / 2 * above**2 @ np.diff(y))


def run_drag(grid: Grid, dynamic: Array) -> float:
    """The drag of the dynamic pressure on the run alone."""
    x = grid.waterline[:, 0]
    in_run = np.clip((x[1:] - x[-1] + _RUN * (x[-1] - x[0])) / np.diff(x), 0.0, 1.0)
    return float(-in_run @ (dynamic * grid.hull.vector_area[:, 0]).reshape(grid.hull.shape).sum(axis=1))


class Balance:
    """The weight and the hydrostatic stiffness, both from the panels at rest so that their errors cancel."""

    def __init__(self, at_rest: Grid, gravity: float, centre: float) -> None:
        self._weight = pressure_loads(at_rest.hull, np.zeros(1), gravity, centre)
        x, y, _ = at_rest.waterline.T
        area, moment, inertia = (np.trapezoid(y * (x - centre) ** power, x) for power in range(3))
        self._stiffness = gravity * np.array([[area, moment], [moment, inertia]])

    def step(self, hull: Patch, loads: Loads, attitude: Attitude) -> Array:
        """The change of sinkage and trim. The tow pulls level, at the height of the waterline at rest."""
        friction = _FRICTION_COEFFICIENT / 2 * hull.area
        towing = attitude.sinkage * (loads.drag + friction.sum())
        moment = loads.moment + friction @ hull.centroid[:, 2] + towing
        return np.linalg.solve(
            self._stiffness, [self._weight.lift - loads.lift, moment - self._weight.moment]
        )
