"""Stage 4: the two conditions on the free surface, linearised about a smoothed copy of the solution.

The panels lie on the smoothed surface ζ, along which the smoothed flow is V. The true surface is δ above
them. With Φ = x + φ, and g′ for gravity plus the water's own upward acceleration:

    the pressure is the air's:        g′δ = (1 + V²)/2 − V·∇Φ − gζ
    the water stays on the surface:   the flow up through a panel is ∇·(Vδ)

The smoothing is the key. Linearised about the flow itself, most kayaks diverge at the stems, where real waves
would spill. Linearised about still water, or about the flow under a flat lid, they are 15% or more off.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.linalg import cho_solve_banded, cholesky_banded

from kayak_mdo.core.dual import Array
from kayak_mdo.resistance.panel.grid import Grid, Tangents, differences, dot

_WAKE_SMOOTHING, _WAKE_LENGTH = 4.0, 0.15
"""The smoothing length grows by this factor over this distance astern, where waves no longer push the
hull."""
_LID_ROWS = 2
"""The first rows are a rigid lid, so that no wave comes in from ahead."""
_LEAST_CROSS_FLOW = 0.05
"""Zigzags across the strips are damped as if the water crossed at least this many strips a row."""
_MOST_ACCELERATION = 0.6
"""As a share of gravity. A crest that fell any faster would be near breaking, and g′ near nothing."""


class Smoother:
    """Solves (1 − ∇·l²∇) smooth = rough on the surface's panels, for the smoothing length l."""

    def __init__(self, grid: Grid, length: float) -> None:
        centre, self._area, strips = grid.surface.centre, grid.surface.area, grid.surface.shape[1]
        astern = np.clip((centre[:, 0] - grid.waterline[-1, 0]) / _WAKE_LENGTH, 0.0, 1.0)
        lengths = length * (1 + (_WAKE_SMOOTHING - 1) * astern)
        bands = np.zeros((strips + 1, len(centre)))
        bands[0] = self._area
        for offset in (1, strips):  # To the next strip, and to the next row.
            gap = centre[offset:] - centre[:-offset]
            link = lengths[:-offset] ** 2 * (self._area[offset:] + self._area[:-offset]) / (2 * dot(gap, gap))
            if offset == 1:
                link[strips - 1 :: strips] = (
                    0.0  # A row's last panel is no neighbour of the next row's first.
                )
            bands[offset, :-offset] = -link
            bands[0, :-offset] += link
            bands[0, offset:] += link
        self._factor = cholesky_banded(bands, lower=True)

    def __call__(self, rough: Array) -> Array:
        return cho_solve_banded((self._factor, True), self._area * rough, check_finite=False)


@dataclass(frozen=True)
class Conditions:
    """δ and ∂φ/∂n on the surface's panels for the present potential, and how both follow a change in it."""

    rise: Array
    rise_by_potential: sparse.csr_array
    normal_velocity: Array
    normal_velocity_by_rise: sparse.csr_array
    upward_velocity: Array


def linearise(grid: Grid, potential: Array, gravity: float, smooth: Smoother) -> Conditions:
    """`potential` is φ on the surface's panels."""
    patch, elevation = grid.surface, grid.elevation
    by = differences(*patch.shape, second_order_edges=False)
    points = np.column_stack([patch.centre[:, :2], elevation])
    tangents = Tangents(points, by.upwind, by.across)
    # It is the speeds that are smoothed, since the rates jump with the panels' sizes.
    steps = (np.sqrt(dot(step, step)) for step in (tangents.along, tangents.across))
    rows, strips = (
        smooth(rate * step) / step for rate, step in zip(tangents.rates(potential), steps, strict=True)
    )
    flow = tangents.velocity(rows, strips)
    carried = _scaled(rows, by.upwind) + _scaled(strips, by.across)  # V·∇

    acceleration = smooth(rows * (by.along @ flow[:, 2]) + strips * (by.across @ flow[:, 2]))
    limit = _MOST_ACCELERATION * gravity
    felt_gravity = gravity + limit * np.tanh(acceleration / limit)
    head = (1 + dot(flow, flow)) / 2 - carried @ (potential + points[:, 0]) - gravity * elevation
    rise = head / felt_gravity

    # The twelfth matches the damping that the upwind difference has along the rows.
    damped = carried + _scaled(np.hypot(strips, _LEAST_CROSS_FLOW * rows) / 12, by.ripple)
    plan_area = np.abs(patch.vector_area[:, 2])
    spreading = (by.along @ (plan_area * rows) + by.across @ (plan_area * strips)) / plan_area
    free = np.arange(len(rise)) >= _LID_ROWS * patch.shape[1]
    downwards = free * patch.normal[:, 2]
    by_rise = _scaled(downwards, damped + sparse.diags_array(spreading))
    # The panels' own slope is a central difference. It is exchanged for the upwind one, as δ has.
    upwinding = downwards * (damped @ elevation) + free * dot(flow[:, :2], patch.normal[:, :2])
    normal_velocity = -patch.normal[:, 0] + upwinding + by_rise @ rise
    return Conditions(rise, _scaled(-1 / felt_gravity, carried), normal_velocity, by_rise, flow[:, 2])


def _scaled(factors: Array, matrix: sparse.csr_array) -> sparse.csr_array:
    """Each row times its factor."""
    entries = matrix.data * np.repeat(factors, np.diff(matrix.indptr))
    return sparse.csr_array((entries, matrix.indices, matrix.indptr), shape=matrix.shape)
