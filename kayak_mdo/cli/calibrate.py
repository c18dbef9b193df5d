"""Adjust one input until an output matches a measurement."""

import argparse
import sys

from kayak_mdo.cli.arguments.common import (
    add_case,
    add_output,
    add_own_hull,
    assignments,
    case_name,
    named_design,
    origin,
    read_case,
)
from kayak_mdo.cli.arguments.units import measures_of
from kayak_mdo.cli.output import announce, progress_line, result_folder, save


def configure(parser: argparse.ArgumentParser) -> None:
    add_case(parser)
    parser.add_argument("--adjust", required=True, metavar="NAME", help="the input to adjust")
    parser.add_argument(
        "--to", required=True, metavar="NAME=VALUE", help='the measurement, as in "race:time=68.8 s"'
    )
    parser.add_argument(
        "--no-optimize", action="store_true", help="keep the design as given, in a case that optimises"
    )
    add_output(parser)
    add_own_hull(parser)


def execute(arguments: argparse.Namespace) -> int:
    from kayak_mdo.report.text.findings import is_race_time, on_the_clock
    from kayak_mdo.study.methods.calibration import calibrate
    from kayak_mdo.study.result import RECORDER_FILE

    name, design = case_name(arguments), named_design(arguments)
    ((output, measured),) = assignments([arguments.to], "--to").items()
    stream = sys.stderr if arguments.json else sys.stdout

    def restated(line: str) -> str:
        return measures_of(arguments).text(on_the_clock(line) if is_race_time(output) else line)

    with (
        result_folder(arguments, f"{name}-calibration") as folder,
        progress_line(name) as progress,
    ):
        result = calibrate(
            read_case(arguments),
            arguments.adjust,
            output,
            measured,
            optimize=not arguments.no_optimize and (design is None or design.optimize),
            recorder=folder / RECORDER_FILE,
            progress=progress,
            announce=lambda line: print(restated(line), file=stream, flush=True),
        )
        result.run |= origin(arguments)
        save(result, folder, arguments)
    return announce(result, arguments)
