"""A PDF of plans, by ReportLab: pages to read, then drawings tiled at their true size."""

from collections.abc import Iterable, Sequence
from functools import cache
from importlib.util import find_spec
from itertools import pairwise
from pathlib import Path

import numpy as np
import shapely
from reportlab.lib.units import mm
from reportlab.lib.utils import simpleSplit
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from kayak_mdo.core.dual import Array
from kayak_mdo.formats.plans.paper import lettering
from kayak_mdo.formats.plans.paper.drawing import WARNINGS, Drawing, Layer, Rule
from kayak_mdo.formats.plans.paper.tiling import FOOTER, MARGIN, OVERLAP, PAPERS, Tiling

PRINTING = (
    "Print at 100%, without 'fit to page', and measure both scale bars. Sheets are lettered by row "
    "and numbered by column. Trim each on its grey frame where it meets a neighbour, and lay it over that "
    "neighbour so that the crosses match."
)
_PLAIN, _BOLD = "DejaVuSans", "DejaVuSans-Bold"
_CAPITAL = 0.73
_SIDE = 18.0
_THIN, _FRAME = Layer("", weight=0.4), Layer("", "#b0b0b0", weight=0.3)


@cache
def _load_fonts() -> None:
    """PDF's own fonts lack most alphabets. These come with matplotlib, which need not be imported."""
    found = find_spec("matplotlib")
    assert found and found.origin
    for name in (_PLAIN, _BOLD):
        pdfmetrics.registerFont(
            TTFont(name, Path(found.origin).parent / "mpl-data/fonts/ttf" / f"{name}.ttf")
        )


