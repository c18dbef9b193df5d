"""Fit two hulls' interference to towed catamarans, and score it on each hull when that is left out of the
fit.

    python benchmarks/catamarans.py FOLDER

FOLDER is `tank.py`'s, with catamarans_npl.csv and catamarans_wigley.csv. It exits with 1 if the target is
missed, or if the package's constants are not what the data give.
"""

import csv
import sys
from dataclasses import replace
from pathlib import Path

import harness  # noqa: F401

# isort: split
import numpy as np
from scipy.optimize import least_squares
from towed_hulls import Towed, read_model

from kayak_mdo.core.dual import Array
from kayak_mdo.core.fluids import GRAVITY
from kayak_mdo.hull.hydrostatics import float_level
from kayak_mdo.resistance.calibrated import CalibratedHull
from kayak_mdo.resistance.calibration import FITTED, Alone, pair_resistance
from kayak_mdo.resistance.thin_ship.interference import interference

FREE = ("pair_waves", "pair_hump", "pair_friction")
TARGET = 0.05


def runs_of(model: Towed, rows: list[dict[str, str]]) -> Array:
    """Rows of the pair's drag, its speed, the spacing, the thin-ship cross term, then one hull's `Alone`."""
    fast = CalibratedHull(model.hull, float_level(model.hull, model.volume))
    water, found = {"water:density": model.density, "water:viscosity": model.viscosity}, []
    sizes = fast.afloat.volume, fast.afloat.waterline_length, fast.afloat.waterline_beam
    for row in rows:
        speed, apart = (
            float(row["Fn"]) * np.sqrt(GRAVITY * model.hull.length),
            float(row["spacing"]) * model.hull.length,
        )
        source, alone = fast.source(speed), fast.at(speed, water)
        parts = (alone[f"resistance:{name}"] for name in ("viscous", "wave", "transom"))
        measured = float(row["Ct"]) * model.density * speed**2 * model.wetted_area
        cross = interference(source, source, 0.0, apart, speed, model.density)
        found.append([measured, speed, apart, cross, *parts, *sizes])
    return np.array(found)


def errors(runs: Array, values: Array | None) -> Array:
    """With no `values`, by thin-ship theory's cross term alone."""
    measured, speed, apart, cross, *parts = runs.T
    alone = Alone(*parts)
    if values is not None:
        constants = replace(FITTED, **dict(zip(FREE, values, strict=True)))
        cross = pair_resistance(cross, (alone, alone), apart, speed, constants)
    return (2 * (alone.viscous + alone.wave + alone.transom) + cross) / measured - 1


def fit(hulls: list[Array]) -> Array:
    runs = np.vstack(hulls)
    first = [getattr(FITTED, name) for name in FREE]
    return least_squares(lambda values: errors(runs, values), first, loss="soft_l1", f_scale=0.05).x


def main(folder: Path) -> int:
    rows: dict[str, list[dict[str, str]]] = {}
    for series in ("npl", "wigley"):
        lines = (folder / f"catamarans_{series}.csv").read_text().splitlines()
        for row in csv.DictReader(line for line in lines if not line.startswith("#")):
            rows.setdefault(f"npl_{row['model']}" if series == "npl" else "wigley_insel_free", []).append(row)
    hulls = {name: runs_of(read_model(folder / f"{name}.csv"), own) for name, own in rows.items()}
    shipped, failures = np.array([getattr(FITTED, name) for name in FREE]), []
    found = {}
    for name, runs in hulls.items():
        others = fit([other for key, other in hulls.items() if key != name])
        found[name] = np.array([errors(runs, values) for values in (None, shipped, others)])
    found["all"] = np.hstack(list(found.values()))
    print("| hulls | runs | cross term alone | calibrated | left out |\n|---|---|---|---|---|")
    for name, each in found.items():
        rms = np.sqrt(np.mean(each**2, axis=1))
        print(f"| {name} | {each.shape[1]} | {' | '.join(f'{error:.1%}' for error in rms)} |")
    if rms[-1] > TARGET:
        failures.append(f"hulls that are left out are {rms[-1]:.1%} off, where the target is {TARGET:.0%}")
    for name, fitted, ours in zip(FREE, fit(list(hulls.values())), shipped, strict=True):
        print(f"{name}: fits as {fitted:.3g}; the package has {ours:g}")
        if abs(ours / fitted - 1) > 0.1:
            failures.append(f"{name} is not what the data give")
    for failure in failures:
        print(f"FAILED: {failure}", file=sys.stderr)
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])) if len(sys.argv) == 2 else __doc__)
