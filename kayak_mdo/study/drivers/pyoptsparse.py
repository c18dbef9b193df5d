"""pyOptSparse's optimisers, for those who have it, judged like our own.

They are called directly. OpenMDAO's driver for them takes SLSQP's exit code 2 for success, and sets a signal
handler, which only the main thread may do.
"""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, ClassVar

import numpy as np
import pyoptsparse

from kayak_mdo.core.component import NoSolution
from kayak_mdo.core.dual import Array
from kayak_mdo.core.errors import InputError
from kayak_mdo.study.drivers.base import GradientDriver
from kayak_mdo.study.program import Program

_SOLVED, _FAILED, _STOP = 0, 1, 2


class _Callbacks:
    """The program as pyOptSparse asks for it.

    An exception must not pass through the optimiser's Fortran. So it is kept in `errors`, and every later
    call fails at once.
    """

    def __init__(self, program: Program) -> None:
        self.program = program
        self.errors: list[BaseException] = []

    def _attempt(self, function: Any, design: dict[str, Array]) -> tuple[Array | None, int]:
        found = None
        try:
            found = None if self.errors else function(np.array(design["x"], dtype=float).ravel())
        except NoSolution:
            pass
        except BaseException as error:
            self.errors.append(error)
        return found, _STOP if self.errors else _FAILED if found is None else _SOLVED

    def values(self, design: dict[str, Array]) -> tuple[dict[str, Any], int]:
        found, flag = self._attempt(self.program.values, design)
        # SLSQP ignores the flag, but steps back from a great value.
        values = np.full(1 + len(self.program.floor), 1e6) if found is None else found
        return {"f": values[0], "g": values[1:]}, flag

    def slopes(self, design: dict[str, Array], _: Any) -> tuple[dict[str, Any], int]:
        found, flag = self._attempt(self.program.slopes, design)
        rows = np.zeros((1 + len(self.program.floor), len(self.program.lower))) if found is None else found
        return {"f": {"x": rows[0]}, "g": {"x": rows[1:]}}, flag


@contextmanager
def _interrupts_kept_in(errors: list[BaseException]) -> Iterator[None]:
    """Ctrl-C could otherwise strike in pyOptSparse's own part of a callback."""
    on_main_thread = threading.current_thread() is threading.main_thread()
    if not on_main_thread or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    signal.signal(signal.SIGINT, lambda *_: errors.append(KeyboardInterrupt()))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)


def _ends(bounds: Array) -> list[float | None]:
    return [end if np.isfinite(end) else None for end in bounds.tolist()]


class _PyOptSparse(GradientDriver):
    optimizer: ClassVar[str]
    settings: ClassVar[dict[str, Any]]
    log_option: ClassVar[str]
    successes: ClassVar[tuple[int, ...]]

    def _optimiser(self, log: Path) -> Any:
        try:
            return pyoptsparse.OPT(self.optimizer, options={**self.settings, self.log_option: str(log)})
        except ImportError as error:
            raise InputError(f"pyoptsparse cannot load its {self.optimizer}: {error}") from None

    def search(self, program: Program, x: Array) -> tuple[Array, bool, str]:
        callbacks = _Callbacks(program)
        problem = pyoptsparse.Optimization("case", callbacks.values)
        problem.addVarGroup("x", len(x), value=x, lower=_ends(program.lower), upper=_ends(program.upper))
        problem.addObj("f")
        if count := len(program.floor):
            problem.addConGroup("g", count, lower=_ends(program.floor), upper=_ends(program.ceiling))
        # The optimisers write logs of their own, which belong in no result.
        with TemporaryDirectory(ignore_cleanup_errors=True) as folder, _interrupts_kept_in(callbacks.errors):
            found = self._optimiser(Path(folder, "log"))(problem, sens=callbacks.slopes)
        if callbacks.errors:
            raise callbacks.errors[0]
        # Older versions give a dict.
        inform = found.optInform
        code, words = (
            (inform["value"], inform["text"]) if isinstance(inform, dict) else (inform.value, inform.message)
        )
        return np.array(found.xStar["x"], dtype=float).ravel(), code in self.successes, str(words)


class PyOptSparseSLSQP(_PyOptSparse):
    optimizer, log_option, successes = "SLSQP", "IFILE", (0,)
    title = "pyOptSparse_SLSQP"
    settings: ClassVar = {"ACC": 1e-10, "MAXIT": 200, "IPRINT": -1}


class PyOptSparseIPOPT(_PyOptSparse):
    optimizer, log_option, successes = "IPOPT", "output_file", (0, 1)
    title = "pyOptSparse_IPOPT"
    settings: ClassVar = {
        "tol": 1e-8,
        "max_iter": 300,
        "limited_memory_max_history": 50,
        "bound_relax_factor": 0.0,
        "print_level": 0,
        "sb": "yes",
    }

    def _optimiser(self, log: Path) -> Any:
        try:
            return super()._optimiser(log)
        except InputError as error:
            raise InputError(
                f"{error}. It needs cyipopt: conda install -c conda-forge cyipopt. "
                "--driver ipopt needs neither."
            ) from None
