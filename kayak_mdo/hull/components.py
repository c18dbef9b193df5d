"""The hull as components: its shape, its mass, how it floats, and its hydrostatics."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from kayak_mdo.core.component import Component, Values, split_slopes
from kayak_mdo.core.dual import Array, Dual, Number
from kayak_mdo.core.exhibits import Attachment, Exhibit, Note
from kayak_mdo.core.fluids import DENSITY
from kayak_mdo.core.units import show
from kayak_mdo.core.variable import Variable
from kayak_mdo.hull import variables as v
from kayak_mdo.hull.deck import Cockpit, Deck
from kayak_mdo.hull.family import family_hull, family_sections, station_fractions
from kayak_mdo.hull.hydrostatics import float_level, hydrostatics, lowest_point, lowest_sheer
from kayak_mdo.hull.integrals.panels import skin
from kayak_mdo.hull.surface import Hull, TracedHull

NOT_JUDGED = "Strength was not judged, since the hull's weight is an assumption or was given."


def surface_variables(grid: Hull) -> tuple[Variable, Variable]:
    """The half-breadths and the heights, shaped for this hull and with it as their default."""
    return v.HALF_BREADTHS.but(default=grid.y), v.HEIGHTS.but(default=grid.z)


def deck_variables(grid: Hull) -> tuple[Variable, Variable]:
    """The further outputs of a source whose deck or cockpit varies, with this hull's as their default."""
    deck = grid.deck or Deck.flat(len(grid.x))
    aft, forward, breadth, floor = grid.cockpit or (0.5, 0.5, 0.0, 0.0)
    sizes = np.array([aft, forward, breadth * grid.beam, floor * grid.depth])
    return v.DECK_RISES.but(default=deck.rise), v.COCKPIT.but(default=sizes)


def deck_varies(source: Any) -> bool:
    """Whether a source of a hull has those outputs. If not, the deck is that of its `grid`."""
    return any(variable.name == v.DECK_RISES.name for variable in getattr(source, "outputs", ()))


def cockpit_of(hull: Hull, sizes: Sequence[float]) -> Cockpit | None:
    """The cockpit that the entries of `hull:cockpit` describe."""
    aft, forward, width, floor = map(float, sizes)
    return Cockpit(aft, forward, min(width / hull.beam, 1.0), floor / hull.depth) if forward > aft else None


def hull_in(values: Values, grid: Hull) -> Hull:
    """The hull that a model's values describe."""
    x = grid.stations * values[v.LENGTH.name]
    hull = replace(grid, x=x, y=values[v.HALF_BREADTHS.name], z=values[v.HEIGHTS.name])
    if not (grid.deck and v.DECK_RISES.name in values):
        return hull
    deck = Deck(grid.deck.across, values[v.DECK_RISES.name])
    sizes, second = values[v.COCKPIT.name], grid.second_cockpit
    if v.SECOND_AFT.name in values:
        second = cockpit_of(hull, [values[v.SECOND_AFT.name], values[v.SECOND_FORWARD.name], *sizes[2:]])
    return replace(hull, deck=deck, cockpit=cockpit_of(hull, sizes), second_cockpit=second)


class FamilyHull(Component):
    """The surface of a hull of the three-parameter family.

    Like any source of a hull, it has a `grid`: a `Hull` with its stations and its number of points.
    """

    inputs = (
        v.BEAM,
        v.DEPTH,
        v.BOTTOM_FRACTION,
        v.WATERLINE_SHAPE,
        v.SECTION_SHAPE,
        v.KEEL_SHAPE,
        v.WIDEST_AT,
    )

    def __init__(self) -> None:
        super().__init__()
        self.grid = family_hull(v.LENGTH.default, v.BEAM.default, 0.12, depth=v.DEPTH.default)
        self.outputs = surface_variables(self.grid)

    def evaluate(
        self,
        beam: Number,
        depth: Number,
        fraction: Number,
        a1: Number,
        a2: Number,
        a3: Number,
        widest: Number,
    ) -> tuple[Number, Number]:
        return family_sections(beam, depth, fraction * depth, a1, a2, a3, widest, station_fractions())


