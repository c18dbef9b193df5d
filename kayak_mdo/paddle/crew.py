"""Who is aboard. The first paddler sits aft. A second sits forward, and has a 2 in each of their names."""

from collections.abc import Container
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from kayak_mdo.core.errors import InputError
from kayak_mdo.core.variable import Variable
from kayak_mdo.hull.variables import SEAT_HEIGHT as SEAT_HEIGHT
from kayak_mdo.hull.variables import SEAT_POSITION

PADDLER_MASS = Variable("paddler:mass", "kg", "Mass of the paddler", 75.0, (1, 2000))
STATURE = Variable("paddler:stature", "m", "Standing height of the paddler", 1.75, (0.8, 2.4))
SEX = Variable.choice("paddler:sex", "Sex of the paddler", ("male", "female"))
AGE = Variable("paddler:age", None, "Age of the paddler, in years", 40.0, (3, 105), label="Age in years")
FITNESS = Variable.choice(
    "paddler:fitness", "Fitness of the paddler", ("untrained", "regular", "club", "national", "world"), 1
)
WEIGHT = Variable("mass:paddler", "kg", "The paddler's share of the load")
PADDLER_CG_HEIGHT = Variable(
    "paddler:cg_height", "m", "Height of the paddler's centre of gravity", 0.35, (0, 3), overridable=True
)
CREW_MASS = Variable("crew:mass", "kg", "Mass of everyone aboard", 75.0)
CREW_POSITION = Variable(
    "crew:position",
    None,
    "Place of the crew's weight: 0 is the stern, 1 the bow",
    0.5,
    label="Place of the crew's weight",
)

TANDEM_SEATS = (0.33, 0.67)
"""Where two sit unless they are told otherwise, as shares of the length from the stern."""
_SUMS = ("mass", "thrust")


@lru_cache(maxsize=256)
def _of_the_second(variable: Variable) -> Variable:
    head, _, tail = variable.name.partition(":")
    name = f"{variable.name}2" if head in _SUMS else f"{head}2:{tail}"
    return variable.but(
        name=name,
        description=f"{variable.description} (second paddler)",
        label=f"{variable.label} (second paddler)" if variable.label else "",
        default=TANDEM_SEATS[1] if variable.name == SEAT_POSITION.name else variable.default,
    )


@dataclass(frozen=True)
class Member:
    """One of the crew, and the variables that describe them."""

    number: int

    def own(self, variable: Variable) -> Variable:
        """This paddler's copy of one of the first paddler's variables."""
        return variable if self.number == 1 else _of_the_second(variable)

    def owns(self, *variables: Variable) -> tuple[Variable, ...]:
        return tuple(map(self.own, variables))

    @property
    def title(self) -> str:
        return "the paddler" if self.number == 1 else "the second paddler"

    mass = property(lambda self: self.own(PADDLER_MASS))
    stature = property(lambda self: self.own(STATURE))
    sex = property(lambda self: self.own(SEX))
    age = property(lambda self: self.own(AGE))
    fitness = property(lambda self: self.own(FITNESS))
    seat_position = property(lambda self: self.own(SEAT_POSITION))
    seat_height = property(lambda self: self.own(SEAT_HEIGHT))
    weight = property(lambda self: self.own(WEIGHT))
    cg_height = property(lambda self: self.own(PADDLER_CG_HEIGHT))


FIRST, SECOND = Member(1), Member(2)


def checked_crew(crew: Any) -> int:
    if crew not in (1, 2):
        raise InputError(f"A crew is 1 or 2 people, not {crew!r}.")
    return int(crew)


def members(crew: int) -> tuple[Member, ...]:
    return (FIRST, SECOND)[:crew]


def crew_in(names: Container[str]) -> int:
    """How many people a model's values, or a result's, describe."""
    return 2 if SECOND.mass.name in names else 1
