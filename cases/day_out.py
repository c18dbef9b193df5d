"""Does this boat suit me?

Name the boat with `--hull`: a type such as `sea_kayak`, or a file. Say who paddles it with `--set`, as in
`paddler:mass`, `paddler:stature`, `paddler:skill` and `crew=2`, and how far with `effort:distance`.
A hull brings its usual use, which sets the limits, the chop and the load. `--set use=sea` chooses another.
"""

from typing import Literal

from kayak_mdo import USES, Case, Craft, Paddling
from kayak_mdo.kit import StockHull, how_fast_and_how_long


def case(crew: Literal[1, 2] = 1) -> Case:
    # With no --hull, one paddles a touring kayak and two a canoe.
    boat, use = ("touring", USES["touring"]) if crew == 1 else ("canoe", USES["tripping"])
    in_a_canoe = {"paddle:kind": "single", "seat:height": "0.22 m"} if crew == 2 else {}
    return Case(
        model=Craft(propulsion=Paddling(), hull=StockHull(boat), crew=crew),
        given={
            **use.given,
            **in_a_canoe,
            "paddler:mass": "75 kg",
            "paddler:stature": "1.75 m",
            "paddler:skill": "intermediate",
            "effort:share": "cruise",
            "effort:duration": "3 h",
        },
        require=use.require,
        exhibits=[how_fast_and_how_long],
    )
