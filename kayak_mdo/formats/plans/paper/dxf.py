"""A drawing as a DXF at full size."""

from pathlib import Path

import ezdxf
from ezdxf import zoom
from ezdxf.enums import TextEntityAlignment

from kayak_mdo.formats.plans.paper.drawing import LABELS, Drawing, Rule, Text
from kayak_mdo.formats.tabular.lengths import EIGHTHS, METRES, NAMES

_UNIT_CODES = {"in": 1, EIGHTHS: 1, "ft": 2, "mm": 4, "cm": 5, "m": 6, "dm": 14}


def write_dxf(path: Path, drawing: Drawing, unit: str, version: str) -> str:
    """Returns its version and its unit in words.

    They are written on the drawing too: R12 has no field for a unit.
    """
    is_old, form = version == "R12", f"DXF {version} in {NAMES['in' if unit == EIGHTHS else unit]}"
    document = ezdxf.new(version, units=0 if is_old else _UNIT_CODES[unit])
    if not is_old:
        document.header["$MEASUREMENT"] = int(not Rule.for_unit(unit).imperial)
    height, drawing = max(text.height for text in drawing.texts), Drawing().add(drawing)
    drawing.texts.append(Text(LABELS, drawing.bounds()[0] - [0, 3 * height], form, height))
    space, scaled = document.modelspace(), Drawing().add(drawing, scale=1 / METRES[unit])
    for layer in drawing.layers:
        document.layers.add(layer.name, color=layer.dxf_colour)
    for layer, points, closed in scaled.lines:
        if len(points) == 2:
            space.add_line(points[0], points[1], dxfattribs={"layer": layer.name})
        else:
            add = space.add_polyline2d if is_old else space.add_lwpolyline
            add(points.tolist(), close=closed, dxfattribs={"layer": layer.name})
    for layer, centre, radius in scaled.circles:
        space.add_circle(centre, radius, dxfattribs={"layer": layer.name})
    for text in scaled.texts:
        # CAD programs take %%, a caret and a backslash for the start of a code.
        plain = text.text.replace("%%", "%").replace("\\", "/").replace("^", " ")
        style = {"layer": text.layer.name, "rotation": 90 * text.upright}
        align = TextEntityAlignment.CENTER if text.centred else TextEntityAlignment.LEFT
        space.add_text(plain, height=text.height, dxfattribs=style).set_placement(
            tuple(text.place), align=align
        )
    low, high = scaled.bounds()
    zoom.center(space, (low + high) / 2, 1.1 * (high - low))
    document.saveas(path)
    return form
