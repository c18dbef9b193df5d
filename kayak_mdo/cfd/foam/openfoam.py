"""Find OpenFOAM, and run its programs. They get a list of arguments, never a shell's command line."""

import os
import re
import shutil
import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from kayak_mdo.core.errors import InputError

MISSING = "CFD needs OpenFOAM: on Debian run `sudo apt-get install openfoam`, or get it from openfoam.com."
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
    def find(cls) -> "OpenFoam":
        """The OpenFOAM whose programs are on the path, or else the newest launcher there."""
        if shutil.which("simpleFoam"):
            launcher: tuple[str, ...] = ()
        else:
            scripts = [file for folder in os.get_exec_path() for file in Path(folder).glob("openfoam*")]
            scripts = [file for file in scripts if re.fullmatch(r"openfoam(\d{4})?", file.name)]
            if not scripts:
                raise InputError(MISSING)
            launcher = (str(max(scripts, key=lambda file: file.name)),)
        usage = subprocess.run(
            [*launcher, "simpleFoam", "-help"],
            env=_environment(),
            capture_output=True,
            text=True,
            check=False,
        )
        release = re.search(r"Using: OpenFOAM-\D*(\d{4})\b", usage.stdout)
        if release is None:
            raise InputError(
                f"The simpleFoam here does not start, or is openfoam.org's, which differs. {MISSING}"
            )
        return cls(launcher, release[1])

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
        # OpenFOAM takes the case's path from PWD, and stops at a space or a quote in it. This one has none.
        neutral = "/proc/self/cwd" if Path("/proc/self/cwd").exists() else str(case.resolve())
        with (
            log.open("ab") as written,
            subprocess.Popen(
                command,
                cwd=case,
                env=_environment() | {"PWD": neutral},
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


def _environment() -> dict[str, str]:
    debian = {"WM_PROJECT_DIR": str(_DEBIAN_HOME)} if (_DEBIAN_HOME / "etc" / "controlDict").exists() else {}
    return debian | _KEEP_FREED_MEMORY | dict(os.environ)
