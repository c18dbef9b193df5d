"""The visible sheets of an xlsx, xls or ods workbook, as text. `sheets` makes a table of one of them."""

import datetime
import io
import warnings
import zipfile
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import Any

from kayak_mdo.core.errors import InputError
from kayak_mdo.formats.files import MEGABYTE
from kayak_mdo.formats.isolated import run_isolated
from kayak_mdo.formats.tabular import numbers

Page = list[tuple[int, list[str]]]
"""The number and the cells of each row that is not empty."""


def workbook_pages(data: bytes, name: str, max_bytes: int, max_cells: int) -> dict[str, Page]:
    """Each sheet by its title. openpyxl streams an xlsx, so a huge one is refused early."""
    damaged = f"{name} is damaged or encrypted, or is not a workbook. Save it as .xlsx or .csv."
    try:
        packed = zipfile.ZipFile(io.BytesIO(data)).infolist() if data.startswith(b"PK") else []
        if sum(item.file_size for item in packed) > 2 * max_bytes:
            raise InputError(f"{name} unpacks to more than {2 * max_bytes // MEGABYTE} MB, the limit.")
        if any(item.filename == "xl/workbook.xml" for item in packed):
            return _xlsx_pages(data, name, max_cells)
    except InputError:
        raise
    except Exception:  # A damaged workbook raises whatever zlib, the XML parser or openpyxl meets first.
        raise InputError(damaged) from None
    return run_isolated(_other_pages, data, name, max_cells, failure=damaged)


def _xlsx_pages(data: bytes, name: str, max_cells: int) -> dict[str, Page]:
    import openpyxl

    pages = {}
    with warnings.catch_warnings(action="ignore"):
        for sheet in openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets:
            if sheet.sheet_state == "visible":
                sheet.reset_dimensions()  # Some programs state the sheet's size wrongly.
                pages[sheet.title] = _page(sheet.iter_rows(values_only=True), name, max_cells)
    return pages


def _other_pages(data: bytes, name: str, max_cells: int) -> dict[str, Page]:
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    book, pages = CalamineWorkbook.from_filelike(io.BytesIO(data)), {}
    for about in book.sheets_metadata:
        if about.visible == SheetVisibleEnum.Visible:
            sheet = book.get_sheet_by_name(about.name)
            _check_size((sheet.total_height + 1) * (sheet.total_width + 1), name, max_cells)
            pages[about.name] = _page(sheet.to_python(skip_empty_area=False), name, max_cells)
    return pages


def _check_size(cells: int, name: str, max_cells: int) -> None:
    if cells > max_cells:
        raise InputError(f"{name} is too large: the limit for a table is {max_cells:,} cells.")


def _page(rows: Iterable[Sequence[Any]], name: str, max_cells: int) -> Page:
    page, cells = [], 0
    for line, values in enumerate(islice(rows, 2**20), 1):
        if any(value is not None for value in values):
            page.append((line, [_cell_text(value) for value in values]))
        cells += len(values)
        _check_size(cells, name, max_cells)
    return page


def _cell_text(value: Any) -> str:
    if isinstance(value, datetime.date):
        return f"{value:%Y-%m-%d}"
    if isinstance(value, float):
        text = repr(value).removesuffix(".0")
        # A stored number is never in doubt, so it must not look like grouped thousands.
        return f"{text}0" if numbers.is_doubtful(text) else text
    return "" if value is None else numbers.tidy(str(value))
