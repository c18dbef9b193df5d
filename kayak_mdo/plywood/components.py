"""Plywood in a model: what a chine hull weighs and takes to build, and how much a reshaping twists it."""

from collections.abc import Iterator, Sequence

import numpy as np

from kayak_mdo.core.component import Values
from kayak_mdo.core.dual import Number, absolute, real
from kayak_mdo.core.errors import InputError
from kayak_mdo.core.exhibits import Axis, Chart, Exhibit, Note, Reading, Series
from kayak_mdo.core.variable import Variable
from kayak_mdo.hull.components import NOT_JUDGED, DeckComponent, HullComponent, HullMass, hull_in
from kayak_mdo.hull.integrals.panels import skin
from kayak_mdo.hull.surface import Hull
from kayak_mdo.hull.variables import SECOND_AFT, SECOND_FORWARD
from kayak_mdo.interior.bulkheads import AFT_BULKHEAD, FORWARD_BULKHEAD
from kayak_mdo.interior.people import by_name, crew_inputs
from kayak_mdo.paddle.crew import members
from kayak_mdo.plywood import variables as v
from kayak_mdo.plywood.bending import WITH_CARE
from kayak_mdo.plywood.cells import Cells, magnitude
from kayak_mdo.plywood.cutting.unfolding import unfold
from kayak_mdo.plywood.layout import Layout
from kayak_mdo.plywood.materials import bill_table, materials
from kayak_mdo.plywood.plan import Plan, make_plan
from kayak_mdo.plywood.source import BOTTOM_TWIST
from kayak_mdo.plywood.takeoff import Interior, take_off
from kayak_mdo.plywood.thicknesses import THICKNESS
from kayak_mdo.structure.variables import FRAME_SPACING, THWART_SPACING

SHEETS = Variable("plywood:sheets", None, "Sheets of plywood to be had", 3.0, (1, 200), integer=True)
YIELD = Variable(
    "plywood:yield", None, "Share of a sheet that nested parts are taken to cover", 0.6, (0.1, 1)
)
SHEETS_USED = Variable(
    "plywood:sheets_used",
    None,
    "Estimate of the share of those sheets that the panels take; the nesting decides",
)
SHEETS_CUT = Variable("plywood:sheets_cut", None, "Sheets that the parts are nested on")
COST = Variable("plywood:cost", None, "Cost of the materials")
ADDED_TWIST = Variable("hull:added_twist", "deg", "Most that a flat panel is newly twisted across its width")
FREE_TWIST = 2.0
"""In degrees across a panel. That strains it by 0.01%, so up to here a twist is not counted."""
_BLUR = 0.05
"""In degrees. The worst twist is smoothed over this, so that it has a slope where two are equal."""


class PlywoodMass(DeckComponent):
    """The mass of the bill of materials. The design that is reported is also fitted out, unfolded and nested.

    Where the structure is `judged`, bottom, sides and deck each have their own thickness.
    """

    outputs = (*HullMass.outputs, SHEETS_USED)

    def __init__(self, grid: Hull, varies: bool = False, judged: bool = False, crew: int = 1) -> None:
        self.source_grid, self.layout, self.judged, self.crew = grid, Layout.of(grid), judged, crew
        self.spacing = FRAME_SPACING if self.layout.decked else THWART_SPACING
        self.seats = [member.seat_height for member in members(crew)]
        self.extra_inputs = (
            *(SHEETS, YIELD, AFT_BULKHEAD, FORWARD_BULKHEAD, self.spacing, *self.seats),
            *(THICKNESS if one is v.THICKNESS else one for one in v.SETTINGS.values()),
            *(v.ZONES if judged else ()),
            *((SECOND_AFT, SECOND_FORWARD) if crew > 1 and varies else ()),
        )
        super().__init__(self.layout.hull, varies)
        self._planned: tuple[object, Plan | str] = (None, "")

    def measure(self, hull: Hull, cockpit: Sequence[Number], *arguments: Number) -> Sequence[Number]:
        values = by_name(self.extra_inputs, arguments)
        shop, openings = v.shop_in(values), [cockpit] if real(cockpit[1]) > real(cockpit[0]) else []
        aft, forward = (values.get(end.name, 0.5) for end in (SECOND_AFT, SECOND_FORWARD))
        if real(forward) > real(aft):
            openings.append([aft, forward, *cockpit[2:]])
        bulkheads = [values[AFT_BULKHEAD.name], values[FORWARD_BULKHEAD.name]]
        if real(cockpit[3]) > 0:  # A bulkhead closes each end of a well.
            bulkheads = [end for opening in openings for end in opening[:2]]
        heights = [values[seat.name] for seat in self.seats]
        interior = Interior(openings, bulkheads, heights, values[self.spacing.name])
        takeoff = take_off(self.layout, hull, interior, v.thicknesses_in(shop))
        mass = sum(item.mass for item in materials(takeoff, values[SHEETS.name], shop))
        shell, deck, height = skin(hull, cockpit)
        room = values[YIELD.name] * values[SHEETS.name] * shop[v.SHEET_LENGTH] * shop[v.SHEET_WIDTH]
        return shell, deck, mass, height, takeoff.sheeted / room

    def _plan(self, values: Values) -> Plan | str:
        """The plan, or why there is none."""
        # As it is saved, so that an export of the result gives this very plan.
        saved, shop = hull_in(values, self.source_grid).to_dict(), v.shop_in(values)
        people = [
            float(values[one.name])
            for one in (*crew_inputs(self.crew), *self.inputs[4:])
            if one.name in values
        ]
        if (saved, shop, people) != self._planned[0]:
            try:
                plan: Plan | str = make_plan(Layout.of(Hull.from_dict(saved), values=values), shop)
            except InputError as error:
                plan = f"The panels cannot be drawn. {error}"
            self._planned = (saved, shop, people), plan
        return self._planned[1]

    def faults(self, values: Values) -> Iterator[str]:
        plan = self._plan(values)
        if isinstance(plan, str):
            yield plan
            return
        cure = f"Set a smaller {v.THICKNESS.name}"
        cure += f" or {BOTTOM_TWIST.name}" if BOTTOM_TWIST.name in values else ""
        for panel in plan.panels:
            if panel.bending and panel.bending.used.max() > WITH_CARE:
                yield f"{panel.name} cannot be bent in this plywood. {cure}."
        if len(plan.sheets) > values[SHEETS.name]:
            yield (
                f"The parts nest on {len(plan.sheets)} sheets, not {values[SHEETS.name]:.0f}. Allow more "
                f"{SHEETS.name}, or make the boat shorter."
            )

    def warnings(self, values: Values) -> Iterator[str]:
        if isinstance(plan := self._plan(values), Plan):
            yield from plan.warnings()

    def exhibits(self, values: Values) -> Iterator[Exhibit]:
        if not self.judged:
            yield Note(NOT_JUDGED)
        if isinstance(plan := self._plan(values), str):
            return
        cost = sum(item.cost for item in plan.bill)
        yield from (Reading(SHEETS_CUT, len(plan.sheets)), Reading(COST, cost))
        yield Note(
            f"Its {sum(map(len, plan.sheets))} parts nest on {len(plan.sheets)} sheets. To cut them, "
            f"export this result with --panels. Weighed one by one, they make a boat of {plan.mass:.1f} kg."
        )
        yield from (bill_table(plan.bill), plan.panel_table(), _sheets_chart(plan))


