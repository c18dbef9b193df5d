"""The hull's variables. Heights are above the baseline, and positions forward of the stern."""

from kayak_mdo.core.variable import Variable

LENGTH = Variable("hull:length", "m", "Length overall", 4.0, (0.2, 40))
BEAM = Variable("hull:beam", "m", "Beam overall", 0.75, (0.02, 8))
DEPTH = Variable("hull:depth", "m", "Depth from keel to sheer", 0.3, (0.02, 4), label="Depth")
BOTTOM_FRACTION = Variable(
    "hull:bottom_fraction", None, "Share of the depth over which the bottom curves", 0.35, (0.02, 1)
)
WATERLINE_SHAPE = Variable(
    "hull:waterline_shape",
    None,
    "Waterline shape a1: 0 rectangle, 0.5 ellipse, 1 parabola",
    1.0,
    (0, 2),
    label="Waterline shape a1",
)
SECTION_SHAPE = Variable(
    "hull:section_shape",
    None,
    "Section shape a2: 0 box, 0.5 ellipse, 1 parabola",
    0.25,
    (0, 2),
    label="Roundness of the sections",
)
KEEL_SHAPE = Variable(
    "hull:keel_shape",
    None,
    "Keel shape a3: 0 straight, 0.5 ellipse, 1 parabola",
    0.5,
    (0, 2),
    label="Keel shape a3",
)
WIDEST_AT = Variable(
    "hull:widest_at",
    None,
    "Place of the widest section: 0 is the stern, 1 the bow",
    0.5,
    (0.25, 0.75),
    label="Place of the widest section",
)
FLARE = Variable("hull:flare", "deg", "Outward lean of the sides; negative is tumblehome", 0.0, (-30, 45))
BOW_HEIGHT = Variable(
    "hull:bow_height", "m", "Rise of the sheer from amidships to the bow", 0.0, (0, 2), label="Bow height"
)
STERN_HEIGHT = Variable(
    "hull:stern_height",
    "m",
    "Rise of the sheer from amidships to the stern",
    0.0,
    (0, 2),
    label="Stern height",
)
BOW_RAKE = Variable("hull:bow_rake", "deg", "Rake of the bow's stem from upright", 0.0, (0, 85))
STERN_RAKE = Variable("hull:stern_rake", "deg", "Rake of the stern from upright", 0.0, (0, 85))
BOW_FULLNESS = Variable(
    "hull:bow_fullness",
    None,
    "Fullness of the bow: above 1, the beam is carried further",
    1.0,
    (0.7, 3),
    label="Bow fullness",
)
STERN_FULLNESS = Variable(
    "hull:stern_fullness",
    None,
    "Fullness of the stern: above 1, the beam is carried further",
    1.0,
    (0.7, 3),
    label="Stern fullness",
)
BOW_ROCKER = Variable(
    "hull:bow_rocker", "m", "Added rise of the keel towards the bow", 0.0, (0, 2), label="Bow rocker"
)
STERN_ROCKER = Variable(
    "hull:stern_rocker", "m", "Added rise of the keel towards the stern", 0.0, (0, 2), label="Stern rocker"
)
DEADRISE = Variable("hull:deadrise", "deg", "Angle of the bottom's V amidships", 0.0, (0, 45))
TRANSOM_BREADTH = Variable(
    "hull:transom_breadth", "m", "Breadth of the transom at the sheer; 0 is a pointed stern", 0.0, (0, 8)
)
TUNNEL_DEPTH = Variable("hull:tunnel_depth", "m", "Depth of a tunnel on each side of the keel", 0.0, (0, 1))
TUNNEL_WIDTH = Variable(
    "hull:tunnel_width", None, "Share of the bottom that the tunnels span", 0.7, (0.3, 0.9)
)
FORE_DECK_CROWN = Variable(
    "hull:fore_deck_crown",
    "m",
    "Crown of the fore deck, at full beam",
    0.0,
    (0, 1),
    label="Crown of the fore deck",
)
AFT_DECK_CROWN = Variable("hull:aft_deck_crown", "m", "Crown of the aft deck, at full beam", 0.0, (0, 1))
COCKPIT_LENGTH = Variable(
    "hull:cockpit_length", "m", "Length of the cockpit; 0 leaves it out", 0.0, (0, 40), label="Cockpit length"
)
COCKPIT_WIDTH = Variable("hull:cockpit_width", "m", "Width of the cockpit", 0.45, (0.1, 8))
COCKPIT_FLOOR = Variable(
    "hull:cockpit_floor",
    "m",
    "Height of a sit-on-top's sealed floor; 0 is a sit-inside",
    0.0,
    (0, 4),
    label="Height of the well's floor",
)
SHAPE = (
    *(LENGTH, BEAM, DEPTH, BOTTOM_FRACTION, WATERLINE_SHAPE, SECTION_SHAPE, KEEL_SHAPE, WIDEST_AT, FLARE),
    *(BOW_HEIGHT, STERN_HEIGHT, BOW_RAKE, STERN_RAKE, BOW_FULLNESS, STERN_FULLNESS, BOW_ROCKER, STERN_ROCKER),
    *(DEADRISE, TRANSOM_BREADTH, TUNNEL_DEPTH, TUNNEL_WIDTH),
    *(FORE_DECK_CROWN, AFT_DECK_CROWN, COCKPIT_LENGTH, COCKPIT_WIDTH, COCKPIT_FLOOR),
)
"""In the order of the fields of `Shape`."""
SEAT_POSITION = Variable(
    "seat:position",
    None,
    "Place of the paddler's weight: 0 is the stern, 1 the bow",
    0.5,
    (0.1, 0.9),
    label="Place of the paddler's weight",
)
SEAT_HEIGHT = Variable(
    "seat:height", "m", "Height of the seat above the keel", 0.1, (0, 1.5), label="Seat height"
)
FLOTATION = Variable(
    "hull:added_flotation", "m**3", "Foam or air bags, tied into the end that needs them", 0.0, (0, 100)
)

