"""How the structure joins a craft: in place of the assumed weight, whenever the case asks for it."""

from collections.abc import Collection, Sequence
from typing import Any

from kayak_mdo.core.component import UNUSED
from kayak_mdo.core.errors import InputError
from kayak_mdo.craft.wiring.parts import Part, downstream
from kayak_mdo.craft.wiring.sums import names_with_prefix
from kayak_mdo.hull.components import HullMass, deck_varies
from kayak_mdo.hull.variables import AREAL_DENSITY, COCKPIT, HULL_MASS
from kayak_mdo.plywood import variables as plywood
from kayak_mdo.plywood.components import PlywoodMass
from kayak_mdo.plywood.thicknesses import GreatestThickness, OneThickness, PlywoodLayup
from kayak_mdo.stability.tandem import OPENINGS
from kayak_mdo.structure import variables as v
from kayak_mdo.structure.components import Layup, SkinAreas, StockLayup, Structure
from kayak_mdo.structure.reading import Reader

SIZED = frozenset(one.name for one in v.THICKNESSES)


def weight_is_given(given: Collection[str]) -> bool:
    return HULL_MASS.name in given or AREAL_DENSITY.name in given


def idle_names(given: Collection[str], components: Sequence[Any]) -> tuple[frozenset[str], frozenset[str]]:
    """With these names given: those that mean nothing to the craft, and those that it can no longer vary."""
    if weight_is_given(given):
        return v.NAMES, frozenset()
    own = any(isinstance(component, Layup) for component in components)
    idle = frozenset([v.CONSTRUCTION.name] if own else [])
    return idle, SIZED if plywood.THICKNESS.name in given else frozenset()


def with_structure(
    built_in: list[Part], added: Sequence[Part], hull: Any, given: Collection[str], wanted: Collection[str]
) -> list[Part]:
    """The built-in parts, with the structure among them if it is to be judged."""
    weighing = next((part for part in built_in if type(part.system) in (HullMass, PlywoodMass)), None)
    own = next((part.system.construction for part in added if isinstance(part.system, Layup)), None)
    of_plywood = weighing is not None and isinstance(weighing.system, PlywoodMass)
    named = {*given, *wanted, *(name for part in added for name in part.reads)}
    asked = bool(named & v.NAMES) or v.MATERIAL_VOLUME.name in named
    if weighing is None or weight_is_given(given) or not (asked or own or of_plywood):
        return built_in
    if own and of_plywood:
        raise InputError("A PlywoodCraft is built of plywood, and takes no Layup. Use a Craft on its hull.")

    others = [part for part in built_in if part is not weighing]
    # A stock hull's weight is set aside, and the benchmark boat, by which turning goes, keeps its own.
    for part in others:
        if AREAL_DENSITY.name in part.inputs:
            part.inputs[AREAL_DENSITY.name] = f"{UNUSED}{part.title}:{AREAL_DENSITY.name}"
    grid, varies = weighing.system.grid, deck_varies(hull)
    areas = Part.of(SkinAreas(grid, varies))
    if any(OPENINGS.name in part.writes for part in others):  # A tandem's deck loses both of its cockpits.
        areas.inputs[COCKPIT.name] = OPENINGS.name
    others.append(areas)
    systems: list[Any] = [] if own else [PlywoodLayup() if of_plywood else StockLayup()]
    # With no construction named, a plywood craft has the one thickness that its plans assume.
    uniform = plywood.THICKNESS.name in given or (of_plywood and v.CONSTRUCTION.name not in given)
    if uniform:
        systems.append(OneThickness())
        if not (own or of_plywood):
            systems[0].inputs = (v.OF_PLYWOOD,)
    elif of_plywood:
        systems.append(GreatestThickness())
    if of_plywood:
        bill = Part.of(PlywoodMass(hull.grid, varies, judged=True, crew=weighing.system.crew))
        bill.set_aside([one.name for one in SkinAreas.outputs])
        others.append(bill)

    written = {name for part in added for name in part.writes}
    reader = Reader(grid, _carried([*others, *added]), own)
    known = SIZED if uniform else {*given, *written}
    systems.append(Structure(reader, varies, known, weighs=not of_plywood and HULL_MASS.name not in written))
    return [*others, *map(Part.of, systems)]


def _carried(parts: Sequence[Part]) -> list[str]:
    """The masses aboard. One that follows from the hull's own would make a loop, and is left out."""
    following = downstream(parts, [HULL_MASS.name, AREAL_DENSITY.name, v.MATERIAL_VOLUME.name, *v.NAMES])
    written = (name for part in parts if part not in following for name in part.writes)
    return [name for name in dict.fromkeys(names_with_prefix("mass", written)) if name != HULL_MASS.name]
