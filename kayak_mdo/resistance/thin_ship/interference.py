"""What two hulls side by side add to the sum of their own wave resistances.

Their amplitudes add with a phase, so |A|² gains a cross term. With the second hull's middle dx ahead of the
first's and dy to one side, that is 2 Re(A₁* A₂ exp(i·kx·dx)) cos(ky·dy). Each hull's A is damped as it is
alone. The nodes are spaced in t, where ky = k₀t√(1 + t²): in deep water t is the tangent of a wave's heading.

It holds for thin hulls that do not touch. Neither hull bends the flow round the other.
"""

import numpy as np

from kayak_mdo.core.dual import Array, Dual, Number, absolute, real
from kayak_mdo.core.fluids import GRAVITY
from kayak_mdo.hull.surface import Hull
from kayak_mdo.resistance.thin_ship.free_waves import DEEP, FreeWaves, waves_across
from kayak_mdo.resistance.thin_ship.michell import Amplitude, WaveSource

_NODES = np.arange(72) + 0.5
_PHASE_STEP = 4.0
"""The most that any wave's phase moves between nodes. Below 2π, the midpoint rule does not alias."""
_NODES_PER_DECADE = 3.0
"""For each factor e in λ, so that the amplitudes are resolved where the phase hardly moves."""
# Far out the integrand only oscillates. A sudden end would leave a ripple in speed and in the offsets.
_FADE = 0.5 - 0.5 * np.tanh(0.25 * (_NODES - 56))


def _quadrature(along: Number, across: Number) -> tuple[Number, Number]:
    """Nodes in t and their weights, for phases of up to `along`·t + `across`·λt."""

    def index(t: Number, along: Number, across: Number) -> tuple[Number, Number]:
        secant = np.sqrt(1 + t * t)
        count = t * (along + across * secant) / _PHASE_STEP + _NODES_PER_DECADE * np.log(t + secant)
        return count, (along + across * (secant + t * t / secant)) / _PHASE_STEP + _NODES_PER_DECADE / secant

    plain = real(along), real(across)
    t = _NODES / index(0.0, *plain)[1]
    for _ in range(50):
        count, slope = index(t, *plain)
        t = t - (count - _NODES) / slope
        if np.abs(count - _NODES).max() < 1e-11:
            break
    t = t - (index(t, along, across)[0] - _NODES) / slope
    return t, _FADE / index(t, along, across)[1]


def _shared_waves(
    first: WaveSource, second: WaveSource, forward: Number, sideways: Number, speed: Number, depth: Number
) -> tuple[FreeWaves, Number, Number]:
    """The waves, and the weights of the real and of the imaginary part of A₁* A₂, for unit density."""
    k = GRAVITY / speed**2
    # The root of a sum bounds |dx| without a corner at 0, where an optimiser starts.
    span = (first.length + second.length) / 2
    t, steps = _quadrature(k * np.sqrt(span * span + 4 * forward * forward), k * absolute(sideways))
    secants = np.sqrt(1 + t * t)
    across = k * secants * t
    waves = waves_across(across, k * (secants + t * t / secants) * steps, speed, depth)
    weights = 2 * waves.weights * np.cos(across * sideways)
    return waves, weights * np.cos(waves.along * forward), -weights * np.sin(waves.along * forward)


def _cross_term(first: Amplitude, second: Amplitude, in_phase: Number, in_quadrature: Number) -> Number:
    a, b, c, d = first.real, first.imaginary, second.real, second.imaginary
    return (in_phase * (a * c + b * d) + in_quadrature * (a * d - b * c)).sum()


def interference(
    first: WaveSource,
    second: WaveSource,
    forward: Number,
    sideways: Number,
    speed: Number,
    density: Number,
    depth: Number = DEEP,
) -> Number:
    """The cross term in N. It is negative where the hulls' waves cancel."""
    waves, *weights = _shared_waves(first, second, forward, sideways, speed, depth)
    return density * _cross_term(Amplitude(first, speed, waves), Amplitude(second, speed, waves), *weights)


def interference_gradient(
    first: WaveSource,
    second: WaveSource,
    forward: Dual,
    sideways: Dual,
    speed: Dual,
    density: Dual,
    depth: Dual,
) -> tuple[Array, list[list[Array]]]:
    """Derivatives by what the dual numbers carry, then by each hull's strengths and attached shares."""
    waves, in_phase, in_quadrature = _shared_waves(first, second, forward, sideways, speed, depth)
    one, other = Amplitude(first, speed, waves), Amplitude(second, speed, waves)
    slopes = (density * _cross_term(one, other, in_phase, in_quadrature)).slopes
    p, q = density.value * in_phase.value, density.value * in_quadrature.value
    by_one, *of_one = one.adjoint(p * other.real + q * other.imaginary, p * other.imaginary - q * other.real)
    by_other, *of_other = other.adjoint(p * one.real - q * one.imaginary, p * one.imaginary + q * one.real)
    return slopes + by_one + by_other, [of_one, of_other]


def overlap(first: Hull, second: Hull, forward: float, sideways: float) -> float:
    """How far two hulls cut into each other, seen from above. It is not above 0 if they are clear."""
    along = [first.x.real - first.x[-1].real / 2, second.x.real - second.x[-1].real / 2 + forward]
    x = np.concatenate(along)
    x = x[(x >= max(one[0] for one in along)) & (x <= min(one[-1] for one in along))]
    widths = (
        np.interp(x, one, hull.y.real.max(axis=1)) for one, hull in zip(along, (first, second), strict=True)
    )
    return float(np.max(sum(widths), initial=0.0)) - abs(sideways)
