"""How a crew joins a craft: who is aboard, and what a second paddler takes from the first."""

from collections.abc import Collection, Sequence
from typing import Any

from kayak_mdo.core.variable import Variable
from kayak_mdo.craft.wiring.parts import Part
from kayak_mdo.hull.components import HullMass, deck_varies
from kayak_mdo.hull.variables import COCKPIT
from kayak_mdo.paddle.crew import AGE, FIRST, FITNESS, PADDLER_MASS, SEAT_HEIGHT, SECOND, SEX, STATURE
from kayak_mdo.paddle.paddler import CRITICAL_POWER, MAX_FORCE, RESERVE
from kayak_mdo.paddle.paddling import TIMING
from kayak_mdo.paddle.person import POWER_FACTOR, Fitness, Strength
from kayak_mdo.stability.balance import SKILL
from kayak_mdo.stability.seat import Load, Seat
from kayak_mdo.stability.tandem import DRAWN_COCKPIT, OPENINGS, Alike, Seats, TwoCockpits

_PERSON = (PADDLER_MASS, STATURE, SEX, AGE, FITNESS)
_MEASURED = (CRITICAL_POWER, RESERVE, MAX_FORCE, POWER_FACTOR)


def is_aboard(system: Any, crew: int) -> bool:
    return getattr(system, "member", FIRST).number <= crew


def passed_on(given: Collection[str]) -> list[Variable]:
    """What a case gives for the first paddler alone, and so for the second too.

    The first's own power says nothing of a second who is described as someone else.
    """
    someone_else = any(variable.name in given for variable in SECOND.owns(*_PERSON, CRITICAL_POWER))
    candidates = TIMING if someone_else else (*TIMING, *_MEASURED)
    return [one for one in candidates if one.name in given and SECOND.own(one).name not in given]


def second_paddler(hull: Any, passed: Sequence[Variable]) -> list[Any]:
    """The components that a tandem has, and a solo boat has not."""
    alike = [variable.but(overridable=True) for variable in (*_PERSON, SKILL, SEAT_HEIGHT)]
    alike += [variable.but(overridable=False) for variable in passed]
    cockpits = [TwoCockpits()] if deck_varies(hull) else []
    return [Seats(), Alike(alike), Load(SECOND), Seat(hull.grid, deck_varies(hull), SECOND), *cockpits]


def own_power(systems: Sequence[Any], added: Sequence[Part], given: Collection[str]) -> list[Any]:
    """For a `Paddle` or a race: power from the person, if the case says who they are."""
    described = any(variable.name in given for variable in (FITNESS, SEX, AGE))
    reads = {name for part in added for name in part.reads}
    reads.update(variable.name for system in systems for variable in getattr(system, "inputs", ()))
    if not described or CRITICAL_POWER.name not in reads or any(isinstance(p.system, Fitness) for p in added):
        return []
    return [Fitness(known=POWER_FACTOR.name in given), Strength()]


def cut_two_cockpits(parts: Sequence[Part], hull: Any) -> None:
    """Put `TwoCockpits` between the hull's source and all that reads its cockpit."""
    for part in parts:
        if part.system is hull and COCKPIT.name in part.outputs:
            part.outputs[COCKPIT.name] = DRAWN_COCKPIT.name
        if isinstance(part.system, HullMass) and COCKPIT.name in part.inputs:
            part.inputs[COCKPIT.name] = OPENINGS.name
