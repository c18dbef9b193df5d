"""Reduce each section of a floating hull to a few wave-making strengths, one for each of `DEPTHS`.

A strength is ∫ φ(depth) dy along the wet section, where φ is the interpolating polynomial that is 1 at that
depth and 0 at the others and at the surface. Then ∫ f dy = Σ strength · f(depth) for any smooth f that
vanishes at the surface. Upright sides add nothing and flat bottoms are exact, and a point that crosses the
waterline leaves no kink.
"""

import numpy as np

from kayak_mdo.core.dual import Array, Number
from kayak_mdo.hull.integrals.sections import GAUSS_POINTS, to_points

COUNT = 10
# Short waves feel only the top of the hull, so the polynomials are in a variable that stretches it.
_STRETCH = 0.35
_NODES = 0.5 - 0.5 * np.cos(np.pi * np.arange(1, COUNT + 1) / COUNT)
DEPTHS = _STRETCH * _NODES / (1 + _STRETCH - _NODES)
"""As fractions of the draft."""
_FROM_POWERS = np.linalg.inv(_NODES[:, None] * np.vander(2 * _NODES - 1, increasing=True))
# Each polynomial is v·tⁿ with t = 2v − 1, and its slope by v is (n + 1)·tⁿ + n·tⁿ⁻¹.
_SLOPES_FROM_POWERS = (np.diag(np.arange(COUNT) + 1.0) + np.diag(np.arange(1, COUNT), 1)) @ _FROM_POWERS


class Strengths:
    """`values` is in metres, stations × depths. Each segment's wet part has two Gauss points."""

    def __init__(self, y: Array, z: Array, waterline: Number, draft: Number) -> None:
        self._points, self._draft = y.shape[1], draft
        # The topsides, past the last point that is wet anywhere, add nothing.
        used = np.flatnonzero((z.real < waterline.real).any(axis=0)).max(initial=0) + 2
        self._depth = depth = (waterline - z[:, :used]) / draft
        self._wet = wet = depth.real > 0
        submerged = depth * wet
        self._drop, wet_drop = depth[:, 1:] - depth[:, :-1], submerged[:, 1:] - submerged[:, :-1]
        self._cut = wet[:, :-1] != wet[:, 1:]
        self._share = np.divide(wet_drop, self._drop, out=wet[:, 1:].astype(wet_drop.dtype), where=self._cut)
        self._run = np.diff(y[:, :used])
        # From here on the axes are stations, Gauss points and segments.
        self._shrink = 1 / (submerged[:, None, :-1] + GAUSS_POINTS * wet_drop[:, None] + _STRETCH)
        self._stretched = (1 + _STRETCH) * (1 - _STRETCH * self._shrink)
        centred = (2 * self._stretched - 1).reshape(len(y), -1)
        powers = np.ones((COUNT, *centred.shape), dtype=centred.dtype)
        for power in range(1, COUNT):
            np.multiply(powers[power - 1], centred, out=powers[power])
        self._powers, self._weights = powers.swapaxes(0, 1), (self._run * self._share / 2)[:, None]
        terms = (self._stretched * self._weights).reshape(len(y), -1, 1)
        self.values = (self._powers @ terms)[:, :, 0] @ _FROM_POWERS

    def gradients(self, mixes: Array) -> tuple[Array, Array, Array, Array]:
        """Derivatives of weighted sums of each station's strengths. `mixes` is (stations ×) sums × depths.

        Those by the station's own `y` and `z` are stations × sums × points. Those by the waterline and by the
        draft are stations × sums. One sum gives an adjoint, and the identity gives the whole Jacobian.
        """
        wet, run, share = self._wet, self._run, self._share
        shape = (len(run), -1, 2, run.shape[1])
        heights = (mixes @ _FROM_POWERS.T @ self._powers).reshape(shape) * self._stretched[:, None]
        slopes = (mixes @ _SLOPES_FROM_POWERS.T @ self._powers).reshape(shape)
        slopes *= ((1 + _STRETCH) * _STRETCH * self._shrink**2 * self._weights)[:, None]
        mean, ends = (
            (heights[:, :, 0] + heights[:, :, 1]) / 2,
            np.hstack([1 - GAUSS_POINTS, GAUSS_POINTS]).T @ slopes,
        )
        by_depth = to_points(ends[:, :, 0] * wet[:, None, :-1], ends[:, :, 1] * wet[:, None, 1:])

        # Where the water cuts a segment, the share that is wet changes too.
        i, j = np.nonzero(self._cut)
        moved = mean[i, :, j] * (run[i, j] / self._drop[i, j])[:, None]
        by_depth[i, :, j] += moved * (share[i, j] - wet[i, j])[:, None]
        by_depth[i, :, j + 1] += moved * (wet[i, j + 1] - share[i, j])[:, None]

        by_run, wet_z, used = mean * share[:, None], by_depth / -self._draft, wet.shape[1]
        by_y, by_z = np.zeros((2, *mean.shape[:2], self._points))
        by_y[:, :, :used], by_z[:, :, :used] = to_points(-by_run, by_run), wet_z
        return by_y, by_z, -wet_z.sum(axis=2), (wet_z @ self._depth[:, :, None])[:, :, 0]


def source_strengths(y: Array, z: Array, waterline: Number, draft: Number) -> Array:
    return Strengths(y, z, waterline, draft).values
