"""Check a result or a hull file in OpenFOAM."""

from __future__ import annotations

import argparse
import sys
import time
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from kayak_mdo.cli.arguments.common import add_output, add_settings, assignments, parse_speeds
from kayak_mdo.cli.arguments.hull import add_hull_options, read_hull_from
from kayak_mdo.cli.arguments.workers import add_workers, open_executor
from kayak_mdo.cli.output import announce, progress_line, result_folder, save
from kayak_mdo.core.errors import InputError, suggestion

if TYPE_CHECKING:
    from kayak_mdo.cfd.checking import Plan
    from kayak_mdo.formats.hulls import HullReading


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("source", metavar="SOURCE", nargs="?", help="a result folder, or any hull file")
    parser.add_argument(
        "--speeds", metavar="1,2,3", help='in m/s, or as in "3,4 kn" (default: a result\'s own)'
    )
    parser.add_argument(
        "--method",
        choices=("free-surface", "double-body", "rigid-body"),
        default="free-surface",
        help="with waves (the default); friction and form factor alone; or with waves, and let go in time",
    )
    load = parser.add_mutually_exclusive_group()
    load.add_argument("--mass", metavar="M", help="of boat, crew and gear together (default: a result's own)")
    load.add_argument("--draft", metavar="T", help="the level draft, which gives the mass")
    parser.add_argument("--cg-height", metavar="H", help="above the lowest point (default: at the waterline)")
    parser.add_argument("--cg-position", metavar="X", help="forward of the stern (default: for level trim)")
    motions = parser.add_mutually_exclusive_group()
    motions.add_argument("--fixed", action="store_true", help="hold the hull as it floats at rest")
    motions.add_argument(
        "--free", metavar="LIST", help="of surge, sway, heave, roll, pitch and yaw (default: heave,pitch)"
    )
    meshes = parser.add_mutually_exclusive_group()
    meshes.add_argument(
        "--mesh",
        choices=("tiny", "coarse", "medium", "fine"),
        default="medium",
        help="each takes about 4 times as long as the one before; tiny is only a trial (default: medium)",
    )
    meshes.add_argument("--grid-study", action="store_true", help="run the coarse, medium and fine meshes")
    parser.add_argument("--derivatives", action="store_true", help="add drift and turning runs, for steering")
    parser.add_argument(
        "--repair", action="store_true", help="compile Debian's faulty interFoam again, and stop"
    )
    parser.add_argument(
        "--openfoam",
        metavar="NAME",
        help="a launcher such as openfoam2412, or path for the programs on the path (default: the newest "
        "that works)",
    )
    add_settings(parser)
    add_output(parser)
    add_workers(parser)
    add_hull_options(parser)


def execute(arguments: argparse.Namespace) -> int:
    from kayak_mdo.cfd.foam.openfoam import choosing

    if arguments.openfoam and arguments.scheduler:
        raise InputError("--openfoam is for this computer. Set KAYAK_MDO_OPENFOAM where each worker starts.")
    with choosing(arguments.openfoam):
        return _tow_or_repair(arguments)


