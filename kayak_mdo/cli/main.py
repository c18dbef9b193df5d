"""Parse the command line, and turn bad input into a short message and status 2.

A command is a module of this package with a docstring, `configure(parser)` and `execute(arguments)`. It
imports anything heavy inside `execute`, so that `--help` is instant.
"""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from kayak_mdo import __version__
from kayak_mdo.cli.arguments.idle import check_shared_options
from kayak_mdo.cli.console import spell_out_missing_symbols
from kayak_mdo.core.errors import InputError, suggestion

COMMANDS = (
    "run",
    "edit",
    "plot",
    "analyze",
    "cfd",
    "export",
    "compare",
    "sweep",
    "uncertainty",
    "calibrate",
    "check",
    "list",
)
BAD_INPUT = 2
INTERRUPTED = 130


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See `{self.prog} --help`.")


def build_parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="kayak-mdo", description="Design kayaks and other small craft with OpenMDAO.")
    parser.add_argument("--version", action="version", version=f"kayak-mdo {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name in COMMANDS:
        module = import_module(f"kayak_mdo.cli.{name}")
        summary = (module.__doc__ or "").partition("\n")[0]
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        module.configure(command)
        command.set_defaults(execute=module.execute)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    for stream in (sys.stdout, sys.stderr):
        spell_out_missing_symbols(stream)
    try:
        if words and words[0] not in COMMANDS and not words[0].startswith("-"):
            hint = suggestion(words[0], COMMANDS) or " See `kayak-mdo --help`."
            raise InputError(f"There is no command '{words[0]}'.{hint}")
        arguments = build_parser().parse_args(words or ["--help"], argparse.Namespace(words=words))
        check_shared_options(arguments)
        return int(arguments.execute(arguments))
    except InputError as error:
        print(f"error: {error}", file=sys.stderr)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except OSError as error:
        print(f"error: {error.filename or 'a file'}: {error.strerror or error}.", file=sys.stderr)
    except KeyboardInterrupt:
        print("Interrupted.", file=sys.stderr)
        return INTERRUPTED
    return BAD_INPUT
