"""The calibrated drag model as components."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import pi
from typing import NamedTuple

from kayak_mdo.core.component import Component, ModelError, Values, split_slopes
from kayak_mdo.core.dual import Array, Number, seed
from kayak_mdo.core.exhibits import Note
from kayak_mdo.core.fluids import DENSITY, SPEED, VISCOSITY
from kayak_mdo.core.variable import Variable
from kayak_mdo.hull import variables as v
from kayak_mdo.hull.hydrostatics import hydrostatics
from kayak_mdo.hull.surface import Hull
from kayak_mdo.resistance import calibration, evidence
from kayak_mdo.resistance.calibration import FITTED, Constants, Damping
from kayak_mdo.resistance.evidence import RUN_FLATNESS
from kayak_mdo.resistance.friction import FORM_FACTOR, ViscousResistance, viscous_resistance
from kayak_mdo.resistance.separation import SUMS, run_flatness, separation
from kayak_mdo.resistance.thin_ship.michell import WaveSource
from kayak_mdo.resistance.thin_ship.waves import WaveResistance, shallow_warnings, strengths_of

ATTACHED = Variable("hull:attached_shares", None, "Share of each cell that the water follows", internal=True)
TRANSOM_AREA = Variable(
    "hull:transom_area", "m**2", "Wet area of the transom, and of a run too blunt to follow"
)
TRANSOM_DEPTH = Variable("hull:transom_depth", "m", "Depth of that area's centroid", 0.02)
SINKAGE = Variable("hull:running_sinkage", "m", "Sinkage under way", 0.0)
TRIM = Variable("hull:running_trim", "deg", "Change of trim under way, positive with the bow up", 0.0)
TRANSOM = Variable("resistance:transom", "N", "Transom resistance")
VISCOUS_FACTOR = Variable("drag:viscous_factor", None, "Factor on the viscous resistance", 1.0, (0.1, 10))
WAVE_FACTOR = Variable("drag:wave_factor", None, "Factor on the wave and transom resistance", 1.0, (0.1, 10))
_DAMPED_BY = (v.WATERLINE_LENGTH, v.WATERPLANE_AREA, v.VOLUME, v.LCB)


class HullForm(Component):
    """Where the water leaves the stern, and the proportions by which a hull is held against the evidence."""

    def __init__(self, grid: Hull) -> None:
        super().__init__()
        self.fractions = grid.stations
        sizes = (
            v.WATERLINE_LENGTH,
            v.WATERLINE_BEAM,
            v.VOLUME,
            v.GREATEST_SECTION,
            v.LCB,
            v.WATERLINE_MIDDLE,
        )
        self.inputs = (strengths_of(grid), v.LENGTH, v.DRAFT, *sizes)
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

    def _measure(self, sums: Number, overall: Number, draft: Number, *sizes: Number) -> Sequence[Number]:
        length, beam, volume, section, lcb, middle = sizes
        stern = separation(sums, self.fractions, overall, draft)
        ratios = (
            run_flatness(sums, self.fractions, lcb / overall),
            length / beam,
            beam / draft,
            length / volume ** (1 / 3),
        )
        return stern.attached, stern.area, stern.depth, *ratios, stern.area / section, (lcb - middle) / length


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
    def __init__(self, constants: Constants = FITTED) -> None:
        super().__init__(constants)
        form_factor = FORM_FACTOR.but(default=constants.form_factor)
        wetted = (v.WATERLINE_LENGTH, v.WETTED_AREA, SINKAGE)
        self.inputs = (SPEED, *wetted, form_factor, DENSITY, VISCOSITY, VISCOUS_FACTOR)

    def evaluate(self, *arguments: Number) -> tuple[Number]:
        speed, length, at_rest, sinkage, k, density, viscosity, factor = arguments
        area = calibration.running_wetted_area(speed, length, at_rest, sinkage, self.constants)
        return (factor * viscous_resistance(speed, length, area, k, density, viscosity),)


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
    run_flatness: Number
    waterline_length: Number
    waterplane_area: Number
    volume: Number
    lcb: Number


class CalibratedWaves(WaveResistance):
    """Michell's integral, damped. It also speaks for the whole model's evidence."""

    factors = (WAVE_FACTOR,)

    def __init__(self, grid: Hull, constants: Constants = FITTED) -> None:
        self.constants = constants
        super().__init__(grid)

    def describing(self) -> tuple[Sequence[Variable], Sequence[Variable]]:
        arrays, numbers = super().describing()
        return (*arrays, ATTACHED.shaped(len(self.grid.x) + 1)), (*numbers, RUN_FLATNESS, *_DAMPED_BY)

    def source(self, strengths: Array, *described: Number) -> WaveSource:
        form = _Form(*described)
        return WaveSource(self.stations, strengths, form.length, form.draft, _damping(form, self.constants))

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
    gain = calibration.pointed_stern_gain(form.run_flatness, beam / form.waterline_length, constants)
    centre, wetted = form.lcb / form.length, form.waterline_length / form.length
    return Damping(form.attached, centre, wetted, beam, beam / draft, gain, constants)


def calibrated_source(hull: Hull, waterline: float) -> WaveSource:
    """The source of the waves that `CalibratedWaves` sums, for a hull outside a model."""
    source, found = WaveSource.of(hull, waterline), hydrostatics(hull, waterline)
    stern = separation(source.strengths @ SUMS, hull.stations, hull.length, source.draft)
    run = run_flatness(source.strengths @ SUMS, hull.stations, found.lcb / hull.length)
    sizes = (found.waterline_length, found.waterplane_area, found.volume, found.lcb)
    form = _Form(stern.attached, hull.length, source.draft, run, *sizes)
    return replace(source, damping=_damping(form, FITTED))
