"""Today's code beside the last release's, in one run. It needs a clone with its history.

Each version runs in a process of its own, and they take turns.
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from itertools import count
from pathlib import Path

from harness import report

RELEASE = "fdfa22e"
ROOT = Path(__file__).resolve().parents[1]
CASES = ROOT / "tests/released/fdfa22e/cases"
TARGETS = {"fishing_paddle": 1.5}
"""Its other cases borrow from today's, and so would not be the same model."""


def jobs() -> list[Callable[[], object]]:
    """One evaluation of each of the release's own cases, by whichever version is imported."""
    from kayak_mdo import load_case
    from kayak_mdo.study.study import Study

    beams = (0.85 + 1e-6 * step for step in count())
    studies = [Study(load_case(CASES / f"{name}.py")) for name in TARGETS]
    return [lambda study=study: study.evaluate({"hull:beam": next(beams)}) for study in studies]


def serve() -> None:
    """For each line that comes in, print the CPU time of one call of each job."""
    each = jobs()
    for _ in sys.stdin:
        times = []
        for job in each:
            began = time.process_time()
            for _ in range(5):
                job()
            times.append((time.process_time() - began) / 5)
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
            ["git", "archive", RELEASE, "kayak_mdo", "cases"], cwd=ROOT, capture_output=True, check=True
        )
        subprocess.run(["tar", "x"], cwd=folder, input=archive.stdout, check=True)
        with started(Path(folder)) as released, started(ROOT) as today:
            rounds = [(timed(released), timed(today)) for _ in range(12)]
    for index, (what, target) in enumerate(TARGETS.items()):
        then, now = (min(pair[side][index] for pair in rounds) for side in (0, 1))
        detail = f"{1e3 * now:.3g} ms against {1e3 * then:.3g} ms"
        report(f"An evaluation of `{what}`, over release 0.1's", now / then, at_most=target, detail=detail)


if __name__ == "__main__":
    serve() if sys.argv[1:] == ["serve"] else main()
