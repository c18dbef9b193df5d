"""Components, seen by the names that they read and write, and wired by those names alone."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from graphlib import CycleError, TopologicalSorter
from typing import Any

import openmdao.api as om
from openmdao.utils.units import is_compatible

from kayak_mdo.core.component import EARLY, UNUSED, Declared, clone, is_built_in
from kayak_mdo.core.errors import InputError

SUMMED = ("resistance", "thrust", "mass")
_SYNONYMS = {
    "drag": "resistance",
    "weight": "mass",
    "velocity": "speed",
    "boat_speed": "speed",
    "rho": "water:density",
}


@dataclass(eq=False)
class Part:
    """A system, and the name in the model of each of its own inputs and outputs."""

    system: Any
    inputs: dict[str, str]
    outputs: dict[str, str]
    units: dict[str, str | None] = field(default_factory=dict)

    @classmethod
    def of(cls, system: Any) -> "Part":
        # A user's subclass of one of ours may add variables in its `setup`, so it is probed like any other.
        if isinstance(system, Declared) and is_built_in(system):
            sides = [{v.name: v.unit for v in side} for side in (system.inputs, system.outputs)]
        elif isinstance(system, om.ExplicitComponent | om.ImplicitComponent | om.Group):
            sides = _probe(system)
        else:
            hint = f" Write {system.__name__}(), with the brackets." if isinstance(system, type) else ""
            raise InputError(f"{system!r} is not an OpenMDAO component.{hint}")
        inputs, outputs = sides
        return cls(
            system, {n: n for n in inputs if n not in outputs}, {n: n for n in outputs}, inputs | outputs
        )

    @property
    def title(self) -> str:
        return getattr(self.system, "part_title", type(self.system).__name__)

    @property
    def reads(self) -> list[str]:
        return [name for name in self.inputs.values() if not name.startswith(UNUSED)]

    @property
    def writes(self) -> list[str]:
        return [name for name in self.outputs.values() if not name.startswith(UNUSED)]

    def tell(self, given: Collection[str]) -> None:
        """Let one of our components choose its inputs and outputs by what the case gives."""
        if is_built_in(self.system) and hasattr(self.system, "tell"):
            self.system.tell(lambda variable: variable.name in given)
            told = Part.of(self.system)
            self.inputs, self.outputs, self.units = told.inputs, told.outputs, told.units

    def set_aside(self, names: Collection[str]) -> None:
        """Stop writing these names, so that something else can."""
        self.outputs = {own: UNUSED + name if name in names else name for own, name in self.outputs.items()}

    def split_off(self, outputs: Collection[str], unknown: Collection[str]) -> "Part":
        """Hand these outputs to a copy that runs earlier, with the `unknown` inputs at their defaults."""
        prefix = f"{EARLY}{min(outputs)}:"
        early = Part(
            clone(self.system),
            {own: prefix + name if name in unknown else name for own, name in self.inputs.items()},
            {own: name if name in outputs else prefix + name for own, name in self.outputs.items()},
            self.units,
        )
        self.set_aside(outputs)
        return early


def _probe(system: Any) -> list[dict[str, str | None]]:
    """The units of a system's inputs and outputs, which OpenMDAO knows only once it is set up."""
    problem = om.Problem(reports=False)
    trial = problem.model.add_subsystem("trial", clone(system))
    problem.setup()
    sides = (trial.get_io_metadata(side, ["units"]).values() for side in ("input", "output"))
    return [
        {meta["prom_name"]: meta["units"] for meta in side if "." not in meta["prom_name"]} for side in sides
    ]


def downstream(parts: Sequence[Part], names: Iterable[str]) -> list[Part]:
    """The parts that these names affect, directly or not."""
    reached, found = set(names), set()
    while new := [part for part in parts if part not in found and reached.intersection(part.reads)]:
        found.update(new)
        reached.update(name for part in new for name in part.writes)
    return [part for part in parts if part in found]


def upstream(parts: Sequence[Part], names: Iterable[str]) -> list[Part]:
    """The parts that affect these names, directly or not."""
    mirrored = {Part(None, part.outputs, part.inputs): part for part in parts}
    return [mirrored[part] for part in downstream(list(mirrored), names)]


def in_order(parts: Sequence[Part]) -> list[Part]:
    """Each part after those that feed it."""
    writer = {name: part for part in parts for name in part.writes}
    try:
        graph = {part: [writer[name] for name in part.reads if name in writer] for part in parts}
        return list(TopologicalSorter(graph).static_order())
    except CycleError as error:
        loop = " → ".join(part.title for part in error.args[1])
        raise InputError(
            f"These components feed each other: {loop}. Put them in a Group with a solver."
        ) from None


