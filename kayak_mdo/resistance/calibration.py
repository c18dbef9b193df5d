"""The calibrated model's formulas and constants. It is a calibration against towed models, not a theory.

It is for a hull free to sink and trim, but takes all geometry at rest. L is the waterline's length, ∇ the
volume and Aw the waterplane's area. The effective beam and draft are Be = 1.5 Aw/L and Te = 1.5 ∇/Aw, which
are the Wigley hull's own. `benchmarks/tank.py` fits the constants and scores them. For kayaks and
canoes, which no tank has towed, `correction` adjusts these formulas.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from kayak_mdo.core.dual import Array, Number
from kayak_mdo.core.fluids import GRAVITY
from kayak_mdo.resistance.correction import Correction
from kayak_mdo.resistance.thin_ship.free_waves import FreeWaves


@dataclass(frozen=True)
class Constants:
    """The formulas below say what each does. Those after `trim` were chosen by trial, and are not fitted."""

    form_factor: float = 0.0968
    wave_wetting: float = 0.124
    beam_damping: float = 1.184
    flatness_damping: float = 0.0368
    stern_damping: float = 0.0906
    transom: float = 1.4
    transom_drying: float = 0.0175
    pair_waves: float = 0.55
    pair_hump: float = 0.465
    pair_friction: float = 0.109
    sinkage: float = 21.0
    trim: float = 11.8
    beam_damping_power: float = 2.5
    stern_damping_peak: float = 60.0
    transom_squat: float = 0.2
    """The NPL series alone would have 0.55, which did three times worse than 0 on a hull of another
    family."""
    pair_reach: float = 8.0
    """In cube roots of the volume. An assumption: the tank's hulls were never this far apart."""
    correction: Correction = field(default_factory=Correction.shipped)


FITTED = Constants()
_USUAL_BEAM = 0.1
"""Over the length, of the catamarans' hulls that were towed."""
_RIPPLE = 1e-6
"""In N. It keeps a hull at rest from dividing nothing by nothing."""


def froude_number(speed: Number, length: Number) -> Number:
    return speed / (GRAVITY * length) ** 0.5


def running_sinkage(speed: Number, length: Number, volume: Number, constants: Constants) -> Number:
    """In metres, positive down. It peaks near the hump, and falls as lift takes over."""
    froude = froude_number(speed, length)
    return constants.sinkage * volume / length**2 * froude**3 / (1 + (froude / 0.55) ** 8)


def running_trim(speed: Number, length: Number, beam: Number, volume: Number, constants: Constants) -> Number:
    """In degrees, positive with the bow up. It sets in at the hump, which comes later for a beamy hull."""
    onset = (0.385 + 0.415 * beam / length) / froude_number(speed, length)
    return constants.trim * volume / length**3 / (1 + onset**10) * (180 / np.pi)


def running_wetted_area(
    speed: Number, length: Number, at_rest: Number, sinkage: Number, wetting: Number
) -> Number:
    """The area that friction acts on: more as the hull sinks, and up to the share `wetting` more in waves."""
    grown = (froude_number(speed, length) / 0.3) ** 4
    return (at_rest + 2 * length * sinkage) * (1 + wetting * grown / (1 + grown))


def transom_resistance(
    speed: Number, area: Number, depth: Number, squat: Number, density: Number, constants: Constants
) -> Number:
    """The push that the water no longer gives a transom of this wet area and centroid depth.

    It grows as the cube of speed while the transom dries. `squat` is how far the stern sinks under way.
    """
    drying = constants.transom_drying * froude_number(speed, depth) ** 3
    push = constants.transom * density * GRAVITY * area * (depth + constants.transom_squat * squat)
    return push * drying / (1 + drying**4) ** 0.25


class Alone(NamedTuple):
    """One hull's resistances in N if the other were not there, and its sizes on the waterline."""

    viscous: Number
    wave: Number
    transom: Number
    volume: Number
    length: Number
    beam: Number


def pair_resistance(
    cross: Number, hulls: tuple[Alone, Alone], apart: Number, speed: Number, constants: Constants
) -> Number:
    """What two hulls side by side add to their own resistances. `cross` is the cross term of their waves.

    From the hump on, each hull trims in the other's trough, which multiplies that term. It does so more for
    beamy hulls, and for those whose transoms make waves that Michell's integral leaves out. At every speed
    each hull also drives the water faster past the other, in proportion to its share of the volume.
    """
    first, second = hulls
    froude = froude_number(speed, (first.length + second.length) / 2)
    gain = constants.pair_waves / (1 + (constants.pair_hump / froude) ** 20)  # It sets in within a tenth.
    for hull in hulls:
        gain = gain * (hull.beam / hull.length / _USUAL_BEAM) * (1 + hull.transom / (hull.wave + _RIPPLE))
    volume = (first.volume + second.volume) / 2
    disturbed = (first.viscous + first.transom) * second.volume + (
        second.viscous + second.transom
    ) * first.volume
    nearness = 1 / (1 + (apart / (constants.pair_reach * volume ** (1 / 3))) ** 2)
    return (1 + gain) * cross + constants.pair_friction * nearness * disturbed / volume


@dataclass
class Damping:
    """What a real hull's beam, boundary layer and stern take from the waves of Michell's thin ship.

    `attached` is from `separation`. `centre` is the centre of buoyancy, and `span` the waterline's length,
    as fractions of the hull's length. `beam` is Be, and `flatness` is Be/Te. `gain` is the factor
    on the waves' energy that `correction` gives.
    """

    attached: Array
    centre: Number
    span: Number
    beam: Number
    flatness: Number
    gain: Number
    constants: Constants = FITTED

    def along_the_hull(self, speed: Number, fractions: Array) -> Number:
        """W: the stern makes smaller waves than the bow, the more so on a flat hull.

        The difference fades again towards rest, where the bow's waves would otherwise grow without limit.
        """
        breadth = GRAVITY * self.beam * self.flatness / speed**2
        rate = (
            self.constants.stern_damping * breadth / (1 + (breadth / self.constants.stern_damping_peak) ** 2)
        )
        return np.exp((fractions - self.centre) * (rate / self.span))

    def of_each_wave(self, speed: Number, waves: FreeWaves) -> Number:
        """√G: a hull that is wide for a wave's length makes less of it, and least of the transverse waves."""
        constants = self.constants
        transverse_loss = (
            constants.beam_damping * GRAVITY * self.beam / speed**2
        ) ** constants.beam_damping_power
        cosine = waves.along / waves.wavenumber
        loss = cosine ** (2 * constants.beam_damping_power) * transverse_loss
        return np.sqrt(self.gain / (loss + (1 + constants.flatness_damping * self.flatness)))
