"""A new design for one person: their body and their day as its settings, and their limits as its own."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from kayak_mdo.designs.design import Design
from kayak_mdo.editor.live import Cases
from kayak_mdo.editor.person import CREW, LIFT, STORE, Person, body_of
from kayak_mdo.hull.layout import USE
from kayak_mdo.hull.variables import (
    BOW_FULLNESS,
    BOW_HEIGHT,
    DEPTH,
    HULL_MASS,
    LENGTH,
    SEAT_HEIGHT,
    STERN_FULLNESS,
)
from kayak_mdo.motor import battery, shop
from kayak_mdo.paddle.crew import FIRST, SECOND, members
from kayak_mdo.paddle.outing import DISTANCE, DURATION, SHARE
from kayak_mdo.paddle.slip import BLADE_AREA
from kayak_mdo.resistance.friction import HEAD_WIND
from kayak_mdo.stability.seat import GEAR_MASS
from kayak_mdo.study.study import Study
from kayak_mdo.uses.uses import USES

_KAYAK = {"tripping": "touring", "standing": "fishing", "paddleboarding": "recreation"}
_CANOE = dict.fromkeys(USES, "tripping") | {"fishing": "fishing", "standing": "fishing"}
_MOTOR = dict.fromkeys(USES, "recreation") | {"fishing": "fishing", "standing": "standing"}
_NEAREST_USE: dict[str, dict[str, str]] = {
    "day_out": {},
    "refine_hull": {},
    "fishing_paddle": _KAYAK,
    "fishing_standup": dict.fromkeys(USES, "standing"),
    "plywood_kayak": _KAYAK | {"standing": "standing"},
    "plywood_canoe": _CANOE,
    "choose_motor": _MOTOR,
    "trolling_motor": _MOTOR,
}
"""The cases that start from the person. Each has a stand-in for any use that its boat cannot serve."""
_EFFORT_IN_WIND = (2.5, 7.0), (SHARE.words["cruise"], 0.9)
"""Winds in m/s, and the efforts assumed in them: a cruise in a light one, and nearly all out in a strong."""
_UNDER_MOTOR = 1.5
"""In m/s: the speed at which a time on the water is taken to be a distance under a trolling motor."""
_CHILDS_LENGTH = 2.2
"""Children's kayaks in shops are 1.8 to 3 m long, which is at most this many statures."""
_MOST_SOLD = {BLADE_AREA: "850 cm^2", BOW_HEIGHT: "14 cm", DEPTH: "38 cm", SEAT_HEIGHT: "10 cm"}
_LEAST_SOLD = {BOW_FULLNESS: 1.0, STERN_FULLNESS: 1.0}
"""Bounds from the boats in shops, by our own judgement. For a slow day the model would go past them. It knows
nothing of a blade that tires, of high sides in a cross wind, or of hollow ends that bury in a wave."""
_TURNING, _SEA_LENGTH, _SEA_TURNING = "turning:ratio", 5.3, 7.0
"""A boat for the sea or for racing may be as long, in metres, and as slow to turn, as a sea kayak is."""
_ROOM_TO_SHRINK = 0.8
"""A search has lengths down to this share of the longest allowed."""


def tailored(design: Design, person: Person, cases: Cases) -> Design:
    """The design for this person. A study of racers or of a paper stays as it ships."""
    if not person or design.case not in _NEAREST_USE or cases.is_own(design):
        return design
    crew = person.crew if CREW.name in cases.options(design) else 1
    design = design.with_settings({CREW.name: crew} if crew > 1 else {})
    study = Study(cases.case(design))
    use = _NEAREST_USE[design.case].get(person.use, person.use)
    wanted = {USE.name: use, **dict(_aboard(person, crew, use)), **dict(_day(person, study))}
    settable = {name for name, one in study.catalogue.shown().items() if one.overridable}
    settable |= study.catalogue.inputs.keys()
    settings = {name: value for name, value in wanted.items() if name in settable}
    if design.case == "refine_hull":  # It is held against the hull that it was, and to no use's limits.
        settings.pop(USE.name, None)
    return design.with_settings(settings | dict(_limits(person, study, drawn=not design.hull)))


def _aboard(person: Person, crew: int, use: str) -> Iterator[tuple[str, Any]]:
    for one in (variable for member in members(crew) for variable in body_of(member)):
        yield one.name, person.answers.get(one.name, one.word(person[one]) or person[one])
    if person.crew > crew:  # Where a case has one seat, the second person is part of the load.
        gear = person.stated(GEAR_MASS)
        gear = GEAR_MASS.parse(USES[use].given[GEAR_MASS.name]) if gear is None else gear
        yield GEAR_MASS.name, f"{gear + person[SECOND.mass]:.4g} kg"
    elif GEAR_MASS.name in person.answers:
        yield GEAR_MASS.name, person.answers[GEAR_MASS.name]


def _day(person: Person, study: Study) -> Iterator[tuple[str, Any]]:
    yield HEAD_WIND.name, person.answers.get(HEAD_WIND.name, 0)
    share = 1.0 if person.use == "racing" else np.interp(person[HEAD_WIND], *_EFFORT_IN_WIND)
    yield SHARE.name, f"{share:.1f}"
    distance = person.answers.get(DISTANCE.name)
    if shop.DISTANCE.name in study.catalogue.inputs:
        yield shop.DISTANCE.name, distance or f"{_UNDER_MOTOR * person[DURATION] / 1000:.2g} km"
    elif distance:
        yield DISTANCE.name, distance
    else:
        yield DURATION.name, person.answers.get(DURATION.name, f"{person[DURATION]:g} s")


def _limits(person: Person, study: Study, drawn: bool) -> Iterator[tuple[str, Any]]:
    """A boat that is to be `drawn` keeps to them. One that the person has is only judged by them."""
    if battery.MASS.name in study.catalogue.outputs:
        if person.stated(LIFT):
            yield f"{battery.MASS.name}.max", person.answers[LIFT.name]
        return
    if not (drawn and study.case.objective):
        return
    for variable, end in (_MOST_SOLD | _LEAST_SOLD).items():
        low, high = study.bounds.get(variable.name, (0.0, 0.0))
        if low < variable.parse(end) < high:
            yield f"{variable.name}.{'max' if variable in _MOST_SOLD else 'min'}", end
    if person.stated(LIFT):
        yield f"{HULL_MASS.name}.max", person.answers[LIFT.name]
    longest = {person[STORE]: person.answers[STORE.name]} if person.stated(STORE) else {}
    if person.is_a_child:
        manageable = round(_CHILDS_LENGTH * person[FIRST.stature], 1)
        longest[manageable] = f"{manageable} m"
    shortest, usual = study.bounds.get(LENGTH.name, (0.0, study.start[LENGTH.name]))
    if person.use in ("sea", "racing") and _TURNING in study.limits and usual < _SEA_LENGTH:
        usual = _SEA_LENGTH
        yield from ((f"{LENGTH.name}.max", f"{usual} m"), (f"{_TURNING}.max", _SEA_TURNING))
    if (length := min(longest, default=usual)) >= usual:
        return
    if LENGTH.name in study.bounds:
        yield f"{LENGTH.name}.max", longest[length]
        if shortest > _ROOM_TO_SHRINK * length:
            yield f"{LENGTH.name}.min", f"{_ROOM_TO_SHRINK * length:.2g} m"
    if length < study.start[LENGTH.name]:
        yield LENGTH.name, longest[length]
