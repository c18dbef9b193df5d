"""A whole craft: hull, load, stability, resistance and propulsion in one Group."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Any

import numpy as np
import openmdao.api as om

from kayak_mdo.core.component import UNUSED, Scatter, Values, is_built_in
from kayak_mdo.core.drag import CALIBRATED, MICHELL, checked_drag
from kayak_mdo.core.errors import InputError
from kayak_mdo.core.exhibits import Exhibit, Note
from kayak_mdo.core.fluids import SPEED, Water
from kayak_mdo.core.openmdao_private import declared_to_driver
from kayak_mdo.craft.crew.crewing import cut_two_cockpits, is_aboard, own_power, passed_on, second_paddler
from kayak_mdo.craft.crew.held_stroke import with_borrowed_stroke, with_free_stroke
from kayak_mdo.craft.crew.paces import headline, in_the_balance, operating_point, with_outing
from kayak_mdo.craft.structured import SIZED, idle_names, with_structure
from kayak_mdo.craft.wiring.balance import SpeedBalance
from kayak_mdo.craft.wiring.parts import (
    Part,
    add_parts,
    check_names,
    check_units,
    downstream,
    share_defaults,
    with_replacements,
)
from kayak_mdo.craft.wiring.sums import RESISTANCE, THRUST, ForceSums, MassSum, names_with_prefix
from kayak_mdo.hull.components import Flotation, HullMass, UprightHydrostatics, deck_varies
from kayak_mdo.hull.kayak import KayakHull
from kayak_mdo.hull.topsides import with_movable_topsides
from kayak_mdo.hull.variables import DISPLACEMENT
from kayak_mdo.interior.bulkheads import Bulkheads
from kayak_mdo.interior.swamping import MATERIAL
from kayak_mdo.motor.propeller import OWNERS_SPEEDS
from kayak_mdo.motor.propeller import THRUST as PROPELLER_THRUST
from kayak_mdo.paddle.crew import SECOND, checked_crew
from kayak_mdo.paddle.outing import OUTING_DISTANCE, OUTING_TIME, PACES
from kayak_mdo.paddle.paddling import StrokeSearch
from kayak_mdo.paddle.slip import Paddle
from kayak_mdo.resistance.friction import AirResistance
from kayak_mdo.resistance.models import water_drag
from kayak_mdo.resistance.panel.component import PanelMethod
from kayak_mdo.resistance.turning import Turning
from kayak_mdo.stability.heel import Lean, Metacentre
from kayak_mdo.stability.seat import CrewWeight, Load, Seat
from kayak_mdo.stability.windage import Windage
from kayak_mdo.uses.checks import OUTPUTS as CHECKED
from kayak_mdo.uses.checks import Checks, all_checks, named_checks
from kayak_mdo.uses.uses import use_named


class Craft(om.Group):
    """A boat that floats at the draft its load gives, and runs at the speed its thrust gives.

    `propulsion` is a component, or several, with an output named `thrust:…`. Without one, `speed` is an
    input. `hull` is the source of the hull's surface, by default the parametric kayak.

    `components` are plain OpenMDAO components, wired in by their variables' names. Outputs named
    `resistance:…`, `thrust:…` or `mass:…` join the sums, and an output with a built-in's name replaces it.

    `crew` is 1 or 2. The second paddler sits forward, and is like the first unless a case says otherwise.

    `drag` is the model of the hull's resistance: "calibrated", "michell", "kaper" or "panel".
    """

    highlights: Sequence[str] = (
        "speed",
        "resistance:total",
        "resistance:wave",
        "hull:running_sinkage",
        "hull:running_trim",
        "hull:displacement",
        "mass:hull",
        "structure:margin",
        "hull:draft",
        "hull:wetted_area",
        "stability:gm",
        "paddle:length",
        "paddle:stroke_rate",
        "paddle:peak_force",
        "paddle:power",
        "paddle2:length",
        "paddle2:power",
        "motor:current",
        "motor:input_power",
        "battery:voltage",
        "battery:planning_range",
        "battery:range_at_rated_current",
        "battery:range",
        "battery:run_time",
        "propeller:shaft_speed",
        "propeller:pitch",
        "propeller:efficiency",
        "mass:motor",
        "mass:battery",
    )

    @property
    def answers(self) -> Sequence[str]:
        """What gets a likely range, where the model computes it."""
        if not self.propulsion:
            return (RESISTANCE.name,)
        ranges = ("battery:planning_range", "battery:range_at_rated_current", "battery:range")
        return ("speed", *ranges, OUTING_TIME.name, OUTING_DISTANCE.name, *(p.variable.name for p in PACES))

    def __init__(
        self,
        propulsion: Any = None,
        *,
        hull: Any = None,
        components: Iterable[Any] = (),
        drag: str = CALIBRATED,
        crew: int = 1,
    ) -> None:
        super().__init__()
        self.crew = checked_crew(crew)
        self.drag = checked_drag(drag)
        self.propulsion = as_flat_list(propulsion)
        self.hull = KayakHull() if hull is None else hull
        self.components = as_flat_list(components)

    def initialize(self) -> None:
        self.options.declare(
            "given", default=frozenset(), recordable=False, desc="The names that the case sets."
        )
        self.options.declare(
            "wanted",
            default=CHECKED,
            recordable=False,
            desc="The names that it limits, seeks or shows. With no case to say, every check on the water.",
        )

    sized = SIZED
    """What the craft works out for itself, unless a case gives it or searches for it."""

    def idle_names(self, given: Collection[str]) -> tuple[Collection[str], Collection[str]]:
        """What a case that gives these names must leave out, and what it cannot vary."""
        return idle_names(given, self.components)

    def put_to_use(self, case: Any, name: Any) -> Any:
        """The case with the limits, the chop and the load of this use, as for `--set use=NAME`."""
        return use_named(name).applied_to(case)

    def adapted(self, case: Any) -> Any:
        """The case as it is to be run on this craft."""
        case = with_movable_topsides(case)
        kinds = set(map(type, self.propulsion))
        if StrokeSearch not in kinds:
            return with_borrowed_stroke(case) if Paddle in kinds and case.objective else case
        case = with_outing(case)
        return with_free_stroke(case) if case.objective else case

    def built_in(self) -> list[Any]:
        """The components that every craft has."""
        grid, varies = self.hull.grid, deck_varies(self.hull)
        on_hull = [kind(grid) for kind in (Flotation, UprightHydrostatics, Lean, Turning)]
        on_deck = [HullMass(grid, varies), Seat(grid, varies), Bulkheads(grid, varies, self.crew)]
        # The first release's drag model keeps its fixed drag area.
        windage = [] if self.drag == MICHELL else [Windage(grid, varies, self.crew)]
        resistance = [*water_drag(self.drag, grid), *windage, AirResistance()]
        # A shared input takes its first reader's default, so a tandem's crew comes before the hull.
        boat = [self.hull, CrewWeight()]
        if self.crew == 2:
            boat = [CrewWeight(2), self.hull, *second_paddler(self.hull, passed_on(self.options["given"]))]
        return [
            Water(),
            *boat,
            Load(),
            *on_deck,
            *on_hull,
            Metacentre(),
            *resistance,
        ]

    def _checks(self, built_in: Sequence[Part], added: Sequence[Part]) -> list[Part]:
        """They suit a single hull whose crew can lean. Only those that something reads are evaluated."""
        if not any(isinstance(part.system, Lean) for part in built_in):
            return []
        wanted = {*self.options["wanted"], *(name for part in added for name in part.reads)}
        solid_known = any(MATERIAL.name in part.writes for part in (*built_in, *added))
        checks = all_checks(self.hull.grid, deck_varies(self.hull), self.crew, solid_known)
        holder = Checks(self.hull.grid, self.crew, self.options["given"])
        return [Part.of(system) for system in (holder, *named_checks(checks, wanted))]

    def _hear_a_plain_problem(self) -> None:
        """With no case, the design variables count as given, and the constraints and objective as wanted."""
        variables, responses = declared_to_driver(self)
        self.options["given"] = frozenset(self.options["given"]) | variables
        self.options["wanted"] = frozenset(self.options["wanted"]) | responses

    def setup(self) -> None:
        self._hear_a_plain_problem()
        given = {*self.options["given"]}
        if self.crew == 2:
            given |= {SECOND.own(variable).name for variable in passed_on(given)}
        aboard = [one for one in self.propulsion if is_aboard(one, self.crew)]
        propulsion, components = ([Part.of(one) for one in side] for side in (aboard, self.components))
        for part in propulsion:
            part.tell(given)
        added = [*propulsion, *components]
        systems = self.built_in()
        systems += own_power(systems, added, given)
        built_in = [Part.of(system) for system in systems]
        built_in = with_structure(
            built_in, added, getattr(self, "hull", None), self.options["given"], self.options["wanted"]
        )
        built_in += self._checks(built_in, added)
        if self.crew == 2:
            cut_two_cockpits(built_in, self.hull)
        written = list(dict.fromkeys(name for part in (*built_in, *added) for name in part.writes))
        if self.propulsion and not names_with_prefix("thrust", written):
            raise InputError("The propulsion has no output named 'thrust:…', such as 'thrust:pedals'.")
        masses = [MassSum(written)] if names_with_prefix("mass", written) else []
        built_in += map(Part.of, [*masses, ForceSums(written)])
        shipped = [part for part in added if is_built_in(part.system)]
        for part in propulsion:
            if part in shipped:
                part.set_aside([name for other in components for name in other.writes])
        check_names(added, built_in + shipped, self.options["given"])
        check_units(added, built_in + shipped)

        parts = with_replacements(built_in, added, given)
        parts += [part for part in built_in if isinstance(part.system, Checks)]  # It only reports.
        known = {
            *written,
            *self.options["given"],
            *(n for part in built_in + shipped for n in (*part.reads, *part.writes)),
        }
        self._unfed = list(dict.fromkeys(name for part in added for name in part.reads if name not in known))
        self.wire(parts + self._weigh_early(parts, added))

    def wire(self, parts: list[Part]) -> None:
        """Add the parts to the group, with those between the speed and the forces under one solver."""
        written = [name for part in parts for name in part.writes]
        moving = downstream(parts, [SPEED.name])
        loop = (
            in_the_balance(moving, [THRUST.name, RESISTANCE.name])
            if names_with_prefix("thrust", written)
            else []
        )
        for part in parts:
            if isinstance(part.system, PanelMethod):
                part.system.at_each_speed = not loop
        point = [operating_point(loop).as_part()] if loop else []
        add_parts(self, [part for part in parts if part not in loop] + point)
        share_defaults(self, [*parts, Part.of(SpeedBalance())] if loop else parts)

    def _weigh_early(self, parts: Sequence[Part], added: Sequence[Part]) -> list[Part]:
        """Copies that give the masses of those components that also read the draft or the speed.

        The hull must float before it can move. With its mass known early, such a component needs no solver
        around the whole craft.
        """
        weighing = [part for part in parts if not isinstance(part.system, MassSum)]
        late = downstream(weighing, [DISPLACEMENT.name, SPEED.name])
        unknown = {DISPLACEMENT.name, SPEED.name, *(name for part in late for name in part.writes)}
        weights = {name for part in parts if isinstance(part.system, MassSum) for name in part.reads}
        moved = {part: weights.intersection(part.writes) for part in added if part in late}
        self._weighed_early = sorted(name for names in moved.values() for name in names)
        return [part.split_off(names, unknown) for part, names in moved.items() if names]

    def doubts(self, values: Values) -> Iterator[Scatter]:
        if PROPELLER_THRUST.name in values:
            speeds = tuple(name for name in self.answers if name != OUTING_TIME.name)
            yield Scatter(speeds, (OUTING_TIME.name,), *OWNERS_SPEEDS)

    def exhibits(self, values: Values) -> Iterator[Exhibit]:
        yield from headline(self, values)
        if self._unfed:
            yield Note(f"These inputs of your components keep their defaults: {', '.join(self._unfed)}.")

    def faults(self, values: Values) -> Iterator[str]:
        for name in self._weighed_early:
            late = [key for key in values if key.startswith(UNUSED) and key.endswith(f":{name}")]
            if not all(np.allclose(values[name], values[key], rtol=1e-9) for key in late):
                yield f"'{name}' changes with the speed or with how the hull floats. A mass must not."


def as_flat_list(systems: Any) -> list[Any]:
    """None, one system or nested lists of them, as a flat list."""
    if isinstance(systems, Iterable) and not isinstance(systems, str):
        return [system for item in systems for system in as_flat_list(item)]
    return [] if systems is None else [systems]
