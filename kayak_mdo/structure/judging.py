"""Whether a hull is strong enough, outside a model: for its plans, and for a verdict on a result."""

from collections.abc import Mapping
from itertools import pairwise
from math import ceil
from typing import Any, NamedTuple

import numpy as np

from kayak_mdo.core.component import Values
from kayak_mdo.hull import variables as h
from kayak_mdo.hull.components import NOT_JUDGED, deck_variables
from kayak_mdo.hull.integrals.panels import skin
from kayak_mdo.hull.layout import DECKED, LAYOUT, OPEN, layout_of
from kayak_mdo.hull.surface import Hull
from kayak_mdo.interior.bulkheads import AFT_BULKHEAD, FORWARD_BULKHEAD, bulkheads_of
from kayak_mdo.paddle.crew import FIRST, crew_in, members
from kayak_mdo.stability.seat import GEAR_MASS
from kayak_mdo.structure import variables as v
from kayak_mdo.structure import words
from kayak_mdo.structure.components import StockLayup
from kayak_mdo.structure.laminate import ZONES
from kayak_mdo.structure.reading import Reader
from kayak_mdo.structure.shell import Boat
from kayak_mdo.structure.sizing import Build

ONE_THICKNESS = "plywood:thickness"
_FROM_PLYWOOD = {"plywood:glass_weight": v.GLASS.name, "plywood:density": v.DENSITY.name}
_CLEAR_OF_ENDS = 0.08
"""As a share of the length. So near a stem the deck is too narrow to need a beam."""


class Strength(NamedTuple):
    """`thicknesses` are by zone, in metres. `schedule` has a sentence for each zone's plies, and one for the
    framing. `frames` are the places of deck beams or thwarts, as shares of the length from the stern."""

    margin: float
    enough: bool
    words: str
    thicknesses: dict[str, float]
    schedule: list[str]
    frames: list[float]
    mass: float


def build_of(hull: Hull, values: Mapping[str, Any], decked: bool | None = None) -> Build:
    """A hull with a result's values or a builder's settings, and with the defaults for what they lack."""
    known = {v.CONSTRUCTION.name: v.OF_PLYWOOD.default, **values}
    known |= {ours: known[theirs] for theirs, ours in _FROM_PLYWOOD.items() if theirs in known}
    # A hull with two cockpits carries two, who are alike unless the second is described.
    for member in members(max(crew_in(known), len(hull.cockpits))):
        first = known.get(FIRST.mass.name, FIRST.mass.default)
        known.setdefault(member.weight.name, known.get(member.mass.name, first))
    known.setdefault("mass:gear", known.get(GEAR_MASS.name, GEAR_MASS.default))
    masses = [name for name in known if name.startswith("mass:") and name != h.HULL_MASS.name]
    if decked is False or (decked and layout_of(hull, known) == OPEN):
        known[LAYOUT.name] = LAYOUT.parse(DECKED if decked else OPEN)
    known[AFT_BULKHEAD.name], known[FORWARD_BULKHEAD.name] = bulkheads_of(hull, known)
    reader = Reader(hull, masses)
    inputs = {one.name: known.get(one.name, one.default) for one in reader.variables(False)}
    usual = zip(v.LAYUP, StockLayup().evaluate(inputs[v.CONSTRUCTION.name]), strict=True)
    inputs |= {one.name: value for one, value in usual if one.name not in known}
    inputs |= {h.HALF_BREADTHS.name: hull.y, h.HEIGHTS.name: hull.z, h.LENGTH.name: hull.length}
    cockpit = deck_variables(hull)[1].default
    cockpit[1] += sum(one.forward - one.aft for one in hull.cockpits[1:])  # One opening as long as both.
    inputs[h.SHELL_AREA.name], inputs[h.DECK_AREA.name], _ = skin(hull, cockpit)
    return reader.build(inputs)


def strength_of(hull: Hull, values: Mapping[str, Any] | None = None, decked: bool | None = None) -> Strength:
    """Judge a hull by such values. It is of plywood unless they say otherwise.

    A thickness that they do not give is sized.
    """
    values = values or {}
    given: list[Any] = [values.get(one.name) for one in v.THICKNESSES]
    # A result's one thickness is the greatest of its three. Any other is the builder's own choice.
    if ONE_THICKNESS in values and (None in given or not np.isclose(values[ONE_THICKNESS], max(given))):
        given = [v.THICKNESSES[0].but(name=ONE_THICKNESS).parse(values[ONE_THICKNESS])] * len(ZONES)
    build = build_of(hull, values, decked)
    shell, trial = build.shell, build.trial(build.sized(given))

    enough = bool(trial.margin >= words.ENOUGH)
    thicknesses = dict(zip(ZONES, trial.skin.thicknesses.tolist(), strict=True))
    schedule = [
        f"{zone.capitalize()}, from the outside in: {words.layup(build.construction, zone, thickness)}."
        for zone, thickness in zip(words.zones_of(shell), trial.skin.thicknesses, strict=False)
    ]
    said = (
        f"The boat is strong enough. {words.weakest(shell, trial)}"
        if enough
        else words.too_weak(build, trial)
    )
    schedule.append(words.framing(shell))
    return Strength(
        float(trial.margin), enough, said, thicknesses, schedule, frames(shell.boat), float(trial.skin.mass)
    )


def frames(boat: Boat) -> list[float]:
    """Deck beams or thwarts, evenly spaced between the ends, the bulkheads and the cockpits."""
    if boat.layout == OPEN:
        held, gaps = [_CLEAR_OF_ENDS, 1 - _CLEAR_OF_ENDS], np.empty((0, 2))
    else:
        gaps = boat.openings[:, :2]
        held = sorted([_CLEAR_OF_ENDS, 1 - _CLEAR_OF_ENDS, *gaps.ravel(), *boat.bulkheads])
        held = np.clip(held, _CLEAR_OF_ENDS, 1 - _CLEAR_OF_ENDS).tolist()
    places: list[float] = []
    for start, end in pairwise(held):
        if not any(aft < (start + end) / 2 < forward for aft, forward in gaps):
            bays = max(ceil((end - start) * boat.length / boat.frame_spacing - 1e-9), 1)
            places += np.linspace(start, end, bays + 1)[1:-1].tolist()
    return places


def built_of(values: Values, decked: bool) -> str:
    """A judged model's skin, in a phrase."""
    choice = values.get(v.CONSTRUCTION.name)
    material = "your own lay-up" if choice is None else v.CONSTRUCTION.word(choice)
    zones = zip(ZONES if decked else ZONES[:-1], v.THICKNESSES, strict=False)
    return f"in {material}: " + ", ".join(
        f"{zone} {words.millimetres(values[one.name])}" for zone, one in zones
    )


def verdict(values: Values) -> tuple[bool | None, str]:
    """Whether a model's hull is strong enough, or None if that was not judged; and why, in a sentence."""
    if v.MARGIN.name not in values:
        return None, f"{NOT_JUDGED} Give {v.CONSTRUCTION.name}, and no weight, to have it judged."
    margin = values[v.MARGIN.name]
    return bool(margin >= words.ENOUGH), f"The structural margin is {margin:.2f}, where 1 is just enough."
