"""What a second paddler adds to a boat: their person, their seat, and a cockpit of their own."""

from collections.abc import Iterator, Sequence

import numpy as np

from kayak_mdo.core.component import Component, Impossible, Values
from kayak_mdo.core.dual import Number, maximum, real
from kayak_mdo.core.units import show
from kayak_mdo.core.variable import Variable
from kayak_mdo.hull import variables as v
from kayak_mdo.hull.shape import SEAT_IN_COCKPIT, SHARED_COCKPIT
from kayak_mdo.paddle.crew import FIRST, SECOND

SPACING = Variable("seat:spacing", "m", "Distance between the two seats")
DRAWN_COCKPIT = v.COCKPIT.but(name="hull:drawn_cockpit", default=np.zeros(4))
"""The one opening that the hull's source draws."""
OPENINGS = v.COCKPIT.but(name="hull:openings", default=np.zeros(4))
"""One opening as long as both together, for the deck's weight."""

LEAST_SPACING = 0.5
"""As a share of the aft paddler's stature. Any closer, and their feet are under the other's seat."""


class Alike(Component):
    """The second paddler is like the first in these respects."""

    def __init__(self, variables: Sequence[Variable]) -> None:
        super().__init__()
        self.inputs, self.outputs = variables, SECOND.owns(*variables)

    def depends_on(self, output: Variable) -> Sequence[Variable]:
        return [self.inputs[self.outputs.index(output)]]

    def evaluate(self, *values: Number) -> Sequence[Number]:
        return values


class Seats(Component):
    inputs = (FIRST.seat_position, SECOND.seat_position, v.LENGTH)
    outputs = (SPACING,)

    def evaluate(self, aft: Number, forward: Number, length: Number) -> tuple[Number]:
        if not real(forward) > real(aft):
            raise Impossible(
                f"The second paddler sits forward, so {SECOND.seat_position.name}, {real(forward):.3g}, must "
                f"be more than {FIRST.seat_position.name}, {real(aft):.3g}."
            )
        return ((forward - aft) * length,)

    def faults(self, values: Values) -> Iterator[str]:
        spacing, least = values[SPACING.name], LEAST_SPACING * values[FIRST.stature.name]
        if spacing < 0.999 * least:
            yield (
                f"The seats are {show(spacing, 'm', 2)} apart, and the aft paddler's legs need "
                f"{show(least, 'm', 2)}. Move {FIRST.seat_position.name} or {SECOND.seat_position.name}."
            )


class TwoCockpits(Component):
    """An opening of the drawn size around each seat. One as long as a canoe's holds both, and stays one."""

    inputs = (DRAWN_COCKPIT, FIRST.seat_position, SECOND.seat_position)
    outputs = (v.COCKPIT.but(default=np.zeros(4)), v.SECOND_AFT, v.SECOND_FORWARD, OPENINGS)

    def evaluate(self, drawn: Number, aft_seat: Number, forward_seat: Number) -> Sequence[Number]:
        span, width, floor = drawn[1] - drawn[0], drawn[2], drawn[3]
        if real(span) > SHARED_COCKPIT:
            aft = (aft_seat + forward_seat) / 2 * (1 - span)
            second_aft = second_forward = aft + span
        else:
            aft, second_aft = (seat - SEAT_IN_COCKPIT * span for seat in (aft_seat, forward_seat))
            second_forward = second_aft + span
            second_aft = maximum(second_aft, aft + span)  # Openings that would overlap just meet.
        if real(aft) < 0 or real(second_forward) > 1:
            raise Impossible(
                "Two cockpits, at these seats, reach past an end of the hull. "
                f"Shorten {v.COCKPIT_LENGTH.name}, or move the seats."
            )
        both = aft + span + second_forward - second_aft
        first, together = (np.stack([aft, forward, width, floor]) for forward in (aft + span, both))
        return first, second_aft, second_forward, together
