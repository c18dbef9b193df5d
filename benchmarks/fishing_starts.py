"""Whether `fishing_paddle` finds one optimum from anywhere, and copes with any design within its bounds."""

from collections import Counter

from harness import report

# isort: split
from kayak_mdo import load_case
from kayak_mdo.core.component import NoSolution
from kayak_mdo.study.methods.multistart import spread_designs
from kayak_mdo.study.optimum import optimum
from kayak_mdo.study.study import Study

study = Study(load_case("fishing_paddle"))
reasons: Counter[str] = Counter()
for design in spread_designs(study, 1000, seed=0):
    try:
        study.evaluate(design)
    except NoSolution as error:
        reasons[error.reason[:60]] += 1
detail = "; ".join(f"{count} × {reason}" for reason, count in reasons.most_common(3))
report("`fishing_paddle`: of 1,000 random designs, solved", 100 - reasons.total() / 10, "%", detail=detail)

speeds = []
for design in spread_designs(study, 10, seed=0):
    study.set(design)
    result = optimum(study, "slsqp", attachments=False)
    speeds.append(result["speed"] if result.solved else 0.0)
report(
    "`fishing_paddle`: spread of the optima from ten seeded starts",
    100 * (1 - min(speeds) / max(speeds)),
    "%",
    at_most=0.5,
    detail=f"{min(speeds):.4f} to {max(speeds):.4f} m/s",
)
