"""A search over whole numbers that changes one at a time, for models that are too slow for a population."""

import numpy as np

from kayak_mdo.core.errors import InputError
from kayak_mdo.core.exhibits import Note
from kayak_mdo.study.drivers.base import RecordingDriver


class Stepwise(RecordingDriver):
    """Tries every value of each variable in turn and keeps the best, until a whole round gains nothing."""

    chooses_whole_numbers = True

    def __init__(self) -> None:
        super().__init__()
        self.supports["optimization"] = self.supports["integer_design_vars"] = True

    def caveats(self) -> list[Note]:
        return [Note("No change of one variable betters this design. A change of two at once might.")]

    def run(self) -> bool:
        variables, _, constraints = self.declared
        sizes = [meta["size"] for meta in variables.values()]
        bounded = all(meta["ref0"] is not None for meta in variables.values())
        if constraints or not bounded or set(sizes) != {1} or variables.keys() - self.whole:
            raise InputError("The stepwise driver takes only whole numbers with both bounds, and no limits.")
        self.result.reset()
        # Each variable is scaled to run from 0 to 1, in this many steps.
        steps = np.array(
            [np.rint(meta["ref"] - meta["ref0"]).item() for meta in variables.values()], dtype=int
        )
        start = np.concatenate([np.ravel(value) for value in self.get_design_var_values().values()])
        best, costs = (
            tuple(np.rint(start.clip(0, 1) * steps).astype(int).tolist()),
            dict[tuple[int, ...], float](),
        )

        def cost(design: tuple[int, ...]) -> float:
            if design not in costs:
                found = self.evaluate(np.array(design) / np.maximum(steps, 1))
                costs[design] = np.inf if found is None else float(found[0])
            return costs[design]

        before = None
        while best != before:
            before, self.gradients = best, self.gradients + 1
            for index, count in enumerate(steps):
                best = min(
                    [best, *((*best[:index], level, *best[index + 1 :]) for level in range(count + 1))],
                    key=cost,
                )
        self.converged = self.evaluate(np.array(best) / np.maximum(steps, 1)) is not None
        self.message = "" if self.converged else "the stepwise search found no design"
        return not self.converged