def _tow_or_repair(arguments: argparse.Namespace) -> int:
    from kayak_mdo.cfd.checking import check
    from kayak_mdo.cfd.foam.openfoam import OpenFoam
    from kayak_mdo.cfd.foam.repair import repair
    from kayak_mdo.study.solving import versions

    if arguments.repair == bool(arguments.source):
        raise InputError("Give either a SOURCE to tow, or --repair. See `kayak-mdo cfd --help`.")
    if arguments.repair:
        repair(OpenFoam.chosen(), lambda sentence: print(sentence, flush=True))
        return 0
    began, settings = time.perf_counter(), assignments(arguments.set)
    reading = read_hull_from(arguments.source, arguments)
    stored = _values(Path(arguments.source))
    plan = _plan(arguments, reading, stored, settings)
    if not arguments.scheduler:
        OpenFoam.chosen()
    # The same command comes back to the same folder, and so to the runs that are there.
    source = Path(arguments.source).resolve()
    arguments.out = arguments.out or str(
        Path("results", f"cfd-{(source.parent if source.suffix == '.json' and stored else source).stem}")
    )
    if source in (out := Path(arguments.out).resolve(), out / "result.json", out / "hull.json"):
        raise InputError("--out is the source's own folder. Choose another.")
    arguments.overwrite |= _holds_earlier_check(out, arguments.source)
    with result_folder(arguments, "cfd") as folder:
        try:
            with open_executor(arguments) as executor, progress_line("OpenFOAM") as progress:
                result = check(plan, out / "cases", executor, progress)
        except KeyboardInterrupt:
            print("The runs so far are kept. Give the same command to go on.", file=sys.stderr)
            with suppress(OSError):
                folder.rmdir()
            raise
        result.notes[:0], result.warnings[:0] = [reading.summary], reading.warnings
        if "ama:displacement" in stored or abs(stored.get("hull:trim", 0.0)) > 0.05:
            result.warnings.append(
                "CFD tows the main hull alone, and floats it level unless --cg-position is given."
            )
        result.run |= {"source": arguments.source, "settings": settings, "versions": versions()}
        result.run["seconds"] = time.perf_counter() - began
        save(result, folder, arguments)
    return announce(result, arguments)


def _values(source: Path) -> dict[str, Any]:
    """Of the result that the source is, or is part of. A plain hull file has none."""
    from kayak_mdo.study.result import RESULT_FILE, load_result

    file = (source.parent if source.name in (RESULT_FILE, "hull.json") else source) / RESULT_FILE
    return load_result(file).values if file.is_file() else {}


def _holds_earlier_check(folder: Path, source: str) -> bool:
    """Such a result is made wholly from runs that stay in the folder, so nothing is lost with it."""
    from kayak_mdo.study.result import load_result

    try:
        earlier = load_result(folder)
    except InputError:
        # A kill while the report was being written leaves part of one.
        return (
            (folder / "cases").is_dir()
            and not (folder / "result.json").exists()
            and any(folder.glob("cases/*/case.foam"))
        )
    return earlier.case == "cfd" and earlier.run.get("source") == source


def _plan(
    arguments: argparse.Namespace, reading: HullReading, stored: dict[str, Any], settings: dict[str, str]
) -> Plan:
    from kayak_mdo.analysis.given_hull import LCG
    from kayak_mdo.cfd.checking import Plan
    from kayak_mdo.cfd.runs import DOUBLE_BODY, Run
    from kayak_mdo.core.drag import CALIBRATED, checked_drag
    from kayak_mdo.stability.heel import KG

    hull = replace(reading.hull, z=reading.hull.z - reading.hull.z.min())
    density, viscosity = _water(stored, {name: text for name, text in settings.items() if name != "drag"})
    if arguments.speeds is None and not isinstance(stored.get("speed"), float):
        raise InputError('Give --speeds, as in --speeds 1.5,2 or --speeds "3,4 kn".')
    speeds = [stored["speed"]] if arguments.speeds is None else sorted(set(parse_speeds(arguments.speeds)))
    height, position = (
        text if text is None else variable.but(name=option).parse(text)
        for option, variable, text in (
            ("--cg-height", KG, arguments.cg_height),
            ("--cg-position", LCG, arguments.cg_position),
        )
    )
    if position is not None and position > hull.length:
        raise InputError(f"--cg-position is ahead of the bow: the hull is {hull.length:.3g} m long.")
    if arguments.method == DOUBLE_BODY and (height, position, arguments.free) != (None, None, None):
        raise InputError(
            "A double body cannot move, so --free, --cg-height and --cg-position do nothing for it."
        )
    free = _free_motions(arguments)
    if "roll" in free and height is None:
        raise InputError("A hull that is free to roll needs --cg-height.")
    waterline = _waterline(arguments, reading, stored, density)
    run = Run(
        hull,
        waterline,
        speeds[0],
        density,
        viscosity,
        arguments.method,
        arguments.mesh,
        free,
        height,
        position,
    )
    drag = checked_drag(settings.get("drag", CALIBRATED))
    return Plan(run, speeds, arguments.grid_study, arguments.derivatives, drag)


