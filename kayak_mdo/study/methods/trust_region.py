"""The optimum of a costly model that has no derivatives, by correcting a fast one that has.

1. Optimise the fast model. 2. Run the costly one there, and at a step along each design variable that matters
to it. That gives the fast model's error, and the error's slopes. 3. Optimise the corrected model. The trust
region is held by a penalty on the distance moved, as in Levenberg and Marquardt's method, so that every
search has the case's own bounds and ends in a true optimum of its model. 4. Run the costly model at the new
design. If its error is no worse than was allowed for, penalty included, the design is truly better, and the
search goes on from there. If not, stiffen the penalty and search again.
"""

from collections.abc import Callable
from typing import Any, Protocol

import numpy as np

from kayak_mdo.core.component import NoSolution
from kayak_mdo.core.dual import Array
from kayak_mdo.core.exhibits import Note
from kayak_mdo.study.result import Result
from kayak_mdo.study.study import Study
from kayak_mdo.study.verdict import unsolved

_MOST_SEARCHES = 8
_FIRST_STIFFNESS, _STIFFER, _SOFTER = 0.01, 4.0, 0.5
"""At first, a slope of 1% for each unit of distance moves the design by one unit."""
_NOISE = 1e-3
"""As a share. The costly model's grid follows the design, which makes it this rough, so no smaller gain
counts."""
_STEP = 0.06
"""Of a variable's range. It is long enough to stand clear of that noise."""
_NEW_DIRECTION = 0.05
"""A step is tried only if it goes this far in a direction that the steps before it have not."""
_RIDGE = 0.05
"""The noise over a usual slope. It keeps the slopes small in directions that the steps hardly explore."""


class CostlyModel(Protocol):
    """What a system's `costly_models(values)` yields: the present design, as its costly model sees it."""

    place: Array
    """Coordinates in which a unit is a large change of design, and the error is nearly linear."""

    @property
    def weights(self) -> Array:
        """They turn an error into one share, of which more is worse. The penalty is in the same terms."""

    def error(self, beside: Any) -> Array:
        """The costly model less the fast one, in the conditions of `beside`. May raise `NoSolution`."""

    def use_costly(self) -> None: ...

    def use_fast(self) -> None: ...

    def use_corrected(self, slopes: Array, stiffness: float) -> None:
        """Use the fast model, plus this design's error, its slopes by `place`, and the penalty."""


def costly_model(study: Study) -> CostlyModel | None:
    """Where there are several, as a trip has legs, they share one correction. The first stands for all."""
    return next(iter(study.review("costly_models")), None)


def corrected_optimum(study: Study, search: Callable[[], Result], say: Callable[[str], None]) -> Result:
    """`search` optimises the study from its present design. The study is left with the corrected model."""
    _present(study).use_fast()
    if not (result := search()).solved:
        return result
    best, design, stiffness = _present(study), study.design, _FIRST_STIFFNESS
    try:
        error = best.error(best)
    except NoSolution as refusal:
        return unsolved(study, f"The search cannot go on from the fast model's optimum. {refusal.reason}")
    slopes, settled = _slopes(study, best, error, say), False
    for _ in range(_MOST_SEARCHES):
        best.use_corrected(slopes, stiffness)
        study.set(design)
        result, tried = search(), _present(study)
        moved = tried.place - best.place
        penalty = stiffness / 2 * moved @ moved
        # The gain is about as large as the penalty that the search was willing to pay for it.
        if settled := result.solved and penalty < _NOISE / 2:
            break
        if result.solved and _surprise(tried, best, error + slopes @ moved) < penalty + _NOISE:
            best, design, stiffness = tried, study.design, stiffness * _SOFTER
            error = best.error(best)
            slopes = _slopes(study, best, error, say)
        else:
            stiffness *= _STIFFER
    if not settled:  # Stay at the best design that the costly model has seen.
        best.use_corrected(slopes, max(stiffness, _FIRST_STIFFNESS) * _STIFFER**3)
        study.set(design)
        result = search()
        stopped = (
            f"The search had not settled after {_MOST_SEARCHES} corrections, so a better design may lie near."
        )
        result.add([Note(stopped, warning=True)])
    best.use_corrected(slopes, 0.0)  # Whatever is asked of the optimum next should not meet the penalty.
    return result


def _present(study: Study) -> CostlyModel:
    model = costly_model(study)
    assert model is not None
    return model


def _surprise(tried: CostlyModel, best: CostlyModel, expected: Array) -> float:
    """How much worse the costly model finds a design than the correction did, if it has an answer."""
    try:
        tried.error(tried)
        return float(best.weights @ (tried.error(best) - expected))
    except NoSolution:
        return np.inf


def _slopes(study: Study, centre: CostlyModel, error: Array, say: Callable[[str], None]) -> Array:
    """Of the error by the place, from a step along each variable. The study is left where it was."""
    design, moves, changes = study.design, np.zeros((0, centre.place.size)), np.zeros((0, error.size))
    centre.use_fast()
    for name, value in _steps(study):
        try:
            study.evaluate(design | {name: value})
            stepped = _present(study)
            move = stepped.place - centre.place
            if np.linalg.norm(move - np.linalg.lstsq(moves.T, move)[0] @ moves) > _NEW_DIRECTION:
                say(f"correcting the fast model: {name}")
                changes = np.vstack([changes, stepped.error(centre) - error])
                moves = np.vstack([moves, move])
        except NoSolution:
            continue  # The fast model's own slope must do in that direction.
    study.set(design)
    return changes.T @ np.linalg.solve(moves @ moves.T + _RIDGE**2 * np.eye(len(moves)), moves)


def _steps(study: Study) -> list[tuple[str, Any]]:
    """Each design variable with one of its entries moved towards the middle of its range."""
    steps = []
    for name, value in study.design.items():
        lower, upper = study.bounds[name]
        span = np.where(np.isfinite(upper - lower), upper - lower, np.abs(value) + 1e-3)
        step = _STEP * span * np.where(value - lower > upper - value, -1, 1)
        for unit in () if name in study.whole else np.eye(np.size(value)):
            steps.append((name, value + step * unit.reshape(np.shape(value))))
    return steps
