"""Start again from a result of an earlier release, whose shipped cases and models may have changed since."""

from collections.abc import Collection
from dataclasses import replace

from kayak_mdo import __version__
from kayak_mdo.core.component import clone
from kayak_mdo.craft.craft import Craft
from kayak_mdo.craft.plywood_craft import PlywoodCraft
from kayak_mdo.hull.stock import StockHull
from kayak_mdo.hull.variables import SHAPE
from kayak_mdo.paddle.paddling import KIND, Paddling
from kayak_mdo.paddle.slip import POWER_TIME, Paddle
from kayak_mdo.study.case import Case, Limit
from kayak_mdo.study.result import Result
from kayak_mdo.study.study import Study


def is_earlier_release(result: Result) -> bool:
    """Whether another version than this one worked the result out."""
    return result.kayak_mdo_version != __version__


def plain_shape(case: Case, result: Result) -> dict[str, float]:
    """The shape's inputs that the result is too old to have, at the values that leave its hull as it was."""
    source = getattr(case.model, "hull", None)
    shaping = SHAPE if isinstance(source, StockHull) else getattr(source, "inputs", ())
    return {one.name: one.default for one in shaping if one.name not in result.values}


def _with_its_paddle(case: Case, result: Result) -> Case:
    """Release 0.1 had only `Paddle`, which holds a stroke and charges for its pull alone."""
    model = case.model
    was_held = POWER_TIME.name in result.inputs and KIND.name not in result.values
    if type(model) not in (Craft, PlywoodCraft) or not was_held or model.crew != 1:
        return case
    if {type(system) for system in model.propulsion} != {type(system) for system in Paddling()}:
        return case
    model = clone(model)
    model.propulsion = [Paddle()]
    return case.but(model=model)


def as_it_was_run(case: Case, result: Result, changed: Collection[str] = ()) -> Case:
    """Today's case with the result's own inputs, bounds and limits. New inputs keep their defaults.

    What `changed` names, as `--set` does, stays as the case has it.
    """
    case = _with_its_paddle(case, result)
    catalogue = Study(case).catalogue
    kept = {
        name.removesuffix(".min").removesuffix(".max") for name in changed if name.endswith((".min", ".max"))
    }
    settable = {*catalogue.inputs, *(name for name, one in catalogue.outputs.items() if one.overridable)}
    given = {name: result[name] for name in result.inputs if name in settable}
    given |= {name: value for name, value in plain_shape(case, result).items() if name in catalogue.inputs}
    vary = {
        name: (one["lower"], one["upper"]) for name, one in result.design_variables.items() if name in given
    }
    limits = {
        name: Limit(one["lower"], one["upper"])
        for name, one in result.constraints.items()
        if name in catalogue.outputs
    }
    return replace(
        case,
        given=given | {name: value for name, value in case.given.items() if name in changed},
        vary=vary | {name: ends for name, ends in case.vary.items() if name in kept},
        require=limits | {name: limit for name, limit in case.require.items() if name in kept},
    )
