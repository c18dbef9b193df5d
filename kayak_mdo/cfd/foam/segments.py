"""Run a solver a stretch at a time. Between two stretches the case is whole on disk, so a run can resume."""

import os
import shutil
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from kayak_mdo.cfd.foam.dictionaries import SAMPLE_STEPS, write_controls
from kayak_mdo.cfd.foam.files import read_cells
from kayak_mdo.cfd.foam.openfoam import Diverged, OpenFoam, SolverFailed
from kayak_mdo.cfd.runs import Outcome, Run, read_json, write_json
from kayak_mdo.core.dual import Array

WILD_SPEED = 20.0
"""A flow has blown up if any cell is this many times faster than the hull."""


@dataclass
class State:
    """How far a run has come. `notes` is the method's own memory."""

    step: int = 0
    seconds: float = 0.0
    history: dict[str, list[float]] = field(default_factory=dict)
    notes: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Loads:
    """On the meshed side or sides of the hull, one row a sample, with moments about the origin."""

    times: Array
    pressure: Array
    friction: Array
    moment: Array


class SolverSegments:
    """Runs the solver on one case folder, a stretch of steps at a time, so that a killed run can resume.

    `expected` is a guess at the steps that it will take.
    """

    def __init__(self, foam: OpenFoam, run: Run, case: Path, solver: str, expected: int) -> None:
        self.foam, self.run, self.case, self.solver, self.expected = foam, run, case, solver, expected
        self.state = State(**(read_json(case / "state.json") or {}))
        self._counted = _processor_seconds()

    def clear(self) -> None:
        """Throw away the mesh and the fields, and get ready to mesh."""
        self.state = State(seconds=self.state.seconds, notes=self.state.notes)
        self.save()
        for folder in (entry for entry in self.case.iterdir() if entry.is_dir()):
            shutil.rmtree(folder)
        (self.case / "case.foam").touch()
        write_controls(self.case, self.solver, 0, 1, self.run.density)

    def save(self) -> None:
        self.state.seconds += _processor_seconds() - self._counted
        self._counted = _processor_seconds()
        write_json(self.case / "state.json", asdict(self.state))

    def times(self) -> list[Path]:
        """The folders of fields, oldest first."""
        return sorted(self.case.glob("[0-9]*"), key=lambda folder: float(folder.name))

    def field(self, name: str) -> Array:
        return read_cells(self.times()[-1] / name)

    def advance(self, steps: int, time_step: float = 1.0, parts: int = 1) -> Loads:
        """Take more steps, each in so many parts, from the last saved state. Any later fields are unsound."""
        start = self.state.notes.get("time", 0.0) if self.state.step else 0.0
        for folder in self.times():
            if abs(float(folder.name) - start) > time_step / 2:
                shutil.rmtree(folder)
        shutil.rmtree(self.case / "postProcessing", ignore_errors=True)
        # The solver counts steps from this file, and writes its fields at whole multiples of the interval.
        (self.times()[-1] / "uniform" / "time").unlink(missing_ok=True)
        write_controls(self.case, self.solver, start, steps * parts, self.run.density, time_step / parts)
        calls = 0

        def report() -> None:
            nonlocal calls
            calls += 1
            if calls % SAMPLE_STEPS == 0:
                # A run that is slow to settle is always thought to need one stretch more.
                total = max(self.expected, self.state.step + 2 * steps)
                write_json(self.case / "progress.json", (self.state.step + calls / parts) / total)

        self.foam.run(self.case, self.solver, on_step=report)
        if len(self.times()) < 2:
            raise SolverFailed(f"{self.solver} wrote no fields (see log.{self.solver})")
        forces, moments = (_table(self.case, name)[parts - 1 :: parts] for name in ("force", "moment"))
        fastest = np.abs(self.field("U")).max()
        if not (np.isfinite(forces).all() and fastest < WILD_SPEED * self.run.speed):
            raise Diverged
        self.state.step += steps
        self.state.notes["time"] = float(self.times()[-1].name)
        return Loads(forces[:, 0], forces[:, 4:7], forces[:, 7:10], moments[:, 1:4])

    def record(self, **series: Any) -> None:
        """Add samples to the history. A single number holds for all of them."""
        for name, values in zip(series, np.broadcast_arrays(*series.values()), strict=True):
            self.state.history.setdefault(name, []).extend(float(f"{value:.6g}") for value in values)

    def recent(self, name: str, samples: int) -> Array:
        return np.array(self.state.history[name][-samples:])

    def outcome(self, fault: str = "", **parts: Any) -> Outcome:
        self.save()
        state = self.state
        return Outcome(
            fault,
            mesher=state.notes.get("mesher", ""),
            history=state.history,
            seconds=state.seconds,
            version=self.foam.version,
            **parts,
        )


def unsteadiness(samples: Array, scale: float | None = None) -> float:
    """How far apart the means of a record's three thirds lie, as a share of its mean or of `scale`."""
    means = [part.mean() for part in np.array_split(samples, 3)]
    return float(np.ptp(means) / (scale or abs(samples.mean())))


def _table(case: Path, name: str) -> Array:
    """Time, then the total, the pressure's and the friction's vectors."""
    text = next(case.glob(f"postProcessing/forces/*/{name}.dat")).read_text()
    return np.loadtxt(text.replace("(", " ").replace(")", " ").splitlines(), ndmin=2)


def _processor_seconds() -> float:
    return sum(os.times()[:4])
