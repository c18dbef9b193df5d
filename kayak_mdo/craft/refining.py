"""A craft whose hull is reshaped for less drag over a range of speeds, and held against the hull it was."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from kayak_mdo.core.component import Component, Declared, Values, clone
from kayak_mdo.core.drag import CALIBRATED, MICHELL
from kayak_mdo.core.dual import Array, Number
from kayak_mdo.core.exhibits import Axis, Chart, Exhibit, Note, Reading, Series, Table
from kayak_mdo.core.fluids import DENSITY, SPEED
from kayak_mdo.core.units import show
from kayak_mdo.core.variable import Variable
from kayak_mdo.craft.craft import Craft
from kayak_mdo.craft.drag import DragCurve, ResistanceAtSpeeds, drag_steps, drawn_terms, likely_band
from kayak_mdo.craft.wiring.parts import Part
from kayak_mdo.hull import variables as v
from kayak_mdo.hull.components import HullComponent, HullMass, hull_in
from kayak_mdo.hull.free_form import BREADTH_CHANGES, KEEL_CHANGES, FreeFormHull
from kayak_mdo.hull.hydrostatics import Immersion, float_level, hydrostatics
from kayak_mdo.hull.integrals.sections import station_weights
from kayak_mdo.hull.surface import Hull
from kayak_mdo.hull.transom import transom_shares
from kayak_mdo.plywood.components import AddedTwist
from kayak_mdo.resistance.regimes import speed_regime
from kayak_mdo.resistance.turning import TURNING_RATIO
from kayak_mdo.stability.curve import curve_exhibits
from kayak_mdo.stability.heel import FIRM_HEEL, GM, KG, KM, Lean, cross_arm, level_curve
from kayak_mdo.stability.windage import Windage

SPREAD = Variable(
    "refine:speed_spread", None, "Share of the speed by which the range runs each way", 0.25, (0, 0.9)
)
MEAN = Variable("refine:mean_resistance", "N", "Mean resistance over the range of speeds")
START = START_WATERLINE, START_ARM, START_KM, START_LCB = tuple(
    Variable(f"start:{name}", "m", "", internal=True) for name in ("waterline", "cross_arm", "km", "lcb")
)
DISPLACEMENT_RATIO = Variable(
    "refine:displacement_ratio", None, "Displacement at the old waterline, to the old one"
)
BALANCE_SHIFT = Variable(
    "refine:lcb_shift", None, "Forward move of the centre of buoyancy, as a share of the length"
)
GM_GAIN = Variable("refine:gm_gain", "m", "Gain in metacentric height")
GZ_GAIN = Variable("refine:gz_gain", "m", f"Gain in righting arm at {FIRM_HEEL:.0f}° of heel")
SAVING = Variable("refine:saving", None, "Share of the mean resistance that is saved")
FINE_SAVING = Variable("refine:fine_saving", None, "That saving, on a grid twice as fine")
_FORM = (v.BEAM, v.WATERLINE_LENGTH, v.WATERLINE_BEAM, v.DRAFT, v.WETTED_AREA)
_NODES, _DOUBLED_WEIGHTS = np.polynomial.legendre.leggauss(11)
WEIGHTS = _DOUBLED_WEIGHTS / 2


def speed_range(speed: Number, spread: Number) -> Number:
    """Gauss points across the range. With `WEIGHTS` they give a mean."""
    return speed * (1 + spread * _NODES)


class MeanResistance(ResistanceAtSpeeds):
    """Every speed of the range weighs the same, so no hull can gain by tuning itself to one wave hollow."""

    spaced_by = (SPEED, SPREAD)
    outputs = (MEAN,)

    def speeds(self, speed: Number, spread: Number) -> Number:
        return speed_range(speed, spread)

    def evaluate(self, *arguments: Number) -> list[Number]:
        return [WEIGHTS @ super().evaluate(*arguments)[0]]

    def differentiate(self, *arguments: Number) -> list[list[Array]]:
        return [[WEIGHTS @ slopes for slopes in super().differentiate(*arguments)[0]]]

    def warnings(self, values: Values) -> Iterator[str]:
        fastest = values[SPEED.name] * (1 + values[SPREAD.name])
        regime = speed_regime(fastest, values[v.WATERLINE_LENGTH.name], values[v.WATERLINE_BEAM.name])
        if regime.name != "displacement":
            yield regime.sentence


class _OnStart(HullComponent):
    """Reads the hull as it started. No design variable moves that, so its outputs are worked out once."""

    def __init__(self, grid: Hull) -> None:
        super().__init__(grid)
        self.inputs = self.inputs[2:]
        self._known: tuple[tuple[Number, ...], Sequence[Number]] = ((), ())

    def evaluate(self, *scalars: Number) -> Sequence[Number]:
        if np.iscomplexobj(scalars):
            return super().evaluate(self.grid.y, self.grid.z, *scalars)
        if scalars != self._known[0]:
            self._known = scalars, super().evaluate(self.grid.y, self.grid.z, *scalars)
        return self._known[1]

    def differentiate(self, *scalars: Number) -> list[list[Array]]:
        return [row[2:] for row in super().differentiate(self.grid.y, self.grid.z, *scalars)]


class StartMass(_OnStart, HullMass):
    """The hull keeps its mass, so that an optimiser gains nothing by shaving the topsides."""

    def __init__(self, grid: Hull) -> None:
        super().__init__(grid)
        areas = (v.SHELL_AREA, v.DECK_AREA)
        self.outputs = [
            one.but(name=f"start:{one.name}", internal=True) if one in areas else one for one in self.outputs
        ]


class StartWindage(_OnStart, Windage):
    """Likewise its windage."""


class StartAfloat(_OnStart):
    extra_inputs = (v.DISPLACEMENT, DENSITY)
    outputs = START

    def measure(self, hull: Hull, displacement: Number, density: Number) -> Sequence[Number]:
        waterline = float_level(hull, displacement / density)
        found = hydrostatics(hull, waterline)
        arm = cross_arm(hull, waterline, found.volume, FIRM_HEEL)
        return waterline, arm, found.kb + found.bm, found.lcb


class BuoyancyGains(HullComponent):
    """The hull against its start. Both carry one load at one height, so no gain depends on that height."""

    extra_inputs = (v.DISPLACEMENT, DENSITY, START_WATERLINE, START_ARM)
    outputs = (DISPLACEMENT_RATIO, GZ_GAIN)

    def measure(
        self, hull: Hull, mass: Number, density: Number, waterline: Number, arm: Number
    ) -> Sequence[Number]:
        displaced = hull.length * Immersion(hull, waterline).areas(station_weights(hull.stations)[0])
        return displaced * density / mass, cross_arm(hull, waterline, mass / density, FIRM_HEEL) - arm


class CentreGains(Component):
    inputs = (KM, START_KM, v.LCB, START_LCB, v.LENGTH)
    outputs = (GM_GAIN, BALANCE_SHIFT)

    def evaluate(
        self, km: Number, old_km: Number, lcb: Number, old_lcb: Number, length: Number
    ) -> Sequence[Number]:
        return km - old_km, (lcb - old_lcb) / length


class Refinement(Craft):
    """A `Craft` with no propulsion and a `FreeFormHull`, whose `speed` is the middle of a range."""

    highlights = tuple(one.name for one in (MEAN, v.DISPLACEMENT, *_FORM, GM, TURNING_RATIO))

    def __init__(self, hull: FreeFormHull, components: Iterable[Any] = (), *, drag: str = CALIBRATED) -> None:
        super().__init__(hull=hull, components=components, drag=drag)

    def setup(self) -> None:
        self._spare_components = [clone(system) for system in self.components]  # For the other hulls.
        super().setup()

    def wire(self, parts: list[Part]) -> None:
        self._declared = {
            variable.name: variable
            for part in parts
            if isinstance(part.system, Declared)
            for variable in (*part.system.inputs, *part.system.outputs)
        }
        super().wire([*parts, Part.of(MeanResistance(parts))])

    def built_in(self) -> list[Any]:
        kept = [part for part in super().built_in() if not isinstance(part, HullMass | Windage | Lean)]
        windage = [] if self.drag == MICHELL else [StartWindage]
        on_hull = (StartMass, *windage, StartAfloat, BuoyancyGains)
        twist = AddedTwist(self.hull.grid, self.hull.deformation.seams)
        return [*kept, *(kind(self.hull.grid) for kind in on_hull), CentreGains(), twist]

    def exhibits(self, values: Values) -> Iterator[Exhibit]:
        grid, speed, spread = self.hull.grid, values[SPEED.name], values[SPREAD.name]
        after = hull_in(values, grid)
        before = replace(grid, x=after.x)
        changes = np.append(values[BREADTH_CHANGES.name], values[KEEL_CHANGES.name])
        finer = before.subdivided()
        old, new, fine_old, fine_new = (
            self._drag(hull, values)
            for hull in (before, after, finer, self.hull.deformation.apply(finer, changes))
        )
        speeds = speed_range(speed, spread)
        saving, fine_saving = (
            1 - WEIGHTS @ second.total(speeds) / (WEIGHTS @ first.total(speeds))
            for first, second in ((old, new), (fine_old, fine_new))
        )
        yield from (Reading(SAVING, saving), Reading(FINE_SAVING, fine_saving))
        ends = speed * np.array([1 - spread, 1 + spread])
        if changes.any():
            yield Note(
                f"From {ends[0]:.2f} to {show(ends[1], 'm/s', 3)} the new lines save {saving:.2%} of the "
                f"mean resistance, and {fine_saving:.2%} on a grid twice as fine."
            )
            yield _sources(old, new, speeds)
            yield from _comparison(old, new, ends)
            if self.drag == MICHELL and any(transom_shares(before, old.values[v.WATERLINE.name])):
                yield Note(
                    "The hull started with an immersed transom, whose drag the model knows only roughly. "
                    "The saving may be much smaller than stated.",
                    warning=True,
                )
        curves = [
            level_curve(hull, drag.values[v.WATERLINE.name], values[KG.name])
            for hull, drag in ((after, new), (before, old))
        ]
        yield from curve_exhibits(
            curves[0], values[v.DISPLACEMENT.name], curves[1] if changes.any() else None
        )

    def _drag(self, hull: Hull, values: Values) -> DragCurve:
        """The resistance of another hull under this load."""
        steps = drag_steps(hull, self.drag, self._spare_components, self.options["given"], self._declared)
        return DragCurve(steps, hull, values)


def _sources(old: DragCurve, new: DragCurve, speeds: Array) -> Table:
    """The parts of the mean resistance, which are not all equally sure."""
    before_and_after = {
        name: np.array([WEIGHTS @ before, WEIGHTS @ after])
        for (name, before), after in zip(old.forces(speeds).items(), new.forces(speeds).values(), strict=True)
    }
    return Table(
        "Where the saving comes from",
        [Axis("Mean of"), Axis("Start", "N"), Axis("Refined", "N"), Axis("Saved", "N")],
        [[label, *means, means[0] - means[1]] for label, means in drawn_terms(before_and_after).items()],
        note="What is saved on waves is the least sure: the model's errors are mostly there.",
    )


def _comparison(old: DragCurve, new: DragCurve, ends: Array) -> Iterator[Exhibit]:
    """Both hulls well beyond the range, where the new one may be the worse."""
    speeds = np.linspace(0.6 * ends[0], 1.25 * ends[1], 100)
    axis, before, after = Axis("Speed", "m/s"), old.total(speeds), new.total(speeds)
    lines = [Series("Refined", speeds, after), Series("At the start", speeds, before, "dashed")]
    likely = likely_band(new.steps.parts, new.values, speeds, new.forces(speeds))
    marks = Series("Ends of the range", ends, new.total(ends), "points")
    yield Chart(
        "resistance", "Resistance before and after", axis, Axis("Resistance", "N"), [*lines, marks, *likely]
    )
    saved = Series("Saved", speeds, 100 * (1 - after / before))
    marks = Series("Ends of the range", ends, 100 * (1 - new.total(ends) / old.total(ends)), "points")
    yield Chart(
        "saving",
        "Resistance saved at each speed",
        axis,
        Axis("Saved", "%", (1.1 * min(saved.y.min(), 0), 1.1 * max(saved.y.max(), 0.1))),
        [saved, marks],
    )
