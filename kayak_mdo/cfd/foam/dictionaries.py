"""The physics and the numerics of a case: k-ω SST with wall functions, in water or in water and air.

The hull stands still, and the flow comes from +x. The free-surface settings start from those of OpenFOAM's
DTCHull tutorial.
"""

from pathlib import Path
from typing import Any

from kayak_mdo.cfd.foam.files import Entries, uniform, write_dictionary
from kayak_mdo.core.fluids import GRAVITY

SAMPLE_STEPS = 5
"""The forces are logged at every so many steps."""
AIR_DENSITY, AIR_VISCOSITY = 1.2, 1.5e-5
_TURBULENCE_INTENSITY, _VISCOSITY_RATIO = 0.02, 50.0
_FASTEST_AIR = 2.0
_DIMENSIONS = {
    "U": "[0 1 -1 0 0 0 0]",
    "p": "[0 2 -2 0 0 0 0]",
    "p_rgh": "[1 -1 -2 0 0 0 0]",
    "alpha.water": "[0 0 0 0 0 0 0]",
    "k": "[0 2 -2 0 0 0 0]",
    "omega": "[0 0 -1 0 0 0 0]",
    "nut": "[0 2 -1 0 0 0 0]",
}
_SLIP, _FREE = {"type": "slip"}, {"type": "zeroGradient"}


def write_controls(
    case: Path, solver: str, start: float, steps: int, density: float, time_step: float = 1.0
) -> None:
    """Take some steps, log the hull's forces, and keep the last fields."""
    forces = {
        "type": "forces",
        "libs": ['"libforces.so"'],
        "patches": ["hull"],
        "rho": "rho" if solver == "interFoam" else "rhoInf",
        "rhoInf": density,
        "CofR": (0, 0, 0),
        "log": False,
        **dict.fromkeys(("executeControl", "writeControl"), "timeStep"),
        **dict.fromkeys(("executeInterval", "writeInterval"), SAMPLE_STEPS),
    }
    controls = {
        "application": solver,
        "startFrom": "startTime",
        "startTime": start,
        "stopAt": "endTime",
        "endTime": start + steps * time_step,
        "deltaT": time_step,
        "maxAlphaCo": 1,
        "writeControl": "timeStep",
        "writeInterval": steps,
        "writeFormat": "binary",
        "writePrecision": 9,
        "timePrecision": 9,
        "runTimeModifiable": False,
        "functions": {"forces": forces},
    }
    write_dictionary(case / "system" / "controlDict", controls)


def write_field(case: Path, name: str, value: Any, patches: Entries) -> None:
    """A uniform first guess. Each patch that is not named is a plane of symmetry."""
    start = uniform(value)
    boundary = {'"(centreplane|top)"': {"type": "symmetryPlane"}}
    boundary |= {patch: {"value": start, **entries} for patch, entries in patches.items()}
    entries = {"dimensions": _DIMENSIONS[name], "internalField": start, "boundaryField": boundary}
    write_dictionary(case / "0" / name, entries, "volVectorField" if name == "U" else "volScalarField")


def _write_turbulence(case: Path, speed: float, viscosity: float, open_patches: str) -> None:
    k = 1.5 * (_TURBULENCE_INTENSITY * speed) ** 2
    nut = _VISCOSITY_RATIO * viscosity
    for name, value, wall in (("k", k, "kqRWallFunction"), ("omega", k / nut, "omegaWallFunction")):
        far = {"type": "inletOutlet", "inletValue": uniform(value)}
        write_field(case, name, value, {open_patches: far, "hull": {"type": wall}})
    patches = {open_patches: {"type": "calculated"}, "hull": {"type": "nutUSpaldingWallFunction"}}
    write_field(case, "nut", nut, patches)
    model = {"simulationType": "RAS", "RAS": {"RASModel": "kOmegaSST", "turbulence": True}}
    write_dictionary(case / "constant" / "turbulenceProperties", model)


def _schemes(time: str, divergence: Entries) -> Entries:
    return {
        "ddtSchemes": {"default": time},
        "gradSchemes": {"default": "Gauss linear", "grad(U)": "cellLimited Gauss linear 1"},
        "divSchemes": {"default": "Gauss linear", **divergence},
        "laplacianSchemes": {"default": "Gauss linear limited corrected 0.5"},
        "interpolationSchemes": {"default": "linear"},
        "snGradSchemes": {"default": "limited corrected 0.5"},
        "wallDist": {"method": "meshWave"},
    }


def _smoothed(tolerance: float, relative: float) -> Entries:
    return {
        "solver": "smoothSolver",
        "smoother": "symGaussSeidel",
        "tolerance": tolerance,
        "relTol": relative,
    }


