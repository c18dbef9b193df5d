"""The skin of a hull that is analysed at a given load, if the settings ask for one."""

from collections.abc import Iterator, Mapping
from typing import Any

from kayak_mdo.core.component import NoSolution, Values
from kayak_mdo.core.exhibits import Exhibit, Note, Reading
from kayak_mdo.craft.structured import weight_is_given
from kayak_mdo.hull.components import NOT_JUDGED
from kayak_mdo.hull.surface import Hull
from kayak_mdo.stability.seat import GEAR_MASS, PADDLER_MASS
from kayak_mdo.structure import variables as v
from kayak_mdo.structure.exhibits import structure_exhibits
from kayak_mdo.structure.judging import build_of
from kayak_mdo.structure.weights import material_volume
from kayak_mdo.structure.words import ENOUGH, too_weak

HEAVIEST_PADDLER = 110.0
"""In kilograms. Unless the paddler's mass is set, any load beyond this counts as gear or a second person."""


class Skin:
    """Takes its own settings out of an analysis's. With a weight among those, it has none."""

    def __init__(self, settings: dict[str, Any]) -> None:
        given = {one: one.parse(settings.pop(one.name)) for one in v.SETTINGS if one.name in settings}
        usual = {v.CONSTRUCTION: v.CONSTRUCTION.default}
        self.given = usual | given if given and not weight_is_given(settings) else {}

    def weigh(self, hull: Hull, values: Values, given: Mapping[str, float], mass: float) -> float:
        """The hull's mass. What it leaves of the whole `mass` is the load, so the two are found by turns."""
        settings, own = {one.name: value for one, value in self.given.items()}, 0.0
        thicknesses = [self.given.get(one) for one in v.THICKNESSES]
        for _ in range(4):  # A kilogram more of load takes some 50 grams more of hull.
            aboard = max(mass - own, PADDLER_MASS.valid[0])
            rest = max(aboard - given.get(GEAR_MASS.name, 0.0), PADDLER_MASS.valid[0])
            paddler = given.get(PADDLER_MASS.name, min(rest, HEAVIEST_PADDLER))
            load = {"mass:paddler": paddler, "mass:gear": max(aboard - paddler, 0.0)}
            self.build = build_of(hull, {**values, **settings, **load})
            self.trial = self.build.trial(self.build.sized(thicknesses, self.given.get(v.WANTED_MARGIN, 1.0)))
            own = float(self.trial.skin.mass)
        return own

    def readings(self) -> Iterator[Reading]:
        if self.given:
            trial = self.trial
            volume = material_volume(self.build.shell, trial.skin.laminate, trial.skin.mass)
            found = {v.MARGIN: trial.margin, v.MATERIAL_VOLUME: volume}
            found |= dict(zip(v.THICKNESSES, trial.skin.thicknesses, strict=True))
            yield from (Reading(one, float(value)) for one, value in (found | self.given).items())

    def exhibits(self) -> Iterator[Exhibit]:
        """Raises `NoSolution` if the skin is too weak."""
        if not self.given:
            yield Note(NOT_JUDGED)
        elif self.trial.margin < ENOUGH:
            raise NoSolution(too_weak(self.build, self.trial))
        else:
            yield from structure_exhibits(self.build, self.trial, weighs=True)
