"""A boat poised on a wave: at rest on a frozen sine wave, free to rise and to pitch.

It is the ship designer's static test. A real boat lags behind a short sea and throws spray, so the figures
rank hulls, and promise no dry trip.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from kayak_mdo.core.component import NoSolution, Values
from kayak_mdo.core.dual import Array, Number, bare, change, real
from kayak_mdo.core.fluids import DENSITY
from kayak_mdo.core.variable import Variable
from kayak_mdo.hull import variables as v
from kayak_mdo.hull.components import HullComponent
from kayak_mdo.hull.hydrostatics import SETTLED
from kayak_mdo.hull.integrals.sections import WetSections, station_weights, to_points
from kayak_mdo.hull.surface import Hull
from kayak_mdo.stability.trim import LCG

WAVE_HEIGHT = Variable("chop:height", "m", "Height of the chop, from trough to crest", 0.25, (0, 3))
WAVE_LENGTH = Variable("chop:length", "m", "Length of the chop, from crest to crest", 4.0, (1, 200))
FREEBOARD = Variable("hull:chop_freeboard", "m", "Least freeboard with a crest amidships")
BOW_FREEBOARD = Variable(
    "hull:bow_freeboard",
    "m",
    "Height of the bow above a crest that it meets",
    label="Bow's height above a crest",
)
STERN_FREEBOARD = Variable(
    "hull:stern_freeboard",
    "m",
    "Height of the stern above a crest from astern",
    label="Stern's height above a crest",
)
BOW_RESERVE = Variable(
    "hull:bow_reserve",
    None,
    "Buoyancy left in the forward quarter on that crest, as a share of the weight",
    label="Spare buoyancy in the bow",
)

BOW_SHARE = 0.25
BREAKING_STEEPNESS = 1 / 7


class Poise:
    """The hull at rest with a crest at `crest`. Places, `centre` of gravity too, are shares of the length.

    The water stands at level + tilt·(x − ½) + amplitude·cos(waves·(x − crest)), where `waves` is in radians
    for each length of the hull. `mean_section` is the displaced volume over the length.
    """

    def __init__(
        self,
        hull: Hull,
        waterline: float,
        mean_section: Number,
        centre: Number,
        wave: tuple[Number, Number],
        crest: float,
    ) -> None:
        self.hull, (self.amplitude, self.waves) = hull, wave
        x = hull.stations
        self._from_crest, self._modes = x - crest, np.array([np.ones(x.size), x - 0.5])
        weights, moments = station_weights(x)
        self._weights = np.array([weights, moments - 0.5 * weights])
        wanted = [mean_section / 2, mean_section * (centre - 0.5) / 2]
        self._wave = bare(self.amplitude) * np.cos(bare(self.waves) * self._from_crest)
        self._found = self._settle(waterline, np.array([real(one) for one in wanted]))
        self._sections = WetSections(hull.y, hull.z - (self._found @ self._modes + self._wave)[:, None])
        # One more Newton step, with the full numbers, gives the level and the tilt their slopes.
        excess = [self._wet(row) - one for row, one in zip(self._weights, wanted, strict=True)]
        inverse = np.linalg.inv(self._stiffness(self._sections))
        self._steps = [-(row[0] * excess[0] + row[1] * excess[1]) for row in inverse]

    def _stiffness(self, sections: WetSections) -> Array:
        return (self._weights * sections.breadth.real) @ self._modes.T

    def _settle(self, waterline: float, wanted: Array) -> Array:
        y, z = self.hull.y.real, self.hull.z.real - self._wave.real[:, None]
        breadths = self._weights * y.max(axis=1)
        box = breadths @ self._modes.T
        found = np.array([waterline, 0.0]) - np.linalg.solve(box, breadths @ self._wave.real)
        longest_step = max(np.ptp(self.hull.z.real) / 2, 2 * waterline)
        for attempt in range(100):
            sections = WetSections(y, z - (found @ self._modes)[:, None])
            # A trace of the box's stiffness keeps a step finite when only one station is wet.
            stiffness = self._stiffness(sections) + 1e-9 * box
            step = np.linalg.solve(stiffness, wanted - self._weights @ sections.area)
            size = np.abs(step).max()
            found = found + step / max(1.0, size / (longest_step * 0.9 ** max(attempt - 20, 0)))
            if size < SETTLED * waterline:
                return found
        raise NoSolution("The hull found no rest on the wave.")

    def _wave_change(self, weights: Array) -> Number:
        """Zero, with the slopes of Σ weights · the wave's height."""
        phase = real(self.waves) * self._from_crest
        by_waves = -real(self.amplitude) * weights @ (self._from_crest * np.sin(phase))
        return weights @ np.cos(phase) * change(self.amplitude) + by_waves * change(self.waves)

    def _wet(self, weights: Array) -> Number:
        sections = self._sections
        area = self.hull.trace(weights @ sections.area, lambda: sections.gradient(weights, one=1))
        return area + self._wave_change(weights * sections.breadth.real)

    def _settling(self, weights: Array) -> Number:
        by_level, by_tilt = self._modes @ weights
        return by_level * self._steps[0] + by_tilt * self._steps[1]

    def wet_area(self, weights: Array) -> Number:
        """Σ weights · the wet area of one side of each section."""
        return self._wet(weights) + self._settling(weights * self._sections.breadth.real)

    def freeboard(self, station: int | None = None) -> Number:
        """The sheer's height above the water at a station, or where that is least."""
        water = self._found @ self._modes + self._wave
        station = int(np.argmin((self.hull.z[:, -1] - water).real)) if station is None else station
        only = 1.0 * (np.arange(water.size) == station)
        return (
            self.hull.point(station, -1)[1] - water[station] - self._wave_change(only) - self._settling(only)
        )


