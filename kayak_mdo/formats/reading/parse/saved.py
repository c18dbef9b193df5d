"""Our own hull.json, alone or as part of a result."""

import json
import re
from dataclasses import replace
from pathlib import Path

from kayak_mdo.core.errors import InputError
from kayak_mdo.formats.files import decode, excerpt, read_bytes
from kayak_mdo.formats.reading.parse.file import File
from kayak_mdo.formats.reading.record import Record
from kayak_mdo.formats.reading.sources import Saved
from kayak_mdo.formats.tabular.sheets import MAX_BYTES
from kayak_mdo.hull.surface import Hull
from kayak_mdo.study.result import RESULT_FILE, load_result

HULL_FILE = "hull.json"


def recognises(file: File) -> bool:
    if file.path.name in (RESULT_FILE, HULL_FILE) and file.path.with_name(RESULT_FILE).is_file():
        return True
    return (
        file.head.lstrip().startswith("{")
        and '"format"' in file.text
        and bool(re.search(r'"x"\s*:\s*\[', file.text))
    )


def parse(file: File) -> Saved:
    return read_saved(file.path, file.record)


def read_saved(path: Path, record: Record) -> Saved:
    """The hull in a JSON file, a result's folder, or the folder of a result.json."""
    file = path / HULL_FILE if path.is_dir() else path
    file = file.with_name(HULL_FILE) if file.name == RESULT_FILE else file
    fault = ""
    if file.name == HULL_FILE and file.with_name(RESULT_FILE).is_file():
        fault = _fault(file.parent, record)
        if not file.exists():
            raise record.error("this result has no hull.")
    elif not file.exists():
        raise InputError(f"{path} is a folder with no result in it. Name a hull file or a result's folder.")
    text = decode(read_bytes(file, MAX_BYTES), record.name)
    try:
        content = json.loads(text)
        hull = Hull.from_dict(content)
    except json.JSONDecodeError as error:
        raise record.error(f"this is not JSON: {error.msg}.", error.lineno) from None
    except (ValueError, RecursionError, OverflowError) as error:
        raise record.error(excerpt(str(error), 200)) from None
    record.ignore("units up along bow centreline", "a saved hull is in metres, with x forward and z up")
    record.ignore(
        "sections ends overall_length bow_overhang stern_overhang parts misfit", "a saved hull is whole"
    )
    record.ignore("spacing waterline_spacing datum breadths", "a saved hull is no table")
    height = content.get("waterline")
    waterline = float(height) if isinstance(height, float | int) and 0 < height < 1e6 else None
    fallback = file.resolve().parent.name if file.name == HULL_FILE else file.stem
    return Saved(replace(hull, name=excerpt(hull.name or fallback, 60)), waterline, fault, kind="saved hull")


def _fault(folder: Path, record: Record) -> str:
    result = load_result(folder)
    if not result.solved:
        status, message = excerpt(str(result.status)), excerpt(str(result.message), 400)
        fault = f"this result is {status}, so its hull is no answer. {message}".strip()
        record.warn(fault)
        return fault
    if broken := [name for name, limit in result.constraints.items() if limit.get("violated")]:
        record.warn(f"this design breaks its limits on {excerpt(', '.join(broken), 200)}.")
    return ""
