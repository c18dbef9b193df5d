"""Design kayaks and other small craft with OpenMDAO.

The names here are the public interface, and docs/reference/python.md describes them. They load on first
use, so that the command line starts without OpenMDAO.
"""

import sys

from kayak_mdo.lazy import on_first_use
from kayak_mdo.moved import OldPaths

__version__ = "0.2.0"

_PUBLIC = {
    "core.errors": ("InputError",),
    "core.exhibits": ("Axis", "Chart", "Note", "Series", "Table", "Verdict"),
    "craft.craft": ("Craft",),
    "craft.legs": ("OutAndBack",),
    "craft.plywood_craft": ("PlywoodCraft",),
    "craft.race": ("Race",),
    "craft.steered": ("SteeredCraft",),
    "craft.trip": ("Trip",),
    "designs.round_hull": ("AgainstRoundHull",),
    "formats.exports": ("export_hull",),
    "formats.plans.panel_export": ("export_panels",),
    "formats.hulls": ("read_hull",),
    "hull.free_form": ("FreeFormHull",),
    "motor.drive": ("Motor", "TrollingMotor"),
    "motor.throttle": ("throttle_table",),
    "paddle.paddling": ("Paddling",),
    "paddle.slip": ("Paddle",),
    "paddle.vortex": ("VortexPaddle",),
    "plywood.source": ("PlywoodHull",),
    "report.folder": ("write_report",),
    "resistance.planing": ("Planing",),
    "structure.components": ("Layup",),
    "structure.materials": ("Material", "Ply"),
    "study.methods.calibration": ("calibrate",),
    "study.methods.in_turn": ("InTurn", "Turn"),
    "study.case": ("Baseline", "Case", "at_least", "at_most", "between", "equal_to"),
    "testing": ("check_component",),
    "study.objectives": ("Maximize", "Minimize", "Tradeoff", "WeightedSum"),
    "study.loading": ("load_case",),
    "study.result": ("Result", "load_result"),
    "study.solving": ("solve",),
    "uses.uses": ("USES", "Use"),
}
__all__, __getattr__ = on_first_use(__name__, _PUBLIC)
sys.meta_path.append(OldPaths())


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
