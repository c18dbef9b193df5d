"""Races side by side: who wins by how much, and where the gap opens."""

from collections.abc import Iterator, Mapping

import numpy as np

from kayak_mdo.core.exhibits import Axis, Chart, Exhibit, Note, Series, Table
from kayak_mdo.core.units import clock, show
from kayak_mdo.report.text.measures import numbers
from kayak_mdo.study.result import Result

TIME, SPLITS, DISTANCE = "race:time", "race:splits", "race:distance"


def are_races(designs: Mapping[str, Result]) -> bool:
    return len(designs) > 1 and all({TIME, SPLITS, DISTANCE} <= one.values.keys() for one in designs.values())


def _one_course(races: Mapping[str, Result]) -> bool:
    return len({round(one[DISTANCE], 2) for one in races.values()}) == 1


def race_verdict(races: Mapping[str, Result]) -> str:
    ranked = sorted(races, key=lambda name: races[name][TIME])
    if not _one_course(races):
        each = (
            f"'{name}' takes {clock(one[TIME])} over {show(one[DISTANCE], 'm')}"
            for name, one in races.items()
        )
        return f"The courses differ, so there is no winner: {'; '.join(each)}."
    (winner, first), (second, next_time) = ((name, races[name][TIME]) for name in ranked[:2])
    course, gap = show(races[winner][DISTANCE], "m"), next_time - first
    if gap < 0.005:
        return f"Over {course}, '{winner}' and '{second}' both take {clock(first)}."
    beaten = f"'{second}' ({clock(next_time)}) by {gap:.2f} s"
    return f"Over {course}, '{winner}' takes {clock(first)}, and beats {beaten}."


def split_exhibits(races: Mapping[str, Result]) -> Iterator[Exhibit]:
    """Each one's clock at every mark, and its gap to the winner."""
    if not _one_course(races):
        yield Note("The races are over different distances, so their splits are left out.", warning=True)
        return
    clocks = {name: numbers(one[SPLITS]) for name, one in races.items()}
    winner = min(clocks, key=lambda name: clocks[name][-1])
    marks = races[winner][DISTANCE] * np.linspace(0, 1, clocks[winner].size + 1)
    gaps = {name: times - clocks[winner] for name, times in clocks.items()}
    behind = {name: gap.round(2) + 0.0 for name, gap in gaps.items() if name != winner}
    columns = [Axis("Distance", "m"), *(Axis(name, "s", clock=True) for name in clocks)]
    columns += [Axis(f"{name} behind", "s") for name in behind]
    rows = np.column_stack([marks[1:], *clocks.values(), *behind.values()]).tolist()
    yield Table("Splits", columns, rows, f"A gap is to '{winner}'. Below zero, it is a lead.", leads=True)
    for name, one in races.items():
        yield from (Note(f"'{name}': {note}") for note in one.notes if note.startswith("The plan:"))
    lines = [Series(name, marks, [0.0, *gap], "line and points") for name, gap in gaps.items()]
    yield Chart("race_gap", f"Time behind '{winner}'", Axis("Distance", "m"), Axis("Behind", "s"), lines)
