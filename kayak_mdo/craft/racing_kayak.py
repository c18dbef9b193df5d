"""The model of "Low drag racing kayaks" (Lazauskas and Tuck): water drag at a set displacement and speed."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from kayak_mdo.core.component import Component
from kayak_mdo.core.drag import MICHELL
from kayak_mdo.core.dual import Number
from kayak_mdo.core.fluids import DENSITY
from kayak_mdo.core.variable import Variable
from kayak_mdo.craft.craft import Craft
from kayak_mdo.hull import variables as v
from kayak_mdo.hull.components import FamilyHull, Flotation, UprightHydrostatics, deck_variables
from kayak_mdo.hull.family import BOTTOM_POINTS, family_sections
from kayak_mdo.hull.integrals.sections import station_weights
from kayak_mdo.hull.kayak import kayak_hull
from kayak_mdo.hull.shape import Shape, cockpit_sizes, deck_rises
from kayak_mdo.resistance.models import water_drag

TOPSIDES = Variable(
    "hull:topside_height", "m", "Height of the upright sides above the water", 0.12, (0.01, 2)
)
DESIGN_VOLUME = Variable(
    "hull:design_volume", "m**3", "Volume that the hull must displace", 0.1, internal=True
)


class DesignVolume(Component):
    """Stands apart from the hull's source, so that the load and the water stay when another replaces it."""

    inputs = (v.DISPLACEMENT, DENSITY)
    outputs = (DESIGN_VOLUME,)

    def evaluate(self, displacement: Number, density: Number) -> tuple[Number]:
        return (displacement / density,)


class WaterlineHull(Component):
    """A hull of the family whose curved bottom ends just at the water, so `hull:beam` is the waterline's."""

    inputs = (
        v.LENGTH,
        v.BEAM,
        v.WATERLINE_SHAPE,
        v.SECTION_SHAPE,
        v.KEEL_SHAPE,
        DESIGN_VOLUME,
        TOPSIDES,
    )

    def __init__(self) -> None:
        super().__init__()
        family = FamilyHull()
        self.grid, self.outputs = family.grid, family.outputs

    def evaluate(self, length: Number, beam: Number, *rest: Number) -> Sequence[Number]:
        a1, a2, a3, volume, topsides = rest
        stations = self.grid.stations
        y, z = family_sections(beam, 2.0, 1.0, a1, a2, a3, 0.5, stations)
        bottom = np.arange(y.shape[1]) < BOTTOM_POINTS
        areas = ((y[:, 1:] + y[:, :-1]) * np.diff(z) * bottom[1:]).sum(axis=1)
        draft = volume / (length * (station_weights(stations)[0] @ areas))
        return y, np.where(bottom, draft * z, draft + topsides * (z - 1))


class DeckedRacer(WaterlineHull):
    """The same hull under water, with a sprint kayak's flared topsides, crowned deck and cockpit."""

    FLARE, SEAT = np.radians(10.0), 0.48
    ABOVE = Shape(fore_deck_crown=0.1, aft_deck_crown=0.05, cockpit_length=1.0)
    SIDE_DECKS = 0.02
    """In metres: the deck that is left on each side of the cockpit. These are all usual figures."""

    def __init__(self) -> None:
        super().__init__()
        self.grid = kayak_hull(self.ABOVE, self.SEAT)
        self.outputs = (*self.outputs, *deck_variables(self.grid))

    def evaluate(self, length: Number, beam: Number, *rest: Number) -> Sequence[Number]:
        y, z = super().evaluate(length, beam, *rest)
        above_water = z - z[:, BOTTOM_POINTS - 1 : BOTTOM_POINTS]
        topside = np.arange(self.grid.y.shape[1]) >= BOTTOM_POINTS
        y = y * (1 + topside * above_water * np.tan(self.FLARE) / (beam / 2))
        overall = beam + 2 * rest[-1] * np.tan(self.FLARE)
        shape = self.ABOVE._replace(length=length, beam=overall, cockpit_width=overall - 2 * self.SIDE_DECKS)
        rises = deck_rises(shape, self.grid.stations, y[:, -1], self.SEAT)
        return y, z, rises, np.stack(cockpit_sizes(shape, self.SEAT))


class RacingKayak(Craft):
    """A bare hull with no air drag. `hull:displacement`, `speed` and the water's properties are inputs.

    It has upright sides and no deck, as in the paper, unless it is `decked`.
    """

    highlights = (
        "resistance:total",
        "resistance:viscous",
        "resistance:wave",
        "speed",
        "hull:displacement",
        "hull:draft",
        "hull:wetted_area",
        "hull:form_factor",
    )

    def __init__(
        self, hull: Any = None, *, components: Iterable[Any] = (), drag: str = MICHELL, decked: bool = False
    ) -> None:
        own = DeckedRacer() if decked else WaterlineHull()
        super().__init__(hull=own if hull is None else hull, components=components, drag=drag)

    def built_in(self) -> list[Any]:
        grid = self.hull.grid
        return [
            DesignVolume(),
            self.hull,
            Flotation(grid),
            UprightHydrostatics(grid),
            *water_drag(self.drag, grid),
        ]
