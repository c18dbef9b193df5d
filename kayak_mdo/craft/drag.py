"""A craft's own drag components, at many speeds. Every curve, race and mean gets its resistance here."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from kayak_mdo.core.component import Component, Values, clone
from kayak_mdo.core.dual import Array, Number, seed
from kayak_mdo.core.exhibits import Series, band
from kayak_mdo.core.fluids import SPEED
from kayak_mdo.core.variable import Variable
from kayak_mdo.craft.wiring.parts import (
    Part,
    check_names,
    check_units,
    downstream,
    upstream,
    with_replacements,
)
from kayak_mdo.craft.wiring.steps import Steps
from kayak_mdo.craft.wiring.sums import RESISTANCE, THRUST, ForceSums, names_with_prefix
from kayak_mdo.hull import variables as v
from kayak_mdo.hull.components import Flotation, UprightHydrostatics
from kayak_mdo.hull.surface import Hull
from kayak_mdo.resistance.calibrated import CalibratedWaves
from kayak_mdo.resistance.calibration import FITTED, Constants
from kayak_mdo.resistance.friction import AirResistance, ViscousResistance, viscous_resistance
from kayak_mdo.resistance.models import water_drag
from kayak_mdo.resistance.panel.component import PanelMethod
from kayak_mdo.resistance.thin_ship.waves import WAVE

_OF_A_HULL = ("viscous", "wave", "transom", "interference", "ama_viscous", "ama_wave", "ama_transom")


def label_of(term: str) -> str:
    return term.rpartition("resistance:")[2].replace("_", " ").capitalize()


def drawn_terms(forces: Mapping[str, Array]) -> dict[str, Array]:
    """The terms by their labels, without a transom that never adds anything to be seen."""
    largest = np.abs(list(forces.values())).max()
    unseen = [name for name in forces if name.endswith("transom") and forces[name].max() < 1e-3 * largest]
    return {label_of(name): force for name, force in forces.items() if name not in unseen}


def likely_range(
    parts: Sequence[Part], values: Values, speeds: ArrayLike, forces: Mapping[str, Array]
) -> tuple[Array, Array] | None:
    """The low and the high total at each speed. Only some models have errors that were measured."""
    of_waves = (part.system for part in parts if any(name.endswith(WAVE.name) for name in part.writes))
    waves = next((one for one in of_waves if isinstance(one, CalibratedWaves | PanelMethod)), None)
    if waves is None:
        return None
    in_doubt = sum(force for name, force in forces.items() if name.removeprefix("resistance:") in _OF_A_HULL)
    errors = np.array([waves.likely_error(values, speed) for speed in np.ravel(speeds)])
    total = np.sum(list(forces.values()), axis=0)
    return total - errors * in_doubt, total + errors * in_doubt


def likely_band(
    parts: Sequence[Part], values: Values, speeds: ArrayLike, forces: Mapping[str, Array]
) -> Iterator[Series]:
    if ends := likely_range(parts, values, speeds, forces):
        yield band("Likely range", speeds, *ends)


def drag_steps(
    grid: Hull,
    drag: str,
    components: Iterable[Any],
    given: Collection[str],
    known: Mapping[str, Variable],
    constants: Constants = FITTED,
) -> Steps:
    """All that lies between a loaded hull and its total resistance, a user's components included.

    `given` names what the user set, and `known` declares the other values that there will be.
    """
    systems = [
        Flotation(grid),
        UprightHydrostatics(grid),
        *water_drag(drag, grid, constants),
        AirResistance(),
    ]
    built_in, added = ([Part.of(one) for one in side] for side in (systems, map(clone, components)))
    written = dict.fromkeys(name for part in (*built_in, *added) for name in part.writes)
    built_in.append(Part.of(ForceSums(names_with_prefix("resistance", written))))
    built_in[-1].set_aside([THRUST.name])
    check_names(added, built_in, [*given, *known])
    check_units(added, built_in)
    parts = with_replacements(built_in, added, given)
    needed = upstream(parts, [RESISTANCE.name])
    return Steps([part for part in parts if part in needed or part in built_in], known)


class DragCurve:
    """A hull's resistance at any speed. `steps` are from `drag_steps`, and `values` has the load."""

    def __init__(self, steps: Steps, hull: Hull, values: Values) -> None:
        self.steps, self.terms = steps, names_with_prefix("resistance", steps.written)
        surface = {v.LENGTH.name: hull.length, v.HALF_BREADTHS.name: hull.y, v.HEIGHTS.name: hull.z}
        self.values = steps.at_rest({**values, **surface})

    @property
    def panel_method(self) -> PanelMethod | None:
        return next((part.system for part in self.steps.parts if isinstance(part.system, PanelMethod)), None)

    def at(self, speeds: ArrayLike) -> dict[str, Any]:
        return self.steps.under_way(self.values, np.asarray(speeds, dtype=float))

    def forces(self, speeds: ArrayLike) -> dict[str, Array]:
        found = self.at(speeds)
        return {name: found[name] for name in self.terms}

    def total(self, speeds: ArrayLike) -> Array:
        return self.at(speeds)[RESISTANCE.name]

    def without_waves(self, speeds: ArrayLike) -> Array:
        """The viscous resistance under a flat lid, where no sinkage and no wave wets more of the hull."""
        at_rest = (self.values[variable.name] for variable in ViscousResistance.inputs[1:])
        return viscous_resistance(np.asarray(speeds), *at_rest)

    def review(self, hook: str, speeds: Sequence[float]) -> Iterator[Any]:
        """What the components say through one of their optional methods.

        Each speaks at the fastest speed, or if it has nothing to say there, at the slowest.
        """
        found = self.at([max(speeds), min(speeds)])
        ends = [
            {n: value if n in self.values else value[end] for n, value in found.items()} for end in (0, 1)
        ]
        for part in self.steps.parts:
            if callable(say := getattr(part.system, hook, None)):
                yield from list(say(ends[0]) or ()) or say(ends[1]) or ()


