"""The fastest fishing kayak of at most 17 kg, and what speed costs in weight.

It also shows what designing the shape and the skin together gains. `--set mass:hull.max=…` moves the limit.
"""

from typing import Literal

from kayak_mdo import Case, InTurn, Maximize, Minimize, Tradeoff, Turn, at_most, load_case

SHAPE = ("hull:", "fit:", "mass:", "seat", "paddle", "stability:", "turning:")


def case(crew: Literal[1, 2] = 1) -> Case:
    fastest = load_case("fishing_paddle", {"crew": crew})
    return fastest.but(
        require={**fastest.require, "mass:hull": at_most("17 kg" if crew == 1 else "24 kg")},
        # As is usual: the shape is drawn for speed with the first skin, and then gets the skin that it needs.
        compare=[InTurn(Turn("shape", SHAPE), Turn("skin", ["structure:"], minimize="mass:hull"))],
        tradeoffs=[Tradeoff(Maximize("speed"), Minimize("mass:hull"), points=8)],
        show=["mass:hull"],
        title="" if crew == 1 else "The fastest tandem fishing kayak of at most 24 kg.",
    )
