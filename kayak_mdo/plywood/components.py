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
from kayak_mdo.plywood import variables as v
from kayak_mdo.plywood.bending import WITH_CARE
from kayak_mdo.plywood.cells import Cells, magnitude
from kayak_mdo.plywood.plan import Plan, make_plan
from kayak_mdo.plywood.cutting.unfolding import unfold
from kayak_mdo.plywood.layout import Layout, usual_bulkheads
from kayak_mdo.plywood.materials import bill_table, materials
from kayak_mdo.plywood.takeoff import take_off
from kayak_mdo.plywood.thicknesses import THICKNESS
from kayak_mdo.structure.variables import MEAN_THICKNESS

SHEETS = Variable("plywood:sheets", None, "Sheets of plywood to be had", 3.0, (1, 200), integer=True)
YIELD = Variable(
    "plywood:yield", None, "Share of a sheet that nested parts are taken to cover", 0.6, (0.1, 1)
)
SHEETS_USED = Variable(
    "plywood:sheets_used", None, "Share of those sheets that the panels take, at that yield"
)
SHEETS_CUT = Variable("plywood:sheets_cut", None, "Sheets that the parts are nested on")
COST = Variable("plywood:cost", None, "Cost of the materials")
ADDED_TWIST = Variable("hull:added_twist", "deg", "Most that a flat panel is newly twisted across its width")
FREE_TWIST = 2.0
"""In degrees across a panel. That strains it by 0.01%, so up to here a twist is not counted."""
_BLUR = 0.05
"""In degrees. The worst twist is smoothed over this, so that it has a slope where two are equal."""


class PlywoodMass(DeckComponent):
    """The mass of the bill of materials. The design that is reported is also unfolded and nested.

    Where the structure is `judged`, bottom, sides and deck may differ, and the wood has their mean thickness.
    """

    outputs = (*HullMass.outputs, SHEETS_USED)

    def __init__(self, grid: Hull, varies: bool = False, judged: bool = False) -> None:
        self.source_grid, self.layout, self.judged = grid, Layout.of(grid), judged
        settings = (THICKNESS if one is v.THICKNESS else one for one in v.SETTINGS.values())
        self.extra_inputs = (SHEETS, YIELD, *settings, *([MEAN_THICKNESS] if judged else []))
        super().__init__(self.layout.hull, varies)
        self._planned: tuple[object, Plan | str] = (None, "")

    def measure(
        self, hull: Hull, cockpit: Sequence[Number], sheets: Number, share: Number, *settings: Number
    ) -> Sequence[Number]:
        shop = dict(zip(v.SETTINGS.values(), settings, strict=False))
        if self.judged:
            shop[v.THICKNESS] = settings[-1]
        takeoff = take_off(self.layout, hull, cockpit, usual_bulkheads(cockpit[0], cockpit[1], hull.length))
        mass = sum(item.mass for item in materials(takeoff, sheets, shop))
        shell, deck, height = skin(hull, cockpit)
        room = share * sheets * shop[v.SHEET_LENGTH] * shop[v.SHEET_WIDTH]
        return shell, deck, mass, height, takeoff.area / room

    def _plan(self, values: Values) -> Plan | str:
        """The plan, or why there is none."""
        # As it is saved, so that an export of the result gives this very plan.
        saved, shop = hull_in(values, self.source_grid).to_dict(), v.shop_in(values)
        if (saved, shop) != self._planned[0]:
            try:
                self._planned = (saved, shop), make_plan(Layout.of(Hull.from_dict(saved)), shop)
            except InputError as error:
                self._planned = (saved, shop), f"The panels cannot be drawn. {error}"
        return self._planned[1]

    def faults(self, values: Values) -> Iterator[str]:
        plan = self._plan(values)
        if isinstance(plan, str):
            yield plan
            return
        for panel in plan.panels:
            if panel.bending and panel.bending.used.max() > WITH_CARE:
                yield f"{panel.name} cannot be bent in this plywood. Set a smaller {v.THICKNESS.name}."
        # Past 1, the limit on the estimate has its own say.
        if len(plan.sheets) > values[SHEETS.name] and values[SHEETS_USED.name] < 1.001:
            yield (
                f"The parts nest on {len(plan.sheets)} sheets, not {values[SHEETS.name]:.0f}. Allow more "
                f"{SHEETS.name}, or set {YIELD.name} below "
                f"{values[YIELD.name] * values[SHEETS_USED.name]:.2f}."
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
            "export this result with --panels."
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