class ResistanceAtSpeeds(Component):
    """Runs the parts between `speed` and `resistance:total`, a user's included, at each of `speeds`."""

    spaced_by: Sequence[Variable] = ()
    """The inputs that `speeds` takes."""

    def __init__(self, parts: Sequence[Part]) -> None:
        super().__init__()
        between = upstream(downstream(parts, [SPEED.name]), [RESISTANCE.name])
        self.steps = Steps([replace(part, system=clone(part.system)) for part in between])
        self.terms = names_with_prefix("resistance", self.steps.written)
        self.inputs = list(({one.name: one for one in self.spaced_by} | self.steps.inputs).values())
        self._last: tuple[bytes, dict[str, Any]] | None = None

    def speeds(self, *arguments: Number) -> Number:
        raise NotImplementedError

    def _under_way(self, arguments: Sequence[Number]) -> dict[str, Any]:
        # While only the stroke or the pacing is varied, the curve stays the same.
        key = b"".join(argument.tobytes() for argument in arguments)
        if self._last is None or self._last[0] != key:
            values = {one.name: np.copy(value)[()] for one, value in zip(self.inputs, arguments, strict=True)}
            self._last = key, self.steps.under_way(values, self.speeds(*arguments[: len(self.spaced_by)]))
        return self._last[1]

    def evaluate(self, *arguments: Number) -> Sequence[Number]:
        return (self._under_way(arguments)[RESISTANCE.name],)

    def differentiate(self, *arguments: Number) -> list[list[Array]]:
        by = self.steps.gradient(self._under_way(arguments), RESISTANCE.name)
        by_speed = by.pop(SPEED.name)
        spacing = self.speeds(*seed(arguments[: len(self.spaced_by)])).slopes
        for variable, slopes in zip(self.spaced_by, spacing.T, strict=True):
            by[variable.name] = by.get(variable.name, 0.0) + by_speed * slopes[:, None]
        unused = (np.zeros((len(by_speed), np.size(argument))) for argument in arguments)
        return [[by.get(one.name, zeros) for one, zeros in zip(self.inputs, unused, strict=True)]]

    def terms_at(self, values: Values, speeds: ArrayLike) -> dict[str, Array]:
        """Each part of the resistance at these speeds, for the design that `values` describe."""
        found = self.steps.under_way(self.steps.at_rest(values), speeds)
        return {name: found[name] for name in self.terms}
