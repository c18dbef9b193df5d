"""STL meshes, binary or text."""

import re

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.core.stl import STL_RECORD
from kayak_mdo.formats.reading.parse.file import File
from kayak_mdo.formats.reading.parse.meshes.mesh_text import (
    chunks,
    coordinates,
    opening_comments,
    plain_bytes,
)
from kayak_mdo.formats.reading.sources import LARGEST, Mesh, by_axis

_STL_VERTEX = re.compile(rb"vertex[ \t]([^\r\n]*)")
_STL_BAD_LOOP = re.compile(rb"outer\s+loop(?!(?:\s+vertex[ \t][^\n]*+){3}\s+endloop)")


def recognises(file: File) -> bool:
    return file.suffix == ".stl" or _has_binary_size(file.data) or _has_facets(file)


def parse(file: File) -> Mesh:
    data = file.data
    worded = _has_facets(file) or (b"\0" not in data[:200] and "solid" in file.head[:200])
    if worded and not _has_binary_size(data):
        data = plain_bytes(file)
        return Mesh(_text_stl(data, file), kind="STL mesh", notes=opening_comments(data))
    return Mesh(
        _binary_stl(data, file), kind="STL mesh", notes=data[:80].replace(b"\0", b" ").decode("latin-1")
    )


def _has_binary_size(data: bytes) -> bool:
    return len(data) > 84 and len(data) == 84 + 50 * int.from_bytes(data[80:84], "little")


def _has_facets(file: File) -> bool:
    return bool(re.search(r"outer\s+loop\s+vertex\s", file.head))


def _binary_stl(data: bytes, file: File) -> Array:
    stated, held = int.from_bytes(data[80:84], "little"), max(len(data) - 84, 0) // 50
    if not held or stated > held:
        raise file.record.error(
            f"the file is cut short or is not an STL: it holds {held:,} of {stated:,} triangles."
        )
    if 0 < stated < held - 2:
        raise file.record.error(
            f"the file is damaged: it says {stated:,} triangles, but has room for {held:,}."
        )
    file.check_triangles(stated or held)
    triangles = by_axis(np.frombuffer(data, STL_RECORD, stated or held, 84)["corners"])
    if not -LARGEST < triangles.min() <= triangles.max() < LARGEST:
        sound = abs(triangles) < LARGEST
        raise file.record.error(
            f"triangle {np.argmin(sound.all(axis=(1, 2))) + 1:,} has a corner that is not a number."
        )
    return triangles


def _text_stl(data: bytes, file: File) -> Array:
    file.check_triangles(data.count(b"endloop") or data.count(b"ENDLOOP"))
    # A solid's name is free text.
    pieces = [
        coordinates(_STL_VERTEX, re.sub(rb"solid[^\n]*", b"", chunk), line, file.record).astype(np.float32)
        for line, chunk in chunks(data)
    ]
    corners, loops = np.concatenate(pieces), sum(chunk.count(b"endloop") for _, chunk in chunks(data))
    if len(corners) != 3 * loops:
        bad = _STL_BAD_LOOP.search(data.lower())
        line = data.count(b"\n", 0, bad.start()) + 1 if bad else None
        raise file.record.error(
            "a facet does not have three vertices; the file is damaged or cut short.", line
        )
    if b"endsolid" not in data[-2000:].lower():
        file.record.warn("there is no 'endsolid' line, so the file may be cut short.")
    return corners.reshape(-1, 3, 3)
