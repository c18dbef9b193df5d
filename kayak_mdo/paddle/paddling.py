"""Propulsion by a crew that paddles at a stated effort, with a stroke that is found to suit it."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
import openmdao.api as om

from kayak_mdo.core.component import Component, Declared, Values, Vector
from kayak_mdo.core.dual import Number, lift, maximum, real, seed_elementwise
from kayak_mdo.core.fluids import DENSITY, SPEED
from kayak_mdo.core.units import show
from kayak_mdo.core.variable import Variable
from kayak_mdo.hull.variables import WATERLINE
from kayak_mdo.paddle import slip as held
from kayak_mdo.paddle.crew import FIRST, PADDLER_MASS, SEAT_HEIGHT, SECOND, STATURE, Member
from kayak_mdo.paddle.outing import DISTANCE, DURATION, OUTING_TIME, SHARE, Outing, outing_time
from kayak_mdo.paddle.paddler import AVAILABLE_POWER, CRITICAL_POWER, MAX_FORCE, REACH, RESERVE, SEAT_BEAM
from kayak_mdo.paddle.person import Fitness, Strength, all_out_power
from kayak_mdo.paddle.slip import BLADE_AREA, DRAG_COEFFICIENT, POWER_TIME, RECOVERY_TIME, STROKE_LENGTH
from kayak_mdo.paddle.stroke import Rig, best_stroke, imbalance, power_time, swung_mass, thrust_share, work
from kayak_mdo.resistance.friction import AIR_DENSITY, GROUND_SPEED, HEAD_WIND, air_resistance

KIND = Variable.choice("paddle:kind", "A kayak's double blade, or a canoe's single one", ("double", "single"))
KIND = KIND.but(label="Kind of paddle")
LENGTH = Variable(
    "paddle:length", "m", "Length of a paddle that suits this person in this boat", label="Paddle length"
)
SWUNG_MASS = Variable(
    "paddle:swung_mass", "kg", "Mass that is started and stopped in a recovery", 0.1, internal=True
)
SLIP = Variable("paddle:slip", "m/s", "Peak slip of the blade in the stroke that is found", internal=True)
TIMING = (STROKE_LENGTH, POWER_TIME, RECOVERY_TIME)

SINGLE_AREA = 0.085
"""In m²: a usual canoe blade, for a person of the usual stature."""
RAISED_BLADE = 0.6
"""A blade's drag area in the air, over its area: a flat plate's 1.2, half feathered. An assumption."""
_SHORTEST_STROKE = STROKE_LENGTH.valid[0]


class Paddling:
    """A crew that works at `effort:share` of what they can keep up for the outing.

    Their power follows from who they are, and each paddler's stroke from that power. A case that gives some
    of a stroke's timing holds that part of it.
    """

    def __iter__(self) -> Iterator[Any]:
        for member in (FIRST, SECOND):  # A craft leaves out whoever is not aboard.
            kinds = (Fitness, Strength, Outfit, StrokeSearch, StrokeThrust, StrokeFigures)
            yield from (kind(member) for kind in kinds)
        yield Outing()


def _rig(member: Member) -> tuple[Variable, ...]:
    return *member.owns(BLADE_AREA, STROKE_LENGTH, SWUNG_MASS), DENSITY, DRAG_COEFFICIENT


def _usual_area(single: Number) -> float:
    return SINGLE_AREA if real(single) > 0.5 else BLADE_AREA.default


def suited_area(area: Number, stature: Number, other_stature: Number) -> Number:
    """The blade for a person of `other_stature`. The power is a fit to this model's own best blades."""
    return area * (other_stature / stature) ** 1.3


def paddle_length(stature: Number, single: Number, beam: Number, above_water: Number) -> Number:
    """Our own rules of thumb, from the breadth over the gunwales and the seat's height above the water.

    A single blade's grip is at the nose when its blade is just buried. A double must clear each gunwale.
    """
    if real(single) > 0.5:
        return above_water + (0.47 + 0.29) * stature
    return 0.72 + 0.62 * stature + 0.75 * beam + 0.6 * above_water


class Outfit(Component):
    """The paddle that suits a person in their seat. They take the longest stroke that they can reach."""

    def __init__(self, member: Member = FIRST) -> None:
        super().__init__()
        self.member = member
        first = () if member == FIRST else (BLADE_AREA, STATURE)
        body = member.owns(PADDLER_MASS, STATURE, REACH, SEAT_BEAM, SEAT_HEIGHT)
        self.inputs = (*body, WATERLINE, KIND, *first)
        chosen = (one.but(overridable=True) for one in (BLADE_AREA, STROKE_LENGTH))
        self.outputs = member.owns(*chosen, SWUNG_MASS, LENGTH)

    def evaluate(self, mass: Number, stature: Number, reach: Number, *rest: Number) -> Sequence[Number]:
        beam, seat, waterline, single, *first = rest
        area, sized_for = first or (_usual_area(single), STATURE.default)
        return (
            suited_area(area, sized_for, stature),
            maximum(reach, _SHORTEST_STROKE),
            swung_mass(mass, single),
            paddle_length(stature, single, beam, seat - waterline),
        )


