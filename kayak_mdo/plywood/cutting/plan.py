"""Everything that a builder needs to cut one boat: panels, parts, sheets, materials and warnings."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import shapely

from kayak_mdo.core.dual import Array
from kayak_mdo.core.exhibits import Axis, Table
from kayak_mdo.hull.components import deck_variables
from kayak_mdo.plywood import variables as v
from kayak_mdo.plywood.bending import MOST_STRAIN, WITH_CARE
from kayak_mdo.plywood.cutting.joints import Joinery
from kayak_mdo.plywood.cutting.nesting import nest
from kayak_mdo.plywood.cutting.parts import Mark, Part, marked_parts
from kayak_mdo.plywood.cutting.stitches import stitch_holes
from kayak_mdo.plywood.cutting.unfolding import Panel, unfold
from kayak_mdo.plywood.layout import Layout
from kayak_mdo.plywood.materials import Material, materials
from kayak_mdo.plywood.takeoff import take_off

STATION_SPACING = 0.5
_CROWDED = 0.04
"""In metres. A station this close to a bulkhead is left out, lest one line be taken for the other."""
_NOTABLE_DEPARTURE = 0.005


@dataclass(frozen=True)
class Plan:
    """`whole` has a part for each of `panels`, and `joints` the places along it where it is joined. A panel
    that the cockpit cuts in two is listed twice.

    `pieces` are the parts to cut for one side, and `sheets` holds those of both sides, nested.
    """

    layout: Layout
    shop: v.Shop
    panels: list[Panel]
    whole: list[Part]
    joints: list[Array]
    pieces: list[Part]
    sheets: list[list[Part]]
    bill: list[Material]

    @property
    def mass(self) -> float:
        return float(sum(item.mass for item in self.bill))

    @property
    def used_share(self) -> float:
        """Of the sheets' area."""
        area = sum(part.shape.area for sheet in self.sheets for part in sheet)
        return float(area / (len(self.sheets) * self.shop[v.SHEET_LENGTH] * self.shop[v.SHEET_WIDTH]))

    def panel_table(self) -> Table:
        rows = []
        for panel, part, joints in zip(self.panels, self.whole, self.joints, strict=True):
            row = [part.name, panel.copies, *(round(1000 * side) for side in part.size), len(joints)]
            if bent := panel.bending:
                worst = np.argmax(bent.curvature * (bent.least_radius + 1e-9))
                radius = round(1 / bent.curvature[worst], 2) if bent.curvature[worst] > 0.01 else None
                limit = round(float(bent.least_radius[worst]), 2) if radius else None
                row += [
                    radius,
                    limit,
                    round(100 * float(bent.strain.max()), 3),
                    round(1000 * panel.departure, 1),
                ]
            rows.append(row + [None] * (9 - len(row)))
        sizes = [Axis("Panel"), Axis("Cut"), Axis("Length", "mm"), Axis("Width", "mm"), Axis("Joints")]
        bends = [Axis("Bend", "m"), Axis("Limit", "m"), Axis("Strain", "%"), Axis("Off lines", "mm")]
        note = (
            "Bend is the radius that comes nearest its limit, which depends on its direction to the grain. "
            f"The limit on strain is {MOST_STRAIN:.1%}. Off lines is how far the bent panel lies from "
            "the hull as drawn."
        )
        return Table("Panels", sizes + bends, rows, note)

    def warnings(self) -> Iterator[str]:
        hull = self.layout.hull
        for panel in {panel.name: panel for panel in self.panels}.values():
            yield from _overloads(panel, float(hull.length), self.shop[v.THICKNESS])
            if panel.departure > _NOTABLE_DEPARTURE:
                cause = (
                    "A crowned deck is cut as flat panels that meet in a ridge. "
                    if panel.kind == "deck"
                    else ""
                )
                yield (
                    f"{cause}{panel.name} will lie up to {1000 * panel.departure:.0f} mm from the lines "
                    "as drawn."
                )
        if hull.cockpit and hull.cockpit.floor:
            yield "The well of a sit-on-top is not drawn: the deck has only its opening."


