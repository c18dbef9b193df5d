"""What a given hull brings into a case: its seat, its weight, its bulkheads and its use."""

from collections.abc import Collection
from typing import Any

from kayak_mdo.core.exhibits import Note
from kayak_mdo.hull.layout import BOARD, DECKED, OPEN, SIT_ON_TOP, USE
from kayak_mdo.hull.stock import usual_layout, usual_settings, usual_use
from kayak_mdo.hull.surface import Hull
from kayak_mdo.hull.types import skin_area, type_of
from kayak_mdo.hull.variables import AREAL_DENSITY, HULL_MASS, SEAT_HEIGHT
from kayak_mdo.interior.swamping import MARGIN
from kayak_mdo.paddle.paddling import KIND
from kayak_mdo.stability.heel import Lean
from kayak_mdo.stability.seat import GEAR_MASS, bottom_amidships
from kayak_mdo.structure.components import Layup
from kayak_mdo.structure.variables import NAMES as STRUCTURE
from kayak_mdo.study.case import Case
from kayak_mdo.uses import checks
from kayak_mdo.uses.uses import USES, use_named

_SEAT_ABOVE_BOTTOM = {DECKED: 0.04, SIT_ON_TOP: 0.1, OPEN: 0.22}
"""In metres, as in the stock types."""


def _has_checks(model: Any) -> bool:
    return any(isinstance(part, Lean) for part in getattr(model, "built_in", list)())


def judges_any_hull(case: Case) -> bool:
    """Whether the case only holds a boat to its use, as `day_out` does, and designs nothing."""
    return not case.objective and USE.name in case.given and bool(checks.OUTPUTS & case.require.keys())


def with_its_use(case: Case, hull: Hull, settings: Collection[str]) -> Case:
    """The case for this hull's usual use, unless the user chose one or the case is designed for its own."""
    if not _has_checks(case.model):
        return case
    stated, limited = USE.name in case.given, bool(checks.OUTPUTS & case.require.keys())
    if USE.name in settings or (limited and not judges_any_hull(case)) or not (stated or type_of(hull)):
        return _off_the_peg(case)
    use = USES[usual_use(hull)]
    changed = use.applied_to(case)
    given = {**changed.given, **{name: case.given[name] for name in settings if name in case.given}}
    if not limited:  # The use then only decides the verdicts, and must not move the case's answer.
        given = {name: value for name, value in given.items() if name != GEAR_MASS.name}
        given |= {name: value for name, value in case.given.items() if name == GEAR_MASS.name}
        return case.but(given=given)
    guess = Note(f"The hull is judged for {use.words}, going by its layout and beam. Set use for another.")
    return changed.but(
        given=given, exhibits=[*case.exhibits, *([] if type_of(hull) else [lambda _: [guess]])]
    )


def _off_the_peg(case: Case) -> Case:
    """A given hull's cockpit and deck cannot be tailored, so the crew need only fit, with no ease.

    Nothing that a search still varies would float it when swamped, so there that is left to the verdict.
    """
    needed = use_named(case.given.get(USE.name, USE.default)).require
    eased = [name for name, limit in case.require.items() if name.startswith("fit:") and limit.leeway]
    require = {name: limit for name, limit in case.require.items() if name not in eased}
    if case.objective and require.get(MARGIN.name) == needed[MARGIN.name]:
        del require[MARGIN.name]
    return case.but(require=require | {name: needed[name] for name in eased if name in needed})


def brought_by(case: Case, model: Any, hull: Hull, asked: Collection[str]) -> dict[str, float]:
    """The inputs that come with this hull, of those that the model has."""
    brought, layout = usual_settings(hull, getattr(model, "crew", 1)), usual_layout(hull)
    if type_of(hull):
        if HULL_MASS.name in case.given:
            brought[HULL_MASS.name] = brought[AREAL_DENSITY.name] * skin_area(hull)
        elif _sizes_any_hull(case, asked):
            del brought[AREAL_DENSITY.name]
    elif judges_any_hull(case):
        above = _SEAT_ABOVE_BOTTOM.get(layout, 0.0)
        brought[SEAT_HEIGHT.name] = hull.depth if layout == BOARD else bottom_amidships(hull) + above
    elif hull.cockpit and hull.cockpit.floor:
        # The case's own seat may be for a sit-inside, and so under this hull's floor.
        seat = SEAT_HEIGHT.parse(case.given.get(SEAT_HEIGHT.name, SEAT_HEIGHT.default))
        if seat < (floor := bottom_amidships(hull)):
            brought[SEAT_HEIGHT.name] = floor + SEAT_HEIGHT.default
    if type_of(hull) or judges_any_hull(case):
        brought[KIND.name] = KIND.words["single" if layout in (OPEN, BOARD) else "double"]
    parts: list[Any] = [*getattr(model, "built_in", list)(), *getattr(model, "propulsion", ())]
    inputs = [one for part in parts for one in getattr(part, "inputs", ())]
    known = {
        one.name
        for one in (*inputs, *((*checks.SETTINGS, *checks.OVERRIDABLE) if _has_checks(model) else ()))
    }
    return {name: value for name, value in brought.items() if name in known or name in case.given}


def _sizes_any_hull(case: Case, asked: Collection[str]) -> bool:
    """Whether a construction is meant for this hull too. A case that designs a skin means its own hull."""
    if STRUCTURE.intersection(asked) or any(
        isinstance(one, Layup) for one in getattr(case.model, "components", ())
    ):
        return True
    return bool(STRUCTURE & case.given.keys()) and not STRUCTURE & case.vary.keys()