class StrokeSearch(Declared, om.ImplicitComponent):
    """The timing that gives the most thrust for the effort. Its residuals join the speed's under Newton.

    If a case gives the recovery, that is an input, and only the pull is found. If it gives the pull's time,
    what is found here serves only for the three speeds.
    """

    def __init__(self, member: Member = FIRST) -> None:
        super().__init__()
        self.member = member
        self.tell(lambda _: False)

    def tell(self, is_given: Callable[[Variable], bool]) -> None:
        member = self.member
        person = member.owns(MAX_FORCE, CRITICAL_POWER, RESERVE)
        recovery = member.own(RECOVERY_TIME.but(overridable=True))
        self.recovery_given = is_given(recovery) and not is_given(member.own(POWER_TIME))
        self.inputs = (SPEED, *_rig(member), *person, SHARE, DURATION, DISTANCE, GROUND_SPEED)
        self.outputs = member.owns(SLIP, POWER_TIME.but(overridable=True))
        # Either way, the inputs and then the outputs end with the recovery, the slip and the power time.
        if self.recovery_given:
            self.inputs = (*self.inputs, recovery)
        else:
            self.outputs = (recovery, *self.outputs)

    @staticmethod
    def _task(arguments: Sequence[Number]) -> tuple[Number, Rig, Number, Number]:
        """The speed, the rig, the power to work at and the greatest force."""
        speed, rig, (max_force, critical, reserve, share, *outing) = (
            arguments[0],
            arguments[1:6],
            arguments[6:13],
        )
        return speed, Rig(*rig), share * all_out_power(critical, reserve, outing_time(*outing)), max_force

    def errors(self, arguments: Sequence[Number]) -> Sequence[Number]:
        speed, rig, power, max_force = self._task(arguments)
        recovery, slip, wet = arguments[-3:]
        effort, haste = imbalance(speed, rig, power, max_force, slip, recovery, not self.recovery_given)
        both = np.log(effort), wet - power_time(speed, rig.length, slip)
        return both if self.recovery_given else (np.log(haste), *both)

    def setup_partials(self) -> None:
        self.every_name = [variable.name for variable in (*self.inputs, *self.outputs)]
        *balances, wet = (variable.name for variable in self.outputs)
        timing = (SPEED, *self.member.owns(STROKE_LENGTH, SLIP, POWER_TIME))
        self.reads = dict.fromkeys(balances, self.every_name[:-1]) | {wet: [one.name for one in timing]}
        for output, names in self.reads.items():
            self.declare_partials(output, names)

    def apply_nonlinear(self, inputs: Vector, outputs: Vector, residuals: Vector) -> None:
        with np.errstate(all="ignore"):
            residuals.asarray()[:] = self.errors([*self.read(inputs), *outputs.asarray()])

    def linearize(self, inputs: Vector, outputs: Vector, partials: Vector) -> None:
        found = self.errors(seed_elementwise([*self.read(inputs), *outputs.asarray()]))
        for (output, names), residual in zip(self.reads.items(), found, strict=True):
            slopes = dict(zip(self.every_name, lift(residual, len(self.every_name)).slopes, strict=True))
            for name in names:
                partials[output, name] = slopes[name]

    def solve_nonlinear(self, inputs: Vector, outputs: Vector) -> None:
        """At each speed that is tried while the first balance is bracketed."""
        arguments = [float(value.real) for value in self.read(inputs)]
        speed, rig, power, max_force = self._task(arguments)
        slip, recovery = best_stroke(
            speed, rig, power, max_force, arguments[-1] if self.recovery_given else None
        )
        both = slip, power_time(speed, rig.length, slip)
        self.write(outputs, both if self.recovery_given else (recovery, *both))


class StrokeThrust(Component):
    """The thrust of a stroke, whether it was found or given.

    The craft's windage has a usual paddle's. What a bigger blade meets on its way forward comes off here.
    """

    def __init__(self, member: Member = FIRST) -> None:
        super().__init__()
        self.member = member
        stroke = (SPEED, *member.owns(BLADE_AREA, *TIMING), DENSITY, DRAG_COEFFICIENT)
        self.inputs = (*stroke, GROUND_SPEED, HEAD_WIND, AIR_DENSITY, KIND)
        self.outputs = member.owns(held.THRUST)

    def depends_on(self, output: Variable) -> Sequence[Variable]:
        return self.inputs[:-1]

    def evaluate(self, *arguments: Number) -> tuple[Number]:
        speed, area, *rest, over_ground, wind, air_density, single = arguments
        pushed = thrust_share(single) * held.stroke(speed, area, *rest).thrust
        drag_area = RAISED_BLADE * (area - _usual_area(single))
        return (pushed - air_resistance(over_ground + wind, drag_area, air_density),)


class StrokeFigures(Component):
    """What a stroke asks of the paddler. Nothing here acts on the speed, so it runs after the balance."""

    def __init__(self, member: Member = FIRST) -> None:
        super().__init__()
        self.member = member
        own = member.owns(POWER_TIME, RECOVERY_TIME, held.THRUST, MAX_FORCE, CRITICAL_POWER, RESERVE, REACH)
        self.inputs = (SPEED, *_rig(member), *own, OUTING_TIME)
        self.outputs = member.owns(*held.Paddle.outputs[1:])

    def evaluate(self, speed: Number, *arguments: Number) -> Sequence[Number]:
        rig, (wet, recovery, thrust, max_force, critical, reserve, reach, time) = (
            Rig(*arguments[:5]),
            arguments[5:],
        )
        stroke = work(speed, rig, held.peak_slip(speed, rig.length, wet), wet, recovery)
        force, power, available = stroke.peak_force, stroke.power, all_out_power(critical, reserve, time)
        used = force / max_force, power / available, rig.length / reach
        return force, 60 / stroke.cycle, power, thrust * speed / power, available, *used

    def warnings(self, values: Values) -> Iterator[str]:
        limits = (held.PEAK_FORCE, MAX_FORCE), (held.POWER, AVAILABLE_POWER), (STROKE_LENGTH, REACH)
        for pair in limits:
            needed, possible = (values[variable.name] for variable in self.member.owns(*pair))
            if needed > 1.001 * possible:
                yield (
                    f"This stroke needs {show(needed, pair[0].unit)}, and {self.member.title} has "
                    f"{show(possible, pair[0].unit)}. Leave its timing out, and one that suits them is found."
                )
