"""The one thread that runs the model. It answers the page's requests in turn, and survives any of them."""

import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from threadpoolctl import threadpool_limits

from kayak_mdo.core.errors import InputError
from kayak_mdo.designs.design import Design
from kayak_mdo.editor.inbox import Inbox, Message, entry
from kayak_mdo.editor.live import Cases, Live
from kayak_mdo.editor.shown.screen import Screen, Send
from kayak_mdo.editor.shown.wording import in_words
from kayak_mdo.editor.workspace import Step, Workspace
from kayak_mdo.report.text.measures import METRIC
from kayak_mdo.study.result import Result

_REST_SECONDS = 0.5
_LASTING = (
    "units",
    "pins",
    "layout",
    "figures",
    "drawing",
    "answer",
    "charts",
    "trial",
    "ready",
    "towing",
    "busy",
)
"""The messages whose latest says what is on the page, in the order in which a page needs them."""
_UNFORESEEN = "Something went wrong in kayak_mdo, and the design is as it was. The terminal has the details."


class Worker:
    """Holds the current design. A request of type "x" goes to the method `on_x`."""

    def __init__(self, workspace: Workspace, own_case: Path | None, send: Send) -> None:
        self.workspace, self._send, self.inbox = workspace, send, Inbox()
        self._on_the_page: dict[str, dict[str, Any]] = {}
        self.cases = Cases(workspace.folder, own_case)
        self.screen = Screen(workspace, self.cases, self.send)
        self.live: Live | None = None
        self._gesture: Any = None
        self._checking: Result | None = None
        self._requests: dict[str, Callable[[Message], None]] = {
            name.removeprefix("on_"): getattr(self, name) for name in dir(self) if name.startswith("on_")
        }

    def send(self, message: dict[str, Any]) -> None:
        if message["type"] == "figures":
            for outdated in ("answer", "trial"):
                self._on_the_page.pop(outdated, None)
        if message["type"] in _LASTING:
            self._on_the_page[message["type"]] = message
        self._send(message)

    def page_as_it_is(self) -> list[dict[str, Any]]:
        """The messages that fill a new page at once, however busy this thread is. Any thread may ask."""
        latest = dict(self._on_the_page)
        return [latest[kind] for kind in _LASTING if kind in latest]

    def run(self) -> None:
        """Answer requests until one says "quit"."""
        with threadpool_limits(1):
            while (message := self.inbox.take()).get("type") != "quit":
                self.answer(message)

    def answer(self, message: Message) -> None:
        """Do what one request asks, and send the pictures that are due."""
        with self._reporting(message):
            kind = entry(message, "type", str)
            if kind not in self._requests:
                raise InputError("There is no such request.")
            self._requests[kind](message)
        if "id" in message:
            self.send({"type": "done", "request": message["id"]})
        if self.live:
            with self._reporting({}):
                self.screen.catch_up(self.live, self.inbox)
                self._start_checks(self.live)

    def _start_checks(self, live: Live) -> None:
        if live.unchecked and self._checking is None and not self.inbox.wait(_REST_SECONDS):
            self._checking = live.result
            live.study.check_aside(lambda: self.inbox.put({"type": "checked"}))

    def on_checked(self, message: Message) -> None:
        """The slow checks have ended. They count only if the design has not moved since they began."""
        checked, self._checking = self._checking, None
        if self.live and self.live.result is checked:
            self._checked()

    def _checked(self) -> tuple[Live, Step]:
        """The current design, with no check outstanding."""
        live, step = self._current()
        if live.unchecked:
            live.finish_checks()
            self.screen.show(live)
        return live, step

    @contextmanager
    def _reporting(self, message: Message) -> Iterator[None]:
        """Whatever goes wrong, the page is told, beside the field that asked, and the editor goes on."""
        key = message.get("key")
        try:
            yield
            return
        except InputError as error:
            key = getattr(error, "key", key)
            text = in_words(str(error), self.live.result if self.live else None, self.screen.measures)
        except OSError as error:
            text = f"{error.filename or 'A file'}: {error.strerror}."
        except Exception:
            traceback.print_exc()
            text = _UNFORESEEN
        self.send({"type": "problem", "text": text, "key": key, "request": message.get("id")})

    @contextmanager
    def _busy(self, doing: str, *, stoppable: bool = False) -> Iterator[None]:
        self.inbox.stop.clear()
        self.send({"type": "busy", "doing": doing, "stoppable": stoppable})
        try:
            yield
        finally:
            self.send({"type": "busy", "doing": ""})

    def _check_stop(self, _: str = "") -> None:
        if self.inbox.stop.is_set():
            raise KeyboardInterrupt  # Every driver leaves cleanly on this.

    def _current(self) -> tuple[Live, Step]:
        if self.live is None or self.workspace.step is None:
            raise InputError("Open a design first.")
        return self.live, self.workspace.step

    def _load(self, design: Design) -> Live:
        if self.live:
            self.live.change(design)
        self.live = self.live or Live(design, self.cases)
        return self.live

    def go_to(self, step: Step, message: Message) -> None:
        """Take a step, if its design can be worked out. The moves of one gesture are one step."""
        live, gesture = self._load(step.design), message.get("gesture")
        if step != self.workspace.step:
            self.workspace.push(step, amend=gesture is not None and gesture == self._gesture)
            self._gesture = gesture
        self._show(live, message)

    def _show(self, live: Live, message: Message) -> None:
        self.screen.show(live, message.get("id"))
        self.workspace.save()

    def resume(self) -> None:
        """Go back to the design of the last session, if it can still be worked out."""
        try:
            if self.workspace.step:
                self._load(self.workspace.step.design)
        except InputError as error:
            self.workspace.trouble = (
                f"Your last design could not be opened. {in_words(str(error), None, METRIC)}"
            )
