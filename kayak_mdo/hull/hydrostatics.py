"""A hull upright and level in still water."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from kayak_mdo.core.dual import Array, Number, bare, change, real
from kayak_mdo.core.errors import InputError
from kayak_mdo.hull.integrals.panels import Waterline
from kayak_mdo.hull.integrals.sections import WetSections, station_weights
from kayak_mdo.hull.surface import Hull

END_SHARE = 0.1
"""The share of the waterline, at each end, over which the entry and exit angles are measured."""
END_BAND = 0.01
"""The ends of the waterline are averaged over this share of the draft, above and below it."""
_SHARPNESS = 2000
"""The power n with which the greatest section is picked out."""
SETTLED = 1e-5
"""Newton's method squares its error, so after a relative step this small the next is lost in rounding."""


@dataclass(frozen=True)
class Hydrostatics:
    """In SI, with angles in degrees. Heights are above the baseline, positions forward of the stern."""

    volume: Number
    wetted_area: Number
    waterplane_area: Number
    waterline_length: Number
    waterline_beam: Number
    greatest_section: Number
    kb: Number
    bm: Number
    longitudinal_bm: Number
    lcb: Number
    lcf: Number
    entry_angle: Number
    exit_angle: Number
    block_coefficient: Number
    prismatic_coefficient: Number
    midship_coefficient: Number
    waterplane_coefficient: Number
    waterline_middle: Number


class Immersion:
    """The wet sections of an upright hull, for sums along its length."""

    def __init__(self, hull: Hull, waterline: Number) -> None:
        self.hull, self.waterline = hull, waterline
        self.sections = WetSections(hull.y, hull.z - bare(waterline))

    def areas(self, weights: Array) -> Number:
        """Σ weights · section area, both sides."""
        value = self.hull.trace(weights @ self.sections.area, lambda: weights[:, None] * self._area_gradients)
        return 2 * (value + weights @ self.sections.breadth * change(self.waterline))

    def moments(self, weights: Array) -> Number:
        """Σ weights · ∬(height above the water) dA, both sides."""
        value = self.hull.trace(
            weights @ self.sections.moment_up, lambda: self.sections.gradient(weights, up=1)
        )
        return 2 * (value - weights @ self.sections.area * change(self.waterline))

    @cached_property
    def _area_gradients(self) -> Any:
        return np.array(self.sections.gradient(np.ones(len(self.hull.x)), one=1))


def lowest_point(hull: Hull) -> Number:
    return hull.point(*np.unravel_index(np.argmin(hull.z.real), hull.z.shape))[1]


def lowest_sheer(hull: Hull) -> Number:
    return hull.point(np.argmin(hull.z[:, -1].real), -1)[1]


def waterline_ends(hull: Hull, waterline: Number, band: Number) -> tuple[Number, Number]:
    """The aft and the forward end of the waterline, as fractions of the length.

    Where the keel meets the stem the waterline suddenly stops growing, and fast hulls float just there.
    Taking the ends from a thin strip of the profile rounds that corner, which would stall an optimiser.
    """
    keel = np.arange(len(hull.x)), np.argmin(hull.z.real, axis=1)
    heights = np.array([[bare(waterline + band)], [bare(waterline - band)]])
    profile = WetSections(np.tile(hull.stations, (2, 1)), hull.z[keel] - heights)

    def strip(integrals: Array, by_height: Array, **integrand: float) -> Number:
        def gradient() -> tuple[Array, Array]:
            by_z = np.zeros(hull.z.shape)
            by_z[keel] = profile.gradient(np.array([1.0, -1.0]), **integrand)[1].sum(axis=0)
            return np.zeros(hull.y.shape), by_z

        moved = by_height[0] * change(waterline + band) - by_height[1] * change(waterline - band)
        return hull.trace(integrals[0] - integrals[1], gradient) + moved

    area = strip(profile.area, profile.breadth, one=1)
    middle = strip(profile.moment_across, profile.breadth_moments[0], across=1) / area
    return middle - area / (4 * band), middle + area / (4 * band)


