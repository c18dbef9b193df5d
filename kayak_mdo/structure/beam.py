"""The whole boat as a beam: its bending moments.

Forces are in newtons, positive upwards, with an entry for each of `STATIONS`. A moment is positive when the
boat sags, which squeezes its deck. The loads' sizes are assumptions: no standard gives them for a kayak.
"""

import numpy as np

from kayak_mdo.core.dual import Array, Number
from kayak_mdo.core.fluids import GRAVITY
from kayak_mdo.core.tape import vector
from kayak_mdo.structure.sections import STATIONS, STRIPS, Sections, around

CASES = (
    "afloat",
    "on a wave, with a crest at each end",
    "on a wave, with a crest amidships",
    "lifted by its ends with the gear aboard",
    "on roof bars",
)
WAVE_STEEPNESS = 1 / 20
"""Height over length of a wave as long as the boat: the ship designer's standard."""
LIFT_JOLT, ROAD_JOLT = 1.5, 3.0
"""Weights are multiplied by these, for a boat that is snatched up and for a pothole."""
BAR_SPACING = 0.7
"""In metres."""
USUAL_SKIN = 4.0
"""In kg/m². The boat is floated at this weight, and what it really weighs is then a small correction."""
_WAVES = np.array([[0.0], [1.0], [-1.0]]) * np.cos(2 * np.pi * STATIONS) * WAVE_STEEPNESS / 2
_ENDS = np.eye(len(STATIONS))[[0, -1]]
_SURFACE_BLUR = 0.004
"""In metres. Skin goes from dry to wet over this, so that a flat bottom puts no corner in the buoyancy."""


def levers(places: Array, at: Array) -> Array:
    """Places × `at`: the sagging moment that a unit force at each place makes. The forces must balance."""
    return np.maximum(at - places[:, None], 0.0)


_LEVERS = levers(STATIONS, STATIONS)


def _restoring(stiffness: Number, unbalanced: Number) -> Number:
    """The straight line of sinkage at which springs of this stiffness balance the forces, row by row."""
    total = stiffness.sum(-1)[..., None]
    arms = STATIONS - (stiffness * STATIONS).sum(-1)[..., None] / total
    tilt = (unbalanced * arms).sum(-1) / (stiffness * arms * arms).sum(-1)
    return -unbalanced.sum(-1)[..., None] / total - tilt[..., None] * arms


def _buoyancy(hull: Sections, length: Number, density: Number, weights: Number) -> tuple[Number, Number]:
    """Near its rest on each wave: the hull's buoyancy, and how fast that grows as each station sinks.

    Three steps of Newton's method come near enough, since the last one, in `moments`, balances exactly.
    """
    scale = 2 * GRAVITY * density * length * STRIPS
    plan = hull.y[:, -1] * scale
    # From a waterline that is too deep, the steps come to rest without a swing.
    water = length * _WAVES + ((hull.z[:, 0] * plan).sum() - 2.5 * weights.sum()) / plan.sum()
    for steps_left in (2, 1, 0):
        depths = water[..., None] - hull.heights
        rounded = np.sqrt(depths * depths + _SURFACE_BLUR**2)
        wet = (depths + rounded) * hull.dy
        lift, stiffness = wet.sum(2) * (scale / 2), (wet / rounded).sum(2) * (scale / 2)
        if steps_left:
            water = water + _restoring(stiffness, lift + weights)
    return lift, stiffness


def moments(
    hull: Sections, length: Number, density: Number, skin: Number, crew: Number, gear: Number
) -> tuple[Number, Number]:
    """Cases × stations: the moments of a hull that weighs nothing, and what each kilogram of it adds.

    `skin` is the area at each station, and `crew` and `gear` are the kilograms there.
    """
    own = -GRAVITY * skin / skin.sum()
    laden = -GRAVITY * (crew + gear)
    lift, stiffness = _buoyancy(hull, length, density, laden - GRAVITY * USUAL_SKIN * skin)
    middle = (skin * STATIONS).sum() / skin.sum()
    bars = around(middle + np.array([-0.5, 0.5]) * (BAR_SPACING / (length**4 + 16 * BAR_SPACING**4) ** 0.25))
    supports = np.concatenate([stiffness, vector([_ENDS.sum(0), bars.sum(0)])])
    carried = np.concatenate([lift + laden, vector([-LIFT_JOLT * GRAVITY * gear, 0 * STATIONS])])
    forces = vector([carried, own * np.array([1.0, 1.0, 1.0, LIFT_JOLT, ROAD_JOLT])[:, None]])
    found = (forces + supports * _restoring(supports, forces)) @ _LEVERS * length
    return found[0], found[1]
