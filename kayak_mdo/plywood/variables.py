"""What a builder chooses: the stock, the cutting and the prices. Every default is an assumption."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from kayak_mdo.core.errors import InputError, suggestion
from kayak_mdo.core.variable import Variable
from kayak_mdo.structure.variables import THICKNESSES as ZONES

SCARF, BUTT, PUZZLE = JOINTS = ("scarf", "butt", "puzzle")

THICKNESS = Variable("plywood:thickness", "m", "Thickness of the plywood", 0.004, (0, 0.05))
SHEET_LENGTH = Variable("plywood:sheet_length", "m", "Length of a sheet, along its grain", 2.44, (0.2, 50))
SHEET_WIDTH = Variable("plywood:sheet_width", "m", "Width of a sheet", 1.22, (0.1, 50))
DENSITY = Variable("plywood:density", "kg/m**3", "Density of the plywood: okoume", 450.0, (100, 3000))
GLASS_WEIGHT = Variable("plywood:glass_weight", "kg/m**2", "Weight of the glass cloth", 0.2, (0, 2))
FITTINGS = Variable(
    "plywood:fittings_mass", "kg", "Seat pad, back band, straps and lines, for each paddler", 0.6, (0, 1000)
)

KERF = Variable("plywood:kerf", "m", "Width of the cut: the least gap between parts", 0.006, (0, 0.05))
MARGIN = Variable("plywood:margin", "m", "Unused edge of a sheet", 0.01, (0, 0.2))
JOINT = Variable.choice("plywood:joint", "Joint in a panel that is longer than a sheet", JOINTS)
STITCH_SPACING = Variable("plywood:stitch_spacing", "m", "Distance between stitches", 0.15, (0.02, 2))

SHEET_PRICE = Variable("price:sheet", None, "Price of a sheet of plywood", 90.0, (0, 1e9))
GLASS_PRICE = Variable("price:glass", None, "Price of a square metre of glass cloth", 8.0, (0, 1e9))
TAPE_PRICE = Variable("price:tape", None, "Price of a metre of glass tape", 1.2, (0, 1e9))
EPOXY_PRICE = Variable("price:epoxy", None, "Price of a kilogram of mixed epoxy", 35.0, (0, 1e9))
TIMBER_PRICE = Variable("price:timber", None, "Price of a cubic metre of ash", 3500.0, (0, 1e9))
OTHER_PRICE = Variable("price:other", None, "Price of fittings, filler, wire and varnish", 200.0, (0, 1e9))

STOCK = (THICKNESS, SHEET_LENGTH, SHEET_WIDTH, DENSITY, GLASS_WEIGHT, FITTINGS)
CUTTING = (KERF, MARGIN, JOINT, STITCH_SPACING)
PRICES = (SHEET_PRICE, GLASS_PRICE, TAPE_PRICE, EPOXY_PRICE, TIMBER_PRICE, OTHER_PRICE)
SETTINGS = {variable.name: variable for variable in (*STOCK, *CUTTING, *PRICES)}


class Thicknesses(NamedTuple):
    """Of the plywood in each zone, in metres."""

    bottom: float
    side: float
    deck: float


Shop = Mapping[Variable, Any]
"""A value for each of `SETTINGS` and `ZONES`."""


def shop_from(given: Mapping[str, Any]) -> Shop:
    """The settings, from values by name. Each is a number in SI, or text with its unit.

    A zone that has no thickness of its own has `plywood:thickness`.
    """
    for name in given.keys() - SETTINGS.keys() - {zone.name for zone in ZONES}:
        raise InputError(f"'{name}' is no setting for panels.{suggestion(name, SETTINGS)}")
    shop = {one: one.parse(given.get(name, one.default)) for name, one in SETTINGS.items()}
    if min(shop[SHEET_LENGTH], shop[SHEET_WIDTH]) - 2 * shop[MARGIN] < 0.05:
        raise InputError(f"{MARGIN.name} leaves nothing of the sheet.")
    own = {zone: zone.parse(given[zone.name]) for zone in ZONES if zone.name in given}
    return shop | dict.fromkeys(ZONES, shop[THICKNESS]) | own


def shop_in(values: Mapping[str, Any]) -> Shop:
    """The settings among a model's values, with defaults for those that it lacks."""
    shop = {one: values.get(name, one.default) for name, one in SETTINGS.items()}
    return shop | {zone: values.get(zone.name, shop[THICKNESS]) for zone in ZONES}


def thicknesses_in(shop: Shop) -> Thicknesses:
    return Thicknesses(*(shop[zone] for zone in ZONES))
