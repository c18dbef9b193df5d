"""An editor without its page, a real server, and a case whose answers can be worked out on paper."""

import asyncio
import json
import math
import threading
from contextlib import closing, contextmanager

import pytest

from kayak_mdo.editor.server import Server
from kayak_mdo.editor.session import Session
from kayak_mdo.editor.workspace import Workspace

# The greatest area within a fence of 12 m is a square of 3 m, and each metre more of fence gives 1.5 m².
PEN = '''"""A pen <script>alert(1)</script>"""
import openmdao.api as om
from kayak_mdo import Case, at_least, at_most

class Pen(om.ExplicitComponent):
    def setup(self):
        self.add_input("length", 2.0, units="m", desc="Length <img src=x onerror=alert(1)>")
        self.add_input("width", 1.5, units="m", desc="Width")
        self.add_output("area", units="m**2", desc="Area")
        self.add_output("fence", units="m", desc="Fence")
        self.declare_partials("*", "*", method="cs")

    def compute(self, inputs, outputs):
        if inputs["width"].real > 20:
            raise om.AnalysisError("The field is not that wide.")
        outputs["area"] = inputs["length"] * inputs["width"]
        outputs["fence"] = 2 * (inputs["length"] + inputs["width"])

case = Case(
    model=Pen(),
    vary={"length": (1, 10), "width": (1, 10)},
    require={"fence": at_most("12 m")},
    maximize="area",
)
'''


# The journeys have the likely ranges.
WITHOUT_PAUSES = {"drawing": (0, 0), "answer": (0, 0), "tables": (0, math.inf)}


class Editor:
    """Asks a session as the page does, and keeps the latest message of each type."""

    def __init__(self, folder, own_case=None):
        self.heard, self.log = {}, []
        self.session = Session(Workspace(folder), own_case, self.hear)

    def hear(self, message):
        self.heard[message["type"]] = json.loads(json.dumps(message, allow_nan=False))
        self.log.append(message["type"])

    def refusal(self, kind, /, **content):
        self.heard.pop("problem", None)
        self.session.answer({"type": kind, **content})
        return self.heard.get("problem", {}).get("text", "")

    def ask(self, kind, /, **content):
        assert not self.refusal(kind, **content)

    def set(self, key, text, **rest):
        self.ask("set", key=key, text=text, **rest)

    def drop(self, name, content):
        self.session.workspace.uploads.mkdir(exist_ok=True)
        (self.session.workspace.uploads / name).write_bytes(content)
        return self.refusal("uploaded")

    def __getitem__(self, name):
        return self.session.live.result[name]

    @property
    def verdict(self):
        return self.heard["figures"]["verdict"]


@pytest.fixture
def pen_case(tmp_path):
    (tmp_path / "pen.py").write_text(PEN, encoding="utf-8")
    return tmp_path / "pen.py"


@pytest.fixture
def editors(tmp_path, monkeypatch):
    """Opens an editor on the one folder, after closing the last."""
    opened = []
    monkeypatch.setattr("kayak_mdo.editor.shown.screen._PACE", WITHOUT_PAUSES)

    def reopen(own_case=None):
        if opened:
            opened.pop().session.workspace.close()
        opened.append(Editor(tmp_path / "work", own_case))
        return opened[0]

    yield reopen
    opened[0].session.workspace.close()


@pytest.fixture
def pen(editors, pen_case):
    editor = editors(pen_case)
    editor.ask("start", case="pen.py", name="Pen")
    return editor


@pytest.fixture
def serving(tmp_path):
    @contextmanager
    def serve(own_case=None):
        with closing(Workspace(tmp_path / "work")) as workspace:
            server, ready = Server(workspace, own_case), threading.Event()
            server.session.resume()
            thread = threading.Thread(target=asyncio.run, args=[server.serve(ready.set)])
            thread.start()
            assert ready.wait(60)
            try:
                yield server
            finally:
                server.end()
                thread.join()

    return serve
