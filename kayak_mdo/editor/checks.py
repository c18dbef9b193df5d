"""A model's slow checks, such as nesting plywood panels, which must not hold up a slider.

Such a system is muted while the design moves. Once it rests, the checks run on a thread of their own.
"""

import threading
import time
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from functools import cached_property
from typing import Any

from kayak_mdo.study.case import Case
from kayak_mdo.study.catalogue import ModelValues
from kayak_mdo.study.study import Study
from kayak_mdo.study.user_code import blaming_user_code

_CHECKS = ("faults", "warnings")
_SLOW_SECONDS = 0.2


class LiveStudy(Study):
    """A study whose reviews leave out the systems at the `muted` paths."""

    def __init__(self, case: Case) -> None:
        self.muted: frozenset[str] = frozenset()
        self._views: dict[str, ModelValues] = {}
        super().__init__(case)  # It may review the model, to size the skin.

    @cached_property
    def _systems(self) -> dict[str, Any]:
        return {system.pathname: system for system in self.problem.model.system_iter(include_self=True)}

    def _view(self, path: str) -> ModelValues:
        if path not in self._views:
            self._views[path] = ModelValues(self.problem, self.catalogue, self._systems[path])
        return self._views[path]

    def _methods(self, hook: str, paths: Collection[str]) -> Iterator[tuple[str, Any]]:
        for path, system in self._systems.items():
            if path in paths and callable(method := getattr(system, hook, None)):
                yield path, method

    def review(self, hook: str, paths: Collection[str] | None = None) -> list[Any]:
        methods = self._methods(hook, self._systems.keys() - self.muted if paths is None else paths)
        with blaming_user_code():
            return [item for path, method in methods for item in method(self._view(path)) or ()]

    def slow_systems(self) -> frozenset[str]:
        """The paths of the systems whose checks of the evaluated design are slow."""
        slow = set()
        for path in self._systems:
            began = time.process_time()
            for hook in _CHECKS:
                self.review(hook, [path])
            if time.process_time() - began > _SLOW_SECONDS:
                slow.add(path)
        return frozenset(slow)

    def check_aside(self, when_done: Callable[[], None]) -> None:
        """Run the muted checks on a copy of the values. A slow system keeps its last answer."""
        checks = [
            (method, dict(self._view(path)))
            for hook in _CHECKS
            for path, method in self._methods(hook, self.muted)
        ]

        def run() -> None:
            with suppress(Exception):  # The same error comes again in that review, and is shown then.
                for method, values in checks:
                    list(method(values) or ())
            when_done()

        threading.Thread(target=run, daemon=True).start()
