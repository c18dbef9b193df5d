"""The tables of a web page as rows of cells. Text outside them becomes rows of one cell, as titles are."""

import re
from html.parser import HTMLParser

from kayak_mdo.core.errors import InputError
from kayak_mdo.formats.tabular import numbers

MAX_CHARACTERS = 10_000_000
MAX_NESTING = 30
_MOST_SPAN = 100
_BREAKS = {"p", "br", "div", "li", "caption", "title", "h1", "h2", "h3", "h4", "h5", "h6"}


def is_html(text: str) -> bool:
    return text[:1000].lstrip().startswith("<") or bool(
        re.search(r"<t[dh][\s>]", text[:20_000], re.IGNORECASE)
    )


def html_rows(text: str, name: str, max_cells: int) -> list[tuple[int, list[str]]]:
    """The line and the cells of each row. As in a spreadsheet, a merged cell has its text in its first."""
    if len(text) > MAX_CHARACTERS:
        raise InputError(f"{name} is too large: the limit for a web page is {MAX_CHARACTERS:,} characters.")
    page = _Page(name, max_cells)
    try:
        page.feed(text)
    except AssertionError:  # This is how the parser reports a broken declaration.
        raise InputError(f"{name} is damaged HTML. Copy its table into a spreadsheet.") from None
    if not page.tables:
        raise InputError(f"{name} is a web page or XML with no table in it. Save the offsets as CSV.")
    return [
        (line, [numbers.tidy(" ".join("".join(cell).split())) for cell in cells]) for line, cells in page.rows
    ]


class _Page(HTMLParser):
    """A cell is a list of pieces of text. `covered` maps a column to the rows that a cell above fills."""

    def __init__(self, name: str, max_cells: int) -> None:
        super().__init__()
        self.name, self.cells_left = name, max_cells
        self.rows: list[tuple[int, list[list[str]]]] = []
        self.row: list[list[str]] | None = None
        self.cell: list[str] | None = None
        self.covered: dict[int, int] = {}
        self.tables = self.depth = 0
        self.unseen = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.unseen = tag in ("script", "style")
        if tag == "table":
            self.tables, self.depth, self.covered, self.row, self.cell = (
                self.tables + 1,
                self.depth + 1,
                {},
                None,
                None,
            )
            if self.depth > MAX_NESTING:
                raise InputError(f"{self.name} has tables nested more than {MAX_NESTING} deep, the limit.")
        elif tag == "tr":
            self.row = self.cell = None
        elif tag in ("td", "th"):
            self._open_cell(*(_span(dict(attrs).get(key)) for key in ("colspan", "rowspan")))
        elif tag in _BREAKS or tag == "sup":  # A raised figure starts a fraction.
            self._part(tag)

    def handle_endtag(self, tag: str) -> None:
        self.unseen = False
        if tag in ("table", "tr"):
            self.depth, self.row, self.cell = max(self.depth - (tag == "table"), 0), None, None
        elif tag in _BREAKS:
            self._part(tag)

    def handle_data(self, data: str) -> None:
        if self.cell is None and data.strip() and not self.unseen:
            self.cell = []
            self.rows.append((self.getpos()[0], [self.cell]))
        if self.cell is not None and not self.unseen:
            self.cell.append(data)

    def _part(self, tag: str) -> None:
        if self.row is None and tag in _BREAKS:
            self.cell = None
        elif self.cell is not None:
            self.cell.append(" ")

    def _open_cell(self, columns: int, rows: int) -> None:
        if self.row is None:
            self.row = []
            self.rows.append((self.getpos()[0], self.row))
            self.covered = {column: left - 1 for column, left in self.covered.items() if left > 1}
        start = len(self.row)
        while len(self.row) in self.covered:
            self.row.append([])
        self.covered |= {len(self.row) + step: rows for step in range(columns) if rows > 1}
        self.cell = []
        self.row += [self.cell, *([] for _ in range(columns - 1))]
        self.cells_left -= len(self.row) - start + len(self.covered)
        if self.cells_left < 0:
            raise InputError(f"{self.name} is too large: its tables have more cells than the limit.")


def _span(text: str | None) -> int:
    return min(max(int(text), 1), _MOST_SPAN) if text and re.fullmatch(r"[0-9]{1,6}", text) else 1
