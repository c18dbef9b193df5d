"""What users wait for: the main command, `--help`, and the parts of a run."""

import tempfile

from harness import best_times, report, run_python

# isort: split
from kayak_mdo import load_case
from kayak_mdo.study.study import Study

peaks = []


def whole_run() -> None:
    with tempfile.TemporaryDirectory() as folder:
        peaks.append(run_python(["-m", "kayak_mdo.run", "fishing_paddle", "--out", folder]))


imports, run, usage = best_times(
    lambda: run_python(["-c", "import openmdao.api, matplotlib.pyplot"]),
    whole_run,
    lambda: run_python(["-m", "kayak_mdo", "--help"]),
    rounds=5,
)
detail = f"{run:.2f} and {imports:.2f} s"
report(
    "`fishing_paddle`, report included, over importing OpenMDAO and pyplot",
    run / imports,
    at_most=6,
    detail=detail,
)
report("`fishing_paddle`: peak memory", max(peaks), "MB", at_most=400)
report("`--help` over importing OpenMDAO and pyplot", usage / imports, detail=f"{usage:.2f} s")

study = Study(load_case("fishing_paddle"))
value, gradient = best_times(
    study.evaluate, lambda: study.totals(["speed", *study.limits], list(study.bounds)), calls=5
)
detail = f"{1e3 * gradient:.0f} and {1e3 * value:.0f} ms"
report(
    f"`fishing_paddle`: all gradients by {len(study.bounds)} variables over one evaluation",
    gradient / value,
    detail=detail,
)
