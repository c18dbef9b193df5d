"""Exact derivatives of plain NumPy formulas, by carrying the chain rule along with each value.

There is no step and no truncation error. A formula written once serves floats, complex numbers
(the complex-step check) and `Dual`s, provided that it branches on `real(x)` and uses `absolute`,
`maximum` and `minimum` from here.

To differentiate through a root, find it with real numbers and then take one Newton step with the
full arguments: `root - residual(root, *arguments) / slope`. That is the implicit function theorem.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate, pairwise
from math import prod
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Number: TypeAlias = Any
"""A float, a complex number, an array of either, or a `Dual`."""

SLOPES: dict[Any, Callable[[Any, Any], Any]] = {
    np.sqrt: lambda x, f: 0.5 / f,
    np.cbrt: lambda x, f: f / (3 * x),
    np.square: lambda x, f: 2 * x,
    np.exp: lambda x, f: f,
    np.expm1: lambda x, f: f + 1,
    np.log: lambda x, f: 1 / x,
    np.log1p: lambda x, f: 1 / (1 + x),
    np.log10: lambda x, f: 1 / (x * np.log(10.0)),
    np.sin: lambda x, f: np.cos(x),
    np.cos: lambda x, f: -np.sin(x),
    np.tan: lambda x, f: 1 + f * f,
    np.arcsin: lambda x, f: 1 / np.sqrt(1 - x * x),
    np.arccos: lambda x, f: -1 / np.sqrt(1 - x * x),
    np.arctan: lambda x, f: 1 / (1 + x * x),
    np.sinh: lambda x, f: np.cosh(x),
    np.cosh: lambda x, f: np.sinh(x),
    np.tanh: lambda x, f: 1 - f * f,
    np.negative: lambda x, f: -1.0,
}
REFLECTED = {
    np.add: "__radd__",
    np.subtract: "__rsub__",
    np.multiply: "__rmul__",
    np.true_divide: "__rtruediv__",
    np.power: "__rpow__",
    np.matmul: "__rmatmul__",
}


def _column(factor: Any) -> Any:
    return factor[..., None] if isinstance(factor, np.ndarray) else factor


class Dual:
    """A value and its derivatives. `slopes` has the value's shape plus one last axis, an entry an input."""

    __slots__ = ("slopes", "value")

    def __init__(self, value: Any, slopes: Array) -> None:
        if isinstance(value, np.ndarray) and slopes.shape[:-1] != value.shape:
            slopes = np.broadcast_to(slopes, value.shape + slopes.shape[-1:])
        self.value = value
        self.slopes = slopes

    @property
    def shape(self) -> tuple[int, ...]:
        return self.slopes.shape[:-1]

    def __len__(self) -> int:
        return len(self.value)

    def __iter__(self) -> Iterator[Dual]:
        return map(Dual, self.value, self.slopes)

    def __getitem__(self, index: Any) -> Dual:
        parts = index if isinstance(index, tuple) else (index,)
        return Dual(self.value[index], self.slopes[(*parts, slice(None))])

    def __neg__(self) -> Dual:
        return Dual(-self.value, -self.slopes)

    def __add__(self, other: Number) -> Dual:
        if isinstance(other, Dual):
            return Dual(self.value + other.value, self.slopes + other.slopes)
        return Dual(self.value + other, self.slopes)

    def __sub__(self, other: Number) -> Dual:
        if isinstance(other, Dual):
            return Dual(self.value - other.value, self.slopes - other.slopes)
        return Dual(self.value - other, self.slopes)

    def __rsub__(self, other: Number) -> Dual:
        return Dual(other - self.value, -self.slopes)

    def __mul__(self, other: Number) -> Dual:
        if isinstance(other, Dual):
            slopes = self.slopes * _column(other.value) + other.slopes * _column(self.value)
            return Dual(self.value * other.value, slopes)
        return Dual(self.value * other, self.slopes * _column(other))

    __radd__ = __add__
    __rmul__ = __mul__

    def __truediv__(self, other: Number) -> Dual:
        if isinstance(other, Dual):
            ratio = self.value / other.value
            return Dual(ratio, (self.slopes - other.slopes * _column(ratio)) / _column(other.value))
        return Dual(self.value / other, self.slopes / _column(other))

    def __rtruediv__(self, other: Number) -> Dual:
        ratio = other / self.value
        return Dual(ratio, self.slopes * _column(-ratio / self.value))

    def __pow__(self, other: Number) -> Dual:
        if isinstance(other, Dual):
            return np.exp(other * np.log(self))
        # Where the exponent is 0 the slope is 0 too, even at a base of 0.
        slope = other * self.value ** (other - (other != 0))
        return Dual(self.value**other, self.slopes * _column(slope))

    def __rpow__(self, other: Number) -> Dual:
        power = other**self.value
        return Dual(power, self.slopes * _column(power * np.log(np.where(other == 0, 1.0, other))))

    def __matmul__(self, other: Number) -> Dual:
        if isinstance(other, Dual):
            return self @ other.value + Dual(0 * (self.value @ other.value), (self.value @ other).slopes)
        return Dual(self.value @ other, np.moveaxis(np.moveaxis(self.slopes, -1, 0) @ other, 0, -1))

    def __rmatmul__(self, other: Array) -> Dual:
        return Dual(other @ self.value, np.tensordot(other, self.slopes, 1))

    def sum(self, axis: int | None = None) -> Dual:
        axes = tuple(range(len(self.shape))) if axis is None else axis % len(self.shape)
        return Dual(np.sum(self.value, axis=axis), self.slopes.sum(axis=axes))

    def reshape(self, *shape: int) -> Dual:
        value = np.reshape(self.value, shape)
        return Dual(value, self.slopes.reshape(*value.shape, self.slopes.shape[-1]))

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *arguments: Any, **options: Any) -> Any:
        if method == "__call__" and not options:
            if ufunc in SLOPES:
                value = ufunc(self.value)
                return Dual(value, self.slopes * _column(SLOPES[ufunc](self.value, value)))
            if ufunc in REFLECTED:
                left, right = arguments
                if left is self:
                    return getattr(self, REFLECTED[ufunc].replace("__r", "__"))(right)
                return getattr(self, REFLECTED[ufunc])(left)
        return NotImplemented

    def __array_function__(self, function: Any, types: Any, arguments: Any, options: Any) -> Any:
        count = self.slopes.shape[-1]
        if function is np.sum:
            return self.sum(*arguments[1:], **options)
        if function is np.where:
            condition, yes, no = np.asarray(arguments[0]), *(lift(item, count) for item in arguments[1:])
            value = np.where(condition, yes.value, no.value)[()]
            return Dual(value, np.where(condition[..., None], yes.slopes, no.slopes))
        if function in (np.stack, np.concatenate):
            items = [lift(item, count) for item in arguments[0]]
            axis = options.get("axis", arguments[1] if len(arguments) > 1 else 0)
            value = function([item.value for item in items], axis=axis)
            return Dual(value, function([item.slopes for item in items], axis=axis % value.ndim))
        if function in (np.diff, np.cumsum) and len(arguments) == 1:
            axis = options.get("axis", -1) % len(self.shape)
            return Dual(function(self.value, axis=axis), function(self.slopes, axis=axis))
        return NotImplemented


