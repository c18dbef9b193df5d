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
from kayak_mdo.plywood.cutting.plan import Plan
from kayak_mdo.plywood.cutting.ruled import FLAT
from kayak_mdo.plywood.cutting.stitches import DIAMETER
from kayak_mdo.plywood.cutting.unfolding import Panel

CUT, CUT_INSIDE = Layer("CUT"), Layer("CUT_INSIDE", dxf_colour=6)
HOLES = Layer("HOLES", "#c00000", 1, 0.4)
MARKS = Layer("MARKS", "#1f4fbf", 5, 0.4)
SHEETS = Layer("SHEETS", "#a0782c", 42, 0.6)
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
    for mark in part.marks:
        points = shapely.get_coordinates(shapely.linestrings(mark.points).simplify(10 * _SMOOTH))
        drawing.lines.append(Line(marks, points))
        label = mark.text if mark.from_bow is None else rule.brief(mark.from_bow)
        height = min(text / 2, 0.7 * np.ptp(points[:, 1]) / (LETTER_WIDTH * len(label) or 1))
        if label and height > text / 8:
            beside = (points[0] + points[-1]) / 2 - [height / 2, 0]
            drawing.texts.append(Text(LABELS, beside, label, height, centred=True, upright=True))
    drawing.texts.append(_name(part, text))
    return drawing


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
    size = np.array([plan.shop[v.SHEET_LENGTH], plan.shop[v.SHEET_WIDTH]])
    edge: Array = size * np.array([[0, 0], [1, 0], [1, 1], [0, 1]])
    drawings = []
    for number, parts in enumerate(plan.sheets, 1):
        drawing = Drawing(f"Sheet {number} of {len(plan.sheets)}", [Line(SHEETS, edge, closed=True)])
        for part in parts:
            drawing.add(part_drawing(part, rule, text))
        drawings.append(drawing)
    return drawings


def cutting_drawing(plan: Plan, rule: Rule) -> Drawing:
    """The whole panels, and below them the sheets."""
    sheets = sheet_drawings(plan, rule)
    for sheet in sheets:
        top = plan.shop[v.SHEET_WIDTH] + 0.02
        sheet.texts.append(
            Text(LABELS, np.array([0.3, top]), f"{sheet.title}; grain from left to right", 0.03)
        )
        sheet.add_scale_bar(rule, np.array([0, top]), 0.02)
    return stacked([whole_panels(plan, rule), *sheets], 0.15)


def patterns(plan: Plan, rule: Rule) -> list[Drawing]:
    drawings = [part_drawing(piece, rule, 0.01) for piece in plan.pieces]
    for piece, drawing in zip(plan.pieces, drawings, strict=True):
        drawing.title += ": cut one, and one turned over" if piece.paired else ": cut one"
    return drawings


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
