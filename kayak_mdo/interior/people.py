"""The crew as bodies on their seats, for the components that make room for them."""

from collections.abc import Sequence
from typing import NamedTuple

from kayak_mdo.core.component import Values
from kayak_mdo.core.dual import Number, real
from kayak_mdo.core.variable import Variable
from kayak_mdo.hull import variables as v
from kayak_mdo.hull.layout import OPEN, SIT_ON_TOP
from kayak_mdo.hull.surface import Hull
from kayak_mdo.interior.body import Body, body_of
from kayak_mdo.paddle.crew import members

_SECOND_COCKPIT = v.SECOND_AFT, v.SECOND_FORWARD
LEG_REACH = {OPEN: 0.75, SIT_ON_TOP: 0.88}
"""On a high seat the knees are well bent, and the legs reach this share as far. An assumption."""


class Person(NamedTuple):
    """Places are shares of the hull's length from the stern. `aft` and `forward` end this one's cockpit."""

    body: Body
    place: Number
    seat_height: Number
    seat_back: Number
    knees: Number
    soles: Number
    aft: Number
    forward: Number


def crew_inputs(crew: int) -> list[Variable]:
    """What `seated` reads."""
    each = [(one.stature, one.mass, one.sex, one.seat_position, one.seat_height) for one in members(crew)]
    second_cockpit = _SECOND_COCKPIT if crew > 1 else ()
    return [*(variable for own in each for variable in own), *second_cockpit]


def seated(values: Values, crew: int, length: Number, cockpit: Sequence[Number], layout: str) -> list[Person]:
    """The crew, from aft forward. `cockpit` has the entries of `hull:cockpit`."""
    people = []
    for member in members(crew):
        body = body_of(values[member.stature.name], values[member.mass.name], values[member.sex.name])
        ends = cockpit[0], cockpit[1]
        if member.number > 1:
            aft, forward = (values[end.name] for end in _SECOND_COCKPIT)
            ends = (aft, forward) if real(forward) > real(aft) else ends
        place = values[member.seat_position.name]
        back = place - body.back / length
        legs = body.legs * LEG_REACH.get(layout, 1.0)
        knees, soles = back + body.knee / length, back + legs / length
        people.append(Person(body, place, values[member.seat_height.name], back, knees, soles, *ends))
    return people


def second_cockpit_of(hull: Hull) -> dict[str, Number]:
    """The values that a model would have for it."""
    ends = hull.second_cockpit or (0.5, 0.5)
    return {variable.name: end for variable, end in zip(_SECOND_COCKPIT, ends, strict=False)}


def by_name(variables: Sequence[Variable], numbers: Sequence[Number]) -> dict[str, Number]:
    return {variable.name: number for variable, number in zip(variables, numbers, strict=True)}


def with_defaults(variables: Sequence[Variable], values: Values) -> dict[str, Number]:
    """These variables from a result's values or from settings, or else at their defaults."""
    stated = {one.name: values.get(one.name) for one in variables}
    return {
        one.name: one.default if stated[one.name] is None else _number(one, stated[one.name])
        for one in variables
    }


def _number(variable: Variable, value: Number) -> Number:
    return variable.parse(value) if isinstance(value, str) else value
