"""A hull on its way in: a type or a dropped file, whose reading is shown before a design uses it."""

import re
import shutil
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from kayak_mdo.core.errors import InputError
from kayak_mdo.designs.design import hull_of
from kayak_mdo.editor import pictures, sources
from kayak_mdo.editor.workspace import Workspace
from kayak_mdo.formats.files import excerpt
from kayak_mdo.formats.hulls import HullReading, read_hull
from kayak_mdo.report.lines import Afloat
from kayak_mdo.report.text.measures import Measures

_WITH_COMPANIONS = (".json", ".mlt", ".gltf")
"""These may need the files beside them."""


class Intake:
    """`source` is a type's name, or a file in the workspace. If it cannot be read, `error` says why."""

    def __init__(self, source: str | Path, options: Mapping[str, str], workspace: Workspace) -> None:
        self.source, self.options, self.workspace = source, options, workspace
        self.name = sources.type_title(source) if isinstance(source, str) else excerpt(source.stem, 60)
        self.reading: HullReading | None = None
        self.error = ""
        try:
            self._hull = {**_spelt_out(options), "type" if isinstance(source, str) else "file": str(source)}
            self.reading = hull_of(self._hull, workspace.folder)
        except InputError as error:  # The options beside the message often settle it.
            self.error = str(error)

    @classmethod
    def copied(cls, path: Path, workspace: Workspace) -> "Intake":
        """A hull from outside the workspace, where the editor reads only once."""
        if path.is_dir() or path.suffix.lower() in _WITH_COMPANIONS:
            return cls(workspace.folder / workspace.keep_hull(read_hull(path).hull)["file"], {}, workspace)
        workspace.uploads.mkdir(exist_ok=True)
        copy = workspace.uploads / path.name
        if path.resolve() != copy:
            shutil.copyfile(path, copy)
        return cls(copy, {}, workspace)

    def design_hull(self) -> Mapping[str, str]:
        """What a `Design` needs to have this hull."""
        if self.reading is None:
            raise InputError(self.error)
        return self._hull if isinstance(self.source, str) else self.workspace.keep_hull(self.reading.hull)

    def describe(self, measures: Measures) -> dict[str, Any]:
        said = {"name": self.name, "isType": isinstance(self.source, str), "options": self.options}
        if (reading := self.reading) is None:
            return said | {"error": self.error}
        afloat = Afloat(reading.hull, reading.waterline, given=reading.fit.to_dict() if reading.fit else None)
        return said | {
            "boat": pictures.drawing(afloat, measures),
            "summary": measures.text(reading.summary),
            "warnings": [measures.text(text) for text in reading.warnings],
        }


def _spelt_out(fields: Mapping[str, str]) -> dict[str, str]:
    """The page's fields as options of `read_hull`. The field "more" has others, written as flags."""
    before, *flags = re.split(r"(?:^|\s)--(?=[a-z])", fields.get("more", ""))
    if before.strip():
        raise InputError("Other options are written as a message names them, such as --breadths full.")
    pairs = (re.split(r"[ =]+|$", flag.strip(), maxsplit=1) for flag in flags)
    options = {name: text for name, text in fields.items() if name != "more"}
    for name in ("length", "beam", "spacing", "waterline_spacing"):
        if re.fullmatch(r"[\d.\s]+", options.get(name, "")):
            raise InputError(f"Give the {name.replace('_', ' ')} with its unit, such as ft, in, m or cm.")
    return options | {name.replace("-", "_"): text.strip('"') for name, text in pairs}
