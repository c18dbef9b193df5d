"""The structure's variables."""

from kayak_mdo.core.variable import Variable
from kayak_mdo.structure.laminate import ZONES
from kayak_mdo.structure.materials import CONSTRUCTIONS

CONSTRUCTION = Variable.choice(
    "hull:construction", "What the hull is built of", list(CONSTRUCTIONS), list(CONSTRUCTIONS).index("glass")
)
OF_PLYWOOD = CONSTRUCTION.but(default=CONSTRUCTION.words["plywood"])
"""As it is declared where the settings speak of plywood."""
THICKNESSES = tuple(
    Variable(
        f"structure:{zone}_thickness",
        "m",
        f"Thickness of the {zone}, without any sheathing or core",
        0.004,
        (1e-4, 0.1),
        overridable=True,
    )
    for zone in ZONES
)

# The construction gives each of these, unless the case does.
DENSITY = Variable("material:density", "kg/m**3", "Density of the skin's material", 450.0, (20, 12e3))
STIFFNESS = Variable("material:stiffness", "Pa", "Young's modulus of the skin's material", 4e9, (5e7, 1e12))
STRENGTH = Variable("material:strength", "Pa", "Bending strength of the skin's material", 40e6, (1e6, 5e9))
GLASS = Variable("structure:glass_weight", "kg/m**2", "Weight of the sheathing cloth on a face", 0.2, (0, 2))
CORE = Variable(
    "structure:core_thickness", "m", "Thickness of a foam core; 0 is a solid skin", 0.0, (0, 0.05)
)
FITTINGS = Variable("structure:fittings_mass", "kg", "Seat and fittings, for each paddler", 1.0, (0, 1000))
LAYUP = tuple(one.but(overridable=True) for one in (DENSITY, STIFFNESS, STRENGTH, GLASS, CORE, FITTINGS))

FRAME_SPACING = Variable(
    "structure:frame_spacing", "m", "Greatest distance between deck beams", 0.6, (0.1, 5)
)
THWART_SPACING = Variable(
    "structure:thwart_spacing", "m", "Greatest distance between an open boat's thwarts", 1.2, (0.2, 5)
)
WANTED_MARGIN = Variable("structure:wanted_margin", None, "Margin to which a skin is sized", 1.0, (1, 10))

MARGIN = Variable(
    "structure:margin",
    None,
    "Structural margin: the least of the checks, where 1 is just enough",
    label="Structural margin",
)
MATERIAL_VOLUME = Variable("structure:material_volume", "m**3", "Volume of the hull's own material", 0.02)

SETTINGS = (CONSTRUCTION, *THICKNESSES, *LAYUP, FRAME_SPACING, THWART_SPACING, WANTED_MARGIN)
NAMES = frozenset(one.name for one in (*SETTINGS, MARGIN))
"""A case that names any of these has its structure judged."""
