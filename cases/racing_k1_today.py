"""The K1 of least water drag at 100 kg and 4.86 m/s, within today's limits: 5.2 m long, and any beam.

The ICF withdrew its least beam after the games of 2000, so the paddler's balance now sets it. The load and
the speed are those of racing_k1. `hull:beam` is on the waterline, and the sides flare from there to a deck.
"""

from kayak_mdo import at_least, load_case
from kayak_mdo.kit import CrewBalance, RacingKayak

of_1996 = load_case("racing_k1")

case = of_1996.but(
    model=RacingKayak(components=[CrewBalance()], drag="calibrated", decked=True),
    given={**of_1996.given, "mass:hull": "12 kg", "seat:height": "0.04 m"},  # The ICF's least weight.
    vary={**of_1996.vary, "hull:beam": ("0.34 m", "1 m")},  # Assumed: room for a racer's hips.
    # Assumed: what an international paddler can balance. At 0 the boat stays upright by itself.
    require={"stability:gm": at_least("-0.05 m")},
    show=["stability:kg"],
)
