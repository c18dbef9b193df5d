"""Every format that is read. The content decides which parser gets a file; its ending only settles doubts."""

from pathlib import Path
from types import ModuleType
from typing import NamedTuple

from kayak_mdo.formats.files import MEGABYTE, read_bytes
from kayak_mdo.formats.reading.options import Options
from kayak_mdo.formats.reading.parse import (
    cad,
    carlson,
    delftship,
    dxf,
    freeship_model,
    freeship_text,
    json_hulls,
    michlet,
    rhino,
    saved,
    spreadsheet,
    unread,
)
from kayak_mdo.formats.reading.parse.file import File
from kayak_mdo.formats.reading.parse.meshes import obj, scenes, stl
from kayak_mdo.formats.reading.record import Record
from kayak_mdo.formats.reading.sources import Source
from kayak_mdo.formats.tabular.sheets import MAX_BYTES


class Format(NamedTuple):
    """`parser` is a module with `recognises(file) -> bool` and `parse(file) -> Source`."""

    parser: ModuleType
    endings: str = ""
    max_bytes: int = MAX_BYTES


FORMATS = (
    Format(freeship_model, ".fbm .ftm"),
    Format(cad, ".step .stp .iges .igs", 200 * MEGABYTE),
    Format(rhino, ".3dm", 200 * MEGABYTE),
    Format(scenes, ".3mf .ply .glb .gltf", scenes.MAX_BYTES),
    Format(dxf, ".dxf", 200 * MEGABYTE),
    Format(stl, ".stl", 500 * MEGABYTE),
    Format(unread),
    Format(obj, ".obj", 500 * MEGABYTE),
    Format(saved, ".json"),
    Format(json_hulls, ".hull"),
    Format(carlson, ".hul"),
    Format(michlet, ".mlt"),
    Format(delftship),
    Format(freeship_text),
    Format(spreadsheet, ".csv .tsv .txt .xyz .dat .md .xlsx .xls .ods .html .htm"),
)
"""The first that recognises a file gets it."""
ENDINGS = tuple(ending for known in FORMATS for ending in known.endings.split())


def size_limit(path: str | Path) -> int:
    """The most bytes that a hull file of this name may hold."""
    ending = Path(path).suffix.lower()
    return next((known.max_bytes for known in FORMATS if ending in known.endings.split()), MAX_BYTES)


def is_saved(path: Path) -> bool:
    """Whether this is a result or a hull of our own, and not another program's JSON."""
    if path.suffix.lower() != ".json" or not path.is_file():
        return path.is_dir()
    return saved.recognises(File(path, read_bytes(path, MAX_BYTES), Record(path.name, Options())))


def parse_file(path: Path, record: Record) -> Source:
    if path.is_dir():
        return saved.read_saved(path, record)
    file = File(path, read_bytes(path, size_limit(path)), record)
    return next(known.parser for known in FORMATS if known.parser.recognises(file)).parse(file)
