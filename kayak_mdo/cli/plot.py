"""Draw the objective, variables and constraint violation in recorder files, or any recorded variable."""

import argparse
import sys
from itertools import count
from pathlib import Path

from kayak_mdo.cli.arguments.units import add_show_units, measures_of
from kayak_mdo.core.errors import InputError

_ENDINGS = (".png", ".pdf", ".svg")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "recorders", nargs="+", metavar="RECORDER", help="a recorder file or a result's folder"
    )
    parser.add_argument(
        "--show",
        action="append",
        default=[],
        metavar="NAME",
        help="draw this recorded variable instead; repeat it for more",
    )
    parser.add_argument(
        "--out", type=Path, metavar="FILE", help="a .png, .pdf or .svg (default: history.png)"
    )
    parser.add_argument("--overwrite", action="store_true", help="replace FILE if it exists")
    add_show_units(parser)


def execute(arguments: argparse.Namespace) -> int:
    from kayak_mdo.report.images.converting import converted_chart
    from kayak_mdo.report.images.figures import save_charts
    from kayak_mdo.report.progress import history_charts, shown_charts
    from kayak_mdo.report.text.measures import printable
    from kayak_mdo.study.history import read_history

    out = _target(arguments.out, arguments.overwrite)
    histories = [read_history(path, arguments.show) for path in arguments.recorders]
    for history in histories:
        for warning in history.warnings:
            print(printable(f"Warning: {warning}"), file=sys.stderr)
        failed = f", {history.failed.sum()} failed" if history.failed.any() else ""
        print(
            printable(f"{history.path}: {len(history)} evaluation{'s' if len(history) > 1 else ''}{failed}")
        )
    charts = shown_charts(histories) if arguments.show else history_charts(histories)
    if not charts:
        raise InputError("There is nothing to draw: no objective, variable or output was recorded.")
    try:
        out.parent.mkdir(parents=True, exist_ok=True)
        save_charts([converted_chart(chart, measures_of(arguments)) for chart in charts], out)
    except OSError as error:
        raise InputError(f"Cannot write {out}: {error.strerror}.") from None
    print(printable(f"Wrote {out}"))
    return 0


def _target(out: Path | None, overwrite: bool) -> Path:
    if out is None:
        names = (Path("history.png" if number == 1 else f"history_{number}.png") for number in count(1))
        return next(name for name in names if overwrite or not name.exists())
    if out.suffix.lower() not in _ENDINGS:
        raise InputError(f"--out must end in .png, .pdf or .svg, but is '{out}'.")
    if out.exists() and not overwrite:
        raise InputError(f"{out} exists. Choose another name, or add --overwrite.")
    return out
