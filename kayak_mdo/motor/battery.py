"""A battery as a voltage behind a resistance, with Peukert's law for its charge.

The figures of each chemistry are assumed as typical of deep-cycle batteries at room temperature. A case may
give any of them from a data sheet.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from kayak_mdo.core.component import Component, Values
from kayak_mdo.core.dual import Number, maximum, real
from kayak_mdo.core.units import show
from kayak_mdo.core.variable import Variable
from kayak_mdo.resistance.friction import GROUND_SPEED

CHEMISTRY = Variable.choice("battery:chemistry", "Chemistry of the battery", ["lead-acid", "LiFePO4"], 1)
CAPACITY = Variable("battery:capacity", "A*h", "Capacity at the 20-hour rate", 50.0, (0.5, 5000))
NOMINAL_VOLTAGE = Variable(
    "battery:nominal_voltage", "V", "Voltage as sold: 12, 24 or 36", 12.0, (3, 120), label="Voltage as sold"
)

MASS = Variable("mass:battery", "kg", "Mass of the battery", 6.0, (0, 2000), overridable=True)
OPEN_VOLTAGE = Variable(
    "battery:open_circuit_voltage",
    "V",
    "Voltage with no load, averaged over the usable charge",
    13.1,
    (1, 150),
    overridable=True,
)
RESISTANCE = Variable("battery:resistance", "ohm", "Internal resistance", 0.02, (0, 10), overridable=True)
PEUKERT = Variable("battery:peukert_exponent", None, "Peukert's exponent", 1.0, (1, 1.6), overridable=True)
USABLE = Variable(
    "battery:usable_share", None, "Share of the charge that may be used", 0.9, (0.01, 1), overridable=True
)
CURRENT_LIMIT = Variable(
    "battery:current_limit", "A", "Greatest steady current of the battery", 50.0, (0.1, 1e5), overridable=True
)

CURRENT = Variable("battery:current", "A", "Current from the battery", 20.0)
CURRENT_USED = Variable("battery:current_used", None, "Battery's current, as a share of its greatest")
RUN_TIME = Variable("battery:run_time", "s", "Time in which the usable charge is spent", 7200.0)
RANGE = Variable("battery:range", "m", "Range at the modelled current, with no reserve")

RATED_HOURS = 20.0
LEAST_CURRENT = 1e-3


@dataclass(frozen=True)
class Chemistry:
    """For each 12 V as sold. `resistance` is in Ω·Ah, `mass` in kg/Ah and `most_current` in A/Ah."""

    open_voltage: float
    resistance: float
    mass: float
    peukert: float
    usable: float
    most_current: float


LEAD_ACID = Chemistry(open_voltage=12.4, resistance=1.0, mass=0.30, peukert=1.2, usable=0.5, most_current=3.0)
LIFEPO4 = Chemistry(open_voltage=13.1, resistance=1.0, mass=0.11, peukert=1.0, usable=0.9, most_current=1.0)


def run_time(current: Number, capacity: Number, peukert: Number, usable: Number) -> Number:
    """Seconds at a steady current, from a capacity in Ah, by Peukert's law: t = H·(C/(I·H))ᵏ.

    Below the rated current that law would promise more than the capacity, so there it is not applied.
    """
    rate = maximum(current, LEAST_CURRENT) * RATED_HOURS / capacity
    return usable * RATED_HOURS * 3600 / (rate**peukert if real(rate) > 1 else rate)


class Battery(Component):
    inputs = (CHEMISTRY, CAPACITY, NOMINAL_VOLTAGE)
    outputs = (MASS, OPEN_VOLTAGE, RESISTANCE, PEUKERT, USABLE, CURRENT_LIMIT)

    def evaluate(self, chemistry: Number, capacity: Number, voltage: Number) -> Sequence[Number]:
        cells, packs = (LEAD_ACID, LIFEPO4)[round(real(chemistry))], voltage / 12
        return (
            cells.mass * capacity * packs,
            cells.open_voltage * packs,
            cells.resistance * packs / capacity,
            cells.peukert,
            cells.usable,
            cells.most_current * capacity,
        )


class Endurance(Component):
    inputs = (CURRENT, CAPACITY, PEUKERT, USABLE, CURRENT_LIMIT, GROUND_SPEED)
    outputs = (RUN_TIME, RANGE, CURRENT_USED)

    def evaluate(self, *arguments: Number) -> Sequence[Number]:
        *discharge, limit, ground_speed = arguments
        time = run_time(*discharge)
        return time, time * ground_speed, discharge[0] / limit

    def warnings(self, values: Values) -> Iterator[str]:
        if values[CURRENT_USED.name] > 1.001:
            drawn, limit = (show(values[v.name], "A", 3) for v in (CURRENT, CURRENT_LIMIT))
            yield f"The motor draws {drawn} from a battery rated for {limit}, which may cut out or overheat."

    def faults(self, values: Values) -> Iterator[str]:
        if values[GROUND_SPEED.name] <= 0:
            yield "The current is faster than the boat, so the motor has no range against it."
