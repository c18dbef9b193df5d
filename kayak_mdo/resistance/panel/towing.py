"""Stage 7: a tow in SI, or the reason why the method has no answer.

The potential flow has no fitted constant. Its pressure drag is then calibrated on CFD, with two. The boundary
layer takes the share `stern_relief` off the pressure on the run, whether that pushes or sucks, and
`wave_gain` makes up for the waves that the grid is too coarse to hold, and for those that break. Friction is
the ITTC-57 line on the running wetted area, with the calibrated model's form factor.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from scipy.interpolate import PchipInterpolator

from kayak_mdo.core.component import NoSolution
from kayak_mdo.core.dual import Array
from kayak_mdo.core.fluids import DENSITY, VISCOSITY
from kayak_mdo.core.units import show
from kayak_mdo.hull.integrals.sections import WetSections
from kayak_mdo.hull.surface import Hull
from kayak_mdo.hull.transom import transom_shares
from kayak_mdo.resistance.calibrated import CalibratedHull
from kayak_mdo.resistance.calibration import FITTED, froude_number
from kayak_mdo.resistance.correction import WET_TRANSOM
from kayak_mdo.resistance.evidence import TRANSOM_RATIO
from kayak_mdo.resistance.friction import FORM_FACTOR, viscous_resistance
from kayak_mdo.resistance.panel.body import Body
from kayak_mdo.resistance.panel.grid import Resolution
from kayak_mdo.resistance.regimes import speed_regime
from kayak_mdo.resistance.thin_ship.free_waves import DEEP
from kayak_mdo.resistance.thin_ship.waves import WATER_DEPTH, feels_the_bottom

if TYPE_CHECKING:
    from kayak_mdo.resistance.panel.iteration import Flow

LEAST_FROUDE = 0.18
"""Slower than this, a wave is under six panels long. Its drag is then a few hundredths of the whole."""
SMOOTHINGS = (0.1, 0.2)
"""The lengths over which the surface is smoothed, in U²/g. From 0.07 to 0.15 moves the drag by up to 3%. The
second is tried if the first does not settle, as happens where a wave is near breaking."""
_MOST_BOW_LIFT = 0.09
"""How far aft the wet bow may move, in lengths. At twice this, the grid kinks and settles a third too
high."""
_BLUNTEST_BOW = 48.0
"""As a half-angle of entry, in degrees. On blunter boards, flows settled with several times CFD's pressure
drag."""
_MOST_LEFT_OVER = 0.2
"""How far the surface may stand from the panels beside the hull, in U²/g. Water at rest would stand at
0.5."""


class NotTowed(NoSolution):
    """The panel method has no answer here. The message says why, and names the model that has one."""

    def __init__(self, cause: str, advice: str = "") -> None:
        super().__init__(f"{cause} Use the calibrated model (--drag calibrated){advice}.")
        self.cause, self.args = cause, (cause, advice)  # So that it can come back from a worker.

    def __str__(self) -> str:
        return self.reason


class Waves(NamedTuple):
    """One side of the surface, as rows × strips of points in metres. x is forward of the stern."""

    x: Array
    y: Array
    elevation: Array

    def on_grid(self, x: Array, y: Array) -> Array:
        """The elevation on both sides, with a row for each `y`. Under the hull it is the waterline's."""
        across = [np.interp(np.abs(y), *row) for row in zip(self.y, self.elevation, strict=True)]
        return PchipInterpolator(self.x[::-1, 0], across[::-1])(np.clip(x, self.x.min(), self.x.max())).T


@dataclass(frozen=True)
class PanelTow:
    """Forces are in N. Sinkage is down at the centre of buoyancy, in m, and trim is bow up, in degrees.

    `pressure` is the potential flow's drag, and `on_the_run` the part of it that the moving water puts there.
    """

    speed: float
    viscous: float
    pressure: float
    on_the_run: float
    wetted_area: float
    sinkage: float
    trim: float
    waves: Waves
    near_breaking: bool

    @property
    def wave(self) -> float:
        """The calibrated pressure drag."""
        correction = FITTED.correction
        return float(correction.wave_gain * self.pressure - correction.stern_relief * self.on_the_run)

    @property
    def drag(self) -> float:
        return self.viscous + self.wave


