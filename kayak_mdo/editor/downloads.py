"""The files that a person takes away: the design, its report, and what the workshop needs."""

import shutil
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, field, replace
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from kayak_mdo.core.errors import InputError
from kayak_mdo.core.units import parse_quantity
from kayak_mdo.craft.plywood_craft import PlywoodCraft
from kayak_mdo.editor.live import Live
from kayak_mdo.editor.shown.pictures import afloat_in
from kayak_mdo.editor.workspace import Step, Workspace, file_stem
from kayak_mdo.formats.exports import export_hull
from kayak_mdo.formats.files import excerpt
from kayak_mdo.formats.plans.cautions import load_cautions, result_cautions
from kayak_mdo.formats.plans.lines_plan import export_lines
from kayak_mdo.plywood.fitting import fit_chines
from kayak_mdo.study.result import RECORDER_FILE
from kayak_mdo.study.solving import solve

FOLDER = "downloads"


@dataclass(frozen=True)
class Export:
    """A file made from the hull. `fields` are those of the page's choices that apply to it."""

    title: str
    text: str
    ending: str
    fields: tuple[str, ...] = ()


_MOULDS, _PANELS = ("units", "plank"), ("units", "plank", "sheet", "chines")
EXPORTS = {
    "moulds-pdf": Export("Moulds", "Full size, to print and tape", "-moulds.pdf", (*_MOULDS, "paper")),
    "moulds-dxf": Export("Moulds", "For a CNC router", "-moulds.dxf", _MOULDS),
    "panels-pdf": Export(
        "Builder's book", "Plywood panels at full size, and every step", "-panels.pdf", (*_PANELS, "paper")
    ),
    "panels-dxf": Export("Plywood panels", "Nested on sheets, for a CNC router", "-panels.dxf", _PANELS),
    "panels-bill": Export("Bill of materials", "Plywood, glass and epoxy", "-materials.xlsx", _PANELS),
    "lines": Export("Lines plan", "Profile, half-breadths and sections, for CAD", "-lines.dxf", ("units",)),
    "offsets": Export("Table of offsets", "For lofting by hand", "-offsets.xlsx", ("units",)),
    "stl": Export("Mesh", "For CAD or 3D printing, in metres", ".stl"),
    "obj": Export("Mesh", "The same, for other programs", ".obj"),
    "step": Export("Surface", "A fair NURBS surface, for CAD", ".step"),
}


@dataclass(frozen=True)
class Download:
    file: Path
    summary: str
    warnings: list[str] = field(default_factory=list)


_REPORT = Export("Report", "One page with every figure", "-report.html")


def offered(live: Live) -> list[dict[str, Any]]:
    kinds = {"report": _REPORT} | (EXPORTS if afloat_in(live.study) else {})
    if not find_spec("OCP"):  # It comes with the extra "cad".
        kinds.pop("step", None)
    if isinstance(live.study.case.model, PlywoodCraft):  # Its book is what the builder came for.
        kinds = dict(sorted(kinds.items(), key=lambda kind: not kind[0].startswith("panels")))
    return [
        {"kind": kind, **asdict(one), "format": one.ending.rpartition(".")[2].upper()}
        for kind, one in kinds.items()
    ]


def design_file(step: Step, workspace: Workspace) -> Download:
    file = workspace.save_design(step.design)
    return Download(file, f"Saved as {file}. It is listed under New, and you can drop it on this page.")


def report(step: Step, live: Live, workspace: Workspace, progress: Callable[[str], None]) -> Download:
    """The report of `kayak-mdo run`. An optimum is found again from its start, so that it has its history."""
    from kayak_mdo.report.folder import write_report

    design = step.design
    if step.start and step.outcome.get("status") == "optimal":
        design = step.start.but(optimize=True, name=design.name)
    folder, stem = _empty_folder(workspace), file_stem(design.name)
    case, recorder = live.cases.case(design), folder / RECORDER_FILE
    result = solve(case, optimize=design.optimize, recorder=recorder, progress=progress)
    saved = workspace.save_design(design.but(name=f"{design.name} (start)") if design.optimize else design)
    own = f"{design.case} --design " if live.cases.is_own(design) else ""
    result.run |= {"settings": design.held_settings(), "command": f"kayak-mdo run {own}{saved.name}"}
    result.run["show_units"] = workspace.units or "metric"
    page = write_report(result, folder)[-1]
    return Download(
        page.replace(folder / f"{stem}-report.html"), "The report is one page, and needs no network."
    )


def export(kind: str, choices: Mapping[str, str], live: Live, workspace: Workspace) -> Download:
    """A file of the hull, with the same cautions as `kayak-mdo export` gives for a result."""
    afloat, result = afloat_in(live.study), live.reviewed()
    if kind not in EXPORTS or afloat is None:
        raise InputError("There is no such download.")
    if not result.solved:
        raise InputError(f"Nothing was written, because this design cannot work. {result.message}")
    options: dict[str, Any] = {name: choices[name] for name in EXPORTS[kind].fields if choices.get(name)}
    hull, fitted = afloat.hull, ""
    if chines := options.pop("chines", None):
        fit = fit_chines(hull, round(parse_quantity(chines, None, "The number of chines")))
        hull, fitted = fit.hull, f" The flat panels lie within {1000 * fit.distance:.0f} mm of your hull."
    hull = replace(hull, name=live.design.name)
    file = _empty_folder(workspace) / f"{file_stem(live.design.name)}{EXPORTS[kind].ending}"
    cautions = [*result_cautions(result), *load_cautions(hull, afloat.waterline, stability=False)]
    if kind.startswith("panels"):
        from kayak_mdo.formats.plans.panel_export import export_panels

        exported = export_panels(
            hull, file, result=result, bill=kind == "panels-bill", cautions=cautions, **options
        )
    elif kind == "lines":
        exported = export_lines(hull, file, waterline=afloat.waterline, **options)
    else:
        exported = export_hull(hull, file, waterline=afloat.waterline, cautions=cautions, **options)
    return Download(
        file, exported.summary.replace(excerpt(str(file), 300), file.name) + fitted, exported.warnings
    )


def _empty_folder(workspace: Workspace) -> Path:
    """The browser has its own copy of the last download, so only the newest is kept."""
    folder = workspace.folder / FOLDER
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(exist_ok=True)
    return folder
