"""The drag models, as the components that each puts between a floating hull and its `resistance:…`."""

from kayak_mdo.core.component import Component
from kayak_mdo.core.drag import KAPER, MICHELL, PANEL, checked_drag
from kayak_mdo.hull.surface import Hull
from kayak_mdo.resistance.calibrated import (
    CalibratedForm,
    CalibratedViscous,
    CalibratedWaves,
    HullForm,
    RunningAttitude,
    TransomResistance,
    WaveCorrection,
)
from kayak_mdo.resistance.calibration import FITTED, Constants
from kayak_mdo.resistance.friction import FormFactor, PlateFriction, ViscousResistance
from kayak_mdo.resistance.kaper import KaperResiduary
from kayak_mdo.resistance.panel.component import corrected_by_panels
from kayak_mdo.resistance.thin_ship.waves import WaveResistance, WaveStrengths


def water_drag(model: str, grid: Hull, constants: Constants = FITTED) -> list[Component]:
    """The components of one of `DRAG_MODELS`, for a hull on this grid. Air is not among them.

    Every model has the hull's proportions, so that a case may limit them whichever it runs on.
    """
    if checked_drag(model) == MICHELL:
        return [WaveStrengths(grid), HullForm(grid), FormFactor(), ViscousResistance(), WaveResistance(grid)]
    if model == KAPER:
        return [WaveStrengths(grid), HullForm(grid), PlateFriction(), KaperResiduary()]
    at_rest = [WaveStrengths(grid), CalibratedForm(grid, constants)]
    moving: list[Component] = [
        kind(constants) for kind in (RunningAttitude, CalibratedViscous, WaveCorrection)
    ]
    moving += [CalibratedWaves(grid, constants), TransomResistance(constants)]
    return [*at_rest, *(corrected_by_panels(moving, grid) if model == PANEL else moving)]
