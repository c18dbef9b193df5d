"""The steps that turn the tables into a `Correction`. Each takes what the steps before it have fitted."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace

import numpy as np
from scipy.optimize import least_squares, minimize

from drag_fit.network import fit_network
from drag_fit.tables import Towed
from kayak_mdo.core.dual import Array
from kayak_mdo.core.fluids import DENSITY, VISCOSITY
from kayak_mdo.resistance import calibration
from kayak_mdo.resistance.calibration import FITTED
from kayak_mdo.resistance.correction import Correction, speed_score, usual_miss
from kayak_mdo.resistance.form_integrals import FormIntegrals, bilge_chines
from kayak_mdo.resistance.friction import viscous_resistance

_LEAST_VARIANCE = 0.01
"""Some integrals move almost together in our hulls. Others' hulls may part them this much, and not be
strange."""
_COARSE_WEIGHT, _CFD_REPEATS = 0.6, 6


@dataclass(frozen=True)
class Runs:
    """An entry for each run of some hulls: all that the fit needs, none of which depends on the correction.

    `plate` is the ITTC-57 friction of the area at rest, `sunk` the factor on that area from the sinkage, and
    `grown` how far its wetting by waves has grown. `thin_ship` is the damped integral. `table` has the rest.
    """

    hull: Array
    group: Array
    integrals: Array
    transom_ratio: Array
    chines: Array
    froude: Array
    plate: Array
    sunk: Array
    grown: Array
    thin_ship: Array
    transom: Array
    usual_miss: Array
    table: Array

    @classmethod
    def of(cls, hulls: Sequence[Towed]) -> "Runs":
        rows, density = [], DENSITY.default
        for index, towed in enumerate(hulls):
            fast, afloat, integrals = towed.fast, towed.fast.afloat, towed.fast.integrals()
            length, area, chines = afloat.waterline_length, afloat.wetted_area, bilge_chines(fast.hull)
            for run in towed.runs:
                speed, found = run["speed"], fast.at(run["speed"])
                froude, head = calibration.froude_number(speed, length), density * speed**2
                sunk, wetted = (
                    calibration.running_wetted_area(speed, length, area, found["hull:running_sinkage"], share)
                    for share in (0, 1)
                )
                rows.append([
                    index, towed.group, integrals, found["hull:transom_ratio"], chines, froude,
                    viscous_resistance(speed, length, area, 0, density, VISCOSITY.default),
                    sunk / area, wetted / sunk - 1,
                    (found["resistance:wave"] - head * found["hull:wave_area"]) / found["hull:wave_gain"],
                    found["resistance:transom"], head * afloat.volume ** (2 / 3) * usual_miss(froude), run,
                ])  # fmt: skip
        return cls(*map(np.array, zip(*rows, strict=True)))

    def __getitem__(self, name: str) -> Array:
        """A column of the table, with NaN where it is blank."""
        return np.array([run.get(name, np.nan) for run in self.table])

    def where(self, chosen: Array) -> "Runs":
        return Runs(*(getattr(self, one.name)[chosen] for one in fields(self)))

    def scores(self, correction: Correction) -> Array:
        return correction.scores(self.integrals)

    def likeness(self, correction: Correction) -> Array:
        pairs = zip(self.integrals, self.transom_ratio, strict=True)
        return np.array([correction.likeness(FormIntegrals(*row), ratio) for row, ratio in pairs])

    def shaped_form_factor(self, correction: Correction) -> Array:
        return np.array(list(map(correction.form_factor, self.scores(correction), self.chines)))

    def friction(self, correction: Correction) -> Array:
        """On the area at rest, with the form factor."""
        shaped = self.shaped_form_factor(correction)
        return self.plate * (1 + _blend(FITTED.form_factor, shaped, self.likeness(correction)))

    def by_panels(self, correction: Correction) -> Array:
        """The panel method's drag."""
        waves = correction.wave_gain * self["pressure"] - correction.stern_relief * self["on_the_run"]
        return self.friction(correction) * self["wetting"] + waves

    def terms(self, correction: Correction) -> tuple[Array, Array]:
        """The two parts of the fast model's drag that the network scales, and the rest."""
        likeness = self.likeness(correction)
        wetting = _blend(FITTED.wave_wetting, correction.wave_wetting, likeness)
        viscous = self.friction(correction) * self.sunk * (1 + wetting * self.grown)
        parts = likeness[:, None] * np.column_stack([self.thin_ship, self.usual_miss])
        return parts, viscous + self.transom + (1 - likeness) * self.thin_ship

    def by_fast_model(self, correction: Correction) -> Array:
        parts, rest = self.terms(correction)
        gain, missed = np.transpose(list(map(correction.waves, self.scores(correction), self.froude)))
        return rest + parts[:, 0] * gain + parts[:, 1] * missed / usual_miss(self.froude)


