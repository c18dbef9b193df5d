"""What every driver here shares: recording, stepping back from failures, and judging the answer."""

from collections.abc import Callable
from typing import Any

import numpy as np
import openmdao.api as om
from openmdao.recorders.recording_iteration_stack import Recording

from kayak_mdo.core.component import NoSolution
from kayak_mdo.core.dual import Array
from kayak_mdo.core.exhibits import Note
from kayak_mdo.core.openmdao_private import OpenDriver
from kayak_mdo.study.program import FEASIBLE, Program

STATIONARY = 1e-4
"""The slope of the scaled Lagrangian below which a design counts as an optimum."""
MOST_SEARCHES = 4
"""One that is cut short to scale the objective anew counts as a quarter."""


def plain_failure(error: Exception) -> NoSolution:
    """Why an evaluation failed, without the path that OpenMDAO puts before it."""
    cause: BaseException | None = error
    while cause is not None:
        if isinstance(cause, NoSolution) and "Error calling" not in cause.reason:
            return cause
        cause = cause.__cause__ or cause.__context__
    return NoSolution(str(error).rpartition("(), ")[2])


class RecordingDriver(OpenDriver):
    """A driver that says why an evaluation failed, records it as failed, and reports its progress.

    After a run, `converged` and `message` say how it went, and the model is at the final design. `observer`
    is called with the driver after each evaluation. `program` is None for a driver with no gradients.
    """

    observer: Callable[[Any], None] | None = None
    program: Any = None
    chooses_whole_numbers = False
    converged, message = False, ""
    evaluations = gradients = 0

    def caveats(self) -> list[Note]:
        """What must be said of an answer that did not pass the test of an optimum."""
        return []

    def check_relevance(self) -> None:
        """A limit that no design variable moves is no error here: it holds, or the case is infeasible."""

    def run_model(self) -> None:
        self.failure = "Interrupted."
        try:
            super().run_model()
            finite = np.isfinite(self.model.get_nonlinear_vectors()[1].asarray()).all()
            self.failure = "" if finite else "An output is not a number."
        except om.AnalysisError as error:
            self.failure = plain_failure(error).reason
        self.evaluations += 1
        if self.observer:
            self.observer(self)

    def evaluate(self, x: Array) -> Array | None:
        """Run and record the model at a scaled design: the objective and constraints, or None if it fails."""
        self.set_scaled_design(x)
        with Recording(self.title, self.evaluations, self):
            self.run_model()
        responses = (*self.get_objective_values().values(), *self.get_constraint_values().values())
        return None if self.failure else np.concatenate([np.ravel(response) for response in responses])


class GradientDriver(RecordingDriver):
    """A subclass supplies `search`.

    If `enough` is set, it may stop once the slope is below that, and keep a `hessian` for its next search.
    """

    enough = 0.0
    hessian: Array | None = None

    def __init__(self) -> None:
        super().__init__()
        for feature in ("inequality", "equality", "two_sided"):
            self.supports[f"{feature}_constraints"] = True
        self.supports["optimization"] = self.supports["gradients"] = True

    def search(self, program: Program, x: Array) -> tuple[Array, bool, str]:
        """Run the optimiser once from x: where it ended, whether it claims success, and its own words."""
        raise NotImplementedError

    def run(self) -> bool:
        self.result.reset()
        self.forget_totals()
        self.converged = False
        self.program = program = Program(self)
        try:
            program.values(self.settle(program, np.clip(program.current(), program.lower, program.upper)))
        except NoSolution as error:
            self.converged, self.message = False, error.reason
        return not self.converged

    def settle(self, program: Program, x: Array) -> Array:
        """Search until the answer passes our own test: an optimiser's verdict can be wrong either way."""
        best, searches = np.inf, 0.0
        program.rescale(x)
        while searches < MOST_SEARCHES:
            weight = program.weight
            ended, claimed, self.message = self.search(program, x)
            x = ended if program.values(ended) is not None else x
            if program.weight != weight or program.rescale(x):
                best, searches = np.inf, searches + 0.25
                continue
            searches += 1
            if not program.feasible(x):
                x, claimed = program.least_infeasible(x), False
                if np.abs(program.violations(x)).max() > 100 * FEASIBLE:
                    break
                continue
            values = program.values(x)
            assert values is not None
            # At a kink no multipliers balance the slope; a fresh search and our own step must both fail.
            settled = claimed and values[0] > best - 1e-7 and not program.improves_nearby(x)
            self.converged = settled or program.multipliers(x)[1] < max(STATIONARY, self.enough)
            if self.converged:
                break
            if claimed:
                self.message = f"it reported '{self.message}', but its design is not an optimum"
            best = min(best, values[0])
        return x
