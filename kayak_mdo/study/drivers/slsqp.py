"""The default optimiser."""

import warnings
from typing import Any

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, minimize

from kayak_mdo.core.dual import Array
from kayak_mdo.study.drivers.base import GradientDriver
from kayak_mdo.study.drivers.curvature import learnt, whitening
from kayak_mdo.study.program import FEASIBLE, Program

_EXACT = 1e-6, 1e-9
_MOST_EMPHASIS = 30.0


def _emphasis(slopes: Array) -> float:
    """A factor on the objective, by which SciPy's first step could cross a variable's whole range.

    SciPy starts as if the curvature were 1. A boat's speed changes by a few percent over the bounds, so its
    steps would be far too short, and it would take twice as many to learn better.
    """
    return 1 / float(np.clip(np.abs(slopes).max(), 1 / _MOST_EMPHASIS, 1.0))


class _Stop(Exception):
    """Carries the outcome of a search out of SciPy's loop."""


def _stalled(designs: list[Array], breaches: list[float]) -> bool:
    """SciPy would use up every iteration on the spot, or against limits that conflict."""
    still = len(designs) >= 3 and np.ptp(designs[-3:], axis=0).max() < 1e-9
    recent = breaches[-8:]
    return bool(still or (len(recent) == 8 and min(recent) > max(0.99 * max(recent), 100 * FEASIBLE)))


class SLSQP(GradientDriver):
    """SciPy's sequential quadratic programming. Along a front, each search inherits a Hessian."""

    title = "SLSQP"

    def search(self, program: Program, x: Array) -> tuple[Array, bool, str]:
        inherited, self.hessian = self.hessian if self.enough else None, None
        path: list[tuple[Array, Array]] = []
        ended, claimed, words = self._minimize(program, x, inherited, path)
        if claimed and self.enough and program.feasible(ended):
            multipliers = program.multipliers(ended)[0][len(x) :]
            self.hessian = learnt(np.eye(len(x)) if inherited is None else inherited, path, multipliers)
        return ended, claimed, words

    def _minimize(
        self, program: Program, start: Array, hessian: Array | None, path: list[tuple[Array, Array]]
    ) -> tuple[Array, bool, str]:
        # SciPy takes no first Hessian, so it works in variables z in which that Hessian is the identity.
        emphasis = _emphasis(program.slopes(start)[0]) if hessian is None else 1.0
        if hessian is None:
            origin, axes, first = np.zeros(len(start)), np.eye(len(start)), start
            bounds, walls = Bounds(program.lower, program.upper), []
        else:
            origin, axes, first = start, whitening(hessian), np.zeros(len(start))
            bounds, walls = None, [LinearConstraint(axes, program.lower - start, program.upper - start)]

        breaches: list[float] = []

        def design(z: Array) -> Array:
            return np.clip(origin + axes @ z, program.lower, program.upper)

        def objective(z: Array) -> float:
            values = program.values(design(z))
            return 1e6 if values is None else emphasis * values[0]

        def gradient(z: Array) -> Array:
            x = design(z)
            path.append((x, program.slopes(x)))
            # SciPy's own test, on the last gain, goes on to chase rounding errors.
            if program.optimal(x, *((self.enough, FEASIBLE) if self.enough else _EXACT)):
                raise _Stop(x, True, "Near enough to the optimum")
            breaches.append(np.abs(program.violations(x)).max(initial=0.0))
            if _stalled([point for point, _ in path], breaches):
                raise _Stop(x, program.feasible(x), "The search has stalled")
            if program.rescale(x):
                raise _Stop(x, False, "The objective keeps changing its size")
            return emphasis * program.slopes(x)[0] @ axes

        def side(kind: str, chosen: Array, bound: Array, sign: float) -> dict[str, Any]:
            def gap(z: Array) -> Array:
                values = program.values(design(z))
                return np.full(chosen.sum(), -1.0) if values is None else sign * (values[1:] - bound)[chosen]

            return {
                "type": kind,
                "fun": gap,
                "jac": lambda z: sign * program.slopes(design(z))[1:][chosen] @ axes,
            }

        equal = program.floor == program.ceiling
        sides = [
            ("eq", equal, program.floor, 1.0),
            ("ineq", np.isfinite(program.floor) & ~equal, program.floor, 1.0),
            ("ineq", np.isfinite(program.ceiling) & ~equal, program.ceiling, -1.0),
        ]
        with warnings.catch_warnings():
            warnings.filterwarnings(
                "ignore", "Values in x were outside bounds|At least one constraint is unbounded"
            )
            try:
                found = minimize(
                    objective,
                    first,
                    jac=gradient,
                    method="SLSQP",
                    bounds=bounds,
                    constraints=[*(side(*one) for one in sides if one[1].any()), *walls],
                    options={"ftol": 1e-12, "maxiter": 200},
                )
            except _Stop as stop:
                return stop.args
        return design(found.x), bool(found.success), str(found.message)
