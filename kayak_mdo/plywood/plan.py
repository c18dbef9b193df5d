"""Everything that a builder needs to cut one boat: panels, parts, sheets, materials and warnings."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import shapely

from kayak_mdo.core.dual import Array
from kayak_mdo.core.exhibits import Axis, Serious, Table
from kayak_mdo.hull.components import deck_variables
from kayak_mdo.plywood import variables as v
from kayak_mdo.plywood.bending import MOST_STRAIN, WITH_CARE
from kayak_mdo.plywood.cutting.joints import Joinery
from kayak_mdo.plywood.cutting.nesting import nest
from kayak_mdo.plywood.cutting.parts import Part
from kayak_mdo.plywood.cutting.stitches import stitch_holes
from kayak_mdo.plywood.cutting.unfolding import Panel, unfold
from kayak_mdo.plywood.layout import Layout
from kayak_mdo.plywood.marking import STATION_SPACING, marked_panels
from kayak_mdo.plywood.materials import Material, materials
from kayak_mdo.plywood.outfit.fitting import PLYWOOD, SCRAP, TIMBER, Fitting
from kayak_mdo.plywood.outfit.fitting_out import Outfit, fit_out
from kayak_mdo.plywood.scantlings import TIMBER_DENSITY
from kayak_mdo.plywood.takeoff import Interior, take_off
from kayak_mdo.structure import variables as structure
from kayak_mdo.structure.judging import Strength, strength_of

_NOTABLE_DEPARTURE = 0.005
_CLOSER_BEAMS = 0.45, 0.35, 0.25
_FOR_STRENGTH = (v.DENSITY, v.GLASS_WEIGHT, *v.ZONES)


@dataclass(frozen=True)
class Plan:
    """`whole` has a part for each of `panels`, and `joints` the places along it where it is joined. A panel
    that an opening cuts in two is listed twice. `scarfed` names those too narrow for the joint that was
    chosen.

    `parts` are those and the outfit's, each with its place in the boat. `pieces` are the plywood to cut for
    one side and one layer, with how many to cut in all. `sheets` holds every one, nested on plywood of the
    thicknesses in `stock`, and `scrap` the cradles and forms. A bare shell's `strength` is not judged.
    """

    layout: Layout
    shop: v.Shop
    panels: list[Panel]
    whole: list[Part]
    joints: list[Array]
    scarfed: list[str]
    outfit: Outfit
    parts: list[Fitting]
    pieces: list[Part]
    counts: list[int]
    sheets: list[list[Part]]
    stock: list[float]
    scrap: list[list[Part]]
    bill: list[Material]
    strength: Strength | None

    @property
    def mass(self) -> float:
        return float(sum(item.mass for item in self.bill))

    @property
    def used_share(self) -> float:
        """Of the sheets' area."""
        area = sum(part.shape.area for sheet in self.sheets for part in sheet)
        return float(area / (len(self.sheets) * self.shop[v.SHEET_LENGTH] * self.shop[v.SHEET_WIDTH]))

    def parts_table(self) -> Table:
        densities = {PLYWOOD: self.shop[v.DENSITY], TIMBER: TIMBER_DENSITY}
        rows = [
            [
                one.name,
                one.count,
                one.material,
                *(round(1000 * side) for side in (one.thickness, *one.part.size)),
                round(one.volume * densities[one.material], 3) if one.material in densities else None,
            ]
            for one in self.parts
        ]
        sizes = [Axis("Thickness", "mm"), Axis("Length", "mm"), Axis("Width", "mm")]
        note = (
            "The weight is of the bare wood, for all that are cut. Cradles and forms do not stay in the boat."
        )
        return Table(
            "Parts", [Axis("Part"), Axis("Cut"), Axis("From"), *sizes, Axis("Weight", "kg")], rows, note
        )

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
        return Table("Panels", sizes + bends, rows, note, brief=0)

    def warnings(self) -> list[str]:
        """What stops the build is `Serious`, and comes first."""
        said: list[str] = [Serious(warning) for warning in self.outfit.warnings]
        for panel in {panel.name: panel for panel in self.panels}.values():
            said += _overloads(panel, float(self.layout.hull.length))
            if panel.departure > _NOTABLE_DEPARTURE:
                cause = "A crowned deck is cut as flat panels that meet in a ridge. "
                said.append(
                    f"{cause if panel.kind == 'deck' else ''}{panel.name} will lie up to "
                    f"{1000 * panel.departure:.0f} mm from the lines as drawn."
                )
        return sorted(said, key=lambda warning: not isinstance(warning, Serious))


