"""CFD as the flow solver of the fishing study's search over ribs, holes, shields and section profile."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from kayak_mdo.cfd.runs import DOUBLE_BODY, Fittings, Run
from kayak_mdo.cfd.towing import tow
from kayak_mdo.core.component import Component, NoSolution, Values
from kayak_mdo.core.dual import Number, real
from kayak_mdo.core.fluids import DENSITY, SPEED, VISCOSITY
from kayak_mdo.core.variable import Variable
from kayak_mdo.hull.family import station_fractions
from kayak_mdo.hull.surface import Hull
from kayak_mdo.hull.variables import BEAM, DRAFT, LENGTH
from kayak_mdo.maneuvering import features as f

TURNING_RESISTANCE = Variable(
    "features:turning_resistance", "N", "Viscous resistance in the turn, with the features"
)
_RIB_SPREAD = 0.7
"""The outermost ribs stand at this share of the waterline's half-breadth."""
_HOLE_PITCH, _HOLE_DEPTH = 0.05, 0.4
"""Holes are this share of the length apart, and this share of the local draft down."""


def ellipsoid(length: float, beam: float, draft: float, exponent: float) -> tuple[Hull, float]:
    """The study's hull with this section, under upright sides, and the height of its waterline."""
    depth, stations = float(f.section(beam, draft, exponent)[0]), station_fractions()
    size, angles = np.sqrt(1 - (2 * stations[:, None] - 1) ** 2), np.linspace(0.0, np.pi / 2, 40)
    y = beam / 2 * size * np.append(np.sin(angles) ** (2 / exponent), 1.0)
    z = depth * (1 - size * np.append(np.cos(angles[:-1]) ** (2 / exponent), [0.0, 0.0]))
    z[:, -1] = 2 * depth
    return Hull(length * stations, y, z), depth


class CfdFlow(Component):
    """Two double-body runs for each design, straight and turning. The runs are kept in the folder `cases`.

    It has no partials, so it is for searches over whole numbers.
    """

    inputs = (
        *(*f.FEATURES, f.RIB_CHORD, LENGTH, BEAM.but(default=0.35), DRAFT.but(default=0.2)),
        *(SPEED.but(default=7.0), f.YAW_RATE, DENSITY, VISCOSITY),
    )
    outputs = (f.RESISTANCE, f.MOMENT, TURNING_RESISTANCE)

    def __init__(self, cases: str | Path, mesh: str = "coarse") -> None:
        super().__init__()
        self.cases, self.mesh = Path(cases), mesh

    def setup_partials(self) -> None:
        """None are declared."""

    def evaluate(self, *arguments: Number) -> Sequence[Number]:
        outcomes = [tow(run, self.cases) for run in self.runs(*(float(real(value)) for value in arguments))]
        if fault := next((outcome.fault for outcome in outcomes if outcome.fault), ""):
            raise NoSolution(f"CFD has no answer for this design: {fault}.")
        straight, turning = outcomes
        return straight.drag, -turning.values["yaw_moment"], turning.drag

    def runs(self, *arguments: float) -> tuple[Run, Run]:
        ribs, rib_depth, place, holes, diameter, shield, exponent, chord = arguments[:8]
        length, beam, draft, speed, yaw_rate, density, viscosity = arguments[8:]
        hull, depth = ellipsoid(length, beam, draft, exponent)

        def size(x: float) -> float:
            return float(np.sqrt(max(1 - (2 * x / length) ** 2, 0.0)))

        middle, plates, tunnels = (place - 0.5) * length, [], []
        for share in np.linspace(-_RIB_SPREAD, _RIB_SPREAD, round(ribs)) if ribs > 1 else [0.0] * round(ribs):
            if share > -1e-9:
                root = -depth * size(middle) * (1 - abs(share) ** exponent) ** (1 / exponent)
                plates.append(
                    (
                        middle - chord / 2,
                        middle + chord / 2,
                        abs(share) * size(middle) * beam / 2,
                        root - rib_depth,
                    )
                )
        for index in range(round(holes)):
            # The first is aft, the next forward, and each further pair nearer the middle.
            x = (-1) ** (index + 1) * (f.HOLE_ARM - _HOLE_PITCH * (index // 2)) * length
            tunnels.append((x, -_HOLE_DEPTH * depth * size(x), diameter, shield))
        fittings = Fittings(
            *(tuple(tuple(round(float(n), 5) for n in one) for one in kind) for kind in (plates, tunnels))
        )
        straight = Run(hull, depth, speed, density, viscosity, DOUBLE_BODY, self.mesh, (), fittings=fittings)
        return straight, replace(straight, yaw_rate=float(np.radians(yaw_rate)))

    def warnings(self, values: Values) -> Iterator[str]:
        yield (
            f"The forces are computed by CFD on a {self.mesh} mesh, under a flat lid, so with no waves. "
            "Designs that differ by a few per cent cannot be told apart."
        )
