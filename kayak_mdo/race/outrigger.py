"""An outrigger float, the ama, fixed beside a hull: their shares of the load, waves and stability.

Both float upright and level at one waterline. The paddler is taken to sit where that balances the boat.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from kayak_mdo.core.component import Component, Impossible, Values, clone, split_slopes
from kayak_mdo.core.dual import Array, Dual, Number, real, seed_elementwise
from kayak_mdo.core.exhibits import Attachment
from kayak_mdo.core.fluids import DENSITY, SPEED
from kayak_mdo.core.units import show
from kayak_mdo.core.variable import Variable
from kayak_mdo.hull import variables as v
from kayak_mdo.hull.components import surface_variables
from kayak_mdo.hull.hydrostatics import Immersion, float_level
from kayak_mdo.hull.integrals.sections import station_weights
from kayak_mdo.hull.surface import Hull, TracedHull
from kayak_mdo.resistance.calibrated import TRANSOM, CalibratedWaves
from kayak_mdo.resistance.calibration import FITTED, Alone, pair_resistance
from kayak_mdo.resistance.friction import VISCOUS
from kayak_mdo.resistance.thin_ship.interference import interference, interference_gradient, overlap
from kayak_mdo.resistance.thin_ship.waves import WAVE, WaveResistance
from kayak_mdo.stability.heel import GM, KG, KM
from kayak_mdo.stability.seat import PADDLER_MASS

FORWARD = Variable("ama:forward_offset", "m", "From the hull's middle forward to the ama's", 0.0, (-20, 20))
SIDEWAYS = Variable("ama:side_offset", "m", "From the hull's centreline to the ama's", 1.0, (0, 20))
KEEL_HEIGHT = Variable("ama:keel_height", "m", "Height of the ama's keel above the hull's", 0.035, (-1, 1))
AMA_MASS = Variable("ama:mass", "kg", "Mass of the ama", 2.0, (0, 1e3))
SPAR_MASS = Variable(
    "ama:spar_mass", "kg/m", "Mass of the spars, for each metre of side offset", 0.8, (0, 100)
)
AMA_LOAD = Variable("ama:displacement", "kg", "The load that the ama carries", 4.0)
HULL_LOAD = Variable("hull:own_displacement", "kg", "The load that the main hull carries", 85.0)
INTERFERENCE = Variable("resistance:interference", "N", "What the two hulls add to each other's drag")
CROSS_TERM = Variable("ama:wave_cross_term", "N", "What thin-ship waves add by interfering", internal=True)
SAFE_LEAN = Variable(
    "stability:safe_lean", "m", "How far the paddler can lean away before the ama lifts clear"
)

_AMA_AFLOAT = (v.HALF_BREADTHS, v.HEIGHTS, v.LENGTH, v.WATERLINE)
_AMA_DEFAULTS = {
    v.LENGTH.name: 2.0,
    v.BEAM.name: 0.1,
    v.DEPTH.name: 0.15,
    v.BOTTOM_FRACTION.name: 0.29,
    v.SECTION_SHAPE.name: 0.5,
}


def of_ama(variable: Variable) -> Variable:
    """The ama's counterpart of a hull's variable. Any other variable is the same for both."""
    kind, _, quantity = variable.name.partition(":")
    if kind not in ("hull", "resistance"):
        return variable
    return variable.but(
        name=f"ama:{quantity}" if kind == "hull" else f"resistance:ama_{quantity}",
        description=f"{variable.description} (ama)",
        default=_AMA_DEFAULTS.get(variable.name, variable.default),
    )


def _afloat(hull: Hull, height: Number) -> tuple[Number, float]:
    """The displaced volume, and the waterplane's area."""
    immersion, weights = Immersion(hull, height), station_weights(hull.stations)[0]
    return hull.length * immersion.areas(weights), 2 * real(hull.length) * real(
        weights @ immersion.sections.breadth
    )


