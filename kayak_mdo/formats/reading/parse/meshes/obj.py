"""Wavefront OBJ meshes."""

import re

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.formats.reading.parse.file import File
from kayak_mdo.formats.reading.parse.meshes.mesh_text import (
    chunks,
    coordinates,
    line_of,
    opening_comments,
    plain_bytes,
)
from kayak_mdo.formats.reading.sources import Mesh

_OBJ_VERTEX = re.compile(rb"\n[ \t]*v[ \t]([^\r\n]*)")
_OBJ_FACE = re.compile(rb"\n[ \t]*f[ \t]([^\r\n#]*)")


def recognises(file: File) -> bool:
    return file.suffix == ".obj" or len(re.findall(r"\nv[ \t]+[-\d.]", file.head)) > 3


def parse(file: File) -> Mesh:
    data = plain_bytes(file)
    return Mesh(_triangles(data, file), kind="OBJ mesh", notes=opening_comments(data))


def _triangles(data: bytes, file: File) -> Array:
    file.check_triangles(data.count(b"\nf "))
    if b"\\" in data:
        # A continued line is joined, and its break put back after it, so that line numbers hold.
        data = re.sub(rb"(?m)^[fv] (?:[^\n\\]*\\\r?\n)+[^\n]*", _joined, data)
    pieces = [coordinates(_OBJ_VERTEX, chunk, line, file.record) for line, chunk in chunks(data)]
    vertices = np.concatenate(pieces)
    faces, seen = [], 0
    for (line, chunk), own in zip(chunks(data), pieces, strict=True):
        chunk = re.sub(rb"/\S*", b"", chunk) if b"/" in chunk else chunk
        texts = _OBJ_FACE.findall(chunk)
        sizes = np.array([len(text.split()) for text in texts], dtype=int)
        words = b" ".join(texts).split()
        try:
            indices = np.fromiter(map(int, words), np.int64, len(words))
        except (ValueError, OverflowError):
            indices = np.array([int(word) if re.fullmatch(rb"-?\d{1,12}", word) else 0 for word in words])
        face_of = np.repeat(np.arange(len(texts)), sizes)
        if (indices < 0).any():  # These count back from the last vertex before the face.
            places = [[match.start() for match in kind.finditer(chunk)] for kind in (_OBJ_VERTEX, _OBJ_FACE)]
            indices = np.where(
                indices < 0, indices + 1 + seen + np.searchsorted(places[0], places[1])[face_of], indices
            )
        seen += len(own)
        if bad := [*face_of[(indices < 1) | (indices > len(vertices))][:1], *np.flatnonzero(sizes < 3)[:1]]:
            problem = f"a face needs three or more vertex numbers from 1 to {len(vertices):,}."
            raise file.record.error(problem, line + line_of(_OBJ_FACE, chunk, min(bad)))
        first = (np.cumsum(sizes) - sizes)[face_of]
        third = np.flatnonzero(np.arange(len(indices)) - first >= 2)
        faces.append(np.column_stack([indices[first[third]], indices[third - 1], indices[third]]) - 1)
        file.check_triangles(sum(map(len, faces)))
    triangles = np.empty((sum(map(len, faces)), 3, 3), order="F")  # As `sources.by_axis` lays them out.
    for end, batch in zip(np.cumsum([len(batch) for batch in faces]), faces, strict=True):
        triangles[end - len(batch) : end] = vertices[batch]
    return triangles


def _joined(match: re.Match[bytes]) -> bytes:
    return re.sub(rb"\\\r?\n", b" ", match[0]) + b"\n" * match[0].count(b"\n")
