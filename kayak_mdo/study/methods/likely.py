"""What a model's known errors could do to an answer: its likely range, and a second opinion on its drag."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from kayak_mdo.core.component import ModelError, NoSolution, Scatter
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
    answers = {name: value for name, value in answers.items() if name in other.catalogue.outputs}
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
    """`live` holds the study's problem. Errors from different sources add as squares."""
    doubts = study.review("doubts")
    sources: dict[str, dict[str, float]] = {}
    for doubt in (one for one in doubts if isinstance(one, ModelError)):
        shares = sources.setdefault(doubt.source, {})
        inputs = (name for name in doubt.inputs if name in study.catalogue.inputs)
        shares |= {name: max(doubt.share, shares.get(name, 0.0)) for name in inputs}
    if not doubts:
        return {}
    middle = _answers(study, result, study.values)
    pairs = [_scattered(one, middle) for one in doubts if isinstance(one, Scatter)]
    now = {name: study.values[name] for shares in sources.values() for name in shares}
    try:
        with trials(live) as values_with:
            for shares in filter(None, sources.values()):
                worlds = ({n: now[n] * (1 + sign * shares[n]) for n in shares} for sign in (-1, 1))
                pairs.append([_answers(study, result, values_with(inputs)) for inputs in worlds])
    except NoSolution:
        return {}
    ends = {}
    for name, value in middle.items():
        moves = np.array([[0.0, *(world.get(name, value) - value for world in pair)] for pair in pairs])
        if moves.size and not np.allclose(value + moves, value):
            ends[name] = value - np.linalg.norm(moves.min(axis=1)), value + np.linalg.norm(moves.max(axis=1))
    return ends


def _scattered(scatter: Scatter, answers: Mapping[str, float]) -> list[dict[str, float]]:
    powers = dict.fromkeys(scatter.speeds, 1) | dict.fromkeys(scatter.times, -1)
    return [
        {name: value * factor ** powers[name] for name, value in answers.items() if name in powers}
        for factor in (scatter.low, scatter.high)
    ]


def _answers(study: Study, result: Result, values: Mapping[str, Any]) -> dict[str, float]:
    """The objective, and what the model names as its `answers`, from the result's design in another world.

    There the optimum's limits are off their marks, and a paddler would change the stroke to meet them again.
    The multipliers say what that does to the objective, to first order, with no second optimisation.
    """
    names = dict.fromkeys([study.case.objective, *getattr(study.case.model, "answers", ())])
    answers = {name: values[name] for name in names if name in study.catalogue.outputs}
    if names.keys() & result.values.keys() - answers.keys():
        answers |= {
            one.variable.name: one.value for one in study.review("readings") if one.variable.name in names
        }
    for name, limit in result.constraints.items():
        if limit["multiplier"] is not None and study.case.objective in answers:
            moved = np.ravel(values[name] - np.array(limit["value"]))
            answers[study.case.objective] -= float(np.ravel(limit["multiplier"]) @ moved)
    return {str(name): value for name, value in answers.items()}
