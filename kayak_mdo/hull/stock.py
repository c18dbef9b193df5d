"""A stock type as the source of a model's surface, and what any given hull brings to a case."""

from collections.abc import Sequence

from kayak_mdo.core.dual import Number
from kayak_mdo.core.errors import InputError
from kayak_mdo.core.variable import Variable
from kayak_mdo.hull import variables as v
from kayak_mdo.hull.kayak import KayakHull
from kayak_mdo.hull.layout import BOARD, DECKED, LAYOUT, OPEN, SIT_ON_TOP, is_bare_kayak, layout_of
from kayak_mdo.hull.surface import Hull
from kayak_mdo.hull.types import HULL_TYPES, type_of

_USUAL_USES = {OPEN: "tripping", SIT_ON_TOP: "fishing", BOARD: "paddleboarding"}
_KAYAK_USES = ((0.68, "recreation"), (0.58, "touring"), (0.49, "sea"), (0.0, "racing"))
"""By the least beam in metres, which lies between those of the stock types."""


class StockHull(KayakHull):
    """The parametric kayak, with the shape, the seat, the weight and the flotation of a type as its defaults.

    None of them is given, so they go when `--hull` puts another hull in its place.
    """

    def __init__(self, name: str) -> None:
        if name not in HULL_TYPES:
            raise InputError(f"There is no hull type '{name}'. The types are {', '.join(HULL_TYPES)}.")
        super().__init__()
        kind = HULL_TYPES[name]
        usual = kind.settings(kind.hull())
        shape = [one.but(default=float(size)) for one, size in zip(v.SHAPE, kind.shape, strict=True)]
        self._shaping = (*shape, v.SEAT_POSITION.but(default=kind.seat_position))
        # It reads these only to be the first to declare them, which settles their defaults in a craft.
        self.fittings = [
            one.but(default=usual[one.name]) for one in (v.SEAT_HEIGHT, v.AREAL_DENSITY, v.FLOTATION)
        ]
        self.inputs = (*self._shaping, *self.fittings)

    def depends_on(self, output: Variable) -> Sequence[Variable]:
        return self._shaping

    def evaluate(self, *arguments: Number) -> Sequence[Number]:
        return super().evaluate(*arguments[: len(self._shaping)])


def usual_settings(hull: Hull, crew: int = 1) -> dict[str, float]:
    """The inputs that come with a given hull: a type's own, or the deck that a kayak's file leaves out."""
    if kind := type_of(hull):
        settings = kind.settings(hull)
        if crew > 1:  # A type's seat and its bulkhead are placed for one.
            settings = {name: value for name, value in settings.items() if name not in _FOR_ONE}
        return settings
    return {LAYOUT.name: LAYOUT.words[DECKED]} if is_bare_kayak(hull) else {}


_FOR_ONE = (v.SEAT_POSITION.name, "hull:forward_bulkhead")


def usual_layout(hull: Hull) -> str:
    return DECKED if is_bare_kayak(hull) else layout_of(hull)


def usual_use(hull: Hull) -> str:
    """A type's own use. For any other hull it is a guess, from the layout and the beam."""
    if kind := type_of(hull):
        return kind.use
    by_beam = next(use for least, use in _KAYAK_USES if hull.beam >= least)
    return _USUAL_USES.get(usual_layout(hull), by_beam)
