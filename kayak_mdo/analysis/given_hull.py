"""Hydrostatics, stability and resistance of a given hull at a given load.

The craft's own components do the sums, one after another, so a hull gets the same figures here as in a case.
Nothing is coupled, and no derivative is wanted, so no OpenMDAO problem is built.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from kayak_mdo.analysis.curves import draft_exhibits, drag_exhibits, towed_speeds, usual_speeds, with_gaps
from kayak_mdo.analysis.paddled import paddled_verdicts
from kayak_mdo.analysis.skin import Skin
from kayak_mdo.core.component import Component, Impossible, NoSolution
from kayak_mdo.core.drag import CALIBRATED, KAPER, MICHELL, checked_drag
from kayak_mdo.core.errors import InputError, suggestion
from kayak_mdo.core.exhibits import Attachment, Exhibit, Note, Reading
from kayak_mdo.core.fluids import DENSITY, SPEED, Water
from kayak_mdo.core.units import show
from kayak_mdo.core.variable import Variable
from kayak_mdo.craft.drag import DragCurve, drag_steps
from kayak_mdo.craft.wiring.sums import MassSum
from kayak_mdo.hull import variables as v
from kayak_mdo.hull.components import Flotation, HullMass, UprightHydrostatics
from kayak_mdo.hull.hydrostatics import hydrostatics
from kayak_mdo.hull.layout import LAYOUT, USE
from kayak_mdo.hull.stock import usual_settings, usual_use
from kayak_mdo.hull.surface import Hull
from kayak_mdo.paddle.crew import CREW_MASS, CREW_POSITION, SECOND, SEX, STATURE, TANDEM_SEATS, members
from kayak_mdo.resistance.friction import FORM_FACTOR
from kayak_mdo.stability import curve
from kayak_mdo.stability.balance import SKILL
from kayak_mdo.stability.capacity import Capacity, Openings
from kayak_mdo.stability.heel import GM, KG, KM, Metacentre
from kayak_mdo.stability.righting import attitudes
from kayak_mdo.stability.seat import (
    GEAR_MASS,
    PADDLER_CG_HEIGHT,
    PADDLER_MASS,
    SEAT_HEIGHT,
    CrewWeight,
    Load,
    bottom_amidships,
)
from kayak_mdo.stability.trim import GEAR_POSITION, LCG, TRIM, centre_of_gravity
from kayak_mdo.stability.windage import Windage
from kayak_mdo.structure.variables import MARGIN
from kayak_mdo.study.parallel.executor import Executor
from kayak_mdo.uses import checks
from kayak_mdo.uses.uses import use_named

AFT_DRAFT = Variable("hull:aft_draft", "m", "Depth of the baseline under water at the stern")
FORWARD_DRAFT = Variable("hull:forward_draft", "m", "Depth of the baseline under water at the bow")
HIGHLIGHTS = (
    *(v.DISPLACEMENT, v.DRAFT, TRIM, v.FREEBOARD, v.WATERLINE_LENGTH, v.WATERLINE_BEAM, v.WETTED_AREA),
    *(KG, KM, GM, curve.MAX_MOMENT, curve.MAX_ANGLE, curve.GUNWALE_ANGLE, curve.VANISHING_ANGLE),
)
_NOBODY = 1e-9
"""In kg: the paddler of an empty boat. Some figures are divided by their mass, so it is not 0."""
SMALL_TRIM = 5.0
"""In degrees. Up to here, shearing the sections in place of turning them costs less than 0.4%."""


class Analysis:
    """A hull, and the inputs that `--set` may change. Heights are above the hull's lowest point.

    `decked` is the same hull with its sections carried on over the deck, if the file had one. The setting
    "drag" names the drag model. `components` are a user's own, which act on the resistance as in a `Craft`.
    Their own inputs start from `case_inputs`. A setting for `paddler2` puts a second paddler aboard.
    """

    def __init__(
        self,
        hull: Hull,
        settings: Mapping[str, Any],
        decked: Hull | None = None,
        components: Sequence[Any] = (),
        case_inputs: Mapping[str, Any] | None = None,
    ) -> None:
        settings = dict(settings)
        case_inputs = case_inputs or {}
        self.drag = checked_drag(settings.pop("drag", CALIBRATED))
        self.skin = Skin(settings)
        self.judged: Mapping[str, float] = {}
        """What an earlier result found of this hull's skin, and what it stated of its outing."""
        self.hull = replace(hull, z=hull.z - hull.z.min())
        self.decked = decked and replace(decked, z=decked.z - hull.z.min())
        self.crew = 2 if any(name.startswith(("paddler2:", "seat2:")) for name in settings) else 1
        people = members(self.crew)
        self.masses = MassSum([v.HULL_MASS.name, *(one.weight.name for one in people), "mass:gear"])
        self.loads = [*map(Load, people), CrewWeight(self.crew), self.masses]
        parts = [Water(), HullMass(self.hull), *self.loads]
        inputs = {one.name: one for part in parts for one in part.inputs}
        inputs |= {one.name: one for one in (*checks.SETTINGS, *(one.own(SKILL) for one in people))}
        outputs = {one.name: one for part in parts for one in part.outputs}
        outputs |= {one.name: one for one in checks.OVERRIDABLE}
        known = inputs | outputs | {one.name: one for one in (v.BEAM, v.DEPTH)}
        self.components, self.known = components, known
        self.steps = drag_steps(self.hull, self.drag, components, [*settings, *case_inputs], known)
        inputs, outputs = self.steps.inputs | inputs, self.steps.outputs | outputs
        found = {*self.steps.written, *known.keys() - inputs.keys(), v.LENGTH.name, v.BEAM.name, v.DEPTH.name}
        found |= {one.name for part in parts for one in part.outputs}
        inputs = {name: one for name, one in inputs.items() if name not in found and not one.internal}
        settable = inputs | {name: output for name, output in outputs.items() if output.overridable}
        for name in settings.keys() - settable.keys():
            hint = _OPTIONS.get(name) or suggestion(name, settable) or f" It has {', '.join(settable)}."
            raise InputError(f"The analysis has no input '{name}'.{hint}")
        ours = (
            drag_steps(self.hull, self.drag, (), (), known).inputs.keys() | known.keys()
            if components
            else inputs
        )
        settings = {
            name: case_inputs[name] for name in inputs if name in case_inputs and name not in ours
        } | settings
        use = use_named(settings.pop(USE.name, usual_use(hull)))
        self.given = {name: settable[name].parse(value) for name, value in settings.items()}
        self.inputs = list(inputs | self.given)
        self.variables = inputs | {name: settable[name] for name in self.given}
        self.usual = usual_settings(self.hull, self.crew)
        # The total mass is stated, so the use brings its chop and not its load.
        self.usual |= {
            name: inputs[name].parse(one) for name, one in use.given.items() if name != GEAR_MASS.name
        }
        self.values = {name: one.default for name, one in inputs.items()} | self.usual | self.given
        self.variables |= {one.name: one for one in checks.OVERRIDABLE if one.name in self.values}
        if self.crew == 2:
            self._seat_two()
        self._keep({v.LENGTH: float(hull.length), v.BEAM: hull.beam, v.DEPTH: hull.depth})
        self._use(self.hull)
        self._run(Water(), HullMass(self.hull))

    def _seat_two(self) -> None:
        """As in a craft, the second paddler is like the first unless told otherwise."""
        alike = {SECOND.own(one).name: self.values[one.name] for one in (STATURE, SEX, SKILL, SEAT_HEIGHT)}
        self.values |= {v.SEAT_POSITION.name: TANDEM_SEATS[0], **alike} | self.given

    def mass_at(self, draft: float) -> float:
        """The displacement at a level draft."""
        if draft > self.hull.depth:
            depths = (show(depth, "m", 3) for depth in (draft, self.hull.depth))
            raise InputError("A draft of {} is more than the hull's depth to the sheer, {}.".format(*depths))
        return float(hydrostatics(self.hull, draft).volume * self.values[DENSITY.name])

    def exhibits(
        self,
        mass: float,
        kg: float | None,
        lcg: float | None,
        speeds: Sequence[float] | None,
        executor: Executor | None = None,
    ) -> Iterator[Exhibit]:
        """All that the analysis finds. `NoSolution` ends them early, as when the hull cannot carry the load.

        The `executor` makes the panel method's tows.
        """
        hull, values = self.hull, self.values
        if lcg is not None and lcg > hull.length:
            raise InputError(
                f"The centre of gravity, {show(lcg, 'm')} from the stern, is ahead of the bow: "
                f"the hull is {show(hull.length, 'm')} long."
            )
        yield Attachment("hull", hull.to_dict())
        yield from draft_exhibits(hull, values[DENSITY.name], mass)
        if self.skin.given:
            own = values[v.HULL_MASS.name] = self.skin.weigh(hull, values, self.given, mass)
            values[v.AREAL_DENSITY.name] = own / (values[v.SHELL_AREA.name] + values[v.DECK_AREA.name])
            self.inputs = [name for name in self.inputs if name != v.AREAL_DENSITY.name]
            self.inputs += [one.name for one in self.skin.given]
        yield from self.skin.readings()
        notes = list(self._weigh(mass, kg))
        try:
            afloat = self._float(self._balance(lcg))
        finally:
            yield from self._readings()
        windage = [] if self.drag == MICHELL else [Windage(afloat, crew=self.crew if kg is None else 1)]
        self._run(Metacentre(), Openings(hull), Capacity(hull), *windage)
        drag = self._drag_curve(afloat)
        self._keep(
            {one: drag.values[name] for name, one in self.steps.outputs.items() if name in drag.values}
        )
        yield from self._readings()
        yield from notes
        middle = (values[AFT_DRAFT.name] + values[FORWARD_DRAFT.name]) / 2
        yield Attachment("hull", hull.to_dict(middle) | {"trim": values[TRIM.name]})

        volume, height, position = (values[one.name] for one in (v.VOLUME, KG, LCG))
        yield from curve.curve_exhibits(
            curve.stability_curve(hull, volume, height, position, self.decked), mass
        )
        if kg is None:
            yield from self._verdicts(afloat)
        asked = speeds
        speeds = speeds or usual_speeds(values[v.WATERLINE_LENGTH.name], values[v.WATERLINE_BEAM.name])
        answered, refusals = towed_speeds(drag, speeds, executor or Executor())
        yield from with_gaps(drag_exhibits(drag, answered, self._second_opinion(afloat)), answered, speeds)
        yield from drag.review("exhibits", [float(np.median(answered))])
        warnings = self._warnings(drag, answered if asked else answered[len(answered) // 2 :])
        for sentence in dict.fromkeys([*refusals, *warnings]):
            yield Note(sentence, warning=True)
        if MARGIN.name not in self.judged:
            yield from self.skin.exhibits()

    def _verdicts(self, afloat: Hull) -> Iterator[Exhibit]:
        skin = {one.variable.name: one.value for one in self.skin.readings()}
        values = {**self.values, **self.judged, **skin}
        yield from checks.check_exhibits(afloat, values, PADDLER_MASS.name in self.given)
        names = [*self.inputs, *self.usual, *self.judged, v.HULL_MASS.name]
        given = {name: values[name] for name in names if name in values and not name.startswith("structure:")}
        yield from paddled_verdicts(self.hull, given, self.drag)

    def _second_opinion(self, afloat: Hull) -> DragCurve | None:
        """KAPER as it is quoted, with no form factor."""
        if self.drag == KAPER:
            return None
        steps = drag_steps(self.hull, KAPER, self.components, (), self.known)
        return DragCurve(steps, afloat, self.values | {FORM_FACTOR.name: 0.0})

    def _drag_curve(self, afloat: Hull) -> DragCurve:
        """Water that is too shallow for the hull is refused here."""
        drag = DragCurve(self.steps, afloat, self.values)
        try:
            drag.at([SPEED.valid[0]])
        except Impossible as error:
            raise InputError(error.reason) from None
        return drag

    def _keep(self, found: Mapping[Variable, Any]) -> None:
        for variable, value in found.items():
            self.variables.setdefault(variable.name, variable)
            self.values[variable.name] = self.given.get(variable.name, value)

    def _use(self, hull: Hull) -> None:
        self._keep({v.HALF_BREADTHS: hull.y, v.HEIGHTS: hull.z})

    def _run(self, *components: Component) -> None:
        for component in components:
            found = component.evaluate(*(self.values[variable.name] for variable in component.inputs))
            self._keep(dict(zip(component.outputs, found, strict=True)))

    def _readings(self) -> Iterator[Reading]:
        return (Reading(one, self.values[name]) for name, one in self.variables.items() if not one.internal)

    def _weigh(self, mass: float, kg: float | None) -> Iterator[Note]:
        """The centre of gravity, as given or from a paddler on the seat who makes up the rest of the mass."""
        values, given = self.values, self.given
        if kg is not None:
            unused = [one.name for part in self.loads for one in part.inputs]
            unused += [one.name for one in checks.SETTINGS if one is not LAYOUT]
            if clash := next((name for name in unused if name in given), None):
                raise InputError(
                    f"--cg-height gives the whole centre of gravity, so {clash} would do nothing."
                )
            self.variables = {name: one for name, one in self.variables.items() if name not in unused}
            self._keep({v.DISPLACEMENT: mass, KG: kg})
            return
        carried = [name for name in (PADDLER_MASS.name, GEAR_MASS.name) if name in given]
        second = values.get(SECOND.mass.name, 0.0)
        known = second + sum(given.get(name, 0.0) for name in (*carried, v.HULL_MASS.name))
        if known > mass * (1 + 1e-6) or (
            len(carried) == 2 and v.HULL_MASS.name in given and known < 0.999 * mass
        ):
            raise InputError(
                f"The masses that are set add up to {show(known, 'kg')}, not {show(mass, 'kg')}."
            )
        if v.HULL_MASS.name not in given:
            rest = mass - known
            makes_up_the_rest = len(carried) == 2 and not self.skin.given
            values[v.HULL_MASS.name] = rest if makes_up_the_rest else min(values[v.HULL_MASS.name], rest)
        rest = max(mass - values[v.HULL_MASS.name] - second - sum(given[name] for name in carried), 0.0)
        values[GEAR_MASS.name] = given.get(GEAR_MASS.name, rest if PADDLER_MASS.name in given else 0.0)
        values[PADDLER_MASS.name] = given.get(PADDLER_MASS.name, max(rest, _NOBODY))
        bottom = bottom_amidships(self.hull)
        self._keep({SEAT_HEIGHT: self.usual.get(SEAT_HEIGHT.name, SEAT_HEIGHT.default + bottom)})
        self._run(*self.loads)
        values[v.DISPLACEMENT.name] = mass
        shell, gear, paddler, seat, centre = (
            show(values[one.name], one.unit, 3)
            for one in (v.HULL_MASS, GEAR_MASS, CREW_MASS, SEAT_HEIGHT, KG)
        )
        gear = f", {gear} of gear" if values[GEAR_MASS.name] else ""
        place = "" if PADDLER_CG_HEIGHT.name in given else f" on a seat {seat} high"
        if place and bottom:
            above = show(values[SEAT_HEIGHT.name] - bottom, "m", 3)
            place += f", measured from the hull's lowest point ({above} above its bottom amidships)"
        yield Note(
            f"The centre of gravity is taken to be {centre} high, from a hull of {shell}{gear} and {paddler} "
            f"of paddler{place}. Give --cg-height, or --set seat:height, for your own."
        )

    def _balance(self, lcg: float | None) -> float | None:
        """The centre of gravity's place, as given or from those of the seat and the gear. None is level."""
        places = *(one.seat_position for one in members(self.crew)), GEAR_POSITION
        placed = [one.name for one in places if one.name in self.given]
        if not placed:
            self.variables = {name: one for name, one in self.variables.items() if one not in places}
            return lcg
        if lcg is not None:
            raise InputError(f"--cg-position places the whole load, so {placed[0]} would do nothing.")
        load = v.DISPLACEMENT, v.HULL_MASS, CREW_MASS, CREW_POSITION, GEAR_POSITION
        return float(centre_of_gravity(self.hull, *(self.values[one.name] for one in load)))

    def _float(self, lcg: float | None) -> Hull:
        """The hull as it floats, sheared by its trim so that the water is level."""
        hull, values, flotation = self.hull, self.values, Flotation(self.hull)
        self._run(flotation)
        # Loaded exactly to the sheer, the freeboard is zero but for rounding.
        if values[v.FREEBOARD.name] < -1e-9:
            raise NoSolution(next(flotation.faults(values)))
        self._run(UprightHydrostatics(hull))
        trim, level = 0.0, values[v.WATERLINE.name]
        if lcg is None:
            lcg = values["hull:lcb"]
        else:
            found = attitudes(hull, values[v.VOLUME.name], values[KG.name], lcg, 0.0, self.decked)
            trim, level = float(found.trim[0]), float(found.level[0])
            if not found.freeboard[0] > 0:
                end = "stern" if lcg < values["hull:lcb"] else "bow"
                raise NoSolution(
                    f"With the centre of gravity {show(lcg, 'm', 3)} from the stern, the {end} goes under. "
                    f"The boat floats level with it at {show(values['hull:lcb'], 'm', 3)}."
                )
        rise = np.tan(np.radians(trim)) * (hull.x - lcg)
        afloat = replace(hull, z=hull.z + rise[:, None])
        self._use(afloat)
        self._run(flotation, UprightHydrostatics(hull))
        self._keep({LCG: lcg, TRIM: trim, AFT_DRAFT: level - rise[0], FORWARD_DRAFT: level - rise[-1]})
        return afloat

    def _warnings(self, drag: DragCurve, speeds: Sequence[float]) -> Iterator[str]:
        values = self.values
        for part in (Water(), Metacentre()):
            yield from part.warnings(values)
        yield from drag.review("warnings", speeds)
        if abs(values[TRIM.name]) > SMALL_TRIM:
            yield (
                f"The trim is {abs(values[TRIM.name]):.1f}°. Areas, lengths and resistance are worked out "
                f"for a small trim, and lose accuracy past {SMALL_TRIM:.0f}°."
            )


_OPTIONS = {
    variable.name: f" Use {option}."
    for variable, option in (
        (v.DISPLACEMENT, "--mass"),
        (v.DRAFT, "--draft"),
        (KG, "--cg-height"),
        (LCG, "--cg-position"),
        (SPEED, "--speeds"),
        (v.LENGTH, "--length"),
        (v.BEAM, "--beam"),
        (v.DEPTH, "--depth"),
    )
}
