"""A lines plan: the profile, the half-breadths and the body plan of any hull, at full size."""

from pathlib import Path

import numpy as np
from contourpy import contour_generator

from kayak_mdo.core.dual import Array
from kayak_mdo.core.errors import InputError
from kayak_mdo.formats.export_options import Exported, dxf_option, unit_option
from kayak_mdo.formats.files import excerpt, replacing
from kayak_mdo.formats.plans.paper.drawing import LABELS, Drawing, Layer, Line, Rule, Text
from kayak_mdo.formats.plans.paper.writing import write_drawing
from kayak_mdo.formats.writing.offsets import round_step
from kayak_mdo.hull.surface import Hull

OUTLINE, CHINES, DECK = Layer("OUTLINE", weight=1.2), Layer("CHINES"), Layer("DECK", "#7a4a00", 32)
STATIONS = Layer("STATIONS", "#404040", 8, 0.5)
WATERLINES, BUTTOCKS = Layer("WATERLINES", "#1f4fbf", 5, 0.5), Layer("BUTTOCKS", "#007a33", 3, 0.5)
AFLOAT = Layer("WATERLINE", "#000080", 4, 1.0, (5, 2.5))
GRID = Layer("GRID", "#c8c8c8", 9, 0.3)
_STATIONS = 10


def lines_drawing(hull: Hull, waterline: float | None, unit: str = "mm") -> Drawing:
    """The profile stands on the origin, with the stern at x = 0. The half-breadths are below it.

    The body plan is to the right, with the forward sections on its right. Stations are numbered from the bow.
    """
    length, half_beam, closed = float(hull.length), hull.beam / 2, hull.closed()
    top, text, gap = float(closed.z.max()), length / 130, length / 25
    profile, plan, body = Drawing(), Drawing(), Drawing()
    x = np.broadcast_to(hull.x[:, None], hull.y.shape)

    def along(layer: Layer, points: Array) -> None:
        """A line in space, in all three views."""
        profile.lines.append(Line(layer, points[:, [0, 2]]))
        plan.lines.append(Line(layer, points[:, :2]))
        for half, way in ((points[:, 0] >= length / 2, 1), (points[:, 0] <= length / 2, -1)):
            if half.sum() > 1:
                body.lines.append(Line(layer, points[half, 1:] * [way, 1]))

    for layer, column in [(OUTLINE, 0), (OUTLINE, -1), *((CHINES, column) for column in hull.chines())]:
        along(layer, np.column_stack([hull.x, hull.y[:, column], hull.z[:, column]]))
    for end in (0, -1):
        along(OUTLINE, np.column_stack([x[end], hull.y[end], hull.z[end]]))
    if hull.deck:
        profile.lines.append(Line(DECK, np.column_stack([hull.x, closed.z[:, -1]])))
    for rim in (hull.cockpit_rim(which=which) for which in range(len(hull.cockpits))):
        profile.lines.append(Line(DECK, rim[:, [0, 2]]))
        plan.lines.append(Line(DECK, rim[:, :2]))

    step_up, step_out = round_step(hull.depth / 5, unit), round_step(half_beam / 3, unit)
    levels = [(WATERLINES, level) for level in np.arange(step_up, hull.depth, step_up)]
    for layer, level in levels + ([(AFLOAT, waterline)] if waterline else []):
        plan.lines += [
            Line(layer, np.asarray(line)) for line in contour_generator(x, hull.y, hull.z).lines(level)
        ]
        straight = AFLOAT if layer is AFLOAT else GRID
        profile.lines.append(Line(straight, np.array([[0, level], [length, level]])))
        body.lines.append(Line(straight, np.array([[-half_beam, level], [half_beam, level]])))
    for offset in np.arange(step_out, half_beam, step_out):
        profile.lines += [
            Line(BUTTOCKS, np.asarray(line)) for line in contour_generator(x, hull.z, hull.y).lines(offset)
        ]
        plan.lines.append(Line(GRID, np.array([[0, offset], [length, offset]])))
    for number, place in enumerate(np.linspace(length, 0, _STATIONS + 1)):
        section = (closed if hull.deck else hull).section_at(place)
        for way in {1 if 2 * number <= _STATIONS else -1, -1 if 2 * number >= _STATIONS else 1}:
            body.lines.append(Line(STATIONS, section * [way, 1]))
        profile.lines.append(Line(GRID, np.array([[place, 0], [place, top]])))
        plan.lines.append(Line(GRID, np.array([[place, 0], [place, half_beam]])))
        profile.texts.append(Text(LABELS, np.array([place, -2 * text]), str(number), text, centred=True))
    body.lines.append(Line(GRID, np.array([[0, 0], [0, top]])))

    whole = Drawing("Lines").add(profile).add(plan, (0, -half_beam - gap))
    whole.add(body, (length + gap + half_beam, 0))
    whole.lines.sort(key=lambda line: line.layer is not GRID)
    rule = Rule.for_unit(unit)
    spacings = (
        f"Stations every {rule.brief(length / _STATIONS)}, waterlines every {rule.brief(step_up)} and "
        f"buttocks every {rule.brief(step_out)}, to the outside of the skin."
    )
    whole.texts.append(Text(LABELS, np.array([0, -half_beam - gap - 2.5 * text]), spacings, text))
    return whole


def export_lines(
    hull: Hull,
    path: str | Path,
    *,
    units: str | None = None,
    waterline: float | None = None,
    dxf_version: str | None = None,
    overwrite: bool = False,
) -> Exported:
    """Write the lines plan as a DXF or an SVG, whole or not at all."""
    path, unit = Path(path), unit_option(units or "mm")
    if path.suffix.lower() not in (".dxf", ".svg"):
        raise InputError(f"A lines plan goes to .dxf or .svg, not to '{excerpt(path.name)}'.")
    version, drawing = dxf_option(dxf_version, path), lines_drawing(hull, waterline, unit)
    drawing.title = f"Lines plan: {hull.name or 'hull'}"
    drawing.add_heading([], [], hull.length / 130)
    with replacing(path, overwrite) as partial:
        form = write_drawing(partial, drawing, unit, version)
    return Exported(f"Wrote {excerpt(str(path), 300)}: a full-size lines plan{form}.")
