"""A craft that is built of flat plywood panels."""

from typing import Any

from kayak_mdo.craft.craft import Craft
from kayak_mdo.hull.components import HullMass, deck_varies
from kayak_mdo.plywood.components import COST, SHEETS_CUT, PlywoodMass
from kayak_mdo.plywood.source import PlywoodHull


class PlywoodCraft(Craft):
    """A `Craft` whose `mass:hull` is its bill of materials, on a `PlywoodHull` or any other chine hull."""

    highlights = (*Craft.highlights, SHEETS_CUT.name, COST.name)

    def __init__(self, propulsion: Any = None, *, hull: Any = None, **options: Any) -> None:
        super().__init__(propulsion, hull=PlywoodHull() if hull is None else hull, **options)

    def built_in(self) -> list[Any]:
        mass = PlywoodMass(self.hull.grid, deck_varies(self.hull), crew=self.crew)
        return [mass if isinstance(part, HullMass) else part for part in super().built_in()]
