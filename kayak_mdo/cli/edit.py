"""Design a boat in the browser."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from kayak_mdo.core.errors import InputError

if TYPE_CHECKING:
    from kayak_mdo.editor.session import Session
    from kayak_mdo.editor.workspace import Workspace

FOLDER = "kayak-designs"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "source",
        nargs="?",
        metavar="SOURCE",
        help="a case, a design file, a result, a hull file or a hull type (default: your last design)",
    )
    parser.add_argument("--port", type=int, default=0, metavar="N", help="listen on this port (default: any)")
    parser.add_argument("--no-browser", action="store_true", help="print the address, and open no browser")
    parser.add_argument(
        "--folder", metavar="DIR", help=f"where the editor keeps its work (default: {FOLDER})"
    )


def execute(arguments: argparse.Namespace) -> int:
    import asyncio
    import threading
    import webbrowser
    from contextlib import closing, redirect_stdout, suppress

    from kayak_mdo.editor.server import Server

    if not 0 <= arguments.port <= 65535:
        raise InputError(f"--port must be from 0 to 65535, not {arguments.port}.")
    kind, source = _source(arguments.source)
    stdout = sys.stdout
    # Whatever a case prints goes to standard error, which leaves standard output to the address.
    with closing(_workspace(arguments.folder)) as workspace, redirect_stdout(sys.stderr):
        server = Server(workspace, Path(source) if kind == "own case" else None, arguments.port)
        _open(server.session, kind, source)

        def announce() -> None:
            print(server.address, file=stdout, flush=True)
            print(f"The editor is at that address. It keeps your work in {workspace.folder}. Ctrl-C ends it.")
            if not arguments.no_browser:
                threading.Thread(target=webbrowser.open, args=[server.address], daemon=True).start()

        with suppress(KeyboardInterrupt):
            asyncio.run(server.serve(announce))
    return 0


def _source(name: str | None) -> tuple[str, str]:
    """What kind of thing SOURCE is, and its path or its name."""
    from kayak_mdo.core.errors import suggestion
    from kayak_mdo.designs.design import hull_types
    from kayak_mdo.study.loading import find_case, shipped_cases

    if name is None:
        return "nothing", ""
    path, shipped = Path(name), {file: short for short, file in shipped_cases().items()}
    if path.suffix == ".py" or (name in shipped.values() and not path.is_file()):
        file = find_case(name).resolve()
        return ("case", shipped[file]) if file in shipped else ("own case", str(file))
    if path.exists():
        return "file", name
    if name in hull_types():
        return "hull type", name
    hint = suggestion(name, [*shipped.values(), *hull_types()])
    raise InputError(f"There is no file, case or hull type named '{name}'.{hint}")


def _workspace(folder: str | None) -> Workspace:
    """A second editor in the same place gets a folder of its own, unless one was named."""
    from kayak_mdo.editor.workspace import FolderInUse, Workspace

    if folder:
        return Workspace(Path(folder))
    number = 1
    while True:
        try:
            return Workspace(Path(FOLDER if number == 1 else f"{FOLDER}-{number}"))
        except FolderInUse:
            number += 1


def _open(session: Session, kind: str, source: str) -> None:
    """Open SOURCE before any page does, so that bad input ends the command. Undo leads to earlier work."""
    from kayak_mdo.editor.intake import Intake
    from kayak_mdo.editor.sources import design_in, first_design
    from kayak_mdo.editor.workspace import Step

    last = session.workspace.step
    if kind in ("case", "own case"):
        case = Path(source).name if kind == "own case" else source
        if last and last.design.case == case:
            session.resume()  # The same command again, as after a crash, goes on where it was.
        if session.live is None:
            session.go_to(Step(first_design(case, session.person, session.cases)), {})
    elif kind == "file" and (found := design_in(Path(source), session.cases, session.workspace)):
        session.go_to(Step(found), {})
    elif kind == "nothing":
        session.resume()
    else:
        session.resume()
        workspace = session.workspace
        intake = Intake.copied(Path(source), workspace) if kind == "file" else Intake(source, {}, workspace)
        if intake.error:
            raise InputError(f"{intake.error} To say how to read a file, drop it on the editor's page.")
        session.intake = intake
