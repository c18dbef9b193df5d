"""The paths that modules had in release 0.1, so that programs written then still import them."""

import sys
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

# The old package, the new one, and the modules that went from one to the other under their own names.
_ROOMS = [
    ("cfd", "cfd.foam", "openfoam repair dictionaries"),
    ("cfd", "cfd.meshing", "geometry fittings girths spacing"),
    ("cfd", "cfd.methods", "double_body free_surface plate rigid_body derivatives features"),
    ("report", "report.text", "findings grids limits measures naming terminal sweep_summary"),
    ("report", "report.images", "figures converting panels sweep_figure uncertainty_figure"),
    ("report", "report.web", "page plots scenes wake fittings"),
    ("formats", "formats.tabular", "numbers lengths sheets workbooks html_tables"),
    ("formats", "formats.tabular", "tables design_table force_record planar_motion sweep_table towed_drag"),
    ("formats.reading.parse", "formats.reading.parse.meshes", "stl obj mesh_text"),
    ("formats", "formats.plans", "cautions mould_export panel_export"),
    (
        "formats.writing",
        "formats.plans",
        "moulds mould_drawings strips panel_book panel_drawings panel_points",
    ),
    ("formats.writing", "formats.plans.paper", "drawing dxf svg pdf tiling"),
    ("plywood", "plywood.cutting", "unfolding joints nesting parts ruled rulings stitches strakes"),
    ("craft", "craft.wiring", "parts steps sums balance"),
    ("craft", "analysis", "curves"),
    ("editor", "editor.shown", "screen figures pictures pins"),
    ("stability", "uses", "checks"),
    ("designs", "analysis", "anchoring calibrated_figure"),
    ("report", "analysis", "motor_choice"),
    ("cli", "cli.arguments", "workers"),
    ("study", "study.methods", "baseline calibration in_turn multistart pareto sensitivity likely"),
    ("resistance", "resistance.thin_ship", "michell free_waves strengths wave_pattern waves interference"),
    ("hull", "hull.integrals", "sections panels deck_areas"),
]
_RENAMED = {
    "cfd.foam_files": "cfd.foam.files",
    "cfd.stretches": "cfd.foam.segments",
    "cfd.mesh": "cfd.meshing.choice",
    "cfd.snapped_mesh": "cfd.meshing.snapped",
    "cfd.wrapped_mesh": "cfd.meshing.wrapped",
    "craft.analysis": "analysis.given_hull",
    "designs.first_release": "designs.earlier_release",
    "cli.options": "cli.arguments.common",
    "cli.anchor_option": "cli.arguments.anchor",
    "cli.hull_options": "cli.arguments.hull",
    "cli.idle_options": "cli.arguments.idle",
    "cli.show_units": "cli.arguments.units",
    "cli.sweep_options": "cli.arguments.sweep",
}
MOVED = _RENAMED | {f"{old}.{name}": f"{new}.{name}" for old, new, names in _ROOMS for name in names.split()}


class OldPaths(MetaPathFinder, Loader):
    """Answers an import of an old path with the very module that now has its job."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        package, _, within = name.partition(".")
        return ModuleSpec(name, self) if package == __package__ and within in MOVED else None

    def exec_module(self, module: ModuleType) -> None:
        # An import hands back whatever stands in `sys.modules` once its loader is done.
        new = MOVED[module.__name__.partition(".")[2]]
        sys.modules[module.__name__] = import_module(f"{__package__}.{new}")
