"""Optimise or evaluate a case."""

from __future__ import annotations

import argparse
import atexit
import gc
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import TYPE_CHECKING

from kayak_mdo.cli.arguments.anchor import add_anchor, apply_anchor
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
from kayak_mdo.cli.arguments.idle import say_unused
from kayak_mdo.cli.arguments.workers import add_workers, open_executor
from kayak_mdo.cli.output import announce, progress_line, result_folder, save

if TYPE_CHECKING:
    from kayak_mdo.study.case import Case


def configure(parser: argparse.ArgumentParser) -> None:
    add_case(parser)
    add_anchor(parser)
    add_output(parser)
    parser.add_argument("--n2", action="store_true", help="also write OpenMDAO's N2 diagram of the model")
    method = parser.add_argument_group("optimising")
    method.add_argument("--no-optimize", action="store_true", help="evaluate the design as given")
    method.add_argument(
        "--driver",
        metavar="NAME",
        help="slsqp, ipopt, genetic, pyoptsparse-slsqp or pyoptsparse-ipopt (default: the case's own)",
    )
    method.add_argument("--starts", type=int, default=1, metavar="N", help="optimise from N starts")
    method.add_argument(
        "--seed", type=int, default=0, metavar="N", help="the seed of those starts (default: 0)"
    )
    method.add_argument(
        "--sensitivity",
        action="extend",
        nargs="+",
        default=[],
        metavar="NAME",
        help="inputs by which to differentiate the optimum",
    )
    method.add_argument("--monotonicity", action="store_true", help="add the monotonicity table")
    add_workers(parser)
    add_own_hull(parser)
    parser.set_defaults(warns_last=True)


@contextmanager
def _collecting_seldom() -> Iterator[None]:
    """Python's garbage collector would take a sixth of a run, to search models and figures that stay."""
    usual = gc.get_threshold()
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)  # Nor need it search them as the process ends.
    try:
        yield
    finally:
        gc.set_threshold(*usual)


@_collecting_seldom()
def execute(arguments: argparse.Namespace) -> int:
    from kayak_mdo.analysis.confirming import can_confirm, confirm
    from kayak_mdo.core.errors import InputError
    from kayak_mdo.study.result import RECORDER_FILE
    from kayak_mdo.study.solving import solve

    name, design = case_name(arguments), named_design(arguments)
    with result_folder(arguments, name) as folder, progress_line(name) as progress:
        case = read_case(arguments)
        as_given = partial(solve, case.but(exhibits=[]), optimize=False)
        if anchored := apply_anchor(arguments, case.drag, as_given, getattr(case.model, "components", ())):
            case = read_case(arguments)
        optimize = not arguments.no_optimize and (design is None or design.optimize)
        if (arguments.sensitivity or arguments.monotonicity) and not (optimize and case.objective):
            raise InputError("--sensitivity and --monotonicity need an optimisation, and this run has none.")
        case = case.but(
            sensitivities=list(dict.fromkeys([*case.sensitivities, *arguments.sensitivity])),
            monotonicity=case.monotonicity or arguments.monotonicity,
        )
        _say_what_is_idle(arguments, case, bool(optimize and case.objective and case.vary))
        with open_executor(arguments) as executor:
            result = solve(
                case,
                optimize=optimize,
                driver=arguments.driver,
                starts=arguments.starts,
                seed=arguments.seed,
                recorder=folder / RECORDER_FILE,
                progress=progress,
                executor=executor,
            )
        result.add(anchored)
        if result.status == "optimal" and can_confirm(result):
            progress("checking the drag by the panel method")
            result.add(confirm(result).exhibits())
        settings = assignments(arguments.set)
        if result.start_values and (starts := [key for key in settings if key in result.design_variables]):
            result.notes.append(
                f"--set gave only the start of {', '.join(starts)}, which the case varies. To hold a value, "
                f"set both {starts[0]}.min and {starts[0]}.max."
            )
        result.run |= origin(arguments) | ({"shown": list(case.show)} if case.show else {})
        save(result, folder, arguments)
    return announce(result, arguments)


def _say_what_is_idle(arguments: argparse.Namespace, case: Case, optimises: bool) -> None:
    if arguments.driver and not optimises:
        say_unused("--driver", "this run has no optimisation")
    if arguments.no_optimize and not (case.objective and case.vary):
        say_unused("--no-optimize", "this case has no optimisation")
    if arguments.seed and arguments.starts == 1:
        say_unused("--seed", "it needs --starts N")
    if arguments.starts == 1 and not (optimises and case.tradeoffs):
        for option in ("workers", "scheduler"):
            if getattr(arguments, option) is not None:
                say_unused(f"--{option}", "only several starts, fronts and sweeps are shared out")
