"""Detect Debian's miscompiled interFoam, and compile a sound one from Debian's source package.

In Debian 12's build, every second cell of a curved mesh reaches 10⁵ m/s in one step. Compiling that solver
without GCC's vectoriser cures it. OpenFOAM is under the GPL, so its source and the new solver stay outside
this package, in the user's cache.
"""

import re
import shutil
import subprocess
import tempfile
from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path

import numpy as np

from kayak_mdo.cfd.foam.dictionaries import write_controls, write_free_surface
from kayak_mdo.cfd.foam.files import read_cells
from kayak_mdo.cfd.foam.openfoam import Diverged, OpenFoam, SolverFailed
from kayak_mdo.cfd.meshing.choice import WAVE_PATCHES, wrap
from kayak_mdo.cfd.meshing.geometry import Attitude
from kayak_mdo.cfd.runs import Run
from kayak_mdo.core.errors import InputError
from kayak_mdo.hull.family import family_hull

_PROBE_STEPS = 3
_SOURCE_LIST = """Types: deb-src
URIs: http://deb.debian.org/debian
Suites: {codename}
Components: main
Signed-By: /usr/share/keyrings/debian-archive-keyring.gpg
"""
_HEADER_FOLDERS = (
    *("OpenFOAM", "OSspecific/POSIX", "finiteVolume", "meshTools", "sampling", "surfMesh", "fileFormats"),
    *("dynamicFvMesh", "dynamicMesh", "TurbulenceModels/turbulenceModels", "TurbulenceModels/incompressible"),
    *(
        "transportModels/incompressible",
        "transportModels/interfaceProperties",
        "transportModels/twoPhaseMixture",
    ),
    "transportModels/immiscibleIncompressibleTwoPhaseMixture",
)
_LIBRARIES = (
    *("finiteVolume", "fvOptions", "meshTools", "sampling", "dynamicFvMesh", "incompressibleTransportModels"),
    *("interfaceProperties", "immiscibleIncompressibleTwoPhaseMixture", "turbulenceModels"),
    *("incompressibleTurbulenceModels", "waveModels", "OpenFOAM", "Pstream", "dl"),
)
_SOLVERS = "applications/solvers/multiphase"


def is_sound(foam: OpenFoam) -> bool:
    """Whether interFoam keeps a gentle flow round a small Wigley hull gentle for a few steps."""
    run = Run(family_hull(2.0, 0.2, 0.125, (1.0, 1.0, 0.0)), 0.125, 1.0, 1000.0, 1e-6, mesh="tiny")
    mesh = wrap(run, Attitude(), 0.04)
    assert mesh is not None
    with tempfile.TemporaryDirectory() as folder:
        case = Path(folder)
        mesh.write(case, WAVE_PATCHES)
        write_controls(case, "interFoam", 0, _PROBE_STEPS, run.density, 0.001)
        write_free_surface(case, run.speed, run.density, run.viscosity)
        (case / "constant" / "fvOptions").unlink()  # Its limit on the speed would hide the fault.
        try:
            foam.run(case, "setFields")
            foam.run(case, "interFoam")
        except Diverged:
            return False
        except SolverFailed:
            last = max(case.glob("log.*"), key=lambda log: log.stat().st_mtime).read_text(errors="replace")
            raise InputError(
                f"OpenFOAM cannot run a small test case. It ended: {' '.join(last.split())[-400:]}"
            ) from None
        return bool(np.abs(read_cells(case / f"{_PROBE_STEPS / 1000:g}" / "U")).max() < 20 * run.speed)


@cache
def require_sound(foam: OpenFoam) -> None:
    if not is_sound(foam):
        raise InputError(
            "This interFoam blows up on a gentle test, as Debian's miscompiled one does. Repair it once, in "
            "about a minute, with `kayak-mdo cfd --repair`. The double-body method works without it."
        )


def repair(foam: OpenFoam, say: Callable[[str], None]) -> None:
    """Needs apt, tar and g++, but no privileges. A solver that is sound is left alone."""
    if is_sound(foam):
        say("interFoam is sound, so there is nothing to repair.")
        return
    if missing := [tool for tool in ("apt-get", "tar", "bzip2", "g++") if not shutil.which(tool)]:
        raise InputError(
            f"The repair is for Debian's package, and needs {' and '.join(missing)}, which is not installed."
        )
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        say("Fetching Debian's source package of OpenFOAM.")
        _fetch(work, foam.version)
        say("Compiling interFoam, which takes about a minute.")
        _compile(work, foam.version)
        foam.repaired_solver.parent.mkdir(parents=True, exist_ok=True)
        Path(shutil.copy(work / "interFoam", foam.repaired_solver.with_suffix(".new"))).replace(
            foam.repaired_solver
        )
    if not is_sound(foam):
        foam.repaired_solver.unlink()
        raise InputError("The new interFoam blows up too. Install a release from openfoam.com instead.")
    say(f"Repaired. The new solver is {foam.repaired_solver}.")


def _call(work: Path, command: Sequence[str]) -> None:
    done = subprocess.run(command, cwd=work, capture_output=True, text=True, errors="replace", check=False)
    if done.returncode:
        raise InputError(f"The repair stopped in {command[0]}: {' '.join(done.stderr.split())[-400:]}")


def _fetch(work: Path, version: str) -> None:
    """apt gets lists of its own here, so the system's are not touched."""
    release = Path("/etc/os-release").read_text()
    codename = re.search(r"^VERSION_CODENAME=(\w+)", release, re.M)
    if codename is None or not re.search(r"^ID=debian$", release, re.M):
        raise InputError("The repair is for Debian. On this system, install a release from openfoam.com.")
    for name in ("parts", "lists/partial", "cache"):
        (work / name).mkdir(parents=True)
    (work / "parts" / "source.sources").write_text(_SOURCE_LIST.format(codename=codename[1]))
    places = {
        "Etc::sourceparts": "parts",
        "Etc::sourcelist": "none",
        "State::lists": "lists",
        "Cache": "cache",
    }
    apt = ["apt-get", *(word for key, name in places.items() for word in ("-o", f"Dir::{key}={work / name}"))]
    _call(work, [*apt, "update"])
    _call(work, [*apt, "source", "--download-only", "openfoam"])
    archive = next(work.glob(f"openfoam_{version}*.orig.tar.*"), None)
    if archive is None:
        raise InputError(f"Debian's source package is not of the OpenFOAM {version} that is installed.")
    _call(
        work, ["tar", "xf", archive.name, "--strip-components=1", "--wildcards", "*/src/*", f"*/{_SOLVERS}/*"]
    )


def _compile(work: Path, version: str) -> None:
    files = (file for folder in _HEADER_FOLDERS for file in (work / "src" / folder).rglob("*.[CHh]"))
    (work / "include").mkdir()
    for name, file in {file.name: file for file in files}.items():
        (work / "include" / name).symlink_to(file)
    options = ["-std=c++11", "-pthread", "-O2", "-fno-tree-vectorize", "-fPIC", "-w", "-ftemplate-depth-100"]
    options += [f"-DOPENFOAM={version}", "-DWM_DP", "-DWM_LABEL_SIZE=32", "-DNoRepository"]
    options += [f"-I{_SOLVERS}/interFoam", f"-I{_SOLVERS}/VoF", "-iquote", "include", "-Isrc/transportModels"]
    linking = ["-Wl,--no-as-needed", "-L/usr/lib", "-L/usr/lib/dummy", *(f"-l{name}" for name in _LIBRARIES)]
    _call(work, ["g++", *options, f"{_SOLVERS}/interFoam/interFoam.C", "-o", "interFoam", *linking])
