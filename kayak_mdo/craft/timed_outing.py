"""A distance paddled against the clock, from which a paddler's own power is found."""

from typing import Any

from kayak_mdo.core.component import Component, Impossible
from kayak_mdo.core.dual import Number, real
from kayak_mdo.core.errors import InputError
from kayak_mdo.core.units import show
from kayak_mdo.core.variable import Variable
from kayak_mdo.craft.craft import Craft
from kayak_mdo.craft.race import Race
from kayak_mdo.paddle.outing import DISTANCE, LEAST_HEADWAY, OUTING_TIME, hindrance
from kayak_mdo.paddle.paddling import Paddling
from kayak_mdo.race import component as race
from kayak_mdo.resistance.friction import GROUND_SPEED, HEAD_CURRENT, HEAD_WIND

_BY_STROKES = {"race:stroke_rate": "60 /min", "race:steps": 4, "paddle:vortex_ratio": "drag"}
_NOT_IN_A_RACE = ("use", "chop:", "paddle:kind", "paddler:lean", "paddler:spray_deck", "hull:added_flotation")
"""How the names start that this case or a hull's type gives for the checks, which a race leaves out."""


class Renamed(Component):
    def __init__(self, old: Variable, new: Variable) -> None:
        super().__init__()
        self.inputs, self.outputs = (old,), (new,)

    def evaluate(self, value: Number) -> tuple[Number]:
        return (value,)


class Finish(Component):
    """The race's time. A course that cannot be finished is bad input, as it is in a `Race`."""

    inputs = (OUTING_TIME, race.DISTANCE, GROUND_SPEED, HEAD_WIND, HEAD_CURRENT)
    outputs = (race.TIME,)

    def evaluate(self, time: Number, distance: Number, headway: Number, *against: Number) -> tuple[Number]:
        if real(headway) < LEAST_HEADWAY:
            cause = hindrance(*map(real, against)) or "its drag"
            raise Impossible(
                f"The race of {show(real(distance), 'm')} cannot be finished: the boat makes no headway "
                f"against {cause}."
            )
        return (time,)


class TimedOuting(Craft):
    """A `Craft` with `Paddling` that covers `race:distance` in `race:time`.

    A case that gives any other input of a `Race`, such as its stroke rate, is run as one, stroke by stroke.
    """

    highlights = (race.TIME.name, *Craft.highlights)

    def __init__(self, **options: Any) -> None:
        course = Renamed(race.DISTANCE, DISTANCE.but(overridable=True))
        super().__init__(Paddling(), components=[course, Finish()], **options)

    @property
    def answers(self) -> tuple[str, ...]:
        return (race.TIME.name, *super().answers)

    def adapted(self, case: Any) -> Any:
        named = {*case.given, *case.vary, *case.require, *case.show} - {race.DISTANCE.name, race.TIME.name}
        if not any(name.startswith("race:") or name in _BY_STROKES for name in named):
            return super().adapted(case)
        if self.crew != 1:
            raise InputError(
                "A race, stroke by stroke, has one paddler. Leave out crew, or the race's inputs."
            )
        given = {
            name: value
            for name, value in case.given.items()
            if not (name.startswith(_NOT_IN_A_RACE) or name.endswith("_bulkhead"))
        }
        return case.but(model=Race(hull=self.hull, drag=self.drag), given=_BY_STROKES | given)
