"""Find OpenFOAM, and run its programs. They get a list of arguments, never a shell's command line."""

import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from kayak_mdo.cfd.foam.probe import write_probe
from kayak_mdo.core.errors import InputError

CHOICE = "KAYAK_MDO_OPENFOAM"
"""The environment variable that names an installation. Workers on this computer inherit it."""
ON_PATH = "path"
"""The name of the installation whose programs are on the path, with no launcher."""
_FROM_THE_MAKERS = (
    "install a package from openfoam.com, such as openfoam2412-default on Ubuntu and WSL, or OpenFOAM.app on "
    "macOS"
)
MISSING = f"CFD needs OpenFOAM: on Debian run `sudo apt-get install openfoam`; elsewhere {_FROM_THE_MAKERS}."
_LAUNCHER = re.compile(r"openfoam(-?v?\d{4})?")
_RELEASE = re.compile(r"Using: OpenFOAM-\D*(\d{4})\b")
"""openfoam.com numbers its releases by year and month. Those of openfoam.org have one or two digits."""
_SHA1_FAULT = re.compile(r'error in IOstream "O?sha1', re.IGNORECASE)
_SECONDS_TO_START = 60
_PLAIN_PATH = re.compile(r"[\w/.+-]+", re.ASCII)
_DEBIAN_HOME = Path("/usr/share/openfoam")
_KEEP_FREED_MEMORY = {"MALLOC_TRIM_THRESHOLD_": str(2**30), "MALLOC_MMAP_THRESHOLD_": str(2**25)}
"""The solvers free and allocate whole fields at every step."""


class SolverFailed(Exception):
    """A program of OpenFOAM stopped with an error."""


class Diverged(SolverFailed):
    """The flow blew up, whatever the solver's exit status."""

    def __init__(self) -> None:
        super().__init__("the flow diverged")


@dataclass(frozen=True)
class OpenFoam:
    """An installation. `launcher` is openfoam.com's script that sets up the environment, if one is needed."""

    launcher: tuple[str, ...] = ()
    version: str = ""

    @classmethod
    @cache
    def find(cls, named: str = "") -> "OpenFoam":
        """The newest installation that works, or the one that is named. Of equals, that on the path."""
        found, faults = [], []
        for launcher in [_launcher_named(named)] if named else _launchers():
            if version := _version(launcher):
                found.append(cls(launcher, version))
            else:
                faults.append(f"{_title(launcher)} does not start, or is openfoam.org's, which differs.")
        for foam in sorted(found, key=lambda foam: -int(foam.version)):
            if not (fault := foam._fault()):
                return foam
            faults.append(f"{_title(foam.launcher)}, of release {foam.version}, {fault}.")
        if not faults:
            raise InputError(MISSING)
        raise InputError(f"{' '.join(faults)} For CFD, {_FROM_THE_MAKERS}. --openfoam names one to use.")

    @classmethod
    def chosen(cls) -> "OpenFoam":
        """The installation that the user has named, or else the best that is found."""
        named = os.environ.get(CHOICE)
        return cls.find(named) if named else cls.find()

    def _fault(self) -> str:
        """Why it cannot take one step of a tiny case and measure the forces; empty if it can."""
        with tempfile.TemporaryDirectory() as folder:
            case, failed = Path(folder), False
            write_probe(case)
            try:
                self.run(case, "simpleFoam")
            except SolverFailed:
                failed = True
            log = (case / "log.simpleFoam").read_text(errors="replace")
        if _SHA1_FAULT.search(log):
            return (
                'stops with `error in IOstream "sha1"` when it measures forces, as the openfoam package of '
                "Ubuntu itself does"
            )
        return f"cannot run a small test case, which ended: {' '.join(log.split())[-300:]}" if failed else ""

    @property
    def repaired_solver(self) -> Path:
        """Where `repair` puts the interFoam that it compiles."""
        cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
        return cache / "kayak-mdo" / f"openfoam-{self.version}" / "interFoam"

    def run(self, case: Path, program: str, *options: str, on_step: Callable[[], None] | None = None) -> None:
        """Run a program in a case's folder, and add its output to `log.PROGRAM` there.

        The output comes through a pipe, so a solver cannot outlive this process: its next line ends it.
        """
        repaired = program == "interFoam" and self.repaired_solver.exists()
        command = [*self.launcher, str(self.repaired_solver) if repaired else program, *options]
        log = case / f"log.{program}"
        with (
            _plain_name(case) as plain,
            log.open("ab") as written,
            subprocess.Popen(
                command,
                cwd=case,
                env=_environment(self.launcher) | {"PWD": plain},
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
            ) as process,
        ):
            try:
                for line in process.stdout or ():
                    written.write(line)
                    if on_step and line.startswith(b"ExecutionTime"):
                        on_step()
            except BaseException:
                process.kill()
                raise
        if process.returncode in _SIGNALS_FROM_OUTSIDE:
            raise SolverFailed(f"{program} was killed; run the command again to go on")
        if process.returncode == _ARITHMETIC_FAULT:
            raise Diverged
        if process.returncode:
            raise SolverFailed(f"{program} stopped with an error (see {log.name})")