def lift(number: Number, count: int) -> Dual:
    """The number as a `Dual` of `count` inputs; a constant gets zero slopes."""
    return number if isinstance(number, Dual) else Dual(number, np.zeros((*np.shape(number), count)))


def seed(values: Sequence[Any]) -> list[Dual]:
    """Independent variables: every entry of every value is one input."""
    shapes = [np.shape(value) for value in values]
    ends = list(accumulate(map(prod, shapes), initial=0))
    rows = np.eye(ends[-1])
    return [
        Dual(value, rows[start:end].reshape(*shape, -1))
        for value, shape, (start, end) in zip(values, shapes, pairwise(ends), strict=True)
    ]


def seed_elementwise(values: Sequence[Any]) -> list[Dual]:
    """Independent variables of a formula that works entry by entry: every value is one input."""
    return [Dual(value, row) for value, row in zip(values, np.eye(len(values)), strict=True)]


def real(number: Number) -> Any:
    """The plain real value, for comparisons and messages."""
    return (number.value if isinstance(number, Dual) else number).real


def bare(number: Number) -> Any:
    """The number without its slopes. A complex step is kept."""
    return number.value if isinstance(number, Dual) else number


def change(number: Number) -> Number:
    """Zero, with the number's slopes: `value + slope * change(x)` gives a value a known derivative by x."""
    return Dual(0.0, number.slopes) if isinstance(number, Dual) else 0.0


def where(condition: Any, yes: Number, no: Number) -> Number:
    """`np.where`, without its cost when the condition is a single truth value."""
    if isinstance(condition, np.ndarray):
        return np.where(condition, yes, no)
    return yes if condition else no


def absolute(number: Number) -> Number:
    return where(real(number) < 0, -number, number)


def maximum(first: Number, second: Number) -> Number:
    return where(real(first) >= real(second), first, second)


def minimum(first: Number, second: Number) -> Number:
    return where(real(first) <= real(second), first, second)


def smooth_step(value: Number, start: float, end: float) -> Number:
    """0 up to `start` and 1 from `end`, with no corner at either."""
    share = minimum(maximum((value - start) / (end - start), 0.0), 1.0)
    return share * share * (3 - 2 * share)
