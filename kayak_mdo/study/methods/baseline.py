"""Set an optimum beside a design that the case names."""

from collections.abc import Iterator

import numpy as np

from kayak_mdo.core.exhibits import Axis, Exhibit, Note, Reading, Table
from kayak_mdo.core.units import label, show
from kayak_mdo.study.case import Baseline, Case
from kayak_mdo.study.optimum import evaluation, optimum
from kayak_mdo.study.result import Result
from kayak_mdo.study.study import Study


def comparison(case: Case, baseline: Baseline, result: Result, driver: str) -> Iterator[Exhibit]:
    require = {name: limit for name, limit in case.require.items() if name not in baseline.waive}
    study = Study(case.holding(baseline.fixed).but(require=require))
    other = optimum(study, driver, attachments=False) if study.bounds else evaluation(study)
    if not other.solved:
        why = f"which has no answer of its own. {other.message}"
        yield Note(f"There is no comparison with the {baseline.name}, {why}", warning=True)
        return
    objective = str(case.objective)
    ours, theirs, variable = result[objective], other[objective], study.catalogue[objective]
    name, description = (
        f"{'_'.join(baseline.name.split())}:{objective}",
        f"{variable.description}: {baseline.name}",
    )
    yield Reading(variable.but(name=name, description=description), theirs)
    if theirs:
        gain = f"{abs(ours / theirs - 1):.1%} {'more' if ours > theirs else 'less'}"
        yield Note(
            f"The {baseline.name} reaches {show(theirs, variable.unit)}; the optimum's "
            f"{show(ours, variable.unit)} is {gain}."
        )
    names = [
        name for name in (objective, *case.vary, *case.require, *result.highlights) if name in other.values
    ]
    yield Table(
        f"Against the {baseline.name}",
        [Axis("Quantity"), Axis(baseline.name.capitalize()), Axis("Optimum"), Axis("Unit")],
        [
            [name, other[name], result[name], label(result.units[name])]
            for name in dict.fromkeys(names)
            if not np.ndim(result[name])
        ],
        note=" ".join([f"Of the {baseline.name}:", *other.warnings]) if other.warnings else "",
        brief=0,
    )