def make_plan(layout: Layout, shop: v.Shop, station_spacing: float = STATION_SPACING) -> Plan:
    plies, joinery = v.thicknesses_in(shop), Joinery.of(shop)
    plies = plies if layout.decked else plies._replace(deck=plies.side)
    unfolded = unfold(layout, plies, widest=joinery.room[1] - 2 * joinery.allowance)
    strength = _strength(layout, shop)
    outfit = fit_out(layout, unfolded, plies, strength.frames if strength else ())
    owned = marked_panels(layout, unfolded, outfit, station_spacing)
    panels, whole = [unfolded[index] for index, _ in owned], [part for _, part in owned]
    joined = _staggered(panels, whole, joinery)

    room = [shapely.Polygon()] * len(unfolded)
    for (index, part), (own, places) in zip(owned, joined, strict=True):
        room[index] = room[index].union(part.shape.difference(own.cut_lines(part, places)))
    holes = stitch_holes(unfolded, room, shop[v.STITCH_SPACING], max(plies))
    whole = [replace(part, holes=holes[index]).within(part.name, part.shape) for index, part in owned]

    parts = [
        Fitting(part, panel.kind, PLYWOOD, panel.thickness, [panel.placement])
        for panel, part in zip(panels, whole, strict=True)
    ]
    parts += [one for one in outfit.fittings if one.material == PLYWOOD]
    for one in parts[len(whole) :]:
        is_long = max(one.part.size) > joinery.room[0] - 2 * joinery.allowance
        joined.append(joinery.joined(one.part, one.thickness) if is_long else (joinery, np.empty(0)))
    pieces = [
        (one, piece)
        for one, (own, at) in zip(parts, joined, strict=True)
        for piece in own.pieces(one.part, at)
    ]
    scarfed = [one.name for one, (own, _) in zip(parts, joined, strict=True) if own.kind != joinery.kind]
    parts += [one for one in outfit.fittings if one.material != PLYWOOD]

    sheets, stock = list[list[Part]](), list[float]()
    for thickness in sorted({one.thickness for one, _ in pieces}, reverse=True):
        own_pieces = [
            copy for one, piece in pieces if one.thickness == thickness for copy in _copies(one, piece)
        ]
        sheets += nest(own_pieces, shop)
        stock += [thickness] * (len(sheets) - len(stock))
    # Chipboard comes in its own sheets, whatever the size of the plywood.
    scrap = nest([replace(one.part, filler=True) for one in parts if one.material == SCRAP], v.shop_from({}))
    return Plan(
        layout,
        shop,
        panels,
        whole,
        [places for _, places in joined[: len(whole)]],
        scarfed,
        outfit,
        parts,
        [piece for _, piece in pieces],
        [one.count for one, _ in pieces],
        sheets,
        stock,
        scrap,
        _bill(layout, shop, parts, stock),
        strength,
    )


def _strength(layout: Layout, shop: v.Shop) -> Strength | None:
    """Of this plywood, whatever the design was first to be built of."""
    if not layout.crew or min(v.thicknesses_in(shop)) < structure.THICKNESSES[0].valid[0]:
        return None
    values = {name: value for name, value in layout.values.items() if name != v.THICKNESS.name}
    if v.THICKNESS.name not in layout.values:
        spacings = (structure.FRAME_SPACING.name, structure.THWART_SPACING.name)
        values = {
            name: value for name, value in values.items() if name in spacings or name not in structure.NAMES
        }
    values |= {one.name: shop[one] for one in _FOR_STRENGTH}
    usual = strength_of(layout.hull, values, layout.decked)
    if usual.enough or not layout.decked or structure.FRAME_SPACING.name in values:
        return usual
    # A flat deck that no design has sized may only need more beams.
    closer = (values | {structure.FRAME_SPACING.name: spacing} for spacing in _CLOSER_BEAMS)
    return next((one for more in closer if (one := strength_of(layout.hull, more, True)).enough), usual)


