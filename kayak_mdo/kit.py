"""What the cases that ship are made of, besides the names of `kayak_mdo` itself.

These names are public, so a copy of a case keeps working. They load on first use.
"""

from kayak_mdo.lazy import on_first_use

_PUBLIC = {
    "cfd.methods.derivatives": ("cfd_derivatives",),
    "cfd.methods.features": ("CfdFlow",),
    "core.component": ("NoSolution",),
    "core.exhibits": ("Exhibit",),
    "craft.feature_search": ("CHOICES", "FeatureSearch", "design_table"),
    "craft.jet_ski": ("JetSki",),
    "craft.racing_kayak": ("RacingKayak",),
    "craft.refining": ("Refinement",),
    "craft.resistance_curve": ("ResistanceCurve",),
    "craft.timed_outing": ("TimedOuting",),
    "analysis.calibrated_figure": ("calibrated_figure",),
    "formats.tabular.force_record": ("read_force_record",),
    "formats.tabular.planar_motion": ("read_planar_motion",),
    "hull.family": ("family_hull",),
    "hull.stock": ("StockHull",),
    "motor.shop": ("Outing", "ShopSizes"),
    "paddle.tank": ("TankRun", "hull_factor", "tank_efficiency", "tank_exhibits"),
    "paddle.vortex": ("AREA_RATIOS", "efficiency"),
    "race.balance": ("CrewBalance",),
    "analysis.motor_choice": ("ranked_drives",),
    "resistance.turning": ("BENCHMARK",),
    "study.optimum": ("optima",),
    "study.trial": ("trying",),
    "uses.pace": ("how_fast_and_how_long",),
}
__all__, __getattr__ = on_first_use(__name__, _PUBLIC)


def __dir__() -> list[str]:
    return __all__
