"""Fit the calibrated drag model to towing-tank data, and score it on hulls that are left out of the fit.

    python benchmarks/tank.py FOLDER [--plot docs/models/tank.png]

It exits with 1 if a target is missed, or if the package's constants or its stated errors are not what the
data give. `towed_hulls` describes the folder.
"""

import argparse
import sys
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import harness  # noqa: F401

# isort: split
import numpy as np
from scipy.optimize import least_squares
from towed_hulls import Towed, read_tank

from kayak_mdo.core.dual import Array
from kayak_mdo.craft.drag import DragCurve, drag_steps
from kayak_mdo.resistance import evidence
from kayak_mdo.resistance.calibration import FITTED, Constants, froude_number

FREE = (
    "form_factor",
    "wave_wetting",
    "beam_damping",
    "flatness_damping",
    "stern_damping",
    "transom",
    "transom_drying",
)
KINDS = {
    "light Delft": (evidence.LIGHT, 0.049),
    "heavy Delft": (evidence.HEAVY, 0.061),
    "NPL": (evidence.TRANSOM, 0.036),
    "Wigley": (evidence.SLENDER, 0.026),
}
"""What the package states of each kind, and the most that its root-mean-square error may be."""
SMALL_SHIFT = 0.04
ROBUST = {"loss": "soft_l1", "f_scale": 0.05, "x_scale": "jac"}


def curve_of(model: Towed, drag: str = "calibrated") -> DragCurve:
    values = {
        "hull:displacement": model.volume * model.density,
        "water:density": model.density,
        "water:viscosity": model.viscosity,
        "air:density": 0.0,
    }
    return DragCurve(drag_steps(model.hull, drag, (), (), {}), model.hull, values)


def predicted(model: Towed, curve: DragCurve, constants: Constants) -> Array:
    """The total drag by the package's own components, with other constants."""
    steps = drag_steps(model.hull, "calibrated", (), (), {}, constants)
    # These hulls are all but untouched by the correction for kayaks, so their form factor moves with the
    # tank's.
    at_rest = curve.values | {
        "hull:form_factor": curve.values["hull:form_factor"] + constants.form_factor - FITTED.form_factor
    }
    return steps.under_way(at_rest, model.speed)["resistance:total"]


def with_values(values: Array) -> Constants:
    return replace(FITTED, **dict(zip(FREE, values.tolist(), strict=True)))


def _linearised(errors: Array, jacobian: Array, shift: Array) -> Array:
    return errors + jacobian @ shift


def fit(models: Sequence[Towed], curves: Sequence[DragCurve]) -> tuple[Constants, list[Constants]]:
    """The constants from every hull, and for each hull those from all the others.

    Leaving one hull out moves the constants little, so those fits keep the full fit's Jacobian.
    """

    def misfit(values: Array) -> Array:
        constants = with_values(values)
        ratios = [
            predicted(one, curve, constants) / one.drag for one, curve in zip(models, curves, strict=True)
        ]
        return np.log(np.concatenate(ratios))

    best = least_squares(misfit, [getattr(FITTED, name) for name in FREE], ftol=1e-5, **ROBUST).x
    errors, steps = misfit(best), np.diag(1e-5 * best)
    jacobian = np.transpose([(misfit(best + step) - errors) / step.sum() for step in steps])
    owner = np.repeat(np.arange(len(models)), [len(one.speed) for one in models])

    def without(index: int) -> Constants:
        kept, values, now = owner != index, best, errors
        for _ in range(5):
            linear = partial(_linearised, now[kept], jacobian[kept])
            shift = least_squares(linear, 0 * best, **ROBUST).x
            values = values + shift
            if np.abs(shift / best).max() < SMALL_SHIFT:
                break
            now = misfit(values)
        return with_values(values)

    return with_values(best), [without(index) for index in range(len(models))]


def rms(errors: Sequence[Array]) -> float:
    return float(np.sqrt(np.nanmean(np.concatenate(errors) ** 2)))


