"""KAPER, the regression for kayaks of John Winters and Matt Broze, which designers quote.

It is stated in feet, knots, long tons and pounds. With s = V/√L, i the half-angle of entry, and LCB as a
share of the waterline from the bow, the residuary resistance is

    Rr = (4 C5 Δ V⁴/L² + C1 + C2) · C3 · C4 · C6
    C1 = 0.002 √(B/L) (4s)⁴    C2 = 0.005 sin(i) (4s)²
    C3 = 0.8 cos(3.65 s + 0.07) + 1.2    C5 = (0.5/LCB)^0.35

C4 and C6 are read straight between the entries of their tables. Outside the range, C3, C4 and C6 keep their
values at its edge. Friction is the ITTC-57 line with no form factor.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from kayak_mdo.core.component import Component, Values
from kayak_mdo.core.dual import Array, Number, maximum, minimum, real
from kayak_mdo.core.fluids import DENSITY, SPEED
from kayak_mdo.hull import variables as v
from kayak_mdo.resistance import kaper_tables as tables
from kayak_mdo.resistance.evidence import BALANCE, TRANSOM_RATIO
from kayak_mdo.resistance.thin_ship.waves import WAVE

FOOT, KNOT, LONG_TON, POUND_FORCE = 0.3048, 1852 / 3600, 1016.0469, 4.4482216
FULL_SIZE = (2.4, 7.5)
"""Our reading of "kayaks at full size", as the waterline's length in metres. C1 and C2 do not scale."""


def _within(value: Number, nodes: Array) -> Number:
    return minimum(maximum(value, nodes[0]), nodes[-1])


def _looked_up(table: Array, places: Sequence[tuple[Number, Array]]) -> Number:
    """A table's value, where `places` has a value and the nodes for each of its axes."""
    if not places:
        return table
    (value, nodes), *others = places
    value = _within(value, nodes)
    row = min(int(np.searchsorted(nodes, real(value), side="right")), len(nodes) - 1)
    share = (value - nodes[row - 1]) / (nodes[row] - nodes[row - 1])
    return (1 - share) * _looked_up(table[row - 1], others) + share * _looked_up(table[row], others)


def speed_length_ratio(speed: Number, length: Number) -> Number:
    return speed / KNOT / (length / FOOT) ** 0.5


class KaperResiduary(Component):
    """All but friction, which KAPER does not split further. It goes by the name of wave resistance."""

    inputs = (
        *(SPEED, v.WATERLINE_LENGTH, v.WATERLINE_BEAM, v.VOLUME, v.PRISMATIC, v.ENTRY_ANGLE),
        *(BALANCE, TRANSOM_RATIO, DENSITY),
    )
    outputs = (WAVE,)

    def evaluate(self, *arguments: Number) -> tuple[Number]:
        speed, length, beam, volume, prismatic, entry, balance, transom, density = arguments
        ratio = speed_length_ratio(speed, length)
        by_weight = 4 * (0.5 / (0.5 - balance)) ** 0.35 * density * volume / LONG_TON * ratio**4
        by_beam = 0.002 * (beam / length) ** 0.5 * (4 * ratio) ** 4
        by_entry = 0.005 * np.sin(entry * (np.pi / 180)) * (4 * ratio) ** 2
        humps = 0.8 * np.cos(3.65 * _within(ratio, tables.RATIOS) + 0.07) + 1.2
        at_speed, loading = (ratio, tables.RATIOS), (1000 * volume / length**3, tables.LOADINGS)
        form = _looked_up(tables.FORM, [loading, (prismatic, tables.PRISMATICS), at_speed])
        stern = _looked_up(tables.TRANSOM, [(transom, tables.TRANSOMS), at_speed])
        return (POUND_FORCE * (by_weight + by_beam + by_entry) * humps * form * stern,)

    def warnings(self, values: Values) -> Iterator[str]:
        if reasons := list(outside_kaper(values, values[SPEED.name])):
            yield f"KAPER is outside its range: {'; '.join(reasons)}."


def outside_kaper(values: Values, speed: float) -> Iterator[str]:
    length = values[v.WATERLINE_LENGTH.name]
    for words, value, ends in (
        (
            "the speed in knots over the root of the length in feet",
            speed_length_ratio(speed, length),
            tables.RATIOS,
        ),
        ("the prismatic coefficient", values[v.PRISMATIC.name], tables.PRISMATICS),
        ("the transom's share of the greatest section", values[TRANSOM_RATIO.name], tables.TRANSOMS),
        ("the waterline's length in metres", length, FULL_SIZE),
    ):
        if not ends[0] - 1e-4 <= value <= ends[-1] + 1e-4:
            yield f"{words} is {value:.3g} (it covers {ends[0]:g} to {ends[-1]:g})"
