"""A plywood plan in words, and as a PDF: full-size patterns, or a card model."""

from collections.abc import Sequence
from pathlib import Path

from kayak_mdo.core.exhibits import Table
from kayak_mdo.core.units import label
from kayak_mdo.formats.plans import panel_drawings
from kayak_mdo.formats.plans.paper.drawing import Rule
from kayak_mdo.formats.plans.paper.tiling import tilings
from kayak_mdo.plywood import variables as v
from kayak_mdo.plywood.cutting.joints import Joinery
from kayak_mdo.plywood.cutting.plan import Plan
from kayak_mdo.plywood.materials import bill_table


def summary(plan: Plan, rule: Rule) -> str:
    shop, sheets = plan.shop, len(plan.sheets)
    size = " × ".join(rule.brief(shop[side]) for side in (v.SHEET_LENGTH, v.SHEET_WIDTH))
    plank = f"{1000 * shop[v.THICKNESS]:.3g} mm" + (
        f" ({rule.length(shop[v.THICKNESS])})" if rule.imperial else ""
    )
    mass = f"{plan.mass / 0.45359237:.0f} lb" if rule.imperial else f"{plan.mass:.1f} kg"
    return (
        f"{sum(map(len, plan.sheets))} parts fill {plan.used_share:.0%} of {sheets} "
        f"sheet{'s' if sheets > 1 else ''} of {plank} plywood, {size}. The "
        f"{'decked' if plan.layout.decked else 'open'} boat will weigh about {mass}."
    )


def advice(plan: Plan, rule: Rule) -> list[str]:
    joinery = Joinery.of(plan.shop)
    joints = {
        v.SCARF: f"Each scarf overlaps by {rule.length(joinery.overlap)}, from the line to the end of the "
        "part: "
        "bevel the marked face of one part, and the other face of its mate.",
        v.BUTT: "Glue each butt joint's block on the inside.",
        v.PUZZLE: "Puzzle joints are drawn with no gap: try one in scrap, and set your cutter's offset by "
        "it.",
    }
    said = ["Outlines are the finished size, so cut outside them. Marks are on the outside face."]
    if any(len(places) for places in plan.joints):
        said.append(
            f"Parts are lettered from the bow. {joints[joinery.kind]} The line through a joint must "
            "lie straight."
        )
    said.append(
        "Edges meet at mid-thickness: chamfer the inner half of each. Stations are measured from the bow."
    )
    return said


def header(table: Table) -> list[str]:
    return [f"{axis.label} ({label(axis.unit)})" if axis.unit else axis.label for axis in table.columns]


def cells(table: Table) -> list[list[str]]:
    return [
        ["" if cell is None else cell if isinstance(cell, str) else f"{cell:g}" for cell in row]
        for row in table.rows
    ]


def write_plans(path: Path, plan: Plan, rule: Rule, paper: str, warnings: Sequence[str]) -> int:
    """Returns the number of pages."""
    from kayak_mdo.formats.plans.paper.pdf import PRINTING, Book

    name, tiled = plan.layout.hull.name or "hull", tilings(panel_drawings.patterns(plan, rule), paper)
    book = Book(path, f"Plywood panels: {name}", paper, rule, warnings)
    book.paragraph(summary(plan, rule))
    book.picture(panel_drawings.whole_panels(plan, rule, text=0.07))
    if any(panel.bending and panel.bending.overloads() for panel in plan.panels):
        book.paragraph("Amber is hard to bend, and red is too much for this plywood.", 8)
    for table in (plan.panel_table(), bill_table(plan.bill)):
        book.table([header(table), *cells(table)], table.title)
        book.paragraph(table.note, 8)
    for sheet in panel_drawings.sheet_drawings(plan, rule, text=0.035):
        book.picture(sheet)
    for paragraph in (*advice(plan, rule), PRINTING):
        book.paragraph(paragraph)
    rows = [(part.name, str(1 + part.paired), *map(rule.brief, part.size)) for part in plan.pieces]
    book.index([("Part", "Cut", "Length", "Width"), *rows], tiled, "Patterns")
    return book.finish(tiled, f"{name}; full size; starboard side, bow to the right")


def write_model(path: Path, plan: Plan, rule: Rule, paper: str, warnings: Sequence[str], scale: float) -> int:
    """Returns the number of pages."""
    from kayak_mdo.formats.plans.paper.pdf import PRINTING, Book

    name, model = plan.layout.hull.name or "hull", panel_drawings.card_model(plan, rule, scale)
    tiled = tilings([model], paper)
    book = Book(path, f"Card model at 1:{scale:g}: {name}", paper, rule, warnings)
    book.paragraph(
        f"The model is {rule.brief(plan.layout.hull.length / scale)} long. Paste the pages on card about "
        f"{1000 * plan.shop[v.THICKNESS] / scale:.1f} mm thick, such as a cereal box, and cut out "
        "each panel. Tape "
        "the keel first and work upwards, with the printing outside and the station lines matched. Set the "
        "bulkheads on their lines. Every seam should close without a gap or a pucker."
    )
    book.paragraph(PRINTING)
    book.picture(model, "The pages once joined, not to scale")
    return book.finish(tiled, f"{name}; not for cutting plywood")
