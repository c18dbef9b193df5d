"""Run a sweep into its folder, or carry on with the one that is there."""

import argparse
import json
import shutil
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, closing, contextmanager, suppress
from datetime import timedelta
from itertools import islice
from pathlib import Path
from typing import Any

import locket
import numpy as np

from kayak_mdo import __version__
from kayak_mdo.cli.arguments.workers import open_executor
from kayak_mdo.cli.console import command_line
from kayak_mdo.cli.output import fresh_name, progress_line
from kayak_mdo.cli.sweep_source import Source, digest
from kayak_mdo.core.errors import InputError
from kayak_mdo.core.files import VERSION_KEY
from kayak_mdo.core.units import show
from kayak_mdo.formats.files import replacing
from kayak_mdo.formats.tabular.sweep_table import SweepTable
from kayak_mdo.study.parallel.executor import Executor
from kayak_mdo.study.result import plain
from kayak_mdo.study.solving import versions
from kayak_mdo.study.sweeps.sweep import Row, Sweep
from kayak_mdo.study.sweeps.tally import Tally

FORMAT = 1
TABLE, RECORD = "sweep.csv", "sweep.json"
_OURS = (TABLE, RECORD, "sweep.png", "uncertainty.json", "uncertainty.png")


def write_json(path: Path, content: Mapping[str, Any]) -> str:
    text = json.dumps(
        plain({"format": FORMAT, VERSION_KEY: __version__, **content}), indent=1, allow_nan=False
    )
    with replacing(path, True) as partial:
        partial.write_text(text + "\n", encoding="utf-8")
    return text


def run_sweep(
    arguments: argparse.Namespace, source: Source, sweep: Sweep, labels: Sequence[str] = ()
) -> tuple[SweepTable, Tally]:
    """Complete sweep.csv, and write sweep.json beside it."""
    folder = _choose_folder(arguments, f"{source.path.stem}-{arguments.command}")
    table, record = SweepTable(folder / TABLE, sweep, labels), _record(arguments, source, sweep, labels)
    with _claimed(folder), ExitStack() as stack:
        earlier = [folder / name for name in _OURS if (folder / name).exists()]
        if earlier and arguments.resume:
            _check_unchanged(folder, record["fingerprint"])
            table.scan()
            _check_rows(table, sweep)
        elif earlier and not arguments.overwrite:
            raise InputError(
                f"{folder} already holds {earlier[0].name}. Choose another --out, or add --resume "
                "or --overwrite."
            )
        saved, count = len(table.saved()), len(sweep.designs)
        # An earlier sweep is removed only once this one has somewhere to run.
        executor = stack.enter_context(open_executor(arguments)) if saved < count else Executor()
        for path in [] if arguments.resume else earlier:
            path.unlink()
        write_json(folder / RECORD, record)
        state = (
            f"{saved:,} of {count:,} designs are"
            if saved
            else f"{count:,} design{'s' if count != 1 else ''} to be"
        )
        print(f"{state} saved in {table.path}", file=sys.stderr, flush=True)
        with _promising_resume(arguments, table, count):
            if saved < count:
                with (
                    progress_line(source.path.stem) as report,
                    closing(sweep.rows(executor, table.missing())) as rows,
                ):
                    table.extend(_reporting(rows, saved, count, report))
            table.sort()
            tally = Tally(sweep, table.rows())
            write_json(folder / RECORD, record | _findings(sweep, tally))
    return table, tally


def _choose_folder(arguments: argparse.Namespace, name: str) -> Path:
    if arguments.resume and arguments.overwrite:
        raise InputError("Give --resume or --overwrite, but not both.")
    if arguments.out or not arguments.resume:
        return Path(arguments.out) if arguments.out else fresh_name(name)
    records = [
        path for path in Path("results").glob(f"*/{RECORD}") if path.parent.name.startswith(f"{name}-")
    ]
    if not records:
        raise InputError(f"There is no results/{name}-… to resume. Name the sweep's folder with --out.")
    return max(records, key=lambda path: path.stat().st_mtime_ns).parent


@contextmanager
def _claimed(folder: Path) -> Iterator[None]:
    """The folder, for this process alone. The system lets go of the claim however the process ends."""
    created, claim = [path for path in (folder, *folder.parents) if not path.exists()], folder / ".sweeping"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        lock = locket.lock_file(str(claim), timeout=0)
        lock.acquire()
    except locket.LockError:
        raise InputError(f"Another sweep is still running in {folder}.") from None
    except OSError as error:
        cause = "it is a file" if folder.is_file() else error.strerror
        raise InputError(f"Cannot write to the folder {folder}: {cause}.") from None
    try:
        for left in list(folder.glob(".partial-*/sweep.*")):
            shutil.rmtree(left.parent, ignore_errors=True)
        yield
    finally:
        lock.release()
        with suppress(OSError):
            claim.unlink()
            for path in created:
                path.rmdir()


