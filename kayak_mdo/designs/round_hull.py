"""What flat panels cost: a plywood optimum beside the best round hull for the same job."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from kayak_mdo.core.component import clone
from kayak_mdo.core.exhibits import Axis, Exhibit, Note, Reading, Table
from kayak_mdo.core.units import label, show
from kayak_mdo.craft.craft import Craft
from kayak_mdo.hull import variables as v
from kayak_mdo.hull.kayak import KayakHull
from kayak_mdo.plywood.source import BILGE_SHARE, BOTTOM_TWIST, DECK_RIDGE
from kayak_mdo.study.optimum import optimum
from kayak_mdo.study.result import Result
from kayak_mdo.study.study import Study

_COMPARED = ("hull:beam", "hull:waterline_length", "hull:wetted_area", "mass:hull", "stability:gm")


@dataclass(frozen=True)
class AgainstRoundHull:
    """The case again on the parametric kayak, under the same limits, with a skin of the same weight.

    `given` and `vary` are for what only that hull has. Its other sizes start from the plywood optimum's.
    """

    given: Mapping[str, Any]
    vary: Mapping[str, tuple[Any, Any]]

    def compared(self, study: Study, result: Result, driver: str) -> Iterator[Exhibit]:
        case, model = study.case, clone(study.case.model)

        def shared(entries: Mapping[str, Any]) -> dict[str, Any]:
            own = ("plywood:", "price:", BILGE_SHARE.name, BOTTOM_TWIST.name, DECK_RIDGE.name)
            return {name: entry for name, entry in entries.items() if not name.startswith(own)}

        found = {name: result[name] for name in (*case.vary, *(one.name for one in model.hull.inputs))}
        skin = {
            v.AREAL_DENSITY.name: result[v.HULL_MASS.name]
            / (result[v.SHELL_AREA.name] + result[v.DECK_AREA.name])
        }
        crowns = dict.fromkeys((v.FORE_DECK_CROWN.name, v.AFT_DECK_CROWN.name), result[DECK_RIDGE.name])
        round_case = case.but(
            model=Craft(
                model.propulsion,
                hull=KayakHull(),
                components=model.components,
                drag=model.drag,
                crew=model.crew,
            ),
            given={**shared({**case.given, **found}), **skin, **crowns, **self.given},
            vary={**shared(case.vary), **self.vary},
            require=shared(case.require),
            show=[],
        )
        other = optimum(Study(round_case), driver, attachments=False)
        if not other.solved:
            yield Note(f"There is no comparison with a round hull. {other.message}", warning=True)
            return
        objective = str(case.objective)
        variable, ours, theirs = study.catalogue[objective], result[objective], other[objective]
        yield Reading(
            variable.but(name=f"round_hull:{objective}", description=f"{variable.description}: round hull"),
            theirs,
        )
        loss = (1 - ours / theirs) * (1 if case.maximize else -1)
        cost = f"cost {loss:.1%}" if loss > 0 else "cost nothing that the model can see"
        yield Note(
            f"The flat panels {cost}: under the same limits, the best round hull reaches "
            f"{show(theirs, variable.unit)}. What a chine's eddies cost rests on a few runs of CFD.",
        )
        names = [name for name in (objective, *_COMPARED) if name in other.values]
        yield Table(
            "Against the round hull",
            [Axis("Quantity"), Axis("Round hull"), Axis("Plywood"), Axis("Unit")],
            [[name, other[name], result[name], label(result.units[name])] for name in names],
            note=" ".join(["Of the round hull:", *other.warnings]) if other.warnings else "",
            brief=0,
        )
