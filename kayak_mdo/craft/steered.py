"""A craft that also tracks and turns."""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

import numpy as np
import openmdao.api as om

from kayak_mdo.core.component import Values
from kayak_mdo.core.drag import CALIBRATED
from kayak_mdo.core.dual import Array
from kayak_mdo.core.errors import InputError
from kayak_mdo.core.exhibits import Exhibit, Note
from kayak_mdo.core.fluids import SPEED
from kayak_mdo.core.variable import Variable
from kayak_mdo.craft.craft import Craft, as_flat_list
from kayak_mdo.craft.crew.paces import headline
from kayak_mdo.craft.wiring.balance import OperatingPoint
from kayak_mdo.craft.wiring.sums import THRUST
from kayak_mdo.hull import variables as v
from kayak_mdo.hull.integrals.sections import station_weights
from kayak_mdo.maneuvering import handling
from kayak_mdo.maneuvering.actuators import Actuator, Jet, actuator_kind
from kayak_mdo.maneuvering.derivatives import Clarke
from kayak_mdo.maneuvering.fins import RUDDER, SKEG, FinResistance
from kayak_mdo.maneuvering.motion import CrossFlowMotion, LinearMotion, Motion
from kayak_mdo.maneuvering.planar_motion import Fit, FittedDerivatives
from kayak_mdo.maneuvering.slender_body import KEEL_HEIGHTS, KeelLine, Rocker, SlenderBody
from kayak_mdo.maneuvering.trial_exhibits import FIGURES, chosen_trials, trial_exhibits
from kayak_mdo.maneuvering.waterjet import Waterjet
from kayak_mdo.motor.drive import TrollingMotor
from kayak_mdo.paddle.paddler import MAX_FORCE
from kayak_mdo.paddle.slip import PEAK_FORCE, Paddle
from kayak_mdo.resistance.regimes import speed_regime

_PROPULSION = {"motor": TrollingMotor, "jet": Waterjet, "twin_jets": Waterjet}
_SPEED_SHARES = np.linspace(0.025, 1.25, 50)


def _straight_between(nodes: Array, values: Array) -> Callable[[float], float]:
    """`np.interp` for one number at a time, at a fifth of its cost."""
    xs, ys, slopes = nodes.tolist(), values.tolist(), [*(np.diff(values) / np.diff(nodes)).tolist(), 0.0]

    def at(x: float) -> float:
        row = bisect_right(xs, x) - 1
        return float(ys[row] + slopes[row] * (x - xs[row]) if row >= 0 else ys[0])

    return at


