"""Today's code beside the first release's, in one run. It needs a clone with its history.

Each version runs in a process of its own, and they take turns.
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from harness import report

RELEASE = "e0fb9a1"
ROOT = Path(__file__).resolve().parents[1]
CASE = ROOT / "tests/released/cases/fishing_paddle.py"
TARGETS = {
    "The wave integral": 2.0,
    "The wave integral with its gradient": None,
    "One evaluation of the released `fishing_paddle`": 0.5,
}


def jobs() -> list[Callable[[], object]]:
    """One for each of `TARGETS`, on the default drag model of whichever version is imported."""
    from kayak_mdo.resistance.waves import WaveResistance

    from kayak_mdo import load_case
    from kayak_mdo.study.study import Study

    study = Study(load_case(CASE))
    study.evaluate()
    (waves,) = study.problem.model.system_iter(typ=WaveResistance)
    arguments = waves.read(waves._inputs)

    beams = iter(range(10**9))
    return [
        lambda: waves.evaluate(*arguments),
        lambda: waves.differentiate(*arguments),
        lambda: study.evaluate({"hull:beam": 0.8 + 1e-6 * next(beams)}),
    ]


def serve() -> None:
    """For each line that comes in, print the CPU time of one call of each job."""
    each = jobs()
    for _ in sys.stdin:
        times = []
        for job in each:
            began = time.process_time()
            for _ in range(10):
                job()
            times.append((time.process_time() - began) / 10)
        print(*times, flush=True)


def started(folder: Path) -> subprocess.Popen[str]:
    environment = os.environ | {"PYTHONPATH": str(folder)}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    return subprocess.Popen([sys.executable, __file__, "serve"], env=environment, text=True, **pipes)


def timed(process: subprocess.Popen[str]) -> list[float]:
    print(file=process.stdin, flush=True)
    return [float(word) for word in process.stdout.readline().split()]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.run(
            ["git", "archive", RELEASE, "kayak_mdo"], cwd=ROOT, capture_output=True, check=True
        )
        subprocess.run(["tar", "x"], cwd=folder, input=archive.stdout, check=True)
        with started(Path(folder)) as released, started(ROOT) as today:
            rounds = [(timed(released), timed(today)) for _ in range(25)]
    for index, (what, target) in enumerate(TARGETS.items()):
        then, now = (min(pair[side][index] for pair in rounds) for side in (0, 1))
        detail = f"{1e3 * now:.3g} ms against {1e3 * then:.3g} ms"
        report(f"{what}, over the first release's", now / then, at_most=target, detail=detail)


if __name__ == "__main__":
    serve() if sys.argv[1:] == ["serve"] else main()
