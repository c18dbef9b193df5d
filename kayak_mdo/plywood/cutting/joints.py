"""Splitting a panel that is longer than a sheet: where the joints go, and the shape of each."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import shapely

from kayak_mdo.core.dual import Array
from kayak_mdo.core.errors import InputError
from kayak_mdo.plywood import variables as v
from kayak_mdo.plywood.cutting.parts import Mark, Part, largest
from kayak_mdo.plywood.cutting.ruled import lengthwise_angle

SCARF_SLOPE = 8.0
BLOCK_LENGTH, BLOCK_CLEARANCE = 0.1, 0.02
"""In metres: a butt block along the grain, and how far it stops short of each seam, to clear the fillet."""
STAGGER = 0.3
"""In metres: the least distance along the hull between joints of neighbouring panels."""
SHORTEST_PIECE = 0.6
"""In metres. It keeps joints out of the ends, where the panels twist most."""
ROUGHING = 1e-3
"""In metres: how closely the nesting follows an outline."""
_STRING_LINE = 0.6
_FAR = 1e3
_MOST_PIECES = 40


@dataclass(frozen=True)
class Joinery:
    """One kind of joint, in plywood of one thickness, for sheets whose usable size is `room`."""

    kind: str
    thickness: float
    kerf: float
    room: Array

    @classmethod
    def of(cls, shop: v.Shop) -> "Joinery":
        room = np.array([shop[v.SHEET_LENGTH], shop[v.SHEET_WIDTH]]) - 2 * shop[v.MARGIN]
        return cls(v.JOINTS[round(shop[v.JOINT])], shop[v.THICKNESS], shop[v.KERF], room)

    @property
    def knob(self) -> float:
        """The radius of a puzzle joint's knob. Its hollows are 0.4 of that, which the cutter must enter."""
        return max(0.014, 1.5 * self.kerf)

    @property
    def overlap(self) -> float:
        """How much longer two pieces are than the panel that they make."""
        return {v.SCARF: SCARF_SLOPE * self.thickness, v.BUTT: 0.0, v.PUZZLE: 2.2 * self.knob}[self.kind]

    def joined(self, part: Part, thickness: float, avoid: Array | None = None) -> tuple["Joinery", Array]:
        """The joinery for a part in this plywood, and where to join it.

        A part that is too narrow for a puzzle's knob or for a butt block is scarfed, which works at any
        width.
        """
        own, avoid = replace(self, thickness=thickness), np.empty(0) if avoid is None else avoid
        with suppress(InputError):
            return own, own.places(part, avoid)
        scarf = replace(own, kind=v.SCARF)
        return scarf, scarf.places(part, avoid)

    def places(self, part: Part, avoid: Array) -> Array:
        """Where along the part to join it: as seldom as keeps the joints clear of those at `avoid`."""
        start, _, end, _ = part.shape.bounds
        if (part.size <= self.room - 2 * self.allowance).all():
            return np.empty(0)
        longest = self.room[0] - self.overlap - 2 * self.allowance
        if _is_slender(part):  # A piece that is turned to lie along the grain grows a little longer.
            longest -= min(part.size[1] ** 2 / longest, longest / 10)
        shortest, stagger = min(SHORTEST_PIECE, longest / 4), min(STAGGER, longest / 4)
        fewest, fallback = max(int(np.ceil((end - start) / longest)), 2), None
        if longest <= 0 or fewest > _MOST_PIECES:
            raise InputError(f"{part.name} would be in over {_MOST_PIECES} pieces. Pass a longer --sheet.")
        for pieces in range(fewest, fewest + 4):
            # The first piece is as long as it can be, since long pieces waste least.
            for first in np.linspace(longest, max(shortest, end - start - (pieces - 1) * longest), 30):
                step = min(longest, (end - start - first - shortest) / max(pieces - 2, 1))
                places = start + first + step * np.arange(pieces - 1)
                if step < (shortest if pieces > 2 else 0) or not self._fits(part, places):
                    continue
                if abs(places[:, None] - avoid).min(initial=np.inf) >= stagger:
                    return places
                fallback = places if fallback is None else fallback
        if fallback is None:
            raise too_wide(part, self.room)
        return fallback

    @property
    def allowance(self) -> float:
        """What the nesting adds all round a part, when it simplifies the outline."""
        return 2 * ROUGHING

    def _fits(self, part: Part, places: Array) -> bool:
        for start, end in pairwise([-_FAR, *places, _FAR]):
            piece = part.shape.intersection(
                shapely.box(start - self.overlap, -_FAR, end + self.overlap, _FAR)
            )
            if (
                piece.geom_type != "Polygon"
                or piece.bounds[3] - piece.bounds[1] > self.room[1] - 2 * self.allowance
            ):
                return False
        return all(self._holds(part, place) for place in places)

    def _holds(self, part: Part, place: float) -> bool:
        """Whether every stretch of wood that is cut here gets a knob, or a block."""
        spans = _spans(part, place)
        if self.kind == v.PUZZLE:
            return all(self._knobs(part, place, *span) for span in spans)
        return self.kind == v.SCARF or len(self._blocks(part, np.array([place]))) >= len(spans)

    def _along_grain(self, piece: Part) -> Part:
        """A piece of a narrow, curved panel is turned to lie along the grain, which wastes less too."""
        angle = lengthwise_angle(np.array(piece.shape.exterior.coords), np.array([1.0, 0.0]))
        turned = piece.moved(np.zeros(2), -angle)
        is_better = (
            turned.size[1] < 0.8 * piece.size[1] and turned.size[0] <= self.room[0] - 2 * self.allowance
        )
        return turned if is_better else piece

    def cut_lines(self, part: Part, places: Array) -> shapely.Geometry:
        """Where a hole would fall between two pieces. A scarf is drilled through both."""
        edges = [self._aft_of(part, place).boundary for place in places if self.kind != v.SCARF]
        return shapely.union_all([shapely.Polygon(), *(edge.buffer(1e-4) for edge in edges)])

    def pieces(self, part: Part, places: Array) -> list[Part]:
        """The pieces, numbered from the bow, and then any butt blocks."""
        if not len(places):
            return [part]
        marked = replace(part, marks=part.marks + [m for place in places for m in self._marks(part, place)])
        pieces = []
        for number, (end, start) in enumerate(pairwise([None, *places[::-1], None]), 1):
            shape = part.shape
            if end is not None:
                shape = shape.intersection(self._aft_of(part, end + self._half_scarf))
            if start is not None:
                shape = shape.difference(self._aft_of(part, start - self._half_scarf))
            pieces.append(
                marked.within(f"{part.name} {chr(64 + number) if number < 27 else number}", largest(shape))
            )
        pieces = [self._along_grain(piece) for piece in pieces]
        return pieces + (self._blocks(part, places) if self.kind == v.BUTT else [])

    @property
    def _half_scarf(self) -> float:
        return self.overlap / 2 if self.kind == v.SCARF else 0.0

    def _aft_of(self, part: Part, place: float) -> shapely.Geometry:
        aft = shapely.box(-_FAR, -_FAR, place, _FAR)
        if self.kind != v.PUZZLE:
            return aft
        knobs = [shape for span in _spans(part, place) for shape in self._knobs(part, place, *span)]
        # Growing and shrinking rounds the hollows, so that one cutter fits both pieces.
        return shapely.union_all([aft, *knobs]).buffer(0.4 * self.knob).buffer(-0.4 * self.knob)

    def _knobs(self, part: Part, place: float, low: float, high: float) -> list[shapely.Geometry]:
        """The heads and necks that fit across one stretch of wood."""
        radius, knobs = self.knob, []
        count = max(int((high - low - radius) / (3.6 * radius)), 0)
        for middle in (low + high) / 2 + 3.6 * radius * (np.arange(count) - (count - 1) / 2):
            head = shapely.Point(place + 1.2 * radius, middle).buffer(radius)
            neck = shapely.box(place - radius, middle - 0.6 * radius, place + radius, middle + 0.6 * radius)
            if part.shape.contains(head.buffer(0.6 * radius)):
                knobs += [head, neck]
        return knobs

    def _marks(self, part: Part, place: float) -> list[Mark]:
        """A straight line to true the joint by, and the ends of a scarf's bevel."""
        spans = _spans(part, place)
        marks = [
            Mark(np.array([[place - _STRING_LINE, middle], [place + _STRING_LINE, middle]]))
            for middle in np.mean(spans, axis=1)
        ]
        if self.kind == v.SCARF and self.thickness:
            ends = place + np.array([-1, 1]) * self._half_scarf
            marks += [Mark(np.array([[end, -_FAR], [end, _FAR]]), "scarf") for end in ends]
        return marks

    def _blocks(self, part: Part, places: Array) -> list[Part]:
        inner, blocks = part.shape.buffer(-BLOCK_CLEARANCE), []
        for place in places[::-1]:
            band = shapely.box(place - BLOCK_LENGTH / 2, -_FAR, place + BLOCK_LENGTH / 2, _FAR)
            blocks += [block for block in shapely.get_parts(inner.intersection(band)) if block.area > 1e-3]
        return [
            Part(f"{part.name} block {n}", block, part.paired, filler=True)
            for n, block in enumerate(blocks, 1)
        ]


def _is_slender(part: Part) -> bool:
    return bool(part.shape.area < 0.45 * part.size.prod())


def too_wide(part: Part, room: Sequence[float] | Array) -> InputError:
    return InputError(
        f"{part.name} is {1000 * part.size[0]:.0f} × {1000 * part.size[1]:.0f} mm, and a sheet has "
        f"{1000 * room[0]:.0f} × {1000 * room[1]:.0f} mm inside its margins. Pass a wider --sheet."
    )


def _spans(part: Part, place: float) -> list[tuple[float, float]]:
    """Each stretch of wood that a cut here crosses. There are two beside a cockpit."""
    cut = part.shape.intersection(shapely.LineString([[place, -_FAR], [place, _FAR]]))
    return [line.bounds[1::2] for line in shapely.get_parts(cut) if line.length > 0]
