"""How hard a hull is to spin on the spot, against the benchmark boat."""

from collections.abc import Sequence
from functools import cache, lru_cache

import numpy as np

from kayak_mdo.core.dual import Array, Number, bare, change, real, seed
from kayak_mdo.core.fluids import DENSITY
from kayak_mdo.core.variable import Variable
from kayak_mdo.hull import variables as v
from kayak_mdo.hull.components import HullComponent
from kayak_mdo.hull.family import family_hull
from kayak_mdo.hull.hydrostatics import float_level
from kayak_mdo.hull.integrals.panels import skin
from kayak_mdo.hull.integrals.sections import to_points
from kayak_mdo.hull.surface import Hull

BENCHMARK = {
    v.LENGTH.name: 3.08,
    v.BEAM.name: 0.75,
    v.DEPTH.name: 0.35,
    v.BOTTOM_FRACTION.name: 0.35,
    v.WATERLINE_SHAPE.name: 1.0,
    v.SECTION_SHAPE.name: 0.25,
    v.KEEL_SHAPE.name: 0.5,
    v.WIDEST_AT.name: 0.5,
}
"""The benchmark boat of "Optimisation of a fishing kayak". The study gives its size; we assume the shape."""

TURNING_RATIO = Variable(
    "turning:ratio",
    None,
    "Turning resistance, as a multiple of the benchmark boat's",
    label="Resistance to turning",
)

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(3)


def turning_integral(hull: Hull, waterline: Number) -> Number:
    """∫ T(x) |x|³ dx about mid-length, in m⁵, where T is the local draft.

    Cross-flow drag resists a yaw rate r with the moment ½ρ·Cd·r² times this.
    """
    station, column = np.arange(len(hull.x)), np.argmin(hull.z.real, axis=1)
    draft = bare(waterline) - hull.z[station, column]
    aft, fore = draft[:-1], draft[1:]
    aft_wet, fore_wet = aft.real > 0, fore.real > 0
    crossing = aft / np.where(aft_wet != fore_wet, aft - fore, 1.0)
    start, end = np.where(aft_wet, 0.0, crossing), np.where(fore_wet, 1.0, crossing)
    t = start + (end - start) * (_NODES[:, None] + 1) / 2
    stations = hull.stations
    x = stations[:-1] - 0.5 + t * np.diff(stations)
    cubes = x * x * x * np.sign(x.real) * (end - start) * np.diff(stations) / 2
    # The draft is zero where the keel leaves the water, so that the moving limit adds nothing to a slope.
    by_draft = to_points(_WEIGHTS @ (cubes * (1 - t)), _WEIGHTS @ (cubes * t))

    def gradient() -> tuple[Array, Array]:
        by_y, by_z = np.zeros((2, *hull.z.shape))
        by_z[station, column] = -by_draft
        return by_y, by_z

    return hull.length**4 * (hull.trace(by_draft @ draft, gradient) + by_draft.sum() * change(waterline))


@cache
def _benchmark() -> tuple[Hull, float]:
    length, beam, depth, fraction, a1, a2, a3, _ = BENCHMARK.values()
    hull = family_hull(length, beam, fraction * depth, (a1, a2, a3), depth=depth)
    return hull, sum(skin(hull)[:2])


@lru_cache(maxsize=8)
def _benchmark_integral(volume: float) -> tuple[float, float]:
    """The benchmark boat's integral at a displaced volume, and its slope by that volume."""
    hull = _benchmark()[0]
    integral = turning_integral(hull, float_level(hull, *seed([volume])))
    return integral.value, integral.slopes.item()


class Turning(HullComponent):
    """The benchmark boat is built of the same skin, and carries the same load."""

    extra_inputs = (v.WATERLINE, v.DISPLACEMENT, v.HULL_MASS, v.AREAL_DENSITY, DENSITY)
    outputs = (TURNING_RATIO,)

    def measure(
        self, hull: Hull, waterline: Number, total: Number, own_mass: Number, areal: Number, density: Number
    ) -> Sequence[Number]:
        volume = (total - own_mass + areal * _benchmark()[1]) / density
        # The load is the same for every hull but for rounding, so the benchmark boat is floated only once.
        near = float(f"{real(volume):.11e}")
        other, slope = _benchmark_integral(near)
        return (turning_integral(hull, waterline) / (other + slope * (volume - near)),)
