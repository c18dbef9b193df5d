"""A finished sweep as tables, sentences and the data of its figure."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import product

import numpy as np
from rich.console import Console
from rich.text import Text

from kayak_mdo.core.exhibits import Axis, Table
from kayak_mdo.report.images.sweep_figure import SweepView
from kayak_mdo.report.text.grids import table_grid
from kayak_mdo.report.text.measures import METRIC, Measures
from kayak_mdo.report.text.terminal import print_grid
from kayak_mdo.study.sweeps.designs import Designs
from kayak_mdo.study.sweeps.sweep import Row, Sweep
from kayak_mdo.study.sweeps.tally import Tally

MOST_LISTED = 25
_MOST_POINTS, _MOST_CELLS = 3000, 150


def headline(sweep: Sweep, tally: Tally) -> str:
    count = len(sweep.designs)
    parts = [f"{number:,} {status}" for status, number in tally.statuses.most_common()]
    sentence = f"{count:,} design{'s' if count != 1 else ''}: {', '.join(parts)}."
    if sweep.study.limits and tally.solved and not sweep.driver:
        sentence += (
            f" {tally.sound:,} meet{'s' if tally.sound == 1 else ''} every limit."
            if tally.sound
            else " None meets every limit."
        )
    return sentence


def designs_table(
    sweep: Sweep, title: str, rows: Iterable[Row], shown: Sequence[str], label: Callable[[int], str]
) -> Table:
    variables, names, lines = sweep.inputs | sweep.outputs, list(sweep.outputs), []
    for row in rows:
        values = [row.values[names.index(name)] if row.solved else None for name in shown]
        design = [None if math.isnan(value) else value for value in sweep.designs[row.index].values()]
        named = zip((*sweep.inputs, *shown), (*design, *values), strict=True)
        cells = [variables[name].word(value) or value for name, value in named]
        remark = f"breaks {len(row.broken)} limit{'s' if len(row.broken) > 1 else ''}" if row.broken else ""
        remark = (remark or ("warning" if row.warnings else "")) if row.solved else row.status
        lines.append([f"{row.index + 1} {label(row.index)}".strip(), *cells, remark])
    columns = [Axis("design"), *(Axis(name, variables[name].unit) for name in (*sweep.inputs, *shown))]
    if any(line[-1] for line in lines):
        return Table(title, [*columns, Axis("")], lines)
    return Table(title, columns, [line[:-1] for line in lines])


def trouble_tables(tally: Tally) -> Iterator[Table]:
    """Why designs have no answer, and where the answers are outside a model's range."""
    for title, sentences in (("No answer", tally.reasons), ("Warnings", tally.warnings)):
        rows = [[f"{count:,}", f"{index + 1}", sentence] for count, index, sentence in sentences.commonest()]
        yield Table(title, [Axis("designs"), Axis("first"), Axis("")], rows)


def broken_table(tally: Tally) -> Table:
    rows = [[name, count] for name, count in tally.broken.most_common()]
    return Table("Limits that are broken", [Axis(""), Axis("designs")], rows)


def drawn_designs(designs: Designs, best: int | None) -> list[int]:
    """As many designs as a figure can show. A grid of one or two inputs stays a grid."""
    if is_grid(designs) and sum(size > 1 for size in designs.shape) <= 2:
        most = _MOST_CELLS if sum(size > 1 for size in designs.shape) == 2 else _MOST_POINTS
        starred = np.unravel_index(best or 0, designs.shape)
        picks = [
            sorted({*np.linspace(0, size - 1, min(size, most)).round().astype(int), place})
            for size, place in zip(designs.shape, starred, strict=True)
        ]
        return [int(np.ravel_multi_index(place, designs.shape)) for place in product(*picks)]
    chosen = np.random.default_rng(0).choice(len(designs), min(len(designs), _MOST_POINTS), replace=False)
    return sorted({*chosen.tolist(), best or 0})


def is_grid(designs: Designs) -> bool:
    return all(len(block) == 1 for block in designs.blocks)


def sweep_view(
    sweep: Sweep, tally: Tally, rows: Iterable[Row], shown: Sequence[str], label: Callable[[int], str]
) -> SweepView:
    places, designs = [list(sweep.outputs).index(name) for name in shown], sweep.designs
    indices, states, numbers = [], [], []
    for row in rows:
        indices.append(row.index)
        states.append((row.solved, bool(row.broken)))
        values = [row.values[place] if row.solved else math.nan for place in places]
        numbers.append([*designs[row.index].values(), *values])
    columns = dict(zip((*sweep.inputs, *shown), np.transpose(numbers), strict=True))
    note = headline(sweep, tally)
    note += f" {len(indices):,} are drawn." if len(indices) < len(designs) else ""
    note += f" {tally.warned:,} with a warning: see sweep.csv." if tally.warned else ""
    moved = {name.rpartition(".")[0] for name in sweep.inputs}
    return SweepView(
        title=sweep.title or sweep.case.name,
        note=note,
        inputs={name: columns[name] for name in sweep.inputs},
        outputs={name: columns[name] for name in shown},
        units={name: variable.unit for name, variable in (sweep.inputs | sweep.outputs).items()},
        limits={
            name: ends if name not in moved and not sweep.study.catalogue[name].shape else ()
            for name, ends in (sweep.study.limits | (sweep.study.bounds if sweep.driver else {})).items()
        },
        solved=np.array(states)[:, 0],
        broken=np.array(states)[:, 1],
        best=indices.index(tally.leaders[0].index) if tally.leaders else None,
        grid=is_grid(designs),
        labels=[label(index) or str(index + 1) for index in indices]
        if len(designs) == designs.shape[0] and any(map(label, indices))
        else (),
        choices={name: variable.choices for name, variable in sweep.inputs.items() if variable.choices},
    )


def print_tables(sweep: Sweep, sentence: str, tables: Iterable[Table], measures: Measures = METRIC) -> None:
    console = Console()
    console.print()
    console.print(Text(measures.text(sweep.title or sweep.case.name), "bold"))
    console.print(Text(measures.text(sentence)))
    for table in tables:
        print_grid(table_grid(table, measures), console)
