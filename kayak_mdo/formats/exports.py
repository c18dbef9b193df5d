"""Write a hull in the format that a file's ending names. docs/reference/exports.md describes each."""

import json
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from kayak_mdo.core.errors import InputError
from kayak_mdo.core.units import show
from kayak_mdo.formats.export_options import Exported, dxf_option, length_option, unit_option
from kayak_mdo.formats.files import excerpt, replacing
from kayak_mdo.formats.hulls import read_hull
from kayak_mdo.formats.plans.mould_export import mould_set, write_moulds
from kayak_mdo.formats.tabular.lengths import EIGHTHS, METRES, NAMES
from kayak_mdo.formats.tabular.tables import write_table
from kayak_mdo.formats.volumes import displaced
from kayak_mdo.formats.writing import michlet, offsets, solid
from kayak_mdo.formats.writing.cad import write_surfaces
from kayak_mdo.hull.surface import Hull

KINDS = {
    **dict.fromkeys((".stl", ".obj"), "mesh"),
    **dict.fromkeys((".csv", ".xlsx", ".txt", ".tsv"), "table"),
    **dict.fromkeys((".dxf", ".svg", ".pdf"), "moulds"),
    **dict.fromkeys((".step", ".stp", ".iges", ".igs"), "surfaces"),
    ".xyz": "points",
    ".mlt": "michlet",
    ".json": "hull",
}


def export_kind(path: Path) -> str:
    if path.suffix.lower() not in KINDS:
        raise InputError(f"Cannot tell a format from '{excerpt(path.name)}'. End it in {', '.join(KINDS)}.")
    # This is the name under which Michlet looks for a bare grid of offsets.
    return (
        "michlet"
        if path.name.lower().startswith("useroff") and path.suffix.lower() == ".csv"
        else KINDS[path.suffix.lower()]
    )


def export_hull(
    hull: Hull,
    path: str | Path,
    *,
    units: str | None = None,
    waterline: str | float | None = None,
    stations: int | None = None,
    plank: str | float | None = None,
    mould_spacing: str | float | None = None,
    paper: str | None = None,
    half: bool = False,
    strip: str | float | None = None,
    deck: bool | None = None,
    strongback: str | None = None,
    dxf_version: str | None = None,
    cautions: Sequence[str] = (),
    overwrite: bool = False,
) -> Exported:
    """Write the hull, whole or not at all. A length is in metres, or is text with its unit.

    `stations` is for offsets; `plank`, `mould_spacing`, `paper`, `half`, `strip`, `deck`, `strongback` and
    `dxf_version` are for moulds.
    `cautions` are warnings about the boat: they head a plan, and join the warnings that are returned.
    """
    path = Path(path)
    kind = export_kind(path)
    unit = unit_option(units or ("mm" if kind in ("table", "moulds", "surfaces") else "m"))
    height = None if waterline is None else length_option(waterline, "--draft", 1e-4, float(hull.z.max()))
    applies = {
        "--stations": (stations, kind == "table"),
        "--plank": (plank, kind == "moulds"),
        "--mould-spacing": (mould_spacing, kind == "moulds"),
        "--strip": (strip, kind == "moulds"),
        "--deck": (deck, kind == "moulds"),
        "--strongback": (strongback, kind == "moulds"),
        "--half": (half or None, kind == "moulds"),
        "--paper": (paper, path.suffix.lower() == ".pdf"),
        "--to-units": (None if unit == "m" else unit, kind not in ("michlet", "hull")),
    }
    if idle := [option for option, (value, used) in applies.items() if value is not None and not used]:
        raise InputError(f"{idle[0]} does not apply to {excerpt(path.name)}.")
    version = dxf_option(dxf_version, path)
    with replacing(path, overwrite) as partial:
        if kind == "mesh":
            what, warnings = _mesh(hull, partial, "in" if unit == EIGHTHS else unit)
        elif kind == "surfaces":
            what, warnings = write_surfaces(hull, partial, "in" if unit == EIGHTHS else unit)
        elif kind == "table":
            what, warnings = _table(
                hull, partial, unit, height, offsets.STATIONS if stations is None else stations
            )
        elif kind == "moulds":
            moulds, warnings = mould_set(
                hull, unit, height, plank, mould_spacing, strip, half, deck, strongback
            )
            what = write_moulds(moulds, partial, unit, paper, cautions, version)
        elif kind == "michlet":
            what, warnings = _michlet(hull, partial, height)
        elif kind == "points":
            write_table(partial, offsets.points_table(hull, unit))
            what, warnings = f"{hull.y.size:,} points of one side", []
        else:
            partial.write_text(json.dumps(hull.to_dict(height)) + "\n", encoding="utf-8")
            what, warnings = "the hull's own grid, in metres", []
    return Exported(f"Wrote {excerpt(str(path), 300)}: {what}.", [*cautions, *warnings])


def _mesh(hull: Hull, path: Path, unit: str) -> tuple[str, list[str]]:
    vertices, triangles = solid.closed_mesh(hull)
    solid.write_mesh(path, vertices / METRES[unit], triangles, unit)
    volume = np.linalg.det(vertices[triangles]).sum() / 6
    what = f"{len(triangles):,} triangles in {NAMES[unit]}, enclosing {show(1000 * volume)} litres"
    if solid.is_watertight(triangles):
        return f"a watertight mesh of {what}", []
    return what, ["The hull touches itself, so more than two triangles meet at some edges of the mesh."]


def _table(
    hull: Hull, path: Path, unit: str, waterline: float | None, stations: int
) -> tuple[str, list[str]]:
    if not 5 <= stations <= 201:
        raise InputError(f"--stations must be from 5 to 201, not {stations}.")
    write_table(path, offsets.offsets_table(hull, unit, waterline, stations))
    what, warnings = f"a table of offsets in {NAMES[unit]}", []
    # A table holds less than the hull does, so say how much was lost.
    height = waterline or hull.depth
    try:
        change = displaced(read_hull(path, misfit="warn").hull, height) / displaced(hull, height) - 1
    except InputError:
        change = np.inf
    if abs(change) > 0.005:
        by = f": the volume changes by {change:+.1%}" if np.isfinite(change) else ""
        warnings.append(f"The table describes this hull poorly{by}. Try more --stations, or export a mesh.")
    else:
        level = "waterline" if waterline else "sheer"
        what += f"; read back, the volume to the {level} differs by {abs(change):.2%}"
    if unit == EIGHTHS and path.suffix.lower() != ".xlsx":
        warnings.append(
            "A spreadsheet will take 1-04-3 for a date. To open the table in one, export to .xlsx."
        )
    return what, warnings


def _michlet(hull: Hull, path: Path, waterline: float | None) -> tuple[str, list[str]]:
    if waterline is None:
        raise InputError("Michlet takes only the part of a hull under water. Pass --draft or --mass.")
    grid, length = michlet.michlet_grid(hull, waterline)
    whole = path.suffix.lower() == ".mlt"
    path.write_text(
        michlet.michlet_input(hull, waterline) if whole else michlet.grid_text(grid) + "\n", "ascii"
    )
    sizes = f"length {length:.4f} m, draft {waterline:.4f} m, volume {displaced(hull, waterline):.5f} m³"
    blunt = hull.y[-1, hull.z[-1] < waterline].max(initial=0) > 0.02 * hull.beam
    warnings = (
        ["Michlet takes no breadth at the bow, so the blunt bow was brought to a point."] if blunt else []
    )
    return f"Michlet offsets at {len(grid)} stations and {grid.shape[1]} waterlines; {sizes}", warnings
