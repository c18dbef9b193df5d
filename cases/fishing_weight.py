"""What a fishing kayak's speed costs in weight, and what designing its shape and skin together gains."""

from typing import Literal

from kayak_mdo import Case, InTurn, Maximize, Minimize, Tradeoff, Turn, load_case

SHAPE = ("hull:", "fit:", "seat", "paddle", "stability:", "turning:")


def case(crew: Literal[1, 2] = 1) -> Case:
    return load_case("fishing_paddle", {"crew": crew}).but(
        # As is usual: the shape is drawn for speed with the first skin, and then gets the skin that it needs.
        compare=[InTurn(Turn("shape", SHAPE), Turn("skin", ["structure:"], minimize="mass:hull"))],
        tradeoffs=[Tradeoff(Maximize("speed"), Minimize("mass:hull"), points=8)],
        show=["mass:hull"],
        title="",
    )