class HullComponent(Component):
    """A component that reads the whole surface. `measure` takes the hull, then each of `extra_inputs`.

    For the partials it gets a `TracedHull` and dual numbers, and needs no other code.
    """

    extra_inputs: Sequence[Variable] = ()

    def __init__(self, grid: Hull) -> None:
        super().__init__()
        self.grid = grid
        self.inputs = (*surface_variables(grid), v.LENGTH, *self.extra_inputs)

    def measure(self, hull: Hull, *arguments: Any, **keywords: Any) -> Sequence[Number]:
        raise NotImplementedError

    def evaluate(self, y: Array, z: Array, length: Number, *extras: Number) -> Sequence[Number]:
        return self.measure(Hull(self.grid.stations * length, y, z), *extras)

    def differentiate(self, y: Array, z: Array, *scalars: float) -> list[list[Array]]:
        rows = np.eye(len(scalars), 2 * y.size + len(scalars), 2 * y.size)
        length, *extras = map(Dual, scalars, rows)
        hull = TracedHull(self.grid.stations * scalars[0], y, z, traced_length=length)
        return split_slopes(self.measure(hull, *extras), (y, z, *scalars))


class DeckComponent(HullComponent):
    """One that reads the deck too. `measure` takes the hull, the entries of `hull:cockpit`, then the rest.

    Unless the deck `varies`, deck and cockpit are the grid's, and are no inputs.
    """

    def __init__(self, grid: Hull, varies: bool = False) -> None:
        super().__init__(grid)
        self.varies, self._stations = varies, grid.stations
        self._deck = grid.deck or Deck.flat(len(grid.x))
        rises, cockpit = deck_variables(grid)
        self._cockpit = cockpit.default
        if varies:
            self.inputs = (*self.inputs[:2], rises, cockpit, *self.inputs[2:])

    def _unpack(self, rest: Sequence[Any]) -> tuple[Deck, Any, Sequence[Any]]:
        if self.varies:
            return Deck(self._deck.across, rest[0]), rest[1], rest[2:]
        return self._deck, self._cockpit, rest

    def evaluate(self, y: Array, z: Array, *rest: Any) -> Sequence[Number]:
        deck, cockpit, (length, *extras) = self._unpack(rest)
        return self.measure(Hull(self._stations * length, y, z, deck=deck), cockpit, *extras)

    def differentiate(self, y: Array, z: Array, *rest: Any) -> list[list[Array]]:
        deck, cockpit, scalars = self._unpack(rest)
        singles = [*cockpit, *scalars] if self.varies else scalars
        grids = 2 * y.size + self.varies * deck.rise.size
        duals = list(map(Dual, singles, np.eye(len(singles), grids + len(singles), grids)))
        length, *extras = duals[-len(scalars) :]
        x = self._stations * scalars[0]
        hull = TracedHull(x, y, z, deck=deck, traced_length=length, deck_varies=self.varies)
        found = self.measure(hull, duals[: len(cockpit)] if self.varies else cockpit, *extras)
        return split_slopes(found, (y, z, *rest))


class HullMass(DeckComponent):
    """Shell and deck, at one assumed mass for each square metre."""

    extra_inputs = (v.AREAL_DENSITY,)
    outputs: Sequence[Variable] = (v.SHELL_AREA, v.DECK_AREA, v.HULL_MASS, v.HULL_CG_HEIGHT)

    def measure(self, hull: Hull, cockpit: Sequence[Number], areal_density: Number) -> Sequence[Number]:
        shell, deck, height = skin(hull, cockpit)
        return shell, deck, areal_density * (shell + deck), height

    def exhibits(self, values: Values) -> Iterator[Exhibit]:
        yield Note(NOT_JUDGED)


class Flotation(HullComponent):
    """The level waterline at which the hull carries its load."""

    extra_inputs = (v.DISPLACEMENT, DENSITY)
    outputs = (v.WATERLINE, v.DRAFT, v.FREEBOARD)

    def measure(self, hull: Hull, displacement: Number, density: Number) -> Sequence[Number]:
        waterline = float_level(hull, displacement / density)
        return waterline, waterline - lowest_point(hull), lowest_sheer(hull) - waterline

    def faults(self, values: Values) -> Iterator[str]:
        if values[v.FREEBOARD.name] <= 0:
            hull = hull_in(values, self.grid)
            most = hydrostatics(hull, lowest_sheer(hull)).volume * values[DENSITY.name]
            yield (
                f"The load sinks the boat: it weighs {show(values[v.DISPLACEMENT.name], 'kg')} in all, "
                f"and the hull carries {show(most, 'kg')} with the sheer at the water."
            )


class UprightHydrostatics(HullComponent):
    """Hydrostatics and form coefficients at the waterline."""

    extra_inputs = (v.WATERLINE,)
    outputs = v.HYDROSTATICS

    def measure(self, hull: Hull, waterline: Number) -> Sequence[Number]:
        found = hydrostatics(hull, waterline)
        return [getattr(found, variable.name.removeprefix("hull:")) for variable in self.outputs]

    def attachments(self, values: Values) -> Iterator[Exhibit]:
        yield Attachment("hull", hull_in(values, self.grid).to_dict(values[v.WATERLINE.name]))
