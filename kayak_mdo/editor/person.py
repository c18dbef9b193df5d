"""Who the boat is for, and their day on the water. It is asked once, and each new design starts from it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from kayak_mdo.core.component import NoSolution
from kayak_mdo.core.errors import InputError
from kayak_mdo.core.units import label, spoken_time
from kayak_mdo.core.variable import Variable
from kayak_mdo.editor.controls import Scale, feet_and_inches
from kayak_mdo.hull.layout import USE
from kayak_mdo.paddle.crew import FIRST, SECOND, Member, members
from kayak_mdo.paddle.outing import DISTANCE, DURATION
from kayak_mdo.paddle.person import check_person
from kayak_mdo.report.text.measures import Measures
from kayak_mdo.resistance.friction import HEAD_WIND
from kayak_mdo.stability.balance import SKILL
from kayak_mdo.stability.seat import GEAR_MASS
from kayak_mdo.uses.uses import USES

CREW = Variable("crew", None, "Number of paddlers", 1.0, (1, 2), integer=True)
LIFT = Variable("lift", "kg", "The most that you can lift", 25.0, (3, 300))
STORE = Variable("store", "m", "The longest boat that you can store", 5.0, (1.8, 30))
_WINDS = {"Calm": 0.0, "Light": 2.5, "Breezy": 4.5, "Windy": 7.0}
"""In m/s: the middles of Beaufort's forces 0, 2, 3 and 4."""


class FieldError(InputError):
    """An objection that belongs beside one field of the form."""

    def __init__(self, key: str, text: str) -> None:
        super().__init__(text)
        self.key = key


def body_of(member: Member) -> tuple[Variable, ...]:
    return member.mass, member.stature, member.age, member.sex, member.fitness, member.own(SKILL)


_GROWN = 14
"""The age from which a person can manage an adult's boat."""
_HEAVIEST = 300.0
_BODIES = [
    one.but(valid=(10, _HEAVIEST)) if one.unit == "kg" else one
    for member in (FIRST, SECOND)
    for one in body_of(member)
]
_DAY = (
    USE.but(default=USE.words["recreation"]),
    DISTANCE.but(default=10_000.0, valid=(100, 200_000)),
    DURATION.but(default=7200.0, valid=(60, 24 * 3600)),
    HEAD_WIND.but(valid=(0, 25)),
    GEAR_MASS,
)
FIELDS = {one.name: one for one in (CREW, *_BODIES, *_DAY, LIFT, STORE)}
_OPTIONAL = {one.name for one in (DISTANCE, GEAR_MASS, LIFT, STORE)}
"""These may be blank. The use then brings the gear, and the time states the outing."""


