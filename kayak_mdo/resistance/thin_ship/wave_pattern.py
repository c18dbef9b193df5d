"""The wave pattern of a thin ship.

The sea behind a hull is a sum of the plane waves of `free_waves`. With their weights w, x forward and A the
amplitude of the resistance integral (see `michell`), damping included, the elevation is

    ζ = (2/g) Σ w · Re(−A exp(−i·kx·x)) · cos(ky·y)

and the energy that these waves carry away is the wave resistance. Each part of the hull makes waves only
behind itself, so beside the hull A is taken over the part that is ahead. The local disturbance that travels
with the boat is left out: the pattern is a sketch beside the hull, and thin-ship theory from about one
length astern. No wave dies away, and none breaks.
"""

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.core.fluids import GRAVITY
from kayak_mdo.resistance.thin_ship.free_waves import DEEP, FreeWaves, waves_across
from kayak_mdo.resistance.thin_ship.michell import Amplitude, WaveSource

KELVIN_SLOPE = 8**-0.5
"""The tangent of the wake's half-angle in deep water, 19.47°."""
_SHALLOW_SLOPE = 4.0
"""Near the critical speed the wake spreads almost square to the track."""


def wake(source: WaveSource, speed: float, x: Array, y: Array, shortest: float, depth: float = DEEP) -> Array:
    """The water's height above its still level, as len(y) × len(x), in metres.

    `x` is forward of the stern and `y` is off the centreline. Waves fade out as their length across the track
    falls from twice `shortest` to `shortest`, so that a grid does not alias them.
    """
    k0 = GRAVITY / speed**2
    # Even steps in the wavenumber across the track repeat the boat side by side. The copies are set so far
    # off that their wakes miss the points asked for.
    spread = KELVIN_SLOPE if k0 * depth > 4 else _SHALLOW_SLOPE
    apart = 2 * (np.abs(y).max() + spread * max(source.length - x.min(), 0.0)) + 8 * np.pi / k0
    step, highest = 2 * np.pi / apart, 2 * np.pi / shortest
    across = np.arange(step / 2, highest, step)
    fade = np.sin(np.pi * np.minimum(1 - across / highest, 0.5)) ** 2
    waves = waves_across(across, step * fade, speed, depth)
    heights = (-_amplitude_ahead(source, speed, waves, x) * np.exp(-1j * np.outer(x, waves.along))).real
    return np.cos(np.outer(y, across)) @ (heights * (2 / GRAVITY * waves.weights)).T


def _amplitude_ahead(source: WaveSource, speed: float, waves: FreeWaves, x: Array) -> Array:
    """A, from the part of the hull that is ahead of each x, with its phase taken from the stern."""
    whole = Amplitude(source, speed, waves)
    rises = (whole.weighted @ whole.profile) * (-whole.scale * whole.phase)
    # Each end's face is a cell of no length.
    edges = np.pad(source.stations.fractions * source.length, 1, mode="edge")
    middles, lengths = (edges[1:] + edges[:-1]) / 2, np.diff(edges)
    cells = rises * np.sinc(np.outer(lengths, waves.along) / (2 * np.pi))
    share_ahead = np.clip((edges[1:] - x[:, None]) / np.maximum(lengths, 1e-12), 0.0, 1.0)
    return share_ahead @ (cells * np.exp(1j * np.outer(middles, waves.along)))
