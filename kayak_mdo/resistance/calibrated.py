"""The calibrated drag model as components."""

from collections.abc import Iterator, Sequence
from math import pi
from typing import Any, NamedTuple

import numpy as np

from kayak_mdo.core.component import Component, ModelError, Values, split_slopes
from kayak_mdo.core.dual import Array, Number, seed
from kayak_mdo.core.exhibits import Note
from kayak_mdo.core.fluids import DENSITY, SPEED
from kayak_mdo.core.variable import Variable
from kayak_mdo.hull import variables as v
from kayak_mdo.hull.hydrostatics import hydrostatics, lowest_point
from kayak_mdo.hull.surface import Hull
from kayak_mdo.resistance import calibration, evidence
from kayak_mdo.resistance.calibration import FITTED, Constants, Damping
from kayak_mdo.resistance.evidence import LIKENESS, RUN_FLATNESS, STRANGENESS
from kayak_mdo.resistance.form_integrals import Afloat, FormIntegrals, bilge_chines, form_integrals
from kayak_mdo.resistance.friction import FORM_FACTOR, ViscousResistance, viscous_resistance
from kayak_mdo.resistance.separation import SUMS, Separation, run_flatness, separation
from kayak_mdo.resistance.thin_ship.michell import WaveSource
from kayak_mdo.resistance.thin_ship.strengths import source_strengths
from kayak_mdo.resistance.thin_ship.waves import STRENGTHS, WaveResistance, shallow_warnings, strengths_of

ATTACHED = Variable("hull:attached_shares", None, "Share of each cell that the water follows", internal=True)
TRANSOM_AREA = Variable(
    "hull:transom_area", "m**2", "Wet area of the transom, and of a run too blunt to follow"
)
TRANSOM_DEPTH = Variable("hull:transom_depth", "m", "Depth of that area's centroid", 0.02)
SINKAGE = Variable("hull:running_sinkage", "m", "Sinkage under way", 0.0)
TRIM = Variable(
    "hull:running_trim",
    "deg",
    "Change of trim under way, positive with the bow up",
    0.0,
    label="Bow-up trim under way",
)
TRANSOM = Variable("resistance:transom", "N", "Transom resistance")
VISCOUS_FACTOR = Variable("drag:viscous_factor", None, "Factor on the viscous resistance", 1.0, (0.1, 10))
WAVE_FACTOR = Variable("drag:wave_factor", None, "Factor on the wave and transom resistance", 1.0, (0.1, 10))
SCORES = Variable(
    "hull:form_scores",
    None,
    "The form integrals, as standard scores among the kayaks that the model learned from",
    np.zeros(len(FormIntegrals._fields)),
    internal=True,
)
WAVE_GAIN = Variable("hull:wave_gain", None, "Correction to the energy of thin-ship waves", internal=True)
WAVE_AREA = Variable(
    "hull:wave_area", "m**2", "Drag over ρU² of the waves that thin-ship theory misses", 0.0, internal=True
)
_HYDROSTATICS = {variable.name: variable for variable in (v.LENGTH, v.DRAFT, *v.HYDROSTATICS)}
_AFLOAT = tuple(_HYDROSTATICS[f"hull:{name}"] for name in Afloat._fields)


class HullForm(Component):
    """Where the water leaves the stern, and the proportions by which a hull is held against the evidence."""

    def __init__(self, grid: Hull) -> None:
        super().__init__()
        self.fractions = grid.stations
        self.inputs = (strengths_of(grid), *_AFLOAT)
        self.outputs = (
            ATTACHED.shaped(len(grid.x) + 1),
            TRANSOM_AREA,
            TRANSOM_DEPTH,
            RUN_FLATNESS,
            *evidence.PROPORTIONS,
        )

    def evaluate(self, strengths: Array, *sizes: Number) -> Sequence[Number]:
        return self._measure(strengths @ SUMS, *sizes)

    def differentiate(self, strengths: Array, *sizes: Number) -> Sequence[Sequence[Array]]:
        """Two sums a station carry a fifth as many slopes as its strengths would."""
        arguments = (strengths @ SUMS, *sizes)
        rows = split_slopes(self._measure(*seed(arguments)), arguments)
        return [[by_sums.reshape(-1, 2) @ SUMS.T, *by_sizes] for by_sums, *by_sizes in rows]

    def _measure(self, sums: Number, *sizes: Number) -> Sequence[Number]:
        afloat = Afloat(*sizes)
        length, beam = afloat.waterline_length, afloat.waterline_beam
        stern = separation(sums, self.fractions, afloat.length, afloat.draft)
        run = run_flatness(sums, self.fractions, afloat.lcb / afloat.length)
        proportions = (
            length / beam,
            beam / afloat.draft,
            length / afloat.volume ** (1 / 3),
            stern.area / afloat.greatest_section,
            (afloat.lcb - afloat.waterline_middle) / length,
        )
        further = self._further(sums, afloat, stern, run)
        return stern.attached, stern.area, stern.depth, run, *proportions, *further

    def _further(self, sums: Number, afloat: Afloat, stern: Separation, run: Number) -> Sequence[Number]:
        return ()