def ama_volume(hull: Hull, ama: Hull, keel_height: Number, volume: Number) -> Number:
    """The ama's part of the displaced volume."""
    plain = [Hull(one.x.real, one.y.real, one.z.real) for one in (hull, ama)]
    keel, total = real(keel_height), real(volume)
    alone = float_level(plain[0], total)
    if _afloat(plain[1], alone - keel)[0] <= 1e-6 * total:
        raise Impossible(
            f"The ama does not reach the water: the hull floats {show(alone, 'm', 3)} deep, and "
            f"{KEEL_HEIGHT.name} is {show(keel, 'm', 3)}."
        )
    if _afloat(plain[1], plain[0].z.min() - keel)[0] >= (1 - 1e-6) * total:
        raise Impossible(
            f"The ama is so low that it lifts the hull out of the water. Raise {KEEL_HEIGHT.name}."
        )

    def excess(height: float) -> float:
        return _afloat(plain[0], height)[0] + _afloat(plain[1], height - keel)[0] - total

    height = brentq(excess, plain[0].z.min(), alone, xtol=1e-15)
    (first, first_plane), (second, second_plane) = _afloat(hull, height), _afloat(ama, height - keel_height)
    # What is over or short is shared by waterplane area: Newton's last step, which carries the derivatives.
    return second - (first + second - volume) * (second_plane / (first_plane + second_plane))


@dataclass(frozen=True, eq=False)
class _SecondHull(TracedHull):
    """A traced hull whose slopes begin `start` entries into the list."""

    start: int = 0

    def trace(self, value: Number, gradient: Callable[[], tuple[Array, Array]]) -> Dual:
        return Dual(value, np.roll(super().trace(value, gradient).slopes, self.start))


class SharedLoad(Component):
    outputs = (HULL_LOAD, AMA_LOAD)

    def __init__(self, grid: Hull, ama: Hull) -> None:
        super().__init__()
        self.stations = grid.stations, ama.stations
        surfaces = (*surface_variables(grid), *map(of_ama, surface_variables(ama)))
        self.inputs = (
            *surfaces,
            v.LENGTH,
            of_ama(v.LENGTH),
            KEEL_HEIGHT,
            v.DISPLACEMENT,
            DENSITY,
            FORWARD,
            SIDEWAYS,
        )

    def evaluate(self, *arguments: Number) -> Sequence[Number]:
        y, z, ama_y, ama_z, length, ama_length, keel, mass, density, forward, sideways = arguments
        hull, ama = Hull(self.stations[0] * length, y, z), Hull(self.stations[1] * ama_length, ama_y, ama_z)
        if (depth := overlap(hull, ama, real(forward), real(sideways))) > 0:
            raise Impossible(
                f"The hull and the ama overlap. {SIDEWAYS.name} is {show(real(sideways), 'm', 3)}, and "
                f"must be above {show(real(sideways) + depth, 'm', 3)}."
            )
        load = density * ama_volume(hull, ama, keel, mass / density)
        return mass - load, load

    def differentiate(self, *arguments: Array) -> Sequence[Sequence[Array]]:
        (y, z, ama_y, ama_z), scalars = arguments[:4], arguments[4:]
        points = 2 * (y.size + ama_y.size)
        rows = np.eye(len(scalars), points + len(scalars), points)
        length, ama_length, keel, mass, density, *_ = map(Dual, scalars, rows)
        hull = TracedHull(self.stations[0] * scalars[0], y, z, traced_length=length)
        ama = _SecondHull(
            self.stations[1] * scalars[1], ama_y, ama_z, traced_length=ama_length, start=2 * y.size
        )
        load = density * ama_volume(hull, ama, keel, mass / density)
        return split_slopes((mass - load, load), arguments)

    def attachments(self, values: Values) -> Iterator[Attachment]:
        y, z, length, waterline = (values[of_ama(one).name] for one in _AMA_AFLOAT)
        stern = (values[v.LENGTH.name] - length) / 2 + values[FORWARD.name]
        drawn = Hull(self.stations[1] * length, y, z, "ama").to_dict(waterline)
        yield Attachment("outrigger", drawn | {"offset": [stern, values[SIDEWAYS.name]]})

    def faults(self, values: Values) -> Iterator[str]:
        if values[of_ama(v.FREEBOARD).name] <= 0:
            yield f"The ama is under water. Raise {KEEL_HEIGHT.name}, or give it more depth."