def tow(
    hull: Hull,
    waterline: float,
    speed: float,
    density: float = DENSITY.default,
    viscosity: float = VISCOSITY.default,
    *,
    resolution: Resolution = Resolution(),  # noqa: B008
    free: bool = True,
) -> PanelTow:
    """Tow a hull that floats level at this height, in deep water. Raises `NotTowed` if there is no answer."""
    fast = CalibratedHull(hull, waterline)
    check_scope(fast, speed)
    from kayak_mdo.resistance.panel.iteration import Solver  # numba takes half a second to import.

    length, body = float(fast.afloat.waterline_length), Body.of(hull, waterline, fast.afloat)
    with np.errstate(all="ignore"):
        solver = Solver(body, froude_number(speed, length), resolution, free)
        flow = next(filter(None, map(solver.solve, SMOOTHINGS)), None)
    greatest = fast.afloat.greatest_section / length**2
    no_answer = f"At {show(speed, 'm/s', 3)} the panel method has no answer"
    if flow is None:
        cause = "the flow does not settle, as where a wave breaks or a trough lays the bilge bare"
        raise NotTowed(f"{no_answer}: {cause}.", ", or CFD")
    if fault := _fault(flow, solver.at_rest.waterline[0, 0], body, greatest, solver.gravity):
        raise NotTowed(f"{no_answer}: {fault}.", ", or CFD")

    # Flat panels cut the corners of the sections, so only the change of their area is used.
    area = float(fast.afloat.wetted_area * flow.grid.hull.area.sum() / solver.at_rest.hull.area.sum())
    force = density * (speed * length) ** 2
    x, y, _ = length * flow.grid.surface.centre.T.reshape(3, *flow.grid.surface.shape)
    return PanelTow(
        speed=speed,
        viscous=float(
            viscous_resistance(speed, length, area, fast.at_rest[FORM_FACTOR.name], density, viscosity)
        ),
        pressure=float(force * flow.drag),
        on_the_run=float(force * flow.on_the_run),
        wetted_area=area,
        sinkage=float(length * flow.attitude.sinkage),
        trim=float(np.degrees(flow.attitude.trim)),
        waves=Waves(hull.length - x, y, length * flow.elevation.reshape(x.shape)),
        near_breaking=flow.smoothing > SMOOTHINGS[0],
    )


def check_scope(fast: CalibratedHull, speed: float, depth: float = DEEP) -> None:
    """Raise `NotTowed` unless the method applies to this hull at this speed, in this depth of water."""
    hull, afloat = fast.hull, fast.afloat
    stern, bow = transom_shares(hull, fast.waterline)
    regime = speed_regime(speed, afloat.waterline_length, afloat.waterline_beam)
    amidships = np.searchsorted(hull.x, afloat.lcb)
    if stern or fast.at_rest[TRANSOM_RATIO.name] > WET_TRANSOM[0]:
        what, advice = "a wet transom, or a run as blunt as one", ", which has a term for that"
    elif bow or afloat.entry_angle > _BLUNTEST_BOW:
        what, advice = "a bow as blunt as a scow's or a pram's", " as a rough guide, or CFD"
    elif hull.z[amidships, 0] >= fast.waterline:
        what, advice = "a hull whose centreline is clear of the water", " as a rough guide, or CFD"
    elif feels_the_bottom({**fast.at_rest, WATER_DEPTH.name: depth}, speed):
        what, advice = "shallow water", ", whose waves feel the bottom"
    elif regime.name != "displacement":
        what = f"a hull that is starting to plane, as this one is at {show(speed, 'm/s', 3)}"
        advice = ", or Savitsky's method once it planes fully"
    elif regime.froude < LEAST_FROUDE * (1 - 1e-9):
        what = f"waves as short as those at {show(speed, 'm/s', 3)}"
        advice = ", since nearly all the drag is then friction"
    else:
        return
    raise NotTowed(f"The panel method does not apply to {what}.", advice)


def _fault(flow: "Flow", bow_at_rest: float, body: Body, greatest_section: float, gravity: float) -> str:
    """Why a flow that has settled is false all the same. Empty if it is sound."""
    grid, ends = flow.grid, [0, -1]
    x, _, water = grid.waterline[ends].T
    if x[0] - bow_at_rest > _MOST_BOW_LIFT:
        return "the bow lifts clear of the water, and the panels cannot follow it"
    # The panels close each end to a point, so a flat face that has gone under is not in them.
    level = water + body.lowered(body.x[ends], flow.attitude)
    faces = 2 * WetSections(body.y[ends], body.z[ends] - level[:, None]).area
    if faces.max() > WET_TRANSOM[0] * greatest_section:
        return (
            "the transom is wet under way" if faces[1] > faces[0] else "the bow's flat face is wet under way"
        )
    if gravity * np.abs(flow.elevation - grid.elevation)[grid.beside_hull].max() > _MOST_LEFT_OVER:
        return "a wave breaks beside the hull"
    return ""
