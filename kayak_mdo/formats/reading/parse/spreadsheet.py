"""Any table: CSV, text, HTML or a workbook. Whatever no other format claims is tried as one."""

import re

from kayak_mdo.formats.reading.parse import michlet
from kayak_mdo.formats.reading.parse.file import File
from kayak_mdo.formats.reading.sources import Table, WaterlineGrid
from kayak_mdo.formats.tabular.sheets import is_workbook, parse_sheet, text_sheet

_NUMBER = r"[-+]?[\d.]++(?:[eE][-+]?\d+)?"
# Grasshopper writes `12. {x, y, z}`, and scripts write `(x, y, z),` or `[x, y, z],`.
_TRIPLE = rf"{_NUMBER}(?: *[,;\t][ \t]*{_NUMBER}){{2}}"
_BRACKETED = re.compile(rf'(?m)^[ \t]*(?:\d+\.[ \t]+)?"?[{{(\[]++ *({_TRIPLE}) *[}})\]]++"?[,; \t]*$')
_BRANCH = re.compile(r"(?m)^[ \t]*\{\d+(?:;\d+)*+\}[ \t]*$")
_COMMENT = re.compile(r"(?m)^[ \t]*(?://|%|!)")


def recognises(file: File) -> bool:
    return True


def parse(file: File) -> Table | WaterlineGrid:
    if is_workbook(file.data):
        sheet = parse_sheet(file.data, file.record.name)
    else:
        text = _BRACKETED.sub(r"\1", _BRANCH.sub("", file.text))
        sheet = text_sheet(_COMMENT.sub("#", text), file.record.name)
    file.record.warnings += sheet.notes
    if (grid := michlet.bare_grid(sheet)) is not None:
        return michlet.underwater_grid(file, grid)
    return Table(sheet, kind="table")
