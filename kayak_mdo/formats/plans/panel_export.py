"""Write a chine hull's flat panels. docs/reference/panels.md describes each file."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from kayak_mdo.core.component import Values
from kayak_mdo.core.errors import InputError
from kayak_mdo.core.exhibits import Serious
from kayak_mdo.formats.export_options import (
    Exported,
    dxf_option,
    length_option,
    paper_option,
    size_option,
    unit_option,
)
from kayak_mdo.formats.files import excerpt, replacing
from kayak_mdo.formats.plans import panel_book
from kayak_mdo.formats.plans.cautions import fit_cautions
from kayak_mdo.formats.plans.panel_drawings import cutting_drawing
from kayak_mdo.formats.plans.panel_points import points_rows
from kayak_mdo.formats.plans.paper.drawing import Rule
from kayak_mdo.formats.plans.paper.writing import write_drawing
from kayak_mdo.formats.tabular.tables import write_table
from kayak_mdo.hull.layout import LAYOUT, USE
from kayak_mdo.hull.surface import Hull
from kayak_mdo.hull.variables import HULL_MASS
from kayak_mdo.paddle.crew import members
from kayak_mdo.plywood import variables as v
from kayak_mdo.plywood.layout import Layout
from kayak_mdo.plywood.marking import STATION_SPACING
from kayak_mdo.plywood.materials import bill_table
from kayak_mdo.plywood.plan import Plan, make_plan
from kayak_mdo.stability.seat import GEAR_MASS
from kayak_mdo.study.result import Result

DRAWINGS, TABLES = (".dxf", ".svg", ".pdf"), (".csv", ".xlsx", ".txt", ".tsv")
_IMPERIAL_STATIONS = 0.6096
_MOST_BULKHEADS = 20
_HEAVIER = 1.1
"""A boat that is this much heavier than its design gets a warning."""
_CREW = {
    variable.name: variable
    for one in members(2)
    for variable in (one.mass, one.stature, one.sex, one.seat_position, one.seat_height)
}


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
    result: Result | None = None,
    dxf_version: str | None = None,
    overwrite: bool = False,
) -> Exported:
    """Write the panels, whole or not at all. A length is in metres, or is text with its unit.

    A `result` brings its crew, its verdicts and any plywood that it was designed for. `settings` are the
    `plywood:…`, `price:…`, `paddler:…` and `seat:…` variables by name; `plank` and `sheet` override three of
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
    version, designed = dxf_option(dxf_version, path), result.values if result else {}
    crew = {name: _CREW[name].parse(value) for name, value in (settings or {}).items() if name in _CREW}
    shop = _shop(
        hull, designed, {k: value for k, value in (settings or {}).items() if k not in crew}, plank, sheet
    )
    if any(value != designed.get(name) for name, value in crew.items()):
        # The result's bulkheads, capacity and verdicts were for other people.
        kept = (*_CREW, LAYOUT.name, USE.name, GEAR_MASS.name)
        designed, result = {name: designed[name] for name in kept if name in designed}, None
    places = None if bulkheads is None else _bulkheads(hull, bulkheads)
    layout = Layout.of(hull, deck, places, {**designed, **crew})

    with replacing(path, overwrite) as partial:
        plan = make_plan(layout, shop, _IMPERIAL_STATIONS if rule.imperial else STATION_SPACING)
        unjudged = [] if result and result.verdicts else fit_cautions(layout)
        warnings = _warnings(plan, [*unjudged, *cautions])
        if ending in TABLES:
            what = _write_table(partial, plan, unit, warnings, bill)
        elif reduction:
            pages = panel_book.write_model(partial, plan, rule, paper, warnings, reduction)
            what = f"a card model at 1:{reduction:g} on {pages} pages ({paper})"
        elif ending == ".pdf":
            pages = panel_book.write_plans(
                partial, plan, rule, paper, warnings, result.verdicts if result else ()
            )
            what = f"a builder's book and full-size patterns on {pages} pages ({paper})"
        else:
            what = _write_drawing(partial, plan, unit, warnings, version)
    summary = f"Wrote {excerpt(str(path), 300)}: {what}. {panel_book.summary(plan, rule)}"
    if plan.scarfed:
        summary += f" Too narrow for that joint, and scarfed instead: {', '.join(plan.scarfed)}."
    return Exported(summary, warnings, [plan.panel_table(), bill_table(plan.bill)])


def _warnings(plan: Plan, cautions: Sequence[str]) -> list[str]:
    """What stops the build comes first."""
    weak = [Serious(plan.strength.words)] if plan.strength and not plan.strength.enough else []
    designed, heavier = plan.layout.values.get(HULL_MASS.name), []
    if designed and plan.mass > _HEAVIER * designed:
        heavier = [
            f"Built like this the boat weighs {plan.mass:.1f} kg, and its design allowed {designed:.1f} kg. "
            "It will float a little deeper than the verdicts assume."
        ]
    said = dict.fromkeys([*weak, *plan.warnings(), *cautions, *heavier])
    return sorted(said, key=lambda warning: not isinstance(warning, Serious))


def _shop(
    hull: Hull, designed: Values, settings: Mapping[str, Any], plank: str | float | None, sheet: str | None
) -> v.Shop:
    given = {name: designed[name] for name in v.SETTINGS if name in designed}
    # One thickness from the builder holds every zone. So it does for a design that was not of plywood.
    if v.THICKNESS.name in given and plank is None and v.THICKNESS.name not in settings:
        given |= {zone.name: designed[zone.name] for zone in v.ZONES if zone.name in designed}
    given |= settings
    if plank is not None:
        thickest = min(hull.beam / 4, hull.depth / 4, v.THICKNESS.valid[1])
        given[v.THICKNESS.name] = length_option(plank, "--plank", 0, thickest)
    if sheet is not None:
        given[v.SHEET_LENGTH.name], given[v.SHEET_WIDTH.name] = _sheet_size(sheet)
    return v.shop_from(given)


def _sheet_size(text: str) -> list[float]:
    """Length and width in metres. The grain runs along the longer side."""
    size = size_option(text)
    if size and size[0] >= v.SHEET_LENGTH.valid[0] and size[1] >= v.SHEET_WIDTH.valid[0]:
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
    parts = plan.parts_table()
    rows = [panel_book.header(table), *table.rows, [table.note]] if bill else points_rows(plan, unit)
    if bill:
        rows += [[], [parts.title], panel_book.header(parts), *parts.rows, [parts.note]]
    write_table(path, [*([line] for line in heading), *rows])
    return (
        "the bill of materials and the list of parts"
        if bill
        else "a table of points to loft the whole panels by"
    )


def _write_drawing(path: Path, plan: Plan, unit: str, warnings: Sequence[str], version: str) -> str:
    rule = Rule.for_unit(unit)
    drawing = cutting_drawing(plan, rule)
    drawing.title = f"Panels: {plan.layout.hull.name or 'hull'}"
    drawing.add_heading([panel_book.summary(plan, rule), *panel_book.advice(plan, rule)], warnings, 0.035)
    return f"the whole panels, and the parts nested for cutting{write_drawing(path, drawing, unit, version)}"