def write_double_body(
    case: Path, speed: float, viscosity: float, sway: float = 0.0, yaw_rate: float = 0.0
) -> None:
    """Steady flow under a flat lid. The hull may also slide to port (m/s), or turn to port (rad/s)."""
    inflow, sides = (-speed, -sway, 0), {"type": "fixedValue"} if sway or yaw_rate else _SLIP
    if yaw_rate:
        # The frame turns with the hull, about the centre of its circle, and velocities are over the ground.
        frame = {
            "cellZone": "water",
            "nonRotatingPatches": ["inlet", "outlet", "side", "bottom"],
            "origin": (-sway / yaw_rate, speed / yaw_rate, 0),
            "axis": (0, 0, 1),
            "omega": yaw_rate,
        }
        write_dictionary(case / "constant" / "MRFProperties", {"turn": frame})
        inflow = (0, 0, 0)
    wall = {"type": "fixedValue", "value": uniform((0, 0, 0))}
    outlet = {"type": "inletOutlet", "inletValue": uniform(inflow)}
    write_field(
        case,
        "U",
        inflow,
        {"inlet": {"type": "fixedValue"}, "outlet": outlet, '"(side|bottom)"': sides, "hull": wall},
    )
    write_field(case, "p", 0, {'"(inlet|side|bottom|hull)"': _FREE, "outlet": {"type": "fixedValue"}})
    _write_turbulence(case, speed, viscosity, '"(inlet|outlet|side|bottom)"')
    write_dictionary(
        case / "constant" / "transportProperties", {"transportModel": "Newtonian", "nu": viscosity}
    )
    divergence = {
        "div(phi,U)": "bounded Gauss linearUpwind grad(U)",
        '"div.phi,(k|omega)."': "bounded Gauss upwind",
    }
    write_dictionary(case / "system" / "fvSchemes", _schemes("steadyState", divergence))
    solution = {
        "solvers": {
            "p": {"solver": "GAMG", "smoother": "DICGaussSeidel", "tolerance": 1e-8, "relTol": 0.1},
            '"(U|k|omega)"': _smoothed(1e-9, 0.1),
        },
        "SIMPLE": {"consistent": True},
        "relaxationFactors": {"equations": {"U": 0.9, '"(k|omega)"': 0.8}},
        "cache": {"grad(U)": ""},
    }
    write_dictionary(case / "system" / "fvSolution", solution)


def write_free_surface(case: Path, speed: float, density: float, viscosity: float) -> None:
    """Water under air. Outlet, top and bottom are open to still water, so the tank cannot slosh."""
    inflow, fixed = (-speed, 0, 0), {"type": "fixedValue"}
    velocity = {
        "inlet": fixed,
        "outlet": {"type": "inletOutlet", "inletValue": uniform(inflow)},
        "side": _SLIP,
        '"(top|bottom)"': {"type": "pressureInletOutletVelocity", "tangentialVelocity": uniform(inflow)},
        "hull": {"type": "movingWallVelocity", "value": uniform((0, 0, 0))},
    }
    write_field(case, "U", inflow, velocity)
    pressure = {
        '"(inlet|side|hull)"': {"type": "fixedFluxPressure"},
        '"(outlet|top|bottom)"': fixed,
    }
    write_field(case, "p_rgh", 0, pressure)
    fraction = {
        "inlet": fixed,
        "top": {"type": "inletOutlet", "inletValue": uniform(0)},
        '"(outlet|bottom|side|hull)"': _FREE,
    }
    write_field(case, "alpha.water", 0, fraction)
    _write_turbulence(case, speed, viscosity, '"(inlet|outlet|side|top|bottom)"')

    constant, system = case / "constant", case / "system"
    fluids = {
        "phases": ["water", "air"],
        "water": {"transportModel": "Newtonian", "nu": viscosity, "rho": density},
        "air": {"transportModel": "Newtonian", "nu": AIR_VISCOSITY, "rho": AIR_DENSITY},
        "sigma": 0,
    }
    write_dictionary(constant / "transportProperties", fluids)
    gravity = {"dimensions": "[0 1 -2 0 0 0 0]", "value": (0, 0, -GRAVITY)}
    write_dictionary(constant / "g", gravity, "uniformDimensionedVectorField")
    below = {"box": "(-1e6 -1e6 -1e6) (1e6 1e6 0)", "fieldValues": ["volScalarFieldValue alpha.water 1"]}
    filling = {"defaultFieldValues": [], "regions": ["boxToCell", below, "boxToFace", below]}
    write_dictionary(system / "setFieldsDict", filling)
    divergence = {
        "div(rhoPhi,U)": "Gauss linearUpwind grad(U)",
        "div(phi,alpha)": "Gauss vanLeer",
        '"div.phi,(k|omega)."': "Gauss upwind",
    }
    write_dictionary(system / "fvSchemes", _schemes("Euler", divergence))
    write_free_surface_solution(case, correctors=1)
    # Only air, flung from between two cells of water, is ever this fast.
    fastest = _FASTEST_AIR * speed + 1.0
    limit = {"type": "limitVelocity", "active": True, "selectionMode": "all", "max": fastest}
    write_dictionary(constant / "fvOptions", {"limit": limit})


def write_free_surface_solution(case: Path, correctors: int) -> None:
    fraction = {
        "nAlphaCorr": 1,
        "nAlphaSubCycles": 1,
        "cAlpha": 1,
        "icAlpha": 0,
        "MULESCorr": True,
        "nLimiterIter": 3,
        "alphaApplyPrevCorr": True,
        "minIter": 1,
        **_smoothed(1e-7, 0),
    }
    pressure = {"solver": "GAMG", "smoother": "DIC", "tolerance": 1e-7, "relTol": 0.05}
    solution = {
        "solvers": {
            '"alpha.water.*"': fraction,
            '"pcorr.*"': pressure | {"tolerance": 1e-3, "relTol": 0},
            '"p_rgh.*"': pressure,
            '"(U|k|omega).*"': {"minIter": 1, **_smoothed(1e-7, 0.1)},
        },
        "PIMPLE": {
            "momentumPredictor": False,
            "nOuterCorrectors": 1,
            "nCorrectors": correctors,
            "nNonOrthogonalCorrectors": 0,
        },
        "relaxationFactors": {"equations": {'".*"': 1}},
        "cache": {"grad(U)": ""},
    }
    write_dictionary(case / "system" / "fvSolution", solution)
