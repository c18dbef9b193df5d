"""The plane waves that keep pace with a boat, as the nodes and weights of an integral over them.

With k₀ = g/U², a wave of wavenumber k in water of depth h keeps pace when its part along the track is
kx = √(k₀k tanh kh). Its part across is ky = √(k² − kx²). Srettensky's form of Michell's integral is then

    R = (ρU²/π) ∫ |A|² k₀k / (2k − k₀(tanh kh + kh sech² kh)) dky,  from 0 to ∞.

An integral in ky needs no special case at the critical speed, √(gh). Every array has one entry a wave.
"""

from dataclasses import dataclass, replace

import numpy as np

from kayak_mdo.core.dual import Array, Number, real, smooth_step
from kayak_mdo.core.fluids import GRAVITY

DEEP = 1000.0
"""A depth in metres that no boat's waves feel."""
_FELT, _UNFELT = 8.0, 16.0
"""Values of k₀h. Past the first the bottom changes less than the quadrature's own error."""

# In deep water the nodes are at set values of s = L(kx − k₀), the same at every speed. Bow and stern waves
# interfere with period 2π in s, so the midpoint rule is exact for steps below that. Near s = 0 the nodes go
# as the square of their index, which removes the singularity there.
_INDEX, _STEP, _BEND = np.arange(64) + 0.5, 4.4, 9.0
DEEP_NODES = _STEP * (np.hypot(_INDEX, _BEND) - _BEND)
_DEEP_WEIGHTS = GRAVITY / np.pi * _STEP * _INDEX / np.hypot(_INDEX, _BEND)

# In shallow water they are evenly spaced in asinh(L·ky / 0.1), up to L·ky = 3000.
_SPREAD_STEP = np.arcsinh(3000 / 0.1) / 280
_SPREAD = _SPREAD_STEP * (np.arange(280) + 0.5)
_SHALLOW_NODES, _SHALLOW_STEPS = 0.1 * np.sinh(_SPREAD), 0.1 * np.cosh(_SPREAD) * _SPREAD_STEP


@dataclass
class FreeWaves:
    """R = ρ Σ weights · |A|². `along` is kx, and `depth` is None where the bottom is not felt.

    `at_deep_nodes` says that L·kx is L·k₀ + `DEEP_NODES`, whose sines and cosines are tabulated.
    """

    along: Number
    wavenumber: Number
    weights: Number
    depth: Number | None = None
    at_deep_nodes: bool = False


def waves_across(across: Number, steps: Number, speed: Number, depth: Number) -> FreeWaves:
    """The waves with these wavenumbers ky, each standing for a step in ky."""
    k0 = GRAVITY / speed**2
    in_deep_water = k0 / 2 + np.sqrt(k0 * k0 / 4 + across * across)
    if real(k0 * depth) >= _UNFELT:
        k, felt, tanh, slope = in_deep_water, None, 1.0, 2 * in_deep_water - k0
    else:
        k, felt = _wavenumbers(in_deep_water, across, k0, depth), depth
        tanh, slope = np.tanh(k * depth), _dispersion(k, across, k0, depth)[1]
    return FreeWaves(np.sqrt(k0 * k * tanh), k, GRAVITY / np.pi * k / slope * steps, felt)


def _dispersion(k: Number, across: Number, k0: Number, depth: Number) -> tuple[Number, Number]:
    """k² − kx² − ky², which is zero for a wave that keeps pace, and its slope by k."""
    tanh = np.tanh(k * depth)
    return k * (k - k0 * tanh) - across * across, 2 * k - k0 * (tanh + k * depth * (1 - tanh * tanh))


def _wavenumbers(in_deep_water: Number, across: Number, k0: Number, depth: Number) -> Number:
    """Newton's method, which falls steadily to the root from the deep-water one."""
    k: Array = real(in_deep_water)
    plain = real(across), real(k0), real(depth)
    for _ in range(100):
        excess, slope = _dispersion(k, *plain)
        k = k - excess / slope
        if np.abs(excess / (slope * k)).max() < 1e-7:
            break
    return k - _dispersion(k, across, k0, depth)[0] / _dispersion(k, *plain)[1]


def _deep_waves(speed: Number, length: Number) -> FreeWaves:
    k0, excess = GRAVITY / (speed * speed), DEEP_NODES / length
    along = k0 + excess
    wavenumber = along * along / k0
    weights = wavenumber / np.sqrt(excess * (along + k0)) * (_DEEP_WEIGHTS / length)
    return FreeWaves(along, wavenumber, weights, at_deep_nodes=True)


def quadratures(speed: Number, length: Number, depth: Number) -> list[FreeWaves]:
    """The waves to sum over, for a hull of this length.

    The shallow-water nodes hand over gradually to the quicker deep-water ones, so the sum has no step.
    """
    if GRAVITY * real(depth) >= _UNFELT * real(speed) ** 2:
        return [_deep_waves(speed, length)]
    share = smooth_step(GRAVITY * depth / speed**2, _FELT, _UNFELT)
    shallow = waves_across(_SHALLOW_NODES / length, _SHALLOW_STEPS / length, speed, depth)
    if real(share) <= 0:
        return [shallow]
    deep = _deep_waves(speed, length)
    return [
        replace(deep, weights=deep.weights * share),
        replace(shallow, weights=shallow.weights * (1 - share)),
    ]
