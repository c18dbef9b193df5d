"""What text STL and OBJ share. Mesh libraries pass over a bad line; here the error names it."""

import re
from collections.abc import Iterator

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.formats.files import MEGABYTE, excerpt
from kayak_mdo.formats.reading.parse.file import File
from kayak_mdo.formats.reading.record import Record
from kayak_mdo.formats.reading.sources import LARGEST

_CHUNK = 4 * MEGABYTE


def plain_bytes(file: File) -> bytes:
    """The text with one byte to a digit, and a line feed in each line end."""
    data = file.text.encode() if b"\0" in file.data[:400] else file.data.removeprefix(b"\xef\xbb\xbf")
    return data if b"\n" in data[:5000] else data.replace(b"\r", b"\n")


def opening_comments(data: bytes) -> str:
    comments = re.findall(rb"(?im)^\s*(?:#|solid)(.*)", data[:2000])
    return " ; ".join(comment.decode("latin-1").strip() for comment in comments)


def chunks(data: bytes) -> Iterator[tuple[int, bytes]]:
    """Pieces of whole lines in lower case, each after a line break, with the number of the line before."""
    start = line = 0
    while start < len(data):
        end = data.find(b"\n", start + _CHUNK) + 1 or len(data)
        yield line, b"\n" + data[start:end].lower()
        start, line = end, line + data.count(b"\n", start, end)


def line_of(pattern: re.Pattern[bytes], chunk: bytes, index: int) -> int:
    match = next(match for number, match in enumerate(pattern.finditer(chunk)) if number == index)
    return chunk.count(b"\n", 0, match.end())


def coordinates(pattern: re.Pattern[bytes], chunk: bytes, line: int, record: Record) -> Array:
    """The first three numbers of each match. Colours may follow them."""
    texts = pattern.findall(chunk.replace(b",", b"."))
    try:
        if not texts:
            return np.empty((0, 3))
        points = (
            np.loadtxt(texts, usecols=(0, 1, 2), ndmin=2, encoding="latin-1")
            if any(map(bytes.strip, texts))
            else ()
        )
        if len(points) == len(texts) and (abs(np.asarray(points)) < LARGEST).all():
            return np.asarray(points)
    except ValueError:
        pass
    index = next((index for index, text in enumerate(texts) if not _is_point(text)), 0)
    shown = excerpt(texts[index].decode("latin-1").strip())
    raise record.error(f"a vertex needs three numbers, not '{shown}'.", line + line_of(pattern, chunk, index))


def _is_point(text: bytes) -> bool:
    try:
        return sum(abs(float(word)) < LARGEST for word in text.split()[:3]) == 3 and b"_" not in text
    except ValueError:
        return False
