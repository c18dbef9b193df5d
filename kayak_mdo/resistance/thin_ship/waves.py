"""Wave resistance as two components, so that only the cheap one runs at each trial speed."""

from collections.abc import Iterator, Sequence
from math import prod

import numpy as np

from kayak_mdo.core.component import Component, Impossible, Values, Vector
from kayak_mdo.core.dual import Array, Number, real, seed_elementwise
from kayak_mdo.core.fluids import DENSITY, GRAVITY, SPEED
from kayak_mdo.core.units import show
from kayak_mdo.core.variable import Variable
from kayak_mdo.hull.components import hull_in, surface_variables
from kayak_mdo.hull.surface import Hull
from kayak_mdo.hull.transom import transom_shares
from kayak_mdo.hull.variables import DRAFT, LENGTH, WATERLINE, WATERLINE_BEAM, WATERLINE_LENGTH
from kayak_mdo.resistance.regimes import speed_regime
from kayak_mdo.resistance.thin_ship.free_waves import DEEP
from kayak_mdo.resistance.thin_ship.michell import Stations, WaveSource
from kayak_mdo.resistance.thin_ship.strengths import COUNT, Strengths, source_strengths

STRENGTHS = Variable("hull:wave_strengths", "m", "Wave-making strength by station and depth", internal=True)
WAVE = Variable("resistance:wave", "N", "Wave resistance")
WATER_DEPTH = Variable("water:depth", "m", "Depth of the water", DEEP, (0.01, 12000), words={"deep": DEEP})

LEAST_SLENDERNESS = 5.0
SHALLOW_FROUDE, SHALLOW_DRAFTS = 0.6, 5.0
"""The bottom matters above this share of the critical speed, or in fewer than this many drafts of water."""


def range_warnings(speed: float, length: float, beam: float) -> Iterator[str]:
    """Where thin-ship theory at fixed trim stops holding, from the waterline's length and beam."""
    slenderness, regime = length / beam, speed_regime(speed, length, beam)
    if slenderness < LEAST_SLENDERNESS:
        yield (
            f"The waterline is only {np.floor(10 * slenderness) / 10:.1f} beams long. Thin-ship theory needs "
            f"about {LEAST_SLENDERNESS:.0f} or more, so the wave resistance is a rough guide."
        )
    if regime.name != "displacement":
        yield regime.sentence


def transom_warnings(hull: Hull, waterline: float) -> Iterator[str]:
    """Michell's integral and the form factor both take the water to close smoothly around each end."""
    stern, bow = transom_shares(hull, waterline)
    if stern:
        yield (
            f"The hull has an immersed transom, with {stern:.0%} of the area of its greatest wet section. "
            "The model closes the water behind it, which a real transom does not. Do not use the wave "
            "resistance: at low speed it may be many times too high. The total resistance, and any speed, "
            "power or range that follows from it, share that error."
        )
    if bow:
        yield (
            f"The bow ends in a flat face, with {bow:.0%} of the area of the greatest wet section. "
            "Thin-ship theory does not hold there, and at low speed the wave resistance may be many times "
            "too high. Do not use it, or any speed, power or range that follows from it."
        )


def feels_the_bottom(values: Values, speed: float) -> bool:
    depth = values[WATER_DEPTH.name]
    return bool(
        speed > SHALLOW_FROUDE * (GRAVITY * depth) ** 0.5 or depth < SHALLOW_DRAFTS * values[DRAFT.name]
    )


def shallow_warnings(values: Values) -> Iterator[str]:
    if feels_the_bottom(values, values[SPEED.name]):
        depth = values[WATER_DEPTH.name]
        yield (
            f"In {show(depth, 'm', 3)} of water the waves feel the bottom, and are largest near "
            f"{show((GRAVITY * depth) ** 0.5, 'm/s', 3)}. No tank test checks this. The model leaves out the "
            "faster flow under the hull and the squat that it brings, so the drag may be higher."
        )


