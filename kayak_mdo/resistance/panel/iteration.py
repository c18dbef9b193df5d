"""Stage 6: solve the linearised flow, move the surface and the hull to suit, and repeat until nothing moves.

The state is one vector: φ on the hull's panels and on the surface's, the smoothed elevation, sinkage and
trim.
"""

from collections import deque
from dataclasses import dataclass

import numpy as np
from scipy.linalg import lu_factor, lu_solve
from scipy.sparse.linalg import LinearOperator, gmres

from kayak_mdo.core.dual import Array
from kayak_mdo.resistance.panel import forces
from kayak_mdo.resistance.panel.body import Attitude, Body
from kayak_mdo.resistance.panel.grid import Grid, Layout, Resolution
from kayak_mdo.resistance.panel.influence import Influence
from kayak_mdo.resistance.panel.surface import Conditions, Smoother, linearise

_TOLERANCE = 1e-3
"""In U²/g. The flow has settled once neither the surface nor an end of the hull would move further."""
_MOST_STEPS, _PATIENCE = 22, 11
_LOST, _PROMISING = 5.0, 0.02
"""Kayaks take 5 to 11 steps. Until then a flow may be this unsettled, in U²/g, and after that only this."""
_FACTORISE_AT = (0, 2, 4, 8, 14)
"""The matrix changes less and less, and factorising it costs as much as three steps."""
_START_MIXING_AT = (0, 2, 4)
"""The early matrices differ so much that the steps before them would mislead the mixing."""
_LONGEST_STEP = 0.1
"""The most that the surface may move at once, in U²/g."""
_MEMORY, _MIXING = 6, 0.6
_POTENTIAL_WEIGHT, _SINKAGE_WEIGHT, _TRIM_WEIGHT = 0.3, 20.0, 6.0
"""Against one panel's elevation, in the mixing. Sinkage and trim each stand for a few hundred panels."""
_END_ARM = 0.3
"""Turns a trim into a typical movement of the hull."""


@dataclass(frozen=True)
class Flow:
    """`elevation` is the true surface's. `drag` is the pressure's, and `on_the_run` is part of it."""

    grid: Grid
    attitude: Attitude
    elevation: Array
    drag: float
    on_the_run: float
    smoothing: float


class Solver:
    """The flow round one body at one Froude number. If not `free`, it is held as it floats at rest."""

    def __init__(self, body: Body, froude: float, resolution: Resolution, free: bool = True) -> None:
        self.body, self.gravity, self.free = body, 1 / froude**2, free
        self.layout = Layout(body, froude, resolution)
        self.at_rest = self.layout.grid(Attitude(), np.zeros(np.prod(resolution.surface_shape)))
        self._on_hull, self._panels = len(self.at_rest.hull.area), resolution.panels
        self._influence = Influence(self._panels)
        self._balance = forces.Balance(self.at_rest, self.gravity, body.centre)

    def solve(self, smoothing: float) -> Flow | None:
        """The settled flow, if there is one. `smoothing` is the surface's smoothing length, in U²/g."""
        self._smoothing, self._smooth = smoothing, Smoother(self.at_rest, smoothing / self.gravity)
        still = np.zeros(self._panels - self._on_hull)
        state = np.concatenate([self.under_a_flat_lid(), still, Attitude()])
        weights = np.r_[np.full(self._panels, _POTENTIAL_WEIGHT), still + 1, _SINKAGE_WEIGHT, _TRIM_WEIGHT]
        for count in range(_MOST_STEPS):
            flow, change = self._step(state, factorise=count in _FACTORISE_AT)
            lift, (sink, trim) = change[self._panels : -2], change[-2:]
            unsettled = self.gravity * np.abs([*lift, sink, _END_ARM * trim]).max()
            if unsettled < _TOLERANCE:
                return flow
            if not unsettled < (_LOST if count < _PATIENCE else _PROMISING):
                break
            if count in _START_MIXING_AT:
                mixer = _Anderson(weights)
            step = mixer.step(state, change)
            movement = self.gravity * np.abs(step[self._panels : -2]).max()
            state = state + step * _LONGEST_STEP / max(movement, _LONGEST_STEP)
        return None

    def under_a_flat_lid(self) -> Array:
        """The potential with no waves, which is the first guess."""
        patches, influence = (self.at_rest.hull, self.at_rest.surface), self._influence
        influence.update(patches)
        stream = np.concatenate([patch.normal[:, 0] for patch in patches], dtype=np.float32)
        identity = LinearOperator(
            influence.dipoles.shape,
            lambda potential: potential / 2 - potential @ influence.dipoles,
            dtype="f4",
        )
        return gmres(identity, stream @ influence.sources, rtol=1e-5, restart=40, maxiter=2)[0].astype(float)

    def _step(self, state: Array, factorise: bool) -> tuple[Flow, Array]:
        """The flow on the state's grid, and the change of state that it asks for."""
        potential, smoothed, attitude = state[: self._panels], state[self._panels : -2], Attitude(*state[-2:])
        hull, surface = slice(self._on_hull), slice(self._on_hull, None)
        grid = self.layout.grid(attitude, smoothed)
        self._influence.update((grid.hull, grid.surface))
        conditions = linearise(grid, potential[surface], self.gravity, self._smooth)
        if factorise:
            self._factorise(conditions)
        # No water passes through the hull.
        normal_velocity = np.concatenate([-grid.hull.normal[:, 0], conditions.normal_velocity])
        residual = np.float32(self._influence.residual(potential, normal_velocity))
        correction = -lu_solve(self._factors, residual, check_finite=False).astype(float)
        elevation = smoothed + conditions.rise + conditions.rise_by_potential @ correction[surface]

        pressure = forces.dynamic_pressure(grid.hull, (potential + correction)[hull])
        loads = forces.pressure_loads(grid.hull, pressure, self.gravity, self.body.centre)
        drag = 2 * (loads.drag + forces.waterline_drag(grid, elevation, self.gravity))
        sink, trim = self._balance.step(grid.hull, loads, attitude) if self.free else Attitude()

        lift = self._smooth(elevation) - smoothed
        correction[surface] += lift * conditions.upward_velocity  # The panels rise into other water.
        flow = Flow(grid, attitude, elevation, drag, 2 * forces.run_drag(grid, pressure), self._smoothing)
        return flow, np.r_[correction, lift, sink, trim]

    def _factorise(self, conditions: Conditions) -> None:
        """The derivative of Green's identity by the potential, on a grid that is held still."""
        by_potential = conditions.normal_velocity_by_rise @ conditions.rise_by_potential
        matrix = -self._influence.dipoles
        matrix[self._on_hull :] += (
            by_potential.T.tocsr().astype("f4") @ self._influence.sources[self._on_hull :]
        )
        matrix[np.diag_indices_from(matrix)] += 0.5
        self._factors = lu_factor(matrix.T, overwrite_a=True, check_finite=False)


class _Anderson:
    """Anderson's mixing: step from the blend of the last few states whose changes most nearly cancel."""

    def __init__(self, weights: Array) -> None:
        self._weights = weights
        self._past: deque[Array] = deque(maxlen=_MEMORY)

    def step(self, state: Array, change: Array) -> Array:
        self._past.append(np.array([state, change]))
        moves, effects = np.diff(np.array(self._past), axis=0).transpose(1, 2, 0)
        blend = np.linalg.lstsq(effects * self._weights[:, None], change * self._weights, rcond=1e-6)[0]
        return _MIXING * change - (moves + _MIXING * effects) @ blend
