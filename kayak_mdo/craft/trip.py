"""One craft at several operating points, each a leg of a trip."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any

from kayak_mdo.core.component import UNUSED, Declared, Scatter, Values, clone
from kayak_mdo.core.drag import CALIBRATED
from kayak_mdo.core.errors import InputError, suggestion
from kayak_mdo.core.exhibits import Exhibit
from kayak_mdo.core.fluids import SPEED
from kayak_mdo.craft.craft import Craft, as_flat_list
from kayak_mdo.craft.crew.held_stroke import with_free_stroke
from kayak_mdo.craft.crew.paces import in_the_balance, operating_point
from kayak_mdo.craft.legs import (
    DISTANCE,
    TIME,
    Passage,
    TripTotals,
    first_leg_readings,
    leg_table,
    rated_reserve,
)
from kayak_mdo.craft.wiring.parts import SUMMED, Part, add_parts, downstream, share_defaults
from kayak_mdo.craft.wiring.sums import RESISTANCE, THRUST, ForceSums, names_with_prefix
from kayak_mdo.motor.battery import RUN_TIME
from kayak_mdo.motor.drive import Motor
from kayak_mdo.motor.electric import THROTTLE
from kayak_mdo.motor.propeller import OWNERS_SPEEDS, PropellerThrust
from kayak_mdo.paddle import outing
from kayak_mdo.paddle.crew import SECOND
from kayak_mdo.paddle.paddler import DURATION
from kayak_mdo.paddle.paddling import TIMING, Paddling, StrokeSearch
from kayak_mdo.paddle.slip import Paddle
from kayak_mdo.resistance.friction import HEAD_CURRENT, HEAD_WIND

SEPARATE = (DISTANCE, HEAD_WIND, HEAD_CURRENT, THROTTLE, outing.SHARE, *TIMING, *SECOND.owns(*TIMING))
"""The inputs that each leg has for itself."""


class Trip(Craft):
    """One boat, floated once, on several legs. Each maps its name to its propulsion.

    The legs share every input but distance, wind, current, throttle, effort, stroke and those named in
    `separate`. These, and all that follows from them or from the speed, are led by the leg's name:
    `home:speed`. `trip:time` and `battery:reserve` add up the `legs`. The `fallbacks` are worked out but not
    travelled. A propulsion is aboard on every leg, and out of the water unless it is the leg's own.
    """

    def __init__(
        self,
        legs: Mapping[str, Any],
        *,
        fallbacks: Mapping[str, Any] | None = None,
        separate: Sequence[str] = (),
        hull: Any = None,
        components: Iterable[Any] = (),
        drag: str = CALIBRATED,
        crew: int = 1,
    ) -> None:
        if not isinstance(legs, Mapping) or not legs:
            raise InputError('A trip needs its legs by name, such as {"out": Motor(), "home": Paddling()}.')
        self.travelled, self.separate = list(legs), [separate] if isinstance(separate, str) else separate
        aboard: dict[Any, list[Any]] = {}
        self.legs: dict[str, list[Any]] = {}
        for name, propulsion in (*legs.items(), *(fallbacks or {}).items()):
            if name in self.legs or not re.fullmatch(r"[A-Za-z]\w*", str(name), re.ASCII):
                raise InputError(f"Each leg needs a name of its own, of letters, digits and _, not {name!r}.")
            self.legs[name] = []
            for item in propulsion if isinstance(propulsion, list | tuple) else [propulsion]:
                # These have no settings, so a second one means the same paddle or the same motor.
                key = type(item) if isinstance(item, Motor | Paddle | Paddling) else id(item)
                self.legs[name] += aboard.setdefault(key, as_flat_list(item))
        super().__init__(aboard.values(), hull=hull, components=components, drag=drag, crew=crew)
        self.highlights = ("trip:time", "battery:reserve", *Craft.highlights)

    @property
    def answers(self) -> Sequence[str]:
        return ("trip:time", *(f"{leg}:{name}" for leg in self.legs for name in (SPEED.name, TIME.name)))

    def _has(self, leg: str, kind: type) -> bool:
        return any(isinstance(system, kind) for system in self.legs[leg])

    def adapted(self, case: Any) -> Any:
        for leg in self.legs:
            if case.objective and self._has(leg, StrokeSearch):
                case = with_free_stroke(case, f"{leg}:")
        return case

    def doubts(self, values: Values) -> Iterator[Scatter]:
        if legs := [leg for leg in self.legs if self._has(leg, PropellerThrust)]:
            times = ("trip:time", *(f"{leg}:{TIME.name}" for leg in legs))
            yield Scatter(tuple(f"{leg}:{SPEED.name}" for leg in legs), times, *OWNERS_SPEEDS)

    def wire(self, parts: list[Part]) -> None:
        names = {name for part in parts for name in (*part.reads, *part.writes)}
        for name in self.separate:
            if name not in names:
                raise InputError(f"The trip has no input '{name}' to separate.{suggestion(name, names)}")
        for leg in self.legs:
            if leg in ("trip", "unused", *SUMMED):
                raise InputError(f"A leg cannot be named '{leg}': names that start that way have a meaning.")
        own = [SPEED.name, *(variable.name for variable in SEPARATE), *self.separate]
        parts = [part for part in parts if not isinstance(part.system, ForceSums)]
        moving = downstream(parts, own)
        placed = [part for part in parts if part not in moving]
        every = list(placed)
        for leg in self.legs:
            loop, after = self._leg(leg, parts, own)
            point = operating_point(loop, f"{leg}:")
            placed += [point.as_part(), *after]
            every += [*loop, *after, point.balance_part()]
        written = {name for part in every for name in part.writes}
        motored = [leg for leg in self.travelled if f"{leg}:{RUN_TIME.name}" in written]
        totals = Part.of(TripTotals(self.travelled, motored))
        add_parts(self, [*placed, totals])
        share_defaults(self, every)

    def _leg(self, leg: str, parts: Sequence[Part], own: Sequence[str]) -> tuple[list[Part], list[Part]]:
        """This leg's copies of the parts that differ by leg: those inside its balance, and those after it."""
        stowed = [system for system in self.propulsion if system not in self.legs[leg]]
        idle = {name for part in downstream(parts, own) if part.system in stowed for name in part.writes}
        unused = [part for part in downstream(parts, own) if part.system in stowed] + downstream(parts, idle)
        parts = [part for part in parts if part not in unused]
        written = [name for part in parts if part.system not in stowed for name in part.writes]
        if not names_with_prefix("thrust", written):
            raise InputError(f"The leg '{leg}' needs a propulsion with an output named 'thrust:…'.")
        moving = downstream([*parts, Part.of(ForceSums(written)), Part.of(Passage())], own)
        renamed = {name: f"{leg}:{name}" for name in (*own, *(n for part in moving for n in part.writes))}
        renamed[DURATION.name] = f"{leg}:{TIME.name}"
        if self._has(leg, StrokeSearch):  # It works the time out for itself, inside the balance.
            renamed[DURATION.name] = f"{UNUSED}{leg}:{DURATION.name}"
            renamed[outing.DISTANCE.name] = renamed[DISTANCE.name]
        copies = [self._copy(part, leg, renamed) for part in moving]
        loop = in_the_balance(
            downstream(copies, [renamed[SPEED.name]]), [renamed[THRUST.name], renamed[RESISTANCE.name]]
        )
        return loop, [part for part in copies if part not in loop]

    def _copy(self, part: Part, leg: str, renamed: Mapping[str, str]) -> Part:
        system = clone(part.system)
        if isinstance(system, StrokeSearch):
            part = Part.of(system)
            part.tell([name.removeprefix(f"{leg}:") for name in self.options["given"]])
        inputs = {own: renamed.get(name, name) for own, name in part.inputs.items()}
        outputs = {
            own: renamed.get(name, f"{UNUSED}{leg}:{name.removeprefix(UNUSED)}")
            for own, name in part.outputs.items()
        }
        copy = Part(system, inputs, outputs, part.units)
        if isinstance(system, Declared):
            overridable = {outputs[variable.name] for variable in system.outputs if variable.overridable}
            copy.set_aside(overridable & self.options["given"])
        for hook in ("warnings", "faults", "exhibits", "doubts", "attachments"):
            if callable(getattr(system, hook, None)):
                setattr(system, hook, _on_leg(getattr(system, hook), leg, renamed))
        return copy

    def exhibits(self, values: Values) -> Iterator[Exhibit]:
        yield leg_table(values, list(self.legs), self.travelled)
        yield from first_leg_readings(values, self.travelled)
        yield from rated_reserve(values, self.travelled)


class _LegValues(Mapping[str, Any]):
    """The model's values, with one leg's under their plain names."""

    def __init__(self, values: Values, renamed: Mapping[str, str]) -> None:
        self._values, self._renamed = values, renamed

    def __getitem__(self, name: str) -> Any:
        return self._values[self._renamed.get(name, name)]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)


def _on_leg(hook: Callable[[Values], Any], leg: str, renamed: Mapping[str, str]) -> Callable[[Values], Any]:
    """A system's hook, shown this leg's values, and with its sentences led by the leg's name."""

    def said(values: Values) -> Iterator[Any]:
        for item in hook(_LegValues(values, renamed)) or ():
            yield f"{leg}: {item}" if isinstance(item, str) else item

    return said
