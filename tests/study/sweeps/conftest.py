"""A small case with closed-form answers, whose model lies in a module and a data file beside it."""

import csv
import sys
from pathlib import Path

import pytest

CASE = '''"""A box."""

from pathlib import Path

import box_parts

from kayak_mdo import Case, at_most


def case(stretch: float = 1.0):
    return Case(
        model=box_parts.Box(stretch * float(Path("scale.txt").read_text())),
        given={"box:length": "2 m", "box:width": "1 m", "box:price": 1},
        vary={"box:length": ("0.1 m", "10 m"), "box:width": ("0.1 m", "10 m")},
        require={"box:fence": at_most("12 m")},
        maximize="box:area",
    )
'''

PARTS = """import os
import sys
import time
from functools import cache

from threadpoolctl import threadpool_info

from kayak_mdo.core.component import Component, NoSolution
from kayak_mdo.core.variable import Variable


@cache
def sides():
    return 2


def log(event):
    if "BOX_LOG" in os.environ:
        with open(os.environ["BOX_LOG"], "a") as file:
            print(os.getpid(), event, file=file)


class Box(Component):
    inputs = (
        Variable("box:length", "m", "Length", valid=(0, 100)),
        Variable("box:width", "m", "Width", valid=(0, 100)),
        Variable("box:price", None, "Price of the width's fence"),
        Variable("box:count", None, "Boxes", valid=(1, 9), integer=True),
        Variable("box:pause", "s", "Time that an evaluation takes", default=0.0),
        Variable("box:heat", "degC", "Temperature", default=20.0),
    )
    outputs = (Variable("box:area", "m**2", "Area"), Variable("box:fence", "m", "Fence"))

    def __init__(self, scale):
        super().__init__()
        self.scale = scale

    def setup(self):
        super().setup()
        log(f"built-on-{max(library['num_threads'] for library in threadpool_info())}-threads")
        log("with-dask" if "distributed" in sys.modules else "without-dask")

    def compute(self, inputs, outputs):
        length = inputs["box:length"][0]
        time.sleep(inputs["box:pause"][0])
        log("evaluated")
        print("chatter")
        if str(length) == os.environ.get("BOX_INTERRUPT"):
            raise KeyboardInterrupt
        if length == 13:
            raise NoSolution("=13 is unlucky.")
        if length == 14:
            raise ZeroDivisionError("a slip")
        if length == 66:
            os._exit(1)
        super().compute(inputs, outputs)

    def evaluate(self, length, width, price, count, pause, heat):
        return self.scale * length * width * count, sides() * (length + price * width)

    def warnings(self, values):
        if values["box:width"] > 5:
            yield f"A width of {values['box:width']:g} m is much."

    def faults(self, values):
        if values["box:length"] > 90:
            yield "It does not fit."
"""


@pytest.fixture
def box(tmp_path, monkeypatch):
    """The case's file name, in the folder in which the test runs."""
    monkeypatch.chdir(tmp_path)
    for name, text in (("box.py", CASE), ("box_parts.py", PARTS), ("scale.txt", "1")):
        Path(name).write_text(text)
    yield "box.py"
    sys.modules.pop("box_parts", None)


@pytest.fixture
def no_figures(monkeypatch):
    """Drawing takes longer than these sweeps do."""
    monkeypatch.setattr("kayak_mdo.report.images.sweep_figure.save_sweep", lambda view, path: None)


@pytest.fixture
def rows():
    """Reads the sweep.csv in a folder."""

    def read(folder):
        with Path(folder, "sweep.csv").open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))

    return read


@pytest.fixture
def saved():
    """Counts the rows in a folder's sweep.csv so far."""

    def count(folder):
        path = Path(folder, "sweep.csv")
        return max(path.read_bytes().count(b"\n") - 1, 0) if path.exists() else 0

    return count
