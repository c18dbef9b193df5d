"""The whole panels, with their openings cut and the place of every other part marked on them."""

from dataclasses import replace

import numpy as np
import shapely

from kayak_mdo.plywood.cutting.parts import Mark, Part
from kayak_mdo.plywood.cutting.ruled import FLAT
from kayak_mdo.plywood.cutting.unfolding import Panel
from kayak_mdo.plywood.layout import Layout
from kayak_mdo.plywood.outfit.fitting import Landing, tick
from kayak_mdo.plywood.outfit.fitting_out import Outfit
from kayak_mdo.plywood.outfit.shell import on_deck

STATION_SPACING = 0.5
_CROWDED = 0.02
"""In metres. A station this close to another line is left out, lest one be taken for the other."""


def marked_panels(
    layout: Layout, panels: list[Panel], outfit: Outfit, spacing: float
) -> list[tuple[int, Part]]:
    """Each part with the index of its panel. An opening may leave two parts of one deck."""
    length = float(layout.hull.length)
    everywhere = [Landing(panel.name, panel.boundary[0, 0]) for panel in panels if panel.kind == "bulkhead"]
    landings = [(one.kind, landing) for one in outfit.fittings for landing in one.landings]
    # Stations are matched across the seams, so one that is crowded on any panel is left out on all.
    from_bow = spacing * np.arange(1, np.ceil(length / spacing - 0.1))
    taken = [one.x for one in everywhere] + [one.x for _, one in landings]
    clear = abs(length - from_bow[:, None] - taken).min(axis=1, initial=np.inf) > _CROWDED
    owned = []
    for index, panel in enumerate(panels):
        own = everywhere + [landing for kind, landing in landings if _lands_on(kind, panel, panels)]
        marks = [mark for landing in own for mark in _marks(panel, landing)]
        for place in from_bow[clear]:
            marks += [mark._replace(from_bow=place) for mark in _marks(panel, Landing("", length - place))]
        owned += [(index, part) for part in _parts(panel, marks, outfit.openings)]
    return owned


def _lands_on(kind: str, panel: Panel, panels: list[Panel]) -> bool:
    is_side = panel is [one for one in panels if one.kind == "hull"][-1]
    if kind in ("beam", "thwart", "breasthook"):
        return is_side or panel.kind == "deck"
    return panel.kind == "hull" and not (kind == "rib" and is_side)


def _marks(panel: Panel, landing: Landing) -> list[Mark]:
    cut = panel.surface.section(landing.x) if panel.surface else np.empty((0, 5))
    if len(cut) < 2:
        return []
    line = np.vstack([cut[:, FLAT] * panel.mirror, cut[:, FLAT]]) if panel.mirror else cut[:, FLAT]
    marks = [Mark(line[np.argsort(line[:, 1])], landing.text)]
    if landing.z is not None and cut[0, 2] < landing.z <= cut[-1, 2]:
        middle = np.array([np.interp(landing.z, cut[:, 2], column) for column in cut[:, FLAT].T])
        marks.append(tick(middle))
    return marks


def _parts(panel: Panel, marks: list[Mark], openings: list[shapely.Geometry]) -> list[Part]:
    shape = panel.outline()
    if panel.surface is None:
        low, high = shape.bounds[1::2]
        centreline = Mark(np.array([[0.0, low], [0.0, high]]))
        return [Part(panel.name, shape, marks=[centreline], any_grain=True)]
    if panel.mirror:
        marks = [*marks, Mark(np.array([[shape.bounds[0], 0.0], [shape.bounds[2], 0.0]]))]
    for opening in openings if panel.kind == "deck" else ():
        half = on_deck(panel, opening, past_edges=True)
        shape = shape.difference(half)
        if panel.mirror:
            shape = shape.difference(shapely.transform(half, lambda points: points * [1, -1]))
    shapes = sorted(
        (one for one in shapely.get_parts(shape) if one.area > 1e-4), key=lambda one: one.bounds[0]
    )
    places = {1: [""], 2: [" aft", " forward"]}.get(
        len(shapes), [f", part {n + 1}" for n in range(len(shapes))]
    )
    marked = replace(Part(panel.name, shape, not panel.mirror), marks=marks)
    return [marked.within(panel.name + place, one) for place, one in zip(places, shapes, strict=True)]