HALF_BREADTHS = Variable(
    "hull:half_breadths", "m", "Half-breadth of each point of the surface", internal=True
)
HEIGHTS = Variable("hull:heights", "m", "Height of each point of the surface", internal=True)
DECK_RISES = Variable(
    "hull:deck_rises", "m", "Height of each point of the deck above the sheer", internal=True
)
COCKPIT = Variable(
    "hull:cockpit",
    None,
    "The cockpit's two ends as shares of the length, then its width and its floor's height in metres",
    internal=True,
)
SECOND_AFT = Variable(
    "hull:cockpit2_aft", None, "Aft end of the second cockpit, as a share of the length", 0.5
)
SECOND_FORWARD = Variable(
    "hull:cockpit2_forward", None, "Forward end of the second cockpit, as a share of the length", 0.5
)

AREAL_DENSITY = Variable(
    "hull:areal_density", "kg/m**2", "Mass of skin and frame for each area", 3.5, (0, 100)
)
SHELL_AREA = Variable("hull:shell_area", "m**2", "Area of the shell, keel to sheer")
DECK_AREA = Variable("hull:deck_area", "m**2", "Area of the deck, less an open cockpit")
HULL_MASS = Variable("mass:hull", "kg", "Mass of the hull", 20.0, (0, 1e5), overridable=True)
HULL_CG_HEIGHT = Variable(
    "hull:cg_height", "m", "Height of the hull's own centre of gravity", 0.15, (0, 4), overridable=True
)

DISPLACEMENT = Variable("hull:displacement", "kg", "Mass of the loaded craft", 110.0, (1e-3, 1e6))
WATERLINE = Variable("hull:waterline_height", "m", "Height of the waterline", 0.1, (1e-4, 4))
DRAFT = Variable("hull:draft", "m", "Draft", 0.1, (1e-4, 4))
FREEBOARD = Variable(
    "hull:freeboard", "m", "Least height of the sheer above the water", 0.2, label="Freeboard"
)

VOLUME = Variable("hull:volume", "m**3", "Displaced volume", 0.11)
WETTED_AREA = Variable("hull:wetted_area", "m**2", "Wetted area", 2.0)
WATERLINE_LENGTH = Variable("hull:waterline_length", "m", "Length on the waterline", 4.0)
KB = Variable("hull:kb", "m", "Height of the centre of buoyancy", 0.06)
BM = Variable("hull:bm", "m", "Metacentric radius", 0.4)
LONGITUDINAL_BM = Variable("hull:longitudinal_bm", "m", "Longitudinal metacentric radius", 20.0)
LCB = Variable("hull:lcb", "m", "Centre of buoyancy, from the stern", 2.0)
WATERLINE_MIDDLE = Variable("hull:waterline_middle", "m", "Middle of the waterline, from the stern", 2.0)
WATERPLANE_AREA = Variable("hull:waterplane_area", "m**2", "Area of the waterplane", 1.8)
GREATEST_SECTION = Variable("hull:greatest_section", "m**2", "Area of the greatest immersed section", 0.05)
PRISMATIC = Variable("hull:prismatic_coefficient", None, "Prismatic coefficient", 0.55)
ENTRY_ANGLE = Variable("hull:entry_angle", "deg", "Half-angle of entry", 15.0)
EXIT_ANGLE = Variable("hull:exit_angle", "deg", "Half-angle of exit", 15.0)
WATERLINE_BEAM = Variable("hull:waterline_beam", "m", "Beam on the waterline", 0.7)

HYDROSTATICS = (
    VOLUME,
    WETTED_AREA,
    WATERPLANE_AREA,
    WATERLINE_LENGTH,
    WATERLINE_MIDDLE,
    WATERLINE_BEAM,
    GREATEST_SECTION,
    KB,
    BM,
    LONGITUDINAL_BM,
    LCB,
    Variable("hull:lcf", "m", "Centre of flotation, from the stern"),
    ENTRY_ANGLE,
    EXIT_ANGLE,
    Variable("hull:block_coefficient", None, "Block coefficient"),
    PRISMATIC,
    Variable("hull:midship_coefficient", None, "Midship coefficient"),
    Variable("hull:waterplane_coefficient", None, "Waterplane coefficient"),
)
"""Each is `hull:` and the name of a field of `Hydrostatics`."""
