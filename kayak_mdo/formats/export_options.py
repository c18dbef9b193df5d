"""What every export shares: its report, and the checks on lengths, units and paper."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from kayak_mdo.core.errors import InputError
from kayak_mdo.core.exhibits import Table
from kayak_mdo.core.units import parse_quantity, show
from kayak_mdo.formats.files import excerpt
from kayak_mdo.formats.plans.paper.drawing import Rule
from kayak_mdo.formats.plans.paper.tiling import PAPERS
from kayak_mdo.formats.tabular.lengths import EIGHTHS, METRES, measure, unit_named

DXF_VERSIONS = ("R12", "R2000", "R2004", "R2007", "R2010", "R2013", "R2018")


@dataclass(frozen=True)
class Exported:
    """A sentence on what was written, any warnings, and for panels the tables that describe them."""

    summary: str
    warnings: list[str] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)


def length_option(given: str | float, option: str, least: float, most: float) -> float:
    found = measure(given.strip()) if isinstance(given, str) else None
    value = found[0] * METRES[found[1]] if found and found[1] else parse_quantity(given, "m", option)
    if not least <= value <= most:
        raise InputError(
            f"{option} is {show(value, 'm')}, but for this hull it must be from {show(least, 'm')} to "
            f"{show(most, 'm')}. A bare number is in metres; write 6mm or 1/4in."
        )
    return value


def unit_option(given: str) -> str:
    if (unit := unit_named(given)) is None:
        raise InputError(f"--to-units takes m, cm, mm, in, ft or {EIGHTHS}, not '{excerpt(str(given))}'.")
    return unit


def dxf_option(given: str | None, path: Path) -> str:
    if given and path.suffix.lower() != ".dxf":
        raise InputError(f"--dxf-version does not apply to {excerpt(path.name)}.")
    version = "R" + (given or "2010").strip().upper().removeprefix("R")
    if version not in DXF_VERSIONS:
        raise InputError(f"--dxf-version takes {', '.join(DXF_VERSIONS)}, not '{excerpt(str(given))}'.")
    return version


def size_option(given: str) -> list[float] | None:
    """Two lengths in metres, the longer first, from text such as 8x4ft. Bare numbers are in millimetres."""
    sides = [measure(side.strip()) for side in re.split(r"[x×*]|\bby\b", given.lower())]
    found = [side for side in sides if side]
    if not len(found) == len(sides) == 2:
        return None
    shared = found[1][1] or found[0][1] or "mm"
    return sorted((number * METRES[unit or shared] for number, unit in found), reverse=True)


def paper_option(given: str | None, rule: Rule) -> str:
    paper = (given or ("letter" if rule.imperial else "a4")).lower()
    if paper not in PAPERS:
        raise InputError(f"--paper takes {', '.join(PAPERS)}, not '{excerpt(paper)}'.")
    return paper
