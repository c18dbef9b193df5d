"""The cost of a 20-point front, its two ends included, in single optimisations of the same case."""

from dataclasses import replace
from functools import partial

from harness import best_times, report

# isort: split
from kayak_mdo import load_case
from kayak_mdo.study.methods.pareto import front
from kayak_mdo.study.optimum import optimum
from kayak_mdo.study.parallel.executor import Executor
from kayak_mdo.study.study import Study

case = load_case("fishing_tradeoffs")
tradeoffs = [*case.tradeoffs, replace(case.tradeoffs[0], between=None)]
single, *fronts = best_times(
    lambda: optimum(Study(case), "slsqp", attachments=False),
    *(partial(front, case, tradeoff, "slsqp", Executor()) for tradeoff in tradeoffs),
    rounds=3,
)
for tradeoff, seconds in zip(tradeoffs, fronts, strict=True):
    span = "from {} to {}".format(*tradeoff.between) if tradeoff.between else "end to end"
    what = f"{tradeoff.points}-point front against `{tradeoff.second.name}`, {span}, over one optimisation"
    report(what, seconds / single, at_most=10, detail=f"{seconds:.1f} and {single:.2f} s")
