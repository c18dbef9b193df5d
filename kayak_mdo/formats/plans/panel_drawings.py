"""A plywood plan as drawings: the whole panels, the nested sheets, patterns to trace, and a card model."""

import numpy as np
import shapely
from shapely.ops import polylabel

from kayak_mdo.core.dual import Array
from kayak_mdo.formats.plans.paper.drawing import (
    LABELS,
    LETTER_WIDTH,
    Circle,
    Drawing,
    Layer,
    Line,
    Rule,
    Text,
    stacked,
)
from kayak_mdo.plywood import variables as v
from kayak_mdo.plywood.bending import WITH_CARE
from kayak_mdo.plywood.cutting.parts import Part
from kayak_mdo.plywood.cutting.ruled import FLAT
from kayak_mdo.plywood.cutting.stitches import DIAMETER
from kayak_mdo.plywood.cutting.unfolding import Panel
from kayak_mdo.plywood.outfit.fitting import PLYWOOD, TIMBER
from kayak_mdo.plywood.plan import Plan
from kayak_mdo.plywood.scantlings import SCRAP

CUT, CUT_INSIDE = Layer("CUT"), Layer("CUT_INSIDE", dxf_colour=6)
HOLES = Layer("HOLES", "#c00000", 1, 0.4)
MARKS = Layer("MARKS", "#1f4fbf", 5, 0.4)
SHEETS = Layer("SHEETS", "#a0782c", 42, 0.6)
FORMS, FORM_SHEETS = Layer("FORMS"), Layer("FORM_SHEETS", "#a0782c", 42, 0.6)
BOARDS = Layer("TIMBER", "#7a4a00", 32)
PANELS = Layer("PANELS")
PANEL_MARKS = Layer("PANEL_MARKS", "#1f4fbf", 5, 0.4)
HARD_TO_BEND = Layer("HARD_TO_BEND", "#e08a00", 30, 0.4, fill="#ffd9a0")
TOO_TIGHT = Layer("TOO_TIGHT", "#c00000", 1, 0.4, fill="#ff9d9d")

_NESTED, _WHOLE = (CUT, CUT_INSIDE, HOLES, MARKS), (PANELS, PANEL_MARKS, PANEL_MARKS, PANEL_MARKS)
_SMOOTH = 1e-5
"""In metres. A point that is closer than this to the line between its neighbours is left out."""


def part_drawing(part: Part, rule: Rule, text: float, layers: tuple[Layer, ...] = _NESTED) -> Drawing:
    """`text` is the height of the part's name, where there is room for that."""
    outside, inside, holes, marks = layers
    drawing, shape = Drawing(part.name), part.shape.simplify(_SMOOTH)
    for layer, ring in [(outside, shape.exterior), *((inside, ring) for ring in shape.interiors)]:
        drawing.lines.append(Line(layer, np.array(ring.coords)[:-1], closed=True))
    drawing.circles += [Circle(holes, centre, DIAMETER / 2) for centre in part.holes]
    labelled: list[Array] = []
    for mark in part.marks:
        points = shapely.get_coordinates(shapely.linestrings(mark.points).simplify(10 * _SMOOTH))
        drawing.lines.append(Line(marks, points))
        label = mark.text if mark.from_bow is None else rule.brief(mark.from_bow)
        height = min(text / 2, 0.7 * np.ptp(points[:, 1]) / (LETTER_WIDTH * len(label) or 1))
        if label and height > text / 8:
            # Where two lines stand close together, the second's label goes on its other side, or beyond.
            middle = (points[0] + points[-1]) / 2
            choices = [middle + np.array([step * height, 0]) for step in (-0.5, 1.5, -2, 3)]
            beside = next((at for at in choices if _is_clear(at, labelled, height)), choices[0])
            labelled.append(beside)
            drawing.texts.append(Text(LABELS, beside, label, height, centred=True, upright=True))
    drawing.texts.append(_name(part, text))
    return drawing


def _is_clear(place: Array, others: list[Array], height: float) -> bool:
    return all(abs(place[0] - other[0]) > 1.3 * height for other in others)


def _name(part: Part, height: float) -> Text:
    """In the roomiest place that no mark crosses."""
    lines = shapely.union_all([shapely.linestrings(mark.points) for mark in part.marks])
    free = max(
        shapely.get_parts(part.shape.difference(lines.buffer(0.008))),
        key=lambda one: one.area,
        default=part.shape,
    )
    # Squeezed lengthwise, the largest circle that fits is the largest label.
    stretch = np.array([LETTER_WIDTH * len(part.name) / 2, 1])
    squeezed = shapely.transform(free.simplify(0.001), lambda points: points / stretch)
    middle = polylabel(squeezed, 0.001)
    height = min(height, max(0.9 * squeezed.boundary.distance(middle), 0.003))
    return Text(
        LABELS, np.array(middle.coords[0]) * stretch - [0, height / 2], part.name, height, centred=True
    )