class CalibratedForm(HullForm):
    """Also what the correction for kayaks makes of the hull at rest."""

    def __init__(self, grid: Hull, constants: Constants = FITTED) -> None:
        super().__init__(grid)
        self.constants, self.chines = constants, bilge_chines(grid)
        self.outputs = (*self.outputs, SCORES, LIKENESS, STRANGENESS, FORM_FACTOR)

    def _further(self, sums: Number, afloat: Afloat, stern: Separation, run: Number) -> Sequence[Number]:
        integrals = form_integrals(sums, self.fractions, afloat, stern, run)
        correction = self.constants.correction
        scores = correction.scores(integrals)
        likeness = correction.likeness(integrals, stern.area / afloat.greatest_section)
        tanks = self.constants.form_factor
        form_factor = tanks + likeness * (correction.form_factor(scores, self.chines) - tanks)
        return scores, likeness, correction.strangeness(scores), form_factor


class _Calibrated(Component):
    any_speeds = True

    def __init__(self, constants: Constants = FITTED) -> None:
        super().__init__()
        self.constants = constants


class RunningAttitude(_Calibrated):
    inputs = (SPEED, v.WATERLINE_LENGTH, v.WATERLINE_BEAM, v.VOLUME)
    outputs = (SINKAGE, TRIM)

    def evaluate(self, speed: Number, length: Number, beam: Number, volume: Number) -> Sequence[Number]:
        return (
            calibration.running_sinkage(speed, length, volume, self.constants),
            calibration.running_trim(speed, length, beam, volume, self.constants),
        )


class CalibratedViscous(_Calibrated, ViscousResistance):
    inputs = (*ViscousResistance.inputs, SINKAGE, LIKENESS, VISCOUS_FACTOR)

    def evaluate(self, *arguments: Number) -> tuple[Number]:
        speed, length, at_rest, k, density, viscosity, sinkage, likeness, factor = arguments
        tanks = self.constants.wave_wetting
        wetting = tanks + likeness * (self.constants.correction.wave_wetting - tanks)
        area = calibration.running_wetted_area(speed, length, at_rest, sinkage, wetting)
        return (factor * viscous_resistance(speed, length, area, k, density, viscosity),)


class WaveCorrection(_Calibrated):
    """What the panel method's tows say of this shape's waves, at this speed."""

    any_speeds = False
    inputs = (SPEED, v.WATERLINE_LENGTH, v.VOLUME, SCORES, LIKENESS)
    outputs = (WAVE_GAIN, WAVE_AREA)

    def evaluate(self, *arguments: Number) -> Sequence[Number]:
        speed, length, volume, scores, likeness = arguments
        gain, missed = self.constants.correction.waves(scores, calibration.froude_number(speed, length))
        return 1 + likeness * (gain - 1), likeness * missed * volume ** (2 / 3)


class TransomResistance(_Calibrated):
    inputs = (SPEED, TRANSOM_AREA, TRANSOM_DEPTH, v.WATERLINE_LENGTH, SINKAGE, TRIM, DENSITY, WAVE_FACTOR)
    outputs = (TRANSOM,)

    def evaluate(self, *arguments: Number) -> tuple[Number]:
        speed, area, depth, length, sinkage, trim, density, factor = arguments
        squat = sinkage + trim * (pi / 180) * length / 2
        return (factor * calibration.transom_resistance(speed, area, depth, squat, density, self.constants),)


class _Form(NamedTuple):
    """What the damping knows of a hull, in the order of `CalibratedWaves.describing`."""

    attached: Array
    length: Number
    draft: Number
    waterline_length: Number
    waterplane_area: Number
    volume: Number
    lcb: Number
    wave_gain: Number
    wave_area: Number


