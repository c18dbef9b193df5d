"""Write a hull as a mesh, CAD surfaces, offsets, Michlet offsets, a lines plan, moulds or plywood plans."""

import argparse
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

from kayak_mdo.cli.arguments.hull import add_hull_options, read_hull_from
from kayak_mdo.core.errors import InputError

if TYPE_CHECKING:
    from kayak_mdo.formats.export_options import Exported
    from kayak_mdo.hull.surface import Hull
    from kayak_mdo.study.result import Result

_FOR_PANELS = ("sheet", "joint", "kerf", "bulkheads", "scale", "bill", "set")
_NOT_FOR_PANELS = ("stations", "mould_spacing", "half", "strip", "strongback", "lines")
_NOT_FOR_LINES = ("stations", "mould_spacing", "half", "strip", "strongback", "plank", "paper", "deck")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("source", metavar="SOURCE", help="a result's folder, or a hull file")
    parser.add_argument(
        "--to",
        required=True,
        type=Path,
        metavar="FILE",
        help=".stl or .obj: a mesh; .csv, .xlsx or .txt: offsets; .dxf, .svg or .pdf: moulds; .mlt: Michlet; "
        ".step or .iges: NURBS surfaces; .xyz: points; .json: the hull's own grid",
    )
    parser.add_argument(
        "--to-units",
        metavar="UNIT",
        help="m, cm, mm, in, ft or ft-in-8 (default: mm for offsets and moulds, else m)",
    )
    afloat = parser.add_mutually_exclusive_group()
    afloat.add_argument("--draft", metavar="LENGTH", help="the waterline's height (default: the result's)")
    afloat.add_argument(
        "--mass", metavar="MASS", help="find the waterline for this all-up mass, in fresh water"
    )
    parser.add_argument("--stations", type=int, metavar="N", help="whole stations in a table (default: 21)")
    parser.add_argument("--overwrite", action="store_true", help="replace FILE if it exists")
    parser.add_argument(
        "--force", action="store_true", help="export an infeasible or failed result all the same"
    )
    parser.add_argument("--chines", type=int, metavar="N", help="first fit the hull with N chines a side")
    plans = parser.add_argument_group("moulds and panels")
    plans.add_argument(
        "--plank", metavar="LENGTH", help="the skin's thickness, as in 6mm or 1/4in (default for panels: 4mm)"
    )
    plans.add_argument(
        "--paper", metavar="SIZE", help="a4, a3, letter, tabloid or roll (default: a4, or letter)"
    )
    plans.add_argument(
        "--deck", choices=("yes", "no"), help="(default: yes for a kayak, no for an open boat)"
    )
    plans.add_argument(
        "--dxf-version", metavar="VERSION", help="R12 for older routers, up to R2018 (default: R2010)"
    )
    plans.add_argument("--lines", action="store_true", help="draw a lines plan instead, as .dxf or .svg")
    moulds = parser.add_argument_group("moulds")
    moulds.add_argument(
        "--strongback",
        metavar="SIZE",
        help="its cut-out, as in 50x100; or none (default under a deck: 38x89)",
    )
    moulds.add_argument("--mould-spacing", metavar="LENGTH", help="(default: 300 mm, or 12 in)")
    moulds.add_argument("--half", action="store_true", help="draw one side of each mould")
    moulds.add_argument("--strip", metavar="LENGTH", help="the width that a strip covers (default: 19mm)")
    panels = parser.add_argument_group("plywood panels")
    panels.add_argument(
        "--panels",
        action="store_true",
        help="unfold a chine hull. .dxf or .svg: for a router; .pdf: a builder's book; .csv or .xlsx: points",
    )
    panels.add_argument("--sheet", metavar="SIZE", help="as in 2500x1220 or 8x4ft (default: 2440x1220)")
    panels.add_argument("--joint", metavar="KIND", help="scarf, butt or puzzle (default: scarf)")
    panels.add_argument("--kerf", metavar="LENGTH", help="the width of the cut (default: 6mm)")
    panels.add_argument(
        "--bulkheads", metavar="LENGTHS", help="distances from the bow, as in 1.2m,3m; or none"
    )
    panels.add_argument("--scale", metavar="1:N", help="make the PDF a card model, as in 1:10")
    panels.add_argument("--bill", action="store_true", help="make the table the bill of materials")
    panels.add_argument(
        "--set",
        action="append",
        metavar="NAME=VALUE",
        help="a plywood:…, price:…, paddler:… or seat:… setting, as in price:sheet=70",
    )
    add_hull_options(parser)


