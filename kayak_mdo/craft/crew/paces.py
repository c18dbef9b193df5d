"""A paddled boat's three speeds, and the sentence that says who paddles it and how hard."""

from collections.abc import Iterator, Sequence
from typing import Any

from kayak_mdo.core.component import UNUSED, NoSolution, Values
from kayak_mdo.core.exhibits import Axis, Exhibit, Note, Reading, Table
from kayak_mdo.core.fluids import SPEED
from kayak_mdo.core.units import show, spoken_distance, spoken_time
from kayak_mdo.craft.wiring.balance import OperatingPoint, Stalled, first_equilibrium
from kayak_mdo.craft.wiring.parts import Part, upstream
from kayak_mdo.paddle.crew import Member, crew_in, members
from kayak_mdo.paddle.outing import DISTANCE, DURATION, OUTING_DISTANCE, OUTING_TIME, PACES, SHARE
from kayak_mdo.paddle.paddler import CRITICAL_POWER
from kayak_mdo.paddle.paddling import KIND, StrokeSearch, StrokeThrust
from kayak_mdo.paddle.person import Fitness
from kayak_mdo.paddle.slip import POWER_TIME, POWER_USED
from kayak_mdo.resistance.friction import HEAD_CURRENT, HEAD_WIND

_ADULT = 18.0
_FITNESS = {
    "untrained": "an untrained paddler",
    "regular": "a regular paddler",
    "club": "a club racer",
    "national": "a national racer",
    "world": "a world-class racer",
}


def in_the_balance(moving: Sequence[Part], forces: Sequence[str]) -> list[Part]:
    """Of the parts that follow the speed, those that lead to these forces, and each search for a stroke."""
    searches = (name for part in moving if isinstance(part.system, StrokeSearch) for name in part.writes)
    return upstream(moving, [*forces, *searches])


def operating_point(parts: Sequence[Part], prefix: str = "") -> OperatingPoint:
    paddled = any(isinstance(part.system, StrokeSearch) for part in parts)
    return (PaddledPoint if paddled else OperatingPoint)(parts, prefix)


class PaddledPoint(OperatingPoint):
    """A balance that is struck again at each of `PACES`, in the same wind, once the design is settled."""

    def readings(self, values: Values) -> Iterator[Reading]:
        for pace in PACES:
            with self.trying_speeds():
                speed = self._speed_at(pace.share, pace.duration)
            yield Reading(pace.variable.but(name=self.prefix + pace.variable.name), speed)

    def _speed_at(self, share: float, duration: float) -> float:
        """Zero where the wind holds the boat."""
        searches = [part for part in self.parts if isinstance(part.system, StrokeSearch)]
        for part in searches:
            inputs = part.system.get_nonlinear_vectors()[0]
            inputs[SHARE.name], inputs[DURATION.name], inputs[DISTANCE.name] = share, duration, 0.0
        pulls = [part.system for part in self.parts if isinstance(part.system, StrokeThrust)]
        held = [
            (part.system, pull)
            for part in searches
            for pull in pulls
            if pull.member == part.system.member
            and part.outputs[pull.member.own(POWER_TIME).name].startswith(UNUSED)
        ]

        def forces(speed: float) -> tuple[float, float]:
            thrust, resistance = self.forces_at(speed)
            return thrust + sum(_gain_if_free(*pair) for pair in held), resistance

        try:
            return first_equilibrium(forces, 1e-7)
        except Stalled:
            return 0.0

    def trial_figures(self, values: Values) -> Iterator[Any]:
        return (pace.variable.but(name=self.prefix + pace.variable.name) for pace in PACES)

    def trial_results(self, values: Values) -> Iterator[Reading]:
        return self.readings(values)

    def exhibits(self, values: Values) -> Iterator[Exhibit]:
        yield from super().exhibits(values)
        try:
            speeds = list(self.readings(values))
        except NoSolution as error:
            yield Note(f"The three speeds could not be worked out. {error.reason}")
            return
        yield from speeds
        if self.prefix:  # A trip opens with its own answer.
            rows = [[pace.words.capitalize(), one.value] for pace, one in zip(PACES, speeds, strict=True)]
            columns = [Axis("Effort"), Axis("Speed", SPEED.unit, digits=3)]
            yield Table(f"Paddling speeds: {self.prefix[:-1]}", columns, rows, "In this leg's wind.", brief=0)


def _gain_if_free(search: StrokeSearch, pull: StrokeThrust) -> float:
    """A held pull is the same at any effort. This is the thrust that the found stroke would add."""
    inputs, outputs, _ = pull.get_nonlinear_vectors()
    found = search.get_nonlinear_vectors()[1]
    arguments = [(found if one.name in found else inputs)[one.name].item() for one in pull.inputs]
    return pull.evaluate(*arguments)[0].real - outputs.asarray()[0].real


def headline(craft: Any, values: Values) -> Iterator[Note]:
    """For a craft that is driven by `Paddling`."""
    if KIND.name not in values or OUTING_TIME.name not in values:
        return
    known = {one.member for one in craft.system_iter(typ=Fitness) if one.known}
    people = [_person(member, values, member in known) for member in members(crew_in(values))]
    crew = people[0] if len(people) == 1 else f"two people, each {people[0]}"
    if len(set(people)) == 2:
        crew = f"{people[0]} aft and {people[1]} forward"
    blade = " with a single blade" if KIND.word(values[KIND.name]) == "single" else ""
    distance, time = spoken_distance(values[OUTING_DISTANCE.name]), spoken_time(values[OUTING_TIME.name])
    yield Note(
        f"Paddled{blade} by {crew}, {_effort(values)}, {_weather(values)}, it covers {distance} in {time}.",
        leads=True,
    )


def with_outing(case: Any) -> Any:
    """A distance may go by the name that a motor's outing has. It replaces the time in the title."""
    if OUTING_DISTANCE.name in case.given:
        given = dict(case.given)
        given[DISTANCE.name] = given.pop(OUTING_DISTANCE.name)
        case = case.but(given=given)
    quoted = f"for {case.quotations[1].get(DURATION.name)}"
    if quoted not in case.title or not (distance := DISTANCE.parse(case.given.get(DISTANCE.name, 0))):
        return case
    return case.but(title=case.title.replace(quoted, f"over {spoken_distance(distance)}"))


def _person(member: Member, values: Values, power_known: bool) -> str:
    age, female = values[member.age.name], member.sex.word(values[member.sex.name]) == "female"
    noun = ("woman" if female else "man") if age >= _ADULT else ("girl" if female else "boy")
    body = f"a {noun} of {show(values[member.mass.name], 'kg', 3)}, aged {age:.0f}"
    if power_known:
        power = show(values[member.own(CRITICAL_POWER).name], "W", 3)
        return f"someone whose critical power is {power} ({body})"
    return f"{_FITNESS[member.fitness.word(values[member.fitness.name])]} ({body})"


def _effort(values: Values) -> str:
    share, used = values[SHARE.name], values[POWER_USED.name]
    if abs(used - share) > 0.03:  # The stroke is held, or the paddler's force binds.
        share = used
    return "going all out" if round(share, 2) == 1 else f"at {share:.0%} of what they could keep up that long"


def _weather(values: Values) -> str:
    wind, current = values.get(HEAD_WIND.name, 0.0), values.get(HEAD_CURRENT.name, 0.0)
    breeze, flow = (show(abs(speed), "m/s", 3) for speed in (wind, current))
    air = f"{'into a head' if wind > 0 else 'before a tail'} wind of {breeze}" if wind else "in still air"
    water = f" and {'against' if current > 0 else 'with'} a current of {flow}" if current else ""
    return air + water
