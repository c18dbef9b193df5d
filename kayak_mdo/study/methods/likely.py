"""What a model's known errors could do to an answer: its likely range, and a second opinion on its drag."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from kayak_mdo.core.component import NoSolution
from kayak_mdo.core.drag import CALIBRATED
from kayak_mdo.core.exhibits import Exhibit, Likely, Note, Reading
from kayak_mdo.core.units import show
from kayak_mdo.study.result import Result
from kayak_mdo.study.study import Study
from kayak_mdo.study.trial import trials


def likely_ranges(study: Study, result: Result) -> Iterator[Likely]:
    """The answers with every doubted input low, and with every one high."""
    for name, ends in _ends(study, result, result).items():
        yield Likely(name, *ends)


def second_opinion(study: Study, result: Result) -> Iterator[Exhibit]:
    """The same design's answers by the calibrated model, if the case runs on another."""
    if study.case.drag in (None, CALIBRATED):
        return
    other = Study(study.case.with_values({"drag": CALIBRATED}))
    try:
        other.evaluate({name: result[name] for name in result.inputs if name in study.bounds})
    except NoSolution as error:
        yield Note(f"The calibrated drag model has no answer for this design. {error.reason}", warning=True)
        return
    answers = _answers(other, result, other.values)
    ends = _ends(other, result, Result(result.case, "evaluated", problem=other.problem))
    for name, value in answers.items():
        variable = other.catalogue[name]
        words = f"{variable.description}, by the calibrated drag model"
        yield Reading(variable.but(name=f"{CALIBRATED}:{name}", description=words), value)
        if name in ends:
            yield Likely(f"{CALIBRATED}:{name}", *ends[name])
    for name, value in list(answers.items())[:1]:
        unit = other.catalogue[name].unit
        likely = (
            f" ({show(ends[name][0], digits=3)} to {show(ends[name][1], unit, 3)})" if name in ends else ""
        )
        yield Note(
            f"Drag is from the {study.case.drag} model. By the calibrated one, "
            f"this design's {name} is {show(value, unit, 3)}{likely}, "
            f"against {show(result[name], unit, 3)}."
        )


def _ends(study: Study, result: Result, live: Result) -> dict[str, tuple[float, float]]:
    """`live` holds the study's problem."""
    shares: dict[str, float] = {}
    for doubt in study.review("doubts"):
        shares |= {name: max(doubt.share, shares.get(name, 0.0)) for name in doubt.inputs}
    now = {name: study.values[name] for name in shares if name in study.catalogue.inputs}
    if not now:
        return {}
    middle = _answers(study, result, study.values)
    try:
        with trials(live) as values_with:
            first, second = (
                _answers(study, result, values_with({n: now[n] * (1 + sign * shares[n]) for n in now}))
                for sign in (-1, 1)
            )
    except NoSolution:
        return {}
    each = {name: (first[name], middle[name], second[name]) for name in middle}
    return {name: (min(three), max(three)) for name, three in each.items() if not np.isclose(*three[::2])}


def _answers(study: Study, result: Result, values: Mapping[str, Any]) -> dict[str, float]:
    """The objective, and what the model names as its `answers`, from the result's design in another world.

    There the optimum's limits are off their marks, and a paddler would change the stroke to meet them again.
    The multipliers say what that does to the objective, to first order, with no second optimisation.
    """
    names = dict.fromkeys([study.case.objective, *getattr(study.case.model, "answers", ())])
    answers = {name: values[name] for name in names if name in study.catalogue.outputs}
    for name, limit in result.constraints.items():
        if limit["multiplier"] is not None and study.case.objective in answers:
            moved = np.ravel(values[name] - np.array(limit["value"]))
            answers[study.case.objective] -= float(np.ravel(limit["multiplier"]) @ moved)
    return {str(name): value for name, value in answers.items()}