class CalibratedWaves(WaveResistance):
    """Michell's integral, damped and corrected. It also speaks for the whole model's evidence."""

    factors = (WAVE_FACTOR,)

    def __init__(self, grid: Hull, constants: Constants = FITTED) -> None:
        self.constants = constants
        super().__init__(grid)

    def describing(self) -> tuple[Sequence[Variable], Sequence[Variable]]:
        arrays, numbers = super().describing()
        sizes = (v.WATERLINE_LENGTH, v.WATERPLANE_AREA, v.VOLUME, v.LCB)
        return (*arrays, ATTACHED.shaped(len(self.grid.x) + 1)), (*numbers, *sizes, WAVE_GAIN, WAVE_AREA)

    def source(self, strengths: Array, *described: Number) -> WaveSource:
        form = _Form(*described)
        return WaveSource(self.stations, strengths, form.length, form.draft, _damping(form, self.constants))

    def beyond_the_integral(self, arguments: Sequence[Number]) -> Number:
        area, speed, density, _depth, factor = arguments[-5:]
        return factor * density * speed**2 * area

    def likely_error(self, values: Values, speed: float) -> float:
        return evidence.assess(values, speed).error

    def doubts(self, values: Values) -> Iterator[ModelError]:
        yield ModelError(
            (VISCOUS_FACTOR.name, WAVE_FACTOR.name), self.likely_error(values, values[SPEED.name])
        )

    def warnings(self, values: Values) -> Iterator[str]:
        yield from evidence.assess(values, values[SPEED.name]).warnings()
        yield from shallow_warnings(values)

    def exhibits(self, values: Values) -> Iterator[Note]:
        yield Note(evidence.assess(values, values[SPEED.name]).basis())


def _damping(form: _Form, constants: Constants) -> Damping:
    # The beam and draft that give this waterplane and volume to parabolas, which fill 2/3 of their box.
    beam, draft = 1.5 * form.waterplane_area / form.waterline_length, 1.5 * form.volume / form.waterplane_area
    centre, wetted = form.lcb / form.length, form.waterline_length / form.length
    return Damping(form.attached, centre, wetted, beam, beam / draft, form.wave_gain, constants)


class CalibratedHull:
    """The model's own components, run one after another on a hull that is in no model, in deep water."""

    def __init__(self, hull: Hull, waterline: float, constants: Constants = FITTED) -> None:
        self.hull, self.waterline, self.afloat = hull, waterline, hydrostatics(hull, waterline)
        draft = waterline - lowest_point(hull)
        known = {f"hull:{name}": value for name, value in vars(self.afloat).items()}
        known |= {v.LENGTH.name: hull.length, v.DRAFT.name: draft}
        known[STRENGTHS.name] = source_strengths(hull.y, hull.z, waterline, draft)
        self.at_rest = _run([CalibratedForm(hull, constants)], known)
        self._waves = CalibratedWaves(hull, constants)
        kinds = (RunningAttitude, CalibratedViscous, WaveCorrection, TransomResistance)
        self._moving = [*(kind(constants) for kind in kinds), self._waves]

    def at(self, speed: float, given: Values | None = None) -> dict[str, Any]:
        """Every value at this speed. `given` may have the water's density and viscosity."""
        return _run(self._moving, {**self.at_rest, **(given or {}), SPEED.name: speed})

    def integrals(self) -> FormIntegrals:
        values, stations = self.at_rest, self.hull.stations
        sums, afloat = values[STRENGTHS.name] @ SUMS, Afloat(*(values[one.name] for one in _AFLOAT))
        stern = separation(sums, stations, afloat.length, afloat.draft)
        return form_integrals(sums, stations, afloat, stern, values[RUN_FLATNESS.name])

    def source(self, speed: float) -> WaveSource:
        """Of the waves that the model sums at this speed."""
        values = self.at(speed)
        return self._waves.source(*(values[one.name] for one in (*self._waves.arrays, *self._waves.numbers)))


def _run(components: Sequence[Component], known: Values) -> dict[str, Any]:
    values = dict(known)
    for component in components:
        found = component.evaluate(*(values.get(one.name, one.default) for one in component.inputs))
        values |= {one.name: value for one, value in zip(component.outputs, found, strict=True)}
    return values
