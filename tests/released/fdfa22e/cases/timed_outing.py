"""A recreational paddler goes all out over 2 km: the case to fit your own power to.

kayak-mdo calibrate timed_outing --adjust paddler:critical_power --to "race:time=17 min"
"""

from kayak_mdo import Case, Race

case = Case(
    model=Race("power"),
    given={
        "race:distance": "2 km",
        "race:stroke_rate": "60 /min",
        "race:steps": 4,
        "paddle:vortex_ratio": "drag",
        "paddler:mass": "75 kg",
        "gear:mass": "3 kg",
        "hull:length": "4.5 m",
        "hull:beam": "0.62 m",
    },
)