class SteeredCraft(Craft):
    """A `Craft` with a skeg and steering: "rudder", "paddle", "motor", "jet" or "twin_jets".

    `propulsion` defaults to the one that goes with the steering. `derivatives` is "slender_body" or "clarke",
    and a `record` from `read_planar_motion` replaces those that it gives. `trials` are the manoeuvres to run
    on the reported design: "acceleration", "turn", "zigzag", "all" or "none". They use the equations with
    cross-flow drag, unless `linear`.
    """

    highlights: Sequence[str] = (
        "speed",
        "resistance:total",
        "resistance:skeg",
        "resistance:rudder",
        "hull:displacement",
        "hull:draft",
        "hull:keel_rise",
        "tracking:index",
        "tracking:growth_rate",
        "turning:response",
    )

    def __init__(
        self,
        steering: str = "rudder",
        propulsion: Any = None,
        *,
        derivatives: str = "slender_body",
        record: Fit | None = None,
        trials: str = "all",
        linear: bool = False,
        hull: Any = None,
        components: Iterable[Any] = (),
        drag: str = CALIBRATED,
        crew: int = 1,
    ) -> None:
        propulsion = as_flat_list(propulsion) or _PROPULSION.get(steering, Paddle)()
        fitted = [] if record is None else [FittedDerivatives(record)]
        super().__init__(
            propulsion, hull=hull, components=[*as_flat_list(components), *fitted], drag=drag, crew=crew
        )
        if derivatives not in ("slender_body", "clarke"):
            raise InputError(f"The derivatives must be slender_body or clarke, not '{derivatives}'.")
        if issubclass(actuator_kind(steering), Jet) and not any(
            isinstance(p, Waterjet) for p in self.propulsion
        ):
            raise InputError("Steering by jet needs a Waterjet as the propulsion.")
        self.steering, self.derivatives = steering, derivatives
        self.trials, self.linear = chosen_trials(trials), linear

    def built_in(self) -> list[Any]:
        grid = self.hull.grid
        source = Clarke() if self.derivatives == "clarke" else SlenderBody(grid)
        return [
            *super().built_in(),
            KeelLine(grid),
            Rocker(grid),
            source,
            handling.YawInertia(),
            *self.steered(),
        ]

    def steered(self) -> list[Any]:
        """The fins' resistance and the linear equations."""
        fins = (SKEG, RUDDER) if self.steering == "rudder" else (SKEG,)
        return [*map(FinResistance, fins), handling.Handling(self.steering)]

    def profile(self, values: Values) -> tuple[Array, Array]:
        """Stations as fractions of the length, and the draft at each."""
        return self.hull.grid.stations, np.maximum(values[v.WATERLINE.name] - values[KEEL_HEIGHTS.name], 0)

    def force_curves(self, values: Values) -> Array:
        """Rows of speed, thrust and resistance, from rest to past the steady speed."""
        point, speed = next(self.system_iter(typ=OperatingPoint)), values[SPEED.name]
        rows = []
        with point.trying_speeds():
            for trial in sorted([*(speed * _SPEED_SHARES[~np.isclose(_SPEED_SHARES, 1)]), speed]):
                try:
                    rows.append([trial, *point.forces_at(trial)])
                except om.AnalysisError:
                    continue
        curves = np.transpose([[0.0, rows[0][1], 0.0], *rows])
        if PEAK_FORCE.name in values:
            # The same stroke would need several times the force at rest, which no paddler has.
            spare = max(values[MAX_FORCE.name] / values[PEAK_FORCE.name], 1.0)
            curves[1] = np.minimum(curves[1], spare * values[THRUST.name])
        return curves

    def motion(self, values: Values, curves: Array, kind: type[Actuator] | None = None) -> Motion:
        """The equations of motion of the design that `values` describe."""
        kind, speed = kind or actuator_kind(self.steering), values[SPEED.name]
        thrust, resistance = (_straight_between(curves[0], forces) for forces in curves[1:])
        vessel = handling.vessel_of(*(values[variable.name] for variable in handling.VESSEL_INPUTS))
        settings = (values.get(variable.name, variable.default) for variable in kind.variables)
        actuator = kind(vessel, thrust, *settings)
        if self.linear:
            return LinearMotion(vessel, actuator, resistance, speed)
        stations, drafts = self.profile(values)
        areas = values[handling.CROSS_FLOW.name] * drafts * station_weights(stations)[0] * vessel.length
        return CrossFlowMotion(vessel, actuator, resistance, speed, ((stations - 0.5) * vessel.length, areas))

    def faults(self, values: Values) -> Iterator[str]:
        yield from super().faults(values)
        growth = values[handling.GROWTH_RATE.name]
        if self.linear and growth > 0 and set(self.trials) - {"acceleration"}:
            yield (
                f"A linear run of this boat diverges, because it is course-unstable ({growth:+.3g} /s). "
                "Run it with cross-flow drag (linear=no), or give it more skeg."
            )

    def exhibits(self, values: Values) -> Iterator[Exhibit]:
        yield from headline(self, values)
        yield from self.regime_notes(values)
        if self.steering == "paddle":
            yield Note(
                "A paddler's helm weakens the strokes inside the turn, and at 30° leaves them out. These are "
                "forward strokes only: sweeps and edging turn a real kayak much more tightly."
            )
        yield from self.trial_results(values)

    def trial_figures(self, values: Values) -> Iterator[Variable]:
        turn_first = sorted(self.trials, key=lambda trial: trial != "turn")
        return (variable for trial in turn_first for variable in FIGURES[trial])

    def trial_results(self, values: Values) -> Iterator[Exhibit]:
        if self.trials:
            yield from trial_exhibits(self.motion(values, self.force_curves(values)), values, self.trials)

    def regime_notes(self, values: Values) -> Iterator[Note]:
        regime = speed_regime(*(values[one.name] for one in (SPEED, v.WATERLINE_LENGTH, v.WATERLINE_BEAM)))
        if regime.name == "displacement":  # The wave resistance warns of any other.
            yield Note(regime.sentence)
