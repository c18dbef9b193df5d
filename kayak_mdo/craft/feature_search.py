"""The fishing kayak study's choice of hull features, as a model for a search over whole numbers."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import openmdao.api as om

from kayak_mdo.core.component import Component, Values, clone
from kayak_mdo.core.dual import Number, real
from kayak_mdo.core.errors import InputError
from kayak_mdo.core.exhibits import Axis, Table
from kayak_mdo.core.openmdao_private import RememberingGroup
from kayak_mdo.core.variable import Variable
from kayak_mdo.craft.craft import Craft
from kayak_mdo.craft.wiring.parts import Part, add_parts, share_defaults
from kayak_mdo.craft.wiring.sums import RESISTANCE
from kayak_mdo.maneuvering import features as f
from kayak_mdo.resistance.friction import PlateFriction

_COUNTS = {"none": 0.0, "one": 1.0, "three": 3.0, "five": 5.0}
_SIZES = {"30 mm": 0.03, "50 mm": 0.05, "70 mm": 0.07}
LEVELS: dict[str, dict[str, float]] = {
    "ribs": _COUNTS,
    "rib_depth": {"100 mm": 0.1, "150 mm": 0.15, "200 mm": 0.2},
    "rib_position": {"back": 0.15, "middle": 0.5, "front": 0.85},
    "holes": _COUNTS,
    "hole_size": _SIZES,
    "shield": _SIZES,
    "profile": {"straight": 1.0, "mid": 2.0, "outer": 4.0},
}
"""The study's levels, in the order of `FEATURES`. The values of the positions and the profiles are ours."""
_FIRST_CHOICE = {"profile": 1}
CHOICES = tuple(
    Variable.choice(
        f"choice:{name}", name.replace("_", " ").capitalize(), list(levels), _FIRST_CHOICE.get(name, 0)
    )
    for name, levels in LEVELS.items()
)
_PLAIN = "plain:"
COST = Variable("features:cost", None, "Weighted resistance and turning moment; the plain hull scores 1")


class Choices(Component):
    """Each level's value, and the plain hull's. They are steps, so every partial is zero."""

    inputs = CHOICES
    outputs = (*f.FEATURES, *(one.but(name=_PLAIN + one.name, internal=True) for one in f.FEATURES))

    def evaluate(self, *choices: Number) -> Sequence[Number]:
        chosen = (
            [*levels.values()][round(real(i))] for levels, i in zip(LEVELS.values(), choices, strict=True)
        )
        return [*chosen, *(one.default for one in f.FEATURES)]


class Cost(Component):
    """The study weights running straight at 2 and turning at 1. We take each over the plain hull's."""

    inputs = (
        f.RESISTANCE,
        f.MOMENT,
        *(one.but(name=_PLAIN + one.name) for one in (f.RESISTANCE, f.MOMENT)),
        Variable("features:turning_weight", None, "Share of the cost that turning carries", 1 / 3, (0, 1)),
    )
    outputs = (COST,)

    def evaluate(
        self,
        resistance: Number,
        moment: Number,
        plain_resistance: Number,
        plain_moment: Number,
        weight: Number,
    ) -> Sequence[Number]:
        return ((1 - weight) * resistance / plain_resistance + weight * moment / plain_moment,)


class _Total(Component):
    inputs = (RESISTANCE,)
    outputs = (f.RESISTANCE,)

    def evaluate(self, total: Number) -> Sequence[Number]:
        return (total,)


class EmpiricalFlow(Craft):
    """Resistance and turning moment from published formulas: friction and the features, but no waves."""

    def built_in(self) -> list[Any]:
        return [f.FeatureResistance(), f.FeatureMoment(), f.FeatureHull(), PlateFriction(), _Total()]


class _PlainHull(RememberingGroup):
    """The flow about the plain hull. No choice changes it, so its solution is kept."""

    def __init__(self, flow: Any) -> None:
        super().__init__()
        self.add_subsystem("flow", clone(flow), promotes_inputs=["*"], promotes_outputs=["*"])


class FeatureSearch(om.Group):
    """`flow` is any component that reads some of `FEATURES`, and gives `features:resistance` and
    `features:turning_moment`. It is solved for each design, and a copy solves the plain hull.

    Without one, formulas serve, and `components` join their resistance as in a `Craft`.
    """

    highlights = (COST.name, f.RESISTANCE.name, f.MOMENT.name)

    def __init__(self, flow: Any = None, *, components: Sequence[Any] = ()) -> None:
        super().__init__()
        if flow is not None and components:
            raise InputError("A flow solver gives the whole resistance, so no components can join it.")
        self.flow_model = EmpiricalFlow(components=components) if flow is None else flow

    def setup(self) -> None:
        flow, features = Part.of(self.flow_model), {one.name for one in f.FEATURES}
        for needed in (f.RESISTANCE, f.MOMENT):
            if needed.name not in flow.writes:
                raise InputError(f"{flow.title} needs an output '{needed.name}', in {needed.unit}.")
        plain = Part(
            _PlainHull(self.flow_model),
            {name: _PLAIN + name if name in features else name for name in flow.inputs},
            {name: _PLAIN + name for name in flow.outputs},
        )
        parts = [Part.of(Choices()), flow, plain, Part.of(Cost())]
        add_parts(self, parts)
        share_defaults(self, parts)


def describe(values: Values) -> str:
    """A design's features in words."""
    ribs, depth, place, holes, size, shield, profile = (
        [*levels][round(values[choice.name])] for levels, choice in zip(LEVELS.values(), CHOICES, strict=True)
    )
    with_ribs = (
        "no ribs" if ribs == "none" else f"{ribs} rib{'s' if ribs != 'one' else ''} of {depth} ({place})"
    )
    with_holes = f"{holes} hole{'s' if holes != 'one' else ''} of {size} with {shield} shields"
    return f"{with_ribs}; {'no holes' if holes == 'none' else with_holes}; {profile} profile"


def design_table(designs: Mapping[str, Values], note: str) -> Iterator[Table]:
    shown = (f.RESISTANCE, f.MOMENT, COST)
    yield Table(
        "The winner beside the study's",
        [
            Axis("Design"),
            Axis("Features"),
            Axis("Resistance", "N"),
            Axis("Turning moment", "N*m"),
            Axis("Cost"),
        ],
        [[name, describe(one), *(one[variable.name] for variable in shown)] for name, one in designs.items()],
        note,
    )
