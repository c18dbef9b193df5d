"""How much faster a wing blade drives a K1 than a drag blade, at the same power.

The boat and the stroke are Table 1 of "The hydrodynamics of paddle propulsion" (Jackson, Locke and Brown).
`--set record=FILE` also rates a blade from a towing tank's table of time, lift, drag and blade speed.
"""

from collections.abc import Iterator
from functools import partial
from typing import Literal

from kayak_mdo import Axis, Case, Craft, Note, Result, Table, VortexPaddle
from kayak_mdo.kit import (
    AREA_RATIOS,
    Exhibit,
    TankRun,
    efficiency,
    hull_factor,
    read_force_record,
    tank_efficiency,
    tank_exhibits,
    trying,
)

SPEED, DRAG, DRAG_AREA, BLADE_AREA, STROKE_TIME, IMMERSION_TIME = 4.71, 87.0, 0.0078, 0.07, 0.55, 0.35


def paper(result: Result) -> Iterator[Exhibit]:
    ring = partial(efficiency, SPEED, DRAG_AREA, BLADE_AREA, STROKE_TIME)
    kappa = hull_factor(STROKE_TIME, IMMERSION_TIME, DRAG_AREA, BLADE_AREA)
    yield Table(
        "The paper's figures, from its Table 1",
        [Axis("Quantity"), Axis("Paper"), Axis("Here")],
        [
            ["Efficiency of a drag blade", "0.72", ring(1.0)],
            ["Efficiency with twice the vortex area", "0.88", ring(2.0)],
            ["κ", "0.4", kappa],
            ["Efficiency of the wing blade, ξ = 0.22", "0.92", tank_efficiency(kappa, 0.22)],
            ["Efficiency at 90° of attack, ξ = 0.4", "0.86", tank_efficiency(kappa, 0.4)],
            ["Power to drive the hull, W", "410", DRAG * SPEED],
            ["Paddler's power at an efficiency of 0.9, W", "455", DRAG * SPEED / 0.9],
            ["Speed gained by 0.9 over 0.8, %", "4", 100 * ((0.9 / 0.8) ** (1 / 3) - 1)],
        ],
    )


def both_blades(result: Result) -> Iterator[Exhibit]:
    rows, names = [], ("speed", "paddle:efficiency", "thrust", "paddle:peak_force")
    for blade, ratio in AREA_RATIOS.items():
        with trying(result, {"paddle:vortex_ratio": ratio}) as values:
            rows.append([blade.capitalize(), *(values[name] for name in names)])
    columns = [
        Axis("Blade"),
        Axis("Speed", "m/s"),
        Axis("Efficiency"),
        Axis("Thrust", "N"),
        Axis("Peak force", "N"),
    ]
    yield Table("Both blades on this boat", columns, rows)
    yield Note(
        f"At the same power the wing blade is {rows[1][1] / rows[0][1] - 1:.1%} faster than the drag blade."
    )


def tank(runs: list[TankRun], notes: list[str], result: Result) -> Iterator[Exhibit]:
    area, density = result["paddle:blade_area"], result["water:density"]
    drag_area = result["resistance:total"] / (0.5 * density * result["speed"] ** 2)
    yield from map(Note, notes)
    yield from tank_exhibits(
        runs, area, density, hull_factor(1.0, result["paddle:power_share"], drag_area, area)
    )


def case(blade: Literal["wing", "drag"] = "wing", record: str = "") -> Case:
    return Case(
        model=Craft(propulsion=VortexPaddle(blade), drag="michell"),
        given={
            "paddle:power": "455 W",
            "paddle:blade_area": BLADE_AREA,
            "paddle:stroke_time": STROKE_TIME,
            "paddle:power_share": IMMERSION_TIME / STROKE_TIME,
            "paddler:mass": "81 kg",
            "mass:hull": "12 kg",
            "gear:mass": 0,
            "water:density": "1000 kg/m^3",
            "hull:length": "5.2 m",
            # The paper gives no lines and no strength, so the rest is assumed.
            "hull:beam": "0.45 m",
            "hull:depth": "0.24 m",
            "hull:bottom_fraction": 0.3375,
            "hull:section_shape": 0.5,
            "hull:keel_shape": 0.25,
            "seat:height": "0.04 m",
            "paddler:max_force": "400 N",
        },
        show=["paddle:efficiency"],
        exhibits=[paper, both_blades, *([partial(tank, *read_force_record(record))] if record else [])],
    )
