"""The options that `sweep` and `uncertainty` share."""

from __future__ import annotations

import argparse
from collections.abc import Iterator
from typing import TYPE_CHECKING

from kayak_mdo.cli.arguments.common import add_own_hull, add_settings
from kayak_mdo.cli.arguments.units import add_show_units
from kayak_mdo.cli.arguments.workers import add_workers
from kayak_mdo.core.errors import InputError

if TYPE_CHECKING:
    from kayak_mdo.cli.sweep_source import Source
    from kayak_mdo.core.variable import Variable
    from kayak_mdo.study.sweeps.sweep import Sweep

_MOST_SHOWN = 12


def add_source(parser: argparse.ArgumentParser, form: str, explanation: str) -> None:
    parser.add_argument(
        "case", metavar="CASE", help="a case file, the name of a case that ships, or the folder of a result"
    )
    parser.add_argument("--vary", action="extend", nargs="+", default=[], metavar=form, help=explanation)
    add_settings(parser)
    parser.add_argument("--at", metavar="RESULT", help="start from the design in this result folder")
    parser.set_defaults(form=form)


def add_sweep_output(parser: argparse.ArgumentParser, printed: str) -> None:
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="of the samples (default: 0)")
    parser.add_argument(
        "--show", action="append", default=[], metavar="NAME", help="an output to list and draw"
    )
    add_show_units(parser)
    add_workers(parser)
    parser.add_argument("--out", metavar="DIR", help="the result folder (default: a new one under results/)")
    parser.add_argument("--resume", action="store_true", help="finish the same sweep, which was stopped")
    parser.add_argument("--overwrite", action="store_true", help="replace an earlier sweep in that folder")
    parser.add_argument("--json", action="store_true", help=f"print {printed}, and nothing else")
    add_own_hull(parser)


def varied(arguments: argparse.Namespace, source: Source) -> Iterator[tuple[Variable, str]]:
    """The variable that each `--vary` names, and the text of its values."""
    from kayak_mdo.study.sweeps.sweep import sweepable

    seen, fixed = set(), {text.partition("=")[0].strip() for text in arguments.set}
    for text in arguments.vary:
        name, _, values = (part.strip() for part in text.partition("="))
        if not name or not values:
            raise InputError(
                f"--vary takes {arguments.form}, not '{text}'. Put quotes round one with spaces."
            )
        if name in source.options:
            raise InputError(
                f"{name} is an option of the case, which builds another model. Run once for each, with --set."
            )
        if name in seen or name in fixed:
            raise InputError(f"{name} is {'varied twice' if name in seen else 'both set and varied'}.")
        seen.add(name)
        yield sweepable(source.study, name), values


def shown_outputs(arguments: argparse.Namespace, sweep: Sweep) -> list[str]:
    """The outputs that `--show` names."""
    if len(arguments.show) > _MOST_SHOWN:
        raise InputError(f"--show takes at most {_MOST_SHOWN} outputs. All are in sweep.csv.")
    for name in arguments.show:
        if name not in sweep.outputs:
            kind = "an array" if sweep.study.catalogue[name].shape else "no output of this sweep"
            raise InputError(f"--show cannot draw {name}, which is {kind}.")
    return list(dict.fromkeys(arguments.show))
