"""What a finished boat weighs, by part. The rates are assumptions, from the sizes of usual parts."""

from kayak_mdo.core.dual import Number
from kayak_mdo.hull.layout import DECKED, OPEN
from kayak_mdo.structure.laminate import Laminate
from kayak_mdo.structure.materials import CORE_RESIN, Construction
from kayak_mdo.structure.sections import STRIPS, around
from kayak_mdo.structure.shell import Shell

COAMING = 0.3
"""In kg for each metre round a cockpit."""
DECK_BEAM, THWART, GUNWALE = 0.15, 0.4, 0.34
"""In kg/m: 12 × 25 mm of spruce; 20 × 30 mm of ash; and 15 × 35 mm of ash."""
PARTS_DENSITY = 1000.0
"""In kg/m³. Resin, wood and plastic fittings together are taken neither to float nor to sink."""


def weights(shell: Shell, skin: Laminate, construction: Construction) -> dict[str, Number]:
    """In kilograms, by the name of each part."""
    boat, hull = shell.boat, shell.hull
    areal = skin.areal_mass + construction.finish + CORE_RESIN * construction.cored
    skins = shell.areas * areal
    parts = {"Bottom": skins[0], "Sides": skins[1], "Deck": skins[2]}
    if boat.layout == OPEN:
        plan = 2 * boat.length * (boat.y[:, -1] * STRIPS).sum()
        parts["Gunwales and thwarts"] = 2 * GUNWALE * boat.length + THWART * plan / boat.frame_spacing
    else:
        parts["Deck beams"] = DECK_BEAM * boat.deck_area / boat.frame_spacing
    if boat.layout == DECKED:
        faces = (2 * hull.y[:, :-1] + hull.dy) * hull.dz
        faces = faces.sum(1) + 2 * (shell.deck.heights * shell.deck.dy).sum(1)
        parts["Bulkheads"] = (around(boat.bulkheads) * faces).sum() * areal[2]
        # An oval's edge is about 0.85 of its rectangle's.
        sides = (boat.openings[:, 1] - boat.openings[:, 0]) * boat.length + boat.openings[:, 2]
        parts["Coaming"] = COAMING * 0.85 * 2 * sides.sum()
        parts["Hatches and deck lines"] = construction.hatches
    parts["Seams"] = construction.joints * boat.length
    parts["Seats and foot braces"] = construction.fittings * len(boat.crew)
    return parts


def material_volume(shell: Shell, skin: Laminate, mass: Number) -> Number:
    """The water that the boat's own material pushes aside when it is swamped, in m³."""
    rest = mass - (shell.areas * skin.areal_mass).sum()
    return (shell.areas * skin.thickness).sum() + rest / PARTS_DENSITY
