"""Hydrostatics, stability and resistance of a hull file."""

import argparse
import time
from pathlib import Path

from kayak_mdo.cli.arguments.anchor import add_anchor, apply_anchor
from kayak_mdo.cli.arguments.common import (
    add_output,
    add_own_drag,
    add_settings,
    assignments,
    own_components,
    parse_speeds,
)
from kayak_mdo.cli.arguments.hull import add_hull_options, read_hull_from
from kayak_mdo.cli.arguments.workers import add_workers, towing_executor
from kayak_mdo.cli.output import announce, result_folder, save
from kayak_mdo.core.drag import CALIBRATED


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("hull", metavar="HULLFILE", help="offsets, points, a mesh, or a result folder")
    load = parser.add_mutually_exclusive_group()
    load.add_argument(
        "--mass",
        metavar="M",
        help='of boat, crew and gear together, as in 105 or "230 lb"; a result has its own',
    )
    load.add_argument("--draft", metavar="T", help="the level draft, which gives the mass")
    parser.add_argument(
        "--cg-height",
        metavar="H",
        help="of the whole loaded boat, above the hull's lowest point (default: from a seated paddler)",
    )
    parser.add_argument("--cg-position", metavar="X", help="forward of the stern (default: for level trim)")
    parser.add_argument("--speeds", metavar="1,2,3", help='in m/s, or with a unit, as in "3,4,5 kn"')
    add_settings(parser)
    add_own_drag(parser)
    add_anchor(parser)
    add_output(parser)
    add_workers(parser)
    add_hull_options(parser)
    parser.set_defaults(warns_last=True)


def execute(arguments: argparse.Namespace) -> int:
    from kayak_mdo.analysis.given_hull import HIGHLIGHTS, LCG, Analysis
    from kayak_mdo.analysis.own_crew import aboard, crewed_result
    from kayak_mdo.core.component import NoSolution
    from kayak_mdo.core.errors import InputError
    from kayak_mdo.hull.variables import DISPLACEMENT, DRAFT
    from kayak_mdo.stability.heel import KG
    from kayak_mdo.study.result import Result
    from kayak_mdo.study.solving import versions

    began = time.perf_counter()
    options = {"--mass": DISPLACEMENT, "--draft": DRAFT, "--cg-height": KG, "--cg-position": LCG}
    texts = arguments.mass, arguments.draft, arguments.cg_height, arguments.cg_position
    mass, draft, kg, lcg = (
        text if text is None else variable.but(name=option).parse(text)
        for (option, variable), text in zip(options.items(), texts, strict=True)
    )
    speeds = None if arguments.speeds is None else parse_speeds(arguments.speeds)
    reading = read_hull_from(arguments.hull, arguments)
    earlier = crewed_result(arguments.hull)
    if not (mass or draft or earlier):
        raise InputError("One of the arguments --mass --draft is required, unless the hull is a result's.")
    title = f"Analysis of {reading.hull.name or Path(arguments.hull).stem}"
    components, case_inputs = own_components(arguments)

    def analysed() -> Result:
        settings = assignments(arguments.set)
        total, used, judged, notes = mass, settings, {}, [reading.summary]
        if draft:
            total = Analysis(reading.hull, settings, reading.decked, components, case_inputs).mass_at(draft)
        if earlier:
            kept, total, found = aboard(earlier, reading.hull, settings, total, lcg is not None)
            if kg is None:
                used, judged = kept, found
                notes.append("The crew, its seats, the gear and the use are the result's own, unless set.")
        analysis = Analysis(reading.hull, used, reading.decked, components, case_inputs)
        analysis.judged = judged
        result = Result("analyze", "evaluated", title, notes=notes, warnings=list(reading.warnings))
        result.add(reading.attachments())
        try:
            with towing_executor(arguments) as executor:
                result.add(analysis.exhibits(total or 0.0, kg, lcg, speeds, executor))
        except NoSolution as error:
            result.status, result.message = "infeasible", error.reason
        for table in result.tables:
            if table.title == "Resistance" and not speeds:  # Whoever names speeds wants their table.
                table.brief = 0
        stated = [variable.name for variable, text in zip(options.values(), texts, strict=True) if text]
        result.inputs = [name for name in (*stated, *analysis.inputs) if name in result.values]
        result.highlights = [variable.name for variable in HIGHLIGHTS if variable.name in result.values]
        result.run = {
            "source": arguments.hull,
            "settings": settings,
            "drag": analysis.drag,
            "versions": versions(),
        }
        return result

    drag = assignments(arguments.set).get("drag", CALIBRATED)
    anchored = apply_anchor(arguments, drag, analysed, components)
    with result_folder(arguments, f"analyze-{Path(arguments.hull).stem}") as folder:
        result = analysed()
        result.add(anchored)
        result.run["seconds"] = time.perf_counter() - began
        save(result, folder, arguments)
    return announce(result, arguments)
