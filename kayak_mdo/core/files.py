"""What every stored file shares: it is written whole or not at all, and says which version wrote it."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

VERSION_KEY = "kayak_mdo_version"
"""Where a file has the version that wrote it. Its `format` is another thing, and says who can read it."""
FIRST_VERSION = "0.1.0"
"""The version of a file that records none. Two releases had this number."""


@contextmanager
def draft_of(path: Path) -> Iterator[Path]:
    """A scratch path that becomes `path` once it is written. A failure or a kill leaves the old file whole.

    The draft has the file's own name, because some writers choose a format by it. It lies in a folder of its
    own beside the file, because a rename is a single step only within one disk.
    """
    with TemporaryDirectory(dir=path.parent, prefix=".partial-") as folder:
        draft = Path(folder) / path.name
        yield draft
        draft.replace(path)


def write_whole(path: Path, content: str | bytes) -> None:
    """Write bytes, or text as UTF-8, by way of a draft."""
    with draft_of(path) as draft:
        draft.write_bytes(content.encode() if isinstance(content, str) else content)
