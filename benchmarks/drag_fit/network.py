"""Fit the waves' small network, by Levenberg and Marquardt's method.

Each run's drag is modelled as  fixed + parts · exp(output · units),  with  units = tanh(hidden · inputs).
"""

import numpy as np
from scipy.linalg import cho_factor, cho_solve

from kayak_mdo.core.dual import Array

UNITS = 22
_DECAY = 0.008
"""The cost of each weight's square. It keeps the correction smooth, and small where there are no data."""
_OUTLIER = 0.03
"""An error past this share counts by its size and not by its square, so one false tow does little harm."""
_STEPS = 100


def fit_network(inputs: Array, parts: Array, fixed: Array, drag: Array) -> tuple[Array, Array]:
    """`inputs` is runs × scores, with the speed's last. `parts` is runs × 2. Gives `hidden` and `output`."""
    inputs = _with_ones(inputs)

    def split(weights: Array) -> tuple[Array, Array]:
        hidden, output = np.split(weights, [UNITS * inputs.shape[1]])
        return hidden.reshape(UNITS, -1), output.reshape(2, -1)

    def forward(weights: Array) -> tuple[Array, Array, Array]:
        hidden, output = split(weights)
        units = _with_ones(np.tanh(inputs @ hidden.T))
        scaled = parts * np.exp(units @ output.T)
        total = fixed + scaled.sum(axis=1)
        return np.log(total / drag), units, scaled / total[:, None]

    def cost(weights: Array) -> float:
        return 2 * _OUTLIER * np.hypot(_OUTLIER, forward(weights)[0]).sum() + _DECAY * weights @ weights

    # The units start out mostly as functions of the speed, which matters most.
    random, spread = np.random.default_rng(0), np.r_[np.full(inputs.shape[1] - 2, 0.15), 0.7, 0.5]
    weights = np.r_[
        random.normal(0, spread, (UNITS, len(spread))).ravel(), random.normal(0, 0.05, 2 * UNITS + 2)
    ]
    damping = 1.0
    for _ in range(_STEPS):
        errors, units, shares = forward(weights)
        by_units = (shares @ split(weights)[1] * (1 - units**2))[:, :-1]
        jacobian = np.hstack([_outer(by_units, inputs), _outer(shares, units)])
        trust = np.sqrt(_OUTLIER / np.hypot(_OUTLIER, errors))
        jacobian *= trust[:, None]
        normal, slope = jacobian.T @ jacobian, jacobian.T @ (trust * errors) + _DECAY * weights
        before = cost(weights)
        while damping < 1e6:
            step = cho_solve(cho_factor(normal + (_DECAY + damping) * np.eye(len(weights))), slope)
            if cost(weights - step) < before:
                weights, damping = weights - step, damping / 3
                break
            damping *= 4
    return split(weights)


def _with_ones(rows: Array) -> Array:
    return np.column_stack([rows, np.ones(len(rows))])


def _outer(first: Array, second: Array) -> Array:
    """Row by row."""
    return (first[:, :, None] * second[:, None, :]).reshape(len(first), -1)