def _free_motions(arguments: argparse.Namespace) -> tuple[str, ...]:
    from kayak_mdo.cfd.runs import DOUBLE_BODY, FREE_SURFACE, MOTIONS, RIGID_BODY

    if arguments.fixed and arguments.method == RIGID_BODY:
        raise InputError(
            "A rigid body needs some motion that is free. For --fixed, use --method free-surface."
        )
    if arguments.fixed or arguments.method == DOUBLE_BODY:
        return ()
    named = [
        word.strip().lower()
        for word in ("heave,pitch" if arguments.free is None else arguments.free).split(",")
    ]
    for word in named:
        if word not in MOTIONS:
            raise InputError(f"--free takes {', '.join(MOTIONS)}, not '{word}'.{suggestion(word, MOTIONS)}")
        if arguments.method == FREE_SURFACE and word not in ("heave", "pitch"):
            raise InputError(f"To free the hull in {word}, add --method rigid-body.")
    return tuple(motion for motion in MOTIONS if motion in named)


def _water(stored: dict[str, Any], settings: dict[str, str]) -> tuple[float, float]:
    """Density and viscosity: as set, or from a temperature or salinity that is set, or the result's own."""
    from kayak_mdo.core.fluids import DENSITY, SALINITY, TEMPERATURE, VISCOSITY, water_properties

    known = {variable.name: variable for variable in (TEMPERATURE, SALINITY, DENSITY, VISCOSITY)}
    for name in settings.keys() - known.keys():
        raise InputError(
            f"CFD has no input '{name}'.{suggestion(name, known) or ' It has ' + ', '.join(known) + '.'}"
        )
    given = {name: known[name].parse(text) for name, text in settings.items()}
    state = [given.get(one.name, stored.get(one.name, one.default)) for one in (TEMPERATURE, SALINITY)]
    found = dict(zip((DENSITY.name, VISCOSITY.name), water_properties(*state), strict=True))
    if not given.keys() & {TEMPERATURE.name, SALINITY.name}:
        found |= {name: stored[name] for name in found if name in stored}
    found |= given
    return float(found[DENSITY.name]), float(found[VISCOSITY.name])


def _waterline(
    arguments: argparse.Namespace, reading: HullReading, stored: dict[str, Any], density: float
) -> float:
    """Above the hull's lowest point."""
    from kayak_mdo.core.units import show
    from kayak_mdo.hull.hydrostatics import float_level
    from kayak_mdo.hull.variables import DISPLACEMENT, DRAFT

    hull, mass = reading.hull, stored.get("hull:own_displacement", stored.get(DISPLACEMENT.name))
    if arguments.mass is not None:
        mass = DISPLACEMENT.but(name="--mass").parse(arguments.mass)
    if arguments.draft is not None:
        draft = DRAFT.but(name="--draft").parse(arguments.draft)
    elif isinstance(mass, float):
        draft = float(float_level(hull, mass / density) - hull.z.min())
    elif reading.waterline:
        draft = reading.waterline - float(hull.z.min())
    else:
        raise InputError("This hull has no load of its own. Give --mass or --draft.")
    if not 0.003 * hull.length < draft <= hull.depth * (1 + 1e-6):
        cause = (
            f"more than its depth of {show(hull.depth, 'm', 3)}"
            if draft > hull.depth
            else "too little to mesh"
        )
        raise InputError(f"At this load the hull would draw {show(draft, 'm', 3)}, which is {cause}.")
    return float(draft)
