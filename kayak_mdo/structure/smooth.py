"""Extremes with no corner, so that an optimiser always has a slope."""

import numpy as np

from kayak_mdo.core.dual import Number, real

SHARPNESS = 50
"""The power of the norm that stands for a maximum. Two equal entries give 1.4% more than either."""


def greatest(values: Number, axis: int | None = None) -> Number:
    """Never less than the greatest size among the values, whatever their signs."""
    scale = np.abs(real(values)).max(axis=axis, keepdims=True) + 1e-100
    # The tiny term keeps a slope where every value is zero.
    powers = (((values / scale) ** 2) ** (SHARPNESS // 2)).sum(axis) + 1e-100
    return powers ** (1 / SHARPNESS) * scale.squeeze(axis)


def lesser(first: Number, second: Number) -> Number:
    """A little under the lesser of two positive numbers: by 8% where they are equal."""
    return (first**-8 + second**-8) ** -0.125


def size(value: Number, blur: float) -> Number:
    """The absolute value, rounded off within `blur` of zero."""
    return np.sqrt(value * value + blur * blur)


def step(value: Number, blur: Number) -> Number:
    """From 0 to 1 as the value passes zero, over about `blur` each way."""
    return 0.5 + 0.5 * np.tanh(value / blur)
