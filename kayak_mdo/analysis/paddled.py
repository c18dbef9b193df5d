"""How fast an analysed hull is paddled, and for how long: the last two verdicts of `day_out`."""

from collections.abc import Iterator, Mapping
from typing import Any

from kayak_mdo.core.drag import CALIBRATED, PANEL
from kayak_mdo.core.errors import InputError
from kayak_mdo.core.exhibits import Verdict
from kayak_mdo.craft.craft import Craft
from kayak_mdo.hull.imported import ImportedHull
from kayak_mdo.hull.layout import BOARD, OPEN, layout_of
from kayak_mdo.hull.surface import Hull
from kayak_mdo.interior.body import HEAVIEST_PERSON, LIGHTEST_PERSON
from kayak_mdo.paddle.crew import crew_in, members
from kayak_mdo.paddle.paddling import KIND, Paddling
from kayak_mdo.study.case import Case
from kayak_mdo.study.loading import CASES, load_case
from kayak_mdo.study.optimum import evaluation
from kayak_mdo.study.study import Study
from kayak_mdo.uses.pace import how_fast_and_how_long


def paddled_verdicts(hull: Hull, given: Mapping[str, Any], drag: str) -> Iterator[Verdict]:
    """`given` are a craft's inputs. There is no verdict if this crew cannot make the outing in this boat."""
    if not all(LIGHTEST_PERSON < given[one.mass.name] <= HEAVIEST_PERSON for one in members(crew_in(given))):
        return
    effort = {name: one for name, one in load_case(CASES / "day_out.py").given.items() if "effort:" in name}
    blade = {KIND.name: "single" if layout_of(hull, given) in (OPEN, BOARD) else "double"}
    craft = Craft(
        Paddling(), hull=ImportedHull(hull), drag=CALIBRATED if drag == PANEL else drag, crew=crew_in(given)
    )
    try:
        study = Study(Case(craft, {**effort, **blade, **given}))
    except InputError:  # An analysis also takes inputs that only a user's own component has.
        return
    if (result := evaluation(study)).solved:
        result.add(study.review("readings"))
        yield from how_fast_and_how_long(result)
