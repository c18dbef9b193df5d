"""Exact derivatives of a few outputs by very many inputs: the chain rule, applied backwards.

A dual number carries a slope for every input, which is too many when each point of a hull is one. A `Taped`
number only remembers how it was made, and `jacobian` walks back through that record once, for all outputs
together. The same plain NumPy formula serves floats, complex numbers and `Taped`s, on the terms that
`core.dual` sets. Both sides of `@` must have two axes or more.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import count, pairwise
from typing import Any

import numpy as np

from kayak_mdo.core.dual import REFLECTED, SLOPES, Array, Number

Pullback = Callable[[Array], Array]
"""From the slopes by a result to those by one operand. Their first axis is for the outputs."""

_ORDER = count()


class Taped:
    """A value, and the operands from which it came."""

    __slots__ = ("operands", "order", "value")

    def __init__(self, value: Any, *operands: tuple[Any, Pullback]) -> None:
        self.value, self.order = np.asarray(value), next(_ORDER)
        self.operands = [pair for pair in operands if isinstance(pair[0], Taped)]

    @property
    def shape(self) -> tuple[int, ...]:
        return self.value.shape

    @property
    def real(self) -> Any:
        return self.value.real[()]

    def __len__(self) -> int:
        return len(self.value)

    def __getitem__(self, index: Any) -> Taped:
        """An index must not name an entry twice."""

        def spread(slopes: Array) -> Array:
            whole = np.zeros((len(slopes), *self.shape))
            whole[(slice(None), *(index if isinstance(index, tuple) else (index,)))] = slopes
            return whole

        return Taped(self.value[index], (self, spread))

    def __neg__(self) -> Taped:
        return Taped(-self.value, (self, np.negative))

    def __add__(self, other: Number) -> Taped:
        return Taped(self.value + _value(other), (self, _same), (other, _same))

    def __sub__(self, other: Number) -> Taped:
        return Taped(self.value - _value(other), (self, _same), (other, np.negative))

    def __rsub__(self, other: Number) -> Taped:
        return Taped(other - self.value, (self, np.negative))

    def __mul__(self, other: Number) -> Taped:
        left, right = self.value, _value(other)
        return Taped(left * right, (self, lambda s: s * right), (other, lambda s: s * left))

    __radd__ = __add__
    __rmul__ = __mul__

    def __truediv__(self, other: Number) -> Taped:
        below = _value(other)
        ratio = self.value / below
        return Taped(ratio, (self, lambda s: s / below), (other, lambda s: s * (-ratio / below)))

    def __rtruediv__(self, other: Number) -> Taped:
        ratio = other / self.value
        return Taped(ratio, (self, lambda s: s * (-ratio / self.value)))

    def __pow__(self, power: float) -> Taped:
        return Taped(self.value**power, (self, lambda s: s * (power * self.value ** (power - 1))))

    def __matmul__(self, other: Number) -> Taped:
        return _product(self, other)

    def __rmatmul__(self, other: Number) -> Taped:
        return _product(other, self)

    def sum(self, axis: int | None = None) -> Taped:
        if axis is None:
            return self.reshape(-1).sum(0)
        behind = axis % self.value.ndim + 1
        return Taped(self.value.sum(axis), (self, lambda s: np.expand_dims(s, behind)))

    def cumsum(self, axis: int) -> Taped:
        behind = axis % self.value.ndim + 1
        return Taped(
            self.value.cumsum(axis), (self, lambda s: np.flip(np.flip(s, behind).cumsum(behind), behind))
        )

    def reshape(self, *shape: int) -> Taped:
        return Taped(self.value.reshape(shape), (self, lambda s: s.reshape(len(s), *self.shape)))

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *arguments: Any, **options: Any) -> Any:
        if ufunc in SLOPES:
            value = ufunc(self.value)
            return Taped(value, (self, lambda s: s * SLOPES[ufunc](self.value, value)))
        # NumPy asks only when an array of its own stands on the left.
        return getattr(self, REFLECTED[ufunc])(arguments[0]) if ufunc in REFLECTED else NotImplemented

    def __array_function__(self, function: Any, types: Any, arguments: Any, options: Any) -> Any:
        if function is np.linalg.inv:
            inverse = np.linalg.inv(self.value)
            return Taped(inverse, (self, lambda s: -_turned(inverse) @ s @ _turned(inverse)))
        if function is not np.concatenate:
            return NotImplemented
        parts, axis = arguments[0], options.get("axis", 0)
        value = np.concatenate([_value(part) for part in parts], axis=axis)
        ends = np.cumsum([0, *(part.shape[axis] for part in parts)])
        lead = (slice(None),) * (axis % value.ndim + 1)
        cuts = [(*lead, slice(start, end)) for start, end in pairwise(ends)]
        return Taped(value, *((part, _picking(cut)) for part, cut in zip(parts, cuts, strict=True)))


def _value(number: Number) -> Any:
    return number.value if isinstance(number, Taped) else number


def _same(slopes: Array) -> Array:
    return slopes


def _picking(index: Any) -> Pullback:
    return lambda slopes: slopes[index]


def _turned(matrices: Array) -> Array:
    return matrices.swapaxes(-1, -2)


def _product(first: Number, second: Number) -> Taped:
    left, right = _value(first), _value(second)
    return Taped(left @ right, (first, lambda s: s @ _turned(right)), (second, lambda s: _turned(left) @ s))


def vector(numbers: Sequence[Number]) -> Number:
    """Numbers of one shape, side by side along a new first axis."""
    value = np.array([_value(number) for number in numbers])
    if not any(isinstance(number, Taped) for number in numbers):
        return value
    return Taped(value, *((number, _picking((slice(None), row))) for row, number in enumerate(numbers)))


def _fitted(slopes: Array, shape: tuple[int, ...]) -> Array:
    """Slopes by an operand of this shape: summed along each axis over which NumPy repeated it."""
    if slopes.shape[1:] == shape:
        return slopes
    slopes = slopes.sum(axis=tuple(range(1, slopes.ndim - len(shape))))
    repeated = tuple(axis + 1 for axis, size in enumerate(shape) if size == 1)
    return np.broadcast_to(slopes.sum(axis=repeated, keepdims=True), (len(slopes), *shape))


def jacobian(outputs: Number, inputs: Sequence[Taped]) -> list[Array]:
    """For each input, the derivatives of a vector of outputs by it, with a row for each output."""
    slopes: dict[Taped, Array] = {}
    if isinstance(outputs, Taped):
        made, waiting = {outputs}, [outputs]
        while waiting:
            new = {operand for operand, _ in waiting.pop().operands} - made
            made |= new
            waiting += new
        slopes[outputs] = np.eye(len(outputs))
        for number in sorted(made, key=lambda one: -one.order):
            by_number = slopes.pop(number) if number.operands else slopes[number]
            for operand, pullback in number.operands:
                share = _fitted(pullback(by_number), operand.shape)
                slopes[operand] = slopes[operand] + share if operand in slopes else share
    return [slopes.get(one, np.zeros((len(outputs), *one.shape))) for one in inputs]
