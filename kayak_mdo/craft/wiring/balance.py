"""The speed at which thrust equals resistance."""

import math
from collections.abc import Callable, Iterator, Sequence
from operator import itemgetter
from typing import Any

import numpy as np
import openmdao.api as om
from scipy.optimize import brentq

from kayak_mdo.core.component import Component, Declared, NoSolution, Values, Vector, is_built_in
from kayak_mdo.core.exhibits import Axis, Chart, Exhibit, Likely, Series
from kayak_mdo.core.fluids import SPEED
from kayak_mdo.core.units import show
from kayak_mdo.craft.drag import drawn_terms, likely_band, likely_range
from kayak_mdo.craft.wiring.parts import Part, add_parts, in_order
from kayak_mdo.craft.wiring.sums import RESISTANCE, THRUST, ForceSums, names_with_prefix

SLOWEST, FASTEST = SPEED.valid
_JUMPS = "There is no steady speed: thrust or resistance jumps where they cross."


def first_equilibrium(forces: Callable[[float], tuple[float, float]], tolerance: float = 1e-8) -> float:
    """The lowest speed at which resistance catches up with thrust. `forces` gives both at a speed.

    A wave hump can give several. A boat that starts from rest stops at the first, so this marches up
    from rest, in steps that shrink as the gap closes, and refines the first step that crosses.
    """
    seen: dict[float, float] = {}

    def surplus(speed: float) -> float:
        if speed not in seen:
            thrust, resistance = forces(speed)
            if not np.isfinite(thrust - resistance):
                raise NoSolution(f"Thrust or resistance is not a number at {show(speed, 'm/s')}.")
            seen[speed] = (thrust - resistance) / (abs(thrust) + abs(resistance) or 1.0)
        return seen[speed]

    speed = SLOWEST
    if surplus(speed) <= 0:
        thrust, resistance = (show(force, "N", 3) for force in forces(speed))
        raise NoSolution(
            f"The craft cannot get under way: {thrust} of thrust at rest meets {resistance} of resistance."
        )
    while speed < FASTEST:
        # A surplus of 1 means no resistance to speak of, and 0 means balance.
        step = max(speed, 1.0) * (0.015 + 0.25 * surplus(speed))
        if surplus(speed + step) <= 0:
            return float(brentq(surplus, speed, speed + step, xtol=tolerance * speed))
        speed += step
    raise NoSolution(f"Thrust exceeds resistance at every speed up to {show(FASTEST, 'm/s')}.")


class SpeedBalance(Declared, om.ImplicitComponent):
    inputs = (THRUST, RESISTANCE)
    outputs = (SPEED,)

    def setup_partials(self) -> None:
        self.declare_partials(SPEED.name, THRUST.name, val=1.0)
        self.declare_partials(SPEED.name, RESISTANCE.name, val=-1.0)

    def apply_nonlinear(self, inputs: Vector, outputs: Vector, residuals: Vector) -> None:
        residuals[SPEED.name] = inputs[THRUST.name] - inputs[RESISTANCE.name]


class _Newton(om.NewtonSolver):
    def report_failure(self, msg: str) -> None:
        raise NoSolution(_JUMPS)


def _is_formula(part: Part) -> bool:
    """Whether the part's `evaluate` alone gives its outputs."""
    kind = type(part.system)
    explicit = getattr(kind, "compute", None)
    return is_built_in(part.system) and hasattr(kind, "evaluate") and explicit in (None, Component.compute)


