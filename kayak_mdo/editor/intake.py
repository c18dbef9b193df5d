"""A hull on its way in: a type or a dropped file, whose reading is shown before a design uses it."""

import shutil
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from kayak_mdo.core.errors import InputError
from kayak_mdo.core.units import unit_typed
from kayak_mdo.designs.design import hull_of
from kayak_mdo.editor import sources
from kayak_mdo.editor.shown import pictures
from kayak_mdo.editor.shown.wording import READING_FIELDS, in_words
from kayak_mdo.editor.workspace import Workspace
from kayak_mdo.formats.files import excerpt
from kayak_mdo.formats.hulls import HullReading, read_hull
from kayak_mdo.report.lines import Afloat
from kayak_mdo.report.text.measures import Measures

_SIZES = ("length", "beam", "depth", "shorten", "lengthen")
"""The options that a type takes."""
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
            self._hull = {**_with_units(options), "type" if isinstance(source, str) else "file": str(source)}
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
        is_type = isinstance(self.source, str)
        fields = [
            {"name": name, "title": title, "choices" if isinstance(given, dict) else "example": given}
            for name, (title, given) in READING_FIELDS.items()
            if name in _SIZES or not is_type
        ]
        said = {"name": self.name, "isType": is_type, "options": self.options, "fields": fields}
        if (reading := self.reading) is None:
            return said | {"error": in_words(self.error, None, measures)}
        afloat = Afloat(reading.hull, reading.waterline, given=reading.fit.to_dict() if reading.fit else None)
        return said | {
            "boat": pictures.drawing(afloat, measures),
            "summary": in_words(reading.summary, None, measures),
            "warnings": [in_words(text, None, measures) for text in reading.warnings],
        }


def _with_units(options: Mapping[str, str]) -> Mapping[str, str]:
    """No unit stands beside these fields, so a bare number could be in any."""
    for name, text in options.items():
        if name not in READING_FIELDS:
            raise InputError("There is no such way to read a hull.")
        if isinstance(READING_FIELDS[name][1], str) and unit_typed(text) == "" and text.strip() != "0":
            raise InputError(f"Give “{READING_FIELDS[name][0]}” with its unit, such as ft, in, m or cm.")
    return options
