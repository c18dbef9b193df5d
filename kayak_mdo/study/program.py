"""A driver's problem as flat arrays, with the tests of feasibility and optimality."""

from typing import Any

import numpy as np
from scipy.optimize import least_squares, lsq_linear

from kayak_mdo.core.component import NoSolution
from kayak_mdo.core.dual import Array

FEASIBLE = 1e-6
"""The violation that is allowed of a scaled limit."""
ACTIVE = 1e-5
"""How near a scaled bound or limit counts as on it. Interior-point methods stop this far short."""
_GREATEST_WEIGHT = 1e6
_PLAIN_GAIN = 1e-4


class Program:
    """A driver's problem as flat, scaled arrays: minimise f(x), with x and g(x) within their bounds.

    `weight` multiplies the objective, on top of the driver's own scaling.
    """

    def __init__(self, driver: Any) -> None:
        self.driver, self.weight = driver, 1.0
        self.lower, self.upper = self._bounds("design_var", driver.get_design_var_values())
        self.floor, self.ceiling = self._bounds("constraint", driver.get_constraint_values())
        self._at: Array | None = None
        self._values: Array | None = None
        self._slopes: Array | None = None

    def _bounds(self, kind: str, values: dict[str, Array]) -> tuple[Array, Array]:
        bounds, ends = self.driver.autoscaler.get_bounds_scaling(kind), [np.empty((2, 0))]
        for name, value in values.items():
            equals = getattr(bounds[name], "equals", None)
            pair = [bounds[name].lower, bounds[name].upper] if equals is None else [equals, equals]
            pair = [
                open_end if end is None else end
                for end, open_end in zip(pair, (-np.inf, np.inf), strict=True)
            ]
            ends.append(np.array([np.broadcast_to(end, np.size(value)) for end in pair]))
        lower, upper = np.concatenate(ends, axis=1)
        return lower, upper

    def current(self) -> Array:
        x = np.concatenate([np.ravel(value) for value in self.driver.get_design_var_values().values()])
        # Scaling there and back rounds, which must not cost another evaluation and gradient.
        return self._at if self._at is not None and np.allclose(x, self._at, rtol=1e-13, atol=1e-13) else x

    def values(self, x: Array) -> Array | None:
        """The objective, then the constraints; None where the model has no solution."""
        if self._at is None or not np.array_equal(x, self._at):
            self._at, self._slopes, self._values = None, None, None
            self._values, self._at = self.driver.evaluate(np.clip(x, self.lower, self.upper)), x.copy()
        return None if self._values is None else self._weighted(self._values)

    def slopes(self, x: Array) -> Array:
        """The derivatives of `values`, one row each."""
        if self.values(x) is None:
            raise NoSolution(self.driver.failure)
        if self._slopes is None:
            self._slopes = self.driver.scaled_totals()
            self.driver.gradients += 1
            if not np.isfinite(self._slopes).all():
                raise NoSolution("A derivative is not a number. `kayak-mdo check` finds the component.")
        return self._weighted(self._slopes)

    def _weighted(self, rows: Array) -> Array:
        return np.concatenate([self.weight * rows[:1], rows[1:]])

    def rescale(self, x: Array) -> bool:
        """Bring the objective back to about 1 if it has left that size, on which every tolerance rests."""
        slope, values = np.abs(self.slopes(x)[0]).max(), self.values(x)
        assert values is not None
        size = max(abs(values[0]), 0.1 * slope, self.weight / _GREATEST_WEIGHT)
        if 0.01 < size < 10:
            return False
        self.weight /= size
        return True

    def violations(self, x: Array) -> Array:
        """How far each constraint is above its ceiling (positive) or below its floor (negative)."""
        values = self.values(x)
        if values is None:
            return np.full(len(self.floor), 1e6)
        return values[1:] - np.clip(values[1:], self.floor, self.ceiling)

    def feasible(self, x: Array) -> bool:
        return self.values(x) is not None and bool(np.all(np.abs(self.violations(x)) <= FEASIBLE))

    def _gaps(self, x: Array) -> tuple[Array, Array]:
        """How far each variable, and then each constraint, is above its lower end and below its upper one."""
        values = self.values(x)
        assert values is not None
        at = np.concatenate([x, values[1:]])
        return at - np.concatenate([self.lower, self.floor]), np.concatenate([self.upper, self.ceiling]) - at

    def multipliers(self, x: Array) -> tuple[Array, float]:
        """d(optimum)/d(bound) for each variable and then each constraint, and the slope left unexplained.

        The signs are held to those of a true optimum. Plain least squares would give wrong ones where more
        limits meet than there are variables.
        """
        slopes = self.slopes(x)
        on_lower, on_upper = (gap <= ACTIVE for gap in self._gaps(x))
        active, found = on_lower | on_upper, np.zeros(len(on_lower))
        normals = np.vstack([np.eye(len(x)), slopes[1:]])[active].T
        if active.any():
            signs = np.where(on_upper, -np.inf, 0.0)[active], np.where(on_lower, np.inf, 0.0)[active]
            found[active] = lsq_linear(normals, slopes[0], signs, method="bvls").x
        return found, float(np.abs(slopes[0] - normals @ found[active]).max())

    def optimal(self, x: Array, slope: float, gap: float) -> bool:
        """Whether the slope left unexplained, and the distance to each limit that binds, are this small."""
        if self.values(x) is None or np.abs(self.violations(x)).max(initial=0.0) > gap:
            return False
        multipliers, unexplained = self.multipliers(x)
        slack = np.minimum(*self._gaps(x))[multipliers != 0]
        return unexplained < slope and slack.max(initial=0.0) <= gap

    def improves_nearby(self, x: Array) -> bool:
        """Whether a short step down the slope that no limit holds finds a plainly better design."""
        multipliers, _ = self.multipliers(x)
        slopes = self.slopes(x)
        downhill = np.vstack([np.eye(len(x)), slopes[1:]]).T @ multipliers - slopes[0]
        price = 2 * np.abs(multipliers).max() + 1

        def cost(at: Array) -> float:
            values = self.values(at)
            return np.inf if values is None else values[0] + price * np.abs(self.violations(at)).sum()

        here, length = cost(x), np.abs(downhill).max() or 1.0
        steps = (np.clip(x + size * downhill / length, self.lower, self.upper) for size in (1e-2, 1e-3))
        return any(cost(step) < here - _PLAIN_GAIN for step in steps)

    def slopes_hold(self, x: Array) -> bool:
        """Whether two small steps, within the bounds, change the values as the slopes at x say."""
        size = 1e-5
        step = np.where(x + 2 * size < self.upper, size, -size) * np.random.default_rng(0).uniform(
            0.5, 1, len(x)
        )
        step[self.upper - self.lower < 4 * size] = 0.0
        slopes, far, near, here = self.slopes(x), *(self.values(x + count * step) for count in (2, 1, 0))
        if far is None or near is None or here is None:
            return True
        missed = np.abs(2 * near - far / 2 - 1.5 * here - slopes @ step) / size
        return bool((missed <= 1e-3 * np.abs(slopes).max(axis=1) + 1e-6 * max(1.0, self.weight)).all())

    def least_infeasible(self, x: Array, rows: Array | bool = True) -> Array:
        """The design near x that breaks the limits least, or the limits that `rows` marks."""

        def breaches(x: Array) -> Array:
            return self.violations(x) * rows

        def slopes(x: Array) -> Array:
            return self.slopes(x)[1:] * (breaches(x) != 0)[:, None]

        x, bounds = np.clip(x, self.lower, self.upper), (self.lower, self.upper)
        return least_squares(breaches, x, slopes, bounds, ftol=1e-5, gtol=1e-12, max_nfev=60).x
