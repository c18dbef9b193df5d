"""Moulds and stem forms as drawings, each with the lines that a builder sets it up by."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.formats.plans.moulds import Mould, Strongback
from kayak_mdo.formats.plans.paper.drawing import LABELS, Drawing, Layer, Line, Rule, Text
from kayak_mdo.formats.plans.strips import StemForm

MOULDS, STEMS = Layer("MOULDS"), Layer("STEMS")
CENTRELINE = Layer("CENTRELINE", "#8b0000", 1, 0.5, (8, 2, 1, 2))
WATERLINE = Layer("WATERLINE", "#000080", 5, 0.5, (5, 2.5))
STRONGBACK, SHEER = Layer("STRONGBACK", dxf_colour=6), Layer("SHEER", "#007a33", 3, 0.5)
OVERRUN = 0.015
"""How far the centreline and the waterline run past a mould, in metres."""
_ACROSS = 4
_TEXT = 0.008


@dataclass(frozen=True)
class MouldSet:
    """`datum` is the height of the level line on every mould: the waterline if `afloat`."""

    name: str
    moulds: list[Mould]
    stems: list[StemForm]
    strips: str
    plank: float
    datum: float
    afloat: bool
    rule: Rule
    strongback: Strongback | None = None
    half: bool = False

    @property
    def datum_label(self) -> str:
        return (
            f"{'waterline' if self.afloat else 'level line'}, {self.rule.length(self.datum)} above baseline"
        )

    @property
    def plank_label(self) -> str:
        return (
            f"less {self.rule.length(self.plank)} of planking" if self.plank else "to the outside of the skin"
        )

    def drawings(self, text: float) -> list[Drawing]:
        """One for each mould, then one for each stem form. `text` is the height of their labels."""
        drawings = []
        for mould in self.moulds:
            title = f"Mould {mould.number}: {self.rule.length(mould.from_bow)} from the bow"
            drawings.append(self._drawing(title, MOULDS, mould.outlines, text))
            if self.strongback and mould.number in self.strongback.numbers:
                drawings[-1].lines.append(
                    Line(STRONGBACK, self.strongback.cut_out(self.half)[:-1], closed=True)
                )
            if mould.sheer is not None:
                tick = mould.sheer - np.array([[min(2 * OVERRUN + self.plank, mould.sheer[0]), 0], [0, 0]])
                drawings[-1].lines += [
                    Line(SHEER, tick * [way, 1]) for way in ((1,) if self.half else (1, -1))
                ]
        for stem in self.stems:
            drawings.append(
                self._drawing(f"{stem.name}: against mould {stem.mould}", STEMS, [stem.outline], text)
            )
        return drawings

    def _drawing(self, title: str, layer: Layer, rings: Sequence[Array], text: float) -> Drawing:
        points = np.vstack([*rings, [0.0, self.datum]])
        (left, low), (right, high) = points.min(axis=0) - OVERRUN, points.max(axis=0) + OVERRUN
        drawing = Drawing(title, [Line(layer, ring[:-1], closed=True) for ring in rings])
        if layer is MOULDS:
            drawing.lines.append(Line(CENTRELINE, np.array([[0.0, low], [0.0, high]])))
            drawing.texts.append(Text(LABELS, np.array([text / 2, high - text]), "CL", text))
        drawing.lines.append(Line(WATERLINE, np.array([[left, self.datum], [right, self.datum]])))
        level = np.array([text / 2, self.datum + text / 2])
        drawing.texts.append(Text(LABELS, level, "WL" if self.afloat else "LEVEL", text))
        return drawing

    def side_by_side(self, cautions: Sequence[str]) -> Drawing:
        whole, drawings = Drawing(f"{self.name}: full size, {self.plank_label}"), self.drawings(_TEXT)
        corners = np.vstack([drawing.bounds() for drawing in drawings])
        pitch = np.maximum(np.ptp(corners, axis=0) + np.array([0.05, 0.08]), [0.4, 0.0])
        for index, drawing in enumerate(drawings):
            low, high = drawing.bounds()
            under = np.array([(low[0] + high[0]) / 2, low[1] - 2 * _TEXT])
            drawing.texts.append(Text(LABELS, under, drawing.title, _TEXT, centred=True))
            whole.add(drawing, pitch * [index % _ACROSS, -(index // _ACROSS)])
        whole.add_scale_bar(self.rule, np.array([corners[:, 0].min(), corners[:, 1].max() + 0.03]), _TEXT)
        whole.add_heading([f"The line across is the {self.datum_label}.", self.strips], cautions, _TEXT)
        return whole

    def write_pdf(self, path: Path, paper: str, cautions: Sequence[str]) -> int:
        """Returns the number of pages."""
        from kayak_mdo.formats.plans.paper.pdf import PRINTING, Book
        from kayak_mdo.formats.plans.paper.tiling import tilings

        tiled = tilings(self.drawings(0.002), paper)
        book = Book(path, f"Station moulds: {self.name}", paper, self.rule, cautions)
        book.paragraph(
            f"Full size, {self.plank_label}. The dashed line is the {self.datum_label}. Each outline is true "
            "on its station. The baseline is the hull's lowest point."
        )
        book.paragraph(PRINTING)
        book.paragraph(self.strips)
        listed = [
            (str(one.number), self.rule.length(one.from_bow), np.vstack(one.outlines)) for one in self.moulds
        ]
        listed += [(stem.name, "", stem.outline) for stem in self.stems]
        rows = [
            (name, place, *map(self.rule.length, np.ptp(points, axis=0))) for name, place, points in listed
        ]
        book.index([("Mould", "From the bow", "Width", "Height"), *rows], tiled, "Moulds")
        return book.finish(tiled, f"{self.name}; full size, {self.plank_label}")
