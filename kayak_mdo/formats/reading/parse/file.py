"""A user's file, as a parser sees it."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from kayak_mdo.formats.files import decode
from kayak_mdo.formats.reading.record import Record
from kayak_mdo.formats.tabular.sheets import MAX_ROWS

MAX_TRIANGLES = 5_000_000
MAX_NESTING = 30
_HEAD = 20_000


@dataclass
class File:
    """`record` takes a parser's warnings, and words its errors."""

    path: Path
    data: bytes
    record: Record

    @property
    def suffix(self) -> str:
        return self.path.suffix.lower()

    @cached_property
    def text(self) -> str:
        return decode(self.data, self.record.name)

    @cached_property
    def head(self) -> str:
        """The start of the file in lower case, whatever its encoding: enough to tell its format by."""
        start = self.data[:_HEAD].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")
        return start.decode("latin-1").lower().replace("\r\n", "\n").replace("\r", "\n")

    def lines(self) -> list[str]:
        """The text's lines, in lower case."""
        if self.text.count("\n") > MAX_ROWS:
            raise self.record.error(f"the file has more than {MAX_ROWS:,} lines, the limit.")
        return self.text.lower().split("\n")

    def check_triangles(self, count: int) -> None:
        if count > MAX_TRIANGLES:
            raise self.record.error(
                f"the mesh has more than {MAX_TRIANGLES:,} triangles, the limit. Export it more coarsely."
            )
