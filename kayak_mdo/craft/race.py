"""A craft that is paddled over a course from a standing start."""

from collections.abc import Iterable, Sequence
from typing import Any, Literal

from kayak_mdo.core.drag import CALIBRATED
from kayak_mdo.core.errors import InputError
from kayak_mdo.craft.craft import Craft
from kayak_mdo.craft.outrigger import with_outrigger
from kayak_mdo.craft.resistance_curve import ResistanceCurve
from kayak_mdo.craft.wiring.parts import Part
from kayak_mdo.craft.wiring.sums import THRUST, ForceSums, names_with_prefix
from kayak_mdo.race.added_mass import AddedMass
from kayak_mdo.race.component import KNOTS, RaceSimulation
from kayak_mdo.resistance.turning import Turning
from kayak_mdo.stability.heel import Lean
from kayak_mdo.stability.seat import Seat


class Race(Craft):
    """A race, stroke by stroke. `speed` is its mean speed, and `resistance:…` are taken at that speed.

    With `stroke="travel"` the blade covers a set distance in each stroke, however hard that is. With "power"
    the paddler follows a planned power, and tires. The stroke rate and the plan have a value at each of
    `knots`, which are shares of the distance. `outrigger` adds an ama. `hull`, `components` and `drag`
    are as for `Craft`.
    """

    highlights = (
        "race:time",
        "speed",
        "race:top_speed",
        "race:strokes",
        "paddle:power",
        "resistance:total",
        "hull:displacement",
        "ama:displacement",
        "hull:draft",
        "stability:safe_lean",
    )

    def __init__(
        self,
        stroke: Literal["travel", "power"] = "power",
        *,
        knots: Sequence[float] = KNOTS,
        outrigger: bool = False,
        hull: Any = None,
        components: Iterable[Any] = (),
        drag: str = CALIBRATED,
    ) -> None:
        super().__init__(hull=hull, components=components, drag=drag)
        self.stroke, self.knots, self.outrigger = stroke, knots, outrigger

    @property
    def answers(self) -> Sequence[str]:
        return ("race:time", "speed", "race:top_speed")

    def built_in(self) -> list[Any]:
        # A racer balances the boat and goes straight.
        kept = [one for one in super().built_in() if not isinstance(one, Lean | Seat | Turning)]
        boat = with_outrigger(kept, self.hull.grid, self.drag) if self.outrigger else kept
        return [*boat, AddedMass(), RaceSimulation(self.stroke, self.knots)]

    def wire(self, parts: list[Part]) -> None:
        if pushing := names_with_prefix("thrust", (name for part in parts for name in part.writes)):
            raise InputError(
                f"A race takes its thrust from its strokes, and cannot use '{pushing[0]}'. "
                "Give any other push as a 'resistance:…' below zero."
            )
        for part in parts:
            if isinstance(part.system, ForceSums):
                part.set_aside([THRUST.name])
        super().wire([*parts, Part.of(ResistanceCurve(parts))])
