"""A seeded genetic search, by OpenMDAO's pymoo driver, for choices that have no gradient."""

from contextlib import suppress
from typing import Any

import numpy as np
from openmdao.drivers.pymoo_driver import pymooDriver
from pymoo.core.repair import Repair
from pymoo.operators.crossover.sbx import SBX
from pymoo.operators.mutation.pm import PM

from kayak_mdo.core.component import NoSolution
from kayak_mdo.core.dual import Array
from kayak_mdo.core.errors import InputError
from kayak_mdo.core.exhibits import Note
from kayak_mdo.study.drivers.base import RecordingDriver
from kayak_mdo.study.drivers.slsqp import SLSQP
from kayak_mdo.study.program import Program

POPULATION = 40
GENERATIONS = 40
SEED = 1
_WORST = 1e12
_UNPROVED = "A genetic search keeps the best design that it met, and there may be a better one elsewhere."


class _OnSteps(Repair):
    """Moves each whole-number variable to its nearest value."""

    def __init__(self, steps: Array) -> None:
        super().__init__()
        self.steps = steps

    def _do(self, problem: Any, designs: Array, **options: Any) -> Array:
        return np.where(self.steps > 0, np.round(designs * self.steps) / np.maximum(self.steps, 1), designs)


class Genetic(RecordingDriver, pymooDriver):
    """`whole` names the design variables that take whole numbers. It keeps the best that it met.

    Gradients then finish the other variables, so that they pass the same test as any driver's.
    """

    title = "pymoo_GA"
    chooses_whole_numbers = True
    _rough = False

    def __init__(self) -> None:
        super().__init__(optimizer="GA", disp=False)
        self.run_settings.update(seed=SEED, termination=("n_gen", GENERATIONS))

    def get_objective_values(self, *arguments: Any, **options: Any) -> dict[str, Array]:
        values = super().get_objective_values(*arguments, **options)
        return (
            {name: np.full_like(value, _WORST) for name, value in values.items()} if self.failure else values
        )

    def get_constraint_values(self, *arguments: Any, **options: Any) -> dict[str, Array]:
        values = super().get_constraint_values(*arguments, **options)
        return (
            {name: np.full_like(value, _WORST) for name, value in values.items()} if self.failure else values
        )

    def run(self) -> bool:
        steps = []
        for name, meta in self.declared[0].items():
            if meta["ref0"] is None:
                raise InputError(f"The genetic driver needs both bounds of {name}.")
            steps.append(np.broadcast_to((meta["ref"] - meta["ref0"]) * (name in self.whole), meta["size"]))
        # Whole numbers need long jumps, or a child would mostly round back to its parent.
        spread = 3.0 if self.whole else 15.0
        self.alg_settings.update(
            pop_size=POPULATION,
            repair=_OnSteps(np.concatenate(steps)),
            crossover=SBX(prob=0.9, eta=spread),
            mutation=PM(eta=spread),
            return_least_infeasible=True,
        )
        self.converged = not super().run()
        self.gradients += self.pymoo_results.algorithm.n_gen - 1
        self.message = "the genetic search found no design"
        whole = np.concatenate(steps) > 0
        self._rough = bool(not whole.all() and self.converged and not self._polish(whole))
        return not self.converged

    def _polish(self, whole: Array) -> bool:
        """Take the other variables to an optimum by their gradients. If that fails, the design stays."""
        self.forget_totals()
        program, polisher = Program(self), SLSQP()
        found = program.current()
        program.lower = np.where(whole, found, program.lower)
        program.upper = np.where(whole, found + 1e-12, program.upper)
        with suppress(NoSolution):
            if program.feasible(found) and program.slopes_hold(found):
                polished = polisher.settle(program, found)
                if polisher.converged:
                    return program.values(polished) is not None
        program.values(found)
        return False

    def caveats(self) -> list[Note]:
        if self._rough:
            return [Note(f"{_UNPROVED} It does not pass the test of an optimum either.", warning=True)]
        return [Note(_UNPROVED)]
