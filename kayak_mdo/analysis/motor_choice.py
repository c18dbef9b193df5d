"""Every usual motor and battery on one boat, ranked."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import product
from typing import Any

from kayak_mdo.core.component import NoSolution
from kayak_mdo.core.exhibits import Axis, Chart, Exhibit, Note, Series, Table
from kayak_mdo.core.fluids import SPEED
from kayak_mdo.core.units import show
from kayak_mdo.motor import shop
from kayak_mdo.motor.battery import CHEMISTRY, NOMINAL_VOLTAGE
from kayak_mdo.motor.electric import THROTTLE
from kayak_mdo.motor.planning import PLANNING_CURRENT, PLANNING_RANGE, RATED_CURRENT_USED
from kayak_mdo.motor.rating import FASTEST_REPORTED
from kayak_mdo.motor.sizing import DRIVE_MASS
from kayak_mdo.report.text.measures import METRIC
from kayak_mdo.resistance.friction import GROUND_SPEED
from kayak_mdo.study.result import Result
from kayak_mdo.study.trial import trials

_CHOICES = (shop.MOTOR_SIZE, shop.BATTERY_SIZE, CHEMISTRY)
_FIGURES = (
    SPEED,
    GROUND_SPEED,
    shop.TIME,
    shop.RESERVE,
    PLANNING_RANGE,
    DRIVE_MASS,
    NOMINAL_VOLTAGE,
    THROTTLE,
)
_BREACHES = {
    shop.SPARE_RANGE.name: "too little range",
    RATED_CURRENT_USED.name: "overloads the battery",
    "mass:battery": "battery too heavy",
    "hull:spare_capacity": "overloads the boat",
}
_EASED, _BETWEEN = 0.6, (0.9, 0.8, 0.7)
"""The share of the throttle at which every drive is ranked again, and those tried for the lightest there."""
_PRINTED_ROWS = 10
_NOTABLY_FASTER = 1.05


@dataclass(frozen=True)
class _Drive:
    """One motor and battery on the boat. `broken` names the limits that it does not meet."""

    inputs: Mapping[str, float]
    figures: Mapping[str, float]
    broken: list[str]

    @property
    def mass(self) -> float:
        return self.figures[DRIVE_MASS.name]

    @property
    def speed(self) -> float:
        return self.figures[GROUND_SPEED.name]

    @property
    def doubtful(self) -> bool:
        return self.figures[SPEED.name] > FASTEST_REPORTED

    @property
    def names(self) -> tuple[str, str]:
        motor, capacity, chemistry = (choice.word(self.inputs[choice.name]) for choice in _CHOICES)
        return motor, f"{show(self.figures[NOMINAL_VOLTAGE.name], 'V')} {capacity} {chemistry}"

    def __str__(self) -> str:
        motor, battery = self.names
        return f"the {motor} motor with a {battery} battery, {show(self.mass, 'kg', 3)} together"


def ranked_drives(result: Result) -> Iterator[Exhibit]:
    """For the `exhibits` of a case whose craft has a `TrollingMotor`, `ShopSizes` and an `Outing`."""
    with trials(result) as values_with:

        def tried(inputs: Mapping[str, float]) -> Iterator[_Drive]:
            """The drive, unless the boat cannot run with it."""
            with suppress(NoSolution):
                values = values_with(inputs)
                figures = {variable.name: values[variable.name] for variable in _FIGURES}
                yield _Drive(inputs, figures, _broken(result, values))

        def ranked(share: float) -> tuple[list[_Drive], list[_Drive]]:
            """The drives that will do at this share of the throttle, and those that will not."""
            throttle = {THROTTLE.name: share * result[THROTTLE.name]}
            drives = [drive for inputs in _combinations(result) for drive in tried(inputs | throttle)]
            return (
                sorted((one for one in drives if not one.broken), key=lambda one: one.mass),
                sorted(
                    (one for one in drives if one.broken), key=lambda one: -one.figures[shop.RESERVE.name]
                ),
            )

        (fit, unfit), eased = ranked(1.0), ranked(_EASED)
        frugal = next((drive for drive in eased[0] if not fit or drive.mass < fit[0].mass), None)
        if frugal:  # It may still do with the throttle further open.
            shares = ({**frugal.inputs, THROTTLE.name: share * result[THROTTLE.name]} for share in _BETWEEN)
            frugal = next((one for inputs in shares for one in tried(inputs) if not one.broken), frugal)
    yield from _advice(result, fit, frugal)
    yield _table("Motors and batteries, the lightest that will do first", fit, unfit, leads=True)
    yield _table(f"The same at {_EASED * result[THROTTLE.name]:.0%} throttle, which goes further", *eased)
    yield _chart(fit, unfit)


def _combinations(result: Result) -> Iterator[dict[str, float]]:
    def levels(name: str) -> range:
        entry = result.design_variables.get(name, {"lower": result[name], "upper": result[name]})
        return range(round(entry["lower"]), round(entry["upper"]) + 1)

    names = [choice.name for choice in _CHOICES]
    return (dict(zip(names, chosen, strict=True)) for chosen in product(*map(levels, names)))


def _broken(result: Result, values: Mapping[str, Any]) -> list[str]:
    return [
        name
        for name, limit in result.constraints.items()
        if (limit["lower"] is not None and values[name] < limit["lower"] - 1e-6)
        or (limit["upper"] is not None and values[name] > limit["upper"] + 1e-6)
    ]


def _advice(result: Result, fit: list[_Drive], frugal: _Drive | None) -> Iterator[Note]:
    if fit:
        best = fit[0]
        distance, time = METRIC.spoken(result[shop.DISTANCE.name], "m"), best.figures[shop.TIME.name]
        yield Note(
            f"The lightest drive that covers {distance} is {best}. It makes {show(best.speed, 'm/s', 3)} "
            f"over the ground, takes {METRIC.spoken(time, 's')}, and at its rated amps arrives with "
            f"{best.figures[shop.RESERVE.name]:.0%} of the usable charge.",
            leads=result.status == "optimal",
        )
    if frugal:
        yield Note(
            f"{'Lighter,' if fit else 'Only'} if you go slower: {frugal}, covers it at "
            f"{frugal.figures[THROTTLE.name]:.0%} throttle and {show(frugal.speed, 'm/s', 3)}."
        )
    if faster := next((drive for drive in fit if drive.speed > _NOTABLY_FASTER * fit[0].speed), None):
        doubt = ", though owners seldom report so much" if faster.doubtful else ""
        yield Note(f"Faster: {faster}, makes {show(faster.speed, 'm/s', 3)}{doubt}.")


def _table(title: str, fit: list[_Drive], unfit: list[_Drive], *, leads: bool = False) -> Table:
    def row(drive: _Drive) -> list[Any]:
        reserve, reach = drive.figures[shop.RESERVE.name], drive.figures[PLANNING_RANGE.name]
        remark = "; ".join(_BREACHES.get(name, f"breaks {name}") for name in drive.broken)
        left = round(100 * reserve) if reserve >= 0 else "flat"
        remark = remark or ("speed doubtful" if drive.doubtful else "")
        return [*drive.names, drive.speed, left, max(reach, 0) / 1000, drive.mass, remark]

    ranks = [*map(str, range(1, len(fit) + 1)), *[""] * len(unfit)]
    return Table(
        title,
        [
            *map(Axis, ("Rank", "Motor", "Battery")),
            Axis("Speed", "m/s", digits=3),
            Axis("Reserve", "percent"),
            Axis("Range", "km", digits=3),
            Axis("Mass", "kg", digits=3),
            Axis(""),
        ],
        [[rank, *row(drive)] for rank, drive in zip(ranks, [*fit, *unfit], strict=True)],
        note="Speed is over the ground. The reserve on arrival and the range to plan on are for the rated "
        f"amps ({PLANNING_CURRENT.name}). Mass is of motor and battery. A 24 V battery may be two of 12 V. "
        f"A speed above {FASTEST_REPORTED} m/s is doubtful: owners report no more from a stock propeller.",
        brief=_PRINTED_ROWS,
        leads=leads,
    )


def _chart(fit: list[_Drive], unfit: list[_Drive]) -> Chart:
    series = [
        Series(
            words,
            [drive.mass for drive in drives],
            [drive.speed for drive in drives],
            "points",
            [", ".join(drive.names) for drive in drives],
        )
        for words, drives in (("Will do", fit), ("Will not do", unfit))
    ]
    x, y = Axis("Mass of motor and battery", "kg"), Axis("Speed over the ground", "m/s")
    return Chart("drives", "Speed against the drive's mass", x, y, series)
