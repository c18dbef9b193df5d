"""A person's power and force, from their size, sex, age and fitness.

Each law is a calibration or an assumption, and docs/models/paddler.md says which. Power is all that the
paddler puts into the paddle, its swing included, so it is no ergometer's or power meter's reading.
"""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from kayak_mdo.core.component import Component, Impossible, ModelError, Values
from kayak_mdo.core.dual import Number, real, smooth_step
from kayak_mdo.core.units import show
from kayak_mdo.core.variable import Variable
from kayak_mdo.paddle.crew import AGE, FIRST, FITNESS, PADDLER_MASS, SEX, STATURE, Member
from kayak_mdo.paddle.paddler import CRITICAL_POWER, MAX_FORCE, RESERVE

POWER_FACTOR = Variable(
    "paddler:power_factor", None, "The paddler's power, over that of others like them", 1.0, (0.1, 10)
)

LEVELS = {"untrained": 50.0, "regular": 70.0, "club": 130.0, "national": 255.0, "world": 370.0}
"""In watts: the critical power of a man of 75 kg and 40 years. benchmarks/paddler.py calibrates them."""
DOUBT = 0.3
"""The share by which one person's power may differ from their level's: about half the way to the next."""
WOMEN = 0.72
"""A woman's power over that of a man of her mass, from arm cranking and regattas. Assumed for children."""
BOYHOOD = (11.0, 17.0)
"""The years over which a boy is assumed to gain a man's power for his mass."""
STOUTEST_LEAN = 30.0
"""The body mass index, in kg/m², past which more mass is assumed to bring no more muscle."""
RESERVE_TIME = 100.0
"""In seconds: the work reserve over the critical power."""
SHORTEST_BURN = 45.0
"""In seconds: the reserve cannot be spent much faster than this."""
RACERS_FORCE = 375.0
"""In newtons: the peak force that national racers put on a blade."""

_THINNEST, _THIN, _STOUTEST = 9.0, 12.5, 80.0  # Body mass indices.
_YOUNGEST_CHAMPION = 15.0


def lean_mass(mass: Number, stature: Number) -> Number:
    """The mass that counts for power: all of it in a lean person, and no more than a cap in a stout one."""
    return mass / (1 + (mass / stature**2 / STOUTEST_LEAN) ** 8) ** (1 / 8)


def ageing(age: Number) -> Number:
    """Power over that at 40, by a logistic law for men's leg cycling. It does not rise for the young."""
    past_forty = (age - 40) * smooth_step(age, 40.0, 44.0)  # With no corner at 40.
    return (1 + np.exp(0.038 * (40 - 77.3))) / (1 + np.exp(0.038 * (40 + past_forty - 77.3)))


def critical_power(mass: Number, stature: Number, female: Number, age: Number, level: float) -> Number:
    """Oxygen uptake goes as mass to the power of 0.75, in children as in adults."""
    size = (lean_mass(mass, stature) / lean_mass(PADDLER_MASS.default, STATURE.default)) ** 0.75
    manhood = 0.0 if real(female) > 0.5 else smooth_step(age, *BOYHOOD)
    return level * size * (WOMEN + (1 - WOMEN) * manhood) * ageing(age)


def all_out_power(critical: Number, reserve: Number, duration: Number) -> Number:
    """The mean power that just lasts for `duration`, from a sprint to a whole day.

    From 2 to 15 minutes it is the critical-power law, CP + W′/t. After half an hour the critical power
    itself fades: to 0.73 of it at 4 hours, and 0.66 at 8.
    """
    burn = (duration**4 + SHORTEST_BURN**4) ** 0.25
    return reserve / burn + critical * (1 + (duration / 1800.0) ** 2) ** -0.075


def check_person(member: Member, mass: float, stature: float, age: float) -> None:
    """Refuse a body that nobody has."""
    body, tall = f"{show(mass, 'kg', 3)}", f"{show(stature, 'm', 3)}"
    if not _THINNEST <= mass / stature**2 <= _STOUTEST:
        raise Impossible(
            f"Nobody weighs {body} and stands {tall} tall. "
            f"Give {member.mass.name} and {member.stature.name} for the same person."
        )
    # Both limits are well above the largest child of each age. The usual stature may merely be unset.
    if mass > 10 * (age + 1) or (_too_tall(stature, age) and stature != STATURE.default):
        raise Impossible(
            f"No child of {age:g} weighs {body} and stands {tall} tall. "
            f"Give {member.age.name}, {member.mass.name} and {member.stature.name} for the same person."
        )


def _too_tall(stature: float, age: float) -> bool:
    return stature > 1.0 + 0.075 * age


class Fitness(Component):
    """The critical power that a person of this kind usually has."""

    def __init__(self, member: Member = FIRST, known: bool = False) -> None:
        super().__init__()
        self.member, self.known = member, known
        self.inputs = member.owns(PADDLER_MASS, STATURE, SEX, AGE, FITNESS, POWER_FACTOR)
        self.outputs = member.owns(CRITICAL_POWER.but(overridable=True))

    def tell(self, is_given: Callable[[Variable], bool]) -> None:
        self.known = any(map(is_given, self.member.owns(CRITICAL_POWER, POWER_FACTOR)))

    def evaluate(
        self, mass: Number, stature: Number, sex: Number, age: Number, fitness: Number, factor: Number
    ) -> tuple[Number]:
        check_person(self.member, real(mass), real(stature), real(age))
        level = LEVELS[FITNESS.choices[round(real(fitness))]]
        return (factor * critical_power(mass, stature, sex, age, level),)

    def doubts(self, values: Values) -> Iterator[ModelError]:
        if not self.known:
            yield ModelError((self.member.own(POWER_FACTOR).name,), DOUBT, source="the paddler's power")

    def warnings(self, values: Values) -> Iterator[str]:
        mass, stature, _, age, fitness, _ = (values[variable.name] for variable in self.inputs)
        who = self.member.title.capitalize()
        if mass / stature**2 < _THIN or _too_tall(stature, age):
            yield (
                f"{who} is taken to be {show(stature, 'm', 3)} tall, at {show(mass, 'kg', 3)} and {age:g} "
                f"years old. For a child, give {self.member.stature.name} and {self.member.age.name}."
            )
        if age < _YOUNGEST_CHAMPION and FITNESS.word(fitness) in ("national", "world"):
            yield f"{who} is a child, and the fitness '{FITNESS.word(fitness)}' is that of grown racers."


class Strength(Component):
    """The reserve and the force that go with a critical power, whether that was given or not.

    Force is assumed to go as power to the ⅔. That gives national women 300 N, where 290 is reported.
    """

    def __init__(self, member: Member = FIRST) -> None:
        super().__init__()
        self.member = member
        self.inputs = member.owns(CRITICAL_POWER)
        self.outputs = member.owns(RESERVE.but(overridable=True), MAX_FORCE.but(overridable=True))

    def evaluate(self, critical: Number) -> Sequence[Number]:
        return RESERVE_TIME * critical, RACERS_FORCE * (critical / LEVELS["national"]) ** (2 / 3)
