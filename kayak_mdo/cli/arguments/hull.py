"""The options that say how to read a hull file, for every command that takes one."""

import argparse
import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from kayak_mdo.cli.arguments.units import measures_of

if TYPE_CHECKING:
    from kayak_mdo.formats.hulls import HullReading

_OPTIONS = (
    ("units", "UNIT", "the unit of the file's numbers: m, cm, mm, in or ft"),
    ("up", "AXIS", "the file's axis that points up: x, y, z, or x-, y-, z- if it points down"),
    ("along", "AXIS", "the file's axis that runs along the hull: x, y or z"),
    ("bow", "END", "low or high: the bow has the lowest or the highest station or coordinate"),
    (
        "centreline",
        "WHERE",
        "middle for a whole hull; low or high for a half, whose centre plane is at that side",
    ),
    ("ends", "KIND", "blunt (transoms), pointed (stems lie beyond) or mirrored (half the length is given)"),
    ("overall_length", "LENGTH", "add stems beyond the end stations to make this length, moving no station"),
    ("bow_overhang", "LENGTH", "how far the bow lies beyond the last station; 0 for a blunt end there"),
    ("stern_overhang", "LENGTH", "how far the stern lies beyond the last station; 0 for a transom there"),
    ("add_skin", "LENGTH", "the offsets are to the inside of planking this thick: add it"),
    ("parts", "WHICH", "hull: leave out floats or a second hull, which are otherwise refused"),
    ("misfit", "ACTION", "warn: read a hull that lies far from its file's points, to look at its lines"),
    ("waterline_spacing", "LENGTH", "the distance between waterlines, where a table only numbers them"),
    ("datum", "LENGTH", "the height of a table's LWL or DWL above its baseline"),
    ("breadths", "KIND", "half or full: a table gives breadths from the centreline, or from side to side"),
    ("spacing", "LENGTH", "the distance between stations, where a table only numbers them"),
    (
        "sections",
        "KIND",
        "smooth or straight: how to join the points of a section (default: find the chines)",
    ),
    ("length", "LENGTH", "scale a file's whole hull to this overall length, with its beam and depth"),
    ("shorten", "LENGTH", 'the same boat this much shorter, as in "1 ft": beam and depth stay as they are'),
    ("lengthen", "LENGTH", "the same boat this much longer"),
    ("beam", "LENGTH", "stretch the hull to this overall beam"),
    ("depth", "LENGTH", "stretch the hull to this depth, from its lowest point to the lowest of the sheer"),
)


def add_hull_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading a hull file")
    for name, metavar, text in _OPTIONS:
        group.add_argument(f"--{name.replace('_', '-')}", dest=f"hull_{name}", metavar=metavar, help=text)


def _one_screen() -> bool:
    """Whether output and warnings end in one place: a terminal, or one pipe or file, as with 2>&1."""
    try:
        return sys.stdout.isatty() or os.path.sameopenfile(sys.stdout.fileno(), sys.stderr.fileno())
    except (OSError, ValueError):
        return False


def read_hull_from(path: str | Path, arguments: argparse.Namespace, *, quiet: bool = False) -> "HullReading":
    """Read a hull as the options say, and print its summary and warnings, unless `quiet`.

    With --json the summary goes to standard error, where the warnings always go.
    """
    from kayak_mdo.formats.hulls import read_for_load
    from kayak_mdo.formats.reading.options import Options
    from kayak_mdo.formats.reading.record import Load
    from kayak_mdo.hull.variables import DISPLACEMENT, DRAFT

    options = Options.checked({name: getattr(arguments, f"hull_{name}", None) for name, *_ in _OPTIONS})
    mass, draft = (
        None if (text := getattr(arguments, name, None)) is None else one.but(name=f"--{name}").parse(text)
        for name, one in (("mass", DISPLACEMENT), ("draft", DRAFT))
    )
    reading = read_for_load(path, options, Load(mass, draft))
    if not quiet:
        measures = measures_of(arguments)
        print(
            measures.text(reading.summary),
            file=sys.stderr if getattr(arguments, "json", False) else sys.stdout,
        )
        # A summary that follows at once on the same screen has these warnings too.
        twice = getattr(arguments, "warns_last", False) and _one_screen() and not arguments.json
        arguments.held_warnings = reading.warnings if twice else []
        for warning in () if twice else reading.warnings:
            print(f"Warning: {measures.text(warning)}", file=sys.stderr)
    return reading
