"""The crew and the load of a result, as the settings of an analysis of its hull."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from kayak_mdo.core.component import Values
from kayak_mdo.core.fluids import Water
from kayak_mdo.hull import variables as v
from kayak_mdo.hull.layout import USE
from kayak_mdo.hull.surface import Hull
from kayak_mdo.paddle.crew import AGE, FITNESS, PADDLER_MASS, SEX, STATURE, crew_in, members
from kayak_mdo.resistance.friction import HEAD_CURRENT, HEAD_WIND
from kayak_mdo.stability.balance import SKILL
from kayak_mdo.stability.capacity import CAPACITY_FREEBOARD, OPEN_FREEBOARD
from kayak_mdo.stability.heel import KG
from kayak_mdo.stability.seat import GEAR_MASS
from kayak_mdo.stability.trim import GEAR_POSITION
from kayak_mdo.structure import variables as structure
from kayak_mdo.study.result import RESULT_FILE, Result, load_result
from kayak_mdo.uses import checks
from kayak_mdo.uses.uses import use_named

_PERSON = (STATURE, SEX, AGE, FITNESS, SKILL, v.SEAT_HEIGHT, v.SEAT_POSITION)
_OUTING = (
    *("effort:share", "effort:duration", "effort:distance", "paddle:kind", "paddle:blade_area"),
    *("paddler:critical_power", "paddler2:critical_power"),
)


class Aboard(NamedTuple):
    """An analysis's settings and total mass, and the result's outing and what it `found` of its skin."""

    settings: dict[str, Any]
    mass: float
    found: dict[str, float]


def crewed_result(path: str | Path) -> Result | None:
    """The result whose folder, result.json or hull.json this is, if it has a crew."""
    path = Path(path)
    folder = path.parent if path.name in (RESULT_FILE, "hull.json") else path
    if not (folder / RESULT_FILE).is_file():
        return None
    result = load_result(folder)
    needed = (PADDLER_MASS, v.HULL_MASS, v.HULL_CG_HEIGHT, v.DISPLACEMENT, KG)
    has_crew = all(isinstance(result.values.get(one.name), float) for one in needed)
    return result if has_crew and "hull" in result.attachments else None


def aboard(
    result: Result, hull: Hull, settings: Mapping[str, Any], mass: float | None, placed: bool
) -> Aboard:
    """The result's people, gear and use, under the user's `settings`. A motor and battery count as gear.

    A total `mass` that the user states keeps the crew and changes the gear, as far as it can. With `placed`,
    the user says where the whole weight is, so the seats' places are left out.
    """
    values, people = result.values, members(crew_in(result.values))
    kept = _conditions(result, settings, placed)
    cargo = (
        values[v.DISPLACEMENT.name] - values[v.HULL_MASS.name] - sum(values[one.mass.name] for one in people)
    )
    if cargo > 0.01:
        kept["gear:cg_height"] = _cargo_height(values, cargo)

    weighed = (v.HULL_MASS, *(one.mass for one in people))
    masses = {one.name: one.parse(settings.get(one.name, values[one.name])) for one in weighed}
    gear = GEAR_MASS.parse(settings.get(GEAR_MASS.name, max(cargo, 0.0)))
    total = mass or sum(masses.values()) + gear
    if mass and (mass < sum(masses.values()) or GEAR_MASS.name in settings):
        del masses[PADDLER_MASS.name]  # The paddler is then what is left, as for any hull.
    same_boat = _weighs_the_same(hull, result, settings)
    found = {name: values[name] for name in result.inputs if name in _OUTING}
    if same_boat and masses[v.HULL_MASS.name] < total:
        kept[v.HULL_CG_HEIGHT.name] = values[v.HULL_CG_HEIGHT.name]
        same_load = np.isclose(total, values[v.DISPLACEMENT.name], rtol=2e-3)
        verdict = [structure.MARGIN, structure.CONSTRUCTION, *structure.THICKNESSES]
        holding = [structure.MATERIAL_VOLUME, *(verdict if same_load else [])]
        found |= {one.name: values[one.name] for one in holding if one.name in values}
    else:
        del masses[v.HULL_MASS.name]
    return Aboard(kept | masses | dict(settings), total, found)


def boat_of(result: Result, hull: Hull, settings: Mapping[str, Any]) -> dict[str, str]:
    """What a result knows of its boat, whoever paddles it, as the settings that the user has not made."""
    known = [USE, v.FLOTATION]
    if not {v.LENGTH.name, v.BEAM.name, v.DEPTH.name} & settings.keys() and _same_size(hull, result):
        known.append(v.SEAT_HEIGHT)
        if _weighs_the_same(hull, result, settings):
            known += [v.HULL_MASS, v.HULL_CG_HEIGHT]
    found = {one.name: result.values.get(one.name) for one in known if one.name not in settings}
    texts = {name: str(value) for name, value in found.items() if value is not None}
    if USE.name in texts:
        texts[USE.name] = use_named(result.values[USE.name]).name
        if texts[USE.name] == "any":  # It sets no limits, so a guess serves better.
            del texts[USE.name]
    return texts


def _weighs_the_same(hull: Hull, result: Result, settings: Mapping[str, Any]) -> bool:
    """A hull that is stretched, or built another way, no longer weighs what it did."""
    return _same_size(hull, result) and not {v.AREAL_DENSITY.name, *structure.NAMES} & settings.keys()


def _conditions(result: Result, settings: Mapping[str, Any], placed: bool) -> dict[str, Any]:
    """All but the masses: who the people are, where they sit, the water, the chop and the use."""
    people, water = members(crew_in(result.values)), Water()
    names = [one.name for one in (*checks.SETTINGS, *(own for one in people for own in one.owns(*_PERSON)))]
    if_given = (
        HEAD_WIND,
        HEAD_CURRENT,
        *water.inputs,
        *water.outputs,
        *checks.OVERRIDABLE,
        *(one.cg_height for one in people),
    )
    names += [one.name for one in if_given if one.name in result.inputs]
    left_out = set(use_named(settings[USE.name]).given) if USE.name in settings else set()
    if USE.name not in result.values and result.values.get(CAPACITY_FREEBOARD.name) == OPEN_FREEBOARD:
        left_out.add(CAPACITY_FREEBOARD.name)  # It was the default for every boat, and nobody's choice.
    if placed:
        left_out |= {GEAR_POSITION.name, *(one.seat_position.name for one in people)}
    kept = {name: result.values[name] for name in names if name in result.values and name not in left_out}
    return {USE.name: "any", **kept}  # A result from before there were uses keeps its own chop and lean.


def _cargo_height(values: Values, cargo: float) -> float:
    """The height for the gear that gives the result's own centre of gravity."""
    people = members(crew_in(values))
    others = [(v.HULL_MASS, v.HULL_CG_HEIGHT), *((one.mass, one.cg_height) for one in people)]
    moment = sum(values[mass.name] * values[height.name] for mass, height in others)
    return float(np.clip((values[KG.name] * values[v.DISPLACEMENT.name] - moment) / cargo, -2, 10))


def _same_size(hull: Hull, result: Result) -> bool:
    stored = Hull.from_dict(result.attachments["hull"])
    now, then = ([one.length, one.beam, one.depth] for one in (hull, stored))
    return bool(np.allclose(now, then, atol=1e-5))
