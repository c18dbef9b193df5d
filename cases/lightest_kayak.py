"""The lightest fishing kayak that an angler can paddle at 6.5 km/h.

`--set hull:construction=carbon` changes the material, and `--set speed.min=…` the speed.
"""

from typing import Literal

from kayak_mdo import Case, at_least, load_case


def case(crew: Literal[1, 2] = 1) -> Case:
    fastest = load_case("fishing_paddle", {"crew": crew})
    return fastest.but(
        require={**fastest.require, "speed": at_least("6.5 km/h")},
        maximize=None,
        minimize="mass:hull",
        compare=[],
        title="",
    )