_SIGNALS_FROM_OUTSIDE = (-1, -2, -9, -15)
"""SIGHUP, SIGINT, SIGKILL and SIGTERM say nothing of the flow, so the run may go on later."""
_ARITHMETIC_FAULT = -8


@contextmanager
def choosing(name: str | None) -> Iterator[None]:
    """Meanwhile, `OpenFoam.chosen` is the installation of this name, here and in any new worker."""
    before = os.environ.get(CHOICE, "")
    os.environ[CHOICE] = name or before
    try:
        yield
    finally:
        os.environ[CHOICE] = before


def _launchers() -> list[tuple[str, ...]]:
    """Each way to start OpenFOAM's programs: by their bare names, and through each script on the path."""
    names = {file.name for folder in os.get_exec_path() for file in Path(folder).glob("openfoam*")}
    scripts = [shutil.which(name) for name in sorted(names, reverse=True) if _LAUNCHER.fullmatch(name)]
    bare: list[tuple[str, ...]] = [()] if shutil.which("simpleFoam") else []
    return bare + [(script,) for script in scripts if script]


def _launcher_named(name: str) -> tuple[str, ...]:
    """From a launcher's name or path, the number of its release, or the folder of its installation."""
    if name == ON_PATH:
        return ()
    path = os.path.expanduser(name)  # noqa: PTH111 (a Path would drop the ./ of ./openfoam)
    for guess in (path, f"openfoam{name.removeprefix('v')}", f"{path}/etc/openfoam"):
        if script := shutil.which(guess):
            return (str(Path(script).absolute()),)
    here = ", ".join(Path(launcher[0]).name if launcher else ON_PATH for launcher in _launchers())
    raise InputError(
        f"'{name}', which --openfoam or {CHOICE} names, is no launcher of OpenFOAM. "
        + (f"This computer has: {here}." if here else MISSING)
    )


def _title(launcher: tuple[str, ...]) -> str:
    return f"The launcher {launcher[0]}" if launcher else "The simpleFoam on the path"


def _version(launcher: tuple[str, ...]) -> str:
    """The release, if the programs start and are openfoam.com's."""
    try:
        usage = subprocess.run(
            [*launcher, "simpleFoam", "-help"],
            env=_environment(launcher),
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=_SECONDS_TO_START,
        )
    except (OSError, subprocess.TimeoutExpired):
        return ""
    release = _RELEASE.search(usage.stdout.decode(errors="replace"))
    return release[1] if release else ""


@contextmanager
def _plain_name(case: Path) -> Iterator[str]:
    """A path to the case for PWD, from which OpenFOAM takes it. It stops at a space or a quote there."""
    if _PLAIN_PATH.fullmatch(path := str(case.resolve())):
        yield path
        return
    usual = tempfile.gettempdir()
    with tempfile.TemporaryDirectory(dir=usual if _PLAIN_PATH.fullmatch(usual) else "/tmp") as folder:
        (link := Path(folder) / "case").symlink_to(path)
        yield str(link)


def _environment(launcher: tuple[str, ...]) -> dict[str, str]:
    """Debian's programs must be told where their files are. A launcher knows its own."""
    is_debian = not launcher and (_DEBIAN_HOME / "etc" / "controlDict").exists()
    home = {"WM_PROJECT_DIR": str(_DEBIAN_HOME)} if is_debian else {}
    return home | _KEEP_FREED_MEMORY | dict(os.environ)