def _blend(tanks: float, kayaks: Array, likeness: Array) -> Array:
    return tanks + likeness * (kayaks - tanks)


def with_scores(correction: Correction, panel: Runs) -> Correction:
    correction = replace(correction, mean=panel.integrals.mean(axis=0), deviation=panel.integrals.std(axis=0))
    scores = panel.scores(correction)
    covariance = np.cov(scores.T) + _LEAST_VARIANCE * np.eye(scores.shape[1])
    whitening = np.linalg.inv(np.linalg.cholesky(covariance))
    distance = np.percentile(np.linalg.norm(scores @ whitening.T, axis=1), 99)
    return replace(correction, whitening=whitening, usual_distance=distance)


def with_yachts(correction: Correction, panel: Runs, yachts: Array) -> Correction:
    """Logistic regression of the Delft hulls' integrals against the kayaks'. No drag enters it."""
    first_runs = np.unique(panel.hull, return_index=True)[1]
    kayaks, hunted = panel.integrals[first_runs], np.char.startswith(panel.group[first_runs], "optimum")
    scores = (np.vstack([kayaks, yachts]) - correction.mean) / correction.deviation
    sign = np.r_[-np.ones(len(kayaks)), np.ones(len(yachts))]
    # The few yachts weigh as much as all the kayaks. The optima count tenfold, since they seek out this line.
    weight = np.r_[np.where(hunted, 10.0, 1.0), np.full(len(yachts), len(kayaks) / len(yachts))]

    def cost(odds: Array) -> float:
        return (
            weight @ np.logaddexp(0, -sign * (scores @ odds[:-1] + odds[-1])) + 0.02 * odds[:-1] @ odds[:-1]
        )

    odds = minimize(cost, np.zeros(scores.shape[1] + 1)).x
    slopes = odds[:-1] / correction.deviation
    return replace(correction, yacht_odds=np.append(slopes, odds[-1] - slopes @ correction.mean))


def form_factors(double_body: Runs) -> Array:
    return (double_body["friction"] + double_body["pressure"]) / double_body["plate"] - 1


def with_form_factor(correction: Correction, double_body: Runs) -> Correction:
    """A few meshes give several times the pressure drag that a finer one does. Cauchy's loss ignores them."""
    computed = form_factors(double_body)

    def tried(numbers: Array) -> Correction:
        # The runs cannot tell the two ends' steepness apart, so those share a weight.
        friction, ends, blunt, chine, *section = numbers
        pressure = np.array([ends, ends, blunt])
        return replace(
            correction,
            friction_form=friction,
            pressure_form=pressure,
            chine_form=chine,
            section_form=np.array(section),
        )

    def misfit(numbers: Array) -> Array:
        return np.log(double_body.shaped_form_factor(tried(numbers)) / computed)

    first = [0.02, 5, 5, 1, 0.3, 0.3]
    return tried(
        least_squares(misfit, first, bounds=(0, np.inf), loss="cauchy", f_scale=0.2, x_scale=first).x
    )


def with_wetting(correction: Correction, panel: Runs) -> Correction:
    beyond_sinkage = panel["wetting"] / panel.sunk - 1
    return replace(correction, wave_wetting=beyond_sinkage @ panel.grown / (panel.grown @ panel.grown))


def with_cfd(correction: Correction, cfd: Runs) -> Correction:
    """The panel method's two constants, by least squares on the relative error."""
    cfd = cfd.where(np.isfinite(cfd["pressure"]))
    weights = np.where(cfd["coarse"], _COARSE_WEIGHT, 1.0) / cfd["drag"]
    wanted = cfd["drag"] - cfd.friction(correction) * cfd["wetting"]
    parts = np.column_stack([cfd["pressure"], -cfd["on_the_run"]])
    gain, relief = np.linalg.lstsq(parts * weights[:, None], wanted * weights)[0]
    return replace(correction, wave_gain=gain, stern_relief=relief)


def with_waves(correction: Correction, panel: Runs, cfd: Runs) -> Correction:
    """The few runs of CFD count several times each, so that they are heard where the panel method errs."""

    def data(runs: Runs, drag: Array) -> tuple[Array, ...]:
        inputs = np.column_stack([runs.scores(correction), speed_score(runs.froude)])
        return inputs, *runs.terms(correction), drag

    repeats = np.where(cfd["coarse"], _COARSE_WEIGHT, 1.0) * _CFD_REPEATS
    cfd = cfd.where(np.repeat(np.arange(len(repeats)), np.round(repeats).astype(int)))
    both = zip(data(panel, panel.by_panels(correction)), data(cfd, cfd["drag"]), strict=True)
    hidden, output = fit_network(*map(np.concatenate, both))
    return replace(correction, hidden=hidden, output=output)