def execute(arguments: argparse.Namespace) -> int:
    from kayak_mdo.formats.exports import export_hull, export_kind
    from kayak_mdo.formats.plans.cautions import load_cautions, result_at, result_cautions
    from kayak_mdo.formats.reading.parse.formats import is_saved

    source, target = Path(arguments.source), arguments.to
    kind = "panels" if arguments.panels else export_kind(target)
    for name in _NOT_FOR_PANELS if arguments.panels else _FOR_PANELS:
        if getattr(arguments, name) not in (None, False):
            raise InputError(
                f"--{name.replace('_', '-')} {'does not go with' if arguments.panels else 'needs'} --panels."
            )
    for name in _NOT_FOR_LINES if arguments.lines else ():
        if getattr(arguments, name) not in (None, False):
            raise InputError(f"--{name.replace('_', '-')} does not go with --lines.")
    if target.exists() and source.exists() and (target.samefile(source) or target.resolve() in _kept(source)):
        raise InputError(f"{target} is the source itself. Choose another name.")
    if is_saved(source) and not arguments.to_units:
        # A saved hull is always in metres, so --units can only be meant for the new file.
        arguments.to_units, arguments.hull_units = arguments.hull_units, None
    reading = read_hull_from(arguments.source, arguments)
    if reading.fault and not arguments.force:
        raise InputError(
            "Nothing was written: this design is no answer. Pass --force to export it all the same."
        )
    hull = reading.hull if arguments.chines is None else _with_chines(reading.hull, arguments.chines)
    waterline = _waterline(hull, arguments) or reading.waterline
    result = result_at(source)
    cautions = result_cautions(result) if result else []
    # A result has judged its own stability, for its own load.
    cautions += load_cautions(hull, waterline, stability=not result or waterline != reading.waterline)
    if arguments.panels:
        exported = _export_panels(hull, result, cautions, arguments)
    elif arguments.lines:
        from kayak_mdo.formats.plans.lines_plan import export_lines

        options = {"units": arguments.to_units, "dxf_version": arguments.dxf_version}
        exported = export_lines(hull, target, waterline=waterline, overwrite=arguments.overwrite, **options)
    else:
        exported = export_hull(
            reading.decked if kind == "mesh" and reading.decked and not hull.deck else hull,
            target,
            units=arguments.to_units,
            waterline=waterline,
            stations=arguments.stations,
            plank=arguments.plank,
            mould_spacing=arguments.mould_spacing,
            paper=arguments.paper,
            half=arguments.half,
            strip=arguments.strip,
            deck=arguments.deck and arguments.deck == "yes",
            strongback=arguments.strongback,
            dxf_version=arguments.dxf_version,
            cautions=cautions,
            overwrite=arguments.overwrite,
        )
    left_out = (
        ["The deck is not in this file, which stops at the sheer."]
        if reading.decked and (kind == "points" or (kind == "moulds" and not hull.deck))
        else []
    )
    said = {warning.lower() for warning in reading.warnings}
    _print_tables(exported)
    for warning in exported.warnings + left_out:
        if not any(earlier.endswith(warning.lower()) for earlier in said):
            print(f"Warning: {warning}", file=sys.stderr)
    print(exported.summary)
    return 0


def _export_panels(
    hull: "Hull", result: "Result | None", cautions: list[str], arguments: argparse.Namespace
) -> "Exported":
    from kayak_mdo.cli.arguments.common import assignments
    from kayak_mdo.formats.export_options import length_option
    from kayak_mdo.formats.plans.panel_export import export_panels
    from kayak_mdo.plywood.variables import JOINT, KERF

    settings: dict[str, Any] = {**assignments(arguments.set or [])}
    if arguments.joint:
        settings[JOINT.name] = arguments.joint
    if arguments.kerf:
        settings[KERF.name] = length_option(arguments.kerf, "--kerf", *KERF.valid)
    bulkheads = arguments.bulkheads
    if bulkheads is not None:
        bulkheads = [] if bulkheads.strip().lower() == "none" else bulkheads.split(",")
    return export_panels(
        hull,
        arguments.to,
        plank=arguments.plank,
        sheet=arguments.sheet,
        settings=settings,
        deck=arguments.deck and arguments.deck == "yes",
        bulkheads=bulkheads,
        units=arguments.to_units,
        paper=arguments.paper,
        scale=arguments.scale,
        bill=arguments.bill,
        result=result,
        dxf_version=arguments.dxf_version,
        cautions=cautions,
        overwrite=arguments.overwrite,
    )


def _with_chines(hull: "Hull", chines: int) -> "Hull":
    from kayak_mdo.plywood.fitting import fit_chines

    fit = fit_chines(hull, chines)
    print(
        f"Fitted {chines} chine{'s' if chines > 1 else ''} a side, with the sheer and the volume kept. The "
        "new lines "
        f"lie within {1000 * fit.distance:.0f} mm of the old, and the stems may change more. Export them to "
        ".json, and analyze that before you build."
    )
    return fit.hull


def _print_tables(exported: "Exported") -> None:
    if exported.tables:
        from rich.console import Console

        from kayak_mdo.formats.plans.panel_book import cells, header
        from kayak_mdo.report.text.grids import Grid
        from kayak_mdo.report.text.terminal import print_grid

        console = Console()
        for table in exported.tables:
            numeric = [not isinstance(cell, str) for cell in table.rows[0]]
            print_grid(Grid(table.title, header(table), cells(table), numeric, table.note), console)
        console.print()


def _waterline(hull: "Hull", arguments: argparse.Namespace) -> float | None:
    from kayak_mdo.formats.export_options import length_option

    if arguments.mass:
        return _floating(hull, arguments.mass)
    return length_option(arguments.draft, "--draft", 1e-4, float(hull.z.max())) if arguments.draft else None


def _kept(source: Path) -> list[Path]:
    return [file.resolve() for file in source.glob("*.json")] if source.is_dir() else []


def _floating(hull: "Hull", text: str) -> float:
    from kayak_mdo.core.fluids import DENSITY
    from kayak_mdo.core.units import parse_quantity, show
    from kayak_mdo.formats.volumes import displaced
    from kayak_mdo.hull.hydrostatics import float_level

    mass, most = parse_quantity(text, "kg", "--mass"), displaced(hull, hull.depth) * DENSITY.default
    if not 0 < mass <= most:
        raise InputError(f"--mass must be above zero, and this hull sinks past {show(most, 'kg')}.")
    return float(float_level(hull, mass / DENSITY.default))
