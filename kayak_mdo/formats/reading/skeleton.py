"""What the interpreting stage hands to the loft, with the evidence that the finished hull is held against."""

from dataclasses import dataclass, field, replace

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.formats.reading.sources import Stated


@dataclass
class Section:
    """Half-breadth and height of each point, from the keel to the sheer and perhaps on over a deck.

    `corners` are the indices of points that the file marks as chines.
    """

    x: float
    points: Array
    corners: tuple[int, ...] = ()

    @property
    def breadth(self) -> float:
        return float(self.points[:, 0].max(initial=0.0))


@dataclass
class Skeleton:
    """Sections, and what else shapes the hull. Every loose point is (x, half-breadth, height).

    `exact` sections, cut from a surface, are complete: nothing is to be faired into them or added to them.
    `joined` is "straight" or "fair" where the kind of table settles how a section's points are joined.
    `outliers` lie on no station, as a stem's points do. `deck` lines run along the hull, inside the sheer.
    An `underwater` hull stops at its waterline, and its beam is scaled to displace `fitted_volume`.
    `transom` says that the file speaks of one, and `creases` are the edges that it marks as sharp.

    The evidence: `given` points and their `lines` in the file, a mesh's `box` (length, beam, height), a
    solid mesh's `volume`, and the `stated` particulars.
    """

    sections: list[Section]
    given: Array
    lines: Array | None = None
    exact: bool = False
    joined: str | None = None
    outliers: Array = field(default_factory=lambda: np.empty((0, 3)))
    deck: list[Array] = field(default_factory=list)
    underwater: bool = False
    fitted_volume: float | None = None
    transom: bool = False
    creases: Array | None = None
    box: Array | None = None
    volume: float | None = None
    stated: Stated = field(default_factory=Stated)

    def scaled(self, factor: float) -> "Skeleton":
        return replace(
            self,
            sections=[Section(s.x * factor, s.points * factor, s.corners) for s in self.sections],
            given=self.given * factor,
            outliers=self.outliers * factor,
            deck=[line * factor for line in self.deck],
            creases=None if self.creases is None else self.creases * factor,
            box=None if self.box is None else self.box * factor,
            volume=self.volume and self.volume * factor**3,
        )