@contextmanager
def _promising_resume(arguments: argparse.Namespace, table: SweepTable, count: int) -> Iterator[None]:
    try:
        yield
    except (InputError, OSError, KeyboardInterrupt):
        words = [word for word in arguments.words if word not in ("--resume", "--overwrite")]
        words += [] if arguments.out else ["--out", str(table.path.parent)]
        print(
            f"{len(table.saved()):,} of {count:,} designs are saved. To carry on:\n"
            f"  {command_line([*words, '--resume'])}",
            file=sys.stderr,
        )
        raise


def _reporting(rows: Iterable[Row], saved: int, count: int, report: Callable[[str], None]) -> Iterator[Row]:
    first, shown, failed = 0.0, 0.0, 0
    for new, row in enumerate(rows, 1):
        yield row
        now, failed = time.monotonic(), failed + (not row.solved)
        first = first or now
        if now - shown > (0.1 if sys.stderr.isatty() else 2.0):
            shown, line = now, f"{saved + new:,} of {count:,}"
            line += f", {failed:,} with no answer" if failed else ""
            if now - first > 1:
                line += (
                    f", {timedelta(seconds=round((now - first) / (new - 1) * (count - saved - new)))} left"
                )
            report(line)


def _record(
    arguments: argparse.Namespace, source: Source, sweep: Sweep, labels: Sequence[str]
) -> dict[str, Any]:
    variables = sweep.inputs | sweep.outputs
    return {
        "case": sweep.case.name,
        "title": sweep.title,
        "complete": False,
        "designs": len(sweep.designs),
        "driver": sweep.driver,
        "objective": sweep.case.objective,
        "inputs": list(sweep.inputs),
        "units": {name: variable.unit for name, variable in variables.items()},
        "descriptions": {name: variable.description for name, variable in variables.items()},
        "fixed": {
            name: value
            for name, value in sweep.study.start.items()
            if name not in variables and name in sweep.study.catalogue.shown()
        },
        "run": {"command": command_line(arguments.words), "versions": versions()},
        "fingerprint": source.marks
        | {
            "the designs": digest([sweep.designs.digest(), list(labels)]),
            "--optimize or --driver": digest(sweep.driver),
        },
    }


def _findings(sweep: Sweep, tally: Tally) -> dict[str, Any]:
    best = None
    for row in tally.leaders[:1]:
        values = sweep.designs[row.index] | dict(zip(sweep.outputs, row.values, strict=True))
        best = {"design": row.index + 1, "values": values, "warnings": row.warnings}
    counts = {"statuses": tally.statuses, "within_limits": tally.sound, "broken_limits": tally.broken}
    return {"complete": True, **counts, "with_warnings": tally.warned, "best": best}


def _check_unchanged(folder: Path, marks: Mapping[str, str]) -> None:
    try:
        earlier = json.loads((folder / RECORD).read_bytes())
        if earlier["format"] != FORMAT:
            raise InputError(f"{folder / RECORD} has format {earlier['format']}; it needs a newer kayak_mdo.")
        changed = [what for what, mark in marks.items() if earlier["fingerprint"][what] != mark]
    except InputError:
        raise
    except (OSError, ValueError, KeyError, TypeError):
        raise InputError(
            f"Cannot resume: {folder / RECORD} is missing or damaged. Start again with --overwrite."
        ) from None
    if changed:
        raise _changed(folder, "; ".join(changed))


def _check_rows(table: SweepTable, sweep: Sweep) -> None:
    """Work a few saved rows out again. That shows a change in whatever else the case reads or calls.

    So a sweep that another version began can be carried on, unless that version gave other answers.
    """
    saved = table.saved()
    spread = np.random.default_rng(0).permutation(saved)[:1000]
    rows = (
        list(islice((row for row in table.rows(spread) if row.solved), 1 if sweep.driver else 5))
        if saved.size
        else []
    )
    names = [name for name in sweep.outputs if not sweep.driver or name == sweep.case.objective]
    again = list(sweep.rows(Executor(), [row.index for row in rows])) if rows else []
    for old, new in zip(rows, again, strict=True):
        if not new.solved:
            raise _changed(table.path.parent, f"design {old.index + 1} had an answer, and now has none")
        for name, then, now in zip(sweep.outputs, old.values, new.values, strict=True):
            if name in names and not np.isclose(then, now, rtol=1e-5 if sweep.driver else 1e-7, atol=1e-9):
                was = f"{name} was {show(then, digits=8)}, and is now {show(now, digits=8)}"
                raise _changed(table.path.parent, f"the model, since at design {old.index + 1} {was}")


def _changed(folder: Path, what: str) -> InputError:
    return InputError(
        f"Cannot resume the sweep in {folder}. What has changed: {what}. Undo that, or start again with "
        "another --out or with --overwrite."
    )
