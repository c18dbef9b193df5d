"""The one hull representation, which every calculation, drawing and export reads."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from kayak_mdo import __version__
from kayak_mdo.core.dual import Array, Dual, Number
from kayak_mdo.core.errors import InputError
from kayak_mdo.core.files import VERSION_KEY
from kayak_mdo.hull.deck import RIM_EXPONENT, Cockpit, Deck

FORMAT = 1
BELLY_BETWEEN_CHINES = 0.08
"""A section that bows by more than this share of the distance between two marked chines is round."""


@dataclass(frozen=True, eq=False)
class Hull:
    """One side of a symmetric hull, as sections from keel to sheer, in metres.

    `x[i]` is the station's distance forward of the stern: it starts at 0 and rises strictly. Row i of `y`
    (half-breadth) and `z` (height above the baseline, normally the lowest point) is that section as a
    polyline. It starts on the centreline (`y[i, 0]` is 0) and ends at the sheer. Every section has the same
    number of points, and joining equal columns gives the surface, so a chine stays sharp when it keeps to
    one column. Points may repeat, and neither `y` nor `z` need rise steadily. A pointed end is a section
    with no breadth; an end section with breadth is a transom. The `deck` closes each section from
    the sheer, and is flat if there is none. A `cockpit` is an opening in it, and a tandem has a
    `second_cockpit` ahead of that.

    Integrals treat the surface as straight between points. About 65 stations, closer at the ends, and
    40 points a section give hydrostatics to 0.1%.
    """

    x: Array
    y: Array
    z: Array
    name: str = ""
    deck: Deck | None = field(default=None, kw_only=True)
    cockpit: Cockpit | None = field(default=None, kw_only=True)
    second_cockpit: Cockpit | None = field(default=None, kw_only=True)
    marked_chines: tuple[int, ...] = field(default=(), kw_only=True)

    def __post_init__(self) -> None:
        if self.y.ndim != 2 or self.y.shape != self.z.shape or self.x.shape != self.y.shape[:1]:
            raise InputError("A hull needs one row of half-breadths and one of heights for each station.")
        if self.deck and len(self.deck.rise) != len(self.x):
            raise InputError("A hull's deck needs one row of points for each of the hull's stations.")

    @property
    def length(self) -> Any:
        return self.x[-1]

    @property
    def beam(self) -> float:
        return float(2 * self.y.real.max())

    @property
    def depth(self) -> float:
        """From the lowest point of the hull to the lowest point of the sheer."""
        return float(self.z[:, -1].real.min() - self.z.real.min())

    @property
    def stations(self) -> Array:
        """The stations as fractions of the length."""
        return self.x.real / self.x[-1].real

    def offsets_at(self, x: float | Array) -> tuple[Array, Array]:
        """The half-breadths and heights at any distance from the stern, or a row of each for several.

        The surface is straight between stations. Beyond an end, the section is that end's.
        """
        aft = np.clip(np.searchsorted(self.x, x) - 1, 0, len(self.x) - 2)
        share = np.clip((x - self.x[aft]) / (self.x[aft + 1] - self.x[aft]), 0, 1)[..., None]
        y, z = ((1 - share) * grid[aft] + share * grid[aft + 1] for grid in (self.y, self.z))
        return y, z

    def section_at(self, x: float) -> Array:
        """The section at any distance from the stern: points × (half-breadth, height), from keel to sheer."""
        return np.column_stack(self.offsets_at(x))

    def chines(self) -> list[int]:
        """The columns that its file marked as chines, or else those at which the middle body turns a
        corner.
        """
        if self.marked_chines:
            return list(self.marked_chines)
        middle = np.abs(self.stations - 0.5) <= 0.25
        middle[np.argmin(np.abs(self.stations - 0.5))] = True
        turns = np.zeros(self.y[middle].shape)
        for turn, dy, dz in zip(turns, np.diff(self.y[middle]), np.diff(self.z[middle]), strict=True):
            moves = np.flatnonzero(np.hypot(dy, dz) > 1e-6 * self.beam)
            turn[moves[1:]] = np.abs(np.diff(np.unwrap(np.arctan2(dz[moves], dy[moves]))))
        usual = np.median(turns, axis=0)
        beside = np.maximum(np.roll(usual, 1), np.roll(usual, -1))
        # A round bilge turns a little at every point. A soft chine turns far more than its neighbours do.
        hard = usual > np.radians(30)
        soft = (usual > np.radians(5)) & (usual > 3 * beside)
        return np.flatnonzero(hard | soft).tolist()

    def with_deck(self, y: Array, z: Array) -> "Hull":
        """This hull with a deck through these half-breadths and heights, which run inwards from the sheer."""
        sheer_y, sheer_z = self.y[:, -1:], self.z[:, -1:]
        across = np.divide(np.maximum(y, 0.0), sheer_y, out=np.zeros(y.shape), where=sheer_y > 1e-9)
        rise = z - sheer_z
        if across[:, -1].any():
            across, rise = np.hstack([across, 0 * sheer_y]), np.hstack([rise, rise[:, -1:]])
        return replace(self, deck=Deck(across, rise))

    def deck_points(self) -> tuple[Array, Array]:
        """The deck's half-breadths and heights. Each row starts at the sheer and ends on the centreline."""
        deck, y, z = self.deck or Deck.flat(len(self.x)), self.y[:, -1:], self.z[:, -1:]
        return np.hstack([y, y * deck.across]), np.hstack([z, z + deck.rise])

    def closed(self) -> "Hull":
        """One grid whose sections run from the keel, past the sheer and over the deck, to the centreline."""
        y, z = self.deck_points()
        return Hull(self.x, np.hstack([self.y, y[:, 1:]]), np.hstack([self.z, z[:, 1:]]), self.name)

    @property
    def cockpits(self) -> tuple[Cockpit, ...]:
        """From aft to forward."""
        return tuple(one for one in (self.cockpit, self.second_cockpit) if one) if self.cockpit else ()

    def cockpit_rim(self, count: int = 41, which: int = 0) -> Array:
        """The (x, y, z) points of one side of a cockpit's edge, from aft to forward; none without one."""
        if which >= len(self.cockpits):
            return np.empty((0, 3))
        aft, forward, breadth, _ = self.cockpits[which]
        along = -np.cos(np.linspace(0.0, np.pi, count))
        x = self.length * (aft + (forward - aft) * (along + 1) / 2)
        oval = breadth * self.beam / 2 * (1 - np.abs(along) ** RIM_EXPONENT) ** (1 / RIM_EXPONENT)
        y = np.minimum(oval, np.interp(x, self.x, self.y[:, -1]))
        deck_y, deck_z = (
            np.column_stack([np.interp(x, self.x, column) for column in grid.T[::-1]])
            for grid in self.deck_points()
        )
        z = [np.interp(*section) for section in zip(y, np.maximum.accumulate(deck_y, 1), deck_z, strict=True)]
        return np.column_stack([x, y, z])

    def stretched(self, along: float, across: float, up: float) -> "Hull":
        """The hull with its deck, scaled by a factor in each direction."""
        deck = self.deck and replace(self.deck, rise=self.deck.rise * up)
        return replace(self, x=self.x * along, y=self.y * across, z=self.z * up, deck=deck)

    def subdivided(self) -> "Hull":
        """The same surface on a grid twice as fine, with a new point midway between each two."""

        def halve(grid: Array) -> Array:
            return np.insert(grid, np.arange(1, len(grid)), (grid[:-1] + grid[1:]) / 2, axis=0)

        deck = self.deck and Deck(halve(self.deck.across), halve(self.deck.rise))
        y, z = (halve(halve(grid).T).T for grid in (self.y, self.z))
        marked = tuple(2 * column for column in self.marked_chines)
        return replace(self, x=halve(self.x), y=y, z=z, deck=deck, marked_chines=marked)

    def trace(self, value: Any, gradient: Callable[[], tuple[Array, Array]]) -> Number:
        """A quantity worked out from this hull. `gradient` gives its derivatives by `y` and by `z`.

        Only a `TracedHull` asks for them.
        """
        return value

    def trace_deck(self, value: Any, gradient: Callable[[], tuple[Array, Array, Array]]) -> Number:
        """As `trace`, for a quantity whose `gradient` also gives its derivatives by the deck's rises."""
        return value

    def point(self, station: Any, column: Any) -> tuple[Number, Number]:
        """The half-breadth and the height of one point."""

        def unit() -> Array:
            grid = np.zeros(self.y.shape)
            grid[station, column] = 1.0
            return grid

        return (
            self.trace(self.y[station, column], lambda: (unit(), np.zeros(self.y.shape))),
            self.trace(self.z[station, column], lambda: (np.zeros(self.y.shape), unit())),
        )

    def to_dict(self, waterline: float | None = None) -> dict[str, Any]:
        """The content of a hull file, with the height of the waterline if the hull is afloat."""
        grids = {name: np.round(getattr(self, name), 7).tolist() for name in "xyz"}
        parts = {
            "deck": self.deck if self.deck and self.deck.rise.any() else None,
            "cockpit": self.cockpit,
            "second_cockpit": self.second_cockpit,
        }
        above = {name: part.to_dict() for name, part in parts.items() if part}
        marked = {"chines": list(self.marked_chines)} if self.marked_chines else {}
        stamp = {"format": FORMAT, VERSION_KEY: __version__}
        return {**stamp, "name": self.name, "unit": "m", "waterline": waterline, **grids, **above, **marked}

    @classmethod
    def from_dict(cls, content: Mapping[str, Any]) -> "Hull":
        try:
            version = content["format"]
            x, y, z = (np.array(content[name], dtype=float) for name in "xyz")
        except (KeyError, TypeError, ValueError):
            raise InputError("This is not a hull file: it needs 'format', 'x', 'y' and 'z'.") from None
        if version != FORMAT:
            raise InputError(f"This hull file has format {version}; it needs a newer kayak_mdo.")
        deck = Deck.from_dict(content["deck"]) if content.get("deck") else None
        first, second = (
            Cockpit.from_dict(content[key]) if content.get(key) else None
            for key in ("cockpit", "second_cockpit")
        )
        hull = cls(x, y, z, str(content.get("name", "")), deck=deck, cockpit=first, second_cockpit=second)
        if min(y.shape) < 2 or not all(np.isfinite(grid).all() for grid in (x, y, z)):
            raise InputError("A hull needs two or more stations and points, all finite numbers.")
        if x[0] != 0 or (np.diff(x) <= 0).any() or (y < 0).any():
            raise InputError("A hull's stations must rise from 0, and no half-breadth may be negative.")
        chines = content.get("chines", [])
        if not isinstance(chines, list) or chines != [at for at in range(1, y.shape[1] - 1) if at in chines]:
            raise InputError(
                "A hull's 'chines' must be a rising list of its columns, between keel and sheer."
            )
        return replace(hull, marked_chines=tuple(map(int, chines)))


@dataclass(frozen=True, eq=False)
class TracedHull(Hull):
    """A hull whose quantities come out as `Dual`s, with slopes by every `y`, every `z`, then other inputs.

    If the deck varies, its rises come first among those.

    Each integral over the surface supplies its own gradient, at a cost that does not grow with the number
    of design variables. The formulas that combine those integrals need no derivative code.
    """

    traced_length: Any = None
    deck_varies: bool = False

    @property
    def length(self) -> Any:
        return self.traced_length

    def trace(self, value: Any, gradient: Callable[[], Any]) -> Number:
        slopes, start = np.zeros(self.traced_length.slopes.size), 0
        for by_grid in gradient():
            slopes[start : start + by_grid.size] = by_grid.ravel()
            start += by_grid.size
        return Dual(value, slopes)

    def trace_deck(self, value: Any, gradient: Callable[[], tuple[Array, Array, Array]]) -> Number:
        return self.trace(value, lambda: gradient()[: 3 if self.deck_varies else 2])
