"""How a boat keeps the water out, and what it is for."""

from collections.abc import Sequence

from kayak_mdo.core.component import Values
from kayak_mdo.core.dual import Number, real
from kayak_mdo.core.variable import Variable
from kayak_mdo.hull.surface import Hull

DRAWN, OPEN, DECKED, SIT_ON_TOP, BOARD = "drawn", "open", "decked", "sit_on_top", "board"
LAYOUT = Variable.choice(
    "hull:layout", "How the boat keeps water out", (DRAWN, OPEN, DECKED, SIT_ON_TOP, BOARD)
)
USE = Variable.choice(
    "use",
    "What the boat is for",
    ("any", "fishing", "standing", "recreation", "touring", "sea", "tripping", "racing", "paddleboarding"),
)

MOSTLY_OPEN = 0.6
"""A cockpit longer than this share of the hull leaves only end decks, as in a canoe."""
THICKEST_BOARD = 0.19
"""In metres. A hull with no cockpit is a board if it is thinner than this and 3.5 times as wide."""
WIDEST_KAYAK = 0.8
"""In metres. A user's hull that has no deck drawn is a kayak up to this beam, and past it an open boat."""


def has_cockpit(cockpit: Sequence[Number]) -> bool:
    """`cockpit` has the entries of `hull:cockpit`, here and below."""
    return bool(real(cockpit[1]) > real(cockpit[0]))


def layout_from(stated: Number, cockpit: Sequence[Number], hull: Hull | None = None) -> str:
    """The layout that `hull:layout` states, or else the one that is drawn. A board is known by its `hull`."""
    word = LAYOUT.word(round(real(stated)))
    if word != DRAWN:
        return word
    if not has_cockpit(cockpit):
        return BOARD if hull is not None and _is_board(hull) else OPEN
    aft, forward, _, floor = map(real, cockpit)
    if floor > 0:
        return SIT_ON_TOP
    return OPEN if forward - aft > MOSTLY_OPEN else DECKED


def layout_of(hull: Hull, values: Values | None = None) -> str:
    """The layout of a hull outside a model. `values` are a result's, or settings."""
    stated = LAYOUT.parse((values or {}).get(LAYOUT.name, LAYOUT.default))
    return layout_from(stated, hull.cockpit or (0.5, 0.5, 0.0, 0.0), hull)


def is_bare_kayak(hull: Hull) -> bool:
    """Whether a hull from a file, which seldom has a cockpit, is likely to be a decked boat."""
    crowned = hull.deck is not None and hull.deck.rise.any()
    return hull.cockpit is None and not _is_board(hull) and bool(crowned or hull.beam <= WIDEST_KAYAK)


def _is_board(hull: Hull) -> bool:
    return hull.depth < min(THICKEST_BOARD, hull.beam / 3.5)
