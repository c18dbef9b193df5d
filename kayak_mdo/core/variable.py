"""The one declaration of a variable, from which input checks, labels and the reference all come."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from kayak_mdo.core.errors import InputError
from kayak_mdo.core.units import parse_quantity, show


@dataclass(frozen=True, eq=False)
class Variable:
    """A named quantity of a model.

    `unit` is OpenMDAO's (SI, but "deg" for angles; None for a plain number). The default's shape is the
    variable's shape. A value outside `valid` is refused as input. `words` are names that stand for
    values. An `overridable` output becomes an input when a case gives it. An `internal` variable passes
    between components and is left out of results and recorder files. A `label` is a short name for
    tables and sentences, where the description goes on to a key or a second sentence. A design that is
    only evaluated still meets a limit on this variable that it misses by a `negligible` amount.
    """

    name: str
    unit: str | None
    description: str
    default: Any = 1.0
    valid: tuple[float, float] = (-math.inf, math.inf)
    words: Mapping[str, float] = field(default_factory=dict)
    integer: bool = False
    overridable: bool = False
    internal: bool = False
    label: str = field(default="", kw_only=True)
    negligible: float = field(default=0.0, kw_only=True)

    @cached_property
    def shape(self) -> tuple[int, ...]:
        return np.shape(self.default)

    @classmethod
    def choice(cls, name: str, description: str, words: Sequence[str], default: int = 0) -> "Variable":
        """One of several things. It travels as a whole number, and is given and shown as a word."""
        numbered = {word: float(index) for index, word in enumerate(words)}
        return cls(name, None, description, float(default), (0, len(words) - 1), numbered, integer=True)

    @cached_property
    def choices(self) -> list[str]:
        """The words for 0, 1, 2…, if every valid value has one."""
        numbers = list(self.words.values())
        is_choice = self.integer and numbers == [*range(len(numbers))] and self.valid == (0, len(numbers) - 1)
        return list(self.words) if is_choice else []

    def word(self, value: Any) -> str:
        """The word for a choice's value, and otherwise nothing."""
        return self.choices[round(value)] if value in range(len(self.choices)) else ""

    def but(self, **changes: Any) -> "Variable":
        """This declaration with some fields changed. A new description does not keep the old one's label."""
        if "description" in changes:
            changes.setdefault("label", "")
        return replace(self, **changes)

    def shaped(self, *shape: int) -> "Variable":
        """This variable as an array."""
        return self.but(default=np.full(shape, self.default))

    def parse(self, given: Any) -> Any:
        """A user's value as a checked float, or array of floats, in the declared unit."""
        if not self.shape:
            return self._parse_one(given)
        entries = given.split(",") if isinstance(given, str) else np.array(given, dtype=object).ravel()
        values = np.array([self._parse_one(entry) for entry in entries])
        if values.size == 1:
            return np.full(self.shape, values[0])
        if values.size != math.prod(self.shape):
            raise InputError(f"{self.name} takes 1 or {math.prod(self.shape)} values, not {values.size}.")
        return values.reshape(self.shape)

    def _parse_one(self, given: Any) -> float:
        if self.words and isinstance(given, str):
            numbers = {_squashed(word): number for word, number in self.words.items()}
            if _squashed(given) in numbers:
                return numbers[_squashed(given)]
            if self.choices and not re.fullmatch(r"\s*\d(\.0*)?\s*", given):
                raise InputError(f"{self.name} must be one of {', '.join(self.words)}, not '{given}'.")
            if given.strip()[:1].isalpha():
                raise InputError(f"{self.name} must be {', '.join(self.words)} or a number, not '{given}'.")
        value = parse_quantity(given, self.unit, self.name)
        low, high = self.valid
        if not low <= value <= high:
            raise InputError(f"{self.name} must be {self.describe_range()}, not {show(value, self.unit)}.")
        if self.integer and value != round(value):
            raise InputError(f"{self.name} must be a whole number, not {show(value)}.")
        return value

    def describe_range(self) -> str:
        if self.choices:
            return f"one of {', '.join(self.choices)}"
        low, high = (show(limit, self.unit) if math.isfinite(limit) else "" for limit in self.valid)
        if low and high:
            return f"from {low} to {high}"
        return f"at least {low}" if low else f"at most {high}" if high else "any"


def _squashed(word: str) -> str:
    return "".join(word.lower().split())
