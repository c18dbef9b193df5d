"""Options that several commands share."""

from __future__ import annotations

import argparse
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from kayak_mdo.cli.arguments.hull import add_hull_options, read_hull_from
from kayak_mdo.cli.arguments.units import add_show_units
from kayak_mdo.core.drag import DRAG_MODELS, checked_drag
from kayak_mdo.core.errors import InputError

if TYPE_CHECKING:
    from kayak_mdo.designs.design import Design
    from kayak_mdo.hull.surface import Hull
    from kayak_mdo.study.case import Case


def add_settings(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help='an input, as in "paddler:mass=180 lb"; NAME.min or NAME.max moves a bound or a limit',
    )
    add_drag(parser)


def add_drag(parser: argparse.ArgumentParser) -> None:
    """It travels with the settings, so that a result, a sweep and a design file all keep it."""
    parser.add_argument(
        "--drag",
        dest="set",
        action="append",
        type=_drag_setting,
        metavar="MODEL",
        help=f"{', '.join(DRAG_MODELS)} (default: calibrated, or a paper's own method in its case)",
    )


def _drag_setting(name: str) -> str:
    try:
        return f"drag={checked_drag(name)}"
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error).rstrip(".")) from None


def add_own_drag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--components",
        metavar="CASE",
        help="a case file, whose own resistance:… components then act here too",
    )


def own_components(arguments: argparse.Namespace) -> tuple[list[Any], dict[str, Any]]:
    """The components of the case that `--components` names, and the inputs that it gives."""
    if not arguments.components:
        return [], {}
    from kayak_mdo.study.loading import load_case

    case = load_case(arguments.components)
    if not getattr(case.model, "components", None):
        raise InputError(f"The craft of {arguments.components} has no components=[…] of its own.")
    return case.model.components, dict(case.given)


def add_case(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "case", metavar="CASE", help="a case file, the name of a case that ships, or a design file (.toml)"
    )
    parser.add_argument("--design", metavar="FILE", help="apply a design file to a case file of your own")
    add_settings(parser)


def add_own_hull(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--hull", metavar="FILE", help="put the hull of this file into the case")
    add_hull_options(parser)


def case_name(arguments: argparse.Namespace) -> str:
    """What to call the result's folder."""
    from kayak_mdo.study.loading import find_case

    return (_design_file(arguments) or find_case(arguments.case)).stem


def _design_file(arguments: argparse.Namespace) -> Path | None:
    if Path(arguments.case).suffix.lower() != ".toml":
        return Path(arguments.design) if arguments.design else None
    if arguments.design:
        raise InputError("CASE is a design file already. With --design, CASE is the case file.")
    return Path(arguments.case)


def named_design(arguments: argparse.Namespace) -> Design | None:
    """The design file's content, if the command names one, changed by `--set`."""
    if not (file := _design_file(arguments)):
        return None
    from kayak_mdo.designs.design_file import read_design

    return read_design(file).with_settings(assignments(arguments.set))


def origin(arguments: argparse.Namespace) -> dict[str, Any]:
    """What a result records of its case, so that a sweep or the editor can start from it."""
    design = named_design(arguments)
    source = design.case if design and not arguments.design else arguments.case
    settings = design.held_settings() if design else assignments(arguments.set)
    hull = arguments.hull or (design and design.hull and str(_design_file(arguments)))
    return {"source": source, "settings": settings} | ({"hull": hull} if hull else {})


def read_case(arguments: argparse.Namespace) -> Case:
    """The case that CASE, `--design`, `--set` and `--hull` describe."""
    case, settings = _without_hull(arguments)
    if not getattr(arguments, "hull", None):
        return case
    from kayak_mdo.designs.own_hull import with_reading

    reading = read_hull_from(arguments.hull, arguments)
    if adopt_boat(arguments, case, reading.hull, settings):
        case, settings = _without_hull(arguments)
    return with_reading(case, reading, settings)


def _without_hull(arguments: argparse.Namespace) -> tuple[Case, dict[str, Any]]:
    from kayak_mdo.study.loading import find_case, load_case

    settings = assignments(arguments.set)
    if design := named_design(arguments):
        from kayak_mdo.designs.design import case_of

        own_case = find_case(arguments.case) if arguments.design else None
        design = design.but(hull={}) if getattr(arguments, "hull", None) else design
        folder = Path(arguments.design or arguments.case).parent
        case, settings = case_of(design, folder, own_case), design.held_settings()
    else:
        case = load_case(arguments.case, settings)
    return case, settings


def adopt_boat(arguments: argparse.Namespace, case: Case, hull: Hull, settings: Mapping[str, Any]) -> bool:
    """A case that only judges a result's hull takes that boat's weight, seat, flotation and use too.

    They join `--set`, so that the new result records them. Returns whether there were any.
    """
    from kayak_mdo.analysis.own_crew import boat_of, crewed_result
    from kayak_mdo.designs.suiting import judges_any_hull

    earlier = crewed_result(arguments.hull) if judges_any_hull(case) else None
    boat = boat_of(earlier, hull, settings) if earlier else {}
    arguments.set = [*(f"{name}={text}" for name, text in boat.items()), *arguments.set]
    return bool(boat)


def add_output(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--out", metavar="DIR", help="the result folder (default: a new one under results/)")
    parser.add_argument("--overwrite", action="store_true", help="replace an earlier result in that folder")
    parser.add_argument("--json", action="store_true", help="print result.json, and nothing else")
    parser.add_argument("--tables", action="store_true", help="print every table and note, not one screen")
    add_show_units(parser)


def assignments(texts: list[str], option: str = "--set") -> dict[str, str]:
    """NAME=VALUE pairs as a dict."""
    pairs = [text.partition("=") for text in texts]
    for text, (name, _, value) in zip(texts, pairs, strict=True):
        if not name.strip() or not value.strip():
            raise InputError(f"{option} takes NAME=VALUE, not '{text}'.")
    return {name.strip(): value.strip() for name, _, value in pairs}


def parse_speeds(text: str) -> list[float]:
    """A unit after the last speed serves for all, if no other has one."""
    from kayak_mdo.core.fluids import SPEED
    from kayak_mdo.core.units import unit_typed

    entries = [entry.strip() for entry in text.split(",") if entry.strip()]
    if not entries:
        raise InputError("--speeds needs one or more speeds, as in 1,2,3.")
    *others, last = (unit_typed(entry) or "" for entry in entries)
    shared = "" if any(others) else last
    entries[:-1] = [f"{entry} {shared}".strip() for entry in entries[:-1]]
    return [SPEED.but(name="--speeds").parse(entry) for entry in entries]
