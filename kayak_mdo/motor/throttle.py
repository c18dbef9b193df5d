"""Speed, current, run time and range against throttle, for a solved motor craft."""

from collections.abc import Iterator
from typing import Any

import openmdao.api as om

from kayak_mdo.core.errors import InputError
from kayak_mdo.core.exhibits import Axis, Chart, Exhibit, Series, Table
from kayak_mdo.core.fluids import SPEED
from kayak_mdo.hull.variables import WATERLINE_BEAM, WATERLINE_LENGTH
from kayak_mdo.motor import battery, electric, planning, propeller
from kayak_mdo.resistance.friction import GROUND_SPEED, HEAD_CURRENT
from kayak_mdo.resistance.regimes import regime_speeds

THROTTLES = [step / 10 for step in range(2, 11)]
_COLUMNS = {
    SPEED: ("speed", Axis("Speed", "m/s")),
    GROUND_SPEED: ("", Axis("Over ground", "m/s")),
    planning.PLANNING_RANGE: ("range", Axis("Range to plan on", "km")),
    battery.RANGE: ("range", Axis("Range at best", "km")),
    battery.CURRENT: ("current", Axis("Current at best", "A")),
    battery.RUN_TIME: ("run_time", Axis("Run time at best", "h")),
}
_CHARTS = {"speed": "Speed", "range": "Range", "current": "Battery current", "run_time": "Run time"}


def throttle_table(result: Any) -> Iterator[Exhibit]:
    """For a case's `exhibits`: the boat of this `Result`, run again at each throttle."""
    if electric.THROTTLE.name not in result.inputs:
        raise InputError("throttle_table needs a Craft with a Motor or a TrollingMotor.")
    columns = {variable: column for variable, column in _COLUMNS.items() if variable.name in result.values}
    if not result[HEAD_CURRENT.name]:
        del columns[GROUND_SPEED]
    if planning.PLANNING_CURRENT.name in result.inputs:  # A measured current holds for one throttle only.
        del columns[planning.PLANNING_RANGE]
    problem, rows = result.problem, []
    for throttle in THROTTLES:
        answered, remark = _run(problem, throttle)
        figures = [
            problem.get_val(variable.name, axis.unit).item() if answered else None
            for variable, (_, axis) in columns.items()
        ]
        rows.append([100 * throttle, *figures, remark])
    _run(problem, result[electric.THROTTLE.name])

    throttle_axis = Axis("Throttle", "percent", (0, 100))
    yield Table(
        "Against throttle",
        [throttle_axis, *(axis for _, axis in columns.values()), Axis("Remark")],
        rows,
        note="'At best' is the model's current, through a variable-speed control, with no reserve. A motor "
        "with five fixed speeds wastes power in resistor coils, and draws more at part throttle."
        + (" The range to plan on allows for that." if planning.PLANNING_RANGE in columns else ""),
        brief=0,
    )
    percents, *curves, _ = zip(*rows, strict=True)
    for chart, quantity in _CHARTS.items():
        drawn = [
            (axis, curve)
            for (name, axis), curve in zip(columns.values(), curves, strict=True)
            if name == chart
        ]
        lines = [Series(axis.label, list(percents), list(curve), "line and points") for axis, curve in drawn]
        highest = max((value for line in lines for value in line.y if value), default=1.0)
        from_zero = Axis(quantity, drawn[0][0].unit, (0, 1.05 * highest))
        yield Chart(f"throttle_{chart}", f"{quantity} against throttle", throttle_axis, from_zero, lines)


def _run(problem: Any, throttle: float) -> tuple[bool, str]:
    """Whether this throttle has an answer, and what is to be said of it."""
    problem.set_val(electric.THROTTLE.name, throttle)
    try:
        problem.model.run_solve_nonlinear()
    except om.AnalysisError as error:
        return False, "stalled" if "stalled" in str(error) else "cannot get under way"

    def value(variable: Any) -> float:
        return problem.get_val(variable.name).item()

    if value(GROUND_SPEED) <= 0:
        return False, "the current is faster"
    if value(propeller.THRUST) < 0:
        return False, "the wind drives the boat"
    fastest, _ = regime_speeds(value(WATERLINE_LENGTH), value(WATERLINE_BEAM))
    remarks = {
        "past the displacement model": value(SPEED) > fastest,
        "rough: laminar blades": value(propeller.REYNOLDS) < propeller.TURBULENT_REYNOLDS,
        "at the motor's limit": value(electric.CURRENT_USED) > 1,
        "over the battery's limit": value(battery.CURRENT_USED) > 1,
        "cavitates": value(propeller.CAVITATION_MARGIN) < 0,
    }
    return True, "; ".join(remark for remark, holds in remarks.items() if holds)