def with_replacements(built_in: Sequence[Part], added: Sequence[Part], given: Collection[str]) -> list[Part]:
    """Set aside each output that the case gives or a later component makes, and drop idle parts."""
    parts = [*built_in, *added]
    for part in parts:
        if isinstance(part.system, Declared):
            part.set_aside([v.name for v in part.system.outputs if v.overridable and v.name in given])
    for part in built_in:
        part.set_aside([name for other in added for name in other.writes])
    return [part for part in parts if part.writes or part in added]


def add_parts(group: Any, parts: Sequence[Part]) -> None:
    """Add the parts to a group in working order, promoted by their names in the model."""
    taken: list[str] = []
    for part in in_order(parts):
        name = re.sub(r"(?<=[a-z])(?=[A-Z])", "_", part.title).lower().lstrip("_")
        taken.append(name)
        if taken.count(name) > 1 or hasattr(om.Group, name):
            name += f"_{taken.count(name)}"
        inputs, outputs = (
            [own if own == there else (own, there) for own, there in side.items()]
            for side in (part.inputs, part.outputs)
        )
        group.add_subsystem(name, part.system, promotes_inputs=inputs, promotes_outputs=outputs)


def share_defaults(group: Any, parts: Sequence[Part]) -> None:
    """Settle the unit and default of each free input that several parts read: the first declaration wins."""
    written = {name for part in parts for name in part.writes}
    readers = [name for part in parts for name in part.reads]
    for part in parts:
        for variable in part.system.inputs if isinstance(part.system, Declared) else ():
            name = part.inputs[variable.name]
            if name not in written and readers.count(name) > 1:
                group.set_input_defaults(name, variable.default, units=variable.unit)
                written.add(name)


def near_miss(name: str, known: Iterable[str]) -> str | None:
    """A known name that this one is probably a slip for."""

    def squashed(text: str) -> str:
        return re.sub(r"[^a-z0-9]", "", text.lower())

    mine = squashed(_SYNONYMS.get(name.lower(), name))
    for other in known:
        theirs = squashed(other)
        kept = sum(block.size for block in SequenceMatcher(None, mine, theirs).get_matching_blocks())
        slips = max(len(mine), len(theirs)) - kept
        if other != name and (slips <= (len(theirs) > 4) or mine == squashed(other.rpartition(":")[2])):
            return other
    return None


def check_names(added: Sequence[Part], built_in: Sequence[Part], given: Collection[str]) -> None:
    """Refuse a slip in a user's names, which would otherwise leave an input at its default in silence."""
    writers: dict[str, Part] = {}
    for part in added:
        for name in part.writes:
            if writers.setdefault(name, part) is not part:
                raise InputError(f"Both {writers[name].title} and {part.title} have an output '{name}'.")
    known = dict.fromkeys([*(n for part in built_in for n in (*part.writes, *part.reads)), *writers])
    read = {name for part in (*added, *built_in) for name in part.reads}
    for part in added:
        for name in part.reads:
            if name not in known and name not in given and (meant := near_miss(name, known)):
                raise InputError(
                    f"Nothing feeds the input '{name}' of {part.title}. Did you mean '{meant}'? "
                    "If it is a new input, give it a value in the case."
                )
        for name in part.writes:
            head, tail = re.split(r"[:_]|$", name, maxsplit=1)
            kind = head if head in SUMMED else near_miss(head, SUMMED)
            # Names such as "thrust_coefficient" are fair; only a force or a mass can be meant for a sum.
            meant_for_sum = kind and _is_summable(part.units.get(name), kind) and name not in read
            if meant_for_sum and not name.startswith(f"{kind}:"):
                meant = f"{kind}:{tail or 'NAME'}"
                raise InputError(f"The output '{name}' of {part.title} joins no sum. Did you mean '{meant}'?")


def _is_summable(unit: str | None, kind: str) -> bool:
    return unit is not None and is_compatible(unit, "kg" if kind == "mass" else "N")


def check_units(added: Sequence[Part], built_in: Sequence[Part]) -> None:
    """Refuse a user's variable whose unit does not fit the variable or the sum that it joins."""
    expected = {
        name: part.units.get(own) for part in built_in for own, name in (part.inputs | part.outputs).items()
    }
    for part in added:
        for name, unit in part.units.items():
            kind = name.partition(":")[0] if ":" in name else ""
            wanted = expected.get(name, {"resistance": "N", "thrust": "N", "mass": "kg"}.get(kind))
            if wanted and not (unit and is_compatible(unit, wanted)):
                has = f"is in {unit}" if unit else "has no unit"
                raise InputError(f"'{name}' of {part.title} {has}; it needs units='{wanted}' or the like.")
