"""The sums that outputs named `resistance:…`, `thrust:…` and `mass:…` join."""

from collections.abc import Iterable, Sequence

from kayak_mdo.core.component import Component, NoSolution
from kayak_mdo.core.dual import Number, real
from kayak_mdo.core.variable import Variable
from kayak_mdo.hull.variables import DISPLACEMENT
from kayak_mdo.stability.heel import KG

THRUST = Variable("thrust", "N", "Mean thrust")
RESISTANCE = Variable("resistance:total", "N", "Total resistance")


def names_with_prefix(kind: str, names: Iterable[str]) -> list[str]:
    """The terms of one sum, such as every "thrust:…". The total is not among them."""
    return [name for name in names if name.startswith(f"{kind}:") and name != f"{kind}:total"]


class ForceSums(Component):
    outputs = (THRUST, RESISTANCE)
    any_speeds = True

    def __init__(self, names: Sequence[str]) -> None:
        super().__init__()
        self.thrusts, self.resistances = (
            names_with_prefix("thrust", names),
            names_with_prefix("resistance", names),
        )
        self.inputs = [Variable(name, "N", "") for name in (*self.thrusts, *self.resistances)]

    def evaluate(self, *forces: Number) -> tuple[Number, Number]:
        count = len(self.thrusts)
        return sum(forces[:count], 0.0), sum(forces[count:], 0.0)


class MassSum(Component):
    """`mass:NAME` sits at `NAME:cg_height`, which a component may compute or a case may give."""

    outputs = (DISPLACEMENT, KG)

    def __init__(self, names: Sequence[str]) -> None:
        super().__init__()
        items = [name.removeprefix("mass:") for name in names_with_prefix("mass", names)]
        self.inputs = [
            *(Variable(f"mass:{item}", "kg", f"Mass of the {item}", valid=(0, 1e6)) for item in items),
            *(
                Variable(
                    f"{item}:cg_height", "m", f"Height of the {item}'s centre of gravity", 0.15, (-2, 10)
                )
                for item in items
            ),
        ]

    def evaluate(self, *arguments: Number) -> tuple[Number, Number]:
        masses, heights = arguments[: len(arguments) // 2], arguments[len(arguments) // 2 :]
        total = sum(masses)
        if not real(total) > 0:
            raise NoSolution("The craft's masses do not add up to a number above zero.")
        return total, sum(mass * height for mass, height in zip(masses, heights, strict=True)) / total
