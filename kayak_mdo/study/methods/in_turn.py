"""Optimise the subsystems one after another, and set that design beside the one found all together."""

import copy
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from kayak_mdo.core.errors import InputError
from kayak_mdo.core.exhibits import Axis, Exhibit, Note, Reading, Table
from kayak_mdo.core.units import label, show
from kayak_mdo.study.optimum import optimum
from kayak_mdo.study.result import Result
from kayak_mdo.study.study import Study
from kayak_mdo.study.verdict import judge

_ENOUGH = 1e-3
"""The slope at which a turn stops. Its objective is then right to about five digits."""


@dataclass(frozen=True)
class Turn:
    """One subsystem's turn. It takes the design variables and limits whose names start with `names`.

    Without an objective of its own, it has the case's.
    """

    title: str
    names: Sequence[str]
    minimize: str | None = None
    maximize: str | None = None

    def takes(self, name: str) -> bool:
        return name.startswith(self.names if isinstance(self.names, str) else tuple(self.names))


class InTurn:
    """For a case's `compare`: one pass through these turns, from the case's own start."""

    def __init__(self, *turns: Turn) -> None:
        if not turns:
            raise InputError("InTurn needs at least one Turn.")
        self.turns = turns

    def compared(self, study: Study, result: Result, driver: str) -> Iterator[Exhibit]:
        """`study` is at the optimum that `result` describes, and is left there."""
        best = study.design
        try:
            turn, other = self._one_pass(study, driver)
        finally:
            study.driver = None  # The problem was last prepared for a turn.
            study.evaluate(best)
        if not other.solved:
            yield Note(f"Optimising in turn gives no design: it fails at the {turn.title}. {other.message}")
            return
        objective = str(study.case.objective)
        ours, theirs, variable = result[objective], other[objective], study.catalogue[objective]
        description = f"{variable.description}, with the subsystems optimised in turn"
        yield Reading(variable.but(name=f"in_turn:{objective}", description=description), theirs)
        gain = f", {abs(ours / theirs - 1):.1%} {'more' if ours > theirs else 'less'}" if theirs else ""
        broken = [name for name, limit in other.constraints.items() if limit["violated"]]
        flaw = f", and breaks the limits on {', '.join(broken)}" if broken else ""
        yield Note(
            f"Optimising in turn ({', then '.join(turn.title for turn in self.turns)}) gives "
            f"{show(theirs, variable.unit)}{flaw}. All together gives {show(ours, variable.unit)}{gain}."
        )
        names = dict.fromkeys([objective, *study.case.show, *study.bounds, *study.limits])
        yield Table(
            "In turn and together",
            [Axis("Quantity"), Axis("In turn"), Axis("Together"), Axis("Unit")],
            [[n, other[n], result[n], label(result.units[n])] for n in names if not np.ndim(result[n])],
            note=" ".join(["Of the design made in turn:", *other.warnings]) if other.warnings else "",
            brief=0,
        )

    def _one_pass(self, study: Study, driver: str) -> tuple[Turn, Result]:
        """The last turn that was taken, and its result."""
        study.set({name: np.clip(study.start[name], *ends) for name, ends in study.bounds.items()})
        turns = [turn for turn in self.turns if any(map(turn.takes, study.bounds))]
        if not turns:
            raise InputError("No turn of InTurn has a design variable: check how their names start.")
        for turn in turns:
            # A view of the same problem, since building one takes as long as a turn does.
            part = copy.copy(study)
            part.driver = None
            part.bounds = {name: ends for name, ends in study.bounds.items() if turn.takes(name)}
            part.limits = {name: ends for name, ends in study.limits.items() if turn.takes(name)}
            if own := turn.minimize or turn.maximize:
                study.single(own)
                part.case = study.case.but(minimize=turn.minimize, maximize=turn.maximize)
            found = optimum(part, driver, attachments=False, enough=_ENOUGH)
            # A fault, such as a skin too weak for this turn's shape, is for a later turn to mend.
            met = not any(limit["violated"] for limit in found.constraints.values())
            if not (found.solved or (found.status == "infeasible" and met and part.problem.driver.converged)):
                return turn, found
        # Among its warnings are any limits of an earlier turn that a later one has broken.
        return turn, judge(study)
