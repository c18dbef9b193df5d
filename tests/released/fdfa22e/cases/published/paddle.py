"""The published study's best stroke, with and without fatigue, and against time (not for design)."""

from collections.abc import Iterator
from functools import partial
from typing import Literal

from kayak_mdo import Axis, Case, Chart, Note, Result, Series, Table, at_most, solve
from kayak_mdo.kit import Exhibit
from kayak_mdo.published import (
    FLAT_ANGLE,
    ArcPaddle,
    Figure,
    Polynomials,
    reported_beside_computed,
    settings_of,
)

SPEED, ANGLE, AREA = "paddle:blade_speed", "paddle:exit_angle", "paddle:blade_area"
DURATIONS = (30, 90, 160, 180, 210, 270, 360, 480, 600)


def case(
    fatigue: bool = True,
    objective: Literal["reported", "printed"] = "reported",
    polynomials: Polynomials = "reported",
    limits: Literal["reported", "printed"] = "reported",
) -> Case:
    vary = {SPEED: ("0.01 m/s", "5 m/s"), ANGLE: ("25 deg", "180 deg")}
    require = {"paddle:stroke_rate": at_most("180 /min")}
    # The authors' script takes the limit on force as active, and drops the bounds on the blade's area.
    if limits == "printed":
        vary[AREA], require["paddler:force_used"] = ("30 cm^2", "90 cm^2"), at_most(1)
    plain = Case(
        model=ArcPaddle(polynomials, full_force=limits == "reported"),
        given={
            # With the printed limits, an optimiser that starts from a weak stroke gives up paddling.
            SPEED: "2 m/s" if limits == "reported" else "3 m/s",
            ANGLE: "91 deg",
            "effort:duration": "180 s",
            "paddler:max_force": "125 N",
            "paddler:fatigue": 1.5 if fatigue else 0,
            # (3.4) prints 0.2 s in both terms. The authors' script has 0.8 s in the second.
            "paddle:scored_recovery": "0.8 s" if objective == "reported" else "0.2 s",
        },
        vary=vary,
        require=require,
        maximize="paddle:score",
        show=[AREA, "thrust", "paddle:peak_force", "paddle:strokes"],
    )
    return plain.but(
        sensitivities=["paddler:max_force", "effort:duration"],
        monotonicity=True,
        exhibits=[partial(compare, plain), partial(against_time, plain)],
    )


def variant(plain: Case, result: Result, changes: dict[str, float]) -> Result:
    """The optimum of the same problem with a few inputs changed."""
    changed, driver = plain.with_values(settings_of(result, plain.vary) | changes), result.run["driver"]
    found = solve(changed, driver=driver)
    if found.solved and found[ANGLE] > FLAT_ANGLE:  # Perhaps a local optimum, so try from the answer too.
        again = solve(changed.with_values({name: result[name] for name in plain.vary}), driver=driver)
        return again if again.solved and again["paddle:score"] > found["paddle:score"] else found
    return found


def compare(plain: Case, result: Result) -> Iterator[Exhibit]:
    figures = []
    if result["paddler:fatigue"]:
        figures += [
            Figure("Peak blade speed", "4.4", result[SPEED], "m/s", 4),
            Figure("Exit angle", "124.9", result[ANGLE], "°", 2),
            Figure("Blade area", "70.6", result.get(AREA, "cm^2"), "cm²", 2),
            Figure('"Total propulsive force"', "1,235,409", result["paddle:score"], "", 0),
            Figure("Strokes", "453.8", result["paddle:strokes"], "", 2),
            Figure("Stroke rate", "151.3", result["paddle:stroke_rate"], "1/min", 2),
            Figure("Mean thrust", "58.8", result["thrust"], "N", 2),
        ]
    if result.status == "optimal" or not figures:
        fresh = variant(plain, result, {"paddler:fatigue": 0}) if figures else result
        figures += [
            Figure("Blade speed without fatigue", "5", fresh[SPEED] if fresh.solved else None, "m/s", 4),
            Figure("Exit angle without fatigue", "118", fresh[ANGLE] if fresh.solved else None, "°", 2),
        ]
    yield reported_beside_computed(
        figures,
        "The reported figures need 0.8 s in the second term of (3.4), where the report prints 0.2 s, and the "
        "unrounded polynomials. The thrust ignores the boat's speed and the recovery. Real blades have ten "
        "times this area.",
    )


def against_time(plain: Case, result: Result) -> Iterator[Exhibit]:
    if result.status != "optimal":
        return
    time = Axis("Paddling time", "s")
    axes = {
        SPEED: Axis("Blade speed", "m/s"),
        ANGLE: Axis("Exit angle", "deg"),
        AREA: Axis("Blade area", "m**2"),
        "paddle:stroke_rate": Axis("Stroke rate", "1/min"),
    }
    rows = []
    for duration in DURATIONS:
        found = variant(plain, result, {"effort:duration": duration})
        rows.append([duration, *(found[name] if found.solved else None for name in axes)])
        if not found.solved:
            yield Note(f"There is no optimum for {duration} s. {found.message}", warning=True)
    yield Table("The optimum against paddling time", [time, *axes.values()], rows)
    for column, name in enumerate((SPEED, ANGLE), 1):
        yield Chart(
            f"{name.removeprefix('paddle:')}_against_time",
            f"The study's best {axes[name].label.lower()} against paddling time",
            time,
            axes[name],
            [
                Series("Optimum", DURATIONS, [row[column] for row in rows], "line and points"),
                Series("This run", [result["effort:duration"]], [result[name]], "points"),
            ],
        )
