"""What the structure adds to an evaluation and to a gradient, against the case with an assumed weight."""

import time
from itertools import count

from harness import report

from kayak_mdo import load_case
from kayak_mdo.study.study import Study


def least_times(jobs: list, calls: int) -> list[float]:
    """In CPU seconds a call. The jobs take turns, so that a busy machine slows all alike."""
    best = [float("inf")] * len(jobs)
    for _ in range(9):
        for index, job in enumerate(jobs):
            began = time.process_time()
            for _ in range(calls):
                job()
            best[index] = min(best[index], (time.process_time() - began) / calls)
    return best


for name in ("fishing_paddle", "plywood_kayak"):
    case, steps = load_case(name), count()
    assumed, varied, sized = studies = [
        Study(one) for one in (case.with_values({"hull:areal_density": 3.5}), case, case.without_search())
    ]
    beam = varied.start["hull:beam"]
    jobs = [
        lambda one=one, b=beam, s=steps: one.evaluate({"hull:beam": b + 1e-6 * next(s)}) for one in studies
    ]
    before, *after = least_times(jobs, 5)
    for what, seconds in zip(("thicknesses varied", "skin sized"), after, strict=True):
        detail = f"{1000 * seconds:.1f} ms against {1000 * before:.1f}"
        report(f"`{name}`, an evaluation with the {what}", seconds / before, at_most=1.33, detail=detail)
    jobs = [lambda one=one: one.totals(["speed", *one.limits], list(one.bounds)) for one in (assumed, varied)]
    before, seconds = least_times(jobs, 1)
    report(
        f"`{name}`, a gradient",
        seconds / before,
        detail=f"{1000 * seconds:.0f} ms against {1000 * before:.0f}",
    )
