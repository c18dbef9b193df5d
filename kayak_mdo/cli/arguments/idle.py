"""No option is passed over in silence.

One that would have changed the answer is refused. One that only says how to work, such as `--workers`, leaves
the answer right, so it gets a warning and scripts that pass it keep running.
"""

import argparse
import sys

from kayak_mdo.cli.console import quoted
from kayak_mdo.core.errors import InputError

_SIZES = ("length", "beam", "depth")


def say_unused(option: str, reason: str) -> None:
    print(f"Warning: {option} has no effect here: {reason}.", file=sys.stderr)


def given_hull_options(arguments: argparse.Namespace) -> dict[str, str]:
    """The options for reading a hull that were given, by their names."""
    given = {name: value for name, value in vars(arguments).items() if value is not None}
    return {name.removeprefix("hull_"): value for name, value in given.items() if name.startswith("hull_")}


def check_shared_options(arguments: argparse.Namespace) -> None:
    """For every command, before it runs."""
    if getattr(arguments, "hull", "") is None:
        _refuse_hull_options(given_hull_options(arguments))
    if (
        getattr(arguments, "overwrite", False)
        and getattr(arguments, "out", "") is None
        and arguments.command != "plot"
    ):
        say_unused("--overwrite", "without --out, every run gets a new folder")
    names = [text.partition("=")[0].strip() for text in getattr(arguments, "set", None) or ()]
    for name in dict.fromkeys(name for name in names if names.count(name) > 1):
        say_unused(f"the first --set {name}", "a later one replaces it")


def _refuse_hull_options(given: dict[str, str]) -> None:
    if not given:
        return
    options = ", ".join(f"--{name.replace('_', '-')}" for name in given)
    sentences = [
        f"{options} {'apply' if len(given) > 1 else 'applies'} to the hull of --hull, and there is none."
    ]
    if sizes := [f"--set {quoted(f'hull:{name}={given[name]}')}" for name in _SIZES if name in given]:
        sentences.append(
            f"For the case's own hull, write {' '.join(sizes)}. For a usual boat of that size, add "
            "--hull sit_on_top or another type."
        )
    if "units" in given:
        sentences.append("To see the result in other units, write --show-units us or nautical.")
    raise InputError(" ".join(sentences))
