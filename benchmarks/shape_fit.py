"""Fit the drag model's correction for kayaks and canoes, and score it on hulls that are left out of the fit.

    python benchmarks/shape_fit.py [--tank FOLDER] [--write] [--no-scores]

It reads the tables in drag_fit/, and tows nothing: `shape_tows.py` adds to them. With the towing-tank data it
also fits the line between kayaks and the Delft yachts again. `--write` replaces the package's
correction.json. It exits with 1 if a target is missed, or if the package's correction is not what the tables
give.
"""

import argparse
import json
import sys
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

import harness  # noqa: F401

# isort: split
import numpy as np
from drag_fit import fitting, tables
from drag_fit.fitting import Runs
from scipy.stats import spearmanr

from kayak_mdo.core.dual import Array
from kayak_mdo.hull.hydrostatics import float_level
from kayak_mdo.resistance.calibrated import CalibratedHull
from kayak_mdo.resistance.correction import FILE, Correction

MOST_ERROR, LEAST_RANK = 0.07, 0.8
FOLDS = 4
BANDS = (0.18, 0.25, 0.3, 0.35, 0.4, 0.5, 0.9)
"""Of the Froude number."""


def fitted(start: Correction, panel: Runs, double_body: Runs, cfd: Runs) -> Correction:
    correction = fitting.with_wetting(fitting.with_form_factor(start, double_body), panel)
    return fitting.with_waves(fitting.with_cfd(correction, cfd), panel, cfd)


def folds(runs: Runs, by_group: bool) -> Array:
    return (np.unique(runs.group, return_inverse=True)[1] if by_group else runs.hull) % FOLDS


def rms(errors: Array) -> float:
    return float(np.sqrt(np.nanmean(errors**2))) if np.isfinite(errors).any() else np.nan


def rank(runs: Runs, first: Array, second: Array) -> float:
    """The mean rank correlation within one size, load and speed, where there are four hulls or more."""
    keys = np.array([f"{group} {speed}" for group, speed in zip(runs.group, runs["speed"], strict=True)])
    alike = ((keys == key) & np.isfinite(first) for key in set(keys))
    found = [spearmanr(first[rows], second[rows]).statistic for rows in alike if rows.sum() >= 4]
    return float(np.mean(found)) if found else np.nan


def scores(runs: Runs, reference: Array, *models: Array) -> str:
    each = (f"{rms(model / reference - 1):.1%} | {rank(runs, model, reference):.2f}" for model in models)
    return f"{len(set(runs.hull))} | {len(reference)} | {' | '.join(each)} |".replace("nan%", "").replace(
        "nan", ""
    )


def left_out_scores(start: Correction, panel: Runs, double_body: Runs, cfd: Runs) -> Iterator[str]:
    """Print the errors of fits that each leave out a quarter of every table, and yield what fails."""
    of_panel, of_lid, of_cfd = folds(panel, True), folds(double_body, False), folds(cfd, False)
    towed, taught = np.zeros((2, len(of_panel)))
    by_panels, by_fast = np.zeros((2, len(of_cfd)))
    form = np.zeros(len(of_lid))
    for fold in range(FOLDS):
        kept = panel.where(of_panel != fold), double_body.where(of_lid != fold), cfd.where(of_cfd != fold)
        correction = fitted(start, *kept)
        out = panel.where(of_panel == fold)
        towed[of_panel == fold], taught[of_panel == fold] = (
            out.by_panels(correction),
            out.by_fast_model(correction),
        )
        out = cfd.where(of_cfd == fold)
        by_panels[of_cfd == fold], by_fast[of_cfd == fold] = (
            out.by_panels(correction),
            out.by_fast_model(correction),
        )
        form[of_lid == fold] = double_body.where(of_lid == fold).shaped_form_factor(correction)

    half, most = np.quantile(np.abs(form - fitting.form_factors(double_body)), [0.5, 0.9])
    print(f"Form factor of {len(form)} hulls: half are within {half:.3f}, and nine in ten within {most:.3f}")
    print("\n| Froude number | hulls | runs | against the panel method | rank | nine in ten within |")
    print("|---|---|---|---|---|---|")
    for low, high in pairwise(BANDS):
        rows = (panel.froude >= low) & (panel.froude < high)
        within = np.quantile(np.abs(towed[rows] / taught[rows] - 1), 0.9)
        print(f"| {low} to {high} | {scores(panel.where(rows), towed[rows], taught[rows])} {within:.1%} |")
    print(f"| all | {scores(panel, towed, taught)} |")

    print(
        "\n| against CFD | hulls | runs | calibrated | rank | panel | rank |\n|---|---|---|---|---|---|---|"
    )
    # The one paddleboard is unlike every other hull, so it shows the error far outside the data.
    drag, kayaks = cfd["drag"], cfd.group != "paddleboard"
    groups = np.where(np.char.endswith(cfd.group, "shapes") | ~kayaks, cfd.group, "other kayaks")
    for name, rows in [*((name, groups == name) for name in dict.fromkeys(groups)), ("all kayaks", kayaks)]:
        print(f"| {name} | {scores(cfd.where(rows), drag[rows], by_fast[rows], by_panels[rows])}")
    if rms((by_fast / drag - 1)[kayaks]) > MOST_ERROR or rank(cfd, by_fast, drag) < LEAST_RANK:
        yield f"against CFD the error must be under {MOST_ERROR:.0%}, and the rank over {LEAST_RANK}"


def yacht_integrals(folder: Path) -> Array:
    from towed_hulls import read_tank

    yachts = (one for one in read_tank(folder) if "Delft" in one.kind)
    return np.array(
        [CalibratedHull(one.hull, float_level(one.hull, one.volume)).integrals() for one in yachts]
    )


def write(correction: Correction) -> None:
    def text(value: Array) -> str:
        if np.ndim(value) == 2:
            return "[\n  " + ",\n  ".join(map(text, value)) + "\n ]"
        return json.dumps(np.vectorize(lambda number: float(f"{number:.5g}"))(value).tolist())

    entries = (f' "{name}": {text(value)}' for name, value in vars(correction).items())
    FILE.write_text("{\n" + ",\n".join(entries) + "\n}\n", encoding="utf-8")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--tank", type=Path, metavar="FOLDER", help="the towing-tank data")
    parser.add_argument("--write", action="store_true", help="replace the package's correction")
    parser.add_argument("--no-scores", action="store_true", help="only fit, which is five times as quick")
    arguments = parser.parse_args()
    data = [Runs.of(tables.read(path)) for path in (tables.PANEL, tables.DOUBLE_BODY, tables.FREE_SURFACE)]
    panel, shipped = data[0], Correction.shipped()
    start = fitting.with_scores(shipped, panel)
    if arguments.tank:
        start = fitting.with_yachts(start, panel, yacht_integrals(arguments.tank))
    failures = [] if arguments.no_scores else list(left_out_scores(start, *data))
    best = fitted(start, *data)
    # The network has many sets of weights that are as good, so it is its drags that must agree.
    apart = rms(panel.by_fast_model(best) / panel.by_fast_model(shipped) - 1)
    print(f"\nThe package's correction is {apart:.1%} from this fit, as a root mean square.")
    if arguments.write:
        write(best)
    elif apart > 0.02:
        failures.append("the package's correction is not what the tables give")
    for failure in failures:
        print(f"FAILED: {failure}", file=sys.stderr)
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
