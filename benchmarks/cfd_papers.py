"""The papers' CFD: the Wigley hull's derivatives, a planing prism, and the fishing study's features.

    python benchmarks/cfd_papers.py CASES [derivatives] [planing] [features] [--mesh coarse|medium|fine]

CASES is a folder for the runs. One that is finished there is not repeated.
"""

import argparse
from pathlib import Path

import numpy as np

from kayak_mdo.cfd.meshing.spacing import FINENESS
from kayak_mdo.cfd.methods.derivatives import DRIFTS, captive_runs, fitted_derivatives, prime_loads
from kayak_mdo.cfd.methods.features import CfdFlow
from kayak_mdo.cfd.runs import RIGID_BODY, Run
from kayak_mdo.cfd.towing import tow
from kayak_mdo.core.component import NoSolution
from kayak_mdo.core.fluids import DENSITY, VISCOSITY
from kayak_mdo.hull.family import family_hull
from kayak_mdo.hull.hydrostatics import float_level
from kayak_mdo.hull.surface import Hull
from kayak_mdo.maneuvering.slender_body import slender_body
from kayak_mdo.resistance.planing import PlaningHull, savitsky

WATER = DENSITY.default, VISCOSITY.default
PRISM = PlaningHull(mass=400.0, beam=1.0, deadrise=16.0, cg_position=1.15, cg_height=0.35, thrust_height=0.35)
PRISM_SPEED = 8.0
FEATURES = [
    # Ribs, their depth and place; holes, their size and shield; and the section's exponent.
    (0, 0.2, 0.15, 0, 0.05, 0.05, 2.0),
    (1, 0.2, 0.15, 0, 0.05, 0.05, 2.0),
    *((0, 0.2, 0.15, 0, 0.05, 0.05, profile) for profile in (1.0, 4.0)),
    *(
        (1, depth, place, 0, 0.05, 0.05, 2.0)
        for depth, place in ((0.1, 0.15), (0.2, 0.5), (0.2, 0.85), (0.1, 0.85))
    ),
    *((ribs, 0.2, 0.15, 0, 0.05, 0.05, 2.0) for ribs in (3, 5)),
    *((0, 0.2, 0.15, holes, 0.03, 0.03, 2.0) for holes in (1, 3, 5)),
    *((0, 0.2, 0.15, 1, size, shield, 2.0) for size, shield in ((0.07, 0.03), (0.07, 0.07))),
]


def derivatives(cases: Path, mesh: str) -> None:
    hull = family_hull(4.0, 0.4, 0.25, (1.0, 1.0, 0.0))
    runs = captive_runs(Run(hull, 0.25, 2.0, *WATER, mesh=mesh))
    outcomes = [tow(run, cases) for run in runs]
    theory = slender_body(hull.stations, 0.25 - hull.z.min(axis=1), hull.length)
    print("| derivative | CFD | slender body | ratio |\n|---|---|---|---|")
    for name, value in fitted_derivatives(runs, outcomes).items():
        print(f"| {name} | {value:.5f} | {getattr(theory, name):.5f} | {value / getattr(theory, name):.3f} |")
    for angle, run, outcome in zip(DRIFTS, runs, outcomes, strict=False):
        ratio = prime_loads(run, outcome)[1] / (theory.n_v * np.sin(angle) * np.cos(angle))
        print(f"The yaw moment at {np.degrees(angle):.0f}° of drift is {ratio:.3f} of the theory's.")


def prism(length: float = 3.6, depth: float = 0.55) -> Hull:
    """A constant V, whose keel rises and whose chines close over the last quarter of its length."""
    x = np.concatenate([[0.0], np.linspace(0.75, 1.0, 21)])
    bow = ((x - 0.75).clip(0) / 0.25) ** 2
    half, keel = PRISM.beam / 2 * (1 - bow), 0.8 * depth * bow
    chine = keel + half * np.tan(np.radians(PRISM.deadrise))
    return Hull(
        length * x,
        np.column_stack([0 * x, half, half]),
        np.column_stack([keel, chine, 0 * x + depth]),
        "prism",
    )


def planing(cases: Path, mesh: str) -> None:
    hull = prism()
    waterline = float(float_level(hull, PRISM.mass / PRISM.density))
    centre = {"cg_height": PRISM.cg_height, "cg_position": PRISM.cg_position}
    outcome = tow(Run(hull, waterline, PRISM_SPEED, *WATER, RIGID_BODY, mesh, **centre), cases)
    theory = savitsky(PRISM, PRISM_SPEED)
    area = theory.wetted_ratio * PRISM.beam**2 / np.cos(np.radians(PRISM.deadrise))
    print(f"Savitsky: {theory.resistance:.0f} N, trim {theory.trim:.2f}°, wetted bottom {area:.2f} m²")
    if outcome.fault:
        print(f"CFD: {outcome.fault}")
        return
    values = outcome.values
    print(
        f"CFD: {outcome.drag:.0f} N ({values['friction']:.0f} N of friction), "
        f"trim {np.degrees(values['trim']):.2f}°, wetted {values['wetted_area']:.2f} m², "
        f"{values['trapped_air']:.0%} air under the hull, {outcome.seconds:.0f} s"
    )


def features(cases: Path, mesh: str) -> None:
    flow, plain = CfdFlow(cases, mesh), None
    conditions = [0.3, 4.0, 0.35, 0.2, 7.0, np.degrees(0.154), *WATER]
    print("| features | resistance | turning moment | resistance in the turn | cost |\n|---|---|---|---|---|")
    for design in FEATURES:
        try:
            drag, moment, in_turn = flow.evaluate(*design, *conditions)
        except NoSolution as error:
            print(f"| {design} | {error.reason} |", flush=True)
            continue
        plain = plain or (drag, moment)
        cost = (2 * drag / plain[0] + moment / plain[1]) / 3
        print(f"| {design} | {drag:.1f} | {moment:.1f} | {in_turn:.1f} | {cost:.3f} |", flush=True)


if __name__ == "__main__":
    parts = {part.__name__: part for part in (derivatives, planing, features)}
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("cases", type=Path)
    parser.add_argument("parts", nargs="*", default=list(parts))
    parser.add_argument("--mesh", choices=list(FINENESS), default="coarse")
    arguments = parser.parse_args()
    for name in arguments.parts:
        parts[name](arguments.cases, arguments.mesh)
