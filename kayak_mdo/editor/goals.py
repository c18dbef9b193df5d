"""What the optimiser may aim for, and the figures on which a person may put a limit."""

from typing import NamedTuple

from kayak_mdo.core.variable import Variable
from kayak_mdo.editor.controls import caption
from kayak_mdo.hull.layout import USE
from kayak_mdo.hull.surface import Hull
from kayak_mdo.hull.variables import BEAM, DEPTH, LENGTH
from kayak_mdo.study.case import Case
from kayak_mdo.study.study import Study
from kayak_mdo.uses.checks import all_checks


class Goal(NamedTuple):
    """`sense` is "maximize" or "minimize", which is also the setting that names the objective."""

    word: str
    sense: str
    name: str


_USUAL = (
    Goal("Fastest", "maximize", "speed"),
    Goal("Lightest", "minimize", "mass:hull"),
    Goal("Steadiest", "maximize", "stability:gm"),
)


def aim_of(case: Case) -> tuple[str, str]:
    return "maximize" if case.maximize else "minimize", case.objective or ""


def goals_of(study: Study) -> list[Goal]:
    """The goals for a case as it ships, with its own first. One that sizes a hull has the usual three too."""
    if not (study.case.objective and study.bounds):
        return []
    sense, name = aim_of(study.case)
    title = caption(study.catalogue[name])[0]
    own = Goal(f"{'Greatest' if study.case.maximize else 'Least'} {title[0].lower()}{title[1:]}", sense, name)
    sizes_a_hull = BEAM.name in study.bounds
    usual = [goal for goal in _USUAL if sizes_a_hull and goal.name in study.catalogue.outputs]
    own = next((goal for goal in usual if goal[1:] == own[1:]), own)
    return [own, *(goal for goal in usual if goal != own)]


def limitable(study: Study) -> dict[str, Variable]:
    """The model's figures, the hull's sizes, and each check that joins the model once it is limited."""
    catalogue = study.catalogue
    sizes = {one.name for one in (LENGTH, BEAM, DEPTH)}
    found = {
        name: one for name, one in catalogue.shown().items() if name in catalogue.outputs or name in sizes
    }
    grid = getattr(getattr(study.case.model, "hull", None), "grid", None)
    if USE.name in catalogue.inputs and "hull:displacement" in found and isinstance(grid, Hull):
        found = {one.name: one for check in all_checks(grid) for one in check.outputs} | found
    return {name: one for name, one in found.items() if not (one.shape or one.internal or one.choices)}
