"""The K1 of least water drag at 100 kg and 4.86 m/s, within 1996's limits: 5.2 m long and 0.51 m wide.

The ICF's rules, the water, and the displacement and speed of the men's 1000 m are those of "Low drag racing
kayaks" (Lazauskas and Tuck, 1996). The ICF has since withdrawn its least beam: see racing_k1_today.
"""

from kayak_mdo import Case
from kayak_mdo.kit import RacingKayak

case = Case(
    model=RacingKayak(),
    given={
        "hull:displacement": "100 kg",
        "speed": "4.86 m/s",
        "water:density": "1000 kg/m^3",
        "water:viscosity": "1.054e-6 m^2/s",
        "hull:length": "5 m",  # These three are only the start.
        "hull:beam": "0.6 m",
        "hull:section_shape": 0.5,
    },
    vary={
        "hull:length": ("3 m", "5.2 m"),  # The ICF's greatest length.
        "hull:beam": ("0.51 m", "1 m"),  # Its least beam, which the paper takes at the waterline.
        # Its rule of convex lines: above 1, a waterline, a section or the keel turns hollow.
        "hull:waterline_shape": (0.0, 1.0),
        "hull:section_shape": (0.0, 1.0),
        "hull:keel_shape": (0.0, 1.0),
    },
    minimize="resistance:total",
)
