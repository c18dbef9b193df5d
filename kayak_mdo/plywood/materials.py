"""What a stitch-and-glue boat is made of, and what that weighs and costs.

The boat is sheathed in glass outside, and inside the hull; every seam has a fillet and a tape inside. The
rates below are assumptions for careful home building. The formulas run on dual numbers too.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from kayak_mdo.core.dual import Array, Number, real
from kayak_mdo.core.exhibits import Axis, Table
from kayak_mdo.plywood import variables as v
from kayak_mdo.plywood.scantlings import TIMBER_DENSITY

WET_OUT = 1.0
"""Kilograms of epoxy that wet out a kilogram of glass."""
FILL = 0.15
"""Epoxy that fills the weave outside, in kg/m²."""
SEAL = 0.1
"""Epoxy that seals a face with no glass, in kg/m²."""
VARNISH = 0.08
"""Dry, in kg/m² of the outside."""
FILLET = 0.04
"""Thickened epoxy in a seam, in kg/m."""
TAPE = 0.015
"""Glass tape 75 mm wide, in kg/m."""
WASTE = 1.3
"""Glass and epoxy bought, to what stays in the boat."""
SAWING = 1.6
"""Boards bought, to the timber that stays."""


class Takeoff(NamedTuple):
    """Of the whole boat.

    `inner_area` is one face of the plywood that is not skin. Wood is in cubic metres.
    """

    hull_area: Number
    deck_area: Number
    inner_area: Number
    seam_length: Number
    plywood: Number
    timber: Number
    seats: int
    sheeted: Number
    """The area of the panels and the bulkheads, which take up the sheets.

    Small parts come from the offcuts.
    """


class Material(NamedTuple):
    """How much to buy, in `unit`; the mass that stays in the boat; and the price of what is bought."""

    name: str
    quantity: Number
    unit: str
    mass: Number
    cost: Number


def materials(takeoff: Takeoff, sheets: Number, shop: v.Shop) -> list[Material]:
    outside, seams = takeoff.hull_area + takeoff.deck_area, takeoff.seam_length
    glass_area = outside + takeoff.hull_area
    glass, tape = shop[v.GLASS_WEIGHT] * glass_area, TAPE * seams
    coats = FILL * outside + SEAL * (takeoff.deck_area + 2 * takeoff.inner_area)
    epoxy = WET_OUT * (glass + tape) + coats + FILLET * seams
    wood, boards = takeoff.plywood * shop[v.DENSITY], SAWING * takeoff.timber
    fittings = takeoff.seats * shop[v.FITTINGS] + VARNISH * outside
    cloth = WASTE * glass_area * (real(shop[v.GLASS_WEIGHT]) > 0)
    return [
        Material("Plywood", sheets, "sheets", wood, sheets * shop[v.SHEET_PRICE]),
        Material("Glass cloth", cloth, "m²", glass, cloth * shop[v.GLASS_PRICE]),
        Material("Glass tape", seams, "m of seam", tape, seams * shop[v.TAPE_PRICE]),
        Material("Epoxy", WASTE * epoxy, "kg", epoxy, WASTE * epoxy * shop[v.EPOXY_PRICE]),
        Material(
            "Ash", 1000 * boards, "litres", TIMBER_DENSITY * takeoff.timber, boards * shop[v.TIMBER_PRICE]
        ),
        Material("Fittings and varnish", 1, "set", fittings, shop[v.OTHER_PRICE]),
    ]


def bill_table(bill: Sequence[Material]) -> Table:
    rows: list[list[object]] = [
        [item.name, round(float(item.quantity), 1), item.unit, round(float(item.mass), 2), round(item.cost)]
        for item in bill
    ]
    totals: Array = np.sum([[item.mass, item.cost] for item in bill], axis=0)
    rows.append(["Total", None, None, round(float(totals[0]), 2), round(totals[1])])
    return Table(
        "Bill of materials",
        [Axis("Item"), Axis("To buy"), Axis("Unit"), Axis("In the boat", "kg"), Axis("Cost")],
        rows,
        note="Costs are in the currency of the price:… settings, whose defaults are guesses in US dollars.",
        brief=0,
    )
