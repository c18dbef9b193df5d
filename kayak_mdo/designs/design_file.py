"""A `Design` as a TOML file."""

import json
import re
import sys
import tomllib
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import tomli_w

from kayak_mdo import __version__
from kayak_mdo.core.errors import InputError, suggestion
from kayak_mdo.core.files import VERSION_KEY
from kayak_mdo.designs.design import Design
from kayak_mdo.formats.files import MEGABYTE, decode, encoding_advice, excerpt, read_bytes, replacing

FORMAT = 1
MAX_BYTES = 10 * MEGABYTE
_KEYS = {
    "format": (int, "a whole number"),
    VERSION_KEY: (str, "text"),
    "name": (str, "text"),
    "case": (str, "text"),
    "optimize": (bool, "true or false"),
    "locked": (list, "a list of names"),
    "set": (dict, "a table, [set]"),
    "hull": (dict, "a table, [hull]"),
}
_HEADING = """\
# A kayak_mdo design. `kayak-mdo run` repeats it, and `kayak-mdo edit` opens it.
# With optimize = true, these values are only the start, apart from the locked ones.
"""


def read_design(path: Path) -> Design:
    name, data = excerpt(path.name, 80), read_bytes(path, MAX_BYTES)
    text = decode(data, name).replace("\xa0", " ")  # As pasted from a web page.
    try:
        design = design_from(tomllib.loads(text))
    except tomllib.TOMLDecodeError as error:
        raise InputError(
            f"{name} is not valid TOML: {excerpt(str(error), 200)}. Names with a colon, and values with a "
            f'unit, need straight quotes: "paddler:mass" = "180 lb".{encoding_advice(data)}'
        ) from None
    except InputError as error:
        raise InputError(f"{name}: {error}{encoding_advice(data)}") from None
    except (RecursionError, ValueError):
        raise InputError(f"{name} is nested too deeply, or has too long a number, to be a design.") from None
    names = design.name, design.hull.get("file", "")
    if (advice := encoding_advice(data)) and any(map(_is_garbled, names)):
        print(f"Warning: {name} has a name that looks garbled.{advice}", file=sys.stderr)
    return design


def _is_garbled(name: str) -> bool:
    """A Western name has an accent here and there. Another script, misread, has them close together."""
    return bool(re.search("[\x80-\u2122\ufffd].?[\x80-\u2122\ufffd]", name))


def design_from(content: Mapping[str, Any]) -> Design:
    """The design in the parsed content of a file."""
    if isinstance(version := content.get("format"), int) and version != FORMAT:
        raise InputError(f"this design has format {version}; it needs a newer kayak_mdo.")
    for key, value in content.items():
        if key not in _KEYS:
            hint = suggestion(key, _KEYS) or " Inputs go under [set]."
            raise InputError(f"a design has no entry '{excerpt(key)}'.{hint}")
        kind, words = _KEYS[key]
        if not isinstance(value, kind):
            raise InputError(f"'{key}' must be {words}.")
    if "case" not in content:
        raise InputError('a design must name its case, as in case = "fishing_paddle".')
    locked, hull = content.get("locked", []), content.get("hull", {})
    if not all(isinstance(name, str) for name in locked):
        raise InputError("'locked' must be a list of names.")
    for key, value in hull.items():
        kinds = {"grid": dict, "type": str, "file": str}.get(key, str | int | float)
        if not isinstance(value, kinds) or "\0" in str(value):
            raise InputError(
                f"'{excerpt(key)}' under [hull] must be {'a table' if key == 'grid' else 'text'}."
            )
    settings = dict(_settings(content.get("set", {})))
    optimize, name = content.get("optimize", True), excerpt(content.get("name", ""), 80)
    return Design(content["case"], settings, tuple(locked), hull, optimize, name)


def _settings(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """TOML reads `"hull:length".max` as a table within the table, which is the setting `hull:length.max`."""
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _settings(value, f"{prefix}{key}.")
            continue
        entries = value if isinstance(value, list) else [value]
        if not all(isinstance(entry, str | int | float) for entry in entries):
            raise InputError(f"'{excerpt(prefix + key)}' must be a number, text in quotes or a list of them.")
        yield prefix + key, str(value).lower() if isinstance(value, bool) else value


def design_content(design: Design) -> dict[str, Any]:
    """What `design_from` reads. Empty entries are left out."""
    content = {
        "format": FORMAT,
        "name": design.name,
        "case": design.case,
        "optimize": design.optimize,
        "locked": list(design.locked),
        "set": dict(design.settings),
        "hull": dict(design.hull),
    }
    return {key: value for key, value in content.items() if value or value is False}


def write_design(design: Design, path: Path, *, overwrite: bool = False) -> None:
    content: dict[str, Any] = {"format": FORMAT, VERSION_KEY: __version__} | design_content(design)
    grid = content.get("hull", {}).pop("grid", None)
    if grid and not content["hull"]:
        del content["hull"]
    text = _HEADING + tomli_w.dumps(content)
    if grid:
        text += "".join(_grid_lines("hull.grid", grid))
    with replacing(path, overwrite) as partial:
        partial.write_text(text, encoding="utf-8")


def _grid_lines(title: str, table: Mapping[str, Any]) -> Iterator[str]:
    """A table with each array on one line. The library would give each of a hull's numbers its own."""
    yield f"\n[{title}]\n"
    for key, value in table.items():
        if isinstance(value, list):
            yield f"{key} = {json.dumps(value)}\n"
        elif value is not None and not isinstance(value, dict):
            yield tomli_w.dumps({key: value})
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _grid_lines(f"{title}.{key}", value)
