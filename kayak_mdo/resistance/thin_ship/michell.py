"""Michell's thin-ship wave resistance, as in "Low drag racing kayaks" (Lazauskas and Tuck), and its damping.

    Q(x) = ∫ 2y φ(z) dz  over the wet section,  with φ = cosh k(z + h) / cosh kh,  or exp(kz) in deep water
    A = √G ∫ W(x) (dQ/dx) exp(i·kx·x) dx

`free_waves` sums |A|² into the resistance. W = G = 1 is Michell's own theory, which holds for a hull with no
beam. A `Damping` gives the calibrated W and G. Three things make it quick.

- Down a section, Q is the integral across of a smooth function of depth. That is interpolated from a few
  depths, so a hull is reduced once to strengths, stations × depths, whatever the speed.
- Along the hull, the exponential is integrated exactly over each cell, so no speed aliases.
- In deep water, the table of sines and cosines is built once for a set of stations.

Sines and cosines are kept apart because the complex-step check needs the imaginary part for itself.
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from kayak_mdo.core.dual import Array, Dual, Number, bare
from kayak_mdo.core.fluids import GRAVITY
from kayak_mdo.hull.hydrostatics import lowest_point
from kayak_mdo.hull.surface import Hull
from kayak_mdo.resistance.calibration import Damping
from kayak_mdo.resistance.thin_ship.free_waves import DEEP, DEEP_NODES, FreeWaves, quadratures
from kayak_mdo.resistance.thin_ship.strengths import DEPTHS, source_strengths

_UPWARDS = -DEPTHS[:, None]


class Stations:
    """What the integral along the hull needs of a set of stations, given as fractions of the length.

    `rises` takes the strengths' growth forwards: at the stern's face, over each cell, and at the bow's face.
    Integrating by parts turns those into `edges`: the change of slope at each station, then the two faces.
    """

    def __init__(self, fractions: Array) -> None:
        self.fractions, count, step = fractions, len(fractions), np.diff(fractions)
        self.rises = np.diff(np.eye(count), axis=0, prepend=0, append=0)
        self.middles = np.concatenate([[0.0], fractions[:-1] + step / 2, [1.0]])
        each_rise = np.eye(count + 1)
        bends = np.diff(each_rise[1:-1] / step[:, None], axis=0, prepend=0, append=0)
        # The hull curves between stations; this restores the area that the chords cut off.
        sag = np.pad((step[:-1] ** 3 + step[1:] ** 3) / (6 * (step[:-1] + step[1:]) ** 2), 1)
        curved = bends - bends @ self.rises @ (sag[:, None] * bends)
        self.edges = np.vstack([curved, -each_rise[-1], -each_rise[0]])
        self.position = np.append(fractions, [1.0, 0.0]) - 0.5
        self.lead = np.append(np.zeros(count), [np.pi / 2, np.pi / 2])
        tabulated = np.outer(self.position, DEEP_NODES)
        self.cos, self.sin = np.cos(tabulated), np.sin(tabulated)

    @staticmethod
    def of(fractions: Array) -> "Stations":
        return _stations(np.round(fractions, 12).tobytes())


@lru_cache(maxsize=16)
def _stations(fractions: bytes) -> Stations:
    return Stations(np.frombuffer(fractions))


@dataclass
class WaveSource:
    """A floating hull, reduced to what its waves depend on. Its single numbers may be duals."""

    stations: Stations
    strengths: Array
    length: Number
    draft: Number
    damping: Damping | None = None

    @classmethod
    def of(cls, hull: Hull, waterline: float, damping: Damping | None = None) -> "WaveSource":
        draft = waterline - lowest_point(hull)
        strengths = source_strengths(hull.y, hull.z, waterline, draft)
        return cls(Stations.of(hull.stations), strengths, hull.length, draft, damping)

    def resistance(self, speed: Number, density: Number, depth: Number = DEEP) -> Number:
        total: Number = 0.0
        for waves in quadratures(speed, self.length, depth):
            found = Amplitude(self, speed, waves)
            total = total + waves.weights @ (found.real**2 + found.imaginary**2)
        return density * total

    def gradient(self, speed: Dual, density: Dual, depth: Number = DEEP) -> tuple[Dual, Array, Array]:
        """The resistance as a dual number, then its derivatives by the strengths and the attached shares."""
        total: Any = 0.0
        by_strengths: Any = 0.0
        by_attached: Any = 0.0
        for waves in quadratures(speed, self.length, depth):
            found, weights = Amplitude(self, speed, waves), 2 * waves.weights.value
            slopes, by_own, by_shares = found.adjoint(weights * found.real, weights * found.imaginary)
            squares = found.real**2 + found.imaginary**2
            total = total + Dual(waves.weights.value @ squares, squares @ waves.weights.slopes + slopes)
            by_strengths, by_attached = by_strengths + by_own, by_attached + by_shares
        return density * total, density.value * by_strengths, density.value * by_attached


class Amplitude:
    """A of each wave, as `real` and `imaginary`, with x forward of mid-length.

    It keeps what its adjoint needs. Only what has one entry a wave, or one a rise, is ever a dual number.
    """

    def __init__(self, source: WaveSource, speed: Number, waves: FreeWaves) -> None:
        self.source, stations, damping = source, source.stations, source.damping
        self.phase = waves.along * source.length
        self.decay = waves.wavenumber * source.draft
        self.scale = 2 / (self.phase * waves.wavenumber)
        self.echo = None if waves.depth is None else 2 * waves.wavenumber * waves.depth
        if self.echo is not None:
            self.scale = self.scale / (1 + np.exp(-self.echo))

        self.rises = self.weighted = stations.rises @ source.strengths
        if damping:
            self.scale = self.scale * damping.of_each_wave(speed, waves)
            self.emphasis = damping.along_the_hull(speed, stations.middles)
            self.weighted = self.rises * (bare(self.emphasis) * damping.attached)[:, None]
        self.edges = stations.edges @ self.weighted

        # Depths × waves: −k ∫ φ dz from each depth to the surface.
        heights = _UPWARDS * bare(self.decay)
        self.profile = self.direct = np.expm1(heights)
        if self.echo is not None:
            self.reflected = np.exp(-heights - bare(self.echo))
            self.profile = self.direct * (1 + self.reflected)

        # Edges × waves. Each one's angle is a tabulated part, and a turn that all the waves share.
        self.rows = self.edges @ self.profile
        self.rows[-2:] *= bare(self.phase)
        if waves.at_deep_nodes:
            self.cos, self.sin = stations.cos, stations.sin
            shared = GRAVITY * bare(source.length) / bare(speed) ** 2 * stations.position + stations.lead
        else:
            angles, shared = stations.position[:, None] * bare(self.phase), stations.lead
            self.cos, self.sin = np.cos(angles), np.sin(angles)
        self.turn = np.array([np.cos(shared), np.sin(shared)])
        self.rows_cos, self.rows_sin = self.rows * self.cos, self.rows * self.sin
        self.sums = self._summed(self.turn)
        self.real, self.imaginary = bare(self.scale) * self.sums[0], bare(self.scale) * self.sums[1]

    def _summed(self, turn: Array) -> tuple[Array, Array]:
        with_cos, with_sin = turn @ self.rows_cos, turn @ self.rows_sin
        return with_cos[0] - with_sin[1], with_cos[1] + with_sin[0]

    def adjoint(self, by_real: Array, by_imaginary: Array) -> tuple[Array, Array, Array]:
        """Derivatives of Σ by_real · real + by_imaginary · imaginary.

        They are by what the dual numbers carry, by the strengths, and by the damping's attached shares.
        """
        stations, damping = self.source.stations, self.source.damping
        slopes = (by_real * self.sums[0] + by_imaginary * self.sums[1]) @ self.scale.slopes
        by_real, by_imaginary = self.scale.value * by_real, self.scale.value * by_imaginary

        by_rows = (self.turn.T @ np.array([by_real, by_imaginary])) * self.cos
        by_rows += (self.turn.T @ np.array([by_imaginary, -by_real])) * self.sin
        moment_real, moment_imaginary = self._summed(self.turn * stations.position)
        by_faces = (by_rows[-2:] * self.rows[-2:]).sum(axis=0) / self.phase.value
        slopes += (by_imaginary * moment_real - by_real * moment_imaginary + by_faces) @ self.phase.slopes
        by_rows[-2:] *= self.phase.value

        by_profile, steepness = self.edges.T @ by_rows, self.direct + 1
        if self.echo is not None:
            steepness = steepness + self.reflected
            slopes -= (by_profile * self.direct * self.reflected).sum(axis=0) @ self.echo.slopes
        slopes -= DEPTHS @ (by_profile * steepness) @ self.decay.slopes

        by_rises = stations.edges.T @ (by_rows @ self.profile.T)
        by_weights = np.einsum("ij,ij->i", by_rises, self.rises)
        if not damping:
            return slopes, stations.rises.T @ by_rises, by_weights
        slopes += (by_weights * damping.attached) @ self.emphasis.slopes
        by_rises *= (self.emphasis.value * damping.attached)[:, None]
        return slopes, stations.rises.T @ by_rises, by_weights * self.emphasis.value
