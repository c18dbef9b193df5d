"""Public names that load on first use, so that the command line starts without OpenMDAO."""

from collections.abc import Callable, Mapping, Sequence
from importlib import import_module
from typing import Any


def on_first_use(owner: str, public: Mapping[str, Sequence[str]]) -> tuple[list[str], Callable[[str], Any]]:
    """A module's `__all__` and `__getattr__`. `public` lists the names under the module that defines them."""
    homes = {name: module for module, names in public.items() for name in names}

    def load(name: str) -> Any:
        if name not in homes:
            raise AttributeError(f"module '{owner}' has no attribute '{name}'")
        return getattr(import_module(f"kayak_mdo.{homes[name]}"), name)

    return sorted(homes), load
