"""The record of one reading: what each stage has settled, and what it had to guess."""

from dataclasses import dataclass, field
from typing import NamedTuple

from kayak_mdo.core.errors import InputError
from kayak_mdo.formats.reading.options import Options


class Load(NamedTuple):
    """What the hull is about to be floated at, if that is known: a mass in kg, or a draft in metres."""

    mass: float | None = None
    draft: float | None = None


@dataclass
class Record:
    """`kind`, `unit`, `bow`, `along` and `axes` are words for the summary. `bow` is "low" or "high".

    Until `unit` is set, lengths are in the file's own numbers. `waterline` is a height among the sections'.
    `usual_up` is the axis that points up by the format's custom.
    """

    name: str
    options: Options
    kind: str = ""
    unit: str | None = None
    bow: str | None = None
    along: str = "x"
    axes: str = ""
    waterline: float | None = None
    warnings: list[str] = field(default_factory=list)
    usual_up: str = "z"
    load: Load = field(default_factory=Load)

    def quiet(self) -> "Record":
        """A record for a trial, whose findings and warnings are not kept."""
        return Record(self.name, self.options, usual_up=self.usual_up)

    def warn(self, text: str, line: int | None = None) -> None:
        if (warning := self._about(text, line)) not in self.warnings:
            self.warnings.append(warning)

    def ignore(self, options: str, reason: str) -> None:
        """Warn of each of these options that was given, though this file has no use for it."""
        for name in options.split():
            if getattr(self.options, name) is not None:
                self.warn(f"--{name.replace('_', '-')} was not used: {reason}.")

    def error(self, problem: str, line: int | None = None) -> InputError:
        return InputError(self._about(problem, line))

    def refuse_unless_allowed(self, problem: str) -> None:
        if self.options.misfit != "warn":
            raise self.error(f"{problem} To look at its lines all the same, pass --misfit warn.")
        self.warn(f"{problem} Do not trust its figures.")

    def _about(self, text: str, line: int | None) -> str:
        return f"{self.name}{f', line {line}' if line else ''}: {text}"
