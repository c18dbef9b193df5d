"""IPOPT, from the build that CasADi's wheels carry."""

from collections import deque
from collections.abc import Callable
from typing import Any

import casadi
import numpy as np

from kayak_mdo.core.component import NoSolution
from kayak_mdo.core.dual import Array
from kayak_mdo.study.drivers.base import GradientDriver
from kayak_mdo.study.drivers.slsqp import SLSQP
from kayak_mdo.study.program import Program

_OPTIONS = {
    "hessian_approximation": "limited-memory",
    "limited_memory_max_history": 50,
    "tol": 1e-8,
    "constr_viol_tol": 1e-8,
    "acceptable_tol": 1e-6,
    "acceptable_iter": 5,
    "acceptable_constr_viol_tol": 1e-7,
    "max_iter": 300,
    # The model may have no meaning outside the bounds, and the problem is scaled already.
    "bound_relax_factor": 0.0,
    "nlp_scaling_method": "none",
    "print_level": 0,
    "sb": "yes",
}
_CIRCLING_ITERATIONS, _CIRCLING_SPREAD = 15, 1e-4


class _Circling(Exception):
    """Carries a nearly feasible design out of a search whose objective has stopped moving."""


class _Function(casadi.Callback):
    """A Python function of the design as a CasADi one. NaN tells IPOPT to take a shorter step.

    CasADi would swallow an exception, so it is kept in `errors`, and every later call fails at once.
    """

    def __init__(
        self,
        name: str,
        function: Callable[[Array], Array | None],
        shapes: tuple[list[int], tuple[int, int]],
        errors: list[BaseException],
        jacobian: Any = None,
    ) -> None:
        super().__init__()
        self._function, self._errors, self._jacobian = function, errors, jacobian
        self._sizes_in, self._shape_out = shapes
        self.construct(name, {})

    def get_n_in(self) -> int:
        return len(self._sizes_in)

    def get_sparsity_in(self, index: int) -> Any:
        return casadi.Sparsity.dense(self._sizes_in[index])

    def get_sparsity_out(self, index: int) -> Any:
        return casadi.Sparsity.dense(*self._shape_out)

    def has_jacobian(self) -> bool:
        return self._jacobian is not None

    def get_jacobian(self, *names: Any) -> Any:
        return self._jacobian

    def eval(self, arguments: list[Any]) -> list[Array]:
        found = None
        try:
            found = None if self._errors else self._function(arguments[0].full().ravel())
        except NoSolution:
            pass
        except BaseException as error:
            self._errors.append(error)
        return [np.full(self._shape_out, np.nan) if found is None else found]


class IPOPT(GradientDriver):
    """An interior-point method, with a limited-memory Hessian.

    Where the optimum lies on a kink of the model, it circles there for ever. SLSQP then takes the last steps.
    """

    title = "IPOPT"
    _circled = False

    def run(self) -> bool:
        self._circled = False
        return super().run()

    def search(self, program: Program, x: Array) -> tuple[Array, bool, str]:
        if self._circled:
            return SLSQP().search(program, x)
        try:
            return self._search(program, x)
        except _Circling as stop:
            self._circled = True
            return SLSQP().search(program, stop.args[0])

    def _search(self, program: Program, x: Array) -> tuple[Array, bool, str]:
        objectives: deque[float] = deque(maxlen=_CIRCLING_ITERATIONS)

        def watched_slopes(at: Array) -> Array:
            slopes, values = program.slopes(at), program.values(at)
            if values is not None and values[0] not in objectives:
                objectives.append(values[0])
            circling = len(objectives) == objectives.maxlen and np.ptp(objectives) < _CIRCLING_SPREAD
            if circling and np.abs(program.violations(at)).max(initial=0.0) < _CIRCLING_SPREAD:
                raise _Circling(at)
            return slopes

        errors: list[BaseException] = []
        size, responses = len(x), 1 + len(program.floor)
        slopes = _Function("jac_model", watched_slopes, ([size, responses], (responses, size)), errors)
        model = _Function("model", program.values, ([size], (responses, 1)), errors, slopes)
        design = casadi.MX.sym("x", size)
        values = model(design)
        quiet = {"print_time": False, "show_eval_warnings": False, "calc_lam_p": False}
        problem = {"x": design, "f": values[0], "g": values[1:] if responses > 1 else casadi.MX(0, 1)}
        solver = casadi.nlpsol("solver", "ipopt", problem, {"ipopt": _OPTIONS, **quiet})
        found = solver(x0=x, lbx=program.lower, ubx=program.upper, lbg=program.floor, ubg=program.ceiling)
        if errors:
            raise errors[0]
        stats = solver.stats()
        return found["x"].full().ravel(), bool(stats["success"]), stats["return_status"].replace("_", " ")
