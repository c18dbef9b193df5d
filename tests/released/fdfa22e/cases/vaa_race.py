"""A 200 m va'a sprint, stroke by stroke, with the boat of a 2011 World Championship race.

The inputs are Table 2 of "Race-time prediction for the Va'a Paralympic sprint canoe" (Hudson, Crossley,
Taunton and Blake). It prints no lines, so the hull and the ama are stand-ins. Nothing here is tuned to the
race's time.
"""

from collections.abc import Iterator
from typing import Literal

from kayak_mdo import Axis, Case, Note, Race, Result, Table
from kayak_mdo.kit import Exhibit, NoSolution, ResistanceCurve, trying

TABLE_3 = {
    "race:time": ("Race time", 68.8, 68.2),
    "speed": ("Mean speed", 2.91, 2.93),
    "race:top_speed": ("Top speed", 3.80, 3.22),
}
# By the athlete's mass: speed, then the greatest viscous, air and wave resistance.
TABLE_4 = {
    65: (3.02, 31.86, 2.96, 3.74),
    75: (2.93, 31.95, 2.80, 4.01),
    85: (2.85, 32.01, 2.66, 4.29),
    95: (2.79, 32.16, 2.54, 4.39),
}


def beside_the_paper(result: Result) -> Iterator[Exhibit]:
    if result["race:distance"] == 200:
        yield from table_3(result)
        yield from table_4(result)
    else:
        yield Note("The paper's race was over 200 m, so its tables are left out.")


def table_3(result: Result) -> Iterator[Exhibit]:
    yield Table(
        "The paper's Table 3",
        [
            Axis("Quantity"),
            Axis("Real race"),
            Axis("Paper"),
            Axis("Here"),
            Axis("Unit"),
            Axis("Here, % off the race"),
        ],
        [
            [
                label,
                raced,
                theirs,
                result[name],
                result.units[name],
                round(100 * (result[name] / raced - 1), 1),
            ]
            for name, (label, raced, theirs) in TABLE_3.items()
        ],
    )


def table_4(result: Result) -> Iterator[Exhibit]:
    (curve,), rows = result.problem.model.system_iter(typ=ResistanceCurve), []
    for mass, theirs in TABLE_4.items():
        rows.append([f"{mass} kg, paper", None, *theirs])
        try:
            with trying(result, {"paddler:mass": mass}) as values:
                forces = curve.terms_at(values, [values["race:top_speed"]])
                sums = [
                    sum(force[0] for name, force in forces.items() if name.endswith(kinds))
                    for kinds in ("viscous", "air", ("wave", "interference"))
                ]
                rows.append([f"{mass} kg, here", values["race:time"], values["speed"], *sums])
        except NoSolution:
            rows.append([f"{mass} kg, here", *[None] * 5])
    yield Table(
        "The paper's Table 4",
        [
            Axis("Athlete"),
            Axis("Time", "s", clock=True),
            Axis("Speed", "m/s"),
            *(Axis(n, "N") for n in ("Viscous", "Air", "Wave")),
        ],
        rows,
        note="Forces are for both hulls, at the top speed. The paper's 'steady-state' speed at 75 kg is "
        "the mean speed of its Table 3, so ours is the mean too.",
    )


def case(stroke: Literal["travel", "power"] = "travel", added_mass: bool = False) -> Case:
    """The defaults are the paper's model. With the stroke "power", a paddler who tires goes all out."""
    return Case(
        model=Race(stroke, outrigger=True, drag="michell"),
        given={
            "race:distance": "200 m",
            "race:stroke_rate": "83 /min",
            "paddle:power_share": 0.5,
            "paddle:blade_area": "0.065 m^2",
            "paddler:mass": "75 kg",
            "gear:mass": 0,
            "mass:hull": "11 kg",  # With the ama's 2 kg and 0.8 kg of spars, the paper's 13.8 kg.
            "water:temperature": "26.5 degC",
            "water:density": "1000 kg/m^3",
            "air:drag_area": "0.44 m^2",
            "air:density": "1.225 kg/m^3",  # Not printed, but its Table 4 implies it.
            "ama:forward_offset": "0 m",
            "ama:side_offset": "1 m",
            # A blade that travels the paddle's length is our reading. A va'a has a drag blade.
            **({"paddle:stroke_length": "1.27 m"} if stroke == "travel" else {"paddle:vortex_ratio": "drag"}),
            **({} if added_mass else {"hull:added_mass": 0}),
            # The stand-ins. The ama carries about 4 kg.
            "hull:length": "6.5 m",
            "hull:beam": "0.36 m",
            "hull:depth": "0.28 m",
            "hull:bottom_fraction": 0.28,
            "hull:section_shape": 0.5,
            "ama:length": "2 m",
            "ama:beam": "0.1 m",
            "ama:keel_height": "0.035 m",
            # Assumed. The stroke "travel" only warns when it asks for more.
            "paddler:max_force": "300 N",
            "paddler:critical_power": "120 W",
            "paddler:work_reserve": "9 kJ",
        },
        exhibits=[beside_the_paper],
    )
