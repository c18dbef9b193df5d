"""Run many tasks on one case. `study.parallel.cluster` does the same on Dask workers."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeAlias

from threadpoolctl import threadpool_limits

from kayak_mdo.study.case import Case
from kayak_mdo.study.study import Study

Task: TypeAlias = Callable[[Any, Any], Any]
"""Takes the study, or None if there is no case, and one item."""


class Runner:
    """A study that is built once, and put back to its start before every task. No case makes no study."""

    def __init__(self, case: Case | None) -> None:
        self._study = None if case is None else Study(case)
        self._start = [vector.copy() for vector in self._vectors()]

    def _vectors(self) -> list[Any]:
        if self._study is None:
            return []
        return [vector.asarray() for vector in self._study.problem.model.get_nonlinear_vectors()]

    def run(self, task: Task, item: Any) -> Any:
        # The outputs go back too: a solver would take the last task's answer as its first guess.
        for vector, start in zip(self._vectors(), self._start, strict=True):
            vector[:] = start
        return task(self._study, item)


class Executor:
    """Runs the tasks in this process."""

    def map(
        self,
        task: Task,
        case: Case | None,
        items: Iterable[Any],
        lost: Callable[[Any], Any] | None = None,
    ) -> Iterator[tuple[int, Any]]:
        """Each item's index and outcome, as they finish. Items are drawn only as they are needed.

        `lost` gives the outcome of an item that ends every worker process that tries it.
        """
        with threadpool_limits(1):
            runner = Runner(case)
            for index, item in enumerate(items):
                yield index, runner.run(task, item)
