"""Opening and saving users' files: size limits, encodings, and writes that lose nothing."""

import codecs
import re
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from kayak_mdo.core.errors import InputError
from kayak_mdo.core.files import draft_of

MEGABYTE = 1_000_000

# The mark of UTF-32 starts with that of UTF-16, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path, limit: int) -> bytes:
    """The file's content, if it has some and is no larger than `limit` bytes."""
    try:
        if path.is_dir():
            raise InputError(f"{path} is a folder, not a file.")
        size = path.stat().st_size
        with path.open("rb") as file:
            # A pipe reports no size, so the read itself is bounded too.
            data = file.read(size or limit + 1) if size <= limit else b""
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None
    if max(size, len(data)) > limit:
        raise InputError(f"{path} is larger than {limit // MEGABYTE} MB, the limit for this kind of file.")
    if not data:
        raise InputError(f"{path} is empty.")
    return data


def decode(data: bytes, name: str) -> str:
    """The text, with plain line ends. What is not Unicode is taken as Windows-1252, unless it is Japanese.

    Digits and separators are the same in every legacy code page, so a wrong guess spoils only a title.
    """
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)
    head = data[:400]
    if encoding is None and head.count(0) > len(head) / 4:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8", errors="replace" if encoding else "strict")
    except UnicodeDecodeError:
        text = _as_japanese(data) or data.decode("cp1252", errors="replace")
    text = text.replace("\ufeff", "").rstrip("\0\x1a")
    if "\0" in text:
        raise InputError(f"{name} is not a text file.")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _as_japanese(data: bytes) -> str | None:
    """The text in Shift JIS, if that gives a word of kana. No other code page's text does so by chance."""
    try:
        text = data.decode("cp932")
    except UnicodeDecodeError:
        return None
    return text if re.search("[\u3041-\u30fc]{2}", text) else None


def encoding_advice(data: bytes) -> str:
    """A sentence for the end of an error, if the file's code page may be its cause."""
    if b"\0" in data or data.decode(errors="ignore").encode() == data:
        return ""
    return (
        " The file's encoding is not UTF-8 but a local code page, such as Shift JIS, so its letters may have "
        "been misread: save it as UTF-8."
    )


def excerpt(text: str, width: int = 40) -> str:
    """A user's text, made short and free of control characters, for a message or a label."""
    text = "".join(" " if unicodedata.category(char)[0] == "C" else char for char in text[: width + 1])
    return text if len(text) <= width else text[: width - 1] + "…"


@contextmanager
def replacing(path: Path, overwrite: bool) -> Iterator[Path]:
    """`draft_of` a path that a user named: what stands in the way is said as an `InputError`."""
    try:
        if path.is_dir():
            raise InputError(f"{path} is a folder; name a file.")
        if path.exists() and not overwrite:
            raise InputError(f"{path} already exists. Choose another name, or pass --overwrite.")
        path.parent.mkdir(parents=True, exist_ok=True)
        with draft_of(path) as draft:
            yield draft
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None
