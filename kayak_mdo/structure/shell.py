"""One boat under its loads: everything that is checked, as the share of its limit that is used."""

from typing import NamedTuple

import numpy as np

from kayak_mdo.core.dual import Array, Number
from kayak_mdo.core.fluids import GRAVITY
from kayak_mdo.core.tape import vector
from kayak_mdo.structure import beam
from kayak_mdo.structure.laminate import Laminate
from kayak_mdo.structure.materials import Construction
from kayak_mdo.structure.panels import Panels, curvatures, pressure_modes
from kayak_mdo.structure.sections import STATIONS, STRIPS, Sections, around
from kayak_mdo.structure.smooth import greatest, lesser, size, step

SAFETY = 2.0
"""The loads may take half of the strength, and half of what buckles the deck."""
THINNEST = 0.0006
"""In metres. No skin is built thinner, whatever its material."""
DECK_KNOCKS = 0.75
"""A deck meets no rocks, so it needs this share of the hull's thickness against knocks. An assumption."""
GUNWALES = 1.2e7
"""EA of an open boat's two gunwales, in N: each is 15 × 35 mm of ash."""
LONGEST_PANEL = 0.4
"""As a share of the length. Beyond this the taper of the hull holds its section, as a bulkhead would."""
FLOOR_RIBS = 0.12
"""In metres. A sit-on-top's floor is taken to have ribs or bearers this far apart."""
BEYOND_COCKPIT = 0.3
"""In metres: where someone sits on the deck, to get in or out."""


class Patch(NamedTuple):
    """A load on a panel: an assumed `share` of the heaviest paddler's weight, on a rectangle."""

    words: str
    share: float
    length: float
    width: float


KNEE = Patch("under a knee", 0.5, 0.1, 0.1)
FOOT = Patch("under a standing foot", 1.0, 0.25, 0.1)
BRACED_KNEE = Patch("under a braced knee", 0.25, 0.1, 0.1)
BRACED_HIP = Patch("under a hip, in a lean", 0.4, 0.2, 0.15)
SITTING = Patch("with someone sitting on it", 0.75, 0.3, 0.3)  # The legs and the hands take the rest.
HAND = Patch("under a hand", 0.25, 0.1, 0.1)
WATER = "under the water's pressure"
_BOTTOM_PLACES = np.array([0.0, 0.25, 0.5, 0.7, 0.9])
_SIDE_PLACES = np.array([0.1, 0.3, 0.5, 0.65, 0.8])
_DECK_PLACES = np.array([0.0, 0.15, 0.3, 0.45, 0.6])
PANEL_ZONES = np.eye(3)[[0, 1, 2, 2]]
"""The panels are the bottom, the side and two of the deck. This takes each one's zone."""