class OutriggerMass(Component):
    inputs = (AMA_MASS, SPAR_MASS, SIDEWAYS)
    outputs = (Variable("mass:outrigger", "kg", "Mass of the ama and its spars"),)

    def evaluate(self, ama: Number, spars: Number, sideways: Number) -> tuple[Number]:
        return (ama + spars * sideways,)


class Interference(Component):
    """The cross term of the waves that two `WaveResistance` components sum, the main hull's and the ama's."""

    def __init__(self, hull: WaveResistance, ama: WaveResistance) -> None:
        super().__init__()
        self.outputs = (CROSS_TERM if isinstance(hull, CalibratedWaves) else INTERFERENCE,)
        self.waves = [clone(hull), clone(ama)]
        self.arrays = len(hull.arrays)
        each = [one.inputs[: -len(one.conditions)] for one in self.waves]
        arrays = [variable for own in each for variable in own[: self.arrays]]
        numbers = [variable for own in each for variable in own[self.arrays :]]
        self.inputs = (*arrays, *numbers, FORWARD, SIDEWAYS, *hull.conditions)

    def _read(self, arguments: Sequence[Number]) -> Sequence[Number]:
        """The arguments of `interference`."""
        named = {variable.name: value for variable, value in zip(self.inputs, arguments, strict=True)}
        (hull, *conditions), (ama, *_) = (
            waves.situation([named[variable.name] for variable in waves.inputs]) for waves in self.waves
        )
        return hull, ama, named[FORWARD.name], named[SIDEWAYS.name], *conditions

    def evaluate(self, *arguments: Number) -> tuple[Number]:
        return (interference(*self._read(arguments)),)

    def differentiate(self, *arguments: Number) -> list[list[Array]]:
        arrays, numbers = arguments[: 2 * self.arrays], arguments[2 * self.arrays :]
        by_numbers, (by_hull, by_ama) = interference_gradient(
            *self._read([*arrays, *seed_elementwise(numbers)])
        )
        return [[*by_hull[: self.arrays], *by_ama[: self.arrays], *by_numbers]]


class CalibratedInterference(Component):
    """The cross term, raised as towed catamarans show, and the friction that each hull adds to the other."""

    _OF_EACH = (VISCOUS, WAVE, TRANSOM, v.VOLUME, v.WATERLINE_LENGTH, v.WATERLINE_BEAM)
    inputs = (CROSS_TERM, SIDEWAYS, SPEED, *_OF_EACH, *map(of_ama, _OF_EACH))
    outputs = (INTERFERENCE,)
    any_speeds = True

    def evaluate(self, cross: Number, apart: Number, speed: Number, *each: Number) -> tuple[Number]:
        count = len(self._OF_EACH)
        return (pair_resistance(cross, (Alone(*each[:count]), Alone(*each[count:])), apart, speed, FITTED),)


class PairStability(Component):
    """Small angles of heel. An outrigger canoe capsizes away from its ama, once the ama has lifted clear."""

    _OF_EACH = (
        v.VOLUME,
        v.KB,
        v.BM,
        next(one for one in v.HYDROSTATICS if one.name == "hull:waterplane_area"),
    )
    inputs = (*_OF_EACH, *map(of_ama, (*_OF_EACH, v.DRAFT)), KEEL_HEIGHT, SIDEWAYS, KG, DENSITY, PADDLER_MASS)
    outputs = (KM, GM, SAFE_LEAN)

    def evaluate(self, *arguments: Number) -> Sequence[Number]:
        volume, kb, bm, plane, ama_volume, ama_kb, ama_bm, ama_plane = arguments[:8]
        ama_draft, keel, sideways, kg, density, paddler = arguments[8:]
        total = volume + ama_volume
        own = (volume * (kb + bm) + ama_volume * (keel + ama_kb + ama_bm)) / total
        km = own + plane * ama_plane / (plane + ama_plane) * sideways**2 / total
        # The hull sinks a little as it takes the ama's load, so the ama lifts only after more heel.
        heel = (ama_draft + ama_volume / plane) / sideways
        return km, km - kg, density * (ama_volume * sideways + total * (own - kg) * heel) / paddler
