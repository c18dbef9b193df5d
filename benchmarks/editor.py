"""The editor on `fishing_paddle`: the work of a move, its time in Chromium, and memory over many edits.

`python benchmarks/editor.py work`, `… latency` or `… memory` runs one of the three.
"""

import asyncio
import json
import random
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median

from harness import report

CASE, MOVES, EDITS = "fishing_paddle", 60, 10_000

# Moves the beam's slider every `pause` ms. Gives, for each move that was answered, the ms until its figures
# were in the page, and until the frame that shows them began.
MOVE_THE_SLIDER = """async ([moves, pause]) => {
  const slider = document.querySelector('.control[data-key="hull:beam"] [type="range"]');
  const sent = new Map(), times = [], original = WebSocket.prototype.send;
  let moved;
  WebSocket.prototype.send = function (text) {
    sent.set(JSON.parse(text).id, moved);
    original.call(this, text);
  };
  const observer = new MutationObserver(() => {
    const began = sent.get(document.body.dataset.answered), written = performance.now() - began;
    if (began) requestAnimationFrame(() => times.push([written, performance.now() - began]));
  });
  observer.observe(document.body, { attributeFilter: ["data-answered"] });
  const middle = Number(slider.value);
  for (let move = 0; move < moves; move++) {
    slider.value = middle + Math.abs((move % 12) - 6) - 3;
    moved = performance.now();
    slider.dispatchEvent(new Event("input"));
    await new Promise((resume) => setTimeout(resume, pause));
  }
  await new Promise((resume) => setTimeout(resume, 1000));
  observer.disconnect();
  WebSocket.prototype.send = original;
  return times;
}"""


@contextmanager
def editor() -> Iterator[tuple[str, int]]:
    """The address and the process id of a new editor."""
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "kayak_mdo", "edit", CASE, "--no-browser", "--folder", folder]
        with subprocess.Popen(
            command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
        ) as process:
            try:
                yield process.stdout.readline().strip(), process.pid
            finally:
                process.terminate()


def work() -> None:
    """CPU time from a request to each answer, with no browser, for a design that has just been optimised."""
    from kayak_mdo.editor.session import Session
    from kayak_mdo.editor.workspace import Workspace

    sent: dict[str, float] = {}
    with tempfile.TemporaryDirectory() as folder:
        session = Session(
            Workspace(Path(folder)), None, lambda one: sent.setdefault(one["type"], time.process_time())
        )
        session.answer({"type": "start", "case": CASE, "name": "", "answer": True})
        moves = []
        for move in range(MOVES // 3):
            sent.clear()
            began = time.process_time()
            session.answer({"type": "set", "key": "hull:beam", "text": f"{76 + move % 7}", "gesture": "drag"})
            moves.append({kind: 1000 * (when - began) for kind, when in sent.items()})
        session.workspace.close()
    figures, answer, ranges = (median(one[kind] for one in moves) for kind in ("figures", "answer", "ranges"))
    detail = (
        f"{answer:.0f} ms to the verdicts and {ranges:.0f} ms to the likely ranges; "
        f"{moves[0]['figures']:.0f} ms for the first move, which builds the model again"
    )
    report("Editor, one move: median CPU time to its figures", figures, "ms", at_most=100, detail=detail)


def latency() -> None:
    from playwright.sync_api import sync_playwright

    from kayak_mdo import load_case
    from kayak_mdo.study.study import Study

    study, bare = Study(load_case(CASE).without_search()), []

    def evaluate_bare() -> None:
        for move in range(MOVES // 2):
            began = time.perf_counter()
            study.evaluate({"hull:beam": study.start["hull:beam"] + 0.01 * (move % 7 - 3)})
            bare.append(1000 * (time.perf_counter() - began))

    with editor() as (address, _), sync_playwright() as playwright:
        # Without a graphics card, the 3D view is drawn by software, on the same cores as the model.
        browser = playwright.chromium.launch(
            executable_path=shutil.which("chromium"), args=["--enable-unsafe-swiftshader"]
        )
        page = browser.new_page(viewport={"width": 1440, "height": 900}, locale="en-GB")
        page.goto(address)
        page.wait_for_selector("#charts figure")
        page.wait_for_timeout(1500)
        evaluate_bare()
        single = page.evaluate(MOVE_THE_SLIDER, [MOVES, 350])
        evaluate_bare()
        dragged = page.evaluate(MOVE_THE_SLIDER, [5 * MOVES, 16])
        evaluate_bare()
    for what, times, moves in (("one move", single, MOVES), ("a steady drag", dragged, 5 * MOVES)):
        written, drawn = (median(column) for column in zip(*times, strict=True))
        detail = f"{drawn:.0f} ms to the next frame; {moves - len(times)} of {moves} moves dropped as stale"
        report(f"Editor, {what}: median from slider to figures", written, "ms", at_most=100, detail=detail)
        detail = f"{written:.1f} and {median(bare):.1f} ms"
        report(
            f"Editor, {what}: that over one bare evaluation", written / median(bare), at_most=4, detail=detail
        )


def request(number: int, chance: random.Random) -> dict[str, object]:
    """Mostly sliders, with the edits that build the model again, an undo and an optimisation among them."""
    if number % 1000 == 500:
        return {"type": "optimise"}
    if number % 100 == 10:
        return {"type": "set", "key": "hull:freeboard.min", "text": f"{chance.uniform(10, 15):.1f} cm"}
    if number % 100 == 20:
        return {"type": "undo"}
    key, low, high = chance.choice(
        [("hull:length", 3.8, 4.5), ("hull:beam", 72, 85), ("paddler:mass", 60, 95)]
    )
    return {"type": "set", "key": key, "text": f"{chance.uniform(low, high):.2f}", "gesture": number}


async def edit_and_weigh(address: str, process_id: int) -> list[float]:
    """The server's resident memory, in MB, after each hundred edits."""
    import psutil
    from tornado.websocket import websocket_connect

    origin, token = address.replace("http", "ws").split("?token=")
    socket, chance, sizes = await websocket_connect(f"{origin}{token}/socket"), random.Random(0), []
    for number in range(1, EDITS + 1):
        await socket.write_message(json.dumps({"id": number, **request(number, chance)}))
        while (answer := json.loads(await socket.read_message())).get("request") != number:
            pass
        assert answer["type"] == "figures", answer
        if number % 100 == 0:
            sizes.append(psutil.Process(process_id).memory_info().rss / 1e6)
    return sizes


def memory() -> None:
    with editor() as (address, process_id):
        sizes = asyncio.run(edit_and_weigh(address, process_id))
    tenth = len(sizes) // 10
    early, late = max(sizes[tenth : 2 * tenth]), max(sizes[-tenth:])
    what = f"Editor's peak memory: the last tenth of {EDITS:,} edits over the second"
    report(what, late / early, at_most=1.05, detail=f"{late:.0f} and {early:.0f} MB")


if __name__ == "__main__":
    for measure in (work, latency, memory):
        if measure.__name__ in (sys.argv[1:] or [measure.__name__]):
            measure()
