"""How a boat feels to its paddler, in their words, and beside the stock types."""

from functools import cache, lru_cache
from typing import NamedTuple

from kayak_mdo.core.component import NoSolution, Values
from kayak_mdo.core.exhibits import Axis, Table
from kayak_mdo.core.fluids import DENSITY
from kayak_mdo.hull.hydrostatics import float_level, hydrostatics
from kayak_mdo.hull.integrals.panels import skin
from kayak_mdo.hull.surface import Hull
from kayak_mdo.hull.types import HULL_TYPES
from kayak_mdo.paddle.crew import PADDLER_MASS, STATURE
from kayak_mdo.stability.balance import BALANCED_GM, BALANCED_RESERVE, SKILL, FinalStability, FirstStability
from kayak_mdo.stability.seat import CG_ABOVE_SEAT, GEAR_MASS

# The least figure in metres for each phrase. They are set so that the stock types, with an intermediate
# paddler of 75 kg, get the words that paddlers use of such boats. No trial stands behind them.
_UPRIGHT = ((0.4, "rock steady"), (0.22, "steady"), (0.1, "lively"), (0.03, "tippy"), (0.0, "very tippy"))
_ON_EDGE = ((0.17, "hard to tip"), (0.1, "firm"), (0.035, "easy to edge"), (0.0, "soft"))
_COMPARED = ("k1", "sea_kayak", "touring", "recreational", "canoe", "sit_on_top")


class Feel(NamedTuple):
    """First and final stability, as `stability:balanced_gm` and `stability:balanced_reserve`."""

    boat: str
    first: float
    final: float

    @property
    def upright(self) -> str:
        return next((words for least, words in _UPRIGHT if self.first >= least), "unable to stay level")

    @property
    def on_edge(self) -> str:
        return next((words for least, words in _ON_EDGE if self.final >= least), "ready to go over")


def feel_of(values: Values) -> Feel:
    return Feel("this boat", values[BALANCED_GM.name], values[BALANCED_RESERVE.name])


def stock_feels(values: Values) -> list[Feel]:
    """The stock types with the first paddler and the gear aboard."""
    return _stock_feels(*(float(values[one.name]) for one in (PADDLER_MASS, STATURE, SKILL, GEAR_MASS)))


@cache
def _stock_hull(name: str) -> tuple[Hull, float]:
    """The hull, and the height of its own centre of gravity."""
    hull = HULL_TYPES[name].hull()
    return hull, float(skin(hull)[2])


@lru_cache(maxsize=16)
def _stock_feels(mass: float, stature: float, skill: float, gear: float) -> list[Feel]:
    feels = []
    for name in _COMPARED:
        kind, (hull, hull_height) = HULL_TYPES[name], _stock_hull(name)
        total = mass + kind.mass + gear
        # The gear is stowed about as high as the hull's own weight.
        kg = ((kind.mass + gear) * hull_height + mass * (kind.seat_height + CG_ABOVE_SEAT * stature)) / total
        waterline = float_level(hull, total / DENSITY.default)
        if waterline >= hull.depth:
            continue
        upright = hydrostatics(hull, waterline)
        first, *body = FirstStability().evaluate(upright.kb + upright.bm - kg, total, mass, stature, skill)
        try:
            (final,) = FinalStability(hull).measure(hull, waterline, total, DENSITY.default, kg, mass, *body)
        except NoSolution:
            continue
        feels.append(Feel(kind.words, float(first), float(final)))
    return feels


def in_words(values: Values) -> str:
    feel, stock = feel_of(values), stock_feels(values)
    first = _beside(feel.first, {one.boat: one.first for one in stock})
    final = _beside(feel.final, {one.boat: one.final for one in stock})
    return f"Upright it is {feel.upright}{first}. On its edge it is {feel.on_edge}{final}."


def _beside(figure: float, stock: dict[str, float]) -> str:
    if not stock:
        return ""
    nearest = min(stock, key=lambda boat: abs(stock[boat] - figure))
    near = abs(figure - stock[nearest]) <= max(0.15 * abs(stock[nearest]), 0.01)
    how = "much like" if near else "firmer than" if figure > stock[nearest] else "less firm than"
    return f", {how} a usual {nearest}"


def feel_table(values: Values) -> Table:
    feels = sorted([feel_of(values), *stock_feels(values)], key=lambda one: one.first)
    return Table(
        "How it feels beside the stock types",
        [
            Axis("Boat"),
            Axis("Upright"),
            Axis("First stability", "m", digits=2),
            Axis("On its edge"),
            Axis("Final stability", "m", digits=2),
        ],
        [
            [one.boat[0].upper() + one.boat[1:], one.upright, one.first, one.on_edge, one.final]
            for one in feels
        ],
        note="Each stock type has the same one paddler and the same gear. First stability is the "
        "metacentric height with the paddler balancing. Final stability is how far their weight can move "
        "sideways.",
        brief=0,
    )