class OperatingPoint(om.Group):
    """The parts that depend on speed, and a Newton solver that balances them.

    An implicit part needs a `solve_nonlinear`, which the march from rest uses. Newton then solves every
    state together. `prefix` leads this point's names, in a craft that has several.
    """

    def __init__(self, parts: Sequence[Part], prefix: str = "") -> None:
        super().__init__()
        self.parts, self.prefix = in_order(parts), prefix
        self._speed, self._thrust, self._resistance = (prefix + v.name for v in (SPEED, THRUST, RESISTANCE))
        self._formulas = all(map(_is_formula, parts))

    def balance_part(self) -> Part:
        part = Part.of(SpeedBalance())
        part.inputs, part.outputs = (
            {n: self.prefix + n for n in side} for side in (part.inputs, part.outputs)
        )
        return part

    def as_part(self) -> Part:
        written = {self._speed: self._speed} | {n: n for part in self.parts for n in part.outputs.values()}
        read = {name: name for part in self.parts for name in part.inputs.values() if name not in written}
        return Part(self, read, written)

    def setup(self) -> None:
        add_parts(self.add_subsystem("forces", om.Group(), promotes=["*"]), self.parts)
        add_parts(self, [self.balance_part()])
        self.nonlinear_solver = _Newton(
            solve_subsystems=False, atol=1e-10, rtol=1e-13, maxiter=20, iprint=-1, err_on_non_converge=True
        )
        self.nonlinear_solver.linesearch = None
        self.linear_solver = om.DirectSolver()

    def forces_at(self, speed: float) -> tuple[float, float]:
        """Thrust and resistance at a trial speed. Every output of the group is left at that speed."""
        self._outputs[self._speed] = speed
        self._transfer("nonlinear", "fwd", "forces")
        self.forces._solve_nonlinear()
        return self._outputs[self._thrust][0].real, self._outputs[self._resistance][0].real

    def _directly(self) -> Callable[[float], dict[str, Any]]:
        """A function that works out every part at a trial speed, for the present design.

        OpenMDAO's transfers and checks cost more than the formulas do, so this goes round them.
        """
        steps = [(p.system.evaluate, [*p.inputs.values()], [*p.outputs.values()]) for p in self.parts]
        known: dict[str, Any] = {}
        for part in self.parts:
            known.update(zip(part.inputs.values(), part.system.read(part.system._inputs), strict=True))

        def at(speed: float) -> dict[str, Any]:
            known[self._speed] = np.float64(speed)
            for evaluate, inputs, outputs in steps:
                known.update(zip(outputs, evaluate(*[known[name] for name in inputs]), strict=True))
            return known

        return at

    def _solve_nonlinear(self) -> None:
        """March to the first equilibrium. With a user's part among them, Newton's method then settles it."""
        # A complex step starts from the converged answer, which a new search would only disturb.
        if not self.under_complex_step:
            try:
                if self._formulas:
                    return self._settle_directly()
                self.forces_at(first_equilibrium(self.forces_at))
            except NoSolution as error:
                raise type(error)(f"{self.prefix} {error.reason}".lstrip()) from None
        return super()._solve_nonlinear()

    def _settle_directly(self) -> None:
        at, forces = self._directly(), itemgetter(self._thrust, self._resistance)
        speed = first_equilibrium(lambda speed: forces(at(speed)), tolerance=1e-12)
        known = at(speed)
        if not math.isclose(*forces(known), rel_tol=1e-9, abs_tol=1e-9):
            raise NoSolution(_JUMPS)
        self._outputs[self._speed] = speed
        for part in self.parts:
            part.system.write(part.system._outputs, [known[name] for name in part.outputs.values()])
        self._pass_outputs_on()

    def _pass_outputs_on(self) -> None:
        self._transfer("nonlinear", "fwd")
        self.forces._transfer("nonlinear", "fwd")

    def exhibits(self, values: Values) -> Iterator[Exhibit]:
        sums = {
            n: part.inputs[n]
            for part in self.parts
            if isinstance(part.system, ForceSums)
            for n in part.inputs
        }
        names = names_with_prefix("resistance", sums)
        drawn = [self._thrust, *(sums[name] for name in names)]
        speed, force, solved = values[self._speed], values[self._thrust], self._outputs.asarray(copy=True)

        def through_openmdao(trial: float) -> dict[str, Any]:
            self.forces_at(trial)
            return {name: self.forces.get_val(name, units="N")[0] for name in drawn}

        at, rows = self._directly() if self._formulas else through_openmdao, []
        for trial in speed * np.linspace(0.02, 1.3, 65):
            try:
                known = at(trial)
            except om.AnalysisError:
                continue
            rows.append([trial, *(known[name] for name in drawn)])
        self._outputs.set_val(solved)
        self._pass_outputs_on()
        speeds, thrust, *resistances = np.transpose(rows)
        forces = dict(zip(names, resistances, strict=True))
        # With a band below zero, the top of the stack is no longer the total.
        below = np.minimum(resistances, 0).sum(axis=0).min()
        net = [Series("Net resistance", speeds, np.sum(resistances, axis=0), "dashed")] if below < 0 else []
        own = {
            name.removeprefix(self.prefix): values[name] for name in values if name.startswith(self.prefix)
        }
        afloat = {**values, **own}
        at_balance = {name: np.array([values[sums[name]]]) for name in names}
        if ends := likely_range(self.parts, afloat, [speed], at_balance):
            yield Likely(self._resistance, *(end[0] for end in ends))
        yield Chart(
            f"{self.prefix.replace(':', '_')}thrust_and_resistance",
            f"Thrust and resistance: {self.prefix[:-1]}" if self.prefix else "Thrust and resistance",
            Axis("Speed", "m/s", (0, speeds[-1])),
            Axis("Force", "N", (below, 2.5 * abs(force))),
            [
                *(Series(label, speeds, part, "stacked") for label, part in drawn_terms(forces).items()),
                Series("Thrust", speeds, thrust),
                Series("Balance", [speed], [force], "points"),
                *net,
                *likely_band(self.parts, afloat, speeds, forces),
            ],
            note="Thrust is drawn with the stroke or the throttle held as it is at the balance.",
        )
