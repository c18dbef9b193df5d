"""Evaluate or optimise many designs: a grid, a Latin hypercube or a table."""

from __future__ import annotations

import argparse
import math
import sys
from contextlib import redirect_stdout
from typing import TYPE_CHECKING

from kayak_mdo.cli.arguments.idle import say_unused
from kayak_mdo.cli.arguments.sweep import add_source, add_sweep_output, shown_outputs, varied
from kayak_mdo.cli.arguments.units import measures_of
from kayak_mdo.core.errors import InputError

if TYPE_CHECKING:
    from kayak_mdo.cli.sweep_source import Source
    from kayak_mdo.study.sweeps.designs import Designs

_SHOWN = 4


def configure(parser: argparse.ArgumentParser) -> None:
    add_source(
        parser,
        "NAME=LOW:HIGH:COUNT",
        'an input\'s values, as in "hull:length=12 ft:16 ft:5"; or a list A,B,C; or LOW:HIGH with --samples',
    )
    parser.add_argument(
        "--samples",
        type=int,
        metavar="N",
        help="a Latin hypercube of the ranges; with no range, of the case's design variables",
    )
    parser.add_argument("--designs", metavar="FILE", help="a CSV or xlsx table, with a column for each input")
    parser.add_argument("--optimize", action="store_true", help="optimise the other variables of each design")
    parser.add_argument("--driver", metavar="NAME", help="the optimiser (default: the case's)")
    add_sweep_output(parser, "sweep.json")


def execute(arguments: argparse.Namespace) -> int:
    from kayak_mdo.cli.sweep_folder import RECORD, run_sweep
    from kayak_mdo.cli.sweep_source import load_source
    from kayak_mdo.report.images.sweep_figure import save_sweep
    from kayak_mdo.report.text import sweep_summary as summary
    from kayak_mdo.study.sweeps.sweep import Sweep
    from kayak_mdo.study.sweeps.tally import telling_outputs

    if not (arguments.vary or arguments.designs or arguments.samples is not None):
        raise InputError("Say which designs: --vary NAME=LOW:HIGH:COUNT, --samples N or --designs FILE.")
    if arguments.seed and arguments.samples is None:
        say_unused("--seed", "it needs --samples N")
    if arguments.driver and not arguments.optimize:
        raise InputError("--driver needs --optimize.")
    with redirect_stdout(sys.stderr):
        source = load_source(arguments)
        designs, labels = _designs(arguments, source)
        driver = (arguments.driver or source.study.case.driver) if arguments.optimize else None
        sweep = Sweep(source.study, designs, driver, arguments.show)
        asked = shown_outputs(arguments, sweep)
        table, tally = run_sweep(arguments, source, sweep, labels)
    shown = asked or telling_outputs(sweep, tally)[:_SHOWN] or list(sweep.outputs)[:1]
    files, measures = "sweep.csv, sweep.json", measures_of(arguments)
    if tally.solved and shown:
        drawn = summary.drawn_designs(designs, tally.leaders[0].index if tally.leaders else None)
        view = summary.sweep_view(sweep, tally, table.rows(drawn), shown, table.label)
        save_sweep(view.shown_in(measures), table.path.with_suffix(".png"))
        files += ", sweep.png"
    if arguments.json:
        print(table.path.with_name(RECORD).read_text(encoding="utf-8"), end="")
    else:
        if len(designs) <= summary.MOST_LISTED:
            tables = [summary.designs_table(sweep, "Designs", table.rows(), shown, table.label)]
        else:
            title = "The best designs" + (" that meet every limit" if sweep.study.limits else "")
            tables = [summary.designs_table(sweep, title, tally.leaders, shown, table.label)]
        tables.append(summary.broken_table(tally))
        tables += summary.trouble_tables(tally)
        summary.print_tables(sweep, summary.headline(sweep, tally), tables, measures)
        print(f"\nWritten to {table.path.parent}: {files}.")
    return 0 if tally.solved else 1


def _designs(arguments: argparse.Namespace, source: Source) -> tuple[Designs, list[str]]:
    """The table's rows, then the grid's levels, then the samples, each with each; and the rows' names."""
    from kayak_mdo.formats.tabular.design_table import read_designs
    from kayak_mdo.study.sweeps.designs import Designs, check_count, grid_levels, latin_hypercube, uniform
    from kayak_mdo.study.sweeps.distributions import is_distribution, parse_distribution
    from kayak_mdo.study.sweeps.sweep import sweepable, sweepable_names

    study, blocks, labels, sampled = source.study, [], [], {}
    if arguments.designs:
        inputs = {name: sweepable(study, name) for name in sweepable_names(study)}
        table = read_designs(arguments.designs, inputs, study.catalogue.outputs)
        for note in table.notes:
            print(note, file=sys.stderr)
        blocks, labels = [table.values], table.labels
    for variable, text in varied(arguments, source):
        if not is_distribution(text):
            blocks.append({variable.name: grid_levels(variable, text)})
        elif arguments.samples is None:
            raise InputError(f"{variable.name}={text} needs a count, as in LOW:HIGH:COUNT, or --samples N.")
        else:
            sampled[variable.name] = parse_distribution(variable, text).quantiles
    if arguments.samples is not None and not sampled:
        taken = {name for block in blocks for name in block}
        for name, ends in study.bounds.items():
            if name not in taken and not study.catalogue[name].shape and all(map(math.isfinite, ends)):
                sampled[name] = uniform(study.catalogue[name], [repr(end) for end in ends])
        if not sampled:
            raise InputError("--samples has nothing to sample. Give a range, as in --vary NAME=LOW:HIGH.")
    if sampled:
        check_count(len(Designs(blocks)) * arguments.samples)
        blocks.append(latin_hypercube(sampled, arguments.samples, arguments.seed))
    return Designs(blocks), labels
