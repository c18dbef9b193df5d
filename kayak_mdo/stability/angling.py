"""What an angler asks of a boat: landing a fish over the side, and standing to cast."""

from collections.abc import Sequence

import numpy as np

from kayak_mdo.core.dual import Number, maximum, real
from kayak_mdo.core.fluids import DENSITY
from kayak_mdo.core.variable import Variable
from kayak_mdo.hull.components import DeckComponent, HullComponent
from kayak_mdo.hull.layout import BOARD, LAYOUT, layout_from
from kayak_mdo.hull.surface import Hull
from kayak_mdo.hull.variables import DISPLACEMENT, WATERLINE
from kayak_mdo.stability.balance import BODY_ARM, BODY_GM, SKILL, body_arm, firm_heel, skill_of
from kayak_mdo.stability.heel import KG, KM, LEAN
from kayak_mdo.stability.heeled import Sides, balance, righting_arm
from kayak_mdo.stability.seat import (
    PADDLER_CG_HEIGHT,
    PADDLER_MASS,
    SEAT_HEIGHT,
    SHOULDER_ABOVE_SEAT,
    STATURE,
)

FISH_MASS = Variable(
    "fish:mass", "kg", "Mass of the fish and the net, held out over the side", 3.0, (0.01, 200)
)
FISH_REACH = Variable("fish:reach", "m", "How far beyond the gunwale the fish is held", 0.2, (0, 3))
LANDING_HEEL = Variable("stability:landing_heel", "deg", "Heel when the angler leans and holds out a fish")
LANDING_FREEBOARD = Variable(
    "stability:landing_freeboard", "m", "Height of the gunwale above the water when landing a fish"
)
LANDING_MARGIN = Variable(
    "stability:landing_margin",
    None,
    "Multiple of that heeling load held before the gunwale dips, or by 20°",
    label="Margin when landing a fish, without balancing",
)
BALANCED_LANDING = Variable(
    "stability:balanced_landing",
    None,
    "Multiple of the load of landing a fish that the boat holds, with the crew balancing",
    negligible=0.02,  # An optimum sits on this limit, and an analysis that lets it trim finds a hair less.
    label="Margin when landing a fish",
)

STANCE = Variable("paddler:stance", "m", "Distance between the standing angler's feet", 0.35, (0.05, 1.2))
FLOORBOARDS = Variable(
    "paddler:floor_height", "m", "Height of any floor to stand on, above the hull's own", 0.0, (0, 1.5)
)
STANDING_GM = Variable("stability:standing_gm", "m", "Metacentric height with the angler standing")
BALANCED_STANDING = Variable(
    "stability:balanced_standing",
    "m",
    "Metacentric height with the angler standing and balancing",
    label="Stability when standing",
)
STANDING_HEEL = Variable("stability:standing_heel", "deg", "Heel with the standing weight on one foot")
STANDING_FREEBOARD = Variable(
    "stability:standing_freeboard", "m", "Height of the gunwale above the water, with the weight on one foot"
)
FLOOR_CLEARANCE = Variable(
    "hull:floor_clearance", "m", "Height of the floor above the water; a sit-on-top drains if it is positive"
)

CG_ABOVE_FEET = 0.56
"""Of a standing adult, as a share of stature. An assumption, like the seated body's proportions."""


def _amidships(hull: Hull) -> int:
    return int(np.argmin(np.abs(hull.stations - 0.5)))


class Landing(HullComponent):
    """The angler leans, and holds a fish at shoulder height beyond the gunwale amidships.

    The margin compares the righting moment with that load's moment, at the heel where the gunwale dips or at
    `FIRM_HEEL`, whichever comes first. So a boat whose margin is above 1 finds its balance before both.
    The balanced margin counts the crew's help too. The other outputs are for a stiff body.
    """

    extra_inputs = (
        *(WATERLINE, DISPLACEMENT, DENSITY, KG, PADDLER_MASS, LEAN),
        *(SEAT_HEIGHT, STATURE, FISH_MASS, FISH_REACH, BODY_GM, BODY_ARM),
    )
    outputs = (LANDING_HEEL, LANDING_FREEBOARD, LANDING_MARGIN, BALANCED_LANDING)

    def measure(self, hull: Hull, waterline: Number, *load: Number) -> Sequence[Number]:
        before, density, kg, paddler, lean, seat, stature, fish, reach, body_gm, most = load
        total = before + fish
        kg = (before * kg + fish * (seat + SHOULDER_ABOVE_SEAT * stature)) / total
        offset = (paddler * lean + fish * (hull.point(_amidships(hull), -1)[0] + reach)) / total
        sides, volume = Sides(hull), total / density
        heel = firm_heel(sides, waterline, volume)
        stiff, heeling = righting_arm(sides, waterline, volume, kg, heel), offset * np.cos(heel)
        balanced = stiff + body_arm(body_gm, most, heel) * before / total
        return *balance(sides, waterline, volume, kg, offset), stiff / heeling, balanced / heeling


class Standing(DeckComponent):
    """The angler stands amidships, on a sit-on-top's floor, on a board's deck or else on the bottom.

    For GM the body is stiff, and tips with the boat: the worst case, as when the angler is taken by surprise.
    For the balanced GM, ankles and knees undo the share of the heel that the angler's skill allows.
    For the heel it stays upright over one foot, as a person does, so its weight acts at that foot.
    """

    extra_inputs = (
        *(WATERLINE, DISPLACEMENT, DENSITY, KG, KM),
        *(PADDLER_MASS, PADDLER_CG_HEIGHT, STATURE, STANCE, FLOORBOARDS, SKILL, LAYOUT),
    )
    outputs = (STANDING_GM, STANDING_HEEL, STANDING_FREEBOARD, FLOOR_CLEARANCE, BALANCED_STANDING)

    def measure(
        self, hull: Hull, cockpit: Sequence[Number], waterline: Number, *load: Number
    ) -> Sequence[Number]:
        total, density, kg, km, paddler, seated, stature, stance, boards, skill, layout = load
        on_deck = layout_from(layout, cockpit, hull) == BOARD
        bottom = hull.point(_amidships(hull), -1 if on_deck else 0)[1]
        floor = boards + (maximum(cockpit[3], bottom) if real(cockpit[3]) > 0 else bottom)
        share = paddler / total
        kg_at_feet = kg + share * (floor - seated)
        heel, freeboard = balance(Sides(hull), waterline, total / density, kg_at_feet, share * stance / 2)
        tipping = share * CG_ABOVE_FEET * stature
        stiff = km - kg_at_feet - tipping
        return stiff, heel, freeboard, floor - waterline, stiff + skill_of(skill).standing * tipping
