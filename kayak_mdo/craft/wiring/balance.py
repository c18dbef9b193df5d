"""The speed at which thrust equals resistance."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

import numpy as np
import openmdao.api as om
from scipy.optimize import brentq

from kayak_mdo.core.component import Declared, NoSolution, Values, Vector, is_built_in
from kayak_mdo.core.exhibits import Axis, Chart, Exhibit, Likely, Series
from kayak_mdo.core.fluids import SPEED
from kayak_mdo.core.openmdao_private import feed, physical
from kayak_mdo.core.units import show
from kayak_mdo.craft.drag import drawn_terms, likely_band, likely_range
from kayak_mdo.craft.wiring.parts import Part, add_parts, in_order
from kayak_mdo.craft.wiring.sums import RESISTANCE, THRUST, ForceSums, names_with_prefix
from kayak_mdo.resistance.friction import HEAD_WIND, AirResistance

SLOWEST, FASTEST = SPEED.valid
_LEAST_STEP, _MOST_STEP = 0.03, 0.8
"""Of the march, as shares of the speed, or of 1 m/s below that. The least is less than a hump's width."""
_STEEPEST = 5
"""Near a wave hump, resistance over thrust is taken to grow no faster than this power of the speed."""
_NEAR = 0.03
"""The surplus of thrust within which a straight line gives a good first guess."""
_ROUNDING = 1e-10
"""The share by which thrust and resistance may differ in a balance."""


class Stalled(NoSolution):
    """The thrust at rest is no more than the resistance."""


def first_equilibrium(
    forces: Callable[[float], tuple[float, float]], tolerance: float | None = 1e-8
) -> float:
    """The lowest speed at which resistance catches up with thrust. `forces` gives both at a speed.

    A wave hump can give several. A boat that starts from rest stops at the first, so this marches up from
    rest, in steps that shrink as the gap closes, until one step brackets a crossing. With no `tolerance`, the
    answer is only a first guess within that bracket.
    """

    def surplus(speed: float) -> float:
        """1 where there is no resistance to speak of, and 0 at a balance."""
        thrust, resistance = forces(speed)
        if not np.isfinite(thrust - resistance):
            raise NoSolution(f"Thrust or resistance is not a number at {show(speed, 'm/s')}.")
        return (thrust - resistance) / (abs(thrust) + abs(resistance) or 1.0)

    speed, here = SLOWEST, surplus(SLOWEST)
    if here <= 0:
        thrust, resistance = (show(force, "N", 3) for force in forces(speed))
        raise Stalled(
            f"The craft cannot get under way: {thrust} of thrust at rest meets {resistance} of resistance."
        )
    while speed < FASTEST:
        room = ((1 + here) / max(1 - here, 1e-9)) ** (1 / _STEEPEST) - 1  # That ratio is thrust / resistance.
        step = max(speed, 1.0) * min(max(room, _LEAST_STEP), _MOST_STEP)
        if (ahead := surplus(speed + step)) <= 0:
            if tolerance is None:
                return _false_position(surplus, (speed, here), (speed + step, ahead))
            return float(brentq(surplus, speed, speed + step, xtol=tolerance * speed))
        speed, here = speed + step, ahead
    raise NoSolution(f"Thrust exceeds resistance at every speed up to {show(FASTEST, 'm/s')}.")


def _false_position(
    surplus: Callable[[float], float], slow: tuple[float, float], fast: tuple[float, float]
) -> float:
    """Where the line between a bracket's ends, each a speed and its surplus, crosses zero."""
    for _ in range(8):  # Only a jump in the forces uses them all.
        speed = slow[0] + (fast[0] - slow[0]) * slow[1] / (slow[1] - fast[1])
        if slow[1] * -fast[1] < _NEAR**2:  # The line's error goes as this product.
            break
        tried = speed, surplus(speed)
        slow, fast = (tried, fast) if tried[1] > 0 else (slow, tried)
    return speed


class SpeedBalance(Declared, om.ImplicitComponent):
    inputs = (THRUST, RESISTANCE)
    outputs = (SPEED,)

    def setup_partials(self) -> None:
        self.declare_partials(SPEED.name, THRUST.name, val=1.0)
        self.declare_partials(SPEED.name, RESISTANCE.name, val=-1.0)

    def apply_nonlinear(self, inputs: Vector, outputs: Vector, residuals: Vector) -> None:
        residuals[SPEED.name] = inputs[THRUST.name] - inputs[RESISTANCE.name]