class Boat(NamedTuple):
    """What the checks read. Grids have a row for each of `STATIONS`, and places are shares of the length.

    The deck runs from the centreline out, and its `rises` are above the sheer. `openings` has a row for each
    cockpit: its aft end, its forward end and its width. `kind` is "decked", "open" or "sit-on-top".
    """

    y: Number
    z: Number
    deck_across: Array
    deck_rises: Number
    length: Number
    kind: str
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
        self.cockpit = within.sum(0)
        cut = (within * lesser(openings[:, 2:] / (2 * boat.y[:, -1] + 1e-3), 1.0)).sum(0)
        kept = 0 * cut if boat.kind == "open" else 1 - cut
        # What is left beside a cockpit is the deck's lower edge, so it is both narrower and lower.
        girth, first, second = self.deck.moments(self.deck.lengths)
        girth, first, second = girth * kept, first * kept**2, second * kept**3
        deck = vector([girth, first + sheer * girth, second + sheer * (2 * first + sheer * girth)])
        bottom = vector(hull.moments(hull.bottom_lengths))
        side = vector(hull.moments(hull.lengths)) - bottom
        self.parts = 2 * vector([bottom, side, deck])
        self.gunwales = vector([np.ones(len(STATIONS)), sheer, sheer * sheer]) * (
            GUNWALES * (boat.kind == "open")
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
        reach = lesser(BEYOND_COCKPIT / boat.length, 0.1)
        self.panel_stations = vector([(aft + forward) / 2, (aft + forward) / 2, aft - reach, forward + reach])
        hull, deck = self.sections_at(self.panel_stations[:1], self.panel_stations[2:])
        self.beam = 2 * (hull.dy * step(hull.dy, 1e-4)).sum()
        self.panels, self.patches, self.places = self.panels_of(
            hull, deck, self.spans(), boat.kind == "sit-on-top"
        )

    def sections_at(self, on_hull: Number, on_deck: Number) -> tuple[Sections, Sections]:
        hull, deck = around(on_hull), around(on_deck)
        return Sections(hull @ self.hull.y, hull @ self.hull.z), Sections(
            deck @ self.deck.y, deck @ self.deck.z
        )

    def spans(self) -> Number:
        """The lengths of the four panels, in metres."""
        boat = self.boat
        longest = LONGEST_PANEL * boat.length
        framed = lesser(boat.frame_spacing, longest)
        if boat.kind == "open":  # Thwarts hold the sides, but not the bottom.
            return vector([longest, framed, framed, framed])
        between = lesser((boat.bulkheads[1] - boat.bulkheads[0]) * boat.length, longest)
        if boat.kind == "sit-on-top":  # Its floor stands on posts, which hold the bottom too.
            return vector([framed, between, framed, 2 * FLOOR_RIBS])
        return vector([between, between, framed, framed])

    def panels_of(
        self, hull: Sections, deck: Sections, spans: Number, floor: bool
    ) -> tuple[Panels, list[tuple[Patch, Patch]], Number]:
        """Of one section of the hull and two of the deck. A well's `floor` takes the second deck's place."""
        boat = self.boat
        curved, half_girths = [curvatures(hull)] * 2 + [curvatures(deck)], [hull.girth] * 2 + [deck.girth]
        patches = [(KNEE, FOOT), (BRACED_KNEE, BRACED_HIP), (SITTING, HAND), (SITTING, HAND)]
        curvature, half_girth = np.concatenate(curved), np.concatenate(half_girths) + 1e-3
        if floor:  # It is flat.
            last = np.array([0.0, 0.0, 0.0, 1.0])
            curvature = curvature * (1 - last)[:, None, None, None]
            half_girth = half_girth * (1 - last) + FLOOR_RIBS / 2 * last
            patches[3] = (KNEE, FOOT)
        bottom = hull.bottom_lengths.sum() / hull.girth.sum()
        places = vector(
            [bottom * _BOTTOM_PLACES, bottom + (1 - bottom) * _SIDE_PLACES, _DECK_PLACES, _DECK_PLACES]
        )

        table = np.array([[patch[1:] for patch in pair] for pair in patches])
        decked = np.array([1.0, 1.0, *[float(boat.kind != "open")] * 2])[:, None]
        # What overhangs a panel bears on its supports.
        lengths, widths = (
            lesser(table[..., 1], spans[:, None]),
            lesser(table[..., 2], 2 * half_girth[:, None]),
        )
        shares = lengths * widths * (table[..., 0] * decked / (table[..., 1] * table[..., 2]))
        forces = shares * (GRAVITY * greatest(boat.crew))
        # The water stands at the sheer, as it does under a crest.
        head = (hull.z[:, -1:] - hull.heights) * (GRAVITY * boat.water_density)
        pressure = pressure_modes(hull, head) * np.array([1.0, 1.0, 0.0, 0.0])[:, None, None]
        return (
            Panels(curvature, half_girth, spans, places, (forces, lengths, widths), pressure),
            patches,
            places,
        )

    def panel_usage(
        self, panels: Panels, skin: Laminate, construction: Construction
    ) -> tuple[Number, Number, Number]:
        """`flexing`, `panel_stress`, and the push that buckles each panel."""
        found, critical = panels.loaded(PANEL_ZONES @ skin.stretching, PANEL_ZONES @ skin.bending)
        # The water presses all day, so under it the skin creeps.
        lasting = np.r_[np.ones(found.deflection.shape[-1] - 1), 1 / construction.material.creep]
        flexing = found.deflection * lasting / (construction.flex * self.beam)
        per_strain, per_curvature = (
            (PANEL_ZONES @ one)[:, :, None, None] * SAFETY for one in (skin.per_strain, skin.per_curvature)
        )
        stress = [
            size(strain * per_strain[:, way], 1e-3) + size(curvature * per_curvature[:, way], 1e-3)
            for way, (strain, curvature) in enumerate(
                [(found.strain_along, found.curvature_along), (found.strain_round, found.curvature_round)]
            )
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
        flexing, stress, critical = self.panel_usage(self.panels, skin, construction)

        stiffness, neutral = self.bending(skin)
        curvature = self.moments(mass) / stiffness * SAFETY
        squeeze = curvature * (self.top - neutral)
        keel = curvature * ((neutral - boat.z[:, 0]) * skin.per_strain[0, 0])
        top = squeeze * skin.per_strain[self.top_zone, 0]
        # A boat rides on roof bars either way up, and for long enough to creep.
        pushed = np.concatenate(
            [
                (squeeze[:-1] + size(squeeze[:-1], 1e-7)) / 2,
                size(squeeze[-1:], 1e-7) / construction.material.creep,
            ]
        )
        # Each deck is judged by its own panel. The strips beside a cockpit are too narrow to buckle.
        ahead = step(STATIONS - self.panel_stations[0], 0.03) * (boat.kind == "decked")
        yielding = (
            ((1 - ahead) / critical[2] + ahead / critical[3]) * (1 - self.cockpit) * (boat.kind != "open")
        )
        buckling = pushed * (skin.along[2] * yielding)

        knocks = (
            least_toughness(boat.crew.sum() + boat.gear + mass)
            * np.array([1, 1, DECK_KNOCKS])
            / skin.toughness
        )
        return Usage(flexing, stress, keel, top, buckling, knocks, THINNEST / thicknesses)

    @property
    def top_zone(self) -> int:
        return 1 if self.boat.kind == "open" else 2

    def by_zone(self, usage: Usage) -> Number:
        """The smooth greatest of all the checks, for the bottom, the side and the deck."""
        zones = np.eye(3)
        panels = np.concatenate([usage.flexing, usage.panel_stress[0], usage.panel_stress[1]], axis=1)
        as_beam = vector([usage.keel, usage.top, usage.buckling])
        worst = np.concatenate(
            [
                greatest(panels.reshape(4, -1), 1),
                greatest(as_beam.reshape(3, -1), 1),
                usage.knocks,
                usage.thinness,
            ]
        )
        owners = np.concatenate([PANEL_ZONES, zones[[0, self.top_zone, 2]], zones, zones])
        return greatest(owners * worst[:, None], 0)


def least_toughness(laden_mass: Number) -> Number:
    """Thickness × √strength, in SI, against knocks: ISO 12215-5's least plywood at 5 knots, for any material.

    That is √(30 / σ) (3 + 0.05 V + 0.3 m^0.33) millimetres, with σ in MPa, V in knots and m in kilograms.
    """
    return np.sqrt(30e6) * 1e-3 * (3 + 0.05 * 5 + 0.3 * laden_mass**0.33)
