"""The editor's own folder: the steps that undo goes back through, pinned designs, hulls and saved designs."""

import hashlib
import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import count
from pathlib import Path
from typing import Any

import locket

from kayak_mdo import __version__
from kayak_mdo.core.errors import InputError
from kayak_mdo.core.files import VERSION_KEY, write_whole
from kayak_mdo.designs.design import Design, hull_of
from kayak_mdo.designs.design_file import design_content, design_from, read_design, write_design
from kayak_mdo.hull.surface import Hull
from kayak_mdo.study.result import Result

MOST_STEPS = 200
MOST_PINS = 5
_SESSION = "session.json"


class FolderInUse(InputError):
    """Another editor holds the folder."""


@dataclass(frozen=True)
class Step:
    """A design. If the optimiser found it, `start` is where it began, and `outcome` is how it ended."""

    design: Design
    start: Design | None = None
    outcome: Mapping[str, Any] = field(default_factory=dict)

    @cached_property
    def text(self) -> str:
        start = self.start and design_content(self.start)
        return json.dumps({"design": design_content(self.design), "start": start, "outcome": self.outcome})

    def applied_to(self, result: Result) -> Result:
        """An evaluation of the design, as the optimiser's result if it was one."""
        return replace(result, **{name: value for name, value in self.outcome.items() if name != "stopped"})

    @classmethod
    def of(cls, content: Mapping[str, Any]) -> "Step":
        start = design_from(content["start"]) if content["start"] else None
        return cls(design_from(content["design"]), start, dict(content["outcome"]))


class Workspace:
    """What a person has done so far. `save` writes it down, and the next editor in the folder picks it up."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder.resolve()
        self.folder.mkdir(parents=True, exist_ok=True)
        self.uploads = self.folder / "uploads"
        self._lock = locket.lock_file(str(self.folder / ".lock"), timeout=0)
        try:
            self._lock.acquire()
        except locket.LockError:
            raise FolderInUse(
                f"Another editor is using {folder}. Stop it, or pass another --folder."
            ) from None
        self.steps: list[Step] = []
        self.place = -1
        self.pins: list[Step] = []
        self.units = ""
        self.answers: Mapping[str, str] = {}
        """What the person has said of themselves and their day."""
        self.trouble = self._load()

    def close(self) -> None:
        self._lock.release()

    @property
    def step(self) -> Step | None:
        return self.steps[self.place] if self.steps else None

    def push(self, step: Step, *, amend: bool = False) -> None:
        """Make this the current step. With `amend` it replaces that one, so that a whole drag is one undo."""
        kept = self.steps[: self.place + (not amend)]
        self.steps = [*kept, step][-MOST_STEPS:]
        self.place = len(self.steps) - 1

    def save(self) -> None:
        steps, pins = (",\n".join(step.text for step in some) for some in (self.steps, self.pins))
        entries = {"format": 1, VERSION_KEY: __version__, "place": self.place, "units": self.units}
        head = json.dumps(entries | {"person": self.answers})[1:-1]
        write_whole(self.folder / _SESSION, f'{{{head},\n"pins": [{pins}],\n"steps": [{steps}]}}\n')

    def _load(self) -> str:
        """Pick up the last session. A damaged one is set aside, and a sentence says so."""
        file = self.folder / _SESSION
        if not file.exists():
            return ""
        try:
            content = json.loads(file.read_bytes())
            steps, pins = ([Step.of(one) for one in content[key]] for key in ("steps", "pins"))
            place, units = int(content["place"]), str(content["units"])
            answers = {name: str(text) for name, text in content.get("person", {}).items()}
        except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
            aside = file.replace(self._unused("damaged-session", ".json"))
            return f"The last session could not be read. It is kept as {aside.name}."
        self.steps, self.pins, self.units, self.answers = steps, pins, units, answers
        self.place = min(max(place, 0), len(steps) - 1)
        return ""

    def keep_hull(self, hull: Hull) -> dict[str, str]:
        """Store a hull under a name that comes from its content, and give the `Design.hull` that reads it."""
        text = json.dumps(hull.to_dict())
        digest = hashlib.sha256(text.encode()).hexdigest()[:12]
        file = self.folder / "hulls" / f"{file_stem(hull.name or 'hull')}-{digest}.json"
        file.parent.mkdir(exist_ok=True)
        write_whole(file, text)
        return {"file": file.relative_to(self.folder).as_posix()}

    def portable(self, design: Design) -> Design:
        """The design with its hull inside it, so that its file stands alone."""
        if "file" not in design.hull:
            return design
        return design.but(hull={"grid": hull_of(design.hull, self.folder).hull.to_dict()})

    def save_design(self, design: Design) -> Path:
        """Write a design file. An earlier one of that name is kept, and this one gets a number."""
        design, stem = self.portable(design), file_stem(design.name or design.case)
        file = self._unused(stem, ".toml")
        write_design(design, file)
        for earlier in self.folder.glob(f"{stem}*.toml"):
            if earlier != file and earlier.read_bytes() == file.read_bytes():
                file.unlink()
                return earlier
        return file

    def saved_names(self) -> list[str]:
        """The design files here, newest first."""
        files = sorted(self.folder.glob("*.toml"), key=lambda file: -file.lstat().st_mtime)
        return [file.name for file in files if not file.is_symlink()]

    def saved_design(self, name: str) -> Design:
        if name not in self.saved_names():
            raise InputError("There is no saved design of that name in the editor's folder.")
        return read_design(self.folder / name)

    def _unused(self, stem: str, ending: str) -> Path:
        files = (self.folder / f"{stem}{f'-{n}' if n > 1 else ''}{ending}" for n in count(1))
        return next(file for file in files if not file.exists())


def file_stem(name: str) -> str:
    """A user's text as part of a file's name, which cannot lead to another folder."""
    stem = re.sub(r"[^\w-]+", "-", name).strip("-")[:48] or "design"
    is_windows_device = re.fullmatch(r"con|prn|aux|nul|(com|lpt)\d", stem, re.IGNORECASE)
    return f"{stem}-1" if is_windows_device else stem