def _copies(fitting: Fitting, piece: Part) -> list[Part]:
    layers = len(fitting.placements)
    names = [f"{piece.name}, layer {n}" for n in range(1, layers + 1)] if layers > 1 else [piece.name]
    return [side for name in names for side in replace(piece, name=name).both_sides()]


def _bill(layout: Layout, shop: v.Shop, parts: list[Fitting], stock: list[float]) -> list[Material]:
    """The glass and the seams are measured on the lines, and the wood on the parts themselves."""
    hull = layout.hull
    width, floor = deck_variables(hull)[1].default[2:]
    openings = [(one.aft, one.forward, width, floor) for one in hull.cockpits]
    # With no seats the estimate holds no small parts, and those that were drawn take their place.
    takeoff = take_off(layout, hull, Interior(openings, layout.bulkheads, (), 1.0), [1.0] * 3)
    plywood = [one for one in parts if one.material == PLYWOOD]
    inner = [one for one in plywood if one.kind not in ("hull", "deck", "transom", "cover")]
    takeoff = takeoff._replace(
        inner_area=sum(one.count * one.part.shape.area for one in inner),
        plywood=sum(one.volume for one in plywood),
        timber=sum(one.volume for one in parts if one.material == TIMBER),
        seats=len(layout.crew),
    )
    sheets, *rest = materials(takeoff, len(stock), shop)
    if len(set(stock)) > 1:
        each = ", ".join(
            f"{count} of {1000 * thickness:.3g} mm" for thickness, count in Counter(stock).items()
        )
        sheets = sheets._replace(unit=f"sheets: {each}")
    return [sheets, *(item for item in rest if item.name != "Ash" or item.mass)]


def _staggered(panels: list[Panel], whole: list[Part], joinery: Joinery) -> list[tuple[Joinery, Array]]:
    """Each panel's kind of joint and its places, which are kept clear of those of the panel below it."""
    joined, below, beside, last = [], np.empty(0), np.empty(0), None
    for panel, part in zip(panels, whole, strict=True):
        if panel.surface is None:
            joined.append((joinery, np.empty(0)))
            continue
        x, u = np.sort(panel.surface.lower + panel.surface.upper, axis=0)[:, [0, 3]].T / 2
        if panel is not last:
            below, beside, last = beside, np.empty(0), panel
        joined.append(joinery.joined(part, panel.thickness, np.interp(below, x, u)))
        beside = np.append(beside, np.interp(joined[-1][1], u, x))
    return joined


def _overloads(panel: Panel, length: float) -> Iterator[str]:
    bent = panel.bending
    if bent is None:
        return
    from_bow = length - (bent.surface.lower + bent.surface.upper)[:, 0] / 2
    for run in bent.overloads()[::-1]:
        worst = run.start + np.argmax(bent.used[run])
        start = from_bow[run].min()
        place = f"from {start:.2f} to {max(from_bow[run].max(), start + 0.01):.2f} m aft of the bow"
        if bent.strain[worst] / MOST_STRAIN < bent.used[worst]:
            asked = (
                f"a radius of {1 / bent.curvature[worst]:.2f} m, and takes {bent.least_radius[worst]:.2f} m"
            )
            cure = "Wet it with hot water there, or use thinner plywood."
        else:
            asked = f"a twist that strains it by {bent.strain[worst]:.2%}, and takes {MOST_STRAIN:.2%}"
            cure = "Wet it with hot water there, and stitch it closely."
        plywood = f"{1000 * panel.thickness:.3g} mm plywood is asked for {asked}"
        if bent.used[worst] > WITH_CARE:
            cure = "Use thinner plywood, or ease the lines there."
            yield Serious(f"{panel.name} cannot be bent {place}: {plywood}. {cure}")
        else:
            yield f"{panel.name} is hard to bend {place}: {plywood}. {cure}"
