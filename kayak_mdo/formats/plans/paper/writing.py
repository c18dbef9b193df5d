"""A drawing as the file that a path's ending asks for."""

from pathlib import Path

from kayak_mdo.formats.plans.paper.drawing import Drawing
from kayak_mdo.formats.plans.paper.svg import write_svg


def write_drawing(path: Path, drawing: Drawing, unit: str, dxf_version: str) -> str:
    """An SVG or a DXF. Returns a clause that says which DXF, to end a sentence about the file."""
    if path.suffix.lower() == ".svg":
        write_svg(path, drawing)
        return ""
    from kayak_mdo.formats.plans.paper.dxf import write_dxf  # It is slow to import.

    return f", as {write_dxf(path, drawing, unit, dxf_version)}"
