"""One boat under its loads: everything that is checked, as the share of its limit that is used."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from kayak_mdo.core.dual import Array, Number
from kayak_mdo.core.fluids import GRAVITY
from kayak_mdo.core.tape import vector
from kayak_mdo.hull.layout import OPEN
from kayak_mdo.structure import beam
from kayak_mdo.structure.laminate import Laminate
from kayak_mdo.structure.loads import BOTTOM, DECK, FLOOR, SIDE, SITES, Site
from kayak_mdo.structure.materials import Construction
from kayak_mdo.structure.panels import Panels, curvatures, pressure_modes
from kayak_mdo.structure.sections import STATIONS, STRIPS, Sections, around
from kayak_mdo.structure.smooth import greatest, lesser, size, step

SAFETY = 2.0
"""The loads may take half of the strength."""
BUCKLING_SAFETY = 1.5
"""Less, since a deck that buckles springs back. A calibration: kits pass with their decks of 3 mm."""
THINNEST = 0.0006
"""In metres. No skin is built thinner, whatever its material."""
DECK_KNOCKS = 0.75
"""A deck meets no rocks, so it needs this share of the hull's thickness against knocks. An assumption."""
GUNWALES = 1.2e7
"""EA of an open boat's two gunwales, in N: each is 15 × 35 mm of ash."""
SHEER_HOLD = 10.0
"""In 1/m. A side keeps the deck's edge from turning with 3 D / h. It is taken to be no stiffer than the deck,
and 0.3 m deep."""
LONGEST_PANEL = 0.4
"""As a share of the length. Beyond this the taper of the hull holds its section, as a bulkhead would."""
FLOOR_RIBS = 0.12
"""In metres. A sit-on-top's floor is taken to have ribs or bearers this far apart."""
BEYOND_COCKPIT = 0.3
"""In metres: where someone sits on the deck, to get in or out."""

_PLACES = np.array([[0.0, 0.25, 0.5, 0.7, 0.9], [0.1, 0.3, 0.5, 0.65, 0.8], [0.0, 0.15, 0.3, 0.45, 0.6]])
"""Where the loads stand, as shares of the way across the bottom, up the side, and out over the deck."""


class Boat(NamedTuple):
    """What the checks read. Grids have a row for each of `STATIONS`, and places are shares of the length.

    The deck runs from the centreline out, and its `rises` are above the sheer. `openings` has a row for each
    cockpit: its aft end, its forward end and its width. `layout` is decked, open or sit-on-top.
    """

    y: Number
    z: Number
    deck_across: Array
    deck_rises: Number
    length: Number
    layout: str
    openings: Number
    bulkheads: Number
    frame_spacing: Number
    shell_area: Number
    deck_area: Number
    crew: Number
    seats: Number
    gear: Number
    gear_place: Number
    water_density: Number


class Usage(NamedTuple):
    """Shares of each limit that are used, with a sign where that means something.

    `flexing` and `panel_stress` are panels × places × loads, with a first axis in the second for along the
    boat and round it. `keel`, `top` and `buckling` are the beam's cases × stations. The last two are by zone.
    """

    flexing: Number
    panel_stress: Number
    keel: Number
    top: Number
    buckling: Number
    knocks: Number
    thinness: Number


