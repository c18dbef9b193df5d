"""The checks of fit, balance, load, chop and swamping, and how they join a model or a report.

Each check is a component with exact partials, but it joins a model only if the case names one of its outputs.
So a case pays, at each evaluation, only for the checks that it limits. The rest are worked out once.
"""

from collections.abc import Collection, Iterator, Sequence
from typing import Any

from kayak_mdo.core.component import Component, NoSolution, Values
from kayak_mdo.core.exhibits import Exhibit, Note, Reading
from kayak_mdo.core.variable import Variable
from kayak_mdo.hull import variables as v
from kayak_mdo.hull.components import hull_in
from kayak_mdo.hull.layout import LAYOUT, USE
from kayak_mdo.hull.surface import Hull
from kayak_mdo.interior import swamping
from kayak_mdo.interior.bulkheads import AFT_BULKHEAD, FORWARD_BULKHEAD, Bulkheads
from kayak_mdo.interior.clearances import Fit
from kayak_mdo.interior.people import second_cockpit_of
from kayak_mdo.paddle.crew import crew_in, members
from kayak_mdo.stability import angling, balance, capacity, chop, trim
from kayak_mdo.stability.heel import LEAN
from kayak_mdo.uses.verdicts import verdict_exhibits

SETTINGS = (
    *(USE, LAYOUT, v.SEAT_POSITION, trim.GEAR_POSITION, chop.WAVE_HEIGHT, chop.WAVE_LENGTH),
    *(balance.SKILL, LEAN, capacity.SPRAY_DECK, v.FLOTATION),
    *(angling.FISH_MASS, angling.FISH_REACH, angling.STANCE, angling.FLOORBOARDS),
)
"""The inputs that the checks add to a craft's."""
OVERRIDABLE = (capacity.CAPACITY_FREEBOARD, AFT_BULKHEAD, FORWARD_BULKHEAD)
"""What the checks work out for themselves, unless a case gives it."""
OUTPUTS = frozenset(
    output.name
    for kind in (
        *(
            trim.Trim,
            capacity.Openings,
            capacity.Capacity,
            chop.Chop,
            capacity.Dryness,
            Fit,
            swamping.Swamping,
        ),
        *(balance.FirstStability, balance.FinalStability, angling.Landing, angling.Standing),
    )
    for output in kind.outputs
    if not output.internal
)


def all_checks(grid: Hull, varies: bool = False, crew: int = 1, solid_known: bool = False) -> list[Component]:
    """In working order. `varies` is whether the deck does, and `solid_known` whether there is a structure."""
    return [
        trim.Trim(grid),
        capacity.Openings(grid, varies),
        capacity.Capacity(grid),
        chop.Chop(grid),
        capacity.Dryness(),
        Fit(grid, varies, crew),
        swamping.Swamping(grid, varies, crew, solid_known),
        balance.FirstStability(crew),
        balance.FinalStability(grid),
        angling.Landing(grid),
        angling.Standing(grid, varies),
    ]


def named_checks(checks: Sequence[Component], names: Collection[str]) -> list[Component]:
    """The checks that give any of these names, with those that feed them."""
    wanted, chosen = set(names), []
    for check in reversed(checks):
        if wanted.intersection(output.name for output in check.outputs):
            chosen.append(check)
            wanted.update(one.name for one in check.inputs)
    return chosen[::-1]


def check_exhibits(hull: Hull, values: Values, crew_known: bool = True) -> Iterator[Exhibit]:
    """Every check's outputs that `values` lacks, and the verdicts. The hull floats level there.

    Unless `crew_known`, the paddler's mass is only what is left of a total, and may be several people's.
    """
    crew = crew_in(values)
    known = {**second_cockpit_of(hull), **values, v.HALF_BREADTHS.name: hull.y, v.HEIGHTS.name: hull.z}
    for check in (
        Bulkheads(hull, crew=crew),
        *all_checks(hull, False, crew, swamping.MATERIAL.name in values),
    ):
        if all(output.name in known for output in check.outputs):
            continue
        try:
            found = check.evaluate(*(known[one.name] for one in check.inputs))
        except NoSolution as error:
            yield Note(f"The checks of fit, balance, chop and swamping were cut short. {error.reason}")
            return
        for output, value in zip(check.outputs, found, strict=True):
            if output.name not in known:
                known[output.name] = float(value)
                if not output.internal:
                    yield Reading(output, known[output.name])
        for sentence in getattr(check, "warnings", lambda _: ())(known):
            yield Note(sentence, warning=True)
    yield from verdict_exhibits(hull, known, crew_known)


class Checks(Component):
    """Holds the checks' inputs in every craft, so that they can be set, and reports them all."""

    def __init__(self, grid: Hull, crew: int = 1, given: Collection[str] = ()) -> None:
        super().__init__()
        self.grid = grid
        second: list[Variable] = [one.own(balance.SKILL) for one in members(crew)[1:]]
        self.inputs = (*SETTINGS, *second, *(one for one in OVERRIDABLE if one.name in given))

    def setup_partials(self) -> None:
        """It has no outputs."""

    def compute(self, inputs: Any, outputs: Any) -> None:
        pass

    def differentiate(self, *arguments: Any) -> Sequence[Sequence[Any]]:
        return ()

    def exhibits(self, values: Values) -> Iterator[Exhibit]:
        if v.DISPLACEMENT.name in values:  # A trip whose load changes has one for each leg instead.
            yield from check_exhibits(hull_in(values, self.grid), values)
