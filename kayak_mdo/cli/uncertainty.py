"""Find how a design fares when some of its inputs are uncertain."""

from __future__ import annotations

import argparse
import sys
from contextlib import redirect_stdout
from typing import TYPE_CHECKING

from kayak_mdo.cli.arguments.sweep import add_source, add_sweep_output, shown_outputs, varied
from kayak_mdo.cli.arguments.units import measures_of
from kayak_mdo.core.errors import InputError

if TYPE_CHECKING:
    from kayak_mdo.cli.sweep_source import Source
    from kayak_mdo.study.sweeps.designs import Quantiles
    from kayak_mdo.study.sweeps.sweep import Sweep

FEWEST_SAMPLES = 20
_LISTED, _DRAWN = 8, 4


def configure(parser: argparse.ArgumentParser) -> None:
    add_source(
        parser,
        "NAME=LOW:HIGH",
        "an uncertain input: a range, normal(MEAN,DEVIATION), lognormal(MEAN,DEVIATION) or "
        "triangular(LOW,LIKELIEST,HIGH)",
    )
    parser.add_argument("--samples", type=int, default=500, metavar="N", help="how many (default: 500)")
    add_sweep_output(parser, "uncertainty.json")


def execute(arguments: argparse.Namespace) -> int:
    from kayak_mdo.cli.sweep_folder import run_sweep, write_json
    from kayak_mdo.cli.sweep_source import load_source
    from kayak_mdo.report.images.uncertainty_figure import (
        save_uncertainty,
        shown_in,
        uncertainty_tables,
        verdict,
    )
    from kayak_mdo.report.text.sweep_summary import print_tables, trouble_tables
    from kayak_mdo.study.sweeps.designs import Designs, latin_hypercube
    from kayak_mdo.study.sweeps.sweep import Sweep
    from kayak_mdo.study.sweeps.tally import telling_outputs
    from kayak_mdo.study.sweeps.uncertainty import assess

    if not arguments.vary:
        raise InputError('Say which inputs are uncertain, as in --vary "paddler:mass=60 kg:110 kg".')
    if arguments.samples < FEWEST_SAMPLES:
        raise InputError(f"Percentiles need at least {FEWEST_SAMPLES} samples, not {arguments.samples}.")
    with redirect_stdout(sys.stderr):
        source = load_source(arguments)
        inputs, texts, notes = _inputs(arguments, source)
        designs = Designs([latin_hypercube(inputs, arguments.samples, arguments.seed)])
        sweep = Sweep(source.study, designs, wanted=arguments.show)
        asked, nominal = shown_outputs(arguments, sweep), _nominal(source, sweep)
        table, tally = run_sweep(arguments, source, sweep)
    telling, measures = telling_outputs(sweep, tally), measures_of(arguments)
    findings, samples = assess(sweep, tally, table.rows(), telling, nominal)
    if tally.warned:
        notes.append(f"{tally.warned:,} of the samples have a warning.")
    notes += [f"{name} does not change with these inputs." for name in asked if name not in telling]
    about = {"case": sweep.case.name, "title": sweep.title, "inputs": texts, "seed": arguments.seed}
    findings = about | findings | {"notes": notes}
    text, files = (
        write_json(table.path.with_name("uncertainty.json"), findings),
        "sweep.csv, uncertainty.json",
    )
    shown = [name for name in asked if name in telling] or telling[:_LISTED]
    if shown:
        drawn = {name: samples[name] for name in (shown if asked else shown[:_DRAWN])}
        save_uncertainty(*shown_in(findings, drawn, measures), table.path.with_name("uncertainty.png"))
        files += ", uncertainty.png"
    if arguments.json:
        print(text)
    else:
        print_tables(
            sweep,
            " ".join([verdict(findings), *notes]),
            [*uncertainty_tables(findings, shown), *trouble_tables(tally)],
            measures,
        )
        print(f"\nWritten to {table.path.parent}: {files}.")
    return 0 if tally.solved else 1


def _inputs(
    arguments: argparse.Namespace, source: Source
) -> tuple[dict[str, Quantiles], dict[str, str], list[str]]:
    """Each input's distribution, its text, and what the user should know of them."""
    from kayak_mdo.study.sweeps.distributions import parse_distribution

    inputs, texts, notes = {}, {}, []
    if source.study.bounds and source.study.case.objective and not source.from_result:
        notes.append(
            "This is the case's starting design. For its optimum, run the case and name the result's folder."
        )
    for variable, text in varied(arguments, source):
        if variable.name.endswith((".min", ".max")):
            raise InputError(f"{variable.name} is a bound or a limit, and only an input can be uncertain.")
        distribution = parse_distribution(variable, text)
        inputs[variable.name], texts[variable.name] = distribution.quantiles, text
        if distribution.cut >= 0.001:
            notes.append(
                f"{variable.name} must be {variable.describe_range()}, so {distribution.cut:.1%} of "
                f"{text} was cut off."
            )
    return inputs, texts, notes


def _nominal(source: Source, sweep: Sweep) -> dict[str, float]:
    """The outputs of the design as it stands, if it has any."""
    from kayak_mdo.study.optimum import evaluation

    result = evaluation(source.study)
    result.add(source.study.review("trial_results") if result.solved and sweep.trial_figures else ())
    return {name: result[name] for name in sweep.outputs if result.solved and name in result.values}
