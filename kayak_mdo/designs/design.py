"""A design: the name of a case, settings and a hull. It is data only, and never names code to run."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from kayak_mdo.core.errors import InputError, suggestion
from kayak_mdo.designs.own_hull import with_reading
from kayak_mdo.formats.files import excerpt
from kayak_mdo.formats.hulls import HullReading, read_hull
from kayak_mdo.hull.surface import Hull
from kayak_mdo.hull.types import HULL_TYPES
from kayak_mdo.study.case import Case
from kayak_mdo.study.loading import CASES, case_options, load_case, shipped_cases

ENDS = (".min", ".max")
HULL_SOURCES = ("type", "file", "grid")


@dataclass(frozen=True)
class Design:
    """`settings` are those of `--set`. The optimiser leaves each `locked` variable at its setting.

    `hull` has one of `HULL_SOURCES`: the `type` of a hull that ships, a `file` in the design's own folder, or
    the `grid` of a saved hull. Its other entries are the options of `read_hull`. If it is empty, the hull is
    the case's own.
    """

    case: str
    settings: Mapping[str, Any] = field(default_factory=dict)
    locked: tuple[str, ...] = ()
    hull: Mapping[str, Any] = field(default_factory=dict)
    optimize: bool = True
    name: str = ""

    def but(self, **changes: Any) -> "Design":
        return replace(self, **changes)

    def with_settings(self, settings: Mapping[str, Any]) -> "Design":
        return self.but(settings={**self.settings, **settings})

    def held_settings(self) -> dict[str, Any]:
        """The settings, with both bounds of each locked variable moved to its value."""
        for name in self.locked:
            if name not in self.settings:
                raise InputError(f"'{excerpt(name)}' is locked, so it needs a value under [set].")
        held = {name + end: self.settings[name] for name in self.locked for end in ENDS}
        return {**self.settings, **held}


def case_of(design: Design, folder: Path, own_case: Path | None = None) -> Case:
    """The design as a case. `folder` holds its hull file. `own_case` is a case file that the user named."""
    path = own_case or shipped_case(design.case)
    options = case_options(path)
    for name, (default, choices) in options.items():
        # Such an option may be a path, and a design must not reach outside its folder.
        if name in design.settings and not choices and not isinstance(default, int | float):
            raise InputError(f"The option '{name}' takes free text, which a design may not set. Use --set.")
    settings = design.held_settings()
    # `load_case` holds a choice that is set. Where nothing is optimised yet, only a lock should.
    later = {} if design.optimize else {name: settings[name] for name in settings if name not in options}
    case = load_case(path, {name: settings[name] for name in settings if name not in later}).with_values(
        later
    )
    case = case.but(title=design.name) if design.name else case
    for name in design.locked:
        if name not in case.adapted().vary:
            raise InputError(f"'{excerpt(name)}' is locked, but {case.name} does not vary it.")
    return with_reading(case, hull_of(design.hull, folder), settings) if design.hull else case


def shipped_case(name: str) -> Path:
    """The file of a case that ships. A file of that name in the current folder is never taken for it."""
    shipped = shipped_cases()
    if name not in shipped:
        raise InputError(
            f"No case named '{excerpt(name)}' ships, and a design may not name a file to run."
            f"{suggestion(name, shipped)} For a case of your own, use "
            "`kayak-mdo run CASE.py --design DESIGN.toml`, or open the design in `kayak-mdo edit CASE.py`."
        )
    return shipped[name]


def hull_types() -> list[str]:
    """The names of the hulls that ship."""
    return [*HULL_TYPES, *sorted(file.stem for file in (CASES / "hulls").glob("*.csv"))]


def hull_of(hull: Mapping[str, Any], folder: Path) -> HullReading:
    """Read the hull that a design's `hull` describes."""
    sources = [key for key in HULL_SOURCES if key in hull]
    if len(sources) != 1 or "path" in hull:
        raise InputError("A design's [hull] takes exactly one of type, file and grid.")
    options = {key: value for key, value in hull.items() if key not in HULL_SOURCES}
    if "grid" in hull:
        if options:
            raise InputError(f"'{excerpt(next(iter(options)))}' does not apply to a hull's grid.")
        return HullReading(Hull.from_dict(hull["grid"]), "The hull is the one in the design file.")
    if "type" in hull:
        if hull["type"] not in hull_types():
            named = excerpt(hull["type"])
            raise InputError(f"There is no hull type '{named}'. The types are {', '.join(hull_types())}.")
        return read_hull(hull["type"], **options)
    path = (folder / hull["file"]).resolve()
    if not path.is_relative_to(folder.resolve()):
        raise InputError(f"The hull file '{excerpt(hull['file'], 80)}' must be in the design's own folder.")
    if not path.exists():
        raise InputError(f"The hull file '{excerpt(hull['file'], 80)}' is not beside the design file.")
    return read_hull(path, **options)