@dataclass(frozen=True)
class Person:
    """`answers` are settings by the names of `FIELDS`, with their units. At first there are none."""

    answers: Mapping[str, str] = field(default_factory=dict)

    @classmethod
    def remembered(cls, answers: Mapping[str, str]) -> "Person":
        """The person in the editor's folder. If those answers will not do, they are asked again."""
        try:
            return cls({name: text for name, text in answers.items() if name in FIELDS}).checked()
        except InputError:
            return cls()

    def __bool__(self) -> bool:
        return bool(self.answers)

    def __getitem__(self, variable: Variable) -> float:
        """An answer in its declared unit, or the usual one."""
        asked = FIELDS[variable.name]
        return float(asked.parse(self.answers[asked.name]) if asked.name in self.answers else asked.default)

    def stated(self, variable: Variable) -> float | None:
        return self[variable] if variable.name in self.answers else None

    @property
    def crew(self) -> int:
        return round(self[CREW])

    @property
    def use(self) -> str:
        return USE.word(self[USE])

    @property
    def is_a_child(self) -> bool:
        """Whether the boat is for a child alone."""
        return self.crew == 1 and self[FIRST.age] < _GROWN

    def checked(self) -> "Person":
        """This person, unless an answer is one that nobody could give."""
        for name in self.answers:
            try:
                self[FIELDS[name]]
            except InputError as error:
                raise FieldError(name, str(error).replace(name, "This", 1)) from None
        for member in members(self.crew):
            try:
                check_person(member, self[member.mass], self[member.stature], self[member.age])
            except NoSolution as error:
                body = error.reason.partition(" Give ")[0]
                raise FieldError(member.mass.name, f"{body} Check the weight, height and age.") from None
        return self

    def answering(self, typed: Mapping[str, Any], measures: Measures) -> "Person":
        """The person in a filled form. A field that was left as shown keeps its answer to the last digit."""
        answers = {}
        for name, variable in FIELDS.items():
            text = str(typed.get(name, "")).strip()
            if name in self.answers and text == self._text(variable, measures):
                answers[name] = self.answers[name]
            elif text:
                answers[name] = _scale(variable, measures).setting(text)
        return Person({CREW.name: "1", **answers}).checked()

    def following(self, name: str, setting: Any) -> "Person":
        """This person after they have changed a setting of a design, if it is one of their own."""
        if not self or name not in FIELDS or name == GEAR_MASS.name:  # A design's gear may hold a passenger.
            return self
        answers = {**self.answers, name: str(setting)}
        try:
            if name == DURATION.name or (name == DISTANCE.name and not DISTANCE.parse(setting)):
                answers.pop(DISTANCE.name, None)
            return Person(answers).checked()
        except InputError:
            return self

    def form(self, measures: Measures) -> dict[str, Any]:
        """Each field as the page shows it."""
        fields = {
            name: {
                "text": self._text(variable, measures),
                "unit": "" if _in_feet(variable, measures) else label(_scale(variable, measures).unit),
            }
            for name, variable in FIELDS.items()
        }
        winds = {word: _scale(HEAD_WIND, measures).text(speed, 2) for word, speed in _WINDS.items()}
        return {"known": bool(self), "fields": fields, "winds": winds, "summary": self._summary(measures)}

    def _text(self, variable: Variable, measures: Measures) -> str:
        by_distance = variable.name == DURATION.name and DISTANCE.name in self.answers
        if by_distance or (variable.name in _OPTIONAL and variable.name not in self.answers):
            return ""
        if _in_feet(variable, measures):
            return feet_and_inches(self[variable])
        return variable.word(self[variable]) or _scale(variable, measures).text(self[variable], 3)

    def _summary(self, measures: Measures) -> list[str]:
        def said(variable: Variable) -> str:
            variable = FIELDS[variable.name]
            unit = "" if _in_feet(variable, measures) else label(_scale(variable, measures).unit)
            return f"{self._text(variable, measures)} {unit}".strip()

        people = [
            f"{said(one.mass)}, {said(one.stature)}, {said(one.own(SKILL))}" for one in members(self.crew)
        ]
        outing = said(DISTANCE) if self.stated(DISTANCE) else spoken_time(self[DURATION])
        wind = f"into a wind of {said(HEAD_WIND)}" if self[HEAD_WIND] else "in calm air"
        use = USES[self.use].words if self.use in USES else "any use"
        limits = [
            f"{verb} {said(one)}" for verb, one in (("lifts", LIFT), ("stores", STORE)) if self.stated(one)
        ]
        return [*people, f"for {use}", f"{outing} {wind}", *limits]


def _in_feet(variable: Variable, measures: Measures) -> bool:
    return measures.imperial and variable.name.endswith(":stature")


def _scale(variable: Variable, measures: Measures) -> Scale:
    """The units that people give these answers in."""
    if variable.name.endswith(":stature") and not measures.imperial:
        return Scale("cm", 100.0)
    if variable.name == HEAD_WIND.name and not measures.imperial:
        return Scale("km/h", 3.6)
    return Scale.of(variable, float(variable.default), measures)
