"""What a fishing kayak's speed costs in turning, and what a higher seat costs in speed."""

from typing import Literal

from kayak_mdo import Case, Maximize, Minimize, Tradeoff, load_case


def case(crew: Literal[1, 2] = 1) -> Case:
    return load_case("fishing_paddle", {"crew": crew}).but(
        compare=[],
        tradeoffs=[
            Tradeoff(Maximize("speed"), Minimize("turning:ratio"), between=(1, 4) if crew == 1 else (3, 8)),
            Tradeoff(Maximize("speed"), Maximize("seat:height")),
        ],
        title="",
    )