def score(models: Sequence[Towed], curves: Sequence[DragCurve], errors: dict[str, list[Array]]) -> list[str]:
    """Print the tables of errors, and give what fails."""
    failures, by_speed = [], []
    print("| hulls | count | runs | michell | calibrated | left out | target | within the likely range |")
    print("|---|---|---|---|---|---|---|---|")
    for kind, (_, target) in KINDS.items():
        rows = [index for index, one in enumerate(models) if one.kind == kind]
        michell, shipped, left_out = (rms([each[row] for row in rows]) for each in errors.values())
        stated = [evidence.assess(curves[row].values, speed) for row in rows for speed in models[row].speed]
        misses = np.abs(1 / (1 + np.concatenate([errors["left out"][row] for row in rows])) - 1)
        covered = misses <= [one.error for one in stated]
        figures = f"{michell:.1%} | {shipped:.1%} | {left_out:.1%} | {target:.1%} | {covered.mean():.0%}"
        print(f"| {kind} | {len(rows)} | {len(covered)} | {figures} |")
        if max(shipped, left_out) > target:
            failures.append(f"{kind}: {max(shipped, left_out):.1%}, where the target is {target:.1%}")

        nearest = np.abs(np.subtract.outer([one.froude for one in stated], evidence.SPEEDS)).argmin(axis=1)
        bands = [nearest == index for index in range(len(evidence.SPEEDS))]
        cells = (
            f"{covered[band].sum()} of {band.sum()}, {np.quantile(misses[band], 0.9):.1%}"
            if band.any()
            else ""
            for band in bands
        )
        by_speed.append(f"| {kind} | {' | '.join(cells)} |")
        if any(covered[band].sum() < 0.9 * band.sum() for band in bands):
            failures.append(f"{kind}: at some speed the likely range holds fewer than nine runs in ten")
    print(
        "\nAt each Froude number: the runs within the likely range, and the error that holds nine in ten.\n"
    )
    print(
        f"| hulls | {' | '.join(map(str, evidence.SPEEDS))} |",
        "|---" * (len(evidence.SPEEDS) + 1) + "|",
        sep="\n",
    )
    print(*by_speed, sep="\n")
    return failures


def attitudes(models: Sequence[Towed], curves: Sequence[DragCurve]) -> None:
    """Sinkage and trim are each proportional to one constant, so their fit is a ratio."""
    found = [curve.at(one.speed) for one, curve in zip(models, curves, strict=True)]
    lengths = np.concatenate([np.full(len(one.speed), one.hull.length / 100) for one in models])
    for name, scale, unit in (("sinkage", lengths, "% of the length"), ("trim", 1.0, "°")):
        ours = np.concatenate([each[f"hull:running_{name}"] for each in found]) / scale
        towed = np.concatenate([getattr(one, name) for one in models]) / scale
        known = np.isfinite(towed)
        best = getattr(FITTED, name) * (ours[known] @ towed[known]) / (ours[known] @ ours[known])
        print(
            f"{name}: fits as {best:.3g}; "
            f"rms error {rms([ours - towed]):.2f}{unit}, of {rms([towed]):.2f}{unit}"
        )


def plot(models: Sequence[Towed], errors: dict[str, list[Array]], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(2.4 * len(KINDS), 3.8), layout="constrained")
    panels = figure.subplots(1, len(KINDS), sharex=True, sharey=True)
    for axes, (kind, (stated, _)) in zip(panels, KINDS.items(), strict=True):
        rows = [index for index, one in enumerate(models) if one.kind == kind]
        froude = np.concatenate([froude_number(models[row].speed, models[row].hull.length) for row in rows])
        ordered = np.sort(froude)
        likely = np.array([stated.error(one) for one in ordered])
        axes.fill_between(ordered, 1 / (1 + likely), 1 / (1 - likely), color="0.85", label="The likely range")
        for key, label, colour in (
            ("michell", "michell", "#d9822b"),
            ("left out", "calibrated, hull left out", "#1668a8"),
        ):
            ratios = 1 + np.concatenate([errors[key][row] for row in rows])
            axes.plot(froude, ratios, ".", markersize=4, color=colour, label=label)
        axes.set(title=f"{kind} ({len(rows)})", xlabel="Froude number", yscale="log", ylim=(0.7, 4))
    ticks = [0.8, 1, 1.25, 1.5, 2, 3, 4]
    panels[0].set_yticks(ticks, map(str, ticks))
    panels[0].set_yticks([], minor=True)
    panels[0].set_ylabel("Predicted drag over the reference")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=3, frameon=False)
    figure.savefig(path, dpi=90)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("folder", type=Path, help="the towing-tank data")
    parser.add_argument("--plot", type=Path, help="draw the errors into this picture")
    arguments = parser.parse_args()
    models = read_tank(arguments.folder)
    curves = [curve_of(one) for one in models]
    best, without = fit(models, curves)
    predictions = {
        "michell": [curve_of(one, "michell").total(one.speed) for one in models],
        "calibrated": [curve.total(one.speed) for one, curve in zip(models, curves, strict=True)],
        "left out": [predicted(*three) for three in zip(models, curves, without, strict=True)],
    }
    errors = {
        key: [drag / one.drag - 1 for drag, one in zip(each, models, strict=True)]
        for key, each in predictions.items()
    }
    failures = score(models, curves, errors)
    true = [error for error, one in zip(errors["left out"], models, strict=True) if one.true_offsets]
    print(f"\nOn the {len(true)} towed hulls with offsets of their own, left out: {rms(true):.1%}")
    attitudes(models, curves)
    for name in FREE:
        fitted, shipped = getattr(best, name), getattr(FITTED, name)
        print(f"{name}: fits as {fitted:.4g}; the package has {shipped:g}")
        if abs(shipped / fitted - 1) > 0.1:
            failures.append(f"{name} is not what the data give")
    if arguments.plot:
        plot(models, errors, arguments.plot)
    for failure in failures:
        print(f"FAILED: {failure}", file=sys.stderr)
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
