"""The structure as components: the lay-up, the skin's areas, and the checks with the weight."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from kayak_mdo.core.component import Component, Values, Vector
from kayak_mdo.core.dual import Array, Number, real
from kayak_mdo.core.errors import InputError
from kayak_mdo.core.exhibits import Exhibit
from kayak_mdo.core.tape import Taped, jacobian, vector
from kayak_mdo.hull import variables as h
from kayak_mdo.hull.components import DeckComponent
from kayak_mdo.hull.integrals.panels import skin
from kayak_mdo.hull.surface import Hull
from kayak_mdo.structure import variables as v
from kayak_mdo.structure.exhibits import structure_exhibits
from kayak_mdo.structure.materials import Ply, checked
from kayak_mdo.structure.reading import Reader, stock_construction
from kayak_mdo.structure.sizing import SPARE, Build, Trial
from kayak_mdo.structure.weights import material_volume
from kayak_mdo.structure.words import ENOUGH, too_weak


class StockLayup(Component):
    """The material, sheathing, core and fittings that `hull:construction` stands for."""

    inputs: Sequence[Any] = (v.CONSTRUCTION,)
    outputs: Sequence[Any] = v.LAYUP

    def evaluate(self, choice: Number, *unused: Number) -> Sequence[Number]:
        usual = stock_construction(choice)
        material = usual.material
        return (
            material.density,
            material.stiffness,
            material.strength,
            usual.glass,
            usual.core,
            usual.fittings,
        )


class Layup(Component):
    """A lay-up of your own, for a craft's `components`. It stands in place of `hull:construction`.

    `plies` run from the outside in. Those with no thickness share the one that is sized or varied. The
    finish, seams, fittings and limit on deflection are those of the stock construction that it is `like`.
    `stock` lists the thicknesses, in metres, in which the sized material is sold.
    """

    outputs = (v.FITTINGS.but(overridable=True),)

    def __init__(
        self,
        plies: Sequence[Ply],
        *,
        name: str = "your own lay-up",
        like: str = "glass",
        stock: Sequence[float] = (),
    ) -> None:
        super().__init__()
        plies = tuple(map(checked, plies))
        sized = [ply for ply in plies if ply.thickness is None]
        if not any(ply.on_deck for ply in sized):
            raise InputError(
                "A lay-up needs a ply with no thickness, on hull and deck, for the model to size. To judge "
                "one thickness of it, give structure:bottom_thickness, side_thickness and deck_thickness."
            )
        usual = stock_construction(v.CONSTRUCTION.parse(like))
        sizes = tuple(sorted(v.THICKNESSES[0].but(name="A thickness in stock").parse(one) for one in stock))
        self.construction = replace(
            usual,
            words=name,
            material=sized[0].material,
            glass=0.0,
            core=0.0,
            stock=sizes,
            thinnest_hull=0.0,
            plies=plies,
        )

    def evaluate(self) -> Sequence[Number]:
        return (self.construction.fittings,)


class SkinAreas(DeckComponent):
    """The hull's weight is taken to act at its skin's centroid. A thicker bottom lowers it a little."""

    outputs = (h.SHELL_AREA, h.DECK_AREA, h.HULL_CG_HEIGHT)

    def measure(self, hull: Hull, cockpit: Sequence[Number]) -> Sequence[Number]:
        return skin(hull, cockpit)


class Structure(Component):
    """Judges the skin and, if it `weighs`, gives the hull's mass.

    The thicknesses named in `given` are inputs. Each of the others is an output, sized to be just enough.
    The partials come from `core.tape`: there are few outputs, and every point of the hull is an input.
    """

    def __init__(
        self, reader: Reader, deck_varies: bool, given: Collection[str], weighs: bool = True
    ) -> None:
        super().__init__()
        self.reader, self.weighs = reader, weighs
        self._last: tuple[Array, Sequence[Number]] | None = None
        self.free = np.array([one.name not in given for one in v.THICKNESSES])
        sized = [one for one in v.THICKNESSES if one.name not in given]
        self.inputs = [
            *reader.variables(deck_varies),
            *(one for one in v.THICKNESSES if one not in sized),
            *([v.WANTED_MARGIN] if sized else []),
        ]
        weight = [h.HULL_MASS, h.AREAL_DENSITY.but(overridable=True)] if weighs else []
        self.outputs = [v.MARGIN, v.MATERIAL_VOLUME, *weight, *sized]

    def _named(self, arguments: Sequence[Number]) -> dict[str, Number]:
        return {one.name: argument for one, argument in zip(self.inputs, arguments, strict=True)}

    def _given(self, values: Values) -> list[Any]:
        return [
            None if free else values[one.name] for one, free in zip(v.THICKNESSES, self.free, strict=True)
        ]

    def compute(self, inputs: Vector, outputs: Vector) -> None:
        """A new speed, wind or effort leaves the structure as it was, so the last answer is kept."""
        now = inputs.asarray()
        if self._last is None or now.dtype != self._last[0].dtype or not np.array_equal(now, self._last[0]):
            self._last = now.copy(), self.evaluate(*self.read(inputs))
        self.write(outputs, self._last[1])

    def evaluate(self, *arguments: Number) -> Sequence[Number]:
        values = self._named(arguments)
        build = self.reader.build(values)
        if not self.free.any():
            thicknesses = vector(self._given(values))
        elif isinstance(arguments[0], Taped) or np.iscomplexobj(arguments[0]):
            thicknesses = self._sized_with_slopes(build, values)
        else:
            thicknesses = build.sized(self._given(values), values[v.WANTED_MARGIN.name])
        if self.free.all() and not build.construction.stock:  # The margin is then known.
            skin, margin = build.skin(thicknesses), SPARE * values[v.WANTED_MARGIN.name]
        else:
            trial = build.trial(thicknesses)
            skin, margin = trial.skin, trial.margin
        area = values[h.SHELL_AREA.name] + values[h.DECK_AREA.name]
        weight = [skin.mass, skin.mass / area] if self.weighs else []
        sized = [thicknesses[zone] for zone in np.flatnonzero(self.free)]
        return [margin, material_volume(build.shell, skin.laminate, skin.mass), *weight, *sized]

    def _sized_with_slopes(self, build: Build, values: Values) -> Number:
        """By the implicit function theorem: size with real numbers, then take one full Newton step."""
        plain = {name: real(value) for name, value in values.items()}
        plain_build, wanted = self.reader.build(plain), v.WANTED_MARGIN.name
        found = plain_build.sized(self._given(plain), plain[wanted])
        pairs = zip(found, self._given(values), strict=True)
        thicknesses = vector([sized if given is None else given for sized, given in pairs])
        if build.construction.stock:  # A thickness that is sold does not move with the hull.
            return thicknesses
        taped, free = Taped(found), np.ix_(self.free, self.free)
        (slopes,) = jacobian(plain_build.trial(taped).shortfall(plain[wanted]), [taped])
        inverse = np.zeros(slopes.shape)
        inverse[free] = np.linalg.inv(slopes[free])
        return thicknesses - (inverse * build.trial(thicknesses).shortfall(values[wanted])).sum(1)

    def differentiate(self, *arguments: Any) -> list[list[Array]]:
        taped = [Taped(argument) for argument in arguments]
        margin, *weights = self.evaluate(*taped)
        # At given thicknesses only the margin need be walked back through the panels, which take the time.
        by_input = zip(jacobian(vector([margin]), taped), jacobian(vector(weights), taped), strict=True)
        stacked = [np.concatenate(pair) for pair in by_input]
        return [[np.asarray(slopes[row]) for slopes in stacked] for row in range(len(self.outputs))]

    def _reported(self, values: Values) -> tuple[Build, Trial]:
        build = self.reader.build({one.name: values[one.name] for one in self.inputs})
        return build, build.trial(np.array([values[one.name] for one in v.THICKNESSES]))

    def starts(self, values: Values) -> Iterator[tuple[str, float]]:
        """A search starts from a skin that is just strong enough, so that its gain is a fair one."""
        found = self._reported(values)[0].sized([None] * len(v.THICKNESSES))
        return zip((one.name for one in v.THICKNESSES), found.tolist(), strict=True)

    def stock(self, values: Values) -> Iterator[tuple[str, Sequence[float]]]:
        return zip((one.name for one in v.THICKNESSES), self.reader.construction(values).choices, strict=True)

    def faults(self, values: Values) -> Iterator[str]:
        if values[v.MARGIN.name] < ENOUGH:
            yield too_weak(*self._reported(values))

    def exhibits(self, values: Values) -> Iterator[Exhibit]:
        return structure_exhibits(*self._reported(values), self.weighs)
