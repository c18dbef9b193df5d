"""The weights of real boats, as sized for a paddler of 80 kg with 15 kg of gear.

Their lines are not published, so each is the stock type of its kind at its length and beam. The weights are
makers' and owners' figures, from reviews and building logs. Each boat is left out of the calibration of the
hatches' weight, and then predicted.
"""

from dataclasses import replace

import harness
import numpy as np

from kayak_mdo import PlywoodHull
from kayak_mdo.hull.layout import DECKED
from kayak_mdo.hull.surface import Hull
from kayak_mdo.hull.types import HULL_TYPES
from kayak_mdo.structure.judging import build_of
from kayak_mdo.structure.variables import CONSTRUCTION

CORED = {"structure:core_thickness": 0.003}
ALUMINIUM = {"material:density": 2700.0, "material:stiffness": 68.9e9, "material:strength": 276e6}
# Kind, length and beam in metres, construction, further settings, and kilograms. A canoe's beam is a guess.
BOATS = {
    "CLC Chesapeake 17": ("chine", 5.18, 0.61, "plywood", {}, 20.0),
    "Guillemot S": ("sea_kayak", 4.88, 0.508, "strip", {}, 15.9),
    "Freedom Solo 16": ("canoe", 4.88, 0.76, "strip", {}, 17.9),
    "Epic V10 Sport": ("k1", 6.1, 0.483, "glass", {}, 16.8),
    "Stellar SI18 Sport": ("sea_kayak", 5.49, 0.541, "glass", {}, 24.0),
    "Stellar SI18 Advantage": ("sea_kayak", 5.49, 0.541, "glass", CORED, 20.5),
    "Stellar SI18 Excel": ("sea_kayak", 5.49, 0.541, "aramid", {}, 18.5),
    "Wenonah Adirondack Ultralight": ("canoe", 4.88, 0.9, "aramid", {}, 16.8),
    "Wenonah Adirondack Tuf-weave": ("canoe", 4.88, 0.9, "glass", CORED, 24.5),
    "Eddyline Skylark": ("recreational", 3.66, 0.66, "thermoform", {}, 17.7),
    "Eddyline Caribbean 12": ("sit_on_top", 3.66, 0.762, "thermoform", {}, 21.8),
    "Valley Avocet RM": ("sea_kayak", 4.88, 0.559, "polyethylene", {}, 24.5),
    "Tarpon 100": ("sit_on_top", 3.05, 0.762, "polyethylene", {}, 24.9),
    "Tarpon 130T": ("sit_on_top", 3.96, 0.864, "polyethylene", {}, 29.5),
    "Grumman 17": ("canoe", 5.18, 0.9, "thermoform", ALUMINIUM, 34.0),
}
SOLO_CANOE_DEPTH = 0.31


def stand_in(kind: str, length: float, beam: float) -> Hull:
    if kind != "chine":
        return HULL_TYPES[kind].hull(
            length, beam, SOLO_CANOE_DEPTH if kind == "canoe" and beam < 0.8 else None
        )
    source = PlywoodHull()
    sizes = {one.name: one.default for one in source.inputs} | {"hull:length": length, "hull:beam": beam}
    return source.hull(*sizes.values())


real, bare, groups = np.array([boat[-1] for boat in BOATS.values()]), [], []
for kind, length, beam, construction, settings, _ in BOATS.values():
    values = {CONSTRUCTION.name: CONSTRUCTION.parse(construction), "paddler:mass": 80.0, **settings}
    build = build_of(stand_in(kind, length, beam), values)
    groups.append(build.construction.hatches * (build.shell.boat.layout == DECKED))
    build.construction = replace(build.construction, hatches=0.0)
    bare.append(build.skin(build.sized([None] * 3)).mass)
hatches, missing = np.array(groups), real - bare
errors = []
for index, name in enumerate(BOATS):
    others = (hatches == hatches[index]) & (np.arange(len(real)) != index)
    found = bare[index] + (missing[others].mean() if hatches[index] else 0.0)
    errors.append(found / real[index] - 1)
    harness.report(
        f"{name}: error in weight", 100 * errors[-1], "%", detail=f"{found:.1f} against {real[index]} kg"
    )
fitted = ", ".join(
    f"{missing[hatches == one].mean():.1f} kg (shipped: {one})" for one in np.unique(hatches)[1:]
)
rms = 100 * np.sqrt(np.mean(np.square(errors)))
harness.report("Weights of real boats, each left out, rms", rms, "%", at_most=15, detail=f"hatches {fitted}")
