"""Course stability and the answer to the helm, as components."""

from collections.abc import Iterator, Sequence

from kayak_mdo.core.component import Component, Values
from kayak_mdo.core.dual import Number, real
from kayak_mdo.core.errors import InputError
from kayak_mdo.core.exhibits import Axis, Exhibit, Note, Table
from kayak_mdo.core.fluids import DENSITY, SPEED
from kayak_mdo.core.variable import Variable
from kayak_mdo.hull.variables import DISPLACEMENT, HULL_MASS, LENGTH
from kayak_mdo.maneuvering.actuators import actuator_kind
from kayak_mdo.maneuvering.derivatives import DERIVATIVES, LENGTH_POWERS, Derivatives, symbol
from kayak_mdo.maneuvering.fins import SKEG, Fin
from kayak_mdo.maneuvering.vessel import LinearModel, Vessel

INERTIA = Variable(
    "craft:yaw_inertia", "kg*m**2", "Yaw inertia about mid-length", 40.0, (1e-6, 1e9), overridable=True
)
CG = Variable(
    "craft:cg_offset", "m", "Centre of gravity, forward of mid-length", 0.0, (-20, 20), overridable=True
)
VESSEL_INPUTS = (LENGTH, DISPLACEMENT, INERTIA, CG, DENSITY, *DERIVATIVES, *SKEG)

CROSS_FLOW = Variable(
    "hull:cross_flow_drag", None, "Drag coefficient of the hull moving sideways", 0.6, (0, 3)
)
"""Hoerner's curve gives 0.56 to 0.65 for a beam of 4 to 8 drafts."""
TURN_HELM = Variable(
    "trial:turn_helm", "deg", "Helm in the turning circle; positive to starboard", 20.0, (-90, 90)
)
ZIGZAG_HELM = Variable(
    "trial:zigzag_helm", "deg", "Helm and change of heading in the zig-zag", 20.0, (0.1, 90)
)
HELM_RATE = Variable("trial:helm_rate", "deg/s", "How fast the helm moves", 60.0, (0.1, 1e4))

STABILITY_INDEX = Variable(
    "tracking:index", None, "Course stability: above 0 the boat runs straight by itself"
)
GROWTH_RATE = Variable("tracking:growth_rate", "1/s", "Growth of a disturbance: the greater eigenvalue")
RESPONSE = Variable("turning:response", None, "Change of heading in one boat length, for each degree of helm")
NOMOTO = (
    Variable("nomoto:gain", "1/s", "Nomoto's K: steady yaw rate for each unit of helm"),
    Variable("nomoto:time_constant", "s", "Nomoto's first-order T = T₁ + T₂ − T₃"),
    Variable("nomoto:lag_sum", "s", "Nomoto's T₁ + T₂"),
    Variable("nomoto:lag_product", "s**2", "Nomoto's T₁·T₂"),
    Variable("nomoto:lead", "s", "Nomoto's T₃"),
)

HULL_GYRADIUS = 0.25
"""As a share of the length: the usual figure for small vessels."""


def vessel_of(
    length: Number, mass: Number, inertia: Number, cg: Number, density: Number, *rest: Number
) -> Vessel:
    """From the values of `VESSEL_INPUTS`."""
    *derivatives, depth, chord, place = rest
    skeg = Fin.of(depth, chord, (place - 0.5) * length, density, under_hull=True)
    return Vessel(length, mass, inertia, cg, density, Derivatives(*derivatives), (skeg,))


def eigenvalue_text(model: LinearModel) -> str:
    first, second = model.eigenvalues()
    if abs(first.imag) > 1e-12:
        return f"{first.real:+.4g} ± {abs(first.imag):.4g}i"
    return f"{first.real:+.4g}, {second.real:+.4g}"


class YawInertia(Component):
    """The hull's mass is spread along it, and the load sits close to the centre of gravity.

    A boat that floats level has that centre above its centre of buoyancy.
    """

    inputs = (
        LENGTH,
        DISPLACEMENT,
        HULL_MASS,
        Variable("hull:lcb", "m", "Centre of buoyancy, from the stern", 2.0),
        Variable(
            "load:gyradius", "m", "Radius of gyration in yaw of paddler and gear (assumed)", 0.4, (0, 20)
        ),
    )
    outputs = (INERTIA, CG)

    def evaluate(
        self, length: Number, total: Number, hull: Number, lcb: Number, gyradius: Number
    ) -> Sequence[Number]:
        cg = lcb - length / 2
        return hull * (HULL_GYRADIUS * length) ** 2 + (total - hull) * gyradius**2 + total * cg**2, cg


class Handling(Component):
    """The linear equations at the steady speed, with the skeg and the steering.

    It also holds the settings of the manoeuvres, which its outputs do not depend on.
    """

    outputs = (STABILITY_INDEX, GROWTH_RATE, RESPONSE, *NOMOTO)

    def __init__(self, steering: str) -> None:
        super().__init__()
        self.kind = actuator_kind(steering)
        self.used = (
            SPEED,
            Variable("thrust", "N", "Mean thrust", 20.0),
            *VESSEL_INPUTS,
            *self.kind.variables,
        )
        self.inputs = (*self.used, CROSS_FLOW, TURN_HELM, ZIGZAG_HELM, HELM_RATE)

    def _linear(self, speed: Number, thrust: Number, *rest: Number) -> tuple[Vessel, LinearModel]:
        vessel = vessel_of(*rest[: len(VESSEL_INPUTS)])
        actuator = self.kind(vessel, lambda _: thrust, *rest[len(VESSEL_INPUTS) :])
        vessel = vessel.with_fins(actuator.fins)
        if not real(vessel.force_matrix()[0][0]) < 0:
            raise InputError("derivative:y_v must be below zero: water resists a boat that moves sideways.")
        return vessel, LinearModel.of(vessel, speed, actuator.helm_forces(speed))

    def evaluate(self, speed: Number, *rest: Number) -> Sequence[Number]:
        vessel, model = self._linear(speed, *rest[: len(self.used) - 1])
        nomoto, response = model.nomoto(), model.heading_after(vessel.length / speed)
        constants = nomoto.gain, nomoto.time_constant, nomoto.lag_sum, nomoto.lag_product, nomoto.lead
        return vessel.stability_index(), model.growth_rate(), response, *constants

    def exhibits(self, values: Values) -> Iterator[Exhibit]:
        vessel, model = self._linear(*(values[variable.name] for variable in self.used))
        yield Table(
            "Derivatives of the bare hull",
            [Axis(symbol(name)) for name in LENGTH_POWERS],
            [[round(value, 12) for value in vessel.hull.values()]],
            note="In the prime system, on the overall length and about mid-length. Fins are added to these.",
            brief=0,
        )
        nomoto, roots = model.nomoto(), model.eigenvalues()
        lags = [None if abs(root.imag) > 1e-12 else -1 / root.real for root in roots]
        yield Table(
            "Course stability and Nomoto's constants",
            [
                Axis("Eigenvalues", "1/s"),
                Axis("K", "1/s"),
                *(Axis(name, "s") for name in ("T", "T1", "T2", "T3")),
            ],
            [[eigenvalue_text(model), nomoto.gain, nomoto.time_constant, *lags, nomoto.lead]],
            note="T1 and T2 are complex, since the yaw oscillates as it dies away." if None in lags else "",
        )
        if (growth := model.growth_rate()) > 0:
            yield Note(
                f"The boat is course-unstable: left alone, a swerve doubles every {0.6931 / growth:.2g} s. "
                "Nomoto's K and T then describe no steady turn."
            )