def strengths_of(grid: Hull) -> Variable:
    return STRENGTHS.but(default=source_strengths(grid.y, grid.z, grid.depth / 3, grid.depth / 3))


class WaveStrengths(Component):
    """The hull, reduced to what its waves depend on."""

    def __init__(self, grid: Hull) -> None:
        super().__init__()
        self.inputs = (*surface_variables(grid), WATERLINE, DRAFT)
        self.outputs = (strengths_of(grid),)

    def evaluate(self, *arguments: Number) -> tuple[Array]:
        return (source_strengths(*arguments),)

    def setup_partials(self) -> None:
        stations, points = self.inputs[0].shape
        station, depth, point = np.indices((stations, COUNT, points)).reshape(3, -1)
        names = [variable.name for variable in self.inputs]
        self.declare_partials("*", names[:2], rows=station * COUNT + depth, cols=station * points + point)
        self.declare_partials("*", names[2:])

    def compute_partials(self, inputs: Vector, partials: Vector) -> None:
        slopes = Strengths(*self.read(inputs)).gradients(np.eye(COUNT))
        for variable, slope in zip(self.inputs, slopes, strict=True):
            partials[self.outputs[0].name, variable.name] = slope.ravel()


class WaveResistance(Component):
    """Michell's integral. Its inputs are those that describe the hull, then the conditions."""

    outputs: Sequence[Variable] = (WAVE,)
    factors: Sequence[Variable] = ()

    def __init__(self, grid: Hull) -> None:
        super().__init__()
        self.grid, self.stations = grid, Stations.of(grid.stations)
        self.arrays, self.numbers = self.describing()
        self.conditions = (SPEED, DENSITY, WATER_DEPTH, *self.factors)
        self.inputs = (*self.arrays, *self.numbers, *self.conditions)

    def describing(self) -> tuple[Sequence[Variable], Sequence[Variable]]:
        """The arrays and the single numbers that `source` takes."""
        return (strengths_of(self.grid),), (LENGTH, DRAFT)

    def source(self, strengths: Array, *sizes: Number) -> WaveSource:
        return WaveSource(self.stations, strengths, *sizes)

    def situation(self, arguments: Sequence[Number]) -> tuple[WaveSource, Number, Number, Number]:
        """The source, the speed, the density times any factor, and the water's depth."""
        count = len(self.conditions)
        source, (speed, density, depth, *factors) = self.source(*arguments[:-count]), arguments[-count:]
        if real(depth) <= real(source.draft):
            raise Impossible(
                f"The boat is aground: {WATER_DEPTH.name} is {show(real(depth), 'm', 3)}, and the hull draws "
                f"{show(real(source.draft), 'm', 3)}."
            )
        return source, speed, prod(factors, start=density), depth

    def evaluate(self, *arguments: Number) -> list[Number]:
        source, *conditions = self.situation(arguments)
        return [source.resistance(*conditions) + self.beyond_the_integral(arguments)]

    def beyond_the_integral(self, arguments: Sequence[Number]) -> Number:
        """What a subclass adds, in N. It may read any input but the arrays."""
        return 0.0

    def differentiate(self, *arguments: Number) -> list[list[Number]]:
        count = len(self.arrays)
        seeded = [*arguments[:count], *seed_elementwise(arguments[count:])]
        source, *conditions = self.situation(seeded)
        resistance, *by_arrays = source.gradient(*conditions)
        return [[*by_arrays[:count], *(resistance + self.beyond_the_integral(seeded)).slopes]]

    def warnings(self, values: Values) -> Iterator[str]:
        yield from range_warnings(*(values[v.name] for v in (SPEED, WATERLINE_LENGTH, WATERLINE_BEAM)))
        hull = hull_in(values, self.grid)
        yield from transom_warnings(hull, hull.z.min() + values[DRAFT.name])
        yield from shallow_warnings(values)
