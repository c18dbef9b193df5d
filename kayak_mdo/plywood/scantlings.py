"""The sizes of the parts that fit out a hull, in metres. They are assumptions, from usual home building.

The plan draws the parts by them, and a model weighs the parts by them.
"""

from math import ceil

TIMBER_DENSITY = 650.0
"""In kg/m³: ash."""
BOARD = 0.019
"""The thickness of a planed board, from which the thwarts, seats, breasthooks and foot braces are sawn."""
SCRAP = 0.012
"""The thickness of the chipboard for cradles and forms."""
GLUE_LINE = 0.001
"""Left on each side of a part that would otherwise wedge between the hull's steep sides."""

RISER_WIDTH, RISER_HEIGHT, RIM_WIDTH = 0.018, 0.016, 0.032
"""A coaming. The rim overhangs the riser by enough for a spray skirt's cord, which lies under it."""
HATCH_LENGTH, HATCH_WIDTH = 0.34, 0.26
"""At most: a narrow deck gets a smaller one."""
HATCH_FLANGE, HATCH_SILL = 0.02, 0.014
"""How far a hatch's lip runs under the deck, and how far it stands out under the cover to carry a gasket."""
BEAM_DEPTH, BEAM_THICKNESS = 0.035, 0.008
"""A deck beam of plywood, which is about as stiff as the 12 × 25 mm of spruce that the structure assumes."""

SEAT_LENGTH, BESIDE_HIPS = 0.3, 0.015
BEARERS = 3
"""Under a low seat."""
HIGH_SEAT = 0.12
"""In an open boat, a seat this far above the floor is of slats on cleats, and not of plywood on bearers."""
SLATS, SLAT_WIDTH, CLEAT_DEPTH = 3, 0.06, 0.03
BRACE_DEPTH = 0.035

GUNWALE_WIDTH, GUNWALE_DEPTH = 0.015, 0.035
THWART_WIDTH, YOKE_WIDTH = 0.04, 0.09
BREASTHOOK_LENGTH = 0.18


def layers(depth: float, plywood: float) -> int:
    """How many sheets are glued up to make at least about this depth."""
    return max(ceil(depth / plywood - 0.25), 1)
