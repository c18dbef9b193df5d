"""A hull of flat panels that comes as near as it can to a round one.

Each panel keeps one angle θ in section, so it is part of a cylinder, and is developable. In a section it is
the line y sin θ − z cos θ = d. The side passes through the sheer. Every other panel is the tangent to the
round section, moved in by one share of the half-breadth, so that it is as fair as the hull is.
"""

from dataclasses import dataclass, replace

import numpy as np
import shapely
from scipy.optimize import brentq, minimize

from kayak_mdo.core.dual import Array
from kayak_mdo.core.errors import InputError
from kayak_mdo.hull.surface import Hull
from kayak_mdo.plywood.seams import straight_between

MOST_CHINES = 6
_LEVELS = 40
_FLATTEST, _LEAST_TURN = np.radians(1.0), np.radians(8.0)
_LEAST_RADIUS = 0.3
"""Of a bottom or a bilge panel, as a share of the length."""
_NARROWEST = 0.4
"""A panel in the body of the hull should be at least this share of the panels' mean width there."""
_DEEPEST_CUT = 0.5
"""As a share of the half-breadth."""


@dataclass(frozen=True)
class ChineFit:
    """`distance` is the most that the old and the new sections differ, leaving out a tenth at each end."""

    hull: Hull
    distance: float


def fit_chines(hull: Hull, chines: int) -> ChineFit:
    """The sheer and the volume below it are kept. The angles are those that move the least volume."""
    if not 1 <= chines <= MOST_CHINES:
        raise InputError(f"--chines must be from 1 to {MOST_CHINES}, not {chines}.")
    fit = _Fit(hull)
    start = np.append(np.linspace(np.radians(10), np.radians(82), chines + 1), 0.03)
    bounds = [(_FLATTEST, np.pi / 2)] * (chines + 1) + [(0, _DEEPEST_CUT)]
    found = minimize(
        fit.misfit,
        start,
        method="SLSQP",
        bounds=bounds,
        constraints={"type": "ineq", "fun": lambda trial: np.diff(trial[:-1]) - _LEAST_TURN},
    )
    angles, volume = found.x[:-1], _volume(hull.x, hull.y, hull.z)

    def excess(cut: float) -> float:
        return _volume(hull.x, *fit.seams(angles, cut)) - volume

    can_match = excess(-_DEEPEST_CUT) > 0 > excess(_DEEPEST_CUT)
    y, z = fit.seams(angles, brentq(excess, -_DEEPEST_CUT, _DEEPEST_CUT) if can_match else found.x[-1])
    old, new = (shapely.linestrings(np.stack(grids, axis=-1)) for grids in ((hull.y, hull.z), (y, z)))
    gaps = shapely.hausdorff_distance(old, new)
    fitted = replace(hull, y=straight_between(y), z=straight_between(z - z.min()), marked_chines=())
    return ChineFit(fitted, float(gaps[abs(hull.stations - 0.5) <= 0.4].max(initial=0.0)))


def _volume(x: Array, y: Array, z: Array) -> float:
    return float(np.trapezoid(np.trapezoid(y, z, axis=1), x))


class _Fit:
    def __init__(self, hull: Hull) -> None:
        self.hull, self.half_breadths = hull, hull.y.max(axis=1, keepdims=True)
        self.tightest = 1 / (_LEAST_RADIUS * hull.length)
        # Crowded about the keel, where a small change of height is a large one of breadth. A V may dip below.
        shares = (np.arange(-_LEVELS // 3, _LEVELS) + 0.5) / _LEVELS
        self.levels = hull.z[:, -1:] * (shares * abs(shares))
        self.weights = np.gradient(hull.x)[:, None] * np.gradient(self.levels, axis=1)
        rising = np.minimum.accumulate(hull.z[:, ::-1], axis=1)[:, ::-1]
        self.wanted = np.array(
            [np.interp(*row, left=0.0) for row in zip(self.levels, rising, hull.y, strict=True)]
        )

    def _offsets(self, angles: Array, cut: float) -> Array:
        """d, as stations × panels."""
        every = self.hull.y[..., None] * np.sin(angles) - self.hull.z[..., None] * np.cos(angles)
        tangents = self._eased(every[..., :-1].max(axis=1) - cut * self.half_breadths)
        return np.column_stack([tangents, every[:, -1, -1]])

    def _eased(self, offsets: Array) -> Array:
        """Where the hull turns too sharply, as at a forefoot, a panel sweeps on into the stem."""
        x, middle = self.hull.x, int(np.argmin(abs(self.hull.stations - 0.5)))
        for way, end in ((1, len(x)), (-1, -1)):
            for ahead in range(middle + 2 * way, end, way):
                here, behind = ahead - way, ahead - 2 * way
                step, last_step = abs(x[ahead] - x[here]), abs(x[here] - x[behind])
                slope = (offsets[here] - offsets[behind]) / last_step - self.tightest * (step + last_step) / 2
                offsets[ahead] = np.maximum(offsets[ahead], offsets[here] + slope * step)
        return offsets

    @staticmethod
    def _breadths(angles: Array, offsets: Array, z: Array) -> Array:
        on_panels = (offsets[:, None] + z[..., None] * np.cos(angles)) / np.sin(angles)
        return np.maximum(on_panels.min(axis=2), 0.0)

    def misfit(self, trial: Array) -> float:
        """For these angles and this cut: the percentage of volume that moves, and a charge for slivers."""
        angles, offsets = trial[:-1], self._offsets(trial[:-1], trial[-1])
        moved = np.sum(self.weights * abs(self._breadths(angles, offsets, self.levels) - self.wanted))
        y, z = self._seams(angles, offsets)
        widths = np.hypot(np.diff(y), np.diff(z))[self.half_breadths[:, 0] > self.hull.beam / 5]
        lacking = np.maximum(_NARROWEST - widths / (widths.mean(axis=1, keepdims=True) + 1e-9), 0.0)
        return float(100 * moved / np.sum(self.weights * self.wanted) + 500 * np.mean(lacking**2))

    def seams(self, angles: Array, cut: float) -> tuple[Array, Array]:
        """y and z, as stations × seams. A panel that its neighbours cut off has no width."""
        return self._seams(angles, self._offsets(angles, cut))

    def _seams(self, angles: Array, offsets: Array) -> tuple[Array, Array]:
        sheer = self.hull.z[:, -1:]
        foot = np.minimum(
            (-offsets / np.cos(np.minimum(angles, np.pi / 2 - 1e-9))).max(axis=1, keepdims=True), sheer
        )
        heights = [foot]
        for chine in range(1, len(angles)):
            # Where the last of the flatter panels gives way to the first of the steeper ones.
            low, high = angles[:chine, None], angles[chine:]
            crossings = offsets[:, None, chine:] * np.sin(low) - offsets[:, :chine, None] * np.sin(high)
            crossings = crossings / np.sin(high - low)
            heights.append(np.clip(crossings.max(axis=1).min(axis=1, keepdims=True), foot, sheer))
        z = np.hstack([*heights, sheer])
        y = self._breadths(angles, offsets, z)
        return np.where((z > foot) & (y > 1e-9), y, 0.0), z