def float_level(hull: Hull, volume: Number) -> Number:
    """The height of the waterline at which the hull displaces this volume.

    The sides are taken to go on above the sheer, so compare the answer with `lowest_sheer`.
    """
    weights = station_weights(hull.stations)[0]
    scaled = 2 * real(hull.length) * weights
    y, z, target = hull.y.real, hull.z.real, real(volume)
    box = scaled @ y.max(axis=1)
    if not (box > 0 and target > 0):
        raise InputError("To float, a hull needs some breadth and a load above zero.")
    low, high, height = z.min(), np.inf, z.min() + 1.5 * target / box
    for _ in range(100):
        sections = WetSections(y, z - height)
        excess, waterplane = scaled @ sections.area - target, scaled @ sections.breadth
        low, high = (low, height) if excess > 0 else (height, high)
        height -= excess / max(waterplane, 1e-3 * box)
        if not low <= height <= high:
            height = (low + high) / 2
        elif abs(excess) < target * (SETTLED if waterplane > 1e-3 * box else SETTLED**2):
            break
    immersion = Immersion(hull, height)
    return height - (hull.length * immersion.areas(weights) - volume) / (
        scaled @ immersion.sections.breadth.real
    )


def _towards_the_greatest(areas: Array) -> Array:
    """Weights that give the greatest area to 0.02%, with no corner where it passes to the next station.

    They are the slopes of Σ aⁿ⁺¹ / Σ aⁿ, which is also their sum with the areas. An optimum that is free to
    move the widest section comes to rest on such a corner, and the search would take three times as long.
    """
    near = areas > 0.9 * areas.max()
    relative = np.where(near, areas / max(areas.max(), 1e-300), 1.0)
    shares = near * relative**_SHARPNESS
    shares = shares / max(shares.sum(), 1e-300)
    return shares * (1 + _SHARPNESS * (1 - (shares @ relative) / relative))


def hydrostatics(hull: Hull, waterline: Number) -> Hydrostatics:
    """Hydrostatics and form coefficients with the water at this height above the baseline."""
    draft = waterline - lowest_point(hull)
    if not real(draft) > 0:
        raise InputError("The waterline must be above the hull's lowest point.")
    length, immersion, line = hull.length, Immersion(hull, waterline), Waterline(hull, waterline)
    weights, moment_weights = station_weights(hull.stations)
    station = np.arange(len(weights))
    mean_section = immersion.areas(weights)
    greatest_section = immersion.areas(_towards_the_greatest(immersion.sections.area.real))
    end_faces = immersion.areas(1.0 * (station % station[-1] == 0))

    area, moment, inertia, cubes = line.integrals()
    aft, forward = waterline_ends(hull, waterline, END_BAND * draft)
    beam, span = 2 * line.half_beam(), forward - aft

    def half_angle(end_area: Number) -> Number:
        # The chord from the end to the mean half-breadth of the end zone, at that zone's middle. A mean
        # does not depend on the grid, and an optimiser gains nothing by pinching a single station.
        return np.arctan(2 * end_area / (length * (END_SHARE * span) ** 2)) * (180 / np.pi)

    return Hydrostatics(
        volume=length * mean_section,
        wetted_area=2 * line.wetted_area() + end_faces,
        waterplane_area=2 * length * area,
        waterline_length=length * span,
        waterline_beam=beam,
        greatest_section=greatest_section,
        kb=waterline + immersion.moments(weights) / mean_section,
        bm=2 * cubes / (3 * mean_section),
        longitudinal_bm=2 * length**2 * (inertia - moment**2 / area) / mean_section,
        lcb=length * immersion.areas(moment_weights) / mean_section,
        lcf=length * moment / area,
        entry_angle=half_angle(area - line.area_aft_of(forward - END_SHARE * span)),
        exit_angle=half_angle(line.area_aft_of(aft + END_SHARE * span)),
        block_coefficient=mean_section / (span * beam * draft),
        prismatic_coefficient=mean_section / (span * greatest_section),
        midship_coefficient=greatest_section / (beam * draft),
        waterplane_coefficient=2 * area / (span * beam),
        waterline_middle=length * (aft + forward) / 2,
    )
