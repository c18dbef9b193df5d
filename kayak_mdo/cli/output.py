"""A command's result folder, its progress line, and the delivery of its result."""

from __future__ import annotations

import argparse
import json
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from kayak_mdo.cli.arguments.units import measures_of
from kayak_mdo.cli.console import command_line
from kayak_mdo.core.errors import InputError

if TYPE_CHECKING:
    from kayak_mdo.study.result import Result

_ALWAYS_OURS = ("result.json", "history.sqlite", "history.png", "lines.png", "report.html", "n2.html")


@contextmanager
def result_folder(arguments: argparse.Namespace, name: str) -> Iterator[Path]:
    """A folder to write a result into.

    An earlier result is replaced only with `--overwrite`, and only once the new one is whole. If the input
    proves bad, nothing is left behind.
    """
    folder = Path(arguments.out) if arguments.out else fresh_name(name)
    created = [path for path in (folder, *folder.parents) if not path.exists()]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        cause = "it is a file" if folder.is_file() else error.strerror
        raise InputError(f"Cannot write to the folder {folder}: {cause}.") from None
    earlier = _earlier_files(folder)
    if earlier and not arguments.overwrite:
        raise InputError(
            f"{folder} already holds {earlier[0].name}. Choose another --out, or add --overwrite."
        )
    arguments.folder = folder
    staging = Path(tempfile.mkdtemp(prefix="unfinished-", dir=folder)) if earlier else folder
    try:
        yield staging
    except KeyboardInterrupt:
        if (staging / "history.sqlite").exists():
            print(f"The history so far is in {staging / 'history.sqlite'}.", file=sys.stderr)
        raise
    except InputError:
        for path in _earlier_files(staging):
            path.unlink()
        for path in [staging] if earlier else created:
            with suppress(OSError):
                path.rmdir()
        raise
    if earlier:
        for path in earlier:
            path.unlink()
        for path in staging.iterdir():
            path.replace(folder / path.name)
        staging.rmdir()


def fresh_name(name: str) -> Path:
    stem = f"{name.replace('/', '-')}-{time.strftime('%Y%m%d-%H%M%S')}"
    folder, count = Path("results", stem), 1
    while folder.exists():
        count += 1
        folder = Path("results", f"{stem}-{count}")
    return folder


def _earlier_files(folder: Path) -> list[Path]:
    """The files of a result that is in the folder. Other files there are the user's, and are left alone."""
    names = [*_ALWAYS_OURS, "hull.json", "start_hull.json"]
    with suppress(OSError, ValueError, KeyError, TypeError):
        content = json.loads((folder / "result.json").read_bytes())
        names += [f"{name}.json" for name in content["attachments"]]
        names += content["run"]["files"]
    present = {path.name for path in folder.iterdir() if path.is_file()}
    return [folder / name for name in dict.fromkeys(names) if name in present]


@contextmanager
def progress_line(title: str) -> Iterator[Callable[[str], None]]:
    """Progress on standard error. Whatever a case prints goes there too, which keeps `--json` clean."""
    from rich.console import Console
    from rich.text import Text

    console = Console(stderr=True)
    with redirect_stdout(sys.stderr):
        if console.is_terminal:
            with console.status(Text(title)) as status:
                yield lambda line: status.update(Text(f"{title}: {line}"))
            return
        shown = 0.0

        def report(line: str) -> None:
            nonlocal shown
            if time.monotonic() - shown > 0.5:
                shown = time.monotonic()
                print(f"{title}: {line}", file=sys.stderr, flush=True)

        yield report


def save(result: Result, folder: Path, arguments: argparse.Namespace) -> None:
    """Write the result, its figures and its page."""
    from kayak_mdo.report.folder import write_report

    result.run["command"] = command_line(arguments.words)
    result.run["show_units"] = getattr(arguments, "show_units", "metric")
    result.save(folder)
    written = write_report(result, folder, n2=getattr(arguments, "n2", False))
    result.run["files"] = [path.name for path in written]
    result.save(folder, overwrite=True)


def announce(result: Result, arguments: argparse.Namespace) -> int:
    """Print the result, and give the exit status that goes with it."""
    if arguments.json:
        print(result.to_json())
        if not result.solved:
            print(f"{result.status}: {result.message}", file=sys.stderr)
    else:
        from kayak_mdo.report.text.terminal import print_summary

        # The hull's warnings waited for this summary, but a run that failed has not kept them.
        for warning in getattr(arguments, "held_warnings", ()):
            if warning not in result.warnings:
                print(f"Warning: {measures_of(arguments).text(warning)}", file=sys.stderr)
        tables = getattr(arguments, "tables", False)
        print_summary(result, tables=tables)
        print(f"\nOpen {Path(arguments.folder, 'report.html')} for the whole report.")
        if not tables:
            print("Add --tables to print every table and note here, with the names for --set.")
    return 0 if result.solved else 1