def _areas_to_sheer(hull: Hull, weights: Array) -> Number:
    """Σ weights · the area of one side of each section, from keel to sheer."""
    breadths, rises = (hull.y[:, 1:] + hull.y[:, :-1]) / 2, np.diff(hull.z)

    def gradient() -> tuple[Array, Array]:
        share = weights[:, None]
        return share * to_points(rises / 2, rises / 2), share * to_points(-breadths, breadths)

    return hull.trace(weights @ (breadths * rises).sum(axis=1), gradient)


class Chop(HullComponent):
    """Three poises: a crest amidships, which wets the cockpit, and one at each end, which buries it."""

    extra_inputs = (v.WATERLINE, v.DISPLACEMENT, DENSITY, LCG, WAVE_HEIGHT, WAVE_LENGTH)
    outputs = (FREEBOARD, BOW_FREEBOARD, STERN_FREEBOARD, BOW_RESERVE)

    def measure(
        self,
        hull: Hull,
        waterline: Number,
        total: Number,
        density: Number,
        lcg: Number,
        height: Number,
        wavelength: Number,
    ) -> Sequence[Number]:
        mean_section, x = total / (density * hull.length), hull.stations
        load = real(waterline), mean_section, lcg / hull.length
        wave = height / 2, 2 * np.pi * hull.length / wavelength
        hogging, plunging, pooped = (Poise(hull, *load, wave, crest) for crest in (0.5, 1.0, 0.0))
        # Exact for areas that are straight between stations, also in the cell that the quarter cuts.
        ahead = np.clip((x[1:] - (1 - BOW_SHARE)) / np.diff(x), 0.0, 1.0)
        bow = to_points(np.diff(x) * ahead**2 / 2, np.diff(x) * ahead * (1 - ahead / 2))
        reserve = 2 * (_areas_to_sheer(hull, bow) - plunging.wet_area(bow)) / mean_section
        return hogging.freeboard(), plunging.freeboard(x.size - 1), pooped.freeboard(0), reserve

    def warnings(self, values: Values) -> Iterator[str]:
        if values[WAVE_HEIGHT.name] > BREAKING_STEEPNESS * values[WAVE_LENGTH.name]:
            yield "The chop is higher than a seventh of its length. It would break, which is not modelled."