class Book:
    """Places on a page are in millimetres, from its lower left corner."""

    def __init__(self, path: Path, title: str, paper: str, rule: Rule, warnings: Iterable[str]) -> None:
        _load_fonts()
        self.rule, self.size = rule, np.array(PAPERS[paper] or PAPERS["a4"], dtype=float)
        self.canvas = Canvas(str(path), tuple(self.size * mm), initialFontName=_PLAIN, invariant=True)
        self.canvas.setTitle(title)
        self.canvas.setCreator("kayak_mdo")
        self.top, self._lettered_forms = self.size[1] - _SIDE, dict[str, str]()
        self.paragraph(title, 14, _BOLD)
        if not lettering.is_simple(title, _BOLD) and lettering.missing_letters(title):
            self.paragraph(
                "No font on this computer has some letters of that name, so their numbers stand in.", 8
            )
        for warning in warnings:
            self.paragraph(f"Warning: {warning}", font=_BOLD, colour=WARNINGS.colour)

    def heading(self, text: str, room: float = 20) -> None:
        """It starts a new page unless this much can follow it."""
        self._keep_together(room + 10)
        self.top -= 2
        self.paragraph(text, 11, _BOLD)

    def terms(self, rows: Sequence[tuple[str, str]]) -> None:
        """Each a term in bold, and beside it as many lines as its text takes."""
        indent = max(pdfmetrics.stringWidth(term, _BOLD, 8.5) for term, _ in rows) / mm + 4
        for term, text in rows:
            for number, row in enumerate(
                simpleSplit(text, _PLAIN, 8.5, (self.size[0] - 2 * _SIDE - indent) * mm)
            ):
                baseline = self._take(4.0)
                self._text((_SIDE, baseline), "" if number else term, 8.5, _BOLD)
                self._text((_SIDE + indent, baseline), row, 8.5)
            self.top -= 0.7
        self.top -= 2

    def paragraph(self, text: str, size: float = 9, font: str = _PLAIN, colour: str = "#000000") -> None:
        for row in simpleSplit(text, font, size, (self.size[0] - 2 * _SIDE) * mm):
            self._text((_SIDE, self._take(0.48 * size)), row, size, font, colour)
        self.top -= 2

    def table(self, rows: Sequence[Sequence[str]], title: str = "") -> None:
        """The first row is the header, which is repeated on each page."""
        self.heading(title, 5 * min(len(rows), 12))
        widths = np.max(
            [[pdfmetrics.stringWidth(cell, _BOLD, 8) / mm + 3 for cell in row] for row in rows], axis=0
        )
        fit = min((self.size[0] - 2 * _SIDE) / widths.sum(), 1.3)
        for number, row in enumerate(rows):
            is_page_full = self.top - 4.6 < MARGIN + FOOTER
            for own in [rows[0], row] if number and is_page_full else [row]:
                baseline = self._take(4.6)
                for left, cell in zip(_SIDE + fit * (np.cumsum(widths) - widths), own, strict=True):
                    self._text((left, baseline), cell, 8 * min(fit, 1), _BOLD if own is rows[0] else _PLAIN)
        self.top -= 3

    def picture(self, drawing: Drawing, title: str = "", text: str = "", tallest: float = np.inf) -> None:
        """Shrunk to fit the page, under its title and any text."""
        low, high = drawing.bounds()
        room = np.minimum(self.size - 2 * _SIDE - [0, FOOTER + 15], [np.inf, tallest])
        scale = float(min(room / (high - low)))
        width, height = scale * (high - low)
        self.heading(
            title or drawing.title, height + 4 + 4.4 * len(simpleSplit(text, _PLAIN, 9, room[0] * mm))
        )
        self.paragraph(text)
        corner = np.array([_SIDE + (room[0] - width) / 2, self._take(height)])
        self._draw(Drawing().add(drawing, corner - scale * low, scale), weight=0.5)
        self.top -= 4

    def _pages_before(self, rows: int) -> int:
        """How many pages there will be, once a table of this many rows ends the pages to read."""
        self._keep_together(5 * min(rows, 12) + 10)
        left = int((self.top - 2 - 0.48 * 11 - 2 - MARGIN - FOOTER) / 4.6)
        each = int((self.size[1] - _SIDE - MARGIN - FOOTER) / 4.6) - 1
        return int(self.canvas.getPageNumber() + np.ceil(max(rows - left, 0) / each))

    def index(self, rows: Sequence[Sequence[str]], tilings: Sequence[Tiling], title: str) -> None:
        """A table with a row for each tiling, which gains a column of page numbers. It must come last."""
        first = 1 + self._pages_before(len(rows)) + np.cumsum([0, *(len(one.corners) for one in tilings)])
        pages = ["–".join(map(str, sorted({a, b - 1}))) for a, b in pairwise(first)]
        self.table([[*row, last] for row, last in zip(rows, ["Pages", *pages], strict=True)], title)

    def finish(self, tilings: Sequence[Tiling], footnote: str) -> int:
        """Add the tiles and save. Returns the number of pages."""
        self._end_page()
        for tiling in tilings:
            for place in tiling.corners:
                self._tile(tiling, place, footnote)
        pages = self.canvas.getPageNumber() - 1
        self.canvas.save()
        return int(pages)

    def _keep_together(self, height: float) -> None:
        if self.top - height < MARGIN + FOOTER:
            self._end_page()
            self.top = self.size[1] - _SIDE

    def _take(self, height: float) -> float:
        """Room on the page: the height of its lower edge."""
        self._keep_together(height)
        self.top -= height
        return float(self.top)

    def _end_page(self) -> None:
        """With a scale bar each way, because a printer may stretch the paper along its feed alone."""
        comb, label = self.rule.scale_bar
        self._line(_THIN, 1000 * comb + MARGIN)
        self._line(_THIN, 1000 * comb[:, ::-1] + [MARGIN - 3, MARGIN + FOOTER + OVERLAP])
        advice = f"Both bars must measure {label}. Page {self.canvas.getPageNumber()}."
        self._text((MARGIN + 1000 * comb[-1, 0] + 2, MARGIN), advice, 7)
        self.canvas.showPage()

    def _tile(self, tiling: Tiling, place: tuple[int, int], footnote: str) -> None:
        canvas = self.canvas
        canvas.setPageSize(tuple(tiling.page * mm))
        window = np.array([[MARGIN, MARGIN + FOOTER], tiling.page - MARGIN])
        frame = window + np.array([[OVERLAP], [-OVERLAP]]) / 2
        if len(tiling.corners) > 1:
            self._line(_FRAME, np.array(shapely.box(*frame.ravel()).exterior.coords))
            for step in [(a / 2, b / 2) for a in range(3) for b in range(3) if (a, b) != (1, 1)]:
                cross = frame[0] + tiling.tile * step
                self._line(_THIN, cross + np.array([[-4, 0], [4, 0], [0, 0], [0, -4], [0, 4]]))
                canvas.circle(*(cross * mm), 1.8 * mm)
        canvas.saveState()
        clip = canvas.beginPath()
        clip.rect(*(window[0] * mm), *((window[1] - window[0]) * mm))
        canvas.clipPath(clip, stroke=0)
        self._draw(Drawing().add(tiling.drawing, frame[0] - tiling.corners[place], 1000), window=window)
        canvas.restoreState()
        row, column = place
        sheet = f"sheet {chr(65 + row % 26) * (1 + row // 26)}{column + 1}, one of {len(tiling.corners)}"
        self._text((MARGIN, MARGIN + 10), f"{tiling.drawing.title}; {sheet}", 10, _BOLD)
        self._text((MARGIN, MARGIN + 5.5), footnote, 8)
        self._end_page()

    def _draw(self, drawing: Drawing, weight: float = 1.0, window: Array | None = None) -> None:
        """A drawing in the page's own millimetres. What lies far from the `window` is left out."""
        canvas = self.canvas

        def shows(points: Array, reach: float) -> bool:
            low, high = points.min(axis=0) - reach, points.max(axis=0) + reach
            return window is None or bool((low < window[1]).all() and (high > window[0]).all())

        for layer, points, closed in drawing.lines:
            if shows(points, 1):
                self._line(layer._replace(weight=layer.weight * weight), points, closed)
        for layer, centre, radius in drawing.circles:
            if shows(centre[None], radius):
                self._style(layer._replace(weight=layer.weight * weight))
                canvas.circle(*(centre * mm), radius * mm)
        for text in drawing.texts:
            if shows(text.place[None], text.height * len(text.text)):
                canvas.saveState()
                canvas.translate(*(text.place * mm))
                canvas.rotate(90 * text.upright)
                size = text.height * mm / _CAPITAL
                left = -pdfmetrics.stringWidth(text.text, _PLAIN, size) / mm * text.behind
                self._text((left, 0), text.text, size, colour=text.layer.colour)
                canvas.restoreState()

    def _style(self, layer: Layer) -> None:
        self.canvas.setStrokeColor(layer.colour)
        self.canvas.setLineWidth(layer.weight)
        self.canvas.setDash(list(layer.dashes))

    def _line(self, layer: Layer, points: Array, closed: bool = False) -> None:
        self._style(layer)
        (start, *rest), path = (points * mm).tolist(), self.canvas.beginPath()
        path.moveTo(*start)
        for point in rest:
            path.lineTo(*point)
        if closed:
            path.close()
        if layer.fill:
            self.canvas.setFillColor(layer.fill)
        self.canvas.drawPath(path, stroke=bool(layer.weight), fill=bool(layer.fill))

    def _text(
        self, place: tuple[float, float], text: str, size: float, font: str = _PLAIN, colour: str = "#000000"
    ) -> None:
        self.canvas.setFillColor(colour)
        if not lettering.is_simple(text, font):
            self._lettered(np.array(place), text, size)
            font = lettering.blank_font(text)
        self.canvas.setFont(font, size)
        self.canvas.drawString(place[0] * mm, place[1] * mm, text)

    def _lettered(self, place: Array, text: str, size: float) -> None:
        """As outlines, which are drawn once for the whole book.

        Wide letters shrink to keep within the page.
        """
        outlines = lettering.outlines(text)
        if not outlines:
            return
        if text not in self._lettered_forms:
            self._lettered_forms[text] = f"text{len(self._lettered_forms)}"
            self.canvas.beginForm(
                self._lettered_forms[text], -lettering.EM, -lettering.EM, 300 * lettering.EM, 2 * lettering.EM
            )
            path = self.canvas.beginPath()
            for first, *rest in outlines:
                path.moveTo(*first)
                for point in rest:
                    path.lineTo(*point)
                path.close()
            self.canvas.drawPath(path, stroke=0, fill=1, fillMode=1)
            self.canvas.endForm()
        scale = min(
            size / lettering.EM, (self.size[0] - MARGIN - place[0]) * mm / np.vstack(outlines)[:, 0].max()
        )
        self.canvas.saveState()
        self.canvas.transform(scale, 0, 0, scale, *(place * mm))
        self.canvas.doForm(self._lettered_forms[text])
        self.canvas.restoreState()
