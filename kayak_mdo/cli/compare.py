"""Set results or hull files side by side."""

from __future__ import annotations

import argparse
from pathlib import Path
from string import ascii_uppercase
from typing import TYPE_CHECKING

from kayak_mdo.cli.arguments.common import add_drag, add_output, add_own_drag, assignments, own_components
from kayak_mdo.cli.arguments.hull import add_hull_options, read_hull_from
from kayak_mdo.cli.arguments.idle import given_hull_options
from kayak_mdo.cli.arguments.units import measures_of
from kayak_mdo.cli.arguments.workers import add_workers, towing_executor
from kayak_mdo.cli.output import announce, result_folder, save
from kayak_mdo.core.drag import CALIBRATED
from kayak_mdo.core.errors import InputError

if TYPE_CHECKING:
    from kayak_mdo.study.parallel.executor import Executor
    from kayak_mdo.study.result import Result

MOST_DESIGNS = 16
"""As many as there are colours to tell them apart."""
ASSUMED_MASS = 100.0
_LONGEST_LABEL = 20


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "sources", nargs="+", metavar="SOURCE", help="two or more result folders or hull files"
    )
    parser.add_argument(
        "--mass",
        metavar="M",
        help=f"of each hull file's boat, crew and gear (default: the first result's, or {ASSUMED_MASS:g} kg)",
    )
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help='an input for the hull files, as `analyze` takes them: "seat:height=5 cm"',
    )
    add_drag(parser)
    add_own_drag(parser)
    add_output(parser)
    add_workers(parser)
    add_hull_options(parser)


def execute(arguments: argparse.Namespace) -> int:
    from kayak_mdo.report.comparison import compare
    from kayak_mdo.study.solving import versions

    sources = arguments.sources
    if not 2 <= len(sources) <= MOST_DESIGNS:
        raise InputError(f"compare takes 2 to {MOST_DESIGNS} results or hull files, not {len(sources)}.")
    results = {source: _load(source) for source in sources if _is_result(Path(source))}
    # These are the files that a new result would replace.
    at_risk = [source for source in sources if source in results or source.endswith("hull.json")]
    if arguments.out and Path(arguments.out).resolve() in map(_folder, at_risk):
        raise InputError(f"{arguments.out} is one of the results to compare. Choose another --out.")
    notes = []
    if files := [source for source in sources if source not in results]:
        mass, note = _mass(arguments.mass, results)
        notes.append(note)
        _follow_the_results(arguments, results, notes)
    elif given := given_hull_options(arguments):
        raise InputError(
            f"--{next(iter(given)).replace('_', '-')} is for hull files, and a result stands as it was "
            "run. To change its hull, name its hull.json. For other units, write --show-units."
        )
    elif arguments.mass or arguments.set or arguments.components:
        raise InputError(
            "--mass, --set, --drag and --components are for hull files, and a result stands as it was run. "
            "To load its hull differently, name its hull.json."
        )
    with towing_executor(arguments, bool(files)) as executor:
        results |= {file: _analysed(file, mass, arguments, executor) for file in files}
    labels = dict(zip(_labels(sources), sources, strict=True))
    result = compare({label: results[source] for label, source in labels.items()}, measures_of(arguments))
    for label, source in labels.items():
        name = f"'{label}'" if label in (source, Path(source).stem) else f"'{label}' is {source}"
        result.notes.append(f"{name}: {results[source].title or results[source].case}")
    result.notes += notes
    result.run = {"settings": assignments(arguments.set), "versions": versions()}
    with result_folder(arguments, "compare") as folder:
        save(result, folder, arguments)
    return announce(result, arguments)


def _follow_the_results(arguments: argparse.Namespace, results: dict[str, Result], notes: list[str]) -> None:
    """Hull files get the drag model that all the results share, so that like stands beside like."""
    models = {result.drag for result in results.values()} - {None}
    if len(models) == 1 and models != {CALIBRATED} and "drag" not in assignments(arguments.set):
        (model,) = models
        arguments.set = [*arguments.set, f"drag={model}"]
        notes.append(f"Each hull file has the {model} drag model, like the results. --drag changes that.")


def _is_result(path: Path) -> bool:
    """A result.json may have been renamed, so any JSON file is told from a hull by how it starts."""
    if path.suffix.lower() != ".json" or not path.is_file():
        return path.is_dir()
    with path.open("rb") as file:
        return path.name == "result.json" or b'"case"' in file.read(64)


def _folder(source: str) -> Path:
    return Path(source).resolve() if Path(source).is_dir() else Path(source).resolve().parent


def _load(source: str) -> Result:
    from kayak_mdo.study.result import load_result

    result = load_result(source)
    if result.solved and not result.values:
        raise InputError(
            f"{source} holds no single design to compare. Name a run, an analysis or a hull file."
        )
    return result


def _mass(given: str | None, results: dict[str, Result]) -> tuple[float, str]:
    """The load for every hull file, and a sentence that says where it came from."""
    from kayak_mdo.core.units import show
    from kayak_mdo.hull.variables import DISPLACEMENT

    loaded = [name for name, one in results.items() if one.solved and DISPLACEMENT.name in one.values]
    if given:
        mass, reason = DISPLACEMENT.but(name="--mass").parse(given), "."
    elif loaded:
        mass, reason = results[loaded[0]][DISPLACEMENT.name], f", like '{loaded[0]}'. --mass changes that."
    else:
        mass, reason = ASSUMED_MASS, ", which is an assumption. Give your own with --mass."
    return (
        mass,
        f"Each hull file floats level, with a seated paddler, at {show(mass, 'kg', 5)} all up{reason}",
    )


def _analysed(file: str, mass: float, arguments: argparse.Namespace, executor: Executor) -> Result:
    from kayak_mdo.analysis.given_hull import HIGHLIGHTS, Analysis
    from kayak_mdo.core.component import NoSolution
    from kayak_mdo.study.result import Result

    reading = read_hull_from(file, arguments, quiet=True)
    analysis = Analysis(reading.hull, assignments(arguments.set), reading.decked, *own_components(arguments))
    result = Result("analyze", "evaluated", reading.summary, warnings=list(reading.warnings))
    result.run["drag"] = analysis.drag
    try:
        result.add(analysis.exhibits(mass, None, None, None, executor))
    except NoSolution as error:
        result.status, result.message = "infeasible", error.reason
    # The paddler's mass is what each hull's own leaves of the load, so it is no difference that was given.
    result.inputs = [name for name in analysis.inputs if name != "paddler:mass"]
    result.highlights = [variable.name for variable in HIGHLIGHTS]
    return result


def _labels(sources: list[str]) -> list[str]:
    """Short names where they tell the sources apart, and letters where they do not."""
    paths = [Path(source).resolve() for source in sources]
    paths = [path.parent if path.name in ("result.json", "hull.json") else path for path in paths]
    for names in (
        [path.name if path.is_dir() else path.stem for path in paths],
        [path.name for path in paths],
    ):
        if len(set(names)) == len(names) and all(0 < len(name) <= _LONGEST_LABEL for name in names):
            return names
    return list(ascii_uppercase[: len(sources)])
