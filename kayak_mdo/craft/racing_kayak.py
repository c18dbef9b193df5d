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
from kayak_mdo.hull.components import FamilyHull, Flotation, UprightHydrostatics
from kayak_mdo.hull.family import BOTTOM_POINTS, family_sections
from kayak_mdo.hull.integrals.sections import station_weights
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


class RacingKayak(Craft):
    """A bare hull with no air drag. `hull:displacement`, `speed` and the water's properties are inputs."""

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

    def __init__(self, hull: Any = None, *, components: Iterable[Any] = (), drag: str = MICHELL) -> None:
        super().__init__(hull=WaterlineHull() if hull is None else hull, components=components, drag=drag)

    def built_in(self) -> list[Any]:
        grid = self.hull.grid
        return [
            DesignVolume(),
            self.hull,
            Flotation(grid),
            UprightHydrostatics(grid),
            *water_drag(self.drag, grid),
        ]