def make_plan(layout: Layout, shop: v.Shop, station_spacing: float = STATION_SPACING) -> Plan:
    hull, joinery, thickness = layout.hull, Joinery.of(shop), shop[v.THICKNESS]
    unfolded = unfold(layout, thickness, widest=joinery.room[1] - 2 * joinery.allowance)
    from_bow = station_spacing * np.arange(1, np.ceil(hull.length / station_spacing - 0.1))
    from_bulkhead = abs(from_bow[:, None] - hull.length * (1 - np.array(layout.bulkheads)))
    from_bow = from_bow[from_bulkhead.min(axis=1, initial=np.inf) > _CROWDED]
    stations = [Mark(np.array([hull.length - place]), from_bow=place) for place in from_bow]
    stations += [Mark(panel.boundary[:1, 0], panel.name) for panel in unfolded if panel.kind == "bulkhead"]
    owned = [
        (index, part)
        for index, panel in enumerate(unfolded)
        for part in marked_parts(panel, stations, hull.cockpit_rim(81))
    ]
    panels, whole = [unfolded[index] for index, _ in owned], [part for _, part in owned]
    joints = _staggered(panels, whole, joinery)

    room = [shapely.Polygon()] * len(unfolded)
    for (index, part), places in zip(owned, joints, strict=True):
        room[index] = room[index].union(part.shape.difference(joinery.cut_lines(part, places)))
    holes = stitch_holes(unfolded, room, shop[v.STITCH_SPACING], thickness)
    whole = [replace(part, holes=holes[index]).within(part.name, part.shape) for index, part in owned]
    pieces = [piece for part, at in zip(whole, joints, strict=True) for piece in joinery.pieces(part, at)]
    sheets = nest([part for piece in pieces for part in piece.both_sides()], shop)
    cockpit = deck_variables(hull)[1].default
    bill = materials(take_off(layout, hull, cockpit, layout.bulkheads), len(sheets), shop)
    return Plan(layout, shop, panels, whole, joints, pieces, sheets, bill)


def _staggered(panels: list[Panel], whole: list[Part], joinery: Joinery) -> list[Array]:
    """Each panel's joints, kept clear of those of the panel below it."""
    joints, below, beside, last = [], np.empty(0), np.empty(0), None
    for panel, part in zip(panels, whole, strict=True):
        if panel.surface is None:
            joints.append(np.empty(0))
            continue
        x, u = np.sort(panel.surface.lower + panel.surface.upper, axis=0)[:, [0, 3]].T / 2
        if panel is not last:
            below, beside, last = beside, np.empty(0), panel
        joints.append(joinery.places(part, np.interp(below, x, u)))
        beside = np.append(beside, np.interp(joints[-1], u, x))
    return joints


def _overloads(panel: Panel, length: float, thickness: float) -> Iterator[str]:
    bent = panel.bending
    if bent is None:
        return
    from_bow = length - (bent.surface.lower + bent.surface.upper)[:, 0] / 2
    for run in bent.overloads()[::-1]:
        worst = run.start + np.argmax(bent.used[run])
        place = f"from {from_bow[run].min():.2f} to {from_bow[run].max():.2f} m aft of the bow"
        if bent.strain[worst] / MOST_STRAIN < bent.used[worst]:
            asked = (
                f"a radius of {1 / bent.curvature[worst]:.2f} m, and takes {bent.least_radius[worst]:.2f} m"
            )
            cure = "Wet it with hot water there, or use thinner plywood."
        else:
            asked = f"a twist that strains it by {bent.strain[worst]:.2%}, and takes {MOST_STRAIN:.2%}"
            cure = "Wet it with hot water there, and stitch it closely."
        if bent.used[worst] > WITH_CARE:
            verdict, cure = "cannot be bent", "Ease the lines there, or try it in scrap first."
        else:
            verdict = "is hard to bend"
        yield (
            f"{panel.name} {verdict} {place}: {1000 * thickness:.3g} mm plywood is asked for {asked}. {cure}"
        )
