"""Ribs, holes, shields and section profile on the half-ellipsoid hull of "Optimisation of a fishing kayak".

The study ranked them by CFD, and does not define their geometry. This is our reading, and it is not CFD:

- a rib is a fin under the hull, and several stand side by side, clear of each other's flow;
- a hole is a tunnel across the hull, near its ends;
- a shield is a fairing ahead of each opening, which fairs it fully once it is as long as the hole is wide;
- the profile is a V, the half ellipse, or a section pushed out towards a box, all of one beam and volume.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from kayak_mdo.core.component import Component, Values
from kayak_mdo.core.dual import Number, minimum, real
from kayak_mdo.core.fluids import DENSITY, SPEED, VISCOSITY
from kayak_mdo.core.variable import Variable
from kayak_mdo.hull.variables import BEAM, DRAFT, LENGTH, WATERLINE_LENGTH, WETTED_AREA
from kayak_mdo.maneuvering.fins import Fin
from kayak_mdo.maneuvering.handling import CROSS_FLOW
from kayak_mdo.resistance import features as drag

RIBS = Variable("ribs:count", None, "Number of ribs", 0.0, (0, 20))
RIB_DEPTH = Variable("ribs:depth", "m", "Depth of each rib", 0.1, (0, 1))
RIB_POSITION = Variable(
    "ribs:position",
    None,
    "Place of the ribs: 0 is the stern, 1 the bow",
    0.15,
    (0, 1),
    label="Place of the ribs",
)
HOLES = Variable("holes:count", None, "Number of holes", 0.0, (0, 20))
HOLE_DIAMETER = Variable("holes:diameter", "m", "Diameter of each hole", 0.03, (0.001, 0.3))
SHIELD = Variable("holes:shield", "m", "Length of the shield ahead of each opening", 0.03, (0, 0.5))
PROFILE = Variable(
    "hull:section_exponent",
    None,
    "Section: 1 is a V, 2 an ellipse, and more a box",
    2.0,
    (1, 20),
    label="Section",
)
FEATURES = (RIBS, RIB_DEPTH, RIB_POSITION, HOLES, HOLE_DIAMETER, SHIELD, PROFILE)
"""Their defaults are the plain hull."""

YAW_RATE = Variable("features:yaw_rate", "deg/s", "Rate of the turn, about mid-length", 8.824, (0.01, 360))
RIB_CHORD = Variable("ribs:chord", "m", "Length of each rib, fore and aft (assumed)", 0.3, (0.01, 3))
RESISTANCE = Variable(
    "features:resistance", "N", "Viscous resistance on a straight course, with the features"
)
MOMENT = Variable("features:turning_moment", "N*m", "Moment that resists the turn, with the features")

HOLE_ARM = 0.35
"""Assumed distance of the holes from mid-length, as a share of the length."""
_BEAM, _DRAFT, _SPEED = BEAM.but(default=0.35), DRAFT.but(default=0.2), SPEED.but(default=7.0)
_ANGLES = np.linspace(0.0, np.pi / 2, 65)[1:-1]


def section(beam: Number, draft: Number, exponent: Number) -> tuple[Number, Number]:
    """The draft and the girth of the superellipse with the area of a half ellipse of this beam and draft."""

    def quarter(power: Number) -> tuple[Number, Number, Number]:
        y = np.concatenate([[0.0], np.sin(_ANGLES) ** (2 / power), [1.0]])
        z = np.concatenate([[1.0], np.cos(_ANGLES) ** (2 / power), [0.0]])
        return np.diff(y), np.diff(z), (np.diff(y) * (z[1:] + z[:-1])).sum() / 2

    across, down, fullness = quarter(exponent)
    depth = draft * quarter(2.0)[2] / fullness
    return depth, 2 * np.sqrt((across * beam / 2) ** 2 + (down * depth) ** 2).sum()


class FeatureHull(Component):
    """What friction needs of the hull. The study's hull floats on its whole length."""

    inputs = (PROFILE, LENGTH, _BEAM, _DRAFT)
    outputs = (WATERLINE_LENGTH, WETTED_AREA)

    def evaluate(self, exponent: Number, length: Number, beam: Number, draft: Number) -> Sequence[Number]:
        return length, np.pi / 4 * length * section(beam, draft, exponent)[1]


class FeatureResistance(Component):
    """Holtrop and Mennen's appendages and tunnels."""

    inputs = (RIBS, RIB_DEPTH, RIB_CHORD, HOLES, HOLE_DIAMETER, SHIELD, LENGTH, _SPEED, DENSITY, VISCOSITY)
    outputs = (
        Variable("resistance:ribs", "N", "Resistance of the ribs"),
        Variable("resistance:holes", "N", "Resistance of the holes and their shields"),
    )

    def evaluate(self, *arguments: Number) -> Sequence[Number]:
        ribs, rib_depth, chord, holes, diameter, shield, length, speed, density, viscosity = arguments
        fairing = minimum(shield / diameter, 1.0)
        opening = drag.BARE_OPENING + fairing * (drag.FAIRED_OPENING - drag.BARE_OPENING)
        rib, shields = (
            drag.appendage_resistance(speed, length, area, factor, density, viscosity)
            for area, factor in (
                (2 * rib_depth * chord, drag.FIN_FACTOR),
                (2 * shield * diameter, drag.DOME_FACTOR),
            )
        )
        return ribs * rib, holes * (drag.tunnel_resistance(speed, diameter, opening, density) + shields)


class FeatureMoment(Component):
    """Slender-body lift and cross-flow drag, with Helmbold's lift on the ribs.

    A hole takes away its own share of the side area's second moment.
    """

    inputs = (
        *(RIBS, RIB_DEPTH, RIB_POSITION, RIB_CHORD, HOLES, HOLE_DIAMETER, PROFILE),
        *(LENGTH, _BEAM, _DRAFT, _SPEED, YAW_RATE, CROSS_FLOW, DENSITY),
    )
    outputs = (MOMENT,)

    def evaluate(self, *arguments: Number) -> Sequence[Number]:
        ribs, rib_depth, place, chord, holes, diameter, exponent = arguments[:7]
        length, beam, draft, speed, yaw_rate, cross_flow, density = arguments[7:]
        depth = section(beam, draft, exponent)[0]
        # The integrals over an elliptic profile have closed forms.
        rate, half = yaw_rate * (np.pi / 180), length / 2
        lift = np.pi / 4 * density * (depth * half) ** 2 * speed * rate
        sideways = 2 / 15 * density * cross_flow * depth * half**4 * rate**2
        opened = holes * np.pi / 4 * (diameter * HOLE_ARM * length) ** 2 / (np.pi / 8 * depth * half**3)
        rib = Fin.of(rib_depth, chord, (place - 0.5) * length, density, under_hull=True)
        arm = rib.x * np.sign(real(rib.x))
        on_ribs = ribs * arm**2 * rate * (rib.lift * speed + rib.drag * arm * rate)
        return ((lift + sideways) * (1 - minimum(opened, 1.0)) + on_ribs,)

    def warnings(self, values: Values) -> Iterator[str]:
        yield (
            "Each feature's drag and turning moment come from empirical formulas for ships and wings. They "
            "are not CFD, and they leave out waves and the flow of one feature over another."
        )
