"""sweep.csv: one line a design, saved as it finishes, so that a sweep can stop at any instant and go on."""

import codecs
import csv
import io
import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from kayak_mdo.core.errors import InputError
from kayak_mdo.formats.files import replacing
from kayak_mdo.formats.tabular.tables import safe_cell
from kayak_mdo.study.sweeps.sweep import Row, Sweep

_STATUSES = ("evaluated", "optimal", "infeasible", "failed")
_BETWEEN = " | "
# Without a byte-order mark, which most programs would rather not see, Excel reads only ASCII rightly.
_ASCII = str.maketrans(
    {"°": " deg", "²": "^2", "³": "^3", "·": "*", "×": "x", "…": "...", "–": "-", "—": "-"}
)


class SweepTable:
    """`labels` name the rows of the designs' first block. In memory there is one offset for each design."""

    def __init__(self, path: Path, sweep: Sweep, labels: Sequence[str] = ()) -> None:
        self.path, self._designs, self._labels = path, sweep.designs, labels
        self._inputs = sweep.inputs
        lead = ["design", *(["name"] if labels else []), *sweep.inputs]
        self.columns = [*lead, "status", "reason", "broken_limits", *sweep.outputs, "warnings"]
        self._status, self._outputs = len(lead), len(sweep.outputs)
        plain = all(text.isascii() for text in (*self.columns, *labels))
        self._header = (b"" if plain else codecs.BOM_UTF8) + _line(map(safe_cell, self.columns))
        self._offsets = np.zeros(len(sweep.designs), dtype=np.int64)
        self._end, self._tidy = 0, True

    def label(self, index: int) -> str:
        return self._labels[index * len(self._labels) // len(self._designs)] if self._labels else ""

    def saved(self) -> np.ndarray:
        """The indices of the designs that have a row."""
        return np.flatnonzero(self._offsets)

    def missing(self) -> Iterator[int]:
        return (index for index in range(len(self._offsets)) if not self._offsets[index])

    def scan(self) -> None:
        """Find the rows in the file. A line that was cut short or damaged counts as not there."""
        if not self.path.exists():
            return
        with self.path.open("rb") as file:
            header = file.readline()
            if self._header.startswith(header) and header != self._header:
                return
            if _cells(header) != _cells(self._header):
                raise InputError(
                    f"{self.path} has other columns than this sweep writes. If a spreadsheet saved over it, "
                    "move it away, and --resume will work its rows out again."
                )
            self._end = len(header)
            for line in file:
                if not line.endswith(b"\n"):
                    break
                row = self._parse(line)
                if row is None or self._offsets[row.index]:
                    self._tidy = False
                else:
                    self._offsets[row.index] = self._end
                self._end += len(line)

    def extend(self, rows: Iterable[Row]) -> None:
        """Hand each row to the system as it comes. A kill loses none that was handed over."""
        with self.path.open("ab", buffering=0) as file:
            file.truncate(self._end)
            if not self._end:
                self._append(file, self._header)
            for row in rows:
                offset = self._end
                self._append(file, _line(self._format(row)))
                self._offsets[row.index] = offset

    def _append(self, file: io.FileIO, line: bytes) -> None:
        try:
            written = 0
            while written < len(line):
                written += file.write(line[written:])
        except OSError as error:
            with suppress(OSError):
                file.truncate(self._end)
            raise InputError(f"Cannot write {self.path}: {error.strerror}.") from None
        self._end += len(line)

    def sort(self) -> None:
        """Put the rows in the order of the designs, whole or not at all."""
        offsets = self._offsets[self.saved()]
        if self._tidy and np.all(np.diff(offsets) > 0):
            return
        with replacing(self.path, True) as partial, partial.open("wb") as new, self.path.open("rb") as old:
            new.write(self._header)
            for offset in offsets:
                old.seek(offset)
                new.write(old.readline())
        self._offsets[:], self._tidy = 0, True
        self.scan()

    def rows(self, indices: Iterable[int] | None = None) -> Iterator[Row]:
        """These saved rows, or all, read one at a time."""
        with self.path.open("rb") as file:
            for index in self.saved() if indices is None else indices:
                file.seek(int(self._offsets[index]))
                if (row := self._parse(file.readline())) is None or row.index != index:
                    raise InputError(f"{self.path} was changed while the sweep ran.")
                yield row

    def _format(self, row: Row) -> list[Any]:
        design = [
            self._inputs[name].word(value) or value if math.isfinite(value) else ""
            for name, value in self._designs[row.index].items()
        ]
        label = [safe_cell(self.label(row.index))] if self._labels else []
        reason, warnings = (
            safe_cell(text.replace("°C", "degC").translate(_ASCII)) if text else ""
            for text in (row.reason, _BETWEEN.join(row.warnings))
        )
        broken = safe_cell(_BETWEEN.join(row.broken)) if row.broken else ""
        values: Sequence[Any] = ["" if math.isnan(v) else v for v in row.values] or [""] * self._outputs
        return [row.index + 1, *label, *design, row.status, reason, broken, *values, warnings]

    def _parse(self, line: bytes) -> Row | None:
        cells = _cells(line)
        if len(cells) != len(self.columns) or cells[self._status] not in _STATUSES:
            return None
        status, reason, broken, *values, warnings = cells[self._status :]
        try:
            row = Row(int(cells[0]) - 1, status, reason, (), _listed(broken), _listed(warnings))
            row.values = [float(cell or "nan") for cell in values] if row.solved else ()
        except ValueError:
            return None
        return row if 0 <= row.index < len(self._offsets) else None


def _line(cells: Iterable[Any]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerow(cells)
    return text.getvalue().encode(errors="replace")


def _cells(line: bytes) -> list[str]:
    try:
        return next(csv.reader([line.decode("utf-8-sig")], strict=True), [])
    except (UnicodeDecodeError, csv.Error):
        return []


def _listed(cell: str) -> list[str]:
    return cell.removeprefix("'").split(_BETWEEN) if cell else []
