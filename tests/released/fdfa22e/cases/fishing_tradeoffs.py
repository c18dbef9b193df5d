"""What a fishing kayak's speed costs in turning, and what a higher seat costs in speed."""

from kayak_mdo import Maximize, Minimize, Tradeoff, load_case

case = load_case("fishing_paddle").but(
    compare=[],
    tradeoffs=[
        Tradeoff(Maximize("speed"), Minimize("turning:ratio"), between=(1, 4)),
        Tradeoff(Maximize("speed"), Maximize("seat:height")),
    ],
)
