"""A paddler goes all out over 2 km: the case to fit your own power to.

kayak-mdo calibrate timed_outing --adjust paddler:critical_power --to "race:time=17 min"
"""

from typing import Literal

from kayak_mdo import Case
from kayak_mdo.kit import TimedOuting


def case(crew: Literal[1, 2] = 1) -> Case:
    return Case(
        model=TimedOuting(crew=crew),
        given={
            "race:distance": "2 km",
            "paddler:mass": "75 kg",
            "paddler:lean": "0.02 m",
            "gear:mass": "3 kg",
            "hull:length": "4.5 m",
            "hull:beam": "0.62 m",
        },
    )
