"""Write a chine hull's flat panels. docs/reference/panels.md describes each file."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from kayak_mdo.core.errors import InputError
from kayak_mdo.formats.export_options import Exported, length_option, paper_option, unit_option
from kayak_mdo.formats.files import excerpt, replacing
from kayak_mdo.formats.plans import panel_book
from kayak_mdo.formats.plans.panel_drawings import cutting_drawing
from kayak_mdo.formats.plans.panel_points import points_rows
from kayak_mdo.formats.plans.paper.drawing import Rule
from kayak_mdo.formats.plans.paper.svg import write_svg
from kayak_mdo.formats.tabular.lengths import METRES, measure
from kayak_mdo.formats.tabular.tables import write_table
from kayak_mdo.hull.surface import Hull
from kayak_mdo.plywood import variables as v
from kayak_mdo.plywood.cutting.plan import STATION_SPACING, Plan, make_plan
from kayak_mdo.plywood.layout import Layout
from kayak_mdo.plywood.materials import bill_table

DRAWINGS, TABLES = (".dxf", ".svg", ".pdf"), (".csv", ".xlsx", ".txt", ".tsv")
_IMPERIAL_STATIONS = 0.6096
_MOST_BULKHEADS = 20


def export_panels(
    hull: Hull,
    path: str | Path,
    *,
    plank: str | float | None = None,
    sheet: str | None = None,
    settings: Mapping[str, Any] | None = None,
    deck: bool | None = None,
    bulkheads: Sequence[str | float] | None = None,
    units: str | None = None,
    paper: str | None = None,
    scale: str | float | None = None,
    bill: bool = False,
    cautions: Sequence[str] = (),
    overwrite: bool = False,
) -> Exported:
    """Write the panels, whole or not at all. A length is in metres, or is text with its unit.

    `settings` are the `plywood:…` and `price:…` variables by name; `plank` and `sheet` override three of
    them. `bulkheads` are distances from the bow. `scale` makes a PDF a card model, and `bill` makes a table
    the bill of materials. `cautions` are warnings about the boat, for the top of the plan.
    """
    path, unit = Path(path), unit_option(units or "mm")
    ending, rule = path.suffix.lower(), Rule.for_unit(unit)
    if ending not in DRAWINGS + TABLES:
        raise InputError(f"Panels go to {', '.join(DRAWINGS + TABLES)}, not to '{excerpt(path.name)}'.")
    idle = {"--paper": paper and ending != ".pdf", "--scale": scale and ending != ".pdf"}
    for option in (
        option for option, is_idle in (idle | {"--bill": bill and ending not in TABLES}).items() if is_idle
    ):
        raise InputError(f"{option} does not apply to {excerpt(path.name)}.")
    paper, reduction = paper_option(paper, rule), None if scale is None else _reduction(scale)
    shop = _shop(hull, settings or {}, plank, sheet)
    layout = Layout.of(hull, deck, None if bulkheads is None else _bulkheads(hull, bulkheads))

    with replacing(path, overwrite) as partial:
        plan = make_plan(layout, shop, _IMPERIAL_STATIONS if rule.imperial else STATION_SPACING)
        warnings = [*cautions, *plan.warnings()]
        if ending in TABLES:
            what = _write_table(partial, plan, unit, warnings, bill)
        elif reduction:
            pages = panel_book.write_model(partial, plan, rule, paper, warnings, reduction)
            what = f"a card model at 1:{reduction:g} on {pages} pages ({paper})"
        elif ending == ".pdf":
            pages = panel_book.write_plans(partial, plan, rule, paper, warnings)
            what = f"full-size patterns on {pages} pages ({paper})"
        else:
            what = _write_drawing(partial, plan, unit, warnings)
    summary = f"Wrote {excerpt(str(path), 300)}: {what}. {panel_book.summary(plan, rule)}"
    return Exported(summary, warnings, [plan.panel_table(), bill_table(plan.bill)])


def _shop(hull: Hull, settings: Mapping[str, Any], plank: str | float | None, sheet: str | None) -> v.Shop:
    given = dict(settings)
    if plank is not None:
        thickest = min(hull.beam / 4, hull.depth / 4, v.THICKNESS.valid[1])
        given[v.THICKNESS.name] = length_option(plank, "--plank", 0, thickest)
    if sheet is not None:
        given[v.SHEET_LENGTH.name], given[v.SHEET_WIDTH.name] = _sheet_size(sheet)
    return v.shop_from(given)


def _sheet_size(text: str) -> list[float]:
    """Length and width in metres. The grain runs along the longer side."""
    sides = [measure(side.strip()) for side in re.split(r"[x×*]|\bby\b", text.lower())]
    found = [side for side in sides if side]
    if len(found) == len(sides) == 2:
        shared = found[1][1] or found[0][1] or "mm"
        size = sorted((number * METRES[unit or shared] for number, unit in found), reverse=True)
        if size[0] >= v.SHEET_LENGTH.valid[0] and size[1] >= v.SHEET_WIDTH.valid[0]:
            return size
    raise InputError(
        f"--sheet takes a size such as 2440x1220 or 8x4ft, not '{excerpt(text)}'. Bare numbers are in "
        "millimetres."
    )


def _bulkheads(hull: Hull, places: Sequence[str | float]) -> list[float]:
    if len(places) > _MOST_BULKHEADS:
        raise InputError(f"--bulkheads takes at most {_MOST_BULKHEADS} places.")
    length = float(hull.length)
    return [
        1 - length_option(place, "--bulkheads", 0.01 * length, 0.99 * length) / length for place in places
    ]


def _reduction(scale: str | float) -> float:
    match = re.fullmatch(r"\s*(?:1\s*[:/]\s*)?(\d{1,3}(?:\.\d+)?)\s*", str(scale))
    if not match or not 2 <= float(match[1]) <= 100:
        raise InputError(f"--scale takes 1:2 to 1:100, as in 1:10, not '{excerpt(str(scale))}'.")
    return float(match[1])


def _write_table(path: Path, plan: Plan, unit: str, warnings: Sequence[str], bill: bool) -> str:
    table = bill_table(plan.bill)
    heading = [f"{table.title if bill else 'Panels'}: {plan.layout.hull.name or 'hull'}"]
    heading += [f"Warning: {warning}" for warning in warnings]
    rows = [panel_book.header(table), *table.rows, [table.note]] if bill else points_rows(plan, unit)
    write_table(path, [*([line] for line in heading), *rows])
    return "the bill of materials" if bill else "a table of points to loft the whole panels by"


def _write_drawing(path: Path, plan: Plan, unit: str, warnings: Sequence[str]) -> str:
    rule = Rule.for_unit(unit)
    drawing = cutting_drawing(plan, rule)
    drawing.title = f"Panels: {plan.layout.hull.name or 'hull'}"
    drawing.add_heading([panel_book.summary(plan, rule), *panel_book.advice(plan, rule)], warnings, 0.035)
    if path.suffix.lower() == ".svg":
        write_svg(path, drawing)
    else:
        from kayak_mdo.formats.plans.paper.dxf import write_dxf

        write_dxf(path, drawing, unit)
    return "the whole panels, and the parts nested for cutting"