def whole_panels(plan: Plan, rule: Rule, text: float = 0.04) -> Drawing:
    """One side's panels before they are split, with their joints, and shaded where they are bent too hard."""
    long, short, left = [], Drawing(), 0.0
    for panel, part, joints in zip(plan.panels, plan.whole, plan.joints, strict=True):
        drawing = _shading(panel).add(part_drawing(part, rule, text, _WHOLE))
        for place in joints:
            top = part.shape.intersection(shapely.box(place - 1e-3, -1e3, place + 1e-3, 1e3)).bounds[3]
            drawing.lines.append(Line(PANEL_MARKS, np.array([[place, top], [place, top + text / 2]])))
            drawing.texts.append(Text(LABELS, np.array([place, top + 0.7 * text]), "joint", text / 2, True))
        if panel.surface:
            long.append(drawing)
        else:
            short.add(drawing, np.array([left, 0]) - part.shape.bounds[:2])
            left += part.size[0] + 2 * text
    return stacked(
        [*long[::-1], short] if left else long[::-1],
        2 * text,
        "Whole panels, starboard side, bow to the right",
    )


def _shading(panel: Panel) -> Drawing:
    drawing, surface, bent = Drawing(), panel.surface, panel.bending
    if surface is None or bent is None:
        return drawing
    along, bent_along = ((one.lower + one.upper)[:, 0] / 2 for one in (surface, bent.surface))
    for run in bent.overloads():
        inside = (along > bent_along[run].min() - 0.01) & (along < bent_along[run].max() + 0.01)
        lower, upper = surface.lower[inside, FLAT], surface.upper[inside, FLAT]
        layer = TOO_TIGHT if bent.used[run].max() > WITH_CARE else HARD_TO_BEND
        for side in [1, panel.mirror] if panel.mirror else [1]:
            if len(lower) > 1:
                drawing.lines.append(Line(layer, np.vstack([lower, upper[::-1]]) * side, closed=True))
    return drawing


def sheet_drawings(plan: Plan, rule: Rule, text: float = 0.02) -> list[Drawing]:
    """The plywood's, and then the chipboard's, which is on layers of its own so that no router
    confuses them.
    """
    size = np.array([plan.shop[v.SHEET_LENGTH], plan.shop[v.SHEET_WIDTH]])
    drawings = []
    for number, (parts, ply) in enumerate(zip(plan.sheets, plan.stock, strict=True), 1):
        title = f"Sheet {number} of {len(plan.sheets)}, {1000 * ply:.3g} mm plywood"
        drawings.append(_sheet(title, size, SHEETS, [part_drawing(part, rule, text) for part in parts]))
    for parts in plan.scrap:
        size = np.max([part.shape.bounds[2:] for part in parts], axis=0) + v.MARGIN.default
        title = f"Cradles and forms, {1000 * SCRAP:.0f} mm chipboard, {' × '.join(map(rule.brief, size))}"
        drawn = [part_drawing(part, rule, text, (FORMS, FORMS, HOLES, MARKS)) for part in parts]
        drawings.append(_sheet(title, size, FORM_SHEETS, drawn))
    return drawings


def _sheet(title: str, size: Array, layer: Layer, parts: list[Drawing]) -> Drawing:
    drawing = Drawing(title, [Line(layer, size * np.array([[0, 0], [1, 0], [1, 1], [0, 1]]), closed=True)])
    for part in parts:
        drawing.add(part)
    return drawing


def cutting_drawing(plan: Plan, rule: Rule) -> Drawing:
    """The whole panels, and below them the sheets and the timber."""
    sheets = sheet_drawings(plan, rule)
    for number, sheet in enumerate(sheets):
        top, grain = sheet.bounds(with_text=False)[1, 1] + 0.02, "; grain from left to right"
        title = sheet.title + (grain if number < len(plan.sheets) else "")
        sheet.texts.append(Text(LABELS, np.array([0.3, top]), title, 0.03))
        sheet.add_scale_bar(rule, np.array([0, top]), 0.02)
    boards = []
    for one in (one for one in plan.parts if one.material == TIMBER):
        boards.append(part_drawing(one.part.at_origin(), rule, 0.012, (BOARDS, BOARDS, HOLES, MARKS)))
        note = f"{one.name}: {one.count} of {rule.length(one.thickness)} {one.material}"
        boards[-1].texts.append(Text(LABELS, np.array([0, one.part.size[1] + 0.01]), note, 0.02))
    return stacked([whole_panels(plan, rule), *sheets, *([stacked(boards, 0.03)] if boards else [])], 0.15)


def patterns(plan: Plan, rule: Rule) -> list[tuple[Part, int, Drawing]]:
    """Each part to trace, how many to cut, and its drawing. A straight strip of timber needs none."""
    others = [one for one in plan.parts if one.material != PLYWOOD and not one.part.paired]
    found = []
    for part, count in [
        *zip(plan.pieces, plan.counts, strict=True),
        *((one.part, one.count) for one in others),
    ]:
        drawing, each = part_drawing(part, rule, 0.01), count // (1 + part.paired)
        drawing.title += f": cut {each}, and {each} turned over" if part.paired else f": cut {each}"
        found.append((part, count, drawing))
    return found


def card_model(plan: Plan, rule: Rule, scale: float) -> Drawing:
    """Every whole panel of both sides, at 1 : `scale`, with no holes or joints."""
    text, long, short, left = 0.0025 * scale, [], Drawing(), 0.0
    for panel, whole in zip(plan.panels, plan.whole, strict=True):
        for part in Part(whole.name, whole.shape, whole.paired, marks=whole.marks).both_sides():
            if panel.surface:
                long.append(part_drawing(part, rule, text))
            else:
                short.add(part_drawing(part, rule, text), np.array([left, 0]) - part.shape.bounds[:2])
                left += part.size[0] + text
    return Drawing(f"Card model at 1:{scale:g}").add(
        stacked([*long, short] if left else long, text), scale=1 / scale
    )
