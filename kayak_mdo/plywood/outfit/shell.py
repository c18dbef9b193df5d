"""The bent panels, as something to measure from."""

import numpy as np
import shapely

from kayak_mdo.core.dual import Array
from kayak_mdo.plywood.cutting.parts import enclosed
from kayak_mdo.plywood.cutting.ruled import FLAT
from kayak_mdo.plywood.cutting.unfolding import Panel, inside_of, section_of
from kayak_mdo.plywood.seams import TOUCHING

INSIDE, OUTSIDE = -1, 1


class Shell:
    """Distances are in metres, with x from the stern.

    The parts fit this, and not the hull as it was drawn.
    """

    def __init__(self, panels: list[Panel]) -> None:
        self.skin = [panel for panel in panels if panel.surface]
        self.hull = [panel for panel in self.skin if panel.kind == "hull"]
        self.decks = [panel for panel in self.skin if panel.kind == "deck"]
        self.transoms = [panel.name for panel in panels if panel.kind == "transom"]
        assert self.hull[-1].surface
        self._sheer = self.hull[-1].surface.upper
        for transom in (panel.placement for panel in panels if panel.kind == "transom"):
            # The side's upper edge may turn a corner and run down a raked transom.
            is_clear = abs((self._sheer[:, :3] - transom.facets[0, 0, :3]) @ transom.normals[0]) > TOUCHING
            self._sheer = self._sheer[np.convolve(is_clear, [1, 1, 1], "same") > 0]
        self._cuts: dict[float, list[tuple[Panel, Array]]] = {}

    @property
    def ends(self) -> tuple[float, float]:
        """Of the sheer."""
        return float(self._sheer[:, 0].min()), float(self._sheer[:, 0].max())

    def sheer(self, x: float | Array) -> tuple[Array, Array]:
        """The half-breadth and the height of the side's top edge, at mid-thickness."""
        along, y, z = self._sheer[:, :3].T
        return np.interp(x, along, y), np.interp(x, along, z)

    def inside(self, x: float, thickness: float) -> shapely.Geometry:
        return inside_of(self.skin, x, thickness)

    def outside(self, x: float) -> shapely.Geometry:
        """Of the hull without its deck."""
        return section_of(self.hull, x, OUTSIDE)

    def floor(self, x: float) -> float:
        """The height of the keel's inside."""
        panel, cut = self._hull_cuts(x)[0]
        return float(cut[0, 2] + panel.thickness / 2)

    def above_seam(self, x: float, z: float) -> float:
        """How far this height is above the nearest seam below it."""
        return float(min((z - cut[0, 2] for _, cut in self._hull_cuts(x) if cut[0, 2] < z), default=0.0))

    def half_breadth(self, x: float, z: float, face: int = INSIDE) -> float:
        """To one face of the hull at this height. It is negative below the keel."""
        cuts = self._hull_cuts(x)
        if not cuts or z < cuts[0][1][0, 2]:
            return -1.0
        own = next((index for index, (_, cut) in enumerate(cuts) if cut[-1, 2] >= z), len(cuts) - 1)
        # Just above a chine, the inside of the panel below it may still be nearer the centreline.
        found = []
        for panel, cut in cuts[max(own - (face == INSIDE), 0) : own + 1]:
            y, *flat = (np.interp(z, cut[:, 2], column) for column in cut[:, [1, 3, 4]].T)
            _, outwards, upwards = abs(panel.placement.normal_at(np.array(flat)))
            above = max(z - cut[-1, 2], 0.0)
            found.append(y + (face * panel.thickness / 2 + above * upwards) / max(outwards, 0.02))
        return float(min(found))

    def between_faces(self, x: Array, low: float | Array, high: float | Array) -> Array:
        """The half-breadths of a board that lies inside the hull between these heights."""
        return np.array(
            [
                min(self.half_breadth(at, under), self.half_breadth(at, over))
                for at, under, over in np.broadcast(x, low, high)
            ]
        )

    def deck_line(self, x: float) -> shapely.Geometry:
        """The deck's section at mid-thickness, from sheer to sheer."""
        half = np.vstack([panel.surface.section(x)[:, 1:3] for panel in self.decks if panel.surface])
        return shapely.linestrings(np.vstack([half, half[::-1] * [-1, 1]]))

    def deck_plan(self, margin: float) -> shapely.Geometry:
        """The boat from above, less this much all round."""
        edge = self._sheer[:, :2]
        return enclosed(np.vstack([edge, edge[::-1] * [1, -1]])).buffer(-margin)

    def _hull_cuts(self, x: float) -> list[tuple[Panel, Array]]:
        if x not in self._cuts:
            cuts = [(panel, panel.surface.section(x)) for panel in self.hull if panel.surface]
            self._cuts[x] = [(panel, cut) for panel, cut in cuts if len(cut) > 1]
        return self._cuts[x]


def on_deck(panel: Panel, plan: shapely.Geometry, past_edges: bool = False) -> shapely.Geometry:
    """The part of a deck panel's starboard half that lies under a shape, on the flat.

    An opening runs `past_edges`, so that its cut leaves no sliver.
    """
    reach = 0.004  # Past the panel's edge, which then trims it exactly.
    near = plan.intersection(enclosed(panel.boundary[:, :2]).buffer(reach, quad_segs=2))
    if near.area == 0:
        return shapely.Polygon()
    flat = panel.placement.under(near)
    return flat if past_edges else flat.intersection(enclosed(panel.boundary[:, FLAT]))
