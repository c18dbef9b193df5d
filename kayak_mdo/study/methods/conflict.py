"""Of limits that cannot all be met, the fewest that conflict.

The nearest design spreads a little of the worst breach over every limit in its way, so the list of what it
breaks is long. Instead, limits are taken on one at a time until they cannot be met, and then each is let go
in turn to see whether it was needed (Chinneck's additive and deletion filters). Every search is local.
"""

from contextlib import suppress

import numpy as np

from kayak_mdo.core.component import NoSolution
from kayak_mdo.core.dual import Array
from kayak_mdo.core.units import show
from kayak_mdo.study.program import Program
from kayak_mdo.study.result import Result
from kayak_mdo.study.study import Study
from kayak_mdo.study.verdict import NO_DESIGN, describe_breach

_MET = 1e-4
"""The breach of a scaled limit that these short searches may leave."""
_AT_BOUND = 1e-3
"""As a share of a variable's range. The search comes up to a bound from inside."""
_MOST_BOUNDS = 4


def name_conflict(study: Study, result: Result) -> None:
    """Mark the limits that conflict in an infeasible result, and name only them in its message.

    The study must be at the design where its driver ended, and is left there.
    """
    program, design = getattr(study.problem.driver, "program", None), study.design
    if program is None or study.whole or NO_DESIGN not in result.message:
        return
    sizes = [np.size(study.values[name]) for name in study.limits]
    owners = np.repeat(list(study.limits), sizes)
    found = None
    with suppress(NoSolution), np.errstate(all="ignore"):
        found = _fewest(program, owners, program.current())
        bounds = _bounds_in_the_way(study, program, np.isin(owners, found[0]), found[1]) if found else []
    study.evaluate(design)
    if not found:
        return
    names = found[0]
    for name in names:
        result.constraints[name]["conflicts"] = True
    if len(names) == 1:
        said = f"The limit on {names[0]} cannot be met, even with no other limit."
    else:
        said = f"The limits on {', '.join(names[:-1])} and {names[-1]} cannot be met together."
    if bounds:
        said += f" In the way: {', '.join(bounds)}."
    broken = [describe_breach(study, name) for name in names if result.constraints[name]["violated"]]
    nearest = f" At the nearest, {'; '.join(broken)}." if broken else ""
    result.message = f"{result.message.partition(NO_DESIGN)[0]}{NO_DESIGN} {said}{nearest}"


def _fewest(program: Program, owners: Array, x: Array) -> tuple[list[str], Array] | None:
    """The limits' names, and the design that comes nearest to meeting them; None if all can be met."""

    def attempt(names: list[str], start: Array) -> tuple[bool, Array]:
        rows = np.isin(owners, names)
        nearest = program.least_infeasible(start, rows)
        return bool(np.abs(program.violations(nearest) * rows).max() <= _MET), nearest

    names: list[str] = []
    met = True
    while met:
        breaches = np.abs(program.violations(x))
        if breaches.max() <= _MET:
            return None
        names.append(str(owners[np.argmax(breaches)]))
        met, x = attempt(names, x)
    for name in names[:-1]:  # The last is needed: the others could be met without it.
        others = [other for other in names if other != name]
        met, nearest = attempt(others, x)
        if not met:
            names, x = others, nearest
    return names, x


def _bounds_in_the_way(study: Study, program: Program, rows: Array, x: Array) -> list[str]:
    """The bounds that keep this design from meeting those limits, the most telling first."""
    downhill = -(program.violations(x) * rows) @ program.slopes(x)[1:]
    pressed = np.where(downhill > 0, program.upper - x, x - program.lower) < _AT_BOUND
    sizes = {name: np.size(value) for name, value in study.design.items()}
    names = np.repeat(list(sizes), list(sizes.values()))
    lower, upper = (
        np.concatenate([np.resize(study.bounds[n][end], sizes[n]) for n in sizes]) for end in (0, 1)
    )
    # The slopes are by shares of each range. Go by each bound's own size, or a narrow range would hide it.
    bounds, span = np.where(downhill > 0, upper, lower), upper - lower
    reach = np.where(np.isfinite(span) & (bounds != 0) & (span > 0), np.abs(bounds) / span, 1.0)
    worth = np.abs(downhill) * reach * pressed
    said = []
    for index in np.argsort(-worth)[:_MOST_BOUNDS]:
        name, end = str(names[index]), "upper" if downhill[index] > 0 else "lower"
        if worth[index] > 0.2 * worth.max():
            said.append(f"the {end} bound of {name} ({show(bounds[index], study.catalogue[name].unit)})")
    return list(dict.fromkeys(said))
