"""The panel method's cost, and with `--grid-study` its convergence on the Wigley model."""

import resource
import sys
import time
from contextlib import suppress

from harness import report

# isort: split
import numpy as np

from kayak_mdo.core.fluids import DENSITY, GRAVITY, water_properties
from kayak_mdo.hull.hydrostatics import float_level
from kayak_mdo.hull.surface import Hull
from kayak_mdo.hull.types import HULL_TYPES
from kayak_mdo.resistance.panel.grid import Resolution
from kayak_mdo.resistance.panel.towing import NotTowed, tow

LENGTH, WETTED_AREA = 1.8, 0.482
TANK = {
    # Froude number: 1000 Ct at 15 °C, from M. Insel's PhD thesis (Southampton, 1990).
    "fixed": {0.4096: 6.254, 0.4546: 7.021, 0.4998: 7.471, 0.5864: 7.321, 0.7193: 6.132},
    "free": {0.4074: 6.888, 0.4477: 8.363, 0.4993: 8.671, 0.6088: 7.989, 0.6986: 7.2},
}


def wigley() -> tuple[Hull, float]:
    """The hull, with upright sides above the water, and its draft."""
    along, up, draft = 0.5 - 0.5 * np.cos(np.linspace(0, np.pi, 161)), np.linspace(0, 1, 49), LENGTH / 16
    y = LENGTH / 20 * np.outer(4 * along * (1 - along), 1 - (1 - up) ** 2)
    z = np.tile(np.append(draft * up, 2 * draft), (len(along), 1))
    return Hull(LENGTH * along, np.column_stack([y, y[:, -1]]), z), draft


def grid_study() -> None:
    density, viscosity = water_properties(15.0)

    def towed(froude: float, **how: object) -> np.ndarray:
        """1000 times the coefficients of the potential flow's pressure drag, and of the whole drag."""
        speed = froude * (GRAVITY * LENGTH) ** 0.5
        found = tow(*wigley(), speed, density, viscosity, **how)
        return 2000 * np.array([found.pressure, found.drag]) / (density * speed**2 * WETTED_AREA)

    froudes, kayak = (0.25, 0.316, 0.408, 0.5), HULL_TYPES["recreational"].hull()
    print(f"| panels | {' | '.join(map(str, froudes))} | `recreational`, 110 kg, 1.8 m/s |\n{'|---' * 6}|")
    for resolution in (Resolution().refined(factor) for factor in (2**-0.5, 1, 2**0.5)):
        waves = " | ".join(f"{towed(froude, resolution=resolution, free=False)[0]:.3f}" for froude in froudes)
        drag = tow(kayak, float_level(kayak, 110 / DENSITY.default), 1.8, resolution=resolution).drag
        print(f"| {resolution.panels} | {waves} | {drag:.2f} N |")
    for attitude, runs in TANK.items():
        errors = {
            froude: towed(froude, free=attitude == "free")[1] / measured - 1
            for froude, measured in runs.items()
        }
        print(
            f"Against the tank, {attitude}:",
            ", ".join(f"{error:+.1%} at {froude:.2f}" for froude, error in errors.items()),
        )


def cost() -> None:
    tow(*wigley(), 2.0)  # Any compiling.
    seconds = []
    for name, mass in (("touring", 105), ("recreational", 110), ("canoe", 210), ("sit_on_top", 140)):
        hull = HULL_TYPES[name].hull()
        for speed in (1.5, 2.0, 2.5):
            began = time.process_time()
            with suppress(NotTowed):  # Finding that there is no answer must be as quick.
                tow(hull, float_level(hull, mass / DENSITY.default), speed)
            seconds.append(time.process_time() - began)
    usual = f"half of {len(seconds)} tows take under {np.median(seconds):.2f} s"
    report("The slowest tow by the panel method, in CPU time", max(seconds), "s", at_most=1.0, detail=usual)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    report("The peak memory of those tows' process", peak, "MB", at_most=400)


if __name__ == "__main__":
    grid_study() if sys.argv[1:] == ["--grid-study"] else cost()
