"""A plywood plan in words, and as a PDF: a builder's book with full-size patterns, or a card model."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from kayak_mdo.core.exhibits import Serious, Table, Verdict
from kayak_mdo.core.units import label
from kayak_mdo.formats.plans import panel_drawings
from kayak_mdo.formats.plans.lines_plan import lines_drawing
from kayak_mdo.formats.plans.paper.drawing import Drawing, Layer, Line, Rule
from kayak_mdo.formats.plans.paper.tiling import tilings
from kayak_mdo.formats.plans.purpose import particulars, verdict_rows
from kayak_mdo.formats.plans.steps import SAFETY, glass_schedule, joint_advice, steps
from kayak_mdo.formats.plans.views import Views
from kayak_mdo.hull.layout import LAYOUT, OPEN
from kayak_mdo.hull.variables import HULL_MASS, WATERLINE
from kayak_mdo.interior.figure import figures_of
from kayak_mdo.plywood import variables as v
from kayak_mdo.plywood.materials import bill_table
from kayak_mdo.plywood.plan import Plan

if TYPE_CHECKING:
    from kayak_mdo.formats.plans.paper.pdf import Book

_CREW = Layer("CREW", "#b05000")
_SUNDRIES = (
    " The fittings are copper wire, wood flour to thicken the epoxy, chipboard for the cradles and forms, "
    "foam for the seat, and the lines, straps, gaskets or ports that the steps name."
)
_UNTESTED = (
    "The strength is calculated for this schedule. No boat was broken to test that, and knocks, fatigue "
    "and the joints are not judged."
)


def summary(plan: Plan, rule: Rule) -> str:
    shop, sheets = plan.shop, len(plan.sheets)
    size = " × ".join(rule.brief(shop[side]) for side in (v.SHEET_LENGTH, v.SHEET_WIDTH))
    plank = " and ".join(
        f"{1000 * ply:.3g} mm" + (f" ({rule.length(ply)})" if rule.imperial else "")
        for ply in dict.fromkeys(plan.stock)
    )
    designed = plan.layout.values.get(HULL_MASS.name)
    return (
        f"{sum(map(len, plan.sheets))} parts fill {plan.used_share:.0%} of {sheets} "
        f"sheet{'s' if sheets > 1 else ''} of {plank} plywood, {size}. The "
        f"{'decked' if plan.layout.decked else 'open'} boat will weigh about {rule.mass(plan.mass)}"
        + (f", by its parts; the design allowed about {rule.mass(designed)}." if designed else ".")
    )


def advice(plan: Plan, rule: Rule) -> list[str]:
    return [
        "Outlines are the finished size, so cut outside them. Marks are on the outside face.",
        *filter(None, [joint_advice(plan, rule)]),
        "Edges meet at mid-thickness: chamfer the inner half of each. Stations are measured from the bow.",
    ]


def header(table: Table) -> list[str]:
    return [f"{axis.label} ({label(axis.unit)})" if axis.unit else axis.label for axis in table.columns]


def cells(table: Table) -> list[list[str]]:
    return [
        ["" if cell is None else cell if isinstance(cell, str) else f"{cell:g}" for cell in row]
        for row in table.rows
    ]


def write_plans(
    path: Path, plan: Plan, rule: Rule, paper: str, warnings: Sequence[str], verdicts: Sequence[Verdict] = ()
) -> int:
    """The builder's book, and then the patterns. Returns the number of pages."""
    from kayak_mdo.formats.plans.paper.pdf import PRINTING, Book

    hull, views, patterns = plan.layout.hull, Views(plan), panel_drawings.patterns(plan, rule)
    name, tiled = hull.name or "hull", tilings([drawing for _, _, drawing in patterns], paper)
    serious = [warning for warning in warnings if isinstance(warning, Serious)]
    book = Book(path, f"Builder's book: {name}", paper, rule, serious)
    book.heading("What this boat is for")
    book.terms(particulars(plan, rule))
    if milder := [warning for warning in warnings if warning not in serious]:
        book.heading("Before you start")
        for warning in milder:
            book.paragraph(warning, 8.5)
    book.heading("Verdicts")
    book.terms(verdict_rows(plan, verdicts))
    book.picture(_lines(plan, rule))

    book.picture(
        views.exploded(),
        text="Most long panels, and the rings on a deck, come in a port and a starboard half.",
    )
    _table(book, plan.parts_table())
    _table(book, bill_table(plan.bill))
    book.paragraph(f"{summary(plan, rule)}{_SUNDRIES if plan.scrap else ''}")
    book.table(glass_schedule(plan), "Glass schedule")
    book.paragraph(_UNTESTED, 8)

    book.heading("Assembly", room=110)
    book.paragraph(SAFETY)
    for number, step in enumerate(steps(plan, views, rule), 1):
        book.picture(
            step.picture, f"Step {number}. {step.title}", step.text, tallest=90 if number == 1 else 50
        )

    _table(book, plan.panel_table())
    if any(panel.bending and panel.bending.overloads() for panel in plan.panels):
        book.paragraph(
            "In the picture of step 1, amber is hard to bend, and red is too much for this plywood.", 8
        )
    for sheet in panel_drawings.sheet_drawings(plan, rule, text=0.035):
        book.picture(sheet)
    for paragraph in (advice(plan, rule)[0], PRINTING):
        book.paragraph(paragraph)
    rows = [(part.name, str(count), *map(rule.brief, part.size)) for part, count, _ in patterns]
    book.index([("Part", "Cut", "Length", "Width"), *rows], tiled, "Patterns")
    return book.finish(tiled, f"{name}; full size; starboard side, bow to the right")


def _lines(plan: Plan, rule: Rule) -> Drawing:
    """With the crew seated in the profile, to scale."""
    hull, values = plan.layout.hull, plan.layout.values
    drawing = lines_drawing(hull, values.get(WATERLINE.name), "in" if rule.imperial else "mm")
    stated = {} if plan.layout.decked else {LAYOUT.name: OPEN}
    for figure in figures_of(hull, {**values, **stated}, standing=False) if plan.layout.crew else ():
        drawing.lines += [Line(_CREW, outline, closed=True) for outline in figure.outlines()]
    return drawing


def _table(book: "Book", table: Table) -> None:
    book.table([header(table), *cells(table)], table.title)
    book.paragraph(table.note, 8)


def write_model(path: Path, plan: Plan, rule: Rule, paper: str, warnings: Sequence[str], scale: float) -> int:
    """Returns the number of pages."""
    from kayak_mdo.formats.plans.paper.pdf import PRINTING, Book

    name, model = plan.layout.hull.name or "hull", panel_drawings.card_model(plan, rule, scale)
    tiled = tilings([model], paper)
    book = Book(path, f"Card model at 1:{scale:g}: {name}", paper, rule, warnings)
    book.paragraph(
        f"The model is {rule.brief(plan.layout.hull.length / scale)} long. Paste the pages on card about "
        f"{1000 * plan.stock[0] / scale:.1f} mm thick, such as a cereal box, and cut out "
        "each panel. Tape "
        "the keel first and work upwards, with the printing outside and the station lines matched. Set the "
        "bulkheads on their lines. Every seam should close without a gap or a pucker."
    )
    book.paragraph(PRINTING)
    book.picture(model, "The pages once joined, not to scale")
    return book.finish(tiled, f"{name}; not for cutting plywood")
