"""A paddler who balances: the upper body stays more upright than the boat, by as much as skill allows.

As the boat heels by φ, the hips bend against it by β = B · tanh(k φ / B). That moves the upper body back over
the boat, and adds (its mass / the displacement) · h · β to the righting arm, where h is the height of its
centre above the seat. The masses are de Leva's (1996). The shares k and the bends B are our own assumptions.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from kayak_mdo.core.component import Component
from kayak_mdo.core.dual import Number, real
from kayak_mdo.core.fluids import DENSITY
from kayak_mdo.core.variable import Variable
from kayak_mdo.hull.components import HullComponent
from kayak_mdo.hull.surface import Hull
from kayak_mdo.hull.variables import DISPLACEMENT, WATERLINE
from kayak_mdo.paddle.crew import members
from kayak_mdo.stability.heel import FIRM_HEEL, GM, KG
from kayak_mdo.stability.heeled import Sides, dipping_heel, righting_arm
from kayak_mdo.stability.seat import PADDLER_MASS


class Skill(NamedTuple):
    """The share of a heel that the body undoes, seated and standing, and the hips' most bend in degrees."""

    seated: float
    standing: float
    bend: float


SKILLS = {
    "beginner": Skill(0.25, 0.4, 8.0),
    "intermediate": Skill(0.55, 0.55, 18.0),
    "expert": Skill(0.95, 0.75, 25.0),
}
SKILL = Variable.choice("paddler:skill", "How well the paddler balances", list(SKILLS), default=1)
BODY_GM = Variable("stability:body_gm", "m", "What the crew's balancing adds to the GM", 0.1, internal=True)
BODY_ARM = Variable(
    "stability:body_arm", "m", "The most that it adds to the righting arm", 0.05, internal=True
)
BALANCED_GM = Variable(
    "stability:balanced_gm",
    "m",
    "First stability: the metacentric height, with the crew balancing",
    negligible=0.001,  # An optimum sits on this limit, and an analysis that lets it trim finds a hair less.
    label="First stability",
)
BALANCED_RESERVE = Variable(
    "stability:balanced_reserve",
    "m",
    "Final stability: the lean that a balancing crew holds until the gunwale dips, or at 20°",
    negligible=0.001,
    label="Final stability",
)

UPPER_BODY = 0.6
"""The share of a person's mass that is above the hips."""
UPPER_BODY_HEIGHT = 0.24
"""Of its centre above the seat, as a share of stature."""
_NEVER_DIPS = np.radians(50.0)


def skill_of(value: Number) -> Skill:
    return list(SKILLS.values())[round(real(value))]


def body_arm(body_gm: Number, most: Number, heel: Number) -> Number:
    """What the crew adds to the righting arm at a heel in radians."""
    return most * np.tanh(body_gm * heel / most)


def firm_heel(sides: Sides, waterline: Number, volume: Number) -> Number:
    """In radians: `FIRM_HEEL`, or where the gunwale dips if that is less, rounded towards safety."""
    dips = dipping_heel(sides, waterline, volume, _NEVER_DIPS)
    return dips / (1 + (dips / np.radians(FIRM_HEEL)) ** 8) ** (1 / 8)


class FirstStability(Component):
    """How the boat feels when it is nearly upright."""

    outputs = (BALANCED_GM, BODY_GM, BODY_ARM)

    def __init__(self, crew: int = 1) -> None:
        super().__init__()
        each = [(one.mass, one.stature, one.own(SKILL)) for one in members(crew)]
        self.inputs = (GM, DISPLACEMENT, *(variable for own in each for variable in own))

    def evaluate(self, gm: Number, total: Number, *people: Number) -> Sequence[Number]:
        added = most = 0.0
        for mass, stature, skill in zip(people[::3], people[1::3], map(skill_of, people[2::3]), strict=True):
            arm_per_radian = UPPER_BODY * mass * UPPER_BODY_HEIGHT * stature / total
            added, most = (
                added + skill.seated * arm_per_radian,
                most + np.radians(skill.bend) * arm_per_radian,
            )
        return gm + added, added, most


class FinalStability(HullComponent):
    """How it feels on its edge: how far one paddler's whole weight can move sideways, and still be held."""

    extra_inputs = (WATERLINE, DISPLACEMENT, DENSITY, KG, PADDLER_MASS, BODY_GM, BODY_ARM)
    outputs = (BALANCED_RESERVE,)

    def measure(self, hull: Hull, waterline: Number, *load: Number) -> Sequence[Number]:
        total, density, kg, paddler, body_gm, most = load
        sides, volume = Sides(hull), total / density
        heel = firm_heel(sides, waterline, volume)
        arm = righting_arm(sides, waterline, volume, kg, heel) + body_arm(body_gm, most, heel)
        return (arm / np.cos(heel) * total / paddler,)
