"""A drawing as an SVG at full size: one unit is a millimetre, and each layer is a group."""

from pathlib import Path
from xml.etree.ElementTree import Element, ElementTree, SubElement

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.formats.plans.paper.drawing import Drawing

_BORDER = 0.03
_CAPITAL = 0.72
"""The height of a capital, to the size of its font."""


def write_svg(path: Path, drawing: Drawing) -> None:
    low, high = drawing.bounds() + np.array([[-_BORDER], [_BORDER]])
    width, height = (f"{1000 * side:.3f}" for side in high - low)

    def on_page(points: Array) -> Array:
        return 1000 * (points - [low[0], high[1]]) * [1, -1]

    root = Element("svg", width=f"{width}mm", height=f"{height}mm", viewBox=f"0 0 {width} {height}")
    root.attrib |= {
        "xmlns": "http://www.w3.org/2000/svg",
        "xmlns:inkscape": "http://www.inkscape.org/namespaces/inkscape",
        "font-family": "sans-serif",
    }
    SubElement(root, "title").text = drawing.title
    groups = {}
    for layer in drawing.layers:
        style = {"stroke": layer.colour, "stroke-width": f"{layer.weight:g}", "fill": layer.fill or "none"}
        named = {"id": layer.name, "inkscape:groupmode": "layer", "inkscape:label": layer.name}
        groups[layer] = SubElement(root, "g", named | style)
    for layer, points, closed in drawing.lines:
        steps = " L ".join(f"{x:.3f} {y:.3f}" for x, y in on_page(points))
        SubElement(groups[layer], "path", d=f"M {steps}{' Z' if closed else ''}")
    for layer, centre, radius in drawing.circles:
        x, y = on_page(centre)
        SubElement(groups[layer], "circle", cx=f"{x:.3f}", cy=f"{y:.3f}", r=f"{1000 * radius:.3f}")
    for text in drawing.texts:
        x, y = on_page(text.place)
        style = {
            "transform": f"translate({x:.3f} {y:.3f}) rotate({-90 * text.upright})",
            "font-size": f"{1000 * text.height / _CAPITAL:.2f}",
            "text-anchor": "middle" if text.centred else "start",
        }
        SubElement(groups[text.layer], "text", style, fill=text.layer.colour, stroke="none").text = text.text
    ElementTree(root).write(path, encoding="utf-8", xml_declaration=True)