class BalanceNewton(om.NewtonSolver):
    """OpenMDAO's Newton solver, whose failure is a design with no solution, and says why."""

    def __init__(self, point: "OperatingPoint") -> None:
        super().__init__(
            solve_subsystems=True,
            max_sub_solves=0,  # Only at the first guess. From there on, every state takes Newton's step.
            reraise_child_analysiserror=True,
            atol=1e-10,
            rtol=1e-13,
            maxiter=12,
            iprint=-1,
            err_on_non_converge=True,
        )
        self.point, self.linesearch = point, None

    def solve(self) -> None:
        self.point.guess_tolerance = None
        try:
            super().solve()
        except om.AnalysisError:
            # A user's partials may be wrong or missing, which should spoil gradients but not an evaluation.
            if self.point.all_built_in or not self.options["maxiter"]:
                raise
            self.point.guess_tolerance = 1e-14
            super().solve()

    def report_failure(self, msg: str) -> None:
        # A user's small `res_ref` can magnify rounding errors beyond `atol`.
        if self.options["maxiter"] and self.point.is_balanced():
            return
        if not self.options["err_on_non_converge"]:
            return super().report_failure(msg)
        raise self.point.failure(
            f"There is no steady speed: Newton's method did not converge in {self.options['maxiter']} steps. "
            "Thrust or resistance may jump where they cross."
        )


class OperatingPoint(om.Group):
    """The parts that depend on speed, and the Newton solver that balances them.

    `guess_nonlinear` brackets the first equilibrium, and Newton's method converges it with the parts' own
    partials. An implicit part needs a `solve_nonlinear`, which runs at each speed that is tried. `prefix`
    leads this point's names, in a craft that has several.
    """

    guess_tolerance: float | None = None
    part_title = "OperatingPoint"
    """A subclass has the same path in the model."""

    def __init__(self, parts: Sequence[Part], prefix: str = "") -> None:
        super().__init__()
        self.parts, self.prefix = in_order(parts), prefix
        self._speed, self._thrust, self._resistance = (prefix + v.name for v in (SPEED, THRUST, RESISTANCE))
        self.all_built_in = all(is_built_in(part.system) for part in parts)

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
        self.nonlinear_solver = BalanceNewton(self)
        self.linear_solver = om.DirectSolver()

    def guess_nonlinear(self, inputs: Vector, outputs: Vector, residuals: Vector) -> None:
        if self.under_complex_step:  # That starts from the converged answer, which a new guess would lose.
            return
        with physical(self):
            try:
                outputs[self._speed] = first_equilibrium(self.forces_at, self.guess_tolerance)
            except Stalled as error:
                raise self.failure(error.reason + self._head_wind(), Stalled) from None
            except NoSolution as error:
                raise self.failure(error.reason, type(error)) from None

    def _head_wind(self) -> str:
        """The usual reason why a boat cannot get under way."""
        air = (part.system for part in self.parts if isinstance(part.system, AirResistance))
        wind = max((one.get_nonlinear_vectors()[0][HEAD_WIND.name].real.item() for one in air), default=0.0)
        return (
            f" The outing cannot be made against a head wind of {show(wind, 'm/s', 3)}." if wind > 0 else ""
        )

    def failure(self, reason: str, kind: type[NoSolution] = NoSolution) -> NoSolution:
        return kind(f"{self.prefix} {reason}".lstrip())

    def forces_at(self, speed: float) -> tuple[float, float]:
        """Thrust and resistance at a trial speed, in newtons. Every output is left at that speed."""
        self.get_nonlinear_vectors()[1][self._speed] = speed
        feed(self, self.forces)
        self.forces.run_solve_nonlinear()
        feed(self, self.speed_balance)
        thrust, resistance = self.speed_balance.read(self.speed_balance.get_nonlinear_vectors()[0])
        return thrust.real, resistance.real

    def is_balanced(self) -> bool:
        """During a solve, whether the forces are equal at the speed that it has reached."""
        with physical(self):
            speed = self.get_nonlinear_vectors()[1][self._speed].item()
            return bool(SLOWEST <= speed.real <= FASTEST and np.isclose(*self.forces_at(speed), _ROUNDING, 0))

    @contextmanager
    def trying_speeds(self) -> Iterator[None]:
        """Put the solved values back after any `forces_at` in this block."""
        saved = [(vector, vector.asarray(copy=True)) for vector in self.get_nonlinear_vectors()]
        try:
            yield
        finally:
            for vector, solved in saved:
                vector.set_val(solved)

    def exhibits(self, values: Values) -> Iterator[Exhibit]:
        adder = next(part for part in self.parts if isinstance(part.system, ForceSums))
        sums, terms = adder.inputs, adder.system.get_nonlinear_vectors()[0]
        names = names_with_prefix("resistance", sums)
        speed, force, rows = values[self._speed], values[self._thrust], []
        with self.trying_speeds():
            for trial in speed * np.linspace(0.02, 1.3, 65):
                try:
                    rows.append([trial, self.forces_at(trial)[0], *(terms[name].item() for name in names)])
                except om.AnalysisError:
                    continue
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
            note="Thrust is drawn at the same effort, given stroke or throttle as at the balance.",
        )