class Shell:
    """What does not depend on the skin is worked out once, since sizing tries several."""

    def __init__(self, boat: Boat) -> None:
        self.boat = boat
        self.hull = Sections(boat.y, boat.z)
        self.deck = Sections(boat.y[:, -1:] * boat.deck_across, boat.deck_rises)
        self._measure_beam()
        self._measure_panels()

    def _measure_beam(self) -> None:
        boat, hull = self.boat, self.hull
        sheer, openings = boat.z[:, -1], boat.openings
        within = step(STATIONS - openings[:, :1] + 0.02, 0.03) * step(
            openings[:, 1:2] + 0.02 - STATIONS, 0.03
        )
        # From 0 under a whole deck to 1 where it is cut away.
        cut_away = (within * np.tanh(openings[:, 2:] / 0.05)).sum(0)
        self.cockpit = np.ones(len(STATIONS)) if boat.layout == OPEN else cut_away
        cut = (within * lesser(openings[:, 2:] / (2 * boat.y[:, -1] + 1e-3), 1.0)).sum(0)
        kept = 0 * cut if boat.layout == OPEN else 1 - cut
        # What is left beside a cockpit is the deck's lower edge, so it is both narrower and lower.
        girth, first, second = self.deck.moments(self.deck.lengths)
        girth, first, second = girth * kept, first * kept**2, second * kept**3
        deck = vector([girth, first + sheer * girth, second + sheer * (2 * first + sheer * girth)])
        bottom = vector(hull.moments(hull.bottom_lengths))
        side = vector(hull.moments(hull.lengths)) - bottom
        self.parts = 2 * vector([bottom, side, deck])
        self.gunwales = vector([np.ones(len(STATIONS)), sheer, sheer * sheer]) * (
            GUNWALES * (boat.layout == OPEN)
        )
        self.top = sheer + boat.deck_rises[:, 0] * kept * (2 - kept)

        bottom_share = (bottom[0] * STRIPS).sum() / (hull.girth * STRIPS).sum()
        self.areas = vector(
            [boat.shell_area * bottom_share, boat.shell_area * (1 - bottom_share), boat.deck_area]
        )
        skin = self.parts[:, 0].sum(0) * STRIPS * boat.length
        crew = (around(boat.seats) * boat.crew[:, None]).sum(0)
        gear = around(vector([boat.gear_place]))[0] * boat.gear
        self._moments = beam.moments(hull, boat.length, boat.water_density, skin, crew, gear)

    def _measure_panels(self) -> None:
        boat = self.boat
        aft, forward = boat.openings[0, 0], boat.openings[-1, 1]
        taper = LONGEST_PANEL * boat.length
        self.spans = {
            "taper": taper,
            "bulkheads": lesser((boat.bulkheads[1] - boat.bulkheads[0] + 1e-3) * boat.length, taper),
            "frames": lesser(boat.frame_spacing, taper),
            "ribs": 2 * FLOOR_RIBS,
        }
        reach = lesser(BEYOND_COCKPIT / boat.length, 0.1)
        self.stations = {
            "middle": (aft + forward) / 2,
            "forward": (aft + forward) / 2 + 0.3 * self.spans["bulkheads"] / boat.length,
            "stern": 0.6 * aft,
            "behind the cockpit": aft - reach,
            "ahead of the cockpit": forward + reach,
        }
        widths = (around(vector([self.stations["middle"]])) @ self.hull.y)[0]
        outwards = widths[1:] - widths[:-1]
        self.beam = 2 * (outwards * step(outwards, 1e-4)).sum()
        self.sites = SITES[boat.layout]
        self.panels = self.panels_at(self.sites, vector([self.stations[site.station] for site in self.sites]))

    def panels_at(self, sites: Sequence[Site], stations: Number) -> Panels:
        """These sites, those of the hull first, each moved to its station."""
        zones = np.array([site.zone for site in sites])
        wet, shares = int((zones != DECK).sum()), around(stations)
        hull = Sections(shares[:wet] @ self.hull.y, shares[:wet] @ self.hull.z)
        # The water stands at the sheer, as it does under a crest.
        head = (hull.z[:, -1:] - hull.heights) * (GRAVITY * self.boat.water_density)
        curvature, half_girth, pressure = curvatures(hull), hull.girth, pressure_modes(hull, head)
        bottom = (hull.bottom_lengths.sum(1) / hull.girth)[:, None]
        places, on_side = _PLACES[zones[:wet]], (zones[:wet] == SIDE)[:, None]
        places = bottom * places * ~on_side + (bottom + (1 - bottom) * places) * on_side
        if wet < len(sites):
            deck = Sections(shares[wet:] @ self.deck.y, shares[wet:] @ self.deck.z)
            crowned = np.array([site is not FLOOR for site in sites[wet:]])
            curvature = np.concatenate([curvature, curvatures(deck) * crowned[:, None, None, None]])
            half_girth = np.concatenate([half_girth, deck.girth * crowned + FLOOR_RIBS / 2 * ~crowned])
            pressure = np.concatenate([pressure, np.zeros((len(crowned), *pressure.shape[1:]))])
            places = np.concatenate([places, _PLACES[zones[wet:]]])

        spans = vector([self.spans[site.span] for site in sites])
        patches = np.array([[patch[1:] for patch in site.patches] for site in sites])
        share, length, width = patches.transpose(2, 0, 1)
        # What overhangs a panel bears on its supports.
        lengths, widths = lesser(length, spans[:, None]), lesser(width, 2 * half_girth[:, None])
        forces = lengths * widths * (share / (length * width)) * (GRAVITY * greatest(self.boat.crew))
        return Panels(
            curvature,
            half_girth,
            spans,
            places,
            (forces, lengths, widths),
            pressure,
            SHEER_HOLD * (zones == DECK),
        )

    def panel_usage(
        self, sites: Sequence[Site], panels: Panels, skin: Laminate, construction: Construction
    ) -> tuple[Number, Number, Number]:
        """`flexing`, `panel_stress`, and the push that buckles each panel."""
        zones = _zone_of_each(sites)
        found, critical = panels.loaded(zones @ skin.stretching, zones @ skin.bending)
        # The water presses all day, so under it the skin creeps.
        lasting = np.r_[np.ones(found.deflection.shape[-1] - 1), 1 / construction.material.creep]
        flexing = found.deflection * lasting / (construction.flex * self.beam)
        per_strain = (zones @ skin.per_strain)[:, :, None, None] * SAFETY
        per_curvature = (zones @ skin.per_curvature)[:, :, None, None] * SAFETY
        ways = [(found.strain_along, found.curvature_along), (found.strain_round, found.curvature_round)]
        stress = [
            size(strain * per_strain[:, way], 1e-3) + size(curvature * per_curvature[:, way], 1e-3)
            for way, (strain, curvature) in enumerate(ways)
        ]
        return flexing, vector(stress), critical

    def moments(self, mass: Number) -> Number:
        """Cases × stations, in N·m, for a hull of this many kilograms."""
        return self._moments[0] + mass * self._moments[1]

    def bending(self, skin: Laminate) -> tuple[Number, Number]:
        """At each station: EI, and the height of the neutral axis."""
        sums = (self.parts * skin.along[:, None, None]).sum(0) + self.gunwales
        neutral = sums[1] / sums[0]
        # At a pointed end there may be no section at all, and there is no moment either.
        return sums[2] - sums[1] * neutral + 1.0, neutral

    def usage(self, skin: Laminate, thicknesses: Number, mass: Number, construction: Construction) -> Usage:
        boat = self.boat
        flexing, stress, critical = self.panel_usage(self.sites, self.panels, skin, construction)

        stiffness, neutral = self.bending(skin)
        curvature = self.moments(mass) / stiffness * SAFETY
        squeeze = curvature * (self.top - neutral)
        keel = curvature * ((neutral - boat.z[:, 0]) * skin.per_strain[BOTTOM, 0])
        top = squeeze * skin.per_strain[self.top_zone, 0]
        creep = construction.material.creep
        buckling = 0 * squeeze if boat.layout == OPEN else self._buckling(squeeze, skin, critical, creep)
        knocks = self.least_toughness(mass) / skin.toughness
        return Usage(flexing, stress, keel, top, buckling, knocks, THINNEST / thicknesses)

    def _buckling(self, squeeze: Number, skin: Laminate, critical: Number, creep: float) -> Number:
        """The deck's strain at each station, against what buckles the panel of that end of the boat."""
        either_way = size(squeeze, 1e-7)
        # A boat rides on roof bars either way up, and for long enough to creep.
        pushed = np.concatenate([(squeeze + either_way)[:-1] / 2, either_way[-1:] / creep])
        aft = next(index for index, site in enumerate(self.sites) if site.zone == DECK)
        ahead = step(STATIONS - self.stations["middle"], 0.03)
        # The strips beside a cockpit are too narrow to buckle.
        weakness = ((1 - ahead) / critical[aft] + ahead / critical[aft + 1]) * (1 - self.cockpit)
        return pushed * (skin.along[DECK] * weakness * (BUCKLING_SAFETY / SAFETY))

    @property
    def top_zone(self) -> int:
        return SIDE if self.boat.layout == OPEN else DECK

    def by_zone(self, usage: Usage) -> Number:
        """2 × zones: the smooth greatest usage under the loads, and by the rules for the least thickness."""
        panels = np.concatenate([usage.flexing, usage.panel_stress[0], usage.panel_stress[1]], axis=1)
        by_panel = greatest(panels.reshape(len(self.sites), -1), 1)
        # Where the deck is cut away, only thicker sides ease the top's stress. At a cockpit's end both do.
        on_sides, on_deck = (usage.top * (1 - share**8) for share in (1 - self.cockpit, self.cockpit))
        as_beam = greatest(vector([usage.keel, on_sides, on_deck, usage.buckling]).reshape(4, -1), 1)
        owners = np.concatenate([_zone_of_each(self.sites), np.eye(3)[[BOTTOM, SIDE, DECK, DECK]]])
        loaded = greatest(owners * np.concatenate([by_panel, as_beam])[:, None], 0)
        return vector([loaded, greatest(vector([usage.knocks, usage.thinness]), 0)])

    def least_toughness(self, own_mass: Number) -> Number:
        """Thickness × √strength for each zone, in SI: ISO 12215-5's least plywood, used for any material.

        That is √(30 / σ) (3 + 0.05 V + 0.3 m^0.33) millimetres, with σ in MPa, V = 5 knots and m in kg.
        """
        laden = self.boat.crew.sum() + self.boat.gear + own_mass
        return np.sqrt(30e6) * 1e-3 * (3 + 0.05 * 5 + 0.3 * laden**0.33) * np.array([1, 1, DECK_KNOCKS])


def _zone_of_each(sites: Sequence[Site]) -> Array:
    """Sites × zones, with a 1 for each site's own."""
    return np.eye(3)[[site.zone for site in sites]]