def _sheets_chart(plan: Plan) -> Chart:
    size = np.array([plan.shop[v.SHEET_LENGTH], plan.shop[v.SHEET_WIDTH]])
    edges: list[Sequence[float | None]] = []
    outlines: list[Sequence[float | None]] = []
    for number, parts in enumerate(plan.sheets):
        corner = (size + 0.1) * [number % 2, (len(plan.sheets) - 1) // 2 - number // 2]
        edges += [*(corner + size * [[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]]).tolist(), (None, None)]
        for shape in (part.shape.simplify(0.001) for part in parts):
            for ring in (shape.exterior, *shape.interiors):
                outlines += [*(corner + ring.coords).round(3).tolist(), (None, None)]
    series = [
        Series("Parts", [x for x, _ in outlines], [y for _, y in outlines]),
        Series("Sheets", [x for x, _ in edges], [y for _, y in edges], "dashed"),
    ]
    return Chart(
        "sheets",
        "The parts on their sheets",
        Axis("Along the grain", "m"),
        Axis("Across", "m"),
        series,
        equal_scales=True,
    )


def twists(cells: Cells) -> Number:
    """In degrees: the angle between a cell's planes at its lower and its upper edge, while that is small."""
    (y00, y01, y10, y11), (z00, z01, z10, z11) = cells.y, cells.z
    across_y, across_z = (y01 - y00 + y11 - y10) / 2, (z01 - z00 + z11 - z10) / 2
    width = magnitude(across_y, across_z)
    # The two edges part, square to the panel, by this much over the length of the cell.
    parting = across_y * (z11 - z01 - z10 + z00) - across_z * (y11 - y01 - y10 + y00)
    return parting / ((width + 0.01) * cells.step) * (180 / np.pi)


class AddedTwist(HullComponent):
    """How far any cell of the panels between `columns` is twisted past its start, or past `FREE_TWIST`.

    With no columns the hull is not one of flat panels, and nothing is counted.
    """

    outputs = (ADDED_TWIST,)

    def __init__(self, grid: Hull, columns: Sequence[int]) -> None:
        super().__init__(grid)
        self.columns = columns
        self._allowed = np.maximum(abs(twists(Cells(grid, columns))), FREE_TWIST) if columns else None

    def measure(self, hull: Hull) -> Sequence[Number]:
        if self._allowed is None:
            return (0.0,)
        cells = Cells(hull, self.columns)
        # Kreisselmeier and Steinhauser's smooth maximum. It is never below the true one.
        scaled = (absolute(twists(cells)) - self._allowed) / _BLUR
        top = real(scaled).max()
        return (_BLUR * (top + np.log(cells.total(np.exp(scaled - top)))),)

    def exhibits(self, values: Values) -> Iterator[Exhibit]:
        if self.columns:
            hull = hull_in(values, self.grid)
            start = self.grid.stretched(hull.length / self.grid.length, 1, 1)
            before, after = (_hardest_bend(one) for one in (start, hull))
            yield Note(
                f"The panels were kept developable. At worst they ask {after:.0%} of what 4 mm "
                f"plywood takes, against {before:.0%} at the start. --set developable=no frees them.",
                warning=after > max(1.0, 1.1 * before),
            )


def _hardest_bend(hull: Hull) -> float:
    panels = unfold(Layout.of(hull, decked=False, bulkheads=()), v.THICKNESS.default)
    return max(float(panel.bending.used.max()) for panel in panels if panel.bending)
