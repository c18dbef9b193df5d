"""The hull of least drag for every Olympic kayak event of 1996, and the named shapes beside it.

The events and the shapes are those of "Low drag racing kayaks" (Lazauskas and Tuck), Tables 2 and 3.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Literal

from kayak_mdo import Axis, Case, Chart, Note, Result, Series, Table, load_case
from kayak_mdo.kit import Exhibit, optima

# Displacement in kg and the winner's mean speed in m/s. The paper gives no speed for its lightweight crews,
# so they take the women's.
EVENTS = {
    "K1": {
        "light": (80, 4.65),
        "women 500 m": (90, 4.65),
        "men 1000 m": (100, 4.86),
        "men 500 m": (100, 5.13),
    },
    "K2": {
        "light": (155, 5.03),
        "women 500 m": (170, 5.03),
        "men 1000 m": (195, 5.29),
        "men 500 m": (195, 5.64),
    },
    "K4": {"light": (300, 5.49), "women 500 m": (335, 5.49), "men 1000 m": (380, 5.83)},
}
SHAPES = {
    "PER": (1.0, 0.5, 0.0),
    "PEE": (1.0, 0.5, 0.5),
    "PEP": (1.0, 0.5, 1.0),
    "PPP": (1.0, 1.0, 1.0),
    "Wigley": (1.0, 1.0, 0.0),
    "PRR": (1.0, 0.0, 0.0),
    "ERR": (0.5, 0.0, 0.0),
    "EEE": (0.5, 0.5, 0.5),
    "RRR": (0.0, 0.0, 0.0),
}
EXPONENTS = ("hull:waterline_shape", "hull:section_shape", "hull:keel_shape")
WATER = ("water:density", "water:viscosity")
RULES = {"with the beam rule": {}, "without the beam rule": {"hull:beam.min": "0.05 m"}}
COLUMNS = {
    "hull:length": Axis("Length", "m"),
    "hull:beam": Axis("Beam", "m"),
    "hull:draft": Axis("Draft", "m"),
    **{name: Axis(f"a{number}") for number, name in enumerate(EXPONENTS, 1)},
    "resistance:wave": Axis("Wave", "N"),
    "resistance:total": Axis("Drag", "N"),
}


def conditions(result: Result) -> dict[str, float | str | None]:
    return {name: result[name] for name in WATER} | {"drag": result.drag}


def cells(result: Result, names: Sequence[str]) -> list[float | None]:
    return [round(result[name], 3) if result.solved else None for name in names]


def remarks(label: str, result: Result) -> Iterator[Note]:
    if not result.solved:
        yield Note(f"There is no optimum for {label}. {result.message}", warning=True)


def events(result: Result) -> Iterator[Exhibit]:
    for rule, settings in RULES.items():
        rows = []
        for boat, crews in EVENTS.items():
            case = load_case(f"racing_{boat.lower()}", settings | conditions(result))
            changes = [{"hull:displacement": mass, "speed": speed} for mass, speed in crews.values()]
            for (crew, given), best in zip(crews.items(), optima(case, changes), strict=True):
                rows.append([f"{boat} {crew}", *given, *cells(best, list(COLUMNS))])
                yield from remarks(f"the {boat} {crew} {rule}", best)
        yield Table(
            f"Least drag {rule}",
            [Axis("Event"), Axis("Mass", "kg"), Axis("Speed", "m/s"), *COLUMNS.values()],
            rows,
            note="a1, a2 and a3 shape the waterlines, the sections and the keel. "
            "The light crews' speeds are assumed to be the women's.",
        )


def shapes(boat: str, result: Result) -> Iterator[Exhibit]:
    given = conditions(result) | {name: result[name] for name in ("hull:displacement", "speed")}
    changes = [dict(zip(EXPONENTS, shape, strict=True)) for shape in SHAPES.values()]
    names, series = ["hull:length", "hull:beam", "hull:draft", "resistance:wave", "resistance:total"], []
    for rule, settings in RULES.items():
        case = load_case(f"racing_{boat.lower()}", settings | given).holding(changes[0])
        found = dict(zip(SHAPES, optima(case, changes), strict=True))
        rows = []
        for name, best in found.items():
            excess = (
                100 * (best["resistance:total"] / result["resistance:total"] - 1) if best.solved else None
            )
            rows.append([name, *cells(best, names), excess, "rough" if best.warnings else ""])
            yield from remarks(f"the shape {name} {rule}", best)
        series.append(Series(rule.capitalize(), list(SHAPES), [row[-3] for row in rows], "bars"))
        yield Table(
            f"The named shapes as a {boat}, {rule}",
            [
                Axis("Shape"),
                *(COLUMNS[name] for name in names),
                Axis("Over the optimum, %"),
                Axis("Estimate"),
            ],
            rows,
            note="Each has its own best length and beam. The letters are the waterlines, the sections and "
            "the keel: Parabolic, Elliptical or Rectangular. Wigley is PPR. "
            "A rough estimate has ends too blunt for the model.",
        )
    yield Chart("named_shapes", f"The named shapes as a {boat}", Axis("Shape"), Axis("Drag", "N"), series)


def case(boat: Literal["K1", "K2", "K4"] = "K1") -> Case:
    """`boat` is the class in which the named shapes are compared."""
    exhibits = [events, partial(shapes, boat)]
    return load_case(f"racing_{boat.lower()}").but(name="racing_tables", title="", exhibits=exhibits)
