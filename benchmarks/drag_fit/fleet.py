"""The made-up hulls that the drag model learns from: kayaks and canoes of every usual size, in many shapes.

A hull is a row of numbers, so a table can hold it. Hulls come in groups of one size and load, within which
a model's ranking of shapes can be scored.
"""

from collections.abc import Iterator, Mapping

import numpy as np

from kayak_mdo.core.component import Impossible
from kayak_mdo.core.fluids import DENSITY
from kayak_mdo.hull.hydrostatics import float_level, hydrostatics, lowest_sheer
from kayak_mdo.hull.kayak import KayakHull, kayak_hull
from kayak_mdo.hull.shape import Shape
from kayak_mdo.hull.surface import Hull
from kayak_mdo.plywood.source import PlywoodHull

Design = Mapping[str, float]
"""`mass` in kg, `chines` (0 for a round hull), and the `hull:…` inputs of that kind of hull."""

# fmt: off
SIZES = {
    # Length, beam and depth in metres, and the loaded mass in kg.
    "short":   ((2.7, 3.7), (0.64, 0.84), (0.26, 0.32), (60, 145)),
    "fishing": ((3.4, 4.7), (0.70, 0.98), (0.26, 0.34), (100, 190)),
    "touring": ((4.0, 5.5), (0.52, 0.70), (0.22, 0.30), (70, 140)),
    "racing":  ((5.0, 6.6), (0.40, 0.54), (0.22, 0.28), (65, 150)),
    "canoe":   ((4.2, 5.8), (0.76, 1.00), (0.33, 0.40), (120, 320)),
    "board":   ((3.0, 4.3), (0.66, 0.88), (0.16, 0.20), (65, 120)),
}
ANY_HULL = {
    "widest_at": (0.39, 0.61), "bow_fullness": (0.65, 2.0), "stern_fullness": (0.65, 2.3),
    "bow_rocker": (-0.01, 0.13), "stern_rocker": (-0.01, 0.14),
}
ROUND = ANY_HULL | {
    "section_shape": (0.05, 0.62), "bottom_fraction": (0.3, 0.75), "waterline_shape": (0.8, 1.25),
    "keel_shape": (0.02, 0.6), "deadrise": (-1, 12), "flare": (-3, 14), "bow_rake": (0, 55),
    "stern_rake": (0, 45),
}
TUNNELLED = ROUND | {"section_shape": (0.05, 0.25), "deadrise": (-3, 3), "tunnel_depth": (0.01, 0.05)}
BOARD = ROUND | {
    "section_shape": (0.03, 0.15), "bottom_fraction": (0.25, 0.45), "waterline_shape": (0.55, 0.9),
    "keel_shape": (0.02, 0.1), "deadrise": (-2, 3), "bow_fullness": (0.9, 1.5), "stern_fullness": (0.8, 1.3),
    "bow_rocker": (0.03, 0.12), "stern_rocker": (0.03, 0.09),
}
CHINED = ANY_HULL | {"deadrise": (2, 18), "flare": (5, 26), "bilge_share": (0.25, 0.7)}
# fmt: on
COLUMNS = (
    "mass",
    "chines",
    "length",
    "beam",
    "depth",
    *(TUNNELLED | CHINED),
    "bow_height",
    "stern_height",
    "transom_breadth",
)
_BY_RATIO = ("bow_fullness", "stern_fullness", "keel_shape")
"""These are drawn evenly in their logarithm, since most boats are at the low end."""
SHEER = {"bow_height": 0.08, "stern_height": 0.04}
_LEAST_FREEBOARD = 0.06


def source_of(design: Design) -> KayakHull | PlywoodHull:
    return PlywoodHull(int(design["chines"])) if design["chines"] else KayakHull()


def hull_of(design: Design) -> Hull:
    numbers = SHEER | dict(design)
    if not design["chines"]:
        return kayak_hull(Shape(**{name: numbers[name] for name in Shape._fields if name in numbers}))
    source = source_of(design)
    return source.hull(*(numbers.get(one.name.removeprefix("hull:"), one.default) for one in source.inputs))


def afloat(design: Design) -> tuple[Hull, float, float]:
    """The hull, the height of its waterline in fresh water, and that waterline's length."""
    hull = hull_of(design)
    waterline = float(float_level(hull, design["mass"] / DENSITY.default))
    return hull, waterline, float(hydrostatics(hull, waterline).waterline_length)


def group(kind: str, count: int, random: np.random.Generator) -> list[Design]:
    """Hulls of one size and load. Of every ten, about two have chines and, if beamy, two have tunnels."""
    length, beam, depth, mass = (round(random.uniform(*span), 2) for span in SIZES[kind])
    shapes = _shapes(
        {"mass": round(mass), "length": length, "beam": beam, "depth": depth}, random, kind == "board"
    )
    return [next(shapes) for _ in range(count)]


def _shapes(size: Design, random: np.random.Generator, board: bool) -> Iterator[Design]:
    while True:
        lot = random.uniform()
        spans = CHINED if lot < 0.2 else TUNNELLED if lot > 0.8 and size["beam"] > 0.72 else ROUND
        spans = BOARD if board else spans
        design = {**size, "chines": int(random.choice([1, 1, 2, 3])) if spans is CHINED else 0}
        for name, span in spans.items():
            value = np.exp(random.uniform(*np.log(span))) if name in _BY_RATIO else random.uniform(*span)
            # A span that starts below zero gives some hulls none at all, as optimisers like to.
            design[name] = float(f"{value if name == 'flare' else max(value, 0.0):.3g}")
        try:
            hull, waterline, _ = afloat(design)
        except Impossible:
            continue
        if lowest_sheer(hull) - waterline > _LEAST_FREEBOARD:
            yield design
